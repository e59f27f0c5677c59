"""The graph and the options decide the output bytes. Timing and packing do not."""

import networkx as nx
import oracle
import pytest
from harness import result_and_costs

GRAPH = nx.gnp_random_graph(30, 0.7, seed=1)
PACKED = ("--vertices-per-process", 10)


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_runs_are_identical_however_they_are_packed(cleave, problem, method):
    options = ["--method", method, "--eps", "0.2"]
    first = cleave.run(problem, GRAPH, *options)
    oracle.check(GRAPH, first, "0.2")
    for vertices_per_process, processes in [(1, 30), (7, 5), (30, 1)]:
        again = cleave.run(problem, GRAPH, *options, "--vertices-per-process", vertices_per_process)
        assert again.report["processes"] == processes
        assert result_and_costs(again) == result_and_costs(first)


@pytest.mark.parametrize(("problem", "method"), oracle.DETERMINISTIC_METHODS)
def test_a_deterministic_method_ignores_the_seed(cleave, problem, method):
    one, other = (
        cleave.run(problem, GRAPH, "--method", method, "--seed", seed, *PACKED) for seed in (1, 2)
    )
    assert result_and_costs(one) == result_and_costs(other)


def test_results_keep_the_order_and_the_labels_of_the_input(cleave):
    edges = [["zoë", "b"], ["10", "a"], ["b", "10"], ["a", "zoë"]]
    path = cleave.write("labels.txt", "".join(f"{u} {v}\n" for u, v in edges))
    outcome = cleave.run("edge-color", path, "--ids", "reverse")
    assert outcome.header == ["source", "target", "color"]
    assert [row[:2] for row in outcome.rows] == edges


@pytest.mark.parametrize(("problem", "method"), oracle.RANDOMIZED_METHODS)
def test_each_seed_gives_its_own_verified_result(cleave, problem, method):
    """On a dense graph, half-edges serve every vertex before `donor` draws a rank."""
    graph = nx.random_regular_graph(3, 30, seed=1) if method == "donor" else GRAPH
    runs = [
        cleave.run(problem, graph, "--method", method, "--seed", seed, *PACKED) for seed in range(4)
    ]
    for outcome in runs:
        oracle.check(graph, outcome)
    assert len({outcome.result for outcome in runs}) == len(runs)
