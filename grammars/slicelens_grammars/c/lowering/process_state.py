"""Where C code uses the library's state in ways that a model cannot see by itself.

Most functions here emit a definition from the data files in `c/models`, which explain the state.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from typing import Final, NamedTuple

from slicelens.ir.details import FUNCTION, GLOBAL, Cell, Place, Tokens
from slicelens.ir.models import PLAIN, Argument
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering import library
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.models import LibraryFunction, emit, formats
from slicelens_grammars.c.tokens import readable

_OPENERS: Final = ("fopen", "freopen")
_REPORTERS: Final = ("perror", "warn", "vwarn", "err", "verr")
_LEAVING: Final = ("exec", "fexec", "exit", "_exit", "_Exit", "abort", "err")
_STREAMS: Final = {
    "stdin": "assigned_input",
    "stdout": "assigned_output",
    "stderr": "assigned_output",
}
_RARE_ERRORS: Final = Place("@rare_errno", GLOBAL, constant=True)
_ROUNDING: Final = Place("@rounding", GLOBAL, constant=True)
_FLAGS: Final = Place("@flags", GLOBAL, constant=True)
_WORD: Final = Cell(size=types.WORD)
_CLEARING: Final = ["errno", "=", "0"]
_TRANSFERS: Final = {
    **dict.fromkeys(
        ("write", "pwrite", "send", "sendto", "mq_send", "msgsnd"), (1, "write_pointers")
    ),
    **dict.fromkeys(
        ("read", "pread", "recv", "recvfrom", "mq_receive", "msgrcv"), (1, "read_pointers")
    ),
    "fwrite": (0, "write_pointers"),
    "fread": (0, "read_pointers"),
}


class CallText(NamedTuple):
    """A call as it is written. `name` is empty if it is indirect."""

    name: str
    start: int
    first_argument: tuple[int, int]
    arguments: Sequence[Value]
    tokens: Tokens


def before_call(cx: Context, call: CallText) -> None:
    function = cx.tools.library.function(call.name)
    _share_memory_with_child(cx, call.name, function)
    if function is None:
        _pass_format(cx, call.arguments, call.tokens)
    elif not function.from_settings:
        _move_pointers(cx, function.name, call.arguments, call.tokens)
        if function.table != "self_contained":
            _follow_assigned_streams(cx, call.tokens)
        reports = function.name in _REPORTERS or any(
            formats.prints_errno(each.string or "") for each in call.arguments
        )
        if reports and (_follows_clearing(cx, call.start) or _follows_rare_failure(cx, call.start)):
            _count_rare_errors(cx, call.tokens)


def after_call(cx: Context, call: CallText, result: int) -> int:
    """Returns the call's result."""
    function = cx.tools.library.function(call.name)
    if function is None:
        symbol = call.arguments[1].string if call.name == "dlsym" and call.arguments[1:] else None
        if symbol:
            found = library.wrapper(cx, symbol, call.tokens)
            found = found or cx.builder.address(Place(readable(symbol), FUNCTION, exported=True))
            return cx.builder.merge((result, found))
    elif function.table == "rarely_failing" and _follows_clearing(cx, call.start):
        _count_rare_errors(cx, call.tokens)
    elif function.name in _OPENERS and not function.from_settings:
        path = "".join(cx.texts[slice(*call.first_argument)])
        _name_file(cx, result, readable(path), call.tokens)
    return result


def _share_memory_with_child(cx: Context, name: str, function: LibraryFunction | None) -> None:
    """`vfork` returns a second time, with all that the child wrote before it ended or ran another
    program. Any function without a model may do that."""
    builder = cx.builder
    if cx.is_dry_run:
        return
    if name == "vfork":
        cx.jumps.vforks.append(builder.label())
        builder.place(cx.jumps.vforks[-1])
    elif function is None or name.startswith(_LEAVING):
        for label in cx.jumps.vforks:
            builder.if_(builder.constant(), (), partial(builder.goto, label))


def _follow_assigned_streams(cx: Context, tokens: Tokens) -> None:
    """After `stdout = log;`, what `printf` writes goes to that stream."""
    for name, definition in _STREAMS.items():
        if name in cx.code.assigned and _leaves_console(cx, name):
            variable = Argument(cx.builder.address(Place(name, GLOBAL)), size=types.WORD)
            stream = cx.tools.library.variable(cx.builder, name, tokens)
            assert stream is not None
            emit(cx.builder, definition, (variable, Argument(stream)), tokens)


def _leaves_console(cx: Context, name: str) -> bool:
    """Whether the stream is assigned any other than a standard one, as in `stdout = stderr;`."""
    texts = cx.texts
    return any(
        text == name and texts[at + 1] == "=" and texts[at + 2] not in _STREAMS
        for at, text in enumerate(texts)
    )


def name_errno(cx: Context, at: int) -> None:
    """Rare errors, such as that of `malloc`, count only where a function looks for them."""
    builder, texts, tokens = cx.builder, cx.texts, cx.sites[at]
    if texts[at : at + 3] == _CLEARING:
        builder.store(builder.address(_RARE_ERRORS), _WORD, builder.constant(), tokens)
    elif texts[at + 1] != "=" and (_follows_clearing(cx, at) or _follows_rare_failure(cx, at)):
        _count_rare_errors(cx, tokens)


def _count_rare_errors(cx: Context, tokens: Tokens) -> None:
    rare = cx.builder.load(cx.builder.address(_RARE_ERRORS), _WORD)
    emit(cx.builder, "error", (Argument(rare, PLAIN),), tokens)


def _follows_clearing(cx: Context, at: int) -> bool:
    texts = cx.texts
    return "errno" in cx.code.assigned and any(
        texts[each] == "errno" and texts[each : each + 3] == _CLEARING for each in range(at)
    )


def _follows_rare_failure(cx: Context, at: int) -> bool:
    """Whether the last library call before the token is one that rarely fails."""
    for opener in reversed(cx.code.calls[: bisect_left(cx.code.calls, at)]):
        function = cx.tools.library.function(cx.texts[opener - 1])
        if function is not None and function.table != "self_contained":
            if function.table == "rarely_failing":
                return True
            if ";" in cx.texts[opener:at]:  # Else it may be the call that is given `errno`.
                return False
    return False


def _move_pointers(cx: Context, name: str, arguments: Sequence[Value], tokens: Tokens) -> None:
    """Follows the pointers in a block that is written or read, if its type has any."""
    position, definition = _TRANSFERS.get(name, (len(arguments), ""))
    if position < len(arguments):
        target = arguments[position].type.inner
        is_known = target.kind in (types.POINTER, types.RECORD) and not types.is_opaque(target)
        if is_known and types.holds_pointers(target):
            emit(
                cx.builder, definition, (library.argument(cx.builder, arguments[position]),), tokens
            )


def may_round(source: types.Type, target: types.Type) -> bool:
    """Whether a conversion is a floating-point operation that can be inexact."""
    kinds = source.kind, target.kind
    if kinds == (types.FLOATING, types.INTEGER):
        return True
    return (
        target.kind == types.FLOATING
        and source.kind in (types.INTEGER, types.FLOATING)
        and (
            source.bits > target.bits
            or (source.kind == types.INTEGER and source.bits == target.bits)
        )
    )


def floating_result(cx: Context, node: int, tokens: Tokens) -> int:
    """A floating-point operation depends on the rounding mode, and may raise exception flags."""
    builder = cx.builder
    if cx.in_static_initialiser:
        return node
    # The same as `uses_rounding` and `raised`, in fewer instructions.
    result = builder.compute((node, builder.load(builder.address(_ROUNDING), _WORD)), tokens)
    builder.store(builder.address(_FLAGS), _WORD._replace(exact=False), result, tokens)
    return result


def receive_environment(cx: Context, name: int, node: int) -> None:
    """The third parameter of `main` is another way to the environment, if it is used."""
    if cx.texts.count(cx.texts[name]) > 1:
        emit(cx.builder, "share_environment", (Argument(node),), cx.sites[name])


def return_from_main(cx: Context, value: int, tokens: Tokens) -> None:
    emit(cx.builder, "exited", (Argument(value, PLAIN),), tokens)


def restore_signal_mask(cx: Context, arguments: Sequence[int], tokens: Tokens) -> None:
    emit(cx.builder, "masked", (Argument(cx.builder.compute(arguments), PLAIN),), tokens)


def _name_file(cx: Context, stream: int, path: str, tokens: Tokens) -> None:
    """Streams whose paths are spelled alike see each other's output even before it is flushed."""
    file = cx.builder.address(Place(f"@file {path}", GLOBAL, constant=True))
    emit(cx.builder, "named", (Argument(stream), Argument(file)), tokens)


def string_literal(cx: Context, text: str, tokens: Tokens) -> None:
    """Once a program has a `%m`, any format that is no literal may hold one."""
    if "%" in text and formats.prints_errno(text):
        emit(cx.builder, "has_percent_m", (), tokens)


def _pass_format(cx: Context, arguments: Sequence[Value], tokens: Tokens) -> None:
    """A function that is given a `%n` may pass it on to `vprintf`, with the pointers after it."""
    for position, value in enumerate(arguments):
        if value.string is not None and formats.counts(value.string):
            targets = [library.argument(cx.builder, each) for each in arguments[position:]]
            emit(cx.builder, "has_percent_n", targets, tokens)
