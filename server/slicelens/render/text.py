"""Slices and reports for the terminal.

With colour, what is not in the slice is faded. Without, a `>` marks the lines of the slice, `*`
those of a criterion, and where only part of a line is in the slice, `^` stands under that part.
"""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator

from slicelens.files.documents import UTF32
from slicelens.indexing.criteria import Criterion
from slicelens.queries.checking import Report
from slicelens.queries.results import FileSlice, Remark, Slice
from slicelens.render.escapes import printable

_PLAIN, _DIMMED, _LIT, _CRITERION = range(4)
_STYLES = {_PLAIN: "", _DIMMED: "2", _LIT: "1", _CRITERION: "1;7"}
_RUN = re.compile(rb"\x00+|\x01+|\x02+|\x03+")
_MOST_ASSUMPTIONS = 20


def render_slice(result: Slice, *, colour: bool) -> str:
    lines: list[str] = []
    for file in result.files:
        criteria = [each for each in result.criteria if each.path == file.document.path]
        lines += [_styled(display_path(file.document.path), "1;4" * colour)]
        lines += [*_FileView(file, criteria, colour).lines(), ""]
    if result.assumptions:
        lines += ["Assumptions:", *_remarks(result.assumptions[:_MOST_ASSUMPTIONS], "  ")]
        if (rest := len(result.assumptions) - _MOST_ASSUMPTIONS) > 0:
            lines.append(f"  and {rest} more, which --format json lists")
        lines.append("")
    return "\n".join([*lines, summary_of(result)]) + "\n"


def summary_of(result: Slice) -> str:
    lit = sum(len({file.document.line_of(s) for s, _ in file.ranges}) for file in result.files)
    functions = sum(len(file.functions) for file in result.files)
    files = sum(bool(file.ranges) for file in result.files)
    return (
        f"{_count(lit, 'line')} in {_count(functions, 'function')} of {_count(files, 'file')}."
        + ("" if result.complete else " Incomplete: some code could not be analysed.")
    )


def render_report(report: Report) -> str:
    lines = [
        *_remarks(report.outside, "", "not understood: "),
        *_remarks(report.approximated, "", "approximated: "),
        *_remarks(report.failed, "", "failed: "),
        f"{_count(report.functions, 'function')} in {_count(report.files, 'file')}: "
        f"{report.exact} exact, {len(report.approximated)} approximated, "
        f"{len(report.failed)} failed.",
    ]
    return "\n".join(lines) + "\n"


def display_path(path: str) -> str:
    """Relative to the current folder, if it lies below."""
    return printable(path.removeprefix(os.path.join(os.getcwd(), "")))


class _FileView:
    """The listing of one file: the full text of each function that has a part in the slice."""

    def __init__(self, file: FileSlice, criteria: list[Criterion], colour: bool) -> None:
        self._document = file.document
        self._colour = colour
        self._extents = [(unit.start, unit.end) for unit in file.functions]
        self._extents += [criterion.span for criterion in criteria]
        self._kinds = bytearray(len(file.document.data))
        for spans, kind in (
            (file.dimmed + file.inactive, _DIMMED),
            (file.ranges, _LIT),
            ([criterion.span for criterion in criteria], _CRITERION),
        ):
            for start, end in spans:
                self._kinds[start:end] = bytes([kind]) * (end - start)

    def lines(self) -> Iterator[str]:
        line_of = self._document.line_of
        shown = sorted(
            {n for start, end in self._extents for n in range(line_of(start), line_of(end - 1) + 1)}
        )
        width = len(str(shown[-1] + 1)) if shown else 0
        for position, line in enumerate(shown):
            if position and shown[position - 1] + 1 < line:
                yield _styled(f"  {'':{width}} :", "2" * self._colour)
            yield from self._line(line, width)

    def _line(self, line: int, width: int) -> Iterator[str]:
        runs = [
            (run[0][0], printable(self._document.text(*run.span())))
            for run in _RUN.finditer(self._kinds, *self._document.line_span(line))
        ]
        kinds = {kind for kind, text in runs if text.strip()}
        mark = "*" if _CRITERION in kinds else ">" if _LIT in kinds else " "
        gutter = f"{mark} {line + 1:{width}} | "
        if self._colour:
            styled = "".join(_styled(text, _STYLES[kind]) for kind, text in runs)
            yield _styled(gutter, "2" * (mark == " ")) + styled
            return
        yield (gutter + "".join(text for _, text in runs)).rstrip()
        if mark != " " and _DIMMED in kinds:
            under = "".join(_underline(text, "^" if kind >= _LIT else " ") for kind, text in runs)
            yield f"  {'':{width}} | {under}".rstrip()


def _underline(text: str, mark: str) -> str:
    return "".join("\t" if letter == "\t" else mark * _cells(letter) for letter in text)


def _cells(letter: str) -> int:
    """How many terminal columns the character takes."""
    if unicodedata.combining(letter):
        return 0
    return 2 if unicodedata.east_asian_width(letter) in "WF" else 1


def _remarks(remarks: Iterable[Remark], indent: str, kind: str = "") -> Iterator[str]:
    for document, (start, _), message in remarks:
        line, column = document.position(start, UTF32)
        place = f"{display_path(document.path)}:{line + 1}:{column + 1}"
        yield f"{indent}{place}: {kind}{printable(message)}"


def _styled(text: str, style: str) -> str:
    return f"\x1b[{style}m{text}\x1b[0m" if style else text


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
