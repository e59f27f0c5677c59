"""Faults that the algorithm sees: the run ends, repeats exactly, and reports its damage."""

import csv
import io
import os
import re
import signal
import socket
import time

import networkx as nx
import oracle
import pytest
from harness import faults, program, settings, wait_until

GRAPH = nx.disjoint_union(
    nx.gnp_random_graph(30, 0.5, seed=1), nx.random_regular_graph(3, 60, seed=1)
)
VISIBLE = {
    "drop": ["drop:p=0.05"],
    "heavy": ["drop:p=0.4", "crash:p=0.1,round=4", "cut:p=0.1,round=2"],
    "crash": ["crash:count=3,round=2"],
}


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
@pytest.mark.parametrize("case", VISIBLE)
def test_every_method_ends_and_repeats_its_damage(cleave, case, problem, method):
    options = ["--method", method, "--seed", 3, *faults(*VISIBLE[case])]
    options += settings(start="worst") if (problem, method) in oracle.AUGMENTING_METHODS else []
    one, other = (
        cleave.start(problem, GRAPH, *options, "--vertices-per-process", k).finish()
        for k in (25, 90)
    )
    assert one.status == other.status == (0 if one.report["verified"] else 1)
    assert one.result == other.result
    for field in ("damage", "faults", "rounds", "messages"):
        assert one.report[field] == other.report[field]
    if one.status == 0:
        oracle.check(GRAPH, one)


def test_a_crash_leaves_its_edges_undecided(cleave):
    outcome = cleave.run(
        "edge-color", nx.path_graph(5), *faults("crash:vertex=2,round=3"), status=1
    )
    assert [color == "" for *_, color in outcome.rows] == [False, True, True, False]
    assert outcome.report["damage"]["edges"] == [
        {"source": u, "target": v, "state": "undecided", "hops": 0} for u, v in ("12", "23")
    ]


def test_damage_has_its_distance_from_the_fault(cleave):
    options = [*settings(rounds=4), *faults("crash:vertex=0,round=2", "cut:edge=5-6,round=4")]
    report = cleave.run("flood", nx.path_graph(8), *options, status=1).report
    found = {item["vertex"]: (item["state"], item["hops"]) for item in report["damage"]["vertices"]}
    assert found == {"0": ("undecided", 0), "1": ("wrong", 1), "5": ("wrong", 0), "6": ("wrong", 0)}
    assert report["damage"]["lost_messages"] == 2


def test_drop_loses_its_share_within_its_rounds(cleave):
    options = [*settings(rounds=30), *faults("drop:p=0.25,round=11,until=20")]
    outcome = cleave.run("flood", nx.complete_graph(10), *options, status=1)
    lost = 90 * 30 - sum(outcome.values.values())
    assert 180 < lost < 270
    assert lost == sum(event["messages"] for event in outcome.report["faults"])
    assert {event["round"] for event in outcome.report["faults"]} <= set(range(11, 21))


def test_a_replay_loses_the_same_messages(cleave):
    lossy = faults("drop:p=0.1", "crash:vertex=3,round=5")
    plain = cleave.run("edge-color", nx.complete_graph(9), *lossy, status=1)
    killed = cleave.run(
        "edge-color", nx.complete_graph(9), *lossy, *faults("kill:p=1,round=9"), status=1
    )
    assert (killed.result, killed.report["damage"]) == (plain.result, plain.report["damage"])


def test_a_program_that_waits_for_a_lost_message_still_ends(cleave):
    outcome = cleave.run(
        program("sleepers"), nx.path_graph(3), *settings(send_at=5), *faults("cut:edge=1-2")
    )
    assert [value == "" for _, value in outcome.rows] == [False, False, True]


def test_a_sweep_has_a_row_per_run(cleave):
    graphs = "regular:n=40,d=4", "grid:rows=5,cols=5"
    grid = ["--seeds", "1..2,7", "--eps", "0.1,0.5", "--rates", "0,0.3", *faults("drop:p={rate}")]
    outcome = cleave(
        "sweep", "orient", *graphs, "--method", "randomized", *grid, "--vertices-per-process", 40
    )
    assert outcome.status == 0, outcome.stderr
    rows = list(csv.DictReader(io.StringIO(outcome.stdout)))
    assert (
        len({(row["graph"], row["eps"], row["rate"], row["seed"]) for row in rows})
        == len(rows)
        == 24
    )
    assert all((row["verified"] == "true") == (row["rate"] == "0") for row in rows)

    options = ["--method", "randomized", "--eps", "0.5", "--seed", 7, *faults("drop:p=0.3")]
    report = cleave.run("orient", graphs[1], *options, status=1).report
    assert int(rows[-1]["messages"]) == report["messages"]
    assert int(rows[-1]["damaged_edges"]) == len(report["damage"]["edges"])


def test_a_sweep_goes_on_after_a_failed_run(cleave):
    outcome = cleave(
        "sweep", "edge-color", "cycle:n=5", "complete:n=1", "--max-rounds", 12, "-o", "s.csv"
    )
    assert outcome.status == 3
    rows = list(csv.DictReader(io.StringIO((cleave.directory / "s.csv").read_text())))
    assert [row["status"] for row in rows] == ["3", "0"]
    assert "--max-rounds" in rows[0]["error"]


@pytest.mark.parametrize(
    "option",
    [
        "--seeds=3..1",
        "--eps=0.1,0",
        "--rates=0.1",
        "--fault=drop:p={rate}",
        "--fault=melt",
        "--listen=127.0.0.1:0",
    ],
)
def test_a_bad_grid_is_refused(cleave, option):
    outcome = cleave("sweep", "split", "cycle:n=5", option)
    assert (outcome.status, outcome.stdout) == (2, "")


def test_a_sweep_checks_its_faults_on_every_graph_first(cleave):
    outcome = cleave("sweep", "split", "cycle:n=9", "cycle:n=5", *faults("kill:vertex=7"))
    assert (outcome.status, outcome.stdout) == (2, "")


@pytest.mark.parametrize("attempt", range(6))
def test_an_interrupted_sweep_keeps_its_rows(cleave, attempt):
    job = cleave.start_agent(
        "sweep", "split", "cycle:n=3", "--seeds", "0..999999", "-o", "s.csv", executable="cleave"
    )
    wait_until(lambda: len(job.processes()) > 1, "the first run")
    time.sleep(0.05 * attempt)
    os.kill(job.pid, signal.SIGINT)
    runs = int(re.search(r"interrupted after (\d+)", job.finish(3).stderr).group(1))
    assert len((cleave.directory / "s.csv").read_text().splitlines()) == 1 + runs


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_sweep_loses_no_signal_between_its_runs(cleave, number):
    """The port is taken, so the sweep spends all its time starting and ending runs."""
    with socket.create_server(("127.0.0.1", 0)) as taken:
        hosts = f"--listen 127.0.0.1:{taken.getsockname()[1]} --hosts 1 --launcher env".split()
        words = ["sweep", "split", "cycle:n=3", "--seeds", "0..99999999", *hosts]
        for _ in range(15):
            job = cleave.start_agent(*words, executable="cleave")
            wait_until((job.directory / "stdout").read_bytes, "the first row")
            os.kill(job.pid, number)
            assert "interrupted after" in job.finish(3, deadline_s=20).stderr
