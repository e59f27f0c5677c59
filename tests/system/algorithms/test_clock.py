"""What the methods cost on the LOCAL clock. The counts do not depend on timing."""

import hard_graphs
import networkx as nx
import oracle
import pytest
from harness import faults, program, settings, shared_graph
from oracle import Subroutine

PACKED = ("--vertices-per-process", 10**4)
SPLITS = [row for row in oracle.METHODS if row[0] in ("split", "orient")]
OUT_DEGREES = [row for row in oracle.METHODS if row[0] == "low-outdegree"]
FROM_THE_WORST_START = [
    row for row in oracle.AUGMENTING_METHODS if row in SPLITS or row[0] == "edge-color"
]
SUBROUTINES = oracle.methods(lambda row: row.subroutine != Subroutine.ABSENT)
RETURNING_TOGETHER = oracle.methods(
    lambda row: row.subroutine in (Subroutine.TOGETHER, Subroutine.AFTER_QUIET)
)


@pytest.mark.large
@pytest.mark.parametrize(
    ("name", "colors"),
    [
        ("email-Eu-core.txt", 348),
        ("CA-GrQc.txt", 93),
        ("facebook_combined.txt", 1053),
        ("as20000102.txt", 1458),
        ("DSJC250.5.col", 180),
        ("le450_15a.col", 104),
        ("regular:n=600,d=32", 44),
        ("regular:n=600,d=33", 54),
        ("regular:n=600,d=64", 90),
        ("regular:n=600,d=256", 354),
    ],
)
def test_the_default_colouring_is_pure_local_and_beats_panconesi_rizzi(cleave, name, colors):
    graph = name if ":" in name else shared_graph(name)
    outcome = cleave.run("edge-color", graph, *PACKED)
    linear = cleave.run("edge-color", graph, "--method", "panconesi-rizzi", *PACKED)
    assert outcome.report["local_rounds"] < min(600, linear.report["local_rounds"])
    assert outcome.report["global_waits"] == 0
    assert outcome.report["achieved"] <= colors
    assert outcome.counter("augmenting_paths") > 0
    assert outcome.counter("edges_set_aside") <= outcome.report["graph"]["edges"] / 100


@pytest.mark.large
@pytest.mark.parametrize(("problem", "method"), SPLITS + OUT_DEGREES)
@pytest.mark.parametrize("name", ["email-Eu-core.txt", "CA-GrQc.txt"])
@pytest.mark.parametrize("eps", ["0.1", "0.001"])
def test_real_graphs_are_split_and_oriented_in_few_rounds(cleave, eps, name, problem, method):
    options = ["--method", method, "--eps", eps, *PACKED]
    report = cleave.run(problem, shared_graph(name), *options).report
    assert report["local_rounds"] <= 500
    assert report["global_waits"] == oracle.ROWS[problem, method].global_waits


@pytest.mark.large
@pytest.mark.parametrize(("problem", "method"), FROM_THE_WORST_START)
@pytest.mark.parametrize("family", hard_graphs.FAMILIES)
def test_ten_times_the_graph_takes_at_most_three_times_the_rounds(cleave, family, problem, method):
    eps = "0.1" if problem == "edge-color" else "0.001"
    options = ["--method", method, "--eps", eps, *settings(start="worst"), *PACKED]
    small, large = (
        cleave.run(problem, cleave.write("g.col", hard_graphs.dimacs(family(n))), *options).report
        for n in (1000, 10000)
    )
    assert large["rounds"] <= 3 * small["rounds"]
    assert large["local_rounds"] <= 3 * small["local_rounds"]


@pytest.mark.large
def test_tokens_soon_walk_as_far_as_a_chain_of_parallel_edges_needs(cleave):
    """The first vertex has 31 edges too many, and each of the others has room for one."""
    chain = cleave.write("g.txt", "".join(f"{v} {v + 1}\n" * 64 for v in range(399)))
    options = "--keep-repeats", "--eps", "0.001", *settings(start="worst"), *PACKED
    assert cleave.run("orient", chain, *options).report["local_rounds"] <= 25_000


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_no_method_pads_the_clock(cleave, problem, method):
    graph = nx.barabasi_albert_graph(300, 6, seed=1)
    report = cleave.run(problem, graph, "--method", method, *PACKED).report
    assert report["local_rounds"] <= 2000
    assert report["global_waits"] <= oracle.ROWS[problem, method].global_waits <= 2


@pytest.mark.parametrize(("problem", "method"), SUBROUTINES)
def test_subroutines_return_and_wait_for_quiet_as_promised(cleave, problem, method):
    graph = nx.disjoint_union(nx.barabasi_albert_graph(80, 5, seed=1), nx.path_graph(3))
    options = [*settings(call=f"{problem}/{method}", start="worst"), *PACKED]
    options += ["--verify-as", problem, "--method", method]
    outcome = cleave.run(program("call"), graph, *options)
    returned = {line.split()[-1] for line in outcome.stderr.splitlines() if "returned at" in line}
    promise = oracle.ROWS[problem, method].subroutine
    assert outcome.report["global_waits"] == (promise == Subroutine.AFTER_QUIET)
    assert len(returned) == 1 or promise == Subroutine.APART


@pytest.mark.parametrize(("problem", "method"), RETURNING_TOGETHER)
def test_subroutines_return_together_though_a_vertex_is_cut_off(cleave, problem, method):
    options = [*settings(call=f"{problem}/{method}"), *faults("cut:vertex=0"), *PACKED]
    outcome = cleave("run", program("call"), "complete:n=10", *options)
    returned = [line.split()[-1] for line in outcome.stderr.splitlines() if "returned at" in line]
    assert returned == returned[:1] * 10 != []


@pytest.mark.parametrize(
    ("problem", "graph", "options"),
    [
        ("edge-color", "star:n=100000", settings(depth=1)),
        ("split", "star:n=20000", ["--method", "randomized", "--eps", "0.001"]),
        ("orient", "complete:n=128", ["--eps", "0.9", *settings(steps=10**9, searches=10**9)]),
        ("forests", "complete:n=9", ["--method", "stars", *settings(length=10**9)]),
    ],
)
def test_a_schedule_past_the_end_of_the_clock_is_refused(cleave, problem, graph, options):
    refusal = cleave.run(problem, graph, "--constants", "paper", *options, status=2)
    assert "the clock ends at 2⁶³" in refusal.stderr
    assert refusal.report["processes"] == 0
