"""Finds the declarations of local variables in a lowered function."""

import re

from slicelens.ir import ops
from slicelens.ir.declarations import Declaration, Kind
from slicelens.ir.details import GLOBAL, Span
from slicelens.ir.function import Function

_PLACE_NAME = re.compile(r"([^.:#]+)(?:#\d+)?$")
"""The `count` of `main.c:next.count#2`."""


def local_declared_at(function: Function, base: int, span: Span, name: str) -> Declaration | None:
    """`span` is that of a word in the file, and `base` the start of the function's unit. A static
    local counts as a global, since its initialiser is another function."""
    uses = uses_of_local(function, span[0] - base, name)
    for node in uses:
        if function.ops[node] == ops.ADDRESS and function.places[node].kind == GLOBAL:
            return Declaration(Kind.GLOBAL, name, span, span, symbol=function.places[node].name)
    return Declaration(Kind.LOCAL, name, span, span) if uses else None


def uses_of_local(function: Function, offset: int, name: str) -> list[int]:
    """The nodes that read, write or take the address of the variable that is declared there."""
    return [
        node
        for tokens, uses in function.declarations
        if any(tokens[at] <= offset < tokens[at + 1] for at in range(0, len(tokens), 2))
        if any(_variable_name(function, each) == name for each in uses)
        for node in uses
    ]


def _variable_name(function: Function, node: int) -> str:
    op = function.ops[node]
    if op in (ops.READ, ops.WRITE):
        return function.variables[function.numbers[node]]
    match = _PLACE_NAME.search(function.places[node].name) if op == ops.ADDRESS else None
    return match[1] if match else ""
