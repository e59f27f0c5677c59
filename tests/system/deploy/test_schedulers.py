"""The examples in deploy/examples, through a real sshd and a real Slurm. See tests/cluster/run."""

import json
import os
import shutil
import subprocess

import pytest
from harness import BIN, REPO, RUN_DEADLINE_S, SHARED_GRAPHS
from namespaces import SCRIPTS

pytestmark = pytest.mark.large

REAL = SHARED_GRAPHS / "email-Eu-core.txt"
GRAPH = REAL if REAL.exists() else REPO / "deploy" / "sample-graph.txt"
EXAMPLES = REPO / "deploy" / "examples"


def check_example(cleave, network, service, daemon, *command, **variables):
    if not shutil.which(daemon):
        pytest.skip(f"{daemon} is not installed; tests/cluster/run installs it")
    here = cleave.directory
    subprocess.run([SCRIPTS / service, network.name, here], check=True)
    files = ["-o", here / "result.tsv", "--report", here / "report.json"]
    environment = {**os.environ, "PATH": f"{here}/bin:{BIN}:{os.environ['PATH']}", **variables}
    subprocess.run(
        [*network.inside(0), *command, "edge-color", GRAPH, *files],
        env=environment,
        cwd=here,
        check=True,
        timeout=RUN_DEADLINE_S,
    )
    placement = json.loads((here / "report.json").read_text())["placement"]
    assert [host["host"] for host in placement] == ["node1", "node2", "node3"]
    local = cleave.run("edge-color", GRAPH, "--vertices-per-process", 2000)
    assert (here / "result.tsv").read_bytes() == local.result


def test_ssh(cleave, network):
    command = EXAMPLES / "ssh", "node1,node2,node3"
    check_example(cleave, network, "sshd", "sshd", *command, CLEAVE_LISTEN="10.77.0.10:0")


def test_slurm(cleave, network):
    command = "sbatch", "--wait", "--nodes=3", EXAMPLES / "slurm"
    check_example(
        cleave,
        network,
        "slurm",
        "slurmd",
        *command,
        SLURM_CONF=str(cleave.directory / "slurm.conf"),
    )
