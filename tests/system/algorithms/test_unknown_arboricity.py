"""--arboricity unknown: the bounds hold though no vertex is told a, and nobody waits for quiet."""

from collections import defaultdict
from fractions import Fraction

import hard_graphs
import networkx as nx
import oracle
import pytest
from harness import faults, program, settings, shared_graph

UNKNOWN = ("--arboricity", "unknown", "--vertices-per-process", 10**6)
FLOWS = ["low-outdegree", "pseudoforests"]
METHODS = [
    ("low-outdegree", "flow"),
    ("low-outdegree", "peel"),
    ("pseudoforests", "flow"),
    ("forests", "peel"),
    ("forests", "auto"),
]


def hidden_core():
    """Peeling suggests half of a = 10, and m/n less. The vertices of the long tail finish first."""
    graph = nx.disjoint_union(nx.complete_bipartite_graph(10, 120), nx.path_graph(600))
    graph.add_edge(0, 130)
    return graph


GRAPHS = {
    "hidden core": hidden_core(),
    "power law": nx.barabasi_albert_graph(300, 6, seed=1),
    "geometric": nx.random_geometric_graph(200, 0.2, seed=1),
    "grid": nx.convert_node_labels_to_integers(nx.grid_2d_graph(15, 15)),
    "comb": nx.Graph(hard_graphs.comb(400)),
    "star": nx.star_graph(300),
    "one edge and a lone vertex": nx.Graph({0: [1], 2: []}),
}


@pytest.mark.parametrize("shape", GRAPHS)
@pytest.mark.parametrize(("problem", "method"), METHODS)
def test_the_bounds_hold_with_no_global_wait(cleave, problem, method, shape):
    outcome = cleave.run(problem, GRAPHS[shape], "--method", method, *UNKNOWN)
    oracle.check(GRAPHS[shape], outcome)
    assert outcome.report["global_waits"] == 0


@pytest.mark.parametrize("eps", ["0.001", "0.1", "1"])
@pytest.mark.parametrize("problem", FLOWS)
def test_guesses_rise_from_the_worst_start(cleave, problem, eps):
    graph = hidden_core()
    outcome = cleave.run(problem, graph, "--eps", eps, *settings(start="worst"), *UNKNOWN)
    oracle.check(graph, outcome, eps)
    assert outcome.counter("raised_guesses") > 0


@pytest.mark.parametrize(("problem", "method"), METHODS)
def test_parallel_edges(cleave, problem, method):
    edges = "".join(f"{v} {v + 1}\n" * (40 if v == 20 else 1 + v % 5) for v in range(40))
    options = ["--keep-repeats", "--method", method, *UNKNOWN]
    report = cleave.run(problem, cleave.write("path.txt", edges), *options).report
    assert (report["arboricity"], report["bound"]) == (20, 22 if method == "flow" else 42)


@pytest.mark.large
@pytest.mark.parametrize(("problem", "method"), METHODS)
def test_all_small_graphs(cleave, problem, method):
    by_density = defaultdict(list)
    for graph in nx.graph_atlas_g()[1:]:
        by_density[oracle.Instance(graph, Fraction(0)).density].append(graph)
    for graph in map(nx.disjoint_union_all, by_density.values()):
        oracle.check(graph, cleave.run(problem, graph, "--method", method, *UNKNOWN))


@pytest.mark.large
@pytest.mark.parametrize("problem", FLOWS)
@pytest.mark.parametrize(
    ("name", "bound"),
    [
        ("email-Eu-core.txt", 31),
        ("CA-GrQc.txt", 26),
        ("facebook_combined.txt", 86),
        ("as20000102.txt", 10),
        ("DSJC250.5.col", 70),
        ("le450_15a.col", 22),
    ],
)
def test_real_graphs(cleave, name, bound, problem):
    report = cleave.run(problem, shared_graph(name), *UNKNOWN).report
    assert report["achieved"] <= report["bound"] == bound
    assert report["local_rounds"] <= 6000


@pytest.mark.parametrize(("problem", "method"), METHODS[:-1])
def test_the_functions_return_together(cleave, problem, method):
    options = [*settings(call=f"{problem}/{method}"), "--verify-as", problem, "--method", method]
    outcome = cleave.run(program("call"), hidden_core(), *options, *UNKNOWN)
    returned = {line.split()[-1] for line in outcome.stderr.splitlines() if "returned at" in line}
    assert len(returned) == 1
    assert outcome.report["global_waits"] == 0


@pytest.mark.parametrize("method", ["stars", "cycles"])
def test_a_function_that_needs_a_ends_the_run(cleave, method):
    options = [*settings(call=f"forests/{method}"), *UNKNOWN]
    outcome = cleave.run(program("call"), "complete:n=5", *options, status=3)
    assert f"cleave_forests_{method} needs a" in outcome.stderr


@pytest.mark.parametrize("fault", ["drop:p=0.1", "crash:vertex=0,at=150", "byzantine:vertex=0"])
@pytest.mark.parametrize("problem", FLOWS)
def test_a_run_with_faults_ends(cleave, problem, fault):
    outcome = cleave("run", problem, "bipartite:a=6,b=40", *faults(fault), *UNKNOWN)
    assert outcome.status in (0, 1)


def test_a_budget_that_is_too_short_is_reported(cleave):
    options = [*settings(start="worst", phase_rounds=2), *UNKNOWN]
    outcome = cleave.run("low-outdegree", "complete:n=12", *options, status=1)
    assert "the budget of length or phase_rounds" in outcome.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["run", "forests", "--method", "stars"], "forests --method stars"),
        (["sweep", "forests", "--method", "peel,cycles"], "forests --method cycles"),
        (["hunt", "low-outdegree", "--eps", 0], "--eps 0"),
        (["sweep", "low-outdegree", "--eps", "0.1,0"], "--eps 0"),
        (["verify", "pseudoforests", "cycle:n=5", "--constants", "paper"], "--constants paper"),
    ],
)
def test_what_cannot_work_is_refused(cleave, words, cause):
    refusal = cleave(*words, "cycle:n=5", "--arboricity", "unknown")
    assert refusal.status == 2
    assert f"--arboricity unknown is not for {cause}: " in refusal.stderr


def test_the_summary_and_the_report_say_what_the_vertices_were_told(cleave):
    told = cleave.run("low-outdegree", "complete:n=9")
    assert "by maximum flow" in told.stderr
    assert told.report["arboricity_known"] is True
    assert (
        "maximum flow" not in cleave.run("low-outdegree", "complete:n=9", "--arboricity", 5).stderr
    )
    untold = cleave.run("low-outdegree", "complete:n=9", *UNKNOWN)
    assert "no vertex was told a" in untold.stderr
    assert (untold.report["arboricity"], untold.report["arboricity_known"]) == (4, False)


def test_sweep_hunt_and_verify_take_it(cleave):
    graph, unknown = "complete:n=6", UNKNOWN[:2]
    assert cleave("sweep", "pseudoforests", graph, "--seeds", "0..2", *unknown).status == 0
    assert cleave("hunt", "pseudoforests", graph, "--ids", "all", *unknown).status == 0
    result = cleave.write("arrows.tsv", "")
    assert cleave("run", "low-outdegree", graph, "-o", result, *unknown).status == 0
    assert cleave("verify", "low-outdegree", graph, result, *unknown).status == 0
