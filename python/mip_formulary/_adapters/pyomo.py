"""The adapter for Pyomo."""

from collections.abc import Mapping
from itertools import pairwise
from math import prod
from numbers import Real
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.gc_manager import PauseGC
from pyomo.common.modeling import unique_component_name
from pyomo.core.base.block import BlockData
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.base.indexed_component_slice import IndexedComponent_slice
from pyomo.core.expr import LinearExpression, MonomialTermExpression
from pyomo.core.expr.numvalue import NumericValue
from pyomo.repn import generate_standard_repn

from .._arrays import Floats, Integers, floats, spread
from .._native import Error
from .._records import Cell, Columns, Rows
from .block import Ports
from .host import Expressions, Host
from .labels import as_key, as_mapping, select


class PyomoHost(Host):
    """A variable goes by its place in a list. The new block joins the model once it is whole."""

    def __init__(self, model: Any, ports: Ports, index: Any, name: str | None) -> None:
        if not isinstance(model, BlockData):
            raise TypeError(f"expected a Pyomo model or block, not {type(model).__name__}")
        if not model.parent_component().is_constructed():
            raise Error("the model is abstract; add to the result of create_instance()")
        if name is not None and hasattr(model, name):
            raise Error(f"the model has a {name!r} already; choose another name, or none")
        self._model, self._name = model, name or unique_component_name(model, "formulary")
        self._block = pyo.Block(concrete=True)
        self._block.ports, self._block.ties = pyo.VarList(), pyo.ConstraintList()
        self._known: list[Any] = []
        self._numbers: dict[int, int] = {}

        if index is None:
            given = [_unsliced(port) for port in ports.named().values()]
            lists = [range(len(port)) for port in given if isinstance(port, list | tuple)]
            index = max([*filter(_dimensions, given), *lists], key=_dimensions, default=None)
        self._labels = [None] if index is None else list(index)
        self._keys = [() if index is None else as_key(label) for label in self._labels]
        self._sets = _factors(index)
        self.count = len(self._keys)

    def describe(self, block: int) -> str:
        return repr(self._labels[block]) if self._keys[block] else ""

    def _items(self, data: Any, what: str) -> list[Any]:
        data = _unsliced(data)
        if isinstance(data, IndexedComponent) and data.is_indexed():
            return select(data, self._keys, what, self._places(data))
        if isinstance(data, NumericValue | Real):
            return [data] * self.count
        if callable(data):
            return [data(self._model, *key) for key in self._keys]
        if (table := as_mapping(data)) is not None:
            return select(table, self._keys, what)
        shape = tuple(len(factor) for factor in self._sets)
        is_product = shape and prod(shape) == self.count and self._labels == list(self._product())
        array = np.asarray(data, dtype=object)
        return list(spread(array, shape if is_product else (self.count,), what))

    def _product(self) -> Any:
        first, *rest = self._sets
        return first.cross(*rest) if rest else first

    def _places(self, component: Any) -> list[int] | None:
        """Where a component's index is in the blocks', if it is over some of the same sets."""
        own = _factors(component)
        if not own or not all(isinstance(factor.dimen, int) for factor in self._sets):
            return None
        ends = np.cumsum([0, *(factor.dimen for factor in self._sets)]).tolist()
        places: list[int] = []
        for factor in own:
            spans = zip(self._sets, pairwise(ends), strict=True)
            found = [range(*span) for candidate, span in spans if candidate is factor]
            if len(found) != 1:
                return None
            places += found[0]
        return places

    def expressions(self, port: Any, what: str) -> Expressions:
        return Expressions.of_terms([self._terms(item, what) for item in self._items(port, what)])

    def _terms(self, item: Any, what: str) -> tuple[list[int], list[float], float]:
        if isinstance(item, Real):
            return [], [], float(item)
        if not isinstance(item, NumericValue):
            raise TypeError(
                f"{what} must hold variables, linear expressions or numbers, not {item}"
            )
        if item.is_variable_type():
            return [self._number(item, what)], [1.0], 0.0
        linear = generate_standard_repn(item, compute_values=False, quadratic=False)
        if not linear.is_linear():
            raise Error(f"{what} is not linear: {item}")
        variables = [self._number(variable, what) for variable in linear.linear_vars]
        if all(isinstance(number, Real) for number in (*linear.linear_coefs, linear.constant)):
            return variables, list(linear.linear_coefs), linear.constant
        # A mutable parameter or a fixed variable may yet change, so Pyomo keeps the expression.
        stand_in = self._block.ports.add()
        self._block.ties.add(stand_in == item)
        self._known.append(stand_in)
        return [len(self._known) - 1], [1.0], 0.0

    def _number(self, variable: Any, what: str) -> int:
        if id(variable) not in self._numbers:
            if variable.model() is not self._model.model():
                raise Error(f"{what} has the variable {variable}, which is not in this model")
            self._numbers[id(variable)] = len(self._known)
            self._known.append(variable)
        return self._numbers[id(variable)]

    def numbers(self, data: Any, what: str) -> Floats:
        items = self._items(data, what)
        for item in items:
            if isinstance(item, NumericValue) and not item.is_fixed():
                raise Error(f"{what} must be data, but {item} can vary")
        values = [pyo.value(item) if isinstance(item, NumericValue) else item for item in items]
        return floats(values, what, ndim=1)

    def add_columns(
        self, columns: Columns, blocks: Integers, sets: list[tuple[int, int]]
    ) -> Integers:
        with PauseGC():
            self._block.variables = pyo.Var(pyo.RangeSet(0, len(blocks) - 1), bounds=(0, 1))
            added = list(self._block.variables.values())
        is_unit = (columns.lower == 0) & (columns.upper == 1)
        for at in np.flatnonzero(~is_unit).tolist():
            added[at].bounds = (float(columns.lower[at]), float(columns.upper[at]))
        for at in np.flatnonzero(columns.is_integer).tolist():
            added[at].domain = pyo.Binary if is_unit[at] else pyo.Integers
        if sets:
            members = [added[start:end] for start, end in sets]
            self._block.sets = pyo.SOSConstraint(
                range(len(sets)), rule=lambda _, n: members[n], sos=2
            )
        self.variables = self._block.variables
        self._known += added
        return np.arange(len(self._known) - len(added), len(self._known), dtype=np.int64)

    def add_rows(self, rows: Rows, blocks: Integers) -> None:
        starts, lower, upper = rows.starts.tolist(), rows.lower.tolist(), rows.upper.tolist()

        def row(_: Any, n: int) -> Any:
            body = LinearExpression(terms[starts[n] : starts[n + 1]])
            if lower[n] == upper[n]:
                return body == lower[n]
            return body <= upper[n] if lower[n] == -np.inf else body >= lower[n]

        # The collector would walk these many small objects again and again as they are made.
        with PauseGC():
            variables = map(self._known.__getitem__, rows.columns.tolist())
            pairs = zip(rows.coefficients.tolist(), variables, strict=True)
            terms = [pair[1] if pair[0] == 1 else MonomialTermExpression(pair) for pair in pairs]
            self._block.rows = pyo.Constraint(pyo.RangeSet(0, len(blocks) - 1), rule=row)
        self._model.add_component(self._name, self._block)

    def solution(self, variables: Integers) -> Floats:
        values = [self._known[variable].value for variable in variables.tolist()]
        if None in values:
            raise Error("the model has no solution to decode; solve it first")
        return floats(values, "the solution")

    def arrange(self, cells: list[Cell | None]) -> Any:
        return cells[0] if self._keys == [()] else dict(zip(self._labels, cells, strict=True))

    def start(self, variables: list[int], values: list[float]) -> Any:
        return ComponentMap(zip(map(self._known.__getitem__, variables), values, strict=True))


def _unsliced(port: Any) -> Any:
    """A slice such as `model.x["coal", :]`, as a component."""
    return pyo.Reference(port) if isinstance(port, IndexedComponent_slice) else port


def _dimensions(port: Any) -> int:
    """The length of the port's first index, or 0 if it has none of its own."""
    is_indexed = isinstance(port, IndexedComponent) and port.is_indexed()
    return len(as_key(next(iter(port), None))) if is_indexed or isinstance(port, Mapping) else 0


def _factors(index: Any) -> list[Any]:
    """The sets of which a set, or a component's index, is the product."""
    if not hasattr(index, "subsets") and isinstance(index, IndexedComponent):
        index = index.index_set()
    return list(index.subsets(expand_all_set_operators=False)) if hasattr(index, "subsets") else []
