"""How a Python value travels as the text of a vertex's input."""

import base64
import re
from typing import Any

from ._messages import pack, unpack
from ._plain import from_numpy

PACKED_INPUT = "cleave-packed:"
READABLE = re.compile(r"[-+.\w]+")
WHOLE_NUMBER = re.compile(r"[-+]?[0-9]+")
REAL_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


def is_small_integer(value: object) -> bool:
    return type(value) is int and value.bit_length() <= 64


def input_to_text(value: object) -> str:
    """Text from which `input_from_text` gives the value back, with its type.

    A number or a word is written as it is, so that verifiers and --check can read it too.
    """
    value = from_numpy(value)
    text = str(value) if type(value) in (float, str) or is_small_integer(value) else ""
    if READABLE.fullmatch(text) and repr(input_from_text(text)) == repr(value):
        return text
    return PACKED_INPUT + base64.b64encode(pack(value)).decode()


def input_from_text(text: str) -> Any:
    """Text that spells a number becomes an int or a float."""
    if text.startswith(PACKED_INPUT):
        return unpack(base64.b64decode(text.removeprefix(PACKED_INPUT)))
    if WHOLE_NUMBER.fullmatch(text):
        return int(text)
    return float(text) if REAL_NUMBER.fullmatch(text) else text
