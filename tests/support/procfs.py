"""What /proc says about the processes and the sockets of a run."""

import contextlib
import os
import re
import socket
import struct
from dataclasses import dataclass, field
from pathlib import Path

ESTABLISHED, LISTENING = 0x01, 0x0A


@dataclass(frozen=True)
class Process:
    """The start time tells a process from a later one with the same ID."""

    pid: int
    started: int
    parent: int = field(compare=False)
    session: int = field(compare=False)


@dataclass(frozen=True)
class Socket:
    pid: int
    local: tuple[str, int]
    remote: tuple[str, int]


def living_processes():
    for pid in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError, IndexError), open(f"/proc/{pid}/stat", "rb") as stat:
            fields = stat.read().rpartition(b")")[2].split()
            if fields[0] not in (b"Z", b"X"):
                yield Process(int(pid), int(fields[19]), int(fields[1]), int(fields[3]))


def state(pid):
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]


def is_stopped(pid):
    return state(pid) == "T"


def children(pid):
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def are_idle(pids):
    """Tells whether there was an instant at which none of these processes could run.

    A process that is asleep or stopped in two readings, with the same count of context switches,
    was so in between. Whatever one of them had sent another by then had been dealt with.
    """

    def reading():
        texts = [Path(f"/proc/{pid}/status").read_text() for pid in pids]
        return [re.findall(r"^(?:State|\w+_ctxt_switches):\s+(\w+)", text, re.M) for text in texts]

    first = reading()
    return all(letter in "ST" for letter, *_ in first) and reading() == first


def family(session, known):
    """The living processes that are in `session` or in `known`, and all their descendants."""
    living = set(living_processes())
    found = set()
    generation = {p for p in living if p.session == session or p in known}
    while generation:
        found |= generation
        parents = {p.pid for p in generation}
        generation = {p for p in living - found if p.parent in parents}
    return found


def send_signal(pid, number):
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, number)


def socket_inodes(pid):
    for descriptor in Path(f"/proc/{pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            target = os.readlink(descriptor)
            if target.startswith("socket:["):
                yield target[len("socket:[") : -1]


def parse_address(text):
    host, port = text.split(":")
    return socket.inet_ntoa(struct.pack("=I", int(host, 16))), int(port, 16)


def tcp_sockets(pids, state):
    """The IPv4 TCP sockets in `state` that these processes hold."""
    owners = {inode: pid for pid in pids for inode in socket_inodes(pid)}
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:])
    return {
        Socket(owners[row[9]], parse_address(row[1]), parse_address(row[2]))
        for row in rows
        if row[9] in owners and int(row[3], 16) == state
    }
