"""From pieces of a file's text to the instructions that they stand for."""

from collections.abc import Iterable, Iterator, Sequence

from slicelens.indexing.linked_program import LinkedFile
from slicelens.ir.details import Span, Tokens
from slicelens.ir.language import Unit
from slicelens.slicing.body import Body

Code = dict[Body, set[int]]
"""Some nodes of some functions. Unlike sites, it needs no linked program."""


def add_code(code: Code, more: Code) -> None:
    for body, nodes in more.items():
        if nodes:
            code.setdefault(body, set()).update(nodes)


def lowered_units(file: LinkedFile) -> Iterator[tuple[Unit, Sequence[Body]]]:
    for unit, built in zip(file.record.outline.units, file.units, strict=True):
        if built is not None and built.bodies:
            yield unit, built.bodies


def code_at(file: LinkedFile, spans: Iterable[Span]) -> Code:
    """The nodes that have a token in the spans. Text that is no node's stands for what it holds
    together: a bare declaration for the variable's uses, a brace for its block, and a function's
    header for the whole function."""
    by_unit: dict[int, list[Span]] = {}
    for start, end in spans:
        for position in file.record.units_touching(start, end):
            by_unit.setdefault(position, []).append((start, end))
    code: Code = {}
    for position, own in by_unit.items():
        if built := file.units[position]:
            add_code(code, _in_unit(file.record.outline.units[position], built.bodies, own))
    return code


def nodes_at(unit: Unit, bodies: Sequence[Body], spans: Iterable[Span]) -> Code:
    """Only the nodes that have a token in the spans."""
    marks = _Marks(unit.end - unit.start, _relative(unit, spans))
    return {
        body: {n for n, tokens in enumerate(body.function.tokens) if tokens and marks.touch(tokens)}
        for body in bodies
    }


def _in_unit(unit: Unit, bodies: Sequence[Body], spans: list[Span]) -> Code:
    code, size = nodes_at(unit, bodies, spans), unit.end - unit.start
    covered = _Marks(size, (body.function.tokens[node] for body in code for node in code[body]))
    for span in _relative(unit, spans):
        if covered.touch(span):
            continue
        declared = [
            (body, uses)
            for body in bodies
            for tokens, uses in body.function.declarations
            if _overlap(tokens, span)
        ]
        for body, uses in declared:
            code[body].update(uses)
        held = [
            (unit.start + start, unit.start + end)
            for body in bodies
            for start, end, tokens in body.function.structures
            if _overlap(tokens, span)
        ]
        if held and not declared:
            smallest = min(held, key=lambda extent: extent[1] - extent[0])
            add_code(code, nodes_at(unit, bodies, [smallest]))
    return code


def _relative(unit: Unit, spans: Iterable[Span]) -> Iterator[Span]:
    return ((max(start - unit.start, 0), end - unit.start) for start, end in spans)


def _overlap(tokens: Tokens, span: Span) -> bool:
    return any(tokens[at] < span[1] and span[0] < tokens[at + 1] for at in range(0, len(tokens), 2))


class _Marks:
    """A set of a unit's bytes."""

    def __init__(self, size: int, pieces: Iterable[Tokens]) -> None:
        self._marked = marked = bytearray(size)
        for tokens in set(pieces):
            for at in range(0, len(tokens), 2):
                start, end = max(tokens[at], 0), min(tokens[at + 1], size)
                if start < end:
                    marked[start:end] = b"\1" * (end - start)

    def touch(self, tokens: Tokens) -> bool:
        find = self._marked.find
        if len(tokens) == 2:
            return find(1, max(tokens[0], 0), tokens[1]) >= 0
        return any(
            find(1, max(tokens[at], 0), tokens[at + 1]) >= 0 for at in range(0, len(tokens), 2)
        )
