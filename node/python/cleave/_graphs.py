"""Writes a networkx graph and its inputs to files, and reads a result back in the graph's terms."""

import math
import os
import re
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any

from ._command import Error
from ._literals import from_literal

MOST_LABEL_CHARACTERS = 200

Row = dict[str, Any]


def make_labels(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """A node's label is str(node). An empty or repeated label gets a number appended."""
    labels: dict[Hashable, str] = {}
    taken: set[str] = set()
    for index, node in enumerate(nodes):
        text = str(node)
        label = "".join(filter(str.isprintable, text[:MOST_LABEL_CHARACTERS])).strip()
        while not label or label in taken:
            label += f"#{index}"
        labels[node] = label
        taken.add(label)
    return labels


def tsv_field(text: str) -> str:
    return re.sub(r'[\x00-\x20\\,"]', lambda found: f"\\x{ord(found[0]):02x}", text)


def row_value(row: Row, ends: tuple[str, ...]) -> Any:
    value = next(value for column, value in row.items() if column not in ends)
    return from_literal(value) if row.get("literal") else value


class FileGraph:
    """A path, or a generated graph such as "regular:n=100,d=4". Its nodes are its labels."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.given: Any = path
        self.nodes: dict[str, Hashable] = {}
        self.is_multigraph = False

    def label(self, node: Hashable) -> str:
        return str(node)

    def node(self, label: str) -> Hashable:
        return label

    def write_inputs(self, inputs: Mapping[Any, str], path: Path) -> None:
        rows = (f"{tsv_field(self.label(v))}\t{tsv_field(text)}\n" for v, text in inputs.items())
        path.write_text("vertex\tvalue\n" + "".join(rows), encoding="utf-8")

    def vertex_values(self, rows: list[Row]) -> dict[Any, Any]:
        return {self.node(row["vertex"]): row_value(row, ("vertex",)) for row in rows}

    def edge_value(self, row: Row) -> Any:
        """A row of an orientation has only its ends, and its value is (tail, head)."""
        if len(row) == 2:
            return self.node(row["source"]), self.node(row["target"])
        return row_value(row, ("source", "target"))

    def edge_values(self, rows: list[Row], parallel: bool) -> dict[Any, Any]:
        """Where edges may be parallel, a key has a third part that counts the copies from 0."""
        values: dict[Any, Any] = {}
        copies: dict[frozenset[str], int] = defaultdict(int)
        for row in rows:
            ends = row["source"], row["target"]
            values[(*ends, copies[frozenset(ends)]) if parallel else ends] = self.edge_value(row)
            copies[frozenset(ends)] += 1
        return values


class NetworkxGraph(FileGraph):
    """A networkx graph, written as GraphML so that the IDs follow the order of its nodes."""

    def __init__(self, graph: Any, path: Path, weights: str | None) -> None:
        super().__init__(str(path))
        self.given = graph
        self.labels = make_labels(graph)
        self.nodes = {label: node for node, label in self.labels.items()}
        self.edges = [edge for edge in graph.edges if edge[0] != edge[1]]
        self.is_multigraph = graph.is_multigraph()
        with path.open("w", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in self.graphml(graph, weights))

    def graphml(self, graph: Any, weights: str | None) -> Iterable[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?><graphml>'
        if weights:
            yield f'<key id="w" for="edge" attr.name="{escape(str(weights))}" attr.type="double"/>'
        yield f'<graph edgedefault="{"directed" if graph.is_directed() else "undirected"}">'
        ids = {node: escape(label) for node, label in self.labels.items()}
        yield from (f'<node id="{text}"/>' for text in ids.values())
        for edge in self.edges:
            data = f'<data key="w">{weight_of(graph, edge, weights)!r}</data>' if weights else ""
            yield f'<edge source="{ids[edge[0]]}" target="{ids[edge[1]]}">{data}</edge>'
        yield "</graph></graphml>"

    def label(self, node: Hashable) -> str:
        if node not in self.labels:
            raise Error(f"inputs names the node {node!r}, which the graph does not have")
        return self.labels[node]

    def node(self, label: str) -> Hashable:
        return self.nodes[label]

    def edge_values(self, rows: list[Row], parallel: bool) -> dict[Any, Any]:
        """Parallel edges take their rows in order. Edges that were merged share one row."""
        by_ends: dict[frozenset[Hashable], deque[Any]] = defaultdict(deque)
        for row in rows:
            ends = self.node(row["source"]), self.node(row["target"])
            by_ends[frozenset(ends)].append(self.edge_value(row))
        values = {}
        for edge in self.edges:
            found = by_ends[frozenset(edge[:2])]
            values[edge] = None if not found else found.popleft() if parallel else found[0]
        return values


def weight_of(graph: Any, edge: tuple[Hashable, ...], name: str) -> float:
    """Checks the weight here, because cleave's own message would name a temporary file."""
    attributes = graph.edges[edge]
    if name not in attributes:
        raise Error(f"the edge {edge!r} has no attribute {name!r}")
    try:
        weight = float(attributes[name])
    except (TypeError, ValueError, OverflowError):
        weight = math.nan
    if not math.isfinite(weight):
        raise Error(f"the edge {edge!r} weighs {attributes[name]!r}, which is not a finite number")
    return weight


def open_graph(graph: object, path: Path, weights: str | None) -> FileGraph:
    """A networkx graph is written to `path`."""
    if isinstance(graph, str | os.PathLike):
        return FileGraph(os.fspath(graph))
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"a graph is a networkx graph or a path, not a {type(graph).__name__}")
    return NetworkxGraph(graph, path, weights)
