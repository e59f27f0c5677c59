"""A replay has to repeat what the neighbours received, and its logs have a known size."""

import os
import shlex
import signal
import sys

import pytest
from harness import faults, settings, wait_until

# The vertex of ID 2 does something else once the file `ran` exists, which it creates in round 3.
FICKLE = """import os
def fickle(v):
    again = v.id == 2 and os.path.exists("ran")
    v.broadcast(0)
    yield
    {second_round}
    if v.id == 2: open("ran", "w").close()
    for _ in range(3):
        v.broadcast(v.id)
        yield
    return v.id
"""


@pytest.mark.parametrize("packing", [1, 2, 4])
@pytest.mark.parametrize(
    "second_round",
    [
        "v.broadcast(again); yield",
        "again and v.send(0, 1); yield",
        "again or v.send(0, 1); yield",
        "v.send(int(again), 1); yield",
    ],
    ids=["other-bytes", "one-more", "one-fewer", "other-port"],
)
def test_a_replay_that_sends_otherwise_fails_the_run(cleave, second_round, packing):
    path = cleave.write("fickle.py", FICKLE.format(second_round=second_round))
    options = [*faults("kill:p=1,round=5"), "--vertices-per-process", packing]
    outcome = cleave.run(path, "complete:n=4", *options, status=3)
    assert outcome.result is None
    assert outcome.report["error"].startswith(
        'vertex "2" failed in round 5: after a restart, it sent other messages in round 2 than'
    )
    assert "not deterministic" in outcome.stderr


def test_a_replay_that_returns_sooner_fails_the_run(cleave):
    path = cleave.write("fickle.py", FICKLE.format(second_round="if again: return\n    yield"))
    outcome = cleave.run(path, "complete:n=4", *faults("kill:vertex=2,round=5"), status=3)
    assert "it waited or returned otherwise in round 2" in outcome.report["error"]


def test_a_replay_may_fill_its_ports_in_another_order(cleave):
    second_round = "[v.send(p, p) for p in sorted(range(3), reverse=again)]; yield"
    path = cleave.write("fickle.py", FICKLE.format(second_round=second_round))
    outcome = cleave.run(path, "complete:n=4", *faults("kill:vertex=2,round=5"))
    assert outcome.report["restarts"] == 1


def script(second_round):
    """Each vertex outputs the sum of its neighbours' IDs. The one of ID 1 runs `second_round`."""
    code = f"""import json, os, time
me = json.loads(input())
print(json.dumps({{"broadcast": me["id"]}}), flush=True)
inbox = json.loads(input())["inbox"]
if me["id"] == 1: {second_round}
print(json.dumps({{"output": sum(m for _, m in inbox), "done": True}}), flush=True)"""
    return f"--exec={sys.executable} -S -c {shlex.quote(code)}"


@pytest.mark.parametrize("packing", [1, 3])
@pytest.mark.parametrize("wrapper", ["", " | cat"])
def test_a_killed_program_of_exec_is_recovered(cleave, wrapper, packing):
    once = "os.path.lexists('pid') or (os.symlink(str(os.getpid()), 'pid'), time.sleep(600))"
    options = ["--recover", "--vertices-per-process", packing]
    job = cleave.start(script(once) + wrapper, "path:n=3", *options)
    wait_until((cleave.directory / "pid").is_symlink, "the second round")
    os.kill(int(os.readlink(cleave.directory / "pid")), signal.SIGKILL)
    outcome = job.finish(0)
    assert outcome.values == {"0": 1, "1": 2, "2": 1}
    assert outcome.report["restarts"] == 1


@pytest.mark.parametrize("packing", [1, 3])
@pytest.mark.parametrize(
    ("ending", "words"),
    [("os.kill(os.getpid(), 9)", "was killed by SIGKILL"), ("os._exit(7)", "status 7")],
)
def test_a_program_of_exec_that_always_dies_is_named(cleave, ending, words, packing):
    options = ["--recover", "--vertices-per-process", packing]
    report = cleave.run(script(ending), "path:n=3", *options, status=3).report
    assert 'vertex "1"' in report["error"]
    assert words in report["error"]
    assert report["restarts"] == 4


def test_the_size_of_the_logs_is_reported(cleave):
    def log_bytes(rounds, *options):
        outcome = cleave.run("flood", "regular:n=20,d=8", *settings(rounds=rounds), *options)
        assert ("recovery  its logs took" in outcome.stderr) == bool(options)
        return outcome.report["recovery_log_bytes"]

    assert log_bytes(10) == 0
    growth = log_bytes(20, "--recover") - log_bytes(10, "--recover")
    assert growth == 10 * 20 * (8 * (16 + 23) + 47)
