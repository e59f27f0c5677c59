"""Luby's maximal independent set. Each vertex outputs 1 if it is in the set, and 0 if it is not.

    cleave run ./luby.py GRAPH --verify-as mis

In each step the vertices that are left draw ranks. One that beats all its neighbours joins the set,
and those neighbours leave. It takes O(log n) steps of two rounds, with high probability.
"""

from cleave import Steps, Vertex


def luby(v: Vertex) -> Steps[bool]:
    v.publish_role("competing")
    while True:
        rank = (v.random.getrandbits(30), v.id)  # The ID breaks ties.
        v.broadcast(rank)
        ranks = yield  # A neighbour that has left is silent.
        if all(rank > theirs for theirs in ranks.values()):
            v.broadcast("joined")
            v.count("members")
            v.publish_role("in the set")
            return True
        if (yield):
            v.publish_role("beside the set")
            return False
