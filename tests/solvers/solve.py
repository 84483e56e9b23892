"""Solves model files with HiGHS or SCIP, and prints a line for each: its objective, or its status.

python3 solve.py highs|scip FILE...
"""

import sys


def by_highs(path):
    import highspy

    model = highspy.Highs()
    model.silent()
    if model.readModel(path) != highspy.HighsStatus.kOk:
        return "misread"
    model.setOptionValue("mip_rel_gap", 0.0)
    model.run()
    status = model.modelStatusToString(model.getModelStatus()).lower()
    return model.getObjectiveValue() if status == "optimal" else status


def by_scip(path):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    try:
        model.optimize()
    except Exception as error:  # noqa: BLE001 (PySCIPOpt raises no narrower type)
        return error
    return model.getObjVal() if model.getStatus() == "optimal" else model.getStatus()


if __name__ == "__main__":
    solve = {"highs": by_highs, "scip": by_scip}[sys.argv[1]]
    for path in sys.argv[2:]:
        print("result", solve(path))
