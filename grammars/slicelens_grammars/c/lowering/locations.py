"""Narrowing a location to a member or an element, and taking its address."""

from slicelens.ir.details import (
    ANY_KEY,
    LOCAL,
    UNBOUNDED,
    UNKNOWN_FIELD,
    Component,
    Place,
    Shift,
    Tokens,
)
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import MEMORY, TEMPORARY, VARIABLE, Location, Value
from slicelens_grammars.c.types import Member, Type


def pointee(cx: Context, pointer: Value, tokens: Tokens) -> Location:
    """`*pointer`."""
    node = pointer.node
    if pointer.type.kind == types.INTEGER:  # From a function that C89 takes to return `int`.
        node = cx.builder.merge((cx.builder.foreign((node,)), node))
    location = Location(MEMORY, node, pointer.type.inner, tokens)
    location.constant = pointer.constant
    location.any_type = location.type.kind == types.INTEGER and location.type.bits in cx.raw_widths
    return location


def pointer_element(cx: Context, pointer: Value, index: Value, tokens: Tokens) -> Location:
    """`pointer[index]`."""
    location = pointee(cx, pointer, tokens)
    location.index_nodes = (index.node, *lengths(cx, location.type))
    size = types.size_of(location.type)
    if index.constant is not None and (size is not None or index.constant == 0):
        location.offset = index.constant * (size or 0)
    else:
        location.inexact_range = 0, UNBOUNDED
    return location


def select_member(cx: Context, location: Location, member: Member) -> None:
    record = location.type.record
    assert record is not None
    if location.mode == VARIABLE:
        location.keys += (member.key,)
    elif location.mode == TEMPORARY:
        component = Component(member.key, pointer=types.holds_pointers(member.type))
        location.node = cx.builder.field(location.node, component, location.tokens)
    else:
        location.offset += member.offset
        location.bits = member.bits
        location.array = None
        location.member = member.prefix_digest
        if not (location.in_union or (record.union and location.field)):
            key = "" if record.union else member.key
            location.field = f"{types.record_name(location.type)}.{key}"
        location.volatile |= member.type.volatile
        if not record.exact_layout:
            location.constant = None
        if record.union:
            location.in_union = True
            location.union_has_pointers |= record.pointers
    location.type = member.type


def select_unknown(location: Location) -> None:
    """Narrow to an unknown part of an object in memory whose layout is not known."""
    if location.inexact_range is None:
        location.inexact_range = (
            (location.offset, location.bits) if location.bits else (0, UNBOUNDED)
        )
    location.type, location.member, location.in_union = types.UNKNOWN, "", True
    location.field = location.field or UNKNOWN_FIELD


def select_element(cx: Context, location: Location, index: int | None) -> None:
    array = location.type
    location.type = element = array.inner
    if index is not None and index < 0:
        index = None
    if location.mode != MEMORY:
        beyond = index is None or (array.length is not None and index >= array.length)
        key = ANY_KEY if beyond else str(index)
        if location.mode == VARIABLE:
            location.keys += (key,)
        else:
            component = Component(key, pointer=types.holds_pointers(element))
            location.node = cx.builder.field(
                location.node, component, location.tokens, location.index_nodes
            )
        location.string = None
        return
    if location.array is None and location.bits is None and location.entity is not None:
        location.array = 0, types.size_of(array) or UNBOUNDED
    elif location.array is None:
        # An array that is no member may be a row of a larger one.
        location.array = (
            (0, UNBOUNDED) if location.bits is None else (location.offset, location.bits)
        )
    location.bits = None
    stride = types.reserved_bits(element)
    start, size = location.array
    if (
        index is not None
        and stride != UNBOUNDED
        and (not index or _stride_is_safe(location, stride))
    ):
        location.offset += index * stride
        if location.offset < start + size:
            return
    location.inexact_range = location.inexact_range or location.array


def _stride_is_safe(location: Location, stride: int) -> bool:
    """A guessed stride still keeps elements apart, unless an element may be larger than it."""
    return stride > 0 and not types.is_opaque(types.innermost(location.type))


def lengths(cx: Context, kind: Type | None) -> list[int]:
    """The values that the size of a variable-length array depends on."""
    found = []
    while kind is not None and kind.kind == types.ARRAY:
        if kind.length_variable is not None and not cx.in_static_initialiser:
            found.append(cx.builder.read(kind.length_variable))
        kind = kind.target
    return found


def anonymous_object(cx: Context, kind: Type) -> Location:
    return Location(
        MEMORY, cx.builder.address(Place(cx.attempt.unique("temporary value"), LOCAL)), kind
    )


def _has_guessed_size(location: Location) -> bool:
    """Whether it is a member that may be larger than its guessed size. A pointer to it must stay
    within that size, or it would seem to reach the next member."""
    if location.bits is None or location.bits == UNBOUNDED:
        return False
    kind = location.type
    return types.is_opaque(kind) or (kind.kind == types.ARRAY and types.size_of(kind) is None)


def field_of(location: Location) -> str:
    """A struct that is a member is no field itself: its own members are."""
    record = types.innermost(location.type).record
    return "" if record and not record.union and not location.in_union else location.field


def address_of(cx: Context, location: Location, tokens: Tokens = (), decay: bool = False) -> int:
    """With `decay`, the address of an array's first element."""
    node, field = _shifted_address(cx, location, tokens, decay), field_of(location)
    if not field or field == UNKNOWN_FIELD:
        return node
    is_scalar = location.array is None and location.type.kind < types.ARRAY
    return cx.builder.offset(node, Shift(field=field, scalar=is_scalar and not location.in_union))


def _shifted_address(cx: Context, location: Location, tokens: Tokens, decay: bool) -> int:
    builder = cx.builder
    tokens += location.tokens
    if location.mode != MEMORY:
        if location.mode == VARIABLE:
            cx.need_address(location.entity)
            return builder.constant()
        return builder.copy(location.node, tokens)
    inexact_range = location.inexact_range
    if inexact_range is None and _has_guessed_size(location):
        inexact_range = location.offset, location.bits or 0
    array = location.array
    if array is None and decay and location.bits is not None:
        array = location.offset, location.bits
    node, offset = location.node, location.offset
    array = inexact_range or array
    if array is not None and array[1] != UNBOUNDED:
        node = builder.offset(node, Shift(array[0], extent=array[1]), tokens)
        offset -= array[0]
    if inexact_range is not None:
        return builder.offset(node, Shift(exact=False), tokens, location.index_nodes)
    if offset or location.index_nodes:
        # `p = &p[1]` is pointer arithmetic. It may run in a loop, so its offset is not exact.
        is_arithmetic = (
            offset != 0 and location.entity is None and location.bits is None and not array
        )
        shift = Shift(exact=False) if is_arithmetic else Shift(offset)
        return builder.offset(node, shift, tokens, location.index_nodes)
    return builder.copy(node, tokens) if tokens and node == location.node else node
