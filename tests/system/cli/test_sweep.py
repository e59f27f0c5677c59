"""cleave sweep: its grid, its two kinds of output, and how it ends."""

import contextlib
import csv
import io
import json
import os
import pty
import re
import signal
import socket
import subprocess
import time

import pytest
from harness import BIN, RUN_DEADLINE_S, faults, program, settings, wait_until

PACKED = ("--vertices-per-process", 100)


def test_a_sweep_has_a_row_per_run(cleave):
    graphs = "regular:n=40,d=4", "grid:rows=5,cols=5"
    grid = ["--seeds", "1..2,7", "--eps", "0.1,0.5", "--rates", "0,0.3", *faults("drop:p={rate}")]
    outcome = cleave(
        "sweep", "orient", *graphs, "--method", "randomized", *grid, "--vertices-per-process", 40
    )
    assert outcome.status == 0, outcome.stderr
    rows = list(csv.DictReader(io.StringIO(outcome.stdout)))
    assert (
        len({(row["graph"], row["eps"], row["rate"], row["seed"]) for row in rows})
        == len(rows)
        == 24
    )
    assert all((row["verified"] == "true") == (row["rate"] == "0") for row in rows)

    options = ["--method", "randomized", "--eps", "0.5", "--seed", 7, *faults("drop:p=0.3")]
    report = cleave.run("orient", graphs[1], *options, status=1).report
    assert int(rows[-1]["messages"]) == report["messages"]
    assert int(rows[-1]["damaged_edges"]) == len(report["damage"]["edges"])


def test_a_sweep_goes_on_after_a_failed_run(cleave):
    outcome = cleave(
        "sweep", "edge-color", "cycle:n=5", "complete:n=1", "--max-rounds", 12, "-o", "s.csv"
    )
    assert outcome.status == 3
    rows = list(csv.DictReader(io.StringIO((cleave.directory / "s.csv").read_text())))
    assert [row["status"] for row in rows] == ["3", "0"]
    assert "--max-rounds" in rows[0]["error"]


@pytest.mark.parametrize(
    "option",
    [
        "--seeds=3..1",
        "--eps=0.1,0",
        f"--seeds={'0' * 31}x",
        f"--eps={'0' * 28}0.1x",
        "--rates=0.1",
        "--fault=drop:p={rate}",
        "--fault=melt",
        "--listen=127.0.0.1:0",
    ],
)
def test_a_bad_grid_is_refused(cleave, option):
    outcome = cleave("sweep", "split", "cycle:n=5", option)
    assert (outcome.status, outcome.stdout) == (2, "")


def test_a_sweep_checks_its_faults_on_every_graph_first(cleave):
    outcome = cleave("sweep", "split", "cycle:n=9", "cycle:n=5", *faults("kill:vertex=7"))
    assert (outcome.status, outcome.stdout) == (2, "")


@pytest.mark.parametrize("attempt", range(6))
def test_an_interrupted_sweep_keeps_its_rows(cleave, attempt):
    job = cleave.start_agent(
        "sweep", "split", "cycle:n=3", "--seeds", "0..999999", "-o", "s.csv", executable="cleave"
    )
    wait_until(lambda: len(job.processes()) > 1, "the first run")
    time.sleep(0.05 * attempt)
    os.kill(job.pid, signal.SIGINT)
    runs = int(re.search(r"interrupted after (\d+)", job.finish(3).stderr).group(1))
    assert len((cleave.directory / "s.csv").read_text().splitlines()) == 1 + runs


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_sweep_loses_no_signal_between_its_runs(cleave, number):
    """The port is taken, so the sweep spends all its time starting and ending runs."""
    with socket.create_server(("127.0.0.1", 0)) as taken:
        hosts = f"--listen 127.0.0.1:{taken.getsockname()[1]} --hosts 1 --launcher env".split()
        words = ["sweep", "split", "cycle:n=3", "--seeds", "0..99999999", *hosts]
        for _ in range(15):
            job = cleave.start_agent(*words, executable="cleave")
            wait_until((job.directory / "stdout").read_bytes, "the first row")
            os.kill(job.pid, number)
            assert "interrupted after" in job.finish(3, deadline_s=20).stderr


def csv_rows(outcome):
    assert outcome.status == 0, outcome.stderr
    return list(csv.DictReader(io.StringIO(outcome.stdout)))


def test_long_items_of_a_list_are_read_whole(cleave):
    first, eps = 10**18, "0" * 30 + ".25"
    grid = "--seeds", f"{first}..{first + 1},{'0' * 40}7", "--eps", eps, "--rates", "0" * 31 + "1"
    rows = csv_rows(cleave("sweep", "split", "path:n=3", *grid, *faults("kill:round={rate}")))
    assert [(int(row["seed"]), row["eps"], row["faults"]) for row in rows] == [
        (seed, eps, "1") for seed in (first, first + 1, 7)
    ]


def test_a_sweep_gives_each_warning_once_with_its_count(cleave):
    """A rate of 0 is not meant to fire."""
    grid = "--seeds", "1..3", "--rates", "0,1", *faults("drop:p={rate}", "kill:round=99999")
    outcome = cleave("sweep", "edge-color", "cycle:n=5", *grid, "--quiet", *PACKED)
    assert outcome.stderr.splitlines() == [
        'warning   the fault "kill:round=99999" never fired (in 6 of 6 runs)',
        "warning   a result is NOT verified; see the column `error` (in 3 of 6 runs)",
    ]
    assert outcome.status == 0


def test_a_sweep_says_that_it_does_not_vary_a_setting(cleave):
    outcome = cleave("sweep", "flood", "path:n=2", *settings(rounds=2), *settings(rounds=3))
    assert [row["rounds"] for row in csv_rows(outcome)] == ["3"]
    assert outcome.stderr.startswith("warning   no run has --set rounds=2:")


def test_vary_fills_settings_faults_and_ids(cleave):
    words = ["--vary", "rounds=2..3", "--vary=p=0, 1", "--vary", "order=input,reverse"]
    words += ["--set", "rounds={rounds}", "--ids", "{order}", *faults("drop:p={p},round={rounds}")]
    outcome = cleave("sweep", "flood", "path:n=2", *words, *PACKED)
    rows = csv_rows(outcome)
    assert list(rows[0])[-4:] == ["counters", "vary_rounds", "vary_p", "vary_order"]
    assert [(row["rounds"], row["lost_messages"], *list(row.values())[-3:]) for row in rows] == [
        (rounds, str(2 * int(p)), rounds, p, order)
        for rounds in "23"
        for p in "01"
        for order in ("input", "reverse")
    ]
    assert "never fired" not in outcome.stderr


def test_vary_fills_programs_and_graphs_and_leaves_rate(cleave):
    words = "--vary", "a=split,edge-color", "--vary", "n=3,4", "--rates", "0"
    rows = csv_rows(cleave("sweep", "{a}", "path:n={n}", *words, *faults("drop:p={rate}"), *PACKED))
    assert [(row["problem"], row["vertices"], row["rate"]) for row in rows] == [
        (problem, n, "0") for problem in ("split", "edge-color") for n in "34"
    ]
    lines = on_terminal("split", "path:n=3", "--eps", "{e}", "--vary", "e=0.5,1")[1]
    assert ["; e = 0.5;" in lines[0], "; e = 1;" in lines[3]] == [True, True]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        *(
            (f"--vary {bad}", "takes NAME=LIST")
            for bad in ["", "k", "k=", "=1", "k=1,,2", "k=3..1"]
        ),
        ("--vary k=1", "--vary k needs {k} in another argument"),
        ("--vary k=1 --vary k=2", "gives k twice"),
        ("--vary j=1..1000 --vary k=1..99999999999", "more than 100,000 combinations"),
        ("--vary k=1,2 -o {k}.csv", "-o cannot vary"),
        ("--vary k=1,2 --seeds {k} -", "cannot be a pipe"),
        ("--vary k=1,x --seeds {k}", "for k=x: --seeds takes"),
        ("--vary k=1,9 --fault kill:vertex={k}", "for k=9: "),
        ("--check -- --vary k=1", "--vary takes its place before any --"),
    ],
)
def test_every_variant_is_checked_before_the_first_run(cleave, words, message):
    outcome = cleave("sweep", "split", "cycle:n=5", *words.split())
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_a_row_carries_its_outputs_and_its_report(cleave):
    words = "edge-color", "path:n=3", "--outputs", "--max-rounds", "{most}", "--vary", "most=999,1"
    outcome = cleave("sweep", *words)
    status, (finished, failed) = outcome.status, csv.DictReader(outcome.stdout.splitlines())
    cleave("run", "edge-color", "path:n=3", "-o", "alone.json")
    alone = json.loads((cleave.directory / "alone.json").read_text())
    assert (status, json.loads(finished["outputs"]), failed["outputs"]) == (3, alone, "")
    assert [json.loads(row["report"])["verified"] for row in (finished, failed)] == [True, False]


def test_each_method_gets_the_settings_that_it_knows(cleave):
    graph, options = "complete:n=20", settings(start="worst", reach=1)
    rows = csv_rows(
        cleave("sweep", "forests", graph, "--method", "peel,stars, cycles", *options, *PACKED)
    )
    own = {"peel": [], "stars": settings(start="worst"), "cycles": options}
    assert [row["method"] for row in rows] == list(own)
    for row in rows:
        alone = cleave.run(
            "forests", graph, "--method", row["method"], *own[row["method"]], *PACKED
        )
        for field in ("achieved", "bound", "local_rounds", "messages"):
            assert int(row[field]) == alone.report[field]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("forests --method peel,nope", 'has no method "nope"'),
        ("forests --method peel,,stars", 'has no method ""'),
        ("forests --method peel,stars --set x=2", 'none of these methods has a setting "x"'),
        ("forests --method peel --set x=2", 'has no setting "x". It has: none'),
        ("forests --method peel,stars --eps 0.1,0", "--eps 0 is not for forests --method stars"),
        ("split --method deterministic,randomized --set start=hash", "for --method randomized: "),
    ],
)
def test_every_method_is_checked_before_the_first_run(cleave, words, message):
    outcome = cleave("sweep", *words.split(), "cycle:n=5")
    assert (outcome.status, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_a_program_is_checked_against_each_method(cleave):
    options = ["--verify-as", "low-outdegree", "--method", "flow,peel", *PACKED]
    options += settings(call="low-outdegree/peel")
    rows = csv_rows(cleave("sweep", program("call"), "complete:n=9", *options))
    assert [row["verified"] for row in rows] == ["false", "true"]


def run_into(descriptor, *words, executable="cleave"):
    """Runs a command whose standard output is `descriptor`, and closes that."""
    try:
        return subprocess.run(
            [BIN / executable, *map(str, words)],
            stdout=descriptor,
            stderr=subprocess.PIPE,
            text=True,
            timeout=RUN_DEADLINE_S,
            check=False,
        )
    finally:
        os.close(descriptor)


def on_terminal(*words):
    """The exit status and the lines that a sweep shows. They must fit in the terminal's buffer."""
    screen, terminal = pty.openpty()
    status, shown = run_into(terminal, "sweep", *words, *PACKED).returncode, b""
    with open(screen, "rb", buffering=0) as reader, contextlib.suppress(OSError):
        while piece := reader.read(4096):
            shown += piece
    return status, [line for line in shown.decode().splitlines() if line]


def test_a_terminal_gets_a_table_for_each_graph(cleave):
    words = "forests", "complete:n=20", "path:n=4", "--method", "auto,peel"
    status, lines = on_terminal(*words)
    assert (status, len(lines)) == (0, 8)
    assert lines[0] == "complete:n=20: 20 vertices, 190 edges, Δ = 19; answer: forests"
    assert lines[4].startswith("path:n=4: ")
    columns = "eps seed answer bound local_rounds global_waits messages".split()
    assert lines[1].split() == ["method", *columns, "time", "verdict"]
    rows = csv_rows(cleave("sweep", *words, *PACKED))
    names = "auto (cycles)", "peel", "auto (peel)", "peel"
    for line, row, name in zip(lines[2:4] + lines[6:], rows, names, strict=True):
        cells = line.removeprefix(name).replace(",", "").split()
        assert cells[:7] == [row[column.replace("answer", "achieved")] for column in columns]
        assert line.index("verified") == lines[1].index("verdict")


def test_the_table_shows_rates_broken_guarantees_and_failures():
    grid = "--rates", "0,0.5", *faults("drop:p={rate}")
    status, lines = on_terminal("orient", "complete:n=20", *grid)
    assert status == 0
    assert [line.split()[2] for line in lines[1:]] == ["rate", "0", "0.5"]
    assert lines[3].endswith("NOT verified")

    status, lines = on_terminal("edge-color", "cycle:n=5", "--max-rounds", 1)
    assert status == 3
    assert lines[2].endswith("failed")
    assert "--max-rounds" in lines[3]

    assert on_terminal(program("quiet"), "path:n=3")[1][2].endswith("not checked")


def test_the_table_does_not_call_an_empty_promise_verified():
    status, lines = on_terminal("balanced", "complete:n=6", "--method", "deterministic,randomized")
    assert status == 0
    assert lines[2].endswith("  verified")
    assert lines[3].endswith("  nothing promised")


def test_a_terminal_gets_csv_if_it_is_named_as_the_file():
    assert on_terminal("split", "path:n=3", "-o", "-")[1][0].startswith("problem,method,")


@pytest.mark.parametrize(
    "command",
    [
        "cleave sweep split path:n=3 --seeds 0..99999999",
        "cleave sweep split path:n=3 -o -",
        "cleave run split path:n=3",
        "cleave info path:n=3",
        "cleave info path:n=3 --json",
        "cleave gen path n=3",
        "cleave keygen -o -",
        "cleave list",
        "cleave --help",
        "cleave run --help",
        "cleave --version",
        "cleave-node --help",
        "cleave-node --version",
    ],
)
def test_a_full_standard_output_is_an_error(command):
    executable, *words = command.split()
    outcome = run_into(os.open("/dev/full", os.O_WRONLY), *words, executable=executable)
    assert outcome.returncode == 3
    assert "cannot write to standard output: No space left on device" in outcome.stderr


def test_a_sweep_ends_quietly_when_its_reader_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    outcome = run_into(writer, "sweep", "split", "path:n=3", "--seeds", "0..99999999")
    assert (outcome.returncode, outcome.stderr) == (0, "")
