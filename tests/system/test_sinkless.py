"""Sinkless and balanced orientations: each branch, and how the costs grow."""

import math

import networkx as nx
import oracle
import pytest
from harness import settings

PACKED = ("--vertices-per-process", 5000)
RANDOMIZED = ("--method", "randomized")
TUTTE_12_CAGE = nx.LCF_graph(
    126, [17, 27, -13, -59, -35, 35, -11, 13, -53, 53, -27, 21, 57, 11, -21, -57, 59, -17], 7
)


def run(cleave, problem, graph, *options, eps="0.1"):
    outcome = cleave.run(problem, graph, "--eps", eps, *PACKED, *options)
    oracle.check(graph, outcome, eps)
    return outcome


def test_a_tree_is_served_from_its_half_edges(cleave):
    outcome = run(cleave, "sinkless", nx.balanced_tree(2, 7), *settings(degree=3))
    assert outcome.counter("half_edges") > 0 < outcome.counter("long_vertices")
    assert outcome.counter("short_vertices") == 0


@pytest.mark.parametrize("ids", ["input", "random", "reverse"])
def test_every_vertex_of_a_cage_is_short(cleave, ids):
    assert run(cleave, "sinkless", TUTTE_12_CAGE, "--ids", ids).counter("short_vertices") == 126


@pytest.mark.parametrize("seed", range(6))
def test_least_cycles_never_conflict_on_dense_graphs(cleave, seed):
    graph = nx.random_regular_graph(4 + seed, 24, seed)
    outcome = run(cleave, "sinkless", graph, "--constants", "paper", "--ids", "random")
    assert outcome.counter("short_vertices") > 0


def test_rounds_grow_like_log_n_and_messages_stay_small(cleave):
    for n in (100, 1000, 10000):
        outcome = run(cleave, "sinkless", nx.random_regular_graph(3, n, seed=1))
        assert outcome.counter("short_vertices") > 0 < outcome.counter("long_vertices")
        assert outcome.report["rounds"] <= 8 * math.log2(n)
        assert outcome.report["local_rounds"] <= 25 * math.log2(n)
        assert outcome.report["max_message_bytes"] < 1500


def test_all_three_bad_types_in_several_components(cleave):
    graph = nx.disjoint_union_all(nx.random_regular_graph(10, 200, seed) for seed in range(4))
    outcome = run(cleave, "sinkless", graph, *RANDOMIZED)
    types = [outcome.counter(f"bad_type_{number}") for number in (1, 2, 3)]
    assert all(types)
    assert sum(types) == outcome.counter("bad_vertices") < len(graph)
    served = sum(map(outcome.counter, ("half_edges", "short_vertices", "long_vertices")))
    assert served == sum(types)


def test_an_irregular_graph_gets_copy_nodes(cleave):
    outcome = run(cleave, "sinkless", nx.barabasi_albert_graph(200, 6, seed=1), *RANDOMIZED)
    assert outcome.counter("copy_nodes") > 0


@pytest.mark.parametrize("radius", [1, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_clusters_are_contracted_and_run_the_marking(cleave, seed, radius):
    options = [*RANDOMIZED, "--seed", seed, *settings(radius=radius)]
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, *options)
    assert outcome.counter("clustered_vertices") == 126
    assert 1 < outcome.counter("clusters") <= 126 / (1 + radius)
    assert outcome.counter("bad_vertices") <= outcome.counter("clusters")


def test_short_cycles_go_before_the_clusters(cleave):
    outcome = run(cleave, "sinkless", nx.random_regular_graph(3, 600, seed=1), *RANDOMIZED)
    assert outcome.counter("short_vertices") > 0 < outcome.counter("clusters")
    assert outcome.counter("bad_vertices") > 0


def test_the_constants_of_the_paper_clear_longer_cycles(cleave):
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, *RANDOMIZED, "--constants", "paper")
    assert outcome.counter("short_vertices") == 126


@pytest.mark.parametrize("method", ["deterministic", "randomized"])
def test_balanced_needs_its_reversed_pass(cleave, method):
    graph = nx.random_regular_graph(24, 100, seed=1)
    outcome = run(cleave, "balanced", graph, "--method", method, eps="0.01")
    assert outcome.counter("copy_nodes") > 0 < outcome.counter("reversed_pass")
    assert (outcome.counter("bad_vertices") > 0) == (method == "randomized")
    assert outcome.report["achieved"] >= outcome.report["bound"] > 0


def test_marks_alone_balance_high_degrees(cleave):
    outcome = run(cleave, "balanced", nx.complete_graph(200), *RANDOMIZED, eps="0.15")
    assert outcome.counter("bad_vertices") == 0


def test_nobody_searches_a_tree_for_long_cycles(cleave):
    outcome = run(cleave, "sinkless", nx.balanced_tree(2, 10), *RANDOMIZED, "--constants", "paper")
    assert (
        next(p for p in outcome.report["phases"] if p["name"] == "short cycles")["messages"] < 20000
    )
