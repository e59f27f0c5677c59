"""Writes the files that the command reads, and puts its words together."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._command import Answerer, Error, call, warn_caller
from ._faults import with_fault_file
from ._graphs import FileGraph, open_graph
from ._options import options_words, setting_texts
from ._programs import program_file
from ._stepper import Program
from ._values import input_to_text

PathLike = str | os.PathLike[str]


@dataclass
class Job:
    """What the calls share: a folder for the files, and the words of the command."""

    command: str
    folder: Path
    program: list[str]
    words: list[str]
    graphs: list[FileGraph] = field(default_factory=list)
    warnings: set[str] = field(default_factory=set)

    def call(
        self,
        output: Path,
        graphs: Iterable[FileGraph],
        answerer: Answerer | None = None,
        **options: object,
    ) -> None:
        words = [*self.words, *options_words(self.command, options), "-o", str(output)]
        words += ["--ask"] if answerer else []
        operands = [*self.program, *(graph.path for graph in graphs)]
        call([self.command, *words, "--", *operands], self.warn_once, answerer)

    def warn_once(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.add(text)
            warn_caller(text.replace(f"{self.folder}/", ""))

    def input_text(self, value: object) -> str:
        """A program in Python gets each value as it is, and any other gets its text."""
        return input_to_text(value) if "".join(self.program).endswith(".py") else str(value)

    def add_inputs(self, inputs: Mapping[Any, object]) -> None:
        texts = {node: self.input_text(value) for node, value in inputs.items()}
        path = self.folder / "inputs.tsv"
        self.graphs[0].write_inputs(texts, path)
        self.words += options_words(self.command, {"vertex_input": path})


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
    if isinstance(options.get("set"), Mapping):
        options = {**options, "set": setting_texts(options["set"])}
    if isinstance(program, os.PathLike):
        program = os.path.abspath(program)
    named = program_file(program, options) if callable(program) else nullcontext(program)
    with tempfile.TemporaryDirectory(prefix="cleave-") as folder, named as name:
        given = dict(with_fault_file(command, options, Path(folder, "fault")))
        ids = given.pop("ids") if isinstance(given.get("ids"), Mapping) else None
        words = options_words(command, {"quiet": True, **given})
        job = Job(command, Path(folder), [] if name is None else [name], words)
        for number, graph in enumerate(graphs, 1):
            path = job.folder / f"graph-{number}.graphml"
            job.graphs.append(open_graph(graph, path, options.get("weights")))
        if inputs:
            job.add_inputs(inputs)
        if ids:
            job.graphs[0].write_inputs({v: str(i) for v, i in ids.items()}, job.folder / "ids.tsv")
            job.words += options_words(command, {"ids": job.folder / "ids.tsv"})
        yield job


def keeps_repeats(graph: FileGraph, options: Mapping[str, object]) -> bool:
    """A multigraph keeps its parallel edges, unless the options say how to merge them."""
    asked = options.get("keep_repeats")
    if asked is None:
        return graph.is_multigraph and not options.get("merge_weights")
    return bool(asked)
