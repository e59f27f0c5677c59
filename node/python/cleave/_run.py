"""`run` and `sweep`: they write the files that the command reads, and read those that it writes."""

import csv
import io
import json
import os
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any

from ._command import Error, call, warn_caller
from ._graphs import FileGraph, open_graph
from ._options import options_words, setting_texts
from ._programs import program_file
from ._stepper import Program
from ._values import input_from_text, input_to_text

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Result:
    """A finished run. In a notebook it shows itself as the page of the run."""

    vertices: dict[Any, Any] = field(repr=False)
    """The value of each node, or None where it has none. Empty if only edges have values."""
    edges: dict[Any, Any] = field(repr=False)
    """The same for each edge. In an orientation, the value is the pair (tail, head)."""
    verified: bool | None
    """None if nothing checked the result. If it is False, report["error"] says why."""
    report: dict[str, Any] = field(repr=False)
    nodes: dict[str, Any] = field(repr=False)
    """The node of a networkx graph for each label, as in the report or an output of `Label`."""
    page: str | None = field(repr=False)
    """The HTML of the page, if the run made one."""

    def _repr_html_(self) -> str | None:
        style = "width: 100%; height: 720px; border: 0"
        return self.page and f'<iframe style="{style}" srcdoc="{escape(self.page)}"></iframe>'


@dataclass
class Job:
    """What `run` and `sweep` share: a folder for the files, and the words of the command."""

    command: str
    folder: Path
    program: list[str]
    words: list[str]
    graphs: list[FileGraph] = field(default_factory=list)
    warnings: set[str] = field(default_factory=set)

    def call(self, output: Path, graphs: Iterable[FileGraph], **options: object) -> None:
        words = [*self.words, *options_words(self.command, options), "-o", str(output)]
        operands = [*self.program, *(graph.path for graph in graphs)]
        call([self.command, *words, "--", *operands], self.warn_once)

    def warn_once(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.add(text)
            warn_caller(text.replace(f"{self.folder}/", ""))

    def add_inputs(self, inputs: Mapping[Any, object]) -> None:
        """A program in Python gets each value as it is, and any other gets its text."""
        in_python = "".join(self.program).endswith(".py")
        texts = {node: input_to_text(v) if in_python else str(v) for node, v in inputs.items()}
        path = self.folder / "inputs.tsv"
        self.graphs[0].write_inputs(texts, path)
        self.words += options_words(self.command, {"vertex_input": path})

    def add_settings(self, settings: Mapping[object, object]) -> None:
        """A sweep refuses a tuple that is not a node, since it looks like a list to sweep over."""

        def is_node(value: object) -> bool:
            return self.command == "run" or any(str(value) in g.nodes for g in self.graphs)

        self.words += options_words(self.command, {"set": setting_texts(settings, is_node)})


@contextmanager
def open_job(
    command: str,
    program: Program | PathLike | None,
    graphs: Iterable[object],
    inputs: Mapping[Any, object] | None,
    options: dict[str, Any],
) -> Iterator[Job]:
    if inputs is not None and options.get("vertex_input"):
        raise Error("inputs and vertex_input both give the vertices their inputs: leave one out")
    settings = options.pop("set") if isinstance(options.get("set"), Mapping) else {}
    words = options_words(command, {"quiet": True, **options})
    if isinstance(program, os.PathLike):
        program = os.path.abspath(program)
    named = program_file(program, options) if callable(program) else nullcontext(program)
    with tempfile.TemporaryDirectory(prefix="cleave-") as folder, named as name:
        job = Job(command, Path(folder), [] if name is None else [name], words)
        for number, graph in enumerate(graphs, 1):
            path = job.folder / f"graph-{number}.graphml"
            job.graphs.append(open_graph(graph, path, options.get("weights")))
        job.add_settings(settings)
        if inputs is not None:
            job.add_inputs(inputs)
        yield job


def keeps_repeats(graph: FileGraph, options: Mapping[str, object]) -> bool:
    """A multigraph keeps its parallel edges, unless the options say how to merge them."""
    asked = options.get("keep_repeats")
    if asked is None:
        return graph.is_multigraph and not options.get("merge_weights")
    return bool(asked)


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes()) if path.exists() else None


def run(
    program: Program | PathLike | None,
    graph: object,
    *,
    inputs: Mapping[Any, object] | None = None,
    html: PathLike | bool | None = None,
    **options: Any,
) -> Result:
    """Runs a program on a graph, as `cleave run` does.

    `program` is a problem such as "edge-color", a vertex program, the path of one, or None beside
    `exec=COMMAND`. `graph` is a networkx graph, a path, or a family such as "cycle:n=9". `inputs`
    maps nodes to their `Vertex.input`. `html` is a file for the page, or whether to make the page;
    by default a notebook does. The other keywords are the command's options, with underscores.

    Raises Error, unless the run has a result. A wrong result has `verified` False.
    """
    if html is None:
        html = "ipykernel" in sys.modules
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
        tables, report = read_json(output), read_json(report_path)
        return Result(
            vertices=source.vertex_values(tables.get("vertices", [])),
            edges=source.edge_values(tables["edges"], parallel) if "edges" in tables else {},
            verified=report["verified"],
            report=report,
            nodes=source.nodes,
            page=page.read_text(encoding="utf-8") if page else None,
        )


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
