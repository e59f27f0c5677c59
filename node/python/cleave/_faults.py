"""Lists of SPECs, to and from the files of --faults and --save-faults."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._command import Error
from ._options import is_collection, spell

MOST_ARGUMENT_CHARACTERS = 30_000  # Linux allows 128 KiB of arguments at the least.
PLACEHOLDER = re.compile(r"\{\w+\}")


def saved_specs(text: str) -> list[str]:
    """The SPECs in a file of --save-faults."""
    return [line for line in text.split("\n") if line and not line.startswith("#")]


def with_fault_file(command: str, options: Mapping[str, Any], path: Path) -> Mapping[str, Any]:
    """Moves a list that is too long for a command line to a file.

    A sweep fills placeholders such as {rate} only on the command line, so the SPECs up to the last
    of those stay there. Their order, on which the draws depend, does not change.
    """
    given = options.get("fault")
    if not isinstance(given, Iterable) or not is_collection(given) or isinstance(given, Mapping):
        return options
    specs = [spell("fault", spec) for spec in given]
    if sum(map(len, specs)) <= MOST_ARGUMENT_CHARACTERS:
        return {**options, "fault": specs}
    if options.get("faults"):
        raise Error(f"fault has {len(specs):,} SPECs, which need a file: leave faults out")
    marked = (n for n, spec in enumerate(specs, 1) if PLACEHOLDER.search(spec))
    kept = max(marked, default=0) if command == "sweep" else 0
    path.write_text("".join(f"{spec}\n" for spec in specs[kept:]), encoding="utf-8")
    return {**options, "fault": specs[:kept], "faults": path}
