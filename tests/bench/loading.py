"""Writes large graphs in each format, and measures how long they take to read."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from runs import CLEAVE, output

STEPS = (1, 7, 31, 101)


def edges(n: int, pattern: str) -> Iterator[str]:
    return (pattern.format(v + 1, (v + step) % n + 1) for v in range(n) for step in STEPS)


def vertices(n: int, pattern: str) -> Iterator[str]:
    return (pattern.format(v + 1) for v in range(n))


def neighbours(n: int) -> Iterator[str]:
    offsets = [*STEPS, *(-step for step in STEPS)]
    return (" ".join(str((v + offset) % n + 1) for offset in offsets) for v in range(n))


def six_bits(bits: str) -> str:
    bits += "1" * (-len(bits) % 6)
    return "".join(chr(63 + int(bits[i : i + 6], 2)) for i in range(0, len(bits), 6))


def sparse6(n: int) -> list[str]:
    width = (n - 1).bit_length()
    bits = (f"{int(step == 1)}{max(v - step, 0):0{width}b}" for v in range(1, n) for step in STEPS)
    return [":~" + six_bits(f"{n:018b}" + "".join(bits))]


def graph6(n: int) -> list[str]:
    """The file grows with the square of the vertices, so it has fewer."""
    count = int((n * 48) ** 0.5)
    return ["~" + six_bits(f"{count:018b}") + "O" * ((count * (count - 1) // 2 + 5) // 6)]


FORMATS: dict[str, Callable[[int], Iterable[str]]] = {
    "edgelist": lambda n: edges(n, "{} {}"),
    "csv": lambda n: ["source,target", *edges(n, '"name {}",name {}')],
    "dimacs": lambda n: [f"p edge {n} {4 * n}", *edges(n, "e {} {}")],
    "matrixmarket": lambda n: [
        "%%MatrixMarket matrix coordinate",
        f"{n} {n} {4 * n}",
        *edges(n, "{} {}"),
    ],
    "metis": lambda n: [f"{n} {4 * n}", *neighbours(n)],
    "pajek": lambda n: [f"*Vertices {n}", *vertices(n, '{0} "v{0}"'), "*Edges", *edges(n, "{} {}")],
    "gml": lambda n: [
        "graph [",
        *vertices(n, "node [ id {} ]"),
        *edges(n, "edge [ source {} target {} ]"),
        "]",
    ],
    "graphml": lambda n: [
        "<graphml><graph>",
        *edges(n, '<edge source="{}" target="{}"/>'),
        "</graph></graphml>",
    ],
    "dot": lambda n: ["graph {", *edges(n, "{} -- {};"), "}"],
    "sparse6": sparse6,
    "graph6": graph6,
}


def load(path: Path) -> tuple[float, float]:
    """Seconds, and the peak memory in MiB."""
    start = time.monotonic()
    process = subprocess.Popen(
        [CLEAVE, "info", "--json", path], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"cannot read {path}")
    return time.monotonic() - start, usage.ru_maxrss / 1024


def ten_million_edges(directory: Path) -> tuple[float, float]:
    output(CLEAVE, "gen", "gnp", "n=2000000", "p=0.000005", "-o", directory / "graph")
    return load(directory / "graph")


def growth(directory: Path, name: str) -> float:
    """The time for a million edges over that for 100,000, in turns, as a machine's speed drifts."""
    small, large = directory / "small", directory / "large"
    for path, n in ((small, 25000), (large, 250000)):
        path.write_text("\n".join(FORMATS[name](n)) + "\n")
    return statistics.median(load(large)[0] / load(small)[0] for _ in range(7))
