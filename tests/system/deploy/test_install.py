"""Installed copies work from any directory, with their manual pages and completion."""

import re
import shutil
import subprocess

import pytest
from harness import BIN, REPO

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
    luby = usr / "share/doc/cleave/examples/luby.py"
    assert output("env", path, "cleave", "run", luby, "complete:n=3").count("\t1\n") == 1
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
        ("cleave info g --merge-weights s", "sum"),
        ("cleave gen hyp", "hypercube"),
        ("cleave-node --adv", "--advertise"),
    ]:
        assert output("env", path, "bash", "-c", script, "-", *words.split()).split() == [completed]


@pytest.fixture
def shell(tmp_path):
    """Runs a script in an empty directory, with nothing but an installed copy to go by."""
    from_cmake(tmp_path)
    (tmp_path / "work").mkdir()
    usr = tmp_path / "usr"
    variables = [f"PATH={usr}/bin:/usr/bin:/bin", f"PKG_CONFIG_PATH={usr}/lib/pkgconfig"]
    variables.append(f"PYTHONPATH={usr}/lib/python3/dist-packages")
    return lambda script: output("env", *variables, "bash", "-ec", script, cwd=tmp_path / "work")


def code_blocks(page, languages):
    return re.findall(f"```(?:{languages})\n(.*?)```", (REPO / page).read_text(), re.DOTALL)


def test_the_tutorial_works_as_written(shell, tmp_path):
    """A block of Python or C names its file in its first line."""
    work = tmp_path / "work"
    for source in code_blocks("docs/tutorial.md", "python|c"):
        (work / source.split()[1]).write_text(source)
    _install, *steps = code_blocks("docs/tutorial.md", "sh")
    printed = shell("".join(steps))
    assert "identical" in printed
    assert "c\t5.5\n" in printed
    assert (work / "rounds.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_of_the_python_page_prints_what_it_says(shell, tmp_path):
    source = code_blocks("docs/python.md", "python")[0]
    (tmp_path / "work/example.py").write_text(source)
    assert shell("python3 example.py") == source.rpartition("# ")[2]


def test_a_cmake_project_finds_the_library_and_may_use_any_name(shell, tmp_path):
    project = """cmake_minimum_required(VERSION 3.18)
project(mine C)
find_package(cleave 0.1 REQUIRED)
add_executable(mine luby.c names.c)
target_link_libraries(mine cleave::cleave)"""
    (tmp_path / "work/CMakeLists.txt").write_text(project)
    (tmp_path / "work/names.c").write_text("int peel, error_set, channel_send;\n")
    script = """cp "$(pkg-config --variable=examples cleave)/luby.c" . && unset PKG_CONFIG_PATH
        (cmake -B build -DCMAKE_PREFIX_PATH="$PWD/../usr" && cmake --build build) >&2
        cleave run build/mine complete:n=5"""
    assert shell(script).count("\t1\n") == 1
