"""Which vertices are faulty, and what the verifiers make of them."""

import json

import pytest
from harness import faults, program

PACKED = ("--vertices-per-process", 1000)


def test_the_report_the_summary_and_a_check_name_the_faulty(cleave):
    specs = faults("crash:vertex=3,round=1", "crash:vertex=1,round=1", "cut:round=1")
    outcome = cleave.run(program("luby"), "path:n=4", *specs, "--check", "cat >seen", *PACKED)
    assert outcome.report["faulty"] == ["1", "3"]
    assert 'faulty    "1", "3"\n' in outcome.stderr
    seen = json.loads((cleave.directory / "seen").read_text())
    assert [v["faulty"] for v in seen["vertices"]] == [False, True, False, True]


@pytest.mark.parametrize("specs", [[], ["drop:p=0.5"], ["kill:vertex=1,round=1"]])
def test_other_faults_make_no_vertex_faulty(cleave, specs):
    outcome = cleave.start("flood", "path:n=3", *faults(*specs), *PACKED).finish()
    assert outcome.report["faulty"] == []
    assert "faulty  " not in outcome.stderr


def test_the_summary_names_five_and_counts_the_others(cleave):
    outcome = cleave.run(program("luby"), "path:n=7", *faults("crash:p=1,round=1"), *PACKED)
    assert 'faulty    "0", "1", "2", "3", "4" and 2 more\n' in outcome.stderr


def test_a_failed_run_reports_the_faulty_too(cleave):
    options = *faults("crash:vertex=1,round=1"), "--max-rounds", 2, *PACKED
    assert cleave.run("flood", "path:n=4", *options, status=3).report["faulty"] == ["1"]
