"""cleave-python: loads a vertex program, and becomes the host agent that forks the vertices."""

import ctypes
import gc
import inspect
import os
import signal
import sys
import types
from pathlib import Path
from typing import NoReturn

from . import _command, _library
from ._stepper import Program, Stepper, describe

USAGE = """usage: cleave-python PROGRAM.py --join ADDR:PORT --key-file FILE [OPTION...]

Joins a run of `cleave run ./PROGRAM.py GRAPH`, and takes the options of cleave-node.
A local run starts it by itself."""

MODULE_NAME = "__cleave_program__"
STDLIB = Path(os.__file__).parent


def refuse(reason: str) -> NoReturn:
    print(reason, file=sys.stderr)
    sys.exit(_command.STATUS_BAD_INPUT)


def load_module(path: Path) -> types.ModuleType:
    """The module is not named __main__, so the same script can also start the runs."""
    module = sys.modules[MODULE_NAME] = types.ModuleType(MODULE_NAME)
    module.__file__ = str(path)
    sys.path[0] = str(path.parent)
    try:
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except Exception as exception:
        refuse(f"cleave-python: cannot load {path}:\n{describe(exception)[0]}")
    return module


def find_program(module: types.ModuleType) -> Program:
    program: Program | None = getattr(module, "program", None)
    if callable(program):
        return program
    generators: list[Program] = [
        value
        for value in vars(module).values()
        if inspect.isgeneratorfunction(value) and value.__module__ == MODULE_NAME
    ]
    if len(generators) != 1:
        refuse(
            f"cleave-python: {module.__file__} has {len(generators)} generator functions: say "
            "which function the vertices run with a line `program = NAME`. A program that reads "
            "lines of JSON needs --exec."
        )
    return generators[0]


def own_files(path: Path) -> list[str]:
    """The program's file, and those of the modules that it has loaded from below its folder."""
    files = [str(path)]
    for _, module in sorted(sys.modules.items()):
        name = vars(module).get("__file__") if isinstance(module, types.ModuleType) else None
        file = Path(name or "/").absolute()
        installed = {"site-packages", "dist-packages"} & {*file.parts}
        is_library = installed or file.is_relative_to(STDLIB)
        if file.is_relative_to(path.parent) and file.is_file() and not is_library:
            files.append(str(file))
    return files


def c_strings(words: list[str]) -> "ctypes.Array[ctypes.c_char_p]":
    return (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))


def serve(program: Program, files: list[str], options: list[str]) -> int:
    _library.load()
    words = ["cleave-python", *options]
    step = _library.Step(Stepper(program).step)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.stdout.flush()
    sys.stderr.flush()
    gc.freeze()  # A collection would write to every object, and so copy its page in each process.
    python = ctypes.pythonapi
    python.PyOS_BeforeFork()
    after_fork = python.PyOS_AfterFork_Child
    return int(_library.c.python_main(c_strings(words), step, after_fork, c_strings(files)))


def main() -> NoReturn:
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        refuse(USAGE)
    if os.environ.get("PYTHONHASHSEED") != "0":  # The seed fixes the order of a set of strings.
        os.execve(sys.executable, sys.orig_argv, {**os.environ, "PYTHONHASHSEED": "0"})
    _command.forbid_runs()
    path, *options = sys.argv[1:]
    sys.argv = [path]
    file = Path(path).absolute()
    program = find_program(load_module(file))
    status = serve(program, own_files(file), options)
    os._exit(status)  # The agent must not wait for a thread that the program has started.
