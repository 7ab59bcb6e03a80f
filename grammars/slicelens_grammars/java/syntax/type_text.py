"""Parses the text of types, as it stands in source files and in library models."""

import re
from functools import lru_cache
from typing import NamedTuple

_ANNOTATION = re.compile(r"@\s*[\w$]+(?:\.[\w$]+)*(?:\s*\([^()]*\))?")
_TOKEN = re.compile(r"\.\.\.|[^\s<>,.?&\[\]]+|[<>,.?&\[]")


class TypeSyntax(NamedTuple):
    """A type as it is written, before its names are resolved.

    `a.B<C>.D<E>[]` has the names a, B and D, the argument E, and one dimension. A wildcard is named
    `?`, `extends` or `super`, and has its bound as its argument.
    """

    names: tuple[str, ...]
    arguments: tuple["TypeSyntax", ...] = ()
    dimensions: int = 0


@lru_cache(maxsize=8192)
def parse_type(text: str) -> TypeSyntax:
    return _type(_tokens(text))


@lru_cache(maxsize=1024)
def parse_type_parameters(text: str) -> tuple[tuple[str, tuple[TypeSyntax, ...]], ...]:
    """The name and the bounds of each parameter in `<T extends A & B, U>`."""
    tokens, parameters = _tokens(text), []
    while _take(tokens, "<") or _take(tokens, ","):
        name, bounds = _next(tokens), []
        while _take(tokens, "extends") or _take(tokens, "&"):
            bounds.append(_type(tokens))
        parameters.append((name, tuple(bounds)))
    return tuple(parameters)


def _tokens(text: str) -> list[str]:
    """In reverse, so that the next one is popped."""
    return _TOKEN.findall(_ANNOTATION.sub(" ", text))[::-1]


def _next(tokens: list[str]) -> str:
    return tokens.pop() if tokens else ""


def _take(tokens: list[str], token: str) -> bool:
    return bool(tokens and tokens[-1] == token and tokens.pop())


def _type(tokens: list[str]) -> TypeSyntax:
    if _take(tokens, "?"):
        for keyword in ("extends", "super"):
            if _take(tokens, keyword):
                return TypeSyntax((keyword,), (_type(tokens),))
        return TypeSyntax(("?",))
    names: list[str] = []
    arguments: list[TypeSyntax] = []
    while not names or _take(tokens, "."):
        names.append(_next(tokens))
        arguments = []
        if _take(tokens, "<"):
            while tokens and not _take(tokens, ">"):
                arguments.append(_type(tokens))
                _take(tokens, ",")
    dimensions = 0
    while _take(tokens, "[") or _take(tokens, "..."):
        dimensions += 1
    return TypeSyntax(tuple(names), tuple(arguments), dimensions)
