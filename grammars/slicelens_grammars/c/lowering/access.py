"""Reads and writes locations.

An aggregate in memory is copied one *leaf* at a time, so that a slice can follow one member through
the copy. A leaf is a scalar, a union, or an aggregate that is too large to split.
"""

from copy import copy
from typing import Final

from slicelens.ir.details import UNBOUNDED, Cell, Component, Composite, Tokens
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering import locations
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import MEMORY, TEMPORARY, VARIABLE, Location, Value
from slicelens_grammars.c.types import Type

_ANYWHERE: Final = Cell(size=UNBOUNDED, exact=False, pointer=True)
_MAX_LEAVES: Final = 64
_MAX_ELEMENTS: Final = 8
_MAX_EARLIER_BYTE_LOADS: Final = 8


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
        value = Value(_load(cx, location, _MAX_LEAVES), kind)
        if kind.kind == types.UNKNOWN_KIND:  # It may be an array.
            value.node = cx.builder.merge((value.node, locations.address_of(cx, location)))
        elif _may_be_part_of_any_object(location):
            value.byte_loads = (value.node,)
        elif _overlaps_pointer(location):
            value.node = cx.builder.escape(value.node)
    for span in location.spans:
        cx.builder.expression(span, value.node)
    return value


def _decay(cx: Context, location: Location) -> Value:
    """An array or a function, used as a value, becomes a pointer."""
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
        value.node = builder.field(value.node, component, location.tokens, location.index_nodes)
    else:
        value.byte_loads = cx.byte_loads.get(location.node, ())
    return value


def spill(cx: Context, location: Location) -> Location:
    """Move a temporary to memory, where it has an address and its members may overlap."""
    target = locations.anonymous_object(cx, location.type)
    _store(cx, target, location.node, (), _MAX_LEAVES)
    target.tokens, target.spans = location.tokens, location.spans
    return target


def write(cx: Context, location: Location, value: Value, tokens: Tokens) -> int:
    """Returns the last instruction. Unless that is a store, it has the value that was written."""
    builder = cx.builder
    tokens += location.tokens
    if location.mode == MEMORY:
        node = builder.foreign((value.node,)) if _overlaps_pointer(location) else value.node
        nodes = _store(cx, location, node, tokens, _MAX_LEAVES)
        if value.byte_loads and _may_be_part_of_any_object(location):
            _mark_as_moving_pointers(cx, [*nodes, *value.byte_loads])
    elif location.mode == TEMPORARY:
        # Only a macro that we cannot see, as in `FIELD(p) = 1`, makes a call an lvalue.
        builder.store(location.node, _ANYWHERE, value.node, tokens)
        nodes = [builder.copy(value.node, tokens, (location.node,))]
    elif location.keys:
        nodes = [builder.copy(value.node, tokens, location.index_nodes)]
        builder.write_part(location.node, location.keys, nodes[0])
    else:
        nodes = [builder.write(location.node, value.node, tokens)]
        if value.byte_loads and location.type.kind == types.INTEGER:
            known = cx.byte_loads.get(location.node, ())
            cx.byte_loads[location.node] = tuple(
                dict.fromkeys((*known[-_MAX_EARLIER_BYTE_LOADS:], *value.byte_loads))
            )
    for span in location.spans:
        for node in nodes:
            builder.expression(span, node)
    return nodes[-1]


def fill(cx: Context, location: Location, node: int, tokens: Tokens) -> int:
    """Set the whole of something in memory to one constant."""
    cell = cell_of(location)._replace(pointer=False)
    return cx.builder.store(location.node, cell, node, tokens, location.index_nodes)


def _may_be_part_of_any_object(location: Location) -> bool:
    """Whether a number in memory may be a piece of anything, as in a hand-written `memcpy`."""
    kind = location.type
    plain = location.entity is None and not location.member and not location.in_union
    return kind.kind == types.INTEGER and (kind.bits == 8 or plain)


def _overlaps_pointer(location: Location) -> bool:
    """Whether a number shares a union variable with a pointer, as where pointers are tagged."""
    kind = location.type
    wide = kind.kind == types.INTEGER and kind.bits >= types.WORD
    return wide and location.union_has_pointers and location.entity is not None


def _mark_as_moving_pointers(cx: Context, nodes: list[int]) -> None:
    function = cx.builder.function
    for node in nodes:
        function.details[node] = function.cells[node]._replace(pointer=True)


def cell_of(location: Location) -> Cell:
    """The IR's description of the memory that an access to the location touches."""
    kind = location.type
    element = types.innermost(kind) if kind.kind == types.ARRAY else kind
    scalar = types.INTEGER <= element.kind <= types.POINTER
    if location.inexact_range is not None:
        (offset, size), exact = location.inexact_range, False
    elif location.bits is not None:
        offset, size = location.offset, location.bits
        exact = size != UNBOUNDED
    elif types.is_opaque(element) or (size := types.reserved_bits(kind)) == UNBOUNDED:
        offset, size, exact = 0, UNBOUNDED, False
    else:
        offset, exact = location.offset, True
    entity = location.entity
    if entity is not None and entity.per_file_copy:
        exact = False
    elif exact and entity is None and element.record and not element.record.exact_layout:
        # Through a cast, a guessed size might seem to cover more than the real one does.
        exact = False
    typed = scalar and not (location.in_union or location.any_type)
    named = element.bits != 8 or location.member or entity is not None
    return Cell(
        "",
        offset,
        size or 1,
        exact and size > 0,
        types.size_class(element) if typed and named else "",
        location.member if typed else "",
        types.holds_pointers(element)
        or (location.union_has_pointers and element.bits >= types.WORD),
        location.volatile or element.volatile,
        locations.field_of(location),
    )


def _load(cx: Context, location: Location, max_leaves: int) -> int:
    parts = _parts(cx, location, max_leaves) if location.type.kind >= types.ARRAY else None
    if not parts:
        return cx.builder.load(
            location.node, cell_of(location), location.tokens, location.index_nodes
        )
    values = [_load(cx, part, share) for _, part, share in parts]
    return cx.builder.build(Composite(tuple(key for key, _, _ in parts)), values, location.tokens)


def _store(
    cx: Context, location: Location, node: int, tokens: Tokens, max_leaves: int
) -> list[int]:
    builder = cx.builder
    parts = _parts(cx, location, max_leaves) if location.type.kind >= types.ARRAY else None
    if not parts:
        cell = cell_of(location)
        if cx.unordered:  # A call in another operand may run first, and see the old value.
            cell = cell._replace(exact=False)
        return [builder.store(location.node, cell, node, tokens, location.index_nodes)]
    stores = []
    for key, part, share in parts:
        field = builder.field(node, Component(key, pointer=types.holds_pointers(part.type)))
        stores += _store(cx, part, field, tokens, share)
    return stores


def _parts(cx: Context, location: Location, max_leaves: int) -> list[tuple[str, Location, int]]:
    """Each part's key, location and share of the leaves. Empty if the location is copied whole."""
    kind, record = location.type, location.type.record
    parts = []
    if record is not None and not record.union and len(record.members) <= max_leaves:
        all_fit = _leaves(kind) <= max_leaves
        for member in record.members:
            part = copy(location)
            locations.select_member(cx, part, member)
            parts.append(
                (member.key, part, max_leaves if all_fit else max_leaves // len(record.members))
            )
    elif (
        kind.kind == types.ARRAY and location.bits != UNBOUNDED and 1 < _leaves(kind) <= max_leaves
    ):
        for index in range(kind.length or 0):
            part = copy(location)
            locations.select_element(cx, part, index)
            parts.append((str(index), part, max_leaves))
    return parts


def _leaves(kind: Type, max_leaves: int = _MAX_LEAVES) -> int:
    """How many leaves a full split has, counted no further than just past `max_leaves`."""
    if kind.kind == types.ARRAY and 0 < (kind.length or 0) <= _MAX_ELEMENTS:
        return (kind.length or 0) * _leaves(kind.inner, max_leaves)
    if kind.record is None or kind.record.union:
        return 1
    count = 0
    for member in kind.record.members:
        if count <= max_leaves:
            count += _leaves(member.type, max_leaves - count)
    return max(count, 1)
