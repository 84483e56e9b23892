"""The adapter for linopy."""

from collections.abc import Hashable, Iterator
from itertools import count
from typing import Any

import linopy
import numpy as np
import xarray as xr
from linopy.constants import TERM_DIM
from linopy.expressions import QuadraticExpression, ScalarLinearExpression
from linopy.variables import ScalarVariable
from numpy.typing import NDArray

from .._arrays import Flags, Floats, Integers
from .._native import Error
from .._records import Cell, Columns, Rows
from .block import Ports
from .coordinates import Coordinates
from .host import Expressions, Host


class LinopyHost(Host):
    """A variable goes by its label.

    What is added has the ports' dimensions and one of its own, along which it is masked where
    one block has less than another.
    """

    variables: dict[Hashable, Any]

    def __init__(self, model: Any, ports: Ports, mask: Any, name: str | None) -> None:
        if not isinstance(model, linopy.Model):
            raise TypeError(f"expected a linopy.Model, not {type(model).__name__}")
        self._model, self._name = model, _free_name(model, name)
        self._label_type = np.dtype(np.int64)
        arrays = {what: self._arrays(port, what) for what, port in ports.named().items()}
        linear = {what: parts for what, parts in arrays.items() if parts is not None}
        self._coordinates = Coordinates([constants for _, _, constants in linear.values()])
        self._ports = {
            what: Expressions(*(self._coordinates.gather(part, what, TERM_DIM) for part in parts))
            for what, parts in linear.items()
        }
        wanted = self._coordinates.numbers(True if mask is None else mask, "mask")
        self._places = np.flatnonzero((wanted > 0) & ~self._is_absent())
        self.count = len(self._places)

    def _arrays(self, port: Any, what: str) -> tuple[Any, Any, Any] | None:
        """A port's variables, factors and constants, which are NaN where it is masked."""
        if isinstance(port, QuadraticExpression):
            raise Error(f"{what} is not linear")
        if isinstance(port, ScalarVariable | ScalarLinearExpression):
            port = port.to_linexpr()
        if not isinstance(port, linopy.Variable | linopy.LinearExpression):
            return None
        if port.model is not self._model:
            raise Error(f"{what} has a variable that is not in this model")
        if isinstance(port, linopy.LinearExpression):
            return port.vars, port.coeffs, port.const
        labels = port.labels
        variables = labels.expand_dims(TERM_DIM, -1)
        constants = labels.copy(data=np.where(labels.values < 0, np.nan, 0.0))
        return variables, variables.copy(data=np.ones(variables.shape)), constants

    def _is_absent(self) -> Flags:
        """Where an input or output is masked, or all of them have lost their variables."""
        ports = [port for what, port in self._ports.items() if what not in ("size", "switch")]
        is_masked = np.any([np.isnan(port.constants) for port in ports], axis=0)
        has_terms = np.any([(port.variables >= 0).any(axis=1) for port in ports], axis=0)
        return np.asarray(is_masked | (~has_terms & bool(ports)))

    def describe(self, block: int) -> str:
        return self._coordinates.describe(self._places[block])

    def expressions(self, port: Any, what: str) -> Expressions:
        if what not in self._ports:
            none = np.empty((self.count, 0))
            return Expressions(none.astype(np.int64), none, self.numbers(port, what))
        here = Expressions._make(part[self._places] for part in self._ports[what])
        if np.isnan(here.constants).any():
            place = self.describe(int(np.isnan(here.constants).argmax()))
            raise Error(
                f"{what} is masked at {place}, where the inputs and outputs are not; give it a "
                f"value there, as in {what}.fillna(1), or leave the block out with mask="
            )
        return here

    def numbers(self, data: Any, what: str) -> Floats:
        return self._coordinates.numbers(data, what, self._places)

    def add_columns(
        self, columns: Columns, blocks: Integers, sets: list[tuple[int, int]]
    ) -> Integers:
        is_member = np.zeros(len(blocks), dtype=bool)
        for start, end in sets:
            is_member[start:end] = True
        is_binary = columns.is_integer & (columns.lower == 0) & (columns.upper == 1)
        kinds = {
            "weights": ~columns.is_integer & ~is_member,
            "set": is_member,
            "binaries": is_binary,
            "integers": columns.is_integer & ~is_binary,
        }
        labels, self.variables = np.empty(len(blocks), np.int64), {}
        for kind, chosen, table in self._tables(kinds, blocks):
            variable = self._model.add_variables(
                lower=table.labelled(columns.lower[chosen], 0.0),
                upper=table.labelled(columns.upper[chosen], 0.0),
                mask=table.mask(),
                binary=kind == "binaries",
                integer=kind == "integers",
                name=table.name,
            )
            if kind == "set":
                self._model.add_sos_constraints(variable, sos_type=2, sos_dim=table.dims[-1])
            labels[chosen] = variable.labels.transpose(*table.dims).values.ravel()[table.slots]
            self.variables[table.name], self._label_type = variable, variable.labels.dtype
        return labels

    def add_rows(self, rows: Rows, blocks: Integers) -> None:
        lengths = np.diff(rows.starts)
        signs = np.select([rows.lower == rows.upper, np.isinf(rows.lower)], ["=", "<="], ">=")
        sides = np.where(np.isinf(rows.lower), rows.upper, rows.lower)
        for _, chosen, table in self._tables(_by_length(lengths), blocks):
            counts = table.filled(lengths[chosen], 0)
            is_term = np.arange(counts.max()) < counts[..., None]
            terms = slice(None) if chosen.all() else np.repeat(chosen, lengths)
            variables = np.full(is_term.shape, -1, self._label_type)
            factors = np.zeros(is_term.shape)
            variables[is_term], factors[is_term] = rows.columns[terms], rows.coefficients[terms]
            data = {
                "vars": ((*table.dims, TERM_DIM), variables),
                "coeffs": ((*table.dims, TERM_DIM), factors),
                "sign": (table.dims, table.filled(signs[chosen], "=")),
                "rhs": (table.dims, table.filled(sides[chosen], 0.0)),
            }
            constraint = linopy.Constraint(xr.Dataset(data, table.coords), self._model)
            self._model.add_constraints(constraint, name=table.name, mask=table.mask())

    def _tables(
        self, kinds: dict[str, Flags], blocks: Integers
    ) -> Iterator[tuple[str, Flags, "_Table"]]:
        for kind, chosen in kinds.items():
            if chosen.any():
                places = self._places[blocks[chosen]]
                yield kind, chosen, _Table(f"{self._name}_{kind}", self._coordinates, places)

    def solution(self, variables: Integers) -> Floats:
        values = np.full(variables.max(initial=0) + 1, np.nan)
        for _, variable in self._model.variables.items():
            if "solution" in variable.data:
                labels = variable.labels.values
                is_wanted = (labels >= 0) & (labels < len(values))
                values[labels[is_wanted]] = variable.data["solution"].values[is_wanted]
        if np.isnan(values[variables]).any():
            raise Error("the model has no solution to decode; solve it first")
        return values[variables]

    def arrange(self, cells: list[Cell | None]) -> Any:
        frame = self._coordinates
        items = np.full(frame.count, None, dtype=object)
        items[self._places] = cells
        # xarray would turn None into NaN.
        array = xr.DataArray(np.zeros(frame.shape), frame.coords, frame.dims).astype(object)
        array.values[...] = items.reshape(frame.shape)
        return array if frame.dims else items[0]


class _Table:
    """Lays out items, given the ascending place of each, with a last dimension that counts them."""

    def __init__(self, name: str, frame: Coordinates, places: Integers) -> None:
        counts = np.bincount(places)
        ranks = np.arange(len(places)) - (counts.cumsum() - counts)[places]
        width = int(counts.max())
        self.name, self.slots = name, places * width + ranks
        self.dims, self._shape = (*frame.dims, f"{name}_index"), (*frame.shape, width)
        self.coords = frame.coords.assign({self.dims[-1]: np.arange(width)})

    def filled(self, items: NDArray[Any], fill: Any) -> NDArray[Any]:
        array = np.full(np.prod(self._shape), fill, items.dtype)
        array[self.slots] = items
        return array.reshape(self._shape)

    def labelled(self, items: NDArray[Any], fill: Any) -> Any:
        return xr.DataArray(self.filled(items, fill), self.coords, self.dims)

    def mask(self) -> Any:
        is_full = len(self.slots) == np.prod(self._shape)
        return None if is_full else self.labelled(np.ones(len(self.slots), dtype=bool), False)


def _by_length(lengths: Integers) -> dict[str, Flags]:
    """Groups of rows, each of which at most doubles when linopy pads it to one length."""
    groups: dict[str, Flags] = {}
    is_left = np.ones(len(lengths), dtype=bool)
    while is_left.any():
        longest, left = lengths[is_left].max(), lengths[is_left]
        chosen = is_left if longest <= 2 * left.mean() else is_left & (2 * lengths >= longest)
        groups[f"rows{len(groups)}"], is_left = chosen, is_left & ~chosen
    return groups


def _free_name(model: Any, name: str | None) -> str:
    taken = {str(known).rpartition("_")[0] for known in (*model.variables, *model.constraints)}
    if name in taken:
        raise Error(f"the model has names that start with {name}_; choose another name, or none")
    return name or next(free for n in count() if (free := f"formulary{n}") not in taken)
