"""Standard error during a run: progress lines, and a reader that is slow or does not read."""

import fcntl
import os
import re
import signal
import struct
import sys
import termios
import time

import networkx as nx
import pytest
from harness import ENDLESS, EXIT_DEADLINE_S, program, settings, wait_until

PAIR = nx.path_graph(2)
# Runs its arguments with a standard error that is a socket or a terminal, which nobody reads.
UNREAD = """
import os, socket, sys
sockets = [end.detach() for end in socket.socketpair()]
ours, theirs = os.openpty() if sys.argv[1] == "terminal" else sockets
os.set_inheritable(ours, True)
os.dup2(theirs, 2)
os.execv(sys.argv[2], sys.argv[2:])
"""


class Pipe:
    """A standard error that is read only when the test says so."""

    def __init__(self, cleave):
        self.cleave = cleave
        self.path = cleave.directory / "pipe"
        os.mkfifo(self.path)
        self.fd = os.open(self.path, os.O_RDONLY | os.O_NONBLOCK)
        os.set_blocking(self.fd, True)

    def start(self, *options):
        redirect = ["sh", "-c", 'exec "$@" 2>"$0"', self.path]
        job = self.cleave.start(program("talkative"), PAIR, *options, prefix=redirect)
        wait_until(lambda: self.unread_bytes() > 50000, "the pipe to fill")
        return job

    def unread_bytes(self):
        return struct.unpack("i", fcntl.ioctl(self.fd, termios.FIONREAD, bytes(4)))[0]

    def read_all(self):
        return b"".join(iter(lambda: os.read(self.fd, 1 << 16), b"")).decode()


@pytest.fixture
def pipe(cleave):
    opened = Pipe(cleave)
    yield opened
    os.close(opened.fd)


@pytest.mark.parametrize("limit", ["--timeout", "--round-timeout"])
def test_a_time_limit_works_while_nobody_reads(pipe, limit):
    error = pipe.start(*ENDLESS, limit, 1).finish(3, EXIT_DEADLINE_S).report["error"]
    assert f"({limit} 1)" in error
    assert "standard error is full" in error
    *_, warning, last = pipe.read_all().splitlines()
    assert "bytes were dropped" in warning
    assert last == f"cleave: {error}"


@pytest.mark.parametrize("kind", ["socket", "terminal"])
def test_the_timeout_works_on_other_unread_streams(cleave, kind):
    unread = [sys.executable, "-c", UNREAD, kind]
    job = cleave.start(program("talkative"), PAIR, *ENDLESS, "--timeout", 1, prefix=unread)
    assert "--timeout 1" in job.finish(3, EXIT_DEADLINE_S).report["error"]


def test_sigterm_works_while_nobody_reads(pipe):
    job = pipe.start(*ENDLESS)
    os.kill(job.pid, signal.SIGTERM)
    assert "SIGTERM" in job.finish(3, EXIT_DEADLINE_S).report["error"]


def test_a_finished_run_waits_for_its_reader_only_until_the_timeout(pipe):
    assert pipe.start(*settings(rounds=30), "--timeout", 2).finish(0, EXIT_DEADLINE_S).result


def test_heartbeats_go_on_and_a_late_reader_misses_nothing(pipe):
    launch = ["--listen", "127.0.0.1:0", "--hosts", 1, "--launcher", "env", "--host-timeout", 1.5]
    job = pipe.start(*settings(rounds=300), *launch)
    time.sleep(2.5)
    assert job.running
    lines = re.findall(r'^\[vertex "\d", round \d+\] \d{200}$', pipe.read_all(), re.MULTILINE)
    assert len(lines) == 2 * 10 * 300
    job.finish(0)


def test_a_slow_reader_is_no_stuck_round(pipe):
    job = pipe.start(*ENDLESS, "--round-timeout", 1)
    for _ in range(25):
        os.read(pipe.fd, 4096)
        time.sleep(0.1)
    os.kill(job.pid, signal.SIGTERM)
    assert "SIGTERM" in job.finish(3, EXIT_DEADLINE_S).report["error"]


def test_a_reader_that_leaves_does_not_end_the_run(cleave):
    head = ["sh", "-c", '"$@" 2>&1 | head -n 1', "-"]
    outcome = cleave.start(program("talkative"), PAIR, *settings(rounds=300), prefix=head).finish(0)
    assert outcome.report["rounds"] == 300


def test_a_long_run_logs_its_progress_unless_it_is_quiet(cleave):
    slow = [*ENDLESS, "--fault", "delay:ms=50"]
    quiet, plain = cleave.start("flood", PAIR, *slow, "--quiet"), cleave.start("flood", PAIR, *slow)
    line = re.compile(r"^progress  \d+ s  round \d+, \d+ messages.*\n", re.MULTILINE)
    wait_until(lambda: line.search(plain.stderr), "a progress line")
    for job in (quiet, plain):
        os.kill(job.pid, signal.SIGTERM)
    assert "\r" not in plain.finish(3).stderr
    assert "progress" not in quiet.finish(3).stderr
