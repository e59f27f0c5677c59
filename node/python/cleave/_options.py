"""Turns keyword arguments into the command's options, and refuses values that have no spelling."""

import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache

from ._command import Error, output_of

REPEATED_OPTIONS = {"--allow", "--fault", "--set", "--vary"}


@cache
def placeholders(command: str) -> dict[str, str]:
    """What the command's help puts after each option, such as FILE or LIST. A flag has nothing."""
    found = re.findall(r"^  (--\S+) (\S*)", output_of(command, "--help"), re.MULTILINE)
    return {option: placeholder for option, placeholder in found if option != "--help"}


def is_collection(value: object) -> bool:
    """A numpy array of no dimensions is an Iterable, but counts as one value."""
    is_one_value = isinstance(value, str | bytes | os.PathLike) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_one_value


def spell(name: str, value: object) -> str:
    """The value as text. A float is written as 0.00001, not as 1e-05."""
    if isinstance(value, bytes | os.PathLike):
        return os.fsdecode(value)
    if value is None or isinstance(value, bool) or callable(value) or is_collection(value):
        raise Error(f"{name} takes a number, text or a path, not {value!r}")
    return format(Decimal(str(value)), "f") if isinstance(value, float) else str(value)


def setting_texts(settings: Mapping[object, object]) -> list[str]:
    """KEY=VALUE for each setting. A tuple counts as one value, since it may be a node."""
    for key, value in settings.items():
        if is_collection(value) and not isinstance(value, tuple | frozenset):
            raise Error(
                f"set gives {key!r} one value, not a {type(value).__name__}: use cleave.sweep for "
                "several, or pass a str for the program to take apart"
            )
    return [f"{key}={value}" for key, value in settings.items()]


def option_words(command: str, name: str, value: object) -> list[str]:
    """Always writes --option=value, so that no option can take the next word as its value."""
    option = "--" + name.replace("_", "-")
    placeholder = placeholders(command).get(option)
    if placeholder == "yes|no" and isinstance(value, bool):
        value = "yes" if value else "no"
    if value is None or value is False:
        return []
    if placeholder is None:
        raise Error(f"cleave.{command} has no option {name} ({option})")
    if not placeholder:
        if value is not True:
            raise Error(f"{name} takes True or False, not {value!r}")
        return [option]
    if isinstance(value, Iterable) and is_collection(value) and not isinstance(value, Mapping):
        texts = [spell(name, item) for item in value]
    else:
        texts = [spell(name, value)]
    if option in REPEATED_OPTIONS:
        return [f"{option}={text}" for text in texts]
    if len(texts) != 1 and placeholder != "LIST" and "," not in placeholder:
        raise Error(f"{name} takes one value in cleave.{command}, not {len(texts)}")
    return [f"{option}={','.join(texts)}"]


def options_words(command: str, options: Mapping[str, object]) -> list[str]:
    return [word for name, value in options.items() for word in option_words(command, name, value)]
