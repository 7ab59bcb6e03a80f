"""Conversions, which matter where pointers become numbers or change what they point to."""

from slicelens.ir import ops
from slicelens.ir.details import UNBOUNDED, Cell, Shift, Tokens
from slicelens_grammars.c import arithmetic, types
from slicelens_grammars.c.lowering import process_state
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.types import Type

_EXISTING_POINTERS = frozenset((ops.READ, ops.LOAD, ops.OFFSET))
"""Pointers to objects that may already have a type, unlike a block fresh from an allocator."""


def convert(cx: Context, value: Value, target: Type, tokens: Tokens = ()) -> Value:
    """A cast has `tokens`, and an implicit conversion has none."""
    source, builder = value.type, cx.builder
    if source is target and not tokens:
        return value
    node, constant = value.node, value.constant
    if constant is None and process_state.may_round(source, target):
        node = process_state.floating_result(cx, node, tokens)
    if target.kind == types.INTEGER:
        constant = None if constant is None else arithmetic.wrap(constant, target)
        known = source.kind == types.POINTER and constant is None and value.string is None
        guessed = source.kind == types.UNKNOWN_KIND and bool(tokens) and target.bits == types.WORD
        if (known or guessed) and target.name != "_Bool":
            node = builder.escape(node, tokens)
    elif target.kind == types.POINTER:
        record = target.inner.record
        is_marker = target.inner.kind == types.FUNCTION and constant in (-1, 1, 2)  # As SIG_IGN.
        if source.kind == types.INTEGER and constant != 0 and not is_marker:
            # A number may be a plain copy of a pointer, made through a union.
            node = builder.merge((builder.foreign((node,), tokens), node))
        elif source.kind == types.POINTER and _is_pun(source.inner, target.inner):
            cell = Cell(size=types.WORD, exact=False, pointer=True)
            number = builder.escape(builder.load(node, cell))
            builder.store(node, cell, builder.foreign((number,)))
        elif source.kind == types.POINTER and _is_word(target.inner):
            _view_as_words(cx, node, source.inner, target.inner)
        elif record is not None and record is not source.inner.record and constant is None:
            node = builder.offset(node, Shift(extent=UNBOUNDED), tokens)
    else:
        number = source.kind == types.INTEGER and source.bits == types.WORD and constant is None
        if target.kind == types.UNKNOWN_KIND and tokens and number:
            node = builder.foreign((node,), tokens)
        constant = None
    if node == value.node and tokens:
        node = builder.copy(node, tokens)
    result = Value(node, target, constant)
    result.byte_loads = value.byte_loads
    if target.kind == types.POINTER:
        result.string = value.string
    return result


def _is_word(kind: Type) -> bool:
    return kind.kind == types.INTEGER and not kind.signed and kind.bits > 8


def _view_as_words(cx: Context, pointer: int, source: Type, word: Type) -> None:
    """Checksums and hashes read any object as unsigned words, whatever the aliasing rules say."""
    builder = cx.builder
    untyped = source.kind == types.VOID_KIND or (source.kind == types.INTEGER and source.bits == 8)
    if source.kind == types.RECORD:
        # The words may be read in another function, which knows nothing of this cast.
        whole = Cell(size=UNBOUNDED, exact=False)
        words = whole._replace(kind=types.size_class(word))
        builder.store(pointer, words, builder.load(pointer, whole))
    elif untyped and builder.function.ops[pointer] in _EXISTING_POINTERS:
        cx.raw_widths.add(word.bits)


def _is_pun(one: Type, other: Type) -> bool:
    """`*(uintptr_t *)&pointer`, or the other way round."""
    return {one.kind, other.kind} == {types.INTEGER, types.POINTER} and one.bits == other.bits
