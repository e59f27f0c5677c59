"""The hunt finds each planted flaw with no fault to spare, and finds nothing once it is mended."""

import inspect
import json

import pytest
from harness import REPO, program, settings

EXAMPLES = REPO / "node/examples"
CONSENSUS = ["--verify-as", "consensus", "--inputs", "0,1"]
MENDED = settings(mended="yes")


def impatient(v):
    """Waits for its neighbours until a deadline. Mended, it waits for as long as they take."""
    v.broadcast(v.input)
    deadline, heard = None if v.setting("mended") else int(v.setting("deadline")), {}
    while len(heard) < v.degree and v.round != deadline:
        heard |= yield v.wait(deadline)
    return min([v.input, *heard.values()])


def second_thoughts(v):
    """Sends a draft and then its input, and takes the last message for the newest."""
    heard = []
    for message in enumerate(["draft", v.input]):
        v.broadcast(message)
        heard += (yield).values()
    while len(heard) < 2:
        heard += (yield v.wait()).values()
    _, theirs = max(heard) if v.setting("mended") else heard[-1]
    return v.input if theirs == "draft" else min(v.input, theirs)


def ballot(v):
    """Takes the majority, and counts messages where it should count voters."""
    v.broadcast(v.input)
    votes = [("own", v.input)]
    for _ in range(3):
        votes += (yield).items()
    if v.setting("mended"):
        votes = set(votes)
    return int(2 * sum(vote for _, vote in votes) > len(votes))


def taciturn(v):
    """Leaves without a word, so a neighbour that has started afresh hears nothing."""
    v.broadcast(v.input)
    least = min([v.input, *(yield).values()])
    if v.setting("mended"):
        v.broadcast(least)
    return least


def short_sighted(v):
    """Floods the largest ID for a round too few. That shows only if a path ends in the top two."""
    largest = v.id
    for _ in range(v.known.vertices - (1 if v.setting("mended") else 2)):
        v.broadcast(largest)
        largest = max([largest, *(yield).values()])
    return largest == v.id


def planted(cleave, function):
    return cleave.write(f"{function.__name__}.py", inspect.getsource(function))


def reported(cleave, status, *arguments):
    path = cleave.directory / "report.json"
    path.unlink(missing_ok=True)
    outcome = cleave(*arguments, "--report", path)
    assert outcome.status == status, f"{arguments}\n{outcome.stdout}{outcome.stderr}"
    return json.loads(path.read_text())


def counterexample(cleave, *arguments):
    """The report of a hunt whose replay fails in the same way, and needs each of its faults."""
    report = reported(cleave, 1, "hunt", *arguments)
    assert (report["found"], report["fewest"], report["deterministic"]) == (True, True, True)
    replay = report["replay"]
    assert reported(cleave, 1, *replay)["error"] == report["cause"]
    places = [place for place, word in enumerate(replay) if word == "--fault"]
    assert [replay[place + 1] for place in places] == report["faults"]
    for place in places:
        assert reported(cleave, 0, *replay[:place], *replay[place + 2 :])["verified"]
    return report


def all_clear(cleave, *arguments):
    report = reported(cleave, 0, "hunt", *arguments)
    assert (report["found"], report["exhaustive"], report["faults"]) == (False, True, [])
    return report


def only_fault(report):
    """The keys of the counterexample's one SPEC, and its `kind`."""
    (spec,) = report["faults"]
    kind, _, keys = spec.partition(":")
    return {"kind": kind, **dict(pair.split("=") for pair in keys.split(","))}


@pytest.mark.parametrize("luby", [EXAMPLES / "luby.py", program("luby")], ids=["python", "c"])
def test_one_drop_breaks_luby(cleave, luby):
    options = ["--verify-as", "mis", "--allow", "drop:max=2"]
    report = counterexample(cleave, luby, "cycle:n=5", *options)
    assert only_fault(report)["kind"] == "drop"
    assert "both of its ends are in the set" in report["cause"]


def test_one_drop_leaves_the_ring_election_stuck(cleave):
    options = ["--verify-as", "leader", "--allow", "drop:max=2"]
    report = counterexample(cleave, EXAMPLES / "ring_election.py", "cycle:n=4", *options)
    assert only_fault(report)["kind"] == "drop"
    assert "for ever" in report["cause"]


def test_one_traitor_among_four_breaks_phase_king(cleave):
    options = [*CONSENSUS, "--allow", "byzantine:max=1"]
    report = counterexample(cleave, EXAMPLES / "phase_king.py", "complete:n=4", *options)
    (liar,) = {spec.partition(",")[0] for spec in report["faults"]}
    assert liar.startswith("forge:from=")


@pytest.mark.parametrize("deadline", [1, 3])
def test_a_message_that_misses_the_deadline(cleave, deadline):
    arguments = planted(cleave, impatient), "path:n=2", *CONSENSUS, "--allow", "late:max=2"
    fault = only_fault(counterexample(cleave, *arguments, *settings(deadline=deadline)))
    assert (fault["kind"], int(fault.get("by", 1))) == ("late", deadline)


def test_no_message_misses_a_deadline_that_is_gone(cleave):
    arguments = planted(cleave, impatient), "path:n=2", *CONSENSUS, "--allow", "late:max=2"
    all_clear(cleave, *arguments, *MENDED)


@pytest.mark.large
def test_a_message_that_is_overtaken(cleave):
    arguments = planted(cleave, second_thoughts), "path:n=2", *CONSENSUS, "--allow"
    all_clear(cleave, *arguments, "late:max=2")
    fault = only_fault(counterexample(cleave, *arguments, "late:max=1,overtake=yes"))
    assert (fault["kind"], fault["at"], fault["overtake"]) == ("late", "0", "yes")
    all_clear(cleave, *arguments, "late:max=1,overtake=yes", *MENDED)


@pytest.mark.large
def test_a_vote_that_counts_twice(cleave):
    arguments = planted(cleave, ballot), "complete:n=3", *CONSENSUS, "--allow", "duplicate:max=2"
    assert only_fault(counterexample(cleave, *arguments))["kind"] == "duplicate"
    all_clear(cleave, *arguments, *MENDED)


def test_a_vertex_that_starts_afresh_after_the_others_have_left(cleave):
    arguments = planted(cleave, taciturn), "complete:n=3", *CONSENSUS, "--allow", "reboot:max=1"
    fault = only_fault(counterexample(cleave, *arguments))
    assert (fault["kind"], fault["at"]) == ("reboot", "1")
    all_clear(cleave, *arguments, *MENDED)


@pytest.mark.large
def test_an_order_of_ids_that_elects_two(cleave):
    arguments = planted(cleave, short_sighted), "path:n=4", "--verify-as", "leader"
    assert all_clear(cleave, *arguments)["runs"] == 1
    report = counterexample(cleave, *arguments, "--ids", "all")
    assert report["faults"] == []
    assert {report["ids"]["0"], report["ids"]["3"]} == {2, 3}
    assert all_clear(cleave, *arguments, "--ids", "all", *MENDED)["runs"] == 24
