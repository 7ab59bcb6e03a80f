"""Makes pruned text pass the compiler's flow analysis.

It removes unreachable statements, initialises variables whose assignment was pruned, adds a missing
`return`, and drops `final` from fields that are no longer assigned. A loop whose condition may be
a constant is put under `if (true)`, which makes what follows it reachable whatever the value.
"""

from collections.abc import Iterator

from tree_sitter import Node, Parser

from slicelens_grammars.java.extract.flow import Flow, Unassigned, field_key
from slicelens_grammars.java.extract.source import (
    Source,
    descendants,
    members,
    modifiers,
    parameters,
    unboxable_zero,
    zero,
)
from slicelens_grammars.pruning.edits import Edit, append_statement, apply_edits, indentation
from slicelens_grammars.pruning.expressions import child, children

_CLASS_BODIES = ("class_body", "enum_body")
_BODY_OWNERS = (
    "method_declaration",
    "constructor_declaration",
    "compact_constructor_declaration",
    "static_initializer",
    "lambda_expression",
)


def repair_flow(parser: Parser, text: bytes) -> bytes:
    source = Source(parser, text)
    if source.damage or source.root.has_error:
        return text
    edits: list[Edit] = []
    for node in descendants(source.root):
        if node.type in _BODY_OWNERS:
            edits += _repair_body(source, node, node.children[-1])
        elif node.type in _CLASS_BODIES:
            for block in members(node):
                if block.type == "block":
                    edits += _repair_body(source, node, block)
            edits += _repair_blank_finals(source, node, static=True)
            edits += _repair_blank_finals(source, node, static=False)
    return apply_edits(text, edits) if edits else text


def _repair_body(source: Source, owner: Node, body: Node) -> Iterator[Edit]:
    flow = Flow(source)
    completes = flow.statement(body, frozenset()) is not None
    for statement in flow.unreachable:
        yield Edit(*statement.byte_range, item=True)
    for declarator in flow.read_before_assigned:
        declaration = declarator.parent
        assert declaration is not None
        if declarator.child_by_field_name("value") is None:
            value = zero(source.declared_type(declaration, declarator))
            yield Edit(declarator.end_byte, declarator.end_byte, b" = " + value)
            if _is_assigned(source, source.name(declarator), declaration.parent or body):
                yield from _without_final(declaration)
    if owner.type == "method_declaration" and body.type == "block" and completes:
        result = source.declared_type(owner)
        if result != "void":
            yield _append(source, body, b"return %s;" % unboxable_zero(result))
            if flow.may_not_complete and children(body)[-1].type != "local_variable_declaration":
                flow.maybe_endless.append(children(body)[-1])
    for statement in flow.maybe_endless:
        yield Edit(statement.start_byte, statement.start_byte, b"if (true) ")


def _repair_blank_finals(source: Source, body: Node, static: bool) -> Iterator[Edit]:
    """Drop `final` from a field that may be left unassigned. A record's field is assigned zero."""
    listed = members(body)
    blank = {
        field_key(source.name(declarator)): declarator
        for member in listed
        if member.type == "field_declaration"
        and "final" in modifiers(member)
        and ("static" in modifiers(member)) == static
        for declarator in member.children_by_field_name("declarator")
        if declarator.child_by_field_name("value") is None
    }
    is_record = not static and body.parent is not None and body.parent.type == "record_declaration"
    if is_record and body.parent is not None:
        blank = {
            field_key(source.name(part)): part
            for part in parameters(body.parent)
            if part.type == "formal_parameter"
        }
    if not blank:
        return
    flow = Flow(source)
    flow.declarators |= blank
    state: Unassigned = frozenset(blank)
    for member in listed:
        if member.type == ("static_initializer" if static else "block"):
            state = flow.at_every_exit(member.children[-1] if static else member, state)
    constructors = [m for m in listed if m.type == "constructor_declaration" and not static]
    is_generated = is_record or (source.uses_lombok and not static)
    unassigned = set() if constructors or is_generated else set(state)
    for constructor in constructors:
        code = child(constructor, "body")
        chained = source.constructor_call(code)
        if chained is not None and source.spelling(chained).startswith("this("):
            continue
        flow.declarators = blank | {
            source.name(each): each
            for each in parameters(constructor)
            if each.type == "formal_parameter"
        }
        missed = sorted(flow.at_every_exit(code, state) & blank.keys())
        for key in missed if is_record else ():
            value = zero(source.declared_type(blank[key]))
            yield _append(source, code, b"%s = %s;" % (key.encode(), value))
        unassigned.update(missed)
    faulty = {blank[key] for key in unassigned} | (flow.read_before_assigned & set(blank.values()))
    for declaration in () if is_record else {declarator.parent for declarator in faulty}:
        assert declaration is not None
        yield from _without_final(declaration)


def _is_assigned(source: Source, name: str, scope: Node) -> bool:
    return any(
        node.type == "assignment_expression" and source.spelling(child(node, "left")) == name
        for node in descendants(scope)
    )


def _without_final(declaration: Node) -> Iterator[Edit]:
    keyword = modifiers(declaration).get("final")
    if keyword is not None:
        following = keyword.next_sibling or child(declaration, "type")
        yield Edit(keyword.start_byte, following.start_byte)


def _append(source: Source, block: Node, statement: bytes) -> Edit:
    inner = children(block)
    indent = indentation(source.text, inner[0].start_byte if inner else block.end_byte - 1)
    return append_statement(source.text, block.end_byte - 1, statement, indent)
