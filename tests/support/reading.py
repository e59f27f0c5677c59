"""Has cleave read a graph file, and gives what it made of it."""

import json


def read(cleave, name, content, *options):
    """The edges by their labels, the number of vertices, and what the reader said."""
    outcome = cleave.run(
        "low-outdegree",
        cleave.write(name, content),
        "--method",
        "peel",
        "--vertices-per-process",
        999,
        *options,
    )
    return set(map(frozenset, outcome.rows)), outcome.report["graph"]["vertices"], outcome.stderr


def refusal(cleave, content, *options, name="bad"):
    """What cleave says about a file that it must refuse."""
    outcome = cleave("info", cleave.write(name, content), *options)
    assert outcome.status == 2, outcome.stdout
    return outcome.stderr


def info(cleave, *arguments, stdin=b""):
    """What `cleave info` finds in a graph that it must accept."""
    outcome = cleave("info", "--json", *arguments, stdin=stdin)
    assert outcome.status == 0, outcome.stderr
    return json.loads(outcome.stdout)
