"""Berman and Garay's phase king: consensus on 0 or 1 among n > 4f vertices with f traitors.

    cleave run ./phase_king.py complete:n=5 --inputs 0,1,0,1,1 --verify-as consensus \\
        --set traitors=1 --fault byzantine:count=1

In each phase all take the majority. One whose majority is slim follows that phase's king instead.
"""

from cleave import Steps, Vertex


def phase_king(v: Vertex) -> Steps[int]:
    n, traitors = v.known.vertices, int(v.setting("traitors") or 1)
    preference: int = v.input
    for king in range(traitors + 1):
        v.broadcast(preference)
        inbox = yield
        ones = [preference, *inbox.values()].count(1)  # Silence and nonsense count as 0.
        majority = int(2 * ones > n)
        support = ones if majority else n - ones
        if v.id == king:
            v.broadcast(majority)
        inbox = yield
        decree = majority if v.id == king else int(inbox.get(v.neighbors.index(king)) == 1)
        preference = majority if support > n / 2 + traitors else decree
    return preference
