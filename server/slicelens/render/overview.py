"""One file of a slice in terms of lines: which to count, list and step through, and which to fold.

With the code in brackets lit and the rest dimmed,

    0   [int a = 1;] int b = 2; [a++;]
    1   b++;
    2
    3   b--;
    4   [return a;]

`lit_lines` gives `int a = 1;` and `return a;`, and `folds` gives lines 1 to 3.

Both take plain spans, sorted and free of overlaps, so they serve any part of a slice as well.
"""

from collections.abc import Iterator, Sequence

from slicelens.files.documents import Document
from slicelens.ir.details import Span


def lit_lines(document: Document, lit: Sequence[Span]) -> list[Span]:
    """For each line on which a lit span starts, the first such span."""
    first_by_line: dict[int, Span] = {}
    for span in lit:
        first_by_line.setdefault(document.line_of(span[0]), span)
    return list(first_by_line.values())


def folds(document: Document, dimmed: Sequence[Span]) -> list[Span]:
    """The runs of two or more whole lines whose text is all dimmed. A run may hold blank lines,
    but does not start or end with one."""
    data, runs = document.data, []
    for start, end in _joined_across_blanks(data, dimmed):
        # A line that the span shares with other text stays visible.
        line_start, line_end = document.line_span(document.line_of(start))
        if data[line_start:start].strip():
            start = line_end
        line_start, line_end = document.line_span(document.line_of(end))
        if data[end:line_end].strip():
            end = line_start
        text = data[start:end]
        first = document.line_of(end - len(text.lstrip()))
        last = document.line_of(start + len(text.rstrip()))
        if text.strip() and first < last:
            runs.append((document.line_starts[first], document.line_span(last)[1]))
    return runs


def _joined_across_blanks(data: bytes, spans: Sequence[Span]) -> Iterator[Span]:
    if not spans:
        return
    start, end = spans[0]
    for next_start, next_end in spans[1:]:
        if data[end:next_start].strip():
            yield start, end
            start = next_start
        end = next_end
    yield start, end
