"""From the lit nodes of one file to ranges of text: lit, kept as context, or dimmed.

Each byte gets a colour, and the ranges are read off with regular expressions. That keeps the work
for each token to one assignment.
"""

import re
from collections.abc import Iterable, Sequence

from slicelens.indexing.linked_program import LinkedFile
from slicelens.ir.details import Span, Tokens
from slicelens.ir.function import Function, Note
from slicelens.queries.results import FileSlice, Remark

# Where two coats are mixed with `|`, the later of these shows.
_DIMMED, _CONTEXT, _LIT, _INACTIVE = b"\x01", b"\x03", b"\x07", b"\x0f"

# A blank is its colour with a high bit. No range starts or ends with one, nor is a lit one broken
# by a line end.
_BLANKS = bytes(
    0x20 if byte in b"\r\n" else 0x10 if byte in b" \t\f\v" else 0 for byte in range(256)
)
_LIT_RUN = re.compile(rb"\x07(?:[\x07\x11\x13\x17]*\x07)?")
_CONTEXT_RUN = re.compile(rb"\x03(?:[\x03\x11\x13\x21\x23]*\x03)?")
_DIMMED_RUN = re.compile(rb"\x01(?:[\x01\x11\x13\x21\x23]*\x01)?")
_INACTIVE_RUN = re.compile(rb"\x0f(?:[\x0f\x1f\x2f]*\x0f)?")


class Canvas:
    def __init__(self, file: LinkedFile) -> None:
        self.file = file
        self.whole = False
        """Otherwise only the units in `lit` are shown."""
        self.lit: dict[int, dict[Function, set[int]]] = {}
        """By the unit's position in the outline."""
        self.kept: list[Span] = []

    def paint(self) -> tuple[FileSlice, list[Remark]]:
        document, outline = self.file.document, self.file.record.outline
        positions = range(len(outline.units)) if self.whole else sorted(self.lit)
        extents = [(outline.units[each].start, outline.units[each].end) for each in positions]
        colours = bytearray(_CONTEXT) * len(document.data)
        if self.whole:
            _coat(colours, outline.comments, _DIMMED)
        remarks = self._remarks(0, (*outline.assumptions, *outline.approximations))
        lit_units = []
        for position, (start, end) in zip(positions, extents, strict=True):
            built = self.file.record.units[position]
            if built is None or built.is_missing:
                colours[start:end] = _CONTEXT * (end - start)
                continue
            functions = [body.function for body in built.bodies]
            colours[start:end] = coats = _paint_unit(end - start, functions, self.lit.get(position))
            if _LIT in coats:
                lit_units.append(outline.units[position])
                remarks += self._remarks(start, _notes(functions, coats))
        for start, end in self.kept:
            colours[start:end] = colours[start:end].replace(_DIMMED, _CONTEXT)
        _coat(colours, outline.inactive, _INACTIVE)
        shown = [(0, len(colours))] if self.whole else extents
        pictures = [
            (start, _mix(colours[start:end], document.parsable[start:end].translate(_BLANKS)))
            for start, end in shown
        ]
        ranges, context, dimmed, inactive = (
            _runs(pictures, pattern)
            for pattern in (_LIT_RUN, _CONTEXT_RUN, _DIMMED_RUN, _INACTIVE_RUN)
        )
        return FileSlice(document, ranges, context, dimmed, inactive, lit_units, shown), remarks

    def _remarks(self, base: int, notes: Iterable[Note]) -> list[Remark]:
        document = self.file.document
        return [Remark(document, (base + start, base + end), text) for start, end, text in notes]


def shows(function: Function, nodes: set[int]) -> bool:
    """Whether the nodes stand for any text. A bare global has only its declaration."""
    return any(map(function.tokens.__getitem__, nodes)) or any(_declared(function, nodes))


def _paint_unit(
    size: int, functions: Sequence[Function], lit: dict[Function, set[int]] | None
) -> bytes | bytearray:
    colours = bytearray(_DIMMED) * size
    # What was not understood is never dimmed, whether the walk came by it or not.
    context: list[Tokens] = [note[:2] for each in functions for note in each.approximations]
    if not lit:
        _coat(colours, context, _CONTEXT)
        return colours
    light = bytearray(size)
    for function, nodes in lit.items():
        _coat(light, set(map(function.tokens.__getitem__, nodes)), _LIT)
        context += _declared(function, nodes)
    find, lit_byte = light.find, _LIT[0]
    for function in functions:
        context += [
            tokens for start, end, tokens in function.structures if find(lit_byte, start, end) >= 0
        ]
    _coat(colours, context, _CONTEXT)
    return _mix(colours, light)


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


def _runs(pictures: list[tuple[int, bytes]], pattern: re.Pattern[bytes]) -> list[Span]:
    found: list[Span] = []
    for base, picture in pictures:
        spans = map(re.Match.span, pattern.finditer(picture))
        found += [(base + start, base + end) for start, end in spans] if base else spans
    return found
