"""Plain results."""

from dataclasses import dataclass
from typing import NamedTuple

from ._arrays import Flags, Floats, Integers


@dataclass(frozen=True, slots=True)
class Cell:
    """A segment, a simplex, or a polytope of a union."""

    index: int
    """Its place among the segments from the left, the simplices, or the polytopes."""
    vertices: tuple[int, ...]
    """Its vertices, ascending: see `Piecewise.vertex`."""


class Size(NamedTuple):
    """The size figures of a formulation. The ports count as variables, but bounds not as rows."""

    variables: int
    integers: int
    rows: int
    nonzeros: int


class Columns(NamedTuple):
    """Variables, each between two bounds that may be infinite."""

    lower: Floats
    upper: Floats
    is_integer: Flags


class Rows(NamedTuple):
    """The constraints `lower <= A @ columns <= upper`, with `A` in compressed sparse rows.

    For SciPy, `A` is `csr_array((coefficients, columns, starts))`.
    """

    starts: Integers
    columns: Integers
    coefficients: Floats
    lower: Floats
    upper: Floats


def cell(parts: tuple[int, list[int]] | None) -> Cell | None:
    return None if parts is None else Cell(parts[0], tuple(parts[1]))
