"""Asks the user's own function whether a result is right."""

import traceback
from collections.abc import Callable
from dataclasses import replace

from ._command import Error
from ._plain import from_numpy
from ._result import Result

Check = Callable[[Result], object]

# Two texts of coordinator/cli/experiment.c, which a function's verdict can make untrue.
NOT_CHECKED = "the result was not checked"
ANSWER_HOLDS = "the answer holds, but "


def objection(check: Check, result: Result) -> str | None:
    """Why the function rejects the result, or None. One that only asserts returns None."""
    name = getattr(check, "__name__", type(check).__name__)
    try:
        verdict = from_numpy(check(result))
    except AssertionError as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return str(error) or f"the check {name} failed in line {place.lineno}: {place.line}"
    if verdict is not None and not isinstance(verdict, bool):
        raise Error(
            f"the check {name} returned a {type(verdict).__name__}: "
            "return a bool, or raise AssertionError with the cause"
        )
    return f"the check {name} returned False" if verdict is False else None


def checked(result: Result, check: Check) -> Result:
    """Adds the function's verdict to what the command found. It cannot overrule a verifier."""
    cause = objection(check, result)
    report = dict(result.report)
    report["verified"] = result.verified is not False and cause is None
    if report.get("note", "").startswith(NOT_CHECKED):
        del report["note"]
    if cause is not None:
        earlier = (report["error"] or "").removeprefix(ANSWER_HOLDS)
        report["error"] = f"{earlier}; {cause}" if earlier else cause
    return replace(result, verified=report["verified"], report=report)
