"""What an adapter has to supply."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Floats, Integers
from .._records import Cell, Columns, Rows


class Expressions(NamedTuple):
    """A linear expression for each block. A row of `variables` is padded with -1."""

    variables: Integers
    factors: Floats
    constants: Floats

    @staticmethod
    def of_terms(terms: Sequence[tuple[Sequence[int], Sequence[float], float]]) -> "Expressions":
        """From each block's variables, their factors, and its constant."""
        lengths = np.array([len(variables) for variables, _, _ in terms], dtype=np.int64)
        is_term = np.arange(lengths.max(initial=0)) < lengths[:, None]
        variables, factors = np.full(is_term.shape, -1, np.int64), np.zeros(is_term.shape)
        variables[is_term] = [variable for row, _, _ in terms for variable in row]
        factors[is_term] = [factor for _, row, _ in terms for factor in row]
        return Expressions(variables, factors, np.array([row[2] for row in terms], np.float64))


class Host(ABC):
    """A model, and the places in it that each get a block. Variables go by integers.

    Only `add_columns` and `add_rows` change the model. `what` names an argument in messages.
    """

    count: int
    """The number of blocks."""
    variables: Any
    """What `add_columns` added, in the library's terms."""

    @abstractmethod
    def describe(self, block: int) -> str:
        """A block's coordinate or index, or nothing if the ports are scalar."""

    @abstractmethod
    def expressions(self, port: Any, what: str) -> Expressions:
        """A port at each block."""

    @abstractmethod
    def numbers(self, data: Any, what: str) -> Floats:
        """Data at each block."""

    @abstractmethod
    def add_columns(
        self, columns: Columns, blocks: Integers, sets: list[tuple[int, int]]
    ) -> Integers:
        """Adds variables, given the block of each and the ranges of them that are SOS2 sets."""

    @abstractmethod
    def add_rows(self, rows: Rows, blocks: Integers) -> None:
        """Adds constraints, given the block of each."""

    @abstractmethod
    def solution(self, variables: Integers) -> Floats:
        """The variables' values in the model's solution."""

    @abstractmethod
    def arrange(self, cells: list[Cell | None]) -> Any:
        """An item for each block, laid out as the ports are."""

    def start(self, variables: list[int], values: list[float]) -> Any:
        """A warm start, in the library's terms."""
        return dict(zip(variables, values, strict=True))
