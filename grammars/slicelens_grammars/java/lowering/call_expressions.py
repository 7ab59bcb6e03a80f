"""Method invocation expressions: finds the receiver and the candidates, for `calls` to emit."""

from tree_sitter import Node

from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering import class_loading, instances, variables
from slicelens_grammars.java.lowering.arguments import lower_arguments
from slicelens_grammars.java.lowering.calls import Invocation, call_chosen, call_unresolved
from slicelens_grammars.java.lowering.frame import NO_VALUE, Frame, Value, brackets
from slicelens_grammars.java.lowering.values import element_cell
from slicelens_grammars.java.names.symbols import ARRAY, UNKNOWN_TYPE, Class, Signature, Type
from slicelens_grammars.java.syntax.grammar import child, child_of_type

_PLAIN_CALL_CHILDREN = 4
"""`a`, `.`, `f` and `(...)`. A call with more has type arguments or a qualified `super`."""


def lower_invocation(frame: Frame, node: Node, target_type: Type | None) -> Value:
    names, name_node, argument_list = frame.names, child(node, "name"), child(node, "arguments")
    name, arity = frame.text(name_node), argument_list.named_child_count
    start, end = frame.span(argument_list)
    parentheses = brackets(start, end)
    left, non_virtual, type_arguments = node.child_by_field_name("object"), False, []
    if left is None:
        tokens: Tokens = frame.span(name_node) + parentheses
        target, candidates = _unqualified(frame, name, arity)
    else:
        if node.child_count > _PLAIN_CALL_CHILDREN:
            written = node.child_by_field_name("type_arguments")
            type_arguments = (
                [frame.type(each) for each in written.named_children] if written else []
            )
        through_super = node.child_count > _PLAIN_CALL_CHILDREN and child_of_type(
            node, "super"
        ) not in (None, left)
        non_virtual = through_super or left.type == "super"
        if through_super:
            target = variables.qualified_super(frame, frame.type(left), frame.span(left))
        else:
            target = variables.qualifier(frame, left)
        whole = target[0] == NO_VALUE
        tokens = variables.selection_tokens(frame, left, name_node, whole=whole) + parentheses
        if name == "clone" and target[1].kind == ARRAY and not whole:
            return _clone_array(frame, target, tokens)
        candidates = names.methods_of(target[1], name, arity)
        if not candidates and not whole and names.upper_bound(target[1]).declared is None:
            candidates = names.methods_of(names.object, name, arity)
    if arity:
        frame.builder.structure((tokens[0], end), tokens)
    values, (choices, certain), result = lower_arguments(
        frame, argument_list, candidates, target_type, type_arguments
    )
    receiver = None if target[0] == NO_VALUE else target
    if receiver and not (choices and all(each.signature.method.static for each in choices)):
        frame.check_not_null(receiver, tokens)
    elif receiver is None:
        choices = [each for each in choices if each.signature.method.static]
    invocation = Invocation(receiver, values, tokens, result, non_virtual)
    if choices:
        method = choices[0].signature.method
        class_loading.initialise_by_reflection(frame, method, argument_list, invocation)
    if certain and choices:
        return call_chosen(frame, choices, invocation), result
    return call_chosen(
        frame, choices, invocation, lambda: call_unresolved(frame, name, target[1], invocation)
    ), result


def _unqualified(frame: Frame, name: str, arity: int) -> tuple[Value, list[Signature]]:
    """The receiver and the candidates of `f()`: those of the innermost class with a method of
    that name, or else of the static imports (JLS 15.12.1)."""
    names = frame.names
    for owner in instances.enclosing_classes(frame):
        if names.has_method(owner, name):
            found = names.methods_of(owner.type, name, arity)
            if found or not names.may_inherit_unknown_members(owner) or owner.outer is None:
                static = bool(found) and all(each.method.static for each in found)
                return _implicit_receiver(frame, owner, static), found
    imports = variables.static_imports(frame, name)
    found = [
        each
        for imported in imports
        for each in names.methods_of(imported, name, arity)
        if each.method.static
    ]
    if found or name in frame.owner.file.declaration.static_imports:
        return (NO_VALUE, imports[0]), list({each.method: each for each in found}.values())
    for owner in instances.enclosing_classes(frame):
        if names.may_inherit_unknown_members(owner):
            return _implicit_receiver(frame, owner, False), []
    if imports:
        return (NO_VALUE, imports[0] if len(imports) == 1 else UNKNOWN_TYPE), []
    return _implicit_receiver(frame, frame.owner, False), []


def _implicit_receiver(frame: Frame, owner: Class, static: bool) -> Value:
    if static or not instances.has_this(frame):
        return NO_VALUE, owner.type
    return instances.instance_of(frame, owner), owner.type


def _clone_array(frame: Frame, array: Value, tokens: Tokens) -> Value:
    builder, cell = frame.builder, element_cell(array[1].arguments[0], None)
    frame.check_not_null(array, tokens)
    copy = frame.non_null(builder.allocate("[]", tokens, (builder.compute((array[0],)),)))
    builder.store(copy, cell, builder.load(array[0], cell, tokens), tokens)
    return copy, array[1]
