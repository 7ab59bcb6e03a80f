"""Compares two sequences, and two lists of tokens."""

from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from itertools import groupby

from slicelens.files.documents import Document
from slicelens.ir.details import Span

_MOST_TO_COMPARE = 20_000
"""Comparing may take quadratic time. A longer run that differs at both ends is all changed."""


def align(old: Sequence[Hashable], new: Sequence[Hashable]) -> dict[int, int]:
    """For each item that stayed, its new index by its old one, in order."""
    common = min(len(old), len(new))
    head = next((count for count in range(common) if old[count] != new[count]), common)
    common -= head
    tail = next((count for count in range(common) if old[~count] != new[~count]), common)
    kept = {index: index for index in range(head)}
    middles = old[head : len(old) - tail], new[head : len(new) - tail]
    if all(middles) and max(map(len, middles)) <= _MOST_TO_COMPARE:
        for first, second, size in SequenceMatcher(None, *middles).get_matching_blocks():
            kept.update((head + first + n, head + second + n) for n in range(size))
    kept.update((len(old) - n, len(new) - n) for n in range(tail, 0, -1))
    return kept


def align_tokens(
    old: Document, old_tokens: Sequence[Span], new: Document, new_tokens: Sequence[Span]
) -> dict[int, int]:
    """Whole lines are matched first, and then the tokens of the lines between those. So neither
    comments nor layout count as a change."""
    texts = _texts(old, old_tokens), _texts(new, new_tokens)
    if texts[0] == texts[1]:
        return {index: index for index in range(len(old_tokens))}
    old_lines, new_lines = _lines(old, old_tokens), _lines(new, new_tokens)
    same_lines = align(
        [tuple(texts[0][line.start : line.stop]) for line in old_lines],
        [tuple(texts[1][line.start : line.stop]) for line in new_lines],
    )
    pairs = [(old_lines[one], new_lines[other]) for one, other in same_lines.items()]
    ends = range(len(old_tokens), len(old_tokens)), range(len(new_tokens), len(new_tokens))
    kept: dict[int, int] = {}
    old_at = new_at = 0
    for one, other in (*pairs, ends):
        between = align(texts[0][old_at : one.start], texts[1][new_at : other.start])
        kept.update((old_at + first, new_at + second) for first, second in between.items())
        kept.update(zip(one, other, strict=True))
        old_at, new_at = one.stop, other.stop
    return kept


def _texts(document: Document, tokens: Sequence[Span]) -> list[bytes]:
    return [document.data[start:end] for start, end in tokens]


def _lines(document: Document, tokens: Sequence[Span]) -> list[range]:
    """The indices of each line's tokens."""
    groups = groupby(range(len(tokens)), key=lambda index: document.line_of(tokens[index][0]))
    return [range(line[0], line[-1] + 1) for _, group in groups for line in [list(group)]]
