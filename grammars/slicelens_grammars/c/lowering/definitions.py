"""Lowers a definition at the top level of a file: a function, or variables."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Final, NamedTuple

from slicelens.ir.builder import Builder
from slicelens.ir.details import (
    DIRECT,
    LOCAL,
    UNBOUNDED,
    UNKNOWN,
    Call,
    Cell,
    Place,
    Span,
    Tokens,
)
from slicelens.ir.function import EXPORTED, INITIALISER, MAIN, PRIVATE, Function
from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering import (
    access,
    branches,
    calls,
    jumps,
    process_state,
    unparsed,
    variables,
)
from slicelens_grammars.c.lowering.context import Attempt, Context, Tools
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax.alternatives import NOT_TOGETHER
from slicelens_grammars.c.syntax.brackets import MalformedError
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.declarations import Parameter
from slicelens_grammars.c.syntax.externals import Declared, External
from slicelens_grammars.c.syntax.file_scope import place_of
from slicelens_grammars.c.syntax.parser import Parsed, PreviousTrees
from slicelens_grammars.c.syntax.repair import with_unparsed_body
from slicelens_grammars.c.tokens import Unparsed, expand_unparsed, readable
from slicelens_grammars.c.types import Type

_ARGUMENTS: Final = "__builtin_arguments"
_ENVIRONMENT: Final = 2
"""Its position among the parameters of `main`."""
_ANYWHERE: Final = Cell(size=UNBOUNDED, exact=False, pointer=True)


class Definition(NamedTuple):
    """A top-level definition, with all that is needed to lower it."""

    external: External
    code: Code
    """Its own tokens, so that the index of `external.first` is 0."""
    file: str
    scopes: Scopes[Entity]
    opaque: str = ""
    """If not empty, the body or initialisers are treated as unparsed text, for this reason."""


class Result(NamedTuple):
    """The lowered definition. `functions` has its own function first, then the synthetic ones."""

    functions: list[Function]
    code: Code
    """The tokens after any repair."""
    body: Parsed | None
    types: dict[tuple[int, int], Type] | None


def lower(
    tools: Tools,
    definition: Definition,
    history: PreviousTrees,
    expression_types: dict[tuple[int, int], Type] | None = None,
) -> Result:
    external, code, file, scopes, opaque = definition
    declared = next(declared for declared in external.declared if declared.defines)
    prefix = f"{file}:{readable(declared.name)}"
    if external.body is None:
        attempt = Attempt(prefix, set(), types=expression_types)
        function = _globals(tools, definition, attempt)
        return Result(
            [function, *attempt.synthetic_functions.values()], code, None, expression_types
        )

    def lower_body(code: Code) -> Result:
        with scopes.nested():
            _bind_parameter_names(tools, definition, declared)
            code, body = tools.parser.body(code, first, scopes, history, declared.name)
        in_memory: set[int] = set()
        untyped: set[int] = set()
        while True:
            attempt = Attempt(prefix, in_memory, untyped, types=expression_types)
            with scopes.nested():
                function = _function(tools, definition._replace(code=code), attempt, body)
            if not attempt.must_retry:
                return Result(
                    [function, *attempt.synthetic_functions.values()], code, body, expression_types
                )

    first = external.body - external.first
    try:
        return lower_body(with_unparsed_body(code, first, opaque) if opaque else code)
    except MalformedError:
        return lower_body(with_unparsed_body(code, first, "this function is not understood"))
    except branches.ConflictingBranchesError:
        return lower_body(with_unparsed_body(code, first, NOT_TOGETHER))
    except RecursionError:
        return lower_body(with_unparsed_body(code, first, "this function is nested too deeply"))


def hand_to_unseen_code(file: str, name: str, places: Sequence[Place]) -> Function:
    """An initialiser that gives away the addresses of what unexpanded macro calls name. Any unknown
    callee may be a function that such a macro defined, and so may use them."""
    builder = Builder(Function(f"{file}:(macros)", name, INITIALISER, (0, 0), synthetic=True))
    addresses = [builder.address(place) for place in places]
    for address in addresses:
        builder.escape(address)
    builder.call(Call(UNKNOWN), addresses)
    return builder.finish()


def mirror_aliases(file: str, name: str, pairs: Sequence[tuple[Place, Place]]) -> list[Function]:
    """Makes what is stored under one name of a variable visible under the other, in every file.
    A function that runs concurrently with the program copies it both ways."""
    if not pairs:
        return []
    copier = Builder(Function(f"{file}:(aliases)", name, PRIVATE, (0, 0), synthetic=True))
    for pair in pairs:
        addresses = [copier.address(place) for place in pair]
        contents = copier.merge([copier.load(address, _ANYWHERE) for address in addresses])
        for address in addresses:
            copier.store(address, _ANYWHERE, contents)
    symbol = copier.function.symbol
    starter = Builder(Function(f"{symbol}/start", name, INITIALISER, (0, 0), synthetic=True))
    starter.call(Call(DIRECT, symbol, pointer=False, concurrent=True), ())
    return [copier.finish(), starter.finish()]


def _extent(code: Code) -> Span:
    last = code.readings[0][0] - 1 if code.readings else code.end - 1
    return min(code.sites[0]), max(max(code.sites[last], default=0), code.extents[last][1])


def _entity(definition: Definition, declared: Declared) -> Entity:
    entity = definition.scopes.lookup(declared.name)
    function = declared.declarator.type.kind == types.FUNCTION
    if entity is None or entity.place is None or function != (entity.kind == names.FUNCTION):
        # A later declaration contradicts this one.
        kind = declared.declarator.type
        place = place_of(readable(declared.name), kind, exported=True)
        return Entity(names.FUNCTION if function else names.OBJECT, kind, place=place, defined=True)
    return entity


def _globals(tools: Tools, definition: Definition, attempt: Attempt) -> Function:
    """Lowers a definition of variables to a function that initialises them."""
    external, code, _, scopes, opaque = definition
    defined = [declared for declared in external.declared if declared.defines]
    initialised = any(declared.declarator.end < declared.end for declared in defined)
    # `int n;` and `int n = 1;` may both be in one file, and need different symbols.
    attempt.prefix += "=" if initialised else ";"
    function = Function(attempt.prefix, readable(defined[0].name), INITIALISER, _extent(code), True)
    cx = Context(tools, code, scopes, attempt, function)
    cx.in_static_initialiser = True
    origin, last = external.first, external.end - external.first - 1
    shared = code.tokens(0, external.specifiers.end - origin)
    cx.mark_statement(0, last)
    ends = [cx.sites[declared.end - origin] for declared in external.declared]
    cx.builder.structure(function.extent, shared + tuple(o for site in ends for o in site))
    for declared in defined:
        assert declared.declarator.name is not None
        entity = _entity(definition, declared)
        at, equals = declared.declarator.name - origin, declared.declarator.end - origin
        end = declared.end - origin
        tokens = shared + code.tokens(declared.first - origin, min(equals + 1, end))
        if equals == end:
            if not entity.initialised:
                variables.define(cx, entity, at, None, tokens + cx.sites[last])
            continue
        if not opaque:
            with suppress(MalformedError, RecursionError):
                if not code.readings:
                    _define(cx, entity, at, (equals + 1, end), tokens)
                for reading in code.readings:
                    define = partial(_define, cx, entity, at, reading, tokens)
                    cx.builder.if_(cx.builder.constant(), (), define)
                continue
        variables.define(cx, entity, at, None, tokens)
        damage = Unparsed(
            code.texts[at:end] + code.texts[last + 1 : code.end],
            opaque or "this initialiser is not understood",
        )
        value = unparsed.lower(cx, at, damage, end - 1)
        access.write(cx, variables.declared(cx, entity, at), value, tokens)
    return cx.builder.finish()


def _define(cx: Context, entity: Entity, at: int, value: tuple[int, int], tokens: Tokens) -> None:
    with cx.fragment(*value) as node:
        variables.define(cx, entity, at, node, tokens)


def _bind_parameter_names(tools: Tools, definition: Definition, declared: Declared) -> None:
    """The skeleton must know which names of types the parameters hide."""
    function = Function("", "", PRIVATE, (0, 0))
    cx = Context(tools, definition.code, definition.scopes, Attempt("", set()), function)
    cx.parser.evaluator = None
    for parameter in _parameters(cx, definition.external, declared):
        if parameter.name is not None:
            cx.scopes.bind(cx.texts[parameter.name], Entity(names.VARIABLE, parameter.type))


def _function(tools: Tools, definition: Definition, attempt: Attempt, body: Parsed) -> Function:
    external, code, _, scopes, _ = definition
    declared = external.declared[0]
    entity = _entity(definition, declared)
    assert entity.place is not None
    role = PRIVATE if not entity.place.exported else MAIN if declared.name == "main" else EXPORTED
    function = Function(entity.place.name, readable(declared.name), role, _extent(code))
    cx = Context(tools, code, scopes, attempt, function)
    cx.base, cx.result_type = body.base, declared.declarator.type.inner
    builder = cx.builder
    builder.structure(function.extent, code.tokens(0, body.base))
    cx.mark_statement(0, body.base - 1)
    if code.left_out:
        builder.structure(function.extent, code.left_out)
        span = min(code.left_out), max(code.left_out)
        builder.approximate(span, "only one branch of this function's header is analysed")
    for position, parameter in enumerate(_parameters(cx, external, declared)):
        old_style = declared.declarator.end < (external.body or 0)
        node = _lower_parameter(cx, parameter, old_style)
        if role == MAIN and position == _ENVIRONMENT and parameter.name is not None:
            process_state.receive_environment(cx, parameter.name, node)
    if "..." in code.texts[: body.base]:
        _lower_variable_arguments(cx, code.texts.index("..."), body.base)
    words = expand_unparsed(code.texts)
    if not calls.SETJMP_NAMES.isdisjoint(words):
        cx.calls_setjmp = True
        for _ in range(sum(text in calls.SETJMP_NAMES for text in words)):
            cx.jumps.setjmps.append(builder.add_handler((calls.LONGJMP,), certain=False))
    cx.statement(body.node)
    jumps.finish(cx)
    if entity.used_implicitly:
        _add_implicit_call(attempt, function, code.tokens(0, body.base))
    return builder.finish()


def _parameters(cx: Context, external: External, declared: Declared) -> Iterator[Parameter]:
    declarator = declared.declarator
    assert declarator.parameters is not None and external.body is not None
    old_style: dict[str, Parameter] = {}
    at, body = declarator.end - external.first, external.body - external.first
    with suppress(MalformedError):
        while at < body:
            first, specifiers = at, cx.parser.specifiers(at)
            at = specifiers.end - 1
            while at < specifiers.end or cx.texts[at] == ",":
                name, kind, _, _, at = cx.parser.declarator(at + 1, specifiers.type)
                if name is not None:
                    old_style[cx.texts[name]] = Parameter(name, kind, first, at)
            at += 1
        for parameter in cx.parser.parameters(declarator.parameters - external.first):
            name = parameter.name
            yield old_style.get(cx.texts[name], parameter) if name is not None else parameter


def _lower_parameter(cx: Context, parameter: Parameter, old_style: bool) -> int:
    kind = parameter.type
    if kind.kind in (types.ARRAY, types.FUNCTION):
        kind = types.pointer_to(kind.inner if kind.kind == types.ARRAY else kind)
    tokens = cx.code.tokens(parameter.first, parameter.end)
    # With no prototype to convert it, a pointer may arrive in an integer.
    pointer = types.holds_pointers(kind) or (old_style and kind.bits == types.WORD)
    node = cx.builder.parameter(tokens, pointer=pointer)
    if parameter.name is not None:
        name = cx.texts[parameter.name]
        entity = variables.local(cx, name, parameter.name, kind, ())
        cx.scopes.bind(name, entity)
        cx.builder.expression(cx.code.extents[parameter.name], node)
        location = variables.declared(cx, entity, parameter.name)
        location.spans = ()
        access.write(cx, location, cx.typed(Value(node, kind)), ())
    return node


def _lower_variable_arguments(cx: Context, at: int, body: int) -> None:
    """They go in one block of memory, which `va_start` points into."""
    builder = cx.builder
    builder.function.variadic = True
    node = builder.expression(cx.code.extents[at], builder.parameter(cx.sites[at]))
    place = Place(_ARGUMENTS, LOCAL)
    builder.store(builder.address(place), _ANYWHERE, node)
    kind = Type(types.ARRAY, target=types.CHAR)
    cx.scopes.bind(_ARGUMENTS, Entity(names.OBJECT, kind, place=place, defined=True))


def _add_implicit_call(attempt: Attempt, function: Function, tokens: Tokens) -> None:
    """Adds the call of a constructor or destructor. It is concurrent, as its order among the
    program's own calls is not known."""
    symbol = f"{attempt.prefix}/start"
    builder = Builder(Function(symbol, function.name, INITIALISER, function.extent, True))
    builder.call(Call(DIRECT, function.symbol, pointer=False, concurrent=True), (), tokens)
    attempt.synthetic_functions[symbol] = builder.finish()
