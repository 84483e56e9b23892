"""Looks up data whose keys do not say which of the blocks' dimensions they belong to."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import permutations
from operator import itemgetter
from typing import Any, TypeAlias

from .._native import Error

Key: TypeAlias = tuple[Hashable, ...]


def as_key(label: Hashable) -> Key:
    return label if isinstance(label, tuple) else (label,)


def as_mapping(data: Any) -> Mapping[Any, Any] | None:
    """A dictionary, a Series or a DataFrame by its labels. None for anything else."""
    if isinstance(data, Mapping):
        return data
    if hasattr(data, "iloc"):
        return dict((data.stack() if data.ndim == 2 else data).items())
    return None


def select(
    table: Mapping[Any, Any], keys: Sequence[Key], what: str, places: Sequence[int] | None = None
) -> list[Any]:
    """The table's entry for each key. Its own keys are the parts at `places` of those."""
    if not keys:
        return []
    if places is None:
        places = _find_places(table, keys, what)
    try:
        return [table[label] for label in map(itemgetter(*places), keys)]
    except KeyError:
        missing = next(label for label in map(itemgetter(*places), keys) if label not in table)
        raise Error(f"{what} has no entry for {missing!r}") from None


def _find_places(table: Mapping[Any, Any], keys: Sequence[Key], what: str) -> tuple[int, ...]:
    labels = set(table)
    lengths = {len(key) for key in keys}
    if len(lengths) > 1:
        raise Error(
            f"{what} cannot be matched to indices of different lengths; add each kind apart"
        )
    own, length = len(as_key(next(iter(labels), None))), lengths.pop()
    seen = {at: set(map(itemgetter(*at), keys)) for at in permutations(range(length), own)}
    exact = [at for at, found in seen.items() if found == labels]
    # A table that lacks one hour must not pass as a table of units that are numbered alike.
    fitting = exact or [at for at, found in seen.items() if found & labels]
    if tuple(range(length)) in fitting:
        return tuple(range(length))
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        raise Error(
            f"the keys of {what} fit several dimensions; give it whole keys such as {keys[0]}"
        )
    raise Error(f"the keys of {what} fit no dimension of the ports, which start at {keys[0]}")
