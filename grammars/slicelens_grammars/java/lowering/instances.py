"""`this`, enclosing instances, captured variables, and the moment a class is initialised."""

from collections.abc import Iterator, Sequence

from slicelens.ir.builder import Catch
from slicelens.ir.details import DIRECT, Call, Cell, Component, Composite, ExceptionType, Tokens
from slicelens_grammars.java.lowering.frame import NO_VALUE, Captures, Frame, Local
from slicelens_grammars.java.names.members import LINKAGE_ERROR, THROWABLE
from slicelens_grammars.java.names.symbols import Class, Field, Type
from slicelens_grammars.java.syntax.declarations import ANNOTATED, PRIVATE, VOLATILE

STATIC_INITIALISER = "<clinit>"


def member_frame(frame: Frame) -> Frame:
    """The frame of the method or initialiser itself, outside any lambdas."""
    while frame.captures:
        frame = frame.captures.declaring_frame
    return frame


def has_this(frame: Frame) -> bool:
    return member_frame(frame).this is not None


def this(frame: Frame) -> int:
    local = member_frame(frame).this
    return frame.non_null(read_local(frame, local, ()) if local else frame.builder.foreign())


def read_local(frame: Frame, local: Local, tokens: Tokens) -> int:
    """Read a variable of this function, or load a captured one from the object that holds it."""
    builder = frame.builder
    if local.frame is frame:
        if local.variable != NO_VALUE:
            return builder.read(local.variable, tokens)
        if frame.record_fields is None:
            return frame.receiver
        fields = [builder.read(each.variable) for each in frame.record_fields.values()]
        return build_record(frame, frame.owner, fields, ())
    if frame.captures:
        return builder.load(frame.receiver, frame.captures.cell(local), tokens)
    holder = next(each for each in enclosing_classes(frame) if each in frame.unit.local_classes)
    cell = frame.unit.local_classes[holder].cell(local)
    return builder.load(instance_of(frame, holder), cell, tokens)


def build_record(frame: Frame, record: Class, values: Sequence[int], tokens: Tokens) -> int:
    """Make a value or an object: see `syntax.records`."""
    builder, components = frame.builder, record.declaration.components
    if not record.declaration.stored:
        return frame.non_null(builder.build(Composite(components, record.name), values, tokens))
    instance = builder.allocate(record.name, tokens)
    for name, value in zip(components, values, strict=True):
        builder.store(instance, field_cell(frame, _record_field(frame, record, name)), value)
    return frame.non_null(instance)


def component(frame: Frame, record: Class, instance: int, name: str, tokens: Tokens = ()) -> int:
    """Read a field of a record."""
    field = _record_field(frame, record, name)
    if record.declaration.stored:
        return frame.builder.load(instance, field_cell(frame, field), tokens)
    return frame.builder.field(instance, Component(name, True, field.pointer), tokens)


def _record_field(frame: Frame, record: Class, name: str) -> Field:
    field = frame.names.field(record, name)
    assert field is not None
    return field


def classes_in(frame: Frame, type_: Type, depth: int = 3) -> tuple[str, ...]:
    """The workspace's classes that a type mentions: `Order`, for `Map<String, List<Order>>`."""
    if not type_.pointer:
        return ()
    declared = frame.names.upper_bound(type_).declared
    own = (declared.name,) if declared and not declared.library else ()
    inner = (classes_in(frame, each, depth - 1) for each in type_.arguments if depth)
    return tuple(dict.fromkeys(sum(inner, own)))


def field_cell(frame: Frame, field: Field) -> Cell:
    name, shared = f"{field.owner.name}.{field.name}", bool(field.modifiers & VOLATILE)
    # An annotation, on the field or its class, may ask a framework to use the field.
    annotated = (field.modifiers | field.owner.declaration.modifiers) & ANNOTATED
    private = bool(field.modifiers & PRIVATE) and not annotated
    holds = classes_in(frame, field.type)
    return Cell(
        name, member=field.name, pointer=field.pointer, shared=shared, private=private, holds=holds
    )


def enclosing_classes(frame: Frame) -> Iterator[Class]:
    owner: Class | None = frame.owner
    while owner:
        yield owner
        owner = owner.outer


def outer_cell(inner: Class) -> Cell:
    """The hidden field that holds the enclosing instance, which javac calls `this$0`."""
    return Cell(f"{inner.name}.this", member="$outer", pointer=True)


def instance_of(frame: Frame, target: Class) -> int:
    """`Target.this`."""
    node = this(frame)
    for owner in enclosing_classes(frame):
        if owner is target:
            return node
        if not owner.inner:
            break
        if owner in frame.unit.local_classes:
            frame.unit.local_classes[owner].needs_outer = True
        node = frame.non_null(frame.builder.load(node, outer_cell(owner)))
    return frame.builder.foreign()


def store_captures(frame: Frame, instance: int, captures: Captures) -> None:
    for local, cell in list(captures.cells.items()):
        frame.builder.store(instance, cell, read_local(frame, local, ()))


def initialise(frame: Frame, used: Class, tokens: Tokens) -> None:
    """Emit a possible call of the static initialisers, as this use may be the first (JLS 12.4.1).

    It is emitted only if the order matters or a failure is caught here. All other classes count as
    initialised before `main`.
    """
    if used.library:
        return
    failure = [each for each in frame.caught_vm_errors if LINKAGE_ERROR in each]
    for owner in frame.names.cached(used.memo, "initialised", _initialised_with, frame, used):
        matters = owner.declaration.init_order_matters or failure
        if matters and not _is_already_initialised(frame, owner) and frame.add_fact(owner):
            _maybe_call(frame, owner, tokens, tuple(failure))


def _initialised_with(frame: Frame, used: Class) -> list[Class]:
    """The class and its ancestors that have static initialisers to run, the ancestors first."""
    ancestors = [each.declared for each in reversed(frame.names.ancestors(used).values())]
    return [
        ancestor
        for ancestor in ancestors
        if ancestor and any(i.static and not i.literal for i in ancestor.declaration.initialisers)
    ]


def _is_already_initialised(frame: Frame, owner: Class) -> bool:
    """The code of a class runs only once its own and its superclasses' initialisation has begun."""
    current = frame.owner
    return owner is current or (
        not owner.interface and owner.name in frame.names.ancestors(current)
    )


def _maybe_call(
    frame: Frame, owner: Class, tokens: Tokens, failure: tuple[ExceptionType, ...]
) -> None:
    """Whatever the initialisers throw arrives as `failure`, if that is caught here."""
    builder, call = frame.builder, Call(DIRECT, owner.symbol(STATIC_INITIALISER), pointer=False)
    wrap = Catch(((THROWABLE,),), lambda cause: builder.throw(failure, (cause,), tokens))
    builder.if_(
        builder.constant(),
        (),
        lambda: builder.try_catch(
            lambda: builder.call(call, (), tokens), [wrap] if failure else []
        ),
    )
