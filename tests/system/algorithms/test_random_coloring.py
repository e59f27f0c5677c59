"""Randomised edge colouring: the random parts, the bad components, and trials of many colours."""

import networkx as nx
import oracle
import pytest
from harness import faults, settings

PACKED = ("--vertices-per-process", 1000000)
RANDOMIZED = ("--method", "randomized", *PACKED)
NEVER = 2**32 - 1


def color(cleave, graph, *options, **keys):
    """A run that the oracle has checked, with every colour below (4+ε)Δ and no global wait."""
    outcome = cleave.run("edge-color", graph, *RANDOMIZED, *options, *settings(**keys))
    oracle.check(graph, outcome)
    assert max(int(value) for *_, value in outcome.rows) < outcome.report["bound"]
    assert not outcome.report.get("global_waits")
    return outcome


def phases(outcome):
    return [phase["name"] for phase in outcome.report["phases"]]


@pytest.mark.parametrize(("degree", "parts"), [(64, 3), (128, 5), (256, 8)])
def test_regular_graphs_shatter(cleave, degree, parts):
    report = cleave.run("edge-color", f"regular:n=1000,d={degree}", *RANDOMIZED).report
    assert report["verified"]
    assert report["counters"]["random_parts"] >= 900 * parts
    assert report["counters"]["bad_vertices"] <= 100
    assert report["local_rounds"] <= 2000
    assert not report.get("global_waits")


def test_a_lower_threshold_leaves_a_few_vertices_bad(cleave):
    graph = nx.random_regular_graph(32, 600, seed=1)
    outcome = color(cleave, graph, x=4, part_degree=15)
    type_1, type_2 = outcome.counter("bad_type_1"), outcome.counter("bad_type_2")
    assert 0 < type_1 < type_2 <= 32 * type_1
    assert outcome.counter("bad_vertices") == type_1 + type_2 < len(graph) / 2


@pytest.mark.parametrize("constants", ["practical", "paper"])
@pytest.mark.parametrize("leaves", [50, 2000])
def test_a_lone_bad_vertex_is_done_at_once_whatever_its_degree(cleave, constants, leaves):
    options = ["--constants", constants]
    outcome = color(cleave, nx.star_graph(leaves), *options, part_degree=1, trial_degree=NEVER)
    assert (outcome.counter("bad_type_1"), outcome.counter("bad_type_2")) == (1, leaves)
    assert outcome.counter("bad_core") == 0
    assert outcome.report["local_rounds"] == 6


@pytest.mark.parametrize("hubs", [2, 8, 32])
def test_the_fringe_takes_two_rounds_for_each_bad_edge(cleave, hubs):
    outcome = color(cleave, nx.complete_bipartite_graph(hubs, 90), x=2, part_degree=32)
    assert outcome.counter("bad_type_1") == hubs
    assert outcome.report["local_rounds"] == 4 + 2 * hubs


def core_with_fringe():
    """40 hubs share 90 neighbours, and each has 5 leaves. A clique beside them stays good."""
    graph = nx.complete_bipartite_graph(40, 90)
    graph.add_edges_from((leaf % 40, 130 + leaf) for leaf in range(200))
    return nx.disjoint_union(graph, nx.complete_graph(20))


def test_the_core_is_left_to_the_deterministic_colouring(cleave):
    outcome = color(cleave, core_with_fringe(), x=2, part_degree=40)
    assert outcome.counter("random_parts") == 2 * 20
    assert (outcome.counter("bad_type_1"), outcome.counter("bad_type_2")) == (40, 290)
    assert outcome.counter("bad_core") == 130 <= outcome.counter("splits")


@pytest.mark.parametrize("size", [2, 8, 32, 33])
def test_a_small_core_is_done_in_a_time_that_follows_its_size(cleave, size):
    """The core is a path of hubs, with 100 leaves each."""
    graph = nx.path_graph(size)
    graph.add_edges_from((leaf % size, size + leaf) for leaf in range(100 * size))
    outcome = color(cleave, graph, x=2, part_degree=20, trial_degree=NEVER)
    assert outcome.counter("bad_core") == size
    assert (outcome.counter("splits") > 0) == (size > 32)
    assert size > 32 or outcome.report["local_rounds"] <= size + 30


def test_the_finish_takes_no_longer_in_a_larger_graph(cleave):
    small = core_with_fringe()
    large = nx.disjoint_union(small, nx.cycle_graph(10000))
    keys = {"x": 2, "part_degree": 40}
    rounds = [color(cleave, graph, **keys).report["local_rounds"] for graph in (small, large)]
    assert rounds[1] <= 1.1 * rounds[0] <= 2000


def test_the_threshold_of_the_paper_is_just_above_the_mean(cleave):
    graph = nx.random_regular_graph(32, 100, seed=1)
    outcome = color(cleave, graph, "--constants", "paper", x=4)
    assert outcome.counter("bad_type_1") > 90
    assert outcome.counter("overflow_edges") == 0
    assert outcome.report["local_rounds"] < 6 * 32 + 33 + 30


def test_edges_that_overflow_their_part_are_coloured_last(cleave):
    outcome = color(cleave, nx.complete_graph(41), x=20, part_degree=40)
    assert outcome.counter("overflow_edges") > 0 == outcome.counter("bad_vertices")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("x", "part_degree"), [(2, 1), (3, 9), (8, 5), (12, 6), (NEVER, 3)])
def test_any_thresholds_keep_the_guarantee(cleave, seed, x, part_degree):
    graph = nx.barabasi_albert_graph(120, 10, seed=seed)
    color(cleave, graph, "--seed", seed, x=x, part_degree=part_degree)


@pytest.mark.parametrize(
    ("constants", "graph", "by_trials"),
    [
        ("paper", nx.complete_graph(40), True),
        ("paper", nx.cycle_graph(40), False),
        ("practical", nx.complete_graph(40), False),
        ("practical", nx.star_graph(400), True),
    ],
)
def test_large_degrees_go_to_the_trials(cleave, constants, graph, by_trials):
    outcome = color(cleave, graph, "--constants", constants)
    assert phases(outcome)[0] == ("trials" if by_trials else "shatter")


@pytest.mark.parametrize("graph", ["complete:n=64", "complete:n=600"])
def test_trials_of_many_colours_take_as_long_at_any_size(cleave, graph):
    report = cleave.run("edge-color", graph, *RANDOMIZED, *settings(trial_degree=0)).report
    assert report["verified"]
    assert report["counters"]["multi_trials"] > 0
    assert report["local_rounds"] <= 12


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.cycle_graph(99), nx.petersen_graph()])
def test_trials_of_many_colours_are_right_at_small_degrees_too(cleave, graph):
    assert phases(color(cleave, graph, trial_degree=0)) == ["trials"]


@pytest.mark.parametrize(
    "keys",
    [{"trial_degree": 0}, {"x": 2, "part_degree": 40}, {"x": 40, "part_degree": 6}],
    ids=["trials", "core", "overflow"],
)
@pytest.mark.parametrize("fault", ["drop:p=0.05", "drop:p=0.6", "crash:p=0.2,round=4"])
def test_every_branch_ends_under_faults(cleave, keys, fault):
    options = [*RANDOMIZED, *settings(**keys), *faults(fault)]
    report = cleave.run("edge-color", core_with_fringe(), *options, status=1).report
    assert report["damage"]["edges"]
    assert report["local_rounds"] < (30 if "trial_degree" in keys else 5000)


def test_plain_trials_are_refused_and_end_in_few_rounds(cleave):
    outcome = cleave.run("edge-color", nx.complete_graph(64), "--method", "trial", *PACKED)
    assert outcome.counter("refused_trials") > 0 == outcome.counter("multi_trials")
    assert outcome.report["local_rounds"] < 30
