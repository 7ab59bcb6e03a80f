"""`new`: objects, anonymous classes, enum constants and arrays."""

from tree_sitter import Node

from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering import constructors, instances
from slicelens_grammars.java.lowering.arguments import lower_arguments
from slicelens_grammars.java.lowering.frame import Frame, Value, brackets
from slicelens_grammars.java.lowering.local_classes import anonymous_class
from slicelens_grammars.java.lowering.values import element_cell, integer_constant, new_array
from slicelens_grammars.java.names.symbols import (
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


def lower_creation(frame: Frame, node: Node, target_type: Type | None) -> Value:
    written, argument_list, first = child(node, "type"), child(node, "arguments"), node.children[0]
    text, outer = frame.text(written), None
    start, end = frame.span(argument_list)
    begin = first.end_byte if first.is_named else first.start_byte
    begin = frame.code.find(b"." if first.is_named else b"new", begin) - frame.base
    tokens = (begin, start + 1, end - 1, end)
    if first.is_named:
        enclosing = frame.value(first)
        frame.check_not_null(enclosing, tokens)
        outer, type_ = enclosing[0], _member_type(frame, enclosing[1], text)
    else:
        type_ = frame.names.type(text, frame.scope)
    frame.builder.structure(frame.span(node), tokens)
    diamond = "".join(text.split()).endswith("<>")
    body = child_of_type(node, "class_body")
    return create(
        frame, type_, argument_list, body, tokens, target_type if diamond else None, diamond, outer
    )


def _member_type(frame: Frame, outer: Type, text: str) -> Type:
    written, declared = parse_type(text), frame.names.upper_bound(outer).declared
    member = frame.names.member_class(declared, written.names[-1]) if declared else None
    if member is None:
        return Type(MISSING, written.names[-1])
    arguments = tuple(frame.names.resolve(each, frame.scope) for each in written.arguments)
    return Type(member.raw.kind, member.name, member, arguments)


def create(
    frame: Frame,
    type_: Type,
    argument_list: Node | None,
    body: Node | None,
    tokens: Tokens,
    target_type: Type | None = None,
    diamond: bool = False,
    outer: int | None = None,
) -> Value:
    """Lower the arguments and create the object, of an anonymous class if there is a `body`."""
    names, declared = frame.names, type_.declared
    if declared:
        instances.initialise(frame, declared, tokens)
    variables = declared.variables if declared and diamond else ()
    seen = declared.type if declared and diamond else type_
    candidates = names.methods_of(
        seen, CONSTRUCTOR, argument_list.named_child_count if argument_list else 0
    )
    values, selection, result = lower_arguments(
        frame, argument_list, candidates, target_type, (), variables
    )
    if diamond:
        target = target_type if target_type and target_type.name == type_.name else type_
        type_ = result if result.name == type_.name else target
    if body is None:
        return constructors.construct(frame, type_, selection, values, tokens, outer), type_
    anonymous = anonymous_class(frame, body, type_)
    instance = frame.non_null(frame.builder.allocate(anonymous.name, tokens))
    constructors.store_outer_and_captures(frame, instance, anonymous, None)
    constructors.run_initialisers(frame, anonymous, instance, constants=True)
    if not (declared and declared.interface):
        constructors.run_constructor(
            frame, instance, type_, selection, values, tokens, outer, subclass=True
        )
    constructors.run_initialisers(frame, anonymous, instance, constants=False)
    return instance, anonymous.type


def lower_array_creation(frame: Frame, node: Node, target_type: Type | None) -> Value:
    builder, element = frame.builder, frame.type(child(node, "type"))
    start = node.start_byte - frame.base
    tokens: Tokens = (start, frame.span(child(node, "type"))[1])
    sizes, depth, negative = [], 0, []
    for dimension in node.children_by_field_name("dimensions"):
        tokens += frame.punctuation(dimension)
        if dimension.type == "dimensions_expr":
            size = dimension.named_children[-1]
            sizes.append(frame.value_as(size, INT))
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
    frame.may_raise_vm_error(tuple(sizes), tokens)
    array = row = frame.non_null(builder.allocate("[]", tokens, sizes[:1]))
    for size_node in sizes[1:]:
        row = _fill_with_rows(frame, row, size_node, tokens)
    return array, type_


def _fill_with_rows(frame: Frame, array: int, size: int, tokens: Tokens) -> int:
    """Allocate the inner arrays of `new int[a][b]`. It is a loop, since one allocation stands
    for every row, and so a store to one row must not overwrite the others."""
    builder = frame.builder
    top, end = builder.label(), builder.label()
    builder.place(top)
    row = builder.allocate("[]", tokens, (size,))
    builder.store(array, element_cell(frame.names.object, None), row)
    builder.branch((), (top, end))
    builder.place(end)
    return builder.load(array, element_cell(frame.names.object, None))


def lower_array_initialiser(frame: Frame, node: Node, target_type: Type | None) -> Value:
    element = (
        target_type.arguments[0] if target_type and target_type.kind == ARRAY else UNKNOWN_TYPE
    )
    values = [frame.value_as(each, element) for each in node.named_children]
    start, end = frame.span(node)
    frame.builder.structure((start, end), frame.punctuation(node))
    return new_array(frame, element, values, brackets(start, end)), array_of(element)
