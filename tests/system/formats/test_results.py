"""Results in each format: other tools read them, `verify` reads them back, and labels stay text."""

import csv
import json
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest

PLAIN = [
    "=1+1",
    "<b>",
    'a"b',
    "O'Neil, Jr.",
    "東京",
    "'quoted",
    "-5",
    "@x",
    " pad ",
    "#tag",
    '"x"',
    '"open',
    "a&amp;b",
    "node",
]
AWKWARD = ["end\\", "<\\", "\\\t", "\\N", "\\x41", "tab\there", "two\nlines", "\x1b[31m", "\u009b"]
AWKWARD += ["\\x09", "\\x5c", "\\x41\t", "\\xc2\\x9b"]
EXTENSIONS = ["tsv", "csv", "json", "graphml", "dot"]


def run(cleave, problem, labels, extension):
    graph, result = cleave.directory / "g.csv", cleave.directory / f"result.{extension}"
    with graph.open("w", newline="") as out:
        rows = [("source", "target"), *nx.cycle_graph(labels).edges]
        csv.writer(out, quoting=csv.QUOTE_ALL).writerows(rows)
    outcome = cleave("run", problem, graph, "-o", result, "--vertices-per-process", 99)
    assert outcome.status == 0, outcome.stderr
    return graph, result


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("problem", ["edge-color", "orient", "forests", "flood"])
def test_a_result_survives_a_round_trip(cleave, problem, extension):
    graph, result = run(cleave, problem, PLAIN + AWKWARD, extension)
    text = result.read_text()
    assert "\x1b" not in text
    assert "\u009b" not in text
    outcome = cleave("verify", problem, graph, "-", stdin=text)
    assert outcome.status == 0, outcome.stderr
    assert (
        cleave(
            "verify",
            problem,
            graph,
            "-",
            stdin=text.replace("東京", "x", 1 + (extension in ("graphml", "dot")) * 9),
        ).status
        == 1
    )


def test_csv_holds_no_formula(cleave):
    with run(cleave, "edge-color", PLAIN, "csv")[1].open(newline="") as file:
        labels = {row[end] for row in csv.DictReader(file) for end in ("source", "target")}
    assert labels == {f"'{label}" if label[0] in "=@'" else label for label in PLAIN}


def test_json_holds_the_labels_exactly(cleave):
    edges = json.loads(run(cleave, "edge-color", PLAIN + AWKWARD, "json")[1].read_text())["edges"]
    assert {edge[end] for edge in edges for end in ("source", "target")} == set(PLAIN + AWKWARD)
    assert {edge["color"] for edge in edges} == {0, 1, 2}


@pytest.mark.parametrize("problem", ["edge-color", "orient"])
def test_networkx_reads_the_graphml(cleave, problem):
    graph = nx.read_graphml(run(cleave, problem, PLAIN, "graphml")[1])
    assert nx.utils.edges_equal(graph.to_undirected().edges, nx.cycle_graph(PLAIN).edges)
    assert graph.is_directed() == (problem == "orient")
    assert all(
        isinstance(color, int) != graph.is_directed() for *_, color in graph.edges(data="color")
    )


@pytest.mark.parametrize("problem", ["edge-color", "orient"])
def test_graphviz_shows_each_label_as_it_is(cleave, problem):
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    labels = [*PLAIN, "end\\", "\\N", "a>\\", "C:\\x64"]
    drawn = subprocess.run(
        ["dot", "-Tsvg", run(cleave, problem, labels, "dot")[1]], capture_output=True, check=True
    )
    assert not drawn.stderr
    assert {
        text.text for text in ElementTree.fromstring(drawn.stdout).findall(".//{*}text")
    } == set(labels)


@pytest.mark.parametrize(
    ("problem", "text", "status", "cause"),
    [
        ("split", '{"edges": [', 2, "r.json:1: "),
        ("split", '{"edges": [{"source": 1, "target": 2, "color": 0}]}', 2, "labels as strings"),
        ("split", '{"edges": [{"source": "1", "target": "2", "color": -1}]}', 2, "whole number"),
        ("relay", json.dumps({"vertices": [{"vertex": "1", "value": 50}] * 2}), 1, "result twice"),
    ],
    ids=["cut short", "numeric labels", "negative", "doubled vertex"],
)
def test_a_bad_result_names_the_cause(cleave, problem, text, status, cause):
    outcome = cleave("verify", problem, cleave.write("g", "1 2\n"), cleave.write("r.json", text))
    assert outcome.status == status
    assert cause in outcome.stderr


SAVED_AGAIN = {
    "column order": "Color,target,source\n0,2,1\n{},3,2\n",
    "index and notes": ',source,target,color,note\n0,1,2,0,"a,\nb"\n1,2,3,{},\n2,,,,\n',
    "floats": "source,target,color\n1.0,2.0,0.0\n,,\n2.0,3.0,{}.0\n",
    "semicolons": "sep=;\n;;\nsource;target;color;a,b\n1;2;0,00\n2;3;{},00\n;;\n",
    "empty rows": "\nsource\ttarget\tcolor\t\n1\t2\t0\t\n\t\t\t\n2\t3\t{}\t\n \n",
    "quotes in tsv": 'source\tnote\ttarget\tcolor\n"1"\t"a\t""\nb"\t2\t"0"\n2\t\t3\t{}\n',
    "all in quotes": '"source"\t"target"\t"color"\n"1"\t"2"\t"0"\n"2"\t"3"\t"{}"\n',
    "row names of R": '"source" "target" "color"\n"1" 1 2 0\n"2" 2 3 {}\n',
    "bare row names of R": "source\ttarget\tcolor\n1\t1\t2\t0\n2\t2\t3\t{}\n",
    "sorted row names of R": "source\ttarget\tcolor\n2\t2\t3\t{}\n1\t1\t2\t0\n",
    "index without a label": "source,target,color\n0,1,2,0\n1,2,3,{}\n",
    "index between spaces": " source target color\n0 1 2 0\n1 2 3 {}\n",
}


@pytest.mark.parametrize("way", SAVED_AGAIN)
def test_a_table_that_was_saved_again_is_judged_by_its_colors(cleave, way):
    graph = cleave.write("g", "1 2\n2 3\n")
    for color, status in [("1", 0), ("0", 1)]:
        outcome = cleave("verify", "edge-color", graph, "-", stdin=SAVED_AGAIN[way].format(color))
        assert outcome.status == status, outcome.stderr


@pytest.mark.parametrize(
    ("graph", "row"), [("007 02139\n", "7\t2139.0\t0"), ("-a 'b\n", "'-a\t'b\t0")]
)
def test_labels_that_a_spreadsheet_changed_are_found(cleave, graph, row):
    text = f"source\ttarget\tcolor\n{row}\n"
    assert cleave("verify", "edge-color", cleave.write("g", graph), "-", stdin=text).status == 0


@pytest.mark.parametrize(
    ("problem", "text", "status", "cause"),
    [
        ("edge-color", "source,target,color\n1,2,0,7\n1,2,0,7\n", 2, "3 columns"),
        ("edge-color", "source,target,color\n1,2,0.5\n", 2, "whole number"),
        ("edge-color", "source,target,color,color\n1,2,0,1\n", 2, "header"),
        ("edge-color", "source,target,color\n1,2,0,7\n", 2, "3 columns"),
        ("edge-color", "source,target,color\n1,2,NA\n", 1, '"1" - "2"'),
        ("edge-color", "source,target,color\n1.5,2,0\n", 1, "not in the graph"),
        ("orient", "source,target,color\n1,2,0\n", 2, "header"),
    ],
)
def test_a_table_that_lost_its_meaning_is_not_accepted(cleave, problem, text, status, cause):
    outcome = cleave("verify", problem, cleave.write("g", "1 2\n"), "-", stdin=text)
    assert (outcome.status, cause in outcome.stderr) == (status, True), outcome.stderr


def as_networkx(cleave, problem, text, *options):
    """The result under each key that a version of networkx reads by default."""
    graph = cleave.write("g", text)
    assert cleave("run", problem, graph, "-o", "r.json", *options).status == 0
    assert cleave("verify", problem, graph, "r.json", *options).status == 0
    result = json.loads((cleave.directory / "r.json").read_text())
    assert result["links"] == result["edges"]
    return nx.node_link_graph(result)


@pytest.mark.parametrize("problem", ["edge-color", "orient", "flood"])
def test_networkx_loads_the_json(cleave, problem):
    graph = as_networkx(cleave, problem, "a b\nb c\nd d\n")
    assert list(graph) == list("abcd")
    assert nx.utils.edges_equal(graph.to_undirected().edges, [("a", "b"), ("b", "c")])
    assert (graph.is_directed(), graph.is_multigraph()) == (problem == "orient", False)
    assert len(nx.get_edge_attributes(graph, "color")) == 2 * (problem == "edge-color")
    assert len(nx.get_node_attributes(graph, "value")) == 4 * (problem == "flood")


@pytest.mark.parametrize(("right", "nodes"), [("b", ["a", "b"]), ("a", ["L/a", "R/a"])])
def test_json_keeps_sides_and_parallel_edges_apart(cleave, right, nodes):
    text = "source,target\n" + f"a,{right}\n" * 2
    graph = as_networkx(cleave, "edge-color", text, "--bipartite", "--keep-repeats")
    assert list(graph) == nodes
    assert [(e["left"], e["right"]) for *_, e in graph.edges(data=True)] == [("a", right)] * 2


def test_a_backslash_survives_dot(cleave):
    labels = ["a\\b", "\\\\host\\share", "end\\", "two\\\\", 'a\\"b', "\\N"]
    labels += ["a>\\", '<\\"', "C:\\x64\\bin", "C:\\x86\\", "\\x41", "A"]
    graph, result = run(cleave, "edge-color", labels, "dot")
    assert cleave("verify", "edge-color", graph, result).status == 0
    assert cleave("run", "flood", result, "-o", "again.json").status == 0
    again = json.loads((cleave.directory / "again.json").read_text())
    assert {node["id"] for node in again["nodes"]} == set(labels)
    if shutil.which("gvpr"):
        names = subprocess.check_output(["gvpr", "N { print($.name) }", result], text=True)
        assert set(names.splitlines()) == set(labels)
