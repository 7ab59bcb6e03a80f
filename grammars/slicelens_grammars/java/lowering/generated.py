"""The members that Lombok generates. They are lowered like written ones, but stand for no text."""

from collections.abc import Iterator

from slicelens.ir.details import TypeDeclaration
from slicelens.ir.function import EXPORTED, RESULT_VARIABLE, Function
from slicelens_grammars.java.lowering import variables
from slicelens_grammars.java.lowering.calls import Invocation, call_method, call_without_arguments
from slicelens_grammars.java.lowering.frame import Frame, UnitState
from slicelens_grammars.java.lowering.members import lower_method
from slicelens_grammars.java.names.dispatch import selectors_of
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.names.symbols import OBJECT, Class, Signature, Type
from slicelens_grammars.java.syntax.declarations import (
    CONSTRUCTOR,
    GENERATED,
    PUBLIC,
)
from slicelens_grammars.java.syntax.reader import read_generated


def lower_generated_members(unit: UnitState, owner: Class) -> None:
    found = read_generated(owner.declaration.generated) if owner.declaration.generated else None
    if found is None:
        return
    inner = unit.for_other_text(found.parsed)
    for member in found.code_members:
        declared = owner.declaration.methods.get(member.name, ())
        if any(m.signature == member.signature and m.modifiers & GENERATED for m in declared):
            lower_method(inner, owner, member)
    for function in inner.functions:
        function.synthetic, function.extent = True, (0, 0)
        function.tokens[:] = [()] * len(function.tokens)
        for spans in (function.expressions, function.statements, function.structures):
            spans.clear()
        for notes in (function.declarations, function.approximations, function.assumptions):
            notes.clear()
    unit.functions += inner.functions
    unit.types += inner.types


def with_delegates(unit: UnitState, owner: Class, declared: TypeDeclaration) -> TypeDeclaration:
    """Add a method for each that `@Delegate` forwards. Another file decides which those are, so
    they are not among the declarations, and a call of one counts as unseen code too."""
    methods, callbacks = list(declared.methods), list(declared.callbacks)
    for delegate in owner.declaration.delegates:
        for chain in _forwarded(unit, owner, _type_of(unit, owner, delegate)):
            method, arity = chain[0].method, len(chain[0].parameters)
            symbol = owner.symbol(f"{delegate}${method.declaration.signature}")
            _forward(unit, owner, delegate, chain[0], symbol)
            inherited = unit.names.override_chains(owner, method.declaration.name, arity)
            inherited = [each for each in inherited if each[0].method.owner is not owner]
            selectors = [
                name for each in (chain, *inherited) for name in selectors_of(unit.names, each)
            ]
            methods += [(selector, symbol) for selector in dict.fromkeys(selectors)]
            callbacks += [symbol] * any(each[-1].method.owner.library for each in inherited)
    return declared._replace(methods=tuple(methods), callbacks=tuple(callbacks))


def _type_of(unit: UnitState, owner: Class, delegate: str) -> Type:
    if delegate.endswith("()"):
        return unit.names.signature(owner.methods(delegate[:-2])[0]).result
    return unit.names.type(owner.declaration.fields[delegate].type, owner.scope)


def _forwarded(unit: UnitState, owner: Class, type_: Type) -> Iterator[list[Signature]]:
    """The override chains of the type's public methods, but for those that the class declares."""
    names, target = unit.names, unit.names.upper_bound(type_).declared
    ancestors = [each.declared for each in names.ancestors(target).values()] if target else []
    listed = [each.declaration.methods for each in ancestors if each and each.name != OBJECT]
    for name in dict.fromkeys(name for each in listed for name in each if name != CONSTRUCTOR):
        own = [list(map(names.erasure, names.signature(m).parameters)) for m in owner.methods(name)]
        for chain in names.override_chains(target, name, None) if target else ():
            method = chain[0].method
            is_written = list(map(names.erasure, chain[0].parameters)) in own
            is_of_object = chain[-1].method.owner.name == OBJECT
            if method.modifiers & PUBLIC and not (method.static or is_written or is_of_object):
                yield chain


def _forward(unit: UnitState, owner: Class, delegate: str, target: Signature, symbol: str) -> None:
    name = f"{owner.declaration.name}.{target.method.declaration.name}"
    frame = Frame(
        unit, Function(symbol, name, EXPORTED, (0, 0), synthetic=True), owner, owner.scope
    )
    frame.declare_this()
    builder, this = frame.builder, (frame.receiver, owner.type)
    arguments = [(builder.parameter(pointer=each.pointer), each) for each in target.parameters]
    if field := frame.names.field(owner, delegate):
        receiver = variables.read(frame, variables.instance_field(frame, this, field, ()))
    else:
        receiver = call_without_arguments(frame, this, delegate.removesuffix("()"), ())
    invocation = Invocation(receiver, arguments, (), target.result)
    builder.write(RESULT_VARIABLE, call_method(frame, Choice(target, False), invocation))
    builder.finish()
