"""Solves a model file on one thread, and prints its CPU seconds, its nodes and its optimum.

    python3 solve.py highs|scip FILE SECONDS GAP

When the CPU time runs out, a signal ends the process. So a busy machine changes no result.
"""

import signal
import sys
import time
from collections.abc import Callable

Solve = Callable[[], tuple[int, float]]


def for_highs(path: str, gap: float) -> Solve:
    import highspy

    model = highspy.Highs()
    model.silent()
    model.readModel(path)
    model.setOptionValue("threads", 1)
    model.setOptionValue("mip_rel_gap", gap)

    def solve() -> tuple[int, float]:
        model.run()
        assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal, model.getModelStatus()
        return model.getInfo().mip_node_count, model.getObjectiveValue()

    return solve


def for_scip(path: str, gap: float) -> Solve:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/gap", gap)

    def solve() -> tuple[int, float]:
        model.optimize()
        assert model.getStatus() in ("optimal", "gaplimit"), model.getStatus()
        return model.getNTotalNodes(), model.getObjVal()

    return solve


if __name__ == "__main__":
    solver, path, seconds, gap = sys.argv[1:]
    solve = {"highs": for_highs, "scip": for_scip}[solver](path, float(gap))
    signal.setitimer(signal.ITIMER_PROF, float(seconds))
    start = time.process_time()
    nodes, optimum = solve()
    print("result", time.process_time() - start, nodes, optimum)
