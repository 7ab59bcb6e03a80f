"""Puts text around pieces of source, which may nest."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Wrap(NamedTuple):
    file: str
    start: int
    end: int
    """In characters."""
    opening: str
    closing: str


def wrap(files: Mapping[str, str], wraps: Iterable[Wrap]) -> dict[str, str]:
    # At one offset: what ends there, from the inside out; then what begins, from the outside in.
    insertions: dict[str, list[tuple[int, bool, int, str]]] = defaultdict(list)
    for file, start, end, opening, closing in wraps:
        insertions[file] += [(start, True, -end, opening), (end, False, -start, closing)]
    wrapped = {}
    for file, text in files.items():
        pieces, done = [], 0
        for offset, _, _, inserted in sorted(insertions[file]):
            pieces += [text[done:offset], inserted]
            done = offset
        wrapped[file] = "".join(pieces) + text[done:]
    return wrapped
