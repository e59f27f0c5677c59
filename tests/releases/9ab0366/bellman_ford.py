"""Bellman and Ford's shortest paths. Each vertex outputs its distance from the root, or inf.

    cleave run ./bellman_ford.py GRAPH --weights weight --set root=LABEL --verify-as shortest-paths

A vertex tells its neighbours whenever its distance falls, and sleeps in between. It cannot know
that its distance is final, so it waits until all is quiet, and the report has one global wait.
"""

import math

from cleave import Steps, Vertex


def bellman_ford(v: Vertex) -> Steps[float]:
    if min(v.weights, default=0) < 0:
        raise ValueError("an edge has a negative weight, so distances would fall for ever")
    distance = math.inf
    if v.id == v.setting_vertex("root", default=0):
        distance = 0
        v.broadcast(distance)
    while inbox := (yield v.wait_quiet()):
        offer = min(theirs + v.weights[port] for port, theirs in inbox.items())
        if offer < distance:
            distance = offer
            v.broadcast(distance)
            v.count("improvements")
    return distance
