"""The four loops."""

from collections.abc import Callable

from tree_sitter import Node

from slicelens.ir.details import VIRTUAL, Call, Tokens
from slicelens_grammars.java.lowering.calls import call_without_arguments
from slicelens_grammars.java.lowering.frame import TOKEN_SIZE, Frame, Value
from slicelens_grammars.java.lowering.patterns import assuming, introduce
from slicelens_grammars.java.lowering.reachability import has_break, is_true
from slicelens_grammars.java.lowering.statements import header_tokens, lower_body
from slicelens_grammars.java.lowering.values import argument, element_cell
from slicelens_grammars.java.names.dispatch import dispatch_name
from slicelens_grammars.java.names.inference import type_in_scope
from slicelens_grammars.java.names.symbols import ARRAY, UNKNOWN_TYPE, VOID, Type
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.headers import declared_type

_WHILE_KEYWORD = 2
"""Its position among the children of a `do` statement."""


def lower_while(frame: Frame, node: Node) -> None:
    condition = child(node, "condition")
    tokens = header_tokens(frame, node.start_byte - frame.base, condition)
    _loop(frame, node, tokens, condition.named_children[0])


def lower_do(frame: Frame, node: Node) -> None:
    condition, keyword = child(node, "condition"), frame.span(node.children[0])
    tokens = header_tokens(frame, frame.span(node.children[_WHILE_KEYWORD])[0], condition)
    frame.builder.structure(frame.span(node), frame.punctuation(node))
    _loop(frame, node, keyword + tokens, condition.named_children[0])


def lower_for(frame: Frame, node: Node) -> None:
    builder, body = frame.builder, child(node, "body")
    labels, frame.loop_labels = frame.loop_labels, ()
    punctuation = _header_punctuation(frame, node, body)
    header = punctuation[0], punctuation[-1]
    condition = node.child_by_field_name("condition")
    builder.statement(header)
    builder.structure(frame.span(node), punctuation)

    def step() -> None:
        with assuming(frame, condition, True):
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
        opening, closing = punctuation[: 2 * TOKEN_SIZE], punctuation[-TOKEN_SIZE:]  # `for (`, `)`
        _loop(frame, node, opening + closing, condition, step)
    _introduce_after(frame, condition, body)


def _header_punctuation(frame: Frame, loop: Node, body: Node) -> Tokens:
    """The keyword and signs of a `for` header. An empty body is a `;` too, and is left out."""
    return frame.punctuation(loop)[: -TOKEN_SIZE if body.type == ";" else None]


def _loop(
    frame: Frame,
    node: Node,
    tokens: Tokens,
    condition: Node | None,
    step: Callable[[], None] | None = None,
) -> None:
    body, test_first = child(node, "body"), node.type != "do_statement"
    labels, frame.loop_labels = frame.loop_labels, ()
    facts, start = frame.facts, node.start_byte - frame.base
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
    frame.facts = facts
    _introduce_after(frame, condition, body)


def _introduce_after(frame: Frame, condition: Node | None, body: Node) -> None:
    """`while (!(a instanceof B b)) {}` puts `b` in scope after it, unless it has a `break`."""
    if condition is not None and frame.pattern_variables and not has_break(body):
        introduce(frame, condition, False)


def lower_for_each(frame: Frame, node: Node) -> None:
    builder, body, name = frame.builder, child(node, "body"), child(node, "name")
    labels, frame.loop_labels = frame.loop_labels, ()
    tokens = _header_punctuation(frame, node, body)
    header, span = (tokens[0], tokens[-1]), frame.span(name)
    builder.statement(header)
    builder.structure(frame.span(node), (header[0], span[1], *tokens))
    source = frame.value(child(node, "value"))
    frame.check_not_null(source, tokens)
    test, take = _iteration(frame, source, tokens)
    text = declared_type(frame.text(child(node, "type")), node, frame.code)
    facts = frame.facts

    def iteration() -> None:
        element = take()
        type_ = element[1] if frame.is_inferred(text) else frame.names.type(text, frame.scope)
        with frame.locals.nested():
            local = frame.declare(frame.text(name), type_)
            value = frame.unboxed(element, type_)
            builder.expression(span, builder.write(local.variable, value, span))
            lower_body(frame, body, header[0], None, True)

    builder.loop(tokens, test, iteration, names=labels)
    frame.facts = facts


_Iteration = tuple[Callable[[], int], Callable[[], Value]]
"""Two functions: one emits the test for another element, and one the read of that element."""


def _iteration(frame: Frame, source: Value, tokens: Tokens) -> _Iteration:
    builder, names, (node, type_) = frame.builder, frame.names, source
    if type_.kind == ARRAY:
        element = type_.arguments[0]
        return (
            lambda: builder.compute((node,)),
            lambda: (builder.load(node, element_cell(element, None), tokens), element),
        )
    found = names.methods_of(type_, "iterator", 0)
    if found and found[0].method.owner.library:
        iterable = names.as_supertype(type_, "java.lang.Iterable")
        element = iterable.arguments[0] if iterable and iterable.arguments else names.object
        return _library_iteration(frame, source, type_in_scope(names, element, frame.scope), tokens)
    iterator = call_without_arguments(frame, source, "iterator", tokens)
    frame.non_null(iterator[0])

    def take() -> Value:
        value = call_without_arguments(frame, iterator, "next", tokens)
        if found:
            return value
        # A value of unknown type may also be an array.
        element = builder.load(node, element_cell(UNKNOWN_TYPE, None), tokens)
        return builder.merge((value[0], element)), UNKNOWN_TYPE

    return lambda: call_without_arguments(frame, iterator, "hasNext", tokens)[0], take


def _library_iteration(frame: Frame, source: Value, element: Type, tokens: Tokens) -> _Iteration:
    """Iterate over the model's elements, and over any class of the workspace of the same type."""
    builder, library = frame.builder, frame.names.library
    name = dispatch_name(frame.names.upper_bound(source[1]))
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
