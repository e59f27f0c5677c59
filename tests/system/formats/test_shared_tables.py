"""The files of ../shared/tables give the graph and the weights that their authors meant."""

import csv
import re

import pytest
from harness import SHARED_GRAPHS, program, settings

TABLES = SHARED_GRAPHS.parent / "tables"
FIELDS = ("vertices", "edges", "max_degree")
pytestmark = pytest.mark.skipif(not TABLES.is_dir(), reason="there is no ../shared/tables")

# What the refusal has to name, for the files that need not be read.
CAUSES = {
    "no-header-weight-after-id.csv": "two different delimiters",
    "sndlib-native.txt": "no table",
    "cytoscape.cyjs": "not a node-link graph",
    "no-size-line-banner.mtx": "size line is missing",
    "second-stream-cut.txt.bz2": "cut short|damaged|truncated",
}


def rows():
    if not TABLES.is_dir():
        return []
    with (TABLES / "MANIFEST.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def check_figures(cleave, row, *options):
    outcome = cleave.run(program("echo"), TABLES / row["file"], *row["options"].split(), *options)
    assert [str(outcome.report["graph"][field]) for field in FIELDS] == [row[f] for f in FIELDS]
    total = sum(float(weight) for _, _, weight in outcome.rows)
    assert total == pytest.approx(float(row["weight_sum"] or row["edges"]))


@pytest.mark.parametrize("row", rows(), ids=[row["file"] for row in rows()])
def test_a_row_of_the_manifest(cleave, row):
    outcome = cleave("info", TABLES / row["file"], *row["options"].split())
    if outcome.status == 0:
        check_figures(cleave, row)
        return
    assert (outcome.status, row["must"]) == (2, "read or refuse"), outcome.stderr
    assert re.search(CAUSES[row["file"]], outcome.stderr)
    for option in re.findall(r"pass (--\w+) ([\w,]*\w)", outcome.stderr):
        check_figures(cleave, row, *option)


def run_with_input(cleave, name, *options):
    options = ("--vertex-input", TABLES / name, *settings(what="text"), "--quiet", *options)
    return cleave.run(program("echo"), TABLES / "graph-for-inputs.csv", *options)


def test_the_inputs_are_one_column_of_a_table_of_nodes(cleave):
    outcome = run_with_input(cleave, "inputs-gephi-nodes.csv", "--input-column", "value")
    assert outcome.values == {"ash": 0, "birch": 1, "cedar": 2, "elm": 3, "fir": 4, "oak": 5}


def test_a_decimal_comma_gets_a_warning(cleave):
    assert (
        '"1,5" reaches the program as text'
        in run_with_input(cleave, "inputs-decimal-comma.csv").stderr
    )
