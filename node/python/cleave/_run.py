"""`run`: calls `cleave run`, and reads the files that it writes."""

import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._check import Check, checked
from ._command import Error
from ._job import PathLike, keeps_repeats, open_job
from ._result import Result, make_result
from ._stepper import Program


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes()) if path.exists() else None


def run(
    program: Program | PathLike | None,
    graph: object,
    *,
    inputs: Mapping[Any, object] | None = None,
    html: PathLike | bool | None = None,
    check: Check | PathLike | None = None,
    **options: Any,
) -> Result:
    """Runs a program on a graph, as `cleave run` does.

    `program` is a problem such as "edge-color", a vertex program, the path of one, or None beside
    `exec=COMMAND`. `graph` is a networkx graph, a path, or a family such as "cycle:n=9". `inputs`
    maps nodes to their `Vertex.input`. `html` is a file for the page, or whether to make the page;
    by default a notebook does. `check` is a shell command, or a function of the Result that returns
    a bool or raises AssertionError. The other keywords are the command's options, with underscores.

    Raises Error, unless the run has a result. A wrong result has `verified` False.
    """
    if html is None:
        html = "ipykernel" in sys.modules
    options["check"] = None if callable(check) else check
    with open_job("run", program, [graph], inputs, options) as job:
        page = Path(job.folder / "run.html" if html is True else html) if html else None
        output, report_path = job.folder / "result.json", job.folder / "report.json"
        copy_of_report = options.get("report")
        source, parallel = job.graphs[0], keeps_repeats(job.graphs[0], options)
        try:
            job.call(output, [source], html=page, report=report_path, keep_repeats=parallel)
        except Error as error:
            error.report = read_json(report_path)
            raise
        finally:
            if copy_of_report and report_path.exists():
                Path(copy_of_report).write_bytes(report_path.read_bytes())
        text = page.read_text(encoding="utf-8") if page else None
        result = make_result(source, parallel, read_json(output), read_json(report_path), text)
    if callable(check):
        result = checked(result, check)
        if copy_of_report:
            Path(copy_of_report).write_text(json.dumps(result.report, indent=2) + "\n")
    return result
