"""Aligns linopy's arrays, and data of any kind, with the coordinates that get a block."""

from collections.abc import Hashable, Sequence
from math import prod
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from .._arrays import Floats, Integers, floats, spread
from .._native import Error
from .labels import Key, as_mapping, select


class Coordinates:
    """All dimensions of some arrays, each with the labels of the first array that has it.

    A *place* counts the coordinates, with the last dimension running fastest.
    """

    def __init__(self, arrays: Sequence[Any]) -> None:
        self._indexes: dict[Hashable, Any] = {}
        self.coords = xr.Coordinates()
        for array in arrays:
            for dim in array.dims:
                self._indexes.setdefault(dim, array.get_index(dim))
        for dim, index in self._indexes.items():
            if isinstance(index, pd.MultiIndex):
                self.coords = self.coords.assign(xr.Coordinates.from_pandas_multiindex(index, dim))
            else:
                self.coords = self.coords.assign({dim: index})
        self.dims = tuple(self._indexes)
        self.shape = tuple(map(len, self._indexes.values()))
        self.count = prod(self.shape)

    def describe(self, place: int) -> str:
        (key,) = self._keys(np.array([place]))
        return ", ".join(f"{dim}={label}" for dim, label in zip(self.dims, key, strict=True))

    def _keys(self, places: Integers) -> list[Key]:
        if not self.dims:
            return [()] * len(places)
        along = zip(self._indexes.values(), np.unravel_index(places, self.shape), strict=True)
        return list(zip(*(index[positions] for index, positions in along), strict=True))

    def gather(self, array: Any, what: str, inner: Hashable = None) -> NDArray[Any]:
        """A DataArray's entry at each place, or its row along `inner` if it has that dimension."""
        variable = array.variable
        for dim in array.dims:
            if dim != inner:
                variable = variable.isel({dim: self._positions(array, dim, what)})
        row = {inner: array.sizes[inner]} if inner in array.dims else {}
        sizes = dict(zip(self.dims, self.shape, strict=True)) | row
        return np.asarray(variable.set_dims(sizes).values).reshape(self.count, *row.values())

    def _positions(self, array: Any, dim: Hashable, what: str) -> Any:
        if dim not in self._indexes:
            raise Error(f"{what} has the dimension {dim!r}, but the ports have {self.dims}")
        own, wanted = array.get_index(dim), self._indexes[dim]
        if own.equals(wanted) or (dim not in array.indexes and len(own) == len(wanted)):
            return slice(None)
        if not own.is_unique:
            raise Error(f"{what} repeats the label {own[own.duplicated()][0]} along {dim!r}")
        positions = own.get_indexer(wanted)
        if (positions < 0).any():
            raise Error(
                f"{what} has no entry for {dim}={wanted[positions < 0][0]}; "
                "give it one, or select from the inputs the labels that it has"
            )
        return positions

    def numbers(self, data: Any, what: str, places: Integers | None = None) -> Floats:
        """Data at some places: by the names of its dimensions, else its labels, else its shape."""
        places = np.arange(self.count) if places is None else places
        if isinstance(data, pd.Series | pd.DataFrame):
            names = [axis.name for axis in data.axes]
            if isinstance(data, pd.Series) and set(data.index.names) <= set(self.dims):
                data = data.to_xarray()
            elif set(names) <= set(self.dims):
                data = xr.DataArray(data)
        if isinstance(data, xr.DataArray):
            return floats(self.gather(data, what)[places], what)
        if (table := as_mapping(data)) is not None:
            return floats(select(table, self._keys(places), what), what, ndim=1)
        return spread(floats(data, what), self.shape, what)[places]
