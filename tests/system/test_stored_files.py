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
