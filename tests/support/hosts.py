"""Runs with several host agents, all on loopback."""

import networkx as nx

CLIQUES = nx.ring_of_cliques(6, 5)


class Cluster:
    """A coordinator and the agents that a test starts for it, with one key."""

    def __init__(self, cleave):
        self.cleave = cleave
        self.key = cleave.directory / "cluster.key"
        assert cleave("keygen", "-o", self.key).status == 0
        self.port = None

    def coordinate(self, hosts, *options, problem="edge-color", graph=CLIQUES, at="127.0.0.1"):
        cluster = ["--listen", f"{at}:{self.port or 0}", "--hosts", hosts, "--key-file", self.key]
        job = self.cleave.start(problem, graph, *cluster, *options)
        self.port = job.listening_port()
        return job

    def join(self, name, *options, at="127.0.0.1", **how):
        words = ["--join", f"{at}:{self.port}", "--key-file", self.key, "--name", name, *options]
        return self.cleave.start_agent(*words, **how)


def launched(hosts):
    """The options of a run that launches its own agents. `hosts` is a number or a list of names."""
    return ["--listen", "127.0.0.1:0", "--hosts", hosts, "--launcher", "env H={host}"]


def vertices_by_host(outcome):
    return {host["host"]: host["vertices"] for host in outcome.report["placement"]}
