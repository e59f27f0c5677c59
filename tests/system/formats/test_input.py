"""Edge lists are read as people write them, and a bad one is refused with its line and cause."""

import pytest
from reading import info

TRIANGLE = {"vertices": 3, "edges": 3, "max_degree": 2, "multiplicity": 1, "bipartite": False}


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\nc a",
        "\ufeffa b\r\nb c\r\nc a\r\n",
        "a b\rb c\rc a\r",
        "# one\n% two\n\n  a \t b  0.5 x\nb c 1\n\nc a 2\n",
        "a#1 b\nb c%\nc% a#1\n",
        "1 01\n01 18446744073709551616\n18446744073709551616 1\n",
        "東京 long-label\nlong-label long-label2\nlong-label2 東京\n",
    ],
)
def test_a_triangle_however_it_is_written(cleave, text):
    assert info(cleave, cleave.write("g.txt", text)) == TRIANGLE
    assert info(cleave, "-", stdin=text) == TRIANGLE


def test_loops_and_repeats_are_counted_in_a_note(cleave):
    outcome = cleave.run("split", cleave.write("g.txt", "b a\na b\nb a\nc c\na d\n"))
    assert "loops dropped: 1; repeated edges merged: 2" in outcome.stderr
    assert [row[:2] for row in outcome.rows] == [["b", "a"], ["a", "d"]]
    assert outcome.report["graph"]["vertices"] == 4


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (b"a b\r\nb c\r\nc\x00 d\r\n", 3, "NUL"),
        (b"a b\nb " + b"x" * 5000 + b"\nc d\n", 2, "4,096"),
    ],
    ids=["binary", "long label"],
)
def test_a_malformed_file_is_refused(cleave, content, line, cause):
    outcome = cleave.run("split", cleave.write("bad.txt", content), status=2)
    assert f"bad.txt:{line}: " in outcome.stderr
    assert cause in outcome.stderr
    assert outcome.result is None


@pytest.mark.parametrize(("path", "cause"), [("absent.txt", "No such file"), (".", "directory")])
def test_an_unreadable_file_is_refused(cleave, path, cause):
    assert cause in cleave.run("split", path, status=2).stderr
