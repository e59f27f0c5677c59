"""Adjacency lists and matrices, node-link JSON, GEXF and SIF."""

import io
import json

import networkx as nx
import pytest
from harness import program
from reading import info, read, refusal
from samples import SAMPLES


def edges_of(text):
    return {frozenset(edge.replace("_", " ").split("|")) for edge in text.split()}


def written_by(writer):
    def write(graph):
        writer(graph, out := io.BytesIO())
        return out.getvalue()

    return write


WRITERS = {
    "adjlist": written_by(nx.write_adjlist),
    "multiline": written_by(nx.write_multiline_adjlist),
    "gexf": written_by(nx.write_gexf),
    "json": lambda graph: json.dumps(nx.node_link_data(graph)),
}
LABELS = {"numbers": lambda v: 9 - v, "words": "é{}😀".format, "tuples": lambda v: (v, -v)}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("labels", LABELS)
def test_what_networkx_writes(cleave, writer, labels):
    graph = nx.gnm_random_graph(8, 12, seed=1)
    graph.add_node(8)
    graph = nx.relabel_nodes(graph, LABELS[labels])
    edges, count, said = read(cleave, "nameless", WRITERS[writer](graph))
    assert (edges, count) == ({frozenset(map(str, edge)) for edge in graph.edges}, 9)
    assert "warning" not in said


@pytest.mark.parametrize("writer", WRITERS)
def test_parallel_edges_from_networkx(cleave, writer):
    text = WRITERS[writer](nx.MultiGraph(["ab", "ab", "bc"]))
    assert info(cleave, cleave.write("g", text))["edges"] == 2
    assert info(cleave, cleave.write("g", text), "--keep-repeats")["edges"] == 3


@pytest.mark.parametrize("writer", WRITERS)
def test_names_of_two_words_are_read_or_warned_of(cleave, writer):
    graph = nx.path_graph(["Ann Lee", "Bo Kim", "Cy Lee"])
    edges, _, said = read(cleave, "g", WRITERS[writer](graph))
    if writer == "adjlist":
        assert "If labels hold spaces" in said
    else:
        assert edges == set(map(frozenset, graph.edges))


@pytest.mark.parametrize(
    ("form", "text", "edges", "vertices"),
    [
        ("adjlist", "a b c\nb a\nc a\nd\n", "a|b a|c", 4),
        ("adjlist", "a: b, c\nb: [a]\nd:\n", "a|b a|c", 4),
        ("adjlist", "Ann Lee: b c\n", "Ann_Lee|b Ann_Lee|c", 3),
        ("adjlist", 'a,"b, ""c""",,\n,,,\nd,a,,\n', 'a|b,_"c" a|d', 3),
        ("adjlist", "a b\tc d\te\n", "a_b|c_d a_b|e", 3),
        ("adjlist", "0 2 # a remark\n1\n2\n", "0|2", 3),
        ("matrix", "0 1 0\n1 0 1\n0 1 0\n", "0|1 1|2", 3),
        ("matrix", "0.0e+00 1.0e+00\n0.0e+00 0.0e+00\n", "0|1", 2),
        ("matrix", "a,b,c\n0,1,0\n1,0,0\n0,0,0\n", "a|b", 3),
        ("matrix", "7,8,9\n0,1,0\n1,0,0\n0,0,0\n", "7|8", 3),
        ("matrix", "a,0,1,0\nb,1,0,0\nc,0,0,0\n", "a|b", 3),
        ("matrix", "7,0,1,0\n8,1,0,0\n9,0,0,0\n", "7|8", 3),
        ("matrix", "id,7,8\n7,0,1\n8,1,0\n", "7|8", 2),
        ("matrix", ",a,b,c\nc,,,\nb,1,,\na,,1,\n", "a|b", 3),
        ("matrix", "a,b\nFalse,True\nTrue,False\n", "a|b", 2),
        ("matrix", ";a;b;c\na;0,0;0,5;0,0\nb;0,5;0;0\nc;0;0;0\n", "a|b", 3),
        (None, '"a b" "c"\n"a b" 0 1\n"c" 1 0\n', "a_b|c", 2),
        (None, "name\ta\tb\na\t0\t2\nb\t2\t0\n", "a|b", 2),
        (None, "sep=;\nA title;;\n;;\n;a;b\na;0;1\n;;\nb;1;0\n;;\n", "a|b", 2),
        (None, ",a,b,\na,0,1,\nb,1,0,\n", "a|b", 2),
        ("matrix", ",1,\n1,,\n,,\n", "0|1", 3),
        ("matrix", '"","V1","V2"\n"1",0,1\n"2",1,0\n', "V1|V2", 2),
        (None, ",1.0.1,1.0.2\n1.0.1,0,1\n1.0.2,1,0\n", "1.0.1|1.0.2", 2),
        ("sif", "a pp b c\nb pd c\nd\n", "a|b a|c b|c", 4),
        ("sif", "a b\tbinds to\tc\nd e\n", "a_b|c", 3),
        (None, '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}', "a|b", 2),
        (None, '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":1,"target":0}]}', "a|b", 2),
        (None, '{"edges":[{"from":"a\\"","to":["b",1]}],"nodes":["c"]}', "a\"|('b',_1)", 3),
        (None, '*Network n\n*Date "x"\n*Notes\nsome words\n*Vertices 2\n*Edges\n1 2\n', "1|2", 2),
    ],
)
def test_the_ways_that_people_write_them(cleave, form, text, edges, vertices):
    options = ["--format", form] if form else []
    assert read(cleave, "g", text, *options)[:2] == (edges_of(edges), vertices)


def test_an_extension_chooses_lists_and_sif(cleave):
    assert info(cleave, cleave.write("g.adjlist", "a b c\n"))["edges"] == 2
    assert info(cleave, cleave.write("g.sif", "a b c\n"))["edges"] == 1


def test_a_matrix_may_be_wide(cleave):
    rows = [[int(abs(i - j) == 1) for j in range(300)] for i in range(300)]
    text = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    assert info(cleave, cleave.write("g", text), "--format", "matrix")["edges"] == 299


@pytest.mark.parametrize(("form", "text"), [("matrix", "0 2\n2 0\n"), ("adjlist", "a b\nb a\n")])
def test_an_edge_from_both_ends_is_no_repeat(cleave, form, text):
    assert info(cleave, cleave.write("g", text), "--format", form, "--keep-repeats")["edges"] == 1
    assert "merged" not in read(cleave, "g", text, "--format", form)[2]


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (",x,y,z\na,1,0,1\nb,0,1,0\n", "a|x a|z b|y"),
        (",x,y\n5,1,0\n6,0,1\n7,0,1\n", "5|x 6|y 7|y"),
        ("a,0,1,0\nb,0,0,1\n", "a|1 b|2"),
        ("0 1 0\n0 0 1\n", "0|1 1|2"),
    ],
)
def test_a_matrix_with_two_sides(cleave, text, edges):
    options = ["--format", "matrix", "--bipartite"]
    outcome = cleave.run("edge-color", cleave.write("g", text), *options)
    assert [f"{row[0]}|{row[1]}" for row in outcome.rows] == edges.split()


@pytest.mark.parametrize(
    ("text", "column", "weights"),
    [
        ("a 2\nb {'kind': 'x', 'w': 1.5}\nc {'w': 2, 'z': 0}\n", "w", [1.5, 2]),
        (",a,b,c\na,0,1.5,1\nb,1.5,0,0\nc,1,0,0\n", "weight", [1, 1.5]),
        (SAMPLES["g.json"], "weight", [2, 2, 2, 2]),
        (SAMPLES["g.gexf"], "weight", [1, 1, 1, 2]),
        (SAMPLES["g.gexf"], "cost", [3, 3, 3, 7]),
    ],
    ids=["multiline", "matrix", "json", "gexf", "gexf-attribute"],
)
def test_weights(cleave, text, column, weights):
    outcome = cleave.run(program("echo"), cleave.write("g", text), "--weights", column)
    assert sorted(float(row[2]) for row in outcome.rows) == weights


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a b\n", "--format adjlist --weights weight", "no weights"),
        ("a b\n", "--format adjlist --bipartite", "--bipartite is for"),
        ("a x b\n", "--format sif --weights weight", "no weights"),
        ("a b\n", "--format sif", "pass --format edgelist"),
        ("a 2\nb {}\n", "", "cut short"),
        ("a 2\nb {}\nb 0\n", "", "bad:3: this should be a neighbour"),
        ("a 1\nb {}\nc {}\n", "", "bad:3: this should be a vertex"),
        ("a 1\nb {}\n", "--weights w", "bad:2: the weight is missing"),
        ("", "--format matrix", "no matrix"),
        ("0 1 1\n0 0 1\n", "--format matrix", "--bipartite"),
        (",a,b\nx,0,1\ny,1,0\n", "--format matrix", "--bipartite"),
        (",a,a\na,0,1\na,1,0\n", "", 'bad:1: the matrix has the label "a" twice'),
        (",a,b\na,0,1\na,1,0\n", "--format matrix", 'bad:3: the matrix has the label "a" twice'),
        (",a,b,c\na,0,1\nb,1,0\n", "--format matrix", "3 labels for 2 columns"),
        ("0 1 1\n1 0 1\n1 1\n", "--format matrix", "bad:3: this row has 2 entries"),
        ("0 1\n1 NA\n", "--format matrix", '"NA" should be a number'),
        ("0 1\n2 0\n", "--format matrix --weights weight", "need one weight"),
        ('{"nodes": [], "adjacency": []}', "", "not a node-link graph"),
        ('{"links": [\n{"source": 1}]}', "", 'bad:2: an edge needs a "source"'),
        ('{"links": [1 2]}', "", "a comma"),
        ('{"links": [oops]}', "", "a value"),
        ('{"links": 3}', "", "a list"),
        ('{"links": []} {}', "", "more after the end"),
        ('{"nodes": [{"id": 1}, {}], "links": []}', "", "others have none"),
        ('{"a": ' + "[" * 5000, "", "nested"),
        (SAMPLES["g.json"], "--weights cost", "bad:2: the weight is missing"),
        (SAMPLES["g.json"], "--bipartite", "--bipartite is for"),
        (SAMPLES["g.gexf"], "--weights size", "the weight is missing"),
        ('<gexf><graph><edge source="a"/></graph></gexf>', "", "a source and a target"),
        ("<gexf/>", "", "no <graph>"),
        (SAMPLES["g.graphml"], "--format gexf", "not GEXF"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 1\n3 1\n", "", "size line"),
    ],
    ids=lambda value: value[:14],
)
def test_a_malformed_file_names_the_cause(cleave, text, options, cause):
    assert cause in refusal(cleave, text, *options.split())
