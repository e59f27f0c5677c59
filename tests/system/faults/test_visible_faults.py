"""Faults that the algorithm sees: the run ends, repeats exactly, and reports its damage."""

import networkx as nx
import oracle
import pytest
from harness import faults, program, settings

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
    assert one.status == other.status == int(not one.report["verified"] or any(one.report["stuck"]))
    assert one.result == other.result
    for field in ("damage", "stuck", "faults", "rounds", "messages"):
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
        program("sleepers"),
        nx.path_graph(3),
        *settings(send_at=5),
        *faults("cut:edge=1-2"),
        status=1,
    )
    assert [value == "" for _, value in outcome.rows] == [False, False, True]
    assert outcome.report["stuck"] == ["2"]


@pytest.mark.parametrize("packing", [1, 3])
@pytest.mark.parametrize(
    ("specs", "status", "stuck"),
    [
        ([], 3, "0123456"),
        (["drop:p=0.1,round=50"], 1, "0123456"),
        (["crash:vertex=1,round=2", "kill:vertex=3,round=2"], 1, "023456"),
    ],
)
def test_a_deadlock_names_the_stuck_vertices(cleave, specs, status, stuck, packing):
    options = [*faults(*specs), "--vertices-per-process", packing]
    outcome = cleave.run(program("misbehave"), "path:n=7", *options, status=status)
    assert outcome.report["stuck"] == list(stuck)
    words = f'"{stuck[4]}" and {len(stuck) - 5} more wait for ever'
    assert words in outcome.report["error"]
    assert any(line.startswith("stuck ") for line in outcome.stderr.split("\n")) == (status == 1)


def test_a_right_answer_does_not_hide_a_stuck_vertex(cleave):
    path = cleave.write("waits.py", "def waits(v):\n    v.output(v.id)\n    yield v.wait()\n")
    options = ["--verify-as", "vertex-color", "--quiet", *faults("drop:p=0.1")]
    outcome = cleave.run(path, "path:n=2", *options, status=1)
    assert 'the answer holds, but vertices "0" and "1" wait for ever' in outcome.stderr


def test_faults_do_not_hide_a_shortfall_that_no_verifier_outweighs(cleave):
    path = cleave.write(
        "short.py", "def program(v):\n    v.shortfall('gave up')\n    return v.id\n"
    )
    outcome = cleave.run(path, "path:n=2", *faults("drop:p=0.1"), status=1)
    assert outcome.report["error"] == 'at vertex "0": gave up'
    cleave.run(path, "path:n=2", *faults("drop:p=0.1"), "--verify-as", "vertex-color")


def test_faults_reach_every_part_of_a_large_set_up(cleave):
    options = [*faults("drop:p=0.01", "crash:p=0.01,round=2"), *settings(rounds=2)]
    small, large = (
        cleave.run("flood", "cycle:n=40000", *options, "--vertices-per-process", k, status=1)
        for k in (2000, 40000)
    )
    assert small.result == large.result
    assert small.report["faults"] == large.report["faults"]
