#!/usr/bin/env python3
"""Plots the paper's two main effects into docs/, and prints the table of its mechanisms.

The counts do not depend on the machine, so the runs are packed. It needs python3-matplotlib.
"""

from importlib import import_module
from typing import Any

from runs import REPO
from scaling import run

DEGREES, VERTICES = (8, 16, 32, 64, 128, 256, 512), 1024
HIGH_GIRTH_SIZES = (120, 336, 1320, 4896, 12144, 103776)
DENSE = "regular:n=1000,d=128"
MECHANISMS = [
    "edge-color",
    "edge-color --set depth=0",
    "edge-color --set level_searches=0",
    "edge-color --set budget=0",
    "split",
    "split --set budget=0",
    "split --set copy_degree=128",
    "edge-color --method randomized",
    "edge-color --method randomized --set part_degree=128",
]

Curves = dict[str, list[tuple[int, int]]]


def draw(name: str, title: str, across: str, curves: Curves) -> None:
    pyplot = import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "cleave", "font.size": 9})
    figure, axes = pyplot.subplots(figsize=(4.8, 3.2), layout="constrained")
    for (label, points), marker in zip(curves.items(), "os^", strict=False):
        xs, ys = zip(*points, strict=True)
        axes.loglog(xs, ys, f"{marker}-", label=label)
        axes.annotate(f"{ys[-1]:,}", points[-1], (5, -3), textcoords="offset points")
    axes.set(title=title, xlabel=across, ylabel="LOCAL rounds, with no global wait")
    axes.set_xticks(xs, [f"{x:,}" for x in xs])
    axes.set_xlim(right=xs[-1] * (xs[-1] / xs[0]) ** 0.13)
    axes.xaxis.set_minor_locator(pyplot.NullLocator())
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_minor_formatter("")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(REPO / "docs" / name, metadata={"Date": None, "Creator": None})


def pure_local(problem: str, graph: str, method: str) -> Any:
    report = run(problem, graph, "--method", method)
    if report["global_waits"]:
        raise SystemExit(f"{problem} --method {method} had a global wait on {graph}")
    return report


def plot_coloring() -> None:
    curves: Curves = {}
    for label, method in ("Panconesi–Rizzi", "panconesi-rizzi"), ("splitting", "deterministic"):
        graphs = {degree: f"regular:n={VERTICES},d={degree}" for degree in DEGREES}
        curves[label] = [
            (degree, pure_local("edge-color", graph, method)["local_rounds"])
            for degree, graph in graphs.items()
        ]
    draw("coloring-rounds.svg", f"Edge colouring of {VERTICES:,} vertices", "degree Δ", curves)


def plot_sinkless() -> None:
    curves: Curves = {}
    for method in "randomized", "deterministic", "donor":
        reports = [pure_local("sinkless", f"high-girth:n={n}", method) for n in HIGH_GIRTH_SIZES]
        curves[method] = [(r["graph"]["vertices"], r["local_rounds"]) for r in reports]
    draw("sinkless-rounds.svg", "Sinkless orientation, cubic and of high girth", "vertices", curves)


def print_mechanisms() -> None:
    print("| `cleave run` | `local_rounds` | Achieved | Messages | Set aside | Type I |")
    for command in MECHANISMS:
        problem, *options = command.split()
        report = run(problem, DENSE, *options)
        cells = [report[field] for field in ("local_rounds", "achieved", "messages")]
        cells += [report["counters"].get(name, 0) for name in ("edges_set_aside", "bad_type_1")]
        print(f"| `{command}` |", " | ".join(f"{cell:,}" for cell in cells), "|", flush=True)


if __name__ == "__main__":
    print_mechanisms()
    plot_coloring()
    plot_sinkless()
