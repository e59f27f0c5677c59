"""`cleave run ./mine.py GRAPH`, and the examples in Python."""

import csv
import sys

import networkx as nx
import pytest
from harness import REPO, faults, program, settings, shared_graph

LUBY = REPO / "node/examples/luby.py"
BELLMAN_FORD = REPO / "node/examples/bellman_ford.py"
PACKED = "--vertices-per-process", 1000
DEGREE = "def degree(v):\n    yield\n    return v.degree\n"


@pytest.fixture(autouse=True)
def _this_interpreter(monkeypatch):
    monkeypatch.setenv("CLEAVE_PYTHON", sys.executable)


def test_luby_finds_a_maximal_independent_set(cleave):
    graph = nx.gnp_random_graph(200, 0.02, seed=1)
    run = cleave.run(LUBY, graph, "--verify-as", "mis", *PACKED)
    members = {int(vertex) for vertex, value in run.values.items() if value}
    assert nx.is_dominating_set(graph, members)
    assert not graph.subgraph(members).edges
    assert (run.report["verified"], run.counter("members")) == (True, len(members))


@pytest.mark.large
def test_bellman_ford_agrees_with_networkx_however_it_runs(cleave):
    path = shared_graph("marvel-unimodal-edges.csv")
    graph = nx.Graph()
    with open(path) as file:
        _header, *rows = csv.reader(file)
    graph.add_weighted_edges_from((u.strip(), v.strip(), int(w)) for u, v, w in rows)
    root = "Loki [asgardian]"
    options = "--weights", "Weight", "--verify-as", "shortest-paths", *settings(root=root)
    alone = cleave.run(BELLMAN_FORD, path, *options)
    assert alone.values == nx.single_source_dijkstra_path_length(graph, root)
    assert (alone.report["verified"], alone.report["global_waits"]) == (True, 1)
    assert cleave.run(BELLMAN_FORD, path, *options, *PACKED).result == alone.result
    under_fire = "--vertices-per-process", 20, *faults("kill:p=0.3,round=3")
    killed = cleave.run(BELLMAN_FORD, path, *options, *under_fire)
    assert killed.report["restarts"] > 0
    assert killed.result == alone.result


def test_bellman_ford_on_real_weights_and_out_of_reach(cleave):
    options = "--weights", 3, *settings(root="b"), *PACKED
    graph = cleave.write("g.txt", "a b 0.5\nb c 2\na c 0.25\nd e 1\n")
    run = cleave.run(BELLMAN_FORD, graph, *options, "--verify-as", "shortest-paths")
    assert dict(run.rows) == {"a": "0.5", "b": "0", "c": "0.75", "d": "inf", "e": "inf"}
    negative = cleave.write("negative.txt", "a b -1\nb c 1\n")
    assert "negative weight" in cleave.run(BELLMAN_FORD, negative, *options, status=3).stderr


@pytest.mark.parametrize(
    ("source", "mode"),
    [
        (DEGREE + "if __name__ == '__main__': raise SystemExit(9)", 0o644),
        (DEGREE + "def helper(v): yield\nprogram = degree", 0o644),
        ("from beside import degree as program", 0o644),
        (DEGREE, 0o755),
        ("#!/usr/bin/env python3\nimport cleave\n" + DEGREE, 0o755),
    ],
)
def test_the_program_of_a_file_is_found(cleave, source, mode):
    cleave.write("beside.py", DEGREE)
    cleave.write("mine.py", source).chmod(mode)
    assert cleave.run("./mine.py", "path:n=3").values == {"0": 1, "1": 2, "2": 1}


def test_an_executable_script_is_still_an_agent_of_its_own(cleave):
    source = f"#!{sys.executable}\nimport os, sys\nos.execv({str(program('luby'))!r}, sys.argv)"
    cleave.write("wrapper.py", source).chmod(0o755)
    assert cleave.run("./wrapper.py", "complete:n=3").counter("members") == 1


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def f(:", "SyntaxError"),
        ("x = 1", "has 0 generator functions"),
        (DEGREE + "def other(v): yield", "`program = NAME`"),
        ("import cleave\ncleave.run('./mine.py', 'path:n=2')", 'if __name__ == "__main__"'),
    ],
)
def test_a_file_that_cannot_be_loaded_says_why(cleave, source, cause):
    cleave.write("mine.py", source)
    assert cause in cleave.run("./mine.py", "path:n=2", status=3).stderr


def test_the_agent_explains_its_usage_and_a_missing_interpreter(cleave, monkeypatch):
    assert "usage: cleave-python PROGRAM.py" in cleave(executable="cleave-python").stderr
    monkeypatch.setenv("CLEAVE_PYTHON", "python-that-is-absent")
    assert "install Python 3.10" in cleave.run(LUBY, "path:n=2", status=3).stderr


def test_the_file_is_loaded_once_and_each_process_knows_that_it_is_a_fork(cleave):
    source = """import os
print("loaded")
forks = []
os.register_at_fork(after_in_child=lambda: forks.append(1))
def program(v): return len(forks)"""
    cleave.write("mine.py", source)
    run = cleave.run("./mine.py", "path:n=4", "--vertices-per-process", 2)
    assert (run.stderr.count("loaded"), set(run.values.values())) == (1, {1})
