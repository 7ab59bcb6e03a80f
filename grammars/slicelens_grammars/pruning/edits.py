"""Applies edits to a text. A removed statement or definition takes its comments with it."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slicelens.ir.details import Span

COMMENT_OR_LITERAL = (
    rb"(?P<comment>//(?:\\\r?\n|[^\r\n])*|/\*.*?\*/)"
    rb'|"""[ \t]*[\r\n](?:\\.|[^\\])*?"""|"(?:\\\r\n|\\.|[^"\\\r\n])*"'
    rb"|'(?:\\.|[^'\\\r\n])+'"
)
_LEXEME = re.compile(
    COMMENT_OR_LITERAL + rb"|[0-9][\w.]*|(?P<word>[A-Za-z_$\x80-\xff][\w$\x80-\xff]*)", re.DOTALL
)
_COMMENT = re.compile(COMMENT_OR_LITERAL, re.DOTALL)
_LINE_BREAK = re.compile(rb"\r\n|\r|\n")
_BLANK_LINE = re.compile(rb"[ \t]*(?:\r\n|\r|\n)")
_BLANK_LINES = re.compile(rb"(?:[ \t]*(?:\r\n|\r|\n))*")
_SPACES = re.compile(rb"[ \t]*")


class Edit(NamedTuple):
    """Replaces the bytes from `start` up to `end`. `Edit(4, 4, b"x")` inserts, and `Edit(4, 9)`
    deletes."""

    start: int
    end: int
    text: bytes = b""
    item: bool = False
    """It removes a whole statement, label or definition, so its comments and its line go too."""


def apply_edits(text: bytes, edits: Iterable[Edit]) -> bytes:
    """The edits may touch, but not overlap. Insertions at one place keep their order."""
    ordered = sorted(edits, key=lambda edit: (edit.start, edit.end))
    trivia = _Trivia(text)
    pieces: list[bytes] = []
    position = 0
    for edit in trivia.widen_removals(ordered):
        pieces += text[position : max(position, edit.start)], edit.text
        position = max(position, edit.end)
    pieces.append(text[position:])
    return b"".join(pieces)


def remove_from_list(elements: Sequence[tuple[int, int, bool]]) -> list[Edit]:
    """Removes elements of a comma-separated list, with their commas.

    Each element is its start, its end and whether it stays. At least one must stay.
    """
    first = next(index for index, (_, _, stays) in enumerate(elements) if stays)
    edits = [Edit(elements[0][0], elements[first][0])] if first else []
    return edits + [
        Edit(elements[index - 1][1], end)
        for index, (_, end, stays) in enumerate(elements)
        if index > first and not stays
    ]


def words(text: bytes) -> set[str]:
    """The names in a text, outside its comments and literals."""
    return {
        match["word"].decode(errors="replace") for match in _LEXEME.finditer(text) if match["word"]
    }


def line_start(text: bytes, position: int) -> int:
    start = text.rfind(b"\n", 0, position) + 1
    return max(start, text.rfind(b"\r", start, position) + 1)


def starts_line(text: bytes, position: int) -> bool:
    return not text[line_start(text, position) : position].strip()


def indentation(text: bytes, position: int) -> bytes:
    start = line_start(text, position)
    return text[start : _skip(_SPACES, text, start)]


def append_statement(text: bytes, closing_brace: int, statement: bytes, indent: bytes) -> Edit:
    """Adds a last statement to a block, on a line of its own if the brace has one."""
    if not starts_line(text, closing_brace):
        gap = b"" if text[closing_brace - 1 : closing_brace].isspace() else b" "
        return Edit(closing_brace, closing_brace, gap + statement + b" ")
    start = line_start(text, closing_brace)
    line_break = _LINE_BREAK.search(text)
    return Edit(start, start, indent + statement + (line_break[0] if line_break else b"\n"))


def _skip(pattern: re.Pattern[bytes], text: bytes, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position


class _Trivia:
    """The comments and white space of a text."""

    def __init__(self, text: bytes) -> None:
        self._text = text
        self._comments = [match.span() for match in _COMMENT.finditer(text) if match["comment"]]
        self._comment_ends = dict(self._comments)

    def widen_removals(self, edits: list[Edit]) -> list[Edit]:
        """Merges adjacent removals of items, and widens each over its comments and blank lines."""
        runs: list[Edit] = []
        for edit in edits:
            if not edit.item:
                runs.append(edit)
            elif runs and runs[-1].item and self._skip_trivia(runs[-1].end) >= edit.start:
                runs[-1] = Edit(runs[-1].start, edit.end, item=True)
            else:
                runs.append(edit)
        return [Edit(*self._with_own_trivia(e.start, e.end)) if e.item else e for e in runs]

    def _skip_trivia(self, position: int) -> int:
        while True:
            position = _skip(_SPACES, self._text, _skip(_BLANK_LINES, self._text, position))
            if position not in self._comment_ends:
                return position
            position = self._comment_ends[position]

    def _with_own_trivia(self, start: int, end: int) -> Span:
        text = self._text
        after = line_end = _skip(_SPACES, text, end)
        while line_end in self._comment_ends:
            line_end = _skip(_SPACES, text, self._comment_ends[line_end])
        ends_line = line_end == len(text) or text[line_end] in b"\r\n"
        if not ends_line:
            return start, after
        if not starts_line(text, start):
            first = line_start(text, start)
            return first + len(text[first:start].rstrip()), line_end
        start = self._with_comments_above(line_start(text, start))
        return self._with_surplus_blank_lines(start, _skip(_BLANK_LINE, text, line_end))

    def _with_comments_above(self, start: int) -> int:
        """Comments that stand directly above belong to the item, unless they open the file: that
        is where a licence is."""
        text, top = self._text, start
        for index in range(bisect_left(self._comments, (start, 0)) - 1, -1, -1):
            first, last = self._comments[index]
            if _skip(_BLANK_LINE, text, last) != top or not starts_line(text, first):
                break
            top = line_start(text, first)
        return top if text[:top].strip() else start

    def _with_surplus_blank_lines(self, start: int, end: int) -> Span:
        """Widens a removal so that it leaves no blank line at either end of a block, and does not
        join two runs of blank lines."""
        text, top = self._text, start
        while top > 0 and text[top - 1] in b" \t\r\n":
            top -= 1
        gap_start = _skip(_BLANK_LINE, text, top) if top else 0
        gap_end = _skip(_BLANK_LINES, text, end)
        following = _skip(_SPACES, text, gap_end)
        if text[following : following + 1] in (b"}", b""):
            return gap_start, gap_end
        if gap_start < start or text[top - 1 : top] in (b"{", b""):
            return start, gap_end
        return start, end
