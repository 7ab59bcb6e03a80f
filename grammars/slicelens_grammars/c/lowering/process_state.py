"""Where C code uses the library's state by other means than a modelled call.

Each function emits a definition from the data files in `c/models`, which explain the state.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Final

from slicelens.ir.details import GLOBAL, Cell, Place, Tokens
from slicelens.ir.models import PLAIN, Argument
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering import library
from slicelens_grammars.c.lowering.context import Context
from slicelens_grammars.c.lowering.values import Value
from slicelens_grammars.c.models import emit, formats

OPENERS: Final = frozenset(("fopen", "fopen64", "freopen", "freopen64"))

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


def name_errno(cx: Context, at: int) -> None:
    """Rare errors, such as that of `malloc`, count only where a function looks for them."""
    builder, texts, tokens = cx.builder, cx.texts, cx.sites[at]
    if texts[at : at + 3] == _CLEARING:
        builder.store(builder.address(_RARE_ERRORS), _WORD, builder.constant(), tokens)
    elif texts[at + 1] != "=" and (_follows_clearing(cx, at) or _follows_rare_failure(cx, at)):
        rare = builder.load(builder.address(_RARE_ERRORS), _WORD)
        emit(builder, "error", (Argument(rare, PLAIN),), tokens)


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


def move_pointers(cx: Context, name: str, arguments: Sequence[Value], tokens: Tokens) -> None:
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


def return_from_main(cx: Context, value: int, tokens: Tokens) -> None:
    emit(cx.builder, "exited", (Argument(value, PLAIN),), tokens)


def restore_signal_mask(cx: Context, arguments: Sequence[int], tokens: Tokens) -> None:
    emit(cx.builder, "masked", (Argument(cx.builder.compute(arguments), PLAIN),), tokens)


def name_file(cx: Context, stream: int, path: str, tokens: Tokens) -> None:
    """Streams whose paths are spelled alike see each other's output even before it is flushed."""
    file = cx.builder.address(Place(f"@file {path}", GLOBAL, constant=True))
    emit(cx.builder, "named", (Argument(stream), Argument(file)), tokens)


def string_literal(cx: Context, text: str, tokens: Tokens) -> None:
    """Once a program has a `%m`, any format that is no literal may hold one."""
    if "%" in text and formats.prints_errno(text):
        emit(cx.builder, "has_percent_m", (), tokens)


def pass_format(cx: Context, arguments: Sequence[Value], tokens: Tokens) -> None:
    """A function that is given a `%n` may pass it on to `vprintf`, with the pointers after it."""
    for position, value in enumerate(arguments):
        if value.string is not None and formats.counts(value.string):
            targets = [library.argument(cx.builder, each) for each in arguments[position:]]
            emit(cx.builder, "has_percent_n", targets, tokens)
