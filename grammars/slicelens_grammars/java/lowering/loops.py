"""The four loops."""

from collections.abc import Callable

from tree_sitter import Node

from slicelens.ir.details import VIRTUAL, Call, Tokens
from slicelens_grammars.java.lowering.calls import call_without_arguments
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.lowering.patterns import introduce, where
from slicelens_grammars.java.lowering.reachability import has_break, is_true
from slicelens_grammars.java.lowering.statements import header_tokens, lower_body
from slicelens_grammars.java.lowering.values import argument, element_cell
from slicelens_grammars.java.names.dispatch import dispatch_name
from slicelens_grammars.java.names.inference import accessible_result
from slicelens_grammars.java.names.model import ARRAY, UNKNOWN_TYPE, VOID, Type
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.headers import declared_type


def lower_while(frame: Frame, node: Node) -> None:
    condition = child(node, "condition")
    tokens = header_tokens(frame, node.start_byte - frame.base, condition)
    _loop(frame, node, tokens, condition.named_children[0])


def lower_do(frame: Frame, node: Node) -> None:
    condition, keyword = child(node, "condition"), frame.span(node.children[0])
    tokens = header_tokens(frame, frame.span(node.children[2])[0], condition)
    frame.builder.structure(frame.span(node), frame.punctuation(node))
    _loop(frame, node, keyword + tokens, condition.named_children[0])


def lower_for(frame: Frame, node: Node) -> None:
    builder, body = frame.builder, child(node, "body")
    labels, frame.loop_labels = frame.loop_labels, ()
    punctuation = frame.punctuation(node)[: -2 if body.type == ";" else None]
    header = punctuation[0], punctuation[-1]
    condition = node.child_by_field_name("condition")
    builder.statement(header)
    builder.structure(frame.span(node), punctuation)

    def step() -> None:
        with where(frame, condition, True):
            for each in node.children_by_field_name("update"):
                frame.value(each, VOID)

    with frame.locals.nested():
        for each in node.children_by_field_name("init"):
            if each.type == "local_variable_declaration":
                position = len(builder.function.statements)
                frame.statement(each)
                del builder.function.statements[position]  # It is part of the header.
                builder.structure(frame.span(node), (frame.span(each)[1] - 1, frame.span(each)[1]))
            else:
                frame.value(each, VOID)
        frame.loop_labels = labels
        _loop(frame, node, (*punctuation[:4], *punctuation[-2:]), condition, step)
    _introduce_after(frame, condition, body)


def _loop(
    frame: Frame,
    node: Node,
    tokens: Tokens,
    condition: Node | None,
    step: Callable[[], None] | None = None,
) -> None:
    body, test_first = child(node, "body"), node.type != "do_statement"
    labels, frame.loop_labels = frame.loop_labels, ()
    settled, start = frame.settled, node.start_byte - frame.base
    if condition is not None and is_true(condition):
        tokens, condition = tokens + frame.span(condition), None
    frame.builder.loop(
        tokens,
        (lambda: frame.condition(condition)) if condition else None,
        lambda: lower_body(frame, body, start, condition if test_first else None, True),
        step,
        names=labels,
        test_first=test_first,
    )
    frame.settled = settled
    _introduce_after(frame, condition, body)


def _introduce_after(frame: Frame, condition: Node | None, body: Node) -> None:
    if condition is not None and frame.pattern_variables and not has_break(body):
        introduce(frame, condition, False)


def lower_for_each(frame: Frame, node: Node) -> None:
    builder, body, name = frame.builder, child(node, "body"), child(node, "name")
    labels, frame.loop_labels = frame.loop_labels, ()
    tokens = frame.punctuation(node)[: -2 if body.type == ";" else None]
    header, span = (tokens[0], tokens[-1]), frame.span(name)
    builder.statement(header)
    builder.structure(frame.span(node), (header[0], span[1], *tokens))
    source = frame.value(child(node, "value"))
    frame.require(source, tokens)
    test, take = _walk(frame, source, tokens)
    text = declared_type(frame.text(child(node, "type")), node, frame.code)
    settled = frame.settled

    def each_round() -> None:
        element = take()
        type_ = element[1] if text == "var" else frame.names.type(text, frame.scope)
        with frame.locals.nested():
            local = frame.declare(frame.text(name), type_)
            value = frame.unboxed(element, type_)
            builder.expression(span, builder.write(local.variable, value, span))
            lower_body(frame, body, header[0], None, True)

    builder.loop(tokens, test, each_round, names=labels)
    frame.settled = settled


_Walk = tuple[Callable[[], int], Callable[[], Value]]
"""Emits the test for another element, and the taking of it."""


def _walk(frame: Frame, source: Value, tokens: Tokens) -> _Walk:
    builder, names, (node, type_) = frame.builder, frame.names, source
    if type_.kind == ARRAY:
        element = type_.arguments[0]
        return (
            lambda: builder.compute((node,)),
            lambda: (builder.load(node, element_cell(element, None), tokens), element),
        )
    found = names.methods_of(type_, "iterator", 0)
    if found and found[0].method.owner.library:
        iterable = names.as_ancestor(type_, "java.lang.Iterable")
        element = iterable.arguments[0] if iterable and iterable.arguments else names.object
        return _walk_library(frame, source, accessible_result(names, element, frame.scope), tokens)
    iterator = call_without_arguments(frame, source, "iterator", tokens)
    frame.fresh(iterator[0])

    def take() -> Value:
        value = call_without_arguments(frame, iterator, "next", tokens)
        if found:
            return value
        # What has no known type may be an array.
        element = builder.load(node, element_cell(UNKNOWN_TYPE, None), tokens)
        return builder.merge((value[0], element)), UNKNOWN_TYPE

    return lambda: call_without_arguments(frame, iterator, "hasNext", tokens)[0], take


def _walk_library(frame: Frame, source: Value, element: Type, tokens: Tokens) -> _Walk:
    """The model's elements, or those of a class of the workspace behind the same interface."""
    builder, library = frame.builder, frame.names.library
    name = dispatch_name(frame.names.upper(source[1]))
    iterator = builder.call(Call(VIRTUAL, "iterator/0", name, modelled=True), source[:1], tokens)
    modelled: list[int] = []

    def call(selector: str, pointer: bool) -> int:
        call = Call(VIRTUAL, selector, "java.util.Iterator", pointer, modelled=True)
        return builder.call(call, (iterator,), tokens)

    def test() -> int:
        # A class of the workspace may hand out the iterator of a library collection.
        holder = argument(frame, source)._replace(node=builder.merge((source[0], iterator)))
        modelled.append(library.element(builder, holder, tokens, element.pointer))
        return builder.compute((modelled[0], call("hasNext/0", False)))

    return test, lambda: (builder.merge((modelled[0], call("next/0", element.pointer))), element)
