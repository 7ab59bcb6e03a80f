"""Calls such as `checkArgument(n > 0, "bad: %s", n)`, whose last arguments are only a message.

The effects of a model depend on all its arguments, so the model is given the others alone. The
message goes into a failure of its own, which counts only where it is caught.
"""

from typing import Final

from tree_sitter import Node

from slicelens.ir.details import Tokens
from slicelens_grammars.java.lowering import call_expressions, instances, variables
from slicelens_grammars.java.lowering.calls import Invocation, call_method, string_conversion
from slicelens_grammars.java.lowering.frame import Frame, Value, brackets
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.names.symbols import Signature, Type
from slicelens_grammars.java.syntax.grammar import child

_CLASSES: Final = (
    "com.google.common.base.Preconditions",
    "com.google.common.base.Verify",
    "org.apache.commons.lang3.Validate",
    "org.springframework.util.Assert",
)
_ENDINGS: Final = tuple(each.rpartition(".")[2].encode() for each in _CLASSES)
_NAMES: Final = ("identifier", "field_access")
_FUNCTIONS: Final = ("lambda_expression", "method_reference")


def lower_invocation(frame: Frame, node: Node, target_type: Type | None) -> Value:
    """Any method invocation."""
    check = _check_with_message(frame, node)
    if check is None:
        return call_expressions.lower_invocation(frame, node, target_type)
    builder, argument_list = frame.builder, child(node, "arguments")
    tokens: Tokens = (frame.span(node)[0], frame.span(child(node, "name"))[1])
    tokens += brackets(*frame.span(argument_list))
    builder.structure(frame.span(node), tokens + frame.punctuation(argument_list))
    values = [frame.value(each) for each in argument_list.named_children]
    tested, message = values[: len(check.parameters) - 1], values[len(check.parameters) - 1 :]
    type_ = tested[0][1] if check.result.generic else check.result
    result = call_method(frame, Choice(check, True), Invocation(None, tested, tokens, type_))
    texts = [string_conversion(frame, each, tokens) for each in message]
    frame.may_fail((*[each for each, _ in tested], *texts), tokens, "RuntimeException")
    return result, type_


def _check_with_message(frame: Frame, node: Node) -> Signature | None:
    left, file = node.child_by_field_name("object"), frame.owner.file.declaration
    if left is None:
        if not file.static_imports:
            return None
        name = frame.text(child(node, "name"))
        if any(frame.names.has_method(each, name) for each in instances.enclosing_classes(frame)):
            return None
        owners = variables.static_imports(frame, name)
    elif frame.code.endswith(_ENDINGS, left.start_byte, left.end_byte) and left.type in _NAMES:
        owners = list(filter(None, [variables.as_type(frame, left)]))
    else:
        return None
    name, arguments = frame.text(child(node, "name")), child(node, "arguments").named_children
    found = [
        each for owner in owners for each in frame.names.methods_of(owner, name, len(arguments))
    ]
    if not found or any(each.method.owner.name not in _CLASSES for each in found):
        return None
    fits = [
        e for e in found if e.method.declaration.varargs and len(e.parameters) <= len(arguments)
    ]
    is_lazy = any(each.type in _FUNCTIONS for each in arguments)
    return fits[0] if fits and fits[0].method.owner.library and not is_lazy else None
