"""What the compiler adds to a class: its static initialiser, and members of records and enums."""

from collections.abc import Callable

from slicelens.ir.function import INITIALISER, MAIN, RESULT_VARIABLE, Function
from slicelens_grammars.java.lowering import (
    class_loading,
    constructors,
    frameworks,
    generated,
    instances,
    variables,
)
from slicelens_grammars.java.lowering.calls import Invocation, call_method, string_conversion
from slicelens_grammars.java.lowering.frame import Frame, UnitState, Value
from slicelens_grammars.java.lowering.library_calls import with_library_calls
from slicelens_grammars.java.lowering.members import call_super, is_main, open_method
from slicelens_grammars.java.lowering.selection import Selection
from slicelens_grammars.java.lowering.values import new_array
from slicelens_grammars.java.names.dispatch import type_declaration
from slicelens_grammars.java.names.overloads import Choice
from slicelens_grammars.java.names.symbols import ARRAY, Class, Field, Method
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
    CONSTRUCTOR,
    IMPLICIT,
    PRIVATE,
    STATIC,
)


def lower_implicit_members(unit: UnitState, owner: Class) -> None:
    """Emit the dispatch table of a class, its static initialiser and its implicit methods."""
    declared = with_library_calls(unit, owner, type_declaration(unit.names, owner))
    declared = frameworks.with_listeners(unit.names, owner, declared)
    declared = class_loading.with_initialisers(unit.names, owner, declared)
    unit.types.append(generated.with_delegates(unit, owner, declared))
    generated.lower_generated_members(unit, owner)
    generated.lower_generated_subclass(unit, owner, declared)
    _static_initialiser(unit, owner)
    _launcher(unit, owner)
    for name in owner.declaration.methods:
        for method in owner.methods(name):
            if method.modifiers & IMPLICIT:
                _implicit_method(unit, method)


def _static_initialiser(unit: UnitState, owner: Class) -> None:
    declaration = owner.declaration
    statics = [name for name, field in declaration.fields.items() if field.modifiers & STATIC]
    if statics or any(each.static for each in declaration.initialisers):
        function = Function(
            owner.symbol(instances.STATIC_INITIALISER),
            f"the static initialisation of {declaration.name}",
            INITIALISER,
            (0, 0),
            synthetic=True,
            defines=tuple(map(owner.symbol, statics)),
        )
        frame = Frame(unit, function, owner, owner.scope)
        constructors.run_initialisers(frame, owner, None, constants=True)
        constructors.run_initialisers(frame, owner, None, constants=False)
        frame.builder.finish()


def _launcher(unit: UnitState, owner: Class) -> None:
    """A `main` that is not static runs on a new instance of its class (JEP 512)."""
    mains = [each for each in owner.methods("main") if is_main(each.declaration)]
    mains = [each for each in mains if not each.modifiers & (PRIVATE | ABSTRACT)]
    if not mains or owner.inner or owner in unit.local_classes:
        return
    main = unit.names.signature(max(mains, key=lambda each: len(each.declaration.parameters)))
    makers = [e for e in unit.names.methods_of(owner.type, CONSTRUCTOR, 0) if not e.parameters]
    if main.method.static or not makers:
        return
    name = f"the launch of {owner.declaration.name}"
    function = Function(owner.symbol("<launch>"), name, MAIN, (0, 0), synthetic=True)
    frame = Frame(unit, function, owner, owner.scope)
    arguments = [(frame.builder.parameter(), each) for each in main.parameters]
    selection = Selection([Choice(makers[0], False)], True)
    instance = constructors.construct(frame, owner.type, selection, (), ())
    invocation = Invocation((instance, owner.type), arguments, (), main.result, non_virtual=True)
    call_method(frame, Choice(main, False), invocation)
    frame.builder.finish()


def _implicit_method(unit: UnitState, method: Method) -> None:
    frame = open_method(unit, method, None)
    builder, name = frame.builder, method.declaration.name
    types = unit.names.signature(method).parameters
    parameters = [builder.parameter(pointer=each.pointer) for each in types]
    frame.may_overflow_stack()
    if method.owner.record and not parameters and name in method.owner.declaration.components:
        result = _component(frame, frame.receiver, name)[0]
    else:
        result = _BODIES[name](frame, parameters)
    builder.write(RESULT_VARIABLE, result)
    builder.finish()


def _fields(frame: Frame) -> list[Field]:
    found = [frame.names.field(frame.owner, name) for name in frame.owner.declaration.components]
    return [field for field in found if field]


def _component(frame: Frame, record: int, name: str) -> Value:
    field = frame.names.field(frame.owner, name)
    assert field is not None
    return instances.component(frame, frame.owner, record, name), field.type


def _constructor(frame: Frame, parameters: list[int]) -> int:
    if frame.owner.record:
        return instances.build_record(frame, frame.owner, parameters, ())
    call_super(frame, None, (), None)
    return frame.builder.constant()


def _record_text(frame: Frame, parameters: list[int]) -> int:
    values = [_component(frame, frame.receiver, field.name) for field in _fields(frame)]
    return frame.builder.compute(
        [string_conversion(frame, each, ()) if _has_methods(each) else each[0] for each in values]
    )


def _has_methods(value: Value) -> bool:
    return value[1].pointer and value[1].kind != ARRAY


def _of_each_component(name: str) -> Callable[[Frame, list[int]], int]:
    """`equals` and `hashCode` call the method of that name on every component."""

    def body(frame: Frame, parameters: list[int]) -> int:
        names, parts = frame.names, list(parameters)
        method = names.methods_of(names.object, name, len(parameters))[0]
        for field in _fields(frame):
            own = _component(frame, frame.receiver, field.name)
            others = [_component(frame, other, field.name) for other in parameters]
            parts += [node for node, _ in (own, *others)]
            if _has_methods(own):
                invocation = Invocation(own, others, (), method.result)
                parts.append(call_method(frame, Choice(method, False), invocation))
        return frame.builder.compute(parts)

    return body


def _constants(frame: Frame) -> list[int]:
    locations = [variables.static_field(frame, field, ()) for field in _fields(frame)]
    return [variables.read(frame, location)[0] for location in locations]


def _values(frame: Frame, parameters: list[int]) -> int:
    """An enum's `values()`. An array's length is part of its pointer, which therefore depends on
    every constant."""
    constants = _constants(frame)
    return frame.builder.copy(new_array(frame, frame.owner.type, constants, ()), (), constants)


def _value_of(frame: Frame, parameters: list[int]) -> int:
    builder = frame.builder
    constant = builder.copy(builder.merge(_constants(frame) or parameters), (), parameters)
    frame.may_fail((constant,), (), "IllegalArgumentException")
    frame.check_not_null((parameters[0], frame.names.string), ())
    return constant


_BODIES: dict[str, Callable[[Frame, list[int]], int]] = {
    CONSTRUCTOR: _constructor,
    "toString": _record_text,
    "hashCode": _of_each_component("hashCode"),
    "equals": _of_each_component("equals"),
    "values": _values,
    "valueOf": _value_of,
}
