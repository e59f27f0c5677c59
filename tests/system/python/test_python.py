"""The Python package: its calls, and functions as vertex programs."""

import json
import math
import os
import re
import signal
import subprocess
import sys
from fractions import Fraction

import cloudpickle
import networkx as nx
import numpy as np
import procfs
import pytest
from harness import BIN, REPO, program, wait_until

PACKAGES = BIN.parent / "lib/python3/dist-packages"
if not BIN.exists():
    pytest.skip("the package is imported from a build, and there is none", allow_module_level=True)
sys.path.insert(0, str(PACKAGES))
cloudpickle.register_pickle_by_value(sys.modules[__name__])  # As for a script or a notebook cell.

from cleave import Error, Label, run, sweep  # noqa: E402
from cleave._messages import pack, unpack  # noqa: E402

PACKED = {"vertices_per_process": 1000}
EDGE = nx.path_graph(2)


def largest_id_nearby(v):
    v.broadcast(v.id)
    inbox = yield
    return max([v.id, *inbox.values()])


def test_the_arboricity_may_be_unknown():
    result = run("low-outdegree", nx.complete_graph(9), arboricity="unknown", **PACKED)
    assert (result.verified, result.report["arboricity_known"]) == (True, False)


def test_a_built_in_result_has_the_graphs_own_edges():
    graph = nx.grid_2d_graph(3, 3)
    result = run("edge-color", graph, method="kempe", **PACKED)
    assert (result.verified, result.vertices, result.report["method"]) == (True, {}, "kempe")
    assert list(result.edges) == list(graph.edges)
    assert len({color for edge, color in result.edges.items() if (1, 1) in edge}) == 4


def test_an_orientation_gives_tail_and_head():
    graph = nx.petersen_graph()
    arrows = run("sinkless", graph, **PACKED).edges
    assert all(set(edge) == set(arrows[edge]) for edge in graph.edges)
    assert {tail for tail, _head in arrows.values()} == set(graph)


def test_parallel_edges_keep_their_keys_and_opposite_arcs_share_a_value(tmp_path):
    colors = run("edge-color", nx.MultiGraph([(0, 1), (0, 1), (1, 1)]), **PACKED).edges
    assert colors in ({(0, 1, 0): 0, (0, 1, 1): 1}, {(0, 1, 0): 1, (0, 1, 1): 0})
    assert run("edge-color", nx.DiGraph([(0, 1), (1, 0)])).edges == {(0, 1): 0, (1, 0): 0}
    (tmp_path / "g.txt").write_text("a b\nb a\n")
    with pytest.warns(UserWarning, match="listed in both directions"):
        colors = run("edge-color", tmp_path / "g.txt", keep_repeats=True).edges
    assert list(colors) == [("a", "b", 0), ("b", "a", 1)]


def test_any_hashable_is_a_node_and_any_plain_value_an_input():
    nodes = [1, "1", "", " ", (1, "a\tb"), frozenset(), '<&">', "#x", "\0", "\\x41", "é" * 5000]
    values = [5, "5", 0.1, None, "", "a\nb", (1, [2]), {"k": {3}}, b"\0", -math.inf, 2**80]
    graph = nx.path_graph(nodes[:-2])
    graph.add_nodes_from(nodes)
    inputs = dict(zip(nodes, values, strict=True))
    result = run(lambda v: repr(v.input), graph, inputs=inputs, **PACKED)
    assert result.vertices == {node: repr(value) for node, value in inputs.items()}


def test_a_verifier_can_read_inputs_that_are_numbers_or_words(tmp_path):
    inputs = dict(enumerate([np.int64(-1), 0.5, "commit"]))
    run(lambda v: 0, nx.path_graph(3), inputs=inputs, check=f"cat >{tmp_path}/seen", **PACKED)
    vertices = json.loads((tmp_path / "seen").read_text())["vertices"]
    assert [vertex["input"] for vertex in vertices] == [-1, 0.5, "commit"]


def test_a_file_gives_numbers_and_text_as_inputs(tmp_path):
    (tmp_path / "in.tsv").write_text("0\t-3\n1\t2.5e0\n2\tinfo\n")
    result = run(lambda v: v.input, "path:n=4", vertex_input=tmp_path / "in.tsv", **PACKED)
    assert repr(result.vertices) == "{'0': -3, '1': 2.5, '2': 'info', '3': None}"


def test_a_vertex_knows_its_own_surroundings():
    def tell(v):
        known = v.known
        assert (known.vertices, known.edges, known.max_degree, known.min_degree) == (3, 2, 2, 1)
        assert (known.eps, known.bipartite, known.multiplicity) == (Fraction(1, 10**5), True, 1)
        assert (v.setting("k"), v.setting("other", "none")) == ("7", "none")
        assert (v.setting_vertex("root"), v.setting_vertex("other")) == (2, None)
        for port in range(v.degree):
            v.output_edge(port, f"{v.edge_ids[port]} {v.weights[port]}")
        return Label(max(v.neighbors))

    graph = nx.Graph([("a", "b", {"km": 0.1}), ("b", (3,), {"km": 7})])
    result = run(tell, graph, weights="km", eps=1e-05, set={"k": 7, "root": (3,)})
    assert result.edges == {("a", "b"): "1 0.1", ("b", (3,)): "5 7"}
    assert [result.nodes[label] for label in result.vertices.values()] == ["b", (3,), "b"]


def test_every_kind_of_output_comes_back():
    values = [True, -1, 2**64 - 2, 0.1, math.inf, "é\t", None, Fraction(1, 2)]
    result = run(lambda v: values[v.id], nx.empty_graph(len(values)), **PACKED)
    assert list(result.vertices.values()) == values


def test_a_collection_comes_back_and_a_str_that_looks_like_one_stays_a_str():
    values = [(1, 2), "(1, 2)", [], "[]", (True,), {"a\t'": [None, -math.inf, math.nan, b"\0"]}]
    values += [{1, 2}, set(), frozenset({(2**70, frozenset())}), [1 - 2j, "é\0\ud800"]]
    result = run(lambda v: values[v.id], nx.empty_graph(len(values)), **PACKED)
    assert repr(list(result.vertices.values())) == repr(values)


def test_numpys_numbers_are_outputs():
    values = [np.True_, np.int8(-1), np.float32(0.5), (np.int64(1), np.False_)]
    result = run(lambda v: values[v.id], nx.empty_graph(4), **PACKED)
    assert repr(list(result.vertices.values())) == "[1, -1, 0.5, (1, False)]"


def test_the_ends_of_an_edge_agree_on_a_collection_but_not_on_its_text():
    assert run(lambda v: v.output_edge(0, [1, 2]), EDGE).edges == {(0, 1): [1, 2]}
    result = run(lambda v: v.output_edge(0, [1, 2] if v.id else "[1, 2]"), EDGE)
    assert "disagree" in result.report["error"]


def test_a_result_file_has_a_collection_as_text(cleave):
    source = cleave.write("pair.py", "def program(v):\n    return v.id, {'a': [0.5]}\n")
    rows = cleave("run", source, "path:n=2").stdout.splitlines()
    assert rows[1:] == ["0\t(0, {'a': [0.5]})", "1\t(1, {'a': [0.5]})"]


def test_a_message_is_a_copy_and_keeps_its_types():
    def swap(v):
        message = [(1, 2.0), {"a": {None}}, b"\0", 2**70]
        v.send(0, message)
        message.append("too late")
        return repr((yield))

    expected = repr({0: [(1, 2.0), {"a": {None}}, b"\0", 2**70]})
    assert run(swap, EDGE, **PACKED).vertices == {0: expected, 1: expected}


def test_congest_counts_a_message_as_msgpack():
    assert run(lambda v: v.send(0, (3, 7)), EDGE, congest=24).report["max_message_bytes"] == 3
    with pytest.raises(Error, match="24 bits"):
        run(lambda v: v.send(0, (3, 7)), EDGE, congest=23)


@pytest.mark.parametrize(
    ("value", "wire"),
    [
        ((None, False, True, 127, -32), "95c0c2c37fe0"),
        ((128, 256, 2**16, 2**64 - 1), "94cc80cd0100ce00010000cfffffffffffffffff"),
        ((-33, -128, -129, -(2**63)), "94d0dfd080d1ff7fd38000000000000000"),
        ({"ok": 0.5, b"a": ()}, "82a26f6bcb3fe0000000000000c4016190"),
        ("a" * 32, "d920" + "61" * 32),
        ((0,) * 16, "dc0010" + "00" * 16),
        ([3, 7], "d5010307"),
        ({8, 0}, "d5020008"),
    ],
)
def test_the_wire_form_is_msgpack(value, wire):
    assert (pack(value).hex(), unpack(bytes.fromhex(wire))) == (wire, value)


def test_every_plain_value_survives_the_wire():
    values = [sign * 2**bits + step for bits in range(140) for sign in (1, -1) for step in (-1, 0)]
    values += [math.nan, -0.0, -math.inf, 1 - 2j, "é\ud800", frozenset({(1, frozenset())}), set()]
    for size in (0, 1, 3, 15, 16, 31, 32, 255, 256, 65535, 65536):
        values += ["a" * size, b"a" * size, (1,) * size, [1] * size, dict.fromkeys(range(size))]
    deep = []
    for _ in range(400):
        deep = [(deep,)]
    for value in [*values, deep]:
        assert repr(unpack(pack(value))) == repr(value)


@pytest.mark.parametrize(
    ("wire", "cause"),
    [
        *((wire, "it ends too early") for wire in ["", "9203", "cd01", "a261", "dc", "ddffffffff"]),
        ("0102", "more bytes follow"),
        ("c1", "no value starts with the byte c1"),
        ("d40900", "the extension type 9 is unknown"),
        ("a1ff", "can't decode"),
        ("818000", "unhashable"),
        pytest.param("91" * 5000, "recursion", id="deep"),
    ],
)
def test_bytes_that_are_no_value_give_the_cause(wire, cause):
    with pytest.raises(ValueError, match=f'^the message "{wire[:64]}.* in msgpack: .*{cause}'):
        unpack(bytes.fromhex(wire))


def test_numpys_numbers_arrive_as_pythons():
    def swap(v):
        v.send(0, (np.int64(-3), [np.float32(0.5), np.float64(2)], {np.uint8(1): np.True_}))
        return repr((yield)[0])

    assert run(swap, EDGE, **PACKED).vertices[0] == "(-3, [0.5, 2.0], {1: True})"


def test_waits_counters_and_phases():
    def waiter(v):
        v.phase("early")
        if v.id == 0:
            v.send(0, "lost")
            yield v.sleep_until(1000)
            v.send(0, "heard")
            seen = [(yield v.wait(until=1005))]
        else:
            yield v.sleep_until(5)
            seen = [(yield v.wait()), (yield v.wait(until=3))]
        seen.append(v.round)
        seen.append((yield v.wait_quiet()))
        v.count("waiters", 2)
        return repr(seen)

    result = run(waiter, EDGE)
    assert result.vertices == {0: "[{}, 1005, {}]", 1: "[{0: 'heard'}, {}, 1001, {}]"}
    assert (result.report["global_waits"], result.report["counters"]["waiters"]) == (1, 4)
    assert [phase["name"] for phase in result.report["phases"]] == ["early"]


def test_packing_hashing_and_recovery_change_nothing(monkeypatch):
    def gossip(v):
        heard = {f"word {v.random.random()}"}
        for _ in range(3):
            v.broadcast(heard)
            heard = heard.union(*(yield).values())
        return " ".join(heard)

    results = []
    for hash_seed, options in enumerate([{}, PACKED, {"fault": ["kill:p=0.5,round=3"]}], 1):
        monkeypatch.setenv("PYTHONHASHSEED", str(hash_seed))
        results.append(run(gossip, nx.cycle_graph(8), **options))
    assert results[2].report["restarts"] > 0
    assert results[0].vertices == results[1].vertices == results[2].vertices
    assert run(gossip, nx.cycle_graph(8), seed=1, **PACKED).vertices != results[0].vertices


def test_print_is_a_log_line(capsys):
    def talk(v):
        print("100%s", v.id, end="")
        yield
        print("two\nlines", file=sys.stderr)

    run(talk, nx.path_graph("ab"), **PACKED)
    assert capsys.readouterr().err.splitlines() == [
        '[vertex "a", round 1] 100%s 0',
        '[vertex "b", round 1] 100%s 1',
        *(f'[vertex "{v}", round 2] {word}' for v in "ab" for word in ["two", "lines"]),
    ]


def test_an_exception_gives_vertex_round_and_traceback():
    def invert(number):
        return 1 / number

    def divide(v):
        yield
        return invert(v.id - 1)

    with pytest.raises(Error) as raised:
        run(divide, nx.path_graph("abc"), **PACKED)
    first, _, *traceback = str(raised.value).splitlines()
    assert first.startswith('vertex "b" failed in round 2: ZeroDivisionError: division by zero')
    assert [line.split()[-1] for line in traceback if "File" in line] == ["divide", "invert"]
    assert "    return 1 / number" in traceback
    assert (raised.value.status, raised.value.report["error"]) == (3, first)


def recurse(depth):
    return max(map(recurse, [depth + 1]))  # Each level has frames of C too.


def yielding(value):
    yield value


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda v: v.send(2**32, 0), "a port should be at least 0 and less than 1"),
        (lambda v: v.send(0, 1) or v.broadcast(2), "port 0 has a message in this round already"),
        (lambda v: v.send(0, {1: [bytearray()]}), "a builtins.bytearray cannot be sent"),
        (lambda v: b"", "not a bytes"),
        (lambda v: (1, Label(0)), "Label cannot be part of an output"),
        (lambda v: (loop := []).append(loop) or loop, "nested more than 50 levels"),
        (lambda v: 2**64, "does not fit in 64 bits"),
        (lambda v: v.wait() and None, "a wait does nothing unless it is yielded"),
        (lambda v: yielding(5), "use v.send or v.broadcast"),
        (lambda v: yielding(yielding(None)), "use yield from"),
        (lambda v: v.count(""), "the name of a counter"),
        (lambda v: sys.exit(4), "SystemExit: 4"),
        (lambda v: recurse(0), "RecursionError"),
        (lambda v: sys.setrecursionlimit(10**8) or recurse(0), "SIGSEGV|SIGABRT|Recursion|status"),
    ],
)
def test_a_mistake_names_the_vertex_and_the_cause(mistake, cause):
    with pytest.raises(Error, match=f'^vertex "0".*({cause})'):
        run(mistake, EDGE, **PACKED)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"colour": 3}, "--colour"),
        ({"output": "out.tsv"}, "no option output"),
        ({"fault": "melt"}, "melt"),
        ({"seed": True, "recover": True}, "^seed takes a number, text or a path, not True"),
        ({"weights": True}, "^weights takes"),
        ({"report": True}, "^report takes"),
        ({"check": lambda result: "fine"}, "returned a str: return a bool, or raise"),
        ({"fault": [None]}, "^fault takes"),
        ({"fault": [["cut"]]}, "^fault takes"),
        ({"verify_as": {"mis": 1}}, "^verify_as takes"),
        ({"check": ["test", "1"]}, "^check takes one value in cleave.run, not 2"),
        ({"seed": range(3)}, "^seed takes one value"),
        ({"recover": "no"}, "^recover takes True or False"),
        ({"set": {"k": [1, 2]}}, "^set gives 'k' one value, not a list"),
        ({"inputs": {}, "vertex_input": "in.tsv"}, "leave one out"),
        ({"inputs": {9: 1}}, "the node 9, which the graph does not have"),
        ({"weights": "km"}, r"\(0, 1\) has no attribute 'km'"),
        ({"weights": "name"}, "weighs 'x', which is not a finite number"),
        ({"listen": "127.0.0.1:0"}, "pass its path"),
    ],
)
def test_bad_input_raises(options, cause):
    with pytest.raises(Error, match=cause) as raised:
        run(largest_id_nearby, nx.Graph([(0, 1, {"name": "x"})]), **options)
    assert raised.value.status == 2


@pytest.mark.parametrize(("header", "edges"), [(True, 1), (False, 2), ("no", 2), (None, 1)])
def test_header_takes_a_bool(tmp_path, header, edges):
    (tmp_path / "g.csv").write_text("source,target\na,b\n")
    report = run("split", tmp_path / "g.csv", header=header, seed=5, **PACKED).report
    assert (report["graph"]["edges"], report["seed"]) == (edges, 5)


def test_values_of_other_types_keep_their_meaning(tmp_path):
    (tmp_path / "faults").write_text("kill\n")
    options = {"faults": bytes(tmp_path / "faults"), "timeout": False, "eps": [0.5]}
    result = run(lambda v: v.setting("k"), "path:n=2", set={"k": (1, 2)}, **options)
    assert (result.vertices["0"], result.report["eps"]) == ("(1, 2)", 0.5)
    assert result.report["restarts"] == 1
    assert run(lambda v: v.weights[0], nx.Graph([(0, 1, {7: 2})]), weights=7).vertices[0] == 2


def test_what_is_no_graph_or_cannot_travel_raises():
    with pytest.raises(TypeError, match="not a list"):
        run("edge-color", [(0, 1)])
    unfinished = yielding(1)
    with pytest.raises(Error, match="cannot go to the vertices"):
        run(lambda v: unfinished, EDGE)


def all_differ(result):
    if len(set(result.vertices.values())) < len(result.vertices):
        raise AssertionError("two values are equal")


def fails_without_a_cause(result):
    raise AssertionError


@pytest.mark.parametrize(
    ("vertex", "check", "error"),
    [
        (lambda v: v.id, all_differ, None),
        (lambda v: 1, all_differ, "two values are equal"),
        (lambda v: 1, lambda result: result.vertices == {0: 1, 1: 1}, None),
        (lambda v: 1, lambda result: np.False_, "the check <lambda> returned False"),
        (lambda v: 1, fails_without_a_cause, r"the check \w+ failed in line \d+: raise Assert.*"),
        (lambda v: 1, "echo no; exit 1", "no"),
    ],
)
def test_a_check_decides_the_verdict(tmp_path, vertex, check, error):
    result = run(vertex, EDGE, check=check, report=tmp_path / "report.json", **PACKED)
    assert result.verified is result.report["verified"] is (error is None)
    assert re.fullmatch(error or "", result.report["error"] or "")
    assert "note" not in result.report
    assert json.loads((tmp_path / "report.json").read_text()) == result.report


def test_a_check_adds_to_what_the_command_found():
    assert run(lambda v: 1, EDGE, verify_as="mis", check=lambda result: True).verified is False
    result = run(
        lambda v: v.shortfall("late") or v.id, EDGE, verify_as="mis", check=lambda _: False
    )
    assert re.fullmatch("at .*late; the check <lambda> returned False", result.report["error"])
    with pytest.raises(KeyError):
        run("split", EDGE, check=lambda result: result.vertices[7])


def listen(v):
    heard = []
    for _ in range(int(v.setting("rounds", "3"))):
        v.broadcast(v.round)
        heard.append((yield))
    return heard


def test_the_faults_of_a_result_replay_it(tmp_path):
    graph, fault = nx.complete_graph([(0, 1), "a #b", "c-d"]), ["drop:p=0.3", "late:p=0.3,by=1"]
    first = run(listen, graph, fault=fault, save_faults=tmp_path / "saved", **PACKED)
    assert {spec.partition(":")[0] for spec in first.faults} == {"drop", "late"}
    assert (tmp_path / "saved").read_text().splitlines() == first.faults
    again = run(listen, graph, fault=first.faults, **PACKED)
    assert (again.vertices, again.faults) == (first.vertices, first.faults)
    (row,) = sweep(listen, graph, fault=fault, outputs=True, **PACKED)
    assert row["result"].faults == first.faults
    assert run(listen, graph, **PACKED).faults == []


@pytest.mark.filterwarnings("ignore:the fault .* never fired")
def test_a_replay_knows_that_faults_may_strike_although_none_did():
    first = run(lambda v: v.known.lossy, EDGE, fault="drop:p=0.5")
    again = run(lambda v: v.known.lossy, EDGE, fault=first.faults)
    (row,) = sweep(lambda v: 0, EDGE, fault="drop:p=0.5", outputs=True)
    assert (again.vertices, row["result"].faults) == ({0: 1, 1: 1}, first.faults)


@pytest.mark.filterwarnings("ignore:a result is NOT verified")
def test_a_list_of_faults_may_be_too_long_for_a_command_line(tmp_path):
    graph, options = nx.complete_graph(51), {"set": {"rounds": 40}, **PACKED}
    specs = run("flood", graph, fault="drop:p=1", **options).faults
    assert len(specs) == 102_000
    assert run("flood", graph, fault=iter(specs), **options).faults == specs
    mixed = ["drop:p={rate},at=39", *specs[:2550]]
    rows = sweep("flood", graph, fault=mixed, rates=[0], **options)
    assert [row["lost_messages"] for row in rows] == [2550]
    with pytest.raises(Error, match="102,000 SPECs, which need a file: leave faults out"):
        run("flood", graph, fault=specs, faults=tmp_path / "more")


def test_forged_bytes_arrive_as_a_value_or_fail_the_run_with_its_faults():
    forge = "forge:from=0,to=1,at=0,message="
    assert run(listen, EDGE, fault=forge + "920307").vertices[1][0] == {0: (3, 7)}
    with pytest.raises(Error, match=r'^vertex "1".*message "9203" is not a Python') as raised:
        run(listen, EDGE, fault=forge + "9203")
    assert raised.value.faults == [forge + "9203"]


def test_a_wrong_answer_is_returned_unverified():
    result = run(lambda v: 1, EDGE, verify_as="mis")
    assert (result.verified, result.vertices) == (False, {0: 1, 1: 1})
    assert "cannot" in run(lambda v: v.shortfall("cannot"), EDGE).report["error"]


@pytest.mark.parametrize(
    ("call", "graphs"), [(run, [EDGE]), (sweep, [EDGE, nx.MultiGraph(EDGE)])], ids=["run", "sweep"]
)
def test_a_warning_of_the_command_is_one_warning_of_python(capsys, call, graphs):
    with pytest.warns(UserWarning, match="never fired") as caught:
        call("flood", *graphs, fault="kill:round=999")
    expected = 'the fault "kill:round=999" never fired', __file__
    assert [(str(warning.message), warning.filename) for warning in caught] == [expected]
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_directed_graph_warns_a_program_of_ones_own(recwarn, kind):
    graph = kind([(0, 1), (2, 1)])
    assert run("edge-color", graph).verified
    assert run(lambda v: v.degree, graph.to_undirected()).vertices == {0: 1, 1: 2, 2: 1}
    assert not recwarn
    assert run(lambda v: v.degree, graph).vertices == {0: 1, 1: 2, 2: 1}
    assert ["directed" in str(warning.message) for warning in recwarn] == [True]


def test_merge_weights_merges_the_edges_of_a_multigraph():
    graph = nx.MultiGraph([(0, 1, {"km": 2}), (0, 1, {"km": 5})])
    result = run(lambda v: v.output_edge(0, v.weights[0]), graph, weights="km", merge_weights="sum")
    assert result.edges == {(0, 1, 0): 7, (0, 1, 1): 7}


def test_input_column_chooses_the_inputs(tmp_path):
    (path := tmp_path / "in.csv").write_text("id,age,size\n0,30,5\n1,40,6\n")
    result = run(lambda v: v.input, EDGE, vertex_input=path, input_column="size")
    assert result.vertices == {0: 5, 1: 6}


def test_programs_in_c_and_commands_run_too():
    assert run(program("luby"), nx.complete_graph(4), verify_as="mis", **PACKED).verified
    command = f"{sys.executable} {REPO}/node/examples/luby_exec.py"
    assert run(None, EDGE, exec=command, verify_as="mis").verified


def test_a_function_runs_on_several_hosts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(largest_id_nearby, nx.path_graph(4), hosts=["a", "b"], launcher="env H={host}")
    assert (result.vertices, result.report["hosts"]) == ({0: 1, 1: 2, 2: 3, 3: 3}, 2)
    assert list(tmp_path.iterdir()) == []


def test_a_notebook_shows_the_page(tmp_path, monkeypatch):
    assert run("edge-color", EDGE)._repr_html_() is None
    result = run("edge-color", EDGE, html=tmp_path / "run.html", report=tmp_path / "report.json")
    assert (tmp_path / "run.html").read_text() == result.page
    assert json.loads((tmp_path / "report.json").read_text()) == result.report
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    assert 'srcdoc="&lt;!doctype html' in run("edge-color", EDGE)._repr_html_().lower()


def test_a_sweep_gives_a_dict_for_each_run():
    options = {"fault": "drop:p={rate}", "rates": [0, 1.0], "verify_as": "mis", **PACKED}
    with pytest.warns(UserWarning, match=r"NOT verified.*\(in 2 of 4 runs\)"):
        rows = sweep(REPO / "node/examples/luby.py", nx.complete_graph(3), "cycle:n=5", **options)
    assert [(row["vertices"], row["rate"], row["verified"]) for row in rows] == [
        (n, rate, not rate) for n in (3, 5) for rate in (0, 1)
    ]


def test_a_multigraph_in_a_sweep_changes_no_other_graph(tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb a\n")
    both_ways = [(0, 1), (1, 0)]
    graphs = [tmp_path / "g.txt", nx.MultiGraph(both_ways * 2), nx.DiGraph(both_ways)]
    for keep_repeats, edges in [(None, [1, 4, 1]), (False, [1, 1, 1])]:
        rows = sweep("split", *graphs, seeds=iter([3]), keep_repeats=keep_repeats, **PACKED)
        assert [(row["edges"], row["seed"]) for row in rows] == [(count, 3) for count in edges]
    with pytest.raises(Error, match="needs a graph"):
        sweep("split")


@pytest.mark.parametrize("values", [[1, 2], (1, 2), range(1, 3), np.array([1, 2]), iter([1, 2])])
def test_a_sweep_goes_through_the_values_of_a_setting(values):
    rows = sweep(["flood", "flood"], EDGE, set={"rounds": values}, seeds=iter([3]), **PACKED)
    assert [(row["set_rounds"], row["rounds"], row["seed"]) for row in rows] == 2 * [
        (1, 1, 3),
        (2, 2, 3),
    ]


def own_id(v):
    return (v.id,)


def test_a_sweep_varies_programs_and_ids_and_carries_outputs():
    graph, orders = nx.path_graph("ab"), ["input", "reverse"]
    rows = sweep([own_id, largest_id_nearby, "edge-color"], graph, ids=orders, outputs=True)
    assert [(row["program"], row["ids"], row["outputs"]) for row in rows] == [
        ("own_id", "input", {"a": (0,), "b": (1,)}),
        ("own_id", "reverse", {"a": (1,), "b": (0,)}),
        *(("largest_id_nearby", order, {"a": 1, "b": 1}) for order in orders),
        *(("edge-color", order, {("a", "b"): 0}) for order in orders),
    ]
    assert rows[-1]["result"].report["messages"] == rows[-1]["messages"]


def test_a_sweep_checks_each_result_with_a_function():
    def count_mail(v):
        v.broadcast(0)
        return len((yield))

    options = {"fault": "drop:p={p}", "vary": {"p": [0, 1.0], "n": "2..2"}, **PACKED}
    with pytest.warns(UserWarning, match=r"NOT verified by check.*\(in 1 of 2 runs\)"):
        rows = sweep(count_mail, "path:n={n}", check=lambda r: r.vertices["0"] == 1, **options)
    assert [(row["vary_p"], row["status"], row["verified"], row["error"]) for row in rows] == [
        (0, 0, True, None),
        (1, 1, False, "the check <lambda> returned False"),
    ]
    assert list(rows[0])[-3:] == ["counters", "vary_p", "vary_n"]


def test_a_row_carries_a_large_output_with_escapes_and_a_negative_value():
    value, options = ("x" * 200_000, b"\0", '\\x41\n"é'), {"set": {"k": "{k}"}, **PACKED}
    (row,) = sweep(lambda v: value, EDGE, outputs=True, vary={"k": [-0.5]}, **options)
    assert (row["outputs"], row["vary_k"]) == (dict.fromkeys(EDGE, value), -0.5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"set": {"k": []}}, r"set\['k'\] has no values"),
        ({"set": {"k": [1, [2]]}}, "set gives 'k' one value, not a list"),
        ({"vary": {"k": ["a,b"]}}, "has a comma"),
        ({"vary": "k=1"}, "needs {k} in another argument"),
    ],
)
def test_a_bad_grid_raises(options, cause):
    with pytest.raises(Error, match=cause):
        sweep("flood", EDGE, **options)


def test_a_sweep_takes_a_tuple_that_is_a_node_as_one_value():
    graph = nx.Graph([((0, 0), (0, 1))])
    (row,) = sweep(lambda v: v.count("root", v.setting_vertex("r")), graph, set={"r": (0, 1)})
    assert row["counters"] == '{"root":2}'


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_the_interpreter(tmp_path, number):
    script = "import cleave\ndef spin(v):\n while True: yield\n"
    script += "cleave.run(spin, 'path:n=2', pids='pids')"
    environment = {**os.environ, "PYTHONPATH": str(PACKAGES), "TMPDIR": str(tmp_path)}
    python = subprocess.Popen(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, start_new_session=True
    )
    wait_until((tmp_path / "pids").exists, "the run to begin")
    family = procfs.family(python.pid, set())
    assert len(family) == 6
    python.send_signal(number)
    python.wait()
    wait_until(lambda: not procfs.family(python.pid, family), "the run to end")


@pytest.mark.parametrize(
    "value", [True, (1, "a, b"), [2], {3: None}, {4, 5}, math.inf, "a b ", 'it\'s "so"', "", "1"]
)
def test_consensus_can_be_on_any_input(value):
    options = {"inputs": dict.fromkeys(EDGE, value), "verify_as": "consensus", **PACKED}
    result = run(lambda v: v.input, EDGE, **options)
    assert (result.verified, result.vertices[0]) == (True, value)
    assert run(lambda v: 9, EDGE, **options).verified is False
