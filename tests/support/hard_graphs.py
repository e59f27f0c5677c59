"""Graphs of about n vertices on which augmenting paths can take far too long from the worst start.

That start colours all edges red, or points them all to the larger ID. Labels are IDs.
"""

import networkx as nx


def star(n):
    """One hub, with n/2 edges too many."""
    return nx.star_graph(n - 1)


def hubs(n):
    """Four hubs that compete for the room of the same small vertices."""
    return nx.complete_bipartite_graph(4, n - 4)


def comb(n):
    """Each source has a path of one edge, and two ways into a long spine of full vertices."""
    sources = n // 8
    spine = range(sources, 3 * sources)
    graph = nx.path_graph(spine)
    for source in range(sources):
        graph.add_edges_from((source, spine[2 * source + side]) for side in (0, 1))
    for vertex in [*range(sources), *spine, *spine]:
        graph.add_edge(vertex, len(graph))
    return graph


def tree(n):
    """The root's only way to shed an edge leads through full vertices to a leaf."""
    return nx.Graph((max(0, child // 2 - 1), child) for child in range(1, n))


def wheel(n):
    """A hub whose neighbours have degree 3, so that each has room for one path at most."""
    return nx.wheel_graph(n)


def band(n):
    """A long, thin graph of odd degree, in which every vertex is full."""
    return nx.circulant_graph(n, [1, 2, 3, n // 2])


FAMILIES = [star, hubs, comb, tree, wheel, band]


def dimacs(graph):
    rows = "".join(f"e {u + 1} {v + 1}\n" for u, v in graph.edges)
    return f"p edge {len(graph)} {graph.number_of_edges()}\n{rows}"
