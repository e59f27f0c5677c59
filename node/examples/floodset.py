"""FloodSet consensus on a complete graph. With f crashes it needs f + 1 rounds.

    cleave run ./floodset.py complete:n=4 --inputs 0,1,1,1 --verify-as consensus \\
        --set rounds=1 --fault crash:vertex=0,at=0,reach=1
"""

from cleave import Steps, Vertex


def floodset(v: Vertex) -> Steps[int]:
    seen: set[int] = {v.input}
    for _ in range(int(v.setting("rounds") or 2)):
        v.broadcast(sorted(seen))
        inbox = yield
        seen = seen.union(*inbox.values())
    return min(seen)
