"""Recognises C++ in a `.h` file, by sequences of tokens that cannot occur in C.

Much C++ parses as C and then means something else: `bump(n)` assigns to `n` if `bump` takes an
`int &`. C++'s keywords alone prove nothing, since C may have a variable named `class` or `new`.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Final

from slicelens_grammars.c.names import looks_like_macro
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import PADDING, MalformedError, closer_of
from slicelens_grammars.c.syntax.keywords import KEYWORDS, SPECIFIERS
from slicelens_grammars.c.tokens import is_word

CPLUSPLUS_INCLUDE: Final = re.compile(r"""\s*#\s*include\s*(<\w+>|["<][^">]*\.h(h|pp|xx)[">])""")
"""Such as `<vector>`. The header may well be missing, so that its tokens show nothing."""

_BETWEEN_STATEMENTS: Final = ("", ";", "{", "}")
_BEFORE_AN_EXPRESSION: Final = ("=", "(", ",", "return")


def find_cplusplus(tokens: Sequence[str]) -> int | None:
    """The index of the first token that shows the text to be C++."""
    texts = [*tokens, *PADDING]  # It also serves the indices before the first token.
    resume = depth = 0
    for at, text in [(at, text) for at, text in enumerate(texts) if text in _WATCHED]:
        if at < resume:
            continue
        if text in keywords.ASM or text == texts[at + 1] == "[":
            resume = _after_colons_of_its_own(texts, at)
        elif text in ("{", "}"):
            depth = max(depth + (1 if text == "{" else -1), 0)
        elif text in ("&", "&&") and not depth and _is_reference_parameter(texts, at):
            return at
        if text in _TESTS and _TESTS[text](texts, at):
            return at
    return None


def _after_colons_of_its_own(texts: list[str], at: int) -> int:
    """C has `::` in `asm("" :: "r"(x))` and in `[[gnu::pure]]`."""
    while is_word(texts[at]):
        at += 1
    with suppress(MalformedError):
        return closer_of(texts, at) if texts[at] in ("(", "[") else at
    return at


def _is_name(text: str) -> bool:
    return is_word(text) and text not in KEYWORDS


def _is_reference(texts: list[str], at: int) -> bool:
    """`int &n`, `char *&p`, `struct box &b`, `const Box &b`, or the statement `Box &b = ...`."""
    last = at - 1
    while texts[last] == "*":
        last -= 1
    if texts[last] in SPECIFIERS:
        return True
    if last < at - 1 or not _is_name(texts[last]):
        return False
    is_initialised = _is_name(texts[at + 1]) and texts[at + 2] == "="
    return texts[last - 1] in SPECIFIERS or (is_initialised and _starts_statement(texts, last))


def _is_reference_parameter(texts: list[str], at: int) -> bool:
    """The `Box &b` of `void fill(Box &b)`, outside all braces. `FLAGS(a & b)` is a macro call, and
    `int n = f(a & b)` an initialiser."""
    if texts[at + 1 + _is_name(texts[at + 1])] not in (",", ")"):
        return False
    opener, depth = at, 0
    while depth >= 0 and texts[opener] not in _BETWEEN_STATEMENTS:
        opener -= 1
        depth += (texts[opener] == ")") - (texts[opener] == "(")
    name, result = texts[opener - 1], texts[opener - 2]
    has_result = is_word(result) or result == "*"
    return depth < 0 and has_result and _is_name(name) and not looks_like_macro(name)


def _has_member_function(texts: list[str], at: int) -> bool:
    """`struct box { int size() { ... } };`"""
    if texts[at + 2] == ":" and _is_name(texts[at + 1]):  # A base class.
        return texts[at - 1] in _BETWEEN_STATEMENTS
    opener = at + 1 + _is_name(texts[at + 1])
    if texts[opener] != "{":
        return False
    at = opener + 1
    # Where the closing brace is missing, the functions after it are not members.
    with suppress(MalformedError):
        end = closer_of(texts, opener)
        while (at := _index(texts, "{", at, end)) < end:
            before = at - 1 - (texts[at - 1] in ("const", "noexcept", "override"))
            if texts[before] == ")" and texts[before - 1] != ")":  # Not `__attribute__((...))`.
                return not _follows_tag_keyword(texts, before)
            at += 1
    return False


def _index(texts: list[str], text: str, start: int, end: int) -> int:
    with suppress(ValueError):
        return texts.index(text, start, end)
    return end


def _follows_tag_keyword(texts: list[str], closer: int) -> bool:
    """`union ALIGNED(8) { ... }`, with a macro from a missing header."""
    at = closer
    while texts[at] not in ("(", ""):
        at -= 1
    return SPECIFIERS.get(texts[at - 2]) == keywords.TAG


def _starts_statement(texts: list[str], at: int) -> bool:
    return texts[at - 1] in _BETWEEN_STATEMENTS


_TESTS: Final[dict[str, Callable[[list[str], int], bool]]] = {
    "&": _is_reference,
    "&&": _is_reference,
    ":": lambda texts, at: texts[at + 1] == ":" and _is_name(texts[at + 2]),
    "[": lambda texts, at: (
        texts[at - 1] in _BEFORE_AN_EXPRESSION and texts[at + 1] in ("&", "=", "]")
    ),
    "struct": _has_member_function,
    "class": lambda texts, at: (
        _starts_statement(texts, at)
        and _is_name(texts[at + 1])
        and texts[at + 2 + _is_name(texts[at + 2])] in ("{", ":")
    ),
    "namespace": lambda texts, at: (
        _starts_statement(texts, at) and texts[at + 1 + _is_name(texts[at + 1])] == "{"
    ),
    "template": lambda texts, at: _starts_statement(texts, at) and texts[at + 1] == "<",
    "using": lambda texts, at: _starts_statement(texts, at) and _is_name(texts[at + 1]),
    "new": lambda texts, at: texts[at - 1] in _BEFORE_AN_EXPRESSION and is_word(texts[at + 1]),
    "try": lambda texts, at: texts[at + 1] == "{" and _is_followed_by_catch(texts, at + 1),
    **dict.fromkeys(
        ("static_cast", "const_cast", "reinterpret_cast", "dynamic_cast"),
        lambda texts, at: texts[at + 1] == "<",
    ),
}
_WATCHED: Final = frozenset((*_TESTS, *keywords.ASM, "{", "}"))


def _is_followed_by_catch(texts: list[str], opener: int) -> bool:
    with suppress(MalformedError):
        return texts[closer_of(texts, opener) + 1] == "catch"
    return False
