"""Random graphs go through each writer of networkx, and through pandas with its common options.

Each is read rightly, or gets a warning or a refusal that names the cause. None is silently wrong.
"""

import csv
import itertools
import json
import os
import random
import re

import networkx as nx
import pandas as pd
import pytest

SEEDS = range(int(os.environ.get("CLEAVE_WRITER_SEEDS", "1")))
WORDS = "ash birch cedar dogwood elm fir gum hazel ivy juniper larch maple oak pine rowan".split()
LABELS = {
    "numbers": list(range(15)),
    "words": WORDS,
    "names": [f"{a} {b.title()}" for a in ("Red", "White", "Black", "Old") for b in WORDS[-6:]],
}


def random_graph(rng, labels):
    """It has no lone vertices, which most writers would leave out."""
    n = rng.randint(6, 14)
    graph = nx.gnm_random_graph(n, rng.randint(n, 2 * n), rng.randrange(1 << 30))
    graph.remove_nodes_from(list(nx.isolates(graph)))
    names = LABELS[labels] if labels == "numbers" else rng.sample(LABELS[labels], n)
    fractions = rng.random() < 0.5
    for _, _, data in graph.edges(data=True):
        # A matrix could not tell the weight 0 from no edge.
        data["weight"] = max(round(rng.random(), 3), 0.001) if fractions else rng.randint(1, 9)
    return nx.relabel_nodes(graph, dict(enumerate(names)))


def is_read_rightly(cleave, path, graph, *options):
    """Also gives what cleave said. `verify` accepts a colouring only of the very same edges."""
    result = cleave.directory / "colours.csv"
    with result.open("w", newline="") as file:
        rows = [(u, v, color) for (u, v), color in greedy_colouring(graph).items()]
        csv.writer(file).writerows([("source", "target", "color"), *rows])
    outcome = cleave("verify", "edge-color", path, result, *options)
    counts = f"{len(graph)} vertices, {graph.number_of_edges()} edges"
    return outcome.status == 0 and counts in outcome.stderr + outcome.stdout, outcome.stderr


def greedy_colouring(graph):
    colours, taken = {}, {v: set() for v in graph}
    for u, v in graph.edges:
        colours[u, v] = next(c for c in itertools.count() if c not in taken[u] | taken[v])
        taken[u].add(colours[u, v])
        taken[v].add(colours[u, v])
    return colours


def check(cleave, path, graph, cause=None):
    """Only a file with a `cause` may be misread. The options that cleave suggests must mend it."""
    right, said = is_read_rightly(cleave, path, graph)
    if right:
        return
    complaints = [line for line in said.splitlines() if line.startswith(("warning", "cleave: "))]
    context = f"{path.name}:\n{path.read_text()}\n{said}"
    assert cause, context
    assert any(re.search(cause, line) for line in complaints), context
    options = " ".join(re.findall(r"pass (--\w+ [\w,]+)", "\n".join(complaints))).split()
    assert not options or is_read_rightly(cleave, path, graph, *options)[0], context


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph)))


def edge_list(**options):
    return lambda graph, path: nx.write_edgelist(graph, path, **options)


# By extension. The first group puts spaces between labels and no quotes around them.
SPACED_WRITERS = {
    "edgelist": nx.write_edgelist,
    "plain.edgelist": edge_list(data=False),
    "weighted.edgelist": nx.write_weighted_edgelist,
    "adjlist": nx.write_adjlist,
    "multiline.adjlist": nx.write_multiline_adjlist,
}
NUMBERING_WRITERS = {"g6": nx.write_graph6, "s6": nx.write_sparse6}
WRITERS = {
    **SPACED_WRITERS,
    **NUMBERING_WRITERS,
    "csv": edge_list(delimiter=","),
    "plain.csv": edge_list(delimiter=",", data=False),
    "tsv": edge_list(delimiter="\t", data=["weight"]),
    "comma.adjlist": lambda graph, path: nx.write_adjlist(graph, path, delimiter=","),
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "net": nx.write_pajek,
    "json": write_node_link,
}


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("seed", SEEDS)
def test_each_writer_of_networkx(cleave, seed, labels):
    rng = random.Random(f"{seed} {labels}")
    for extension, write in WRITERS.items():
        graph, path = random_graph(rng, labels), cleave.directory / f"g.{extension}"
        if extension in NUMBERING_WRITERS:
            graph = nx.Graph(sorted(nx.convert_node_labels_to_integers(graph).edges))
            graph = nx.compose(nx.empty_graph(len(graph)), graph)
        write(graph, path)
        torn = labels == "names" and extension in SPACED_WRITERS
        check(cleave, path, graph, "quotes" if torn else None)


NAMES = {"default": ["source", "target"], "own": ["giver", "taker"], "none": [0, 1]}


def cause_for(labels, sep, index, header, names):
    """What cleave may fail to know about a file, as it has to say it."""
    causes = []
    if index and (not header or (labels == "numbers" and sep == " ")):
        causes.append("row index|share (no|few) labels")
    if header and names != "default":
        causes.append("names the columns|unclear which columns")
    return "|".join(causes)


@pytest.mark.parametrize("sep", [",", ";", "\t", " "])
@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("seed", SEEDS)
def test_pandas_edge_lists(cleave, seed, labels, sep):
    rng = random.Random(f"{seed} {labels} {sep}")
    for index, weighted, names in itertools.product([True, False], [True, False], [*NAMES, None]):
        if (labels, sep, index, names) == ("numbers", " ", False, "none"):
            continue  # The header "0 1" is the first row of half of all edge lists.
        graph, path = random_graph(rng, labels), cleave.directory / "g.txt"
        frame = nx.to_pandas_edgelist(graph).iloc[:, : 2 + weighted]
        if rng.random() < 0.3:
            frame = frame.sample(frac=1, random_state=rng.randrange(1 << 30))
        frame.columns = [*NAMES[names or "default"], 2 if names == "none" else "weight"][
            : 2 + weighted
        ]
        quoting = rng.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL])
        frame.to_csv(path, sep=sep, index=index, header=bool(names), quoting=quoting)
        check(cleave, path, graph, cause_for(labels, sep, index, bool(names), names))


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("seed", SEEDS)
def test_pandas_lone_vertices_and_matrices(cleave, seed, labels):
    rng = random.Random(f"{seed} {labels}")
    for sep, index in itertools.product(",\t ", [True, False]):
        graph, path = random_graph(rng, labels), cleave.directory / "g.txt"
        lone = 99 if labels == "numbers" else "Lone Yew"
        frame = pd.DataFrame([*graph.edges, (lone, None)], columns=["source", "target"])
        graph.add_node(lone)
        frame.to_csv(path, sep=sep, index=index)
        check(cleave, path, graph)
        nx.to_pandas_adjacency(graph).to_csv(path, sep=sep, index=index)
        check(cleave, path, graph, None if index else "matrix")
