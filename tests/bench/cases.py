"""The table of benchmark cases. Each measures one number, and less is better."""

import os
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from runs import LiveRun, endless_flood, run_to_end, shared_graph, wait_until_gone

# Takes one sample, given an empty directory.
Measure = Callable[[Path], float]


@dataclass(frozen=True)
class Case:
    what: str
    measure: Measure
    unit: str
    target: float | None = None


def whole_run(problem: str, graph: str, *options: str) -> Measure:
    """`graph` is a generated one, or the name of a real one."""

    def measure(directory: Path) -> float:
        start = time.monotonic()
        run_to_end(directory, problem, graph if ":" in graph else shared_graph(graph), *options)
        return time.monotonic() - start

    return measure


def round_ms(problem: str, vertices: int, rounds: int) -> Measure:
    def measure(directory: Path) -> float:
        graph = f"circulant:n={vertices},d=8"
        report = run_to_end(directory, problem, graph, "--set", f"rounds={rounds}")
        return 1000 * float(report["seconds"]["rounds"]) / rounds

    return measure


def time_to_vanish(victim: Callable[[LiveRun], int], number: signal.Signals) -> Measure:
    def measure(directory: Path) -> float:
        with endless_flood(directory, shared_graph("email-Eu-core.txt")) as run:
            start = time.monotonic()
            os.kill(victim(run), number)
            wait_until_gone(run)
            return time.monotonic() - start

    return measure


CASES = {
    "edge-color": Case(
        "email-Eu-core, from start to exit", whole_run("edge-color", "email-Eu-core.txt"), "s", 30
    ),
    "sinkless-k502": Case(
        "K_502 by the paper's own path for degrees above 500",
        whole_run("sinkless", "complete:n=502", "--method", "randomized", "--constants", "paper"),
        "s",
    ),
    "flood-64": Case("a round of 64 processes, degree 8", round_ms("flood", 64, 200), "ms"),
    "flood-1000": Case("a round of 1,000 processes, degree 8", round_ms("flood", 1000, 20), "ms"),
    "relay-1000": Case("a round with 1 of 1,000 awake", round_ms("relay", 1000, 10000), "ms"),
    "kill-vertex": Case(
        "email-Eu-core, from kill -9 of a vertex until no process is left",
        time_to_vanish(lambda run: run.vertex_pids[0], signal.SIGKILL),
        "s",
        2,
    ),
    "kill-coordinator": Case(
        "the same for kill -9 of the coordinator",
        time_to_vanish(lambda run: run.coordinator.pid, signal.SIGKILL),
        "s",
        2,
    ),
    "interrupt": Case(
        "the same for SIGINT to the coordinator",
        time_to_vanish(lambda run: run.coordinator.pid, signal.SIGINT),
        "s",
        2,
    ),
}
