"""The semantics of rounds, sleep and child vertices, shown by the programs in programs/."""

import networkx as nx
import pytest
from harness import faults, program, settings


@pytest.fixture(params=[1, 3], ids=["alone", "packed"])
def run_program(request, cleave):
    """Runs a program on a graph whose labels are also the IDs. Gives the outputs and the report."""

    def run(name, graph, **values):
        introductions = [(v, v) for v in sorted(graph)]
        text = "".join(f"{u} {v}\n" for u, v in [*introductions, *graph.edges])
        options = ["--ids", "input", "--vertices-per-process", request.param, *settings(**values)]
        outcome = cleave.run(program(name), cleave.write("graph.txt", text), *options)
        assert outcome.header == ["vertex", "value"]
        return [outcome.values[str(v)] for v in sorted(graph)], outcome.report

    return run


def by_mail(clock):
    return 2 * clock + 1


def by_timer(clock):
    return 2 * clock


def test_mail_is_read_in_the_next_round_even_with_a_slow_vertex(run_program):
    graph, rounds = nx.petersen_graph(), 9
    read, report = run_program("lockstep", graph, rounds=rounds, slow=4)
    assert read == [graph.degree[v] * rounds * 2 // 3 for v in graph]
    assert report["messages"] == sum(read)
    assert report["rounds"] == report["local_rounds"] == rounds


def test_a_sleeper_wakes_on_mail(run_program):
    woke, _ = run_program("sleepers", nx.path_graph(4), send_at=5)
    assert woke == [by_timer(5), by_mail(6), by_mail(7), by_mail(8)]


def test_a_sleeper_wakes_on_its_timer_and_sees_mail_that_comes_in_that_round(run_program):
    woke, _ = run_program("sleepers", nx.path_graph(5), send_at=5, alarm=7)
    assert woke == [by_timer(5), by_mail(6), by_mail(7), by_timer(7), by_timer(7)]


def test_mail_to_a_deaf_sleeper_is_lost(run_program):
    woke, _ = run_program("sleepers", nx.path_graph(4), send_at=5, alarm=50, deaf=2)
    assert woke == [by_timer(5), by_mail(6), by_timer(50), by_timer(50)]


def test_the_clock_jumps_over_silent_rounds(run_program):
    start, end = 10**12, 10**15
    woke, report = run_program("sleepers", nx.path_graph(3), send_at=start, alarm=end, deaf=2)
    assert woke == [by_timer(start), by_mail(start + 1), by_timer(end)]
    assert report["local_rounds"] == end
    assert report["rounds"] <= 4


@pytest.mark.parametrize("late", [0, 50])
def test_a_quiet_wait_ends_one_round_after_the_last_mail_or_timer(run_program, late):
    """The least ID takes 4 rounds along the path, its echo one, and the wake-up one."""
    graph = nx.disjoint_union_all([nx.path_graph(5), nx.path_graph(2), nx.empty_graph(1)])
    values, report = run_program("quiet", graph, late=late)
    assert values == [late + 12] * 5 + [5000 + late + 12] * 2 + [7000 + late + 6]
    assert (report["local_rounds"], report["global_waits"]) == (late + 12, 2)


@pytest.mark.parametrize("packing", [1, 2, 5])
@pytest.mark.parametrize("round_", [6, 7, 8, 13])
def test_a_quiet_wait_is_replayed_and_does_not_await_a_crashed_vertex(cleave, packing, round_):
    arguments = program("quiet"), nx.path_graph(5), "--vertices-per-process", packing
    killed = cleave.run(*arguments, *faults(f"kill:vertex=2,round={round_}"))
    assert (set(killed.values.values()), killed.report["global_waits"]) == ({12}, 2)
    crashed = cleave.start(*arguments, *faults(f"crash:vertex=4,round={round_}")).finish()
    assert crashed.report["global_waits"] == 2
    assert [value for _, value in crashed.rows[:4]] == [str(crashed.report["local_rounds"])] * 4


def test_a_guest_cannot_wait_for_quiet(cleave):
    outcome = cleave.run(program("quiet"), nx.path_graph(2), *settings(guest=1), status=3)
    assert "a guest cannot call cleave_wait_quiet" in outcome.stderr


def test_a_program_in_any_language_can_wait_for_quiet(cleave):
    script = """read _; echo '{"broadcast": 1, "wait": "quiet"}'; read _; echo '{"wait": "quiet"}'
        read line; case $line in *'"round":2,"inbox":[]'*) echo '{"done": true}';; esac"""
    report = cleave.run(f"--exec={script}", nx.path_graph(3)).report
    assert (report["local_rounds"], report["global_waits"]) == (2, 1)


def output_of_children(graph, vertex):
    """What programs/children.c computes, worked out on explicit subgraphs."""
    total = last_round = 0
    for edge_class in range(4):
        part = nx.Graph((u, v) for u, v in graph.edges if (u + v) % 5 == edge_class)
        if vertex in part:
            last_round = edge_class + 1
            total += part.degree[vertex] * min(nx.ego_graph(part, vertex, last_round))
    return 100 * total + last_round


def test_child_vertices_run_on_their_own_subgraphs_in_the_same_rounds(run_program):
    graph = nx.gnp_random_graph(30, 0.25, seed=3)
    values, report = run_program("children", graph)
    assert values == [output_of_children(graph, v) for v in graph]
    assert report["local_rounds"] == 4


def test_children_may_point_into_the_stacks_of_their_parent_and_siblings(run_program):
    graph = nx.gnp_random_graph(30, 0.3, seed=3)
    assert run_program("stacks", graph)[0] == [sum(graph[v]) for v in graph]


def test_a_partition_without_values_keeps_no_memory(cleave):
    assert cleave.run(program("partitions"), "path:n=2").values == {"0": 0, "1": 0}


@pytest.mark.parametrize("packing", [1, 5])
@pytest.mark.parametrize("where", ["", "child"])
def test_a_thread_may_use_the_locals_of_a_waiting_vertex(cleave, where, packing):
    options = ["--set", f"in={where}", "--vertices-per-process", packing]
    outcome = cleave.run(program("threads"), "path:n=5", *options)
    assert list(outcome.values.values()) == [1, 2, 5, 10, 17]


@pytest.mark.large
@pytest.mark.parametrize("culprit", [0, 19999])
def test_an_overflow_is_caught_and_named_however_many_stacks_there_are(cleave, culprit):
    """The hub has ID 0, and more children than a process can have guards at one time."""
    options = [*settings(culprit=culprit), "--vertices-per-process", 20000]
    outcome = cleave.run(program("stacks"), "star:n=20000", *options, status=3)
    assert f'vertex "{culprit}"' in outcome.stderr
    assert "SIGSEGV" in outcome.stderr


def test_flood_uses_every_edge_in_every_round(cleave):
    report = cleave.run("flood", nx.petersen_graph(), *settings(rounds=7)).report
    assert report["rounds"] == report["local_rounds"] == 7
    assert report["global_waits"] == 0
    assert report["messages"] == 2 * 15 * 7
    assert report["bytes"] == 16 * report["messages"]
    assert report["max_message_bytes"] == 16


def test_relay_sends_one_message_a_round(cleave):
    report = cleave.run("relay", nx.petersen_graph(), *settings(rounds=50)).report
    assert report["messages"] == 50
