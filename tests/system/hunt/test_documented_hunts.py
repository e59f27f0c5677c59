"""The hunts of the README and of hunt.md print what those pages show."""

import re
import shlex

import pytest
from harness import REPO

EXAMPLE = re.compile(r"```sh\ncleave (hunt [^`]*)```\n\n```\n([^`]*)```")
EXAMPLES = [
    pytest.param(command, shown, id=f"{page}-{number}", marks=pytest.mark.large)
    for page in ("README.md", "docs/hunt.md")
    for number, (command, shown) in enumerate(EXAMPLE.findall((REPO / page).read_text()))
]


def test_all_examples_are_found():
    assert len(EXAMPLES) == 4


@pytest.mark.parametrize(("command", "shown"), EXAMPLES)
def test_a_hunt_prints_what_the_page_shows(cleave, command, shown):
    (cleave.directory / "node").symlink_to(REPO / "node")
    printed = cleave(*shlex.split(command.replace("\\\n", ""))).stderr.splitlines()
    assert [line for line in printed if line in shown.splitlines()] == shown.splitlines()
