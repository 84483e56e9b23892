"""Solves a model file on one thread, and prints its CPU seconds, its nodes and its two bounds.

    python3 solve.py highs|scip FILE SECONDS GAP

The last word says whether it finished. HiGHS's limit is on the wall clock, so leave it a core.
"""

import sys
import time
from collections.abc import Callable
from typing import NamedTuple


class Ending(NamedTuple):
    nodes: int
    lower_bound: float
    upper_bound: float
    is_finished: bool


def for_highs(path: str, seconds: float, gap: float) -> Callable[[], Ending]:
    import highspy

    model = highspy.Highs()
    model.silent()
    model.readModel(path)
    model.setOptionValue("threads", 1)
    model.setOptionValue("mip_rel_gap", gap)
    model.setOptionValue("time_limit", seconds)

    def solve() -> Ending:
        model.run()
        status, info = model.getModelStatus().name, model.getInfo()
        assert status in ("kOptimal", "kTimeLimit"), status
        bounds = info.mip_dual_bound, info.objective_function_value
        return Ending(info.mip_node_count, *bounds, status == "kOptimal")

    return solve


def for_scip(path: str, seconds: float, gap: float) -> Callable[[], Ending]:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/gap", gap)
    model.setParam("limits/time", seconds)

    def solve() -> Ending:
        model.optimize()
        status = model.getStatus()
        assert status in ("optimal", "gaplimit", "timelimit"), status
        bounds = model.getDualbound(), model.getPrimalbound()
        return Ending(model.getNTotalNodes(), *bounds, status != "timelimit")

    return solve


if __name__ == "__main__":
    solver, path, seconds, gap = sys.argv[1:]
    solve = {"highs": for_highs, "scip": for_scip}[solver](path, float(seconds), float(gap))
    start = time.process_time()
    ending = solve()
    print("result", time.process_time() - start, *ending)
