"""Every method works on the graphs that tend to be corner cases, with one process per vertex."""

import networkx as nx
import oracle
import pytest

SHAPES = {
    "empty": nx.empty_graph(0),
    "edgeless": nx.empty_graph(3),
    "one edge": nx.path_graph(2),
    "disconnected": nx.disjoint_union_all(
        [nx.complete_graph(4), nx.empty_graph(1), nx.path_graph(3)]
    ),
    "star": nx.star_graph(45),
    "triangle": nx.cycle_graph(3),
    "odd cycle": nx.cycle_graph(9),
    "complete, odd": nx.complete_graph(7),
    "complete, even": nx.complete_graph(12),
}


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
@pytest.mark.parametrize("shape", SHAPES)
def test_shape(cleave, shape, problem, method):
    graph = SHAPES[shape]
    outcome = cleave.run(problem, graph, "--method", method)
    oracle.check(graph, outcome)
    assert outcome.report["processes"] == len(graph)
