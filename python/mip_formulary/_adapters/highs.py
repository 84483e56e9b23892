"""The adapter for highspy."""

from collections.abc import Mapping
from math import prod
from numbers import Real
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Integers, common_shape, floats, spread
from .._native import Error
from .._records import Cell, Columns, Rows
from .block import Ports
from .host import Expressions, Host
from .labels import as_key, as_mapping, select


class HighsHost(Host):
    """A variable goes by its column."""

    variables: range

    def __init__(self, highs: Any, ports: Ports) -> None:
        if not isinstance(highs, highspy.Highs):
            raise TypeError(f"expected a highspy.Highs, not {type(highs).__name__}")
        self._highs = highs
        given = list(ports.named().values())
        # `addVariables` gives a dictionary when it is given indices.
        tables = [port for port in given if isinstance(port, Mapping) and port]
        self._labels: list[Any] | None = None
        if any(not isinstance(next(iter(table.values())), Real) for table in tables):
            self._labels = list(max(tables, key=lambda table: len(as_key(next(iter(table))))))
            self._shape: tuple[int, ...] = (len(self._labels),)
        else:
            arrays = [_objects(port) for port in given if not isinstance(port, Mapping)]
            self._shape = common_shape(arrays, "the ports")
        self.count = prod(self._shape)

    def describe(self, block: int) -> str:
        if self._labels is not None:
            return repr(self._labels[block])
        return str([int(n) for n in np.unravel_index(block, self._shape)]) if self._shape else ""

    def _select(self, data: Any, what: str) -> list[Any] | None:
        """Data by its keys, if it has any. Beside arrays, pandas objects count as arrays."""
        table = as_mapping(data)
        if table is None or (self._labels is None and table is not data):
            return None
        labels = np.ndindex(self._shape) if self._labels is None else self._labels
        return select(table, [as_key(label) for label in labels], what)

    def expressions(self, port: Any, what: str) -> Expressions:
        items = self._select(port, what)
        if items is None:
            items = spread(_objects(port), self._shape, what).tolist()
        expressions = Expressions.of_terms([self._terms(item, what) for item in items])
        if expressions.variables.max(initial=-1) >= self._highs.getNumCol():
            raise Error(f"{what} has a variable that is not in this model")
        return expressions

    def _terms(self, item: Any, what: str) -> tuple[list[int], list[float], float]:
        if isinstance(item, highspy.highs_var):
            if not self._owns(item):
                raise Error(f"{what} has a variable that is not in this model")
            return [item.index], [1.0], 0.0
        if isinstance(item, highspy.highs_linear_expression) and item.bounds is None:
            return item.idxs, item.vals, item.constant or 0.0
        if isinstance(item, Real):
            return [], [], float(item)
        raise TypeError(f"{what} must hold variables, linear expressions or numbers, not {item!r}")

    def _owns(self, variable: Any) -> bool:
        try:
            # A variable has a weak proxy of its model, which compares as the model does.
            return bool(variable.highs == self._highs and variable.index >= 0)
        except ReferenceError:
            return False

    def numbers(self, data: Any, what: str) -> Floats:
        items = self._select(data, what)
        return spread(floats(data if items is None else items, what), self._shape, what)

    def add_columns(
        self, columns: Columns, blocks: Integers, sets: list[tuple[int, int]]
    ) -> Integers:
        if sets:
            raise Error("HiGHS has no SOS2 sets; choose another method than native-sos2")
        first, count = self._highs.getNumCol(), len(blocks)
        self.variables = range(first, first + count)
        self._check(self._highs.addVars(count, columns.lower, columns.upper))
        integers = (first + np.flatnonzero(columns.is_integer)).astype(np.int32)
        if len(integers):
            kinds = np.full(len(integers), highspy.HighsVarType.kInteger.value, np.uint8)
            self._check(self._highs.changeColsIntegrality(len(integers), integers, kinds))
        return np.arange(first, first + count, dtype=np.int64)

    def add_rows(self, rows: Rows, blocks: Integers) -> None:
        starts, columns = rows.starts[:-1].astype(np.int32), rows.columns.astype(np.int32)
        status = self._highs.addRows(
            len(blocks), rows.lower, rows.upper, len(columns), starts, columns, rows.coefficients
        )
        self._check(status)

    def _check(self, status: Any) -> None:
        if status == highspy.HighsStatus.kError:
            added = np.arange(self.variables.start, self._highs.getNumCol(), dtype=np.int32)
            self._highs.deleteCols(len(added), added)
            raise Error("HiGHS refused a number as too large; use smaller factors in the ports")

    def solution(self, variables: Integers) -> Floats:
        solution = self._highs.getSolution()
        if not solution.value_valid:
            raise Error("the model has no solution to decode; solve it first")
        return floats(solution.col_value, "the solution")[variables]

    def arrange(self, cells: list[Cell | None]) -> Any:
        if self._labels is not None:
            return dict(zip(self._labels, cells, strict=True))
        return np.array(cells, dtype=object).reshape(self._shape)[()]


def _objects(port: Any) -> NDArray[np.object_]:
    return np.asarray(port, dtype=object)
