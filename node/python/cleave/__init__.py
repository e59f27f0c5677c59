"""Runs distributed graph algorithms of the LOCAL model, with real processes and sockets.

    result = cleave.run("edge-color", networkx.petersen_graph())

`run`, `sweep` and `hunt` call the `cleave` command. A vertex program is a generator that takes a
`Vertex`.
"""

from typing import TYPE_CHECKING

from . import _command
from ._command import Error
from ._hunt import Hunt, hunt
from ._result import Result
from ._run import run
from ._sweep import sweep
from ._vertex import Inbox, Known, Label, Steps, Vertex, Wait

__all__ = [
    "Error",
    "Hunt",
    "Inbox",
    "Known",
    "Label",
    "Result",
    "Steps",
    "Vertex",
    "Wait",
    "hunt",
    "run",
    "sweep",
]

if TYPE_CHECKING:
    __version__: str
else:

    def __getattr__(name: str) -> str:
        """Asks the command for its version on demand, so that an import starts no process."""
        if name != "__version__":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return _command.output_of("--version").split()[1]
