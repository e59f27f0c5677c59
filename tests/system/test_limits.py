"""Runs fit an ordinary user's limits, share a machine, and say when a limit is really too low."""

import os
import pwd
import shutil
import tempfile
from pathlib import Path

import networkx as nx
import oracle
import pytest
from harness import BIN, Cleave, program, settings


@pytest.fixture
def unprivileged():
    """Like the cleave fixture, but never root. The build may be out of that user's reach."""
    user = pwd.getpwnam("nobody").pw_uid if os.geteuid() == 0 else None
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
