"""From the lit nodes of one file to ranges of text: lit, kept as context, or dimmed.

Each byte gets a colour, and the ranges are read off with regular expressions. That keeps the work
for each token to one assignment.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slicelens.indexing.linked_program import LinkedFile
from slicelens.ir.details import Span, Tokens
from slicelens.ir.function import Function, Note
from slicelens.queries.results import FileSlice, Remark
from slicelens.slicing.options import CARRIED, GRADES, REACH, VALUE

# Where two coats are mixed with `|`, the later of these shows. A grade is two more bits.
_DIMMED, _CONTEXT, _LIT, _INACTIVE = b"\x01", b"\x03", b"\x07", b"\x0f"
_GRADE_BITS = {VALUE: 0xC0, REACH: 0x40, CARRIED: 0}
_BRIGHT_CONTEXT = b"\xc3"

# A blank is its colour with another bit. No range starts or ends with one, nor is a lit one broken
# by a line end.
_BLANKS = bytes(
    0x20 if byte in b"\r\n" else 0x10 if byte in b" \t\f\v" else 0 for byte in range(256)
)
_LIT_RUN = re.compile(rb"\x07(?:[\x07\x11\x13\x17]*\x07)?")
_CONTEXT_RUN = re.compile(rb"\x03(?:[\x03\x11\x13\x21\x23]*\x03)?")
_DIMMED_RUN = re.compile(rb"\x01(?:[\x01\x11\x13\x21\x23]*\x01)?")
_INACTIVE_RUN = re.compile(rb"\x0f(?:[\x0f\x1f\x2f]*\x0f)?")
_UNLIT = b"\xff" + bytes(255)
_UNGRADED = bytes(byte & 0x3F for byte in range(256))
_ONLY_GRADE = {
    grade: bytes(byte & 0x3F if byte & 0xC0 == bits or byte & 0x30 else 0 for byte in range(256))
    for grade, bits in _GRADE_BITS.items()
}
"""Tables that keep the blanks and the colours of one grade."""


class Lit(NamedTuple):
    """A function's nodes that have at least each grade."""

    value: set[int]
    reach: set[int]
    carried: set[int]


class Canvas:
    def __init__(self, file: LinkedFile) -> None:
        self.file = file
        self.whole = False
        """Otherwise only the units in `lit` are shown."""
        self.lit: dict[int, dict[Function, Lit]] = {}
        """By the unit's position in the outline."""
        self.kept: list[Span] = []

    def paint(self) -> tuple[FileSlice, list[Remark]]:
        document, outline = self.file.document, self.file.record.outline
        positions = range(len(outline.units)) if self.whole else sorted(self.lit)
        extents = [(outline.units[each].start, outline.units[each].end) for each in positions]
        colours = bytearray(_BRIGHT_CONTEXT) * len(document.data)
        if self.whole:
            _coat(colours, outline.comments, _DIMMED)
        remarks = self._remarks(0, (*outline.assumptions, *outline.approximations))
        lit_units, unit_grades = [], []
        for position, (start, end) in zip(positions, extents, strict=True):
            built = self.file.record.units[position]
            if built is None or built.is_missing:
                colours[start:end] = _BRIGHT_CONTEXT * (end - start)
                continue
            functions = [body.function for body in built.bodies]
            colours[start:end] = coats = _paint_unit(end - start, functions, self.lit.get(position))
            grades = [each for each in GRADES if _LIT[0] | _GRADE_BITS[each] in coats]
            if grades:
                lit_units.append(outline.units[position])
                unit_grades.append(grades[0])
                remarks += self._remarks(start, _notes(functions, coats.translate(_UNGRADED)))
        for start, end in self.kept:
            colours[start:end] = colours[start:end].replace(_DIMMED, _BRIGHT_CONTEXT)
        _coat(colours, outline.inactive, _INACTIVE)
        shown = [(0, len(colours))] if self.whole else extents
        pictures = [
            (start, _mix(colours[start:end], document.parsable[start:end].translate(_BLANKS)))
            for start, end in shown
        ]
        plain = _translated(pictures, _UNGRADED)
        ranges, context, dimmed, inactive = (
            _runs(plain, pattern)
            for pattern in (_LIT_RUN, _CONTEXT_RUN, _DIMMED_RUN, _INACTIVE_RUN)
        )
        graded = {grade: _translated(pictures, _ONLY_GRADE[grade]) for grade in GRADES}
        by_grade = _with_blanks(ranges, [_runs(graded[grade], _LIT_RUN) for grade in GRADES])
        file = FileSlice(
            document,
            ranges,
            context,
            dimmed,
            inactive,
            lit_units,
            shown,
            dict(zip(GRADES, by_grade, strict=True)),
            {grade: _runs(graded[grade], _CONTEXT_RUN) for grade in (REACH, CARRIED)},
            unit_grades,
        )
        return file, remarks

    def _remarks(self, base: int, notes: Iterable[Note]) -> list[Remark]:
        document = self.file.document
        return [Remark(document, (base + start, base + end), text) for start, end, text in notes]


def shows(function: Function, nodes: set[int]) -> bool:
    """Whether the nodes stand for any text. A bare global has only its declaration."""
    return any(map(function.tokens.__getitem__, nodes)) or any(_declared(function, nodes))


def _paint_unit(
    size: int, functions: Sequence[Function], lit: dict[Function, Lit] | None
) -> bytes | bytearray:
    colours = bytearray(_DIMMED) * size
    light = bytearray(size)
    context: list[tuple[list[Tokens], bytes]] = []
    for position, grade in enumerate(GRADES if lit else ()):
        coat, pieces, is_new = bytearray(size), list[Tokens](), False
        for function, grades in (lit or {}).items():
            nodes = grades[position]
            new = nodes - grades[position - 1] if position else nodes
            if new:
                is_new = True
                _coat(coat, set(map(function.tokens.__getitem__, new)), _LIT)
                pieces += _declared(function, new)
        if is_new:
            find, lit_byte, bits = coat.find, _LIT[0], _GRADE_BITS[grade]
            for function in functions:
                pieces += [
                    t for start, end, t in function.structures if find(lit_byte, start, end) >= 0
                ]
            context.append((pieces, bytes([_CONTEXT[0] | bits])))
            light = bytearray(_mix(light, coat.replace(_LIT, bytes([lit_byte | bits]))))
    for pieces, colour in reversed(context):
        _coat(colours, pieces, colour)
    # What was not understood is never dimmed, whether the walk came by it or not.
    _coat(
        colours, [note[:2] for each in functions for note in each.approximations], _BRIGHT_CONTEXT
    )
    # Lit text has its own grade, whatever it is context for.
    return _mix(_mask(colours, light.translate(_UNLIT)), light) if context else colours


def _with_blanks(ranges: list[Span], grades: list[list[Span]]) -> list[list[Span]]:
    """A blank between two grades within one range goes to the first, so that none is left over."""
    if sum(map(len, grades)) == len(ranges):
        return grades
    whole = {end for _, end in ranges}
    starts = sorted([start for spans in grades for start, _ in spans])
    return [
        [
            span if span[1] in whole else (span[0], starts[bisect_left(starts, span[1])])
            for span in spans
        ]
        for spans in grades
    ]


def _notes(functions: Sequence[Function], colours: bytes | bytearray) -> Iterable[Note]:
    for function in functions:
        yield from function.approximations
        yield from (note for note in function.assumptions if _LIT in colours[note.start : note.end])


def _declared(function: Function, nodes: set[int]) -> list[Tokens]:
    return [tokens for tokens, uses in function.declarations if not nodes.isdisjoint(uses)]


def _coat(colours: bytearray, pieces: Iterable[Tokens], colour: bytes) -> None:
    size, byte = len(colours), colour[0]
    for tokens in pieces:
        for at in range(0, len(tokens), 2):
            start, end = tokens[at], tokens[at + 1]
            if start < 0 or end > size:
                start, end = max(start, 0), min(end, size)
            if end == start + 1:
                colours[start] = byte
            elif start < end:
                colours[start:end] = colour * (end - start)


def _mix(first: bytes | bytearray, second: bytes | bytearray) -> bytes:
    return (int.from_bytes(first) | int.from_bytes(second)).to_bytes(len(first))


def _mask(first: bytes | bytearray, second: bytes | bytearray) -> bytes:
    return (int.from_bytes(first) & int.from_bytes(second)).to_bytes(len(first))


def _translated(pictures: list[tuple[int, bytes]], table: bytes) -> list[tuple[int, bytes]]:
    return [(base, picture.translate(table)) for base, picture in pictures]


def _runs(pictures: list[tuple[int, bytes]], pattern: re.Pattern[bytes]) -> list[Span]:
    found: list[Span] = []
    for base, picture in pictures:
        spans = map(re.Match.span, pattern.finditer(picture))
        found += [(base + start, base + end) for start, end in spans] if base else spans
    return found
