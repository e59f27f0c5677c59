"""Synchronous rounds in plain Python, under every schedule of faults: the oracle for `cleave hunt`.

It follows docs/experiments.md and shares no code with cleave. A run asks an adversary wherever a
fault could strike, and the search walks the whole tree of its answers, depth first.
"""

import itertools
import math
from collections import defaultdict
from dataclasses import dataclass
from types import SimpleNamespace

DELAYS = (1, 2, 3)
SILENCE = object()


class Vertex:
    """As much of cleave.Vertex as the tests use. A vertex's ID is its number in the graph."""

    def __init__(self, number, neighbors, value, known, settings):
        self.id, self.neighbors, self.degree = number, neighbors, len(neighbors)
        self.input, self.known, self.setting = value, known, settings.get
        self.round = 0
        self.outbox = {}

    def send(self, port, message):
        self.outbox[self.neighbors[port]] = message

    def broadcast(self, message):
        self.outbox = dict.fromkeys(self.neighbors, message)

    def wait(self, until=None):
        return math.inf if until is None else until


class Adversary:
    """Gives the answers in `script`, up to `most` faults, and then lets everything pass."""

    def __init__(self, allowed, script, most):
        self.left, self.script, self.most = dict(allowed), script, most
        self.widths = []
        self.faults = 0

    def choose(self, options):
        """One of the options, at the price of a fault, or None."""
        turn = len(self.widths)
        self.widths.append(len(options) if self.faults < self.most else 0)
        if turn >= len(self.script) or not 0 < self.script[turn] <= self.widths[turn]:
            return None
        self.faults += 1
        return options[self.script[turn] - 1]

    def strike(self, kind, options=(True,)):
        if not self.left.get(kind) or (choice := self.choose(options)) is None:
            return None
        self.left[kind] -= 1
        return choice

    def next_script(self):
        """The schedule after this one, as on an odometer, or None after the last."""
        script = (self.script + [0] * len(self.widths))[: len(self.widths)]
        while script and script[-1] >= self.widths[len(script) - 1]:
            script.pop()
        return [*script[:-1], script[-1] + 1] if script else None


def subsets(items):
    return [part for size in range(len(items) + 1) for part in itertools.combinations(items, size)]


class Run:
    """One run. `said` has the messages of each clock, by their repr. The run adds its own."""

    def __init__(self, program, vertices, adversary, said):
        self.program, self.vertices, self.adversary, self.said = program, vertices, adversary, said
        self.steps = {v.id: program(v) for v in vertices}
        self.alarms = dict.fromkeys(self.steps, 0)
        self.mail = defaultdict(dict)
        self.last_arrival = {}
        self.outputs, self.crashed, self.traitors = {}, set(), set()

    def finish(self):
        """Runs until nothing can happen. The vertices that remain in `steps` are stuck."""
        while self.steps and (clock := min([*self.alarms.values(), *self.mail])) < math.inf:
            arrived = self.mail.pop(clock, {})
            for v in self.vertices:
                if v.id not in self.steps:
                    continue
                inbox = arrived.get(v.id, {})
                if clock == 0:
                    self._step(v, clock, None)
                elif self.adversary.strike("reboot"):
                    self.steps[v.id] = self.program(v)
                    self._step(v, clock, None)
                elif inbox or self.alarms[v.id] == clock:
                    self._step(v, clock, dict(sorted(inbox.items())))
        return self

    def _step(self, v, clock, inbox):
        v.round, v.outbox = clock, {}
        try:
            self.alarms[v.id] = max(self.steps[v.id].send(inbox) or 0, clock + 1)
        except StopIteration as end:
            self.outputs[v.id] = end.value
            self._stop(v)
        receivers = v.outbox
        if self.adversary.left.get("crash"):
            reach = self.adversary.strike("crash", subsets(receivers))
            if reach is not None:
                receivers = reach
                self.crashed.add(v.id)
                self._stop(v)
        for receiver in receivers:
            self._post(v.id, receiver, clock, v.outbox[receiver])

    def _stop(self, v):
        self.steps.pop(v.id, None)
        self.alarms.pop(v.id, None)

    def _post(self, sender, receiver, clock, message):
        if self.adversary.strike("drop"):
            return
        if "byzantine" in self.adversary.left:
            message = self._forge(sender, clock, message)
        if message is SILENCE:
            return
        arrival = clock + 1 + (self.adversary.strike("late", DELAYS) or 0)
        port = self.vertices[receiver].neighbors.index(sender)
        for _ in range(2 if self.adversary.strike("duplicate") else 1):
            arrival = max(arrival, self.last_arrival.get((sender, receiver), 0) + 1)
            self.last_arrival[sender, receiver] = arrival
            self.mail[arrival].setdefault(receiver, {})[port] = message
            if arrival > clock + 1:  # The round in which a held message leaves is executed.
                self.mail.setdefault(arrival - 1, {})

    def _forge(self, sender, clock, message):
        said = self.said[clock]
        said.setdefault(repr(message), message)
        if len(self.traitors | {sender}) > self.adversary.left["byzantine"]:
            return message
        others = [(other,) for text, other in said.items() if text != repr(message)]
        if lie := self.adversary.choose([(SILENCE,), *others]):
            self.traitors.add(sender)
            return lie[0]
        return message

    def survivors(self):
        return [v.id for v in self.vertices if v.id not in self.crashed | self.traitors]

    def passes(self, problem):
        if any(vertex not in self.outputs for vertex in self.survivors()):
            return False
        values = [self.outputs[vertex] for vertex in self.survivors()]
        if problem == "leader":
            return sorted(values) == [0] * (len(values) - 1) + [1]
        honest = {v.input for v in self.vertices if v.id not in self.traitors}
        return len(set(values)) <= 1 and set(values) <= honest


@dataclass
class Census:
    """The fewest faults of a schedule that fails. If that is None, `schedules` counts them all."""

    fewest: int | None = None
    schedules: int = 0


def brute_force(program, graph, problem, allowed, inputs=(None,), settings=None):
    """Runs every schedule within `allowed`, such as {"crash": 2}, on every choice of inputs.

    `problem` is "consensus" or "leader", and `graph` a networkx graph on 0 to n - 1. Once a
    schedule has failed, only those with fewer faults are run.
    """
    known = SimpleNamespace(vertices=len(graph), lossy=True)
    texts = {key: str(value) for key, value in (settings or {}).items()}
    said = defaultdict(dict)
    while True:
        census, lies = Census(), sum(map(len, said.values()))
        for values in itertools.product(inputs, repeat=len(graph)):
            vertices = [Vertex(v, sorted(graph[v]), values[v], known, texts) for v in sorted(graph)]
            script = []
            while script is not None:
                most = math.inf if census.fewest is None else max(census.fewest - 1, 0)
                adversary = Adversary(allowed, script, most)
                census.schedules += 1
                if not Run(program, vertices, adversary, said).finish().passes(problem):
                    census.fewest = adversary.faults
                script = adversary.next_script()
        # A lie can provoke a new message, which is a further lie.
        if sum(map(len, said.values())) == lies:
            return census
