"""The page of --html, in headless Chromium. CLEAVE_SCREENSHOTS=DIR saves a picture of each."""

import os
import shutil

import networkx as nx
import pytest
from harness import faults, program, settings

webdriver = pytest.importorskip("selenium.webdriver")
pytestmark = pytest.mark.xdist_group("browser")

HOSTILE = ["<script>alert(1)</script>", "</script><img/src=x>", "<!--", "&amp;"]


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromedriver"):
        pytest.skip("Chromium and its driver are not installed")
    options = webdriver.ChromeOptions()
    for flag in [
        "headless",
        "no-sandbox",
        "disable-dev-shm-usage",
        "disable-background-networking",
        "disable-component-update",
        "host-resolver-rules=MAP * ~NOTFOUND",
        "window-size=1200,1100",
    ]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    with webdriver.Chrome(options=options, service=service) as driver:
        yield driver


@pytest.fixture
def show(cleave, browser, request):
    def show(problem, graph, *options, status=0):
        page = cleave.directory / "run.html"
        outcome = cleave.run(
            problem, graph, "--vertices-per-process", 500, *options, "--html", page, status=status
        )
        browser.get(page.as_uri())
        if directory := os.environ.get("CLEAVE_SCREENSHOTS"):
            browser.save_screenshot(f"{directory}/{request.node.originalname}.png")
        return outcome

    yield show
    assert browser.get_log("browser") == []


def text(browser, name):
    return browser.find_element("id", name).get_attribute("textContent")


def picture(browser):
    return browser.execute_script("return document.getElementById('graph').toDataURL()")


def test_the_counts_of_rounds_begin_with_the_local_ones(show, browser):
    report = show(program("quiet"), "path:n=9").report
    cells = [cell.text for cell in browser.find_elements("css selector", "#rounds > *")]
    assert cells[0::3] == ["LOCAL rounds", "global waits", "executed rounds"]
    assert cells[1::3] == [f"{report[key]:,}" for key in ("local_rounds", "global_waits", "rounds")]
    assert "common clock" in cells[2]


def test_an_empty_promise_is_not_called_verified(show, browser):
    show("balanced", "complete:n=6", "--method", "randomized")
    assert text(browser, "verdict") == "Nothing was promised"
    assert "below degree 15" in text(browser, "promise")


def test_a_colouring_and_its_rounds(show, browser):
    show("edge-color", nx.les_miserables_graph())
    assert "Verified" in text(browser, "verdict")
    assert "(2+ε)Δ" in text(browser, "promise")
    slider, result = browser.find_element("id", "slider"), picture(browser)
    slider.send_keys(webdriver.Keys.HOME)
    assert "round 1 · split level 1 · 77 awake" in text(browser, "moment")
    # Two rounds look alike exactly if the same vertices are awake and the same edges speak.
    activity = browser.execute_script(
        "return rounds.slice(0, 6).map(r => JSON.stringify([r[3], r[4]]))"
    )
    pictures = []
    for _ in activity:
        pictures.append(picture(browser))
        slider.send_keys(webdriver.Keys.RIGHT)
    assert [pictures.index(p) for p in pictures] == [activity.index(a) for a in activity]
    assert len({result, *pictures}) >= 3
    assert result not in pictures
    slider.send_keys(webdriver.Keys.END)
    assert picture(browser) == result


def test_the_trace_follows_a_token(show, browser):
    show("relay", nx.cycle_graph(5), *settings(rounds=4), "--vertices-per-process", 2)
    rounds = browser.execute_script("return rounds.map(r => [r[3].length, r[4].length])")
    assert rounds == [[5, 1], [1, 1], [1, 1], [1, 1]]


def test_an_orientation(show, browser):
    show("sinkless", "grid:rows=8,cols=12")
    assert "from source to target" in text(browser, "legend")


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
