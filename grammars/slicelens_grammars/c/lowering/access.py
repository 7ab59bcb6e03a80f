"""Reading and writing locations. A struct in memory is moved one leaf at a time."""

from copy import copy
from typing import Final

from slicelens.ir.details import UNBOUNDED, Cell, Component, Composite, Tokens
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering import locations
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import MEMORY, TEMPORARY, VARIABLE, Location, Value
from slicelens_grammars.c.types import Type

_MOST_LEAVES: Final = 64
_MOST_ELEMENTS: Final = 8


def read(cx: Context, location: Location) -> Value:
    kind = location.type
    if kind.kind == types.ARRAY or kind.kind == types.FUNCTION:
        value = _decay(cx, location)
    elif location.mode == VARIABLE:
        value = _read_variable(cx, location)
    elif location.mode == TEMPORARY:
        value = Value(location.node, kind, location.constant)
        value.string = location.string
        if location.tokens:
            value.node = cx.builder.copy(location.node, location.tokens)
    else:
        value = Value(_load(cx, location, _MOST_LEAVES), kind)
        if kind.kind == types.UNKNOWN_KIND:  # It may be an array.
            value.node = cx.builder.merge((value.node, locations.address_of(cx, location)))
        elif _is_raw(location):
            value.byte_loads = (value.node,)
        elif _is_pun(location):
            value.node = cx.builder.escape(value.node)
    for span in location.spans:
        cx.builder.expression(span, value.node)
    return value


def _decay(cx: Context, location: Location) -> Value:
    kind = location.type
    array = kind.kind == types.ARRAY
    if array and location.mode == TEMPORARY and location.string is None:
        location = spill(cx, location)
    node = location.node
    if location.string is None or location.tokens:
        node = locations.address_of(cx, location, decay=array)
    value = Value(node, types.pointer_to(kind.inner if array else kind))
    value.string = location.string
    return value


def _read_variable(cx: Context, location: Location) -> Value:
    builder = cx.builder
    keys = location.keys
    value = Value(builder.read(location.node, () if keys else location.tokens), location.type)
    for key in keys[:-1]:
        value.node = builder.field(value.node, Component(key))
    if keys:
        component = Component(keys[-1], pointer=types.holds_pointers(location.type))
        value.node = builder.field(value.node, component, location.tokens, location.guides)
    else:
        value.byte_loads = cx.byte_loads.get(location.node, ())
    return value


def spill(cx: Context, location: Location) -> Location:
    """Move a temporary to memory, where it has an address and its members may overlap."""
    target = locations.anonymous_object(cx, location.type)
    _store(cx, target, location.node, (), _MOST_LEAVES)
    target.tokens, target.spans = location.tokens, location.spans
    return target


def write(cx: Context, location: Location, value: Value, tokens: Tokens) -> int:
    """Returns the last instruction. Unless that is a store, it has the value that was written."""
    builder = cx.builder
    tokens += location.tokens
    if location.mode == MEMORY:
        node = builder.foreign((value.node,)) if _is_pun(location) else value.node
        nodes = _store(cx, location, node, tokens, _MOST_LEAVES)
        if value.byte_loads and _is_raw(location):
            _carry_pointers(cx, [*nodes, *value.byte_loads])
    elif location.mode == TEMPORARY:
        nodes = [builder.copy(value.node, tokens, (location.node,))]
    elif location.keys:
        nodes = [builder.copy(value.node, tokens, location.guides)]
        builder.write_part(location.node, location.keys, nodes[0])
    else:
        nodes = [builder.write(location.node, value.node, tokens)]
        if value.byte_loads and location.type.kind == types.INTEGER:
            known = cx.byte_loads.get(location.node, ())
            cx.byte_loads[location.node] = tuple(dict.fromkeys((*known[-8:], *value.byte_loads)))
    for span in location.spans:
        for node in nodes:
            builder.expression(span, node)
    return nodes[-1]


def fill(cx: Context, location: Location, node: int, tokens: Tokens) -> int:
    """Set the whole of something in memory to one constant."""
    cell = cell_of(location)._replace(pointer=False)
    return cx.builder.store(location.node, cell, node, tokens, location.guides)


def _is_raw(location: Location) -> bool:
    """Whether a number in memory may be a piece of anything, as in a hand-written `memcpy`."""
    kind = location.type
    plain = location.entity is None and not location.member and not location.punned
    return kind.kind == types.INTEGER and (kind.bits == 8 or plain)


def _is_pun(location: Location) -> bool:
    """Whether a number shares a union variable with a pointer, as where pointers are tagged."""
    kind = location.type
    wide = kind.kind == types.INTEGER and kind.bits >= types.WORD
    return wide and location.pointers and location.entity is not None


def _carry_pointers(cx: Context, nodes: list[int]) -> None:
    details = cx.builder.function.details
    for node in nodes:
        details[node] = details[node]._replace(pointer=True)


def cell_of(location: Location) -> Cell:
    kind = location.type
    element = types.innermost(kind) if kind.kind == types.ARRAY else kind
    scalar = types.INTEGER <= element.kind <= types.POINTER
    if location.window is not None:
        (offset, size), exact = location.window, False
    elif location.bits is not None:
        offset, size = location.offset, location.bits
        exact = size != UNBOUNDED
    elif types.is_opaque(element) or (size := types.extent_of(kind)) == UNBOUNDED:
        offset, size, exact = 0, UNBOUNDED, False
    else:
        offset, exact = location.offset, True
    entity = location.entity
    if entity is not None and entity.duplicated:
        exact = False
    elif exact and entity is None and element.record and not element.record.certain:
        # Through a cast, a guessed size might seem to cover more than the real one does.
        exact = False
    typed = scalar and not (location.punned or location.raw)
    named = element.bits != 8 or location.member or entity is not None
    return Cell(
        "",
        offset,
        size or 1,
        exact and size > 0,
        types.size_class(element) if typed and named else "",
        location.member if typed else "",
        types.holds_pointers(element) or (location.pointers and element.bits >= types.WORD),
        location.volatile or element.volatile,
    )


def _load(cx: Context, location: Location, most: int) -> int:
    parts = _parts(cx, location, most) if location.type.kind >= types.ARRAY else None
    if not parts:
        return cx.builder.load(location.node, cell_of(location), location.tokens, location.guides)
    values = [_load(cx, part, share) for _, part, share in parts]
    return cx.builder.build(Composite(tuple(key for key, _, _ in parts)), values, location.tokens)


def _store(cx: Context, location: Location, node: int, tokens: Tokens, most: int) -> list[int]:
    builder = cx.builder
    parts = _parts(cx, location, most) if location.type.kind >= types.ARRAY else None
    if not parts:
        cell = cell_of(location)
        if cx.unordered:  # A call beside it may come first, and see the old value.
            cell = cell._replace(exact=False)
        return [builder.store(location.node, cell, node, tokens, location.guides)]
    stores = []
    for key, part, share in parts:
        field = builder.field(node, Component(key, pointer=types.holds_pointers(part.type)))
        stores += _store(cx, part, field, tokens, share)
    return stores


def _parts(cx: Context, location: Location, most: int) -> list[tuple[str, Location, int]]:
    """Each part's key and location, and the leaves that it may have. None if it moves whole."""
    kind, record = location.type, location.type.record
    parts = []
    if record is not None and not record.union and len(record.members) <= most:
        roomy = _leaves(kind) <= most
        for member in record.members:
            part = copy(location)
            locations.select_member(cx, part, member)
            parts.append((member.key, part, most if roomy else most // len(record.members)))
    elif kind.kind == types.ARRAY and location.bits != UNBOUNDED and 1 < _leaves(kind) <= most:
        for index in range(kind.length or 0):
            part = copy(location)
            locations.select_element(cx, part, index)
            parts.append((str(index), part, most))
    return parts


def _leaves(kind: Type, most: int = _MOST_LEAVES) -> int:
    """How many leaves a full split has, counted no further than just past `most`."""
    if kind.kind == types.ARRAY and 0 < (kind.length or 0) <= _MOST_ELEMENTS:
        return (kind.length or 0) * _leaves(kind.inner, most)
    if kind.record is None or kind.record.union:
        return 1
    count = 0
    for member in kind.record.members:
        if count <= most:
            count += _leaves(member.type, most - count)
    return max(count, 1)
