"""Writes an output that is a collection as the text of a Python literal, and reads it back."""

import ast
import math
from typing import Any

from ._plain import plain

COLLECTIONS = (tuple, list, dict, set, frozenset)
MOST_LEVELS = 50  # Python's parser takes 200 brackets, and a frozenset has two.

# What a literal may hold beyond those that ast.literal_eval reads.
NAMES = {"inf": math.inf, "nan": math.nan}
CALLS: dict[str, Any] = {"set": set, "frozenset": frozenset, "complex": complex}


def to_literal(value: Any, level: int = 0) -> str:
    """Much as repr, but the items of a set are sorted, so that equal sets have one text."""
    kind = type(value)
    if value is None or kind in (bool, int, float, str, bytes):
        return repr(value)
    if kind is complex:
        return f"complex({value.real}, {value.imag})"
    if kind not in COLLECTIONS:
        return to_literal(plain(value, "part of an output"))
    if level == MOST_LEVELS:
        raise ValueError(f"an output cannot be nested more than {MOST_LEVELS} levels deep")
    items = [to_literal(item, level + 1) for item in value]
    if kind is dict:
        values = [to_literal(item, level + 1) for item in value.values()]
        return "{" + ", ".join(map(": ".join, zip(items, values, strict=True))) + "}"
    if kind is list:
        return f"[{', '.join(items)}]"
    if kind is tuple:
        return f"({', '.join(items)}{',' * (len(items) == 1)})"
    members = "{" + ", ".join(sorted(items)) + "}" if items else ""
    return members if members and kind is set else f"{kind.__name__}({members})"


class Constants(ast.NodeTransformer):
    """Replaces each of NAMES and CALLS by its value."""

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Constant(NAMES[node.id])

    def visit_Call(self, node: ast.Call) -> ast.AST:
        arguments = [ast.literal_eval(self.visit(argument)) for argument in node.args]
        return ast.Constant(CALLS[ast.unparse(node.func)](*arguments))


def from_literal(text: str) -> Any:
    return ast.literal_eval(Constants().visit(ast.parse(text, mode="eval")))
