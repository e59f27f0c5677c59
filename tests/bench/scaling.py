#!/usr/bin/env python3
"""Plots LOCAL rounds and messages against n and Δ into docs/scaling.svg, and prints two tables.

The counts do not depend on the machine, so the runs are packed. It needs python3-matplotlib, and a
build with the tests, such as CLEAVE_BUILD=build/optimised.
"""

import math
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from runs import CLEAVE, REPO, Missing, run_to_end, shared_graph

CALL = CLEAVE.parent / "programs/call"
SIZES, DEGREE = (128, 512, 2048, 8192), 32
DEGREES, SIZE = (8, 16, 32, 64, 128), 1024
REAL = (
    "email-Eu-core.txt CA-GrQc.txt facebook_combined.txt as20000102.txt DSJC250.5.col le450_15a.col"
)

# The paper's round bounds without their constants, as functions of log₂ n and Δ.
Bound = Callable[[float, int], float]
PROBLEMS: list[tuple[str, str, str, Bound]] = [
    ("edge-color", "deterministic", "log¹¹ n", lambda log_n, _: log_n**11),
    ("split", "deterministic", "log⁷ n", lambda log_n, _: log_n**7),
    ("orient", "deterministic", "log⁷ n", lambda log_n, _: log_n**7),
    ("sinkless", "deterministic", "log n / log Δ", lambda log_n, degree: log_n / math.log2(degree)),
    ("sinkless", "randomized", "log log n", lambda log_n, _: math.log2(log_n)),
    ("edge-color", "randomized", "log¹¹ log n", lambda log_n, _: math.log2(log_n) ** 11),
    (
        "balanced",
        "randomized",
        "log log n / log Δ",
        lambda log_n, d: math.log2(log_n) / math.log2(d),
    ),
    ("low-outdegree", "flow", "log⁴ n", lambda log_n, _: log_n**4),
    ("pseudoforests", "flow", "log⁴ n", lambda log_n, _: log_n**4),
    ("forests", "stars", "log⁴ n", lambda log_n, _: log_n**4),
]
THEOREMS = [
    ("edge-color", 32),
    ("split", 32),
    ("orient", 32),
    ("split --method randomized", 32),
    ("orient --method randomized", 32),
    ("edge-color --method randomized", 32),
    ("edge-color --method coarse", 32),
    ("sinkless", 3),
    ("sinkless --method randomized", 3),
    ("sinkless --method randomized", 8),
    ("sinkless --method donor", 3),
    ("balanced --method randomized", 32),
    ("low-outdegree", 32),
    ("forests --method stars", 32),
]


def run(problem: str, graph: object, *options: object) -> Any:
    with tempfile.TemporaryDirectory() as directory:
        return run_to_end(
            Path(directory), problem, graph, "--vertices-per-process", 10000, *options
        )


def draw_pair(
    axes: Any, problem: tuple[str, str, str, Bound], points: list[tuple[int, int]]
) -> None:
    name, method, formula, bound = problem
    by_size = points[0][0] != points[1][0]
    xs = [n if by_size else degree for n, degree in points]
    reports = [run(name, f"regular:n={n},d={degree}", "--method", method) for n, degree in points]
    shape = [bound(math.log2(n), degree) for n, degree in points]
    rounds = [report["local_rounds"] for report in reports]
    waits = max(report["global_waits"] for report in reports)
    axes[0].loglog(xs, rounds, "o-", label=f"LOCAL, global waits ≤ {waits}" if waits else "LOCAL")
    axes[0].loglog(xs, [report["rounds"] for report in reports], ".:", label="executed")
    axes[0].loglog(xs, [rounds[0] * y / shape[0] for y in shape], "--", color="grey", label=formula)
    axes[0].set_ylim(1, max(10**5, 10 * max(rounds)))
    axes[0].legend(fontsize=7, frameon=False)
    axes[1].semilogx(
        xs, [report["messages"] / report["graph"]["edges"] for report in reports], "o-"
    )
    axes[1].set_ylim(0, max(12, axes[1].get_ylim()[1]))
    for one in axes:
        one.set_xticks(xs, list(map(str, xs)))
        one.minorticks_off()


def plot() -> None:
    pyplot = import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "cleave", "font.size": 8})
    figure, grid = pyplot.subplots(len(PROBLEMS), 4, figsize=(10, 16), layout="constrained")
    for row, problem in zip(grid, PROBLEMS, strict=True):
        draw_pair(row[0::2], problem, [(n, DEGREE) for n in SIZES])
        draw_pair(row[1::2], problem, [(SIZE, degree) for degree in DEGREES])
        row[0].set_ylabel(f"{problem[0]}\n{problem[1]}")
    against = [f"by n (Δ = {DEGREE})", f"by Δ (n = {SIZE})"]
    titles = [
        f"{what} {axis}" for what in ("LOCAL rounds", "Messages per edge") for axis in against
    ]
    for axes, title in zip(grid[0], titles, strict=True):
        axes.set_title(title, fontsize=8)
    figure.savefig(REPO / "docs" / "scaling.svg", metadata={"Date": None, "Creator": None})


def rounds_without_waits(command: str, graph: str) -> int:
    """The fixed schedule of the method's function in cleave_algorithms.h."""
    problem, *options = command.split()
    method = options[1] if options else {"low-outdegree": "flow"}.get(problem, "deterministic")
    report = run(str(CALL), graph, "--set", f"call={problem}/{method}")
    return int(report["local_rounds"])


def print_theorems() -> None:
    """The last two columns of the table in docs/algorithms.md, at n = 1,000 / 10,000."""
    print("| `cleave run` | Degree | `local_rounds` | Global waits | Without a wait |")
    for command, degree in THEOREMS:
        problem, *options = command.split()
        graphs = [f"regular:n={n},d={degree}" for n in (1000, 10000)]
        reports = [run(problem, graph, *options) for graph in graphs]
        rounds = " / ".join(f"{report['local_rounds']:,}" for report in reports)
        waits = max(report["global_waits"] for report in reports)
        fixed = " / ".join(f"{rounds_without_waits(command, g):.2g}" for g in graphs if waits)
        print(f"| `{command}` | {degree} | {rounds} | {waits} | {fixed} |", flush=True)


def print_quality() -> None:
    print("\n| Graph | Δ | Colours | Bound | `kempe` | Its `local_rounds`", end=" ")
    print("| Optimum out-degree | `flow` | `flow`, ε = 0.001 |")
    print("|---" + "|--:" * 8 + "|")
    for name in REAL.split():
        try:
            path = shared_graph(name)
        except Missing as missing:
            print(f"| skipped: {missing} is missing |", "| " * 7 + "|")
            continue
        colors = run("edge-color", path)
        kempe = run("edge-color", path, "--method", "kempe")
        variants = [(), ("--eps", "0.001")]
        orientations = [run("low-outdegree", path, *options) for options in variants]
        cells = [colors["graph"]["max_degree"], colors["achieved"], colors["bound"]]
        cells += [kempe["achieved"], kempe["local_rounds"]]
        cells += [orientations[0]["optimum"], *(report["achieved"] for report in orientations)]
        print(f"| {path.stem} |", " | ".join(f"{cell:,}" for cell in cells), "|")


if __name__ == "__main__":
    print_theorems()
    print_quality()
    plot()
