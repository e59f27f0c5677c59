"""Judges results in exact arithmetic, with no code in common with the product.

A new method needs one row in ROWS. Every test that covers all methods takes its cases from there.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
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
        assert len(colors) <= max(palette(instance), 0), "there are too many colours"

    return judge


def two_coloring(cap):
    def judge(instance, rows):
        for (vertex, color), edges in color_degrees(rows).items():
            assert color in (0, 1), "a colour is neither 0 nor 1"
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
        most = max(Counter(row[0] for row in rows).values(), default=0)
        assert most <= cap(instance), "an out-degree is too large"

    return judge


def sinkless(instance, rows):
    tails = {row[0] for row in rows}
    for vertex, degree in instance.graph.degree:
        assert degree < 3 or vertex in tails, f"vertex {vertex} is a sink"


def balanced(least):
    def judge(instance, rows):
        graph = directed(rows)
        for vertex in graph:
            fewer = min(graph.in_degree[vertex], graph.out_degree[vertex])
            assert fewer >= least(instance, graph.degree[vertex]), f"at vertex {vertex}"

    return judge


def peeled(instance, rows):
    assert nx.is_directed_acyclic_graph(directed(rows)), "there is a directed cycle"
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
        assert len(parts(rows)) <= count(instance), "there are too many parts"
        for graph in parts(rows):
            for vertices in nx.connected_components(graph):
                ends = sum(degree for _, degree in graph.degree(vertices))
                assert ends // 2 < len(vertices) + cycles, "a part has too many cycles"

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


class Subroutine(Enum):
    """How a method's function in cleave_algorithms.h returns."""

    TOGETHER = auto()  # All vertices return in the same round, with no global wait.
    AFTER_QUIET = auto()  # All vertices return in the same round, after one global wait.
    APART = auto()  # Each vertex returns when it is done.
    ABSENT = auto()  # The method has no such function.


@dataclass(frozen=True)
class Row:
    """All that the tests know about a method."""

    judge: Callable
    paper_judge: Callable | None = None  # It is given if --constants paper promises something else.
    randomized: bool = False  # The result depends on the seed.
    augments: bool = False  # The method takes --set start=worst, and mends that start by paths.
    parallel_edges: bool = True  # The method accepts them.
    global_waits: int = 0  # A run with the practical constants has at most this many.
    subroutine: Subroutine = Subroutine.TOGETHER


ROWS = {
    ("edge-color", "deterministic"): Row(
        proper_coloring(lambda i: floor((2 + i.eps) * i.max_degree)), augments=True
    ),
    ("edge-color", "randomized"): Row(
        proper_coloring(lambda i: floor((4 + i.eps) * i.max_degree)),
        randomized=True,
        subroutine=Subroutine.APART,
    ),
    ("edge-color", "coarse"): Row(proper_coloring(default_coarse_palette)),
    ("edge-color", "panconesi-rizzi"): Row(proper_coloring(lambda i: 2 * i.max_degree - 1)),
    ("edge-color", "trial"): Row(
        proper_coloring(lambda i: 2 * i.max_degree - 1),
        randomized=True,
        subroutine=Subroutine.APART,
    ),
    ("edge-color", "kempe"): Row(
        proper_coloring(vizing_palette),
        randomized=True,
        global_waits=1,
        subroutine=Subroutine.AFTER_QUIET,
    ),
    ("split", "deterministic"): Row(
        two_coloring(own_half), two_coloring(largest_half(floor)), augments=True, global_waits=1
    ),
    ("split", "randomized"): Row(
        two_coloring(own_half),
        two_coloring(largest_half(ceil)),
        randomized=True,
        augments=True,
        global_waits=1,
    ),
    ("orient", "deterministic"): Row(
        orientation(own_half), orientation(largest_half(floor)), augments=True, global_waits=2
    ),
    ("orient", "randomized"): Row(
        orientation(own_half),
        orientation(largest_half(ceil)),
        randomized=True,
        augments=True,
        global_waits=2,
    ),
    ("low-outdegree", "flow"): Row(
        out_degree(flow_bound), randomized=True, augments=True, global_waits=1
    ),
    ("low-outdegree", "peel"): Row(peeled),
    ("sinkless", "deterministic"): Row(sinkless, parallel_edges=False),
    ("sinkless", "randomized"): Row(sinkless, randomized=True, parallel_edges=False),
    ("sinkless", "donor"): Row(sinkless, randomized=True, parallel_edges=False),
    ("balanced", "deterministic"): Row(balanced(lambda _, d: d // 4), parallel_edges=False),
    ("balanced", "randomized"): Row(
        balanced(lambda i, d: floor((Fraction(1, 6) - i.eps) * d)),
        randomized=True,
        parallel_edges=False,
    ),
    ("pseudoforests", "flow"): Row(
        decomposition(1, flow_bound), randomized=True, augments=True, global_waits=1
    ),
    ("forests", "auto"): Row(
        decomposition(0, auto_bound), randomized=True, global_waits=1, subroutine=Subroutine.ABSENT
    ),
    ("forests", "stars"): Row(
        decomposition(0, lambda i: flow_bound(i) + peeling_bound(i)),
        randomized=True,
        parallel_edges=False,
        global_waits=1,
    ),
    ("forests", "peel"): Row(decomposition(0, peeling_bound)),
    ("forests", "cycles"): Row(
        decomposition(0, cycles_bound),
        decomposition(0, lambda i: 2 * flow_bound(i)),
        randomized=True,
        global_waits=1,
    ),
}

# These two give no answer to judge. runtime/test_rounds.py checks their counts of messages.
BENCHMARKS = [("flood", "default"), ("relay", "default")]

# These have a verifier and no program. algorithms/test_own_verifiers.py gives each of them a right
# answer and a wrong one.
CHECK_ONLY = [
    ("mis", "default"),
    ("matching", "default"),
    ("vertex-color", "default"),
    ("vertex-color", "greedy"),
    ("spanning-tree", "default"),
    ("mst", "default"),
    ("shortest-paths", "default"),
    ("consensus", "default"),
    ("leader", "default"),
]


def methods(condition):
    """The (problem, method) pairs whose rows meet the condition."""
    return [pair for pair, row in ROWS.items() if condition(row)]


METHODS = list(ROWS)
RANDOMIZED_METHODS = methods(lambda row: row.randomized)
DETERMINISTIC_METHODS = methods(lambda row: not row.randomized)
AUGMENTING_METHODS = methods(lambda row: row.augments)
GUARANTEES = {pair: row.judge for pair, row in ROWS.items()}
PAPER_GUARANTEES = {pair: row.paper_judge or row.judge for pair, row in ROWS.items()}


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
