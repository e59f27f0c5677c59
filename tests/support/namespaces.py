"""The test network of tests/cluster/network: a coordinator in namespace 0, and hosts in 1 to 3."""

import ctypes
import os
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import REPO

SCRIPTS = REPO / "tests" / "cluster"
COORDINATOR = ("10.77.0.10", 4100)


def call_in(namespace_path, function, *arguments):
    """For opening a socket in a network namespace. Only a thread of its own goes there."""

    def go():
        with open(namespace_path) as namespace:
            assert ctypes.CDLL(None).setns(namespace.fileno(), 0) == 0
        return function(*arguments)

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(go).result()


class Network:
    def __init__(self, cleave):
        self.cleave = cleave
        self.name = f"cleave{os.getpid()}"
        self.key = cleave.write("cluster.key", os.urandom(32).hex())

    def __enter__(self):
        if os.geteuid() != 0 or not all(map(shutil.which, ("ip", "nft"))):
            pytest.skip("network namespaces need root, iproute2 and nftables")
        if subprocess.run([SCRIPTS / "network", "up", self.name]).returncode != 0:
            self.__exit__()
            pytest.skip("this machine does not allow network namespaces")
        return self

    def __exit__(self, *_exception):
        subprocess.run([SCRIPTS / "network", "down", self.name], check=True)

    def inside(self, host):
        return ["ip", "netns", "exec", f"{self.name}-{host}"]

    def pids(self, host):
        return subprocess.check_output(["ip", "netns", "pids", f"{self.name}-{host}"]).split()

    def coordinate(self, problem, graph, *options, hosts=3):
        cluster = ["--listen", f":{COORDINATOR[1]}", "--hosts", hosts, "--key-file", self.key]
        return self.cleave.start(problem, graph, *cluster, *options, prefix=self.inside(0))

    def join(self, host, *options, at=COORDINATOR[0], executable="cleave-node"):
        words = ["--join", f"{at}:{COORDINATOR[1]}", "--key-file", self.key, "--name", f"h{host}"]
        return self.cleave.start_agent(
            *words, *options, prefix=self.inside(host), executable=executable
        )

    def join_all(self, **how):
        return [self.join(host, **how) for host in (1, 2, 3)]

    def filter(self, host, rule=None, chain="type filter hook input priority 0"):
        """Replaces the host's firewall with one rule, or with none."""
        table = f"table ip test {{ chain only {{ {chain}; {rule}; }}; }}" if rule else ""
        subprocess.run(
            [*self.inside(host), "nft", "-f", "-"],
            input=f"flush ruleset\n{table}\n",
            text=True,
            check=True,
        )

    def filtered_packets(self, host):
        """How many packets have met the host's rule, which has to include a `counter`."""
        rules = subprocess.check_output([*self.inside(host), "nft", "list", "ruleset"], text=True)
        return int(re.search(r"counter packets (\d+)", rules)[1])

    def call(self, host, function, *arguments):
        return call_in(f"/run/netns/{self.name}-{host}", function, *arguments)
