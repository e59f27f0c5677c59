"""With --recover, a run outlives its hosts and gives the bytes of an undisturbed run."""

import os
import signal
import time

import networkx as nx
import procfs
import pytest
from harness import ENDLESS, EXIT_DEADLINE_S, faults, settings, wait_until, wait_until_idle
from hosts import CLIQUES, launched

THREE_HOSTS = launched("a,b,c")
LONG = ["--eps", 0.9, *settings(start="worst")]
# Keeps the run in round 4 until the test calls go_on, or until this vertex's process is rebuilt.
HELD = [*LONG, *faults("pause:vertex=0,round=4,ms=600000")]


def wait_for_hold(job):
    """Gives the pid of the process that holds the run up. It is on the first host."""
    pid = job.placements()["0"].pid
    wait_until(lambda: procfs.is_stopped(pid), "round 4")
    return pid


def wait_for_first_host(job):
    """Only the progress line tells that the coordinator has admitted a host."""
    job.wait_for_words("waiting for hosts: 1 joined")


def go_on(pid):
    os.kill(pid, signal.SIGCONT)


def kill(agent, number=signal.SIGKILL):
    agent.processes()
    os.kill(agent.pid, number)
    if number == signal.SIGSTOP:
        wait_until(lambda: procfs.is_stopped(agent.pid), "the agent to stop")


def losses(outcome):
    return [(host["name"], host["round"]) for host in outcome.report["lost_hosts"]]


def fell_silent(outcome):
    """The hosts that were given up for want of heartbeats."""
    return [host["name"] for host in outcome.report["lost_hosts"] if "heartbeats" in host["cause"]]


def hosts_at_the_end(job):
    return {line.split("\t")[1] for line in job.pids_path.read_text().splitlines()[1:]}


def assert_undisturbed(cleave, outcome):
    """Every fault struck, processes were rebuilt, and the result does not show it."""
    assert outcome.report["unfired_faults"] == []
    assert outcome.report["restarts"] > 0
    calm = cleave.run("edge-color", CLIQUES, *LONG, "--vertices-per-process", 1000)
    assert outcome.result == calm.result
    for count in ("rounds", "local_rounds", "messages", "bytes"):
        assert outcome.report[count] == calm.report[count]
    assert calm.report["lost_hosts"] == []


@pytest.mark.parametrize("packing", [1, 4])
@pytest.mark.parametrize(
    ("specs", "lost"),
    [
        (["lose:host=b,round=5"], [("b", 5)]),
        (["lose:host=1"], [("a", 1)]),
        (["lose:host=a,round=3", "lose:host=c,round=3"], [("a", 3), ("c", 3)]),
        (["lose:host=c,round=2", "lose:host=b,round=6"], [("c", 2), ("b", 6)]),
        (["kill:host=b,round=4,times=2", "lose:host=b,round=4,until=9"], [("b", 4)]),
    ],
    ids=["one", "first-round", "two-at-once", "two-in-turn", "with-kills"],
)
def test_the_fault_lose_changes_nothing(cleave, specs, lost, packing):
    options = [*THREE_HOSTS, *LONG, *faults(*specs), "--vertices-per-process", packing]
    outcome = cleave.run("edge-color", CLIQUES, *options)
    assert_undisturbed(cleave, outcome)
    assert losses(outcome) == lost
    fired = [(f["host"], f["round"]) for f in outcome.report["faults"] if f["kind"] == "lose"]
    assert fired == lost
    assert f"lost      host {lost[0][0]}, in round {lost[0][1]}" in outcome.stderr


def test_lose_can_draw_its_hosts_but_cannot_aim_at_a_vertex(cleave):
    outcome = cleave.run(
        "edge-color", CLIQUES, *THREE_HOSTS, *LONG, *faults("lose:count=2,round=2")
    )
    assert len(losses(outcome)) == 2
    assert "vertex" in cleave.run("split", CLIQUES, *faults("lose:vertex=0"), status=2).stderr


def test_a_local_run_starts_a_new_agent(cleave):
    job = cleave.start("edge-color", CLIQUES, *HELD, *faults("lose:round=2"), "--recover")
    job.wait_for_words("lost host")
    wait_until(lambda: job.pids_path.exists() and "#2" in job.pids_path.read_text(), "a new agent")
    wait_for_hold(job)
    os.kill(procfs.children(job.pid)[-1], signal.SIGKILL)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert [round_ for _, round_ in losses(outcome)] == [2, 4]


@pytest.mark.parametrize(("victims", "packing"), [("b", 1), ("bc", 1), ("bc", 4)])
def test_killed_agents_are_replaced_by_those_that_remain(cleave, cluster, victims, packing):
    job = cluster.coordinate(3, *HELD, "--recover", "--vertices-per-process", packing)
    agents = {name: cluster.join(name) for name in "abc"}
    held = wait_for_hold(job)
    for name in victims:
        kill(agents[name])
    go_on(held)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert sorted(name for name, _ in losses(outcome)) == list(victims)
    assert hosts_at_the_end(job) == set("abc") - set(victims)
    for name, agent in agents.items():
        agent.finish(-signal.SIGKILL if name in victims else 0)


def test_a_host_lost_during_a_recovery_is_turned_away_when_it_returns(cleave, cluster):
    job = cluster.coordinate(3, *HELD, "--recover", "--host-timeout", 2)
    _, killed, frozen = (cluster.join(name) for name in "abc")
    held = wait_for_hold(job)
    kill(frozen, signal.SIGSTOP)  # So it never starts its share of the processes of b.
    kill(killed)
    job.wait_for_words("lost host c")
    kill(frozen, signal.SIGCONT)
    assert "gave this host up in round 4: its heartbeats" in frozen.finish(3).stderr
    go_on(held)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert losses(outcome) == [("b", 4), ("c", 4)]
    assert outcome.report["restarts"] == 10 + 15


def test_a_host_lost_during_set_up_is_replaced(cleave, cluster):
    job = cluster.coordinate(2, *LONG, "--recover")
    early = cluster.join("early")
    wait_for_first_host(job)
    kill(early, signal.SIGSTOP)
    late = cluster.join("late")
    wait_until(lambda: len(late.processes()) > 10, "the set-up")
    kill(early)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert losses(outcome) == [("early", 0)]


def test_a_host_whose_spawner_dies_is_replaced(cleave, cluster):
    job = cluster.coordinate(2, *HELD, "--recover")
    first = cluster.join("a")
    cluster.join("b")
    wait_for_hold(job)
    os.kill(procfs.children(first.pid)[0], signal.SIGKILL)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert losses(outcome) == [("a", 4)]
    first.finish(3)


def test_a_spare_takes_the_place_of_a_lost_host(cleave, cluster):
    job = cluster.coordinate(2, *HELD, "--recover")
    first, second = cluster.join("a"), cluster.join("b")
    wait_for_hold(job)
    spare = cluster.join("spare")
    job.wait_for_words("host spare has joined as a spare")
    kill(first)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert losses(outcome) == [("a", 4)]
    assert job.pids_path.read_text().count("\tspare\t") == 15
    assert outcome.report["hosts"] == 2
    second.finish(0)
    spare.finish(0)


def test_the_only_host_can_be_restarted(cleave, cluster):
    job = cluster.coordinate(1, *LONG, *faults("lose:host=a,round=4"))
    cluster.join("a").finish(-signal.SIGKILL)
    job.wait_for_words("no host is left: waiting 20 s for a new agent")
    cluster.join("a").finish(0)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert losses(outcome) == [("a", 4)]
    assert hosts_at_the_end(job) == {"a#2"}


@pytest.mark.parametrize(
    ("limit", "words"), [("--host-timeout", "lost host b in round 3"), ("--timeout", "a new agent")]
)
def test_the_error_says_that_the_rest_have_no_room(cluster, limit, words):
    job = cluster.coordinate(2, *LONG, *faults("lose:host=b,round=3"), limit, 2)
    for name in "ab":
        cluster.join(name, "--capacity", 20)
    outcome = job.finish(3)
    error = outcome.report["error"]
    assert losses(outcome) == [("b", 3)]
    assert words in error
    assert "no room for its processes (on host a the limit is --capacity)" in error


def test_a_launched_run_that_loses_every_host_fails_at_once(cleave):
    job = cleave.start("split", CLIQUES, *THREE_HOSTS, *faults("lose:p=1"), "--host-timeout", 600)
    outcome = job.finish(3, EXIT_DEADLINE_S)
    assert "no host is left" in outcome.stderr
    assert sorted(losses(outcome)) == [("a", 1), ("b", 1), ("c", 1)]


def test_without_recovery_the_error_suggests_it(cluster):
    job = cluster.coordinate(2, *HELD)
    _, second = cluster.join("a"), cluster.join("b")
    wait_for_hold(job)
    kill(second)
    outcome = job.finish(3)
    assert "lost host b in round 4" in outcome.report["error"]
    assert "with --recover" in outcome.report["error"]
    assert losses(outcome) == [("b", 4)]


def test_a_stall_that_was_waited_out_is_noted(cleave, cluster):
    job = cluster.coordinate(2, *HELD)
    _, second = cluster.join("a"), cluster.join("b")
    held = wait_for_hold(job)
    kill(second, signal.SIGSTOP)
    time.sleep(2.8)  # The length is under test: a silence of 2 s or more is noted.
    kill(second, signal.SIGCONT)
    job.wait_for_words("host b was silent for")
    go_on(held)
    outcome = job.finish(0)
    (stall,) = outcome.report["stalls"]
    assert (stall["name"], stall["round"], losses(outcome)) == ("b", 4, [])
    assert stall["seconds"] >= 2


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP])
def test_an_agent_that_leaves_while_others_are_joining_frees_its_seat(cluster, number):
    job = cluster.coordinate(2, "--host-timeout", 1.5)
    hasty = cluster.join("hasty")
    wait_for_first_host(job)
    kill(hasty, number)
    job.wait_for_words("host hasty has left")
    assert number == signal.SIGKILL or "heartbeats have stopped" in job.stderr
    for name in "ab":
        cluster.join(name)
    outcome = job.finish(0)
    assert [host["host"] for host in outcome.report["placement"]] == ["a", "b"]
    assert losses(outcome) == []


# ---- Across network namespaces ----


def cut_off(network, host):
    network.filter(host, "iifname eth0 counter drop")
    network.filter(0, f"ip saddr 10.77.0.1{host} counter drop")


@pytest.mark.large
def test_a_host_cut_off_by_the_firewall_is_replaced(cleave, network):
    agents = network.join_all()
    job = network.coordinate("edge-color", CLIQUES, *HELD, "--recover", "--host-timeout", 2)
    held = wait_for_hold(job)
    cut_off(network, 2)
    go_on(held)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert [name for name, _ in losses(outcome)] == fell_silent(outcome) == ["h2"]
    assert network.filtered_packets(0) > 0
    assert network.filtered_packets(2) > 0
    agents[1].finish(3, EXIT_DEADLINE_S)
    assert not network.pids(2)


@pytest.mark.large
def test_links_that_a_firewall_refuses_wait_for_the_verdict_on_their_host(cleave, network):
    agents = network.join_all()
    resets = faults("reset:host=h2,round=5")
    options = [*HELD, *resets, "--recover", "--host-timeout", 3]
    job = network.coordinate("edge-color", CLIQUES, *options)
    held = wait_for_hold(job)
    wait_until_idle(job, *agents)  # The other hosts have reported round 4.
    from_other_hosts = "iifname eth0 ip saddr != 10.77.0.10 ip protocol tcp"
    network.filter(2, f"{from_other_hosts} counter reject with tcp reset")
    network.filter(0, "ip saddr 10.77.0.12 drop")
    go_on(held)
    outcome = job.finish(0)
    assert_undisturbed(cleave, outcome)
    assert losses(outcome) == [("h2", 5)]
    assert fell_silent(outcome) == ["h2"]
    assert network.filtered_packets(2) > 0


@pytest.mark.large
def test_a_spare_on_another_machine_cannot_join_a_run_on_loopback(network):
    network.join(0, at="127.0.0.1")
    job = network.coordinate("flood", nx.path_graph(2), *ENDLESS, "--recover", hosts=1)
    job.placements()
    assert "has to join by loopback" in network.join(1).finish(3).stderr
