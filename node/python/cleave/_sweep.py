"""`sweep`: calls `cleave sweep`, and reads its rows."""

import csv
import io
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from ._command import Error
from ._job import PathLike, keeps_repeats, open_job
from ._stepper import Program
from ._values import input_from_text


def cell_value(text: str) -> Any:
    words = {"": None, "true": True, "false": False}
    return words[text] if text in words else input_from_text(text)


def sweep(
    program: Program | PathLike | None,
    *graphs: object,
    inputs: Mapping[Any, object] | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Runs a program over a grid, as `cleave sweep` does, and gives a dict for each run.

    The arguments are those of `run`. `seeds`, `rates`, `eps` and `method` take lists.
    """
    if not graphs:
        raise Error("a sweep needs a graph")
    rows: list[dict[str, str]] = []
    with open_job("sweep", program, graphs, inputs, options) as job:
        output = job.folder / "rows.csv"
        # --keep-repeats holds for all the graphs of a command.
        for parallel, group in groupby(job.graphs, lambda graph: keeps_repeats(graph, options)):
            job.call(output, group, keep_repeats=parallel)
            text = output.read_text(encoding="utf-8").replace(f"{job.folder}/", "")
            rows += csv.DictReader(io.StringIO(text))
    return [{column: cell_value(cell) for column, cell in row.items()} for row in rows]
