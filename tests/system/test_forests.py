"""Star forests: where their bound holds, where it does not, and what `auto` makes of that."""

import networkx as nx
import oracle
import pytest

PACKED = ("--vertices-per-process", 300)


def holds_only_stars(graph):
    return all(min(graph.degree[u], graph.degree[v]) == 1 for u, v in graph.edges)


@pytest.mark.parametrize(("method", "seed"), [("stars", 0), ("auto", 1)])
def test_a_dense_graph_needs_far_fewer_than_2a_forests(cleave, method, seed):
    options = ["--method", method, "--eps", "0.05", "--seed", seed, *PACKED]
    outcome = cleave.run("forests", "complete:n=256", *options)
    forests = oracle.parts(outcome.rows)
    assert len(forests) <= outcome.report["bound"] == 179
    assert all(map(nx.is_forest, forests))
    assert all(map(holds_only_stars, forests[:135]))
    assert outcome.report["star_forests"] == sum(map(holds_only_stars, forests))
    assert outcome.report.get("chosen_method", method) == "stars"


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
    for method in ("auto", "stars"):
        report = cleave.run(
            "forests", "complete:n=20", "--method", method, "--arboricity", 10**8
        ).report
        assert report["max_message_bytes"] < 20
