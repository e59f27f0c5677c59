"""Faults that the runtime masks leave the result and the counts as they are without them."""

import os
import random
import signal
import socket
import time
from pathlib import Path

import networkx as nx
import procfs
import pytest
from harness import (
    RUN_DEADLINE_S,
    faults,
    program,
    result_and_costs,
    settings,
    wait_until,
    wait_until_idle,
)

GRAPH = nx.relabel_nodes(nx.barabasi_albert_graph(30, 4, seed=1), {0: "the-hub"})
OPTIONS = ("--eps", "0.9", *settings(start="worst"))

MASKED = {
    "kill": ["kill:vertex=7,round=40"],
    "two neighbours": ["kill:vertex=the-hub,round=30", "kill:vertex=1,round=30"],
    "while it replays": ["kill:vertex=the-hub,round=60,times=3"],
    "a tenth": ["kill:count=3,round=20"],
    "everybody": ["kill:host=1,round=50"],
    "first round": ["kill:vertex=3"],
    "at random": ["kill:p=0.003"],
    "pause": ["pause:vertex=the-hub,round=5,ms=300"],
    "reset": ["reset:edge=the-hub-1,round=3,until=60", "reset:p=0.02"],
    "corrupt": ["corrupt:edge=1-the-hub", "corrupt:p=0.1"],
    "delay": ["delay:p=0.05,ms=2,jitter=10"],
    "partition": ["partition:round=10,ms=400", "partition:vertex=the-hub,round=30,ms=100"],
}
MASKED["mixed"] = [spec for specs in MASKED.values() for spec in specs]


def struck(outcome):
    return {event["spec"] for event in outcome.report["faults"]}


@pytest.mark.parametrize("packing", [1, 4])
@pytest.mark.parametrize("case", MASKED)
def test_the_result_is_that_of_a_run_without_faults(cleave, case, packing):
    clean = cleave.run("edge-color", GRAPH, *OPTIONS, "--vertices-per-process", 30)
    options = [*OPTIONS, *faults(*MASKED[case]), "--vertices-per-process", packing]
    outcome = cleave.run("edge-color", GRAPH, *options)
    assert result_and_costs(outcome) == result_and_costs(clean)
    kinds = [event["kind"] for event in outcome.report["faults"]]
    assert outcome.report["restarts"] == kinds.count("kill")
    assert set(kinds) == {spec.split(":")[0] for spec in MASKED[case]}
    # A packed run may have both ends of the named edge in one process, with no link to strike.
    assert all(packing > 1 and "edge=" in spec for spec in outcome.report["unfired_faults"])


def test_only_the_killed_process_is_replaced(cleave):
    gate = cleave.directory / "gate"
    job = cleave.start(program("gated"), nx.complete_graph(5), *settings(gate=gate), "--recover")
    before = job.placements()
    os.kill(before["2"].pid, signal.SIGKILL)
    wait_until(lambda: job.placements()["2"].pid != before["2"].pid, "the restart")
    assert [v for v, place in job.placements().items() if place != before[v]] == ["2"]
    gate.touch()
    assert job.finish(0).report["restarts"] == 1


@pytest.mark.parametrize(
    "spec", ["pause:vertex=1,ms=700", "delay:ms=700,until=1", "partition:vertex=1,ms=700"]
)
def test_a_fault_that_takes_time_really_does(cleave, spec):
    outcome = cleave.run("flood", nx.path_graph(3), *settings(rounds=2), *faults(spec))
    assert struck(outcome) == {spec}
    assert outcome.report["seconds"]["rounds"] >= 0.69


def vertex_processes(job):
    """They are the great-grandchildren of the coordinator."""
    generation, everyone = {job.pid}, list(procfs.living_processes())
    for _ in range(3):
        generation = {process.pid for process in everyone if process.parent in generation}
    return sorted(generation)


@pytest.mark.parametrize("seed", range(4))
def test_kills_from_outside_at_any_moment(cleave, seed):
    """The pause keeps the run from ending before the first kill. The sleeps draw the moments."""
    rng, options = random.Random(seed), ["--method", "randomized", *settings(start="worst")]
    job = cleave.start("split", GRAPH, *options, "--recover", *faults("pause:vertex=1,ms=600000"))

    def resume_and_see_if_over():
        for pid in vertex_processes(job):
            procfs.send_signal(pid, signal.SIGCONT)
        return not job.running

    wait_until(lambda: vertex_processes(job), "the first vertex process")
    for _ in range(40):
        if victims := vertex_processes(job):
            procfs.send_signal(rng.choice(victims), signal.SIGKILL)
        time.sleep(0 if resume_and_see_if_over() else rng.uniform(0, 0.01 * 3**seed))
    wait_until(resume_and_see_if_over, "the end of the run", RUN_DEADLINE_S)
    outcome = job.finish(0)
    assert outcome.report["restarts"] >= 1
    assert result_and_costs(outcome) == result_and_costs(cleave.run("split", GRAPH, *options))


def test_a_kill_during_collection(cleave):
    """The pause in the last step keeps one process from answering, so collection waits."""
    graph = nx.Graph([(0, 1), (2, 2)])
    job = cleave.start(
        program("sleepers"),
        graph,
        *settings(send_at=1, alarm=3),
        "--recover",
        *faults("pause:vertex=1,round=4,ms=60000"),
    )
    places = job.placements()
    wait_until(lambda: procfs.is_stopped(places["1"].pid), "the pause")
    job.wait_for_words("collecting: 2 of 3 processes")
    for vertex in ("0", "1"):
        os.kill(places[vertex].pid, signal.SIGKILL)
    outcome = job.finish(0)
    assert outcome.report["restarts"] >= 1
    assert job.placements()["1"].pid != places["1"].pid
    assert (
        outcome.result
        == cleave.run(program("sleepers"), graph, *settings(send_at=1, alarm=3)).result
    )


def test_long_logs_go_to_disk_and_are_replayed_from_there(cleave):
    options = [*settings(bytes=3 << 20), *faults("kill:vertex=0,round=2", "corrupt:vertex=1")]
    outcome = cleave.run(program("bulk"), nx.complete_graph(3), *options)
    assert list(outcome.values.values()) == [6 << 20] * 3
    assert struck(outcome) == {"kill:vertex=0,round=2", "corrupt:vertex=1"}
    assert outcome.report["restarts"] == 1
    outcome = cleave.run(
        "flood", nx.path_graph(3), *settings(rounds=4000), *faults("kill:vertex=1,round=3900")
    )
    assert outcome.report["restarts"] == 1


def test_a_log_that_cannot_be_kept_matters_only_with_recovery(cleave):
    arguments = "flood", nx.path_graph(2), *settings(rounds=3000)
    cleave.start(*arguments, prefix=["env", "TMPDIR=/absent"]).finish(0)
    assert (
        "TMPDIR"
        in cleave.start(*arguments, "--recover", prefix=["env", "TMPDIR=/absent"]).finish(3).stderr
    )


def test_the_coordinator_tries_its_tmpdir_before_it_starts_an_agent(cleave):
    job = cleave.start("flood", nx.path_graph(2), "--recover", prefix=["env", "TMPDIR=/absent"])
    report = job.finish(3).report
    assert "cannot create a file in /absent" in report["error"]
    assert report["hosts"] == 0


def test_a_host_that_cannot_keep_its_logs_says_so(cleave):
    launch = ["--listen", "127.0.0.1:0", "--hosts", 1, "--launcher", "env TMPDIR=/absent"]
    arguments = program("bulk"), nx.path_graph(2), *settings(bytes=1 << 20), "--recover"
    assert "cannot keep its log" in cleave.run(*arguments, *launch, status=3).stderr


def test_a_vertex_that_keeps_dying_ends_the_run(cleave):
    outcome = cleave.run(
        program("misbehave"),
        nx.path_graph(3),
        *settings(culprit=1, how="exit"),
        "--recover",
        status=3,
    )
    assert 'vertex "1"' in outcome.stderr
    assert "same point" in outcome.stderr
    assert outcome.report["restarts"] == 4


HASHED_LABELS = "source,target\na,a #1\na #1,b#2\nb#2,x #y\n"


def test_a_comment_may_follow_a_spec_and_a_label_may_hold_its_mark(cleave):
    lines = {
        "kill:vertex=a": " # the hub, round=3",
        "kill:round=2,vertex=a #1": "",
        "kill:vertex=a #1": "\t# one # two",
        "kill:vertex=a #1,round=3": " #was vertex=a,round=4",
        "kill:vertex=b#2": " #",
        "reset:edge=b#2-x #y": " # an edge",
        "pause:ms=1,host=1": " #local",
        "kill:host=1": " # and not,vertex=a",
        "kill:round=4": " # or,vertex=a",
        "corrupt": " # as in corrupt:p=1",
    }
    path = cleave.write("faults.txt", "".join(f"{spec}{rest}\n" for spec, rest in lines.items()))
    report = cleave.run("flood", cleave.write("g.csv", HASHED_LABELS), "--faults", path).report
    assert {*(event["spec"] for event in report["faults"]), *report["unfired_faults"]} == {*lines}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("kill:vertex=a #1,round=x # soon", 'not "x"'),
        ("kill:vertex=c # gone", 'no vertex "c"'),
        ("kill:vertex=a#2", 'no vertex "a#2"'),
    ],
)
def test_a_comment_hides_no_mistake(cleave, line, cause):
    files = cleave.write("g.csv", HASHED_LABELS), "--faults", cleave.write("faults.txt", line)
    assert cause in cleave.run("flood", *files, status=2).stderr


@pytest.mark.parametrize("options", [[], ["--quiet"]], ids=str)
def test_a_fault_that_never_fires_gets_one_warning(cleave, options):
    specs = faults("kill:round=999", "kill:round=1")
    said = cleave.run("flood", "path:n=3", *specs, *options).stderr.splitlines()
    assert [line for line in said if line.startswith("warning")] == [
        'warning   the fault "kill:round=999" never fired'
    ]


def test_a_file_of_faults_and_one_that_never_fires(cleave):
    path = cleave.write(
        "faults.txt", "# first\nkill:vertex=1,round=2\n\nreset:vertex=1,round=999\n"
    )
    outcome = cleave.run("flood", nx.path_graph(3), *settings(rounds=5), "--faults", path)
    assert outcome.report["faults"] == [
        {"kind": "kill", "spec": "kill:vertex=1,round=2", "round": 2, "vertex": "1"}
    ]
    assert outcome.report["unfired_faults"] == ["reset:vertex=1,round=999"]
    assert "never fired" in outcome.stderr
    path.write_text("drop:p=0.1\nkill:vertex=9\n")
    assert (
        "faults.txt:2: " in cleave.run("flood", nx.path_graph(3), "--faults", path, status=2).stderr
    )


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("melt:p=0.1", "partition"),
        ("kill:vertex=99", 'no vertex "99"'),
        ("kill:vertex", "KEY=VALUE"),
        ("kill:edge=1-2", 'no key "edge"'),
        ("kill:vertex=1,host=1", "only one"),
        ("kill:host=2", "host=1"),
        ("kill:round=0", "from 1"),
        ("kill:round=5,until=4", "from 5"),
        ("cut:edge=1-99", "no edge"),
        ("cut:edge=a-b-c", "two edges"),
        ("crash:until=5", 'no key "until"'),
        ("drop:p=1.5", "from 0 to 1"),
        ("pause:vertex=1", "needs ms"),
    ],
)
def test_a_bad_spec_is_refused_before_anything_starts(cleave, spec, message):
    outcome = cleave.run(
        "split", nx.Graph([(1, 2), ("a", "b-c"), ("a-b", "c")]), *faults(spec), status=2
    )
    assert message in outcome.stderr
    assert outcome.report["hosts"] == 0


def test_labels_with_commas_and_dashes_can_be_named(cleave):
    graph = nx.Graph([("a", "b-c"), ("a-b", "c"), ("c", "x,y")])
    outcome = cleave.run("flood", graph, *faults(r"reset:edge=a\-b-c", r"kill:vertex=x\,y"))
    assert [event.get("source", event.get("vertex")) for event in outcome.report["faults"]] == [
        "a-b",
        "x,y",
    ]


@pytest.mark.large
@pytest.mark.slow
def test_a_long_replay_is_no_timeout(cleave):
    options = [
        *settings(rounds=20000),
        "--round-timeout",
        1.5,
        *faults("kill:vertex=1,round=19999"),
    ]
    assert cleave.run("flood", nx.path_graph(2), *options).report["restarts"] == 1


def test_a_healthy_vertex_may_be_killed_often_in_one_round(cleave):
    job = cleave.start(
        "flood",
        nx.path_graph(4),
        *settings(rounds=2),
        "--recover",
        *faults("pause:vertex=0,ms=60000"),
    )
    wait_until(lambda: procfs.is_stopped(job.placements()["0"].pid), "the pause")
    wait_until_idle(job)  # The other vertices have reported the round.
    for _ in range(7):
        victim = job.placements()["3"].pid
        os.kill(victim, signal.SIGKILL)
        wait_until(lambda old=victim: job.placements()["3"].pid != old, "the restart")
    os.kill(job.placements()["0"].pid, signal.SIGCONT)
    assert job.finish(0).report["restarts"] == 7


@pytest.mark.slow
def test_a_dialer_may_stall_in_its_handshake_for_longer_than_the_listener_waits(cleave):
    """The listener is paused at first, so that the dialer can be stopped after its hello."""
    specs = faults("reset:edge=0-1,round=2", "pause:vertex=1,round=2,ms=600000")
    job = cleave.start("flood", nx.path_graph(2), *settings(rounds=5), *specs, "--host-timeout", 2)
    dialer, listener = (job.placements()[vertex] for vertex in "01")
    host, port = listener.address
    local = f"{socket.inet_aton(host)[::-1].hex().upper()}:{port:04X}"

    def connections():
        """The bytes that wait in each of the listener's connections."""
        rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
        return [int(row[4][-8:], 16) for row in rows if row[1] == local and row[3] == "01"]

    wait_until(
        lambda: procfs.is_stopped(listener.pid) and connections() == [60], "the second hello"
    )
    os.kill(dialer.pid, signal.SIGSTOP)
    wait_until(lambda: procfs.is_stopped(dialer.pid), "the dialer to stop")
    os.kill(listener.pid, signal.SIGCONT)
    wait_until(lambda: not connections(), "the listener to turn the dialer away")
    os.kill(dialer.pid, signal.SIGCONT)
    report = job.finish(0).report
    assert (report["rounds"], report["unfired_faults"]) == (5, [])
