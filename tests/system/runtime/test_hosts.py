"""Runs with several host agents, all on loopback: joining, placement, launchers and failures."""

import os
import signal
import socket
import sys

import networkx as nx
import pytest
from harness import BIN, ENDLESS, program, settings
from hosts import CLIQUES, launched, vertices_by_host

IMPATIENT_HOSTS = [*launched("a,b"), "--host-timeout", 1, "--vertices-per-process", "auto"]

# What a program that was linked with protocol version 1 does, up to the refusal.
OLD_PROGRAM = rf"""#!{sys.executable}
import socket, sys
host, port = sys.argv[sys.argv.index("--join") + 1].split(":")
with socket.create_connection((host, int(port))) as coordinator:
    coordinator.sendall(b"CLEAVE\0\1".ljust(60, b"\0"))
    coordinator.recv(60, socket.MSG_WAITALL)
sys.exit(3)
"""
REBUILD = "built with an older release of cleave: rebuild"


def unused_port():
    """Below the range from which the kernel gives ports to other tests."""
    for port in range(10000 + os.getpid() % 1000 * 20, 32000, 20):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)):
                return port
    raise AssertionError("no port is free")


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


def test_a_key_is_new_and_private(cleave, cluster):
    assert cluster.key.stat().st_mode & 0o777 == 0o600
    assert len(cluster.key.read_text()) == 65
    assert cleave("keygen", "-o", "-").stdout != cluster.key.read_text()


@pytest.mark.parametrize("at", ["127.0.0.1", "localhost", "[::1]"])
def test_three_hosts_give_the_local_result_and_keep_cliques_together(cleave, cluster, at):
    if at == "[::1]" and not has_ipv6():
        pytest.skip("there is no IPv6 here")
    job = cluster.coordinate(3, at=at)
    agents = [cluster.join(name, at=at) for name in "cab"]
    outcome = job.finish(0)
    assert outcome.result == cleave.run("edge-color", CLIQUES).result
    assert vertices_by_host(outcome) == {"a": 10, "b": 10, "c": 10}
    assert outcome.report["cross_host_edges"] == outcome.report["hosts"] == 3
    for agent in agents:
        agent.finish(0)


def test_an_agent_may_start_first_and_take_its_options_from_variables(cleave, cluster):
    cluster.port = unused_port()
    variables = [f"CLEAVE_JOIN=127.0.0.1:{cluster.port}", f"CLEAVE_KEY_FILE={cluster.key}"]
    agent = cleave.start_agent(prefix=["env", *variables, "CLEAVE_NAME=early"])
    variables = [f"CLEAVE_LISTEN=127.0.0.1:{cluster.port}", variables[1], "CLEAVE_HOSTS=1"]
    outcome = cleave.start(
        "split", CLIQUES, prefix=["sh", "-c", 'sleep 0.6; exec env "$@"', "-", *variables]
    ).finish(0)
    assert vertices_by_host(outcome) == {"early": 30}
    agent.finish(0)


def test_capacities_and_port_ranges_are_kept(cluster):
    first = unused_port() + 1
    job = cluster.coordinate(3)
    cluster.join("small", "--capacity", 2)
    cluster.join("walled", "--ports", f"{first}-{first + 7}", "--advertise", "127.0.0.9")
    cluster.join("big")
    assert sum(first <= p.address[1] <= first + 7 for p in job.placements().values()) == 8
    assert vertices_by_host(job.finish(0)) == {"small": 2, "walled": 8, "big": 20}


@pytest.mark.parametrize(("spare", "status"), [(1, 0), (0, 3)])
def test_a_port_of_the_range_that_is_taken_is_passed_over(cluster, spare, status):
    first = unused_port() + 10 + 2 * spare
    with socket.create_server(("127.1.0.1", first)):
        job = cluster.coordinate(1, graph=nx.empty_graph(1))
        cluster.join("a", "--ports", f"{first}-{first + spare}")
        assert (f"cannot listen at 127.1.0.1:{first}" in job.finish(status).stderr) == bool(status)


def test_a_coordinator_whose_port_is_taken_says_so(cleave, cluster):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        at = f"127.0.0.1:{taken.getsockname()[1]}"
        options = ["--listen", at, "--hosts", 1, "--key-file", cluster.key]
        assert f"cannot listen at {at}" in cleave.run("split", CLIQUES, *options, status=3).stderr


def test_a_hub_that_its_host_has_too_few_files_for_is_named(cluster):
    job = cluster.coordinate(2, graph=nx.star_graph(60))
    for name in "ab":
        cluster.join(name, prefix=["prlimit", "--nofile=100:100"])
    error = job.finish(3).report["error"]
    assert 'vertex "0" on host' in error
    assert "needs 124 open files" in error


def test_auto_follows_the_cores_and_the_capacity_of_each_host(cluster):
    job = cluster.coordinate(2, "--vertices-per-process", "auto")
    cluster.join("a", "--capacity", 1)
    cluster.join("b")
    cores = min(len(os.sched_getaffinity(0)), len(CLIQUES) - 1)
    a, b = (host["processes"] for host in job.finish(0).report["placement"])
    assert a == 1 <= b <= cores


def test_too_little_capacity_is_refused_with_a_packing(cluster):
    job = cluster.coordinate(2)
    agents = [cluster.join(name, "--capacity", 4) for name in "ab"]
    assert "--capacity: raise it, or pass --vertices-per-process auto" in job.finish(3).stderr
    assert all("the run failed" in agent.finish(3).stderr for agent in agents)


def test_more_hosts_than_vertices_and_hosts_of_one_name(cluster):
    job = cluster.coordinate(4, graph=nx.path_graph(2))
    for _ in range(4):
        cluster.join("twin")
    assert sorted(vertices_by_host(job.finish(0)).values()) == [0, 0, 1, 1]


def test_a_host_too_many_is_told_so(cluster):
    job = cluster.coordinate(1, *ENDLESS, problem="relay")
    cluster.join("first")
    job.placements()
    assert "all its hosts" in cluster.join("late").finish(3).stderr
    assert job.running


def test_the_join_timeout_says_who_came_and_who_was_turned_away(cleave, cluster):
    job = cluster.coordinate(3, "--join-timeout", 4)
    cluster.join("punctual")
    with socket.create_connection(
        ("127.0.0.1", cluster.port), source_address=("127.0.0.7", 0)
    ) as old:
        old.sendall(b"CLEAVE\x00\x63".ljust(60, b"\x00"))
        assert old.recv(8) == b"CLEAVE\x00\x04"
    cluster.key = cleave.write("other.key", "5a" * 32)
    assert "wrong key" in cluster.join("stranger").finish(3).stderr
    error = job.finish(3).report["error"]
    assert "2 of 3 hosts to join (joined: punctual; " in error
    assert "127.0.0.1: wrong key" in error
    assert "127.0.0.7: it speaks protocol version 99" in error
    assert "a newer release of cleave: rebuild or reinstall this side" in error


@pytest.fixture
def old_program(cleave):
    path = cleave.write("old-program", OLD_PROGRAM)
    path.chmod(0o755)
    return path


@pytest.mark.parametrize("options", ["--quiet", "--listen 127.0.0.1:0 --hosts 1 --launcher env"])
def test_a_program_of_an_older_protocol_is_to_be_rebuilt(cleave, old_program, options):
    outcome = cleave.run(old_program, CLIQUES, *options.split(), status=3)
    culprit = "the launcher" if "--launcher" in options else str(old_program)
    assert outcome.report["error"].startswith(culprit)
    assert REBUILD in outcome.report["error"]
    assert REBUILD in outcome.stderr


def test_a_hand_started_agent_of_an_older_protocol_is_to_be_rebuilt(cluster, old_program):
    job = cluster.coordinate(1)
    cluster.join("old", executable=old_program).finish(3)
    job.wait_for_words(REBUILD)
    cluster.join("new")
    assert vertices_by_host(job.finish(0)) == {"new": len(CLIQUES)}


def test_a_host_of_another_release_is_turned_away(cleave, cluster):
    release = cleave("--version").stdout.split()[1]
    other = "9" * len(release)
    agent = (
        (BIN / "cleave-node").read_bytes().replace(release.encode() + b"\0", other.encode() + b"\0")
    )
    cleave.write("other-node", agent).chmod(0o755)
    job = cluster.coordinate(1)
    told = cluster.join("old", executable=cleave.directory / "other-node").finish(3).stderr
    assert f'host old runs cleave "{other}", and the coordinator {release}' in told
    assert "rebuild" in told
    cluster.join("new")
    assert vertices_by_host(job.finish(0)) == {"new": len(CLIQUES)}


@pytest.mark.parametrize(
    ("problem", "agent", "advice"),
    [("split", program("bfs"), "start cleave-node"), (program("bfs"), "cleave-node", "your own")],
    ids=["built-in", "own"],
)
def test_an_agent_that_is_the_wrong_executable_is_named(cluster, problem, agent, advice):
    job = cluster.coordinate(1, problem=problem)
    assert advice in cluster.join("a", executable=agent).finish(3).stderr
    assert advice in job.stderr


def test_an_agent_gives_up_when_no_coordinator_comes(cluster):
    cluster.port = unused_port()
    assert "connection refused" in cluster.join("alone", "--wait", 0.5).finish(3).stderr


@pytest.mark.parametrize(
    "option",
    ["--ports=9-8", "--ports=x", "--capacity=-1", "--wait=soon", "--join=x", "--advertise=["],
)
def test_a_bad_option_of_an_agent_is_refused(cluster, option):
    cluster.port = unused_port()
    assert option.split("=")[0] in cluster.join("a", option).finish(2).stderr


def test_an_agent_needs_a_coordinator_and_a_key(cleave, cluster):
    assert cleave.start_agent().finish(2).stderr.startswith("usage: cleave-node")
    cluster.port, cluster.key = unused_port(), cleave.write("bad.key", "secret")
    assert "not a key file" in cluster.join("a").finish(2).stderr


def test_a_bad_variable_is_refused(cleave):
    job = cleave.start("split", CLIQUES, prefix=["env", "CLEAVE_JOIN_TIMEOUT=soon"])
    assert "the variable for --join-timeout" in job.finish(2).stderr


@pytest.mark.parametrize(
    ("number", "cause"),
    [
        (signal.SIGKILL, "connection"),
        (signal.SIGTERM, "connection"),
        (signal.SIGSTOP, "heartbeats"),
    ],
)
def test_a_lost_host_is_named(cluster, number, cause):
    job = cluster.coordinate(2, *ENDLESS, "--host-timeout", 3, problem="flood")
    healthy, lost = cluster.join("healthy"), cluster.join("lost")
    job.placements()
    lost.processes()
    os.kill(lost.pid, number)
    error = job.finish(3).report["error"]
    assert "host lost" in error
    assert cause in error
    assert "host lost" in healthy.finish(3).stderr
    os.kill(lost.pid, signal.SIGCONT)
    assert lost.finish().status != 0


def test_a_host_ends_its_processes_when_the_coordinator_falls_silent(cluster):
    job = cluster.coordinate(1, *ENDLESS, "--host-timeout", 2, problem="flood")
    agent = cluster.join("a")
    job.placements()
    assert len(agent.processes()) > len(CLIQUES)
    os.kill(job.pid, signal.SIGSTOP)
    assert "heartbeats" in agent.finish(3).stderr


@pytest.mark.parametrize(
    ("launcher", "hosts", "names"),
    [
        ("env WHERE={host}", "left,right", {"left", "right"}),
        (f"{BIN}/cleave-node {{args}} --name node{{host}}", 3, {"node1", "node2", "node3"}),
        ("env CLEAVE_NAME=only", 1, {"only"}),
    ],
    ids=["names", "numbers", "once"],
)
def test_a_launcher_starts_the_agents(cleave, launcher, hosts, names):
    options = ["--listen", "127.0.0.1:0", "--launcher", launcher, "--hosts", hosts]
    outcome = cleave.run("edge-color", CLIQUES, *options)
    assert set(vertices_by_host(outcome)) == names
    assert outcome.result == cleave.run("edge-color", CLIQUES).result


def test_a_launcher_runs_a_program_of_the_user(cleave):
    options = ["--listen", "127.0.0.1:0", "--launcher", "env A={host}", "--hosts", 2]
    assert (
        cleave.run(program("children"), CLIQUES, *options).result
        == cleave.run(program("children"), CLIQUES).result
    )


@pytest.mark.parametrize(
    ("launcher", "message"),
    [
        ("[ {host} = good ] || exit 255;", "the launcher for host bad exited with status 255"),
        ("[ {host} = good ] || sleep 600;", "missing: bad; joined: good"),
    ],
)
def test_a_launcher_that_fails_or_hangs_names_its_host(cleave, launcher, message):
    options = ["--listen", "127.0.0.1:0", "--launcher", launcher, "--hosts", "good,bad"]
    assert message in cleave.run("split", CLIQUES, *options, "--join-timeout", 3, status=3).stderr


def test_an_agent_runs_a_command_only_if_it_allows_that(cluster):
    command = "--exec=touch ran; read -r _; echo '{\"done\": true}'"
    job = cluster.coordinate(1, problem=command, graph=nx.path_graph(2))
    assert "--allow-exec" in cluster.join("a").finish(3).stderr
    assert not (cluster.cleave.directory / "ran").exists()
    cluster.join("b", "--allow-exec")
    assert vertices_by_host(job.finish(0)) == {"b": 2}


def test_hosts_of_one_name_have_an_order_that_timing_does_not_change(cluster):
    job = cluster.coordinate(2)
    cluster.join("twin", "--capacity", 28)
    cluster.join("twin", "--capacity", 2, prefix=["sh", "-c", 'sleep 0.5; exec "$@"', "-"])
    assert vertices_by_host(job.finish(0)) == {"twin#1": 2, "twin#2": 28}


def test_the_heartbeats_go_on_while_the_coordinator_writes_a_slow_file(cleave):
    """The file is a pipe, and nobody reads it for longer than the hosts would wait."""
    os.mkfifo(cleave.directory / "pids")
    script = '"$@" & exec 3<pids; sleep 3; cat <&3 >listed; wait $!'
    arguments = ["run", "flood", "cycle:n=20000", "--pids", "pids", *IMPATIENT_HOSTS]
    outcome = cleave("-c", script, "-", BIN / "cleave", *arguments, executable="/bin/bash")
    assert outcome.status == 0, outcome.stderr
    assert len((cleave.directory / "listed").read_text().splitlines()) == 20001


@pytest.mark.slow
def test_the_heartbeats_go_on_while_the_coordinator_plans(cleave):
    options = [*IMPATIENT_HOSTS, *settings(rounds=1)]
    report = cleave.run("flood", "regular:n=2000000,d=8", *options).report
    assert (report["messages"], report["lost_hosts"]) == (16_000_000, [])


def test_a_fault_on_a_host_that_is_not_there_is_bad_input(cluster):
    job = cluster.coordinate(1, "--fault", "kill:host=b")
    cluster.join("a")
    assert job.finish(2).report["processes"] == 0


def test_an_agent_under_nohup_outlives_its_terminal(cleave, cluster):
    gate, graph = cleave.directory / "gate", nx.complete_graph(3)
    job = cluster.coordinate(1, *settings(gate=gate), problem=program("gated"), graph=graph)
    agent = cluster.join("a", prefix=["nohup"], executable=program("gated"))
    job.placements()
    os.killpg(agent.pid, signal.SIGHUP)
    gate.touch()
    job.finish(0)


def test_the_variables_for_clusters_leave_a_local_run_alone(cleave):
    variables = ["CLEAVE_HOSTS=10", "CLEAVE_CAPACITY=2", "CLEAVE_ADVERTISE=127.0.0.9"]
    job = cleave.start("split", CLIQUES, prefix=["env", *variables])
    assert all(place.address[0].startswith("127.") for place in job.placements().values())
    job.finish(0)
