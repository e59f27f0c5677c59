"""The examples of each release build and run unchanged. tests/releases has them by commit: never
change those files."""

import os
import subprocess
import sys

import networkx as nx
import pytest
from harness import BIN, REPO

pytestmark = [pytest.mark.large, pytest.mark.xdist_group("releases")]

RELEASES = REPO / "tests/releases"
GRAPH = nx.relabel_nodes(nx.connected_watts_strogatz_graph(24, 4, 0.3, seed=1), str)
PROBLEMS = {"bfs": "shortest-paths", "bellman_ford": "shortest-paths", "mst": "mst"}
SPEAK_JSON = ["088c24f/luby.py", "9ab0366/luby_exec.py"]


def examples(extension):
    return sorted(str(path.relative_to(RELEASES)) for path in RELEASES.glob(f"*/*.{extension}"))


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """Compiles a source against an installed copy of cleave, as docs/programs.md says."""
    prefix = tmp_path_factory.mktemp("installed")
    subprocess.check_output(["cmake", "--install", BIN.parent, "--prefix", prefix])
    environment = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
    question = ["pkg-config", "--cflags", "--libs", "cleave"]
    library = subprocess.check_output(question, env=environment, text=True).split()

    def compile_to(executable, source, flags):
        subprocess.check_call(["cc", *flags.split(), source, "-o", executable, *library])
        return executable

    return compile_to


def check_packed_and_not(cleave, program, example):
    problem = PROBLEMS.get((RELEASES / example).stem, "mis")
    options = ["--verify-as", problem, "--set", "root=0", "--vertices-per-process"]
    alone, packed = (cleave.run(program, GRAPH, *options, packing) for packing in (1, 10))
    assert alone.report["verified"] is True
    assert packed.result == alone.result
    assert "ASan" not in alone.stderr + packed.stderr


@pytest.mark.parametrize("flags", ["-O2", "-O1 -fsanitize=address"])
@pytest.mark.parametrize("example", examples("c"))
def test_an_example_in_c(cleave, build, example, flags):
    executable = build(cleave.directory / "example", RELEASES / example, flags)
    check_packed_and_not(cleave, executable, example)


@pytest.mark.parametrize("example", examples("py"))
def test_an_example_in_python(cleave, example):
    path = RELEASES / example
    program = f"--exec={sys.executable} -S {path}" if example in SPEAK_JSON else path
    check_packed_and_not(cleave, program, example)


@pytest.mark.parametrize("name", ["children", "stacks", "subroutines"])
def test_children_and_subroutines_under_the_users_sanitizer(cleave, build, name):
    source = REPO / f"tests/programs/{name}.c"
    executable = build(cleave.directory / name, source, "-fsanitize=address")
    packed = cleave.run(executable, GRAPH, "--vertices-per-process", 10)
    assert packed.result == cleave.run(BIN / "programs" / name, GRAPH).result
    assert "ASan" not in packed.stderr


def test_an_executable_does_not_claim_shadow_stacks(cleave, build):
    source = RELEASES / "088c24f/bfs.c"
    executable = build(cleave.directory / "bfs", source, "-O2 -flto -fcf-protection=full")
    check_packed_and_not(cleave, executable, "bfs.c")
    for built in (BIN.parent / "node/libcleave.a", BIN / "cleave-node"):
        assert "SHSTK" not in subprocess.check_output(["readelf", "-n", built], text=True)
