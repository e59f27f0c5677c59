"""cleave.hunt."""

import os
import signal
import sys

import cloudpickle
import networkx as nx
import pytest
from harness import BIN, program

if not BIN.exists():
    pytest.skip("the package is imported from a build, and there is none", allow_module_level=True)
sys.path.insert(0, str(BIN.parent / "lib/python3/dist-packages"))
cloudpickle.register_pickle_by_value(sys.modules[__name__])

from cleave import Error, hunt, run  # noqa: E402

TRIANGLE = nx.complete_graph(["a", (1, 2), "c,d"])


def floodset(v):
    seen = {v.input}
    for _ in range(int(v.setting("rounds"))):
        v.broadcast(seen)
        seen = seen.union(*(yield).values())
    return min(seen)


def agree(result):
    values = set(result.vertices.values()) - {None}
    assert len(values) == 1, f"they decided {sorted(values)}"
    assert values <= set(result.inputs.values())


def test_a_counterexample_is_in_the_terms_of_the_graph_and_can_be_run_again():
    options = {"set": {"rounds": 1}, "check": agree}
    found = hunt(floodset, TRIANGLE, allow=["crash:max=1"], inputs=["a, b", "z"], **options)
    assert (found.found, found.exhaustive, found.graph) == (True, False, TRIANGLE)
    assert found.cause.startswith("they decided ['a, b', 'z']")
    assert found.inputs == {"a": "a, b", (1, 2): "z", "c,d": "z"}
    assert found.result.vertices == {"a": None, (1, 2): "a, b", "c,d": "z"}
    assert (found.result.verified, found.result.report["processes"]) == (False, 3)
    assert "srcdoc" in found._repr_html_()
    case = {"fault": found.faults, "inputs": found.inputs, "ids": found.ids, "seed": found.seed}
    assert run(floodset, found.graph, **case, **options).report["error"] == found.cause


def test_a_check_is_asked_once_for_each_outcome():
    asked = []

    def check(result):
        asked.append(repr((result.inputs, result.vertices, result.report)))
        return agree(result)

    found = hunt(floodset, TRIANGLE, allow="crash", inputs=range(2), set={"rounds": 2}, check=check)
    assert (found.found, found.exhaustive, found.runs, found.result) == (False, True, 224, None)
    assert len(asked) == len(set(asked)) < 224 / 4


def test_a_check_sees_each_graph_of_a_list():
    def is_proper(result):
        return all(result.vertices[u] != result.vertices[v] for u, v in result.graph.edges)

    graphs = [nx.cycle_graph(4), nx.path_graph(3), nx.path_graph(2)]
    found = hunt(lambda v: v.id % 2, graphs, ids="all", check=is_proper)
    assert (found.graph, found.ids, found.faults) == (graphs[1], {0: 0, 1: 2, 2: 1}, [])


def test_a_dict_gives_each_vertex_its_input(tmp_path):
    options = {"verify_as": "consensus", "set": {"rounds": 1}, "output": tmp_path}
    found = hunt(program("floodset"), "path:n=3", inputs={0: 1, 1: 2, 2: 3}, **options)
    assert (found.runs, found.inputs) == (1, {"0": 1, "1": 2, "2": 3})
    assert (tmp_path / "counterexample.html").read_text() == found.result.page


def test_an_error_in_a_vertex_is_a_finding():
    def trusting(v):
        v.broadcast(1)
        return (yield)[0]

    found = hunt(trusting, nx.path_graph(2), allow="drop")
    assert ("KeyError" in found.cause, found.result.vertices) == (True, {})


def test_an_error_in_the_check_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        hunt(lambda v: 1, TRIANGLE, check=lambda result: 1 / 0)
    with pytest.raises(Error, match="The kinds are"):
        hunt(lambda v: 1, TRIANGLE, allow="rain")


def test_an_interrupted_hunt_says_what_it_covered(capsys):
    def interrupt(result):
        os.kill(os.getpid(), signal.SIGINT)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            hunt(lambda v: 1, TRIANGLE, check=interrupt)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert "the hunt was interrupted after 0 runs; not everything" in capsys.readouterr().err


def test_run_repeats_a_hunt_that_has_no_inputs_or_no_ids():
    for name, options in ("edge-color", {"allow": "drop"}), (lambda v: v.id, {"ids": "none"}):
        found = hunt(name, TRIANGLE, **options)
        case = {"fault": found.faults, "inputs": found.inputs, "ids": found.ids}
        try:
            cause = run(name, found.graph, **case).report["error"]
        except Error as error:
            cause = error.report["error"]
        assert cause.rpartition(": ")[2] == found.cause.rpartition(": ")[2]
