"""From the nodes of a slice to ranges of text: lit, kept as context, or dimmed.

Each byte of a file gets a colour, later coats covering earlier ones, and the ranges are read off
with regular expressions. That keeps the work for each token to one assignment.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from slicelens.ir.details import Span
from slicelens.ir.function import Function, Note
from slicelens.workspace.criteria import Criterion
from slicelens.workspace.linking import Linked, LinkedFile
from slicelens.workspace.results import FileSlice, Remark, Slice

_NONE, _DIMMED, _CONTEXT, _LIT, _INACTIVE = (bytes([colour]) for colour in range(5))

# Blanks keep their colour in the low bits. A range neither starts nor ends with one.
_BLANKS = bytes(
    0x20 if byte in b"\r\n" else 0x10 if byte in b" \t\f\v" else 0 for byte in range(256)
)
_LIT_RUN = re.compile(rb"\x03(?:[\x03\x11-\x13]*\x03)?")
_CONTEXT_RUN = re.compile(rb"\x02(?:[\x02\x11\x12\x21\x22]*\x02)?")
_DIMMED_RUN = re.compile(rb"\x01(?:[\x01\x11\x12\x21\x22]*\x01)?")
_INACTIVE_RUN = re.compile(rb"\x04(?:[\x04\x14\x24]*\x04)?")


class Finding(NamedTuple):
    """What one walk found."""

    linked: Linked
    criteria: tuple[Criterion, ...]
    function_scope: bool
    nodes: Mapping[int, set[int]]
    edges_traversed: int


def paint(
    findings: Sequence[Finding], include: Collection[str], check: Callable[[], None]
) -> Slice:
    canvases: dict[str, _Canvas] = {}
    remarks: list[Remark] = []
    for finding in findings:
        _sketch(finding, include, canvases)
        remarks += _assumptions(finding)
    files = []
    for path in sorted(canvases):
        check()
        files.append(canvases[path].finish())
        remarks += canvases[path].remarks
    return Slice(
        criteria=list(dict.fromkeys(each for finding in findings for each in finding.criteria)),
        files=files,
        complete=not any(each.linked.provisional or each.linked.faulty for each in findings),
        assumptions=[remark for _, remark in sorted({r.order: r for r in remarks}.items())],
        edges_traversed=sum(finding.edges_traversed for finding in findings),
    )


def _sketch(finding: Finding, include: Collection[str], canvases: dict[str, "_Canvas"]) -> None:
    """Note which files and units are shown, and which of their nodes are lit."""
    linked = finding.linked

    def canvas_of(file: LinkedFile) -> _Canvas:
        path = file.document.path
        if path not in canvases:
            canvases[path] = _Canvas(file)
        canvases[path].whole |= not finding.function_scope
        return canvases[path]

    own: set[int] = set()
    for criterion in finding.criteria:
        canvas = canvas_of(file := linked.files[criterion.path])
        for position in file.record.units_touching(criterion.start + 1, criterion.end - 1):
            canvas.lit.setdefault(position, {})
            own.update(linked.functions_of(criterion.path, position))
        # An empty chop lights neither of its ends.
        canvas.kept.append(criterion.span)
    for index, nodes in finding.nodes.items():
        if nodes and (index in own or not finding.function_scope):
            file, position = linked.unit_of(index)
            function = linked.program.bodies[index].function
            if any(function.tokens[node] for node in nodes):
                lit = canvas_of(file).lit.setdefault(position, {})
                lit[function] = lit[function] | nodes if function in lit else nodes
    if not finding.function_scope:
        for path in include:
            if path in linked.files:
                canvas_of(linked.files[path])


def _assumptions(finding: Finding) -> Iterable[Remark]:
    linked = finding.linked
    for index, note in linked.program.assumptions(finding.nodes):
        document, unit, _ = linked.place(index)
        yield Remark(document, (unit.start + note.start, unit.start + note.end), note.message)
    for file in linked.faulty:
        for document, span, reason in failures(file):
            yield Remark(document, span, f"This code could not be analysed: {reason}")


def failures(file: LinkedFile) -> Iterable[Remark]:
    if file.record.failure:
        yield Remark(file.document, (0, 0), file.record.failure)
    for unit, built in zip(file.record.outline.units, file.units, strict=True):
        if built is not None and built.failure:
            yield Remark(file.document, (unit.start, unit.end), built.failure)


class _Canvas:
    def __init__(self, file: LinkedFile) -> None:
        self.file = file
        self.whole = False
        self.lit: dict[int, dict[Function, set[int]]] = {}
        """By the unit's position in the outline."""
        self.kept: list[Span] = []
        self.remarks: list[Remark] = []
        self._colours = bytearray(len(file.document.data))

    def finish(self) -> FileSlice:
        outline = self.file.record.outline
        positions = range(len(outline.units)) if self.whole else sorted(self.lit)
        extents = [(outline.units[each].start, outline.units[each].end) for each in positions]
        shown = [(0, len(self._colours))] if self.whole else extents
        self._fill(shown, _CONTEXT)
        if self.whole:
            self._fill(outline.comments, _DIMMED)
        lit_units = [outline.units[each] for each in positions if self._paint_unit(each)]
        self._remark(0, (*outline.assumptions, *outline.approximations))
        colours = self._colours
        for start, end in self.kept:
            colours[start:end] = colours[start:end].replace(_DIMMED, _CONTEXT)
        for start, end in outline.inactive:
            if self.whole or any(first <= start < last for first, last in extents):
                self._fill([(start, end)], _INACTIVE)
        runs = self._runs(shown, (_LIT_RUN, _CONTEXT_RUN, _DIMMED_RUN, _INACTIVE_RUN))
        return FileSlice(self.file.document, runs[0], runs[1], runs[2], runs[3], lit_units, shown)

    def _paint_unit(self, position: int) -> bool:
        """Whether anything in it is lit."""
        unit, built = self.file.record.outline.units[position], self.file.record.units[position]
        if built is None or built.failure or unit.start == unit.end:
            return False
        base, size = unit.start, unit.end - unit.start
        functions = [body.function for body in built.bodies]
        lit = self.lit.get(position, {})
        tokens: set[Span] = set()
        for function, nodes in lit.items():
            for offsets in set(map(function.tokens.__getitem__, nodes)):
                if len(offsets) == 2:
                    tokens.add(offsets)
                else:
                    tokens.update(_pairs(offsets))
        # What was not understood is never dimmed, whether the walk came by it or not.
        context = [note[:2] for function in functions for note in function.approximations]
        if tokens:
            starts = sorted(start for start, _ in tokens)
            for function in functions:
                context += _context(function, starts, lit.get(function, set()))
                self._remark(base, function.approximations)
        colours = bytearray(_DIMMED * size)
        for spans, colour in ((context, _CONTEXT), (tokens, _LIT)):
            for start, end in spans:
                if 0 <= start < end <= size:
                    colours[start:end] = colour * (end - start)
        self._colours[base : base + size] = colours
        return bool(tokens)

    def _remark(self, base: int, notes: Iterable[Note]) -> None:
        for start, end, message in notes:
            self.remarks.append(Remark(self.file.document, (base + start, base + end), message))

    def _fill(self, spans: Iterable[Span], colour: bytes) -> None:
        for start, end in spans:
            self._colours[start:end] = colour * (min(end, len(self._colours)) - start)

    def _runs(self, shown: list[Span], patterns: Sequence[re.Pattern[bytes]]) -> list[list[Span]]:
        found: list[list[Span]] = [[] for _ in patterns]
        for start, end in shown:
            blanks = self.file.document.parsable[start:end].translate(_BLANKS)
            merged = int.from_bytes(blanks) | int.from_bytes(self._colours[start:end])
            picture = merged.to_bytes(len(blanks))
            for spans, pattern in zip(found, patterns, strict=True):
                spans += [
                    (start + run.start(), start + run.end()) for run in pattern.finditer(picture)
                ]
        return found


def _context(function: Function, lit_starts: list[int], nodes: set[int]) -> Iterable[Span]:
    for start, end, tokens in function.structures:
        following = bisect_left(lit_starts, start)
        if following < len(lit_starts) and lit_starts[following] < end:
            yield from _pairs(tokens)
    for tokens, uses in function.declarations:
        if not nodes.isdisjoint(uses):
            yield from _pairs(tokens)


def _pairs(offsets: Sequence[int]) -> Iterable[Span]:
    return zip(offsets[0::2], offsets[1::2], strict=True)
