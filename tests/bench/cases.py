"""The table of benchmark cases. A sample of one gives several figures, measured side by side."""

import os
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import loading
from hunts import hunt
from packed import million, packed_floor, rustworkx
from runs import (
    CLEAVE,
    Figure,
    Figures,
    LiveRun,
    bare_rounds,
    live_run,
    memory_kib,
    mpi_round_ms,
    peak_memory_kib,
    processor_seconds,
    run_to_end,
    shared_graph,
    wait_until_gone,
)


def timed_rounds(directory: Path, problem: str, graph: str, rounds: int) -> tuple[float, float]:
    """The set-up in seconds and a round in milliseconds."""
    seconds = run_to_end(directory, problem, graph, "--set", f"rounds={rounds}")["seconds"]
    return seconds["setup"], 1000 * seconds["rounds"] / rounds


def floor(directory: Path) -> Figures:
    bare_setup, bare_round = bare_rounds(directory, 1000, 30)
    setup, one_round = timed_rounds(directory, "flood", "circulant:n=1000,d=8", 30)
    yield Figure("`flood`, n = 1,000: a round", one_round, "ms")
    yield Figure("… over that of bare sockets", one_round / bare_round, "×", 1.1)
    yield Figure("`flood`, n = 1,000: set-up", setup, "s")
    yield Figure("… set-up over that of bare sockets", setup / bare_setup, "×", 1.5)


def mpi(directory: Path) -> Figures:
    theirs = mpi_round_ms(directory, 64, 100)
    ours = timed_rounds(directory, "flood", "circulant:n=64,d=8", 300)[1]
    yield Figure("`flood`, n = 64: a round", ours, "ms")
    yield Figure("… over that of Open MPI", ours / theirs, "×", 0.5)


def relay(directory: Path) -> Figures:
    small, large = (timed_rounds(directory, "relay", f"cycle:n={n}", 10000)[1] for n in (50, 5000))
    yield Figure("`relay`, n = 50: a round", small, "ms")
    yield Figure("… n = 5,000 over n = 50", large / small, "×", 3)


def coordinator(directory: Path) -> Figures:
    with live_run(directory, "flood", "circulant:n=1000,d=8", "--set", "rounds=60") as run:
        start = spent = processor_seconds(run.coordinator.pid)
        while memory_kib(run.vertex_pids[0], "VmHWM"):
            spent = processor_seconds(run.coordinator.pid)
            time.sleep(0.1)
    yield Figure(
        "The coordinator's work per awake process of degree 8", (spent - start) / 60e-3, "µs"
    )


def total_seconds(directory: Path, *arguments: object) -> float:
    return float(run_to_end(directory, *arguments)["seconds"]["total"])


def real(directory: Path) -> Figures:
    for problem, name, target in [
        ("edge-color", "email-Eu-core", 20),
        ("edge-color", "facebook_combined", 180),
        ("low-outdegree", "facebook_combined", 180),
    ]:
        seconds = total_seconds(directory, problem, shared_graph(f"{name}.txt"))
        yield Figure(f"`{problem}` on {name}", seconds, "s", target)


def crowd(directory: Path) -> Figures:
    start = time.monotonic()
    with live_run(directory, "edge-color", "regular:n=10000,d=8") as run:
        peaks = peak_memory_kib(run, run.vertex_pids[::100], "Pss")
    yield Figure("`edge-color` with 10,000 processes of degree 8", time.monotonic() - start, "s")
    yield Figure("… largest proportional set size, of 100 watched", max(peaks), "KiB", 512)


def high_degree(directory: Path) -> Figures:
    options = ["--method", "randomized", "--constants", "paper"]
    seconds = total_seconds(directory, "sinkless", "complete:n=502", *options)
    yield Figure("`sinkless` on K₅₀₂, by the paper's path for Δ > 500", seconds, "s")


def endings(directory: Path) -> Figures:
    graph = shared_graph("email-Eu-core.txt")
    cases: list[tuple[str, Callable[[LiveRun], int], int]] = [
        ("`kill -9` of a vertex", lambda run: run.vertex_pids[0], signal.SIGKILL),
        ("`kill -9` of the coordinator", lambda run: run.coordinator.pid, signal.SIGKILL),
        ("Ctrl-C", lambda run: run.coordinator.pid, signal.SIGINT),
    ]
    for what, victim, number in cases:
        (directory / "pids.tsv").unlink(missing_ok=True)
        with live_run(directory, "flood", graph, "--set", f"rounds={10**9}") as run:
            start = time.monotonic()
            os.kill(victim(run), number)
            wait_until_gone(run)
        yield Figure(
            f"From {what} until 1,005 processes are gone", time.monotonic() - start, "s", 2
        )


def files(directory: Path) -> Figures:
    seconds, mib = loading.ten_million_edges(directory)
    yield Figure("Reading 10 million random edges", seconds, "s", 5)
    yield Figure("… peak memory", mib, "MiB", 1024)
    worst = max(loading.growth(directory, name) for name in loading.FORMATS)
    yield Figure("Ten times the input, in the format that scales worst", worst, "×", 15)


def replay(directory: Path) -> Figures:
    """About 100,000 of a million messages are lost."""
    saved, run = directory / "faults", ("flood", "circulant:n=1000,d=8", "--set", "rounds=125")
    for packing, what in (1, "a process per vertex"), ("auto", "a process per core"):
        seconds = []
        for faults in ("--fault", "drop:p=0.1", "--save-faults", saved), ("--faults", saved):
            words = [CLEAVE, "run", *run, "--vertices-per-process", packing, *faults]
            start = time.monotonic()
            done = subprocess.run(list(map(str, words)), capture_output=True, text=True)
            seconds.append(time.monotonic() - start)
            if done.returncode != 1:
                raise SystemExit(done.stderr)
        yield Figure(
            f"Replaying 100,000 SPECs, over the run that saved them: {what}",
            seconds[1] / seconds[0],
            "×",
            2,
        )


CASES: dict[str, Callable[[Path], Figures]] = {
    case.__name__: case
    for case in (floor, mpi, relay, coordinator, real, crowd, high_degree, endings, files)
    + (hunt, replay, packed_floor, rustworkx, million)
}
