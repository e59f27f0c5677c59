"""What a program may output: signed and real numbers, text and labels, for vertices and edges."""

import json
import math
import os
import shlex

import networkx as nx
import pytest
from harness import faults, parse_tsv, program, settings

GRAPH = "a b\nb c\nc d\nd e\ne f\n"
TEXT = '=a, "b"\t<ä>?'
VERTICES = [-1, 0.1, TEXT, -math.inf, -(2**63), None]
EDGES = [-7, "red", "a", 2.0, 2]


def run_kinds(cleave, *options):
    return cleave(
        "run", program("echo"), cleave.write("g", GRAPH), *settings(what="kinds"), *options
    )


def answering(answer):
    return f"--exec=read -r _; echo {shlex.quote(json.dumps({**answer, 'done': True}))}"


@pytest.mark.parametrize(
    "options", [(), ("--vertices-per-process", 4), faults("kill:count=6,round=1")], ids=str
)
def test_json_holds_every_kind_for_edges_and_vertices(cleave, options):
    assert run_kinds(cleave, "-o", "out.json", *options).status == 0
    result = json.loads((cleave.directory / "out.json").read_text())
    assert repr([row["value"] for row in result["vertices"]]) == repr(VERTICES)
    assert repr([row["value"] for row in result["edges"]]) == repr(EDGES)


def test_a_table_of_edges_gets_a_table_of_vertices_beside_it(cleave):
    assert "the vertices are in out.vertices.tsv" in run_kinds(cleave, "-o", "out.tsv").stderr
    edges = (cleave.directory / "out.tsv").read_text()
    assert [row[2] for row in parse_tsv(edges)[1:]] == [str(value) for value in EDGES]
    vertices = parse_tsv((cleave.directory / "out.vertices.tsv").read_text())
    escaped = TEXT.replace("\t", "\\x09")
    assert [row[1] for row in vertices] == [
        "value",
        "-1",
        "0.1",
        escaped,
        "-inf",
        str(-(2**63)),
        "",
    ]
    piped = run_kinds(cleave, "--quiet")
    assert piped.stdout == edges
    assert "leaves out the values of the vertices" in piped.stderr
    run_kinds(cleave, "-o", "out.csv")
    assert '\nc,"\'=a, ""b""' in (cleave.directory / "out.vertices.csv").read_text()


def test_the_second_table_overwrites_no_input(cleave):
    given = cleave.write("out.vertices", "a 1\n")
    outcome = run_kinds(cleave, "-o", "out", "--vertex-input", given)
    assert (outcome.status, given.read_text()) == (3, "a 1\n")
    assert "would overwrite out.vertices" in outcome.stderr


def run_both(cleave, value):
    """Writes b.tsv and b.vertices.tsv, and gives what the run says."""
    command = answering({"output": value, "edge_outputs": [[0, 1]]})
    outcome = cleave("run", command, "path:n=2", "-o", "b.tsv", "--quiet")
    assert outcome.status == 0, outcome.stderr
    assert (cleave.directory / "b.vertices.tsv").read_text().endswith(f"1\t{value}\n")
    return outcome.stderr


def backups(cleave):
    return {path.name: path.read_text() for path in cleave.directory.glob("*~")}


def test_the_second_table_destroys_no_file_of_the_user(cleave):
    theirs = "vertex\tvalue\n0\t5\n1\t5\n"
    cleave.write("b.vertices.tsv", theirs)
    assert "another b.vertices.tsv, which is now b.vertices.tsv.~1~" in run_both(cleave, 1)
    cleave.write("b.vertices.tsv", "edited in place")
    assert "b.vertices.tsv.~2~" in run_both(cleave, 1)
    assert backups(cleave) == {
        "b.vertices.tsv.~1~": theirs,
        "b.vertices.tsv.~2~": "edited in place",
    }


def test_the_second_table_does_not_write_through_a_link(cleave):
    (cleave.directory / "b.vertices.tsv").symlink_to(theirs := cleave.write("theirs", "mine"))
    assert "b.vertices.tsv.~1~" in run_both(cleave, 1)
    assert theirs.read_text() == "mine"


def test_an_equal_second_table_needs_no_backup(cleave):
    cleave.write("b.vertices.tsv", "vertex\tvalue\n0\t1\n1\t1\n")
    assert (run_both(cleave, 1), backups(cleave)) == ("", {})


def test_a_later_run_replaces_the_second_table_of_an_earlier_one(cleave):
    try:
        os.setxattr(cleave.write("probe", ""), "user.probe", b"")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    assert [run_both(cleave, value) for value in (1, 1, 2)] == ["", "", ""]
    assert backups(cleave) == {}


def test_a_file_that_cannot_step_aside_stays(cleave):
    """The name of its backup would be too long."""
    theirs = cleave.write("b" * 242 + ".vertices.tsv", "mine")
    outcome = run_kinds(cleave, "-o", "b" * 242 + ".tsv")
    assert (outcome.status, theirs.read_text()) == (3, "mine")
    assert "cannot be renamed" in outcome.stderr


def test_graph_formats_hold_both(cleave):
    run_kinds(cleave, "-o", "out.graphml")
    graph = nx.read_graphml(cleave.directory / "out.graphml")
    assert (graph.nodes["b"], graph.edges["b", "c"]) == ({"value": "0.1"}, {"value": "red"})
    run_kinds(cleave, "-o", "out.dot")
    text = (cleave.directory / "out.dot").read_text()
    assert '"b" [value="0.1"];' in text
    assert '"a" -- "b" [value="-7"];' in text
    cleave("run", program("echo"), "g", "-o", "real.graphml")
    assert nx.read_graphml(cleave.directory / "real.graphml").edges["a", "b"] == {"value": 1.0}


@pytest.mark.parametrize(
    ("value", "written"),
    [(-1, "-1"), (0.1, "0.1"), ("x y", "x y"), (True, "1"), (None, ""), ({"label": 1}, "b")],
)
def test_a_script_outputs_every_kind(cleave, value, written):
    graph = nx.Graph([("a", "b")])
    assert cleave.run(answering({"output": value}), graph).rows[0] == ["a", written]
    assert cleave.run(answering({"edge_outputs": [[0, value]]}), graph).rows[0][-1] == written


@pytest.mark.parametrize(
    ("one", "other", "status"), [(2, 2.0, 0), (-1, 1, 1), ("a", "b", 1), ("2", 2, 1)]
)
def test_the_two_ends_of_an_edge_must_agree(cleave, one, other, status):
    lines = [
        shlex.quote(json.dumps({"edge_outputs": [[0, x]], "done": True})) for x in (one, other)
    ]
    command = (
        f"--exec=read -r l; case $l in *'\"id\":0'*) echo {lines[0]};; *) echo {lines[1]};; esac"
    )
    outcome = cleave.run(command, nx.path_graph(2), status=status)
    assert ("its two ends disagree" in outcome.stderr) == bool(status)


@pytest.mark.parametrize(
    ("what", "cause"),
    [("nan", "NaN"), ("null", "NULL"), ("nobody", "the IDs end at 0"), ("long", "over 1 MiB")],
)
def test_an_output_that_cannot_be_written_ends_the_run(cleave, what, cause):
    outcome = cleave.run(program("echo"), nx.empty_graph(1), *settings(what=what), status=3)
    assert cause in outcome.report["error"]


def test_a_verifier_of_whole_numbers_rejects_other_values(cleave):
    command = answering({"edge_outputs": [[0, -1]]})
    outcome = cleave.run(command, nx.path_graph(2), "--verify-as", "edge-color", status=1)
    assert "its value -1 is not a whole number from 0" in outcome.stderr
    assert outcome.rows == [["0", "1", "-1"]]


def test_a_real_number_in_a_message_keeps_its_length(cleave):
    outcome = cleave.run(answering({"broadcast": [0.1, {"x": 2.0}]}), nx.path_graph(2))
    assert outcome.report["max_message_bytes"] == len('[0.1,{"x":2.0}]')


def test_a_link_that_is_too_long_to_follow_leads_to_no_other_file(cleave):
    """The folder and the link's text together have 4,095 bytes up to the name "precious"."""
    (folder := cleave.directory / ("d" * 200)).mkdir()
    (theirs := folder / "precious").write_text("mine")
    (folder / "out").symlink_to("./" * 1943 + "precious-not")
    outcome = cleave("run", "split", "path:n=2", "-o", f"{folder.name}/out")
    assert (outcome.status, theirs.read_text()) == (2, "mine")
    assert "File name too long" in outcome.stderr
