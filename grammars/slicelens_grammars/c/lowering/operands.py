"""Names, literals, and the postfix and prefix forms that designate an object."""

from tree_sitter import Node

from slicelens.ir.details import EVERYTHING, FUNCTION, GLOBAL, Place, Tokens
from slicelens_grammars.c import arithmetic, names, types
from slicelens_grammars.c.lowering import (
    access,
    library,
    linker_tables,
    locations,
    ordering,
    process_state,
    queries,
    unparsed,
)
from slicelens_grammars.c.lowering.context import Context, temporary
from slicelens_grammars.c.lowering.values import MEMORY, TEMPORARY, VARIABLE, Location, Value
from slicelens_grammars.c.names import Entity, looks_like_macro
from slicelens_grammars.c.preprocessor import platform
from slicelens_grammars.c.preprocessor.macros import POSITION_MACROS
from slicelens_grammars.c.syntax.keywords import COMPLEX_PARTS
from slicelens_grammars.c.tokens import Unparsed, is_string, is_word, readable
from slicelens_grammars.c.types import Type


def operand_value(cx: Context, node: Node, first: int, last: int) -> Value:
    text = cx.texts[first]
    if first == last:
        if text[0].isdigit() and text[-1] != '"':
            constant, kind = arithmetic.literal(text)
            return Value(cx.builder.constant(cx.sites[first]), kind, constant)
        entity = cx.scopes.lookup(text)
        local = (
            entity is not None and entity.kind == names.VARIABLE and not cx.in_static_initialiser
        )
        if entity is not None and local and entity.type.kind != types.ARRAY:
            assert entity.number is not None
            value = Value(cx.builder.read(entity.number, cx.sites[first]), entity.type)
            value.byte_loads = cx.byte_loads.get(entity.number, ())
            return value
    elif text == "_Generic":
        return queries.lower(cx, first, last)
    return access.read(cx, operand(cx, node, first, last))


def operand(cx: Context, node: Node, first: int, last: int) -> Location:
    """A name, a literal, or a longer form that the skeleton shows as one operand."""
    text, site = cx.texts[first], cx.sites[first]
    if first < last and text == "_Generic":
        return queries.generic_location(cx, first, last)
    if first < last:
        return temporary(queries.lower(cx, first, last))
    if isinstance(text, Unparsed):
        return temporary(unparsed.lower(cx, first, text))
    entity = cx.scopes.lookup(text)
    if entity is not None and entity.kind >= names.FUNCTION:
        return named(cx, text, entity, first)
    if entity is not None:
        return _constant(cx, site, entity.type, entity.number)
    if text[0].isdigit() or text[0] == "." or (len(text) > 2 and text[-1] == "'"):
        constant, kind = arithmetic.literal(text)
        return _constant(cx, site, kind, constant)
    if text == "__func__":
        return _string(cx, site, "", None)
    if text in POSITION_MACROS or text == "__builtin_unknown":
        return _constant(cx, site, types.INT, None)
    if not is_word(text):
        stray = Unparsed((), f"`{readable(text)[:20]}` is not C")
        return temporary(unparsed.lower(cx, first, stray))
    return _undeclared(cx, text, first)


def _constant(cx: Context, tokens: Tokens, kind: Type, constant: int | None) -> Location:
    return temporary(Value(cx.builder.constant(tokens), kind, constant))


def named(cx: Context, name: str, entity: Entity, at: int) -> Location:
    builder, site = cx.builder, cx.sites[at]
    if entity.kind == names.VARIABLE and cx.in_static_initialiser and not cx.is_dry_run:
        return _constant(cx, site, entity.type, None)  # A static initialiser cannot read a local.
    if entity.kind == names.VARIABLE:
        assert entity.number is not None
        return Location(VARIABLE, entity.number, entity.type, site, entity)
    assert entity.place is not None
    if not entity.defined and entity.place.exported:
        if entity.kind == names.FUNCTION and (wrapper := library.wrapper(cx, name, site)):
            return Location(MEMORY, wrapper, entity.type)
        cx.tools.library.name_variable(builder, name, site)
        if name == "errno":
            process_state.name_errno(cx, at)
        if name not in cx.code.assigned and cx.texts[at - 1] != "&":
            stream = cx.tools.library.variable(builder, name, site)
            if stream is not None:
                return temporary(Value(stream, entity.type))
    node = builder.address(entity.place, site)
    if not entity.defined and entity.kind == names.OBJECT:
        node = linker_tables.with_members(builder, name, node)
    if entity.uses is not None and not cx.is_dry_run and not cx.in_static_initialiser:
        entity.uses.append(node)
    if entity.type.kind == types.ARRAY and (lengths := locations.lengths(cx, entity.type)):
        node = builder.copy(node, (), lengths)
    # The access lights the name too, because a thin slice leaves out the address instruction.
    return Location(MEMORY, node, entity.type, site, entity)


def _undeclared(cx: Context, name: str, at: int) -> Location:
    """A constant, a global or a function from a missing header."""
    builder, site = cx.builder, cx.sites[at]
    following = cx.texts[at + 1]
    changed = following in ("++", "--", "[", ".", "->") or name in cx.code.assigned
    changed |= cx.texts[at - 1] in ("++", "--") or name in cx.code.addressed
    if looks_like_macro(name) and not changed:
        # Most likely a constant, which unknown code cannot change. But another file may define it.
        node = builder.address(Place(readable(name), GLOBAL, exported=True, constant=True))
        loaded = builder.load(node, EVERYTHING._replace(name=""), site)
        # A plain word such as `ECHO` may well be a project's own.
        known = platform.constant(name) if "_" in name or name.startswith("SIG") else None
        if known is not None and arithmetic.wrap(known, types.INT) == known:
            return temporary(Value(loaded, types.INT, known))
        return temporary(Value(loaded, types.LONG))
    if wrapper := library.wrapper(cx, name, site):
        return Location(MEMORY, wrapper, Type(types.FUNCTION, bits=8))
    symbol = readable(name)
    node = builder.address(Place(symbol, GLOBAL, exported=True), site)
    if not changed:
        node = builder.merge((node, builder.address(Place(symbol, FUNCTION, True), site)))
    return Location(MEMORY, node, types.UNKNOWN, site)


def string(cx: Context, node: Node, first: int, last: int) -> Location:
    parts = cx.texts[first : last + 1]
    text = "".join(arithmetic.unquote(part) for part in parts if is_string(part))
    plain = all(part[0] == '"' and "\\u" not in part.lower() for part in parts)
    process_state.string_literal(cx, text, cx.code.tokens(first, last + 1))
    return _string(cx, cx.code.tokens(first, last + 1), text, len(text) + 1 if plain else None)


def _string(cx: Context, tokens: Tokens, text: str, length: int | None) -> Location:
    kind = Type(types.ARRAY, target=types.CHAR, length=length)
    location = Location(TEMPORARY, cx.builder.constant(tokens), kind)
    location.string = text
    return location


def member(cx: Context, node: Node, first: int, last: int) -> Location:
    whole = node.children[0]
    tokens = cx.sites[last - 1]
    if cx.sites[last] is not tokens:
        tokens += cx.sites[last]
    if cx.texts[last - 1] == "->":
        location = locations.pointee(cx, cx.value(whole), tokens)
    else:
        location = cx.location(whole)
        if tokens is not location.tokens:
            location.tokens += tokens
    record = location.type.record
    path = None if record is None else record.paths.get(cx.texts[last])
    if location.mode == TEMPORARY and not (record and path and record.splittable):
        location = access.spill(cx, location)
    if path is None:
        if location.mode == VARIABLE:
            cx.need_address(location.entity)
        locations.select_unknown(location)
    for position in path or ():
        assert location.type.record is not None
        locations.select_member(cx, location, location.type.record.members[position])
    return location


def subscript(cx: Context, node: Node, first: int, last: int) -> Location:
    whole, bracket, index_node, _ = node.children
    opener = cx.first(bracket)
    ranges = (first, opener - 1), (opener + 1, last - 1)
    if cx.code.calls and not cx.unordered and ordering.conflict(cx, ranges):
        return ordering.in_any_order(cx, lambda: subscript(cx, node, first, last))
    tokens = cx.sites[opener]
    if cx.sites[last] is not tokens:
        tokens += cx.sites[last]
    location = cx.location(whole)
    if location.type.kind == types.ARRAY:
        index = cx.value(index_node)
        location.tokens += tokens
        location.index_nodes += (index.node, *locations.lengths(cx, location.type.inner))
        locations.select_element(cx, location, index.constant)
        return location
    if location.type.name == types.VECTOR.name and location.mode == VARIABLE:
        cx.need_address(location.entity)
    pointer, index = access.read(cx, location), cx.value(index_node)
    if pointer.type.kind == types.INTEGER and index.type.kind > types.FLOATING:
        pointer, index = index, pointer
    return locations.pointer_element(cx, pointer, index, tokens)


def indirection(cx: Context, node: Node, first: int, last: int) -> Location:
    """`*p`, `&x` and `__real__ z`."""
    inner = node.children[1]
    if cx.texts[first] == "*":
        return locations.pointee(cx, cx.value(inner), cx.sites[first])
    location = cx.location(inner)
    if cx.texts[first] in COMPLEX_PARTS:
        location.tokens += cx.sites[first]
        if location.mode == VARIABLE:
            cx.need_address(location.entity)
        if location.mode != TEMPORARY:
            whole = location.type
            locations.select_unknown(location)
            if whole.kind == types.FLOATING:
                location.type = types.real_part(whole)
        return location
    address = locations.address_of(cx, location, cx.sites[first])
    for span in location.spans:
        cx.builder.expression(span, address)
    constant = None
    if location.mode == MEMORY and location.constant is not None and location.inexact_range is None:
        constant = location.constant + location.offset // 8
    return temporary(Value(address, types.pointer_to(location.type), constant))
