"""Finds where a name is used in C text, without preprocessing it."""

import re
from collections.abc import Iterator
from functools import lru_cache

from slicelens.ir.declarations import Declaration, Kind
from slicelens.ir.details import Span
from slicelens_grammars.c.tokens import COMMENT, QUOTED

TAG = "tag "
"""Begins the symbol of a struct, union or enum."""

_LETTER = r"[\w$\x80-\xff]"
_NOT_CODE = re.compile(f"{COMMENT}|{QUOTED}", re.DOTALL)
_PASTED = re.compile(rf"(?<!{_LETTER})({_LETTER}++)\s*(?=##)|##\s*(?=({_LETTER}+))", re.ASCII)
_POINTER = re.compile(r"\s*(?:const\s*|volatile\s*)*\*")
_SIZE_OF_POINTEE = re.compile(r"\bsizeof(?=[\s(]*(?:\*|\w+\s*\[))")
_MEASURING = re.compile(r"\b(?:sizeof|offsetof|_Alignof|alignof|(?:__)?typeof(?:__)?)\b[^;]*\Z")
_TAG_KEYWORD = re.compile(r"\b(?:struct|union|enum)\s+\Z")
_SHORTEST_PIECE = 2
"""Of a pasted name. Shorter words next to `##` are parameters."""
_FILES_KEPT = 64
_LONGEST_OPERAND = 120


def mentions_in(text: bytes, declaration: Declaration) -> list[Span]:
    name, kind = declaration.name, declaration.kind
    word = name.encode().decode("latin-1")
    is_pasted = kind is Kind.CONSTANT and b"##" in text
    if name.encode() not in text and not is_pasted:
        return []
    code = _code_of(text)
    # With the word first, the search can skip ahead to it.
    escaped = re.escape(word)
    pattern = re.compile(f"{escaped}(?<!{_LETTER}{escaped})(?!{_LETTER})", re.ASCII)
    spans = [match.span() for match in pattern.finditer(code)]
    if kind in (Kind.STRUCT, Kind.TYPE):
        # In `struct commit *commit` only the first is the tag.
        is_tag = declaration.symbol.startswith(TAG)
        spans = [span for span in spans if _follows(_TAG_KEYWORD, code, span[0]) == is_tag]
    if kind is Kind.STRUCT:
        return sorted(set(_needing_layout(code, spans)))
    if kind in (Kind.FIELD, Kind.GLOBAL):
        return [span for span in spans if _follows(_MEASURING, code, span[0])]
    return spans + (list(_pieces_of(word, code)) if is_pasted else [])


@lru_cache(maxsize=_FILES_KEPT)
def _code_of(text: bytes) -> str:
    """With blanks for comments and strings. A large change asks about many names in each file."""
    source = text.decode("latin-1").replace("\r\n", " \n")
    return _NOT_CODE.sub(lambda match: " " * len(match[0]), source)


@lru_cache(maxsize=_FILES_KEPT)
def _pasted_words(code: str) -> list[re.Match[str]]:
    return list(_PASTED.finditer(code))


def _pieces_of(word: str, code: str) -> Iterator[Span]:
    """`OP_ ## name` may make `OP_ADD`."""
    for match in _pasted_words(code):
        group, fits = (1, word.startswith) if match[1] else (2, word.endswith)
        if len(match[group]) >= _SHORTEST_PIECE and fits(match[group]):
            yield match.span(group)


def _needing_layout(code: str, spans: list[Span]) -> Iterator[Span]:
    """Declaring a pointer does not, but a `sizeof *p` later in that function may."""
    for start, end in spans:
        if not _POINTER.match(code, end):
            yield start, end
        elif (closer := code.find("\n}", end)) >= 0:
            yield from (match.span() for match in _SIZE_OF_POINTEE.finditer(code, end, closer))


def _follows(pattern: re.Pattern[str], code: str, at: int) -> bool:
    return pattern.search(code, max(at - _LONGEST_OPERAND, 0), at) is not None
