"""Where a guarantee says less than it seems to, the summary and the report say so."""

import networkx as nx
import pytest
from harness import program, settings

PACKED = ("--vertices-per-process", 100)


def run(cleave, words):
    outcome = cleave.run(*words.split(), *PACKED)
    assert outcome.report["verified"] is True
    if "note" in outcome.report:
        assert f"note      {outcome.report['note']}\n" in outcome.stderr
    return outcome


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("balanced complete:n=15 --method randomized", "0 below degree 15, and Δ is 14"),
        ("balanced complete:n=7 --method randomized --eps 0.001", "below degree 7, and Δ is 6"),
        ("balanced complete:n=30 --method randomized --eps 0.166666667", "needs ε < 1/6"),
        ("balanced complete:n=4", "0 below degree 4, and Δ is 3"),
        ("sinkless cycle:n=5", "a sink below degree 3, and Δ is 2"),
        ("sinkless cycle:n=5 --method randomized", "a sink below degree 3"),
        ("split complete:n=9 --eps 1", "no vertex has more edges"),
        ("split cycle:n=5 --method randomized", "no vertex has more edges"),
        ("orient cycle:n=5", "no vertex has more edges"),
        ("orient cycle:n=5 --method randomized", "no vertex has more edges"),
        ("low-outdegree cycle:n=5", "no vertex has more edges"),
    ],
)
def test_nothing_was_promised(cleave, words, reason):
    outcome = run(cleave, words)
    assert outcome.report["note"].startswith("nothing was promised: ")
    assert reason in outcome.report["note"]
    assert "verdict   nothing was promised" in outcome.stderr
    assert "verified" not in outcome.stderr


@pytest.mark.parametrize("problem", ["sinkless", "balanced"])
@pytest.mark.parametrize("method", ["deterministic", "randomized"])
def test_nothing_was_promised_for_the_leaves(cleave, problem, method):
    outcome = run(cleave, f"{problem} star:n=20 --method {method}")
    assert "nothing was promised for 19 of the 20 vertices" in outcome.report["note"]
    assert "verdict   verified" in outcome.stderr


@pytest.mark.parametrize(
    "words",
    [
        "balanced complete:n=16 --method randomized",
        "balanced complete:n=5",
        "sinkless complete:n=4",
        "orient star:n=4",
        "low-outdegree star:n=4",
        "edge-color complete:n=5",
    ],
)
def test_a_real_promise_has_no_note(cleave, words):
    outcome = run(cleave, words)
    assert "note" not in outcome.report
    assert "verdict   verified" in outcome.stderr


def test_an_incomplete_answer_fails_where_nothing_was_promised(cleave):
    result = cleave.write("r.tsv", "source\ttarget\n0\t1\n")
    outcome = cleave("verify", "sinkless", "path:n=3", result)
    assert outcome.status == 1
    assert "NOT verified" in outcome.stderr


def test_the_papers_constants_colour_without_splits(cleave):
    outcome = run(cleave, "edge-color complete:n=20 --constants paper")
    assert "Panconesi–Rizzi alone" in outcome.report["note"]
    assert outcome.counter("splits") == 0


def test_only_a_run_without_splits_is_called_panconesi_rizzi(cleave):
    paper = ("--constants", "paper")
    forced = cleave.run("edge-color", "gnp:n=3,p=0", *paper, *settings(depth=1))
    result = cleave.write("r.tsv", "source\ttarget\tcolor\n0\t1\t0\n")
    checked = cleave("verify", "edge-color", "path:n=2", result, *paper)
    own = cleave.run(program("by_parity"), nx.empty_graph(2), "--verify-as", "edge-color", *paper)
    for outcome in (forced, checked, own):
        assert "verdict   verified" in outcome.stderr
        assert "Panconesi" not in outcome.stderr
