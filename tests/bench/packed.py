"""The cases with many vertices in a process."""

import os
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

from runs import (
    CLEAVE,
    HERE,
    Figure,
    Figures,
    Missing,
    family_memory_kib,
    output,
    run_to_end,
    shared_graph,
)

AUTO = ("--vertices-per-process", "auto")


def flood_round_ms(directory: Path, graph: str, per_process: int) -> float:
    """Like the floor, it leaves out the first two rounds, which touch the memory."""

    def seconds(rounds: int) -> float:
        options = ["--set", f"rounds={rounds}", "--vertices-per-process", per_process]
        return float(run_to_end(directory, "flood", graph, *options)["seconds"]["rounds"])

    return 1000 * (seconds(42) - seconds(2)) / 40


def packed_floor(directory: Path) -> Figures:
    output("cc", "-O2", HERE / "flat_rounds.c", "-o", directory / "flat")
    floor_ms = float(output(directory / "flat", 200000, 8, 40).split()[0])
    round_ms = flood_round_ms(directory, "regular:n=200000,d=8", 200000)
    yield Figure("`flood`, n = 200,000 in one process: a round", round_ms, "ms")
    yield Figure("… over that of flat arrays", round_ms / floor_ms, "×", 4)
    one, two = (flood_round_ms(directory, "grid:rows=400,cols=500", k) for k in (200000, 100000))
    yield Figure("A round on a grid of that size: two processes over one", two / one, "×", 1 / 1.6)


def regular_file(directory: Path, vertices: int) -> Path:
    path = directory / f"regular-{vertices}.txt"
    path.write_text(output(CLEAVE, "gen", "regular", f"n={vertices}", "d=8"))
    return path


def color_file(graph: Path, *options: object, cleave: Path = CLEAVE) -> tuple[float, float]:
    """The seconds from file to verified file, and the peak MiB of all processes together."""
    command = [cleave, "run", "edge-color", graph, "--quiet", "-o", graph.with_suffix(".tsv")]
    start, peak_kib = time.monotonic(), 0
    with subprocess.Popen(list(map(str, [*command, *options])), stderr=subprocess.DEVNULL) as run:
        while run.returncode is None:
            try:
                run.wait(0.25)
            except subprocess.TimeoutExpired:
                peak_kib = max(peak_kib, family_memory_kib(run.pid))
    if run.returncode != 0:
        raise SystemExit(f"the colouring of {graph} exited with status {run.returncode}")
    return time.monotonic() - start, peak_kib / 1024


def rustworkx(directory: Path) -> Figures:
    if not find_spec("rustworkx"):
        raise Missing("rustworkx (pip install rustworkx)")
    real = directory / "facebook_combined.txt"
    real.write_bytes(shared_graph(real.name).read_bytes())
    for name, graph, share in [
        ("n = 1,000,000, degree 8", regular_file(directory, 10**6), 1 / 2),
        (real.stem, real, 1 / 5),
    ]:
        theirs = float(output(sys.executable, HERE / "misra_gries.py", graph).split()[0])
        seconds, mib = color_file(graph, "--method", "kempe", *AUTO)
        yield Figure(f"`kempe` on {name}, from file to verified file", seconds, "s")
        yield Figure("… over rustworkx's colouring alone", seconds / theirs, "×", share)
        if graph != real:  # That run is over before its memory is first looked at.
            yield Figure("… peak memory of all processes", mib, "MiB", 5120)


def million(directory: Path) -> Figures:
    """CLEAVE_BASELINE may name the build directory of another commit, to compare with."""
    graph = regular_file(directory, 10**6)
    small = color_file(regular_file(directory, 10**5), *AUTO)[0]
    large, mib = color_file(graph, *AUTO)
    yield Figure("Default `edge-color`, n = 1,000,000, degree 8", large, "s")
    yield Figure("… over n = 100,000", large / small, "×", 12)
    yield Figure("… peak memory of all processes", mib, "MiB")
    if baseline := os.environ.get("CLEAVE_BASELINE"):
        per_process = -(-(10**6) // len(os.sched_getaffinity(0)))
        options = ["--vertices-per-process", per_process]
        theirs = color_file(graph, *options, cleave=Path(baseline) / "bin" / "cleave")[0]
        yield Figure("… over the baseline build", large / theirs, "×", 1 / 2)
