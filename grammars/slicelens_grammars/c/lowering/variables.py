"""Declarations inside a function, and compound literals."""

from functools import partial
from typing import Final, NamedTuple

from tree_sitter import Node

from slicelens.ir.details import GLOBAL, LOCAL, Place, Tokens
from slicelens.ir.function import INITIALISER, Function
from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering import access, branches, initialisers, linker_tables, operands
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import MEMORY, VARIABLE, Location
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax.declarations import AUTOMATIC, Declarator, Specifiers
from slicelens_grammars.c.syntax.file_scope import place_of
from slicelens_grammars.c.tokens import is_string, readable
from slicelens_grammars.c.types import Type

_LOOKAHEAD: Final = 400


class Cleanup(NamedTuple):
    """`__attribute__((cleanup(function)))`."""

    function: str
    entity: Entity
    tokens: Tokens


def declaration(cx: Context, node: Node, first: int, last: int) -> list[Cleanup]:
    texts, code = cx.texts, cx.code
    specifiers = cx.parser.specifiers(first)
    shared = code.tokens(first, specifiers.end)
    cx.mark_statement(first, last)
    cleanups = []
    at = specifiers.end
    separators = cx.sites[last]
    if texts[at] == ";" or specifiers.storage in ("typedef", "extern") or "{" in texts[first:at]:
        # Types and prototypes are never dimmed, here as at the top level.
        end = at if specifiers.storage not in ("typedef", "extern") else last
        cx.builder.structure(cx.builder.function.extent, code.tokens(first, end) + separators)
    for child in node.children[1:-1:2] if at < last else ():
        declarator = cx.parser.declarator(at, specifiers.type)
        value = child.children[2] if texts[declarator.end] == "=" else None
        end = declarator.end if value is None else cx.last(child) + 1
        tokens = shared + code.tokens(at, declarator.end)
        entity = _declare(cx, specifiers, declarator, tokens, value, (first, last))
        function = {**specifiers.attributes, **declarator.attributes}.get("cleanup")
        if function is not None:
            cleanups.append(Cleanup(function, entity, tokens))
        separators += cx.sites[end] if end < last else ()
        at = end + 1
    cx.keep_readable(first, last, shared + separators)
    return cleanups


def _declare(
    cx: Context,
    specifiers: Specifiers,
    declarator: Declarator,
    tokens: Tokens,
    value: Node | None,
    statement: tuple[int, int],
) -> Entity:
    assert declarator.name is not None
    at, kind = declarator.name, declarator.type
    name = cx.texts[at]
    if kind.name == AUTOMATIC.name and value is not None:
        with cx.dry_run():
            kind = cx.value(value).type
    with_equals = tokens + cx.sites[declarator.end]
    context = tokens + cx.sites[statement[1]]
    earlier = branches.earlier_declaration(cx, name)
    if specifiers.storage == "typedef":
        entity = Entity(names.TYPE, kind)
    elif specifiers.storage == "extern" or kind.kind == types.FUNCTION:
        entity = _external(cx, name, kind)
        cx.builder.structure(cx.builder.function.extent, context)
    elif specifiers.storage == "static":
        if earlier is None:
            symbol = cx.attempt.unique(f"{cx.attempt.prefix}.{readable(name)}")
            entity = Entity(names.OBJECT, kind, place=place_of(symbol, kind, exported=False))
            entity.uses, entity.defined = cx.builder.declare(context), True
        else:
            entity = branches.share_static(cx, earlier, kind, context)
        entity.used_implicitly = "section" in (*specifiers.attributes, *declarator.attributes)
        entity.per_file_copy = ".c:" not in cx.attempt.prefix
        cx.scopes.bind(name, entity)
        if not cx.is_dry_run:
            _initialise_static(cx, entity, at, value, with_equals if value else context, statement)
    else:
        forced = "cleanup" in specifiers.attributes or "cleanup" in declarator.attributes
        if kind.kind == types.UNKNOWN_KIND and value is not None:
            # After `uuid_t id = {0};` it may be an array, whose name is its address.
            opener = cx.texts[declarator.end + 1]
            forced |= opener == "{" or is_string(opener)
        if earlier is None:
            entity = local(
                cx, name, at, types.UNKNOWN if at in cx.attempt.untyped else kind, context, forced
            )
        else:
            entity = earlier
            cx.builder.structure(cx.builder.function.extent, () if value else context)
        cx.scopes.bind(name, entity)
        if value is not None:
            initialiser = initialisers.evaluate(cx, kind, value)
            kind = initialiser.type
            if earlier is None and at not in cx.attempt.untyped:
                entity.type = kind
            initialisers.assign(cx, declared(cx, entity, at), initialiser, with_equals)
        elif kind.kind == types.UNKNOWN_KIND and entity.number is not None:
            cx.builder.write(entity.number, cx.builder.allocate())  # It may be an array.
        if earlier is not None:
            branches.share(cx, earlier, kind)
    cx.scopes.bind(name, entity)
    return entity


def _external(cx: Context, name: str, kind: Type) -> Entity:
    """The entity that a block-scope `extern` or prototype refers to."""
    for scope in cx.scopes.current.maps:
        entity = scope.get(name)
        if entity is not None and entity.place is not None and entity.uses is None:
            return entity
    meaning = names.FUNCTION if kind.kind == types.FUNCTION else names.OBJECT
    return Entity(meaning, kind, place=place_of(readable(name), kind, exported=True))


def local(
    cx: Context, name: str, at: int, kind: Type, context: Tokens, in_memory: bool = False
) -> Entity:
    """A new local. It is an IR variable, unless it needs an address or has parts that overlap."""
    in_memory |= at in cx.attempt.in_memory or name in cx.code.addressed
    if kind.kind >= types.ARRAY and not in_memory:
        in_memory = not types.is_splittable(kind) or _is_variably_modified(kind)
        in_memory |= kind.kind == types.ARRAY and _is_passed(cx.texts, name, at)
    if not in_memory:
        return Entity(names.VARIABLE, kind, cx.builder.variable(readable(name), context), None, at)
    place = Place(cx.attempt.unique(readable(name)), LOCAL)
    return Entity(names.OBJECT, kind, None, place, at, cx.builder.declare(context), defined=True)


def _is_passed(texts: list[str], array: str, at: int) -> bool:
    """Whether the array's next use is as an argument, which takes its address. Knowing that early
    saves lowering the function twice."""
    following = texts[at + 1 : at + _LOOKAHEAD]
    if array not in following[:-1]:
        return False
    use = following.index(array)
    return following[use + 1] == "," and following[use - 1] in ("(", ",")


def _is_variably_modified(kind: Type) -> bool:
    while kind.kind == types.ARRAY and kind.length_variable is None:
        kind = kind.inner
    return kind.length_variable is not None


def declared(cx: Context, entity: Entity, at: int) -> Location:
    """The whole of a variable, as its declaration names it."""
    location = operands.named(cx, cx.texts[at], entity, at)
    location.spans = (cx.code.extents[at],)
    return location


def _initialise_static(
    cx: Context,
    entity: Entity,
    at: int,
    value: Node | None,
    tokens: Tokens,
    statement: tuple[int, int],
) -> None:
    assert entity.place is not None
    symbol = cx.attempt.unique(f"{entity.place.name}=")
    extent = cx.code.span(*statement)
    function = Function(symbol, readable(cx.texts[at]), INITIALISER, extent, synthetic=True)
    inner = Context(cx.tools, cx.code, cx.scopes, cx.attempt, function)
    inner.base, inner.in_static_initialiser = cx.base, True
    inner.mark_statement(*statement)
    define(inner, entity, at, value, tokens)
    cx.attempt.synthetic_functions[symbol] = inner.builder.finish()


def define(cx: Context, entity: Entity, at: int, value: Node | None, tokens: Tokens) -> None:
    """Set up a global or a static local."""
    assert entity.place is not None
    builder = cx.builder
    builder.function.defines += (entity.place.name,)
    if entity.used_implicitly:
        linker_tables.add(builder, entity.place)
    if value is None:
        location = Location(MEMORY, builder.address(entity.place), entity.type, (), entity)
        node = access.fill(cx, location, builder.constant(), ())
        builder.declare(tokens).append(builder.expression(cx.code.extents[at], node))
        return
    initialiser = initialisers.evaluate(cx, entity.type, value)
    initialisers.assign(cx, declared(cx, entity, at), initialiser, tokens)


def compound_literal(cx: Context, node: Node, first: int, last: int) -> Location:
    kind, closer = cx.parser.type_name(first + 1)
    tokens = cx.code.tokens(first, closer + 1)
    initialiser = initialisers.evaluate(cx, kind, node.children[3])
    kind = initialiser.type
    is_static = "static" in cx.texts[first:closer]
    entity = local(cx, "compound literal", first, kind, (), is_static or cx.in_static_initialiser)
    if is_static or cx.in_static_initialiser:
        entity.place = Place(cx.attempt.unique(f"{cx.attempt.prefix} literal"), GLOBAL)
        cx.builder.function.defines += (entity.place.name,)
    if entity.place is None:
        assert entity.number is not None
        location = Location(VARIABLE, entity.number, kind, (), entity)
    else:
        location = Location(MEMORY, cx.builder.address(entity.place, tokens), kind, (), entity)
    assign = partial(initialisers.assign, cx, location, initialiser, tokens)
    if is_static:  # It is set up only once, and keeps its value from one call to the next.
        cx.builder.if_(cx.builder.constant(), (), assign)
    else:
        assign()
    location.tokens = tokens
    return location
