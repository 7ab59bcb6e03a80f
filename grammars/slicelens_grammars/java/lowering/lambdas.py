"""Lambdas and method references: objects of a synthetic type whose fields are the captures."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tree_sitter import Node

from slicelens.ir.details import Span, Tokens, TypeDeclaration
from slicelens.ir.function import PRIVATE, RESULT_VARIABLE, Function
from slicelens_grammars.java.lowering import instances, references
from slicelens_grammars.java.lowering.frame import Captures, Frame, Value
from slicelens_grammars.java.lowering.operators import common_type
from slicelens_grammars.java.names.dispatch import selectors_of, supertype_names
from slicelens_grammars.java.names.symbols import (
    UNKNOWN_TYPE,
    VOID,
    FunctionShape,
    Signature,
    Type,
)
from slicelens_grammars.java.syntax.grammar import child
from slicelens_grammars.java.syntax.headers import parameters_of

_STATEMENT_EXPRESSIONS = (
    "method_invocation",
    "assignment_expression",
    "update_expression",
    "object_creation_expression",
)
_MAY_NOT_END = re.compile(rb"\b(?:return|throw|while|for)\b")


class FunctionObject(NamedTuple):
    """A lowered lambda or method reference, with the types that inference can use."""

    node: int
    parameters: Sequence[Type]
    result: Type


def lower_function(frame: Frame, node: Node, target_type: Type | None) -> Value:
    targets = [target_type] if target_type and frame.names.functional_method(target_type) else []
    made = function_object(frame, node, targets)
    return made.node, targets[0] if targets else UNKNOWN_TYPE


def shape_of(frame: Frame, node: Node) -> FunctionShape:
    if node.type != "lambda_expression":
        return FunctionShape(None, None)
    parameters, body = child(node, "parameters"), child(node, "body")
    arity = parameters.named_child_count if parameters.child_count else 1
    if body.type == "block":
        may_return = _MAY_NOT_END.search(frame.code, body.start_byte, body.end_byte)
        return FunctionShape(arity, None if may_return else False)
    return FunctionShape(arity, None if body.type in _STATEMENT_EXPRESSIONS else True)


def function_object(frame: Frame, node: Node, targets: Sequence[Type]) -> FunctionObject:
    """`targets` are the functional interfaces that it may implement; empty if not known."""
    methods = [frame.names.functional_method(each) for each in targets]
    known = [each for each in methods if each] if all(methods) else []
    interfaces = list(zip(targets, known, strict=False))
    parameters = _common_parameters(known)
    if node.type == "lambda_expression":
        inner = _begin_function(frame, "lambda", frame.span(node), known)
        types = _lambda(inner, node, parameters)
        return _finish_function(frame, inner, interfaces, types, frame.punctuation(node))
    target, span, made = references.evaluate_target(frame, node), frame.span(node), []
    tokens = span if target.receiver is None else (frame.span(node.children[1])[0], span[1])
    lists = (
        [parameters] if parameters is not None else references.possible_parameters(frame, target)
    )
    for given in lists:
        inner = _begin_function(frame, "reference", span, known)
        found = references.lower_body(inner, target, given, tokens)
        made.append(
            _finish_function(
                frame, inner, interfaces if parameters is not None else [], found, tokens
            )
        )
    if len(made) == 1:
        return made[0]
    return FunctionObject(frame.builder.merge([each.node for each in made]), (), UNKNOWN_TYPE)


def any_function(frame: Frame, span: Span, body: Callable[[Frame, int], int]) -> int:
    """A function object of any interface. `body` gets one node that stands for all arguments."""
    inner = _begin_function(frame, "opaque", span, [])
    inner.builder.function.variadic = True
    inner.builder.write(RESULT_VARIABLE, body(inner, inner.builder.parameter()))
    return _finish_function(frame, inner, [], (), span).node


def _finish_function(
    frame: Frame,
    inner: Frame,
    interfaces: list[tuple[Type, Signature]],
    parameters: Sequence[Type],
    tokens: Tokens,
) -> FunctionObject:
    """Finish the function of `inner`, and emit in `frame` the creation of its object."""
    symbol = inner.builder.finish().symbol
    frame.unit.types.append(_declaration(frame, symbol, interfaces))
    instance = frame.non_null(frame.builder.allocate(symbol, tokens))
    assert inner.captures is not None
    instances.store_captures(frame, instance, inner.captures)
    return FunctionObject(instance, parameters, common_type(frame, inner.returned))


def _common_parameters(methods: list[Signature]) -> Sequence[Type] | None:
    if len({len(method.parameters) for method in methods}) != 1:
        return None
    columns = zip(*(method.parameters for method in methods), strict=True)
    return [
        column[0] if len({each.name for each in column}) == 1 else UNKNOWN_TYPE
        for column in columns
    ]


def _begin_function(frame: Frame, kind: str, span: Span, methods: list[Signature]) -> Frame:
    symbol, around = frame.unit.new_name(kind), frame.builder.function.name
    name = around if around.startswith("lambda in ") else f"lambda in {around}"
    function = Function(symbol, name, PRIVATE, span, synthetic=kind != "lambda")
    inner = Frame(frame.unit, function, frame.owner, frame.scope)
    inner.captures = Captures(symbol, frame)
    inner.receiver = inner.builder.parameter()
    inner.result_type = methods[0].result if len(methods) == 1 else None
    inner.caught = tuple(each for method in methods for each in frame.names.thrown(method.method))
    return inner


def _lambda(inner: Frame, node: Node, expected: Sequence[Type] | None) -> list[Type]:
    parameter_list, body = child(node, "parameters"), child(node, "body")
    if parameter_list.type == "formal_parameters":
        written = [(each.name, each.type) for each in parameters_of(parameter_list, inner.code)]
    else:
        written = [(each, "var") for each in parameter_list.named_children or [parameter_list]]
    types = []
    for position, (name, text) in enumerate(written):
        type_ = expected[position] if expected and position < len(expected) else UNKNOWN_TYPE
        types.append(type_ if text == "var" else inner.names.type(text, inner.scope))
        inner.declare_parameter(name, types[-1])
    inner.builder.structure(inner.span(node), inner.span(parameter_list) + inner.punctuation(node))
    inner.may_overflow_stack()
    if body.type == "block":
        inner.statement(body)
    else:
        value = inner.value(body, inner.result_type)
        if inner.result_type is not VOID:
            inner.returned.append(value[1])
            inner.builder.write(RESULT_VARIABLE, inner.unboxed(value, inner.result_type))
    return types


def _declaration(
    frame: Frame, symbol: str, interfaces: list[tuple[Type, Signature]]
) -> TypeDeclaration:
    names = frame.names
    if not interfaces or any(target.inexact for target, _ in interfaces):
        return TypeDeclaration(symbol, (), (), function=symbol)
    supertypes: dict[str, None] = {}
    answers: dict[tuple[str, str], None] = {}
    for target, method in interfaces:
        assert target.declared is not None
        supertypes.update(dict.fromkeys(supertype_names(names, target.declared)))
        name, arity = method.method.declaration.name, len(method.parameters)
        for chain in names.override_chains(target.declared, name, arity):
            if chain[0].method is method.method:
                answers.update(((each, symbol), None) for each in selectors_of(names, chain))
    return TypeDeclaration(symbol, tuple(supertypes), tuple(answers), callbacks=(symbol,))
