"""`sweep`: calls `cleave sweep` for each program and choice from a list, and reads its rows."""

import csv
import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, product
from pathlib import Path
from typing import Any

from ._check import Check, checked
from ._command import STATUS_UNVERIFIED, Error, warn_caller
from ._graphs import FileGraph
from ._job import Job, PathLike, keeps_repeats, open_job
from ._options import is_collection, setting_texts, spell
from ._result import Result, make_result
from ._stepper import Program
from ._values import input_from_text

Row = dict[str, Any]

# ---- The grid ----


def is_list(value: object) -> bool:
    return is_collection(value) and not isinstance(value, Mapping)


def choices(name: str, value: Any) -> list[Any]:
    found = list(value) if is_list(value) else [value]
    if not found:
        raise Error(f"{name} has no values to sweep over")
    return found


def vary_texts(vary: Mapping[str, object]) -> Iterator[str]:
    """NAME=LIST for each name. One str is a LIST already, such as "1..4"."""
    for name, values in vary.items():
        texts = [spell("vary", value) for value in choices(f"vary[{name!r}]", values)]
        if is_list(values) and any("," in text for text in texts):
            raise Error(f"a value of vary[{name!r}] has a comma, which would split it in two")
        yield f"{name}={','.join(texts)}"


def variants(job: Job, ids: object, settings: Mapping[Any, Any]) -> Iterator[tuple[Row, Row]]:
    """For each choice from the lists: the options that it gives, and the columns that tell it."""

    def is_node(value: object) -> bool:
        is_hashable = isinstance(value, tuple | frozenset)
        return is_hashable and any(str(value) in graph.nodes for graph in job.graphs)

    lists = {key: value for key, value in settings.items() if is_list(value) and not is_node(value)}
    axes = [choices(f"set[{key!r}]", values) for key, values in lists.items()]
    for order, *values in product(choices("ids", ids), *axes):
        chosen = dict(zip(lists, values, strict=True))
        columns = {"ids": order} if is_list(ids) else {}
        columns |= {f"set_{key}": value for key, value in chosen.items()}
        yield {"ids": order, "set": setting_texts({**settings, **chosen})}, columns


def reusable(values: Mapping[Any, Any]) -> dict[Any, Any]:
    """An iterator would be used up by the first call of the command."""
    return {key: list(v) if isinstance(v, Iterator) else v for key, v in values.items()}


def program_name(program: Any) -> str:
    if callable(program):
        return str(getattr(program, "__name__", program))
    return str(program)


# ---- The rows ----


def cell_value(text: str) -> Any:
    """The command puts an apostrophe before text that a spreadsheet would take for a formula."""
    text = text.removeprefix("'")
    words = {"": None, "true": True, "false": False}
    return words[text] if text in words else input_from_text(text)


def read_rows(path: Path) -> list[dict[str, str]]:
    """A result is one field, which may be far larger than the csv module takes by default."""
    limit = csv.field_size_limit(sys.maxsize)
    try:
        with path.open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))
    finally:
        csv.field_size_limit(limit)


def call_sweep(
    job: Job, options: Row, variant: Row, inputs: Mapping[Any, object] | None
) -> Iterator[tuple[Row, Result | None]]:
    """A row comes with its result if the command was given --outputs."""
    output, by_path = job.folder / "rows.csv", {graph.path: graph for graph in job.graphs}
    # --keep-repeats holds for all the graphs of a command.
    for parallel, group in groupby(job.graphs, lambda graph: keeps_repeats(graph, options)):
        job.call(output, group, keep_repeats=parallel, **variant)
        for cells in read_rows(output):
            result = None
            if "outputs" in cells:
                graph = by_path.get(cells["graph"]) or FileGraph(cells["graph"])
                tables, report = json.loads(cells.pop("outputs")), json.loads(cells.pop("report"))
                faults = json.loads(cells.pop("saved_faults"))
                result = make_result(graph, parallel, tables, report, faults, inputs=inputs)
            texts = {column: cell.replace(f"{job.folder}/", "") for column, cell in cells.items()}
            yield {column: cell_value(text) for column, text in texts.items()}, result


def judged_row(row: Row, result: Result | None, check: object, outputs: bool) -> Row:
    if result and callable(check):
        result = checked(result, check)
        row |= {"verified": result.verified, "error": result.report["error"]}
        row["status"] = row["status"] if result.verified else STATUS_UNVERIFIED
    if result and outputs:
        row |= {"outputs": result.vertices or result.edges, "result": result}
    return row


def sweep(
    program: Program | PathLike | Iterable[Program | PathLike] | None,
    *graphs: object,
    inputs: Mapping[Any, object] | None = None,
    check: Check | PathLike | None = None,
    outputs: bool = False,
    vary: Mapping[str, object] | Sequence[str] | None = None,
    **options: Any,
) -> list[dict[str, Any]]:
    """Runs programs over a grid, as `cleave sweep` does, and gives a dict for each run.

    The arguments are those of `run`. `program`, `seeds`, `rates`, `eps`, `method`, `ids` and the
    values of `set` take lists. `vary={"k": [1, 2]}` puts each value in place of {k} in the other
    arguments. With `outputs=True` a row has the run's "outputs" and its "result".
    """
    if not graphs:
        raise Error("a sweep needs a graph")
    options = reusable(options)
    options["check"] = None if callable(check) else check
    options["outputs"] = callable(check) or outputs
    options["vary"] = list(vary_texts(vary)) if isinstance(vary, Mapping) else vary
    ids = None if isinstance(options.get("ids"), Mapping) else options.pop("ids", None)
    settings = reusable(options.pop("set")) if isinstance(options.get("set"), Mapping) else {}
    rows, rejected = [], 0
    for one_program in choices("program", program):
        name = {"program": program_name(one_program)} if is_list(program) else {}
        with open_job("sweep", one_program, graphs, inputs, options) as job:
            for variant, columns in list(variants(job, ids, settings)):
                for row, result in call_sweep(job, options, variant, inputs):
                    rows.append(judged_row(row | name | columns, result, check, outputs))
                    rejected += rows[-1]["status"] != row["status"]
    if rejected:
        warn_caller(
            f"a result is NOT verified by check; see the column `error` (in {rejected} of "
            f"{len(rows)} runs)"
        )
    return rows
