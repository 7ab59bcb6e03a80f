"""Numbered lines of source for the terminal.

With colour there are three levels: bold for the value grade, plain for reach and carried, and faint
for the rest. Unlike shades of grey, those keep their order on any background.

Without colour, `>` marks the lines of the slice and `*` those of a criterion. Where only part of a
line is in the slice, `^` stands under that part. A line's highest grade is named unless it is
value, and `~` stands under its parts of a lower grade. `-` marks a line that the configuration
switches off:

    > 3 |   if (!list) return 0;  <- reach
    > 4 |   int n = size(list, limit), m = 0;
        |   ^^^^^^^^^^^^^^^^^^^^^^^^^
        |                      ~~~~~ reach
"""

import unicodedata
from collections.abc import Container, Iterator, Sequence

from slicelens.render.escapes import printable
from slicelens.render.shades import Run, Shade, ShadedFile, visible_shades

BOLD, PLAIN, FAINT, HEADING = "1", "", "2", "1;4"

_STYLES = {
    Shade.INACTIVE: FAINT,
    Shade.DIMMED: FAINT,
    Shade.CARRIED_CONTEXT: PLAIN,
    Shade.REACH_CONTEXT: PLAIN,
    Shade.CONTEXT: BOLD,
    Shade.CARRIED: PLAIN,
    Shade.REACH: PLAIN,
    Shade.VALUE: BOLD,
    Shade.CRITERION: "1;7",
}
_NAMED_GRADES = {Shade.REACH: "reach", Shade.CARRIED: "carried"}


def listing(file: ShadedFile, lines: Sequence[int], *, colour: bool) -> Iterator[str]:
    """A `:` stands where lines are left out."""
    width = len(str(lines[-1] + 1)) if lines else 0
    margin = " " * (width + 2)
    for position, line in enumerate(lines):
        if position and lines[position - 1] + 1 < line:
            yield styled(f"{margin} :", FAINT * colour)
        runs = [(shade, printable(text)) for shade, text in file.runs(line)]
        shades = visible_shades(runs)
        lit = {shade for shade in shades if shade >= Shade.CARRIED}
        highest = max(lit, default=Shade.DIMMED)
        mark = "*" if highest == Shade.CRITERION else ">" if lit else " "
        if shades == {Shade.INACTIVE}:
            mark = "-"
        gutter = f"{mark} {line + 1:{width}} | "
        if colour:
            gutter_style = BOLD if mark == "*" else _STYLES[highest]
            code = "".join(styled(text, _STYLES[shade]) for shade, text in runs)
            yield styled(gutter, gutter_style) + code
            continue
        row = (gutter + "".join(text for _, text in runs)).rstrip()
        yield f"{row}  <- {_NAMED_GRADES[highest]}" if highest in _NAMED_GRADES else row
        if lit and min(shades) <= Shade.DIMMED:
            yield f"{margin} | {_underline(runs, lit, '^')}"
        for shade, name in _NAMED_GRADES.items():
            if shade in lit and shade < highest:
                yield f"{margin} | {_underline(runs, [shade], '~')} {name}"


def styled(text: str, style: str) -> str:
    return f"\x1b[{style}m{text}\x1b[0m" if style else text


def _underline(runs: list[Run], wanted: Container[Shade], mark: str) -> str:
    return "".join(
        "\t" if letter == "\t" else (mark if shade in wanted else " ") * _cells(letter)
        for shade, text in runs
        for letter in text
    ).rstrip()


def _cells(letter: str) -> int:
    """How many terminal columns the character takes."""
    if unicodedata.combining(letter):
        return 0
    return 2 if unicodedata.east_asian_width(letter) in "WF" else 1
