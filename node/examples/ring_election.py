"""Chang and Roberts's election on a ring, which here has no sense of direction.

    cleave run ./ring_election.py cycle:n=9 --ids random --verify-as leader

Each ID travels both ways until it meets a larger one. The largest comes home, and its vertex tells
the others. If that news is lost, the rest wait for ever.
"""

from cleave import Steps, Vertex


def ring_election(v: Vertex) -> Steps[bool]:
    v.send(0, v.id)
    v.send(1, v.id)
    while True:
        inbox = yield v.wait()
        if v.id in inbox.values():
            v.send(0, "elected")
            return True
        for port, message in inbox.items():
            if message == "elected" or message > v.id:
                v.send(1 - port, message)
        if "elected" in inbox.values():
            return False
