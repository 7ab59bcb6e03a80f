"""The impact of a change for the terminal, and the wording that all its formats share."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slicelens.impact.results import Affected, Impact
from slicelens.render.escapes import printable
from slicelens.render.listing import FAINT, HEADING, styled
from slicelens.render.text import FRONTIER_TITLE, counted, display_path, remark_section
from slicelens.slicing.options import CARRIED, GRADES, REACH, VALUE

GRADE_LEGEND = {
    VALUE: "a value can differ",
    REACH: "only whether code runs can differ",
    CARRIED: "only through state that outlasts a call",
}
_MOST_FUNCTIONS = 20
_MOST_REMARKS = 5
_MOST_REMARKS_IN_FULL = 20
_WIDEST_NAME = 44


class Section(NamedTuple):
    title: str
    functions: list[Affected]


def sections(impact: Impact) -> list[Section]:
    """Those that are not empty. A test that was itself changed is among the tests."""
    code = [each for each in impact.functions if not each.is_test]
    others = [each for each in code if each.distance]
    tests = [each for each in impact.functions if each.is_test]
    found = [
        Section("Changed", [each for each in code if each.distance == 0]),
        Section("Affected", [each for each in others if each.grade != CARRIED]),
        Section(
            "Affected through stored state", [each for each in others if each.grade == CARRIED]
        ),
        Section("Tests that run the change", [each for each in tests if each.runs_change]),
        Section("Other tests", [each for each in tests if not each.runs_change]),
    ]
    return [section for section in found if section.functions]


def summary(impact: Impact) -> str:
    functions = impact.functions
    if not impact.changes:
        return "No C or Java code has changed."
    if not functions:
        return "The change affects no function" + " that remains" * bool(impact.removed) + "."
    changed = sum(each.distance == 0 for each in functions)
    files = len({each.document.path for each in functions})
    tests = sum(each.is_test for each in functions)
    return (
        f"{counted(changed, 'function')} changed and {len(functions) - changed} more affected,"
        f" in {counted(files, 'file')}. {tests or 'None'} of them {'is' if tests < 2 else 'are'}"
        " in tests." + ("" if impact.complete else " Incomplete: some code could not be analysed.")
    )


def grade_counts(functions: Sequence[Affected]) -> dict[str, int]:
    counts = {grade: sum(each.grade == grade for each in functions) for grade in GRADES}
    return {grade: count for grade, count in counts.items() if count}


def line_of(function: Affected) -> int:
    return function.document.line_of(function.span[0]) + 1


def steps(function: Affected) -> str:
    return f"{counted(function.distance, 'step')} away" if function.distance else "changed"


def render_impact(impact: Impact, *, colour: bool, full: bool) -> str:
    rows: list[str] = []
    for title, functions in sections(impact):
        rows.append(styled(f"{title} ({len(functions)})", HEADING * colour))
        listed = functions if full else functions[:_MOST_FUNCTIONS]
        rows += _table(listed, colour, with_notes=title != "Changed")
        if rest := functions[len(listed) :]:
            counts = ", ".join(f"{count} {grade}" for grade, count in grade_counts(rest).items())
            rows.append(f"  and {len(rest)} more ({counts}), which --full lists")
        rows.append("")
    if impact.removed:
        rows.append(styled(f"Removed ({len(impact.removed)})", HEADING * colour))
        gone = impact.removed if full else impact.removed[:_MOST_FUNCTIONS]
        rows += [f"  {printable(name)}  {display_path(old.path)}" for old, _, name in gone]
        rows += [f"  and {len(impact.removed) - len(gone)} more"] * (gone != impact.removed) + [""]
    most = _MOST_REMARKS_IN_FULL if full else _MOST_REMARKS
    rows += remark_section(FRONTIER_TITLE, impact.frontier, most)
    rows += remark_section("Assumptions", impact.assumptions, most)
    others = [each for each in impact.functions if each.distance]
    for grade, count in grade_counts(others).items():
        rows.append(f"{count} {grade}: {GRADE_LEGEND[grade]}.")
    return "\n".join([*rows, summary(impact)]) + "\n"


def _table(functions: Sequence[Affected], colour: bool, with_notes: bool) -> Iterator[str]:
    width = min(max(len(each.name) for each in functions), _WIDEST_NAME)
    note_width = max(len(steps(each)) for each in functions)
    for each in functions:
        note = f"{steps(each):{note_width}}  {each.grade:7}  " if with_notes else ""
        place = f"{display_path(each.document.path)}:{line_of(each)}"
        yield f"  {printable(each.name):{width}}  {note}{styled(place, FAINT * colour)}"
