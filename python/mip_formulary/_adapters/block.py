"""The steps that all adapters share, and their result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from .. import _native
from .._arrays import Floats, Integers
from .._native import Error
from .._records import Columns, Rows, cell
from .._warnings import warn
from .host import Expressions, Host


@dataclass(frozen=True)
class Ports:
    """The user's side of the blocks, as it was given."""

    inputs: Sequence[Any]
    outputs: Sequence[Any]
    size: Any
    switch: Any
    fixed: Sequence[Any]

    def __post_init__(self) -> None:
        for what in ("inputs", "outputs", "fixed"):
            _check_list(getattr(self, what), what)

    def named(self) -> dict[str, Any]:
        """Each port but the fixed values, by the name that messages give it."""
        ports = {f"inputs[{n}]": port for n, port in enumerate(self.inputs)}
        ports |= {f"outputs[{n}]": port for n, port in enumerate(self.outputs)}
        others = {"size": self.size, "switch": self.switch}
        return ports | {what: port for what, port in others.items() if port is not None}


class Recipe(NamedTuple):
    """What a block is made from, and how many fixed values that takes."""

    native: _native.Formulation | _native.FixedPlan
    fixed: int
    is_union: bool = False


class Block:
    """What an adapter added to a model: a copy of a formulation for each coordinate or index."""

    def __init__(self, host: Host, blocks: _native.Blocks, variables: Integers) -> None:
        self._host, self._blocks = host, blocks
        # The host's number for each variable that the blocks know.
        self._variables = variables

    @property
    def variables(self) -> Any:
        """The variables that were added: linopy's by name, a Pyomo `Var`, or HiGHS's columns."""
        return self._host.variables

    def decode(self) -> Any:
        """The `Cell` that the model's solution selects in each copy, or None where that is off.

        They come laid out as the ports are: in a DataArray, a dictionary or an array, or alone.
        """
        values = self._host.solution(self._variables)
        cells = self._blocks.decode(values, partial(_at, self._host))
        return self._host.arrange([cell(parts) for parts in cells])

    def warm_start(self, point: Sequence[Any], on: Any = True) -> Any:
        """A value for each added variable, and for each of yours that a port comes down to.

        It maps linopy's labels, Pyomo's variables or HiGHS's columns to values. The model is
        left as it is.

        Args:
            point: Each input and then the size, if there is one, as data for each copy.
            on: Whether each copy is on. Where it is not, its point is ignored.
        """
        _check_list(point, "point")
        inputs = [self._host.numbers(data, f"point[{n}]") for n, data in enumerate(point)]
        switches = self._host.numbers(on, "on")
        if np.isnan(switches).any():
            raise Error(f"{_at(self._host, int(np.isnan(switches).argmax()))}on is NaN")
        start = self._blocks.warm_start(inputs, (switches > 0.5).tolist(), partial(_at, self._host))
        variables = self._variables[[variable for variable, _ in start]]
        return self._host.start(variables.tolist(), [value for _, value in start])

    def warm_start_off(self) -> Any:
        """The same as `warm_start`, with every switch off."""
        return self.warm_start([], on=False)

    def __len__(self) -> int:
        return self._host.count

    def __repr__(self) -> str:
        return f"<Block, copies: {len(self)}>"


def add(host: Host, ports: Ports, recipes: list[Recipe], choices: Any) -> Block:
    """Adds `recipes[choice]` at each of the host's places. An error leaves the model as it was."""
    for recipe in recipes:
        if recipe.fixed != len(ports.fixed):
            what = "fixed (data for each input that Piecewise.plan_fixed set aside)"
            raise Error(f"{what}: expected {recipe.fixed}, found {len(ports.fixed)}")
    given = {what: host.expressions(port, what) for what, port in ports.named().items()}
    used = np.unique(np.concatenate([[-1], *(port.variables.ravel() for port in given.values())]))
    flat = {what: _renumbered(port, used) for what, port in given.items()}
    used = used[1:]

    size, switch = flat.pop("size", None), flat.pop("switch", None)
    coordinates = list(flat.values())
    inputs = len(coordinates) if all(recipe.is_union for recipe in recipes) else len(ports.inputs)
    arrays = SimpleNamespace(
        inputs=coordinates[:inputs],
        outputs=coordinates[inputs:],
        size=size,
        switch=switch,
        fixed=[host.numbers(data, f"fixed[{n}]") for n, data in enumerate(ports.fixed)],
    )
    chosen = host.numbers(choices, "the argument of each").astype(np.int64).tolist()
    sources = [recipe.native for recipe in recipes]
    blocks, columns, column_blocks, sparse, row_blocks, sets, warnings = _native.assemble(
        sources, chosen, arrays, len(used), partial(_at, host)
    )
    rows, row_blocks = _without_constant_rows(host, Rows(*sparse), row_blocks)
    warn(warnings)

    sets = [(start - len(used), end - len(used)) for start, end in sets]
    variables = np.concatenate([used, host.add_columns(Columns(*columns), column_blocks, sets)])
    host.add_rows(rows._replace(columns=variables[rows.columns]), row_blocks)
    return Block(host, blocks, variables)


def _renumbered(port: Expressions, used: Integers) -> tuple[Integers, Floats, Floats]:
    """Flat arrays, with the variables numbered by their places in `used` after its -1."""
    variables = np.searchsorted(used, port.variables.ravel()).astype(np.int64) - 1
    return variables, port.factors.astype(np.float64).ravel(), port.constants.astype(np.float64)


def _without_constant_rows(host: Host, rows: Rows, blocks: Integers) -> tuple[Rows, Integers]:
    """Constant ports can leave a row with no variable, which a library might drop unchecked."""
    has_terms = np.diff(rows.starts) > 0
    if has_terms.all():
        return rows, blocks
    is_violated = ~has_terms & ((rows.lower > 1e-9) | (rows.upper < -1e-9))
    if is_violated.any():
        where = _at(host, blocks[is_violated][0])
        raise Error(f"{where}the ports that are constant have values that are not allowed")
    starts = rows.starts[np.append(has_terms, True)]
    kept = rows._replace(starts=starts, lower=rows.lower[has_terms], upper=rows.upper[has_terms])
    return kept, blocks[has_terms]


def _at(host: Host, block: int) -> str:
    place = host.describe(block)
    return f"at {place}: " if place else ""


def _check_list(items: Any, what: str) -> None:
    if not isinstance(items, list | tuple):
        found = type(items).__name__
        raise TypeError(f"{what} must be a list, not {found}; for one, write {what}=[…]")
