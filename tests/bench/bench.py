#!/usr/bin/env python3
"""Measures cleave and prints a Markdown table of medians.

It uses the build in CLEAVE_BUILD, by default build/. If a figure misses its target, it says so on
standard error and exits 1.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from cases import CASES
from runs import CLEAVE, Figure, Missing


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of: {' '.join(CASES)}")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="default: 3")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not CLEAVE.exists():
        parser.error(f"{CLEAVE} is missing; deploy/quickstart builds it")
    return arguments


def sample(name: str) -> list[Figure]:
    with tempfile.TemporaryDirectory() as directory:
        return list(CASES[name](Path(directory)))


def short(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def report(name: str, samples: Sequence[Figure]) -> bool:
    """Prints the row of one figure, and tells whether it is within its target."""
    figure, values = samples[0], [sample.value for sample in samples]
    median = statistics.median(values)
    met = figure.target is None or median <= figure.target
    spread = f"{short(min(values))} to {short(max(values))}"
    print(f"| `{name}` | {figure.what} | {short(median)} {figure.unit} | {spread} |", flush=True)
    if not met:
        print(f"{name}: {figure.what}: over the target of {figure.target:,.4g}", file=sys.stderr)
    return met


def main() -> int:
    arguments = parse_arguments()
    met = []
    print("| Case | Figure | Median | Range |\n|---|---|--:|--:|")
    for name in arguments.cases or CASES:
        try:
            samples = [sample(name) for _ in range(arguments.repeats)]
            met += [report(name, figures) for figures in zip(*samples, strict=True)]
        except Missing as missing:
            print(f"| `{name}` | skipped: {missing} is missing | | |")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
