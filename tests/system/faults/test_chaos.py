"""Random methods on random graphs under random faults. The seed in a test's name replays it.

CLEAVE_CHAOS_RUNS sets the length of the campaign, and CLEAVE_CHAOS_VERTICES the most vertices of a
graph. Two runs of five have four hosts, and lose up to three of them.
"""

import os
import random
import signal
import time
from contextlib import suppress

import networkx as nx
import oracle
import pytest
from harness import faults, settings
from hosts import launched
from random_graphs import FAMILIES

MASKED = [
    "kill:count={few},round={round}",
    "kill:count=1,round={round},times=2",
    "kill:p=0.002,until=100",
    "pause:count={few},round={round},ms=50",
    "reset:p=0.2,round={round},until={later}",
    "corrupt:p=0.03",
    "delay:p=0.02,ms=1,jitter=5",
    "partition:round={round},ms=100",
]
VISIBLE = [
    "drop:p=0.01",
    "drop:p=0.3,round={round}",
    "cut:p=0.05,round={round}",
    "crash:count={few},round={round}",
    "crash:count={few},at=0..{round},partial=0.5",
    "cut:p=0.05,round={round},until={later}",
    "late:p=0.05,by={few}",
    "late:p=0.3,round={round},until={later},overtake=yes",
    "duplicate:p=0.05",
    "forge:p=0.1,round={round},until={later},message=0{few}",
    "reboot:count={few},round={round}",
    "byzantine:count=1,round={round}",
]
LOSSES = ["lose:count=1,round={round}", "lose:host=2,round={round}"]
MOST_VERTICES = int(os.environ.get("CLEAVE_CHAOS_VERTICES", "120"))


def draw(rng, specs, count):
    def fill(spec, start):
        return spec.format(few=rng.randint(1, 5), round=start, later=start + 5)

    return faults(
        *(fill(spec, rng.choice([1, 2, 3, 5, 9, 20])) for spec in rng.sample(specs, count))
    )


def kill_a_host(job, rng):
    """At any moment after set-up. A launched agent and its processes are one process group."""
    pid = rng.choice(list(job.placements().values())).pid
    with suppress(ProcessLookupError):
        group = os.getpgid(pid)
        time.sleep(rng.uniform(0, 0.03))
        if group in job.processes():
            os.killpg(group, signal.SIGKILL)


@pytest.mark.parametrize("seed", range(int(os.environ.get("CLEAVE_CHAOS_RUNS", "38"))))
def test_masked_faults_change_nothing(cleave, record_property, seed):
    rng = random.Random(seed)
    problem, method = oracle.METHODS[seed % len(oracle.METHODS)]
    graph = rng.choice(FAMILIES)(rng)
    graph = nx.Graph(graph.subgraph(list(graph)[:MOST_VERTICES]))
    visible = draw(rng, VISIBLE, rng.choice([0, 0, 1, 2]))
    options = ["--method", method, "--seed", seed, *visible]
    if (problem, method) in oracle.AUGMENTING_METHODS and rng.random() < 0.3:
        options += settings(start="worst")
    calm = cleave.start(problem, graph, *options, "--vertices-per-process", 1000).finish()
    options[:0] = [
        *draw(rng, MASKED, rng.randint(1, 4)),
        "--vertices-per-process",
        rng.choice([1, 3, 10]),
    ]
    loses_hosts = rng.random() < 0.4
    if loses_hosts:
        options += [*launched(4), *draw(rng, LOSSES, rng.randint(1, 2))]
    job = cleave.start(problem, graph, *options)
    if loses_hosts and rng.random() < 0.5:
        kill_a_host(job, rng)
    stormy = job.finish(calm.status)

    assert stormy.result == calm.result
    assert calm.status == 0 or (visible and calm.status == 1)
    if calm.status == 0:
        oracle.check(graph, stormy)
    kinds = [event["kind"] for event in stormy.report["faults"]]
    lost_hosts = len(stormy.report["lost_hosts"])
    assert lost_hosts or stormy.report["restarts"] == kinds.count("kill")
    record_property("lost_hosts", lost_hosts)
    record_property("faults", len(kinds))
    record_property("restarts", stormy.report["restarts"])
    record_property("damaged", calm.status)
