"""Provides graphs, and starts cleave and the baselines for the benchmark cases."""

import json
import os
import shutil
import subprocess
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
REPO = HERE.parents[1]
CLEAVE = Path(os.environ.get("CLEAVE_BUILD", REPO / "build")) / "bin" / "cleave"
GRAPHS = Path(os.environ.get("CLEAVE_GRAPHS", REPO.parent / "shared" / "graphs"))
DEADLINE_S = 600

# TCP on loopback, as cleave uses it, and no busy waiting on a machine with more ranks than cores.
MPI_OPTIONS = """--allow-run-as-root --oversubscribe --bind-to none --mca mpi_yield_when_idle 1
--mca pml ob1 --mca btl tcp,self --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo""".split()


class Missing(Exception):
    pass


@dataclass(frozen=True)
class LiveRun:
    coordinator: "subprocess.Popen[bytes]"
    vertex_pids: list[int]


@dataclass(frozen=True)
class Figure:
    """Less is better."""

    what: str
    value: float
    unit: str = ""
    target: float | None = None


Figures = Iterator[Figure]


def shared_graph(name: str) -> Path:
    path = GRAPHS / name
    if not path.exists():
        raise Missing(path)
    return path


def output(*command: object) -> str:
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, timeout=DEADLINE_S
    )
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return done.stdout


def run_to_end(directory: Path, *arguments: object) -> Any:
    """Gives the report of a run, which must succeed."""
    output(CLEAVE, "run", *arguments, "-o", os.devnull, "--report", directory / "report.json")
    return json.loads((directory / "report.json").read_text())


def bare_rounds(directory: Path, vertices: int, rounds: int) -> tuple[float, float]:
    """The set-up in seconds and a round in milliseconds."""
    output("cc", "-O2", "-D_GNU_SOURCE", HERE / "bare_rounds.c", "-o", directory / "bare")
    setup_s, round_ms = output(
        "prlimit", "--nofile=4096", directory / "bare", vertices, rounds
    ).split()
    return float(setup_s), float(round_ms)


def mpi_round_ms(directory: Path, vertices: int, rounds: int) -> float:
    if not shutil.which("mpicc"):
        raise Missing("Open MPI (libopenmpi-dev)")
    output("mpicc", "-O2", HERE / "mpi_flood.c", "-o", directory / "mpi")
    return float(output("mpirun", "-n", vertices, *MPI_OPTIONS, directory / "mpi", rounds))


@contextmanager
def live_run(directory: Path, *arguments: object) -> Iterator[LiveRun]:
    """A run that has finished its set-up."""
    pids = directory / "pids.tsv"
    command = list(map(str, [CLEAVE, "run", *arguments, "--timeout", DEADLINE_S, "--pids", pids]))
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            while not pids.exists():
                if process.poll() is not None:
                    raise SystemExit(process.communicate()[1].decode())
                time.sleep(0.01)
            rows = pids.read_text().splitlines()[1:]
            yield LiveRun(process, sorted({int(row.split("\t")[2]) for row in rows}))
        finally:
            process.kill()


def processor_seconds(pid: int) -> float:
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def memory_kib(pid: int, field: str) -> int:
    """Pss, VmRSS or VmHWM, or 0 once the process is gone."""
    with suppress(OSError):
        path = Path(f"/proc/{pid}/{'smaps_rollup' if field == 'Pss' else 'status'}")
        for line in path.read_text().splitlines():
            if line.startswith(f"{field}:"):
                return int(line.split()[1])
    return 0


def family_memory_kib(root: int) -> int:
    """The resident memory of a process and all its descendants."""
    children = defaultdict(list)
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            children[int(stat.read_text().rpartition(")")[2].split()[1])].append(stat.parent.name)
    family = [root]
    for pid in family:
        family += map(int, children[pid])
    return sum(memory_kib(pid, "VmRSS") for pid in family)


def peak_memory_kib(run: LiveRun, pids: list[int], field: str) -> list[int]:
    """Watches these processes until the run has succeeded."""
    peaks = [0] * len(pids)
    while run.coordinator.poll() is None:
        peaks = [max(peak, memory_kib(pid, field)) for peak, pid in zip(peaks, pids, strict=True)]
        time.sleep(0.2)
    if run.coordinator.returncode != 0:
        raise SystemExit(run.coordinator.communicate()[1].decode())
    return peaks


def wait_until_gone(run: LiveRun) -> None:
    run.coordinator.wait(DEADLINE_S)
    deadline = time.monotonic() + DEADLINE_S
    for pid in run.vertex_pids:
        while memory_kib(pid, "VmHWM"):
            if time.monotonic() > deadline:
                raise SystemExit(f"process {pid} outlived its run")
            time.sleep(0.005)
