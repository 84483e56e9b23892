"""Prints the seconds that Pyomo takes from a closure to a logarithmic formulation on J1."""

import math
import sys
import time

import pyomo.environ as pyo
from pyomo.contrib.piecewise import PiecewiseLinearFunction, Triangulation


def seconds(segments: int) -> float:
    start = time.perf_counter()
    model = pyo.ConcreteModel()
    model.x = pyo.Var([0, 1], bounds=(0, segments))
    model.f = PiecewiseLinearFunction(
        points=[(i, j) for i in range(segments + 1) for j in range(segments + 1)],
        function=lambda a, b: math.sin(a) * math.cos(b),
        triangulation=Triangulation.J1,
    )
    model.cost = pyo.Objective(expr=model.f(model.x[0], model.x[1]))
    pyo.TransformationFactory("contrib.piecewise.disaggregated_logarithmic").apply_to(model)
    return time.perf_counter() - start


seconds(2)  # Pyomo imports on first use.
print(min(seconds(int(sys.argv[1])) for _ in range(2)))
