"""--ids with a file of chosen IDs, and --ids none."""

import csv
import json
import random
import shlex
import sys

import networkx as nx
import oracle
import pytest
from harness import faults, program, result_and_costs, settings

PACKED = ("--vertices-per-process", 1000)
LARGEST = 2**32 - 2
IDS = {"0": LARGEST, "1": 2**31, "2": 0, "3": 2**31 - 1, "4": LARGEST - 1, "5": 77}
EVERYTHING = """import json
def program(v):
    return json.dumps([v.id, v.neighbors, v.edge_ids, v.setting_vertex("root"), v.known.id_limit])
"""
EVERYTHING_IN_JSON = """me = json.loads(input())
told = [me["id"], me["neighbors"], me["edge_ids"], me["setting_vertices"]["root"], me["id_limit"]]
print(json.dumps({"output": json.dumps(told), "done": True}), flush=True)"""


def ids_file(cleave, ids):
    return "--ids", cleave.write("ids", "".join(f"{v} {own}\n" for v, own in ids.items()))


def in_python(cleave, body):
    return cleave.write("p.py", f"import cleave\ndef program(v):\n    {body}\n")


def in_json(source):
    return f"--exec={sys.executable} -S -c {shlex.quote('import json; ' + source)}"


def test_every_language_gets_the_ids_of_the_file(cleave):
    arguments = nx.complete_graph(6), *ids_file(cleave, IDS), *settings(root=0), *PACKED
    outcome = cleave.run(cleave.write("p.py", EVERYTHING), *arguments)
    assert cleave.run(in_json(EVERYTHING_IN_JSON), *arguments).result == outcome.result
    in_c = cleave.run(program("edge_ids"), *arguments)
    edge_ids = {(u, v): int(edge) for u, v, edge in in_c.rows}
    assert len(set(edge_ids.values())) == 15
    for v, told in outcome.rows:
        others = [u for u in IDS if u != v]
        edges = [edge_ids[min(u, v), max(u, v)] for u in others]
        assert json.loads(told) == [IDS[v], [IDS[u] for u in others], edges, LARGEST, 2**32 - 1]


@pytest.mark.parametrize(("largest", "limit"), [(2, 3), (3, 4), (4, 8), (2**31 - 1, 2**31)])
def test_the_limit_is_n_or_a_power_of_two(cleave, largest, limit):
    source = in_python(cleave, "return v.known.id_limit")
    outcome = cleave.run(source, "path:n=3", *ids_file(cleave, {0: 1, 1: largest, 2: 0}), *PACKED)
    assert set(outcome.values.values()) == {limit}


def test_a_file_of_the_reverse_order_gives_the_same_run(cleave):
    ids = ids_file(cleave, {v: 8 - v for v in range(9)})
    by_file, by_word = (
        cleave.run("edge-color", nx.complete_graph(9), "--method", "trial", *chosen, *PACKED)
        for chosen in (ids, ("--ids", "reverse"))
    )
    assert result_and_costs(by_file) == result_and_costs(by_word)


def test_labels_inputs_and_recovery_work_with_large_ids(cleave):
    source = in_python(
        cleave,
        "yield; yield; assert v.input == (9 if v.id == 0 else None); "
        "return cleave.Label(v.neighbors[0])",
    )
    options = *ids_file(cleave, IDS), "--vertex-input", cleave.write("inputs", "2 9\n")
    outcome = cleave.run(source, nx.path_graph(6), *options, *faults("kill:vertex=1,round=2"))
    assert outcome.values == {"0": 1, "1": 0, "2": 1, "3": 2, "4": 3, "5": 4}
    assert outcome.report["restarts"] == 1


@pytest.mark.parametrize("output", ["v.output(", "v.output_edge(0, "])
def test_the_label_of_an_id_that_no_vertex_has_is_an_error(cleave, output):
    source = in_python(cleave, f"{output}cleave.Label(78 if v.id == 0 else 77))")
    outcome = cleave.run(source, nx.path_graph(6), *ids_file(cleave, IDS), *PACKED, status=3)
    assert 'vertex "2": it output the label of ID 78, which no vertex has' in outcome.stderr


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_every_method_works_with_large_ids(cleave, problem, method):
    """On the path, neighbours' IDs differ only in high bits, which takes the most rounds."""
    graph = nx.disjoint_union(nx.random_regular_graph(8, 30, seed=1), nx.path_graph(60))
    chosen = [LARGEST, *random.Random(1).sample(range(LARGEST), 29)]
    chosen += [(v + 1) << 26 for v in range(60)]
    options = "--method", method, *ids_file(cleave, dict(enumerate(chosen))), *PACKED
    oracle.check(graph, cleave.run(problem, graph, *options))


def test_panconesi_rizzi_takes_its_rounds_from_the_limit(cleave):
    small, large = (
        cleave.run("edge-color", "path:n=6", "--method", "panconesi-rizzi", *ids, *PACKED).report
        for ids in ((), ids_file(cleave, IDS))
    )
    assert large["local_rounds"] > small["local_rounds"]


def test_parallel_edges_need_room_in_their_ids(cleave):
    arguments = program("edge_ids"), cleave.write("g", "a b\na b\n"), "--keep-repeats"
    fits = cleave.run(*arguments, *ids_file(cleave, {"a": 2**31 - 1, "b": 2**31 - 2}))
    assert fits.rows[0][-1] != fits.rows[1][-1]
    refused = cleave.run(*arguments, *ids_file(cleave, {"a": 2**31, "b": 0}), status=2)
    assert "with IDs below 4,294,967,295 the limit is 1" in refused.stderr


def test_relay_refuses_ids_with_gaps(cleave):
    refused = cleave.run("relay", "path:n=6", *ids_file(cleave, IDS), status=2)
    assert "relay needs the IDs 0 to n - 1" in refused.stderr


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("0 5\n1 6\n2 5\n", 'ids:3: vertex "2" has the ID 5, and so has vertex "0" on line 1'),
        ("0 5\n2 6\n", 'ids has no ID for vertex "1"'),
        ("0 5\n1 6\n1 7\n", 'vertex "1" is given twice'),
        ("0 5\n1 6\n2 7\n3 8\n", 'the graph has no vertex "3"'),
        ("0,5\n1,\n2,7\n", 'the ID of vertex "1" is missing'),
        ("0 5 1\n1 6 1\n2 7 1\n", "a row has two columns, the vertex and its ID"),
        ("0 5\n1 -6\n2 7\n", 'ids:2: the ID "-6" should be a whole number from 0 to 4294967294'),
        ("0 5\n1 4294967295\n2 7\n", 'the ID "4294967295" should be'),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(cleave, rows, cause):
    outcome = cleave.run("flood", "path:n=3", "--ids", cleave.write("ids", rows), status=2)
    assert cause in outcome.stderr


def test_the_file_is_not_overwritten(cleave):
    outcome = cleave("run", "flood", "path:n=6", *ids_file(cleave, IDS), "--report", "ids")
    assert (outcome.status, "would overwrite an input" in outcome.stderr) == (2, True)


def test_a_sweep_gives_each_run_the_ids(cleave):
    source = in_python(cleave, "v.count('sum', v.id)")
    ids = cleave.write("ids.csv", "label,id\n0,1000\n1,24\n")
    outcome = cleave("sweep", source, "path:n=2", "--ids", ids, "--seeds", "0,1", *PACKED)
    rows = csv.DictReader(outcome.stdout.splitlines())
    assert [json.loads(row["counters"]) for row in rows] == [{"sum": 1024}] * 2


def test_a_sweep_varies_the_ids_and_checks_every_file_first(cleave):
    source = in_python(cleave, "v.count('limit', v.known.id_limit)")
    cleave.write("far", "0 100\n1 24\n")
    options = "--ids", "{ids}", "--vary", "ids=far,none,reverse", *PACKED
    rows = csv.DictReader(cleave("sweep", source, "path:n=2", *options).stdout.splitlines())
    assert [json.loads(row["counters"]).get("limit", 0) for row in rows] == [256, 0, 4]
    refused = cleave("sweep", source, "path:n=2", "path:n=3", *options)
    assert (refused.status, refused.stdout) == (2, "")
    assert 'far has no ID for vertex "2"' in refused.stderr


# ---- Anonymous networks ----

NONE = ("--ids", "none", *PACKED)


@pytest.mark.parametrize(
    ("expression", "what"),
    [
        ("v.id", "its ID"),
        ("v.neighbors", "a neighbour's ID"),
        ("v.edge_ids", "the ID of an edge"),
        ("v.setting_vertex('root')", "the ID of the vertex that --set names"),
        ("cleave.Label(0)", "the label of an ID"),
    ],
)
def test_asking_for_an_id_is_an_error(cleave, expression, what):
    source = in_python(cleave, f"return {expression} if v.degree == 2 else 0")
    error = cleave.run(source, "path:n=3", *NONE, *settings(root=0), status=3).report["error"]
    assert 'vertex "1"' in error
    assert f"it asked for {what}, and under --ids none there are no IDs" in error


def test_a_program_in_c_gets_no_id(cleave):
    assert "there are no IDs" in cleave.run(program("edge_ids"), "path:n=2", *NONE, status=3).stderr


def test_an_anonymous_election_runs_on_chance_alone(cleave):
    source = in_python(
        cleave,
        "own = v.random.random(); v.broadcast(own); return own > max((yield).values())",
    )
    arguments = source, "complete:n=4", "--verify-as", "leader", "--ids", "none"
    packed = cleave.run(*arguments, *PACKED)
    assert packed.report["verified"] is True
    assert cleave.run(*arguments, *faults("kill:vertex=1,round=2")).result == packed.result


def test_a_command_is_told_its_degree_and_no_id(cleave):
    source = """me = json.loads(input())
assert not {"id", "neighbors", "edge_ids", "setting_vertices"} & me.keys() and not me["id_limit"]
print(json.dumps({"output": me["degree"], "done": True}), flush=True)"""
    outcome = cleave.run(in_json(source), "path:n=3", *NONE, *settings(root=0))
    assert outcome.values == {"0": 1, "1": 2, "2": 1}


def test_of_the_built_in_methods_only_flood_runs_without_ids(cleave):
    assert cleave.run("flood", "path:n=3", *NONE).report["verified"] is True
    for problem, method in [*oracle.METHODS, ("relay", "default")]:
        refused = cleave.run(problem, "path:n=3", "--method", method, *NONE, status=2)
        assert f"{problem} --method {method} needs IDs" in refused.stderr
    sweep = cleave("sweep", "forests", "path:n=3", "--method", "peel,cycles", *NONE)
    assert (sweep.status, "needs IDs" in sweep.stderr) == (2, True)


def test_ids_and_inputs_can_be_lists(cleave):
    source = cleave.write("p.py", "def program(v):\n    return f'{v.id} {v.input!r}'\n")
    outcome = cleave.run(source, "path:n=3", "--ids", "7,0,3", "--inputs", r"1, a\x2cb,-2.5")
    assert [value for _, value in outcome.rows] == ["7 1", "0 'a,b'", "3 -2.5"]
    for option in ("--ids", "--inputs"):
        stderr = cleave.run(source, "path:n=3", option, "1,2", status=2).stderr
        assert "has 2 values, and needs one for each of the 3 vertices" in stderr
    assert "has the ID 1, and so" in cleave.run(source, "path:n=2", "--ids=1,1", status=2).stderr


def test_a_vertex_knows_its_own_label_unless_it_is_anonymous(cleave):
    graph = cleave.write("g.csv", 'source,target\n"a, b",é\né,007\n')
    source = cleave.write("p.py", "def program(v):\n    return v.label\n")
    in_json = (
        "import json; print(json.dumps({'output': json.loads(input())['label'], 'done': True}))"
    )
    command = f"--exec={sys.executable} -S {cleave.write('e.py', in_json)}"
    for name, packing in (source, 1), (source, 3), (command, 2):
        outcome = cleave.run(name, graph, "--ids", "reverse", "--vertices-per-process", packing)
        assert outcome.rows == [[label, label] for label in ("a, b", "é", "007")]
    assert "it asked for its label" in cleave.run(source, graph, "--ids", "none", status=3).stderr
