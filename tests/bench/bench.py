#!/usr/bin/env python3
"""Measures cleave and prints the median of each case beside its target.

    tests/bench/bench.py [--repeats N] [CASE...]

It uses the build in CLEAVE_BUILD, by default build/, and exits 1 if a target is missed.
"""

import argparse
import os
import statistics
import sys
import tempfile
from pathlib import Path

from cases import CASES, Case
from runs import CLEAVE, MissingGraph

ROW = "{:<18} {:>10} {:>18} {:>8}  {}"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name:<18} {case.what}" for name, case in CASES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", help="default: all")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="default: 3")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not CLEAVE.exists():
        parser.error(f"{CLEAVE} is missing; deploy/quickstart builds it")
    return arguments


def sample(case: Case) -> float:
    with tempfile.TemporaryDirectory() as directory:
        return case.measure(Path(directory))


def report(name: str, case: Case, repeats: int) -> bool:
    """Prints the row of one case, and tells whether it is within its target."""
    try:
        samples = [sample(case) for _ in range(repeats)]
    except MissingGraph as missing:
        print(f"{name:<18} skipped: {missing} is missing")
        return True
    median = statistics.median(samples)
    met = case.target is None or median <= case.target
    target = "" if case.target is None else f"{case.target:g} {case.unit}"
    spread = f"{min(samples):.3g} to {max(samples):.3g}"
    note = case.what if met else f"MISSED: {case.what}"
    print(ROW.format(name, f"{median:.3g} {case.unit}", spread, target, note), flush=True)
    return met


def main() -> int:
    arguments = parse_arguments()
    print(f"{len(os.sched_getaffinity(0))} cores, runs per case: {arguments.repeats}")
    print(ROW.format("case", "median", "range", "target", "what"))
    met = [report(name, CASES[name], arguments.repeats) for name in arguments.cases or CASES]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
