"""The examples for a first course fail and hold under exactly the faults that the textbooks say."""

import csv
import io

import pytest
from harness import REPO, faults, settings

EXAMPLES = REPO / "node/examples"
PACKED = ["--vertices-per-process", 30]


def consensus(cleave, inputs):
    rows = "".join(f"{vertex}\t{value}\n" for vertex, value in enumerate(inputs))
    given = ["--vertex-input", cleave.write("inputs.tsv", rows), "--verify-as", "consensus"]
    return [f"complete:n={len(inputs)}", *given]


def verdicts(cleave, *arguments):
    outcome = cleave("sweep", *arguments, *PACKED)
    assert outcome.status == 0, outcome.stderr
    return [row["verified"] for row in csv.DictReader(io.StringIO(outcome.stdout))]


@pytest.mark.parametrize(("rounds", "values"), [(1, ["", "0", "1", "1"]), (2, ["", "0", "0", "0"])])
def test_floodset_needs_a_round_more_than_there_are_crashes(cleave, rounds, values):
    options = [*settings(rounds=rounds), *faults("crash:vertex=0,at=0,reach=1")]
    outcome = cleave.run(
        EXAMPLES / "floodset.py", *consensus(cleave, "0111"), *options, status=int(rounds == 1)
    )
    assert [value for _, value in outcome.rows] == values
    assert outcome.report["faulty"] == ["0"]


@pytest.mark.large
@pytest.mark.parametrize("seeds", [20, pytest.param(200, marks=pytest.mark.slow)])
def test_phase_king_survives_a_traitor_among_five(cleave, seeds):
    options = ["--seeds", f"1..{seeds}", *faults("byzantine:count=1")]
    found = verdicts(cleave, EXAMPLES / "phase_king.py", *consensus(cleave, "01011"), *options)
    assert found == ["true"] * seeds


@pytest.mark.large
def test_phase_king_does_not_survive_a_traitor_among_four(cleave):
    options = ["--seeds", "1..20", *faults("byzantine:vertex=1")]
    found = verdicts(cleave, EXAMPLES / "phase_king.py", *consensus(cleave, "1111"), *options)
    assert set(found) == {"true", "false"}


def test_the_ring_elects_its_largest_id_unless_the_news_is_lost(cleave):
    arguments = EXAMPLES / "ring_election.py", "cycle:n=7", "--verify-as", "leader"
    assert cleave.run(*arguments).values == {str(v): int(v == 6) for v in range(7)}
    assert cleave.run(*arguments, "--ids", "random", *PACKED).report["verified"]
    outcome = cleave.run(*arguments, *faults("drop:from=6,at=7"), status=1)
    assert outcome.report["stuck"] == list("012345")


@pytest.mark.parametrize(("stop_at", "status"), [(20, 1), (60, 0)])
def test_the_colouring_mends_itself_after_a_third_has_rebooted(cleave, stop_at, status):
    options = ["--verify-as", "vertex-color", "--method", "greedy", "--stop-at", stop_at, *PACKED]
    outcome = cleave.run(
        EXAMPLES / "stabilising_coloring.py",
        "regular:n=30,d=4",
        *options,
        *faults("reboot:count=10,at=20"),
        status=status,
    )
    assert (len(outcome.report["faults"]), outcome.report["local_rounds"]) == (10, stop_at)
