"""The body that a method reference stands for."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from tree_sitter import Node

from slicelens.ir.details import Tokens
from slicelens.ir.function import RESULT_VARIABLE
from slicelens_grammars.java.lowering import instances, variables
from slicelens_grammars.java.lowering.calls import (
    Invocation,
    call_method,
    call_unresolved,
    either,
)
from slicelens_grammars.java.lowering.construction import construct
from slicelens_grammars.java.lowering.frame import NO_VALUE, Frame, Local
from slicelens_grammars.java.lowering.selection import accessible, select
from slicelens_grammars.java.names.inference import Inference, accessible_result
from slicelens_grammars.java.names.model import ARRAY, UNKNOWN_TYPE, Signature, Type
from slicelens_grammars.java.names.overloads import NO, Choice, choose, converts
from slicelens_grammars.java.syntax.declarations import CONSTRUCTOR

_TYPE_NODES = ("generic_type", "array_type", "scoped_type_identifier", "type_identifier")


class Target(NamedTuple):
    type: Type
    """Of what stands before `::`."""
    receiver: Local | None
    name: str
    through_super: bool


class _Way(NamedTuple):
    emit: Callable[[], int]
    result: Type


def evaluate_target(frame: Frame, node: Node) -> Target:
    """In the function where the reference is made."""
    left, last = node.children[0], node.children[-1]
    name = CONSTRUCTOR if last.type == "new" else frame.text(last)
    *outer, final = frame.text(left).split(".")
    if final == "super" and outer:
        named = frame.names.type(".".join(outer), frame.scope)
        value = variables.qualified_super(frame, named, frame.span(left))
    elif left.type in _TYPE_NODES:
        value = NO_VALUE, frame.type(left)
    else:
        value = variables.qualifier(frame, left)
    if value[0] == NO_VALUE:
        return Target(value[1], None, name, False)
    frame.require(value, frame.span(node.children[1]))
    receiver = Local(frame, "receiver", value[1], frame.builder.variable())
    frame.builder.write(receiver.variable, value[0])
    return Target(value[1], receiver, name, final == "super")


def possible_parameters(frame: Frame, target: Target) -> list[Sequence[Type]]:
    """When the interface is not known: a list of untyped parameters for each arity that fits."""
    counts: set[int] = set()
    for each in _candidates(frame, target):
        count = len(each.parameters) + _takes_receiver(each, target)
        counts.update(range(count - 1, count + 3) if each.method.declaration.varargs else (count,))
    return [[UNKNOWN_TYPE] * count for count in sorted(counts) or range(4)]


def _candidates(frame: Frame, target: Target) -> Sequence[Signature]:
    return accessible(frame, frame.names.methods_of(target.type, target.name, None))


def lower_body(
    frame: Frame, target: Target, types: Sequence[Type], tokens: Tokens
) -> Sequence[Type]:
    """Returns what the reference says about the types of its parameters."""
    builder, receiver = frame.builder, None
    values = [(builder.parameter(pointer=each.pointer), each) for each in types]
    if target.receiver:
        receiver = frame.fresh(instances.read_local(frame, target.receiver, ())), target.type
    invocation = Invocation(receiver, values, tokens, UNKNOWN_TYPE, target.through_super)
    ways = _ways(frame, target.type, target.name, invocation)
    builder.write(RESULT_VARIABLE, either(frame, [way.emit for way in ways]))
    same = len({way.result.name for way in ways}) == 1
    frame.returned.append(ways[0].result if same else UNKNOWN_TYPE)
    candidates = _candidates(frame, target)
    if len(candidates) != 1 or candidates[0].method.variables:
        return ()
    return (*[target.type] * _takes_receiver(candidates[0], target), *candidates[0].parameters)


def _takes_receiver(signature: Signature, target: Target) -> bool:
    return not (target.receiver or signature.method.static or signature.method.constructor)


def _ways(frame: Frame, owner: Type, name: str, invocation: Invocation) -> list[_Way]:
    names, values = frame.names, invocation.arguments
    if name == CONSTRUCTOR:
        return [_Way(partial(_create, frame, owner, invocation), owner)]
    bound = invocation.receiver is not None
    found = names.methods_of(owner, name, len(values))
    ways = _calls(frame, [each for each in found if bound or each.method.static], invocation)
    if not bound and values:
        (node, given), *rest = values
        known = names.as_ancestor(given, owner.name) if owner.kind != ARRAY else None
        first = node, known if known and not owner.arguments else owner
        invocation = invocation._replace(receiver=first, arguments=rest)
        found = names.methods_of(first[1], name, len(rest))
        if not ways or converts(names, given, owner, True) != NO:
            ways += _calls(frame, [each for each in found if not each.method.static], invocation)
    return ways or [_Way(partial(call_unresolved, frame, name, owner, invocation), UNKNOWN_TYPE)]


def _calls(frame: Frame, candidates: Sequence[Signature], invocation: Invocation) -> list[_Way]:
    names, types = frame.names, [type_ for _, type_ in invocation.arguments]
    candidates, ways = accessible(frame, candidates), []
    for choice in choose(names, candidates, types) or select(frame, candidates, types).choices:
        inference = Inference(names, choice.signature.method.variables)
        for position, type_ in enumerate(types):
            inference.learn(choice.parameter(position), type_)
        result = accessible_result(names, inference.apply(choice.signature.result), frame.scope)
        ways.append(_Way(partial(_call, frame, choice, invocation._replace(result=result)), result))
    return ways


def _call(frame: Frame, choice: Choice, invocation: Invocation) -> int:
    if invocation.receiver and not choice.signature.method.static:
        frame.require(invocation.receiver, invocation.tokens)
    return call_method(frame, choice, invocation)


def _create(frame: Frame, type_: Type, invocation: Invocation) -> int:
    values, tokens = invocation.arguments, invocation.tokens
    if type_.kind == ARRAY:
        return frame.builder.allocate("[]", tokens, [node for node, _ in values])
    candidates = accessible(frame, frame.names.methods_of(type_, CONSTRUCTOR, len(values)))
    selection = select(frame, candidates, [each for _, each in values])
    return construct(frame, type_, selection, values, tokens)
