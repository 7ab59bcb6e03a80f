"""Switch statements and expressions, on constants and on patterns."""

from tree_sitter import Node

from slicelens.ir.builder import SWITCH, SWITCH_EXPRESSION
from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering import patterns, variables
from slicelens_grammars.java.lowering.frame import TOKEN_SIZE, Frame, Value
from slicelens_grammars.java.lowering.operators import common_type
from slicelens_grammars.java.lowering.statements import (
    header_tokens,
    simple_statement,
    yield_value,
)
from slicelens_grammars.java.names.symbols import PRIMITIVE, UNTYPED, VALUE_CLASSES, VOID, Type
from slicelens_grammars.java.syntax.grammar import (
    child,
    child_of_type,
    parse_pattern,
    pattern_alternatives,
)

_PATTERNS = ("pattern", "guard", "method_invocation")


def lower_switch_statement(frame: Frame, node: Node) -> None:
    _switch(frame, node, SWITCH)


def lower_switch_expression(frame: Frame, node: Node, target_type: Type | None) -> Value:
    result = frame.builder.variable()
    frame.yields.append((result, None if target_type is VOID else target_type, []))
    _switch(frame, node, SWITCH_EXPRESSION)
    return frame.builder.read(result), common_type(frame, frame.yields.pop()[2])


def _switch(frame: Frame, node: Node, kind: str) -> None:
    condition, body = child(node, "condition"), child(node, "body")
    tokens = header_tokens(frame, node.start_byte - frame.base, condition)
    frame.builder.structure(frame.span(node), tokens + frame.punctuation(body))
    subject = frame.value(condition.named_children[0])
    cases = body.named_children
    labels = [each for case in cases for each in case.named_children if each.type == "switch_label"]
    kinds = {part.type for label in labels for part in label.named_children}
    if subject[1].kind != PRIMITIVE and "null_literal" not in kinds:
        frame.check_not_null(subject, tokens)
    scope, facts = frame.scope, frame.facts
    with frame.locals.nested():
        if kinds.isdisjoint(_PATTERNS):
            _on_constants(frame, subject, cases, labels, tokens, kind)
        else:
            _on_patterns(frame, subject, cases, tokens, kind)
    frame.scope, frame.facts = scope, facts


def _is_default(frame: Frame, label: Node) -> bool:
    last = label.children[-1]
    return last.type == "default" or (last.type == "identifier" and frame.text(last) == "default")


def _label_tokens(frame: Frame, case: Node, label: Node) -> Tokens:
    tokens = frame.span(label) + frame.punctuation(case)[:TOKEN_SIZE]  # The `:` or `->`.
    frame.builder.statement((tokens[0], tokens[-1]))
    frame.builder.structure(frame.span(case), tokens)
    return tokens


def _constants(frame: Frame, subject: Value, label: Node) -> list[int]:
    """Lower the constants of a label, other than literals, which depend on nothing."""
    values, type_ = [], frame.names.upper_bound(subject[1])
    for part in label.named_children:
        name, span = frame.text(part), frame.span(part)
        if part.type.endswith("_literal") or name == "default":
            continue
        if part.type != "identifier" or not _is_enumerated(type_):
            if type_.kind != UNTYPED or part.type != "identifier" or variables.lookup(frame, name):
                values.append(frame.value(part)[0])
        elif field := frame.names.field_of(type_, name):
            value = variables.read(frame, variables.static_field(frame, field, span))[0]
            values.append(frame.builder.expression(span, value))
    return values


def _is_enumerated(type_: Type) -> bool:
    """Whether a label names a constant of an enum, whatever else that name means in this scope."""
    return type_.kind not in (PRIMITIVE, UNTYPED) and type_.name not in VALUE_CLASSES


def _on_constants(
    frame: Frame, subject: Value, cases: list[Node], labels: list[Node], tokens: Tokens, kind: str
) -> None:
    builder = frame.builder
    constants = iter([_constants(frame, subject, label) for label in labels])
    facts = frame.facts
    with builder.switch(subject[0], tokens, kind, exhaustive=kind == SWITCH_EXPRESSION) as switch:
        for case in cases:
            frame.facts = facts
            for label in case.named_children:
                if label.type == "switch_label":
                    default, own = _is_default(frame, label), _label_tokens(frame, case, label)
                    switch.case(own, next(constants), default=default)
            _case_body(frame, case, kind, switch.target.end)


def _case_body(frame: Frame, case: Node, kind: str, end: int) -> None:
    statements = [each for each in case.named_children if each.type != "switch_label"]
    gives_value = kind == SWITCH_EXPRESSION and case.type == "switch_rule"
    only = statements[0] if gives_value and len(statements) == 1 else None
    if only and only.type == "expression_statement" and not only.has_error:
        simple_statement(frame, only)
        yield_value(frame, only.children[0], ())
    else:
        frame.statements(statements)
    if case.type == "switch_rule":
        frame.builder.goto(end)


def _on_patterns(
    frame: Frame, subject: Value, cases: list[Node], tokens: Tokens, kind: str
) -> None:
    """A chain of tests, one for each label. Each body is lowered straight after its test, while
    its pattern variables are known."""
    builder, facts = frame.builder, frame.facts
    subject = builder.copy(subject[0], tokens), subject[1]
    bodies = [builder.label() for _ in cases]
    with builder.target(kind) as target:
        test, fallback = builder.label(), target.end
        builder.goto(test)
        for case, body, following in zip(cases, bodies, [*bodies[1:], target.end], strict=True):
            frame.facts = facts
            bound = []
            for label in case.named_children:
                if label.type != "switch_label":
                    continue
                own = _label_tokens(frame, case, label)
                builder.place(test)
                test = builder.label()
                if _is_default(frame, label):
                    fallback = builder.label()
                    builder.goto(test)
                    builder.place(fallback)
                    builder.jump(body, own)
                else:
                    matches = _matches(frame, subject, label, own)
                    builder.branch((matches,), (body, test), own[-TOKEN_SIZE:])
                    bound.append(label)
            builder.place(body)
            _bound_body(frame, case, bound, kind, target.end)
            builder.goto(following)
        builder.place(test)
        builder.goto(fallback)


def _bound_body(frame: Frame, case: Node, labels: list[Node], kind: str, end: int) -> None:
    """Pattern variables go out of scope at the next label, but declared variables do not."""
    outer = frame.locals.current
    with frame.locals.nested():
        for label in labels:
            _bind(frame, label)
        with frame.locals.nested():
            _case_body(frame, case, kind, end)
            outer.update(frame.locals.current.maps[0])


def _bind(frame: Frame, label: Node) -> None:
    for part in label.named_children:
        if part.type == "pattern":
            for local in patterns.bound_by(frame, part):
                frame.locals.bind(local.name, local)
        elif part.type == "guard":
            patterns.introduce(frame, part.named_children[0], True)


def _matches_any(frame: Frame, subject: Value, pattern: Node, tokens: Tokens) -> int:
    """The grammar has one pattern where a label lists several, so each is parsed on its own."""
    if not frame.unit.repaired.startswith(b"$$", pattern.start_byte):
        return patterns.match(frame, pattern, subject, tokens)
    tests = []
    for start, end in pattern_alternatives(frame.code, pattern.start_byte):
        if alternative := parse_pattern(frame.code, start, end):
            tests.append(patterns.match(frame, alternative, subject, tokens))
        else:
            tests.append(frame.identity(subject))  # A record pattern with no components.
    return frame.builder.compute(tests, tokens + frame.span(pattern))


def _matches(frame: Frame, subject: Value, label: Node, tokens: Tokens) -> int:
    builder, keywords = frame.builder, frame.punctuation(label)
    pattern, guard = child_of_type(label, "pattern"), child_of_type(label, "guard")
    if pattern is not None:
        matches = _matches_any(frame, subject, pattern, keywords)
    elif child_of_type(label, "method_invocation"):
        # The grammar takes the qualified pattern of a record without components for a call.
        matches = builder.compute((frame.identity(subject),), tokens)
    else:
        constants = _constants(frame, subject, label)
        matches = builder.compute((frame.identity(subject), *constants), tokens)
    if guard is None:
        return matches

    def test_guard() -> int:
        with frame.locals.nested():
            _bind(frame, label)
            return frame.condition(guard.named_children[0])

    return builder.short_circuit(matches, frame.punctuation(guard), test_guard)
