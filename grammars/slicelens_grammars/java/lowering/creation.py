"""`new`: objects, anonymous classes, enum constants and arrays."""

from tree_sitter import Node

from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering import construction, instances
from slicelens_grammars.java.lowering.arguments import lower_arguments
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.lowering.local_classes import anonymous_class
from slicelens_grammars.java.lowering.values import element_cell, integer_constant, new_array
from slicelens_grammars.java.names.model import (
    ARRAY,
    INT,
    MISSING,
    UNKNOWN_TYPE,
    Type,
    array_of,
)
from slicelens_grammars.java.syntax.declarations import CONSTRUCTOR
from slicelens_grammars.java.syntax.grammar import child, child_of_type
from slicelens_grammars.java.syntax.type_text import parse_type


def lower_creation(frame: Frame, node: Node, wanted: Type | None) -> Value:
    written, listed, first = child(node, "type"), child(node, "arguments"), node.children[0]
    text, outer = frame.text(written), None
    start, end = frame.span(listed)
    begin = first.end_byte if first.is_named else first.start_byte
    begin = frame.code.find(b"." if first.is_named else b"new", begin) - frame.base
    tokens = (begin, start + 1, end - 1, end)
    if first.is_named:
        enclosing = frame.value(first)
        frame.require(enclosing, tokens)
        outer, type_ = enclosing[0], _member_type(frame, enclosing[1], text)
    else:
        type_ = frame.names.type(text, frame.scope)
    frame.builder.structure(frame.span(node), tokens)
    diamond = "".join(text.split()).endswith("<>")
    body = child_of_type(node, "class_body")
    return create(frame, type_, listed, body, tokens, wanted if diamond else None, diamond, outer)


def _member_type(frame: Frame, outer: Type, text: str) -> Type:
    written, declared = parse_type(text), frame.names.upper(outer).declared
    member = frame.names.member_class(declared, written.names[-1]) if declared else None
    if member is None:
        return Type(MISSING, written.names[-1])
    arguments = tuple(frame.names.written(each, frame.scope) for each in written.arguments)
    return Type(member.raw.kind, member.name, member, arguments)


def create(
    frame: Frame,
    type_: Type,
    listed: Node | None,
    body: Node | None,
    tokens: Tokens,
    wanted: Type | None = None,
    diamond: bool = False,
    outer: int | None = None,
) -> Value:
    names, declared = frame.names, type_.declared
    if declared:
        instances.initialise(frame, declared, tokens)
    variables = declared.variables if declared and diamond else ()
    seen = declared.type if declared and diamond else type_
    candidates = names.methods_of(seen, CONSTRUCTOR, listed.named_child_count if listed else 0)
    values, selection, result = lower_arguments(frame, listed, candidates, wanted, (), variables)
    if diamond:
        target = wanted if wanted and wanted.name == type_.name else type_
        type_ = result if result.name == type_.name else target
    if body is None:
        return construction.construct(frame, type_, selection, values, tokens, outer), type_
    anonymous = anonymous_class(frame, body, type_)
    instance = frame.fresh(frame.builder.allocate(anonymous.name, tokens))
    construction.link(frame, instance, anonymous, None)
    construction.run_initialisers(frame, anonymous, instance, early=True)
    if not (declared and declared.interface):
        construction.run_constructor(
            frame, instance, type_, selection, values, tokens, outer, subclass=True
        )
    construction.run_initialisers(frame, anonymous, instance, early=False)
    return instance, anonymous.type


def lower_array_creation(frame: Frame, node: Node, wanted: Type | None) -> Value:
    builder, element = frame.builder, frame.type(child(node, "type"))
    start = node.start_byte - frame.base
    tokens: Tokens = (start, frame.span(child(node, "type"))[1])
    sizes, depth, negative = [], 0, []
    for dimension in node.children_by_field_name("dimensions"):
        tokens += frame.punctuation(dimension)
        if dimension.type == "dimensions_expr":
            size = dimension.named_children[-1]
            sizes.append(frame.converted(size, INT))
            negative += sizes[-1:] if integer_constant(frame, size) is None else []
            depth += 1
        else:
            depth += frame.text(dimension).count("[")
    type_ = array_of(element, depth)
    builder.structure(frame.span(node), tokens)
    if initialiser := node.child_by_field_name("value"):
        return builder.attach(frame.value(initialiser, type_)[0], tokens), type_
    if negative:
        frame.may_fail(tuple(negative), tokens, "NegativeArraySizeException")
    frame.may_exhaust(tuple(sizes), tokens)
    array = row = frame.fresh(builder.allocate("[]", tokens, sizes[:1]))
    for size_node in sizes[1:]:
        row = _fill_with_rows(frame, row, size_node, tokens)
    return array, type_


def _fill_with_rows(frame: Frame, array: int, size: int, tokens: Tokens) -> int:
    """In a loop, since one allocation stands for every row and no store to it is certain."""
    builder = frame.builder
    top, end = builder.label(), builder.label()
    builder.place(top)
    row = builder.allocate("[]", tokens, (size,))
    builder.store(array, element_cell(frame.names.object, None), row)
    builder.branch((), (top, end))
    builder.place(end)
    return builder.load(array, element_cell(frame.names.object, None))


def lower_array_initialiser(frame: Frame, node: Node, wanted: Type | None) -> Value:
    element = wanted.arguments[0] if wanted and wanted.kind == ARRAY else UNKNOWN_TYPE
    values = [frame.converted(each, element) for each in node.named_children]
    start, end = frame.span(node)
    frame.builder.structure((start, end), frame.punctuation(node))
    return new_array(frame, element, values, (start, start + 1, end - 1, end)), array_of(element)
