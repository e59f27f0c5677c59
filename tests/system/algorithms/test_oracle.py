"""The oracle rejects wrong answers, so its approval means something."""

from fractions import Fraction

import networkx as nx
import oracle
import pytest
from harness import Outcome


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


# ---- Every guarantee ----

GUARANTEES = {"practical": oracle.GUARANTEES, "paper": oracle.PAPER_GUARANTEES}
LEAVES = range(1, 102)


class Dense(oracle.Instance):
    """Claims a density, so that a star can show the bounds that depend on one."""

    density = 20


def apply(pair, constants, rows):
    graph = nx.Graph(row[:2] for row in rows)
    GUARANTEES[constants][pair](Dense(graph, Fraction("0.1")), rows)


def colors(k):
    """A proper colouring with k colours of a graph with largest degree 10, for k of 10 or more."""
    star = [("hub", leaf, leaf) for leaf in range(10)]
    return star + [(f"u{color}", f"v{color}", color) for color in range(k)]


def red_edges(k):
    return [("hub", leaf, int(leaf > k)) for leaf in LEAVES]


def outgoing_edges(k):
    return [("hub", leaf) if leaf <= k else (leaf, "hub") for leaf in LEAVES]


def incoming_edges(k):
    return [row[::-1] for row in outgoing_edges(k)]


def parts(k):
    return [("hub", leaf, leaf % k) for leaf in LEAVES]


# For each problem: answers that get worse as k grows, a k that every method allows, one that no
# method allows, and the oracle's complaint about it.
SCALES = {
    "edge-color": (colors, 10, 101, "too many colours"),
    "split": (red_edges, 51, 101, "at vertex hub"),
    "orient": (outgoing_edges, 51, 101, "at vertex hub"),
    "low-outdegree": (outgoing_edges, 20, 101, "out-degree is too large"),
    "sinkless": (incoming_edges, 51, 101, "hub is a sink"),
    "balanced": (incoming_edges, 51, 101, "at vertex hub"),
    "pseudoforests": (parts, 20, 101, "too many parts"),
    "forests": (parts, 20, 101, "too many parts"),
}


@pytest.mark.parametrize("constants", GUARANTEES)
@pytest.mark.parametrize("pair", oracle.METHODS, ids="/".join)
def test_every_guarantee_tells_a_right_answer_from_a_wrong_one(pair, constants):
    answer, right, wrong, complaint = SCALES[pair[0]]
    apply(pair, constants, answer(right))
    with pytest.raises(AssertionError, match=complaint):
        apply(pair, constants, answer(wrong))


# The largest k that a guarantee allows, with the practical constants and with the paper's. The
# figures follow from the promises of `cleave list`. A new method may go without a row.
@pytest.mark.parametrize(
    ("name", "limits"),
    [
        ("edge-color/deterministic", (21, 21)),
        ("edge-color/randomized", (41, 41)),
        ("edge-color/coarse", (35, 35)),
        ("edge-color/panconesi-rizzi", (19, 19)),
        ("edge-color/trial", (19, 19)),
        ("edge-color/kempe", (10, 10)),
        ("split/deterministic", (56, 55)),
        ("split/randomized", (56, 56)),
        ("orient/deterministic", (56, 55)),
        ("orient/randomized", (56, 56)),
        ("low-outdegree/flow", (22, 22)),
        ("low-outdegree/peel", (42, 42)),
        ("sinkless/deterministic", (100, 100)),
        ("sinkless/randomized", (100, 100)),
        ("sinkless/donor", (100, 100)),
        ("balanced/deterministic", (101 - 25, 101 - 25)),
        ("balanced/randomized", (101 - 6, 101 - 6)),
        ("pseudoforests/flow", (22, 22)),
        ("forests/auto", (42, 42)),
        ("forests/stars", (22 + 42, 22 + 42)),
        ("forests/peel", (42, 42)),
        ("forests/cycles", (42, 44)),
    ],
)
def test_a_bound_is_exact(name, limits):
    pair = tuple(name.split("/"))
    answer, *_, complaint = SCALES[pair[0]]
    for constants, limit in zip(GUARANTEES, limits, strict=True):
        apply(pair, constants, answer(limit))
        with pytest.raises(AssertionError, match=complaint):
            apply(pair, constants, answer(limit + 1))


# These answers keep the bounds, and break another rule of their problem or method.
MALFORMED = [
    ("edge-color/", "ab0 bc0", "two edges of one colour meet"),
    ("edge-color/", "ab0 bc2", "gaps"),
    ("split/", "ab0 bc2", "neither 0 nor 1"),
    ("orient/", "ba ca da ea", "at vertex a"),
    ("balanced/deterministic", "ab ac ad ae", "at vertex a"),
    ("low-outdegree/peel", "ab bc ca", "directed cycle"),
    ("sinkless/", "ba ca da", "a is a sink"),
    ("pseudoforests/", "ab0 bc0 ca0 cd0 da0", "too many cycles"),
    ("pseudoforests/", "ab0 bc2", "gaps"),
    ("forests/", "ab0 bc0 ca0", "too many cycles"),
    ("forests/", "ab0 ab0", "too many cycles"),
    ("forests/", "ab0 bc2", "gaps"),
]


@pytest.mark.parametrize(("prefix", "rows", "complaint"), MALFORMED)
def test_a_malformed_answer_is_rejected(prefix, rows, complaint):
    pairs = [pair for pair in oracle.METHODS if "/".join(pair).startswith(prefix)]
    assert pairs
    for pair in pairs:
        for constants in GUARANTEES:
            with pytest.raises(AssertionError, match=complaint):
                apply(pair, constants, [tuple(row) for row in rows.split()])


@pytest.mark.parametrize(
    ("graph", "density"),
    [
        (nx.star_graph(9), 1),
        (nx.cycle_graph(9), 1),
        (nx.complete_graph(4), 2),
        (nx.lollipop_graph(9, 50), 4),
        (nx.complete_bipartite_graph(3, 6), 2),
        (nx.complete_bipartite_graph(3, 7), 3),
    ],
)
def test_the_density_is_that_of_the_densest_subgraph(graph, density):
    assert oracle.Instance(graph, Fraction(0)).density == density


@pytest.mark.parametrize("rows", ["01", "01 02", "01 10", "01 12 12"])
def test_an_answer_needs_each_edge_once(rows):
    def check(rows):
        result = "source\ttarget\n" + "".join(f"{u}\t{v}\n" for u, v in rows.split())
        report = {"problem": "sinkless", "method": "deterministic", "verified": True}
        report["graph"] = {"vertices": 3, "edges": len(rows.split()), "max_degree": 2}
        oracle.check(nx.path_graph(3), Outcome(0, "", "", result.encode(), report))

    check("01 21")
    with pytest.raises(AssertionError):
        check(rows)
