"""A host that cannot run the program, or has another build of it, is turned away as it joins."""

import os
import signal
import sys

import networkx as nx
import pytest
from harness import REPO, program, settings, wait_until
from hosts import vertices_by_host

GRAPH = nx.complete_graph(4)
ADVICE = "--trust-build"


def another_build(cleave, name):
    path = cleave.write("other", program(name).read_bytes() + b"\0")
    path.chmod(0o755)
    return path


def in_folder(cleave, name, files):
    """The prefix of a command that runs in a new folder with these files."""
    (cleave.directory / name).mkdir()
    for file, content in files.items():
        cleave.write(f"{name}/{file}", content)
    return ["env", "-C", name]


@pytest.mark.parametrize("other", ["build", "program"])
def test_a_host_needs_the_coordinators_build_even_if_it_comes_first(cleave, cluster, other):
    job = cluster.coordinate(1, problem=program("bfs"), graph=GRAPH)
    executable = another_build(cleave, "bfs") if other == "build" else program("luby")
    told = cluster.join("a", executable=executable).finish(3).stderr
    assert f"host a: its program is not the coordinator's {program('bfs')}" in told
    cluster.join("b", executable=program("bfs"))
    outcome = job.finish(0)
    assert ADVICE in outcome.stderr
    assert vertices_by_host(outcome) == {"b": 4}


def test_a_user_may_vouch_for_another_build(cleave, cluster):
    job = cluster.coordinate(2, problem=program("bfs"), graph=GRAPH)
    cluster.join("a", ADVICE, executable=another_build(cleave, "bfs"))
    cluster.join("b", executable=program("bfs"))
    assert vertices_by_host(job.finish(0)) == {"a": 2, "b": 2}


def test_a_launcher_that_starts_another_build_fails_the_run_at_once(cleave):
    launcher = f"{another_build(cleave, 'bfs')} {{args}}"
    options = ["--listen", "127.0.0.1:0", "--hosts", 1, "--launcher", launcher, "--quiet"]
    assert "another build" in cleave.run(program("bfs"), GRAPH, *options, status=3).stderr


def test_the_executables_behind_a_script_are_compared_with_each_other(cleave, cluster):
    script = cleave.write("wrapper", f'#!/bin/sh\nexec {program("bfs")} "$@"\n')
    script.chmod(0o755)
    job = cluster.coordinate(2, problem=script, graph=GRAPH)
    hosts = [cluster.join("a", executable=script), cluster.join("b", executable=program("luby"))]
    wait_until(lambda: not all(host.running for host in hosts), "a refusal")
    assert "is not that of host" in job.stderr


@pytest.mark.parametrize("changed", ["mine.py", "helper.py"])
def test_a_python_program_is_compared_with_its_modules(cleave, cluster, changed):
    files = {"mine.py": "import helper\ndef program(v): return helper.X\n", "helper.py": "X = 1\n"}
    same = in_folder(cleave, "same", files)
    other = in_folder(cleave, "other", {**files, changed: files[changed] + "X = 2\n"})
    job = cluster.coordinate(2, problem="same/mine.py", graph=GRAPH)
    python = ["sh", "-c", 'exec "$0" mine.py "$@"']
    hosts = [
        cluster.join(name, prefix=[*folder, *python], executable="cleave-python")
        for name, folder in [("a", same), ("b", other)]
    ]
    wait_until(lambda: not all(host.running for host in hosts), "a refusal")
    assert ADVICE in job.stderr
    kept = same if hosts[0].running else other
    cluster.join("c", prefix=[*kept, *python], executable="cleave-python")
    assert len(set(job.finish(0).values.values())) == 1


def test_the_script_of_exec_is_compared(cleave, cluster):
    source = (REPO / "node/examples/luby_exec.py").read_text()
    cleave.write("mine.py", source)
    job = cluster.coordinate(1, problem=f"--exec={sys.executable} -S 'mine.py' 2>log", graph=GRAPH)
    for name, files, words in [
        ("edited", {"mine.py": source + "#"}, "not the coordinator's mine.py"),
        ("empty", {}, "cannot read mine.py"),
    ]:
        host = cluster.join(name, "--allow-exec", prefix=in_folder(cleave, name, files))
        assert words in host.finish(3).stderr
    cluster.join("a", "--allow-exec", prefix=in_folder(cleave, "a", {"mine.py": source}))
    assert vertices_by_host(job.finish(0)) == {"a": 4}


@pytest.mark.parametrize(
    ("command", "compared"),
    [
        ("exec bin/mine", "bin/mine"),
        ("./shell bin/mine.sh", "bin/mine.sh"),
        ("A=1 /bin/sh bin/mine.sh --log run.log", "bin/mine.sh"),
        ("cd . && bin/mine", None),
        ("mine --log run.log", None),
    ],
)
def test_which_file_of_a_command_is_compared(cleave, command, compared):
    """The host has another copy of every file."""
    for folder in (cleave.directory, cleave.directory / "host"):
        (folder / "bin").mkdir(parents=True)
        for name in ("bin/mine", "bin/mine.sh", "run.log", "shell"):
            (folder / name).write_text(f"#!/bin/sh\nread _; echo '{{\"done\":true}}' # {folder}\n")
            (folder / name).chmod(0o644 if name == "run.log" else 0o755)
    launch = ["--listen", "127.0.0.1:0", "--hosts", 1, "--launcher", "env -C host PATH=bin:$PATH"]
    outcome = cleave.run(f"--exec={command}", GRAPH, *launch, status=3 if compared else 0)
    assert (f"coordinator's {compared}," if compared else "cannot check") in outcome.stderr


def test_a_host_without_the_interpreter_is_turned_away(cluster):
    cluster.coordinate(1, problem="--exec=python3 -m mine", graph=GRAPH)
    host = cluster.join("a", "--allow-exec", prefix=["env", "PATH=/absent"])
    assert "its shell cannot find python3" in host.finish(3).stderr


@pytest.mark.parametrize("flaw", ["build", "executable", "tmpdir"])
def test_an_unfit_spare_does_not_end_a_run_that_can_recover(cleave, cluster, flaw):
    options = ["--recover", *settings(gate=cleave.directory / "gate")]
    gated = program("gated")
    job = cluster.coordinate(2, *options, problem=gated, graph=GRAPH)
    _, victim = (cluster.join(name, executable=gated) for name in "ab")
    job.placements()
    how, words = {
        "build": ({"executable": another_build(cleave, "gated")}, "another build"),
        "executable": ({"executable": "cleave-node"}, "wrong executable"),
        "tmpdir": ({"executable": gated, "prefix": ["env", "TMPDIR=/absent"]}, "TMPDIR"),
    }[flaw]
    assert words in cluster.join("spare", **how).finish(3).stderr
    victim.processes()
    os.kill(victim.pid, signal.SIGKILL)
    job.wait_for_words("lost host b")
    cleave.write("gate", "")
    outcome = job.finish(0)
    assert words in outcome.stderr
