"""A format that cleave does not read is refused by name, with a command that converts it."""

import json
import subprocess

import pytest
from harness import BIN
from reading import info, refusal

FOREIGN = {
    "LGL": "# a\nb 0.5\nc 1\n# b\nc 2\n",
    "TGF": "1 ash\n2 elm\n3 fir\n#\n1 2 near\n2 3\n",
    "GDF": "nodedef>name VARCHAR\na\nb\nc\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b\nb,c\n",
    "DL": "dl\nN = 3 format=edgelist1\ndata:\n1 2\n2 3\n",
    "LEDA": "#header\nLEDA.GRAPH\nstring\nint\n-2\n2\n|{a}|\n|{b}|\n1\n1 2 0 |{4}|\n",
}


@pytest.mark.parametrize("name", FOREIGN)
def test_a_format_that_is_not_read_is_refused_by_name(cleave, name):
    said = f"{name} format, which cleave does not read"
    assert said in refusal(cleave, FOREIGN[name])
    assert said in refusal(cleave, "1 2\n", name=f"g.{name.lower()}")
    assert said in refusal(cleave, "1 2\n", "--format", name)


@pytest.mark.parametrize(
    "text",
    [
        *(FOREIGN[name] for name in ("TGF", "GDF", "DL")),
        "DL n=3 format = nodelist1\nDATA:\n2 1 3\n",
        "dl n=3\ndata:\n0 1 0\n1 0 1\n0 1 0\n",
    ],
    ids=["tgf", "gdf", "dl-edges", "dl-lists", "dl-matrix"],
)
def test_the_suggested_command_gives_the_edges(cleave, text):
    command = refusal(cleave, text).rpartition(": ")[2].strip()
    command = command.replace("FILE", "bad").replace("cleave", str(BIN / "cleave"))
    found = json.loads(
        subprocess.check_output(f"{command} --json", shell=True, cwd=cleave.directory)
    )
    assert (found["vertices"], found["edges"]) == (3, 2)


@pytest.mark.parametrize(
    "text", ["# one\n1 2\n# two\n2 3\n", "1 2\n#\n2 3\n", "dl n\nn m\n", "# a\n1,2\n# b\n2,3\n"]
)
def test_an_edge_list_is_not_taken_for_one_of_them(cleave, text):
    assert (
        info(cleave, cleave.write("g", text), "--format", "csv" if "," in text else "edgelist")[
            "edges"
        ]
        == 2
    )
    assert "does not read" not in cleave("info", "g").stderr
