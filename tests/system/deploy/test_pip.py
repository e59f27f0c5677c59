"""pip installs the package and the command into a fresh virtual environment. This needs PyPI."""

import re
import subprocess
import sys

import pytest
from harness import REPO

pytestmark = pytest.mark.slow

KEYWORDS = """
nx.set_edge_attributes(graph, 2, "weight")
options = dict(inputs={0: "x"}, weights="weight", vertices_per_process="auto")
print(cleave.run(lambda v: f"{v.input} {v.weights}", graph, **options).vertices[0])
"""


def output(*command, cwd):
    return subprocess.check_output(command, cwd=cwd, text=True)


def from_git_url(pip, directory):
    if not (REPO / ".git").exists():
        pytest.skip("this copy is not a git repository")
    commit = output("git", "rev-parse", "HEAD", cwd=REPO).strip()
    output(pip, "install", f"git+{REPO.as_uri()}@{commit}", cwd=directory)


def from_wheel(pip, directory):
    output(pip, "wheel", "--no-deps", REPO, cwd=directory)
    (wheel,) = directory.glob("cleave-*-py3-none-linux_*.whl")
    output(pip, "install", wheel, cwd=directory)


@pytest.mark.parametrize("install", [from_git_url, from_wheel])
def test_the_readme_works_in_a_fresh_environment(tmp_path, install):
    """The environment is not activated, so nothing may depend on the PATH."""
    output(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    commands = tmp_path / "venv/bin"
    install(commands / "pip", tmp_path)
    (lines,) = re.findall(r"```python\n(.*?)```", (REPO / "README.md").read_text(), re.DOTALL)
    verdict, largest, own = output(
        commands / "python", "-c", lines + KEYWORDS, cwd="/"
    ).splitlines()
    assert (verdict[:4], largest[:18], own) == ("True", "{0: 5, 1: 6, 2: 7,", "x [2, 2, 2]")
    luby = REPO / "node/examples/luby.py"
    assert output(commands / "cleave", "run", luby, "complete:n=5", cwd="/").count("\t1\n") == 1
    assert list(tmp_path.glob("venv/lib/*/site-packages/cleave/py.typed"))
