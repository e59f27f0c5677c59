"""Programs of the user's own: the examples, verifiers for them, logs, and what goes wrong."""

import os
import shlex
import signal
import sys

import networkx as nx
import pytest
from harness import REPO, faults, program, settings, wait_until

GRAPH = nx.relabel_nodes(nx.gnp_random_graph(40, 0.08, seed=5), str)
NAMES = nx.path_graph(["ada", "bo", "cy"])
PYTHON = f"{sys.executable} -S"
LUBY = f"--exec={PYTHON} {REPO}/node/examples/luby_exec.py"
VARIANTS = [("--vertices-per-process", 7), faults("kill:count=5,round=2")]


def script(body):
    """A command in which only the vertex of ID 1 runs `body`, in its second round."""
    code = f"""import json, os, sys
me = json.loads(input())
print('{{}}', flush=True); input()
if me["id"] == 1: {body}
print('{{"done": true}}', flush=True)"""
    return f"--exec={PYTHON} -c {shlex.quote(code)}"


def test_breadth_first_search(cleave):
    outcome = cleave.run(program("bfs"), GRAPH)
    distances = nx.single_source_shortest_path_length(GRAPH, outcome.rows[0][0])
    assert {vertex: int(value) for vertex, value in outcome.rows if value} == distances
    lost = min(set(GRAPH) - set(distances))
    assert f'[vertex "{lost}", round {outcome.report["rounds"] + 1}] the root' in outcome.stderr
    assert outcome.report["verified"] is None
    assert "not checked" in outcome.report["note"]
    for options in VARIANTS:
        assert cleave.run(program("bfs"), GRAPH, *options).result == outcome.result


@pytest.mark.parametrize("luby", [program("luby"), LUBY], ids=["c", "python"])
def test_maximal_independent_set(cleave, luby):
    outcome = cleave.run(luby, GRAPH, "--seed", 1)
    members = {vertex for vertex, value in outcome.values.items() if value}
    assert nx.is_dominating_set(GRAPH, members)
    assert not GRAPH.subgraph(members).edges
    assert outcome.counter("members") == len(members)
    for options in VARIANTS:
        again = cleave.run(luby, GRAPH, "--seed", 1, *options)
        assert again.result == outcome.result
        assert "Traceback" not in again.stderr
    assert cleave.run(luby, GRAPH, "--seed", 2).result != outcome.result


def test_built_in_algorithms_as_subroutines_under_a_built_in_verifier(cleave):
    arguments = program("subroutines"), nx.complete_graph(12)
    checked = cleave.run(*arguments, "--verify-as", "sinkless")
    assert (checked.report["verified"], checked.report["verified_as"]) == (True, "sinkless")
    assert "promised  an outgoing edge at every vertex of degree 3 or more\n" in checked.stderr
    assert cleave.run(*arguments).result == checked.result
    spoiled = cleave.run(*arguments, "--verify-as", "sinkless", *settings(spoil=1), status=1)
    assert 'vertex "0": it is a sink' in spoiled.stderr


@pytest.mark.parametrize("constants", ["practical", "paper"])
@pytest.mark.parametrize("method", ["deterministic", "randomized"])
def test_a_subroutine_keeps_its_guarantee_on_a_subgraph_of_lower_degree(cleave, method, constants):
    """The even IDs span a subgraph of degree 3, in a graph whose smallest degree is 20."""
    even = nx.random_regular_graph(3, 30, seed=1)
    graph = nx.Graph((2 * u, 2 * v) for u, v in even.edges)
    graph.add_edges_from((2 * u, 2 * v + 1) for u in even for v in even if (u + v) % 30 < 20)
    path = cleave.write(
        "g",
        "".join(f"{v} {v}\n" for v in range(60)) + "".join(f"{u} {v}\n" for u, v in graph.edges),
    )
    options = [*settings(method=method), "--constants", constants, "--vertices-per-process", 60]
    arrows = [(int(u), int(v)) for u, v in cleave.run(program("by_parity"), path, *options).rows]
    assert {u for u, v in arrows if (u + v) % 2 == 0} == set(range(0, 60, 2))


@pytest.mark.parametrize("packing", [1, 3])
@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("handle", "the cleave_vertex of another vertex"),
        ("abort", "SIGABRT in round "),
        pytest.param("quit", "exited", marks=pytest.mark.large),
        ("hang", "timed out"),
        ("doze", "timed out"),
        ("port", "port"),
        pytest.param("recurse", "SIGSEGV in round ", marks=pytest.mark.large),
    ],
)
def test_a_broken_program_names_the_vertex_even_when_packed(cleave, how, cause, packing):
    options = [
        *settings(culprit=1, how=how),
        "--round-timeout",
        3,
        "--vertices-per-process",
        packing,
    ]
    error = cleave.run(program("misbehave"), NAMES, *options, status=3).report["error"]
    assert 'vertex "bo"' in error
    assert "ada" not in error
    assert cause in error


@pytest.mark.parametrize("packing", [1, 7, 40])
@pytest.mark.parametrize(
    ("how", "cause"), [("spin", "had not returned"), ("idle", "waits for ever")]
)
def test_the_one_vertex_that_does_not_return_is_named(cleave, how, cause, packing):
    options = ["--max-rounds", 9, *settings(culprit=23, how=how, others="return")]
    job = cleave.start(
        program("misbehave"), nx.path_graph(40), *options, "--vertices-per-process", packing
    )
    assert f'vertex "23" {cause}' in job.finish(3).stderr


@pytest.mark.parametrize("packing", [1, 3])
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("print('hello', flush=True); input()", "printed: hello"),
        ("print('[1]', flush=True); input()", "not an object"),
        ("print('{}\\n{}', flush=True); input()", "one JSON object per round"),
        ("print('{\"sned\": 1}', flush=True); input()", 'unknown key "sned"'),
        ("print('{\"send\": [[2, 0]]}', flush=True); input()", "port 2 does not exist"),
        (
            'print(\'{"send": [[0, 0]], "broadcast": 1}\', flush=True); input()',
            "one message per port",
        ),
        ("print('{\"output\": [1]}', flush=True); input()", "a number, a string"),
        ("print('{\"wait\": 1}', flush=True); input()", "a later round"),
        ("raise SystemExit(7)", "exited with status 7"),
        ("os.kill(os.getpid(), 11)", "SIGSEGV"),
        ("os.system('sleep 600')", "timed out"),
    ],
    ids=lambda value: value[:14],
)
def test_a_broken_script_names_the_vertex(cleave, body, cause, packing):
    job = cleave.start(script(body), NAMES, "--round-timeout", 4, "--vertices-per-process", packing)
    if "sleep" in body:
        wait_until(lambda: len(job.processes()) >= 6 or not job.running, "the script's own child")
    error = job.finish(3).report["error"]
    assert 'vertex "bo"' in error
    assert "in round 2" in error
    assert cause in error


def test_the_children_of_a_script_die_with_the_coordinator(cleave):
    job = cleave.start(script("os.system('touch started; sleep 600')"), NAMES)
    wait_until((cleave.directory / "started").exists, "the script's own child")
    job.processes()
    os.kill(job.pid, signal.SIGKILL)
    assert job.finish(-signal.SIGKILL).result is None


def test_the_whole_protocol(cleave):
    code = """import json
def say(**actions): print(json.dumps(actions), flush=True)
me = json.loads(input())
if me["id"] == 0:
    say(wait=100, phase="idle"); input()
    say(send=[[0, {"text": me["settings"]["word"] * 50000}]], edge_outputs=[[0, 7]], done=True)
else:
    say(wait="mail"); now = json.loads(input())
    size = len(now["inbox"][0][1]["text"])
    say(log=f"{now['round']} {size} {me['neighbors']}\\n", edge_outputs=[[0, 7]], done=True)"""
    command = f"--exec={PYTHON} -c {shlex.quote(code)}"
    outcome = cleave.run(command, nx.Graph([("a", "b")]), *settings(word="äbcdefghij"))
    assert outcome.rows == [["a", "b", "7"]]
    assert '[vertex "b", round 3] 101 500000 [0] \n' in outcome.stderr
    assert outcome.report["phases"] == [{"name": "idle", "rounds": 2, "messages": 1}]


@pytest.mark.parametrize("flag", [False, True])
def test_a_script_is_told_its_edge_ids_and_the_kind_of_run(cleave, flag):
    code = """import json
me = json.loads(input())
told = [me[key] for key in ("edge_ids", "lossy", "paper_constants")]
print(json.dumps({"output": str(told), "done": True}), flush=True)"""
    options = ["--constants", "paper", *faults("drop:p=0.5")] if flag else []
    outcome = cleave.run(f"--exec={PYTHON} -c {shlex.quote(code)}", NAMES, *options)
    ids = [[1], [1, 5], [5]]
    assert [told for _, told in outcome.rows] == [str([own, flag, flag]) for own in ids]


def test_the_strings_of_a_script_hash_alike_in_every_process(cleave):
    code = """import json
input()
print(json.dumps({"output": hash("cleave") % 2**60, "done": True}), flush=True)"""
    outcome = cleave.run(f"--exec={PYTHON} -c {shlex.quote(code)}", NAMES)
    assert len(set(outcome.values.values())) == 1


def test_a_program_that_is_started_by_hand_says_how_to_run_it(cleave):
    outcome = cleave(executable=program("bfs"))
    assert outcome.status == 2
    assert f"cleave run {program('bfs')} GRAPH" in outcome.stderr


def test_a_line_without_end_is_refused(cleave):
    outcome = cleave.run("--exec=read -r _; tr '\\0' x </dev/zero", nx.empty_graph(1), status=3)
    assert "a line of over 128 MiB" in outcome.stderr


def test_a_program_that_never_returns_is_named(cleave):
    outcome = cleave.run(
        "--exec=while read -r _; do echo {}; done", NAMES, "--max-rounds", 20, status=3
    )
    assert 'vertex "ada" had not returned after 20 rounds' in outcome.stderr


def test_congest_names_the_first_message_that_is_too_large(cleave):
    cleave.run("flood", NAMES, "--congest", 128)
    outcome = cleave.run("flood", NAMES, "--congest", 127, status=3)
    assert 'vertex "ada" sent 128 bits to vertex "bo" in round 1' in outcome.stderr


def test_congest_names_the_same_message_however_the_vertices_are_packed(cleave):
    arguments = (
        "edge-color",
        "power-law:n=50,m=3",
        "--method",
        "trial",
        "--seed",
        46,
        "--congest",
        8,
    )
    runs = [cleave.run(*arguments, "--vertices-per-process", k, status=3) for k in (1, 7, 50)]
    assert len({outcome.report["error"] for outcome in runs}) == 1
