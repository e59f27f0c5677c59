"""C, Python and --exec are told the same globals, which proto/known.h lists."""

import json
import re
import shlex
import sys

import pytest
from harness import REPO, faults, program

NAMES = re.findall(r"X\((\w+), [A-Z]+,", (REPO / "proto/known.h").read_text())
IN_PYTHON = """import dataclasses, json
def program(v):
    return json.dumps(dataclasses.asdict(v.known), default=float)
"""
IN_JSON = f"""import json
me = json.loads(input())
told = json.dumps({{name: me[name] for name in {NAMES}}})
print(json.dumps({{"output": told, "done": True}}), flush=True)"""


@pytest.mark.parametrize(("option", "arboricity"), [(7, 7), ("unknown", 0)])
def test_every_language_gets_every_global(cleave, option, arboricity):
    graph = cleave.write("g.txt", "a b\na b\nb c\nc d\nd a\nb e\n")
    options = ["--keep-repeats", "--eps", 0.25, "--arboricity", option, *faults("cut:round=9")]
    in_c, in_python, in_json = (
        json.loads(cleave.run(name, graph, *options).rows[0][1])
        for name in (
            program("known"),
            cleave.write("known.py", IN_PYTHON),
            f"--exec={sys.executable} -S -c {shlex.quote(IN_JSON)}",
        )
    )
    assert in_c == in_python == in_json
    counts = {"vertices": 5, "edges": 6, "max_degree": 4, "min_degree": 1, "multiplicity": 2}
    asked = {"arboricity": arboricity, "eps": 0.25, "paper_constants": False, "lossy": True}
    assert in_python.items() >= {**counts, **asked, "bipartite": True}.items()
