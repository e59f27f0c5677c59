"""`run`: calls `cleave run`, and reads the files that it writes."""

import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._check import Check, checked
from ._command import Error
from ._faults import saved_specs
from ._job import PathLike, keeps_repeats, open_job
from ._result import Result, make_result
from ._stepper import Program


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes()) if path.exists() else None


def read_faults(path: Path) -> list[str]:
    return saved_specs(path.read_text(encoding="utf-8")) if path.exists() else []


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
        saved = job.folder / "saved.faults"
        files = {"report": report_path, "save_faults": saved}  # The caller may want a copy of each.
        source, parallel = job.graphs[0], keeps_repeats(job.graphs[0], options)
        try:
            job.call(output, [source], None, html=page, keep_repeats=parallel, **files)
        except Error as error:
            error.report, error.faults = read_json(report_path), read_faults(saved)
            raise
        finally:
            for name, path in files.items():
                if options.get(name) and path.exists():
                    Path(options[name]).write_bytes(path.read_bytes())
        text = page.read_text(encoding="utf-8") if page else None
        tables, report = read_json(output), read_json(report_path)
        result = make_result(source, parallel, tables, report, read_faults(saved), text, inputs)
    if callable(check):
        result = checked(result, check)
        if options.get("report"):
            Path(options["report"]).write_text(json.dumps(result.report, indent=2) + "\n")
    return result
