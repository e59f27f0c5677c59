"""cleave drops directions, and says so wherever the file had some."""

import networkx as nx
import pytest
from harness import program, settings

ARCS = [(0, 1), (2, 1)]
MATRIX = "%%MatrixMarket matrix coordinate pattern"
GRAPHML = """<graphml><graph edgedefault="{}"><node id="a"/><node id="b"/><node id="c"/>
<edge source="a" target="b" {}/><edge source="c" target="b" {}/></graph></graphml>"""
GEXF = """<gexf><graph {}><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
<edge source="a" target="b"/><edge source="c" target="b" {}/></edges></graph></gexf>"""
JSON = '{%s, "links": [{"source": 1, "target": 2}, {"source": 3, "target": 2}]}'
PAIRS = "1 2\n3 2\n"

# Each holds a path of two edges: first as a directed graph, and then as an undirected one.
FILES = {
    "graphml": [GRAPHML.format(kind, "", "") for kind in ("directed", "undirected")],
    "graphml edges": [
        GRAPHML.format("undirected", "", 'directed="true"'),
        GRAPHML.format("directed", 'directed="false"', 'directed="false"'),
    ],
    "gexf": [GEXF.format(f'defaultedgetype="{kind}"', "") for kind in ("directed", "undirected")],
    "gexf edges": [GEXF.format("", f'type="{kind}"') for kind in ("directed", "mutual")],
    "gml": ["\n".join(nx.generate_gml(kind(ARCS))) for kind in (nx.DiGraph, nx.Graph)],
    "dot": ["strict digraph { a -> b; c -> b }", "graph { a -- b; c -- b }"],
    "pajek": [f"*Vertices 3\n*Arcs\n{PAIRS}*Edges\n", f"*Vertices 3\n*Arcs\n*Edges\n{PAIRS}"],
    "pajek lists": [f"*Vertices 3\n*{kind}list\n2 1 3\n" for kind in ("Arcs", "Edges")],
    "pajek matrix": [f"*Vertices 3\n*Matrix\n0 1 0\n{x} 0 1\n0 1 0\n" for x in "01"],
    "json": [JSON % f'"directed": {flag}' for flag in ("true", "false")],
    "graphology": [JSON % f'"options": {{"type": "{un}directed"}}' for un in ("", "un")],
    "mtx": [f"{MATRIX} {kind}\n3 3 2\n{PAIRS}" for kind in ("general", "symmetric")],
    "mtx mirrors": [f"{MATRIX} general\n3 3 4\n{PAIRS}2 1\n2 {x}\n" for x in "23"],
    "matrix": [f",a,b,c\na,0,1,0\nb,{x},0,1\nc,0,1,0\n" for x in "01"],
    "digraph6": [">>digraph6<<&BOO\n", "Bg\n"],
    "dimacs": ["p sp 3 2\na 1 2 5\na 3 2 5\n", "p edge 3 2\ne 1 2\ne 3 2\n"],
    "arrows": ["a -- b\nb <- c\n", "a -- b\nb <-> c\n"],
    "konect": [f"% {kind} unweighted\n{PAIRS}" for kind in ("asym", "sym")],
    "snap": [f"# Directed graph: g\n{PAIRS}", f"# Undirected graph\n# once directed\n{PAIRS}"],
    "comment": [f"// g, directed={flag}\n{PAIRS}" for flag in (True, False)],
    "prose": [f"# It is {word} directed.\n{PAIRS}" for word in ("really", "not")],
    "gephi": [f"Source,Target,Type\na,b,Undirected\nc,b,{x}irected\n" for x in ("D", "Und")],
    "column": [f"from,to,directed\na,b,0\nc,b,{x}\n" for x in "10"],
}


def warns(outcome):
    assert outcome.status == 0, outcome.stderr
    lines = outcome.stderr.splitlines()
    return any(line.startswith("warning") and "is directed" in line for line in lines)


@pytest.mark.parametrize("name", FILES)
def test_a_program_of_your_own_is_warned_of_a_directed_file(cleave, name):
    for text, is_directed in zip(FILES[name], (True, False), strict=True):
        outcome = cleave.run(program("echo"), cleave.write("g", text), "--quiet")
        assert [outcome.report["graph"][field] for field in ("vertices", "edges")] == [3, 2]
        assert warns(outcome) == is_directed


def test_sweep_exec_and_verify_warn_too(cleave):
    graph = cleave.write("g", "digraph { a -> b; c -> b }")
    distances = cleave.write("d.tsv", "vertex\tvalue\na\t0\nb\t1\nc\t2\n")
    assert warns(cleave("sweep", program("echo"), graph, "--quiet"))
    script = """read line; echo '{"output": 1, "done": true}'"""
    assert warns(cleave("run", "--exec", script, graph, "--quiet"))
    assert warns(cleave("verify", "shortest-paths", graph, distances, *settings(root="a")))


def test_a_built_in_method_gets_a_note(cleave):
    outcome = cleave.run("edge-color", cleave.write("g", "digraph { a -> b }"))
    assert not warns(outcome)
    assert "is directed" in outcome.stderr


def test_only_the_chosen_graph_of_a_file_counts(cleave):
    graph = cleave.write("g", "digraph { a -> b } graph { a -- b }")
    assert [warns(cleave.run(program("echo"), graph, "--graph", n)) for n in (1, 2)] == [1, 0]
