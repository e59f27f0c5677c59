"""The slips of a first hour, each of which gets a message that says what to do."""

import json
import re

import pytest
from harness import REPO, faults


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run split cycle:n=5 -o x.html", "--html FILE writes a page"),
        ("run split cycle:n=5 -o x.PNG", "does not write .PNG files. It writes: .tsv .csv .json"),
        ("run split cycle:n=5 -o x.tsv.gz", "does not write .gz files"),
        ("sweep split cycle:n=5 -o x.json", "It writes: .csv"),
        ("gen cycle n=5 -o x.gml", "It writes: .txt"),
    ],
)
def test_an_extension_that_would_mislead_is_refused(cleave, words, message):
    outcome = cleave(*words.split())
    assert outcome.status == 2
    assert message in outcome.stderr
    assert not list(cleave.directory.glob("x.*"))


def test_any_other_extension_gets_a_table(cleave):
    assert cleave("run", "split", "cycle:n=5", "-o", "x.out").status == 0
    assert (cleave.directory / "x.out").read_text().startswith("source\ttarget")


def test_what_cannot_be_run_says_why(cleave):
    cleave.write("luby.c", (REPO / "node/examples/luby.c").read_text())
    cleave.write("mine", "")
    for path, message in [
        ("./luby.c", "Build it first, with cc ./luby.c -o ./luby $(pkg-config"),
        ("./mine", "it is not executable"),
        ("./", "it is a directory"),
        ("./none", "No such file"),
    ]:
        assert message in cleave.run(path, "cycle:n=5", status=2).stderr


@pytest.mark.parametrize(
    ("spec", "keys"),
    [
        ("drop:rate=0.1", "host vertex edge from to count p at round until"),
        ("kill:node=1", "host vertex count p at round until times"),
    ],
)
def test_a_wrong_key_of_a_fault_lists_the_right_ones(cleave, spec, keys):
    assert (
        f"Its keys are: {keys}" in cleave.run("split", "cycle:n=5", *faults(spec), status=2).stderr
    )


def test_the_chart_has_the_rounds_of_the_report_even_if_the_last_step_sends(cleave):
    command = """--exec=read -r _; echo '{"broadcast": 1}'
    read -r _; echo '{"broadcast": 2, "done": true}'"""
    report = cleave.run(command, "path:n=2", "--html", "page.html").report
    page = (cleave.directory / "page.html").read_text()
    rounds = json.loads(re.search(r'id="data"[^>]*>(.*?)</script>', page, re.S)[1])["rounds"]
    assert len(rounds) == report["rounds"] == 1
    assert rounds[0][1] == report["messages"] == 4
