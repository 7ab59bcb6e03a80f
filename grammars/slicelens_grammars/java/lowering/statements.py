"""Blocks, declarations, `if` and the jumps."""

from tree_sitter import Node

from slicelens.ir.builder import BLOCK, LOOP, SWITCH, SWITCH_EXPRESSION
from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering import instances, variables
from slicelens_grammars.java.lowering.frame import Frame, brackets
from slicelens_grammars.java.lowering.patterns import assuming, introduce, may_bind_or_test_null
from slicelens_grammars.java.lowering.reachability import completes_normally
from slicelens_grammars.java.names.symbols import MISSING, NULL, UNKNOWN_TYPE, VOID, Type
from slicelens_grammars.java.syntax.grammar import child, child_of_type
from slicelens_grammars.java.syntax.headers import declared_type

_ELSE_KEYWORD = 3
"""Its position among the children of an `if` statement."""


def lower_block(frame: Frame, node: Node) -> None:
    start, end = frame.span(node)
    frame.builder.structure((start, end), brackets(start, end))
    scope = frame.scope
    with frame.locals.nested():
        frame.statements(node.named_children)
    frame.scope = scope


def lower_body(
    frame: Frame, node: Node, header: int, condition: Node | None, outcome: bool
) -> None:
    """The body of an `if`, a loop or the like, which runs if `condition` has that outcome.

    `header` is where that statement begins. The body's braces stay readable if the header is lit.
    """
    if node.type == "block":
        start, end = frame.span(node)
        frame.builder.structure((header, end), brackets(start, end))
    with assuming(frame, condition, outcome):
        frame.statement(node)


def lower_empty(frame: Frame, node: Node) -> None:
    if node.start_byte in frame.unit.damage:
        frame.unit.rules.unparsed(frame, node)


def simple_statement(frame: Frame, node: Node) -> Tokens:
    """Mark a statement that ends in `;`, and return its first token."""
    start, end = frame.span(node)
    frame.builder.statement((start, end))
    frame.builder.structure((start, end), (end - 1, end))
    return frame.span(node.children[0])


def lower_expression_statement(frame: Frame, node: Node) -> None:
    expression = node.children[0]
    if expression.type == "switch_expression":
        frame.statement(expression)
        return
    if node.start_byte not in frame.unit.damage:
        simple_statement(frame, node)
    frame.value(expression, VOID)


def lower_declaration(frame: Frame, node: Node) -> None:
    written, extent = child(node, "type"), frame.span(node)
    if _is_two_statements(frame, written, child(node, "declarator")):
        frame.unit.rules.unparsed(frame, node)
        return
    head = (extent[0], frame.span(written)[1])
    frame.builder.statement(extent)
    frame.builder.structure(extent, head + frame.punctuation(node))
    for declarator in node.children_by_field_name("declarator"):
        text = declared_type(frame.text(written), declarator, frame.code)
        declare(frame, declarator, text, (*head, extent[1] - 1, extent[1]))


def _is_two_statements(frame: Frame, written: Node, declarator: Node) -> bool:
    """A half-typed word above an assignment looks like the type of a declaration."""
    if frame.code.find(b"\n", written.end_byte, declarator.start_byte) < 0:
        return False
    assigned = variables.lookup(frame, frame.text(child(declarator, "name")))
    return assigned is not None and frame.type(written).kind == MISSING


def declare(frame: Frame, declarator: Node, text: str, context: Tokens) -> tuple[int, Type]:
    """A variable with or without an initialiser. Returns it and its type."""
    builder, name = frame.builder, child(declarator, "name")
    value, span = declarator.child_by_field_name("value"), frame.span(name)
    dimensions = declarator.child_by_field_name("dimensions")
    context += span + (frame.span(dimensions) if dimensions else ())
    inferred = frame.is_inferred(text)
    type_ = UNKNOWN_TYPE if inferred else frame.names.type(text, frame.scope)
    local = frame.declare(frame.text(name), type_, context, assignments=value is not None)
    if value is not None:
        node, found = frame.value(value, None if inferred else type_)
        if inferred and found.kind != NULL:
            local.type = found
        equals = frame.code.rfind(b"=", name.end_byte, value.start_byte) - frame.base
        tokens = (*span, equals, equals + 1)
        written = builder.write(local.variable, frame.unboxed((node, found), type_), tokens)
        builder.expression(span, written)
        if node in frame.never_null:
            frame.add_fact(local.variable)
    return local.variable, local.type


def header_tokens(frame: Frame, keyword: int, condition: Node) -> Tokens:
    """Mark a header such as `if (a)` as a statement, and return its tokens `if (` and `)`."""
    start, end = frame.span(condition)
    frame.builder.statement((keyword, end))
    frame.builder.structure((keyword, end), (keyword, start + 1, end - 1, end))
    return (keyword, start + 1, end - 1, end)


def lower_if(frame: Frame, node: Node) -> None:
    condition, first = child(node, "condition"), child(node, "consequence")
    second, start = node.child_by_field_name("alternative"), node.start_byte - frame.base
    tokens = header_tokens(frame, start, condition)

    def otherwise() -> None:
        assert second is not None
        keyword = frame.span(node.children[_ELSE_KEYWORD])
        frame.builder.structure((keyword[0], frame.span(second)[1]), keyword)
        lower_body(frame, second, keyword[0], condition, False)

    frame.builder.if_(
        frame.condition(condition.named_children[0]),
        tokens,
        lambda: lower_body(frame, first, start, condition, True),
        otherwise if second else None,
    )
    if may_bind_or_test_null(frame, condition):
        first_ends = completes_normally(first)
        if first_ends != (second is None or completes_normally(second)):
            introduce(frame, condition, first_ends)


def lower_labelled(frame: Frame, node: Node) -> None:
    names, facts = [], frame.facts
    while node.type == "labeled_statement":
        label = node.children[0]
        names.append(frame.text(label))
        frame.builder.structure(frame.span(node), frame.span(label) + frame.punctuation(node))
        node = node.children[-1]
    if node.type in ("while_statement", "do_statement", "for_statement", "enhanced_for_statement"):
        frame.loop_labels = tuple(names)
        frame.statement(node)
    else:
        with frame.builder.target(BLOCK, names):
            frame.statement(node)
    frame.facts = facts


def lower_jump(frame: Frame, node: Node) -> None:
    """`break` and `continue`."""
    builder, label = frame.builder, child_of_type(node, "identifier")
    breaks = node.type == "break_statement"
    kinds = (LOOP, SWITCH) if breaks else (LOOP,)
    target = builder.find_target(kinds, frame.text(label) if label else "")
    if target is None or (not breaks and target.kind != LOOP):
        builder.approximate(frame.span(node), "This jump has nowhere to go")
        return
    tokens = simple_statement(frame, node) + (frame.span(label) if label else ())
    jump = builder.break_(target, tokens) if breaks else builder.continue_(target, tokens)
    builder.expression((tokens[0], tokens[-1]), jump)


def lower_return(frame: Frame, node: Node) -> None:
    tokens, result = simple_statement(frame, node), None
    if node.named_child_count:
        value = frame.value(node.named_children[0], frame.result_type)
        frame.returned.append(value[1])
        result = frame.unboxed(value, frame.result_type)
    elif frame.record_fields is not None:
        result = instances.this(frame)
    frame.builder.return_(frame.on_return(result) if frame.on_return else result, tokens)


def lower_yield(frame: Frame, node: Node) -> None:
    target = frame.builder.find_target((SWITCH_EXPRESSION,))
    if target is None or not frame.yields:
        frame.unit.rules.unparsed(frame, node)
        return
    tokens = simple_statement(frame, node)
    yield_value(frame, node.named_children[0], tokens)
    frame.builder.break_(target, tokens)


def yield_value(frame: Frame, expression: Node, tokens: Tokens) -> None:
    variable, target_type, types = frame.yields[-1]
    value = frame.value(expression, target_type)
    types.append(value[1])
    frame.builder.write(variable, frame.unboxed(value, target_type), tokens)


def lower_synchronized(frame: Frame, node: Node) -> None:
    lock, body = node.named_children
    start = node.start_byte - frame.base
    tokens = header_tokens(frame, start, lock)
    frame.check_not_null(frame.value(lock.named_children[0]), tokens)
    frame.builder.structure(frame.span(node), (start, frame.span(lock)[1]))
    lower_body(frame, body, start, None, True)
