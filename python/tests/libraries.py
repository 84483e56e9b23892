"""One way to state a model over units and hours in each library, for tests that all must pass."""

import highspy
import linopy
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import xarray as xr

UNITS, HOURS = ["coal", "gas"], [1, 2, 3]
LABELS = {"unit": UNITS, "hour": HOURS}
BOTH = ("unit", "hour")


def shape_of(dims):
    return tuple(len(LABELS[dim]) for dim in dims)


class Linopy:
    def __init__(self):
        self.model = linopy.Model()

    def variable(self, dims=BOTH, lower=-1e7, upper=1e7):
        coords = [pd.Index(LABELS[dim], name=dim) for dim in dims]
        bounds = (self.data(bound, dims) for bound in (lower, upper))
        return self.model.add_variables(*bounds, coords=coords or None)

    def data(self, values, dims):
        values = np.broadcast_to(values, shape_of(dims)).astype(float)
        return xr.DataArray(values, {dim: LABELS[dim] for dim in dims}, dims)

    def affine(self, variable, factor, constant):
        return factor * variable + constant

    def add(self, source, *ports, **others):
        return source.add_to_linopy(self.model, *ports, **others)

    def optimise(self, sign, variable):
        self.model.add_objective(sign * variable.sum(), overwrite=True)
        _, condition = self.model.solve("highs", io_api="direct", mip_rel_gap=0, output_flag=False)
        return condition == "optimal"

    def values(self, variable):
        return variable.solution.values

    def cells(self, block):
        return block.decode().values

    def hold(self, start):
        for _, variable in self.model.variables.items():
            values = variable.labels.copy(data=np.vectorize(start.get, [float])(variable.labels))
            variable.update(
                lower=values.fillna(variable.lower), upper=values.fillna(variable.upper)
            )

    def state(self):
        return list(self.model.variables), list(self.model.constraints)


class Pyomo:
    def __init__(self):
        self.model = pyo.ConcreteModel()
        self.model.unit, self.model.hour = pyo.Set(initialize=UNITS), pyo.Set(initialize=HOURS)

    def _attach(self, component):
        self.model.add_component(f"c{len(self.model.component_map())}", component)
        return component

    def variable(self, dims=BOTH, lower=-1e7, upper=1e7):
        variable = self._attach(pyo.Var(*map(self.model.component, dims)))
        bounds = (
            np.broadcast_to(bound, shape_of(dims)).ravel().tolist() for bound in (lower, upper)
        )
        for each, low, high in zip(variable.values(), *bounds, strict=True):
            each.bounds = (low, high)
        return variable

    def data(self, values, dims):
        index = pd.MultiIndex.from_product([LABELS[dim] for dim in dims])
        labels = index if len(dims) > 1 else LABELS[dims[0]]
        return dict(zip(labels, np.ravel(values).tolist(), strict=True))

    def affine(self, variable, factor, constant):
        terms = {index: factor * each + constant for index, each in variable.items()}
        return self._attach(pyo.Expression(variable.index_set(), initialize=terms))

    def add(self, source, *ports, **others):
        return source.add_to_pyomo(self.model, *ports, **others)

    def optimise(self, sign, variable):
        self.model.del_component("goal")
        self.model.goal = pyo.Objective(expr=sign * sum(variable.values()))
        return solve_pyomo(self.model)

    def values(self, variable):
        values = np.array([each.value for each in variable.values()])
        return values.reshape([len(factor) for factor in variable.index_set().subsets()])

    def cells(self, block):
        return np.reshape(list(block.decode().values()), shape_of(BOTH))

    def hold(self, start):
        for variable, value in start.items():
            variable.bounds = (value, value)

    def state(self):
        return [component.name for component in self.model.component_objects()]


def solve_pyomo(model):
    solver = pyo.SolverFactory("highs")
    results = solver.solve(model, load_solutions=False, options={"mip_rel_gap": 0})
    if pyo.check_optimal_termination(results):
        model.solutions.load_from(results)
    return pyo.check_optimal_termination(results)


class Highs:
    """Arrays always have a unit and an hour axis, which is how NumPy aligns them."""

    def __init__(self):
        self.model = highspy.Highs()
        self.model.silent()
        self.model.setOptionValue("mip_rel_gap", 0.0)

    def variable(self, dims=BOTH, lower=-1e7, upper=1e7):
        bounds = (self.data(bound, dims) for bound in (lower, upper))
        return np.frompyfunc(self.model.addVariable, 2, 1)(*bounds)

    def data(self, values, dims):
        array = xr.DataArray(np.broadcast_to(values, shape_of(dims)), dims=dims)
        return array.expand_dims([dim for dim in BOTH if dim not in dims]).transpose(*BOTH).values

    def affine(self, variable, factor, constant):
        return factor * variable + constant

    def add(self, source, *ports, **others):
        return source.add_to_highs(self.model, *ports, **others)

    def optimise(self, sign, variable):
        self.model.minimize(sign * variable.sum())
        return self.model.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def values(self, variable):
        return np.vectorize(self.model.val)(variable).squeeze()

    def cells(self, block):
        return block.decode()

    def hold(self, start):
        for column, value in start.items():
            self.model.changeColBounds(column, value, value)

    def state(self):
        return self.model.getNumCol(), self.model.getNumRow()


def assert_forced(library, variable, expected, tolerance=1e-5):
    """Both the least and the greatest value that the model allows are the expected ones."""
    for sign in (1, -1):
        assert library.optimise(sign, variable)
        np.testing.assert_allclose(library.values(variable), expected, rtol=0, atol=tolerance)


# A curve that is neither convex nor concave, and six points on it.
X = np.array([-3.7, -1.13, 0.41, 2.9, 5.03, 11.77])
Z = np.array([14.2, -6.31, 3.07, 2.11, 19.9, -0.73])
AT = np.array([[-3.1, 0.07, 10.9], [4.4, 1.3, -1.9]])
