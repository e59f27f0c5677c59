"""How Python's values travel: as messages, and as the text of a vertex's input."""

import base64
import marshal
import re
from typing import Any

SCALARS = frozenset({type(None), bool, int, float, complex, str, bytes})
CONTAINERS = frozenset({tuple, list, set, frozenset, dict})

# In later versions the bytes, and so the byte counts of a run, depend on which objects are shared.
MARSHAL_VERSION = 2

PACKED_INPUT = "cleave-packed:"
WHOLE_NUMBER = re.compile(r"[-+]?[0-9]+")
REAL_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


def check_plain(value: object) -> None:
    """marshal would silently turn some other types, such as numpy's numbers, into bytes."""
    kind = type(value)
    if kind in SCALARS:
        return
    if kind not in CONTAINERS:
        raise TypeError(
            f"a {kind.__module__}.{kind.__qualname__} cannot be sent: use None, bool, int, float, "
            "str, bytes, and tuples, lists, sets and dicts of those"
        )
    items: Any = value
    for item in items.items() if kind is dict else items:
        check_plain(item)


def pack(value: Any) -> bytes:
    check_plain(value)
    return marshal.dumps(value, MARSHAL_VERSION)


unpack = marshal.loads


def input_to_text(value: object) -> str:
    """Text from which `input_from_text` gives the value back, with its type."""
    return PACKED_INPUT + base64.b64encode(pack(value)).decode()


def input_from_text(text: str) -> Any:
    """Text that spells a number becomes an int or a float."""
    if text.startswith(PACKED_INPUT):
        return unpack(base64.b64decode(text.removeprefix(PACKED_INPUT)))
    if WHOLE_NUMBER.fullmatch(text):
        return int(text)
    return float(text) if REAL_NUMBER.fullmatch(text) else text
