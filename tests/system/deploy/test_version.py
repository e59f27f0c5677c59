"""The number of the release is written down once, and everything that shows it agrees."""

import os
import re
import subprocess
import sys

from harness import BIN, REPO

(VERSION,) = re.findall(r"project\(cleave VERSION (\S+)", (REPO / "CMakeLists.txt").read_text())


def test_the_commands_show_it(cleave):
    for name in ("cleave", "cleave-node"):
        assert cleave("--version", executable=name).stdout == f"{name} {VERSION}\n"


def test_the_python_package_shows_it():
    script = "import cleave; print(cleave.__version__, hasattr(cleave, 'version'))"
    environment = {**os.environ, "PYTHONPATH": str(BIN.parent / "lib/python3/dist-packages")}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed == f"{VERSION} False\n"


def test_the_packages_get_it():
    for name in ("deploy/cleave.pc", "deploy/cleave-config-version.cmake", "CPackConfig.cmake"):
        assert VERSION in (BIN.parent / name).read_text()
    (pattern,) = re.findall(r"regex = '(.*)'", (REPO / "pyproject.toml").read_text())
    assert re.search(pattern, (REPO / "CMakeLists.txt").read_text())["value"] == VERSION


def test_no_other_file_repeats_it():
    paths = [REPO / name for name in ("README.md", "pyproject.toml", "docker-compose.yml")]
    for folder in ("coordinator", "deploy", "docs", "node", "proto"):
        paths += filter(os.path.isfile, (REPO / folder).rglob("*"))
    pattern = re.compile(rf"(?<![0-9.]){re.escape(VERSION)}(?!\.?[0-9])".encode())
    assert [path for path in paths if pattern.search(path.read_bytes())] == []
