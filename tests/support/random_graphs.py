"""Families of small random graphs. Each takes a random.Random and draws one graph."""

import networkx as nx

FAMILIES = [
    lambda rng: nx.gnp_random_graph(rng.randint(2, 60), rng.uniform(0.02, 0.2), rng),
    lambda rng: nx.gnp_random_graph(rng.randint(20, 60), rng.uniform(0.5, 1), rng),
    lambda rng: nx.random_regular_graph(rng.randint(2, 12), 2 * rng.randint(10, 30), rng),
    lambda rng: nx.barabasi_albert_graph(rng.randint(30, 120), rng.randint(1, 8), rng),
    lambda rng: nx.complete_bipartite_graph(rng.randint(1, 8), rng.randint(10, 90)),
    lambda rng: nx.ring_of_cliques(rng.randint(2, 6), rng.randint(3, 11)),
]
