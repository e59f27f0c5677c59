"""The command line: help, bad usage, the report's fields, and where output goes."""

import contextlib
import json
import os
import pty
import re
import subprocess

import networkx as nx
import oracle
import pytest
from harness import BIN, settings

REPORT_FIELDS = """problem method seed graph processes hosts rounds local_rounds messages bytes
max_message_bytes verified bound achieved seconds phases counters faults restarts error""".split()
COUNTERS = "splits augmenting_paths token_splits copy_nodes bad_vertices clusters".split()


@pytest.fixture
def graph(cleave):
    return cleave.write_graph(nx.complete_graph(6))


@pytest.mark.parametrize("command", ["", "run", "verify", "info", "list", "gen", "keygen", "sweep"])
def test_help_has_examples(cleave, command):
    outcome = cleave(*command.split(), "--help")
    assert outcome.status == 0
    assert f"Examples:\n  cleave {command}" in outcome.stdout


def listed_methods(paragraph):
    """A problem starts its line, and each of its methods is indented by two spaces."""
    return sorted(
        (problem, method)
        for problem, lines in re.findall(r"^(\S+)\n((?: .*\n?)*)", paragraph, re.MULTILINE)
        for method in re.findall(r"^  (\S+)", lines, re.MULTILINE)
    )


def test_the_list_and_the_oracle_have_the_same_methods(cleave):
    built_in, check_only, _legend = cleave("list").stdout.split("\n\n")
    assert listed_methods(built_in) == sorted(oracle.METHODS + oracle.BENCHMARKS)
    assert listed_methods(check_only) == sorted(oracle.CHECK_ONLY)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "usage"),
        ("paint", 'no command "paint"'),
        ("run split", "usage: cleave run PROBLEM GRAPH"),
        ("run paint G", "edge-color"),
        ("run edge-color G --method magic", "panconesi-rizzi"),
        ("run split G --eps 0", "--eps 0 is not for split"),
        ("run split G --eps 1.5", "--eps takes"),
        ("run split G --eps=nan", "--eps takes"),
        ("run split G --eps", "--eps takes"),
        ("run split G --seed -1", "--seed takes"),
        ("run split G --ids sorted", "input, random or reverse"),
        ("run split G --constants best", "practical or paper"),
        ("run split G --vertices-per-process 0", "from 1"),
        ("run split G --timeout 0", "seconds"),
        ("run split G --format png", 'no format "png"'),
        ("run split G --set start", "KEY=VALUE"),
        ("run split G --set begin=worst", 'no setting "begin"'),
        ("run split G --set start=best", "hash|worst"),
        ("run split G --set levels=0", "from 1 to 64"),
        ("run split G --json", 'no option "--json"'),
        ("run split G --hosts 2", "--listen or --launcher"),
        ("run split G --listen 127.0.0.1:0", "need --hosts"),
        ("run split G --listen 127.0.0.1:0 --hosts 2", "cleave keygen"),
        ("run split G --listen 127.0.0.1 --hosts 2 --key-file G", "ADDR:PORT"),
        ("run split G --listen 127.0.0.1:0 --hosts 2 --key-file G", "not a key file"),
        ("run split G --launcher true --hosts 0", "from 1"),
        ("run split G --launcher true --hosts a,b", "{host}"),
        ("run split G --launcher {host} --hosts a,b;c", "no host name"),
        ("run split G --verify-as split", "of your own"),
        ("run --exec true G --method x", "--verify-as"),
        ("run --exec true G --verify-as paint", "no problem"),
        ("verify split absent.txt G", "absent.txt"),
        ("info -- --json", "--json: No such file"),
        ("keygen", "-o FILE"),
        ("keygen -o G", "exists"),
        ("run ./absent G", "cannot run ./absent"),
        ("run split G -o absent/out.tsv", "cannot write absent/out.tsv"),
        ("run split G -o .", "directory"),
        ("run split G -o G", "overwrite an input"),
        ("run split G -o same --report ./same", "overwrite another output"),
    ],
)
def test_bad_usage_names_the_cause(cleave, graph, words, message):
    before = graph.read_bytes()
    outcome = cleave(*(graph if word == "G" else word for word in words.split()))
    assert outcome.status == 2
    assert message in outcome.stderr
    assert not outcome.stdout
    assert graph.read_bytes() == before


@pytest.mark.parametrize(("options", "status"), [((), 0), (("--max-rounds", 2), 3)])
def test_the_report_has_every_field(cleave, graph, options, status):
    report = cleave.run("edge-color", graph, *options, status=status).report
    assert set(REPORT_FIELDS) <= set(report)
    assert (set(COUNTERS) <= set(report["counters"])) == (status == 0)
    assert set(report["seconds"]) == {"setup", "rounds", "total"}
    for total in ("rounds", "messages"):
        assert sum(phase[total] for phase in report["phases"]) == report[total] > 0
    assert (report["error"] is None) == report["verified"] == (status == 0)


def test_the_result_goes_to_standard_output_and_the_summary_does_not(cleave, graph):
    expected = cleave.run("split", graph).result.decode()
    for options in ([], ["-o", "-"], ["-o", "/dev/stdout"]):
        outcome = cleave("run", "split", graph, *options)
        assert outcome.stdout == expected
        assert "verified" in outcome.stderr
    assert not cleave("run", "split", graph, "--quiet").stderr


def test_an_output_keeps_its_link_and_its_mode(cleave, graph):
    real, link = cleave.write("real.tsv", "old"), cleave.directory / "link.tsv"
    real.chmod(0o600)
    link.symlink_to(real)
    assert cleave("run", "split", graph, "-o", link).status == 0
    assert link.is_symlink()
    assert real.read_text().startswith("source")
    assert real.stat().st_mode & 0o777 == 0o600


def test_an_output_may_be_a_link_to_a_new_file(cleave, graph):
    (cleave.directory / "link.tsv").symlink_to("new.tsv")
    assert cleave("run", "split", graph, "-o", "link.tsv").status == 0
    assert (cleave.directory / "new.tsv").exists()


def test_the_report_may_go_to_standard_output(cleave, graph):
    assert json.loads(cleave("run", "split", graph, "-o", "o.tsv", "--report", "-").stdout)[
        "verified"
    ]


@pytest.mark.parametrize(
    ("redirection", "status"), [("<&-", 0), (">&-", 0), ("2>&-", 0), ("<o.tsv", 2)]
)
def test_unusual_descriptors(cleave, graph, redirection, status):
    cleave.write("o.tsv", "a b\n")
    command = f"{BIN}/cleave run split {'-' if status else graph} -o o.tsv {redirection}"
    assert subprocess.run(command, shell=True, cwd=cleave.directory).returncode == status
    assert (cleave.directory / "o.tsv").read_text().startswith("a b" if status else "source")


def test_a_list_of_processes_that_cannot_be_written_fails_the_run(cleave, graph):
    outcome = cleave("run", "split", graph, "--pids", "/dev/full")
    assert (outcome.status, outcome.stdout) == (3, "")
    assert "cannot write /dev/full" in outcome.stderr


def test_a_full_disk_fails_the_run(cleave, graph):
    outcome = cleave("run", "split", graph, "-o", "/dev/full")
    assert outcome.status == 3
    assert "No space" in outcome.stderr


def on_a_terminal(*words):
    ours, theirs = pty.openpty()
    shown = b""
    with subprocess.Popen([BIN / "cleave", *map(str, words)], stdout=theirs, stderr=theirs):
        os.close(theirs)
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown.decode()


def test_a_terminal_gets_a_few_rows_and_a_progress_line(graph):
    assert "and 5 more rows" in on_a_terminal("run", "split", graph)
    assert "\r\x1b[K1 s  " in on_a_terminal(
        "run", "flood", graph, *settings(rounds=10**9), "--timeout", 2
    )
