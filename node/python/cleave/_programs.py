"""Writes a function to a file that cleave-python can load."""

import linecache
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ._command import Error
from ._stepper import Program

SCRIPT = """import linecache, pickle, sys
sys.path[:] = {path!r}
linecache.cache.update({cells!r})
program = pickle.loads({pickled!r})
"""


def notebook_cells() -> dict[str, object]:
    """The source of notebook cells, for tracebacks: the linecache entries with no mtime."""
    cache: dict[object, Any] = dict(linecache.cache.items())
    return {
        name: (entry[0], None, [str(line) for line in entry[2]], name)
        for name, entry in cache.items()
        if isinstance(name, str) and len(entry) == 4 and entry[1] is None
    }


def script_for(function: Program) -> str:
    try:
        import cloudpickle  # type: ignore[import]
    except ImportError:
        raise Error("running a function needs cloudpickle (Debian: python3-cloudpickle)") from None
    try:
        pickled = cloudpickle.dumps(function)
    except Exception as cause:
        raise Error(
            f"the program uses something that cannot go to the vertices: {cause}"
        ) from cause
    path = [os.path.abspath(folder) for folder in sys.path]
    return SCRIPT.format(path=path, cells=notebook_cells(), pickled=pickled)


@contextmanager
def program_file(function: Program, options: Mapping[str, object]) -> Iterator[str]:
    """With a launcher the file goes in the working directory, which other hosts may share."""
    launched = options.get("launcher") or os.environ.get("CLEAVE_LAUNCHER")
    if not launched and (options.get("listen") or os.environ.get("CLEAVE_LISTEN")):
        raise Error("agents that you start by hand load the program from a file: pass its path")
    name = "".join(filter(str.isidentifier, getattr(function, "__name__", "program")))
    with tempfile.NamedTemporaryFile(
        "w", encoding="utf-8", prefix=f"{name}-", suffix=".py", dir="." if launched else None
    ) as file:
        file.write(script_for(function))
        file.flush()
        yield os.path.abspath(file.name)
