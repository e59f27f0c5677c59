"""The benchmark case for `cleave hunt`."""

import json
import shutil
import subprocess
from pathlib import Path
from typing import Any

from runs import CLEAVE, DEADLINE_S, REPO, Figure, Figures, Missing, shared_graph

IN_C = CLEAVE.parent / "programs/floodset"
IN_PYTHON = REPO / "node/examples/floodset.py"


def report_of(directory: Path, *arguments: object, finds: bool) -> Any:
    words = [CLEAVE, "hunt", *arguments, "--report", directory / "hunt.json"]
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=DEADLINE_S)
    if done.returncode != finds:
        raise SystemExit(done.stderr)
    return json.loads((directory / "hunt.json").read_text())


def floodset_seconds(
    directory: Path, program: Path, vertices: int, crashes: int, seed: int = 0
) -> float:
    """With three rounds."""
    options = ["--set", "rounds=3", "--verify-as", "consensus", "--inputs", "0,1", "--seeds", seed]
    options += ["--allow", f"crash:max={crashes}"]
    return float(
        report_of(directory, program, f"complete:n={vertices}", *options, finds=crashes > 2)[
            "seconds"
        ]
    )


def hunt(directory: Path) -> Figures:
    if not shutil.which(IN_C):
        raise Missing(IN_C)
    for language, program, target in ("C", IN_C, 10), ("Python", IN_PYTHON, 60):
        seconds = floodset_seconds(directory, program, 4, 2)
        yield Figure(f"All 61,616 schedules of FloodSet on K₄, in {language}", seconds, "s", target)
    slowest = max(floodset_seconds(directory, IN_C, 5, 3, seed) for seed in range(5))
    yield Figure(
        "Three crashes that break it on K₅, in C: the slowest of 5 seeds", slowest, "s", 120
    )
    arguments = "edge-color", shared_graph("email-Eu-core.txt"), "--fault", "drop:p=0.01"
    seconds = report_of(directory, *arguments, finds=True)["seconds"]
    yield Figure("Shrinking `drop:p=0.01` on email-Eu-core, and confirming it", seconds, "s", 60)
