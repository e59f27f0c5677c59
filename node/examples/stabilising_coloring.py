"""A self-stabilising colouring with Δ + 1 colours. It never returns, and mends any state.

    cleave run ./stabilising_coloring.py regular:n=30,d=4 --verify-as vertex-color \\
        --fault reboot:count=10,at=20 --stop-at 60

A vertex that shares its colour with a neighbour of larger ID takes one that no neighbour has.
"""

from cleave import Steps, Vertex


def stabilising_coloring(v: Vertex) -> Steps[None]:
    palette = range(v.known.max_degree + 1)
    color = v.random.choice(palette)
    while True:
        v.output(color)
        v.broadcast(color)
        inbox = yield
        if any(other == color and v.neighbors[port] > v.id for port, other in inbox.items()):
            color = v.random.choice([free for free in palette if free not in inbox.values()])
