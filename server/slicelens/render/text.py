"""The full listing of a slice, its totals, and reports, for the terminal."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from slicelens.files.documents import UTF32
from slicelens.queries.checking import EXCLUDED, EXCLUDED_TEST, OTHER_LANGUAGE, Report
from slicelens.queries.results import Remark, Slice
from slicelens.render.escapes import printable
from slicelens.render.listing import HEADING, listing, styled
from slicelens.render.shades import ShadedFile, lines_by_grade, lines_of
from slicelens.slicing.options import CARRIED, GRADES, REACH, VALUE

FRONTIER_TITLE = "Not followed, beyond the depth"
GRADE_MEANINGS = {
    VALUE: "A value can differ.",
    REACH: "Only whether, or how often, code runs can differ.",
    CARRIED: "It matters only through another call, or a store at an unknown time.",
}
_MOST_ASSUMPTIONS = 20
_KINDS_OF_SKIPPED_FILES = {
    OTHER_LANGUAGE: "in other languages, read only for names",
    EXCLUDED: "excluded or ignored, read only for names",
    EXCLUDED_TEST: "excluded tests, not read",
}


def render_slice(result: Slice, *, colour: bool) -> str:
    """The whole text of each function that has a part in the slice, by file and line."""
    rows: list[str] = []
    for file in result.files:
        shaded = ShadedFile(file, result.criteria)
        extents = [(unit.start, unit.end) for unit in file.functions] + shaded.criteria
        rows.append(styled(display_path(file.document.path), HEADING * colour))
        rows += [*listing(shaded, lines_of(file.document, extents), colour=colour), ""]
    rows += remark_section(FRONTIER_TITLE, result.frontier, len(result.frontier))
    rows += remark_section("Assumptions", result.assumptions, _MOST_ASSUMPTIONS)
    return "\n".join([*rows, *totals(result)]) + "\n"


def totals(result: Slice) -> list[str]:
    """The lines of each grade, unless all are of the highest, and then the summary."""
    lines = lines_by_grade(result.files)
    if lines[VALUE] == lines.total():
        return [summary_of(result)]
    counts = ", ".join(f"{lines[grade]} {grade}" for grade in GRADES if lines[grade])
    return [f"Lines by grade: {counts}.", summary_of(result)]


def summary_of(result: Slice) -> str:
    lit = sum(len({file.document.line_of(s) for s, _ in file.ranges}) for file in result.files)
    functions = sum(len(file.functions) for file in result.files)
    files = sum(bool(file.ranges) for file in result.files)
    return (
        f"{counted(lit, 'line')} in {counted(functions, 'function')} of {counted(files, 'file')}."
        + ("" if result.complete else " Incomplete: some code could not be analysed.")
    )


def render_report(report: Report) -> str:
    lines = [
        *_remarks(report.outside, "", "not understood: "),
        *_remarks(report.approximated, "", "approximated: "),
        *_remarks(report.failed, "", "failed: "),
        *_skipped(report),
        f"{counted(report.functions, 'function')} in {counted(report.files, 'file')}: "
        f"{report.exact} exact, {len(report.approximated)} approximated, "
        f"{len(report.failed)} failed.",
    ]
    return "\n".join(lines) + "\n"


def _skipped(report: Report) -> Iterator[str]:
    if not report.skipped:
        return
    size = sum(file.size for file in report.skipped)
    share = size / max(size + report.analysed_bytes, 1)
    yield f"Skipped {counted(len(report.skipped), 'file')}, {share:.0%} of the source by size:"
    for kind, meaning in _KINDS_OF_SKIPPED_FILES.items():
        suffixes = Counter(os.path.splitext(f.path)[1] for f in report.skipped if f.kind == kind)
        if suffixes:
            counts = ", ".join(f"{count} {suffix}" for suffix, count in suffixes.most_common())
            yield f"  {meaning}: {printable(counts)}"


def remark_section(title: str, remarks: Sequence[Remark], most: int) -> Iterator[str]:
    if remarks:
        yield f"{title}:"
        yield from _remarks(remarks[:most], "  ")
        if len(remarks) > most:
            yield f"  and {len(remarks) - most} more, which --format json lists"
        yield ""


def display_path(path: str) -> str:
    """Relative to the current folder, if it lies below."""
    return printable(path.removeprefix(os.path.join(os.getcwd(), "")))


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _remarks(remarks: Iterable[Remark], indent: str, kind: str = "") -> Iterator[str]:
    for document, (start, _), message in remarks:
        line, column = document.position(start, UTF32)
        place = f"{display_path(document.path)}:{line + 1}:{column + 1}"
        yield f"{indent}{place}: {kind}{printable(message)}"
