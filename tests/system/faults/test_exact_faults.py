"""Each exact SPEC does to its message or vertex what the docs say, however the run is packed."""

import shlex
import sys

import pytest
from harness import faults, program, settings

# Each vertex sends the clock in each of its first rounds, and outputs what came when, from whom.
DIARY = """def diary(v):
    born, heard = v.round, []
    while v.round < 9:
        if v.round < 4:
            v.broadcast(v.round)
        inbox = yield v.wait(9) if v.round >= 4 else None
        heard += [f"{v.neighbors[port]}:{m}@{v.round}" for port, m in inbox.items()]
    return " ".join([f"born@{born}", *heard])
"""
CALM = "0:0@1 0:1@2 0:2@3 0:3@4"


@pytest.fixture(params=[1, 9], ids=["alone", "packed"])
def diary(request, cleave):
    def run(*specs, graph="path:n=2", options=()):
        packing = ["--vertices-per-process", request.param]
        return cleave.run(
            cleave.write("diary.py", DIARY), graph, *faults(*specs), *packing, *options
        )

    return run


@pytest.mark.parametrize(
    ("specs", "heard"),
    [
        (["drop:from=0,to=1,at=1"], "0:0@1 0:2@3 0:3@4"),
        (["drop:from=0,at=1..2"], "0:0@1 0:3@4"),
        (["drop:to=1,at=3", "drop:to=1,at=0"], "0:1@2 0:2@3"),
        (["late:from=0,to=1,at=1,by=2"], "0:0@1 0:1@4 0:2@5 0:3@6"),
        (["late:from=0,to=1,at=3,by=4"], "0:0@1 0:1@2 0:2@3 0:3@8"),
        (["late:from=0,to=1,at=0,by=2,overtake=yes"], "0:1@2 0:0@3 0:2@4 0:3@5"),
        (["late:from=0,to=1,at=3"] * 2, "0:0@1 0:1@2 0:2@3 0:3@6"),
        (["duplicate:from=0,to=1,at=1"], "0:0@1 0:1@2 0:1@3 0:2@4 0:3@5"),
        (["late:from=0,to=1,at=3,by=2", "drop:from=0,to=1,at=3"], "0:0@1 0:1@2 0:2@3"),
    ],
)
def test_a_fault_on_one_direction(diary, specs, heard):
    outcome = diary(*specs)
    assert dict(outcome.rows) == {"0": f"born@0 {CALM.replace('0:', '1:')}", "1": f"born@0 {heard}"}
    assert (outcome.report["messages"], outcome.report["unfired_faults"][1:]) == (8, [])


def test_a_cut_ends_and_may_go_around_a_side(diary):
    rows = dict(diary("cut:side=0+1,at=1..2", graph="path:n=3").rows)
    assert rows["0"] == "born@0 1:0@1 1:1@2 1:2@3 1:3@4"
    assert rows["2"] == "born@0 1:0@1 1:3@4"
    assert dict(diary("cut:edge=0-1,at=2").rows)["1"] == "born@0 0:0@1 0:1@2"
    assert dict(diary("cut:edge=0-1,round=2,until=3").rows)["1"] == "born@0 0:0@1 0:3@4"


@pytest.mark.parametrize(
    ("how", "reached"), [("", ""), (",partial=0", ""), (",reach=3+1", "13"), (",partial=1", "123")]
)
def test_a_crash_reaches_some_neighbours(diary, how, reached):
    outcome = diary(f"crash:vertex=0,at=1{how}", graph="star:n=4")
    expected = {v: "born@0 0:0@1" + " 0:1@2" * (v in reached) for v in "123"}
    assert dict(outcome.rows) == {"0": "", **expected}
    assert outcome.report["messages"] == 3 * 4 + 3 + len(reached)


def test_a_reboot_loses_the_state_and_the_inbox_even_of_a_sleeping_vertex(diary):
    assert dict(diary("reboot:vertex=1,at=2").rows)["1"] == "born@2 0:2@3 0:3@4"
    assert dict(diary("reboot:vertex=1,at=7").rows)["1"] == "born@7"
    assert dict(diary("reboot:vertex=1,round=3").rows)["1"] == "born@2 0:2@3 0:3@4"
    assert dict(diary("crash:vertex=1,at=1", "reboot:vertex=1,at=2").rows)["1"] == ""


def test_a_reboot_takes_a_returned_vertex_back_and_gives_fresh_chance(cleave):
    source = (
        "def program(v):\n    yield v.sleep_until(5 * v.id)\n    return v.random.randrange(2**60)\n"
    )
    path = cleave.write("p.py", source)
    calm = cleave.run(path, "path:n=2").values
    rebooted = cleave.run(path, "path:n=2", *faults("reboot:vertex=0,at=3")).values
    assert (rebooted["0"] != calm["0"], rebooted["1"]) == (True, calm["1"])


@pytest.mark.parametrize("packing", [1, 30])
def test_a_reboot_ends_the_children_of_a_vertex(cleave, packing):
    """The program is over by clock 4, so a reboot of all at 0 changes nothing, and at 2 it ends."""
    options = ["--vertices-per-process", packing]
    calm = cleave.run(program("children"), "gnp:n=20,p=0.3", *options)
    again = cleave.run(program("children"), "gnp:n=20,p=0.3", *options, *faults("reboot:p=1,at=0"))
    assert again.result == calm.result
    later = cleave.run(program("children"), "gnp:n=20,p=0.3", *options, *faults("reboot:p=1,at=2"))
    assert (len(later.report["faults"]), later.report["stuck"]) == (20, [])


IN_JSON = """import json
line = json.loads(input())
heard = [f"born@{line['round']} of {line['vertices']}"]
while line["round"] < 4:
    print(json.dumps({"broadcast": 7} if line["round"] == 0 else {"wait": 4}), flush=True)
    line = json.loads(input())
    heard += [f"{m}@{line['round']}" for _, m in line["inbox"]]
print(json.dumps({"output": " ".join(heard), "done": True}), flush=True)"""


@pytest.mark.parametrize(
    ("spec", "heard"),
    [
        ("forge:from=0,to=1,at=0,message=3432", "born@0 of 2 42@1"),
        ("forge:from=0,to=1,at=2,message=3432", "born@0 of 2 7@1 42@3"),
        ("forge:from=0,to=1,at=0..2,message=35", "born@0 of 2 5@1 5@2 5@3"),
        ("forge:from=0,to=1,message=35", "born@0 of 2 5@1"),
        ("reboot:vertex=1,at=2", "born@2 of 2"),
    ],
)
def test_forgeries_and_reboots_of_a_script(cleave, spec, heard):
    command = f"--exec=exec {sys.executable} -S -c {shlex.quote(IN_JSON)}"
    outcome = cleave.run(command, "path:n=2", *faults(spec))
    assert dict(outcome.rows) == {"0": "born@0 of 2 7@1", "1": heard}


def test_a_traitor_keeps_drops_or_replaces_and_only_with_what_it_has_seen(diary):
    rows = dict(diary("byzantine:vertex=0", graph="star:n=9").rows)
    heard = [word for v in "12345678" for word in rows[v].split()[1:]]
    sent_and_at = [tuple(map(int, word[2:].split("@"))) for word in heard]
    assert 12 < len(heard) < 32
    assert {sent == at - 1 for sent, at in sent_and_at} == {True, False}
    assert all(sent < at for sent, at in sent_and_at)
    assert len(rows["0"].split()) == 1 + 32


def test_a_held_message_keeps_all_from_being_quiet_and_a_later_fault_does_not(cleave):
    source = """def program(v):
    v.broadcast(0)
    while (yield v.wait_quiet()): pass
    quiet_at = v.round
    yield v.sleep_until(30)
    return quiet_at
"""
    path = cleave.write("p.py", source)
    held = cleave.run(path, "path:n=2", *faults("late:from=0,to=1,at=0,by=5"))
    assert held.values == {"0": 7, "1": 7}
    assert cleave.run(path, "path:n=2", *faults("crash:vertex=0,at=20")).rows == [
        ["0", ""],
        ["1", "2"],
    ]


def test_a_masked_fault_by_the_clock_adds_no_round(diary):
    calm, killed = diary(), diary("kill:vertex=0,at=7")
    assert (killed.result, killed.report["rounds"]) == (calm.result, calm.report["rounds"])
    assert killed.report["restarts"] == 1


@pytest.mark.parametrize(("wait", "last"), [("", 6), (" v.wait()", 0)])
def test_stop_at_keeps_the_outputs_so_far(cleave, wait, last):
    path = cleave.write(
        "p.py", f"def p(v):\n    while True:\n        v.output(v.round)\n        yield{wait}\n"
    )
    outcome = cleave.run(path, "path:n=2", "--stop-at", 6)
    assert outcome.values == {"0": last, "1": last}
    assert (outcome.report["local_rounds"], outcome.report["stuck"]) == (6, [])
    assert "stopped   at clock 6" in outcome.stderr
    assert cleave.run(
        path, "path:n=2", "--stop-at", 6, "--verify-as", "vertex-color", status=1
    ).result


def test_stop_at_leaves_a_shorter_run_alone(cleave):
    outcome = cleave.run("flood", "path:n=2", *settings(rounds=3), "--stop-at", 3)
    assert outcome.report["local_rounds"] == 3
    assert "stopped" not in outcome.stderr


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("drop:from=0,to=2", 'no edge between "0" and "2"'),
        ("drop:from=9", 'no vertex "9"'),
        ("drop:from=0,edge=0-1", "only one of"),
        ("drop:at=3..1", "a span such as 2..5"),
        ("drop:at=x", "at takes a time"),
        ("drop:at=1,round=2", "choose one way"),
        ("crash:vertex=0,reach=2", '"2", which is no neighbour of "0"'),
        ("crash:vertex=0,reach=1+", 'no vertex ""'),
        ("crash:vertex=0,reach=1,partial=1", "only one of reach and partial"),
        ("crash:partial=2", "partial takes a number from 0 to 1"),
        ("crash:from=0", "Its keys are: host vertex count p at round reach partial"),
        ("late:by=0", "by takes a whole number from 1"),
        ("late:overtake=maybe", "yes or no"),
        ("forge:from=0,to=1", "message=HEX"),
        ("forge:message=abc", "two digits for each byte"),
        ("cut:side=0+7", 'no vertex "7"'),
        ("byzantine:edge=0-1", 'no key "edge"'),
    ],
)
def test_a_bad_spec_names_its_cause(cleave, spec, cause):
    assert cause in cleave.run("flood", "path:n=3", *faults(spec), status=2).stderr
