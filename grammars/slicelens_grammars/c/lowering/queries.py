"""Forms that the skeleton shows as one operand: `sizeof(T)`, `_Generic`, `&&label`, big tables."""

from contextlib import suppress

from slicelens.ir.details import Tokens
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering import locations, unparsed
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import MalformedError, expect, find
from slicelens_grammars.c.tokens import Unparsed
from slicelens_grammars.c.types import Type


def lower(cx: Context, first: int, last: int) -> Value:
    text, tokens = cx.texts[first], cx.code.tokens(first, last + 1)
    with suppress(MalformedError):
        if text == "_Generic":
            return _generic(cx, first, last)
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


def _generic(cx: Context, first: int, last: int) -> Value:
    texts, builder = cx.texts, cx.builder
    at = find(texts, first + 2, (",",))
    subject = cx.type_of(first + 2, at)
    if subject.kind in (types.ARRAY, types.FUNCTION):
        subject = types.pointer_to(subject.inner if subject.kind == types.ARRAY else subject)
    tokens = cx.code.tokens(first, at) + cx.sites[last]
    choices: list[tuple[str, int, int, Tokens]] = []
    while at < last:
        spelled, colon = "default", at + 2
        if texts[at + 1] != "default":
            kind, colon = cx.parser.type_name(at + 1)
            spelled = types.spelling(kind)
        start = expect(texts, colon, ":")
        label, at = cx.code.tokens(at, start), find(texts, start, (",", ")"))
        with cx.fragment(start, at):  # Damage must show before any label is made.
            choices.append((spelled, start, at, label))
    wanted = types.spelling(subject)
    if "?" not in wanted:
        exact = [choice for choice in choices if choice[0] == wanted]
        choices = exact or [c for c in choices if c[0] == "default" or "?" in c[0]] or choices
    result, end = builder.variable(), builder.label()
    labels = [builder.label() for _ in choices]
    if len(choices) > 1:
        builder.branch((), labels, tokens)
    found = []
    for label_number, (_, start, stop, label) in zip(labels, choices, strict=True):
        builder.place(label_number)
        with cx.fragment(start, stop) as node:
            found.append(cx.value(node))
        builder.write(result, found[-1].node, tokens + label)
        builder.goto(end)
    builder.place(end)
    if len(found) == 1:
        return Value(builder.read(result), found[0].type, found[0].constant)
    return Value(builder.read(result), types.UNKNOWN)
