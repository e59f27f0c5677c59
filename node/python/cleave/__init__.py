"""Runs distributed graph algorithms of the LOCAL model, with real processes and sockets.

    result = cleave.run("edge-color", networkx.petersen_graph())

`run` and `sweep` call the `cleave` command. A vertex program is a generator that takes a `Vertex`.
"""

from ._command import Error
from ._run import Result, run, sweep
from ._vertex import Inbox, Known, Label, Steps, Vertex, Wait

__all__ = ["Error", "Inbox", "Known", "Label", "Result", "Steps", "Vertex", "Wait", "run", "sweep"]
