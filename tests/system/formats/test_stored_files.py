"""Files in version 1 of each format, as users have stored them. Never change these; add to them."""

import pytest

GRAPH = 'source,target\n=a,b\\c\nb\\c,"d\te"\n'
RESULTS = {
    "tsv": "source\ttarget\tcolor\n=a\tb\\c\t0\nb\\c\td\\x09e\t1\n",
    "csv": "source,target,color\n'=a,b\\c,0\nb\\c,d\\x09e,1\n",
    "json": r"""{"format_version": 1, "edges": [
  {"source": "=a", "target": "b\\c", "color": 0},
  {"source": "b\\c", "target": "d\u0009e", "color": 1}
]}""",
    "graphml": r"""<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="edge" attr.name="color" attr.type="long"/>
  <graph edgedefault="undirected">
    <node id="=a"/>
    <node id="b\c"/>
    <node id="d\x09e"/>
    <edge source="=a" target="b\c"><data key="d0">0</data></edge>
    <edge source="b\c" target="d\x09e"><data key="d0">1</data></edge>
  </graph>
</graphml>""",
    "dot": r"""graph {
  "=a";
  "b\x5cc" [label="b\\c"];
  "d\x09e";
  "=a" -- "b\x5cc" [value=0, color="0.000 0.8 0.8"];
  "b\x5cc" -- "d\x09e" [value=1, color="0.618 0.8 0.8"];
}""",
}
FAULTS = """# One of each kind.
kill:vertex=0,round=2,times=2
pause:count=1,round=2,ms=1
reset:edge=0-1,round=2,until=3
corrupt:p=0.5
delay:ms=1,jitter=1
partition:vertex=2,round=3,ms=1
drop:p=0.25
cut:edge=1-2,round=4
crash:host=1,round=5
"""


@pytest.mark.parametrize("extension", RESULTS)
def test_a_stored_result_verifies(cleave, extension):
    files = cleave.write("g.csv", GRAPH), cleave.write(f"r.{extension}", RESULTS[extension])
    assert cleave("verify", "edge-color", *files).status == 0


def test_a_stored_fault_file_and_key_file_work(cleave):
    key = cleave.write("cluster.key", "0123456789abcdef" * 4 + "\n")
    cluster = ["--listen", "127.0.0.1:0", "--hosts", 1, "--launcher", "env", "--key-file", key]
    options = ["--faults", cleave.write("faults.txt", FAULTS), *cluster]
    report = cleave.run("flood", "complete:n=4", *options, status=1).report
    assert len({event["kind"] for event in report["faults"]}) == 9


def from_igraph(extension, names):
    """The path through `names`, as igraph writes it, and the IDs that it gives the vertices."""
    if extension == "gml":
        nodes = "".join(f'node [ id {v} name "{name}" ] ' for v, name in enumerate(names))
        return f"graph [ {nodes} edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]", "012"
    nodes = "".join(
        f'<node id="n{v}"><data key="v_name">{name}</data></node>' for v, name in enumerate(names)
    )
    return (
        f'<graphml><key id="v_name" for="node" attr.name="name"/><graph>{nodes}'
        '<edge source="n0" target="n1"/><edge source="n1" target="n2"/></graph></graphml>',
        ["n0", "n1", "n2"],
    )


@pytest.mark.parametrize("extension", ["gml", "graphml"])
@pytest.mark.parametrize("names", ["abc", "102", ["n1", "n0", "n2"]])
def test_results_for_igraph_go_by_name_and_those_by_id_verify(cleave, extension, names):
    text, ids = from_igraph(extension, names)
    graph = cleave.write("g", text)
    rows = cleave.run("edge-color", graph).rows
    assert [list(row[:2]) for row in rows] == [list(names[:2]), list(names[1:])]
    for a, b, c in (names, ids):
        for color, status in [(1, 0), (0, 1)]:
            result = f"source\ttarget\tcolor\n{a}\t{b}\t0\n{b}\t{c}\t{color}\n"
            assert cleave("verify", "edge-color", graph, "-", stdin=result).status == status


def test_a_stored_fault_finds_a_vertex_of_igraph_by_its_id(cleave):
    graph = cleave.write("g", from_igraph("graphml", "abc")[0])
    report = cleave.run("flood", graph, "--fault", "crash:vertex=n2,round=1", status=1).report
    assert [event["vertex"] for event in report["faults"]] == ["c"]


def test_graphml_with_ids_of_its_own_keeps_them(cleave):
    graph = cleave.write("g", from_igraph("graphml", "abc")[0].replace('"n2"', '"x"'))
    assert [row[1] for row in cleave.run("edge-color", graph).rows] == ["n1", "x"]
