"""How a Python value travels as the text of a vertex's input."""

import base64
import re
from contextlib import suppress
from typing import Any

from ._literals import COLLECTIONS, to_literal
from ._messages import pack, unpack
from ._plain import from_numpy

PACKED_INPUT = "cleave-packed:"
READABLE = re.compile(r"[-+.\w]+")
WHOLE_NUMBER = re.compile(r"[-+]?[0-9]+")
REAL_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


def is_small_integer(value: object) -> bool:
    return type(value) is int and value.bit_length() <= 64


def as_output(value: object) -> str:
    """The text that a result would have for the value, or nothing if it can be no output."""
    if isinstance(value, COLLECTIONS):
        with suppress(TypeError, ValueError):
            return to_literal(value)
    if isinstance(value, int):
        with suppress(ValueError):  # Python refuses to spell thousands of digits.
            return str(int(value))
    return str(value) if isinstance(value, float | str) else ""


def input_to_text(value: object) -> str:
    """Text from which `input_from_text` gives the value back, with its type.

    A number or a word is written as it is. Any other value is packed, and followed by its text as
    an output, which verifiers and --check read.
    """
    value = from_numpy(value)
    text = str(value) if type(value) in (float, str) or is_small_integer(value) else ""
    if READABLE.fullmatch(text) and repr(input_from_text(text)) == repr(value):
        return text
    shown = as_output(value).replace("\0", "\\x00").encode(errors="backslashreplace").decode()
    return f"{PACKED_INPUT}{base64.b64encode(pack(value)).decode()}:{shown}"


def input_from_text(text: str) -> Any:
    """Text that spells a number becomes an int or a float."""
    if text.startswith(PACKED_INPUT):
        return unpack(base64.b64decode(text.split(":")[1]))
    if WHOLE_NUMBER.fullmatch(text):
        return int(text)
    return float(text) if REAL_NUMBER.fullmatch(text) else text
