"""Unary, binary, conditional and assignment operators."""

from tree_sitter import Node

from slicelens.ir import ops
from slicelens.ir.details import Shift, Tokens
from slicelens_grammars.c import arithmetic, types
from slicelens_grammars.c.lowering import access, locations, ordering, process_state, queries
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.conversions import convert
from slicelens_grammars.c.lowering.values import MEMORY, Location, Value
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.types import Type

_UNKNOWN_OFFSET = Shift(exact=False)


def unary(cx: Context, node: Node, first: int, last: int) -> Value:
    symbol, inner = cx.texts[first], node.children[1]
    if symbol in keywords.SIZEOF:
        with cx.dry_run():
            kind = cx.location(inner).type
        return queries.size(cx, symbol, kind, cx.code.tokens(first, last + 1))
    value = cx.value(inner)
    kind = types.INT if symbol == "!" else types.promoted(value.type)
    constant = None
    if value.constant is not None and kind.kind == types.INTEGER:
        constant = arithmetic.wrap(arithmetic.PREFIXES[symbol](value.constant), kind)
    if kind.kind == types.UNKNOWN_KIND:
        return Value(cx.builder.offset(value.node, _UNKNOWN_OFFSET, cx.sites[first]), kind)
    return Value(cx.builder.compute((value.node,), cx.sites[first]), kind, constant)


def cast(cx: Context, node: Node, first: int, last: int) -> Value:
    target, closer = cx.parser.type_name(first + 1)
    inner = node.children[3]
    discarded = target.kind == types.VOID_KIND
    value = cx.effect(inner) if discarded else cx.value(inner)
    tokens = cx.code.tokens(first, closer + 1)
    if discarded:
        cx.keep_readable(first, last, tokens)
        return Value(value.node, target)
    return convert(cx, value, target, tokens)


def binary(cx: Context, node: Node, first: int, last: int) -> Value:
    left_node, operator, right_node = node.children
    at = cx.first(operator)
    symbol = cx.texts[at]
    if symbol == "&&" or symbol == "||":
        return _logical(cx, cx.value(left_node), at, right_node)
    if (
        not cx.unordered
        and ordering.has_call(cx, first, last)
        and ordering.conflict(cx, ((first, at - 1), (at + 1, last)))
    ):
        left, right = ordering.in_any_order(cx, lambda: (cx.value(left_node), cx.value(right_node)))
    else:
        left, right = cx.value(left_node), cx.value(right_node)
    return _combine(cx, symbol, left, right, cx.sites[at])


def _combine(cx: Context, symbol: str, left: Value, right: Value, tokens: Tokens) -> Value:
    builder = cx.builder
    one, other = left.type, right.type
    if one.kind <= types.FLOATING and other.kind <= types.FLOATING:
        kind = types.promoted(one) if symbol in ("<<", ">>") else types.common_type(one, other)
        constant = None
        if left.constant is not None and right.constant is not None and kind.kind == types.INTEGER:
            constant = arithmetic.fold(symbol, left.constant, right.constant, kind)
        node = builder.compute((left.node, right.node), tokens)
        if kind.kind == types.FLOATING:
            node = process_state.floating_result(cx, node, tokens)
        return Value(node, types.INT if symbol in arithmetic.COMPARISONS else kind, constant)
    if symbol in arithmetic.COMPARISONS:
        return Value(builder.compute((left.node, right.node), tokens), types.INT)
    if one.kind == types.POINTER and other.kind == types.POINTER:
        lengths = locations.lengths(cx, one.inner)
        return Value(builder.compute((left.node, right.node, *lengths), tokens), types.LONG)
    if other.kind == types.POINTER and symbol == "-":
        return Value(builder.compute((left.node, right.node), tokens), types.LONG)
    if other.kind == types.POINTER or one.kind <= types.FLOATING:
        left, right = right, left
    values = (right.node, *locations.lengths(cx, left.type.inner))
    node = builder.offset(left.node, _shift_by(cx, left, symbol, right), tokens, values)
    if left.type.kind != types.POINTER and right.type.kind == types.UNKNOWN_KIND:
        node = builder.merge((node, builder.offset(right.node, _UNKNOWN_OFFSET)))
    return Value(node, left.type)


def _shift_by(cx: Context, pointer: Value, symbol: str, count: Value) -> Shift:
    """A constant step from a variable's address is exact. Any other pointer may be one that a loop
    moves, which would give it a new position in each round."""
    function, node = cx.builder.function, pointer.node
    while function.ops[node] in (ops.COPY, ops.OFFSET):
        node = function.operands[node][0]
    size = types.size_of(pointer.type.inner) if pointer.type.kind == types.POINTER else None
    if symbol != "+" or function.ops[node] != ops.ADDRESS or count.constant is None or not size:
        return _UNKNOWN_OFFSET
    return Shift(count.constant * size)


def _logical(cx: Context, left: Value, at: int, right_node: Node) -> Value:
    builder = cx.builder
    right: list[Value] = []

    def evaluate() -> int:
        right.append(cx.value(right_node))
        return _truth(cx, right[0])

    node = builder.short_circuit(_truth(cx, left), cx.sites[at], evaluate)
    constant = None
    if left.constant is not None and right[0].constant is not None:
        both = left.constant != 0, right[0].constant != 0
        constant = int(all(both) if cx.texts[at] == "&&" else any(both))
    return Value(builder.attach(node, cx.sites[at]), types.INT, constant)


def _truth(cx: Context, value: Value) -> int:
    return value.node if value.type.kind <= types.FLOATING else cx.builder.compute((value.node,))


def conditional(cx: Context, node: Node, first: int, last: int) -> Value:
    children = node.children
    tokens = cx.sites[cx.first(children[1])] + cx.sites[cx.first(children[-2])]
    condition = cx.value(children[0])
    arms: list[Value] = []

    def arm(inner: Node | None) -> int:
        arms.append(condition if inner is None else cx.value(inner))
        return arms[-1].node

    middle = children[2] if len(children) == 5 else None
    chosen = cx.builder.choose(
        condition.node, tokens, lambda: arm(middle), lambda: arm(children[-1])
    )
    result = Value(cx.builder.attach(chosen, tokens), _merged_type(*arms))
    if condition.constant is not None and result.type.kind == types.INTEGER:
        constant = arms[condition.constant == 0].constant
        result.constant = None if constant is None else arithmetic.wrap(constant, result.type)
    result.byte_loads = arms[0].byte_loads + arms[1].byte_loads
    return result


def _merged_type(first: Value, second: Value) -> Type:
    one, other = first.type, second.type
    if one.kind == types.POINTER and other.kind == types.POINTER:
        return other if first.constant == 0 or one.inner.kind == types.VOID_KIND else one
    if one.kind == types.UNKNOWN_KIND and other.kind == types.POINTER:
        return one
    return types.common_type(one, other)


def comma(cx: Context, node: Node, first: int, last: int) -> Value:
    left, separator, right = node.children
    discarded = cx.discarded == (first, last)
    cx.effect(left)
    cx.keep_readable(first, last, cx.sites[cx.first(separator)])
    value = cx.effect(right) if discarded else cx.value(right)
    return Value(value.node, value.type) if value.constant is not None else value


def assignment(cx: Context, node: Node, first: int, last: int) -> Value:
    left, operator, right = node.children
    at = cx.first(operator)
    symbol, tokens = cx.texts[at], cx.sites[at]
    discarded = cx.discarded == (first, last)

    def evaluate() -> tuple[Location, Value]:
        location, value = cx.location(left), cx.value(right)
        if symbol != "=":
            value = _combine(cx, symbol[:-1], _old_value(cx, location), value, tokens)
        return location, value

    if (
        not cx.unordered
        and ordering.has_call(cx, first, last)
        and _order_matters(cx, first, at, last)
    ):
        location, value = ordering.in_any_order(cx, evaluate)
    else:
        location, value = evaluate()
    return _assign(cx, location, convert(cx, value, location.type), tokens, discarded)


def _order_matters(cx: Context, first: int, at: int, last: int) -> bool:
    """A plain assignment stores after both sides are evaluated, so that one access on the left does
    not conflict with a call on the right."""
    if ordering.has_call(cx, first, at):
        return ordering.conflict(cx, ((first, at - 1), (at + 1, last)))
    return ordering.accesses(cx, first, at - 1, 2 if cx.texts[at] == "=" else 1)


def _old_value(cx: Context, location: Location) -> Value:
    spans, location.spans = location.spans, ()
    value = access.read(cx, location)
    location.spans = spans
    return value


def _assign(
    cx: Context, location: Location, value: Value, tokens: Tokens, discarded: bool
) -> Value:
    node = access.write(cx, location, value, tokens)
    if location.mode == MEMORY and (not discarded or location.type.kind >= types.ARRAY):
        node = cx.builder.copy(value.node, tokens + location.tokens)
    result = Value(node, location.type)
    result.byte_loads = value.byte_loads
    return result


def update(cx: Context, node: Node, first: int, last: int) -> Value:
    """`++` and `--`. The skeleton writes the postfix forms as a member access, `.x`."""
    before, after, *_ = node.children
    prefix = not before.is_named
    tokens = cx.sites[first if prefix else last]
    discarded = cx.discarded == (first, last)
    location = cx.location(after if prefix else before)
    old = _old_value(cx, location)
    if old.type.kind <= types.FLOATING:
        new = cx.builder.compute((old.node,), tokens)
        if old.type.kind == types.FLOATING:
            new = process_state.floating_result(cx, new, tokens)
    else:
        new = cx.builder.offset(
            old.node, _UNKNOWN_OFFSET, tokens, locations.lengths(cx, old.type.inner)
        )
    result = _assign(cx, location, Value(new, old.type), tokens, discarded or not prefix)
    return result if prefix or discarded else Value(cx.builder.copy(old.node, tokens), old.type)
