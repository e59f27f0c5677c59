"""Dependencies go downward, by the calls in the object files and by the includes in the sources."""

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


def include_graph(root, *folders):
    """Has an arc from each file to the project's headers that it includes."""
    includes = nx.DiGraph()
    for source in (path for folder in folders for path in (root / folder).rglob("*.[ch]")):
        top = root / source.relative_to(root).parts[0]
        places = [source.parent, top, top / "include", top / "algorithms", root / "proto"]
        for name in re.findall(r'#include "(.+)"', source.read_text()):
            header = next(place / name for place in places if (place / name).exists())
            includes.add_edge(source.relative_to(root), header.relative_to(root))
    return includes


def dependencies(program):
    return nx.compose(
        call_graph(object_files(program, "proto")), include_graph(REPO, program, "proto")
    )


def circles(calls):
    groups = nx.strongly_connected_components(calls)
    return [sorted(map(str, group)) for group in groups if len(group) > 1]


@pytest.mark.parametrize("program", ["coordinator", "node"])
@pytest.mark.parametrize(
    "part_of",
    [lambda path: path.with_suffix(""), lambda path: path.parts[:2]],
    ids=["module", "folder"],
)
def test_nothing_depends_on_itself_in_a_circle(program, part_of):
    """A module is a source with its header. A folder is one right below node or coordinator."""
    uses = dependencies(program)
    assert len(uses) > 100
    assert circles(nx.relabel_nodes(uses, part_of)) == []


def test_algorithms_include_only_the_public_header_and_each_other():
    used = {str(header) for _, header in include_graph(REPO, "node/algorithms").edges}
    assert {path for path in used if not path.startswith("node/algorithms/")} == {
        "node/include/cleave.h"
    }


def test_no_layer_of_the_run_calls_a_higher_one():
    def layer(source):
        return RUN_LAYERS.index(str(source.parent.relative_to("coordinator/run")))

    calls = call_graph(object_files("coordinator/run"))
    assert {layer(source) for source in calls} == set(range(len(RUN_LAYERS)))
    assert [
        (caller, callee) for caller, callee in calls.edges if layer(caller) < layer(callee)
    ] == []


def test_a_circle_of_headers_is_found(tmp_path):
    (tmp_path / "top").mkdir()
    for name, other in [("a.c", "b.h"), ("b.h", "a.h"), ("a.h", None)]:
        (tmp_path / "top" / name).write_text(f'#include "{other}"' if other else "")
    modules = nx.relabel_nodes(include_graph(tmp_path, "top"), lambda path: path.stem)
    assert circles(modules) == [["a", "b"]]


def test_a_circle_of_calls_is_found(tmp_path):
    objects = {}
    for name, other in ["ab", "bc", "ca", "da"]:
        objects[name] = tmp_path / f"{name}.o"
        code = f"void {other}(void); void {name}(void) {{ {other}(); }}"
        subprocess.run(
            ["cc", "-xc", "-c", "-", "-o", objects[name]], input=code.encode(), check=True
        )
    assert circles(call_graph(objects)) == [["a", "b", "c"]]
