"""The built-in methods end, whatever the visible faults make of their messages."""

import csv
import io

import networkx as nx
import oracle
import pytest
from harness import faults, settings

GRAPH = nx.disjoint_union(nx.complete_graph(7), nx.random_regular_graph(3, 12, seed=1))
PACKED = ["--vertices-per-process", 1000, "--timeout", 60]
LARGEST_WORD = "cf" + "ff" * 8
OUT_OF_TIME = ["late:p=0.1,by=2", "late:p=0.1,overtake=yes", "duplicate:p=0.1"]
CASES = {
    "out-of-time": OUT_OF_TIME,
    "reboot": ["reboot:p=0.02,at=1..40", "crash:count=2,at=0..9,partial=0.5"],
    "byzantine": ["byzantine:count=8"],
    "forge": [
        f"forge:p=0.05,message={message}"
        for message in ("-", "02", "c1", "01" * 30, LARGEST_WORD, "00" + LARGEST_WORD)
    ],
}


def run_to_its_end(cleave, problem, graph, *options):
    """The run has to end with a verdict, and with the exit status that the verdict calls for."""
    outcome = cleave.start(problem, graph, *options, *PACKED).finish()
    assert outcome.status in (0, 1), outcome.stderr
    assert outcome.status == int(not outcome.report["verified"] or any(outcome.report["stuck"]))
    assert outcome.report["faults"], "no fault struck"
    if outcome.status == 0:
        oracle.check(graph, outcome)
    return outcome


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
@pytest.mark.parametrize("case", CASES)
def test_every_method_ends_with_a_verdict(cleave, case, problem, method):
    options = ["--method", method, "--seed", 3, *faults(*CASES[case])]
    options += settings(start="worst") if (problem, method) in oracle.AUGMENTING_METHODS else []
    run_to_its_end(cleave, problem, GRAPH, *options)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("edge-color", ["--method", "kempe"], "00"),
        ("edge-color", ["--method", "randomized", *settings(trial_degree=1)], "02"),
        ("orient", ["--method", "deterministic", *settings(start="worst")], "00"),
        ("orient", ["--method", "randomized", *settings(start="worst")], "02"),
    ],
    ids=["kempe", "trials", "tokens", "paths"],
)
def test_a_method_gives_up_if_every_message_is_forged(cleave, problem, options, message):
    forgery = faults(f"forge:p=1,message={message}")
    assert run_to_its_end(cleave, problem, nx.complete_graph(7), *options, *forgery).status == 1


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("spec", OUT_OF_TIME)
def test_kempe_repairs_late_and_duplicated_messages(cleave, spec, seed):
    graph = nx.disjoint_union(nx.complete_graph(9), nx.complete_bipartite_graph(8, 8))
    options = ["--method", "kempe", "--seed", seed, *faults(spec)]
    assert run_to_its_end(cleave, "edge-color", graph, *options).status == 0


@pytest.mark.parametrize(
    "spec", ["late:p=1", "late:p=1,by=3", "duplicate:edge=0-1", "duplicate:p=1"]
)
def test_kempe_verifies_under_a_steady_lag(cleave, spec):
    options = ["--method", "kempe", "--seeds", "0..9", *faults(spec), *PACKED]
    outcome = cleave("sweep", "edge-color", "cycle:n=9", "complete:n=5", *options)
    assert [row["verified"] for row in csv.DictReader(io.StringIO(outcome.stdout))] == ["true"] * 20
