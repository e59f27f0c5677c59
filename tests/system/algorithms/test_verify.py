"""Each verifier accepts a right answer, and rejects a wrong one by naming the place."""

import networkx as nx
import oracle
import pytest
from harness import program, settings

PATH = "a b\nb c\nc d\n"
COLORS = "source target color"


def verify(cleave, problem, graph, rows, *options):
    """`rows` are separated by commas, and their columns by spaces."""
    text = rows.replace(", ", "\n").replace(" ", "\t") + "\n"
    files = cleave.write("g.txt", graph), cleave.write("r.tsv", text)
    return cleave("verify", problem, *files, *options)


def star(leaves):
    return "".join(f"hub {leaf}\n" for leaf in range(leaves))


@pytest.mark.parametrize(("problem", "method"), oracle.METHODS)
def test_the_result_of_a_run_verifies(cleave, problem, method):
    graph = cleave.write_graph(nx.gnp_random_graph(20, 0.5, seed=1))
    run = cleave.run(problem, graph, "--method", method, "--vertices-per-process", 20)
    outcome = cleave("verify", problem, graph, "-", "--method", method, stdin=run.result)
    assert outcome.status == 0, outcome.stderr


def test_rows_may_come_in_any_order_and_direction(cleave):
    assert verify(cleave, "edge-color", PATH, f"{COLORS}, d c 7, a b 7, c b 3").status == 0


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a b 0, b c 0, c d 1", 'vertex "b": its edges to "a" and "c" have the same colour'),
        ("a b 0, c d 0", 'edge "b" - "c": it has no value'),
        ("a b 0, b c 1, c d 0, a d 1", 'edge "a" - "d" is not in the graph'),
        ("a b 0, b c 1, c d 0, a x 1", 'edge "a" - "x" is not in the graph'),
        ("a b 0, b c 1, c d 0, c b 1", 'edge "b" - "c": it is in the result twice'),
    ],
    ids=["clash", "missing", "extra", "unknown vertex", "doubled"],
)
def test_a_wrong_coloring_is_rejected(cleave, rows, message):
    outcome = verify(cleave, "edge-color", PATH, f"{COLORS}, {rows}")
    assert outcome.status == 1
    assert message in outcome.stderr


def test_the_palette_depends_on_the_method(cleave):
    arguments = "edge-color", PATH + "d e\n", f"{COLORS}, a b 0, b c 1, c d 2, d e 3"
    assert verify(cleave, *arguments).status == 0
    outcome = verify(cleave, *arguments, "--method", "panconesi-rizzi")
    assert outcome.status == 1
    assert "4 colours, and the bound is 3" in outcome.stderr


@pytest.mark.parametrize(("red", "status"), [(55, 0), (56, 1), (45, 0), (44, 1)])
def test_the_bound_of_a_split_is_exact(cleave, red, status):
    rows = ", ".join(f"hub {leaf} {int(leaf < red)}" for leaf in range(100))
    outcome = verify(cleave, "split", star(100), f"{COLORS}, {rows}")
    assert outcome.status == status
    assert ('vertex "hub": 56 of its 100' in outcome.stderr) == bool(status)


def test_a_split_has_two_colours(cleave):
    outcome = verify(cleave, "split", PATH, f"{COLORS}, a b 0, b c 1, c d 2")
    assert outcome.status == 1
    assert 'edge "c" - "d"' in outcome.stderr


@pytest.mark.parametrize(
    ("problem", "right", "wrong"),
    [("flood", "a 3, b 3", "a 3, b 2"), ("relay", "a 1, b 2", "a 1, b 1")],
)
def test_a_benchmark_must_deliver_every_message(cleave, problem, right, wrong):
    for rows, status in [(right, 0), (wrong, 1)]:
        outcome = verify(cleave, problem, "a b\n", f"vertex value, {rows}", *settings(rounds=3))
        assert outcome.status == status


@pytest.mark.parametrize(
    ("rows", "line"), [("a b 0", 1), (f"{COLORS}, a b 0, b c red", 3), (f"{COLORS}, a", 2)]
)
def test_a_file_that_is_no_result_is_bad_input(cleave, rows, line):
    outcome = verify(cleave, "edge-color", PATH, rows)
    assert outcome.status == 2
    assert f"r.tsv:{line}: " in outcome.stderr


def test_the_two_ends_of_an_edge_must_agree(cleave):
    outcome = cleave.run(program("disagree"), nx.Graph([("a", "b")]), status=1)
    assert 'edge "a" - "b": its two ends disagree' in outcome.stderr
    assert outcome.report["verified"] is False


def test_control_characters_in_labels_are_escaped_and_read_back(cleave):
    graph = cleave.write("g.txt", "\x1b[2J a\\b\n\\x1b[2J \u009b\n")
    run = cleave.run("edge-color", graph)
    assert [row[:2] for row in run.rows] == [["\\x1b[2J", "a\\b"], ["\\x5cx1b[2J", "\\xc2\\x9b"]]
    assert cleave("verify", "edge-color", graph, "-", stdin=run.result).status == 0


@pytest.mark.parametrize(
    ("problem", "rows", "message"),
    [
        ("orient", "hub 0, hub 1, hub 2, 3 hub", None),
        ("orient", "hub 0, hub 1, hub 2, hub 3", "its out-degree is 4, and the bound is 3"),
        ("orient", "0 hub, 1 hub, 2 hub, 3 hub", "its in-degree is 4, and the bound is 3"),
        ("low-outdegree", "hub 0, hub 1, 2 hub, 3 hub", None),
        ("low-outdegree", "hub 0, hub 1, hub 2, 3 hub", "its out-degree is 3, and the bound is 2"),
    ],
)
def test_degrees_in_an_orientation(cleave, problem, rows, message):
    outcome = verify(cleave, problem, star(4), f"source target, {rows}")
    assert outcome.status == (1 if message else 0)
    assert not message or f'vertex "hub": {message}' in outcome.stderr


K4 = "a b\na c\na d\nb c\nb d\nc d\n"
TWO_TRIANGLES = "a b\nb c\nc a\nx y\ny z\nz x\nc x\n"


@pytest.mark.parametrize(
    ("problem", "graph", "rows", "message"),
    [
        ("sinkless", K4, "a b, b c, c d, d a, a c, b d", None),
        ("sinkless", K4, "a b, b c, c d, a d, a c, b d", 'vertex "d": it is a sink'),
        ("sinkless", K4, "a b, b c, c d, d a, a c", 'edge "b" - "d": it has no value'),
        (
            "sinkless",
            K4,
            "a b, b c, c d, d a, a c, b d, d b",
            '"b" - "d": it is in the result twice',
        ),
        ("sinkless", PATH, "a b, c b, c d, d a", 'edge "d" - "a" is not in the graph'),
        ("balanced", star(4), "hub 0, hub 1, hub 2, 3 hub", None),
        (
            "balanced",
            star(4),
            "hub 0, hub 1, hub 2, hub 3",
            '"hub": its in-degree is 0, and it needs 1',
        ),
        ("balanced", star(4), "0 hub, 1 hub, 2 hub, 3 hub", '"hub": its out-degree is 0'),
        ("low-outdegree --method peel", K4, "a b, b c, c d, a d, a c, b d", None),
        (
            "low-outdegree --method peel",
            K4,
            "a b, b c, c d, d a, a c, b d",
            '"a" - "d": it closes a directed cycle',
        ),
        ("forests", K4, "a b 0, b c 0, c d 0, a d 1, a c 1, b d 1", None),
        ("forests", K4, "a b 0, b c 0, c d 1, a d 1, a c 0, b d 1", '"b" - "c": it closes a cycle'),
        ("forests", K4, "a b 0, b c 1, c d 2, a d 3, a c 4, b d 4", "5 parts, and the bound is 4"),
        ("pseudoforests", TWO_TRIANGLES, "a b 0, b c 0, c a 0, x y 0, y z 0, z x 0, c x 1", None),
        (
            "pseudoforests",
            TWO_TRIANGLES,
            "a b 0, b c 0, c a 0, x y 0, y z 0, z x 0, c x 0",
            '"c" - "x": it puts two cycles',
        ),
        (
            "pseudoforests",
            K4,
            "a b 0, b c 0, c d 1, a d 0, a c 0, b d 0",
            '"b" - "d": it puts two cycles',
        ),
    ],
)
def test_orientations_and_decompositions(cleave, problem, graph, rows, message):
    problem, *options = problem.split()
    header = "source target part" if "forests" in problem else "source target"
    outcome = verify(cleave, problem, graph, f"{header}, {rows}", *options)
    assert outcome.status == (1 if message else 0)
    assert not message or message in outcome.stderr
