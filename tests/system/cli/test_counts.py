"""The summary, a sweep and the table of methods give the counts of rounds that the report has."""

import csv
import subprocess
import sys

import oracle
from harness import BIN, REPO, RUN_DEADLINE_S, program

RELEASED_COLUMNS = """problem method graph vertices edges max_degree eps rate seed status verified
bound achieved rounds local_rounds messages bytes max_message_bytes faults restarts lost_messages
damaged_vertices damaged_edges farthest_damage seconds error""".split()


def test_the_summary_leads_with_local_rounds(cleave):
    outcome = cleave.run("edge-color", "cycle:n=9", "--method", "panconesi-rizzi")
    report, lines = outcome.report, outcome.stderr.partition("\nrounds    ")[2].splitlines()
    assert lines[0].startswith(f"{report['local_rounds']:,} LOCAL rounds: ")
    assert ("common clock" in lines[0]) == (report["global_waits"] == 0)
    assert lines[1].strip().startswith("no global wait: ")
    assert lines[2].strip().startswith(f"{report['rounds']:,} executed: ")
    assert f"the largest has {report['max_message_bytes']} byte" in lines[3]


def test_the_summary_and_a_sweep_count_global_waits(cleave):
    outcome = cleave.run(program("quiet"), "path:n=9")
    waits = outcome.report["global_waits"]
    assert waits > 0
    assert f" {waits} global wait" in outcome.stderr
    header, row = csv.reader(cleave("sweep", program("quiet"), "path:n=9").stdout.splitlines())
    assert header == [*RELEASED_COLUMNS, "global_waits", "counters"]
    assert row[len(RELEASED_COLUMNS)] == str(waits)


def test_the_table_of_methods(cleave):
    command = [sys.executable, REPO / "tests/bench/methods.py", "--only=sinkless", "complete:n=5"]
    table = subprocess.check_output(
        command, env={"CLEAVE_BUILD": BIN.parent}, text=True, timeout=RUN_DEADLINE_S
    )
    header, _, first, *rest = (
        [cell.strip() for cell in row.split("|")] for row in table.splitlines()
    )
    row, report = (
        dict(zip(header, first, strict=True)),
        cleave.run("sinkless", "complete:n=5").report,
    )
    assert 1 + len(rest) == sum(problem == "sinkless" for problem, _ in oracle.METHODS)
    assert row["LOCAL rounds"] == f"{report['local_rounds']:,}"
    assert row["Global waits"] == str(report["global_waits"])
