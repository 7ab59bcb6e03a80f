"""Tracks a span of text through an edit, so that a criterion stays on its code."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from slicelens.ir.details import Span

_MOST_PIECES_TO_COMPARE = 20_000
_Splitter = Callable[[bytes], list[bytes]]
_SPLITTERS: tuple[_Splitter, ...] = (
    lambda text: text.splitlines(keepends=True),
    re.compile(rb"[\w$\x80-\xff]+|\s+|.", re.DOTALL).findall,
)


class Edit(NamedTuple):
    """Replaces the bytes `old`, at offset `start`, by `new`."""

    start: int
    old: bytes
    new: bytes

    @property
    def end(self) -> int:
        return self.start + len(self.old)


def move(span: Span, edit: Edit, depth: int = 0) -> Span | None:
    """Where the span's text is after the edit, or None if it was deleted.

        move((4, 7), Edit(0, b"", b"ab")) == (6, 9)

    Editors often replace far more than changed, up to the whole file. Such an edit is split by a
    diff of lines, and each part by a diff of words. `depth` counts the splits so far.
    """
    start, end = span
    growth = len(edit.new) - len(edit.old)
    if edit.end <= start:
        return start + growth, end + growth
    if end <= edit.start:
        return span
    if start <= edit.start and edit.end <= end:
        return (start, end + growth) if start < end + growth else None
    if depth < len(_SPLITTERS):
        moved: Span | None = span
        for part in reversed(_differences(edit, _SPLITTERS[depth])):
            moved = moved and move(moved, part, depth + 1)
        return moved
    if start < edit.start:
        return start, edit.start
    return (edit.end + growth, end + growth) if edit.end < end else None


def _differences(edit: Edit, split: _Splitter) -> list[Edit]:
    """The edit as smaller edits, one for each run of lines or words that differs."""
    old, new = split(edit.old), split(edit.new)
    common = min(len(old), len(new))
    head = next((count for count in range(common) if old[count] != new[count]), common)
    common -= head
    tail = next((count for count in range(common) if old[~count] != new[~count]), common)
    start = edit.start + sum(map(len, old[:head]))
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    blocks = [(0, len(old), 0, len(new))]
    if max(len(old), len(new)) <= _MOST_PIECES_TO_COMPARE:
        codes = SequenceMatcher(None, old, new).get_opcodes()
        blocks = [(a, b, c, d) for kind, a, b, c, d in codes if kind != "equal"]
    offsets = list(accumulate(map(len, old), initial=start))
    return [Edit(offsets[a], b"".join(old[a:b]), b"".join(new[c:d])) for a, b, c, d in blocks]
