"""Calls the `cleave` command, and passes on what it says."""

import ctypes
import json
import os
import signal
import subprocess
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

STATUS_UNVERIFIED = 1
STATUS_BAD_INPUT = 2
PR_SET_PDEATHSIG = 1
WARNING_PREFIX = "warning   "
QUESTION_PREFIX = '{"question": '

Answerer = Callable[[Any], str | None]

runs_are_forbidden = False


class Error(Exception):
    """cleave's own message. `status` is 2 for bad usage or input, and 3 for a run that failed."""

    def __init__(self, message: str, status: int = STATUS_BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status
        self.report: dict[str, Any] | None = None
        self.faults: list[str] = []  # Those that struck a failed run, as in Result.


def forbid_runs() -> None:
    """An agent calls this, so that a script which starts a run when loaded cannot recurse."""
    global runs_are_forbidden
    runs_are_forbidden = True


def find_executable() -> Path:
    """The `cleave` executable that CMake, or else pip, installed with this package."""
    package = Path(__file__).resolve().parent
    if package.parent.match("lib/python3/dist-packages"):
        return package.parents[3] / "bin/cleave"
    from importlib import metadata  # It takes long to import, and an agent does not need it.

    for distribution in metadata.distributions(path=[str(package.parent)]):
        for file in distribution.files or []:
            if file.match("bin/cleave"):
                return Path(file.locate()).resolve()
    raise Error(f"{package} has no cleave command: install the package with pip or CMake")


def output_of(*words: str) -> str:
    return subprocess.check_output([find_executable(), *words], encoding="utf-8")


def start(words: list[str], converses: bool) -> "subprocess.Popen[str]":
    """Starts the command. It gets SIGTERM when this process ends, for whatever reason.

    If it `converses`, its standard output comes in the same pipe as its standard error.
    """
    prctl = ctypes.CDLL(None).prctl
    return subprocess.Popen(
        [find_executable(), *words],
        stdin=subprocess.PIPE if converses else subprocess.DEVNULL,
        stdout=subprocess.PIPE if converses else None,
        stderr=subprocess.STDOUT if converses else subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "CLEAVE_PYTHON": sys.executable},
        preexec_fn=lambda: prctl(PR_SET_PDEATHSIG, signal.SIGTERM),
    )


def with_traceback(message: str, lines: list[str]) -> str:
    """Adds the traceback that the vertex named in the message has logged, if there is one."""
    for index, line in enumerate(lines):
        tag, found, _ = line.partition("] Traceback (most recent call last)")
        if found and message.startswith(tag[1:].rpartition(", round ")[0] + " "):
            own = [text[len(tag) + 2 :] for text in lines[index:] if text.startswith(tag + "] ")]
            return f"{message}\n\n{''.join(own).rstrip()}"
    return message


def warn_caller(text: str) -> None:
    """The warning names the line outside this package that made the call."""
    depth = 0
    while sys._getframe(depth).f_globals.get("__package__") == __package__:
        depth += 1
    warnings.warn(text, stacklevel=depth + 1)


def answer_question(process: "subprocess.Popen[str]", line: str, answerer: Answerer) -> None:
    """coordinator/hunt/question.h has the format."""
    before, mark, rest = line.partition(QUESTION_PREFIX)
    sys.stderr.write(before)
    answer = json.dumps(answerer(json.loads(mark + rest)))
    with suppress(BrokenPipeError):  # The command has been ended, and its status will say so.
        os.write(cast(IO[str], process.stdin).fileno(), f"{answer}\n".encode())


def call(
    words: list[str], on_warning: Callable[[str], None], answerer: Answerer | None = None
) -> None:
    """Passes on what the command prints as it comes. Raises Error unless it has a result."""
    if runs_are_forbidden:
        raise Error('a vertex program cannot start a run: put it under if __name__ == "__main__"')
    message = ""
    lines: list[str] = []  # From the first traceback on.
    with start(words, answerer is not None) as process:
        try:
            for line in process.stdout or process.stderr or []:
                if answerer and QUESTION_PREFIX in line:
                    answer_question(process, line, answerer)
                    continue
                if line.startswith("cleave: "):
                    message = line.removeprefix("cleave: ").rstrip()
                    continue
                if line.startswith(WARNING_PREFIX):
                    on_warning(line.removeprefix(WARNING_PREFIX).rstrip())
                    continue
                sys.stderr.write(line)
                if lines or "Traceback (most recent call last)" in line:
                    lines.append(line)
        except BaseException:
            process.terminate()
            process.communicate()
            raise
    if process.returncode not in (0, STATUS_UNVERIFIED):
        message = message or f"cleave ended with status {process.returncode}"
        raise Error(with_traceback(message, lines), process.returncode)
    if message and words[0] != "hunt":  # What a hunt finds is its result.
        print(f"cleave: {message}", file=sys.stderr)
