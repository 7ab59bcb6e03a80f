"""How each piece of a file is drawn. The terminal and the HTML page share this."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from enum import IntEnum

from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.ir.details import Span
from slicelens.queries.results import FileSlice
from slicelens.slicing.options import CARRIED, GRADES, REACH, VALUE


class Shade(IntEnum):
    """In rising order of interest. Those from `CARRIED` up are in the slice."""

    INACTIVE = 0
    DIMMED = 1
    CARRIED_CONTEXT = 2
    REACH_CONTEXT = 3
    CONTEXT = 4
    CARRIED = 5
    REACH = 6
    VALUE = 7
    CRITERION = 8


Run = tuple[Shade, str]
"""A piece of a line that has one shade."""

_SHADES = list(Shade)
_RUN = re.compile(b"|".join(b"\\x%02x+" % shade for shade in Shade))


class ShadedFile:
    def __init__(self, file: FileSlice, criteria: Iterable[Criterion]) -> None:
        self.document = file.document
        self.criteria = [each.span for each in criteria if each.path == file.document.path]
        self._shades = bytearray([Shade.CONTEXT]) * len(file.document.data)
        for spans, shade in (
            (file.dimmed, Shade.DIMMED),
            (file.inactive, Shade.INACTIVE),
            (file.context_grades[CARRIED], Shade.CARRIED_CONTEXT),
            (file.context_grades[REACH], Shade.REACH_CONTEXT),
            (file.grades[CARRIED], Shade.CARRIED),
            (file.grades[REACH], Shade.REACH),
            (file.grades[VALUE], Shade.VALUE),
            (self.criteria, Shade.CRITERION),
        ):
            for start, end in spans:
                self._shades[start:end] = bytes([shade]) * (end - start)

    def runs(self, line: int) -> list[Run]:
        """The text is as in the file, so it may not be safe to print."""
        return [
            (_SHADES[run[0][0]], self.document.text(*run.span()))
            for run in _RUN.finditer(self._shades, *self.document.line_span(line))
        ]


def visible_shades(runs: Iterable[Run]) -> set[Shade]:
    return {shade for shade, text in runs if text.strip()}


def lines_of(document: Document, spans: Iterable[Span]) -> list[int]:
    """The lines that the spans touch, in order."""
    line_of = document.line_of
    return sorted({n for start, end in spans for n in range(line_of(start), line_of(end - 1) + 1)})


def line_grades(file: FileSlice) -> dict[int, str]:
    """The highest grade on each line of the slice."""
    line_of = file.document.line_of
    return {line_of(start): grade for grade in GRADES[::-1] for start, _ in file.grades[grade]}


def lines_by_grade(files: Sequence[FileSlice]) -> Counter[str]:
    return Counter(grade for file in files for grade in line_grades(file).values())
