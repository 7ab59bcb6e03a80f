"""Makes the body of a method reference, as if `String::length` were `s -> s.length()`."""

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
    one_of,
)
from slicelens_grammars.java.lowering.constructors import construct
from slicelens_grammars.java.lowering.frame import NO_VALUE, Frame, Local
from slicelens_grammars.java.lowering.selection import accessible, select
from slicelens_grammars.java.names.inference import Inference, type_in_scope
from slicelens_grammars.java.names.overloads import NO, Choice, converts, resolve_overload
from slicelens_grammars.java.names.symbols import ARRAY, UNKNOWN_TYPE, Signature, Type
from slicelens_grammars.java.syntax.declarations import CONSTRUCTOR

_MAX_GUESSED_ARGUMENTS = 3
_TYPE_NODES = ("generic_type", "array_type", "scoped_type_identifier", "type_identifier")


class Target(NamedTuple):
    """The two sides of `::`. `receiver` holds the value of `a` in `a::f`, and is None in `A::f`."""

    type: Type
    """The type of what stands before `::`."""
    receiver: Local | None
    name: str
    through_super: bool


class _Alternative(NamedTuple):
    """One call that the reference may stand for."""

    emit: Callable[[], int]
    result: Type


def evaluate_target(frame: Frame, node: Node) -> Target:
    """Evaluate what stands before `::`, which happens once, when the reference is created."""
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
    frame.check_not_null(value, frame.span(node.children[1]))
    receiver = Local(frame, "receiver", value[1], frame.builder.variable())
    frame.builder.write(receiver.variable, value[0])
    return Target(value[1], receiver, name, final == "super")


def possible_parameters(frame: Frame, target: Target) -> list[Sequence[Type]]:
    """When the interface is not known: a list of untyped parameters for each arity that fits."""
    counts: set[int] = set()
    for each in _candidates(frame, target):
        count = len(each.parameters) + _takes_receiver(each, target)
        # A variable-arity method is tried with no variable arguments, and with a few.
        variable = range(count - 1, count + _MAX_GUESSED_ARGUMENTS)
        counts.update(variable if each.method.declaration.varargs else (count,))
    return [[UNKNOWN_TYPE] * count for count in sorted(counts) or range(_MAX_GUESSED_ARGUMENTS + 1)]


def _candidates(frame: Frame, target: Target) -> Sequence[Signature]:
    return accessible(frame, frame.names.methods_of(target.type, target.name, None))


def lower_body(
    frame: Frame, target: Target, types: Sequence[Type], tokens: Tokens
) -> Sequence[Type]:
    """Returns what the reference says about the types of its parameters."""
    builder, receiver = frame.builder, None
    values = [(builder.parameter(pointer=each.pointer), each) for each in types]
    if target.receiver:
        receiver = frame.non_null(instances.read_local(frame, target.receiver, ())), target.type
    invocation = Invocation(receiver, values, tokens, UNKNOWN_TYPE, target.through_super)
    alternatives = _alternatives(frame, target.type, target.name, invocation)
    builder.write(
        RESULT_VARIABLE, one_of(frame, [alternative.emit for alternative in alternatives])
    )
    same = len({alternative.result.name for alternative in alternatives}) == 1
    frame.returned.append(alternatives[0].result if same else UNKNOWN_TYPE)
    candidates = _candidates(frame, target)
    if len(candidates) != 1 or candidates[0].method.variables:
        return ()
    return (*[target.type] * _takes_receiver(candidates[0], target), *candidates[0].parameters)


def _takes_receiver(signature: Signature, target: Target) -> bool:
    """Whether the first parameter becomes the receiver, as in `String::length`."""
    return not (target.receiver or signature.method.static or signature.method.constructor)


def _alternatives(
    frame: Frame, owner: Type, name: str, invocation: Invocation
) -> list[_Alternative]:
    names, values = frame.names, invocation.arguments
    if name == CONSTRUCTOR:
        return [_Alternative(partial(_create, frame, owner, invocation), owner)]
    bound = invocation.receiver is not None
    found = names.methods_of(owner, name, len(values))
    alternatives = _calls(
        frame, [each for each in found if bound or each.method.static], invocation
    )
    if not bound and values:
        (node, given), *rest = values
        known = names.as_supertype(given, owner.name) if owner.kind != ARRAY else None
        first = node, known if known and not owner.arguments else owner
        invocation = invocation._replace(receiver=first, arguments=rest)
        found = names.methods_of(first[1], name, len(rest))
        if not alternatives or converts(names, given, owner, True) != NO:
            alternatives += _calls(
                frame, [each for each in found if not each.method.static], invocation
            )
    return alternatives or [
        _Alternative(partial(call_unresolved, frame, name, owner, invocation), UNKNOWN_TYPE)
    ]


def _calls(
    frame: Frame, candidates: Sequence[Signature], invocation: Invocation
) -> list[_Alternative]:
    names, types = frame.names, [type_ for _, type_ in invocation.arguments]
    candidates, alternatives = accessible(frame, candidates), []
    for choice in (
        resolve_overload(names, candidates, types) or select(frame, candidates, types).choices
    ):
        inference = Inference(names, choice.signature.method.variables)
        for position, type_ in enumerate(types):
            inference.bind_from_argument(choice.parameter(position), type_)
        result = type_in_scope(names, inference.apply(choice.signature.result), frame.scope)
        alternatives.append(
            _Alternative(partial(_call, frame, choice, invocation._replace(result=result)), result)
        )
    return alternatives


def _call(frame: Frame, choice: Choice, invocation: Invocation) -> int:
    if invocation.receiver and not choice.signature.method.static:
        frame.check_not_null(invocation.receiver, invocation.tokens)
    return call_method(frame, choice, invocation)


def _create(frame: Frame, type_: Type, invocation: Invocation) -> int:
    values, tokens = invocation.arguments, invocation.tokens
    if type_.kind == ARRAY:
        return frame.builder.allocate("[]", tokens, [node for node, _ in values])
    candidates = accessible(frame, frame.names.methods_of(type_, CONSTRUCTOR, len(values)))
    selection = select(frame, candidates, [each for _, each in values])
    return construct(frame, type_, selection, values, tokens)
