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


@pytest.mark.parametrize("searches", [0, 1])
@pytest.mark.parametrize("start", ["hash", "worst"])
def test_edges_that_a_split_sets_aside_are_coloured_last(cleave, searches, start):
    graph = nx.disjoint_union(nx.random_regular_graph(40, 100, seed=1), nx.star_graph(40))
    options = ["--eps", "0.3", *settings(level_searches=searches, start=start), *PACKED]
    outcome = cleave.run("edge-color", graph, *options)
    oracle.check(graph, outcome, "0.3")
    assert outcome.counter("edges_set_aside") > 0 == outcome.report["global_waits"]


def test_the_constants_of_the_paper_never_split_a_small_graph(cleave):
    graph = nx.complete_graph(40)
    outcome = cleave.run("edge-color", graph, "--constants", "paper", "--eps", "0.9", *PACKED)
    oracle.check(graph, outcome, "0.9", oracle.PAPER_GUARANTEES)
    assert outcome.counter("splits") == 0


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


@pytest.mark.parametrize("method", ["panconesi-rizzi", "coarse"])
def test_vertices_return_once_their_edges_are_coloured(cleave, method):
    """With the largest ID, the hub is the one parent of each leaf, so there is one forest."""
    options = ["--method", method, "--ids", "reverse", *PACKED]
    options += settings(x=200) if method == "coarse" else []
    early = cleave.run("edge-color", nx.star_graph(200), *options)
    padded = cleave.run("edge-color", nx.star_graph(200), *options, "--constants", "paper")
    assert early.result == padded.result
    assert early.report["local_rounds"] < 20 < 6 * 200 < padded.report["local_rounds"]
