"""Installed copies work from any directory, with their manual pages and completion."""

import shutil
import subprocess

import pytest
from harness import BIN

pytestmark = pytest.mark.large


def output(*command, cwd="/"):
    return subprocess.check_output(command, cwd=cwd, text=True)


def from_cmake(directory):
    output("cmake", "--install", BIN.parent, "--prefix", directory / "usr")


def from_deb(directory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("making a .deb needs dpkg-dev")
    output("cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", directory)
    (deb,) = directory.glob("*.deb")
    assert "libsodium" in output("dpkg-deb", "--field", deb, "Depends")
    output("dpkg-deb", "--extract", deb, directory)


@pytest.mark.parametrize("install", [from_cmake, from_deb])
def test_an_installed_copy_runs(tmp_path, install):
    install(tmp_path)
    usr = tmp_path / "usr"
    path = f"PATH={usr}/bin:/usr/bin:/bin"
    assert len(output("env", path, "cleave", "run", "edge-color", "cycle:n=5").splitlines()) == 6
    assert r"\-\-launcher" in (usr / "share/man/man1/cleave.1").read_text()
    assert r"\-\-advertise" in (usr / "share/man/man1/cleave-node.1").read_text()

    script = f"""source {usr}/share/bash-completion/completions/cleave
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _cleave "$1" "${{@: -1}}" "${{@: -2:1}}"
        echo "${{COMPREPLY[@]}}" """
    for words, completed in [
        ("cleave ver", "verify"),
        ("cleave run sink", "sinkless"),
        ("cleave run forests g --method st", "stars"),
        ("cleave run split --laun", "--launcher"),
        ("cleave gen hyp", "hypercube"),
        ("cleave-node --adv", "--advertise"),
    ]:
        assert output("env", path, "bash", "-c", script, "-", *words.split()).split() == [completed]
