"""Every method keeps its guarantee on random graphs with random options.

The seed in a test's name replays it. CLEAVE_PROPERTY_SEEDS sets how many seeds are tried.
"""

import os
import random

import networkx as nx
import oracle
import pytest
from harness import settings
from random_graphs import FAMILIES

SEEDS = range(int(os.environ.get("CLEAVE_PROPERTY_SEEDS", "18")))


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
@pytest.mark.parametrize("seed", SEEDS)
def test_guarantee_holds(cleave, seed, problem, method):
    rng = random.Random(seed)
    graph = FAMILIES[seed % len(FAMILIES)](rng)
    eps = rng.choice(["0.001", "0.05", "0.1", "0.3", "0.75"])
    options = ["--method", method, "--eps", eps, "--seed", seed]
    options += ["--ids", rng.choice(["input", "random", "reverse"])]
    options += ["--vertices-per-process", rng.choice([16, 50, 1000])]
    if (problem, method) in oracle.AUGMENTING_METHODS and rng.random() < 0.5:
        options += settings(start="worst")
    oracle.check(graph, cleave.run(problem, graph, *options), eps)


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_guarantee_holds_with_the_constants_of_the_paper(cleave, problem, method):
    graph = nx.complete_graph(128)
    options = ["--method", method, "--constants", "paper", "--eps", "0.75"]
    worst = (problem, method) in oracle.AUGMENTING_METHODS and problem != "edge-color"
    options += settings(start="worst") if worst else []
    outcome = cleave.run(problem, graph, *options, "--vertices-per-process", 128)
    oracle.check(graph, outcome, "0.75", oracle.PAPER_GUARANTEES)
    assert not worst or outcome.counter("augmenting_paths") > 0
