"""cleave hunt: what it finds, what it says that it covered, and how it ends."""

import json
import os
import re
import shlex
import signal
from pathlib import Path

import networkx as nx
import oracle
import procfs
import pytest
from harness import BIN, REPO, faults, program, settings, shared_graph, wait_until

FLOODSET = program("floodset")
CONSENSUS = ["--verify-as", "consensus", "--inputs", "0,1"]
ENDLESS = [FLOODSET, "complete:n=6", *CONSENSUS, *settings(rounds=6), "--allow", "crash:max=5"]

# Does what --set act=... says, once the message of vertex 0 has not come.
FRAGILE = """import os, time
def program(v):
    v.broadcast(1)
    inbox = yield
    while v.id == 2 and 0 not in inbox:
        exec(v.setting("act"))
        yield
    return 1
"""


def hunt(cleave, *arguments, status, **launch):
    outcome = cleave("hunt", *arguments, "--report", "hunt.json", **launch)
    assert outcome.status == status, outcome.stderr
    outcome.report = json.loads((cleave.directory / "hunt.json").read_text())
    return outcome


def floodset(n, rounds, crashes):
    allow = ["--allow", f"crash:max={crashes}"]
    return [FLOODSET, f"complete:n={n}", *CONSENSUS, *settings(rounds=rounds), *allow]


def small_graphs(cleave, most_vertices):
    graphs = [graph for graph in nx.graph_atlas_g()[1:53] if len(graph) <= most_vertices]
    lines = [nx.to_graph6_bytes(graph, header=False) for graph in reversed(graphs)]
    return cleave.write("small.g6", b"".join(lines))


def start_hunt(cleave, *arguments):
    return cleave.start_agent("hunt", *arguments, "--report", "hunt.json", executable="cleave")


# ---- Counterexamples ----


def test_two_crashes_break_two_rounds_of_floodset(cleave):
    outcome = hunt(cleave, *floodset(4, 2, 2), status=1)
    report = outcome.report
    assert report["faults"] == ["crash:vertex=0,at=0,reach=1", "crash:vertex=1,at=1,reach=2"]
    assert report["inputs"] == {"0": "0", "1": "1", "2": "1", "3": "1"}
    assert (report["found"], report["exhaustive"], report["fewest"]) == (True, False, True)
    assert report["cause"] == 'vertex "3": its value is 1, and vertex "2" has 0'
    assert 'at clock 1, vertex "1" crashes as it sends, and reaches only "2"' in outcome.stderr
    told = re.search("^replay +cleave (.*)", outcome.stderr, re.M)[1]
    assert shlex.split(told) == report["replay"]
    again = cleave(*report["replay"])
    assert (again.status, again.stderr.splitlines()[-1]) == (1, f"cleave: {report['cause']}")


def test_the_folder_repeats_the_counterexample(cleave):
    report = hunt(cleave, *floodset(3, 1, 1), "--ids", "all", "-o", "found/", status=1).report
    stem = "found/counterexample"
    options = ["--faults", f"{stem}.faults", "--vertex-input", f"{stem}.inputs.tsv"]
    options += ["--ids", f"{stem}.ids.tsv", "--verify-as", "consensus", *settings(rounds=1)]
    assert (
        cleave.run(FLOODSET, "complete:n=3", *options, status=1).report["error"] == report["cause"]
    )
    confirmed = json.loads((cleave.directory / f"{stem}.report.json").read_text())
    assert (confirmed["processes"], confirmed["faulty"]) == (3, ["0"])
    assert "an earlier hunt" in hunt(cleave, *floodset(3, 2, 1), "-o", "found", status=0).stderr
    hunt(cleave, program("luby"), "path:n=2", "--check", "false", "-o", "found", status=1)
    assert not (cleave.directory / f"{stem}.inputs.tsv").exists()


@pytest.mark.large
def test_a_random_schedule_finds_three_crashes_whatever_the_cores(cleave):
    arguments = [*floodset(5, 3, 3), "--seeds", 2]
    on_all = hunt(cleave, *arguments, status=1).report
    core = str(min(os.sched_getaffinity(0)))
    taskset = Path("/usr/bin/taskset")
    words = ["-c", core, BIN / "cleave", "hunt", *arguments, "--report", "hunt.json"]
    assert cleave(*words, executable=taskset).status == 1
    on_one = json.loads((cleave.directory / "hunt.json").read_text())
    assert {**on_one, "seconds": 0} == {**on_all, "seconds": 0}
    assert (len(on_all["faults"]), on_all["fewest"]) == (3, False)
    assert on_all["random_runs"] > 0


def test_the_levels_go_on_below_a_random_counterexample(cleave):
    """Six losses break it, which random schedules meet first. So do two special ones."""
    source = """def program(v):
    heard = []
    for _ in range(14):
        v.broadcast(1)
        heard.append(bool((yield)))
    assert sum(heard) > 8 and (v.id == 0 or any(heard[12:]) or not all(heard[:12]))
"""
    arguments = cleave.write("p.py", source), "path:n=2", "--allow", "drop:max=28"
    report = hunt(cleave, *arguments, status=1).report
    assert report["faults"] == ["drop:from=0,to=1,at=12", "drop:from=0,to=1,at=13"]


def test_the_smallest_graph_of_a_file_goes_first(cleave):
    source = cleave.write("p.py", "def program(v):\n    assert v.degree < 3\n")
    report = hunt(cleave, source, "complete:n=6", small_graphs(cleave, 5), status=1).report
    graph = nx.read_graph6(cleave.directory / "small.g6")[report["graph"]["number"] - 1]
    assert nx.is_isomorphic(graph, nx.star_graph(3))
    assert (report["graphs"], report["faults"], cleave(*report["replay"]).status) == (53, [], 3)


@pytest.mark.parametrize(("other", "told"), [("7", "is a lie: 7"), ("'x'", "with the bytes a178")])
def test_a_lie_is_told(cleave, other, told):
    source = f"def program(v):\n    v.broadcast({other} if v.id else 1)\n    inbox = yield\n"
    source += f"    assert v.id == 0 or inbox.get(0) != {other}\n"
    outcome = hunt(cleave, cleave.write("p.py", source), "path:n=2", "--allow=byzantine", status=1)
    assert "broken by 1 fault with 1 traitor" in outcome.stderr
    assert told in outcome.stderr


def test_a_graph_too_large_for_a_process_per_vertex_is_confirmed_packed(cleave):
    words = "--nofile=200:200", BIN / "cleave", "hunt", "flood", "cycle:n=400", "--allow", "drop"
    outcome = cleave(*words, *settings(rounds=1), executable=Path("/usr/bin/prlimit"))
    assert (outcome.status, "confirmed with a process per core" in outcome.stderr) == (1, True)
    assert "--vertices-per-process auto" in outcome.stderr


def test_a_program_of_exec_is_hunted(cleave):
    command = f"/usr/bin/python3 {REPO / 'node/examples/luby_exec.py'}"
    arguments = "--exec", command, "path:n=2", "--verify-as", "mis", "--allow", "drop"
    report = hunt(cleave, *arguments, status=1).report
    assert (len(report["faults"]), cleave(*report["replay"]).status) == (1, 1)


@pytest.mark.parametrize(
    ("act", "cause", "options"),
    [
        ("1 / 0", "ZeroDivisionError", []),
        ("os.abort()", "was killed by SIGABRT", []),
        ("os._exit(0)", "exited with status 0", []),
        pytest.param("pass", "had not returned after 10000 rounds", [], marks=pytest.mark.large),
        ("time.sleep(999)", "(--round-timeout 3)", ["--round-timeout", 3]),
        ("v.broadcast('x' * 99)", "over the 64 of --congest", ["--congest", 64]),
    ],
)
def test_a_program_that_fails_or_never_ends_is_a_finding(cleave, act, cause, options):
    arguments = cleave.write("p.py", FRAGILE), "complete:n=3", *settings(act=act), *options
    report = hunt(cleave, *arguments, "--allow", "drop:max=2", status=1).report
    assert (report["faults"], report["deterministic"]) == (["drop:from=0,to=2,at=0"], True)
    assert cause in report["cause"]
    again = cleave(*report["replay"])
    assert (again.status, cause in again.stderr) == (3, True)


def test_a_run_that_does_not_repeat_is_blamed_on_the_program(cleave):
    source = """import os
def program(v):
    is_first = v.id == 0 and not os.path.exists("mark")
    open("mark", "w").close()
    assert not is_first
"""
    outcome = hunt(cleave, cleave.write("p.py", source), "path:n=2", status=1)
    assert outcome.report["deterministic"] is False
    assert "the program is not deterministic" in outcome.stderr


def test_a_lie_that_is_learned_late_is_also_tried_alone(cleave):
    source = """def program(v):
    heard, alarm = [], 0
    for _ in range(3):
        v.broadcast(alarm)
        heard.append((yield).get(0))
        alarm = int(heard[0] is None)
    assert heard[:2] != [None, None] and (v.id, v.input, heard[1:]) != (0, 9, [1, 0])
"""
    arguments = cleave.write("p.py", source), "path:n=2", "--inputs", "0,1,2,3,4,5,6,7,8,9"
    report = hunt(cleave, *arguments, "--allow", "byzantine", status=1).report
    assert (report["faults"], report["fewest"]) == (["forge:from=1,to=0,at=1,message=01"], True)


@pytest.mark.parametrize("needs_lossy", [False, True])
def test_a_case_is_run_both_with_and_without_word_of_faults(cleave, needs_lossy):
    source = f"def program(v):\n    assert v.known.lossy != {needs_lossy}\n"
    report = hunt(cleave, cleave.write("p.py", source), "path:n=2", "--allow=drop", status=1).report
    assert report["faults"] == [f"drop:at={2**63 - 1}"] * needs_lossy
    assert cleave(*report["replay"]).status == 3


def test_a_flaw_that_a_shared_variable_hides_is_found(cleave):
    source = """seen = set()
def program(v):
    seen.clear()
    yield
    seen.add(v.input)
    yield
    return min(seen)
"""
    outcome = hunt(cleave, cleave.write("p.py", source), "complete:n=4", *CONSENSUS, status=1)
    assert "share global variables" in outcome.stderr
    assert cleave(*outcome.report["replay"]).status == 1


@pytest.mark.slow
def test_a_program_that_is_slow_only_when_packed_is_told_so(cleave):
    source = cleave.write("p.py", "import time\ndef program(v):\n    time.sleep(0.5)\n")
    report = hunt(cleave, source, "path:n=9", "--round-timeout", 3, status=1).report
    assert ("so raise it" in report["cause"], report["fewest"]) == (True, False)


# ---- Random faults ----


def test_random_faults_are_shrunk(cleave):
    arguments = program("luby"), "regular:n=60,d=6", "--verify-as", "mis", *faults("drop:p=0.2")
    outcome = hunt(cleave, *arguments, "--seeds", "5..9", "--save-faults", "kept", status=1)
    assert (len(outcome.report["faults"]), outcome.report["seed"]) == (1, 5)
    assert int(re.search(r"shrunk from (\d+)", outcome.stderr)[1]) > 50
    assert (cleave.directory / "kept").read_text().split() == outcome.report["faults"]


def test_a_hang_under_random_faults_is_shrunk(cleave):
    arguments = cleave.write("p.py", FRAGILE), "complete:n=3", *settings(act="time.sleep(999)")
    specs = faults("drop:from=0,at=0")
    report = hunt(cleave, *arguments, *specs, "--round-timeout", 2, status=1).report
    assert report["faults"] == ["drop:from=0,to=2,at=0"]


def test_random_faults_that_break_nothing_are_not_everything(cleave):
    options = "--method", "kempe", *faults("drop:p=0.2"), "--seeds", "1..3,7"
    report = hunt(cleave, "edge-color", "complete:n=4", *options, status=0).report
    assert (report["runs"], report["exhaustive"]) == (4, False)


@pytest.mark.large
def test_a_thousand_lost_messages_shrink_to_one_or_two(cleave):
    graph = shared_graph("email-Eu-core.txt")
    outcome = hunt(cleave, "edge-color", graph, *faults("drop:p=0.01"), status=1)
    assert len(outcome.report["faults"]) <= 2
    assert re.search(r"shrunk from 1,\d{3}", outcome.stderr)


# ---- Finding nothing ----


def test_no_two_crashes_break_three_rounds_of_floodset(cleave):
    outcome = hunt(cleave, *floodset(4, 3, 2), "-o", "found", status=0)
    assert (outcome.report["exhaustive"], outcome.report["runs"]) == (True, 61616)
    assert "no schedule breaks it" in outcome.stderr
    assert "everything: 61,616 schedules" in outcome.stderr
    assert not (cleave.directory / "found").exists()


def test_a_span_narrows_the_search(cleave):
    arguments = FLOODSET, "complete:n=3", *CONSENSUS, *settings(rounds=1)
    report = hunt(cleave, *arguments, "--allow", "crash:max=1,at=1..5", status=0).report
    assert report["runs"] == 8 * (1 + 3)
    assert "no run had a step" in hunt(cleave, *arguments, "--allow", "crash:at=5", status=0).stderr


@pytest.mark.parametrize(("limit", "exhaustive"), [(223, False), (224, True)])
def test_max_runs_stops_the_search(cleave, limit, exhaustive):
    outcome = hunt(cleave, *floodset(3, 2, 1), "--max-runs", limit, status=0)
    assert (outcome.report["runs"], outcome.report["exhaustive"]) == (limit, exhaustive)
    assert ("before --max-runs" in outcome.stderr) != exhaustive


def test_a_timeout_is_no_failure(cleave):
    outcome = hunt(cleave, *ENDLESS, "--timeout", 0.5, status=0)
    assert "before --timeout" in outcome.stderr
    assert outcome.report["covered"].startswith("not everything")
    quiet = cleave("hunt", *ENDLESS, "--timeout", 0.1, "--quiet")
    assert (quiet.status, "before it had covered everything" in quiet.stderr) == (0, True)


def test_ctrl_c_reports_what_was_covered(cleave):
    job = start_hunt(cleave, *ENDLESS)
    job.wait_for_words("progress  ")
    job.processes()
    os.kill(job.pid, signal.SIGINT)
    stderr = job.finish(3).stderr
    assert re.search(r"progress  [\d,]+ runs, [\d,]+ a second; [\de.-]+% of", stderr)
    assert "covered   not everything: all schedules with fewer than" in stderr
    assert json.loads((cleave.directory / "hunt.json").read_text())["error"] == "interrupted"


def test_no_process_outlives_a_killed_hunt(cleave):
    job = start_hunt(cleave, "--exec", "sleep 999", "path:n=2", "--round-timeout", 999)
    wait_until(lambda: len(job.processes()) >= 5, "a program to start")
    procfs.send_signal(job.pid, signal.SIGKILL)
    job.finish(-signal.SIGKILL)


@pytest.mark.large
def test_memory_does_not_grow_with_the_runs(cleave):
    def peak_kib(runs):
        words = "-f", "%M", BIN / "cleave", "hunt", *ENDLESS, "--max-runs", runs
        return int(cleave(*words, executable=Path("/usr/bin/time")).stderr.split()[-1])

    assert peak_kib(200_000) < peak_kib(50_000) + 4096


def test_a_checker_is_asked_once_for_each_outcome(cleave):
    check = "cat | tr -d '\\n' >>asked; echo >>asked"
    report = hunt(cleave, *floodset(3, 2, 1), "--check", check, status=0).report
    asked = (cleave.directory / "asked").read_text().splitlines()
    assert len(asked) == len(set(asked)) < report["runs"] / 4


def test_a_checker_that_fails_is_no_finding(cleave):
    outcome = hunt(cleave, *floodset(3, 2, 1), "--check", "exit 7", status=3)
    assert (outcome.report["found"], "--check failed" in outcome.stderr) == (False, True)


def test_state_from_an_earlier_run_breaks_nothing(cleave):
    source = "seen = set()\ndef program(v):\n    assert v.id not in seen\n    seen.add(v.id)\n"
    outcome = hunt(cleave, cleave.write("p.py", source), "path:n=3", "--ids", "all", status=0)
    assert (outcome.report["runs"], "got a fresh one" in outcome.stderr) == (6, True)


def test_an_erratic_program_is_never_covered(cleave):
    source = cleave.write("p.py", "import os\ndef program(v):\n    return os.urandom(9).hex()\n")
    outcome = hunt(cleave, source, "path:n=2", status=0)
    assert outcome.report["exhaustive"] is False
    assert "warning   the program is not deterministic" in outcome.stderr


def test_a_traitor_with_too_many_lies_is_never_covered(cleave):
    source = cleave.write("p.py", "def program(v):\n    v.broadcast(v.id)\n    yield\n")
    options = "--allow", "byzantine:at=5"
    assert hunt(cleave, source, "cycle:n=64", *options, status=0).report["exhaustive"]
    assert "lies" in hunt(cleave, source, "cycle:n=65", *options, status=0).report["covered"]


def test_stop_at_ends_each_run(cleave):
    arguments = REPO / "node/examples/stabilising_coloring.py", "path:n=3"
    arguments += "--verify-as", "vertex-color", "--stop-at", 9, "--seeds", "0..3", "--allow"
    assert hunt(cleave, *arguments, "reboot:at=1..3", status=0).report["runs"] == 4 * (1 + 9)
    assert "at=" in hunt(cleave, *arguments, "reboot:at=9", status=1).report["faults"][0]


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_every_method_holds_on_all_small_graphs_under_all_ids(cleave, problem, method):
    arguments = problem, small_graphs(cleave, 5), "--method", method, "--ids", "all"
    report = hunt(cleave, *arguments, status=0).report
    assert (report["exhaustive"], report["runs"]) == (True, 1 + 2 * 2 + 4 * 6 + 11 * 24 + 34 * 120)


@pytest.mark.parametrize(
    "allow",
    ["drop", "late", "duplicate", pytest.param("drop:max=2", marks=pytest.mark.slow)],
)
def test_kempe_survives_every_mishap_on_all_small_graphs(cleave, allow):
    arguments = "edge-color", small_graphs(cleave, 4), "--method", "kempe", "--allow", allow
    assert hunt(cleave, *arguments, status=0).report["exhaustive"]


# ---- Bad input ----


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--allow", "kill"], "The kinds are: reboot crash byzantine drop late duplicate"),
        (["--allow", "drop:p=0.1"], 'it has no key "p". Its keys are: max at'),
        (["--allow", "drop:max=x"], "max takes a whole number"),
        (["--allow", "drop:at=3..1"], "at takes a time such as 0"),
        (["--allow", "drop", "--allow", "drop"], "drop is allowed twice"),
        (["--allow", "drop", *faults("drop")], "leave one out"),
        (faults("drop:from=9"), 'the graph has no vertex "9"'),
        (["--inputs", "0,1,1"], '--inputs has "1" twice'),
        (["--inputs", "0,,1"], "an empty value"),
        (["--ids", "some"], "--ids takes all"),
        (["--seeds", "x"], "--seeds takes"),
        (["--verify-as", "consensus"], "--inputs V,V..."),
        (["-o", "/dev/null"], "-o takes a folder"),
        (["-o", "absent/found"], "absent/found"),
        (["--hosts", "2"], "there is no option"),
    ],
)
def test_bad_input_is_refused_before_the_hunt(cleave, options, cause):
    outcome = cleave("hunt", FLOODSET, "path:n=3", *options)
    assert (outcome.status, cause in outcome.stderr) == (2, True), outcome.stderr


def test_a_program_that_cannot_be_loaded_is_no_finding(cleave):
    outcome = hunt(cleave, cleave.write("p.py", "import absent\n"), "path:n=2", status=3)
    assert (outcome.report["found"], outcome.stderr.count("ModuleNotFoundError")) == (False, 1)
    assert "cannot be run" in hunt(cleave, "--exec", "./absent", "path:n=2", status=3).stderr
    assert "rebuild it" in hunt(cleave, "/bin/false", "path:n=2", status=3).stderr


def test_graphs_that_a_method_refuses_are_left_out(cleave):
    arguments = "split", small_graphs(cleave, 3), "--constants", "paper"
    outcome = hunt(cleave, *arguments, status=0)
    assert (outcome.report["graphs"], outcome.report["graphs_left_out"]) == (3, 4)
    assert "warning   4 of the graphs cannot be run" in outcome.stderr
