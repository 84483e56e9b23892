"""The adapters as users call them. Each imports its library only then."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._native import Error
from .block import Block, Ports, Recipe, add
from .host import Host


class Source(ABC):
    """What can be added to a model: a `Formulation`, a `FixedPlan`, or the result of `each`.

    An adapter adds one copy for each coordinate or index of the ports. A port is a variable, a
    linear expression or data, and one with fewer dimensions is shared, as a size is by all hours.
    An error leaves the model as it was. The adapters all take:

    Args:
        inputs: A port for each input.
        outputs: A port for each output.
        switch: The port that is 0 or 1, for a formulation with `switch=True`.
        size: The port for the size, for a formulation with a `capacity`.
        fixed: For a `FixedPlan`, data for each known input.
    """

    # Which of the recipes goes where, as data for each block.
    _choices: Any = 0

    @abstractmethod
    def _recipes(self, ports: Ports) -> list[Recipe]: ...

    def add_to_linopy(
        self,
        model: Any,
        inputs: Sequence[Any],
        outputs: Sequence[Any] = (),
        *,
        switch: Any = None,
        size: Any = None,
        fixed: Sequence[Any] = (),
        mask: Any = None,
        name: str | None = None,
    ) -> Block:
        """Adds a copy to a `linopy.Model` for each coordinate of the inputs: see `Source`.

        Ports and data are aligned by their labels, and a label that one lacks is an error. There
        is no copy where an input or an output is masked, or where `mask` is False. `name` starts
        the names of the new variables and constraints, and by default is one that is free.
        """
        from .linopy import LinopyHost

        ports = Ports(inputs, outputs, size, switch, fixed)
        return self._add(LinopyHost(model, ports, mask, name), ports)

    def add_to_pyomo(
        self,
        model: Any,
        inputs: Sequence[Any],
        outputs: Sequence[Any] = (),
        *,
        switch: Any = None,
        size: Any = None,
        fixed: Sequence[Any] = (),
        index: Any = None,
        name: str | None = None,
    ) -> Block:
        """Adds a copy to a concrete Pyomo model or block for each index: see `Source`.

        Ports and data may also be dictionaries, or rules such as `lambda model, unit, hour: …`.
        `index` is by default that of the first port with the most dimensions. Everything goes
        into a new `Block` called `name`, which by default is one that is free.
        """
        from .pyomo import PyomoHost

        ports = Ports(inputs, outputs, size, switch, fixed)
        return self._add(PyomoHost(model, ports, index, name), ports)

    def add_to_highs(
        self,
        highs: Any,
        inputs: Sequence[Any],
        outputs: Sequence[Any] = (),
        *,
        switch: Any = None,
        size: Any = None,
        fixed: Sequence[Any] = (),
    ) -> Block:
        """Adds a copy to a `highspy.Highs` for each element of the ports: see `Source`.

        Arrays are broadcast as in NumPy, and dictionaries are matched by their keys.
        """
        from .highs import HighsHost

        ports = Ports(inputs, outputs, size, switch, fixed)
        return self._add(HighsHost(highs, ports), ports)

    def _add(self, host: Host, ports: Ports) -> Block:
        return add(host, ports, self._recipes(ports), self._choices)

    def __deepcopy__(self, memo: Any) -> Source:
        return self


class _Each(Source):
    def __init__(self, sources: list[Source], choices: Any) -> None:
        self._sources, self._choices = sources, choices

    def _recipes(self, ports: Ports) -> list[Recipe]:
        return [recipe for source in self._sources for recipe in source._recipes(ports)]


def each(sources: Any) -> Source:
    """Formulations or plans that differ from unit to unit, or from step to step.

    They come in a dictionary, a Series, a DataArray or a list, which the adapters align with
    the ports as they do data. They may differ in their cells and methods, but not in their ports.
    """
    choices: Any
    if isinstance(sources, Mapping):
        items, choices = list(sources.values()), {key: n for n, key in enumerate(sources)}
    else:
        array = np.asarray(sources, dtype=object)
        items, choices = list(array.flat), np.arange(array.size).reshape(array.shape)
        if hasattr(sources, "dims"):
            choices = sources.copy(data=choices)
        elif hasattr(sources, "axes"):
            choices = type(sources)(choices, *sources.axes)
    if not items:
        raise Error("each needs at least one formulation")
    for item in items:
        if not isinstance(item, Source) or isinstance(item, _Each):
            raise TypeError(f"each takes formulations or plans, not {type(item).__name__}")
    return _Each(items, choices)
