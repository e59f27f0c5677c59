"""A run that goes wrong ends, says why, and leaves no process and no partial result.

Job.finish asserts that no process is left.
"""

import os
import signal
import time

import networkx as nx
import procfs
import pytest
from harness import ENDLESS, EXIT_DEADLINE_S, program, settings, wait_until

NAMES = ["ada", "bo", "cy", "dee", "eli", "flo"]
PATH = nx.path_graph(NAMES)
CULPRIT = NAMES.index("dee")


def assert_failed(outcome, *phrases):
    assert outcome.status == 3, outcome.stderr
    assert outcome.result is None
    assert outcome.report["verified"] is False
    assert outcome.report["error"]
    for phrase in phrases:
        assert phrase in outcome.stderr
        assert phrase in outcome.report["error"]


def written_files(job):
    return {path.name for path in job.outputs.iterdir()} - {job.pids_path.name}


@pytest.mark.parametrize("problem", ["flood", "relay"])
def test_a_killed_vertex_is_named(cleave, problem):
    job = cleave.start(problem, PATH, *ENDLESS)
    os.kill(job.placements()["dee"].pid, signal.SIGKILL)
    assert_failed(job.finish(deadline_s=EXIT_DEADLINE_S), '"dee"')


@pytest.mark.parametrize("generations_up", [1, 2], ids=["spawner", "agent"])
def test_the_death_of_a_host_process_ends_the_run(cleave, generations_up):
    job = cleave.start("flood", PATH, *ENDLESS)
    victim = job.placements()["dee"].pid
    parents = {process.pid: process.parent for process in procfs.living_processes()}
    for _ in range(generations_up):
        victim = parents[victim]
    assert victim in job.processes() - {job.pid}
    os.kill(victim, signal.SIGKILL)
    assert_failed(job.finish(deadline_s=EXIT_DEADLINE_S))


def test_a_stuck_vertex_is_named_at_the_timeout(cleave):
    options = ["--timeout", 2, *settings(culprit=CULPRIT, how="hang")]
    outcome = cleave.run(program("misbehave"), PATH, *options, status=3)
    assert_failed(outcome, '"dee"')
    assert '"ada"' not in outcome.report["error"]


@pytest.mark.parametrize(
    ("how", "phrase"),
    [
        ("fail", "gave up on purpose"),
        ("port", "port 2 does not exist"),
        ("exit", "exited with status 0"),
        ("overflow", "the clock's limit"),
        ("name", "printable ASCII"),
        ("setting", "--set how=setting should be a whole number"),
        ("memory", "no memory"),
        ("random", "below 0"),
    ],
)
def test_a_mistake_in_a_program_names_the_vertex(cleave, how, phrase):
    outcome = cleave.run(program("misbehave"), PATH, *settings(culprit=CULPRIT, how=how), status=3)
    assert_failed(outcome, '"dee"', phrase)


def test_a_subroutine_whose_schedule_no_clock_holds_says_what_would_do(cleave):
    options = [*settings(call="split/randomized"), "--eps", "0.000001", "--constants", "paper"]
    options += ["--vertices-per-process", 10**5]
    outcome = cleave.run(program("call"), "star:n=10000", *options, status=3)
    assert_failed(outcome, "use a larger --eps, or --constants practical")


def test_a_run_in_which_all_sleep_for_ever_fails(cleave):
    assert_failed(cleave.start(program("misbehave"), PATH).finish(deadline_s=EXIT_DEADLINE_S))


def test_max_rounds_allows_exactly_that_many(cleave):
    assert cleave.run("flood", PATH, "--max-rounds", 5, *settings(rounds=5)).report["rounds"] == 5
    outcome = cleave.run("flood", PATH, "--max-rounds", 5, *settings(rounds=6), status=3)
    assert_failed(outcome, "--max-rounds")


@pytest.mark.parametrize(
    ("send", "number"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM), (os.kill, signal.SIGHUP)],
    ids=["ctrl-c", "terminate", "hang-up"],
)
def test_an_interrupted_run_leaves_only_a_report(cleave, send, number):
    job = cleave.start("flood", PATH, *ENDLESS)
    job.placements()
    send(job.pid, number)
    assert_failed(job.finish(deadline_s=EXIT_DEADLINE_S))
    assert written_files(job) == {job.report_path.name}


@pytest.mark.parametrize("one_is_stopped", [False, True], ids=["all running", "one stopped"])
def test_nothing_outlives_a_killed_coordinator(cleave, one_is_stopped):
    job = cleave.start("flood", PATH, *ENDLESS)
    vertex = job.placements()["dee"]
    if one_is_stopped:
        os.kill(vertex.pid, signal.SIGSTOP)
    os.kill(job.pid, signal.SIGKILL)
    job.finish(-signal.SIGKILL)
    assert written_files(job) == set()


def test_nothing_outlives_a_coordinator_killed_during_set_up(cleave):
    job = cleave.start("flood", nx.cycle_graph(100), *ENDLESS)
    wait_until(lambda: len(job.processes()) > 5, "the first vertices")
    os.kill(job.pid, signal.SIGKILL)
    assert job.finish(-signal.SIGKILL).result is None


def test_a_failed_run_keeps_an_earlier_result(cleave):
    graph, result = cleave.write_graph(PATH), cleave.write("result.tsv", "earlier\n")
    assert cleave("run", "edge-color", graph, "--max-rounds", 1, "-o", result).status == 3
    assert result.read_text() == "earlier\n"


@pytest.mark.slow
def test_a_vertex_that_is_stuck_in_set_up_is_named_alone(cleave):
    job = cleave.start("flood", nx.complete_graph(90), *ENDLESS, "--round-timeout", 8)
    wait_until(lambda: len(job.processes()) > 5, "the first vertices")
    parents = {process.parent for process in procfs.living_processes()}
    os.kill(min(job.processes() - parents), signal.SIGSTOP)
    outcome = job.finish()
    assert_failed(outcome, "--round-timeout")
    assert outcome.report["error"].count("vertex") == 1


def test_a_coordinator_that_was_suspended_blames_nobody(cleave):
    gate = cleave.directory / "gate"
    job = cleave.start(
        program("gated"), nx.complete_graph(4), *settings(gate=gate), "--round-timeout", 3
    )
    job.placements()
    os.kill(job.pid, signal.SIGSTOP)
    time.sleep(3.5)
    gate.touch()
    os.kill(job.pid, signal.SIGCONT)
    job.finish(0)
