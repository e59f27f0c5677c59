"""Judges results in exact arithmetic, with no code in common with the product.

A new method needs a row in GUARANTEES, which also enrols it in the shape and property tests.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, sqrt

import networkx as nx

DEFAULT_EPS = "0.1"


@dataclass(frozen=True)
class Instance:
    graph: nx.Graph
    eps: Fraction

    @property
    def max_degree(self):
        return max((degree for _, degree in self.graph.degree), default=0)

    @cached_property
    def density(self):
        """The least possible maximum out-degree, by maximum flow."""
        degeneracy = max(nx.core_number(self.graph).values(), default=0)
        low, high = -(-degeneracy // 2), degeneracy
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if can_orient(self.graph, middle) else (middle + 1, high)
        return low


def can_orient(graph, cap):
    core = nx.k_core(graph, cap + 1)
    network = nx.DiGraph()
    network.add_nodes_from([("source",), ("sink",)])
    network.add_edges_from(core.edges, capacity=1)
    for vertex in core:
        excess = network.out_degree[vertex] - cap
        ends = (("source",), vertex) if excess > 0 else (vertex, ("sink",))
        network.add_edge(*ends, capacity=abs(excess))
    needed = network.out_degree(("source",), "capacity")
    return nx.maximum_flow_value(network, ("source",), ("sink",)) == needed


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


def directed(rows):
    return nx.MultiDiGraph(tuple(row) for row in rows)


def orientation(cap):
    def judge(instance, rows):
        graph = directed(rows)
        for vertex in graph:
            most = max(graph.in_degree[vertex], graph.out_degree[vertex])
            assert most <= cap(instance, graph.degree[vertex]), f"at vertex {vertex}"

    return judge


def out_degree(cap):
    def judge(instance, rows):
        assert max(Counter(row[0] for row in rows).values(), default=0) <= cap(instance)

    return judge


def sinkless(instance, rows):
    tails = {row[0] for row in rows}
    assert all(vertex in tails for vertex, degree in instance.graph.degree if degree >= 3)


def balanced(least):
    def judge(instance, rows):
        graph = directed(rows)
        for vertex in graph:
            fewer = min(graph.in_degree[vertex], graph.out_degree[vertex])
            assert fewer >= least(instance, graph.degree[vertex]), f"at vertex {vertex}"

    return judge


def peeled(instance, rows):
    assert nx.is_directed_acyclic_graph(directed(rows))
    out_degree(peeling_bound)(instance, rows)


def parts(rows):
    """The subgraph of each part, in order."""
    graphs = defaultdict(nx.MultiGraph)
    for u, v, part in rows:
        graphs[int(part)].add_edge(u, v)
    assert set(graphs) == set(range(len(graphs))), "the parts have gaps"
    return [graphs[part] for part in sorted(graphs)]


def decomposition(cycles, count):
    def judge(instance, rows):
        assert len(parts(rows)) <= count(instance)
        for graph in parts(rows):
            for vertices in nx.connected_components(graph):
                ends = sum(degree for _, degree in graph.degree(vertices))
                assert ends // 2 < len(vertices) + cycles

    return judge


def flow_bound(instance):
    return ceil((1 + instance.eps) * instance.density)


def peeling_bound(instance):
    return floor((2 + instance.eps) * instance.density)


def cycles_bound(instance):
    spare = max(floor(instance.eps * instance.density / 2), instance.eps > 0)
    return 2 * (instance.density + spare)


def auto_bound(instance):
    """With parallel edges, `auto` promises only what the method that it chooses does."""
    simple = nx.Graph(instance.graph).size() == instance.graph.size()
    return max(peeling_bound(instance), 0 if simple else cycles_bound(instance))


def coarse_palette(degree, x):
    return 2 * degree - 1 if degree <= x else (2 * x - 1) * coarse_palette(-(-degree // x), x)


def default_coarse_palette(instance):
    return coarse_palette(instance.max_degree, max(2, ceil(sqrt(instance.max_degree))))


def vizing_palette(instance):
    degree, graph = instance.max_degree, instance.graph
    multiplicity = max((graph.number_of_edges(*pair) for pair in graph.edges()), default=0)
    return degree if nx.is_bipartite(graph) else min(degree + multiplicity, 3 * degree // 2)


def own_half(instance, degree):
    return ceil((1 + instance.eps) * degree / 2)


def largest_half(rounding):
    return lambda instance, _: rounding((1 + instance.eps) * instance.max_degree / 2)


GUARANTEES = {
    ("edge-color", "deterministic"): proper_coloring(lambda i: floor((2 + i.eps) * i.max_degree)),
    ("edge-color", "randomized"): proper_coloring(lambda i: floor((4 + i.eps) * i.max_degree)),
    ("edge-color", "coarse"): proper_coloring(default_coarse_palette),
    ("edge-color", "panconesi-rizzi"): proper_coloring(lambda i: 2 * i.max_degree - 1),
    ("edge-color", "trial"): proper_coloring(lambda i: 2 * i.max_degree - 1),
    ("edge-color", "kempe"): proper_coloring(vizing_palette),
    ("split", "deterministic"): two_coloring(own_half),
    ("split", "randomized"): two_coloring(own_half),
    ("orient", "deterministic"): orientation(own_half),
    ("orient", "randomized"): orientation(own_half),
    ("low-outdegree", "flow"): out_degree(flow_bound),
    ("low-outdegree", "peel"): peeled,
    ("sinkless", "deterministic"): sinkless,
    ("sinkless", "randomized"): sinkless,
    ("balanced", "deterministic"): balanced(lambda _, d: d // 4),
    ("balanced", "randomized"): balanced(lambda i, d: floor((Fraction(1, 6) - i.eps) * d)),
    ("pseudoforests", "flow"): decomposition(1, flow_bound),
    ("forests", "auto"): decomposition(0, auto_bound),
    ("forests", "stars"): decomposition(0, lambda i: flow_bound(i) + peeling_bound(i)),
    ("forests", "peel"): decomposition(0, peeling_bound),
    ("forests", "cycles"): decomposition(0, cycles_bound),
}

# Where --constants paper promises something else.
PAPER_GUARANTEES = {
    **GUARANTEES,
    ("split", "deterministic"): two_coloring(largest_half(floor)),
    ("split", "randomized"): two_coloring(largest_half(ceil)),
    ("orient", "deterministic"): orientation(largest_half(floor)),
    ("orient", "randomized"): orientation(largest_half(ceil)),
    ("forests", "cycles"): decomposition(0, lambda i: 2 * flow_bound(i)),
}

METHODS = list(GUARANTEES)
RANDOMIZED_METHODS = [
    row
    for row in METHODS
    if row[1] in ("randomized", "trial", "kempe", "flow", "stars", "cycles", "auto")
]
DETERMINISTIC_METHODS = [row for row in METHODS if row not in RANDOMIZED_METHODS]
AUGMENTING_METHODS = [
    ("edge-color", "deterministic"),
    *(row for row in METHODS if row[0] in ("split", "orient") or row[1] == "flow"),
]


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
