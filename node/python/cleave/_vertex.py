"""What a vertex program is given. Each method calls the function of cleave.h with that name."""

import numbers
import operator
from collections.abc import Generator
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property, partial
from random import Random
from typing import Any, TypeVar

from ._library import NEVER, NO_VERTEX, THEN_SLEEP, THEN_SUM, THEN_WAIT, THEN_WAIT_QUIET, c, c_text
from ._literals import COLLECTIONS, to_literal
from ._messages import pack
from ._plain import from_numpy
from ._values import input_from_text


@dataclass(frozen=True)
class Wait:
    """What `Vertex.wait` and its kin return, for the program to yield."""

    action: int
    until: int  # A round, or the term of a sum.


@dataclass(frozen=True)
class Label:
    """An output that is a vertex. The program gives its ID, and the result has its label."""

    id: int


@dataclass(frozen=True)
class Known:
    """What the model lets every vertex know about the whole graph and the run."""

    vertices: int
    edges: int
    max_degree: int
    min_degree: int
    arboricity: int
    eps: Fraction
    paper_constants: bool
    lossy: bool
    bipartite: bool
    multiplicity: int
    id_limit: int


Inbox = dict[int, Any]
"""The messages of a round, by port and in the order of the ports."""

Returned = TypeVar("Returned")
Steps = Generator[Any, Inbox, Returned]
"""The type of a vertex program's generator: `def luby(v: Vertex) -> Steps[bool]`."""


def whole(number: int, limit: int, what: str) -> int:
    """ctypes would silently wrap a number that does not fit."""
    number = operator.index(number)
    if not 0 <= number < limit:
        raise ValueError(f"{what} should be at least 0 and less than {limit}, and is {number}")
    return number


def typed_output(value: object) -> tuple[str, object]:
    """The ending of the name of the C function that outputs this value, and its argument."""
    value = from_numpy(value)
    if value is None:
        return "", NEVER
    if isinstance(value, COLLECTIONS):
        return "_literal", c_text(to_literal(value))
    if isinstance(value, Label):
        return "_label", whole(value.id, NO_VERTEX, "an ID")
    if isinstance(value, str):
        return "_text", c_text(value)
    if isinstance(value, numbers.Integral):
        if not -(2**63) <= int(value) < NEVER:
            raise ValueError(f"the output {value} does not fit in 64 bits: output it as a str")
        return "_int" if int(value) < 0 else "", int(value)
    if isinstance(value, numbers.Real):
        return "_real", float(value)
    raise TypeError(
        "an output is a number, a str, a tuple, a list, a dict, a set, a Label or None, "
        f"not a {type(value).__name__}"
    )


def published(value: object) -> bytes | None:
    return None if value is None else c_text(str(value))


class Vertex:
    """One vertex. Its ports, from 0 to `degree` - 1, are the ends of its edges."""

    def __init__(self, handle: int) -> None:
        self._handle = handle
        self._sent: set[int] = set()  # The ports that have a message in this round.
        self._wait: Wait | None = None  # The one that the program has yet to yield.
        self._awaits_sum = False
        self.degree: int = c.degree(handle)

    # ---- What it knows ----

    @cached_property
    def id(self) -> int:
        """The vertex's ID. Under `--ids none`, asking for any ID ends the run."""
        return int(c.id(self._handle))

    @cached_property
    def label(self) -> str:
        """The vertex's label in the graph file, or str(node). `--ids none` hides it too."""
        return str(c.label(self._handle), errors="replace")

    @cached_property
    def neighbors(self) -> list[int]:
        """The ID of the neighbour at each port."""
        return [c.neighbor_id(self._handle, port) for port in range(self.degree)]

    @cached_property
    def edge_ids(self) -> list[int]:
        """The ID of the edge at each port, which is the same at both ends."""
        return [c.edge_id(self._handle, port) // 2 for port in range(self.degree)]

    @cached_property
    def weights(self) -> list[float]:
        """The weight of the edge at each port. A whole one is an int. The default is 1."""
        weights = [c.weight(self._handle, port) for port in range(self.degree)]
        return [int(w) if w.is_integer() and abs(w) <= 2**53 else w for w in weights]

    @cached_property
    def input(self) -> Any:
        """The vertex's own input, or None."""
        text = c.input(self._handle)
        return None if text is None else input_from_text(text.decode(errors="replace"))

    @cached_property
    def random(self) -> Random:
        """The vertex's private source of chance, which the run's seed and the ID decide."""
        return Random(c.random(self._handle) << 64 | c.random(self._handle))

    @cached_property
    def known(self) -> Known:
        """What the model lets every vertex know about the whole graph."""
        readers: dict[object, Any] = {int: int, bool: bool, Fraction: lambda n: Fraction(n, 10**9)}
        ask = partial(c.python_known, self._handle)
        return Known(*(readers[field.type](ask(field.name.encode())) for field in fields(Known)))

    @property
    def round(self) -> int:
        """The clock: how many rounds have ended."""
        return int(c.round(self._handle))

    def setting(self, key: str, default: str | None = None) -> str | None:
        """The value of `--set KEY=VALUE`."""
        text = c.setting(self._handle, c_text(key), None)
        return default if text is None else str(text, errors="replace")

    def setting_vertex(self, key: str, default: int | None = None) -> int | None:
        """The ID of the vertex that `--set KEY=LABEL` names."""
        found = c.setting_vertex(self._handle, c_text(key), NO_VERTEX)
        return default if found == NO_VERTEX else int(found)

    # ---- Messages ----

    def send(self, port: int, value: object) -> None:
        """The neighbour gets a copy in the next round. A port takes one message in a round."""
        self._send(whole(port, self.degree, "a port"), pack(value))

    def broadcast(self, value: object) -> None:
        """Sends the value on every port."""
        message = pack(value)
        for port in range(self.degree):
            self._send(port, message)

    def _send(self, port: int, message: bytes) -> None:
        if port in self._sent:
            raise ValueError(f"port {port} has a message in this round already: send one tuple")
        self._sent.add(port)
        c.send_bytes(self._handle, port, message, len(message))

    # ---- Time. A bare `yield` waits for the next round. ----

    def wait(self, until: int | None = None) -> Wait:
        """`inbox = yield v.wait()` sleeps until mail comes, or until the clock shows `until`."""
        return self._prepare(THEN_WAIT, NEVER if until is None else whole(until, NEVER, "a round"))

    def sleep_until(self, round: int) -> Wait:
        """`yield v.sleep_until(r)` sleeps until the clock shows r. Mail in between is lost."""
        return self._prepare(THEN_SLEEP, whole(round, NEVER, "a round"))

    def wait_quiet(self) -> Wait:
        """`inbox = yield v.wait_quiet()` sleeps until mail comes, or else until all is quiet.

        The inbox is then empty. No vertex of a real network could know that moment, so the report
        counts it in `global_waits`.
        """
        return self._prepare(THEN_WAIT_QUIET, NEVER)

    def global_sum(self, term: int) -> Wait:
        """`total = yield v.global_sum(term)` sleeps until all is quiet, and adds up all terms.

        Mail in between is lost. The report counts it in `global_waits`.
        """
        term = operator.index(term)
        if not -(2**63) <= term < 2**63:
            raise ValueError(f"the term {term} does not fit in 64 bits")
        return self._prepare(THEN_SUM, term)

    def _prepare(self, action: int, until: int) -> Wait:
        self._take_wait(None)
        self._wait = Wait(action, until)
        return self._wait

    def _take_wait(self, yielded: object) -> None:
        if self._wait is not None and yielded is not self._wait:
            raise RuntimeError("a wait does nothing unless it is yielded: inbox = yield v.wait()")
        self._wait = None

    # ---- Results ----

    def output(self, value: object) -> None:
        """Gives the vertex a value now. Returning the value from the program does the same."""
        ending, argument = typed_output(value)
        getattr(c, "output_vertex" + ending)(self._handle, argument)

    def output_edge(self, port: int, value: object) -> None:
        """Both ends give the same value. In an orientation, the tail gives 1 and the head 0."""
        ending, argument = typed_output(value)
        getattr(c, "output" + ending)(self._handle, whole(port, self.degree, "a port"), argument)

    def count(self, name: str, amount: int = 1) -> None:
        """Adds to a counter, which the report sums over all vertices."""
        c.count(self._handle, c_text(name), whole(amount, 2**64, "an amount"))

    def phase(self, name: str) -> None:
        """Books this round and the following ones under `name` in the report."""
        c.phase(self._handle, c_text(name))

    def log(self, text: str) -> None:
        """Prints lines that are tagged with the vertex and the round. So does `print`."""
        for line in text.split("\n"):
            c.log(self._handle, b"%s", c_text(line))

    def shortfall(self, reason: str) -> None:
        """Says that the vertex cannot keep the guarantee. The run goes on, and exits 1."""
        c.shortfall(self._handle, b"%s", c_text(reason))

    # ---- Publishing, for the page of --html. A value shows as its str. None takes it back. ----

    def publish(self, value: object) -> None:
        """The vertex's present value."""
        c.publish_vertex_text(self._handle, published(value))

    def publish_edge(self, port: int, value: object) -> None:
        """The present value of this end of an edge."""
        c.publish_text(self._handle, whole(port, self.degree, "a port"), published(value))

    def publish_direction(self, port: int, outgoing: bool | None) -> None:
        """The present direction of an edge, which the page draws as an arrow."""
        direction = NEVER if outgoing is None else bool(outgoing)
        c.publish_direction(self._handle, whole(port, self.degree, "a port"), direction)

    def publish_role(self, role: str | None) -> None:
        """A word or two, such as "leader"."""
        c.publish_role(self._handle, published(role))
