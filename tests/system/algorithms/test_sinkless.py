"""Sinkless and balanced orientations: each branch, and how the costs grow."""

import math
import sys

import networkx as nx
import oracle
import pytest
from harness import faults, program, settings

PACKED = ("--vertices-per-process", 5000)
RANDOMIZED = ("--method", "randomized")
DONOR = ("--method", "donor")
TUTTE_12_CAGE = nx.LCF_graph(
    126, [17, 27, -13, -59, -35, 35, -11, 13, -53, 53, -27, 21, 57, 11, -21, -57, 59, -17], 7
)
METHODS = ["deterministic", "randomized"]
ORIENTATIONS = [row for row in oracle.METHODS if row[0] in ("sinkless", "balanced")]
IDS = ["input", "random", "reverse"]


def layers(count, width):
    """Parallel paths, and a random matching within each layer. IDs rise along the paths."""
    graph = nx.empty_graph(count * width)
    graph.add_edges_from((u, u + width) for u in range((count - 1) * width))
    for layer in range(count):
        rungs = nx.random_regular_graph(1 if 0 < layer < count - 1 else 2, width, seed=layer)
        graph.add_edges_from((layer * width + u, layer * width + v) for u, v in rungs.edges)
    return graph


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


HARD_GRAPHS = {
    "torus": numbered(nx.grid_2d_graph(20, 30, periodic=True)),
    "honeycomb": numbered(nx.hexagonal_lattice_graph(14, 20, periodic=True)),
    "cage": TUTTE_12_CAGE,
    "tree": nx.balanced_tree(2, 9),
    "ladder": nx.circular_ladder_graph(500),
    "layers": layers(25, 60),
    "irregular": nx.barabasi_albert_graph(400, 3, seed=1),
}


def run(cleave, problem, graph, *options, eps="0.1"):
    outcome = cleave.run(problem, graph, "--eps", eps, *PACKED, *options)
    oracle.check(graph, outcome, eps)
    assert outcome.report["global_waits"] == 0
    return outcome


def local_rounds(cleave, problem, generated, *options):
    report = cleave.run(problem, generated, "--vertices-per-process", 1000000, *options).report
    assert (report["verified"], report["global_waits"]) == (True, 0)
    return report["local_rounds"]


def test_a_tree_is_served_from_its_half_edges(cleave):
    outcome = run(cleave, "sinkless", nx.balanced_tree(2, 7), *settings(degree=3))
    assert outcome.counter("half_edges") > 0 < outcome.counter("long_vertices")
    assert outcome.counter("short_vertices") == 0


@pytest.mark.parametrize("ids", IDS)
def test_a_cage_is_served_from_its_cycles(cleave, ids):
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, "--ids", ids)
    assert outcome.counter("short_vertices") >= 12
    assert outcome.counter("short_vertices") + outcome.counter("long_vertices") == 126


@pytest.mark.parametrize("seed", range(6))
def test_least_cycles_never_conflict_on_dense_graphs(cleave, seed):
    graph = nx.random_regular_graph(4 + seed, 24, seed)
    outcome = run(cleave, "sinkless", graph, "--constants", "paper", "--ids", "random")
    assert outcome.counter("short_vertices") > 0


def test_rounds_grow_like_log_n_and_messages_stay_small(cleave):
    for n in (100, 1000, 10000):
        outcome = run(cleave, "sinkless", nx.random_regular_graph(3, n, seed=1))
        assert outcome.counter("short_vertices") > 0 < outcome.counter("long_vertices")
        assert outcome.report["local_rounds"] <= 3 * math.log2(n)
        assert outcome.report["max_message_bytes"] < 100


def test_all_three_bad_types_in_several_components(cleave):
    graph = nx.disjoint_union_all(nx.random_regular_graph(10, 200, seed) for seed in range(4))
    outcome = run(cleave, "sinkless", graph, *RANDOMIZED)
    types = [outcome.counter(f"bad_type_{number}") for number in (1, 2, 3)]
    assert all(types)
    assert sum(types) == outcome.counter("bad_vertices") < len(graph)
    served = sum(map(outcome.counter, ("half_edges", "short_vertices", "long_vertices")))
    assert served == sum(types)


def test_an_irregular_graph_gets_copy_nodes(cleave):
    outcome = run(cleave, "sinkless", nx.barabasi_albert_graph(200, 6, seed=1), *RANDOMIZED)
    assert outcome.counter("copy_nodes") > 0


@pytest.mark.parametrize("radius", [1, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_clusters_are_contracted_and_run_the_marking(cleave, seed, radius):
    options = [*RANDOMIZED, "--seed", seed, *settings(radius=radius)]
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, *options)
    assert outcome.counter("clustered_vertices") == 126
    assert 1 < outcome.counter("clusters") <= 126 / (1 + radius)
    assert outcome.counter("bad_vertices") <= outcome.counter("clusters")


def test_short_cycles_go_before_the_clusters(cleave):
    outcome = run(cleave, "sinkless", nx.random_regular_graph(3, 600, seed=1), *RANDOMIZED)
    assert outcome.counter("short_vertices") > 0 < outcome.counter("clusters")
    assert outcome.counter("bad_vertices") > 0


def test_the_constants_of_the_paper_clear_longer_cycles(cleave):
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, *RANDOMIZED, "--constants", "paper")
    assert outcome.counter("short_vertices") + outcome.counter("long_vertices") == 126


@pytest.mark.parametrize("degree", [3, 8])
def test_with_the_constants_of_the_paper_randomized_is_deterministic(cleave, degree):
    graph = nx.random_regular_graph(degree, 300, seed=1)
    deterministic, randomized = (
        run(cleave, "sinkless", graph, "--method", method, "--constants", "paper").report
        for method in METHODS
    )
    for key in ("local_rounds", "messages", "counters"):
        assert randomized[key] == deterministic[key]


@pytest.mark.parametrize("method", METHODS)
def test_balanced_needs_its_reversed_pass(cleave, method):
    graph = nx.random_regular_graph(24, 100, seed=1)
    outcome = run(cleave, "balanced", graph, "--method", method, eps="0.01")
    assert outcome.counter("copy_nodes") > 0 < outcome.counter("reversed_pass")
    assert (outcome.counter("bad_vertices") > 0) == (method == "randomized")
    assert outcome.report["achieved"] >= outcome.report["bound"] > 0


def test_marks_alone_balance_high_degrees(cleave):
    outcome = run(cleave, "balanced", nx.complete_graph(200), *RANDOMIZED, eps="0.15")
    assert outcome.counter("bad_vertices") == 0


def test_nobody_searches_a_tree_for_long_cycles(cleave):
    outcome = run(cleave, "sinkless", nx.balanced_tree(2, 10), *RANDOMIZED, "--constants", "paper")
    assert (
        next(p for p in outcome.report["phases"] if p["name"] == "short cycles")["messages"] < 20000
    )


def test_every_node_on_a_cycle_of_six_goes_before_the_clusters(cleave):
    graph = HARD_GRAPHS["honeycomb"]
    assert run(cleave, "sinkless", graph, *RANDOMIZED).counter("short_vertices") == len(graph)


@pytest.mark.parametrize("ids", IDS)
def test_the_leaders_are_an_independent_set_that_the_seed_does_not_change(cleave, ids):
    """In a cage of girth 12, a leader has 4 vertices to itself and covers at most 10."""
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, *RANDOMIZED, "--ids", ids)
    assert 126 / 10 <= outcome.counter("clusters") <= 126 / 4
    if ids != "random":
        other = run(cleave, "sinkless", TUTTE_12_CAGE, *RANDOMIZED, "--ids", ids, "--seed", 9)
        assert other.counter("clusters") == outcome.counter("clusters")


@pytest.mark.parametrize("ids", IDS)
@pytest.mark.parametrize("name", HARD_GRAPHS)
def test_hard_graphs_take_few_rounds_for_any_ids(cleave, name, ids):
    for problem, method, most in [
        ("sinkless", "deterministic", 40),
        ("sinkless", "randomized", 200),
        ("sinkless", "donor", 20),
        ("balanced", "deterministic", 60),
    ]:
        outcome = run(cleave, problem, HARD_GRAPHS[name], "--method", method, "--ids", ids)
        assert outcome.report["local_rounds"] <= most


@pytest.mark.parametrize("seed", range(4))
def test_the_second_pass_of_balanced_starts_at_different_times(cleave, seed):
    """With all four edges in play, a wave from the one gap serves the first pass."""
    graph = nx.random_regular_graph(4, 400, seed)
    graph.remove_edge(*next(iter(graph.edges)))
    outcome = run(cleave, "balanced", graph, "--ids", "random", *settings(degree=4))
    assert outcome.counter("reversed_pass") > 50
    assert outcome.report["local_rounds"] <= 60


@pytest.mark.parametrize(("problem", "method"), ORIENTATIONS)
def test_time_follows_the_component_and_not_the_graph(cleave, problem, method):
    one = nx.complete_graph(5)
    rounds = [
        run(cleave, problem, graph, "--method", method).report["local_rounds"]
        for graph in (one, nx.disjoint_union_all([one] * 200))
    ]
    assert rounds[0] == rounds[1] <= 30


@pytest.mark.parametrize(("problem", "method"), ORIENTATIONS)
def test_the_constants_of_the_paper_keep_a_fixed_schedule(cleave, problem, method):
    options = ["--method", method, "--constants", "paper"]
    easy, hard = (
        run(cleave, problem, graph, *options).report
        for graph in (nx.circular_ladder_graph(63), TUTTE_12_CAGE)
    )
    assert easy["local_rounds"] == hard["local_rounds"] > easy["rounds"]


@pytest.mark.parametrize("function", range(5))
@pytest.mark.parametrize("degree", [None, 8])
def test_the_public_functions_return_in_one_round_everywhere(cleave, function, degree):
    mixed = nx.disjoint_union_all([TUTTE_12_CAGE, nx.path_graph(4), nx.complete_graph(30)])
    graph = nx.random_regular_graph(degree, 100, seed=1) if degree else mixed
    outcome = cleave.run(program("orient_in_step"), graph, *PACKED, *settings(function=function))
    assert len(set(outcome.values.values())) == 1
    assert 0 not in outcome.values.values()
    assert outcome.report["global_waits"] == 0


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("first_round", [2, 9, 60])
def test_clusters_end_although_messages_are_lost(cleave, first_round, seed):
    lossy = faults(f"drop:p=0.3,round={first_round}")
    options = [*RANDOMIZED, *PACKED, "--seed", seed, *lossy]
    report = cleave.run("sinkless", TUTTE_12_CAGE, *options, status=1).report
    assert report["counters"]["clusters"] > 0
    assert report["damage"]["edges"]


@pytest.mark.parametrize("seed", range(3))
def test_randomized_is_quick_at_degree_8(cleave, seed):
    assert local_rounds(cleave, "sinkless", "regular:n=3000,d=8", *RANDOMIZED, "--seed", seed) <= 30


@pytest.mark.large
def test_randomized_hardly_grows_from_1000_to_100000_vertices(cleave):
    small = [
        local_rounds(cleave, "sinkless", "regular:n=1000,d=3", *RANDOMIZED, "--seed", seed)
        for seed in range(5)
    ]
    large = local_rounds(cleave, "sinkless", "regular:n=100000,d=3", *RANDOMIZED)
    assert max(*small, large) <= 400
    assert large <= 1.25 * min(small)


@pytest.mark.large
@pytest.mark.parametrize("ids", IDS)
def test_deterministic_is_quick_on_20000_vertices(cleave, ids):
    assert local_rounds(cleave, "sinkless", "regular:n=20000,d=3", "--ids", ids) <= 100


@pytest.mark.parametrize("seed", range(4))
def test_the_waves_from_donors_serve_a_cage(cleave, seed):
    """Each vertex is a donor with probability 1/4."""
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, *DONOR, "--seed", seed)
    assert 126 / 8 <= outcome.counter("donors") <= 126 * 3 / 8
    assert outcome.counter("long_vertices") == 126


def two_halves_and_a_bridge():
    """The smallest cubic graph with a bridge. Each half is K₄ with one edge subdivided."""
    half = nx.complete_graph(4)
    half.remove_edge(0, 1)
    nx.add_path(half, [0, 4, 1])
    graph = nx.disjoint_union(half, half)
    graph.add_edge(4, 9)
    return graph


@pytest.mark.parametrize("constants", ["practical", "paper"])
@pytest.mark.parametrize("ids", IDS)
def test_the_search_serves_what_a_donor_cuts_off(cleave, ids, constants):
    """If the only donor of a half gives the bridge away, no wave can enter that half."""
    graph = nx.disjoint_union_all([two_halves_and_a_bridge()] * 100)
    outcome = run(cleave, "sinkless", graph, *DONOR, "--ids", ids, "--constants", constants)
    assert 0 < outcome.counter("short_vertices") < len(graph) / 10
    assert outcome.counter("short_vertices") + outcome.counter("long_vertices") == len(graph)


def test_without_a_donor_the_search_finds_long_cycles(cleave):
    lost_ranks = faults("drop:p=1,at=1")
    outcome = run(cleave, "sinkless", TUTTE_12_CAGE, *DONOR, *lost_ranks)
    assert outcome.counter("donors") == 0
    assert outcome.counter("short_vertices") >= 12


@pytest.mark.parametrize("degree", [4, 5, 8, 30])
def test_donor_is_quick_at_higher_degrees(cleave, degree):
    graph = nx.disjoint_union(nx.random_regular_graph(degree, 300, seed=1), TUTTE_12_CAGE)
    assert run(cleave, "sinkless", graph, *DONOR).report["local_rounds"] <= 20


@pytest.mark.parametrize("family", ["high-girth", "regular"])
@pytest.mark.parametrize(
    ("n", "seeds"),
    [
        (100, 20),
        (1000, 10),
        pytest.param(10000, 3, marks=pytest.mark.large),
        pytest.param(100000, 1, marks=pytest.mark.large),
    ],
)
def test_donor_halts_within_20_rounds_on_cubic_graphs(cleave, family, n, seeds):
    for seed in range(seeds):
        assert local_rounds(cleave, "sinkless", f"{family}:n={n},d=3", *DONOR, "--seed", seed) <= 20


PRINT_PEAK_KIB = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@pytest.mark.large
@pytest.mark.parametrize(
    ("problem", "degree", "options"),
    [
        ("sinkless", 3, []),
        ("sinkless", 3, RANDOMIZED),
        ("sinkless", 3, [*RANDOMIZED, "--constants", "paper"]),
        ("balanced", 4, ["--constants", "paper"]),
    ],
)
def test_high_girth_takes_little_memory(cleave, problem, degree, options):
    graph, packed = f"high-girth:n=10000,d={degree}", ["--vertices-per-process", 1000000]
    measured = [sys.executable, "-c", PRINT_PEAK_KIB]
    outcome = cleave.start(problem, graph, *packed, *options, prefix=measured).finish(0)
    assert outcome.report["max_message_bytes"] < 500
    assert int(outcome.stdout) < 500 * 1024
