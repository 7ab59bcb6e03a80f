"""Splits a file into *pieces*: directives, and the runs of text between them.

Each piece caches its macro expansions, and a new version of a file reuses the pieces whose text is
unchanged. A run also ends at each `}` in the first column, so an edit expands only one function
again. A very long function is split further, at some of its inner `}`.
"""

import hashlib
import re
import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Final, NamedTuple

from slicelens.ir.details import Span, Tokens
from slicelens.ir.function import Note
from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.tokens import COMMENT, QUOTED, SPLICE, Token, is_word, words_of

TEXT: Final = "(text)"
OPENERS: Final = ("if", "ifdef", "ifndef")
ALTERNATIVES: Final = ("elif", "elifdef", "elifndef", "else")

_PRAGMA_OPERATOR: Final = r"""_Pragma\s*\(\s*"(once|p(?:ush|op)_macro\(\\"\w+\\"\))"\s*\)"""
"""Those that change macros count as directives."""
_PIECE_BOUNDARY: Final = re.compile(
    rf"{COMMENT}|{QUOTED}|\#|%:|\n\}}|{_PRAGMA_OPERATOR}", re.DOTALL
)
_LONG_RUN: Final = 6_000
"""A run of this many characters is split at inner braces too."""
_CUT_ONE_IN: Final = 4
_CUT_CONTEXT: Final = 64
"""The characters before an inner brace whose hash decides whether to split there."""
_MAX_INDENT: Final = 200
"""How far back the start of a line is looked for, so that one huge line is not quadratic."""
_INNER_BOUNDARY: Final = re.compile(rf"{COMMENT}|{QUOTED}|\(+|\)+|\n[ \t]*\}}", re.DOTALL)
_LINE: Final = re.compile(rf"(?:[^\n\\/\"']+|{COMMENT}|{QUOTED}|\\[ \t]*\n|[^\n])*+", re.DOTALL)
_COMMENT_OR_QUOTED: Final = re.compile(rf"{COMMENT}|({QUOTED})", re.DOTALL)
_QUOTED_OR_COMMENT_START: Final = re.compile(rf"({QUOTED})|/\*")
_NOT_DEFINED: Final = re.compile(r"if(?:ndef |\s*!\s*defined)[\s(]*(\w+)[\s)]*")
_DIRECTIVE: Final = re.compile(r"(?:#|%:)\s*(\w*)(.*)", re.DOTALL)


class Expansion(NamedTuple):
    """A piece's tokens after macro expansion, with positions relative to the piece's start.

    It is valid for as long as each of `names` is defined as the matching one of `meanings`. `calls`
    are the outermost macro calls, and `cost` is how much of the token budget it used.
    """

    texts: list[str]
    sites: list[Tokens]
    extents: list[Span]
    calls: list[Span]
    names: tuple[str, ...]
    meanings: tuple[Macro | None, ...]
    cost: int
    full: Sequence[Token] = ()
    """If the piece has choices, or is an alternative that the flat reading leaves out: all its
    tokens, with the markers. `texts` is then the flat reading."""
    flat: Sequence[int] = ()
    """The index in `full` of each of `texts`."""

    def all_tokens(self) -> Sequence[Token]:
        return self.full or list(zip(self.texts, self.sites, self.extents, strict=True))

    def hidden(self) -> "Expansion":
        """The same tokens, left out of the flat reading."""
        return self._replace(texts=[], sites=[], extents=[], full=self.all_tokens(), flat=())


class Piece:
    """One directive or one run of text. `#if A > 1` has the kind `if` and the text `A > 1`."""

    __slots__ = ("expansions", "kind", "macro", "text")

    def __init__(self, text: str, directive: bool) -> None:
        self.kind = TEXT
        self.text = text
        """A run of text, or what follows a directive's name, without comments."""
        self.macro: Macro | None = None
        self.expansions: list[Expansion] = []
        if directive and (operator := re.match(_PRAGMA_OPERATOR, text)):
            self.kind, self.text = "pragma", operator[1].replace("\\", "")
        elif directive:
            text = SPLICE.sub("", text)
            if "/" in text:
                text = _COMMENT_OR_QUOTED.sub(lambda match: match[1] or " ", text)
            match = _DIRECTIVE.match(text)
            assert match is not None
            self.kind, self.text = match[1], match[2].strip()
            if self.kind == "define":
                self.macro = Macro.parse(self.text)


class Source:
    """One version of a file. `pieces` and `spans` are parallel lists."""

    def __init__(self, path: str, content: bytes, previous: "Source | None" = None) -> None:
        self.path = path
        self.digest = self.digest_of(content)
        self.text = content.decode("latin-1").replace("\r\n", " \n").replace("\r", "\n")
        self.pieces: list[Piece] = []
        self.spans: list[Span] = []
        self.comments: list[Span] = []
        self.problems: list[Note] = []
        self.branch_ends: dict[int, int] = {}
        """For each branch of a conditional, the index of the directive that ends it."""
        self._known: dict[str, Piece] = {}
        self._close_comments()
        self._cut({} if previous is None else previous._known)
        self._match_conditionals()
        first = next((piece for piece in self.pieces[:2] if piece.kind != TEXT), None)
        self.guard = first.text if first is not None and first.kind == "ifndef" else ""
        """The macro that probably guards it against a second inclusion."""

    @cached_property
    def defined_names(self) -> frozenset[str]:
        """Those of all its `#define` lines, active or not."""
        return frozenset(piece.macro.name for piece in self.pieces if piece.macro)

    @cached_property
    def renumbers_lines(self) -> bool:
        return any(piece.kind == "line" or piece.kind.isdigit() for piece in self.pieces)

    def names_tested(self, index: int) -> list[str]:
        """The names in the condition of a branch."""
        words = words_of(self.pieces[index].text)
        return [word for word in words if is_word(word) and word != "defined"]

    def only_fails(self, index: int) -> bool:
        """Whether a branch has an `#error` that nothing guards, and no code."""
        fails = False
        for at in range(index + 1, self.branch_ends[index]):
            kind = self.pieces[at].kind
            if kind in OPENERS or (kind == TEXT and words_of(self.pieces[at].text)):
                return False
            fails |= kind == "error"
        return fails

    def include_guard(self, index: int) -> str:
        """The name that a conditional tests, if it holds the whole file and begins by defining that
        name. Otherwise nothing."""
        pieces, end = self.pieces, self.branch_ends[index]
        if (
            index > 2
            or end < len(pieces) - 2
            or (end < len(pieces) and pieces[end].kind != "endif")
        ):
            return ""
        tested = _NOT_DEFINED.fullmatch(f"{pieces[index].kind} {pieces[index].text}")
        bodies = ([], ["1"]) if end > index + 2 else ([],)  # `#define N 1` alone is a default.
        macros = [piece.macro for piece in pieces[index : min(index + 5, end)] if piece.macro]
        defined = [macro.name for macro in macros if macro.words() in bodies]
        return tested[1] if tested and tested[1] in defined else ""

    @staticmethod
    def digest_of(content: bytes) -> str:
        return hashlib.blake2b(content, digest_size=16).hexdigest()

    def indentation(self, offset: int) -> int | None:
        """The column of a token, if it is the first on its line."""
        start = self.text.rfind("\n", max(offset - _MAX_INDENT, 0), offset) + 1
        before = self.text[start:offset] if start or offset < _MAX_INDENT else "too far"
        return None if before.strip() else len(before.expandtabs())

    def _close_comments(self) -> None:
        """A comment that is never closed ends with its line, and leaves the rest readable."""
        closed, closer, rest = self.text.rpartition("*/")
        if "/*" in rest:
            self.text = (
                closed + closer + _QUOTED_OR_COMMENT_START.sub(lambda match: match[1] or "//", rest)
            )

    def _cut(self, earlier: dict[str, Piece]) -> None:
        text = self.text
        start = position = 0
        while match := _PIECE_BOUNDARY.search(text, position):
            at, position = match.span()
            first = text[at]
            if first == "/":
                self.comments.append((at, position - (text[position - 1] == " ")))
            elif first == "\n":
                self._add(start, position, False, earlier)
                start = position
            elif first == "_":
                self._add(start, at, False, earlier)
                self._add(at, position, True, earlier)
                start = position
            elif first in "#%" and self._starts_line(at):
                self._add(start, at, False, earlier)
                line = _LINE.match(text, at)
                assert line is not None
                start = position = line.end()
                self._add(at, at + len(line[0].rstrip(" \t\n\f\\")), True, earlier)
                if "/" in line[0]:
                    found = _COMMENT_OR_QUOTED.finditer(text, at, position)
                    self.comments += [comment.span() for comment in found if not comment[1]]
        self._add(start, len(text), False, earlier)

    def _starts_line(self, offset: int) -> bool:
        if self.indentation(offset) is not None:
            return True
        if not self.comments or self.text[self.comments[-1][1] : offset].strip():
            return False
        return self.indentation(self.comments[-1][0]) is not None

    def _add(self, start: int, end: int, directive: bool, earlier: dict[str, Piece]) -> None:
        for cut in () if directive or end - start < _LONG_RUN else self._inner_cuts(start, end):
            self._add_piece(start, cut, False, earlier)
            start = cut
        self._add_piece(start, end, directive, earlier)

    def _inner_cuts(self, start: int, end: int) -> Iterator[int]:
        """Where to split a long run: at some of the `}` that start a line outside parentheses,
        which may be a macro call's. A hash of the text just before chooses them, so an edit moves
        no other cut."""
        depth = 0
        for match in _INNER_BOUNDARY.finditer(self.text, start, end):
            first = match[0][0]
            depth += ((first == "(") - (first == ")")) * len(match[0])
            if first == "\n" and not depth:
                before = self.text[max(start, match.start() - _CUT_CONTEXT) : match.start()]
                if zlib.crc32(before.encode("latin-1")) % _CUT_ONE_IN == 0:
                    yield match.end()

    def _add_piece(self, start: int, end: int, directive: bool, earlier: dict[str, Piece]) -> None:
        text = self.text[start:end]
        if text and not text.isspace():
            piece = self._known.get(text) or earlier.get(text) or Piece(text, directive)
            self._known[text] = piece
            self.pieces.append(piece)
            self.spans.append((start, end))

    def _match_conditionals(self) -> None:
        unclosed: list[int] = []
        for index, piece in enumerate(self.pieces):
            if piece.kind in OPENERS:
                unclosed.append(index)
            elif piece.kind in ALTERNATIVES or piece.kind == "endif":
                if not unclosed:
                    self.problems.append(Note(*self.spans[index], f"#{piece.kind} has no #if"))
                    continue
                self.branch_ends[unclosed.pop()] = index
                if piece.kind != "endif":
                    unclosed.append(index)
        for index in unclosed:
            self.branch_ends[index] = len(self.pieces)
            self.problems.append(Note(*self.spans[index], "this conditional has no #endif"))
