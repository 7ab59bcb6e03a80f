"""Takes the arguments of a macro call from the pending tokens, which are kept last first."""

from collections.abc import Iterable, Sequence
from typing import Final

from slicelens.ir.details import Span, Tokens
from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.tokens import Token, is_word

_PUNCTUATION: Final = frozenset("(),{}")


class UnfinishedCallError(Exception):
    """The tokens end inside a macro's arguments."""


def find_separators(pending: list[Token], macro: Macro, final: bool) -> list[int] | None:
    """The indices in `pending` of a call's parentheses and commas. None if it is never closed."""
    found = [len(pending) - 1]
    most = len(macro.parameters or ()) if macro.variadic else len(pending)
    depth = braces = 0
    for index in range(len(pending) - 2, -1, -1):
        text = pending[index][0]
        if text not in _PUNCTUATION:
            continue
        if text == "(":
            depth += 1
        elif text == ")":
            if not depth:
                found.append(index)
                return found
            depth -= 1
        elif text == ",":
            if not depth and len(found) < most:
                found.append(index)
        else:
            braces += 1 if text == "{" else -1
            if braces < 0:  # A half-typed call must not swallow the rest of the file.
                return None
    if final:
        return None
    raise UnfinishedCallError


def take_arguments(
    name: Token, pending: list[Token], separators: list[int]
) -> tuple[list[list[Token]], Tokens, Span]:
    """Pop a call. Returns its arguments, and the site and extent of what it makes."""
    arguments = [pending[separators[i] - 1 : end : -1] for i, end in enumerate(separators[1:])]
    _, site, extent = name
    opening, closing = pending[separators[0]], pending[separators[-1]]
    if closing[1] is not site:
        own: Tokens = ()
        for index in separators:
            span = pending[index][2]
            if span[1] - span[0] == 1:
                own += span
        if own:
            site, own = site + own, extent + own
            arguments = [[(t[0], t[1] + own, t[2]) for t in tokens] for tokens in arguments]
        else:
            site = merge_sites(site, (opening,))
        extent = min(extent[0], opening[2][0]), max(extent[1], closing[2][1])
    del pending[separators[-1] :]
    return arguments, site, extent


def merge_sites(site: Tokens, tokens: Iterable[Token]) -> Tokens:
    """The site together with those of the tokens, each span once."""
    spans = dict.fromkeys(
        span
        for other in (site, *(token[1] for token in tokens))
        for span in zip(other[::2], other[1::2], strict=True)
    )
    return tuple(offset for span in spans for offset in span)


def stringify(tokens: list[Token], site: Tokens, extent: Span) -> Token:
    parts = []
    for index, (text, _, span) in enumerate(tokens):
        if index:
            before = tokens[index - 1]
            touching = before[2][1] == span[0] or before[2] == span
            if not touching or (is_word(before[0]) and is_word(text)):
                parts.append(" ")
        parts.append(text.replace("\\", "\\\\").replace('"', '\\"'))
    text = "".join(parts)
    return f'"{text}"', merge_sites(site, tokens), extent


def after_parentheses(words: Sequence[str], index: int) -> int:
    depth = 0
    for position in range(index, len(words)):
        depth += (words[position] == "(") - (words[position] == ")")
        if not depth:
            return position + 1
    return len(words)
