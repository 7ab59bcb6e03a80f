"""Matches brackets, and finds delimiters, in a list of token texts."""

from collections.abc import Container, Sequence
from typing import Final

PADDING: Final = [""] * 4
"""Ends each list of tokens, so that looking ahead needs no bounds check."""

NESTING_LIMIT: Final = 2500
"""Of brackets, and of statements."""

_DEPTHS: Final = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


class MalformedError(Exception):
    """The tokens are not C."""


def closer_of(texts: Sequence[str], opener: int) -> int:
    """The bracket that closes this one. Brackets of other kinds are not looked at."""
    opening = texts[opener]
    closing = {"(": ")", "[": "]", "{": "}"}[opening]
    position, depth = opener, 1
    try:
        while depth:
            following = texts.index(closing, position + 1)
            depth += texts[position + 1 : following].count(opening) - 1
            position = following
            if depth > NESTING_LIMIT:
                raise MalformedError
    except ValueError:
        raise MalformedError from None
    return position


def find(texts: Sequence[str], position: int, stops: Container[str]) -> int:
    """The index of the next token that is one of `stops` and is outside all brackets."""
    while texts[position] not in stops:
        change = _DEPTHS.get(texts[position], 0)
        if change < 0 or texts[position] in ("", ";"):
            raise MalformedError
        position = closer_of(texts, position) + 1 if change else position + 1
    return position


def expect(texts: Sequence[str], position: int, text: str) -> int:
    if texts[position] != text:
        raise MalformedError
    return position + 1
