"""Names, fields and array elements: what they mean, and how they are read and written."""

from typing import NamedTuple

from tree_sitter import Node

from slicelens.ir.details import ANY_NAME, GLOBAL, UNBOUNDED, Cell, Place, Tokens
from slicelens.ir.models import Site
from slicelens_grammars.java.lowering import instances
from slicelens_grammars.java.lowering.frame import NO_VALUE, Frame, Local, Value
from slicelens_grammars.java.lowering.values import element_cell, integer_constant
from slicelens_grammars.java.names.inference import type_in_scope
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    INT,
    MISSING,
    UNKNOWN_TYPE,
    UNTYPED,
    Class,
    Field,
    Type,
)
from slicelens_grammars.java.syntax.declarations import (
    ANNOTATED,
    FINAL,
    LITERAL,
    PUBLIC,
    STATIC,
)
from slicelens_grammars.java.syntax.grammar import child, child_of_type


class Location(NamedTuple):
    """What an expression denotes before it is read or written: a variable, in JLS terms.

    x        local
    a.f      base is `a`, and cell is the field
    a[i]     base is `a`, cell is the elements, and indices has `i`
    f()      base is the value itself, with no cell
    """

    type: Type
    tokens: Tokens
    base: int = NO_VALUE
    cell: Cell | None = None
    local: Local | None = None
    indices: tuple[int, ...] = ()
    unseen_writers: bool = False
    """Unseen code, such as a framework that injects fields, may also write and read it."""
    reference: Value | None = None
    """What must not be null, and for an element the array whose bounds are checked."""


def check(frame: Frame, location: Location) -> None:
    """Emit the null check and the bounds check of an access."""
    if location.reference is not None:
        frame.check_not_null(location.reference, location.tokens)
        if location.indices:
            values = (location.base, *location.indices)
            frame.may_fail(values, location.tokens, "ArrayIndexOutOfBoundsException")


def read(frame: Frame, location: Location) -> Value:
    builder = frame.builder
    if location.local:
        return instances.read_local(frame, location.local, location.tokens), location.type
    if location.cell is None:
        return location.base, location.type
    check(frame, location)
    node = builder.load(location.base, location.cell, location.tokens, location.indices)
    if location.unseen_writers:
        node = builder.merge((node, builder.foreign((location.base,), location.tokens)))
    return node, location.type


def write(frame: Frame, location: Location, value: int, tokens: Tokens) -> int:
    builder, tokens = frame.builder, location.tokens + tokens
    if location.local and location.local.frame is frame:
        return builder.write(location.local.variable, value, tokens)
    if location.cell is None:
        return builder.copy(value, tokens)
    if location.unseen_writers:
        builder.escape(value)
    return builder.store(location.base, location.cell, value, tokens, location.indices)


def locate(frame: Frame, node: Node) -> Location:
    """Lower all of an expression but its last access: in `a.b[i]`, `a.b` and `i`."""
    kind = node.type
    if kind == "identifier" and node.start_byte not in frame.unit.damage:
        name, span = frame.text(node), frame.span(node)
        return find_variable(frame, name, span) or _unresolved_name(frame, name, span)
    if kind == "field_access":
        return _field_access(frame, node)
    if kind == "array_access":
        return _element(frame, node)
    if kind == "parenthesized_expression":
        inner = locate(frame, node.named_children[0])
        return inner._replace(tokens=inner.tokens + frame.punctuation(node))
    value, type_ = frame.value(node)
    return Location(type_, (), value)


def lower_name(frame: Frame, node: Node, target_type: Type | None) -> Value:
    start, end = node.start_byte, node.end_byte
    if start in frame.unit.damage:
        return frame.unit.rules.unparsed(frame, node)
    local = frame.locals.lookup(frame.code[start:end].decode("utf-8", "replace"))
    if local is None:
        return read(frame, locate(frame, node))
    return frame.builder.read(local.variable, (start - frame.base, end - frame.base)), local.type


def lower_access(frame: Frame, node: Node, target_type: Type | None) -> Value:
    return read(frame, locate(frame, node))


def lower_this(frame: Frame, node: Node, target_type: Type | None) -> Value:
    copy = frame.builder.copy(instances.this(frame), frame.span(node))
    return frame.non_null(copy), frame.owner.type


def lookup(frame: Frame, name: str) -> Local | tuple[Field, Class] | None:
    """A simple name is a local variable, or a field and the class through which it is seen."""
    current: Frame | None = frame
    while current:
        if local := current.locals.lookup(name):
            return local
        if current.captures:
            current = current.captures.declaring_frame
            continue
        classes, current = instances.enclosing_classes(current), None
        for owner in classes:
            if field := frame.names.field(owner, name):
                return field, owner
            if owner in frame.unit.local_classes:
                current = frame.unit.local_classes[owner].declaring_frame
                break
    for imported in static_imports(frame, name):
        if imported.declared and (field := frame.names.field(imported.declared, name)):
            return field, imported.declared
    return None


def static_imports(frame: Frame, name: str) -> list[Type]:
    file = frame.owner.file
    imports = file.declaration.static_imports
    owners = (*imports.get(name, ()), *imports.get("*", ()))
    return [frame.names.imported(owner, file) for owner in owners]


def find_variable(frame: Frame, name: str, tokens: Tokens) -> Location | None:
    found = lookup(frame, name)
    if found is None:
        return None
    if isinstance(found, Local):
        return Location(found.type, tokens, local=found)
    field, holder = found
    if field.modifiers & STATIC:
        return static_field(frame, field, tokens)
    if frame.record_fields and holder is frame.owner and name in frame.record_fields:
        return Location(field.type, tokens, local=frame.record_fields[name])
    return instance_field(frame, (instances.instance_of(frame, holder), holder.type), field, tokens)


def static_field(frame: Frame, field: Field, tokens: Tokens) -> Location:
    if field.owner.library:
        return _modelled_constant(frame, field, tokens)
    final, cell = bool(field.modifiers & FINAL), instances.field_cell(frame, field)
    if not field.modifiers & LITERAL:
        instances.initialise(frame, field.owner, tokens)
    place = Place(cell.name, GLOBAL, bool(field.modifiers & PUBLIC), final)
    address = frame.builder.address(place)
    return Location(field.type, tokens, address, cell, unseen_writers=_is_injected(field))


def instance_field(frame: Frame, receiver: Value, field: Field, tokens: Tokens) -> Location:
    builder, base = frame.builder, receiver[0]
    if field.owner.record:
        frame.check_not_null(receiver, tokens)
        value = instances.component(frame, field.owner, base, field.name, tokens)
        return Location(field.type, tokens, value)
    if field.owner.library:
        return _unresolved_field(frame, receiver, field.name, tokens)._replace(type=field.type)
    if field.owner.value:
        # A string or a box is a plain value, but the source of its own class reads its fields.
        base = builder.foreign((base,))
    return Location(
        field.type,
        tokens,
        base,
        instances.field_cell(frame, field),
        None,
        (),
        _is_injected(field),
        receiver,
    )


def _is_injected(field: Field) -> bool:
    """Whether a framework may set the field, as for `@Inject`."""
    return field.modifiers & (ANNOTATED | FINAL) == ANNOTATED and field.pointer


def _modelled_constant(frame: Frame, field: Field, tokens: Tokens) -> Location:
    model = field.owner.declaration.fields[field.name].model
    site = Site((), tokens, field.type.pointer, frame.unit.closures)
    node = frame.names.library.read_field(frame.builder, model, site)
    return Location(field.type, tokens, frame.non_null(node))


def _any_field(name: str) -> Cell:
    return Cell(ANY_NAME, 0, UNBOUNDED, exact=False, member=name, pointer=True)


def _unresolved_field(frame: Frame, receiver: Value, name: str, tokens: Tokens) -> Location:
    # A field of a modelled class may be any part of the state that its model keeps.
    names = frame.names
    declared, cell = names.upper_bound(receiver[1]).declared, _any_field(name)
    if declared and names.library_superclass(declared) and not names.has_missing_ancestor(declared):
        cell = cell if receiver[1].inexact else cell._replace(name="", member="")
    frame.builder.assume(_extent(tokens), f"The field {name} is declared in unseen code")
    return Location(UNKNOWN_TYPE, tokens, receiver[0], cell, None, (), True, receiver)


def _extent(tokens: Tokens) -> tuple[int, int]:
    return min(tokens, default=0), max(tokens, default=0)


def _unresolved_static(frame: Frame, name: str, tokens: Tokens) -> Location:
    """Its class is not known either, so all unseen fields of one name are taken to be one."""
    constant = name.isupper()
    if not constant:
        frame.builder.assume(_extent(tokens), f"The variable {name} is declared in unseen code")
    address = frame.builder.address(Place(f"?.{name}", GLOBAL, True, constant))
    return Location(UNKNOWN_TYPE, tokens, address, Cell(exact=False, pointer=True))


def _unresolved_name(frame: Frame, name: str, tokens: Tokens) -> Location:
    if instances.has_this(frame) and not name.isupper():
        for owner in instances.enclosing_classes(frame):
            if frame.names.may_inherit_unknown_members(owner):
                receiver = instances.instance_of(frame, owner), owner.type
                return _unresolved_field(frame, receiver, name, tokens)
            if not owner.inner:
                break
    return _unresolved_static(frame, name, tokens)


def qualifier(frame: Frame, node: Node) -> Value:
    """Lower what stands before a dot. If it names a type, the node is `NO_VALUE`."""
    kind = node.type
    if kind == "super":
        return lower_this(frame, node, None)[0], frame.names.superclass(frame.owner) or UNKNOWN_TYPE
    if kind in ("identifier", "field_access") and (type_ := as_type(frame, node)):
        return NO_VALUE, type_
    return frame.value(node)


def qualified_super(frame: Frame, named: Type, tokens: Tokens) -> Value:
    """`Interface.super` or `Outer.super`."""
    for owner in instances.enclosing_classes(frame):
        if owner.name == named.name and not owner.interface:
            instance = frame.builder.copy(instances.instance_of(frame, owner), tokens)
            return frame.non_null(instance), frame.names.superclass(owner) or UNKNOWN_TYPE
    instance = frame.non_null(frame.builder.copy(instances.this(frame), tokens))
    return instance, frame.names.as_supertype(frame.owner.type, named.name) or named


def as_type(frame: Frame, node: Node) -> Type | None:
    """The type that a dotted name means, or None if it is an expression (JLS 6.5.2)."""
    parts: list[str] = []
    while node.type == "field_access":
        parts.append(frame.text(child(node, "field")))
        node = child(node, "object")
    first = frame.text(node) if node.type == "identifier" else ""
    if not first or "this" in parts or lookup(frame, first):
        return None
    names = (first, *reversed(parts))
    found = frame.names.resolve_name(names, frame.scope)
    if found and found.kind != MISSING:
        return found
    # No declaration was found, so go by the naming convention for classes.
    last = names[-1]
    imported = found is not None and len(names) == 1
    if imported or (last[0].isupper() and not last.isupper()):
        outer = frame.names.resolve_name(names[:-1], frame.scope) if parts else None
        if not (outer and frame.names.field_of(outer, last)):
            return found or Type(MISSING, ".".join(names))
    return None


def selection_tokens(frame: Frame, left: Node, name: Node, *, whole: bool) -> Tokens:
    """The dot and the name after it, and if `whole` what stands before them too."""
    base, start, end = frame.base, name.start_byte, name.end_byte
    tokens = (frame.code.find(b".", left.end_byte, start) - base, end - base)
    return frame.span(left) + tokens if whole else tokens


def _field_access(frame: Frame, node: Node) -> Location:
    left, right = child(node, "object"), child(node, "field")
    if right.type == "this" or child_of_type(node, "super") not in (None, left):
        return _outer_access(frame, node, left, right)
    name = frame.text(right)
    if frame.record_fields is not None and left.type == "this" and name in frame.record_fields:
        local = frame.record_fields[name]
        return Location(local.type, frame.span(node), local=local)
    receiver = qualifier(frame, left)
    tokens = selection_tokens(frame, left, right, whole=receiver[0] == NO_VALUE)
    return _member(frame, receiver, name, tokens)


def _member(frame: Frame, receiver: Value, name: str, tokens: Tokens) -> Location:
    node, type_ = receiver
    if name == "length" and type_.kind == ARRAY and node != NO_VALUE:
        frame.check_not_null(receiver, tokens)
        return Location(INT, tokens, frame.builder.compute((node,), tokens))
    field = frame.names.field_of(type_, name)
    if field is None:
        if node == NO_VALUE or (name.isupper() and type_.kind != UNTYPED):
            return _unresolved_static(frame, name, tokens)
        return _unresolved_field(frame, receiver, name, tokens)
    if field.modifiers & STATIC or node == NO_VALUE:
        return static_field(frame, field, tokens)
    if field.type.pointer:
        field = field._replace(type=type_in_scope(frame.names, field.type, frame.scope))
    return instance_field(frame, receiver, field, tokens)


def _outer_access(frame: Frame, node: Node, left: Node, right: Node) -> Location:
    """`Outer.this` and `Outer.super.field`."""
    outer, span = frame.type(left).declared or frame.owner, frame.span(node)
    outer = next((c for c in instances.enclosing_classes(frame) if c.name == outer.name), outer)
    instance = instances.instance_of(frame, outer)
    if right.type == "this":
        return Location(outer.type, span, frame.non_null(frame.builder.copy(instance, span)))
    receiver = instance, frame.names.superclass(outer) or UNKNOWN_TYPE
    return _member(frame, receiver, frame.text(right), span)


def _element(frame: Frame, node: Node) -> Location:
    index_node = child(node, "index")
    array = frame.value(child(node, "array"))
    index = frame.value_as(index_node, INT)
    element = array[1].arguments[0] if array[1].kind == ARRAY else UNKNOWN_TYPE
    cell = element_cell(element, integer_constant(frame, index_node))
    return Location(element, frame.punctuation(node), array[0], cell, None, (index,), False, array)
