"""Preprocessing tokens. Text is decoded as Latin-1, so that an index is a UTF-8 byte offset."""

import re
from collections.abc import Iterable
from typing import Final

from slicelens.ir.details import Span, Tokens

Token = tuple[str, Tokens, Span]
"""The text, the *site* that lights up for it, and the *extent* of source that it stands for.

Both are the token's own span where it is written out. For a token that a macro made, the site is
the macro's name, parentheses and commas, and the extent is the whole call. A token in an argument
has its own span as its extent, and the sites of the calls around it are added to its own.

    #define INC(v) v += 1
    INC(n)       token   site               extent
                 n       n and INC( )       n
                 +=      INC( )             INC(n)
"""

COMMENT: Final = r"/\*.*?\*/|//(?:[^\n\\]+|\\[ \t]*\n|\\)*+"
QUOTED: Final = r""""(?:[^"\\\n]+|\\[ \t]*\n|\\.)*+"?|'(?:[^'\\\n]+|\\[ \t]*\n|\\.)*+'?"""
"""A quote that is not closed takes the rest of its line."""
SPLICE: Final = re.compile(r"\\[ \t]*\n")

_WORD: Final = r"[\w$\x80-\xff]"
_TOKEN: Final = re.compile(
    rf"(?:\s+|{COMMENT}|\\[ \t]*\n)*+"
    rf"([(),;{{}}\[\]]|(?:u8|[uUL])?(?:{QUOTED})"
    rf"|\.?\d(?:[eEpP][+-]|[\w.]|'\w)*+|{_WORD}+(?:\\[ \t]*\n{_WORD}+)*"
    r"|->|\+\+|--|<<=?|>>=?|&&|\|\||[-+*/%&|^<>=!]=|\.\.\.|\#\#|<%|%>|<:|:>|%:(?:%:)?|.|\Z)",
    re.ASCII | re.DOTALL,
)
_LONGEST_RUN: Final = 4000
_RUN_OF_PARENTHESES: Final = re.compile(rf"{COMMENT}|{QUOTED}|(?:\(\s*+)++|(?:\)\s*+)++", re.DOTALL)
_DIGRAPHS: Final = {"<%": "{", "%>": "}", "<:": "[", ":>": "]", "%:": "#", "%:%:": "##"}
_RESPELLED: Final = re.compile(r"\\[ \t]*\n|<%|<:|%:")
_NAME_STARTS: Final = frozenset(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$" + "".join(map(chr, range(128, 256)))
)


class Unparsed(str):
    """One token that replaces text that is not understood. Its own text is `@`.

    The half-typed `x = f(y, ;` becomes one such token, with `x`, `f` and `y` among its `words`.
    Lowering assumes that it may read and write all that those name.
    """

    words: tuple[str, ...]
    reason: str
    captures: bool
    """The text may keep pointers to the variables that it names, as a nested function does."""

    def __new__(cls, words: Iterable[str], reason: str, captures: bool = False) -> "Unparsed":
        self = super().__new__(cls, "@")
        self.words = tuple(
            part for word in words for part in (word.words if type(word) is Unparsed else (word,))
        )
        self.reason = reason
        self.captures = captures
        return self


def expand_unparsed(texts: list[str]) -> list[str]:
    """The tokens, with each `Unparsed` one replaced by its words."""
    if "@" not in texts:
        return texts
    return [word for text in texts for word in (text.words if type(text) is Unparsed else (text,))]


def tokenize(text: str) -> list[Token]:
    if text.count("(") > _LONGEST_RUN:
        text = _with_runs_shortened(text)
    tokens: list[Token] = [
        (word, span := match.span(1), span) for match in _TOKEN.finditer(text) if (word := match[1])
    ]
    if _RESPELLED.search(text):
        return [(_respell(word), site, extent) for word, site, extent in tokens]
    return tokens


def _with_runs_shortened(text: str) -> str:
    """Blanks as many of a huge run of `(` as of the next huge run of `)`. What is left is still
    nested too deeply to be analysed, and that is found out sooner."""
    opening = None
    for run in _RUN_OF_PARENTHESES.finditer(text):
        if run[0].count(run[0][0]) <= _LONGEST_RUN:
            continue
        if run[0][0] == "(":
            opening = run
        elif run[0][0] == ")" and opening:
            excess = min(opening[0].count("("), run[0].count(")")) - _LONGEST_RUN
            for each in (opening, run):
                blanked = each[0].replace(each[0][0], " ", excess)
                text = text[: each.start()] + blanked + text[each.end() :]
            opening = None
    return text


def words_of(text: str) -> list[str]:
    """The texts of the tokens, without their positions."""
    return [_DIGRAPHS.get(word, word) for word in _TOKEN.findall(text) if word]


def _respell(word: str) -> str:
    return _DIGRAPHS.get(word) or SPLICE.sub("", word)


def is_word(text: str) -> bool:
    """Whether a token is an identifier or a keyword."""
    return text[:1] in _NAME_STARTS and text[-1] not in "\"'"


def is_string(text: str) -> bool:
    return len(text) > 1 and text[-1] == '"'


def readable(text: str) -> str:
    """Turns text that was decoded as Latin-1 back into the characters that the user wrote."""
    return text if text.isascii() else text.encode("latin-1").decode("utf-8", "replace")
