"""Blocking flows: the lemmas behind them, the optimum that they approach, and their budgets."""

from collections import defaultdict
from fractions import Fraction

import hard_graphs
import networkx as nx
import oracle
import pytest
from harness import program, settings, shared_graph

PACKED = ("--vertices-per-process", 500)
ONE_PROCESS = ("--vertices-per-process", 10**6)


def shortest_augmenting_path(rows, cap):
    graph = oracle.directed(rows)
    sources = {v for v, degree in graph.out_degree if degree > cap}
    reached = nx.multi_source_dijkstra_path_length(graph, sources) if sources else {}
    return min((hops for v, hops in reached.items() if graph.out_degree[v] < cap), default=None)


@pytest.mark.parametrize("constants", ["practical", "paper"])
@pytest.mark.parametrize("seed", range(3))
def test_each_phase_is_maximal_so_the_shortest_path_gets_longer(cleave, seed, constants):
    graph = nx.random_geometric_graph(300, 0.2, seed=seed)
    order = sorted(graph, key=lambda v: -graph.degree[v])
    text = "".join(f"{u} {v}\n" for u, v in [*zip(order, order, strict=True), *graph.edges])
    options = ["--eps", "0.001", "--seed", seed, "--constants", constants, *PACKED]
    for length in range(1, 30):
        values = settings(start="worst", length=length, phase_rounds=10**6)
        outcome = cleave.start(
            "low-outdegree", cleave.write("g.txt", text), *options, *values
        ).finish()
        if outcome.status == 0:
            break
        assert "the budget of length" in outcome.stderr
        assert shortest_augmenting_path(outcome.rows, outcome.report["bound"]) > length
    assert outcome.status == 0
    assert length >= 3


@pytest.mark.parametrize("problem", ["split", "orient", "low-outdegree"])
def test_paths_do_all_the_work_from_the_worst_start(cleave, problem):
    graph = nx.gnp_random_graph(80, 0.3, seed=2)
    method = "flow" if problem == "low-outdegree" else "randomized"
    options = ["--method", method, "--eps", "0.001", *settings(start="worst")]
    outcome = cleave.run(problem, graph, *options, "--vertices-per-process", 20)
    oracle.check(graph, outcome, "0.001")
    assert outcome.counter("augmenting_paths") > 80


@pytest.mark.parametrize("rounds", range(2, 7))
def test_a_phase_that_is_cut_short_still_leaves_an_orientation(cleave, rounds):
    graph = nx.gnp_random_graph(60, 0.4, seed=2)
    values = settings(start="worst", length=3, phase_rounds=rounds)
    outcome = cleave.start("low-outdegree", graph, "--eps", "0.001", *values, *PACKED).finish()
    assert outcome.status in (0, 1)
    assert len(outcome.rows) == graph.number_of_edges()


@pytest.mark.parametrize("seed", range(8))
def test_the_reported_optimum_is_exact(cleave, seed):
    graph = nx.disjoint_union(
        nx.gnp_random_graph(25, 0.1 * (seed + 1), seed), nx.barabasi_albert_graph(60, 4, seed)
    )
    report = cleave.run("low-outdegree", graph, *PACKED).report
    assert report["optimum"] == report["arboricity"] == oracle.Instance(graph, Fraction(0)).density


@pytest.mark.large
@pytest.mark.parametrize(("name", "optimum"), [("email-Eu-core.txt", 28), ("CA-GrQc.txt", 23)])
def test_a_real_graph_comes_within_one_of_the_optimum(cleave, name, optimum):
    outcome = cleave.run("low-outdegree", shared_graph(name), "--eps", "0.001", *PACKED)
    assert outcome.report["optimum"] == optimum
    assert max(degree for _, degree in oracle.directed(outcome.rows).out_degree) <= optimum + 1


@pytest.mark.large
@pytest.mark.parametrize("problem", ["low-outdegree", "pseudoforests"])
@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("email-Eu-core.txt", 28),
        ("CA-GrQc.txt", 23),
        ("facebook_combined.txt", 78),
        ("as20000102.txt", 9),
    ],
)
def test_eps_0_gives_the_optimum_of_a_real_graph(cleave, name, optimum, problem):
    report = cleave.run(problem, shared_graph(name), "--eps", 0, *ONE_PROCESS).report
    assert report["achieved"] == report["bound"] == report["optimum"] == optimum


# Each has few or no vertices with room to spare, so the last paths are long.
TIGHT_GRAPHS = {
    "cycle": nx.cycle_graph(1000),
    "path": nx.path_graph(1000),
    "torus": nx.grid_2d_graph(20, 20, periodic=True),
    "ladder": nx.ladder_graph(200),
    "ring of width 3": nx.circulant_graph(300, [1, 2, 3]),
    "two cycles and a long bridge": nx.barbell_graph(3, 500),
    "complete": nx.complete_graph(31),
    "edgeless": nx.empty_graph(3),
}


@pytest.mark.parametrize("start", ["random", "worst"])
@pytest.mark.parametrize("shape", TIGHT_GRAPHS)
def test_eps_0_finds_long_paths_in_linear_time(cleave, shape, start):
    graph = nx.convert_node_labels_to_integers(TIGHT_GRAPHS[shape])
    outcome = cleave.run("low-outdegree", graph, "--eps", 0, *settings(start=start), *ONE_PROCESS)
    oracle.check(graph, outcome, "0")
    assert outcome.report["local_rounds"] <= 2000 + 50 * len(graph)


@pytest.mark.large
@pytest.mark.parametrize("method", ["flow", "peel"])
def test_eps_0_on_all_small_graphs(cleave, method):
    by_density = defaultdict(list)
    for graph in nx.graph_atlas_g()[1:]:
        by_density[oracle.Instance(graph, Fraction(0)).density].append(graph)
    for graph in map(nx.disjoint_union_all, by_density.values()):
        outcome = cleave.run("low-outdegree", graph, "--method", method, "--eps", 0, *ONE_PROCESS)
        oracle.check(graph, outcome, "0")


def test_eps_0_gives_up_if_the_length_is_too_short(cleave):
    options = ["--eps", 0, *settings(length=40), *ONE_PROCESS]
    outcome = cleave.run("low-outdegree", "cycle:n=1000", *options, status=1)
    assert "the budget of length" in outcome.stderr


def test_verify_with_eps_0_accepts_only_the_optimum(cleave):
    for last_edge, status in ("c\ta", 0), ("a\tc", 1):
        result = cleave.write("arrows.tsv", f"source\ttarget\na\tb\nb\tc\n{last_edge}\n")
        graph = cleave.write("triangle.txt", "a b\nb c\nc a\n")
        assert cleave("verify", "low-outdegree", graph, result, "--eps", 0).status == status


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["run", "edge-color"], "edge-color --method deterministic"),
        (["run", "forests", "--method", "stars"], "forests --method stars"),
        (["run", "low-outdegree", "--constants", "paper"], "--constants paper"),
        (["run", program("call"), "--verify-as", "low-outdegree"], "a program of your own"),
        (["sweep", "orient"], "orient --method deterministic"),
        (["verify", "split", "cycle:n=5"], "split --method deterministic"),
    ],
)
def test_elsewhere_eps_0_is_refused(cleave, words, cause):
    refusal = cleave(*words, "cycle:n=5", "--eps", 0)
    assert refusal.status == 2
    assert f"--eps 0 is not for {cause}. " in refusal.stderr
    assert "low-outdegree (flow, peel), pseudoforests (flow), forests (auto, " in refusal.stderr


def test_the_arboricity_may_be_given_but_not_too_small(cleave):
    graph = nx.complete_graph(11)
    assert cleave.run("low-outdegree", graph, "--arboricity", 10).report["bound"] == 11
    refusal = cleave.run("low-outdegree", graph, "--arboricity", 4, status=2)
    assert "--arboricity 4 is too small" in refusal.stderr
    assert "5 or more" in refusal.stderr


@pytest.mark.parametrize("seed", range(3))
def test_one_search_of_the_paper_on_colours_is_maximal(cleave, seed):
    """All edges are red, and t starts at Δ. So every vertex is a source with room for many paths,
    and a maximal set of paths serves each. Then one search is enough for each step of t."""
    graph = nx.complete_graph(24)
    options = ["--method", "randomized", "--constants", "paper", "--eps", "0.5", "--seed", seed]
    outcome = cleave.run("split", graph, *options, *settings(start="worst", searches=1), *PACKED)
    oracle.check(graph, outcome, "0.5", oracle.PAPER_GUARANTEES)


def test_a_source_without_a_path_sits_the_rest_of_a_phase_out(cleave):
    path = cleave.write("tree.col", hard_graphs.dimacs(hard_graphs.tree(256)))
    options = ["--method", "randomized", "--constants", "paper", *settings(start="worst")]
    outcome = cleave.run("orient", path, *options, *PACKED)
    assert outcome.counter("augmenting_paths") == 1
    assert outcome.report["rounds"] < 100


@pytest.mark.parametrize(
    "function",
    [
        "low-outdegree/flow",
        "pseudoforests/flow",
        "forests/stars",
        "forests/cycles",
        "orient/randomized",
    ],
)
def test_a_fixed_schedule_grows_slowly_with_n(cleave, function):
    problem, method = function.split("/")
    options = [*settings(call=function), "--verify-as", problem, "--method", method, *ONE_PROCESS]
    small, large = (
        cleave.run(program("call"), f"regular:n={n},d=8", *options).report["local_rounds"]
        for n in (1000, 16000)
    )
    assert small < 300_000
    assert large < 4 * small


def test_a_small_graph_gets_the_schedule_that_grows_with_m(cleave):
    """The polylogarithmic one would take 6.8 million rounds."""
    options = [*settings(call="orient/randomized"), "--verify-as", "orient", *ONE_PROCESS]
    assert cleave.run(program("call"), "star:n=300", *options).report["local_rounds"] == 306_177


def test_a_fixed_schedule_that_is_too_short_reports_a_shortfall(cleave):
    options = settings(call="low-outdegree/flow", start="worst", phase_rounds=2)
    outcome = cleave.run(program("call"), "complete:n=12", *options, status=1)
    assert "the budget of length or phase_rounds" in outcome.stderr
