"""The colouring by Kempe chains: how few colours, how soon, and how it heals."""

import csv
import io
import random

import networkx as nx
import oracle
import pytest
from harness import faults, settings, shared_graph

KEMPE = ("--method", "kempe")
PACKED = (*KEMPE, "--vertices-per-process", 10**5)
TRIANGLE = "a b\nb c\nc a\n"
SQUARE = "a b\nb c\nc d\nd a\n"


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


def regular_bipartite(side, degree):
    """The union of disjoint random matchings."""
    rng, graph = random.Random(0), nx.Graph()
    while graph.size() < side * degree:
        matching = list(enumerate(rng.sample(range(side, 2 * side), side)))
        if not any(graph.has_edge(*edge) for edge in matching):
            graph.add_edges_from(matching)
    return graph


def sweep(cleave, graph, *options):
    """One row for each of 20 seeds."""
    path = cleave.write_graph(graph) if isinstance(graph, nx.Graph) else graph
    outcome = cleave("sweep", "edge-color", path, *PACKED, "--seeds", "0..19", *options)
    rows = list(csv.DictReader(io.StringIO(outcome.stdout)))
    assert [row["verified"] for row in rows] == ["true"] * 20
    return rows


@pytest.mark.large
@pytest.mark.parametrize(
    "name",
    ["CA-GrQc.txt", "facebook_combined.txt", "as20000102.txt", "DSJC250.5.col", "le450_15a.col"],
)
def test_real_graphs_get_their_optimum(cleave, name):
    report = cleave.run("edge-color", shared_graph(name), *PACKED).report
    assert report["achieved"] == report["optimum"] == report["graph"]["max_degree"]
    assert report["local_rounds"] <= 300


@pytest.mark.large
def test_a_real_graph_gets_its_optimum_with_a_process_per_vertex(cleave):
    path = shared_graph("email-Eu-core.txt")
    outcome = cleave.run("edge-color", path, *KEMPE)
    oracle.check(path, outcome)
    assert (outcome.report["achieved"], outcome.report["processes"]) == (345, 1005)
    assert outcome.report["local_rounds"] <= 300


@pytest.mark.parametrize(
    ("graph", "colors"),
    [
        pytest.param(nx.complete_graph(101), 101, marks=pytest.mark.large),
        (nx.petersen_graph(), 4),
        (nx.cycle_graph(3), 3),
        (nx.cycle_graph(301), 3),
        pytest.param(nx.complete_bipartite_graph(60, 60), 60, marks=pytest.mark.large),
        (numbered(nx.grid_2d_graph(12, 17)), 4),
        (numbered(nx.hypercube_graph(6)), 6),
        (nx.cycle_graph(300), 2),
    ],
)
def test_tight_graphs_get_their_optimum_for_every_seed(cleave, graph, colors):
    for row in sweep(cleave, graph):
        assert int(row["achieved"]) == colors
        assert int(row["local_rounds"]) <= 10000
        assert row["global_waits"] == "1"


@pytest.mark.parametrize("graph", ["regular:n=20,d=3", "regular:n=20,d=4", "complete:n=12"])
def test_a_small_regular_graph_gets_its_degree_with_enough_patience(cleave, graph):
    for row in sweep(cleave, graph, *settings(patience=2000)):
        assert row["achieved"] == row["max_degree"]


def test_a_small_cubic_graph_mostly_gets_three_colours_by_default(cleave):
    assert sum(row["achieved"] == "3" for row in sweep(cleave, "regular:n=20,d=3")) >= 14


@pytest.mark.parametrize("spec", ["drop:p=0.2", "late:p=0.2", "duplicate:p=0.2"])
def test_forced_detours_verify_under_faults(cleave, spec):
    sweep(cleave, nx.petersen_graph(), *faults(spec))


@pytest.mark.large
def test_a_large_regular_graph_is_done_soon(cleave):
    assert cleave.run("edge-color", "regular:n=100000,d=8", *PACKED).report["local_rounds"] <= 400


def test_it_tries_the_largest_degree_first(cleave):
    graph = nx.gnp_random_graph(60, 0.3, seed=1)
    patient = cleave.run("edge-color", graph, *PACKED)
    hasty = cleave.run("edge-color", graph, *PACKED, *settings(patience=0))
    assert patient.report["achieved"] == patient.report["graph"]["max_degree"]
    assert hasty.report["achieved"] == patient.report["achieved"] + 1
    assert patient.counter("refusals") > 0 == patient.counter("repeated_messages")


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (nx.complete_bipartite_graph(3, 5), "a vertex has that many edges"),
        (nx.disjoint_union(nx.complete_graph(5), nx.path_graph(9)), "a component has too many"),
        (nx.petersen_graph(), None),
    ],
)
def test_the_summary_says_when_the_answer_is_provably_optimal(cleave, graph, reason):
    outcome = cleave.run("edge-color", graph, *PACKED)
    assert outcome.report.get("optimum") == (outcome.report["achieved"] if reason else None)
    assert (f"no colouring has fewer colours: {reason or ''}" in outcome.stderr) == bool(reason)


def test_the_verifier_allows_a_bipartite_graph_no_extra_colour(cleave):
    graph = cleave.write("g.txt", "a b\nb c\nc d\n")
    result = cleave.write("r.tsv", "source\ttarget\tcolor\na\tb\t0\nb\tc\t1\nc\td\t2\n")
    assert cleave("verify", "edge-color", graph, result).status == 0
    outcome = cleave("verify", "edge-color", graph, result, *KEMPE)
    assert outcome.status == 1
    assert "there are 3 colours, and the bound is 2" in outcome.stderr


def test_a_spare_colour_makes_a_regular_bipartite_graph_quick(cleave):
    for row in sweep(cleave, regular_bipartite(500, 4), *settings(spare=1)):
        assert (row["achieved"], row["bound"]) == ("5", "5")
        assert int(row["local_rounds"]) <= 60


@pytest.mark.parametrize(
    ("edges", "spare", "bound"),
    [
        (SQUARE, 0, 2),
        (SQUARE, 1, 3),
        (TRIANGLE, 1, 3),
        (TRIANGLE, 2, 4),
        (SQUARE * 3, 1, 7),
        (TRIANGLE * 3, 1, 9),
        (TRIANGLE * 3, 4, 10),
    ],
)
def test_the_bound_follows_the_spare_colours(cleave, edges, spare, bound):
    graph = cleave.write("g.txt", edges)
    outcome = cleave.run("edge-color", graph, *PACKED, "--keep-repeats", *settings(spare=spare))
    assert outcome.report["achieved"] <= outcome.report["bound"] == bound
    assert ("at most Δ+spare colours" in outcome.stderr) == (spare > 0)
    assert ("multiplicity" in outcome.stderr) == (edges not in (SQUARE, TRIANGLE))


@pytest.mark.parametrize(("spare", "status"), [(1, 1), (2, 0)])
def test_the_verifier_allows_the_spare_colours_and_no_more(cleave, spare, status):
    graph = cleave.write("g.txt", SQUARE)
    result = cleave.write("r.tsv", "source\ttarget\tcolor\na\tb\t0\nb\tc\t1\nc\td\t2\nd\ta\t3\n")
    outcome = cleave("verify", "edge-color", graph, result, *KEMPE, *settings(spare=spare))
    assert outcome.status == status
    assert ("there are 4 colours, and the bound is 3" in outcome.stderr) == bool(status)


@pytest.mark.parametrize(("graph", "degree"), [("path:n=2", 1), ("complete:n=12", 11)])
def test_a_huge_spare_uses_no_more_colours_than_a_greedy_method(cleave, graph, degree):
    report = cleave.run("edge-color", graph, *PACKED, *settings(spare=2**32 - 1)).report
    assert report["bound"] == degree + 2**32 - 1
    assert report["achieved"] <= 2 * degree - 1


@pytest.mark.parametrize("spec", ["drop:p=0.2", "late:p=0.2", "duplicate:p=0.2"])
def test_spare_colours_verify_under_faults(cleave, spec):
    sweep(cleave, "bipartite:a=8,b=8", *settings(spare=2), *faults(spec))


@pytest.mark.parametrize(("graph", "spare"), [("torus:rows=40,cols=40", 1), ("complete:n=101", 2)])
def test_a_slow_run_suggests_the_spare_that_makes_it_quick(cleave, graph, spare):
    slow = cleave.run("edge-color", graph, *PACKED)
    quick = cleave.run("edge-color", graph, *PACKED, *settings(spare=spare))
    assert slow.report["local_rounds"] > 1000 > quick.report["local_rounds"]
    assert f"--set spare={spare} " in slow.report["note"]
    assert slow.report["note"] in slow.stderr
    assert "note" not in quick.report


def test_a_quick_run_suggests_nothing(cleave):
    assert "note" not in cleave.run("edge-color", nx.petersen_graph(), *PACKED).report


@pytest.mark.parametrize("p", [0.1, 0.5])
@pytest.mark.parametrize(
    "graph",
    [nx.complete_graph(15), nx.complete_bipartite_graph(12, 12), nx.gnp_random_graph(80, 0.1, 1)],
)
def test_it_repairs_lost_messages(cleave, graph, p):
    assert all(int(row["lost_messages"]) for row in sweep(cleave, graph, *faults(f"drop:p={p}")))


@pytest.mark.parametrize("seed", range(6))
def test_the_damage_of_crashes_and_cuts_stays_at_the_edges_that_were_hit(cleave, seed):
    rng = random.Random(seed)
    graph = nx.random_regular_graph(8, 120, seed)
    dead, cut = rng.sample(sorted(graph), 4), rng.sample(sorted(graph.edges), 30)
    plan = [f"crash:vertex={v},round={rng.randint(1, 9)}" for v in dead]
    plan += [f"cut:edge={u}-{v},round={rng.randint(1, 9)}" for u, v in cut]
    plan += ["drop:p=0.1"] * (seed % 2)
    outcome = cleave.run("edge-color", graph, *PACKED, "--seed", seed, *faults(*plan), status=1)
    hit = {frozenset(map(str, edge)) for edge in [*cut, *graph.edges(dead)]}
    damaged = {frozenset((e["source"], e["target"])) for e in outcome.report["damage"]["edges"]}
    assert damaged <= hit
    healthy = [row for row in outcome.rows if frozenset(row[:2]) not in hit]
    assert set(oracle.color_degrees(healthy).values()) == {1}
    assert outcome.counter("repeated_messages") > 0
