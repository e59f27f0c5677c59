"""Turns numpy's scalars into Python's own, without importing numpy."""

import sys
from typing import Any

BY_NUMPY_KIND = {"b": bool, "i": int, "u": int, "f": float, "c": complex, "U": str}


def from_numpy(value: Any) -> Any:
    """Any other value is returned as it is."""
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.generic) and value.dtype.kind in BY_NUMPY_KIND:
        return BY_NUMPY_KIND[value.dtype.kind](value)
    return value


def plain(value: object, verb: str) -> Any:
    """For a value of none of the plain types: its plain twin, or a TypeError."""
    if (twin := from_numpy(value)) is not value:
        return twin
    kind = type(value)
    raise TypeError(
        f"a {kind.__module__}.{kind.__qualname__} cannot be {verb}: use None, bool, int, float, "
        "str, bytes, and tuples, lists, sets and dicts of those"
    )
