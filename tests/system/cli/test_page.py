"""The page of --html, in headless Chromium. CLEAVE_SCREENSHOTS=DIR saves a picture of each."""

import json
import os
import shlex
import sys

import networkx as nx
import oracle
import pytest
from harness import REPO, faults, program, settings, shared_graph, wait_until
from hosts import launched

webdriver = pytest.importorskip("selenium.webdriver")
pytestmark = pytest.mark.xdist_group("browser")

from chromium import is_installed, open_page, start_chromium  # noqa: E402

HOSTILE = ["<script>alert(1)</script>", "</script><img/src=x>", "<!--", "&amp;"]
SMALL = REPO / "deploy" / "small-graph.txt"
TAIL, HEAD = "\0tail", "\0head"


@pytest.fixture(scope="module")
def browser():
    if not is_installed():
        pytest.skip("Chromium and its driver are not installed")
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def show(cleave, browser, request):
    def show(problem, graph, *options, status=0, at=""):
        page = cleave.directory / "run.html"
        outcome = cleave.run(
            problem, graph, "--vertices-per-process", 500, *options, "--html", page, status=status
        )
        open_page(browser, page.as_uri() + at)
        if directory := os.environ.get("CLEAVE_SCREENSHOTS"):
            browser.save_screenshot(f"{directory}/{request.node.originalname}.png")
        return outcome

    yield show
    assert browser.get_log("browser") == []


def scenes(browser, *rounds):
    """What is drawn in each of the rounds, or in every step, with labels in place of indices."""
    return json.loads(
        browser.execute_script(
            """const { labels, edges } = data.drawing;
        const named = (set) => [...set].map((v) => labels[v]).sort();
        const at = (e) => labels[edges[e >> 1][e & 1]], end = (e) => `${at(e)} ${at(e ^ 1)}`;
        const by = (name, list) => Object.fromEntries(list.map((x, i) => [name(i), x]));
        const all = player.history.changes.map((_, i) => i + 1);
        const rounds = arguments.length ? [...arguments] : all;
        return JSON.stringify(rounds.map((round) => {
          const s = player.history.scene(round - 1);
          const sent = (kind) => s.messages.filter((m) => m.kind === kind).map((m) => end(m.place));
          return { ends: by(end, s.ends), values: by((v) => labels[v], s.values),
            roles: by((v) => labels[v], s.roles), awake: named(s.awake), dead: named(s.dead),
            rebuilt: named(s.rebuilt), hostLost: named(s.hostLost), sent: sent(SENT).sort(),
            lost: sent(LOST).sort(), cut: [...s.cut].map((e) => end(2 * e)),
            logs: s.logs.map((line) => line.text).sort() };
        }))""",
            *rounds,
        )
    )


def press(browser, *keys):
    webdriver.ActionChains(browser).send_keys(*keys).perform()


def click_vertex(browser, label):
    x, y = browser.execute_script(
        """const at = player.drawing.points[data.drawing.labels.indexOf(arguments[0])];
        const box = byId("graph").getBoundingClientRect();
        return [box.x + at.x, box.y + at.y]""",
        label,
    )
    actions = webdriver.ActionChains(browser, duration=0)
    actions.w3c_actions.pointer_action.move_to_location(round(x), round(y)).click()
    actions.perform()


def listed(browser, name):
    return browser.execute_script(
        "return [...byId(arguments[0]).querySelectorAll('tr')]"
        ".map((row) => [...row.cells].map((cell) => cell.textContent))",
        f"vertex-{name}",
    )


def text(browser, name):
    return browser.find_element("id", name).get_attribute("textContent")


def picture(browser):
    return browser.execute_script("return document.getElementById('graph').toDataURL()")


def test_the_counts_of_rounds_begin_with_the_local_ones(show, browser):
    report = show(program("quiet"), "path:n=9").report
    cells = [cell.text for cell in browser.find_elements("css selector", "#rounds > *")]
    assert cells[0::3] == ["LOCAL rounds", "global waits", "executed rounds"]
    assert cells[1::3] == [f"{report[key]:,}" for key in ("local_rounds", "global_waits", "rounds")]
    assert "Not the time of a real network" in cells[2]
    show("flood", "path:n=2", *settings(rounds=1))
    assert "common clock" in text(browser, "rounds")


def test_an_empty_promise_is_not_called_verified(show, browser):
    show("balanced", "complete:n=6", "--method", "randomized")
    assert text(browser, "verdict") == "Nothing was promised"
    assert "below degree 15" in text(browser, "promise")


def test_the_controls(show, browser):
    show("edge-color", SMALL, at="#round=3")
    assert "Verified" in text(browser, "verdict")
    assert "round 3 · split level 1" in text(browser, "moment")
    assert "degree splitting (§3)" in text(browser, "caption")
    assert browser.execute_script(
        """return ["graph", "legend", "controls", "chart", "phases"].every((id) => {
          const box = byId(id).getBoundingClientRect();
          return box.height > 10 && box.top >= 0 && box.bottom <= 720 && box.right <= 1280;
        }) && byId("graph").clientHeight > 400"""
    )
    third = picture(browser)
    press(browser, webdriver.Keys.RIGHT)
    assert "round 4 " in text(browser, "moment")
    assert picture(browser) != third
    browser.execute_script("byId('back').click()")
    assert picture(browser) == third
    for on, off in [("byId('zoom-in')", "byId('zoom-fit')"), 2 * ["byId('legend').firstChild"]]:
        browser.execute_script(f"{on}.click()")
        assert picture(browser) != third
        browser.execute_script(f"{off}.click()")
        assert picture(browser) == third
    graph = browser.find_element("id", "graph")
    webdriver.ActionChains(browser, duration=0).drag_and_drop_by_offset(graph, 30, 20).perform()
    assert browser.execute_script("return player.drawing.view") == {"zoom": 1, "x": 30, "y": 20}
    browser.execute_script("player.go(28); byId('speed').value = 60; byId('play').click()")
    wait_until(lambda: browser.current_url.endswith("#result"), "the end of the play")
    assert text(browser, "moment") == "the result"


def test_the_trace_follows_a_token(show, browser):
    show("relay", nx.cycle_graph(5), *settings(rounds=4), "--vertices-per-process", 2)
    steps = scenes(browser)
    assert [len(step["sent"]) for step in steps] == [1, 1, 1, 1, 0]
    for step, following in zip(steps[:3], steps[1:], strict=False):
        assert step["sent"][0].split()[1:] == following["awake"]


@pytest.mark.parametrize(
    ("run", "graph", "seen"),
    [
        ("split", SMALL, {"red", "blue", "source", "flipped a path"}),
        ("orient --method randomized", SMALL, {"source"}),
        ("edge-color --eps 0.5", "complete:n=16", {"red", "red / blue"}),
        ("edge-color --method coarse", SMALL, {"part 0"}),
        ("sinkless", "regular:n=40,d=3", {"needs an edge", "short", "long"}),
        ("sinkless --method randomized", "regular:n=30,d=6", {"good", "bad, Type III"}),
        ("sinkless --method randomized --set radius=1", "regular:n=60,d=3", {"cluster centre"}),
        ("forests --method cycles", SMALL, {TAIL}),
        *((f"{problem} --method {method}", SMALL, set()) for problem, method in oracle.METHODS),
    ],
)
def test_the_last_step_shows_the_result(show, browser, run, graph, seen):
    problem, *options = run.split()
    result = show(problem, graph, *options).result.decode()
    expected = {}
    for u, v, *value in [line.split() for line in result.splitlines() if line[0] != "#"][1:]:
        value = [["red", "blue"][int(value[0])]] if problem == "split" else value
        expected[f"{u} {v}"], expected[f"{v} {u}"] = 2 * value or (TAIL, HEAD)
    steps = scenes(browser)
    assert steps[-1]["ends"] == expected
    assert seen <= {
        x for step in steps[:-1] for key in ("ends", "roles") for x in step[key].values()
    }
    if "red / blue" in seen:  # The quarters publish their colours as the result has them.
        for step in steps:
            assert all(x == expected[end] for end, x in step["ends"].items() if x.isdigit())


def test_among_thousands_of_edges_no_colour_hides_another(show, browser):
    show("split", "complete:n=80")
    red, blue = browser.execute_script(
        """const layer = player.drawing.edgeLayer, counts = [0, 0];
        const { data } = layer.getContext("2d").getImageData(0, 0, layer.width, layer.height);
        for (let i = 0; i < data.length; i += 4) if (data[i + 3]) counts[+(data[i] < 99)]++;
        return counts"""
    )
    assert 10_000 < red < 1.3 * blue < 1.7 * red


def test_names_keep_clear_of_arrowheads(show, browser):
    show("sinkless", SMALL)
    assert "direction" in text(browser, "legend")
    boxes, tips = browser.execute_script(
        """const { drawing, scene } = player;
        const tails = [...scene.ends.keys()].filter((e) => scene.ends[e] === TAIL);
        return [drawing.nameBoxes, tails.map((end) => drawing.arrowSpot(end))]"""
    )
    assert (len(boxes), len(tips)) == (29, 68)
    for box in boxes:
        for tip in tips:
            x, y = tip["x"] - 7 * tip["dx"], tip["y"] - 7 * tip["dy"]
            assert abs(x - box["x"]) > box["half"] + 4 or abs(y - box["y"]) > 10


def test_an_output_that_is_a_chosen_id_shows_as_its_label(show, browser, cleave):
    source = """import cleave
def program(v):
    v.output(cleave.Label(5))
    yield
    return cleave.Label(v.neighbors[0])
"""
    ids = cleave.write("ids", "0 4000000000\n1 7\n")
    show(cleave.write("p.py", source), nx.path_graph(2), "--ids", ids)
    first, last = scenes(browser, 1, 2)
    assert first["values"] == {"0": "no such ID", "1": "no such ID"}
    assert last["values"] == {"0": "1", "1": "0"}


def test_a_middle_round_shows_what_was_published(show, browser, cleave):
    outcome = show(program("publisher"), nx.cycle_graph(3), "--ids", "reverse")
    last, second, first = scenes(browser, 4, 2, 1)
    assert first["values"] == {"0": "2", "1": "1", "2": "0"}
    assert set(first["roles"].values()) == {"parent"}
    assert sorted(first["ends"].values()) == 3 * [HEAD] + 3 * [TAIL]
    assert sorted(second["ends"].values()) == 3 * ["105"] + 3 * ["part / word"]
    assert set(second["roles"].values()) == {"first\nsecond"}
    assert set(last["ends"].values()) == {"-1.5"}
    assert set(last["values"].values()) == {"2"}  # The label of ID 0.
    assert set(last["roles"].values()) == {None}
    assert (
        cleave.run(program("publisher"), nx.cycle_graph(3), "--ids", "reverse").result
        == outcome.result
    )


EXEC_PROGRAM = """
import json, sys
evil = sys.argv[1]
input()
print(json.dumps({"broadcast": [evil], "role": evil, "publish": {"a": 1}, "phase": evil,
                  "log": evil, "publish_edges": [[0, evil]], "publish_directions": [[1, True]]}),
      flush=True)
input()
print(json.dumps({"role": None, "output": 7, "done": True}), flush=True)
"""
PYTHON_PROGRAM = f"""
import cleave
def main(v):
    evil = {HOSTILE[1]!r}
    v.broadcast((evil, -2**40, {{1: None}}, 0.5, [-2**70, {{True}}]))
    v.publish_role(evil), v.publish({{"a": 1}}), v.phase(evil), v.log(evil)
    v.publish_edge(0, evil), v.publish_direction(1, True)
    yield
    v.publish_role(None)
    return 7
"""


@pytest.mark.parametrize("language", ["exec", "python"])
def test_a_vertex_shows_its_state_and_mail_as_text(show, browser, cleave, language):
    evil, graph = HOSTILE[1], nx.cycle_graph(HOSTILE)
    if language == "exec":
        command = shlex.join([sys.executable, "-S", str(cleave.write("p.py", EXEC_PROGRAM)), evil])
        show(f"--exec={command}", graph, at="#round=1")
        value, message = '{"a":1}', f'["{evil}"]'
    else:
        show(cleave.write("p.py", PYTHON_PROGRAM), graph, at="#round=1")
        value, message = "{'a': 1}", str((evil, -(2**40), {1: None}, 0.5, [-(2**70), {True}]))
    click_vertex(browser, HOSTILE[0])
    assert text(browser, "vertex-name") == f"Vertex {HOSTILE[0]}"
    assert text(browser, "vertex-state") == f"{evil} · value {value} · awake"
    assert listed(browser, "inbox") == []
    assert sorted(listed(browser, "outbox")) == sorted([f"to {u}", message] for u in HOSTILE[1::2])
    assert listed(browser, "log") == [[evil]]
    assert {state for _, state in listed(browser, "edges")} == {evil, "outgoing"}
    assert evil in text(browser, "legend")
    assert len(browser.find_elements("css selector", "script, img")) == 2
    press(browser, webdriver.Keys.RIGHT)
    assert sorted(listed(browser, "inbox")) == sorted([f"from {u}", message] for u in HOSTILE[1::2])
    assert text(browser, "vertex-state") == "value 7 · awake"


def test_faults_are_drawn_when_they_strike(show, browser):
    specs = faults("drop:p=1,round=2", "crash:vertex=0,round=3", "cut:vertex=3,round=4")
    show("flood", nx.path_graph(4), *settings(rounds=5), *specs, status=None)
    steps = scenes(browser, 1, 2, 3, 4)
    assert [step["dead"] for step in steps] == [[], [], ["0"], ["0"]]
    assert [step["cut"] for step in steps] == [[], [], [], ["2 3"]]
    assert (steps[0]["lost"], steps[1]["sent"], len(steps[1]["lost"])) == ([], [], 6)
    browser.execute_script("player.go(1)")
    assert "6 messages dropped" in text(browser, "strikes")
    assert "dropped message" in text(browser, "legend")


def test_the_page_of_a_counterexample_opens_at_its_first_fault(cleave, browser):
    arguments = "flood", "path:n=3", *settings(rounds=9), "--allow", "drop:at=5"
    assert cleave("hunt", *arguments, "-o", "found").status == 1
    page = (cleave.directory / "found/counterexample.html").as_uri()
    open_page(browser, page)
    assert text(browser, "moment").startswith("round 6 ")
    assert "1 message dropped" in text(browser, "strikes")
    open_page(browser, page + "#result")
    assert text(browser, "moment") == "the result"


def test_the_faults_of_the_textbooks_are_drawn_and_marked_in_the_inbox(show, browser, cleave):
    source = """import json
while json.loads(input())["round"] < 6: print('{"broadcast": 1}', flush=True)
print('{"done": true}', flush=True)"""
    command = f"--exec=exec {sys.executable} -S {cleave.write('p.py', source)}"
    specs = faults(
        "forge:from=0,to=1,at=0,message=37", "late:from=2,to=1,at=0", "reboot:vertex=3,at=1"
    )
    specs += faults(
        "duplicate:from=0,to=1,at=1", "cut:edge=2-3,at=2..3", "cut:edge=0-1,round=5,until=5"
    )
    show(command, "path:n=4", *specs, at="#round=1")
    assert text(browser, "strikes") == "1 message held back · 1 message forged"
    assert "forged message" in text(browser, "legend")
    click_vertex(browser, "1")
    inboxes = []
    for step in (1, 2, 3):
        browser.execute_script(f"player.go({step})")
        inboxes.append(listed(browser, "inbox"))
        assert ("rebooted" in text(browser, "legend")) == (step == 1)
    assert inboxes[0] == [["from 0", "7 (forged)"], ["from 2", "1 (held back)"]]
    assert ["from 2", "1 (late)"] in inboxes[1]
    assert ["from 0", "1 (duplicated)"] in inboxes[2]
    cuts = [step["cut"] for step in scenes(browser)]
    assert cuts == [[], [], ["2 3"], ["2 3"], ["0 1"], [], []]


def test_packing_and_replay_change_nothing_that_is_drawn(show, browser):
    show("edge-color", SMALL)
    clean = scenes(browser)
    hosts = launched("a,b")
    specs = faults("kill:vertex=8,round=5", "lose:host=b,round=20")
    show("edge-color", SMALL, "--vertices-per-process", 4, "--recover", *hosts, *specs)
    steps = scenes(browser)
    assert [i + 1 for i, step in enumerate(steps) if step["rebuilt"]] == [5, 20]
    assert "8" in steps[4]["rebuilt"]
    assert steps[19]["hostLost"] == steps[19]["rebuilt"]
    assert [step | {"rebuilt": [], "hostLost": []} for step in steps] == clean
    browser.execute_script("player.go(19)")
    assert "host b lost" in text(browser, "strikes")


@pytest.mark.large
def test_past_the_limits_the_page_says_what_it_left_out(show, browser, cleave):
    show(program("publisher"), "complete:n=30", *settings(noisy_rounds=140))
    assert (cleave.directory / "run.html").stat().st_size < 10 << 20
    assert "leaves out the messages after round" in text(browser, "note")
    browser.execute_script("player.go(0)")
    click_vertex(browser, "0")
    assert listed(browser, "outbox")[0][1].endswith("… (72 bytes)")
    browser.execute_script("player.go(142)")
    assert "messages left out" in text(browser, "moment")
    assert "Left out" in text(browser, "vertex-outbox")


@pytest.mark.slow
@pytest.mark.large
def test_the_page_of_a_real_graph_is_whole_and_small(show, browser, cleave):
    show("edge-color", shared_graph("email-Eu-core.txt"))
    assert (cleave.directory / "run.html").stat().st_size < 10 << 20
    assert text(browser, "note") == ""


def test_damage(show, browser):
    outcome = show(
        "edge-color",
        "grid:rows=10,cols=16",
        *faults("crash:vertex=55,round=3", "drop:p=0.02,round=8"),
        status=1,
    )
    assert "broken" in text(browser, "verdict")
    assert "faults" in text(browser, "phases")
    assert (
        f"Damage ({sum(map(len, map(outcome.report['damage'].get, ('vertices', 'edges'))))})"
        in text(browser, "tables")
    )


def test_labels_are_text(show, browser):
    show(program("bfs"), nx.cycle_graph(HOSTILE))
    assert all(label in text(browser, "tables") for label in HOSTILE)
    assert len(browser.find_elements("css selector", "script, img")) == 2
    assert text(browser, "verdict") == "Not checked"


def test_a_large_graph_gets_the_chart_and_a_note(show, browser):
    show("sinkless", "regular:n=3000,d=4")
    assert "too large to draw" in text(browser, "note")
    assert not browser.find_element("id", "slider").is_displayed()


def test_a_failed_run_and_an_empty_graph(show, browser):
    show("edge-color", "cycle:n=9", "--max-rounds", 3, status=3)
    assert "--max-rounds" in text(browser, "error")
    show("edge-color", nx.empty_graph(0))
    assert "Verified" in text(browser, "verdict")


def test_parallel_edges_fan_out(show, browser, cleave):
    graph = cleave.write("g.txt", "1 1\n1 1\n1 2\n2 1\n1 2\n1 1\n2 2\n")
    show("orient", graph, "--keep-repeats", "--bipartite")
    assert "R/1" in text(browser, "tables")
    bends = browser.execute_script("return bendsOf([[0, 1], [1, 2], [1, 0], [0, 1], [1, 0]])")
    assert bends[1] is None
    assert len({bends[0], -bends[2], bends[3], -bends[4]}) == 4
