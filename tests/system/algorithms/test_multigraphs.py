"""--keep-repeats and --bipartite, judged by networkx's MultiGraph."""

import csv
import json
import random
import sys
from collections import Counter
from fractions import Fraction
from functools import cached_property

import networkx as nx
import oracle
import pytest
from harness import faults, parse_tsv, program, settings

KEEP, SIDES = "--keep-repeats", "--bipartite"
PACKED = ("--vertices-per-process", 1000)
REFUSING = oracle.methods(lambda row: not row.parallel_edges)
ACCEPTING = oracle.methods(lambda row: row.parallel_edges)
# Teachers and classes, whose numbers overlap. Teacher 1 and class 1 have four lessons each.
TIMETABLE = "1 1\n1 1\n1 2\n2 1\n1 2\n2 1\n2 2\n"
BUNDLE = "a b\nb c\nb a\na b\n"
MATRIX = "%%MatrixMarket matrix coordinate pattern "


class MultiInstance(oracle.Instance):
    @cached_property
    def density(self):
        """The least cap for which each edge can be assigned to one of its ends."""
        network = nx.DiGraph()
        for pair, count in Counter(map(frozenset, self.graph.edges())).items():
            network.add_edge(("source",), pair, capacity=count)
            network.add_edges_from((pair, end) for end in pair)
        low, high = 0, self.max_degree
        while low < high:
            cap = (low + high) // 2
            network.add_edges_from(((v, ("sink",)) for v in self.graph), capacity=cap)
            fits = nx.maximum_flow_value(network, ("source",), ("sink",)) == self.graph.size()
            low, high = (low, cap) if fits else (cap + 1, high)
        return low


def random_pairs(seed, vertices, edges):
    rng = random.Random(seed)
    return [rng.sample(range(vertices), 2) for _ in range(edges)]


MULTIGRAPHS = {
    "two vertices": [(0, 1)] * 301,
    "fat triangle": [(0, 1), (1, 2), (2, 0)] * 40,
    "fat path": [(v, v + 1) for v in range(30) for _ in range(1 + v * 7 % 12)],
    "fat star": [(0, v) for v in range(1, 9) for _ in range(v * v)],
    "dense": random_pairs(1, 8, 900),
    "sparse": random_pairs(2, 40, 120),
}


def write_pairs(cleave, pairs):
    return cleave.write("g.txt", "".join(f"{u} {v}\n" for u, v in pairs))


def check(pairs, outcome, problem, method):
    pairs = [(str(u), str(v)) for u, v in pairs]
    instance = MultiInstance(nx.MultiGraph(pairs), Fraction(oracle.DEFAULT_EPS))
    assert [set(row[:2]) for row in outcome.rows] == [set(pair) for pair in pairs]
    oracle.GUARANTEES[problem, method](instance, outcome.rows)
    assert outcome.report["graph"]["max_degree"] == instance.max_degree
    assert outcome.report["graph"]["bipartite"] == nx.is_bipartite(instance.graph)
    assert outcome.report["graph"]["multiplicity"] == max(Counter(map(frozenset, pairs)).values())
    if outcome.report.get("arboricity"):
        assert outcome.report["arboricity"] == instance.density


# ---- Methods and programs ----


@pytest.mark.parametrize(("problem", "method"), ACCEPTING)
def test_a_method_keeps_its_promise_with_parallel_edges(cleave, problem, method):
    for seed, pairs in enumerate(MULTIGRAPHS.values()):
        options = ["--method", method, KEEP, "--seed", seed, "--ids", "random", *PACKED]
        check(pairs, cleave.run(problem, write_pairs(cleave, pairs), *options), problem, method)


@pytest.mark.parametrize(
    ("name", "options", "chosen"),
    [
        ("sparse", [], "cycles"),
        ("fat star", [], "peel"),
        ("dense", ["--constants", "paper", "--eps", 0.12, "--arboricity", 500], "peel"),
    ],
)
def test_auto_promises_what_its_choice_does(cleave, name, options, chosen):
    graph = write_pairs(cleave, MULTIGRAPHS[name])
    auto = cleave.run("forests", graph, KEEP, *options, *PACKED)
    direct = cleave.run("forests", graph, KEEP, *options, *PACKED, "--method", chosen)
    assert auto.report["chosen_method"] == chosen
    assert (auto.result, auto.report["bound"]) == (direct.result, direct.report["bound"])
    assert next(line for line in direct.stderr.splitlines() if "promised" in line) in auto.stderr
    result = cleave.write("r.tsv", auto.result)
    assert cleave("verify", "forests", graph, result, KEEP, *options).status == 0


def test_kempe_does_not_promise_one_extra_colour_with_parallel_edges(cleave):
    graph = write_pairs(cleave, [(0, 1), (1, 2), (2, 0)] * 2)
    outcome = cleave.run("edge-color", graph, "--method", "kempe", KEEP)
    assert outcome.report["achieved"] == outcome.report["graph"]["max_degree"] + 2
    assert "min(Δ+μ, ⌊3Δ/2⌋)" in outcome.stderr
    assert "Δ+1" not in outcome.stderr


def test_a_small_bad_component_may_have_a_high_degree(cleave):
    pairs = MULTIGRAPHS["fat triangle"]
    options = ["--method", "randomized", KEEP, *settings(x=40, trial_degree=999, part_degree=1)]
    outcome = cleave.run("edge-color", write_pairs(cleave, pairs), *options)
    check(pairs, outcome, "edge-color", "randomized")
    assert outcome.counter("bad_core")


@pytest.mark.parametrize(("problem", "method"), REFUSING)
def test_a_method_that_needs_a_simple_graph_refuses(cleave, problem, method):
    graph = cleave.write("g.txt", BUNDLE)
    outcome = cleave.run(problem, graph, "--method", method, KEEP, status=2)
    assert "cannot handle parallel edges" in outcome.stderr
    others = [f"--method {other}" for same, other in ACCEPTING if same == problem]
    for advice in others or [" ".join(dict.fromkeys(other for other, _ in ACCEPTING))]:
        assert advice in outcome.stderr
    options = settings(call=f"{problem}/{method}")
    called = cleave.run(program("call"), graph, KEEP, *options, status=3)
    function = f"cleave_{problem.removeprefix('edge-')}_{method}".replace("-", "_")
    assert f"{function} cannot handle parallel edges" in called.stderr
    cleave.run(problem, "complete:n=5", "--method", method, KEEP)


def test_a_refusing_method_can_still_verify(cleave):
    graph = cleave.write("g.txt", "a b\n" * 3)
    for last, status in [("b\ta", 0), ("a\tb", 1)]:
        result = cleave.write("r.tsv", f"source\ttarget\na\tb\na\tb\n{last}\n")
        assert cleave("verify", "sinkless", graph, result, KEEP).status == status


def test_parallel_edges_have_ids_of_their_own_however_they_are_packed(cleave):
    graph = write_pairs(cleave, MULTIGRAPHS["dense"])
    runs = [
        cleave.run(program("edge_ids"), graph, KEEP, "--vertices-per-process", k) for k in (1, 3, 8)
    ]
    assert len({row[2] for row in runs[0].rows}) == 900
    assert runs[0].result == runs[1].result == runs[2].result
    assert runs[0].report["messages"] == 1800


def test_the_ids_of_a_simple_graph_do_not_change(cleave):
    outcome = cleave.run(program("edge_ids"), "cycle:n=3", KEEP)
    assert sorted(int(row[2]) for row in outcome.rows) == [1, 2, 5]
    assert "bipartite 0, multiplicity 1" in outcome.stderr


def test_more_parallel_edges_than_ids_are_refused(cleave):
    text = "p edge 4000000 600000\n" + "e 1 2\n" * 600000
    outcome = cleave.run("split", cleave.write("g.col", text), KEEP, status=2)
    assert "the limit is 576,460" in outcome.stderr


def test_a_program_in_any_language_is_told_of_them(cleave):
    script = cleave.write(
        "tell.py",
        "import json\nme = json.loads(input())\n"
        "said = str([me[key] for key in ('id', 'neighbors', 'bipartite', 'multiplicity')])\n"
        "print(json.dumps({'log': said, 'output': 0, 'done': True}))\n",
    )
    graph = cleave.write("g.txt", BUNDLE)
    outcome = cleave("run", "--exec", f"{sys.executable} {script}", graph, KEEP)
    assert "[1, [0, 2, 0, 0], True, 3]" in outcome.stderr


def test_a_sweep_takes_both_options(cleave):
    outcome = cleave("sweep", "split", cleave.write("g.txt", TIMETABLE), KEEP, SIDES)
    row = next(csv.DictReader(outcome.stdout.splitlines()))
    assert (row["vertices"], row["edges"], row["max_degree"]) == ("4", "7", "4")


# ---- Reading ----


def edges_of(cleave, text, *options):
    outcome = cleave.run("split", cleave.write("graph", text), *options, *PACKED)
    return [" ".join(row[:2]) for row in outcome.rows]


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 3\n2 1\n",
        "source,target\n1,2\n2,3\n2,1\n",
        "p edge 3 3\ne 1 2\ne 2 3\ne 2 1\n",
        "3 3\n2 2\n1 3 1\n2\n",
        MATRIX + "symmetric\n3 3 3\n2 1\n3 2\n2 1\n",
        MATRIX + "general\n3 3 5\n1 2\n2 1\n2 1\n2 3\n1 2\n",
        "*Vertices 3\n*Edges\n1 2\n2 3\n2 1\n",
        "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n*Matrix\n0 1 0\n1 0 0\n0 0 0\n",
        "graph { 1 -- 2 -- 3; 2 -- 1 }",
        "\n".join(nx.generate_gml(nx.MultiGraph([(1, 2), (2, 3), (2, 1)]))),
        "\n".join(nx.generate_graphml(nx.MultiGraph([(1, 2), (2, 3), (2, 1)]))),
    ],
    ids=range(11),
)
def test_each_format_keeps_a_double_edge(cleave, text):
    edges = edges_of(cleave, text, KEEP)
    assert sorted(sorted(edge.split()) for edge in edges) == [["1", "2"], ["1", "2"], ["2", "3"]]
    assert len(edges_of(cleave, text)) == 2


def test_sparse6_keeps_a_double_edge(cleave):
    text = nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]))
    assert edges_of(cleave, text, KEEP) == ["0 1", "0 1", "1 2"]


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("1 1\n1 2\n2 1\n1 1\n", ["1 1", "1 2", "2 1", "1 1"]),
        ("from,to\nL/a,a\na,L/a\n", ["L/a a", "a L/a"]),
        ("% bip unweighted\n1 1\n1 2\n", ["1 1", "1 2"]),
        (MATRIX + "general\n2 2 3\n1 1\n1 2\n2 1\n", ["1 1", "1 2", "2 1"]),
        (MATRIX + "general\n1 3 3\n1 3\n1 1\n1 3\n", ["1 3", "1 1", "1 3"]),
        (MATRIX + "symmetric\n2 2 2\n1 1\n2 1\n", ["1 1", "2 1", "1 2"]),
        ("%%MatrixMarket matrix array real general\n2 2\n1\n0\n7\n0\n", ["1 1", "1 2"]),
    ],
    ids=range(7),
)
def test_two_sides_keep_their_labels_and_columns(cleave, text, edges):
    assert edges_of(cleave, text, SIDES, KEEP) == edges
    assert edges_of(cleave, text, SIDES) == list(dict.fromkeys(edges))


@pytest.mark.parametrize(
    ("graph", "option", "cause"),
    [
        ("p edge 2 1\ne 1 2\n", SIDES, "is a dimacs graph"),
        ("graph { a -- b }", SIDES, "is a dot graph"),
        ("strict graph { a -- b; a -- b }", KEEP, "a strict graph has no parallel edges"),
        (MATRIX + "general\n2 2 1\n0 1\n", SIDES, "count from 1"),
    ],
)
def test_an_option_that_makes_no_sense_is_refused(cleave, graph, option, cause):
    outcome = cleave("info", "-", option, stdin=graph)
    assert outcome.status == 2
    assert cause in outcome.stderr


def test_a_generated_graph_has_no_columns(cleave):
    assert "is a generated graph" in cleave.run("split", "cycle:n=4", SIDES, status=2).stderr


@pytest.mark.parametrize(
    ("text", "mentioned"),
    [
        ("a b\nb a\nb c\n", False),
        ("3 2\n2\n1 3\n2\n", False),
        ("a b\na b\n", True),
        ("a b\nb a\nb a\n", True),
        ("a b\nb a\na b\n", True),
        ("3 3\n2 2\n1 3 1\n2\n", True),
    ],
)
def test_the_note_names_the_option_for_true_repeats(cleave, text, mentioned):
    graph = cleave.write("graph", text)
    assert (KEEP in cleave("info", graph).stdout) == mentioned
    assert ("merged" in cleave.run("split", graph, "--quiet").stderr) == mentioned


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("a b\nb c\nb a\nc b\n", "both directions"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 3\n", "whatever its value"),
    ],
)
def test_repeats_that_may_not_be_meant_get_a_warning(cleave, text, warning):
    assert warning in cleave("info", "-", KEEP, stdin=text).stdout
    assert "warning" not in cleave("info", "-", stdin=text).stdout
    assert "warning" not in cleave("info", "-", KEEP, stdin=BUNDLE).stdout


def test_info_says_what_kind_of_graph_it_is(cleave):
    said = cleave("info", "-", KEEP, stdin=BUNDLE).stdout
    assert "kind      bipartite; most edges between two vertices: 3" in said
    assert "7 TCP sockets" in said
    for seed in range(12):
        graph = nx.gnm_random_graph(30, 20, seed)
        found = json.loads(cleave("info", "--json", cleave.write_graph(graph)).stdout)
        assert found["bipartite"] == nx.is_bipartite(graph)


# ---- Results ----


@pytest.mark.parametrize("extension", ["tsv", "csv", "json", "graphml", "dot"])
@pytest.mark.parametrize("problem", ["edge-color", "orient", "flood"])
def test_verify_reads_back_a_timetable(cleave, problem, extension):
    graph, result = cleave.write("g.txt", TIMETABLE), f"result.{extension}"
    assert cleave("run", problem, graph, KEEP, SIDES, "-o", result, *PACKED).status == 0
    assert cleave("verify", problem, graph, result, KEEP, SIDES).status == 0
    assert cleave("verify", problem, graph, result, SIDES).status == 1
    bare = problem == "edge-color" and extension in ("tsv", "csv")
    assert ("R/1" in (cleave.directory / result).read_text()) != bare


def test_labels_that_differ_only_in_a_prefix_stay_apart(cleave):
    labels = [
        prefix + number for prefix in ("", "L", "L/", "R", "R/") for number in ("7", "07", "")
    ]
    pairs = [("hub", label) for label in labels if label]
    graph = write_pairs(cleave, pairs * 2)
    outcome = cleave.run("edge-color", graph, "--method", "kempe", *PACKED)
    assert [tuple(row[:2]) for row in outcome.rows] == pairs
    assert cleave("verify", "edge-color", graph, cleave.write("r.tsv", outcome.result)).status == 0


def test_networkx_reads_the_two_sides_from_graphml(cleave):
    cleave("run", "edge-color", cleave.write("g.txt", TIMETABLE), KEEP, SIDES, "-o", "r.graphml")
    graph = nx.read_graphml(cleave.directory / "r.graphml")
    assert dict(graph.degree) == {"L/1": 4, "R/1": 4, "L/2": 3, "R/2": 3}


@pytest.mark.parametrize(
    ("problem", "rows", "fault"),
    [
        ("edge-color", "b c 3,b a 2,a b 0,a b 1", None),
        ("edge-color", "a b 0,b c 3,a b 1,a b 1", "have the same colour"),
        ("edge-color", "a b 0,b c 3,a b 1", '"b" (copy 3): it has no value'),
        ("edge-color", "a b 0,b c 3,a b ,a b 1", '"a" (copy 2): it has no value'),
        ("edge-color", "a b 0,b c 3,a b 1,a b 2,a b 4", "(copy 3): it is in the result twice"),
        ("forests", "a b 0,b c 0,a b 1,a b 1", "(copy 3): it closes a cycle"),
        ("pseudoforests", "a b 0,b c 0,a b 0,a b 1", None),
        ("pseudoforests", "a b 0,b c 0,a b 0,a b 0", "two cycles"),
    ],
)
def test_the_rows_of_two_vertices_go_to_their_edges_in_order(cleave, problem, rows, fault):
    header = "source target " + ("color" if problem == "edge-color" else "part")
    result = cleave.write("r.tsv", f"{header},{rows},".replace(" ", "\t").replace(",", "\n"))
    outcome = cleave("verify", problem, cleave.write("g.txt", BUNDLE), result, KEEP)
    assert outcome.status == (1 if fault else 0)
    assert (fault or "verified") in outcome.stderr


def test_a_violation_names_the_side(cleave):
    graph = cleave.write("g.txt", "1 1\n2 1\n")
    for rows, fault in [("2\t1\t0", 'vertex "R/1"'), ("1\t2\t1", "is not in the graph")]:
        result = cleave.write("r.tsv", f"source\ttarget\tcolor\n1\t1\t0\n{rows}\n")
        outcome = cleave("verify", "edge-color", graph, result, SIDES)
        assert outcome.status == 1
        assert fault in outcome.stderr


# ---- Faults ----


@pytest.mark.parametrize("kind", ["cut", "drop"])
@pytest.mark.parametrize(("key", "copies"), [("", [1, 2, 3]), (",copy=2", [2])])
def test_a_fault_hits_all_parallel_edges_or_one(cleave, kind, key, copies):
    options = [KEEP, "--method", "trial", *faults(f"{kind}:edge=b-a{key}")]
    report = cleave.run("edge-color", cleave.write("g.txt", BUNDLE), *options, status=1).report
    assert sorted(event["copy"] for event in report["faults"]) == copies
    assert [edge["copy"] for edge in report["damage"]["edges"]] == copies


def test_a_fault_names_a_side(cleave):
    graph = cleave.write("g.txt", TIMETABLE)
    outcome = cleave.run("flood", graph, KEEP, SIDES, *faults("crash:vertex=R/1"), status=1)
    assert outcome.report["faults"][0]["vertex"] == "R/1"
    assert [row[0] for row in parse_tsv(outcome.result.decode())[1:] if not row[1]] == ["R/1"]
    for spec, hint in [
        ("crash:vertex=1", "L/A or R/B"),
        ("cut:edge=1-2", "L/A-R/B"),
        ("cut:edge=L/1-R/2,copy=3", "from 1 to 2"),
    ]:
        assert hint in cleave.run("flood", graph, KEEP, SIDES, *faults(spec), status=2).stderr


def test_masked_faults_change_nothing_on_a_shared_connection(cleave):
    graph = write_pairs(cleave, MULTIGRAPHS["fat triangle"])
    specs = faults("reset:edge=0-1,round=2", "kill:vertex=2,round=3", "corrupt:edge=1-2,copy=7")
    plain, hit = (cleave.run("edge-color", graph, KEEP, *extra) for extra in ([], specs))
    assert hit.result == plain.result
    assert {event["kind"] for event in hit.report["faults"]} == {"reset", "kill", "corrupt"}
