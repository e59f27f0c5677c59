"""Deterministic splitting: both sets of constants, and each part of the search."""

import math
import random
import re

import hard_graphs
import networkx as nx
import oracle
import pytest
from harness import program, settings, shared_graph

PACKED = ("--vertices-per-process", 64)
PAPER = ("--constants", "paper")
K128 = nx.complete_graph(128)


def paper_rounds(graph, eps):
    """The steps that the proof of Lemma 3.2 schedules, up to constant factors."""
    degree = max(d for _, d in graph.degree)
    levels = math.log(graph.number_of_edges(), 1.5)
    steps_per_level = 16 / 3 * levels**2 / eps
    thresholds = degree - math.floor((1 + eps) * degree / 2)
    searches = 2 * degree * math.log(len(graph))
    return thresholds * searches * steps_per_level * levels**2 / 2


@pytest.mark.large
def test_the_schedule_of_the_paper_runs_as_written(cleave):
    options = [*PAPER, "--eps", "0.75"]
    worst = cleave.run("split", K128, *options, *settings(start="worst"))
    oracle.check(K128, worst, "0.75", oracle.PAPER_GUARANTEES)
    assert worst.counter("augmenting_paths") > 0
    assert 1 <= worst.report["local_rounds"] / paper_rounds(K128, 0.75) <= 8
    assert worst.report["rounds"] < worst.report["local_rounds"] / 10**5

    easy = cleave.run("split", K128, *options, *PACKED)
    assert easy.report["local_rounds"] == worst.report["local_rounds"]


def test_the_constants_of_the_paper_refuse_a_small_eps_and_name_one_that_does(cleave):
    refusal = cleave.run("split", K128, *PAPER, "--eps", "0.1", status=2)
    assert refusal.result is None
    eps = re.findall(r"\b0\.7\d*", refusal.stderr)[-1]
    assert float(eps) > 4 * math.log(K128.number_of_edges(), 1.5) / 127
    outcome = cleave.run("split", K128, *PAPER, "--eps", eps, *PACKED)
    oracle.check(K128, outcome, eps, oracle.PAPER_GUARANTEES)


@pytest.mark.large
@pytest.mark.parametrize("name", ["email-Eu-core.txt", "CA-GrQc.txt"])
def test_a_real_graph_is_split_almost_perfectly(cleave, name):
    path = shared_graph(name)
    outcome = cleave.run("split", path, "--eps", "0.001", "--vertices-per-process", 500)
    oracle.check(path, outcome, "0.001")
    assert outcome.counter("augmenting_paths") > 0


def test_tokens_split_through_several_levels(cleave):
    graph = nx.random_regular_graph(24, 200, seed=1)
    values = settings(start="worst", levels=4)
    outcome = cleave.run("split", graph, "--eps", "0.05", *values, *PACKED)
    oracle.check(graph, outcome, "0.05")
    assert outcome.counter("token_splits") > 0
    assert outcome.counter("searches_level_2") >= outcome.counter("searches_level_3") > 0


def test_lone_tokens_suffice(cleave):
    graph = nx.random_regular_graph(12, 60, seed=1)
    outcome = cleave.run("split", graph, *settings(start="worst", budget=0), *PACKED)
    oracle.check(graph, outcome)
    assert outcome.counter("augmenting_paths") > 0
    assert outcome.counter("token_splits") == 0


@pytest.mark.parametrize("problem", ["split", "orient"])
@pytest.mark.parametrize("start", ["hash", "worst"])
@pytest.mark.parametrize(("eps", "values"), [("0.1", {}), ("0.5", {"copy_degree": 4})])
def test_hubs_become_copy_nodes(cleave, problem, start, eps, values):
    graph = nx.complete_bipartite_graph(6, 101)
    outcome = cleave.run(problem, graph, "--eps", eps, *settings(start=start, **values), *PACKED)
    oracle.check(graph, outcome, eps)
    assert outcome.counter("copy_nodes") > 0


def test_low_degrees_need_no_copy_nodes(cleave):
    assert cleave.run("split", nx.complete_graph(20), *PACKED).counter("copy_nodes") == 0


def test_a_budget_that_runs_out_is_reported(cleave):
    options = [*settings(start="worst", searches=1, levels=1), *PACKED]
    outcome = cleave.run("split", nx.random_regular_graph(3, 300, seed=1), *options, status=1)
    assert outcome.report["verified"] is False
    assert "searches" in outcome.stderr


def test_a_source_gives_up_if_its_tokens_may_not_walk_far_enough(cleave):
    path = cleave.write("tree.col", hard_graphs.dimacs(hard_graphs.tree(256)))
    outcome = cleave.run("orient", path, *settings(start="worst", levels=1, steps=2), status=1)
    assert 'at vertex "1": the budget of searches' in outcome.stderr
    assert outcome.report["rounds"] < 1000


@pytest.mark.parametrize(("eps", "values"), [("0.9", {"copy_degree": 100}), ("0.75", {})])
def test_orientation_with_the_constants_of_the_paper(cleave, eps, values):
    outcome = cleave.run(
        "orient", K128, *PAPER, "--eps", eps, *settings(start="worst", **values), *PACKED
    )
    oracle.check(K128, outcome, eps, oracle.PAPER_GUARANTEES)
    assert (outcome.counter("copy_nodes") > 0) == bool(values)


@pytest.mark.parametrize("seed", range(3))
def test_one_search_of_the_paper_serves_half_the_sources(cleave, seed):
    """Lemma 3.4. Edges point to the larger ID, from the sources to a layer of full
    vertices and on to a layer of endpoints. A full vertex has 100 outgoing, and 10 incoming."""
    rng = random.Random(seed)
    layers = [range(0, 40), range(40, 440), range(440, 4440)]
    edges = [(v, v) for layer in layers for v in layer]
    for depth, layer in enumerate(layers[:-1]):
        edges += [(v, u) for v in layer for u in rng.sample(layers[depth + 1], 101 - depth)]
    path = cleave.write("g.txt", "".join(f"{u} {v}\n" for u, v in edges))
    options = [*PAPER, "--eps", "0.5", *settings(start="worst", cap=100)]
    outcome = cleave.run(program("one_search"), path, *options, "--vertices-per-process", 5000)
    assert outcome.counter("sources") == 40
    assert outcome.counter("paths_found") >= 20
    assert outcome.counter("token_splits") > 0
    assert outcome.counter("searches_level_2") > 0
