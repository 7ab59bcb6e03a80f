"""A slice for someone at a terminal: what matters most comes first, and the rest is summed up.

The criteria's functions are listed, and then the others in order of rank while there is room. The
next few are named, and the remainder counted.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from slicelens.ir.language import Unit
from slicelens.queries.results import Remark, Slice
from slicelens.render.escapes import printable
from slicelens.render.listing import FAINT, HEADING, listing, styled
from slicelens.render.ranking import RankedFunction, ranked_functions
from slicelens.render.shades import Shade, ShadedFile, lines_of, visible_shades
from slicelens.render.text import (
    FRONTIER_TITLE,
    counted,
    display_path,
    remark_section,
    render_slice,
    totals,
)

_MOST_LINES = 100
_LEAST_ROOM_FOR_OTHERS = 40
"""Lines, however long the criteria's functions are."""
_LINES_FOR_A_HEADING = 2
_MOST_NAMED_FUNCTIONS = 10
_MOST_REMARKS = 5
_FEWEST_LINES_TO_FOLD = 4


def render_brief(result: Slice, *, colour: bool) -> str:
    functions = ranked_functions(result)
    if not functions:
        return render_slice(result, colour=colour)
    rows: list[str] = []
    room, listed, is_abridged = _MOST_LINES, 0, False
    for function in functions:
        file = ShadedFile(function.file, result.criteria)
        extent = function.unit.start, function.unit.end
        shades = {
            line: max(visible_shades(file.runs(line)), default=Shade.DIMMED)
            for line in lines_of(file.document, [extent])
        }
        lines = _folded(shades, below=Shade.CARRIED_CONTEXT)
        if function.distance == 0:
            lines = _abridged(shades, lines)
        elif len(lines) > room:
            break
        rows += [_heading(function, colour), *listing(file, lines, colour=colour)]
        left_out = sum(shades[line] >= Shade.CARRIED for line in shades.keys() - lines)
        if left_out:
            rows.append(f"  and {counted(left_out, 'more line')} of the slice in this function")
            is_abridged = True
        rows.append("")
        room -= len(lines) + _LINES_FOR_A_HEADING
        if function.distance == 0:
            room = max(room, _LEAST_ROOM_FOR_OTHERS)
        listed += 1
    rows += _unlisted(functions[listed:])
    for title, remarks in ((FRONTIER_TITLE, result.frontier), ("Assumptions", result.assumptions)):
        rows += remark_section(title, _by_rank(remarks, functions), _MOST_REMARKS)
    rows += totals(result)
    if is_abridged or listed < len(functions):
        rows.append("--full lists it all. --grade, --depth, --scope and --thin narrow it.")
    return "\n".join(rows) + "\n"


def _folded(shades: dict[int, Shade], below: Shade) -> list[int]:
    """A function's lines, given the highest shade on each, without the long runs of lower ones."""
    first, *rest = shades
    kept = [first]
    for is_low, group in groupby(rest, key=lambda line: shades[line] < below):
        lines = list(group)
        if not is_low or len(lines) < _FEWEST_LINES_TO_FOLD:
            kept += lines
    return kept


def _abridged(shades: dict[int, Shade], lines: list[int]) -> list[int]:
    """A criterion's function is always listed. If it is too long, it loses first the lower grades,
    and then what is furthest from the criterion."""
    if len(lines) > _MOST_LINES:
        lines = _folded(shades, below=Shade.VALUE)
    if len(lines) > _MOST_LINES:
        criteria = [line for line in lines if shades[line] == Shade.CRITERION] or lines[:1]
        first, *rest = (line for line in lines if line == lines[0] or shades[line] >= Shade.VALUE)
        rest.sort(key=lambda line: min(abs(line - each) for each in criteria))
        lines = [first, *sorted(rest[: _MOST_LINES - 1])]
    return lines


def _heading(function: RankedFunction, colour: bool) -> str:
    title = f"{_place(function)}: {printable(function.unit.name)}"
    return styled(title, HEADING * colour) + styled(f" ({function.description})", FAINT * colour)


def _unlisted(functions: Sequence[RankedFunction]) -> Iterator[str]:
    if not functions:
        return
    yield "Also in the slice:"
    for each in functions[:_MOST_NAMED_FUNCTIONS]:
        yield f"  {_place(each)}: {printable(each.unit.name)} ({each.description})"
    if rest := functions[_MOST_NAMED_FUNCTIONS:]:
        tests = sum(each.file.is_test for each in rest)
        yield f"  and {counted(len(rest), 'more function')}" + f", {tests} in tests" * bool(tests)
    yield ""


def _by_rank(remarks: list[Remark], functions: Sequence[RankedFunction]) -> list[Remark]:
    """A remark has the rank of the function that it is in, or else that of its file's last."""
    by_path: dict[str, list[tuple[int, Unit]]] = {}
    for position, function in enumerate(functions):
        by_path.setdefault(function.file.document.path, []).append((position, function.unit))

    def rank(remark: Remark) -> int:
        position = len(functions)
        for position, unit in by_path.get(remark.document.path, ()):
            if unit.start <= remark.span[0] < unit.end:
                return position
        return position

    return sorted(remarks, key=rank)


def _place(function: RankedFunction) -> str:
    document = function.file.document
    return f"{display_path(document.path)}:{document.line_of(function.unit.start) + 1}"
