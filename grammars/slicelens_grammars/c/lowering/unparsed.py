"""Lowers text that is not understood, and inline assembly, conservatively."""

from functools import partial
from typing import Final

from slicelens.ir.builder import LOOP, SWITCH
from slicelens.ir.details import FUNCTION, GLOBAL, UNKNOWN, Call, Place, Tokens
from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering import access, calls, jumps, locations
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax.brackets import MalformedError, closer_of
from slicelens_grammars.c.syntax.keywords import KEYWORDS
from slicelens_grammars.c.tokens import Unparsed, is_string, is_word, readable

_JUMP_TARGETS: Final = {"break": (LOOP, SWITCH), "continue": (LOOP,)}

# The sections of `asm goto("text" : outputs : inputs : clobbers : labels)`, counted by colons.
_ASM_OUTPUTS: Final = 1
_ASM_LABELS: Final = 4


def lower(cx: Context, first: int, text: Unparsed, last: int | None = None) -> Value:
    """Unparsed text may read and write all that it names, call the functions that it names, and
    take any jump that it contains."""
    builder = cx.builder
    span = cx.code.span(first, first if last is None else last)
    variables: dict[int, None] = {}
    places: dict[Place, None] = {}
    functions: dict[str, None] = {}
    pointers: list[int] = []
    for position, word in enumerate(text.words):
        before = text.words[position - 1] if position else ""
        if not is_word(word) or word in KEYWORDS or before in (".", "->", "goto"):
            continue
        entity = cx.scopes.lookup(word)
        called = text.words[position + 1 : position + 2] == ("(",)
        if called and (entity is None or (entity.kind == names.FUNCTION and not entity.defined)):
            functions[word] = None
        if entity is not None:
            pointers += _hidden_inputs(cx, entity)
        if entity is None:
            for kind in (FUNCTION,) if called else (GLOBAL, FUNCTION):
                places[Place(readable(word), kind, exported=True)] = None
        elif entity.place is not None:
            places[entity.place] = None
        elif entity.kind == names.VARIABLE and entity.number is not None:
            variables[entity.number] = None
            if text.captures or before == "&" or entity.type.kind == types.ARRAY:
                cx.need_address(entity)
    pointers += [builder.address(place, span) for place in places]
    if cx.jumps.setjmps and not calls.SETJMP_NAMES.isdisjoint(functions):
        pointers.append(calls.setjmp(cx, (), span))
    result = builder.opaque(
        span, text.reason, [] if cx.in_static_initialiser else list(variables), pointers
    )
    if not cx.in_static_initialiser:
        for name in functions:
            _maybe_call(cx, name, result, span)
        _jumps(cx, text, result, span)
    return Value(result, types.UNKNOWN)


def _hidden_inputs(cx: Context, entity: Entity) -> list[int]:
    """What using a name involves beyond its value: the lengths of an array, or a function that
    another one returns."""
    kind = entity.type
    if kind.kind == types.FUNCTION:
        return [cx.builder.foreign()] if kind.inner.inner.kind == types.FUNCTION else []
    return locations.lengths(cx, kind.inner if kind.kind == types.POINTER else kind)


def _maybe_call(cx: Context, name: str, anything: int, tokens: Tokens) -> None:
    """An optional call. Opaque code is assumed to return, so `exit` and `longjmp` need their
    own."""
    if name in calls.SETJMP_NAMES:
        return
    function = cx.tools.library.function(name)
    count = len(function.model.parameters) if function else 0
    arguments = [Value(anything, types.UNKNOWN)] * max(count, 1)
    call = partial(calls.call_by_name, cx, name, arguments, tokens, types.UNKNOWN)
    cx.builder.if_(anything, tokens, call)


def _jumps(cx: Context, text: Unparsed, result: int, tokens: Tokens) -> None:
    builder = cx.builder
    words = text.words
    for word, following in dict.fromkeys(zip(words, (*words[1:], ""), strict=False)):
        target = builder.find_target(_JUMP_TARGETS[word]) if word in _JUMP_TARGETS else None
        named = word == "goto" and following in cx.code.labels
        if word != "return" and target is None and not named:
            continue
        taken, after = builder.label(), builder.label()
        builder.branch((result,), (taken, after), tokens)
        builder.place(taken)
        if target is not None:
            (builder.break_ if word == "break" else builder.continue_)(target, tokens)
        elif named:
            jumps.goto(cx, following, tokens)
        else:
            builder.return_(result, tokens)
        builder.place(after)
    if cx.jumps.switches and ("case" in words or "default" in words):
        cx.jumps.switches[-1].case(tokens)


def assembly(cx: Context, first: int, last: int) -> None:
    """Unknown code that is given its operands, sets its outputs, and may go to its labels."""
    builder, texts = cx.builder, cx.texts
    section, outputs, inputs, labels = 0, [], [], []
    tokens: Tokens = ()
    at = first
    try:
        while at <= last:
            text = texts[at]
            tokens += cx.sites[at]
            section += text == ":"
            if text == "(" and section and is_string(texts[at - 1]):
                end = closer_of(texts, at)
                with cx.fragment(at + 1, end) as node:
                    location = cx.location(node)
                inputs.append(access.read(cx, location).node)
                outputs += [location] if section == _ASM_OUTPUTS else []
                at = end - 1
            elif section == _ASM_LABELS and is_word(text):
                labels.append(text)
            at += 1
    except MalformedError:
        lower(cx, first, Unparsed(texts[first : last + 1], "this asm is not understood"), last)
        return
    result = builder.call(Call(UNKNOWN, "inline assembly"), inputs, tokens)
    for location in outputs:
        access.write(cx, location, Value(result, location.type), tokens)
    for name in labels:
        builder.if_(result, tokens, partial(jumps.goto, cx, name, tokens))
