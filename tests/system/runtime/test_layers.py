"""Calls go downward: the symbols in the object files show who calls whom."""

import json
import re
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from harness import BIN, REPO

# From the bottom, as in docs/architecture.md.
RUN_LAYERS = ["base", "plan", "fleet", "processes", "rounds", "."]


def object_files(*folders):
    """The object file of each source under these top folders, by its path in the repository."""
    found = {}
    for entry in json.loads((BIN.parent / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if any(source.is_relative_to(REPO / folder) for folder in folders):
            output = re.search(r" -o (\S+)", entry["command"]).group(1)
            found[source.relative_to(REPO)] = Path(entry["directory"]) / output
    return found


def call_graph(objects):
    """Has an arc from each file to those whose functions or data it uses."""
    sources = {str(path): source for source, path in objects.items()}
    defined_in, used = {}, []
    for line in subprocess.check_output(["nm", "-gPA", *sources], text=True).splitlines():
        path, _, entry = line.rpartition(": ")
        symbol, kind = entry.split()[:2]
        if kind == "U":
            used.append((sources[path], symbol))
        else:
            defined_in[symbol] = sources[path]
    return nx.DiGraph((source, defined_in[name]) for source, name in used if name in defined_in)


def circles(calls):
    groups = nx.strongly_connected_components(calls)
    return [sorted(map(str, group)) for group in groups if len(group) > 1]


@pytest.mark.parametrize("program", ["coordinator", "node"])
def test_no_files_call_each_other_in_a_circle(program):
    calls = call_graph(object_files(program, "proto"))
    assert len(calls) > 20
    assert circles(calls) == []


def test_no_layer_of_the_run_calls_a_higher_one():
    def layer(source):
        return RUN_LAYERS.index(str(source.parent.relative_to("coordinator/run")))

    calls = call_graph(object_files("coordinator/run"))
    assert {layer(source) for source in calls} == set(range(len(RUN_LAYERS)))
    assert [
        (caller, callee) for caller, callee in calls.edges if layer(caller) < layer(callee)
    ] == []


def test_a_circle_is_found(tmp_path):
    objects = {}
    for name, other in ["ab", "bc", "ca", "da"]:
        objects[name] = tmp_path / f"{name}.o"
        code = f"void {other}(void); void {name}(void) {{ {other}(); }}"
        subprocess.run(
            ["cc", "-xc", "-c", "-", "-o", objects[name]], input=code.encode(), check=True
        )
    assert circles(call_graph(objects)) == [["a", "b", "c"]]
