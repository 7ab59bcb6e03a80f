"""Type and record patterns, and the flow scoping of what they bind (JLS 6.3.1)."""

from collections.abc import Iterator
from contextlib import contextmanager

from tree_sitter import Node

from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering.calls import call_without_arguments
from slicelens_grammars.java.lowering.frame import IDENTITY, Frame, Local, Value
from slicelens_grammars.java.names.overloads import YES, converts
from slicelens_grammars.java.names.symbols import BOOLEAN, UNKNOWN_TYPE, Type
from slicelens_grammars.java.syntax.grammar import child

_MAX_CONDITION_SEARCHED = 600


def lower_instanceof(frame: Frame, node: Node, target_type: Type | None) -> Value:
    left = child(node, "left")
    value, keyword = frame.value(left), frame.punctuation(node)
    pattern = node.child_by_field_name("pattern")
    if pattern is not None:
        return match(frame, pattern, value, keyword), BOOLEAN
    name = node.child_by_field_name("name")
    test = _type_pattern(frame, child(node, "right"), name, value, keyword, nested=False)
    return frame.builder.compute(test), BOOLEAN


def match(frame: Frame, pattern: Node, value: Value, tokens: Tokens) -> int:
    """Whether the value matches. The variables are assigned either way, but not yet in scope."""
    return frame.builder.compute(_match(frame, pattern, value, tokens, nested=False), tokens)


def _match(frame: Frame, pattern: Node, value: Value, tokens: Tokens, *, nested: bool) -> list[int]:
    """The tests on which a match depends. A nested pattern that always matches has none."""
    parts = pattern.named_children
    if pattern.type == "pattern":
        return _match(frame, parts[0], value, tokens, nested=nested)
    if pattern.type == "record_pattern":
        return _record_pattern(frame, parts[0], parts[1].named_children, value, pattern)
    if len(parts) < 2:
        return []
    return _type_pattern(frame, parts[-2], parts[-1], value, tokens, nested=nested)


def _test(frame: Frame, value: Value, tokens: Tokens) -> int:
    return frame.builder.field(value[0], IDENTITY, tokens)


def _type_pattern(
    frame: Frame, written: Node, name: Node | None, value: Value, tokens: Tokens, *, nested: bool
) -> list[int]:
    builder, type_span = frame.builder, frame.span(written)
    type_ = value[1] if frame.text(written) == "var" else frame.type(written)
    if name is not None and name.type == "identifier":
        span = frame.span(name)
        local = frame.new_local(frame.text(name), type_, type_span + span)
        frame.pattern_variables[name.start_byte] = local
        bound = value[0] if type_.pointer else builder.compute((value[0],))
        builder.expression(span, builder.write(local.variable, bound, span))
    if nested and converts(frame.names, value[1], type_, False) == YES:
        return []
    return [_test(frame, value, tokens + type_span)]


def _record_pattern(
    frame: Frame, written: Node, components: list[Node], value: Value, pattern: Node
) -> list[int]:
    builder, type_ = frame.builder, frame.type(written)
    if not type_.arguments and value[1].name == type_.name:
        type_ = value[1]
    tokens = frame.span(written) + frame.punctuation(pattern.named_children[-1])
    builder.structure(frame.span(pattern), frame.span(pattern))
    tests = [_test(frame, value, tokens)]
    names = type_.declared.declaration.components if type_.declared else ()
    record = frame.non_null(builder.copy(value[0])), type_
    for position, component in enumerate(components):
        if position < len(names):
            part = call_without_arguments(frame, record, names[position], tokens)
        else:
            part = builder.foreign((builder.escape(value[0]),), tokens), UNKNOWN_TYPE
        tests += _match(frame, component, part, (), nested=True)
    return tests


def bound_by(frame: Frame, pattern: Node) -> list[Local]:
    """The variables that a pattern declares."""
    start, end = pattern.start_byte, pattern.end_byte
    return [local for at, local in frame.pattern_variables.items() if start <= at < end]


def may_bind_or_test_null(frame: Frame, condition: Node) -> bool:
    """A quick test of whether `introduce` can find anything in the condition."""
    start, end = condition.start_byte, condition.end_byte
    short = end - start < _MAX_CONDITION_SEARCHED
    return bool(frame.pattern_variables) or (short and frame.code.find(b"null", start, end) >= 0)


def introduce(frame: Frame, condition: Node, outcome: bool) -> None:
    """Given a condition's outcome, bring its pattern variables into scope and record which
    variables it shows not to be null."""
    pending = [(condition, outcome)]
    while pending:
        node, outcome = pending.pop()
        kind, parts = node.type, node.children
        sign = parts[1].type if kind == "binary_expression" else ""
        if kind == "parenthesized_expression":
            pending.append((parts[1], outcome))
        elif kind == "unary_expression" and parts[0].type == "!":
            pending.append((parts[1], not outcome))
        elif sign == ("&&" if outcome else "||"):
            pending += ((parts[0], outcome), (parts[2], outcome))
        elif sign == ("!=" if outcome else "==") and parts[2].type == "null_literal":
            if tested := frame.locals.lookup(frame.text(parts[0])):
                frame.add_fact(tested.variable)
        elif kind == "instanceof_expression" and outcome:
            for local in bound_by(frame, parts[-1]):
                frame.locals.bind(local.name, local)


@contextmanager
def assuming(frame: Frame, condition: Node | None, outcome: bool) -> Iterator[None]:
    """For lowering code that runs only if the condition has that outcome. Scopes and facts are
    restored afterwards. With no condition, it only restores the facts."""
    facts = frame.facts
    if condition is not None and may_bind_or_test_null(frame, condition):
        with frame.locals.nested():
            introduce(frame, condition, outcome)
            yield
    else:
        yield
    frame.facts = facts
