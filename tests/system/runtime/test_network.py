"""Runs across network namespaces of their own: addresses, firewalls, captures and replays."""

import os
import signal
import socket
import subprocess
import time

import networkx as nx
import pytest
from capture import HELLO_BYTES, Capture
from harness import ENDLESS, EXIT_DEADLINE_S, faults, program, settings, wait_until
from namespaces import COORDINATOR

pytestmark = pytest.mark.large

GRAPH = nx.gnp_random_graph(30, 0.3, seed=1)
KNOWN = "a-payload-that-everyone-knows"


@pytest.mark.parametrize("at", [COORDINATOR[0], "[fd77::10]"])
def test_each_host_finds_its_own_address(cleave, network, at):
    agents = network.join_all(at=at)
    outcome = network.coordinate("edge-color", GRAPH).finish(0)
    assert outcome.result == cleave.run("edge-color", GRAPH).result
    assert len({host["address"] for host in outcome.report["placement"]}) == 3
    for agent in agents:
        agent.finish(0)


def test_a_host_beside_the_coordinator_may_join_by_loopback(network):
    network.join(0, at="127.0.0.1")
    network.join(1)
    network.join(2)
    assert network.coordinate("edge-color", GRAPH).finish(0).report["cross_host_edges"] > 0


def test_a_host_behind_a_firewall_uses_its_port_range(network):
    network.filter(2, "iifname eth0 tcp flags syn / syn,ack tcp dport != 5000-5009 drop")
    network.join(1)
    network.join(2, "--ports", "5000-5009", "--advertise", "10.77.0.12")
    network.join(3)
    network.coordinate("edge-color", GRAPH).finish(0)


@pytest.mark.parametrize(
    ("verdict", "cause"),
    [pytest.param("drop", "timed out", marks=pytest.mark.slow), ("reject", "refused")],
)
def test_a_host_that_its_neighbours_cannot_reach_is_named(network, verdict, cause):
    network.filter(2, f"iifname eth0 ip protocol tcp ip saddr != {COORDINATOR[0]} {verdict}")
    network.join(1)
    network.join(2)
    network.filter(1, f"iifname eth0 ip protocol tcp ip saddr != {COORDINATOR[0]} {verdict}")
    job = network.coordinate("edge-color", GRAPH, "--host-timeout", 4, hosts=2)
    error = job.finish(3, deadline_s=60).report["error"]
    assert "cannot reach" in error
    assert "on host h2" in error
    assert cause in error


def test_a_link_that_dies_without_a_reset_ends_the_run_and_the_host(network):
    agents = network.join_all()
    job = network.coordinate("flood", GRAPH, *ENDLESS, "--host-timeout", 3)
    job.placements()
    network.filter(2, "iifname eth0 drop")
    network.filter(0, "ip saddr 10.77.0.12 drop")
    assert "host h2" in job.finish(3, deadline_s=EXIT_DEADLINE_S).report["error"]
    assert "heartbeats" in agents[1].finish(3, deadline_s=EXIT_DEADLINE_S).stderr
    assert not network.pids(2)


@pytest.mark.slow
def test_a_real_partition_and_real_packet_loss_change_nothing(cleave, network):
    options = ["--eps", "0.9", *settings(start="worst")]
    for host in (1, 2, 3):
        network.filter(host, "iifname eth0 numgen random mod 100 < 5 drop")
    network.join_all()
    job = network.coordinate("edge-color", nx.complete_graph(9), *options)
    job.placements()
    network.filter(2, "iifname eth0 drop")
    time.sleep(5)
    assert job.running
    network.filter(2, "iifname eth0 numgen random mod 100 < 5 drop")
    assert job.finish(0).result == cleave.run("edge-color", nx.complete_graph(9), *options).result


def connections_dialed(network, host):
    table = subprocess.check_output([*network.inside(host), "cat", "/proc/net/snmp"], text=True)
    names, values = (line.split() for line in table.splitlines() if line.startswith("Tcp:"))
    return int(values[names.index("ActiveOpens")])


@pytest.mark.slow
def test_links_reconnect_after_an_outage_that_kills_their_connections(network):
    network.join_all()
    slow = faults("pause:count=1,round=2,ms=1000")
    job = network.coordinate("flood", nx.complete_graph(6), *settings(rounds=200), *slow)
    job.placements()
    network.filter(2, f"iifname eth0 ip saddr != {COORDINATOR[0]} drop")
    dialed = sum(connections_dialed(network, host) for host in (1, 2))
    wait_until(lambda: sum(connections_dialed(network, h) for h in (1, 2)) > dialed, "a new dial")
    assert job.running
    network.filter(2)
    job.finish(0)


def test_faults_aimed_at_a_host(cleave, network):
    network.join_all()
    options = faults("kill:host=h2,round=3", "partition:host=3,round=5,ms=300")
    outcome = network.coordinate("edge-color", GRAPH, *options).finish(0)
    assert outcome.result == cleave.run("edge-color", GRAPH).result
    assert outcome.report["restarts"] == 10
    assert not outcome.report["unfired_faults"]


def test_nothing_crosses_in_clear_and_replays_are_refused(cleave, network):
    capture, gate = network.call(0, Capture, "bridge0"), cleave.directory / "gate"
    job = network.coordinate(
        program("chatter"), nx.complete_graph(6), *settings(text=KNOWN, gate=gate), hosts=2
    )
    network.join(1, executable=program("chatter"))
    wait_until(lambda: len(capture.to(COORDINATOR)) >= 2, "the first host's introduction")
    assert len(capture.replay(COORDINATOR, network.call(3, socket.socket))) == HELLO_BYTES

    network.join(2, executable=program("chatter"))
    addresses = [place.address for place in job.placements().values()]
    wait_until(lambda: any(len(capture.to(a)) >= 5 for a in addresses), "traffic between hosts")
    for address in filter(capture.to, addresses):
        assert capture.replay(address, network.call(3, socket.socket)) == b""

    gate.touch()
    assert [host["host"] for host in job.finish(0).report["placement"]] == ["h1", "h2"]
    assert len(capture.everything()) > 50 * len(KNOWN)
    assert KNOWN.encode() not in capture.everything()


def test_a_restarted_process_refuses_a_replay_of_its_first_connection(cleave, network):
    """It would send under the keys and nonces that it used before. The firewall holds the true
    dialer back, so that the replay comes first."""
    capture, gate = network.call(0, Capture, "bridge0"), cleave.directory / "gate"
    options = [*settings(text=KNOWN, gate=gate), "--recover"]
    job = network.coordinate(program("chatter"), nx.path_graph(2), *options, hosts=2)
    for host in (1, 2):
        network.join(host, "--ports", "5000-5000", executable=program("chatter"))
    acceptor = job.placements()["1"]
    wait_until(lambda: len(capture.to(acceptor.address)) >= 2, "traffic between the hosts")
    network.filter(2, "ip saddr 10.77.0.11 tcp dport 5000 drop")
    os.kill(acceptor.pid, signal.SIGKILL)

    def listens_again():
        sockets = subprocess.check_output([*network.inside(2), "ss", "-Hltnp"], text=True)
        return "pid=" in sockets and f"pid={acceptor.pid}," not in sockets

    wait_until(listens_again, "the restart")
    assert capture.replay(acceptor.address, network.call(3, socket.socket)) == b""
    network.filter(2)
    gate.touch()
    assert job.finish(0).report["restarts"] == 1


@pytest.mark.slow
def test_a_link_outlasts_a_receiver_that_leaves_a_large_message_unread(network):
    options = [*settings(bytes=16 << 20), *faults("pause:vertex=1,round=1,ms=10000")]
    job = network.coordinate(program("bulk"), nx.path_graph(2), *options, hosts=2)
    for host in (1, 2):
        network.join(host, executable=program("bulk"))
    job.placements()
    dialed = [connections_dialed(network, host) for host in (1, 2)]
    assert not job.finish(0).report["unfired_faults"]
    assert [connections_dialed(network, host) for host in (1, 2)] == dialed


def test_a_dialer_notices_that_its_first_frame_was_turned_away(network):
    resume = "ip protocol tcp ip length 139"  # 52 bytes of headers, a hello and a sealed RESUME.
    once = "numgen inc mod 1000000 == 0"
    job = network.coordinate("flood", nx.path_graph(2), hosts=2)
    job.listening_port()
    for host in (1, 2):
        network.filter(host, f"ip saddr != {COORDINATOR[0]} {resume} {once} reject with tcp reset")
        network.join(host)
    job.finish(0, deadline_s=EXIT_DEADLINE_S)
    assert sum(connections_dialed(network, host) for host in (1, 2)) >= 2 + 2  # Joins and dials.
