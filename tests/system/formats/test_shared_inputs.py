"""The files of ../shared/inputs, which users' tools wrote, are read as their authors meant."""

import csv
import json
import re

import pytest
from harness import SHARED_GRAPHS

INPUTS = SHARED_GRAPHS.parent / "inputs"
FIELDS = ("vertices", "edges", "max_degree")
pytestmark = pytest.mark.skipif(not INPUTS.is_dir(), reason="there is no ../shared/inputs")

# What a refusal or a warning has to name, for the files that need not be read.
CAUSES = {
    "pandas-float-column.csv": r"\d\.0",
    "pandas-index-no-header.csv": "index|numbers the rows",
    "hash-header-id-first.txt": "index|numbers the rows",
    "r-na-isolated.csv": "NA",
    "two-word-names.edgelist": "space|torn",
    "edge-index-two-rows.csv": "row of sources|two rows|transpose",
    "regular-adjacency-lists.txt": "adjacency lists",
    "trivial.tgf": "TGF",
    "gephi.gdf": "GDF",
    "ucinet.dl": "UCINET DL",
    "no-size-line.mtx": "size line",
}


def rows():
    if not INPUTS.is_dir():
        return []
    with (INPUTS / "MANIFEST.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def counts(cleave, row, *options):
    outcome = cleave("info", "--json", INPUTS / row["file"], *row["options"].split(), *options)
    found = json.loads(outcome.stdout or "{}")
    return [str(found.get(field)) for field in FIELDS]


@pytest.mark.parametrize("row", rows(), ids=[row["file"] for row in rows()])
def test_a_row_of_the_manifest(cleave, row):
    meant = [row[field] for field in FIELDS]
    if counts(cleave, row) == meant:
        return
    outcome = cleave("info", INPUTS / row["file"], *row["options"].split())
    assert row["must"] == "read or warn", outcome.stdout + outcome.stderr
    assert outcome.status in (0, 2)
    said = outcome.stderr if outcome.status else "".join(re.findall("warning .*", outcome.stdout))
    said = said.replace(str(INPUTS / row["file"]), "")
    assert re.search(CAUSES.get(row["file"], "."), said), said
    # Options after a pipe are for the converted file.
    for option in re.findall(r"(--(?:columns|format|header)) ([\w,]*\w)", said.partition(" | ")[0]):
        assert counts(cleave, row, *option) == meant, option


@pytest.mark.parametrize(
    "name", sorted({path.name for path in INPUTS.glob("results/*")} - {"graph.csv"})
)
def test_a_result_that_was_saved_again_verifies(cleave, name):
    outcome = cleave(
        "verify", "edge-color", INPUTS / "results/graph.csv", INPUTS / "results" / name
    )
    assert outcome.status == 0, outcome.stderr
