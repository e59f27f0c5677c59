"""The Compose testbed on a real Docker engine. CLEAVE_COMPOSE names the command, if need be."""

import json
import os
import re
import shutil
import socket
import subprocess

import networkx as nx
import pytest
from capture import HELLO_BYTES, Capture
from harness import (
    REPO,
    RUN_DEADLINE_S,
    SHARED_GRAPHS,
    faults,
    parse_tsv,
    program,
    shared_graph,
    wait_until,
)
from namespaces import SCRIPTS, call_in

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("docker")]

PROJECT = f"cleavetest{os.getpid()}"
NOBODY = 65534
EXAMPLES = REPO / "node/examples"


def works(*command):
    return shutil.which(command[0]) and subprocess.run(command, capture_output=True).returncode == 0


def inspect(name, field):
    return subprocess.check_output(["docker", "inspect", "-f", field, name], text=True).strip()


class Testbed:
    __test__ = False

    def __init__(self, command, base):
        self.command = [*command, "-p", PROJECT]
        self.variables = {"CLEAVE_BASE": base, "CLEAVE_IMAGE": PROJECT}

    def start(self, *words, **variables):
        environment = {
            **os.environ,
            **self.variables,
            **{f"CLEAVE_{k.upper()}": str(v) for k, v in variables.items()},
        }
        return subprocess.Popen(
            [*self.command, *words], cwd=REPO, env=environment, stdin=subprocess.DEVNULL
        )

    def __call__(self, *words, **variables):
        return self.start(*words, **variables).wait(4 * RUN_DEADLINE_S)

    def containers(self, service):
        labels = f"project={PROJECT}", f"service={service}"
        filters = [f"--filter=label=com.docker.compose.{label}" for label in labels]
        return subprocess.check_output(["docker", "ps", "-aq", *filters], text=True).split()

    def up(self, out, **variables):
        return self("up", "--exit-code-from", "coordinator", out=out, **variables)


@pytest.fixture(scope="module")
def built():
    candidates = [os.environ.get("CLEAVE_COMPOSE", "docker compose").split(), ["docker-compose"]]
    command = next((c for c in candidates if works(*c, "version")), None)
    if not (command and works("docker", "info") and os.geteuid() == 0):
        pytest.skip("the testbed's tests need a Docker engine, Compose, and root for debootstrap")
    testbed = Testbed(command, subprocess.check_output([SCRIPTS / "base-image"], text=True).strip())
    assert testbed("build", "host") == 0
    yield testbed
    subprocess.run(["docker", "image", "rm", PROJECT], check=True)


@pytest.fixture
def testbed(built):
    yield built
    assert built("down", "--volumes", "--timeout", "1") == 0


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    os.chown(tmp_path / "out", NOBODY, NOBODY)
    return tmp_path / "out"


def report(out):
    return json.loads((out / "report.json").read_text())


def test_three_containers_give_the_local_result(cleave, testbed, out):
    real = SHARED_GRAPHS / "email-Eu-core.txt"
    assert testbed.up(out, **({"graph": real} if real.exists() else {})) == 0
    graph = real if real.exists() else REPO / "deploy" / "sample-graph.txt"
    local = cleave.run("edge-color", graph, "--vertices-per-process", 2000)
    assert (out / "result.tsv").read_bytes() == local.result
    assert (out / "result.tsv").stat().st_uid == NOBODY
    assert report(out)["hosts"] == 3


@pytest.mark.parametrize(
    ("source", "local", "problem"),
    [
        ("bellman_ford.py", EXAMPLES / "bellman_ford.py", "shortest-paths"),
        ("mst.c", program("mst"), "mst"),
    ],
    ids=["python", "c"],
)
def test_a_program_of_ones_own_gives_the_local_result(cleave, testbed, out, source, local, problem):
    graph = shared_graph("marvel-unimodal-edges.csv")
    options = ["--weights", "Weight", "--verify-as", problem, "--vertices-per-process", "40"]
    under_fire = " ".join([*options, *faults("kill:host=2,round=3")])
    assert testbed.up(out, program=EXAMPLES / source, graph=graph, options=under_fire) == 0
    assert (out / "result.tsv").read_bytes() == cleave.run(local, graph, *options).result
    assert (report(out)["hosts"], report(out)["verified"]) == (3, True)
    assert report(out)["restarts"] > 0


def test_a_generated_graph_a_page_and_the_names_of_hosts(cleave, testbed, out):
    graph = "regular:n=12,d=3"
    assert testbed.up(out, program=program("luby"), generate=graph, options="--html run.html") == 0
    assert (out / "result.tsv").read_bytes() == cleave.run(program("luby"), graph).result
    assert (out / "run.html").stat().st_uid == NOBODY
    names = sorted(host["host"].replace("_", "-") for host in report(out)["placement"])
    assert names == [f"{PROJECT}-host-{number}" for number in (1, 2, 3)]


@pytest.mark.parametrize("variable", ["graph", "program"])
def test_a_mistyped_path_is_named_and_not_created(testbed, out, capfd, variable):
    assert testbed.up(out, **{variable: out / "mistyped"}) != 0
    assert f"does not exist: {out / 'mistyped'}" in "".join(capfd.readouterr())
    assert list(out.iterdir()) == []


def test_a_program_that_does_not_compile_is_refused(cleave, testbed, out, capfd):
    assert testbed.up(out, program=cleave.write("mine.c", "mistake")) == 2
    assert "mine.c does not compile" in "".join(capfd.readouterr())


def test_a_container_per_vertex(cleave, testbed, out):
    graph = cleave.write_graph(nx.petersen_graph())
    assert testbed.up(out, graph=graph, hosts=10) == 0
    assert (out / "result.tsv").read_bytes() == cleave.run("edge-color", graph).result
    assert [host["vertices"] for host in report(out)["placement"]] == [1] * 10


def test_compose_exits_with_the_status_of_the_run(testbed, out):
    assert testbed.up(out, problem="split", options="--max-rounds 1 --set start=worst") == 3
    assert "--max-rounds" in report(out)["error"]


def test_faults_work_in_the_testbed(cleave, testbed, out):
    graph = cleave.write_graph(nx.petersen_graph())
    assert (
        testbed.up(out, graph=graph, options="--fault kill:host=2,round=3 --fault corrupt:p=0.1")
        == 0
    )
    assert (out / "result.tsv").read_bytes() == cleave.run("edge-color", graph).result
    assert report(out)["restarts"] == 3


def test_a_killed_container_is_named(testbed, out):
    options = "--set rounds=1000000000 --pids /out/pids.tsv"
    compose = testbed.start("up", out=out, problem="relay", options=options)
    wait_until((out / "pids.tsv").exists, "the run to begin", RUN_DEADLINE_S)
    victim = testbed.containers("host")[0]
    subprocess.run(["docker", "kill", victim], check=True)
    compose.wait(RUN_DEADLINE_S)
    assert subprocess.check_output(["docker", "wait", *testbed.containers("coordinator")]) == b"3\n"
    assert f"lost host {inspect(victim, '{{.Name}}').lstrip('/')}" in report(out)["error"]


def test_with_recovery_a_killed_container_changes_nothing(cleave, testbed, out):
    """A pause holds the run until its vertex is rebuilt on another host."""
    graph = cleave.write_graph(nx.petersen_graph())
    options = "--recover --pids /out/pids.tsv --fault pause:vertex=0,round=3,ms=600000"
    words = "up", "--exit-code-from", "coordinator", "coordinator"
    compose = testbed.start(*words, out=out, graph=graph, options=options)
    wait_until((out / "pids.tsv").exists, "the run to begin", RUN_DEADLINE_S)
    victim = parse_tsv((out / "pids.tsv").read_text())[1][1]

    def states():
        return subprocess.check_output(["docker", "top", victim, "-o", "pid,state"], text=True)

    wait_until(lambda: "T" in states().split(), "the pause")
    subprocess.run(["docker", "kill", victim], check=True)
    assert compose.wait(RUN_DEADLINE_S) == 0
    assert (out / "result.tsv").read_bytes() == cleave.run("edge-color", graph).result
    assert [host["name"] for host in report(out)["lost_hosts"]] == [victim]


def test_nothing_crosses_in_clear_and_replays_are_refused(cleave, testbed, out):
    """The set-up holds the program's name and its setting, and a message of `relay` 16 zeros."""
    options = "--set rounds=1000000007 --pids /out/pids.tsv --fault delay:ms=5"
    graph = cleave.write_graph(nx.complete_graph(3))
    variables = {"out": out, "graph": graph, "problem": "relay", "options": options}
    assert testbed("up", "--no-start", **variables) == 0
    capture = Capture("br-" + inspect(f"{PROJECT}_default", "{{.Id}}")[:12])
    assert testbed("start", **variables) == 0
    wait_until((out / "pids.tsv").exists, "the run to begin", RUN_DEADLINE_S)
    places = [row[3].split(":") for row in parse_tsv((out / "pids.tsv").read_text())[1:]]
    vertices = [(address, int(port)) for address, port in places]
    wait_until(lambda: any(len(capture.to(v)) >= 20 for v in vertices), "traffic between hosts")

    (coordinator,) = testbed.containers("coordinator")
    listens_at = inspect(coordinator, "{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}")
    inside = f"/proc/{inspect(testbed.containers('host')[0], '{{.State.Pid}}')}/ns/net"
    assert len(capture.replay((listens_at, 4100), call_in(inside, socket.socket))) == HELLO_BYTES
    for address in filter(capture.to, vertices):
        assert capture.replay(address, call_in(inside, socket.socket)) == b""
    seen = len(capture.everything())
    wait_until(lambda: len(capture.everything()) > seen + 10000, "the run to go on")
    assert not (out / "report.json").exists()
    one_way_hello = re.compile(rb"CLEAVE.{6}\0{32}", re.DOTALL)  # Its zeros are no payload.
    for known in (b"relay", b"1000000007", bytes(16)):
        assert known not in one_way_hello.sub(b"hello", capture.everything())


def test_the_image_is_not_root_and_holds_no_key(testbed):
    script = "id -u; ls -A /key"
    command = ["docker", "run", "--rm", "--network", "none", PROJECT, "sh", "-c", script]
    assert subprocess.check_output(command, text=True) == "65532\n"


def test_the_slim_image_runs_the_built_in_algorithms(built):
    build = ["docker", "build", "-q", "-f", "deploy/docker/Dockerfile", "-t", f"{PROJECT}-slim"]
    base = f"--build-arg=BASE={built.variables['CLEAVE_BASE']}"
    subprocess.run([*build, base, "."], cwd=REPO, check=True)
    script = "id -u; cleave run edge-color cycle:n=5 | wc -l"
    command = ["docker", "run", "--rm", "--network", "none", f"{PROJECT}-slim", "sh", "-c", script]
    try:
        assert subprocess.check_output(command, text=True) == "65532\n6\n"
    finally:
        subprocess.run(["docker", "image", "rm", f"{PROJECT}-slim"], check=True)
