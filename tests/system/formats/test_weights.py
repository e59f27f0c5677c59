"""What a program is given: weights from every format, its vertex's input, and vertices by label."""

import json
import shlex
import sys

import networkx as nx
import pytest
from harness import faults, program, settings

PACKED = ("--vertices-per-process", 100)
PATH = "a b\nb c\n"
BANNER = "%%MatrixMarket matrix"
GRAPHML = """<graphml><key id="n" for="node" attr.name="km"/>
<key id="i" for="edge" attr.name="km" attr.type="long"/>
<key id="d" for="edge" attr.name="km" attr.type="double">{}</key><graph>
<node id="1"><data key="n">9</data></node><node id="2"/><node id="3"/>
<edge source="1" target="2"><data key="i">{}</data></edge>
<edge source="2" target="3"/></graph></graphml>"""

# Each is the path 1 - 2 - 3, with the weights 4 and -0.5, and the option that the note suggests.
FILES = {
    "snap.txt": ("1 2 4\n2 2\n2 3 -.5\n2 1 4.0\n", "3"),
    "konect.txt": ("% sym weighted\n1 2 4 1999\n2 3 -5e-1 2001\n", "weight"),
    "networkx.txt": ("1 2 {'weight': 4, 'x': 1}\n2 3 {'x': 1, 'weight': -0.5}\n", "weight"),
    "named.csv": ("cost,target,source\n4,2,1\n-0.5,3,2\n", "cost"),
    "g.gr": ("p sp 3 2\na 1 2 4\na 2 3 -0.5\n", "weight"),
    "sparse.mtx": (f"{BANNER} coordinate real symmetric\n3 3 2\n2 1 4\n3 2 -5.0D-01\n", "weight"),
    "dense.mtx": (f"{BANNER} array real symmetric\n3 3\n0\n4\n0\n0\n-0.5\n0\n", "weight"),
    "g.graph": ("3 2 11\n7 2 4\n7 1 4 3 -0.5\n7 2 -0.5\n", "weight"),
    "pairs.net": ("*Vertices 3\n*Edges\n1 2 4 c Blue\n2 3 -0.5\n", "3"),
    "matrix.net": ("*Vertices 3\n*Matrix\n0 4 0\n4 0 -0.5\n0 -0.5 0\n", "weight"),
    "g.gml": (
        "graph [ node [id 1 value 8] node [id 2] node [id 3]\n"
        "edge [source 1 target 2 value 4] edge [value -0.5 source 2 target 3] ]",
        "value",
    ),
    "g.graphml": (GRAPHML.format("<default>-0.5</default>", 4).replace("km", "length"), "length"),
    "g.dot": ('graph { edge [w=-0.5]; {edge [w=9]; 1 -- 2 [w="4"]} 2 -- 3 }', "w"),
}


def weights(cleave, name, text, *options):
    outcome = cleave.run(program("echo"), cleave.write(name, text), *PACKED, *options)
    return [(*sorted([u, v]), float(weight)) for u, v, weight in outcome.rows]


@pytest.mark.parametrize("name", FILES)
def test_weights_come_from_every_format_or_get_a_note(cleave, name):
    text, column = FILES[name]
    assert weights(cleave, name, text, "--weights", column) == [("1", "2", 4), ("2", "3", -0.5)]
    plain = cleave.run(program("echo"), name, *PACKED)
    assert [row[2] for row in plain.rows] == ["1.0", "1.0"]
    assert plain.counter("weighted") == 0
    suggested = plain.stderr.split("weights are not used; --weights ")[1].split()[0]
    used = cleave("info", name, "--weights", suggested)
    assert used.status == 0
    assert "not used" not in used.stdout + used.stderr


ROWS = "1 2 9 4\n2 3 8 -0.5\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("# source, target, layer, weight\n" + ROWS.replace(" ", ","), "--weights weight"),
        ("#node1\tnode2\tid\tscore\n" + ROWS.replace(" ", "\t"), "--weights score"),
        ("# i j layer weight\n# made by numpy\n" + ROWS, "--weights weight"),
        ("# Roads\n## i,j,layer,km\n" + ROWS, "--weights km --header yes"),
        ("% Columns: u v layer weight\n" + ROWS.replace(" ", ";"), "--weights weight --header no"),
        ("// x y layer km\n" + ROWS, "--weights km --columns x,y"),
        ("#weight,layer,target,source\n4,9,2,1\n-0.5,8,3,2\n", "--weights weight"),
        ("Roads,,,\n,,,\n# u,v,layer,weight\n" + ROWS.replace(" ", ","), "--weights weight"),
        ('"# u"," v"," layer"," weight"\n' + ROWS.replace(" ", ","), "--weights weight"),
        ("# the weight column\n1 2 4\n2 3 -0.5\n", "--weights weight"),
        ("# from,to,km\nkm,to,from\n4,2,1\n-0.5,3,2\n", "--weights km"),
    ],
)
def test_a_header_behind_a_comment_mark_names_the_weights(cleave, text, options):
    assert weights(cleave, "g", text, *options.split()) == [("1", "2", 4), ("2", "3", -0.5)]
    assert "warning" not in cleave("info", "g", *options.split()).stdout


@pytest.mark.parametrize("text", [ROWS, "# source target km\n1 2 9\n2 3 8\n"])
def test_weights_that_no_header_names_follow_the_ends_with_a_warning(cleave, text):
    assert [row[2] for row in weights(cleave, "g", text, "--weights", "weight")] == [9, 8]
    assert "read from column 3" in cleave("info", "g", "--weights", "weight").stdout


def test_a_file_without_weights_gets_no_note(cleave):
    outcome = cleave("info", cleave.write("g.csv", "source,target,time\na,b,7\n"))
    assert "weights" not in outcome.stdout + outcome.stderr


@pytest.mark.parametrize(
    ("name", "text", "column", "message"),
    [
        ("g", "a b 1\nb c\n", "3", "g:2: the weight is missing"),
        ("g", "a b 1\nb c 2\nc d x\n", "3", 'g:3: the weight "x" is not a finite number'),
        ("g", "a b nan\n", "3", 'g:1: the weight "nan" is not'),
        ("g", "a b inf\n", "3", 'g:1: the weight "inf" is not'),
        ("g", "a b 9007199254740993\n", "3", 'g:1: the weight "9007199254740993" would be round'),
        ("g", "a b 1\n", "2", "not an end of the edge"),
        ("g", "a b 1\n", "km", 'g:1: there is no header with a column "km"'),
        ("g", "a b {'x': 1}\n", "km", "g:1: the weight is missing"),
        ("g.csv", "source,target,w\na,b,1\n", "km", 'g.csv:1: the header has no column "km"'),
        (
            "g",
            "a b 1\nb c 2\n\nb a 3\n",
            "3",
            'g:4: edge "a" - "b" is given twice, with the weight 3.0 here and 1.0 on line 1',
        ),
        ("g.graph", "2 1 1\n2 4\n1 5\n", "weight", 'g.graph:3: edge "1" - "2" is given twice'),
        ("g.graph", "2 1\n2\n1\n", "weight", "g.graph:2: the weight is missing"),
        ("g.gr", "p sp 2 1\na 1 2 4\n", "km", "its format takes --weights weight"),
        ("g.net", "*Vertices 2\n*Edgeslist\n1 2\n", "weight", "g.net:3: the weight is missing"),
        (
            "g.mtx",
            f"{BANNER} coordinate complex general\n2 2 1\n1 2 1 1\n",
            "3",
            "g.mtx:1: a complex",
        ),
        ("g.gml", "graph [\nedge [source 1 target 2\n] ]", "w", "g.gml:2: the weight is missing"),
        ("g.graphml", GRAPHML.format("", "far"), "km", 'g.graphml:5: the weight "far" is not'),
        ("g.graphml", GRAPHML.format("", 1), "km", "g.graphml:6: the weight is missing"),
        ("g.dot", "graph {\na -- b\nc -- d [w=1] }", "w", "g.dot:2: the weight is missing"),
        ("g.dot", "graph { a -- b -- {c -- d [w=2]} [w=1] }", "w", "a statement of their own"),
        ("g.g6", "Bw\n", "weight", "graph6 graph, which has no weights"),
    ],
)
def test_a_bad_weight_is_refused_with_its_place(cleave, name, text, column, message):
    outcome = cleave("info", cleave.write(name, text).name, "--weights", column)
    assert outcome.status == 2
    assert message in outcome.stderr


def test_parallel_edges_and_two_sides_keep_their_own_weights(cleave):
    text, option = "1 2 5\n2 1 6\n1 2 7\n1 1 8\n", ("--weights", 3, "--keep-repeats")
    assert [row[2] for row in weights(cleave, "g", text, *option)] == [5, 6, 7]
    assert [row[2] for row in weights(cleave, "g", text, *option, "--bipartite")] == [5, 6, 7, 8]
    matrix = f"{BANNER} coordinate real general\n2 2 4\n1 2 5\n1 2 6\n2 1 5\n2 1 "
    assert [row[2] for row in weights(cleave, "m", matrix + "6\n", *option)] == [5, 6]
    assert "m:6: edge" in cleave("info", cleave.write("m", matrix + "7\n"), *option).stderr
    triangle = f"{BANNER} coordinate real symmetric\n2 2 2\n1 1 3\n2 1 4\n"
    assert [row[2] for row in weights(cleave, "m", triangle, *option, "--bipartite")] == [3, 4, 4]


FLIGHTS = "from,to,seats\na,b,3\nb,a,4\nb,c,5\na,b,-1\nc,c,9\nc,b,5\n"
GENERAL = f"{BANNER} coordinate real general\n3 3 4\n1 2 3\n2 1 3\n2 3 5\n3 2 "


@pytest.mark.parametrize(
    ("text", "how", "merged"),
    [
        (FLIGHTS, "min", [-1, 5]),
        (FLIGHTS, "max", [4, 5]),
        (FLIGHTS, "sum", [6, 10]),
        ("p sp 2 3\na 1 2 7\na 2 1 7\na 1 2 6\n", "min", [6]),
        (GENERAL + "6\n", "sum", [6, 11]),
        (GENERAL + "5\n", "sum", [3, 5]),
        ("3 2 1\n2 4\n1 4 3 7\n2 7\n", "sum", [4, 7]),
        (f"{BANNER} coordinate real symmetric\n2 2 2\n2 1 3\n2 1 4\n", "sum", [7]),
    ],
)
def test_the_weights_of_repeats_are_merged_as_asked(cleave, text, how, merged):
    found = weights(cleave, "g", text, "--weights", 3, "--merge-weights", how)
    assert [row[2] for row in found] == merged


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (FLIGHTS, "--weights 3", "--merge-weights min, max or sum, or keep both"),
        (GENERAL + "6\n", "--weights 3", "need one weight: choose it with --merge-weights"),
        (FLIGHTS, "--merge-weights sum", "goes with --weights"),
        (FLIGHTS, "--weights 3 --merge-weights mean", "takes min, max or sum"),
        (FLIGHTS, "--weights 3 --merge-weights sum --keep-repeats", "leave one of the two out"),
        ("a b 1e308\nb a 1e308\n", "--weights 3 --merge-weights sum", "sum would be rounded"),
        (f"a b {2**53}\nb a 1\n", "--weights 3 --merge-weights sum", "sum would be rounded"),
    ],
)
def test_weights_that_cannot_be_merged_are_refused(cleave, text, options, message):
    outcome = cleave("info", cleave.write("g", text), *options.split())
    assert outcome.status == 2
    assert message in outcome.stderr


def test_options_that_could_have_no_effect_are_refused(cleave):
    for arguments, message in [
        (("split", "g", "--weights", 3), "--weights is for a program of your own"),
        (("split", "g", "--vertex-input", "i"), "--vertex-input is for a program of your own"),
        ((program("echo"), "g", "--input-column", 3), "goes with --vertex-input"),
        ((program("echo"), "path:n=3", "--weights", 3), "which has no weights"),
        ((program("echo"), "-", "--vertex-input", "-"), "cannot both be standard input"),
        ((program("echo"), "g", "--vertex-input", "i", "-o", "i"), "would overwrite an input"),
    ]:
        outcome = cleave("run", *arguments)
        assert outcome.status == 2
        assert message in outcome.stderr


def run_with_input(cleave, text, what, *options, status=0):
    options = ("--vertex-input", cleave.write("in", text).name, *settings(what=what), *options)
    return cleave.run(program("echo"), cleave.write("g", PATH), *options, status=status)


@pytest.mark.parametrize(
    "text",
    [
        "vertex\tvalue\nc\t-3\na\tx, y\n",
        '# a comment\nnode,colour\nc,-3\n\na,"x, y"\n',
        'c -3\na "x\\x2c y"\n',
    ],
    ids=["tsv", "csv", "spaces"],
)
def test_a_vertex_sees_its_own_input(cleave, text):
    for options in [PACKED, ("--ids", "reverse", *faults("kill:count=3,round=1"))]:
        rows = run_with_input(cleave, text, "text", *options).rows
        assert rows == [["a", "x, y"], ["b", ""], ["c", "-3"]]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("town|size\na|1.5\nc|-3\n", ""),
        ("sep=;\nOur towns;\n;\nTown, name;size\na;1.5;\n// none for b\nc;-3;\n", ""),
        ("| node | size |\n|---|---|\n| a | 1.5 |\n| c | -3 |\n", ""),
        (",0\na,1.5\nc,-3\n", ""),
        (",town,size\n0,a,1.5\n1,c,-3\n", ""),
        ('"name"\t"size"\n"1"\t"a"\t1.5\n"2"\t"c"\t-3\n', ""),
        ('"x"\n"a" 1.5\n"c" -3\n', ""),
        ("Id,Label,size\na,Ash,1.5\nc,Cedar,-3\n", "--input-column size"),
        ("Id,size,Label\n7,1.5,a\n8,-3,c\n", "--input-column size"),
        ("# index, name, size\na,Ash,1.5\nc,Cedar,-3\n", "--input-column size"),
        ("a x 1.5 y\nc x -3 y\n", "--input-column 3"),
    ],
)
def test_inputs_come_from_tables_as_tools_write_them(cleave, text, options):
    outcome = run_with_input(cleave, text, "text", *options.split())
    assert outcome.rows == [["a", "1.5"], ["b", ""], ["c", "-3"]]
    assert "warning" not in outcome.stderr


@pytest.mark.parametrize(
    ("text", "first", "warning"),
    [
        ("vertex;value\na;1,5\nb;2\n", "1,5", 'in:2: the input "1,5" reaches the program as text'),
        ("a\t1 000\nb\t2\nc\t3\n", "1 000", 'in:1: the input "1 000" reaches'),
        ("town,colour\na,red\n", "red", 'in:1: the graph has no vertex "town", so this row'),
    ],
)
def test_a_doubtful_input_gets_a_warning(cleave, text, first, warning):
    outcome = run_with_input(cleave, text, "text", "--quiet")
    assert outcome.rows[0] == ["a", first]
    assert warning in outcome.stderr


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("id,x,y\na,1,2\n", "z", 'or a name: "id", "x", "y"'),
        ("a,1,2\n", "1", "is no column of inputs"),
        ("id,x,y\na,1,5,2\n", "y", "in:2: this row has more columns than the header"),
    ],
)
def test_a_wrong_input_column_is_refused(cleave, text, column, message):
    assert (
        message in run_with_input(cleave, text, "text", "--input-column", column, status=2).stderr
    )


def test_inputs_as_numbers(cleave):
    assert run_with_input(cleave, "c -3\n", "int").values == {"a": -9, "b": -9, "c": -3}
    assert run_with_input(cleave, "c 1e-3\n", "real").rows[1:] == [["b", "0.5"], ["c", "0.001"]]
    for what in ["int", "real"]:
        error = run_with_input(cleave, "a 1\nc 1x\n", what, status=3).report["error"]
        assert 'vertex "c"' in error
        assert 'in:2: the input "1x" should be a' in error


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a 1\nb\n", 'in:2: the input of vertex "b" is missing'),
        ("a 1\nz 2\n", 'in:2: the graph has no vertex "z"'),
        ("a 1\nb 1\na 1\n", 'in:3: vertex "a" is given twice: line 1 has it too'),
        ("a 1 2\n", "in:1: a row has two columns"),
        ("Id,Label,size\na,Ash,1\n", "choose among more with --input-column"),
        ("z 2\na 1\n", 'in:1: the graph has no vertex "z"'),
        ("z red\n", 'in:1: the graph has no vertex "z"'),
        ("z\na 1\n", 'in:1: the graph has no vertex "z"'),
        ('a,"1\n', "in:1: a quote is not closed"),
    ],
)
def test_a_bad_input_is_refused_with_its_place(cleave, text, message):
    assert message in run_with_input(cleave, text, "text", status=2).stderr


def test_a_program_takes_and_reports_vertices_by_label(cleave):
    arguments = program("echo"), "regular:n=10,d=3", "--ids", "random", *PACKED
    assert set(cleave.run(*arguments, *settings(what="root", root=1)).values.values()) == {1}
    outcome = cleave.run(*arguments, *settings(what="root", root=10), status=3)
    assert "--set root=10: no vertex of the graph has that label" in outcome.stderr


def test_a_script_is_told_its_weights_its_input_and_the_named_vertices(cleave):
    code = """import json
me = json.loads(input())
told = [me["weights"], me["input"], me["setting_vertices"]]
print(json.dumps({"output": json.dumps(told), "done": True}))"""
    options = ["--weights", 3, "--vertex-input", cleave.write("in", "a 1.5\nb 007\n")]
    outcome = cleave.run(
        f"--exec={sys.executable} -S -c {shlex.quote(code)}",
        cleave.write("g", "a b 2\nb c 0.1\n"),
        *options,
        *settings(root="c", other="z"),
    )
    told = [[[2], 1.5], [[2, 0.1], "007"], [[0.1], None]]
    assert [row[1] for row in outcome.rows] == [json.dumps([*each, {"root": 2}]) for each in told]


def test_a_guest_has_no_weights(cleave):
    outcome = cleave.run(program("echo"), nx.empty_graph(1), *settings(what="guest"), status=3)
    assert "the edges of a guest have no weights" in outcome.stderr
