"""The global sum, in C, Python and --exec."""

import sys

import networkx as nx
import pytest
from harness import REPO, faults, program, result_and_costs, settings
from hosts import launched

MOST = 2**63 - 1
INPUTS = ["--inputs", f"{MOST},{MOST},{-MOST},{-MOST},-5"]
ROWS = [[str(v), f"-5 -10 {2 * (v % 2)}"] for v in range(5)]

IN_PYTHON = """def program(v):
    first = yield v.global_sum(v.input)
    yield v.sleep_until(v.round + v.id)
    v.broadcast(1)
    second = yield v.global_sum(-v.id)
    third = (yield v.global_sum(1)) if v.id % 2 else 0
    return f"{first} {second} {third}"
"""
IN_JSON = """import json
def ask(**said):
    print(json.dumps(said), flush=True)
    return json.loads(input())
v = json.loads(input())
first = ask(global_sum=v["input"])["global_sum"]
second = ask(broadcast=1, global_sum=-v["id"])["global_sum"]
third = ask(global_sum=1)["global_sum"] if v["id"] % 2 else 0
print(json.dumps({"output": f"{first} {second} {third}", "done": True}))
"""


@pytest.mark.parametrize(
    "options",
    [
        ["--vertices-per-process", 2],
        ["--vertices-per-process", 5],
        [*launched(2), *faults("kill:count=2,round=2", "kill:count=2,round=5")],
    ],
)
def test_the_sum_is_exact_however_the_vertices_are_placed(cleave, options):
    plain = cleave.run(program("summing"), "cycle:n=5", *INPUTS)
    assert (plain.rows, plain.report["global_waits"]) == (ROWS, 3)
    other = cleave.run(program("summing"), "cycle:n=5", *INPUTS, *options)
    assert result_and_costs(other) == result_and_costs(plain)


def test_python_and_exec_get_the_same_sums(cleave):
    command = f"--exec={sys.executable} -S {cleave.write('e.py', IN_JSON)}"
    for name in cleave.write("p.py", IN_PYTHON), command:
        assert cleave.run(name, "cycle:n=5", *INPUTS, "--vertices-per-process", 3).rows == ROWS


def test_a_hunt_gets_the_same_sums(cleave):
    check = "grep -c ' -3 1' | grep -qx 1"
    assert cleave("hunt", program("summing"), "cycle:n=3", "--check", check).status == 0
    outcome = cleave("hunt", program("summing"), "cycle:n=3", "--check", check, "--allow", "crash")
    assert (outcome.status, "not deterministic" in outcome.stderr) == (1, False)


def test_a_sum_or_a_term_that_does_not_fit_ends_the_run(cleave):
    outcome = cleave.run(program("summing"), "path:n=2", "--inputs", f"{MOST},1", status=3)
    assert "the global sum does not fit in 64 bits" in outcome.stderr
    source = cleave.write("p.py", IN_PYTHON)
    outcome = cleave.run(source, "path:n=2", "--inputs", f"{MOST + 1},-1", status=3)
    assert f"the term {MOST + 1} does not fit" in outcome.stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [('{"global_sum": 0.5}', "a whole number"), ('{"global_sum": 1, "wait": 9}', "cannot go with")],
)
def test_exec_has_to_ask_properly(cleave, line, cause):
    assert cause in cleave.run(f"--exec=read x; echo '{line}'; read x", "path:n=1", status=3).stderr


def test_pagerank_shares_the_rank_of_lone_vertices(cleave):
    graph = nx.disjoint_union(nx.lollipop_graph(4, 3), nx.empty_graph(2))
    options = *settings(steps=80), "--vertices-per-process", 5
    rows = cleave.run(REPO / "node/examples/pagerank.py", graph, *options).rows
    rank = {int(v): float(value) for v, value in rows}
    shared = (0.15 + 0.85 * (rank[7] + rank[8])) / len(graph)
    for v in graph:
        inflow = sum(rank[u] / graph.degree[u] for u in graph[v])
        assert rank[v] == pytest.approx(shared + 0.85 * inflow, abs=1e-6)
