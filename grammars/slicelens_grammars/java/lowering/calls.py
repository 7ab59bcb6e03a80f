"""Emits a call, once its receiver and arguments are values and its overloads are chosen."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from slicelens.ir.details import DIRECT, EVERYTHING, UNKNOWN, VIRTUAL, Call, ExceptionType, Tokens
from slicelens.ir.models import Site
from slicelens_grammars.java.lowering import frameworks, instances, libraries
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.lowering.values import new_array
from slicelens_grammars.java.lowering.variables import static_field
from slicelens_grammars.java.models import assumes_effects
from slicelens_grammars.java.names.dispatch import arity_selector, dispatch_name, signature_selector
from slicelens_grammars.java.names.inference import type_in_scope
from slicelens_grammars.java.names.members import OBJECT_METHODS
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.names.overriding import selector_after_super_call
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    MISSING,
    OBJECT,
    UNKNOWN_TYPE,
    Class,
    Method,
    Type,
)
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
    ENUM,
    FINAL,
    IMPLICIT,
    LITERAL,
    NATIVE,
    PRIVATE,
    SEALED,
    STATIC,
)


class Invocation(NamedTuple):
    """The lowered parts of a call. `receiver` is None for a static method."""

    receiver: Value | None
    arguments: Sequence[Value]
    tokens: Tokens
    result: Type
    non_virtual: bool = False
    """There is no dynamic dispatch: it is a call through `super`, or of a constructor."""
    subclass: bool = False
    """A constructor runs on an instance of a subclass."""


def call_chosen(
    frame: Frame,
    choices: Sequence[Choice],
    invocation: Invocation,
    otherwise: Callable[[], int] | None = None,
) -> int:
    """Call one of the choices, or else do what `otherwise` emits."""
    if len(choices) == 1 and otherwise is None:
        return call_method(frame, choices[0], invocation)
    distinct = {_behaviour(frame, choice): choice for choice in choices}
    alternatives: list[Callable[[], int]] = [
        partial(call_method, frame, choice, invocation) for choice in distinct.values()
    ]
    return one_of(frame, [*alternatives, otherwise] if otherwise else alternatives)


def _behaviour(frame: Frame, choice: Choice) -> object:
    """A key that is equal for overloads with the same model, so that only one is emitted."""
    method = choice.signature.method
    model = method.owner.library and frame.names.library.model_of(method.declaration.model)
    return (model.effects, model.parameter_names, choice.variable_arity) if model else choice


def one_of(frame: Frame, alternatives: Sequence[Callable[[], int]]) -> int:
    """A nondeterministic choice. Each alternative emits its code and returns its result."""
    if len(alternatives) == 1:
        return alternatives[0]()
    builder, facts = frame.builder, frame.facts
    result, end, labels = (
        builder.variable(),
        builder.label(),
        [builder.label() for _ in alternatives],
    )
    builder.branch((), labels)
    for label, alternative in zip(labels, alternatives, strict=True):
        builder.place(label)
        builder.write(result, alternative())
        builder.goto(end)
        frame.facts = facts
    builder.place(end)
    return builder.read(result)


def call_method(frame: Frame, choice: Choice, invocation: Invocation) -> int:
    method = choice.signature.method
    if method.static:
        invocation = invocation._replace(receiver=None)
        instances.initialise(frame, method.owner, invocation.tokens)
    for position, value in enumerate(invocation.arguments):
        frame.unboxed(value, choice.parameter(position))
    if method.modifiers & NATIVE:
        return _call_native(frame, choice, invocation)
    if method.owner.library:
        return _call_library(frame, method, choice.variable_arity, invocation)
    values = [node for node, _ in invocation.arguments]
    if choice.variable_arity:
        fixed = len(choice.signature.parameters) - 1
        element = frame.names.signature(method).parameters[-1].arguments[0]
        values[fixed:] = [new_array(frame, element, values[fixed:], invocation.tokens)]
    return _call_source(frame, method, values, invocation)


def _call_source(frame: Frame, method: Method, values: list[int], invocation: Invocation) -> int:
    builder, names, owner = frame.builder, frame.names, method.owner
    receiver, tokens = invocation.receiver, invocation.tokens
    name, pointer = method.declaration.name, invocation.result.pointer
    if owner.record and method.modifiers & IMPLICIT:
        if method.constructor:
            return instances.build_record(frame, owner, values, tokens)
        if receiver and name in owner.declaration.components:
            return instances.component(frame, owner, receiver[0], name, tokens)
    operands = (receiver[0], *values) if receiver else tuple(values)
    frame.may_raise_vm_error(operands, tokens)
    if receiver is None or invocation.non_virtual or _is_final(frame, method, receiver[1]):
        result = builder.call(Call(DIRECT, method.symbol, pointer=pointer), operands, tokens)
    else:
        selector, receiver_type = signature_selector(names, method), _type_name(frame, receiver[1])
        abstract = bool(method.modifiers & ABSTRACT or owner.interface) and _is_extensible(owner)
        call = Call(VIRTUAL, selector, receiver_type, pointer, abstract=abstract)
        failures = (*frame.unknown_failures(), *names.thrown(method)) if abstract else ()
        result = builder.call(call, operands, tokens, implicit=failures)
    frame.may_raise_vm_error((result,), tokens)
    return result


def _is_extensible(owner: Class) -> bool:
    """Whether code that we cannot see may extend it."""
    declaration = owner.declaration
    return not declaration.modifiers & (PRIVATE | SEALED) and declaration.kind != ENUM


def _is_final(frame: Frame, method: Method, receiver: Type) -> bool:
    """Whether no override can be called on this receiver, so that the call is direct."""
    if method.modifiers & ABSTRACT:
        return False
    if method.modifiers & (PRIVATE | FINAL) or receiver.kind == ARRAY:
        return True
    declared = frame.names.upper_bound(receiver).declared
    if declared and declared.declaration.modifiers & FINAL:
        return method.owner.library or not method.owner.interface
    return False


def _type_name(frame: Frame, type_: Type) -> str:
    name = dispatch_name(frame.names.upper_bound(type_))
    return "" if name == OBJECT else name


def _call_library(
    frame: Frame, method: Method, variable_arity: bool, invocation: Invocation
) -> int:
    builder, library = frame.builder, frame.names.library
    receiver, tokens, pointer = invocation.receiver, invocation.tokens, invocation.result.pointer
    model, owner = library.model_of(method.declaration.model), method.owner
    name = f"new {owner.declaration.name}" if method.constructor else method.declaration.name
    if model is None:
        result = call_unresolved(frame, name, owner.raw, invocation, frame.names.thrown(method))
        return builder.merge((receiver[0], result)) if method.constructor and receiver else result
    if assumes_effects(model) and tokens:
        label = name if method.constructor else f"{owner.declaration.name}.{name}"
        note = f"{label} has no model, so it may read, change and call all that it is given"
        builder.assume((min(tokens), max(tokens)), note)
    values = [receiver, *invocation.arguments] if receiver else invocation.arguments
    operands = tuple([node for node, _ in values])
    frame.may_raise_vm_error(operands, tokens)
    if receiver and model.abstract and receiver[1].pointer:
        receiver_type = _type_name(frame, receiver[1])
        call = Call(VIRTUAL, arity_selector(method), receiver_type, pointer, abstract=True)
        failures = (*frame.unknown_failures(), *frame.names.thrown(method))
        return builder.call(call, operands, tokens, implicit=failures)
    if receiver and owner.name == OBJECT and name == "clone":
        return _clone(frame, receiver[0], tokens)
    site = Site(
        [libraries.described(frame, value) for value in values],
        tokens,
        pointer,
        frame.unit.closures,
    )
    packed = method.declaration.varargs and not variable_arity
    if method.constructor:
        result = library.construct(
            builder, model, site, packed=packed, subclass=invocation.subclass
        )
        if invocation.subclass and invocation.arguments:
            _call_back_on_this(frame, method, operands, invocation)
        return result
    result = library.apply(builder, model, site, packed=packed)
    if receiver is None:
        return result
    if not receiver[1].pointer:
        if not libraries.is_extensible_value(frame, receiver[1]):
            return result
        operands = (builder.foreign(operands[:1]), *operands[1:])
    elif invocation.non_virtual or _is_final(frame, method, receiver[1]):
        answers = _call_back_on_this(frame, method, operands, invocation)
        return builder.merge((result, *answers)) if answers else result
    if variable_arity:
        fixed = len(method.declaration.parameters)
        operands = (*operands[:fixed], new_array(frame, UNKNOWN_TYPE, operands[fixed:], tokens))
    overriding = _call_overriders(frame, arity_selector(method), receiver[1], operands, invocation)
    return builder.merge((result, overriding))


def _call_back_on_this(
    frame: Frame, method: Method, operands: Sequence[int], invocation: Invocation
) -> list[int]:
    """The JDK's own method runs, but it may call others that the workspace overrides."""
    selector = selector_after_super_call(frame.names, method)
    if selector is None or invocation.receiver is None:
        return []
    given = frame.builder.merge(operands[1:]) if operands[1:] else frame.builder.constant()
    return [
        _call_overriders(frame, selector, invocation.receiver[1], (operands[0], given), invocation)
    ]


def _clone(frame: Frame, original: int, tokens: Tokens) -> int:
    """`Object.clone`. The class and its fields are known only at run time, so the copy is taken
    to be the original or a new object. The fields are copied by a weak update, which no later
    assignment overwrites."""
    builder, owner = frame.builder, frame.owner
    concrete = not (owner.interface or owner.declaration.modifiers & ABSTRACT)
    either_one = builder.merge((original, builder.allocate(owner.name if concrete else "")), tokens)
    cell = EVERYTHING._replace(pointer=False)
    builder.store(either_one, cell, builder.load(original, cell, tokens), tokens)
    builder.trap(
        (original,), tokens, implicit=(frame.names.exception("CloneNotSupportedException"),)
    )
    return either_one


def _call_overriders(
    frame: Frame, selector: str, receiver: Type, operands: Sequence[int], invocation: Invocation
) -> int:
    """A virtual call of the workspace's overrides, beside a model or a call of unseen code."""
    pointer = invocation.result.pointer
    call = Call(VIRTUAL, selector, _type_name(frame, receiver), pointer, modelled=True)
    return frame.builder.call(call, operands, invocation.tokens)


def _call_native(frame: Frame, choice: Choice, invocation: Invocation) -> int:
    """Use the model of a native method if there is one, as when the workspace is the JDK."""
    method, names = choice.signature.method, frame.names
    name, modelled = method.declaration.name, names.modelled(method.owner.name)
    erased = list(map(names.erasure, names.signature(method).parameters))
    for candidate in modelled.methods(name) if modelled else ():
        same = erased == list(map(names.erasure, names.signature(candidate).parameters))
        if same and candidate.static == method.static and not candidate.declaration.varargs:
            return _call_library(frame, candidate, False, invocation)
    return call_unresolved(frame, name, UNKNOWN_TYPE, invocation)


def call_unresolved(
    frame: Frame,
    name: str,
    owner: Type,
    invocation: Invocation,
    thrown: Sequence[ExceptionType] = (),
) -> int:
    """Call unseen code, or any method of that name in the workspace that the receiver may have."""
    builder, receiver, pointer = frame.builder, invocation.receiver, invocation.result.pointer
    owner = frame.names.upper_bound(owner)
    values = [receiver, *invocation.arguments] if receiver else [*invocation.arguments]
    operands = [node for node, _ in values]
    known = owner.declared is not None or owner.kind == MISSING
    label = f"{frame.names.erasure(owner)}.{name}" if known and " " not in name else name
    call = Call(
        UNKNOWN,
        label,
        pointer=pointer,
        spares_fields=libraries.is_standard(frame, owner),
        library=libraries.library_of(owner),
        reflective=libraries.is_reflective(frame, owner),
        concurrent=receiver is None and libraries.may_make_lazy_view(frame, values),
    )
    for node, type_ in values:
        builder.function.pointees += [(node, each) for each in instances.classes_in(frame, type_)]
    reached = [*operands, *_own_statics(frame, owner), *_as_text(frame, invocation)]
    call = frameworks.with_events(frame, call, owner, values)
    guards = frameworks.guard_failures(frame, call)
    result = builder.call(
        call, reached, invocation.tokens, guards, (*frame.unknown_failures(), *thrown)
    )
    if receiver is None or invocation.non_virtual or not receiver[1].pointer:
        return result
    selector = f"{name}/{len(invocation.arguments)}"
    overriding = _call_overriders(frame, selector, receiver[1], operands, invocation)
    return builder.merge((result, overriding))


def _as_text(frame: Frame, invocation: Invocation) -> list[int]:
    """Unseen code may print an object of ours that it is given."""
    texts = []
    for value in invocation.arguments:
        declared = frame.names.upper_bound(value[1]).declared
        if declared and not declared.library and value[1].pointer:
            call = Call(VIRTUAL, "toString/0", _type_name(frame, value[1]), False, modelled=True)
            texts.append(frame.builder.call(call, value[:1], invocation.tokens))
    return texts


def _own_statics(frame: Frame, owner: Type) -> list[int]:
    """The addresses of the static fields of a class that lacks the method called. The method is
    generated or half-typed, so it may use them."""
    declared, names = owner.declared, frame.names
    if (
        declared is None
        or declared.library
        or owner.inexact
        or names.may_inherit_unknown_members(declared)
    ):
        return []
    fields = filter(None, (names.field(declared, name) for name in declared.declaration.fields))
    statics = [field for field in fields if field.modifiers & (STATIC | LITERAL) == STATIC]
    return [static_field(frame, field, ()).base for field in statics]


def call_without_arguments(frame: Frame, receiver: Value, name: str, tokens: Tokens) -> Value:
    """A call that the compiler adds: `iterator`, `close`, or the accessor of a record."""
    names = frame.names
    found = names.methods_of(receiver[1], name, 0)
    if not found and (name, 0) in OBJECT_METHODS:
        found = names.methods_of(names.object, name, 0)
    choices = [Choice(each, False) for each in found if not each.parameters]
    if not choices:
        invocation = Invocation(receiver, (), tokens, UNKNOWN_TYPE)
        return call_unresolved(frame, name, receiver[1], invocation), UNKNOWN_TYPE
    result = type_in_scope(names, choices[0].signature.result, frame.scope)
    return call_method(frame, choices[0], Invocation(receiver, (), tokens, result)), result


def string_conversion(frame: Frame, value: Value, tokens: Tokens) -> int:
    """What `"" + value` gives (JLS 5.1.11)."""
    found = frame.names.methods_of(value[1], "toString", 0)
    if found and not found[0].method.owner.library and not found[0].parameters:
        text = call_without_arguments(frame, value, "toString", tokens)[0]
        return frame.builder.compute((text, frame.identity(value)))
    return frame.names.library.text(frame.builder, libraries.described(frame, value), tokens)
