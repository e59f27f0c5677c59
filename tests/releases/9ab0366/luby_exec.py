"""Luby's maximal independent set. Each vertex outputs 1 if it is in the set, and 0 if it is not.

cleave run --exec 'python3 luby_exec.py' GRAPH --seed 1
"""

import json
import random
import sys
from typing import Any


def read() -> Any:
    """The input ends if the run fails, or if a fault kills this vertex."""
    return json.loads(sys.stdin.readline() or sys.exit())


def next_round(**actions: Any) -> list[Any]:
    """Ends this round, and gives the messages that come in the next."""
    print(json.dumps(actions), flush=True)
    return [message for _port, message in read()["inbox"]]


def finish(member: bool, **actions: Any) -> None:
    print(json.dumps({"output": int(member), "done": True, **actions}), flush=True)


def main() -> None:
    me = read()
    chance = random.Random(me["seed"])
    while True:
        rank = [chance.getrandbits(32), me["id"]]
        if all(rank > theirs for theirs in next_round(broadcast=rank)):
            return finish(True, broadcast="joined", count={"members": 1})
        if next_round():
            return finish(False)


if __name__ == "__main__":
    main()
