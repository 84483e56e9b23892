"""Functions from tables as people keep them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike, fspath
from typing import IO, TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Integers, floats, listed, natural, number, pairs
from ._native import Error
from ._options import Pattern
from ._piecewise import Piecewise
from ._warnings import warn

if TYPE_CHECKING:
    from pandas import DataFrame, Series

Column: TypeAlias = str | int


@dataclass(frozen=True)
class Table:
    """A table that has been read."""

    function: Piecewise
    """The function that it gives, with the table's names as its labels."""
    summary: str = ""
    """One line on how the table was understood."""
    warnings: list[str] = field(default_factory=list)
    """What may not have been meant as it was read."""

    def _repr_svg_(self) -> str | None:
        return self.function._repr_svg_()


def read_table(
    source: str | PathLike[str] | IO[str] | IO[bytes] | DataFrame | Series,
    *,
    inputs: Column | Iterable[Column] = (),
    outputs: Column | Iterable[Column] = (),
    where: Mapping[Column, object] | None = None,
    block: int | None = None,
    transpose: bool = False,
    layout: Literal["long", "matrix"] | None = None,
    domain: Literal["grid", "lines", "scattered"] | None = None,
    pattern: Pattern | None = None,
    gap: ArrayLike = (),
    values: Literal["points", "slopes", "steps"] | None = None,
    start: float | None = None,
    extend: tuple[float, float] | None = None,
    fix: Mapping[Column, float] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    delimiter: Literal["tab", "semicolon", "bar", "space", "comma"] | None = None,
    duplicates: Literal["first", "last", "mean"] | None = None,
    sheet: str | int | None = None,
    skip_hidden: bool = False,
) -> Table:
    """Reads a function from CSV or other text, xlsx, ods, a DataFrame or a Series.

    The keyword arguments are the flags of the `formulary` command. A column is given by its
    header, or by its number from 1. By default the last is the output, and the others are inputs.
    A DataFrame's index counts as its first columns, unless it only numbers the rows.

    Raises:
        Error: The table holds no function, or could be read in two ways. Each of the error's
            `remedies` is a dictionary of keyword arguments that settles it in one way.
    """
    contents: str | bytes
    if isinstance(source, str | PathLike):
        contents = fspath(source)
    elif hasattr(source, "to_csv"):
        contents = _as_csv(source, is_matrix=layout == "matrix").encode()
        delimiter, decimal = delimiter or "comma", decimal or "point"
    elif hasattr(source, "read"):
        contents = text.encode() if isinstance(text := source.read(), str) else text
    else:
        raise TypeError(f"expected a path, a file or a DataFrame, not {type(source).__name__}")
    keywords = {
        "inputs": [str(column) for column in listed(inputs)],
        "outputs": [str(column) for column in listed(outputs)],
        "where": [(str(column), str(value)) for column, value in dict(where or {}).items()],
        "block": None if block is None else natural(block, "block"),
        "transpose": transpose,
        "layout": layout,
        "domain": domain,
        "pattern": pattern,
        "gap": pairs(gap, "gap"),
        "values": values,
        "start": None if start is None else number(start, "start"),
        "extend": None if extend is None else pairs([extend], "extend")[0],
        "fix": [(str(column), number(value, "fix")) for column, value in dict(fix or {}).items()],
        "decimal": decimal,
        "delimiter": delimiter,
        "duplicates": duplicates,
        "sheet": None if sheet is None else str(sheet),
        "skip_hidden": skip_hidden,
    }
    table = _native.read_table(contents, keywords)
    warn(table.warnings)
    return Table(Piecewise(table.function, table.labels), table.summary, table.warnings)


def _as_csv(frame: Any, is_matrix: bool) -> str:
    """pandas writes each number with the digits that read back exactly."""
    if frame.ndim == 1:
        return str(frame.to_frame(frame.name if isinstance(frame.name, str) else "z1").to_csv())
    if frame.columns.nlevels > 1:
        raise Error("the DataFrame's columns have several levels; stack all but one of them")
    has_header = not np.array_equal(frame.columns, range(frame.shape[1]))
    if has_header and not np.array_equal(frame.index, range(len(frame))):
        is_matrix = is_matrix or all(map(_is_number, frame.columns))
    # Integers with no name are row numbers, perhaps filtered, unless they are a matrix's side.
    numbers_rows = frame.index.dtype.kind in "iu" and frame.index.name is None
    return str(frame.to_csv(index=is_matrix or not numbers_rows, header=is_matrix or has_header))


def _is_number(label: object) -> bool:
    try:
        float(str(label))
    except ValueError:
        return False
    return True


def triangulate(points: ArrayLike, domain: Literal["scattered", "lines"] = "scattered") -> Integers:
    """Triangles on points of two inputs, for `Piecewise.mesh`.

    With "lines", the points form a curve for each value of one input, joined to its neighbours.
    """
    array = floats(points, "points", ndim=2)
    if array.shape[1] != 2:
        raise Error(f"points must have two coordinates each, but has the shape {array.shape}")
    if domain not in ("scattered", "lines"):
        raise Error(f"domain: {domain!r} is not one of scattered, lines")
    return np.array(_native.triangulate(array.tolist(), domain == "lines"), dtype=np.int64)
