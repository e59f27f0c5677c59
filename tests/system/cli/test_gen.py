"""Each family has the shape that it names, a seed repeats it, and inline graphs are the same."""

import subprocess

import networkx as nx
import oracle
import pytest
from harness import SHARED_GRAPHS


def generate(cleave, words):
    outcome = cleave("gen", *words.split())
    assert outcome.status == 0, outcome.stderr
    graph = oracle.read_graph(cleave.write("g.txt", outcome.stdout))
    assert len(outcome.stdout.splitlines()) == len(graph.edges) + nx.number_of_isolates(graph)
    return graph


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("complete n=6", nx.complete_graph(6)),
        ("complete n=1", nx.complete_graph(1)),
        ("cycle n=7", nx.cycle_graph(7)),
        ("circulant n=11 d=4", nx.circulant_graph(11, [1, 2])),
        ("bipartite a=3 b=4", nx.complete_bipartite_graph(3, 4)),
        ("grid rows=3 cols=5", nx.grid_2d_graph(3, 5)),
        ("torus rows=3 cols=5", nx.grid_2d_graph(3, 5, periodic=True)),
        ("path n=6", nx.path_graph(6)),
        ("path n=1", nx.path_graph(1)),
        ("star n=6", nx.star_graph(5)),
        ("hypercube d=4", nx.hypercube_graph(4)),
        ("gnp n=5 p=0", nx.empty_graph(5)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_fixed_families(cleave, words, expected):
    assert nx.is_isomorphic(generate(cleave, words), expected)


@pytest.mark.parametrize(("n", "d"), [(1, 0), (4, 3), (5, 2), (6, 2), (7, 4), (41, 20), (1000, 3)])
def test_regular(cleave, n, d):
    for seed in range(4):
        assert [k for _, k in generate(cleave, f"regular n={n} d={d} seed={seed}").degree] == [
            d
        ] * n


def test_random_families(cleave):
    assert nx.is_tree(generate(cleave, "tree n=200"))
    assert 4200 < len(generate(cleave, "gnp n=300 p=0.1").edges) < 4800
    assert nx.is_bipartite(generate(cleave, "bipartite a=20 b=30 p=0.5"))
    power_law = generate(cleave, "power-law n=2000 m=3")
    assert len(power_law.edges) == 3 * 1997
    assert max(degree for _, degree in power_law.degree) > 60


def has_cycle_below(graph, length):
    """Looks for two walks from a vertex that never turn back, and meet."""
    neighbors = {v: list(graph[v]) for v in graph}
    for root in graph:
        depth, walks = {root: 0}, [(None, root)]
        for steps in range(1, length // 2 + 1):
            walks = [(u, v) for before, u in walks for v in neighbors[u] if v != before]
            for _, v in walks:
                if v in depth and depth[v] + steps < length:
                    return True
                depth.setdefault(v, steps)
    return False


@pytest.mark.parametrize(("graph", "girth"), [(nx.petersen_graph(), 5), (nx.heawood_graph(), 6)])
def test_the_check_of_the_girth(graph, girth):
    assert not has_cycle_below(graph, girth)
    assert has_cycle_below(graph, girth + 1)


@pytest.mark.parametrize(
    ("n", "d", "vertices", "girth"),
    [(0, 3, 24, 6), (100, 3, 120, 8), (100, 5, 120, 4), (1000, 3, 1320, 14), (2000, 4, 2184, 8)],
)
def test_high_girth(cleave, n, d, vertices, girth):
    for seed in range(2):
        graph = generate(cleave, f"high-girth n={n} d={d} seed={seed}")
        assert [k for _, k in graph.degree] == [d] * vertices
        assert nx.is_connected(graph)
        assert not has_cycle_below(graph, girth)


def test_the_seed_decides_a_graph_of_high_girth(cleave):
    texts = [cleave("gen", "high-girth", "n=1000", f"seed={seed}").stdout for seed in (0, 0, 1)]
    assert texts[0] == texts[1] != texts[2]


@pytest.mark.parametrize("command", ["gen foo n=3", "gen foo", "info foo:n=3", "run split foo:n=3"])
def test_an_unknown_family_lists_the_known_ones(cleave, command):
    outcome = cleave(*command.split())
    assert outcome.status == 2
    assert 'no family of graphs "foo"' in outcome.stderr
    assert {"regular", "path", "star", "torus", "high-girth"} <= set(outcome.stderr.split())


def test_a_file_may_be_named_like_a_family(cleave):
    cleave.write("foo:n=3", "a b\n")
    assert cleave("info", "foo:n=3").status == 0
    assert "No such file" in cleave("info", "./bar:n=3").stderr


def test_the_seed_decides(cleave):
    texts = [
        cleave("gen", "tree", "n=50", *seed).stdout
        for seed in ([], ["seed=0"], ["seed=1"], ["--seed", 1])
    ]
    assert texts[0] == texts[1] != texts[2] == texts[3]


def test_an_inline_graph_is_the_generated_file(cleave):
    assert cleave("gen", "gnp", "n=40", "p=0.05", "-o", "g.txt").status == 0
    runs = [cleave.run("orient", graph) for graph in ("g.txt", "gnp:n=40,p=0.05")]
    assert runs[0].result == runs[1].result
    assert runs[0].report["graph"] == runs[1].report["graph"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("torus rows=2 cols=5", "at least 3"),
        ("high-girth n=100 d=2", "from 3 to 5"),
        ("high-girth n=100 d=6", "from 3 to 5"),
        ("high-girth n=4000000000", "over the limits"),
        ("regular n=5", "needs d=VALUE"),
        ("regular n=5 d=3", "n·d even"),
        ("cycle n=5 k=1", 'no key "k"'),
        ("cycle n=five", "whole number"),
        ("cycle 5", "KEY=VALUE"),
        ("cycle n=5 n=6", "twice"),
        ("gnp n=5 p=2", "from 0 to 1"),
        ("complete n=1000000", "over the limits"),
        ("hypercube d=5000", "over the limits"),
    ],
)
def test_a_bad_description_is_refused(cleave, words, message):
    outcome = cleave("gen", *words.split())
    assert outcome.status == 2
    assert message in outcome.stderr


def test_long_parameters_are_read_whole(cleave):
    assert cleave("gen", "path", f"n={'0' * 2000}3").stdout == "0 1\n1 2\n"


def test_rmat_is_skewed_simple_and_the_graph_of_the_baseline(cleave):
    outcome = cleave("gen", "rmat", "scale=10", "m=4")
    rows = [line for line in outcome.stdout.splitlines() if not line.startswith("#")]
    graph = nx.parse_edgelist(rows)
    assert (len(rows), outcome.stderr) == (graph.number_of_edges(), "")
    assert max(degree for _, degree in graph.degree) > 20 * 2 * len(rows) / len(graph)
    assert cleave("gen", "rmat", "scale=10", "m=4", "seed=1").stdout != outcome.stdout
    assert "over the limits" in cleave("gen", "rmat", "scale=9999", "m=4").stderr
    baseline = SHARED_GRAPHS.parent / "bench/rmat.c"
    if baseline.exists():
        subprocess.run(["cc", "-O1", baseline, "-o", cleave.directory / "rmat"], check=True)
        theirs = cleave(10, 4, executable=cleave.directory / "rmat").stdout
        assert [row.split() for row in rows] == [row.split() for row in theirs.splitlines()]
