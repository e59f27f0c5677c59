"""Forests by stars and by cut cycles: where their bounds hold, and which method `auto` runs."""

import networkx as nx
import oracle
import pytest
from harness import settings, shared_graph

PACKED = ("--vertices-per-process", 300)


def holds_only_stars(graph):
    return all(min(graph.degree[u], graph.degree[v]) == 1 for u, v in graph.edges())


@pytest.mark.parametrize("seed", range(2))
def test_a_dense_graph_needs_far_fewer_than_2a_forests(cleave, seed):
    options = ["--method", "stars", "--eps", "0.05", "--seed", seed, *PACKED]
    outcome = cleave.run("forests", "complete:n=256", *options)
    forests = oracle.parts(outcome.rows)
    assert len(forests) <= outcome.report["bound"] == 179
    assert all(map(nx.is_forest, forests))
    assert all(map(holds_only_stars, forests[:135]))
    assert outcome.report["star_forests"] == sum(map(holds_only_stars, forests))


def test_on_a_sparse_graph_stars_says_that_its_bound_does_not_apply(cleave):
    graph = nx.grid_graph([8, 8, 3])
    graph = nx.convert_node_labels_to_integers(graph)
    stars = cleave.run("forests", graph, "--method", "stars", *PACKED)
    oracle.check(graph, stars)
    assert "does not apply" in stars.stderr
    assert "does not apply" in stars.report["note"]

    auto = cleave.run("forests", graph, *PACKED)
    assert "auto chose peel" in auto.stderr
    assert auto.result == cleave.run("forests", graph, "--method", "peel", *PACKED).result


def test_with_the_constants_of_the_paper_stars_needs_a_larger_a(cleave):
    arguments = "forests", "complete:n=64", "--method", "stars", "--eps", "0.12", *PACKED
    assert "note" not in cleave.run(*arguments).report
    assert "ε²a ≥" in cleave.run(*arguments, "--constants", "paper").report["note"]


def test_peeling_takes_several_steps_on_a_deep_tree(cleave):
    graph = nx.balanced_tree(3, 5)
    outcome = cleave.run("low-outdegree", graph, "--method", "peel", *PACKED)
    oracle.check(graph, outcome)
    assert outcome.report["rounds"] >= 6


def test_a_huge_arboricity_costs_nothing(cleave):
    for method in ("auto", "stars", "cycles"):
        report = cleave.run(
            "forests", "complete:n=20", "--method", method, "--arboricity", 10**8
        ).report
        assert report["max_message_bytes"] < 20


@pytest.mark.large
@pytest.mark.parametrize(
    ("name", "most"),
    [
        ("email-Eu-core.txt", 35),
        ("CA-GrQc.txt", 30),
        ("facebook_combined.txt", 89),
        ("as20000102.txt", 14),
    ],
)
@pytest.mark.parametrize(("method", "eps"), [("cycles", "0.001"), ("auto", "0.1"), ("auto", "0")])
def test_cycles_needs_few_forests_on_a_real_graph(cleave, method, eps, name, most):
    options = ["--method", method, "--eps", eps, "--vertices-per-process", 10**4]
    outcome = cleave.run("forests", shared_graph(name), *options)
    forests = oracle.parts(outcome.rows)
    assert len(forests) <= most
    assert all(map(nx.is_forest, forests))
    assert outcome.report["local_rounds"] <= 400
    assert outcome.report["global_waits"] == 1


@pytest.mark.parametrize("peel_cap", [0, 1, 2, 4, 1000])
@pytest.mark.parametrize("reach", [1, 3, 64])
def test_cycles_keeps_its_bound_however_many_edges_are_cut_and_peeled(cleave, reach, peel_cap):
    graph = nx.gnp_random_graph(60, 0.3, seed=reach)
    options = ["--method", "cycles", "--seed", peel_cap, *settings(reach=reach, peel_cap=peel_cap)]
    oracle.check(graph, cleave.run("forests", graph, *options, *PACKED))


def test_cycles_cuts_a_short_cycle_once_and_a_long_one_rarely(cleave):
    options = ["--method", "cycles", "--eps", 0, *PACKED]
    triangles = nx.disjoint_union_all([nx.cycle_graph(3)] * 20)
    assert cleave.run("forests", triangles, *options).counter("cut_edges") == 20
    assert cleave.run("forests", "path:n=60", *options).report["achieved"] == 1
    ring = cleave.run("forests", "cycle:n=1000", *options, *settings(start="worst"))
    assert ring.report["achieved"] == 2
    assert ring.counter("cut_edges") <= 40


def test_cycles_with_the_constants_of_the_paper(cleave):
    graph = nx.complete_graph(12)
    options = ["--method", "cycles", "--constants", "paper", "--eps", "0.5", *PACKED]
    outcome = cleave.run("forests", graph, *options)
    oracle.check(graph, outcome, "0.5", oracle.PAPER_GUARANTEES)
    assert (outcome.report["bound"], outcome.report["global_waits"]) == (18, 0)


@pytest.mark.parametrize(
    ("graph", "options", "chosen", "bound"),
    [
        ("complete:n=101", "--eps 0.13", "cycles", 106),
        ("complete:n=101", "--eps 0.1", "cycles", 90),
        ("complete:n=9", "--eps 0.1", "cycles", 8),
        ("complete:n=7", "--eps 0.1", "peel", 6),
        ("complete:n=7", "--eps 1", "cycles", 9),
        ("complete:n=6", "--eps 1", "peel", 9),
        ("tree:n=50", "--eps 0", "peel", 2),
        ("complete:n=101", "--eps 0.1 --constants paper", "peel", 105),
    ],
)
def test_the_choice_of_auto_and_its_bound(cleave, graph, options, chosen, bound):
    report = cleave.run("forests", graph, *options.split(), *PACKED).report
    assert (report["chosen_method"], report["bound"]) == (chosen, bound)


@pytest.mark.parametrize("eps", ["0.01", "0.13", "0.6", "1"])
@pytest.mark.parametrize(
    "graph", ["complete:n=101", "power-law:n=300,m=5", "regular:n=200,d=8", "hypercube:d=7"]
)
def test_auto_gives_the_fewest_forests(cleave, graph, eps):
    auto, *others = (
        cleave.run("forests", graph, "--method", method, "--eps", eps, *PACKED).report["achieved"]
        for method in ("auto", "stars", "peel")
    )
    assert auto <= min(others)


def test_auto_does_not_peel_a_graph_of_degree_seven_into_seven_forests(cleave):
    assert cleave.run("forests", "hypercube:d=7", *PACKED).report["achieved"] == 5


def test_verify_holds_a_result_to_the_bound_of_auto_and_not_of_its_choice(cleave):
    """K₉ has a = 4, so auto promises 8 forests and cycles 10."""
    graph = nx.complete_graph(9)
    path = cleave.write_graph(graph)
    for first_edge_part, auto_status in (0, 0), (8, 1):
        parts = {edge: min(edge) for edge in graph.edges} | {(0, 1): first_edge_part}
        rows = "".join(f"{u}\t{v}\t{part}\n" for (u, v), part in parts.items())
        result = cleave.write("parts.tsv", "source\ttarget\tpart\n" + rows)
        assert cleave("verify", "forests", path, result).status == auto_status
        assert cleave("verify", "forests", path, result, "--method", "cycles").status == 0
