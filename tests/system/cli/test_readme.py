"""The README's timetable and its advice on methods, run as they are written there."""

import csv
import re
from collections import Counter

import pytest
from harness import REPO

README = (REPO / "README.md").read_text()
PACKED = ("--vertices-per-process", 1000)


def section(heading):
    return README.split(f"## {heading}\n")[1].split("\n## ")[0]


def code_blocks(heading):
    return re.findall(r"```\w*\n(.*?)```", section(heading), re.DOTALL)


def arguments(command):
    """The words after `cleave`, with the bundled files found from any directory."""
    return [REPO / word if word.startswith("deploy/") else word for word in command.split()[1:]]


def rows_below_header(path):
    return list(csv.reader(line for line in path.read_text().splitlines() if line[0] != "#"))[1:]


def test_the_timetable_is_solved_in_one_command(cleave):
    command, shown = code_blocks("A timetable in one command")
    outcome = cleave(*arguments(command))
    assert outcome.status == 0
    assert shown in outcome.stderr
    assert "warning" not in outcome.stderr
    lessons = rows_below_header(REPO / "deploy" / "timetable.csv")
    periods = rows_below_header(cleave.directory / "periods.csv")
    assert f"{len(lessons)} lessons" in README
    assert len(set(map(tuple, lessons))) < len(lessons)
    assert [row[:2] for row in periods] == lessons
    bookings = [(who, period) for *pair, period in periods for who in pair]
    assert len(set(bookings)) == len(bookings)
    busiest = max(Counter(who for who, _ in bookings).values())
    assert len({period for _, period in bookings}) == busiest


@pytest.mark.parametrize("command", re.findall(r"\| `([^`]+)` \|", section("Which method"))[1:])
def test_a_recommended_method_runs(cleave, command):
    problem, *options = command.split()
    assert cleave.run(problem, "complete:n=12", *options, *PACKED).report["verified"]


def test_the_sweep_bears_out_the_advice(cleave):
    (command,) = code_blocks("Which method")
    rows = list(csv.DictReader(cleave(*arguments(command), *PACKED).stdout.splitlines()))
    assert min(rows, key=lambda row: int(row["achieved"]))["method"] == "kempe"
    assert min(rows, key=lambda row: int(row["local_rounds"]))["method"] == "trial"
