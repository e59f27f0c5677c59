"""The verifiers for programs of the user's own, --check, and the examples under their verifiers."""

import csv
import json
import random
import shlex
import signal
import sys

import networkx as nx
import oracle
import pytest
from harness import faults, program, settings, shared_graph, wait_until

PACKED = ("--vertices-per-process", 1000)
# A square with a heavy diagonal, and an edge apart from it.
SQUARE = "a b 1\nb c 2\nc d 2\nd a 2\na c 9\nx y 0.5\n"
EDGES = [line.split()[:2] for line in SQUARE.splitlines()]


def verify(cleave, problem, values, *options):
    """`values` has a word for each vertex of SQUARE or for each edge, and _ for no value."""
    on_edges = problem in ("matching", "spanning-tree", "mst")
    places = [" ".join(edge) for edge in EDGES] if on_edges else list("abcdxy")
    rows = [f"{place} {value}" for place, value in zip(places, values.split(), strict=True)]
    text = "\n".join(["source target value" if on_edges else "vertex value", *rows, ""])
    result = cleave.write("result", text.replace(" ", "\t").replace("_", ""))
    if problem == "consensus":
        options += "--vertex-input", cleave.write("inputs", "a 1\nb 2.5\nc yes\nx -3\n")
    return cleave("verify", problem, cleave.write("g", SQUARE), result, "--weights", 3, *options)


RIGHT = [
    ("mis", "0 1 0 1 1 0", "vertices in the set: 3"),
    ("matching", "0 0 0 0 1 1", "matched edges: 2"),
    ("vertex-color", "red -1 0.5 -1 red 2", "colours: 4"),
    ("spanning-tree", "1 0 1 0 1 1", "edges in the tree: 4"),
    ("mst", "1 1 1 0 0 1", "weight of the tree: 5.5"),
    ("mst", "1 0 1 1 0 1", "weight of the tree: 5.5"),
    ("shortest-paths", "0 1 3.0 2 inf _", "largest distance: 3"),
    ("shortest-paths", "_ _ _ _ 0.50000000001 0", "largest distance: 0.5"),
    ("consensus", "1 1.0 1 1 1e0 1", "vertices that agree: 6"),
    ("consensus", "yes yes yes yes yes yes", "vertices that agree: 6"),
    ("consensus", "-3 -3 -3 -3 -3 -3.0", "vertices that agree: 6"),
    ("leader", "0 0 1 0 0 0", "leaders: 1"),
]


@pytest.mark.parametrize(("problem", "values", "achieved"), RIGHT)
def test_a_right_answer_is_accepted(cleave, problem, values, achieved):
    outcome = verify(cleave, problem, values)
    assert outcome.status == 0, outcome.stderr
    assert achieved in outcome.stderr


WRONG = [
    ("mis", "1 1 0 0 1 0", 'edge "a" - "b": both of its ends are in the set'),
    ("mis", "0 1 0 0 1 0", 'vertex "d": neither it nor a neighbour'),
    ("mis", "0 1 0 2 1 0", 'vertex "d": its value is neither 0 nor 1'),
    ("mis", "0 1 0 1 _ 0", 'vertex "x": it has no value'),
    ("matching", "1 1 0 1 0 1", 'vertex "a": its edges to "b" and "d" are both matched'),
    ("matching", "1 0 0 0 0 1", 'edge "c" - "d": neither of its ends is matched'),
    ("vertex-color", "red 1 red 1 0 1", 'edge "a" - "c": its ends have the same colour'),
    ("vertex-color", "0 1 2 1 3 3.0", 'edge "x" - "y": its ends have the same colour'),
    ("spanning-tree", "1 1 1 1 0 1", 'edge "d" - "a": it closes a cycle'),
    ("spanning-tree", "1 1 1 0 0 0", 'edge "x" - "y": the tree does not connect its ends'),
    ("spanning-tree", "1 1 7 0 0 1", "neither 0 nor 1"),
    ("mst", "1 0 1 0 1 1", 'edge "b" - "c": it is left out'),
    ("mst", "1 1 1 0 1 1", 'edge "a" - "c": it is in the tree, and is the heaviest'),
    ("shortest-paths", "0 1 9 2 _ _", 'vertex "c": its distance from "a" is 3, and it has 9'),
    ("shortest-paths", "0 1 2 2 _ _", "is 3, and it has 2"),
    ("shortest-paths", "0 1 _ 2 _ _", "is 3, and it has no value"),
    ("shortest-paths", "0 1 far 2 _ _", 'is 3, and it has "far"'),
    ("shortest-paths", "0 1 3 2 7 _", "is inf, and it has 7"),
    ("shortest-paths", "_ _ _ _ _ _", "is 0, and it has no value"),
    ("shortest-paths", "_ _ _ _ 0.500001 0", "is 0.5, and it has 0.500001"),
    ("consensus", "1 1 yes 1 1 1", 'vertex "c": its value is "yes", and vertex "a" has 1'),
    ("consensus", "1 1 1 1 1 2.5", 'vertex "y": its value is 2.5, and vertex "a" has 1'),
    ("consensus", "1 _ 1 1 1 1", 'vertex "b": it has no value'),
    ("consensus", "_ _ _ _ _ _", 'vertex "a": it has no value'),
    ("consensus", "nan nan nan nan nan nan", "is no vertex's input"),
    ("consensus", "0 0 0 0 0 0", "its value 0 is no vertex's input"),
    ("leader", "0 1 0 0 1 0", 'vertex "x": it is a leader, and so is vertex "b"'),
    ("leader", "0 0 0 0 0 0", "no vertex is the leader"),
    ("leader", "0 1 2 0 0 0", 'vertex "c": its value is neither 0 nor 1'),
    ("leader", "0 1 _ 0 0 0", 'vertex "c": it has no value'),
]


@pytest.mark.parametrize(("problem", "values", "cause"), WRONG)
def test_a_wrong_answer_is_rejected(cleave, problem, values, cause):
    outcome = verify(cleave, problem, values)
    assert outcome.status == 1
    assert cause in outcome.stderr


@pytest.mark.parametrize(("problem", "method"), oracle.CHECK_ONLY)
def test_every_verifier_tells_a_right_answer_from_a_wrong_one(cleave, problem, method):
    for answers, status in [(RIGHT, 0), (WRONG, 1)]:
        values = {name: values for name, values, _ in answers}[problem]
        assert verify(cleave, problem, values, "--method", method).status == status


def test_options_of_the_verifiers(cleave):
    many = verify(cleave, "vertex-color", "0 1 2 3 4 5", "--method", "greedy")
    assert (many.status, "there are 6 colours, and the bound is 4" in many.stderr) == (1, True)
    for setting, status in [("root=a", 0), ("root=b", 1), ("source=b", 1), ("root=z", 2)]:
        assert verify(cleave, "shortest-paths", "0 1 3 2 _ _", "--set", setting).status == status
    negative = cleave.write("negative", "a b -1\n")
    refused = cleave.run(
        program("bfs"), negative, "--weights", 3, "--verify-as", "shortest-paths", status=2
    )
    assert 'edge "a" - "b" has a negative weight' in refused.stderr
    assert "--verify-as mis" in cleave.run("mis", "path:n=3", status=2).stderr


@pytest.mark.parametrize("extension", ["tsv", "csv", "json", "graphml", "dot"])
def test_every_format_brings_every_kind_of_value_back(cleave, extension):
    options = *PACKED, *settings(what="kinds"), "-o", f"out.{extension}"
    cleave("run", program("echo"), "path:n=5", *options)
    result = f"out.vertices.{extension}" if extension.endswith("sv") else f"out.{extension}"
    assert "colours: 5" in cleave("verify", "vertex-color", "path:n=5", result).stderr
    # The first complaint is about the root, which comes first, and shows the value that was read.
    for root, shown in enumerate(["-1", "0.1", '"=a, "b"\\x09<ä>?"', "-inf", str(-(2**63))]):
        graph = "".join(f"{v} {v}\n" for v in [root, *range(5)])
        outcome = cleave("verify", "shortest-paths", "-", result, stdin=graph)
        assert f"is 0, and it has {shown}\n" in outcome.stderr


# ---- The examples ----


def generated_graph(cleave):
    """Two components, an isolated vertex, ties and negative weights."""
    chance = random.Random(1)
    graph = nx.disjoint_union(nx.gnm_random_graph(30, 80, seed=1), nx.cycle_graph(9))
    rows = [(str(u), str(v), chance.randrange(-3, 9) / 4) for u, v in graph.edges]
    return cleave.write("g", "".join(f"{u} {v} {w}\n" for u, v, w in [*rows, ("z", "z", 0)])), rows


def check_minimum_tree(cleave, path, rows, variants):
    graph = nx.Graph()
    graph.add_weighted_edges_from(rows)
    arguments = program("mst"), path, "--weights", "weight", "--verify-as", "mst"
    outcome = cleave.run(*arguments)
    tree = graph.edge_subgraph((u, v) for u, v, value in outcome.rows if value == "1")
    expected = nx.minimum_spanning_tree(graph)
    assert nx.is_forest(tree)
    assert len(tree.edges) == len(expected.edges)
    assert tree.size("weight") == pytest.approx(expected.size("weight"))
    assert outcome.report["achieved"] == pytest.approx(expected.size("weight"))
    assert (outcome.report["verified"], outcome.report["bound"]) == (True, None)
    for options in variants:
        again = cleave.run(*arguments, *options)
        assert again.result == outcome.result
        assert (again.report["restarts"] > 0) == ("--fault" in options)


def test_the_minimum_spanning_tree_of_a_generated_graph(cleave):
    variants = [("--vertices-per-process", 7), faults("kill:count=5,round=6")]
    check_minimum_tree(cleave, *generated_graph(cleave), variants)


def test_the_minimum_spanning_tree_of_the_airlines(cleave):
    path = shared_graph("USAir97.net")
    rows = list(nx.parse_pajek(path.read_text().replace("*Arcs\n", "")).edges(data="weight"))
    variants = [PACKED, ("--vertices-per-process", 40, *faults("kill:count=3,round=9"))]
    check_minimum_tree(cleave, path, rows, variants)


def test_the_minimum_spanning_tree_takes_the_lighter_of_parallel_edges(cleave):
    options = "--weights", 3, "--keep-repeats", "--bipartite", "--verify-as", "mst"
    outcome = cleave.run(
        program("mst"), cleave.write("g", "1 1 5\n1 1 4\n1 1 4\n1 2 7\n"), *options
    )
    assert [row[2] for row in outcome.rows] == ["0", "1", "0", "1"]


def test_breadth_first_search_starts_at_the_labelled_vertex(cleave):
    options = *settings(root=1), "--verify-as", "shortest-paths", *PACKED
    outcome = cleave.run(program("bfs"), "regular:n=10,d=3", *options)
    assert (outcome.values["1"], outcome.report["verified"]) == (0, True)


@pytest.mark.parametrize(
    ("example", "problem"),
    [("luby", "mis"), ("bfs", "shortest-paths"), ("mst", "mst"), ("mst", "spanning-tree")],
)
def test_damage_is_reported_with_its_distance_from_the_fault(cleave, example, problem):
    arguments = program(example), "regular:n=60,d=4", "--verify-as", problem, *PACKED
    assert cleave.run(*arguments).report["verified"] is True
    damage = cleave.run(*arguments, *faults("drop:p=0.3"), status=1).report["damage"]
    places = damage["vertices"] + damage["edges"]
    assert places
    assert all(place["hops"] is not None for place in places)


def sweep(cleave, *options):
    arguments = program("luby"), "regular:n=60,d=4", *faults("drop:p=0.2"), *PACKED
    [row] = csv.DictReader(cleave("sweep", *arguments, *options).stdout.splitlines())
    return row, cleave.start(*arguments, *options).finish()


def test_unchecked_damage_is_unknown(cleave):
    row, outcome = sweep(cleave)
    assert [row[key] for key in ("verified", "damaged_vertices", "damaged_edges")] == ["", "", ""]
    assert json.loads(row["counters"]) == {"members": sum(outcome.values.values())}
    assert outcome.report["damage"]["known"] is False
    assert outcome.report["damage"]["edges"] == []
    assert "damage    unknown" in outcome.stderr


def test_a_sweep_counts_the_edges_inside_the_set(cleave):
    row, outcome = sweep(cleave, "--verify-as", "mis")
    edges = [line.split() for line in cleave("gen", "regular", "n=60", "d=4").stdout.splitlines()]
    inside = sum(outcome.values[u] and outcome.values[v] for u, v in edges)
    assert int(row["damaged_edges"]) == inside > 0
    assert (row["bound"], int(row["achieved"])) == ("", sum(outcome.values.values()))


# ---- --check ----

CHECK_INDEPENDENCE = """import json, sys
run = json.load(sys.stdin)
chosen = {v["vertex"] for v in run["vertices"] if v["value"]}
wrong = [e for e in run["edges"] if {e["source"], e["target"]} <= chosen]
for edge in wrong: print(json.dumps({**edge, "cause": "inside the set"}))
sys.exit(bool(wrong))"""


def test_a_check_of_ones_own_finds_the_same_damage(cleave):
    check = "--check", f"{sys.executable} -S -c {shlex.quote(CHECK_INDEPENDENCE)}"
    sound = cleave.run(program("luby"), "regular:n=60,d=4", *check, *PACKED, "--html", "page.html")
    assert (sound.report["verified"], sound.report["checked_by"]) == (True, check[1])
    row, outcome = sweep(cleave, *check)
    assert (outcome.status, row["verified"]) == (1, "false")
    assert outcome.report["error"].endswith(": inside the set")
    built_in = sweep(cleave, "--verify-as", "mis")[1]
    assert outcome.report["damage"]["edges"] == built_in.report["damage"]["edges"]


def test_what_a_check_reads(cleave):
    options = "--weights", 3, "--keep-repeats", "--vertex-input", cleave.write("in", "a 7\n")
    graph = cleave.write("g", "a b 1\nb a 0.5\n")
    cleave.run(program("echo"), graph, *options, *settings(k="v"), "--check", "cat >seen")
    assert json.loads((cleave.directory / "seen").read_text()) == {
        "settings": {"k": "v"},
        "vertices": [
            {"vertex": "a", "input": 7, "value": None, "faulty": False},
            {"vertex": "b", "input": None, "value": None, "faulty": False},
        ],
        "edges": [
            {"source": "a", "target": "b", "copy": 1, "weight": 1, "value": 1},
            {"source": "b", "target": "a", "copy": 2, "weight": 0.5, "value": 0.5},
        ],
    }
    oriented = cleave.run("orient", "cycle:n=5", "--check", "cat >seen")
    edges = json.loads((cleave.directory / "seen").read_text())["edges"]
    assert [[edge["source"], edge["target"]] for edge in edges if edge["value"]] == oriented.rows


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("false", 1, "the command of --check exited with status 1"),
        ("printf 'too\\tsmall\\n'; false", 1, "too small"),
        ('echo \'{"vertex": "1"}\'; false', 1, 'vertex "1": --check rejects it'),
        ('echo \'{"vertex": "z"}\'; false', 3, "a place that the graph does not have"),
        ('echo \'{"source": "0", "target": "1", "copy": 2}\'; false', 3, "a place that the graph"),
        ("no-such-command", 3, "--check failed: it exited with status 127"),
        ("sleep 600 & sleep 600", 3, "--check failed: it timed out after 2 s"),
        ("sleep 600 &", 0, ""),
    ],
    ids=lambda value: str(value)[:14],
)
def test_what_a_check_can_say(cleave, command, status, message):
    options = "--check", command, "--round-timeout", 2, *faults("drop:p=1"), *PACKED
    outcome = cleave.run(program("luby"), "path:n=2", *options, status=status)
    assert message in (outcome.report["error"] or "")
    assert outcome.result
    if status == 1:
        assert outcome.report["damage"]["known"] == ("vertex" in command)


def test_a_check_dies_with_cleave(cleave):
    job = cleave.start(program("luby"), "path:n=2", "--check", "sleep 600 & touch started; wait")
    wait_until((cleave.directory / "started").exists, "the check")
    assert len(job.processes()) >= 3
    job.process.send_signal(signal.SIGKILL)
    job.finish(-signal.SIGKILL)
