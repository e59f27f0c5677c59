"""Runs the generators of all the vertices in one vertex process, a step at a time."""

import ctypes
import io
import sys
import traceback
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

from ._library import THEN_RETURN, THEN_SLEEP, THEN_SUM, c, c_text
from ._messages import unpack
from ._vertex import Inbox, Steps, Vertex, Wait

Program = Callable[[Vertex], Any]

MOST_FRAMES_SHOWN = 20


class LogStream(io.TextIOBase):
    """Stands in for standard output and error, and logs each line for the vertex that runs."""

    def __init__(self) -> None:
        self.vertex: Vertex | None = None
        self.unfinished_line = ""

    def write(self, text: str) -> int:
        lines, newline, self.unfinished_line = (self.unfinished_line + text).rpartition("\n")
        if newline and self.vertex:
            self.vertex.log(lines)
        return len(text)

    def finish_line(self) -> None:
        if self.unfinished_line:
            self.write("\n")


def describe(exception: BaseException) -> tuple[str, str]:
    """The traceback without this package's frames, and one line with the cause and its place."""
    report = traceback.TracebackException.from_exception(exception)
    package = Path(__file__).parent
    frames = [frame for frame in report.stack if Path(frame.filename).parent != package]
    report.stack[:] = frames[-MOST_FRAMES_SHOWN:]
    cause = "".join(report.format_exception_only()).strip()
    if frames:
        cause += f" ({Path(frames[-1].filename).name}:{frames[-1].lineno}, in {frames[-1].name})"
    return "".join(report.format()).rstrip(), cause


class Stepper:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.running: dict[int, tuple[Vertex, Steps[Any]]] = {}  # By the address of the C vertex.
        self.rebooted: list[object] = []  # Kept, because freeing one would run its `finally`.
        self.stream = LogStream()
        self.port_and_size = (ctypes.c_uint64 * 2)()

    def step(self, handle: int, is_first: bool, until: Any) -> int:
        """The python_step of bridge.c. After cleave_fail, no Python runs in this process again."""
        sys.stdout = sys.stderr = self.stream  # type: ignore[assignment]
        try:
            wait = self.advance(handle, is_first, until)
            self.stream.finish_line()
        except BaseException as exception:
            self.stream.finish_line()
            lines, cause = describe(exception)
            Vertex(handle).log(lines)
            c.fail(handle, b"%s", c_text(cause))
        until[0] = wait.until
        return wait.action

    def advance(self, handle: int, is_first: bool, word: Any) -> Wait:
        if is_first:
            if handle in self.running:
                self.rebooted.append(self.running[handle])
            vertex = Vertex(handle)
            self.running[handle] = vertex, self.whole_life(vertex)
        vertex, steps = self.running[handle]
        self.stream.vertex = vertex
        vertex._sent.clear()
        try:
            if vertex._awaits_sum:
                return self.resume(vertex, steps, ctypes.c_int64(word[0]).value)
            return self.resume(vertex, steps, None if is_first else self.read_inbox(handle))
        except StopIteration:
            del self.running[handle]
            return Wait(THEN_RETURN, 0)

    def whole_life(self, vertex: Vertex) -> Steps[None]:
        """A program that never yields is a plain function."""
        outcome = self.program(vertex)
        if isinstance(outcome, Generator):
            outcome = yield from outcome
        vertex._take_wait(None)
        if outcome is not None:
            vertex.output(outcome)

    def resume(self, vertex: Vertex, steps: Steps[Any], inbox: Any) -> Wait:
        """A wait for a round that has come ends at once, with no mail."""
        now = vertex.round
        while True:
            wait: object = steps.send(inbox)
            while wait is not None and not isinstance(wait, Wait):
                hint = "yield from" if isinstance(wait, Generator) else "v.send or v.broadcast"
                wait = steps.throw(TypeError(f"cannot yield a {type(wait).__name__}: use {hint}"))
            vertex._take_wait(wait)
            vertex._awaits_sum = wait is not None and wait.action == THEN_SUM
            if wait is None:
                return Wait(THEN_SLEEP, now + 1)
            if wait.until > now or vertex._awaits_sum:
                return wait
            inbox = {}

    def read_inbox(self, handle: int) -> Inbox:
        inbox, found = {}, self.port_and_size
        while data := c.python_next_message(handle, found):
            inbox[found[0]] = unpack(ctypes.string_at(data, found[1]))
        return inbox
