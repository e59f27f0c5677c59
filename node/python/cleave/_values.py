"""How a Python value travels as the text of a vertex's input."""

import base64
import re
from typing import Any

from ._messages import pack, unpack

PACKED_INPUT = "cleave-packed:"
WHOLE_NUMBER = re.compile(r"[-+]?[0-9]+")
REAL_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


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
