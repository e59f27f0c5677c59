"""Judges results in exact arithmetic, with no code in common with the product.

A new method needs a row in GUARANTEES, which also enrols it in the shape and property tests.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

import networkx as nx

DEFAULT_EPS = "0.1"


@dataclass(frozen=True)
class Instance:
    graph: nx.Graph
    eps: Fraction

    @property
    def max_degree(self):
        return max((degree for _, degree in self.graph.degree), default=0)


def read_graph(path):
    """An edge list as a simple graph, with the vertices in order of first appearance."""
    graph = nx.Graph()
    for line in path.read_text().splitlines():
        if line.strip() and not line.startswith("#"):
            graph.add_edge(*line.split()[:2])
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def color_degrees(rows):
    """How many edges of each colour each vertex has."""
    return Counter((vertex, int(color)) for *ends, color in rows for vertex in ends)


def proper_coloring(palette):
    def judge(instance, rows):
        clashes = [place for place, edges in color_degrees(rows).items() if edges > 1]
        assert not clashes, "two edges of one colour meet"
        colors = {int(color) for *_, color in rows}
        assert colors == set(range(len(colors))), "the colours have gaps"
        assert len(colors) <= max(palette(instance), 0)

    return judge


def two_coloring(cap):
    def judge(instance, rows):
        for (vertex, color), edges in color_degrees(rows).items():
            assert color in (0, 1)
            assert edges <= cap(instance, instance.graph.degree[vertex]), f"at vertex {vertex}"

    return judge


GUARANTEES = {
    ("edge-color", "deterministic"): proper_coloring(lambda i: floor((2 + i.eps) * i.max_degree)),
    ("edge-color", "panconesi-rizzi"): proper_coloring(lambda i: 2 * i.max_degree - 1),
    ("split", "deterministic"): two_coloring(lambda i, d: ceil((1 + i.eps) * d / 2)),
}

# Where --constants paper promises something else.
PAPER_GUARANTEES = {
    **GUARANTEES,
    ("split", "deterministic"): two_coloring(lambda i, _: floor((1 + i.eps) * i.max_degree / 2)),
}

METHODS = list(GUARANTEES)
DETERMINISTIC_METHODS = [row for row in METHODS if row[1] not in ("randomized", "trial")]


def check(graph, outcome, eps=DEFAULT_EPS, guarantees=GUARANTEES):
    """Asserts that a run on `graph`, a networkx graph or an edge list's path, kept its promise."""
    graph = nx.relabel_nodes(graph, str) if isinstance(graph, nx.Graph) else read_graph(graph)
    instance = Instance(graph, Fraction(eps))
    rows, report = outcome.rows, outcome.report
    assert outcome.header[:2] == ["source", "target"]
    assert len(rows) == graph.number_of_edges()
    assert {frozenset(row[:2]) for row in rows} == set(map(frozenset, graph.edges))
    guarantees[report["problem"], report["method"]](instance, rows)
    assert report["verified"] is True
    assert report["graph"]["vertices"] == len(graph)
    assert report["graph"]["edges"] == len(rows)
    assert report["graph"]["max_degree"] == instance.max_degree
