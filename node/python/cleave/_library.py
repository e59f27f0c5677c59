"""The functions of cleave.h, through ctypes. To use another one, add its row to SIGNATURES."""

import ctypes
from ctypes import (
    POINTER,
    c_bool,
    c_char_p,
    c_double,
    c_int,
    c_int64,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
)
from pathlib import Path
from types import SimpleNamespace
from typing import Any

NEVER = 2**64 - 1
NO_VERTEX = 2**32 - 1

# What a vertex does after a step, as in bridge.c.
THEN_RETURN, THEN_SLEEP, THEN_WAIT, THEN_WAIT_QUIET, THEN_SUM = range(5)

Step = ctypes.PYFUNCTYPE(c_int, c_void_p, c_bool, POINTER(c_uint64))


# The type of each function's result, and those of its arguments after the vertex.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "python_known": (c_uint64, c_char_p),
    "id": (c_uint32,),
    "label": (c_char_p,),
    "degree": (c_uint32,),
    "neighbor_id": (c_uint32, c_uint32),
    "edge_id": (c_uint64, c_uint32),
    "weight": (c_double, c_uint32),
    "input": (c_char_p,),
    "setting": (c_char_p, c_char_p, c_char_p),
    "setting_vertex": (c_uint32, c_char_p, c_uint32),
    "random": (c_uint64,),
    "round": (c_uint64,),
    "send_bytes": (None, c_uint32, c_char_p, c_size_t),
    "python_next_message": (c_void_p, POINTER(c_uint64)),
    "output": (None, c_uint32, c_uint64),
    "output_int": (None, c_uint32, c_int64),
    "output_real": (None, c_uint32, c_double),
    "output_text": (None, c_uint32, c_char_p),
    "output_label": (None, c_uint32, c_uint32),
    "output_literal": (None, c_uint32, c_char_p),
    "output_vertex": (None, c_uint64),
    "output_vertex_int": (None, c_int64),
    "output_vertex_real": (None, c_double),
    "output_vertex_text": (None, c_char_p),
    "output_vertex_label": (None, c_uint32),
    "output_vertex_literal": (None, c_char_p),
    "publish_text": (None, c_uint32, c_char_p),
    "publish_direction": (None, c_uint32, c_uint64),
    "publish_vertex_text": (None, c_char_p),
    "publish_role": (None, c_char_p),
    "count": (None, c_char_p, c_uint64),
    "phase": (None, c_char_p),
    "log": (None, c_char_p),  # These three take a format, and then its arguments.
    "shortfall": (None, c_char_p),
    "fail": (None, c_char_p),
}

# c.NAME is cleave_NAME, once `load` has been called. Only an agent does that.
c = SimpleNamespace()


def load() -> None:
    """The calls keep the interpreter's lock, so that no other thread has it during a fork."""
    library = ctypes.PyDLL(str(Path(__file__).with_name("libcleave-python.so")))
    for name, (result, *arguments) in SIGNATURES.items():
        function = library[f"cleave_{name}"]
        function.restype, function.argtypes = result, [c_void_p, *arguments]
        setattr(c, name, function)
    c.python_main = library.cleave_python_main


def c_text(text: str) -> bytes:
    """A zero byte would end a C string early, so it is spelled out."""
    return text.replace("\0", "\\x00").encode(errors="backslashreplace")
