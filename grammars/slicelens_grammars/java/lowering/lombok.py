"""What Lombok adds inside a method: `@NonNull`, `@SneakyThrows` and `@Cleanup`."""

from collections.abc import Sequence
from functools import partial

from tree_sitter import Node

from slicelens.ir.details import Span
from slicelens_grammars.java.lowering.calls import call_without_arguments
from slicelens_grammars.java.lowering.exceptions import try_finally
from slicelens_grammars.java.lowering.frame import Frame, Local
from slicelens_grammars.java.names.symbols import PRIMITIVE
from slicelens_grammars.java.syntax.annotations import Annotation
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.headers import Parameter
from slicelens_grammars.java.syntax.lombok.names import lombok_annotations


def _annotation(frame: Frame, declaration: Node, name: str) -> Annotation | None:
    file = frame.owner.file.declaration
    if file.lombok is None:
        return None
    return lombok_annotations(declaration, frame.code, file).get(name)


def enter_method(frame: Frame, method: Node, parameters: Sequence[Parameter]) -> None:
    """Emit the null checks, which follow the call of another constructor."""
    if _annotation(frame, method, "SneakyThrows"):
        frame.caught += (frame.names.exception("Exception"),)
    for parameter in parameters:
        annotation = _annotation(frame, parameter.node, "NonNull")
        local = frame.locals.lookup(frame.text(parameter.name))
        if annotation and local and local.type.kind != PRIMITIVE:
            value = frame.identity((frame.builder.read(local.variable), local.type))
            tokens = frame.span(annotation.node)
            frame.builder.trap((value,), tokens, explicit=frame.unit.null_pointer)


def with_cleanups(frame: Frame, statements: Sequence[Node]) -> None:
    """What follows a `@Cleanup` variable in its block is a `try`, whose `finally` closes it."""
    for position, node in enumerate(statements):
        frame.statement(node)
        is_declaration = node.type == "local_variable_declaration" and not node.has_error
        if is_declaration and (annotation := _annotation(frame, node, "Cleanup")):
            names = [child(each, "name") for each in node.children_by_field_name("declarator")]
            found = [frame.locals.lookup(frame.text(name)) for name in names]
            body = partial(with_cleanups, frame, statements[position + 1 :])
            method, span = annotation.string("value", "close"), frame.span(annotation.node)
            for local in filter(None, reversed(found)):
                body = partial(
                    try_finally, frame, body, partial(_close, frame, local, method, span)
                )
            body()
            return


def _close(frame: Frame, local: Local, method: str, span: Span) -> None:
    value = frame.builder.read(local.variable), local.type
    frame.builder.if_(
        frame.identity(value), (), lambda: call_without_arguments(frame, value, method, span)
    )
