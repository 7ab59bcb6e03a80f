"""Operators, casts and assignments."""

from collections.abc import Callable

from tree_sitter import Node

from slicelens.ir import ops
from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering import variables
from slicelens_grammars.java.lowering.calls import string_conversion
from slicelens_grammars.java.lowering.frame import Frame, Value, brackets
from slicelens_grammars.java.lowering.patterns import assuming
from slicelens_grammars.java.lowering.values import integer_constant
from slicelens_grammars.java.names.inference import least_upper_bound
from slicelens_grammars.java.names.overloads import WIDENS_TO, YES, converts
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    BOOLEAN,
    INT,
    NULL,
    PRIMITIVE,
    PRIMITIVES,
    UNBOXED,
    UNKNOWN_TYPE,
    UNTYPED,
    VOID,
    Type,
    inexact,
)
from slicelens_grammars.java.syntax.declarations import FINAL
from slicelens_grammars.java.syntax.grammar import child

_COMPARISONS = frozenset(("<", ">", "<=", ">="))
_SHIFTS = frozenset(("<<", ">>", ">>>"))
_FLOATING = ("float", "double")
_NARROW = ("byte", "short", "char")
_FITS_EVERY_NARROW_TYPE = range(128)
_NO_CONSTANT = ("method_invocation", "array_access", "update_expression")
_WRITES_MEMORY = frozenset((ops.STORE, ops.CALL))


def lower_parenthesized(frame: Frame, node: Node, target_type: Type | None) -> Value:
    value = frame.value(node.named_children[0], target_type)
    start, end = frame.span(node)
    parentheses = brackets(start, end)
    frame.builder.attach(value[0], parentheses)
    frame.builder.structure((start, end), parentheses)
    return value


def lower_unary(frame: Frame, node: Node, target_type: Type | None) -> Value:
    operator, operand = node.children
    value = frame.value(operand)
    type_ = BOOLEAN if operator.type == "!" else _promoted(frame, value[1], INT)
    return frame.builder.compute((frame.unboxed(value, INT),), frame.span(operator)), type_


def lower_binary(frame: Frame, node: Node, target_type: Type | None) -> Value:
    left, operator, right = node.children
    sign = operator.type
    if sign == "+":
        return _sum(frame, node)
    if sign in ("&&", "||"):
        first = frame.condition(left)

        def second() -> int:
            with assuming(frame, left, sign == "&&"):
                return frame.condition(right)

        return frame.builder.short_circuit(first, frame.span(operator), second), BOOLEAN
    return _operate(frame, sign, frame.value(left), frame.value(right), right, frame.span(operator))


def _operate(
    frame: Frame, sign: str, left: Value, right: Value, right_node: Node, tokens: Tokens
) -> Value:
    builder = frame.builder
    if sign in ("==", "!=") and PRIMITIVE not in (left[1].kind, right[1].kind):
        return builder.compute((frame.identity(left), frame.identity(right)), tokens), BOOLEAN
    operands = frame.unboxed(left, INT), frame.unboxed(right, INT)
    if sign in _COMPARISONS or sign in ("==", "!="):
        return builder.compute(operands, tokens), BOOLEAN
    type_ = _promoted(frame, left[1], INT if sign in _SHIFTS else right[1])
    if sign in "/%" and type_.name not in _FLOATING and not integer_constant(frame, right_node):
        frame.may_fail(operands[1:], tokens, "ArithmeticException")
    return builder.compute(operands, tokens), type_


def _primitive(frame: Frame, type_: Type) -> Type | None:
    return type_ if type_.kind == PRIMITIVE else UNBOXED.get(frame.names.upper_bound(type_).name)


def _promoted(frame: Frame, first: Type, second: Type) -> Type:
    """Numeric promotion (JLS 5.6). The empty name stands for an operand of unknown type."""
    if first is INT is second:
        return INT
    names = [each.name if each else "" for each in (_primitive(frame, t) for t in (first, second))]
    for name in ("boolean", "double", "", "float", "long"):
        if name in names:
            return PRIMITIVES.get(name, UNKNOWN_TYPE)
    return INT


def _sum(frame: Frame, node: Node) -> Value:
    """A chain of `+`, without recursion, since generated ones have thousands of terms."""
    steps = []
    while node.type == "binary_expression":
        left, operator, right = node.children
        if operator.type != "+":
            break
        steps.append((operator, right, node))
        node = left
    total, emitted = frame.value(node), frame.builder.function.ops
    converted: list[tuple[Value, Tokens]] = []
    maybe_mutated = 0
    for operator, right, whole in reversed(steps):
        before, term = len(emitted), frame.value(right)
        if converted and not _WRITES_MEMORY.isdisjoint(emitted[before:]):
            maybe_mutated = len(converted)
        total = _add(frame, total, term, frame.span(operator), converted)
        if whole is not steps[0][2]:
            frame.builder.expression(frame.span(whole), total[0])
    # Some compilers call `toString` only after all terms are evaluated, and a later term may
    # have changed the object by then.
    late = [string_conversion(frame, value, tokens) for value, tokens in converted[:maybe_mutated]]
    return (frame.non_null(frame.builder.compute((total[0], *late))), total[1]) if late else total


def _add(
    frame: Frame, left: Value, right: Value, tokens: Tokens, converted: list[tuple[Value, Tokens]]
) -> Value:
    """One addition or concatenation. `converted` gains each object that it turns into text."""
    builder, types = frame.builder, (left[1], right[1])
    numbers = sum(_primitive(frame, each) is not None for each in types)
    untyped = sum(each.kind == UNTYPED for each in types)
    if numbers + untyped == 2 and numbers:
        operands = frame.unboxed(left, INT), frame.unboxed(right, INT)
        return builder.compute(operands, tokens), _promoted(frame, *types)
    parts = []
    for value in (left, right):
        if value[1].pointer and value[1].kind != ARRAY:
            converted.append((value, tokens))
            parts.append(string_conversion(frame, value, tokens))
        else:
            parts.append(value[0])
    node = frame.non_null(builder.compute(parts, tokens))
    return node, UNKNOWN_TYPE if untyped == 2 else frame.names.string


def lower_conditional(frame: Frame, node: Node, target_type: Type | None) -> Value:
    condition, types = child(node, "condition"), []
    arms = child(node, "consequence"), child(node, "alternative")

    def arm(expression: Node, outcome: bool) -> Callable[[], int]:
        def lower() -> int:
            with assuming(frame, condition, outcome):
                value, type_ = frame.value(expression, target_type)
            types.append(type_)
            return value

        return lower

    tokens = frame.punctuation(node)
    test = frame.condition(condition)
    result = frame.builder.choose(test, tokens, arm(arms[0], True), arm(arms[1], False))
    type_ = common_type(frame, types)
    for arm_node, own, other in zip(arms, types, reversed(types), strict=True):
        narrow = _primitive(frame, other)
        if own is INT and narrow and narrow.name in _NARROW and arm_node.type not in _NO_CONSTANT:
            # An int that is a constant takes on the other arm's type, if it fits.
            small = integer_constant(frame, arm_node) in _FITS_EVERY_NARROW_TYPE
            type_ = narrow if small else UNKNOWN_TYPE
    if type_.kind == PRIMITIVE and any(each.kind != PRIMITIVE for each in types):
        frame.check_not_null((result, type_), tokens)
    return result, type_


def common_type(frame: Frame, types: list[Type]) -> Type:
    """The type of a value that may have any of these, as the arms of `?:` or of a switch do."""
    if not types:
        return UNKNOWN_TYPE
    result = types[0]
    for type_ in types[1:]:
        first, second = _primitive(frame, result), _primitive(frame, type_)
        if result is type_:
            continue
        if first and second and (first is BOOLEAN) == (second is BOOLEAN):
            wider = [
                a for a, b in ((first, second), (second, first)) if a.name in WIDENS_TO[b.name]
            ]
            result = wider[0] if wider else INT
        else:
            result = least_upper_bound(
                frame.names, frame.names.boxed(result), frame.names.boxed(type_)
            )
    return result


def lower_cast(frame: Frame, node: Node, target_type: Type | None) -> Value:
    builder, names, operand = frame.builder, frame.names, child(node, "value")
    types = [frame.type(each) for each in node.children_by_field_name("type")]
    type_ = types[0]
    if len(types) > 1:
        type_ = inexact(next((each for each in types if names.functional_method(each)), type_))
    value = frame.value(operand, type_)
    start = node.start_byte
    tokens = (
        start - frame.base,
        frame.code.rfind(b")", start, operand.start_byte) + 1 - frame.base,
    )
    builder.structure(frame.span(node), tokens)
    if value[1].kind not in (PRIMITIVE, NULL):
        if len(types) > 1 or converts(names, value[1], type_, True) != YES:
            frame.may_fail((frame.identity(value),), tokens, "ClassCastException")
        frame.unboxed(value, type_)
    if type_.pointer:
        return builder.copy(value[0], tokens), type_
    return builder.compute((value[0],), tokens), type_


def lower_assignment(frame: Frame, node: Node, target_type: Type | None) -> Value:
    left, operator, right = node.children
    location, tokens = variables.locate(frame, left), frame.span(operator)
    if operator.type == "=":
        value = frame.value_as(right, location.type)
        variables.check(frame, location)
        if location.indices and right.type != "null_literal" and _has_subtypes(location.type):
            values = (location.base, frame.identity((value, location.type)))
            frame.may_fail(values, location.tokens + tokens, "ArrayStoreException")
    else:
        old, operand = variables.read(frame, location), frame.value(right)
        if operator.type == "+=":
            value = _add(frame, old, operand, tokens, [])[0]
        else:
            value = _operate(frame, operator.type[:-1], old, operand, right, tokens)[0]
    written = variables.write(frame, location, value, tokens)
    frame.builder.expression(frame.span(left), written)
    if target_type is VOID:
        return written, location.type
    return frame.builder.copy(value, location.tokens + tokens), location.type


def _has_subtypes(element: Type) -> bool:
    declared = element.declared
    return element.pointer and not (declared and declared.declaration.modifiers & FINAL)


def lower_update(frame: Frame, node: Node, target_type: Type | None) -> Value:
    first, second = node.children
    operand, operator = (first, second) if first.is_named else (second, first)
    location, tokens = variables.locate(frame, operand), frame.span(operator)
    old = frame.unboxed(variables.read(frame, location), INT)
    new = frame.builder.compute((old,), tokens)
    written = variables.write(frame, location, new, tokens)
    frame.builder.expression(frame.span(operand), written)
    if target_type is VOID:
        return written, location.type
    return frame.builder.copy(old, tokens) if first.is_named else new, location.type
