"""The result of a run, in the terms of the user's graph."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

from ._graphs import FileGraph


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
    faults: list[str] = field(repr=False, default_factory=list)
    """The exact SPEC of each visible fault that struck. `fault=` takes the list, for a replay."""
    inputs: dict[Any, Any] = field(repr=False, default_factory=dict)
    """The input of each node that `inputs=` gave one."""
    graph: Any = field(repr=False, default=None, compare=False)
    """The graph, as it was given."""

    def _repr_html_(self) -> str | None:
        style = "width: 100%; height: 720px; border: 0"
        return self.page and f'<iframe style="{style}" srcdoc="{escape(self.page)}"></iframe>'


def make_result(
    graph: FileGraph,
    parallel: bool,
    tables: Any,
    report: Any,
    faults: list[str],
    page: str | None = None,
    inputs: Mapping[Any, Any] | None = None,
) -> Result:
    """`tables` and `report` are the command's JSON. `parallel` says whether it kept repeats."""
    return Result(
        vertices=graph.vertex_values(tables.get("vertices", [])),
        edges=graph.edge_values(tables["edges"], parallel) if "edges" in tables else {},
        verified=report["verified"],
        report=report,
        nodes=graph.nodes,
        page=page,
        faults=faults,
        inputs=dict(inputs or {}),
        graph=graph.given,
    )
