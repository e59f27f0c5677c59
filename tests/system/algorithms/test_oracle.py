"""The oracle rejects wrong answers, so its approval means something."""

from fractions import Fraction

import networkx as nx
import oracle
import pytest


def judge(problem, graph, colors):
    rows = [(u, v, color) for (u, v), color in zip(graph.edges, colors, strict=True)]
    oracle.GUARANTEES[problem, "deterministic"](oracle.Instance(graph, Fraction("0.1")), rows)


@pytest.mark.parametrize(
    "colors", [[0, 0, 1, 0, 1], [0, 2, 0, 2, 0], [0, 1, 2, 3, 4]], ids=["clash", "gap", "too many"]
)
def test_a_bad_edge_coloring_is_rejected(colors):
    with pytest.raises(AssertionError):
        judge("edge-color", nx.path_graph(6), colors)


def test_the_split_bound_is_exact():
    judge("split", nx.star_graph(100), [0] * 55 + [1] * 45)
    with pytest.raises(AssertionError):
        judge("split", nx.star_graph(100), [0] * 56 + [1] * 44)
