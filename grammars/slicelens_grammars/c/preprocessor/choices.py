"""Keeps every reading of text that depends on a switch whose value is unknown.

A *choice* is a run of tokens with several alternatives, between marker tokens. A conditional makes
one, and so does the use of a macro that a conditional defines in several ways:

    #ifdef HAVE_FAST
    #define RUN fast          RUN(n);     expands to     OPEN slow OR fast CLOSE ( n ) ;
    #else
    #define RUN slow
    #endif

The top level of a file is parsed from a *flat* reading, which has no markers. Bodies are lowered
with all the alternatives: see syntax/alternatives.py.
"""

from collections.abc import Sequence
from typing import Final

from slicelens_grammars.c.tokens import Token

OR: Final = "#else"
CLOSE: Final = "#endif"
BRACKETS: Final = ("()", "[]", "{}")


class Open(str):
    """The marker that begins a choice. Choices with the same text go the same way."""


def opener(subject: str) -> Open:
    return Open(f"#if {subject}")


def is_marker(text: str) -> bool:
    return type(text) is Open or text in (OR, CLOSE)


def first_alternatives(tokens: Sequence[Token]) -> list[int]:
    """The indices of the tokens that are left if each choice takes its first alternative."""
    kept = []
    depth = skipped_at = 0
    for index, (text, _, _) in enumerate(tokens):
        if type(text) is Open:
            depth += 1
        elif text == OR:
            skipped_at = skipped_at or depth
        elif text == CLOSE:
            skipped_at = 0 if skipped_at == depth else skipped_at
            depth = max(depth - 1, 0)
        elif not skipped_at:
            kept.append(index)
    return kept


def is_balanced(texts: Sequence[str]) -> bool:
    return all(texts.count(left) == texts.count(right) for left, right in map(tuple, BRACKETS))


def flat_branches(branches: Sequence[Sequence[str]], before: str, default: int) -> Sequence[int]:
    """Which branches of a conditional the flat reading has. `before` is the token before it.

    Whole declarations can follow one another. Of fragments there is room for one: the longest, or
    the `default` where brackets are left open, since a later conditional must close them.
    """
    if not all(map(is_balanced, branches)):
        return (default,)
    whole = all(texts[-1] in (";", "}") and texts[0] != "{" for texts in branches if texts)
    if whole and before not in ("=", ",", "("):
        return range(len(branches))
    return (max(range(len(branches)), key=lambda number: len(branches[number])),)
