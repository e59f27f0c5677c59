"""Writes Python's values as msgpack, and reads them back. coordinator/page/formats.js reads it too.

A tuple is a msgpack array. The types that msgpack lacks are the extension types below. The msgpack
package would need a call into Python for each of those and for each tuple that it writes, and would
be one more thing to install on every host.
"""

import struct
from collections.abc import Callable
from itertools import chain
from typing import Any

from ._plain import plain

# An extension holds a collection's items one after another, the two floats of a complex number, or
# an integer beyond 64 bits in big-endian two's complement.
LIST, SET, FROZENSET, COMPLEX, BIG_INTEGER = range(1, 6)
CODES: dict[Any, int] = {list: LIST, set: SET, frozenset: FROZENSET}
MAKERS: dict[int, Callable[[list[Any]], Any]] = {code: kind for kind, code in CODES.items()}
MAKERS[COMPLEX] = lambda parts: complex(*parts)

CONSTANTS = {0xC0: None, 0xC2: False, 0xC3: True}
NUMBERS = {0xCA + index: struct.Struct(">" + code) for index, code in enumerate("fdBHIQbhiq")}

# For each family: the first bytes of its forms that have a size of 1, 2 and 4 bytes.
SIZED_FORMS = {
    "bin": (0xC4, 0xC5, 0xC6),
    "ext": (0xC7, 0xC8, 0xC9),
    "str": (0xD9, 0xDA, 0xDB),
    "array": (None, 0xDC, 0xDD),
    "map": (None, 0xDE, 0xDF),
}
# For each family: the sizes that the first byte alone can tell, and that byte.
SHORT_FORMS: dict[str, dict[int, int]] = {
    "bin": {},
    "ext": {1 << power: 0xD4 + power for power in range(5)},
    "str": {size: 0xA0 + size for size in range(32)},
    "array": {size: 0x90 + size for size in range(16)},
    "map": {size: 0x80 + size for size in range(16)},
}
# For each first byte: the family, the size if that byte tells it, and the width of the size if not.
HEADS = {
    first: (family, size, 0)
    for family, forms in SHORT_FORMS.items()
    for size, first in forms.items()
} | {
    first: (family, 0, 1 << power)
    for family, firsts in SIZED_FORMS.items()
    for power, first in enumerate(firsts)
    if first
}

MOST_BYTES_SHOWN = 32

# ---- Writing ----


def head(family: str, size: int) -> bytes:
    if short := SHORT_FORMS[family].get(size):
        return bytes((short,))
    forms = zip(SIZED_FORMS[family], (1, 2, 4), strict=True)
    first, width = next((first, width) for first, width in forms if first and size < 256**width)
    return bytes((first,)) + size.to_bytes(width, "big")


def extension(code: int, content: bytes) -> bytes:
    return head("ext", len(content)) + bytes((code,)) + content


def pack_integer(number: int) -> bytes:
    if -32 <= number < 128:
        return bytes((number & 0xFF,))
    is_signed = number < 0
    bits = (~number).bit_length() + 1 if is_signed else number.bit_length()
    if bits > 64:
        return extension(BIG_INTEGER, number.to_bytes(bits // 8 + 1, "big", signed=True))
    first = (0xD0 if is_signed else 0xCC) + (bits > 8) + (bits > 16) + (bits > 32)
    return bytes((first,)) + NUMBERS[first].pack(number)


def pack_scalar(value: Any) -> bytes:
    kind = type(value)
    if kind is str:
        text: bytes = value.encode(errors="surrogatepass")
        return head("str", len(text)) + text
    if kind is float:
        return b"\xcb" + NUMBERS[0xCB].pack(value)
    if kind is bool or value is None:
        return b"\xc0" if value is None else b"\xc3" if value else b"\xc2"
    if kind is bytes:
        return head("bin", len(value)) + bytes(value)
    if kind is complex:
        return extension(COMPLEX, pack(value.real) + pack(value.imag))
    return pack(plain(value, "sent"))


def pack(value: Any) -> bytes:
    """The items of a set are sorted, so that the bytes do not depend on hashes."""
    kind = type(value)
    if kind is int:
        return pack_integer(value)
    if kind is not tuple and kind is not dict and kind not in CODES:
        return pack_scalar(value)
    items = []  # With map or a comprehension, each level of nesting would use up two of Python's.
    for item in chain.from_iterable(value.items()) if kind is dict else value:
        items.append(pack_integer(item) if type(item) is int else pack(item))
    if kind not in CODES:
        return head("array" if kind is tuple else "map", len(value)) + b"".join(items)
    return extension(CODES[kind], b"".join(items if kind is list else sorted(items)))


# ---- Reading. A read past the end raises IndexError or struct.error. ----


def read(data: bytes, at: int, count: int | None) -> tuple[list[Any], int]:
    """Reads this many values, or with None all that remain. Gives the position after them too.

    One loop reads all types, since a call for each item would double the time of a long list.
    """
    values: list[Any] = []
    while at < len(data) if count is None else len(values) < count:
        first = data[at]
        at += 1
        if first < 0x80 or first >= 0xE0:
            values.append(first if first < 0x80 else first - 256)
        elif number := NUMBERS.get(first):
            values += number.unpack_from(data, at)
            at += number.size
        elif first in CONSTANTS:
            values.append(CONSTANTS[first])
        elif first in HEADS:
            family, size, width = HEADS[first]
            if width:
                size, at = int.from_bytes(data[at : at + width], "big"), at + width
            if family == "array":
                items, at = read(data, at, size)
                values.append(tuple(items))
            elif family == "map":
                items, at = read(data, at, 2 * size)
                values.append(dict(zip(items[::2], items[1::2], strict=True)))
            else:
                start, at = at, at + size + (family == "ext")
                if at > len(data):
                    raise IndexError
                if family == "ext" and data[start] in MAKERS:
                    values.append(MAKERS[data[start]](read(data[start + 1 : at], 0, None)[0]))
                else:
                    values.append(from_content(family, data[start:at]))
        else:
            raise ValueError(f"no value starts with the byte {first:02x}")
    return values, at


def from_content(family: str, content: bytes) -> str | bytes | int:
    if family != "ext":
        return content.decode(errors="surrogatepass") if family == "str" else content
    if content[0] != BIG_INTEGER:
        raise ValueError(f"the extension type {content[0]} is unknown")
    return int.from_bytes(content[1:], "big", signed=True)


def unpack(data: bytes) -> Any:
    """Raises ValueError unless the bytes are exactly one value."""
    try:
        (value,), end = read(data, 0, 1)
        if end == len(data):
            return value
        cause = "more bytes follow the value" if end < len(data) else "it ends too early"
    except (IndexError, struct.error):
        cause = "it ends too early"
    except (ValueError, TypeError, RecursionError) as error:
        cause = str(error)
    shown = data[:MOST_BYTES_SHOWN].hex() + "..." * (len(data) > MOST_BYTES_SHOWN)
    raise ValueError(f'the message "{shown}" is not a Python value in msgpack: {cause}')
