"""Operands whose order of evaluation C leaves open.

In `g + f()`, where `f` writes `g`, the sum may see either value. Where one operand calls a
function and another touches memory, all of them go in a loop in which each call may be skipped.
Every order is then a path, at the cost of a few instructions.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import TypeVar

from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering.context import Context

Result = TypeVar("Result")
Range = tuple[int, int]


def has_call(cx: Context, first: int, last: int) -> bool:
    calls = cx.code.calls
    position = bisect_left(calls, first)
    return position < len(calls) and calls[position] <= last


def conflict(cx: Context, operands: Sequence[Range]) -> bool:
    """Whether the order of these operands may matter: one has a call, and another has a call or
    touches memory."""
    calling = [operand for operand in operands if has_call(cx, *operand)]
    if len(calling) != 1:
        return bool(calling)
    return any(accesses(cx, *operand) for operand in operands if operand != calling[0])


def accesses(cx: Context, first: int, last: int, enough: int = 1) -> bool:
    """Whether the tokens may touch memory at least `enough` times."""
    texts = cx.texts
    for at in range(first, last + 1):
        text = texts[at]
        if text in ("->", "["):
            enough -= 1
        elif text == "*":
            enough -= cx.code.slots[at - 1][:1] not in ("0", "x") or at == first
        elif text != "(" and texts[at - 1] not in (".", "->") and cx.parser.is_name(at):
            entity = cx.scopes.lookup(text)
            stored = entity is None or (
                entity.kind == names.OBJECT and entity.type.kind != types.ARRAY
            )
            addressed = texts[at - 1] == "&" and at == first + 1
            enough -= stored and not addressed and text not in ("stdout", "stderr", "stdin")
        if enough <= 0:
            return True
    return False


def in_any_order(cx: Context, evaluate: Callable[[], Result]) -> Result:
    builder = cx.builder
    again, done = builder.label(), builder.label()
    builder.place(again)
    cx.unordered = True
    result = evaluate()
    cx.unordered = False
    builder.branch((), (again, done))
    builder.place(done)
    return result


def optional_call(cx: Context, call: Callable[[], int]) -> int:
    """A call that may not have happened yet when the other operands are evaluated."""
    builder = cx.builder
    result, now, after = builder.variable(), builder.label(), builder.label()
    builder.branch((), (now, after))
    builder.place(now)
    builder.write(result, call())
    builder.place(after)
    return builder.read(result)
