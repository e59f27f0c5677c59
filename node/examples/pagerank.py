"""PageRank. The rank of the vertices without an edge is shared among all, by a global sum.

cleave run ./pagerank.py power-law:n=100 --set steps=20
"""

from collections.abc import Generator
from typing import Any

from cleave import Vertex

DAMPING = 0.85
UNIT = 2**60  # A sum is of whole numbers, so a rank goes there as a count of 1/UNIT.


def pagerank(v: Vertex) -> Generator[Any, Any, float]:
    n = v.known.vertices
    rank = 1 / n
    for _ in range(int(v.setting("steps") or 10)):
        idle = yield v.global_sum(0 if v.degree else round(rank * UNIT))
        v.broadcast(rank / max(v.degree, 1))
        inbox = yield
        rank = (1 - DAMPING) / n + DAMPING * (sum(inbox.values()) + idle / UNIT / n)
    return rank
