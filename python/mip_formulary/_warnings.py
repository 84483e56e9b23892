"""The crate's warnings, as Python warnings."""

import inspect
import warnings
from collections.abc import Iterable


class Warning(UserWarning):
    """Data that may not be read, or solved, as it was meant. The message has a remedy."""

    __module__ = "mip_formulary"


def warn(messages: Iterable[str]) -> None:
    """Issues each message at the line of the user's that called into the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("mip_formulary."):
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, Warning, stacklevel=level)
