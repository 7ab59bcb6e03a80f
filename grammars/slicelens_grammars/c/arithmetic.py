"""Literals, and integer arithmetic as the compiler does it, for `#if` and for constant folding."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Final

from slicelens_grammars.c import types
from slicelens_grammars.c.types import Type

_INTEGER: Final = re.compile(r"(0[xX][0-9a-fA-F]+|0[bB][01]+|0[0-7]*|[1-9]\d{0,40})([uUlL]*)")
_ESCAPE: Final = re.compile(r"\\(x[0-9a-fA-F]{1,4}|[0-7]{1,3}|.)", re.DOTALL)
_CONTROLS: Final = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True))
_LITERAL_TYPES: Final = (
    (0, types.INT),
    (0, types.UNSIGNED),
    (1, types.LONG),
    (1, types.SIZE),
    (2, types.LONG_LONG),
    (2, types.UNSIGNED_LONG_LONG),
)
"""The types that an integer literal may have, in the order tried, each with its number of `L`s."""


def _quotient(left: int, right: int) -> int | None:
    if right == 0:
        return None
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def _remainder(left: int, right: int) -> int | None:
    quotient = _quotient(left, right)
    return None if quotient is None else left - quotient * right


COMPARISONS: Final[dict[str, Callable[[int, int], bool]]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
OPERATIONS: Final[dict[str, Callable[[int, int], int | None]]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
    "%": _remainder,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": lambda left, right: left << right if 0 <= right < 128 else None,
    ">>": lambda left, right: left >> right if 0 <= right < 128 else None,
}
PREFIXES: Final[dict[str, Callable[[int], int]]] = {
    "+": operator.pos,
    "-": operator.neg,
    "~": operator.invert,
    "!": lambda value: int(not value),
}


def fold(symbol: str, left: int, right: int, common: Type) -> int | None:
    """The result of a binary operator whose operands are converted to `common`."""
    left = wrap(left, common)
    if symbol in COMPARISONS:
        return int(COMPARISONS[symbol](left, wrap(right, common)))
    result = OPERATIONS[symbol](left, right if symbol in ("<<", ">>") else wrap(right, common))
    return None if result is None else wrap(result, common)


def wrap(value: int, target: Type) -> int:
    """Converts to an integer type, wrapping around as two's complement does."""
    if target.name == "_Bool":
        return int(value != 0)
    value &= (1 << target.bits) - 1
    return value - (1 << target.bits) if target.signed and value >> (target.bits - 1) else value


@lru_cache(maxsize=4096)
def literal(text: str) -> tuple[int | None, Type]:
    """The value, if it is an integer, and the type of a number or character constant."""
    if text[-1] == "'":
        characters = unquote(text)
        plain = len(characters) == 1 and characters.isascii()
        return ord(characters) if plain else None, types.INT
    if text.lower().endswith(("wb", "wbu")):  # A `_BitInt`, whose arithmetic is not followed.
        return None, types.LONG
    match = _INTEGER.fullmatch(text.replace("'", ""))
    if match is None:
        return None, {"f": types.FLOAT, "l": types.LONG_DOUBLE}.get(text[-1].lower(), types.DOUBLE)
    digits, suffix = match[1], match[2].lower()
    value = int(digits, 8 if digits[0] == "0" and digits.isdigit() else 0)
    for longs, candidate in _LITERAL_TYPES:
        allowed = "u" not in suffix if candidate.signed else "u" in suffix or digits[0] == "0"
        if allowed and longs >= suffix.count("l") and wrap(value, candidate) == value:
            return value, candidate
    return wrap(value, types.SIZE), types.SIZE


def character(text: str) -> int | None:
    """The value of a character constant where `char` is signed, as gcc computes it for one with
    several characters. None for a wide one beyond ASCII."""
    codes = list(map(ord, unquote(text)))
    if text[0] != "'" or not codes or max(codes) > 0xFF or "\\u" in text.lower():
        return literal(text)[0]
    return wrap(int.from_bytes(codes), types.CHAR if len(codes) == 1 else types.INT)


def unquote(text: str) -> str:
    return _ESCAPE.sub(_unescape, text[text.index(text[-1]) + 1 : -1])


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    if code[0] in "01234567":
        return chr(int(code, 8))
    return chr(int(code[1:], 16)) if len(code) > 1 else _CONTROLS.get(code, code)
