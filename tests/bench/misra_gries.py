"""Prints the seconds that rustworkx takes to colour the edges of an edge list, without reading."""

import sys
import time
from importlib import import_module
from pathlib import Path


def main() -> None:
    rustworkx = import_module("rustworkx")
    rows = (line.split() for line in Path(sys.argv[1]).read_text().splitlines())
    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list([(int(row[0]), int(row[1])) for row in rows if row[0] != "#"])
    start = time.monotonic()
    colors = rustworkx.graph_misra_gries_edge_color(graph)
    print(time.monotonic() - start, len(set(colors.values())))


if __name__ == "__main__":
    main()
