"""Each family has the shape that it names, a seed repeats it, and inline graphs are the same."""

import networkx as nx
import oracle
import pytest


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
        ("torus n=3", "hypercube"),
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
