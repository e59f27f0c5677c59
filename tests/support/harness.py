"""Runs the cleave command for a test, and makes sure that nothing of it is left afterwards.

cleave("info", path)                            any command: an Outcome, with its status unchecked
cleave.run("split", graph, "--eps", 0.5)        a run that must exit with `status`, by default 0
cleave.start("flood", graph)                    a run in the background: a Job
cleave.write("g.txt", "a b\\n")                  a file in the test's own directory

A graph is a path or a networkx graph. CLEAVE_BUILD names the build directory, and CLEAVE_GRAPHS the
folder of real graphs.
"""

import json
import os
import re
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import procfs
import pytest

REPO = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("CLEAVE_BUILD", REPO / "build")).resolve() / "bin"
SHARED_GRAPHS = Path(os.environ.get("CLEAVE_GRAPHS", REPO.parent / "shared" / "graphs")).resolve()

# Both only turn a hang into a failure. Speed is measured in tests/bench.
RUN_DEADLINE_S = 300
EXIT_DEADLINE_S = 20

SANITIZER_REPORT = re.compile(r"ERROR: \w+Sanitizer|: runtime error: ")


def shared_graph(name):
    """The path of a real graph. Skips the test if the collection is absent."""
    path = SHARED_GRAPHS / name
    if not path.exists():
        pytest.skip(f"{name} is not in {SHARED_GRAPHS}")
    return path


def manifest():
    """The rows of the collection's MANIFEST.tsv by file name, or none if it is absent."""
    path = SHARED_GRAPHS / "MANIFEST.tsv"
    header, *rows = parse_tsv(path.read_text()) if path.exists() else [[]]
    records = [dict(zip(header, row, strict=True)) for row in rows]
    return {record["file"]: record for record in records}


def program(name):
    """The executable built from programs/NAME.c."""
    return BIN / "programs" / name


def settings(**values):
    """The --set options for the keyword arguments."""
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


ENDLESS = settings(rounds=10**9)


def faults(*specs):
    return [word for spec in specs for word in ("--fault", spec)]


def wait_until(condition, what, deadline_s=EXIT_DEADLINE_S):
    end = time.monotonic() + deadline_s
    while not condition():
        assert time.monotonic() < end, f"waited {deadline_s} s for {what}"
        time.sleep(0.01)


def wait_until_idle(*jobs):
    """Waits until the jobs have done all that they can do without a timer or a stopped process."""
    pids = [pid for job in jobs for pid in job.processes()]
    wait_until(lambda: procfs.are_idle(pids), "all processes to wait")


def parse_tsv(text):
    return [line.split("\t") for line in text.split("\n") if line]


@dataclass
class Outcome:
    """What a finished command left. `result` and `report` are None where it wrote no such file."""

    status: int
    stdout: str
    stderr: str
    result: bytes | None
    report: dict | None

    @property
    def header(self):
        return parse_tsv(self.result.decode())[0]

    @property
    def rows(self):
        return parse_tsv(self.result.decode())[1:]

    @property
    def values(self):
        """A custom program's output, by vertex label."""
        return {vertex: int(value) for vertex, value in self.rows}

    def counter(self, name):
        return self.report["counters"].get(name, 0)


def result_and_costs(outcome):
    """The parts of an outcome that timing, packing and masked faults must not change."""
    costs = ("rounds", "local_rounds", "messages", "bytes", "counters", "phases")
    return outcome.result, {name: outcome.report[name] for name in costs}


@dataclass(frozen=True)
class Placement:
    """Where a vertex runs."""

    pid: int
    address: tuple[str, int]


class Job:
    """One command, in a session of its own. The files that it is told to write go to `outputs`."""

    def __init__(self, directory):
        self.directory = directory
        self.outputs = directory / "outputs"
        self.outputs.mkdir(parents=True)
        self.result_path = self.outputs / "result.tsv"
        self.report_path = self.outputs / "report.json"
        self.pids_path = self.outputs / "pids.tsv"
        self.process = None
        self._seen = set()

    def launch(self, argv, cwd, stdin=b"", user=None):
        (self.directory / "stdin").write_bytes(stdin.encode() if isinstance(stdin, str) else stdin)
        if user is not None:
            os.chown(self.directory, user, -1)
            os.chown(self.outputs, user, -1)
        log = f"log_path={self.directory / 'sanitizer'}"
        with (
            open(self.directory / "stdin", "rb") as given,
            open(self.directory / "stdout", "wb") as stdout,
            open(self.directory / "stderr", "wb") as stderr,
        ):
            self.process = subprocess.Popen(
                [word if isinstance(word, bytes) else str(word) for word in argv],
                stdin=given,
                stdout=stdout,
                stderr=stderr,
                cwd=cwd,
                env={**os.environ, "ASAN_OPTIONS": log, "UBSAN_OPTIONS": log},
                user=user,
                start_new_session=True,
            )

    @property
    def pid(self):
        return self.process.pid

    @property
    def running(self):
        return self.process.poll() is None

    @property
    def stderr(self):
        """What the command has written to standard error so far."""
        return self._text("stderr")

    def wait_for_words(self, words):
        wait_until(lambda: words in self.stderr, words)

    def processes(self):
        """The living processes of the job, those that have lost their parent included."""
        self._seen = procfs.family(self.pid, self._seen)
        return {process.pid for process in self._seen}

    def placements(self):
        """Waits for the end of set-up, and gives each vertex's Placement by label."""
        wait_until(lambda: self.pids_path.exists() or not self.running, "set-up", RUN_DEADLINE_S)
        assert self.pids_path.exists(), self.stderr
        self.processes()
        found = {}
        for vertex, _host, pid, address in parse_tsv(self.pids_path.read_text())[1:]:
            host, _, port = address.rpartition(":")
            found[vertex] = Placement(int(pid), (host, int(port)))
        return found

    def listening_port(self):
        """Waits until a coordinator with --listen says where it does."""
        pattern = re.compile(r"listening at \S+:(\d+)")
        wait_until(lambda: pattern.search(self.stderr) or not self.running, "a port")
        return int(pattern.search(self.stderr).group(1))

    def finish(self, status=None, deadline_s=RUN_DEADLINE_S):
        """Waits for the command, which must leave no process and exit with `status`, if given."""
        actual = self.process.wait(deadline_s)
        if actual < 0:
            wait_until(lambda: not self.processes(), "the processes of a killed command to end")
        assert not self.processes(), "processes outlived the command"
        stderr = self.stderr
        assert status in (None, actual), f"exit status {actual}, not {status}:\n{stderr}"
        result = self.result_path.read_bytes() if self.result_path.exists() else None
        report = json.loads(self.report_path.read_bytes()) if self.report_path.exists() else None
        return Outcome(actual, self._text("stdout"), stderr, result, report)

    def stop(self):
        for pid in self.processes():
            procfs.send_signal(pid, signal.SIGKILL)
        self.process.wait()

    def sanitizer_reports(self):
        names = ["stderr", *(path.name for path in self.directory.glob("sanitizer.*"))]
        return [text for text in map(self._text, names) if SANITIZER_REPORT.search(text)]

    def _text(self, name):
        return (self.directory / name).read_bytes().decode(errors="replace")


class Cleave:
    """The commands of one test. They run in `directory`, as `user` if one is given."""

    def __init__(self, directory, binaries=BIN, user=None):
        self.directory = directory
        self.binaries = binaries
        self.user = user
        self._jobs = []

    def __enter__(self):
        return self

    def __exit__(self, *_exception):
        for job in self._jobs:
            job.stop()
        reports = [report for job in self._jobs for report in job.sanitizer_reports()]
        assert not reports, reports[0]

    def __call__(self, *arguments, stdin=b"", executable="cleave"):
        return self._launch(
            self._new_job(), [self.binaries / executable, *arguments], stdin
        ).finish()

    def run(self, problem, graph, *options, status=0, limits=()):
        return self.start(problem, graph, *options, limits=limits).finish(status)

    def start(self, problem, graph, *options, limits=(), prefix=()):
        """`limits` holds options of prlimit(1), such as --nofile=64:64."""
        job = self._new_job()
        if not isinstance(graph, str | Path):
            graph = self.write_graph(graph, f"graph-{len(self._jobs)}.txt")
        files = ["-o", job.result_path, "--report", job.report_path, "--pids", job.pids_path]
        argv = [self.binaries / "cleave", "run", problem, graph, *options, *files]
        return self._launch(job, [*prefix, *(["prlimit", *limits] if limits else []), *argv])

    def start_agent(self, *options, prefix=(), executable="cleave-node"):
        """`prefix` is a command that runs it, such as env or ip netns exec."""
        return self._launch(self._new_job(), [*prefix, self.binaries / executable, *options])

    def write(self, name, content):
        path = self.directory / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def write_graph(self, graph, name="graph.txt"):
        """Writes an edge list. A loop, which cleave drops, stands for an isolated vertex."""
        pairs = [*graph.edges, *((v, v) for v in graph if not graph[v])]
        return self.write(name, "".join(f"{u} {v}\n" for u, v in pairs))

    def _new_job(self):
        return Job(self.directory / f"job-{len(self._jobs)}")

    def _launch(self, job, argv, stdin=b""):
        job.launch(argv, self.directory, stdin, self.user)
        self._jobs.append(job)
        return job
