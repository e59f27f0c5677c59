"""Which vertices are faulty, and what the verifiers make of them."""

import csv
import json

import pytest
from harness import faults, program, settings

PACKED = ("--vertices-per-process", 1000)


def test_the_report_the_summary_and_a_check_name_the_faulty(cleave):
    specs = faults("crash:vertex=3,round=1", "crash:vertex=1,round=1", "cut:round=1")
    outcome = cleave.run(program("luby"), "path:n=4", *specs, "--check", "cat >seen", *PACKED)
    assert outcome.report["faulty"] == ["1", "3"]
    assert 'faulty    "1", "3"\n' in outcome.stderr
    seen = json.loads((cleave.directory / "seen").read_text())
    assert [v["faulty"] for v in seen["vertices"]] == [False, True, False, True]


@pytest.mark.parametrize("specs", [[], ["drop:p=0.5"], ["kill:vertex=1,round=1"]])
def test_other_faults_make_no_vertex_faulty(cleave, specs):
    outcome = cleave.start("flood", "path:n=3", *faults(*specs), *PACKED).finish()
    assert outcome.report["faulty"] == []
    assert "faulty  " not in outcome.stderr


def test_the_summary_names_five_and_counts_the_others(cleave):
    outcome = cleave.run(program("luby"), "path:n=7", *faults("crash:p=1,round=1"), *PACKED)
    assert 'faulty    "0", "1", "2", "3", "4" and 2 more\n' in outcome.stderr


def test_a_failed_run_reports_the_faulty_too(cleave):
    options = *faults("crash:vertex=1,round=1"), "--max-rounds", 2, *PACKED
    assert cleave.run("flood", "path:n=4", *options, status=3).report["faulty"] == ["1"]


# ---- Judging the survivors ----

SURVIVORS = ("--judge", "survivors")
# An input is the vertex's value, or after a colon a value for each port. A _ stands for none.
AS_TOLD = """def program(v):
    own, _, ports = str(v.input).partition(":")
    v.output(int(own) if own.isdigit() else None)
    for port, value in enumerate(ports):
        v.output_edge(port, int(value) if value.isdigit() else None)
    yield
    yield
"""


def judge(cleave, problem, edges, values, *options, status):
    """Vertex a crashes after its first step, in which all give the outputs that `values` lists."""
    graph = cleave.write("g", "".join(" ".join(edge) + "\n" for edge in edges.split()))
    rows = zip("abcdef", values.split(), strict=False)
    inputs = cleave.write("inputs", "".join(f"{v}\t{value}\n" for v, value in rows))
    options += "--vertex-input", inputs, *faults("crash:vertex=a,round=2"), *PACKED
    options += ("--verify-as", problem) if problem else ()
    return cleave.run(cleave.write("as_told.py", AS_TOLD), graph, *options, status=status)


@pytest.mark.parametrize(
    ("problem", "edges", "values", "options"),
    [
        ("mis", "ab bc", "_ 1 0", ()),
        ("mis", "ab bc", "1 1 0", ()),
        ("mis", "ab bc", "1:_ 0:77 1:7", ()),
        ("matching", "ab bc bc", ":_ :001 :01", ("--keep-repeats",)),
        ("mst", "ab1 bc5 cd1 db2", ":_ :101 :01 :11", ("--weights", 3)),
        ("vertex-color", "ab ac ad bc", "_ 0 1 2", ("--method", "greedy")),
        ("split", "ab bc bd be bf", ":_ :10000 :0 :0 :0 :0", ("--eps", 0.3)),
        ("orient", "ab bc bd be bf", ":_ :01111 :0 :0 :0 :0", ("--eps", 0.3)),
        ("shortest-paths", "ab bc cd da", "_ 0 1 2", settings(root="b")),
        (None, "ab bc", ":_ :55 :5", ()),
    ],
)
def test_the_survivors_pass_where_all_do_not(cleave, problem, edges, values, options):
    everyone = judge(cleave, problem, edges, values, *options, "--judge", "all", status=1)
    survivors = judge(cleave, problem, edges, values, *options, *SURVIVORS, status=0)
    assert survivors.result == everyone.result
    assert (survivors.report["judge"], "judge" in everyone.report) == ("survivors", False)
    assert survivors.report["bound"] == everyone.report["bound"]


@pytest.mark.parametrize(
    ("problem", "edges", "values", "cause", "damage"),
    [
        ("mis", "ab bc", "_ 0 0", 'vertex "b": neither it nor a neighbour', "b c"),
        ("mis", "ab bc", "_ 1 _", 'vertex "c": it has no value', "c"),
        ("mis", "ab bc cd", "_ 0 1 1", 'edge "c" - "d": both of its ends', "c d cd"),
        ("mis", "ab bc cd de", "1 0 0 1 1", 'edge "d" - "e": both of its ends', "d e de"),
        ("mis", "ab bc", "_ 1:_7 0:8", 'edge "b" - "c": its two ends disagree', "bc"),
        ("matching", "ab bc", ":_ :10 :0", 'edge "b" - "c": neither of its ends', "b c bc"),
        ("shortest-paths", "ab bc", "_ 1 2", "the root is faulty", ""),
    ],
)
def test_a_survivor_is_still_blamed(cleave, problem, edges, values, cause, damage):
    outcome = judge(cleave, problem, edges, values, *SURVIVORS, *settings(root="a"), status=1)
    assert cause in outcome.report["error"]
    found = outcome.report["damage"]
    places = [v["vertex"] for v in found["vertices"]]
    assert places + [e["source"] + e["target"] for e in found["edges"]] == damage.split()


@pytest.mark.parametrize(
    ("problem", "edges", "values"),
    [
        ("mis", "ab bc cd", "1 0 0 1"),
        ("matching", "ab bc", ":1 :10 :0"),
        ("shortest-paths", "ab bc", "0 1 2"),
    ],
)
def test_a_survivor_may_rely_on_an_output_from_before_a_crash(cleave, problem, edges, values):
    outcome = judge(cleave, problem, edges, values, *SURVIVORS, *settings(root="a"), status=0)
    assert "the vertices that crashed after their output" in outcome.stderr


def test_the_root_may_go_by_its_id_in_a_file_from_igraph(cleave):
    nodes = "".join(f'node [ id {v} name "{name}" ]\n' for v, name in enumerate("abc"))
    edges = "edge [ source 0 target 1 ]\nedge [ source 1 target 2 ]"
    graph = cleave.write("g.gml", f'Creator "igraph"\ngraph [\n{nodes}{edges}\n]\n')
    options = "--verify-as", "shortest-paths", *settings(root=2), *faults("crash:vertex=a,round=1")
    outcome = cleave.run(program("bfs"), graph, *options, *SURVIVORS, *PACKED)
    assert outcome.rows == [["a", ""], ["b", "1"], ["c", "0"]]


def test_a_run_without_survivors_says_so(cleave):
    options = "--verify-as", "mis", *SURVIVORS, *faults("crash:p=1,round=1"), *PACKED
    assert "every vertex is faulty" in cleave.run(program("luby"), "path:n=3", *options).stderr


def test_a_sweep_judges_the_survivors(cleave):
    arguments = program("luby"), "regular:n=30,d=3", "--verify-as", "mis", "--seeds", "0..3"
    arguments += *faults("crash:count=4,round=1"), *PACKED
    for whom, verified in [("all", "false"), ("survivors", "true")]:
        rows = csv.DictReader(cleave("sweep", *arguments, "--judge", whom).stdout.splitlines())
        assert [row["verified"] for row in rows] == [verified] * 4
    assert "all or survivors" in cleave("sweep", *arguments, "--judge", "some").stderr


# ---- Consensus and leaders ----


@pytest.mark.parametrize(
    ("problem", "values", "cause"),
    [
        ("consensus", "_ 4 4", None),
        ("consensus", "3 4 4", None),
        ("consensus", "4 4 3", 'vertex "c": its value is 3, and vertex "b" has 4'),
        ("leader", "_ 0 1", None),
        ("leader", "1 0 1", None),
        ("leader", "1 0 0", "no vertex that survived is the leader"),
    ],
)
def test_agreement_is_always_among_the_survivors(cleave, problem, values, cause):
    outcome = judge(cleave, problem, "ab bc", values, status=1 if cause else 0)
    assert outcome.report["error"] == cause
    assert "judged    the survivors only" in outcome.stderr


def test_consensus_may_be_on_the_input_of_a_crashed_vertex(cleave):
    source = cleave.write("seven.py", "def program(v):\n    return '7' if v.id == 1 else 7.0\n")
    options = "--verify-as", "consensus", "--vertex-input", cleave.write("in", "0 7\n1 8\n2 8\n")
    outcome = cleave.run(source, "path:n=3", *options, *faults("crash:vertex=0,round=1"), *PACKED)
    assert (outcome.report["verified"], outcome.report["achieved"]) == (True, 2)


@pytest.mark.parametrize("inputs", [[10**24, 10**24 + 1], ["1.1", "1.10"]])
def test_consensus_does_not_round_text(cleave, inputs):
    rows = "".join(f"{v} {text}\n" for v, text in enumerate(inputs))
    options = "--verify-as", "consensus", "--vertex-input", cleave.write("in", rows), *PACKED
    for choice, status in [("v.id", 1), ("1", 0)]:
        source = f"def program(v):\n    return str({inputs!r}[{choice}])\n"
        cleave.run(cleave.write("p.py", source), "path:n=2", *options, status=status)


def test_consensus_needs_inputs(cleave):
    run = cleave.run(program("luby"), "path:n=2", "--verify-as", "consensus", status=2)
    result = cleave.write("result", "vertex\tvalue\n0\t1\n1\t1\n")
    verify = cleave("verify", "consensus", "path:n=2", result)
    assert (run.report["processes"], verify.status) == (0, 2)
    assert "--vertex-input FILE" in run.stderr
    assert "--vertex-input FILE" in verify.stderr


@pytest.mark.parametrize("spec", ["byzantine:vertex=0", "forge:from=0,to=1,at=0,message=01"])
def test_a_traitor_need_not_return_and_its_input_does_not_count(cleave, spec):
    source = """def program(v):
    v.broadcast(1)
    yield v.sleep_until(2)
    while str(v.id) == v.setting("waits"):
        yield v.wait()
    return int(v.setting("value"))
"""
    arguments = cleave.write("p.py", source), "path:n=3", "--verify-as", "consensus", *PACKED
    arguments += "--vertex-input", cleave.write("in", "0 7\n1 8\n2 8\n"), *faults(spec)
    report = cleave.run(*arguments, *settings(value=8, waits=0)).report
    assert (report["faulty"], report["stuck"]) == (["0"], ["0"])
    report = cleave.run(*arguments, *settings(value=8, waits=2), status=1).report
    assert "waits for ever" in report["error"]
    assert "only a traitor's input" in cleave.run(*arguments, *settings(value=7), status=1).stderr
