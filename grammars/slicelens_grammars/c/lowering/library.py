"""Calls of library functions, through their models."""

from collections.abc import Sequence

from slicelens.ir import ops
from slicelens.ir.builder import Builder
from slicelens.ir.details import DIRECT, FUNCTION, Call, Cell, Place, Tokens
from slicelens.ir.function import PRIVATE, RESULT_VARIABLE, Function
from slicelens.ir.models import NESTED, PLAIN, Argument, Site, syntax
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.models import CONSOLE, Library, LibraryFunction
from slicelens_grammars.c.names import Entity


def argument(builder: Builder, value: Value) -> Argument:
    kind = value.type
    if kind.inner.name == "tag __va_list":
        return Argument(builder.load(value.node, Cell(size=types.WORD, pointer=True)))
    if value.string is not None:
        return Argument(value.node, PLAIN, value.string)
    if kind.kind <= types.FLOATING or value.constant == 0:
        return Argument(value.node, PLAIN, value.constant)
    target = kind.inner
    sized = kind.kind == types.POINTER and target.kind not in (types.VOID_KIND, types.FUNCTION)
    constant = CONSOLE if _is_console(builder.function, value.node) else None
    return Argument(value.node, NESTED, constant, (types.size_of(target) or 0) if sized else 0)


def _is_console(function: Function, node: int) -> bool:
    while function.ops[node] == ops.COPY:
        node = function.operands[node][0]
    detail = function.details[node]
    return isinstance(detail, Place) and detail.name in ("@stdout", "@stderr")


def call(
    builder: Builder,
    library: Library,
    function: LibraryFunction,
    arguments: Sequence[Argument],
    tokens: Tokens,
    declared: Entity | None = None,
) -> int:
    """Emits the model, and a call in case the workspace defines a function of that name too.

    `declared` is the project's own declaration of it, if it has one.
    """
    pointer = function.pointer
    if declared is not None:
        pointer |= types.holds_pointers(declared.type.inner)
    site = Site(arguments, tokens, function.pointer if function.result else pointer)
    if function.from_settings or function.name.startswith("__"):
        return library.apply(builder, function, site)
    detail = Call(DIRECT, function.name, pointer=pointer, modelled=True)
    own = builder.call(detail, [argument.node for argument in arguments], tokens)
    halts = any(term.kind == syntax.HALT for term in function.model.statements)
    if halts and declared is not None and not declared.noreturn:
        # The project's own `err` may well return.
        builder.if_(own, tokens, lambda: library.apply(builder, function, site))
        return own
    return builder.merge((own, library.apply(builder, function, site)))


def wrapper(cx: Context, name: str, tokens: Tokens) -> int | None:
    """The address of a synthetic function that applies a library function's model, for a use such
    as `release = free`. None if the name has no model."""
    function = cx.tools.library.function(name)
    if function is None:
        return None
    symbol = f"{cx.attempt.prefix}/{function.name}"
    if symbol not in cx.attempt.synthetic_functions and not cx.is_dry_run:
        model = function.model
        builder = Builder(Function(symbol, name, PRIVATE, (0, 0), True, model.variadic))
        arguments = [Argument(builder.parameter()) for _ in model.parameters]
        result = call(builder, cx.tools.library, function, arguments, ())
        builder.write(RESULT_VARIABLE, result)
        cx.attempt.synthetic_functions[symbol] = builder.finish()
    return cx.builder.address(Place(symbol, FUNCTION), tokens)
