"""Connections that do not authenticate are closed, and the run goes on undisturbed.

Each test talks only to the loopback ports on which the processes of its own run listen.
"""

import contextlib
import ipaddress
import random
import socket

import networkx as nx
import procfs
import pytest
from harness import EXIT_DEADLINE_S, program, settings

GRAPH = nx.complete_graph(4)
NOISE = random.Random(0).randbytes(1 << 20)
HUGE_ARRAY = b"\xdd\xff\xff\xff\xff"

PAYLOADS = {
    "nothing": b"",
    "garbage": NOISE,
    "another protocol": b"GET / HTTP/1.1\r\n\r\n",
    "truncated hello": b"CLEAVE",
    "forged hello": b"CLEAVE" + NOISE,
    "forged hello of version 1": b"CLEAVE\x00\x01" + NOISE,
    "forged hello of this version": b"CLEAVE\x00\x03" + NOISE,
    "forged one-way hello": b"CLEAVE\x00\x03" + bytes(36) + NOISE,
    "truncated frame": (1000).to_bytes(4, "big") + NOISE[:10],
    "oversized frame": b"\xff\xff\xff\xff" + NOISE,
    "huge array": len(HUGE_ARRAY).to_bytes(4, "big") + HUGE_ARRAY,
    "huge arrays after a hello": b"CLEAVE" + HUGE_ARRAY * 100,
}


class BusyRun:
    """A run that checks its own traffic in every round, until it is told to finish."""

    def __init__(self, cleave):
        self._gate = cleave.directory / "gate"
        self._job = cleave.start(program("gated"), GRAPH, *settings(gate=self._gate))
        vertex_addresses = {place.address for place in self._job.placements().values()}
        listeners = procfs.tcp_sockets(self._job.processes(), procfs.LISTENING)
        self.addresses = {listener.local for listener in listeners}
        (self.coordinator,) = (each.local for each in listeners if each.pid == self._job.pid)
        assert vertex_addresses <= self.addresses
        assert all(ipaddress.ip_address(host).is_loopback for host, _ in self.addresses)

    def finish_undisturbed(self):
        assert self._job.running
        self._gate.touch()
        outcome = self._job.finish(0)
        (rounds,) = set(outcome.values.values())
        assert outcome.report["messages"] == 2 * GRAPH.number_of_edges() * rounds


def connect(address):
    return socket.create_connection(address, timeout=EXIT_DEADLINE_S)


def is_closed_by_peer(connection):
    try:
        while connection.recv(4096):
            pass
    except TimeoutError:
        return False
    except ConnectionError:
        pass
    return True


def is_refused(address, payload):
    with connect(address) as connection:
        with contextlib.suppress(OSError):
            connection.sendall(payload)
            connection.shutdown(socket.SHUT_WR)
        return is_closed_by_peer(connection)


def test_bad_bytes_are_refused_on_every_port(cleave):
    run = BusyRun(cleave)
    for address in run.addresses:
        for name, payload in PAYLOADS.items():
            assert is_refused(address, payload), f"{name} to {address}"
    run.finish_undisturbed()


@pytest.mark.large
@pytest.mark.slow
def test_idle_connections_are_closed(cleave):
    run = BusyRun(cleave)
    with contextlib.ExitStack() as stack:
        idlers = [stack.enter_context(connect(a)) for a in run.addresses for _ in range(10)]
        for connection in idlers[::2]:
            connection.sendall(b"CLEAVE")
        assert all(map(is_closed_by_peer, idlers))
    run.finish_undisturbed()


def test_a_run_finishes_while_strangers_are_connected(cleave):
    run = BusyRun(cleave)
    with contextlib.ExitStack() as stack:
        idlers = [stack.enter_context(connect(address)) for address in run.addresses]
        run.finish_undisturbed()
        assert all(map(is_closed_by_peer, idlers))


def test_a_host_with_the_wrong_key_is_turned_away(cleave):
    run = BusyRun(cleave)
    key = cleave.write("wrong.key", "5a" * 32 + "\n")
    key.chmod(0o600)
    for host, port in run.addresses:
        outcome = cleave("--join", f"{host}:{port}", "--key-file", key, executable="cleave-node")
        assert outcome.status == 3
        if (host, port) == run.coordinator:
            assert "key" in outcome.stderr
    run.finish_undisturbed()
