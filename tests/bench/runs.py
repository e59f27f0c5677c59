"""Provides graphs and starts runs for the benchmark cases."""

import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REPO = Path(__file__).resolve().parents[2]
CLEAVE = Path(os.environ.get("CLEAVE_BUILD", REPO / "build")) / "bin" / "cleave"
DEADLINE_S = 600


class MissingGraph(Exception):
    pass


@dataclass(frozen=True)
class LiveRun:
    coordinator: "subprocess.Popen[bytes]"
    vertex_pids: list[int]


def shared_graph(name: str) -> Path:
    path = REPO.parent / "shared" / "graphs" / name
    if not path.exists():
        raise MissingGraph(path)
    return path


def run_to_end(directory: Path, *arguments: str | Path) -> Any:
    """Gives the report of a run, which must succeed."""
    report = directory / "report.json"
    command: list[str | Path] = [CLEAVE, "run", *arguments, "--report", report]
    done = subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE_S, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return json.loads(report.read_text())


@contextmanager
def endless_flood(directory: Path, graph: Path) -> Iterator[LiveRun]:
    """A run that has finished its set-up and is busy with rounds."""
    pids = directory / "pids.tsv"
    options = ["--set", f"rounds={10**9}", "--timeout", str(DEADLINE_S), "--pids", str(pids)]
    command = [str(CLEAVE), "run", "flood", str(graph), *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            while not pids.exists():
                if process.poll() is not None:
                    raise SystemExit(process.communicate()[1].decode())
                time.sleep(0.01)
            rows = pids.read_text().splitlines()[1:]
            yield LiveRun(process, [int(row.split("\t")[2]) for row in rows])
        finally:
            process.kill()


def is_alive(pid: int) -> bool:
    try:
        state = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return False
    return state not in ("Z", "X")


def wait_until_gone(run: LiveRun) -> None:
    run.coordinator.wait(DEADLINE_S)
    deadline = time.monotonic() + DEADLINE_S
    for pid in run.vertex_pids:
        while is_alive(pid):
            if time.monotonic() > deadline:
                raise SystemExit(f"process {pid} outlived its run")
            time.sleep(0.005)
