"""On small cases the hunt agrees with a brute force that runs the same functions without cleave."""

import inspect
import json

import networkx as nx
import pytest
from harness import program, settings
from simulator import brute_force

K2, K3, K4 = map(nx.complete_graph, (2, 3, 4))
P3, C4 = nx.path_graph(3), nx.cycle_graph(4)


def floodset(v):
    seen = {v.input}
    for _ in range(int(v.setting("rounds"))):
        v.broadcast(sorted(seen))
        seen = seen.union(*(yield).values())
    return min(seen)


def gossip(v):
    """Speaks only when it has news, so its messages and steps depend on the faults so far."""
    least, end = v.input, int(v.setting("rounds"))
    v.broadcast(least)
    while v.round < end:
        offer = min((yield v.wait(end)).values(), default=least)
        if offer < least:
            least = offer
            v.broadcast(least)
    return least


def roll_call(v):
    """Waits for every neighbour, for ever if need be."""
    v.broadcast(v.id)
    heard = {}
    while len(heard) < v.degree:
        heard |= yield v.wait()
    return v.id > max(heard.values())


def tally(v):
    """Follows the largest ID, and gives up on one that repeats itself too often."""
    v.broadcast(v.id)
    heard = []
    for _ in range(4):
        heard += (yield).values()
    return all(other < v.id or heard.count(other) > int(v.setting("repeats")) for other in heard)


def farewell(v):
    """Tells its decision as it returns, for the sake of a neighbour that has started afresh."""
    v.broadcast(v.input)
    least = min([v.input, *(yield).values()])
    v.broadcast(least)
    return least


def king(v):
    """Phase king, for one traitor."""
    n, preference = v.known.vertices, v.input
    for ruler in range(2):
        v.broadcast(preference)
        ones = [preference, *(yield).values()].count(1)
        majority = int(2 * ones > n)
        if v.id == ruler:
            v.broadcast(majority)
        inbox = yield
        decree = majority if v.id == ruler else int(inbox.get(v.neighbors.index(ruler)) == 1)
        preference = majority if max(ones, n - ones) > n / 2 + 1 else decree
    return preference


def echo(v):
    """Keeps its input if some neighbour hands its ID back."""
    v.broadcast(v.id)
    for port, message in (yield).items():
        v.send(port, message)
    return v.input if v.id in (yield).values() else "alone"


# The problem and the inputs, unless they are consensus on 0 and 1.
TASKS = {roll_call: ("leader", []), tally: ("leader", []), echo: ("consensus", [1])}


def compare(cleave, function, graph, allowed, values, executable=None):
    """Hunts, checks the report against the brute force, and returns the census of the latter."""
    problem, inputs = TASKS.get(function, ("consensus", [0, 1]))
    census = brute_force(function, graph, problem, allowed, inputs or [None], values)

    report_path = cleave.directory / "hunt.json"
    outcome = cleave(
        "hunt",
        executable or cleave.write("program.py", inspect.getsource(function)),
        cleave.write_graph(graph),
        *["--verify-as", problem, "--report", report_path, *settings(**values)],
        *(["--inputs", ",".join(map(str, inputs))] if inputs else []),
        *[word for kind, most in allowed.items() for word in ("--allow", f"{kind}:max={most}")],
    )
    assert outcome.status == int(census.fewest is not None), outcome.stdout + outcome.stderr
    report = json.loads(report_path.read_text())
    if census.fewest is None:
        assert (report["found"], report["exhaustive"]) == (False, True)
        assert report["runs"] - report["random_runs"] == census.schedules
    else:
        assert (report["found"], report["fewest"]) == (True, True)
        assert len(report["faults"]) == census.fewest, report["faults"]
    return census


def case(function, graph, allowed, fewest, **values):
    """`fewest` keeps a case from becoming trivial unnoticed. None means that nothing breaks it."""
    words = [f"{key}{value}" for key, value in {**values, **allowed}.items()]
    name = "-".join([function.__name__, f"n{len(graph)}", *words])
    return pytest.param(function, graph, allowed, fewest, values, id=name)


@pytest.mark.parametrize(
    ("function", "graph", "allowed", "fewest", "values"),
    [
        case(gossip, K4, {"crash": 2}, 2, rounds=2),
        case(gossip, K3, {"crash": 2}, None, rounds=3),
        case(floodset, K3, {"drop": 3}, 3, rounds=2),
        case(gossip, C4, {"drop": 1}, None, rounds=3),
        case(gossip, P3, {"late": 2}, 2, rounds=5),
        case(gossip, P3, {"late": 2}, None, rounds=8),
        case(tally, K2, {"duplicate": 2}, 1, repeats=1),
        case(tally, K3, {"duplicate": 3}, None, repeats=2),
        case(farewell, K3, {"reboot": 1}, None),
        case(farewell, K3, {"reboot": 2}, 2),
        case(king, K3, {"byzantine": 1}, 2),
        case(echo, K3, {"byzantine": 1}, None),
        case(echo, K3, {"byzantine": 2}, 2),
        case(floodset, K3, {"crash": 1, "drop": 1}, 2, rounds=2),
        case(floodset, K2, {"crash": 1, "drop": 1}, None, rounds=2),
        case(roll_call, K3, {"late": 2, "duplicate": 1}, None),
        case(farewell, K2, {"drop": 1, "reboot": 1}, 1),
    ],
)
def test_the_verdict_and_the_fewest_faults(cleave, function, graph, allowed, fewest, values):
    assert compare(cleave, function, graph, allowed, values).fewest == fewest


@pytest.mark.large
def test_floodset_in_c_survives_every_schedule_of_two_crashes(cleave):
    census = compare(cleave, floodset, K4, {"crash": 2}, {"rounds": 3}, program("floodset"))
    assert (census.fewest, census.schedules) == (None, 61_616)
