"""Lowers the arguments of a call, resolves its overload and infers its type arguments.

These cannot be done apart: the overload is chosen by the types of the arguments, and a lambda is
typed by the overload. So lambdas are lowered after the other arguments. That is safe, since
creating a lambda has no side effects.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tree_sitter import Node

from slicelens_grammars.java.lowering.frame import NO_VALUE, Frame, Value
from slicelens_grammars.java.lowering.lambdas import function_object, shape_of
from slicelens_grammars.java.lowering.operators import common_type
from slicelens_grammars.java.lowering.selection import Selection, accessible, select
from slicelens_grammars.java.names.inference import Inference, type_in_scope
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.names.symbols import UNKNOWN_TYPE, VOID, Signature, Type

_FUNCTIONS = ("lambda_expression", "method_reference")


class Arguments(NamedTuple):
    """The lowered arguments of a call, the overloads that it may mean, and its result type."""

    values: list[Value]
    selection: Selection
    result: Type


def lower_arguments(
    frame: Frame,
    node: Node | None,
    candidates: Sequence[Signature],
    target_type: Type | None = None,
    type_arguments: Sequence[Type] = (),
    diamond: Sequence[Type] = (),
) -> Arguments:
    """`type_arguments` are the explicit ones. `diamond` has the variables of `new A<>()`."""
    nodes = node.named_children if node else []
    if node and nodes:
        frame.builder.structure(frame.span(node), frame.punctuation(node))
    candidates = accessible(frame, candidates)
    if not diamond and _needs_no_inference(candidates, nodes):
        signature = candidates[0]
        values = [
            frame.value(n, target_type)
            for n, target_type in zip(nodes, signature.parameters, strict=True)
        ]
        selection = select(frame, candidates, [type_ for _, type_ in values])
        result = type_in_scope(frame.names, signature.result, frame.scope)
        return Arguments(values, selection, result if selection.certain else UNKNOWN_TYPE)

    def infer(signature: Signature) -> Inference:
        inference = Inference(frame.names, (*signature.method.variables, *diamond))
        inference.bind_explicit(type_arguments)
        inference.hint_from_target(signature.result, None if target_type is VOID else target_type)
        return inference

    only = candidates[0] if len(candidates) == 1 else None
    values = _evaluate(frame, nodes, only, infer(only) if only and nodes else None)
    selection = select(frame, candidates, [type_ for _, type_ in values])
    inferences = [infer(choice.signature) for choice in selection.choices]
    for choice, inference in zip(selection.choices, inferences, strict=True):
        for position, (_, type_) in enumerate(values):
            inference.bind_from_argument(choice.parameter(position), type_)
    for position, (value, _) in enumerate(values):
        if value == NO_VALUE:
            values[position] = _function(frame, nodes[position], position, selection, inferences)
    results = [
        type_in_scope(frame.names, inference.apply(choice.signature.result), frame.scope)
        for choice, inference in zip(selection.choices, inferences, strict=True)
    ]
    return Arguments(values, selection, _common_result(frame, results, selection))


def _needs_no_inference(candidates: Sequence[Signature], nodes: list[Node]) -> bool:
    """The fast path: one candidate, which is neither generic nor of variable arity."""
    if len(candidates) != 1:
        return False
    method = candidates[0].method
    return not (method.variables or method.declaration.varargs) and len(nodes) == len(
        candidates[0].parameters
    )


def _evaluate(
    frame: Frame, nodes: list[Node], only: Signature | None, inference: Inference | None
) -> list[Value]:
    """Lower the arguments in order. A deferred lambda gets `NO_VALUE` and its `FunctionShape`."""
    values: list[Value] = []
    for position, node in enumerate(nodes):
        formal = None
        if only and inference:
            last = position >= len(only.parameters) - 1
            formal = Choice(only, only.method.declaration.varargs and last).parameter(position)
        if node.type in _FUNCTIONS and _can_defer(node, nodes[position + 1 :]):
            values.append((NO_VALUE, shape_of(frame, node)))
        elif formal and inference:
            values.append(frame.value(node, inference.apply(formal)))
            inference.bind_from_argument(formal, values[-1][1])
        else:
            values.append(frame.value(node))
    return values


def _can_defer(node: Node, later: list[Node]) -> bool:
    """The receiver of `f()::g` is evaluated at once, so it must stay before later arguments."""
    if node.type == "lambda_expression" or all(each.type in _FUNCTIONS for each in later):
        return True
    return node.children[0].type in ("identifier", "this", "super", "field_access", "generic_type")


def _function(
    frame: Frame, node: Node, position: int, selection: Selection, inferences: list[Inference]
) -> Value:
    """Lower a deferred lambda or method reference, and infer from what it returns."""
    names = frame.names
    formals = [choice.parameter(position) for choice in selection.choices]
    targets = [each.apply(formal) for each, formal in zip(inferences, formals, strict=True)]
    made = function_object(frame, node, targets)
    frame.builder.expression(frame.span(node), made.node)
    for formal, inference in zip(formals, inferences, strict=True):
        method = names.functional_method(formal)
        if method is not None:
            inference.bind_from_argument(method.result, made.result)
            for declared, found in zip(method.parameters, made.parameters, strict=False):
                if found is not UNKNOWN_TYPE:
                    inference.hint_from_lambda(declared, found)
    return made.node, targets[0] if len(targets) == 1 else UNKNOWN_TYPE


def _common_result(frame: Frame, results: list[Type], selection: Selection) -> Type:
    if not results or not selection.certain:
        return UNKNOWN_TYPE
    if all(each.name == results[0].name for each in results):
        return common_type(frame, results)
    return UNKNOWN_TYPE
