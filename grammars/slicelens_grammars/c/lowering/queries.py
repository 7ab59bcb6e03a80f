"""Forms that the skeleton shows as one operand: `sizeof(T)`, `_Generic`, `&&label`, big tables."""

from collections.abc import Callable
from contextlib import suppress
from typing import Final, NamedTuple

from tree_sitter import Node

from slicelens.ir.details import Tokens
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering import access, locations, unparsed
from slicelens_grammars.c.lowering.context import Context, temporary
from slicelens_grammars.c.lowering.values import MEMORY, TEMPORARY, Location, Value
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import MalformedError, expect, find
from slicelens_grammars.c.tokens import Unparsed
from slicelens_grammars.c.types import Type

_IF_TRUE: Final = "__builtin_true"
"""prelude.h writes `__builtin_choose_expr` as a `_Generic` that has this in place of a type."""


class _Choice(NamedTuple):
    """The `int: a` of a `_Generic`. `first` and `end` enclose the expression."""

    type: str
    first: int
    end: int
    tokens: Tokens


def lower(cx: Context, first: int, last: int) -> Value:
    text, tokens = cx.texts[first], cx.code.tokens(first, last + 1)
    with suppress(MalformedError):
        if text == "_Generic":
            return _any_of(cx, _choices(cx, first, last), cx.value)
        if text in keywords.SIZEOF:
            kind, end = cx.parser.type_name(first + 2)
            expect(cx.texts, end, ")")
            return size(cx, text, kind, tokens)
        return Value(cx.builder.constant(tokens), types.pointer_to(types.VOID))
    damage = Unparsed(cx.texts[first : last + 1], f"this {text} is not understood")
    return unparsed.lower(cx, first, damage, last)


def size(cx: Context, keyword: str, kind: Type, tokens: Tokens) -> Value:
    bits = types.size_of(kind)
    if bits is not None and keyword != "sizeof":
        bits = types.alignment_of(kind)
    node = cx.builder.compute(locations.lengths(cx, kind), tokens)
    return Value(node, types.SIZE, None if bits is None else bits // 8)


def generic_location(cx: Context, first: int, last: int) -> Location:
    """A `_Generic` where an lvalue may be needed, as in `_Generic(x, int: a, default: b) = 1`."""
    try:
        choices = _choices(cx, first, last)
    except MalformedError:
        return temporary(lower(cx, first, last))

    def address(node: Node) -> Value:
        location = cx.location(node)
        if location.mode == TEMPORARY:
            location = access.spill(cx, location)
        return Value(locations.address_of(cx, location), types.UNKNOWN)

    if len(choices) > 1:
        return Location(MEMORY, _any_of(cx, choices, address).node, types.UNKNOWN)
    with cx.fragment(choices[0].first, choices[0].end) as node:
        location = cx.location(node)
    location.tokens += choices[0].tokens
    return location


def _choices(cx: Context, first: int, last: int) -> list[_Choice]:
    """Those that may be selected."""
    texts = cx.texts
    at = comma = find(texts, first + 2, (",",))
    tokens = cx.code.tokens(first, at) + cx.sites[last]
    choices = []
    while at < last:
        spelled, colon = texts[at + 1], at + 2
        if spelled not in ("default", _IF_TRUE):
            kind, colon = cx.parser.type_name(at + 1)
            spelled = types.spelling(kind)
        start = expect(texts, colon, ":")
        label, at = cx.code.tokens(at, start), find(texts, start, (",", ")"))
        with cx.fragment(start, at):  # Damage must show before any label is made.
            choices.append(_Choice(spelled, start, at, tokens + label))
    if not choices:
        raise MalformedError
    if choices[0].type == _IF_TRUE:
        condition = cx.constant(first + 2, comma)
        return choices if condition is None else [choices[0 if condition else -1]]
    subject = cx.type_of(first + 2, comma)
    if subject.kind in (types.ARRAY, types.FUNCTION):
        subject = types.pointer_to(subject.inner if subject.kind == types.ARRAY else subject)
    wanted = types.spelling(subject)
    if "?" in wanted:
        return choices
    exact = [choice for choice in choices if choice.type == wanted]
    return exact or [c for c in choices if c.type == "default" or "?" in c.type] or choices


def _any_of(cx: Context, choices: list[_Choice], evaluate: Callable[[Node], Value]) -> Value:
    builder = cx.builder
    result, end = builder.variable(), builder.label()
    labels = [builder.label() for _ in choices]
    if len(choices) > 1:
        builder.branch((), labels, choices[0].tokens)
    found = []
    for label, choice in zip(labels, choices, strict=True):
        builder.place(label)
        with cx.fragment(choice.first, choice.end) as node:
            found.append(evaluate(node))
        builder.write(result, found[-1].node, choice.tokens)
        builder.goto(end)
    builder.place(end)
    if len(found) == 1:
        return Value(builder.read(result), found[0].type, found[0].constant)
    return Value(builder.read(result), types.UNKNOWN)
