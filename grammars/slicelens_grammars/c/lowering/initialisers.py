"""Initialisers: designators, elided braces, and compound literals."""

from copy import copy
from dataclasses import replace
from typing import Final, NamedTuple

from tree_sitter import Node

from slicelens.ir.details import ANY_KEY, Composite, Tokens
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering import access, locations, ordering
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.conversions import convert
from slicelens_grammars.c.lowering.values import MEMORY, Location, Value
from slicelens_grammars.c.syntax.parser import kind_of
from slicelens_grammars.c.types import Type

_LIST: Final = kind_of("initializer_list")
_PAIR: Final = kind_of("initializer_pair")

Path = tuple[int | None, ...]
"""Positions of members and indices of elements. None is an index that is not one constant."""


class Entry(NamedTuple):
    """One value of an initialiser list, and the path to the part that it sets."""

    path: Path
    value: Value
    tokens: Tokens


class Initialiser(NamedTuple):
    """An initialiser with its designators and elided braces resolved.

    `int m[][2] = {1, 2, [2][1] = 3}` has the type `int[3][2]`, and entries with the paths (0, 0),
    (0, 1) and (2, 1).
    """

    type: Type
    """The declared type, with the length of an array that the list gives."""
    entries: list[Entry]
    braces: Tokens | None
    """None if one expression sets the whole."""


class _Cursor:
    """An aggregate that is being filled, and the position in it of the next value."""

    def __init__(self, kind: Type) -> None:
        self.type = kind
        self.position: int | None = 0

    def part(self) -> Type | None:
        """The type of what comes next, or None if the aggregate is full."""
        kind, position = self.type, self.position or 0
        if kind.record is None:
            return kind.inner if kind.length is None or position < kind.length else None
        return kind.record.members[position].type if position < len(kind.record.members) else None

    def advance(self) -> None:
        record = self.type.record
        if record is not None and record.union:
            self.position = len(record.members)
        elif self.position is not None:
            self.position += 1


def evaluate(cx: Context, kind: Type, node: Node) -> Initialiser:
    first, last = cx.first(node), cx.last(node)
    if node.kind_id != _LIST:
        value = cx.value(node)
        if kind.kind == types.ARRAY and kind.length is None and value.string is not None:
            with cx.dry_run():
                kind = replace(kind, length=cx.location(node).type.length)
        whole = kind.kind == types.ARRAY or cx.texts[first] == "{"
        value = Value(value.node, kind) if whole else value
        return Initialiser(kind, [Entry((), value, ())], None)
    entries: list[Entry] = []
    if not cx.unordered and ordering.has_call(cx, first, last) and _order_matters(cx, node):
        ordering.in_any_order(cx, lambda: _list(cx, kind, node, (), (), entries))
    else:
        _list(cx, kind, node, (), (), entries)
    if kind.kind == types.ARRAY and kind.length is None and kind.length_variable is None:
        indices = [entry.path[0] if entry.path else None for entry in entries]
        if None not in indices:
            kind = replace(kind, length=max((index or 0 for index in indices), default=-1) + 1)
    return Initialiser(kind, entries, cx.sites[first] + cx.sites[last])


def _order_matters(cx: Context, node: Node) -> bool:
    items = node.named_children
    while len(items) == 1 and items[0].kind_id == _LIST:
        items = items[0].named_children
    ranges = [(cx.first(item), cx.last(item)) for item in items]
    nested = any(
        cx.texts[first] == "{" and ordering.has_call(cx, first, last) for first, last in ranges
    )
    return nested or ordering.conflict(cx, ranges)


def _is_aggregate(kind: Type) -> bool:
    return kind.kind == types.ARRAY or bool(kind.record and kind.record.members)


def _list(
    cx: Context, kind: Type, node: Node, path: Path, outer: Tokens, entries: list[Entry]
) -> None:
    first, last = cx.first(node), cx.last(node)
    children = node.children
    marks = [cx.sites[cx.first(child)] for child in children if not child.is_named]
    cx.keep_readable(first, last, tuple(offset for site in dict.fromkeys(marks) for offset in site))
    items = [child for child in children if child.is_named]
    if not items:
        zero = Value(cx.builder.constant(cx.sites[first] + cx.sites[last]), kind)
        entries.append(Entry(path, zero, outer))
    levels = [_Cursor(kind)] if _is_aggregate(kind) else []
    position_unknown = not levels
    for item in items:
        tokens = outer
        if item.kind_id == _PAIR:
            *designators, _, inner = item.children
            tokens += cx.code.tokens(cx.first(item), cx.first(inner))
            levels, item = [_Cursor(kind)], inner
            position_unknown = not _designate(cx, levels, designators)
        value = None if item.kind_id == _LIST else cx.value(item)
        if (
            value is not None
            and value.string is not None
            and _is_character_array(kind)
            and len(items) == 1
        ):
            entries.append(Entry(path, Value(value.node, kind), tokens))
            continue
        part = None if position_unknown else _next_part(levels, value)
        if part is None:
            # A scalar in braces, or a type that we do not know: the item goes somewhere in it.
            scalar = types.INTEGER <= kind.kind <= types.POINTER and len(items) == 1
            where, part = (path, kind) if scalar else ((*path, None), types.UNKNOWN)
        else:
            where = (*path, *(level.position for level in levels))
            levels[-1].advance()
        if value is None:
            _list(cx, part, item, where, tokens, entries)
        else:
            entries.append(Entry(where, _as_part(cx, value, part), tokens))


def _is_character_array(kind: Type) -> bool:
    return kind.kind == types.ARRAY and kind.inner.kind == types.INTEGER


def _as_part(cx: Context, value: Value, part: Type) -> Value:
    return Value(value.node, part) if part.kind == types.ARRAY else convert(cx, value, part)


def _next_part(levels: list[_Cursor], value: Value | None) -> Type | None:
    """Step out of what is full, and into aggregates whose braces are left out."""
    while True:
        part = levels[-1].part()
        if part is None:
            if len(levels) == 1:
                return None
            levels.pop()
            levels[-1].advance()
        elif (
            value is None
            or (part.kind == types.UNKNOWN_KIND and value.type.kind == types.UNKNOWN_KIND)
            or (
                not _is_aggregate(part)
                or (
                    part.record is not None
                    and value.type.kind in (types.RECORD, types.UNKNOWN_KIND)
                    and value.type.record in (part.record, None)
                )
                or (value.string is not None and _is_character_array(part))
            )
        ):
            return part
        else:
            levels.append(_Cursor(part))


def _designate(cx: Context, levels: list[_Cursor], designators: list[Node]) -> bool:
    """False if the designators name something that we do not know."""
    for number, designator in enumerate(designators):
        if number:
            levels.append(_Cursor(levels[-1].part() or types.UNKNOWN))
        level, first, last = levels[-1], cx.first(designator), cx.last(designator)
        if cx.texts[first] == "[":
            if level.type.kind != types.ARRAY:
                return False
            ranged = "..." in cx.texts[first:last]
            level.position = None if ranged else cx.parser.constant(first + 1, last)
            continue
        path = level.type.record.paths.get(cx.texts[last]) if level.type.record else None
        if path is None:
            return False
        for depth, position in enumerate(path):
            if depth:
                levels.append(_Cursor(levels[-1].part() or types.UNKNOWN))
            levels[-1].position = position
    return True


def assign(cx: Context, location: Location, initialiser: Initialiser, tokens: Tokens) -> None:
    builder = cx.builder
    if initialiser.braces is None:
        value = initialiser.entries[0].value
        access.write(cx, location, convert(cx, value, location.type), tokens)
    elif location.mode != MEMORY:
        node = _build(cx, location.type, initialiser.entries, 0, initialiser.braces)
        access.write(cx, location, Value(node, location.type), tokens)
    else:
        zero = builder.constant(initialiser.braces)
        cleared = access.fill(cx, location, zero, tokens + location.tokens)
        for span in location.spans:
            builder.expression(span, cleared)
        for path, value, own in initialiser.entries:
            access.write(cx, _part_at(cx, location, path), value, tokens + own)


def _part_at(cx: Context, whole: Location, path: Path) -> Location:
    location = copy(whole)
    for step in path:
        record = location.type.record
        if location.type.kind == types.ARRAY:
            locations.select_element(cx, location, step)
        elif record is not None and step is not None:
            locations.select_member(cx, location, record.members[step])
        else:
            locations.select_unknown(location)
    return location


def _build(cx: Context, kind: Type, entries: list[Entry], depth: int, braces: Tokens) -> int:
    """The value of one aggregate, from the entries whose paths pass through it."""
    builder = cx.builder
    wholes = []
    groups: dict[int | None, list[Entry]] = {}
    for entry in entries:
        if len(entry.path) == depth or (entry.path[depth] is None and kind.kind != types.ARRAY):
            node = entry.value.node
            if len(entry.path) > depth:
                node = builder.merge((node, builder.compute((node,))))
            wholes.append(builder.copy(node, entry.tokens) if entry.tokens else node)
        else:
            groups.setdefault(entry.path[depth], []).append(entry)
    if not groups and wholes:
        return wholes[0] if len(wholes) == 1 else builder.merge(wholes)
    parts: dict[str, int] = {}
    if kind.record is not None:
        for position, member in enumerate(kind.record.members):
            group = groups.get(position)
            if group is None:
                parts[member.key] = builder.constant(braces)
            else:
                parts[member.key] = _build(cx, member.type, group, depth + 1, braces)
    else:
        for index, group in groups.items():
            key = ANY_KEY if index is None else str(index)
            parts[key] = _build(cx, kind.inner, group, depth + 1, braces)
        if kind.length != len(parts) and ANY_KEY not in parts:
            parts[ANY_KEY] = builder.constant(braces)
    built = builder.build(Composite(tuple(parts)), list(parts.values()))
    return builder.merge((*wholes, built)) if wholes else built
