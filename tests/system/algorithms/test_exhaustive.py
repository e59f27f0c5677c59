"""Every method on every graph of up to 7 vertices.

Graphs that agree in largest degree and density get the same thresholds, so they share a run, as the
components of one graph. With CLEAVE_EXHAUSTIVE=1 each graph also gets a run of its own.
"""

import os
from collections import defaultdict
from fractions import Fraction
from functools import cache

import networkx as nx
import oracle
import pytest
from harness import settings

PACKED = ("--vertices-per-process", 10**4)


@cache
def unions():
    groups = defaultdict(list)
    for graph in nx.graph_atlas_g()[1:]:
        instance = oracle.Instance(graph, Fraction(0))
        groups[instance.max_degree, instance.density].append(graph)
    assert sum(map(len, groups.values())) == 1252
    return [nx.disjoint_union_all(group) for group in groups.values()]


def options(problem, method):
    worst = settings(start="worst") if (problem, method) in oracle.AUGMENTING_METHODS else []
    return ["--method", method, "--eps", "0.01", *worst, *PACKED]


@pytest.mark.large
@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_all_small_graphs(cleave, problem, method):
    for graph in unions():
        oracle.check(graph, cleave.run(problem, graph, *options(problem, method)), "0.01")


@pytest.mark.large
@pytest.mark.skipif(
    not os.environ.get("CLEAVE_EXHAUSTIVE"), reason="CLEAVE_EXHAUSTIVE=1 takes minutes"
)
@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_each_small_graph_alone(cleave, problem, method):
    names = [cleave.write_graph(g, f"{i}.txt").name for i, g in enumerate(nx.graph_atlas_g())]
    outcome = cleave("sweep", problem, *names, *options(problem, method))
    assert outcome.stdout.count(",0,true,") == 1253
