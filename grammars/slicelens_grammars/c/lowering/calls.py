"""Calls, `setjmp` and `longjmp`."""

from collections.abc import Sequence
from functools import partial
from typing import Final

from tree_sitter import Node

from slicelens.ir.details import DIRECT, HALT, INDIRECT, Call, ExceptionType, Tokens
from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering import access, jumps, library, ordering, process_state
from slicelens_grammars.c.lowering.context import PARENTHESES, Context
from slicelens_grammars.c.lowering.values import TEMPORARY, Location, Value
from slicelens_grammars.c.names import Entity, looks_like_macro
from slicelens_grammars.c.tokens import readable
from slicelens_grammars.c.types import Type

LONGJMP: Final[ExceptionType] = ("longjmp",)
SETJMP_NAMES: Final = frozenset(
    ("setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "__builtin_setjmp", "getcontext")
)
LONGJMP_NAMES: Final = frozenset(("longjmp", "_longjmp", "siglongjmp", "__builtin_longjmp"))


def lower(cx: Context, node: Node, first: int, last: int) -> Value:
    callee, argument_list = node.children
    children = argument_list.children
    operands = children[1:-1:2]
    separators = [cx.first(child) for child in children[::2]] if operands else [last - 1, last]
    tokens = tuple(dict.fromkeys([cx.sites[at] for at in separators]))
    punctuation = sum(tokens, ()) if len(tokens) < 32 else tuple(o for t in tokens for o in t)
    name_at = _name_of(cx, callee, first, separators[0])
    name = "" if name_at is None else cx.texts[name_at]
    entity = cx.scopes.lookup(name)
    if name and entity is None and looks_like_macro(name) and not cx.tools.library.function(name):
        return _missing_macro(cx, name, operands, cx.sites[first] + punctuation, first, last)

    def evaluate() -> list[Value]:
        return [cx.value(operand) for operand in (operands if name else [callee, *operands])]

    ranges = [(separators[i] + 1, separators[i + 1] - 1) for i in range(len(operands))]
    ranges += [] if name else [(first, separators[0] - 1)]
    if len(ranges) > 1 and not cx.unordered and ordering.conflict(cx, ranges):
        values = ordering.in_any_order(cx, evaluate)
    else:
        values = evaluate()
    if name:
        punctuation = cx.code.tokens(first, separators[0]) + punctuation
    cx.keep_readable(first, last, punctuation)
    kind = _result_type(cx, name, entity) if name else _returned(values[0].type)

    def emit() -> int:
        first_argument = separators[0] + 1, separators[1]
        written = process_state.CallText(name, first, first_argument, values, punctuation)
        process_state.before_call(cx, written)
        if name:
            result = call_by_name(cx, name, values, punctuation, kind)
            return process_state.after_call(cx, written, result)
        text = readable("".join(cx.texts[first : separators[0]]))
        detail = Call(INDIRECT, text[:60], pointer=types.holds_pointers(kind))
        nodes = [value.node for value in values]
        return cx.builder.call(detail, nodes, punctuation, _raised_by_unknown(cx))

    if not cx.unordered or name in SETJMP_NAMES:
        return Value(emit(), kind)
    span = cx.code.span(first, last)
    return Value(ordering.optional_call(cx, lambda: cx.builder.expression(span, emit())), kind)


def _name_of(cx: Context, callee: Node, first: int, opener: int) -> int | None:
    """The token that names the function, if the call is direct."""
    while callee.kind_id == PARENTHESES:
        callee, first, opener = callee.children[1], first + 1, opener - 1
    if opener != first + 1 or not cx.parser.is_name(first):
        return None
    entity = cx.scopes.lookup(cx.texts[first])
    return first if entity is None or entity.kind == names.FUNCTION else None


def _result_type(cx: Context, name: str, entity: Entity | None) -> Type:
    if entity is not None:
        return entity.type.inner
    if name in SETJMP_NAMES:
        return types.INT
    function = cx.tools.library.function(name)
    return types.UNKNOWN if function is None else cx.tools.result_type(function.result)


def _returned(callee: Type) -> Type:
    return callee.inner.inner if callee.inner.kind == types.FUNCTION else types.UNKNOWN


def _raised_by_unknown(cx: Context) -> tuple[ExceptionType, ...]:
    """In a function that calls `setjmp`, any unknown callee may `longjmp` back."""
    return (LONGJMP,) if cx.calls_setjmp else ()


def call_by_name(
    cx: Context, name: str, values: Sequence[Value], tokens: Tokens, kind: Type
) -> int:
    builder, entity = cx.builder, cx.scopes.lookup(name)
    nodes = [value.node for value in values]
    own = entity is not None and (entity.defined or not (entity.place and entity.place.exported))
    if name in SETJMP_NAMES and cx.jumps.setjmps and not own:
        return setjmp(cx, nodes, tokens)
    if name in LONGJMP_NAMES and not own:
        if name == "siglongjmp":
            process_state.restore_signal_mask(cx, nodes, tokens)
        builder.throw((LONGJMP,), (builder.compute(nodes, tokens),), tokens)
        return builder.constant()
    function = cx.tools.library.function(name)
    if function is not None and (function.from_settings or not own):
        arguments = [library.argument(builder, value) for value in values]
        declared = None if entity is None or entity.from_prelude else entity
        return library.call(builder, cx.tools.library, function, arguments, tokens, declared)
    symbol = entity.place.name if entity and entity.place else readable(name)
    detail = Call(DIRECT, symbol, pointer=types.holds_pointers(kind))
    result = builder.call(detail, nodes, tokens, _raised_by_unknown(cx))
    if entity is not None and entity.noreturn and not entity.defined:
        builder.throw((HALT,), (), tokens)
    return result


def setjmp(cx: Context, arguments: Sequence[int], tokens: Tokens) -> int:
    """`setjmp` returns twice: once normally, and once from the function's handler for `longjmp`."""
    builder = cx.builder
    result, after = builder.variable(), builder.label()
    saved = builder.compute(arguments, tokens)
    builder.write(result, saved)
    builder.goto(after)
    caught = builder.enter_handler(cx.jumps.setjmps.pop(), tokens)
    builder.write(result, builder.compute((caught,), tokens))
    builder.place(after)
    return builder.read(result)


def _missing_macro(
    cx: Context, name: str, operands: Sequence[Node], tokens: Tokens, first: int, last: int
) -> Value:
    """An undeclared name in capitals. Unlike a function, a macro may assign to its arguments,
    and go to a label among them."""
    found: list[Location] = [cx.location(operand) for operand in operands]
    values = [access.read(cx, location) for location in found]
    cx.keep_readable(first, last, tokens)
    result = call_by_name(cx, name, values, tokens, types.UNKNOWN)
    for location, old in zip(found, values, strict=True):
        if location.mode != TEMPORARY and location.type is old.type and not old.type.const:
            location.spans = ()
            access.write(
                cx, location, Value(cx.builder.merge((old.node, result)), old.type), tokens
            )
    for word in dict.fromkeys(cx.texts[first:last]):
        if word in cx.code.labels and cx.scopes.lookup(word) is None:
            cx.builder.if_(result, tokens, partial(jumps.goto, cx, word, tokens))
    return Value(result, types.UNKNOWN)
