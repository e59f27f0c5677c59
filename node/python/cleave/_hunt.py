"""`hunt`: calls `cleave hunt`, answers its questions with the user's check, and reads its files."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from ._check import Check, objection
from ._command import Error
from ._graphs import FileGraph, tsv_field
from ._job import Job, PathLike, keeps_repeats, open_job
from ._options import is_collection
from ._result import Result, make_result
from ._run import read_faults, read_json
from ._stepper import Program
from ._values import input_from_text


@dataclass(frozen=True)
class Hunt:
    """What a hunt found. In a notebook, a counterexample shows itself as the page of its run."""

    found: bool
    exhaustive: bool
    """Whether every schedule was run, and none failed."""
    runs: int
    cause: str | None
    """What went wrong in the counterexample."""
    faults: list[str]
    """Its SPECs. With the next four, `cleave.run` repeats it."""
    graph: Any = field(repr=False, default=None, compare=False)
    inputs: dict[Any, Any] = field(repr=False, default_factory=dict)
    ids: dict[Any, int] | str | None = field(repr=False, default=None)
    seed: int | None = field(repr=False, default=None)
    result: Result | None = field(repr=False, default=None)
    """Its run, with the page. If the program raised an error or hung, the run has no values."""
    report: dict[str, Any] = field(repr=False, default_factory=dict)

    def _repr_html_(self) -> str | None:
        return self.result._repr_html_() if self.result else None


@dataclass
class Reader:
    """Puts what the command says in the terms of the user's graphs and inputs."""

    job: Job
    parallel: bool
    values: dict[str, object]  # By their text.

    def inputs(self, graph: FileGraph, texts: Mapping[str, str | None]) -> dict[Any, Any]:
        return {
            graph.node(label): self.values.get(text or "", input_from_text(text or ""))
            for label, text in texts.items()
        }

    def answer(self, check: Check, question: Any) -> str | None:
        graph = self.job.graphs[question["question"]]
        inputs = self.inputs(graph, question["inputs"])
        tables, report = question["result"], question["report"]
        return objection(check, make_result(graph, self.parallel, tables, report, [], None, inputs))

    def result(self, graph: FileGraph, inputs: dict[Any, Any], folder: Path) -> Result:
        stem = folder / "counterexample"
        tables = read_json(stem.with_suffix(".result.json"))
        report = read_json(stem.with_suffix(".report.json"))
        faults = read_faults(stem.with_suffix(".faults"))
        page = stem.with_suffix(".html").read_text(encoding="utf-8")
        return make_result(graph, self.parallel, tables or {}, report, faults, page, inputs)

    def hunt(self, report: dict[str, Any], folder: Path) -> Hunt:
        fields = {name: report[name] for name in ("found", "exhaustive", "runs", "cause", "faults")}
        if not report["found"]:
            return Hunt(**fields, report=report)
        graph = self.job.graphs[report["graph"]["operand"]]
        inputs = self.inputs(graph, report["inputs"])
        return Hunt(
            **fields,
            graph=graph.given,
            inputs=inputs,
            ids={graph.node(label): number for label, number in report["ids"].items()} or "none",
            seed=report["seed"],
            result=self.result(graph, inputs, folder),
            report=report,
        )


def all_graphs(graphs: Iterable[object]) -> list[object]:
    """A list or a generator of graphs stands for its items."""
    found: list[object] = []
    for graph in graphs:
        is_several = is_collection(graph) and not hasattr(graph, "is_multigraph")
        found += graph if is_several and isinstance(graph, Iterable) else [graph]
    if not found:
        raise Error("a hunt needs a graph")
    return found


def tell_coverage(report_path: Path) -> None:
    if report := read_json(report_path):
        runs, covered = report["runs"], report["covered"]
        print(f"cleave: the hunt was interrupted after {runs:,} runs; {covered}", file=sys.stderr)


def hunt(
    program: Program | PathLike | None,
    *graphs: object,
    inputs: Iterable[object] | Mapping[Any, object] | None = None,
    check: Check | PathLike | None = None,
    output: PathLike | None = None,
    **options: Any,
) -> Hunt:
    """Looks for the fewest faults that break a program, as `cleave hunt` does.

    The arguments are those of `run`, with `allow`, `seeds`, `max_runs` and `ids="all"`. A list for
    `inputs` has the values to give the vertices in every way, and a dict gives each its own. A
    `check` function is asked once for each outcome. `output` is the folder for the counterexample.
    """
    fixed = inputs if isinstance(inputs, Mapping) else None
    if isinstance(inputs, str):
        raise Error(f"inputs takes a list of values or a dict, not {inputs!r}")
    options["check"] = None if callable(check) else check
    kept_report = options.pop("report", None)
    with open_job("hunt", program, all_graphs(graphs), fixed, options) as job:
        given = fixed.values() if fixed else [] if inputs is None else inputs
        values = {job.input_text(value): value for value in given}
        if inputs is not None and not values:
            raise Error("inputs has no values")
        choices = None if fixed or not values else ",".join(map(tsv_field, values))
        parallel = any(keeps_repeats(graph, options) for graph in job.graphs)
        reader = Reader(job, parallel, values)
        folder = Path(output or job.folder / "found")
        report = Path(kept_report or job.folder / "hunt.json")
        answerer = partial(reader.answer, check) if callable(check) else None
        try:
            job.call(
                folder, job.graphs, answerer, inputs=choices, keep_repeats=parallel, report=report
            )
        except KeyboardInterrupt:
            tell_coverage(report)
            raise
        return reader.hunt(read_json(report), folder)
