"""One file of a slice in terms of lines: which to count, list and step through, and which to fold.

With the code in brackets lit and the rest dimmed,

    0   [int a = 1;] int b = 2; [a++;]
    1   b++;
    2
    3   b--;
    4   [return a;]

`lit_lines` gives `int a = 1;` and `return a;`, and `folds` gives lines 1 to 3.

Both take plain spans, sorted and free of overlaps, so they serve any part of a slice as well.

`parts` groups those lines by function and grade, and `reading_order` sorts the groups of all files
as the editors list them and step through them.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slicelens.files.documents import Document
from slicelens.ir.details import Span
from slicelens.queries.results import FileSlice, Slice
from slicelens.render.ranking import ranked_functions
from slicelens.render.shades import line_grades
from slicelens.slicing.options import GRADES


class Part(NamedTuple):
    """The lines of one function whose highest grade is the same."""

    function: int
    """An index into the file's `functions`."""
    grade: str
    lines: list[int]
    """Indices into the file's `lit_lines`."""


def parts(file: FileSlice, lines: Sequence[Span]) -> list[Part]:
    """Each of the file's `lit_lines` is in exactly one part."""
    grades = line_grades(file)
    starts = sorted(
        (unit.start, index) for index, unit in enumerate(file.functions) if unit.start < unit.end
    )
    groups: dict[tuple[int, str], list[int]] = {}
    for index, (start, _) in enumerate(lines):
        _, function = starts[bisect_right(starts, start, key=lambda each: each[0]) - 1]
        groups.setdefault((function, grades[file.document.line_of(start)]), []).append(index)
    return [Part(*key, own) for key, own in groups.items()]


def reading_order(result: Slice, parts_by_file: Sequence[list[Part]]) -> list[tuple[int, Part]]:
    """Each part with the index of its file. The highest grade goes first, and within a grade the
    nearest function. Tests go last, but for one that holds a criterion."""
    ranks = {
        (each.file.document.path, each.unit): (each.distance, rank)
        for rank, each in enumerate(ranked_functions(result))
    }

    def order(item: tuple[int, Part]) -> tuple[bool, int, bool, int, int]:
        file, part = result.files[item[0]], item[1]
        distance, rank = ranks[file.document.path, file.functions[part.function]]
        is_test = file.is_test and distance != 0
        return is_test, GRADES.index(part.grade), distance is None, distance or 0, rank

    return sorted(((n, part) for n, own in enumerate(parts_by_file) for part in own), key=order)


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
