"""Code that a processor generates. Lombok's is lowered like written code, but has no text."""

from collections.abc import Iterator

from slicelens.ir.details import UNKNOWN, Call, TypeDeclaration
from slicelens.ir.function import EXPORTED, PRIVATE, RESULT_VARIABLE, Function
from slicelens_grammars.java.framework_annotations import Occasion, occasions_of
from slicelens_grammars.java.lowering import frameworks, variables
from slicelens_grammars.java.lowering.calls import Invocation, call_method, call_without_arguments
from slicelens_grammars.java.lowering.frame import Frame, UnitState
from slicelens_grammars.java.lowering.members import lower_method
from slicelens_grammars.java.names.dispatch import selectors_of
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.names.symbols import OBJECT, UNKNOWN_TYPE, Class, Signature, Type
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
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


def lower_generated_subclass(unit: UnitState, owner: Class, declared: TypeDeclaration) -> None:
    """An annotation such as MapStruct's `@Mapper` has a subclass generated, whose methods are
    unseen code that uses the accessors of their arguments and results."""
    if Occasion.OWN_LIBRARY not in occasions_of(owner.declaration.annotations):
        return
    names, name, methods = unit.names, unit.new_name("Generated"), []
    chains = (
        c for each in owner.declaration.methods for c in names.override_chains(owner, each, None)
    )
    for chain in (each for each in chains if each[0].method.modifiers & ABSTRACT):
        method, parameters, result = chain[0]
        label = f"{owner.declaration.name}.{method.declaration.name}"
        function = Function(f"{name}.{method.declaration.signature}", label, PRIVATE, (0, 0), True)
        frame = Frame(unit, function, owner, method.scope)
        frame.declare_this()
        values = [(frame.builder.parameter(pointer=each.pointer), each) for each in parameters]
        call = Call(UNKNOWN, label, pointer=result.pointer, library=owner.name)
        call = frameworks.with_events(frame, call, UNKNOWN_TYPE, values)
        call = call._replace(events=(*call.events, *frameworks.events_of_result(frame, result)))
        operands = [frame.receiver, *[node for node, _ in values]]
        frame.builder.write(RESULT_VARIABLE, frame.builder.call(call, operands))
        frame.builder.finish()
        methods += [(selector, function.symbol) for selector in selectors_of(names, chain)]
    if methods:
        supertypes = (owner.name, *declared.supertypes)
        unit.types.append(TypeDeclaration(name, supertypes, tuple(methods), inherits_state=False))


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
