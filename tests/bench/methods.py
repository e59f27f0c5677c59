#!/usr/bin/env python3
"""Runs methods on real graphs with one process per vertex, and prints a Markdown table.

    tests/bench/methods.py [--eps E] [--only PROBLEM,...] GRAPH...

It exits 1 if a run takes over 60 s.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from runs import CLEAVE, run_to_end

TARGET_S = 60
COUNTS = ("achieved", "bound", "local_rounds", "global_waits", "rounds", "messages")


def methods() -> Iterator[tuple[str, str]]:
    listing = subprocess.run([CLEAVE, "list"], capture_output=True, text=True, check=True).stdout
    problem = ""
    for line in listing.split("\n\n")[0].splitlines():
        word = line.split()[0]
        if not line.startswith(" "):
            problem = word
        elif word not in ("--set:", "default"):
            yield problem, word


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+", type=Path, metavar="GRAPH")
    parser.add_argument("--eps", default="0.1")
    parser.add_argument("--only", type=lambda text: text.split(","))
    arguments = parser.parse_args()
    slowest = 0.0
    print("| Graph | Problem | Method | Achieved | Bound", end=" ")
    print("| LOCAL rounds | Global waits | Executed rounds | Messages | Seconds |")
    print("|---" * 3 + "|--:" * (len(COUNTS) + 1) + "|")
    for graph in arguments.graphs:
        for problem, method in methods():
            if arguments.only and problem not in arguments.only:
                continue
            with tempfile.TemporaryDirectory() as directory:
                options = ["--method", method, "--eps", arguments.eps]
                report = run_to_end(Path(directory), problem, graph, *options)
            counts = [f"{report[key]:,}" for key in COUNTS]
            seconds = report["seconds"]["total"]
            slowest = max(slowest, seconds)
            print(
                "|",
                " | ".join([graph.stem, problem, method, *counts, f"{seconds:.1f}"]),
                "|",
                flush=True,
            )
    return int(slowest > TARGET_S)


if __name__ == "__main__":
    sys.exit(main())
