"""Allocates an object, and runs its constructors and initialisers.

The caller of a constructor first stores the enclosing instance and the captured variables in the
object, so a constructor has just the parameters that its source shows.
"""

from collections.abc import Sequence

from slicelens.ir.details import DIRECT, Call, Tokens
from slicelens_grammars.java.lowering import instances
from slicelens_grammars.java.lowering.calls import Invocation, call_chosen, call_unresolved
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.lowering.selection import Selection
from slicelens_grammars.java.names.symbols import OBJECT, VOID, Class, Type

_EMPTY_CONSTRUCTORS = (OBJECT, "java.lang.Enum", "java.lang.Record")


def construct(
    frame: Frame,
    type_: Type,
    selection: Selection,
    values: Sequence[Value],
    tokens: Tokens,
    outer: int | None = None,
) -> int:
    """Allocate an object and run its constructor. Returns the value of `new`."""
    builder, declared = frame.builder, type_.declared
    if declared:
        instances.initialise(frame, declared, tokens)
    frame.may_raise_vm_error((), tokens)
    if declared is None or declared.record:
        # A record's constructor returns it, and so does that of a class that we cannot see.
        invocation = Invocation(None, values, tokens, type_, non_virtual=True)
        return frame.non_null(_call(frame, type_, selection, invocation))
    instance = builder.allocate(type_.name, tokens) if type_.pointer else builder.constant(tokens)
    result = run_constructor(frame, instance, type_, selection, values, tokens, outer)
    if declared.library and selection.certain and declared.name != OBJECT:
        return frame.non_null(result)
    return frame.non_null(
        instance if type_.pointer else builder.compute([n for n, _ in values], tokens)
    )


def run_constructor(
    frame: Frame,
    instance: int,
    type_: Type,
    selection: Selection,
    values: Sequence[Value],
    tokens: Tokens,
    outer: int | None = None,
    *,
    subclass: bool = False,
) -> int:
    if type_.name in _EMPTY_CONSTRUCTORS:
        return instance
    declared = type_.declared
    if declared:
        store_outer_and_captures(frame, instance, declared, outer)
        if not selection.certain:
            # A generated constructor runs the initialisers like any other.
            ancestors = [each.declared for each in frame.names.ancestors(declared).values()]
            for ancestor in filter(None, reversed(ancestors)):
                run_initialisers(frame, ancestor, instance, constants=True)
                run_initialisers(frame, ancestor, instance, constants=False)
    result = type_ if declared and declared.library else VOID
    receiver = frame.non_null(instance), type_
    return _call(
        frame, type_, selection, Invocation(receiver, values, tokens, result, True, subclass)
    )


def _call(frame: Frame, type_: Type, selection: Selection, invocation: Invocation) -> int:
    if selection.certain:
        return call_chosen(frame, selection.choices, invocation)
    name = f"new {frame.names.erasure(type_)}"
    return call_chosen(
        frame,
        selection.choices,
        invocation,
        lambda: call_unresolved(frame, name, type_, invocation),
    )


def store_outer_and_captures(
    frame: Frame, instance: int, created: Class, outer: int | None
) -> None:
    """Fill the hidden fields of an inner or local class. `outer` is `a` in `a.new B()`."""
    captures = frame.unit.local_classes.get(created)
    if captures:
        instances.store_captures(frame, instance, captures)
    if created.inner and created.outer and (captures is None or captures.needs_outer):
        if outer is None:
            outer = instances.instance_of(frame, _enclosing(frame, created, created.outer))
        frame.builder.store(instance, instances.outer_cell(created), outer)


def _enclosing(frame: Frame, created: Class, outer: Class) -> Class:
    """The innermost class around this code that has the created class as a member."""
    if created in frame.unit.local_classes:
        return outer
    classes = list(instances.enclosing_classes(frame))
    return next((each for each in classes if outer.name in frame.names.ancestors(each)), outer)


def run_initialisers(
    frame: Frame, owner: Class, instance: int | None, *, constants: bool, constructor: str = ""
) -> None:
    """Call the instance initialisers, or the static ones if `instance` is None.

    Constant variables have their value before any code runs, so there are two passes, the first
    with `constants` set. An initialiser that may or may not be constant runs in both.

    A value that the constructor with the symbol `constructor` replaces unread is stored in a
    scratch object instead.
    """
    for initialiser in owner.declaration.initialisers:
        due = initialiser.maybe_constant if constants else not initialiser.literal
        if due and initialiser.static == (instance is None):
            call = Call(DIRECT, owner.symbol(initialiser.signature), pointer=False)
            objects = [] if instance is None else [instance]
            unread = [
                name for name, by in initialiser.overwritten if owner.symbol(by) == constructor
            ]
            for name in initialiser.overwritten_fields:
                is_dead = name in unread and _ancestors_hide_this(frame, owner)
                objects.append(frame.builder.allocate("") if is_dead else objects[0])
            frame.builder.call(call, objects)


def _ancestors_hide_this(frame: Frame, owner: Class) -> bool:
    seen = {owner}
    while (above := frame.names.superclass(owner)) and above.name not in _EMPTY_CONSTRUCTORS:
        if (
            not above.declared
            or above.declared in seen
            or not above.declared.declaration.hides_this
        ):
            return False
        owner = above.declared
        seen.add(owner)
    return True
