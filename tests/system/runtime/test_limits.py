"""Runs fit an ordinary user's limits, share a machine, and say when a limit is really too low."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import networkx as nx
import oracle
import pytest
from harness import BIN, Cleave, program, settings


@pytest.fixture
def unprivileged():
    """Like the cleave fixture, but never root. The build may be out of that user's reach.

    The limit on processes counts all those of a user, so tests that run together each have one."""
    user = 100000 + os.getpid() if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        directory.chmod(0o755)
        for executable in ("cleave", "cleave-node"):
            shutil.copy(BIN / executable, directory)
        with Cleave(directory, directory, user) as commands:
            yield commands


@pytest.mark.parametrize(
    ("soft_limit", "leaves"), [(32, 50), pytest.param(1024, 1100, marks=pytest.mark.large)]
)
def test_a_hub_can_have_more_edges_than_the_soft_limit(unprivileged, soft_limit, leaves):
    graph = nx.star_graph(leaves)
    outcome = unprivileged.run("split", graph, limits=[f"--nofile={soft_limit}:"])
    oracle.check(graph, outcome)
    assert outcome.report["processes"] == leaves + 1


@pytest.mark.parametrize(
    ("limit", "fix"), [("--nofile=64:64", "ulimit -n"), ("--nproc=64:64", "ulimit -u")]
)
def test_a_hard_limit_that_is_too_low_is_reported_before_launch(unprivileged, limit, fix):
    outcome = unprivileged.run("split", nx.star_graph(100), limits=[limit], status=3)
    assert fix in outcome.stderr
    assert outcome.report["processes"] == 0
    assert outcome.result is None


@pytest.mark.parametrize(("packing", "needed"), [(1, 300), (100, 201)])
def test_the_programs_of_exec_are_counted_before_launch(unprivileged, packing, needed):
    options = ["--vertices-per-process", packing]
    outcome = unprivileged.run(
        "--exec=cat", nx.path_graph(100), *options, limits=["--nproc=200:200"], status=3
    )
    assert f"--exec and their shells, the run needs {needed} processes" in outcome.stderr
    assert "ulimit -u" in outcome.stderr
    assert outcome.report["processes"] == 0


def test_two_runs_share_a_machine(cleave):
    graph, gate = nx.complete_graph(8), cleave.directory / "gate"
    first = cleave.start(program("gated"), graph, *settings(gate=gate))
    first.placements()
    oracle.check(graph, cleave.run("edge-color", graph))
    assert first.running
    gate.touch()
    assert len(first.finish(0).rows) == len(graph)


def test_runs_can_start_at_the_same_moment(cleave):
    graph = nx.complete_graph(12)
    jobs = [cleave.start("edge-color", graph) for _ in range(3)]
    assert len({job.finish(0).result for job in jobs}) == 1


def test_the_packing_that_a_refusal_suggests_works(cleave):
    graph, limits = nx.complete_graph(128), ["--nofile=100:100"]
    advice = cleave.run("split", graph, limits=limits, status=3).stderr.split()[-2:]
    oracle.check(graph, cleave.run("split", graph, *advice, limits=limits))


def test_a_refusal_and_info_suggest_the_same_packing(cleave):
    refusal = cleave.run("split", "cycle:n=20000", limits=["--nofile=1000:1000"], status=3).stderr
    assert refusal.endswith("--vertices-per-process auto\n")
    assert "--vertices-per-process auto " in cleave("info", "cycle:n=20000").stdout


@pytest.mark.parametrize("allowed", [1, 2])
def test_auto_gives_each_core_that_the_host_may_use_a_process(cleave, allowed):
    cores = sorted(os.sched_getaffinity(0))[:allowed]
    prefix = ["taskset", "-c", ",".join(map(str, cores))]
    arguments = "edge-color", "regular:n=101,d=4", "--vertices-per-process"
    outcome = cleave.start(*arguments, "auto", prefix=prefix).finish(0)
    assert outcome.report["processes"] == len(cores)
    assert outcome.result == cleave.run(*arguments, 7).result


@pytest.mark.parametrize("vertices", [0, 1])
def test_auto_needs_no_more_processes_than_vertices(cleave, vertices):
    outcome = cleave.run("split", nx.empty_graph(vertices), "--vertices-per-process", "auto")
    assert outcome.report["processes"] == vertices


def with_mount(source, target):
    """The prefix for a command that is to see `source` in place of `target`."""
    prefix = ["unshare", "-rm", "sh", "-c", f'mount --rbind {source} {target} && exec "$@"', "-"]
    if subprocess.run([*prefix, "true"]).returncode != 0:
        pytest.skip("this machine does not allow mount namespaces")
    return prefix


def in_control_group(cleave, limits):
    if "0::" not in Path("/proc/self/cgroup").read_text():
        pytest.skip("this machine has no unified control groups")
    (cleave.directory / "group").mkdir()
    for name, value in limits.items():
        cleave.write(f"group/{name}", f"{value}\n")
    return with_mount(cleave.directory / "group", "/sys/fs/cgroup")


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ({"pids.max": 50, "pids.current": 10, "memory.max": "max"}, "pids.max"),
        ({"pids.max": "max", "pids.current": 10, "memory.max": 10000 * 1024}, "memory"),
    ],
)
def test_the_limits_of_a_control_group_count(cleave, limits, cause):
    small = in_control_group(cleave, limits)
    cleave.start("split", "cycle:n=30", prefix=small).finish(0)
    refused = cleave.start("split", "cycle:n=41", prefix=small).finish(3)
    assert "there is room for 40" in refused.stderr
    assert cause in refused.stderr
    assert refused.report["processes"] == 0


def test_auto_keeps_to_the_processor_quota_of_a_control_group(cleave):
    small = in_control_group(cleave, {"cpu.max": "50000 100000"})
    job = cleave.start("split", "cycle:n=30", "--vertices-per-process", "auto", prefix=small)
    assert job.finish(0).report["processes"] == 1


def test_the_memory_of_connections_counts(cleave):
    small = with_mount(cleave.write("meminfo", "MemAvailable: 102400 kB\n"), "/proc/meminfo")
    cleave.start("split", "cycle:n=150", prefix=small).finish(0)
    refused = cleave.start("split", "complete:n=150", prefix=small).finish(3)
    assert "146 MiB of memory" in refused.stderr
    assert refused.report["processes"] == 0
    cleave.start("split", "complete:n=150", *refused.stderr.split()[-2:], prefix=small).finish(0)


def test_each_program_of_exec_takes_an_open_file(cleave):
    options = ["--vertices-per-process", 80]
    outcome = cleave.run(
        "--exec=true", "cycle:n=240", *options, limits=["--nofile=99:99"], status=3
    )
    assert outcome.stderr.endswith("raise it with ulimit -n 146\n")
