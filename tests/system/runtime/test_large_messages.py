"""Neighbours can send each other more than any socket buffers, up to the stated limit."""

import signal

import networkx as nx
import procfs
import pytest
from harness import faults, program, settings

MIB = 1 << 20
LIMIT = 64 * MIB


@pytest.mark.parametrize(
    ("vertices", "size"),
    [(3, 65537), (2, 16 * MIB), pytest.param(2, LIMIT, marks=pytest.mark.large), (5, MIB + 1)],
)
def test_all_send_at_once(cleave, vertices, size):
    outcome = cleave.run(program("bulk"), nx.complete_graph(vertices), *settings(bytes=size))
    assert list(outcome.values.values()) == [(vertices - 1) * size] * vertices
    assert outcome.report["max_message_bytes"] == size


@pytest.mark.parametrize(
    "specs", [(), ("corrupt:vertex=0",), ("reset:p=1,round=2",), ("kill:vertex=0,round=2",)]
)
def test_the_messages_of_packed_vertices_may_fill_several_frames(cleave, specs):
    options = [*settings(bytes=MIB // 2 + 1), "--vertices-per-process", 3, *faults(*specs)]
    outcome = cleave.run(program("bulk"), nx.complete_graph(6), *options)
    assert list(outcome.values.values()) == [5 * (MIB // 2 + 1)] * 6
    assert not outcome.report["unfired_faults"]


def test_a_message_over_the_limit_ends_the_run(cleave):
    graph = nx.Graph([("left", "right")])
    outcome = cleave.run(program("bulk"), graph, *settings(bytes=LIMIT + 1), status=3)
    assert '"left"' in outcome.stderr or '"right"' in outcome.stderr
    assert "message" in outcome.report["error"]
    assert outcome.result is None


TEXTS = {str(vertex): f"v{vertex}." * 700 for vertex in range(4000)}


def start_with_large_inputs(cleave, *options):
    inputs = cleave.write("in.tsv", "".join(f"{v}\t{text}\n" for v, text in TEXTS.items()))
    options = ["--vertex-input", inputs, "--vertices-per-process", 1500, *options]
    return cleave.start(program("echo"), nx.path_graph(4000), *settings(what="text"), *options)


@pytest.mark.parametrize("specs", [(), ("kill:vertex=0,round=1",)])
def test_a_set_up_may_fill_many_frames(cleave, specs):
    outcome = start_with_large_inputs(cleave, *faults(*specs)).finish(0)
    assert dict(outcome.rows) == TEXTS
    assert outcome.report["restarts"] == len(specs)


def test_a_process_that_dies_early_gets_its_whole_set_up_again(cleave):
    """The pause keeps the run alive, however late the kill comes."""
    job = start_with_large_inputs(cleave, "--recover", *faults("pause:p=1,round=1,ms=1500"))
    helpers = 3  # The coordinator, the agent and the spawner.
    while len(pids := job.processes()) <= helpers:
        assert job.running
    parents = {process.pid: process.parent for process in procfs.living_processes()}
    victim = next(pid for pid in pids if parents.get(parents.get(parents[pid])) == job.pid)
    procfs.send_signal(victim, signal.SIGKILL)
    outcome = job.finish(0)
    assert dict(outcome.rows) == TEXTS
    assert outcome.report["restarts"] == 1


def test_a_long_step_of_the_sender_does_not_hold_up_the_receiver(cleave):
    options = [*settings(gate=cleave.directory / "gate"), "--timeout", 60]
    outcome = cleave.run(program("overlap"), nx.path_graph(2), *options)
    assert outcome.values == {"0": 0, "1": 32 * MIB}


@pytest.mark.parametrize("spec", ["reset:edge=0-1", "kill:vertex=1", "kill:p=1"])
def test_a_sender_that_waits_for_its_frames_to_leave_outlasts_a_fault(cleave, spec):
    options = [*settings(bytes=16 * MIB), *faults(f"{spec},round=2")]
    outcome = cleave.run(program("bulk"), nx.path_graph(2), *options)
    assert list(outcome.values.values()) == [16 * MIB] * 2
    assert not outcome.report["unfired_faults"]
