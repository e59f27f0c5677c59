"""What a run's processes inherit, and what a scheduler or an operator may do to them."""

import os
import re
import signal
import socket
import time

import networkx as nx
import procfs
import pytest
from harness import EXIT_DEADLINE_S, program, settings, wait_until


def cluster_of_one(cleave, *options):
    """Starts a coordinator of `gated`, and gives it, its gate, and the options for its agent."""
    key, gate = cleave.write("cluster.key", os.urandom(32).hex()), cleave.directory / "gate"
    cluster = ["--listen", "127.0.0.1:0", "--hosts", 1, "--key-file", key, *options]
    job = cleave.start(program("gated"), nx.complete_graph(3), *settings(gate=gate), *cluster)
    return job, gate, ["--join", f"127.0.0.1:{job.listening_port()}", "--key-file", key]


def signal_all(job, number):
    for pid in job.processes():
        procfs.send_signal(pid, number)


@pytest.mark.parametrize("first", ["agent"])
def test_a_run_may_be_suspended_for_longer_than_the_host_timeout(cleave, first):
    job, gate, joining = cluster_of_one(cleave, "--host-timeout", 2)
    agent = cleave.start_agent(*joining, executable=program("gated"))
    job.placements()
    order = [agent, job] if first == "agent" else [job, agent]
    for side in order:
        signal_all(side, signal.SIGSTOP)
    time.sleep(2)
    signal_all(order[0], signal.SIGCONT)
    time.sleep(0.6)
    signal_all(order[1], signal.SIGCONT)
    gate.touch()
    job.finish(0)
    agent.finish(0)


def test_an_agent_does_not_spend_its_wait_while_suspended(cleave):
    key = cleave.write("cluster.key", os.urandom(32).hex())
    with socket.create_server(("127.0.0.1", 0)) as door:
        door.settimeout(EXIT_DEADLINE_S)
        joining = ["--join", f"127.0.0.1:{door.getsockname()[1]}", "--key-file", key]
        agent = cleave.start_agent(*joining, "--wait", 1.5)
        with door.accept()[0]:
            os.kill(agent.pid, signal.SIGSTOP)
        time.sleep(1.5)
        os.kill(agent.pid, signal.SIGCONT)
        door.accept()[0].close()
    assert "cannot join" in agent.finish(3).stderr


def test_a_bad_tmpdir_is_named_before_the_first_round(cleave):
    arguments = "flood", nx.path_graph(2), *settings(rounds=1), "--recover"
    job = cleave.start(*arguments, prefix=["env", "TMPDIR=/absent"])
    assert "cannot create a file in /absent" in job.finish().stderr
    assert not job.pids_path.exists()


SHOW_SIGNALS = "exec grep -E '^Sig(Blk|Ign)' /proc/self/status /absent >&2 #"


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (f"--exec={SHOW_SIGNALS}", []),
        ("flood", ["--listen", "127.0.0.1:0", "--hosts", 1, "--launcher", SHOW_SIGNALS]),
    ],
    ids=["exec", "launcher"],
)
def test_a_command_starts_with_no_signal_ignored_or_blocked(cleave, problem, options):
    prefix = ["env", "--ignore-signal=HUP,QUIT,USR1", "--block-signal=USR2"]
    stderr = cleave.start(problem, nx.empty_graph(1), *options, prefix=prefix).finish(3).stderr
    masks = re.findall(r"Sig(?:Blk|Ign):\s*(\w+)", stderr)
    ordinary = (1 << 31) - 1  # The C library keeps the next two signals to itself.
    assert [int(mask, 16) & ordinary for mask in masks] == [0, 0]


@pytest.mark.parametrize(
    "victims", [["spawner"], ["agent"], ["agent", "spawner", "vertex"]], ids="+".join
)
def test_busy_programs_and_their_children_die_with_the_run(cleave, victims):
    job = cleave.start("--exec=sleep 1000 & touch started-$$; sleep 1000; :", nx.path_graph(2))
    vertex = job.placements()["0"].pid
    wait_until(lambda: len(list(cleave.directory.glob("started-*"))) == 2, "the programs")
    job.processes()
    parents = {process.pid: process.parent for process in procfs.living_processes()}
    pids = {"vertex": vertex, "spawner": parents[vertex], "agent": parents[parents[vertex]]}
    for number in (signal.SIGSTOP, signal.SIGKILL):
        for victim in victims:
            procfs.send_signal(pids[victim], number)
    if "agent" in victims:  # Then nobody is left to wait for them.
        wait_until(lambda: not job.processes(), "the programs to end")
    job.finish(3)
