"""The file of --save-faults replays a run exactly. The seed in a test's name decides its case."""

import random
import re

import networkx as nx
import pytest
from harness import faults, program, settings

THREE_HOSTS = ["--listen", "127.0.0.1:0", "--hosts", "a,b,c", "--launcher", "env H={host}"]
WAYS = [
    [],
    ["--vertices-per-process", 4],
    [*THREE_HOSTS, "--vertices-per-process", 2],
    ["--vertices-per-process", 3, *faults("kill:p=0.3,round=4", "kill:count=1,at=6")],
]
RANDOM_SPECS = {
    "drop": ["drop:p=0.2"],
    "cut": ["cut:p=0.3,round=2,until=5", "cut:count=2,at=6"],
    "crash": ["crash:p=0.2,round=3", "crash:count=2,at=0..9,partial=0.5"],
    "late": ["late:p=0.2,by=3", "late:p=0.1,by=2,overtake=yes"],
    "duplicate": ["duplicate:p=0.2"],
    "reboot": ["reboot:p=0.05,at=1..12", "reboot:count=2,round=2"],
    "forge": ["forge:p=0.1,message=2a", "forge:count=2,at=9..11,message=-"],
    "byzantine": ["byzantine:count=2", "byzantine:p=0.2,at=4"],
}
RANDOM_SPECS["all"] = [spec for specs in RANDOM_SPECS.values() for spec in specs]


def essence(outcome):
    fields = "rounds local_rounds global_waits messages bytes stuck faulty".split()
    lost = outcome.report["damage"]["lost_messages"]
    return outcome.status, outcome.result, lost, [outcome.report.get(field) for field in fields]


def save(cleave, name, graph, *options):
    path = cleave.directory / "saved.faults"
    outcome = cleave.start(name, graph, *options, "--save-faults", path).finish()
    return outcome, path.read_text()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", RANDOM_SPECS)
def test_the_saved_faults_replay_the_run(cleave, kind, seed):
    chance = random.Random(f"{kind} {seed}")
    graph = nx.MultiGraph(nx.gnm_random_graph(9, 16, seed=chance.randrange(1000)))
    graph.add_edges_from(chance.sample(sorted(graph.edges()), 3))
    path = cleave.write("g.txt", "".join(f"{u} {v}\n" for u, v in graph.edges()))
    common = [program("gossip"), path, "--keep-repeats", "--seed", seed]
    first, saved = save(cleave, *common, *faults(*RANDOM_SPECS[kind]), *chance.choice(WAYS))
    assert first.status == 0
    assert saved.count("\n") >= 2
    assert not re.search(r"\b(p|count|round|host)=|\.\.", saved)
    given = cleave.write("given.faults", saved)
    for way in WAYS:
        again, saved_again = save(cleave, *common, "--faults", given, *way)
        assert essence(again) == essence(first)
        assert saved_again == saved


def test_any_label_can_be_saved(cleave):
    labels = ["a,b", "a+b", "x #y", "back\\slash", " padded ", "tab\there", "a-b", "é=1"]
    graph = nx.complete_graph(labels)
    path = cleave.directory / "g.graphml"
    nx.write_graphml(graph, path)
    specs = faults("drop:p=0.3", "crash:count=3,at=2,partial=1")
    first, saved = save(cleave, program("gossip"), path, *specs)
    again = cleave.run(program("gossip"), path, "--faults", cleave.write("f", saved))
    assert essence(again) == essence(first)


def test_a_run_that_nothing_struck_is_replayed_as_lossy(cleave):
    options = ["--method", "kempe", "--vertices-per-process", 9]
    first, saved = save(
        cleave, "edge-color", "complete:n=6", *options, *faults("drop:p=0.000000001")
    )
    again = cleave.run("edge-color", "complete:n=6", *options, "--faults", cleave.write("f", saved))
    assert essence(again) == essence(first)
    assert save(cleave, "edge-color", "complete:n=6", *options)[1] == ""


def test_a_run_that_fails_saves_what_led_to_that(cleave):
    gate = settings(gate="absent")
    first, saved = save(
        cleave, program("gated"), "complete:n=3", *gate, *faults("drop:from=0,to=1,at=2..9")
    )
    assert (first.status, saved) == (3, "drop:from=0,to=1,at=2\n")


def test_a_forged_silence_is_a_drop_that_makes_the_sender_faulty(cleave):
    silence = "forge:from=0,to=1,at=1,message=none"
    forged, saved = save(cleave, program("gossip"), "complete:n=3", *faults(silence))
    dropped = cleave.run(program("gossip"), "complete:n=3", *faults("drop:from=0,to=1,at=1"))
    assert forged.result == dropped.result != cleave.run(program("gossip"), "complete:n=3").result
    assert (forged.report["faulty"], dropped.report["faulty"], saved) == (["0"], [], silence + "\n")
