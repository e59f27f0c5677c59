"""Edge colouring by recursive splitting, up to a real graph with real processes and connections."""

import os
import signal

import networkx as nx
import oracle
import procfs
import pytest
from harness import REPO, settings, shared_graph

PACKED = ("--vertices-per-process", 16)


def connected_vertices(placements):
    """The pairs of vertices whose processes hold the two ends of an established connection."""
    label = {place.pid: vertex for vertex, place in placements.items()}
    sockets = procfs.tcp_sockets(label, procfs.ESTABLISHED)
    owner = {(end.local, end.remote): label[end.pid] for end in sockets}
    return {
        frozenset((vertex, owner[remote, local]))
        for (local, remote), vertex in owner.items()
        if (remote, local) in owner
    }


@pytest.mark.large
def test_a_real_graph_with_a_process_per_vertex_and_a_connection_per_edge(cleave):
    path = shared_graph("email-Eu-core.txt")
    job = cleave.start("edge-color", path)
    placements = job.placements()

    # With the coordinator stopped, the run cannot end while it is inspected.
    os.kill(job.pid, signal.SIGSTOP)
    assert len({place.pid for place in placements.values()} & job.processes()) == 1005
    connections = connected_vertices(placements)
    os.kill(job.pid, signal.SIGCONT)
    assert len(connections) == 16064
    assert connections == set(map(frozenset, oracle.read_graph(path).edges))

    outcome = job.finish(0)
    oracle.check(path, outcome)
    assert outcome.report["bound"] == 724
    assert outcome.report["achieved"] == len({color for *_, color in outcome.rows})
    assert outcome.counter("splits") > 0
    assert outcome.counter("augmenting_paths") > 0


def test_the_quickstart_graph_is_split(cleave):
    path = REPO / "deploy" / "sample-graph.txt"
    outcome = cleave.run("edge-color", path, *PACKED)
    oracle.check(path, outcome)
    assert outcome.counter("splits") > 0


def test_the_depth_setting_controls_the_recursion(cleave):
    graph, splits = nx.complete_graph(40), []
    for depth in range(3):
        options = ["--eps", "0.9", *settings(depth=depth, start="worst"), *PACKED]
        outcome = cleave.run("edge-color", graph, *options)
        oracle.check(graph, outcome, "0.9")
        splits.append(outcome.counter("splits"))
    assert 0 == splits[0] < splits[1] < splits[2]


def test_the_constants_of_the_paper_never_split_a_small_graph(cleave):
    graph = nx.complete_graph(40)
    outcome = cleave.run("edge-color", graph, "--constants", "paper", "--eps", "0.9", *PACKED)
    oracle.check(graph, outcome, "0.9", oracle.PAPER_GUARANTEES)
    assert outcome.counter("splits") == 0


def test_shattering_leaves_bad_vertices_to_the_deterministic_colouring(cleave):
    graph = nx.disjoint_union(nx.complete_bipartite_graph(8, 90), nx.complete_graph(20))
    outcome = cleave.run("edge-color", graph, "--method", "randomized", *settings(x=3), *PACKED)
    oracle.check(graph, outcome)
    assert outcome.counter("random_parts") > 2 * 20
    assert 0 < outcome.counter("bad_type_1") <= 8
    assert outcome.counter("bad_vertices") == outcome.counter("bad_type_1") + 90
    assert outcome.counter("splits") > 0


@pytest.mark.parametrize(
    ("graph", "by_trials"), [(nx.complete_graph(40), True), (nx.cycle_graph(40), False)]
)
def test_trials_stand_in_for_large_degrees_in_the_paper(cleave, graph, by_trials):
    options = ["--method", "randomized", "--constants", "paper", *PACKED]
    outcome = cleave.run("edge-color", graph, *options)
    oracle.check(graph, outcome)
    assert (outcome.report["phases"][0]["name"] == "trials") == by_trials


@pytest.mark.parametrize(
    ("degree", "x", "levels", "bound"), [(9, 8, 2, 45), (39, 3, 4, 375), (9, 9, 1, 17)]
)
def test_coarse_recursion(cleave, degree, x, levels, bound):
    graph = nx.complete_graph(degree + 1)
    outcome = cleave.run("edge-color", graph, "--method", "coarse", *settings(x=x), *PACKED)
    assert outcome.report["bound"] == bound == oracle.coarse_palette(degree, x)
    oracle.check(
        graph,
        outcome,
        guarantees={("edge-color", "coarse"): oracle.proper_coloring(lambda _: bound)},
    )
    assert (
        outcome.counter(f"coarse_level_{levels}")
        > 0
        == outcome.counter(f"coarse_level_{levels + 1}")
    )
    assert (outcome.counter("copy_nodes") > 0) == (levels > 1)


def test_trials_are_refused_and_end_in_few_rounds(cleave):
    outcome = cleave.run("edge-color", nx.complete_graph(64), "--method", "trial", *PACKED)
    assert outcome.counter("refused_trials") > 0
    assert outcome.report["local_rounds"] < 30
