"""A linked program, together with where in the text each of its functions lies."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import accumulate, chain
from typing import NamedTuple

from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.ir.details import Span, TypeDeclaration
from slicelens.ir.function import Function
from slicelens.ir.language import Unit
from slicelens.slicing.body import Body
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.storage.records import BuiltUnit, FileRecord
from slicelens.storage.saved_programs import SavedProgram

Site = tuple[int, int]
"""A function's index in the program, and one of its nodes."""


class Placement(NamedTuple):
    """A function's spans are relative to `unit.start`."""

    document: Document
    unit: Unit
    function: Function

    def spans(self, node: int) -> list[Span]:
        """A node's tokens, as offsets into the document."""
        offsets = [self.unit.start + offset for offset in self.function.tokens[node]]
        return list(zip(offsets[0::2], offsets[1::2], strict=True))


class LinkedFile(NamedTuple):
    document: Document
    record: FileRecord
    units: Sequence[BuiltUnit | None]
    """Parallel to the outline's units. None for those that a provisional program leaves out."""
    bodies: Sequence[Body]


class Linked:
    """A snapshot: later edits do not change it."""

    def __init__(
        self,
        program: Program,
        files: Sequence[LinkedFile],
        provisional: bool,
        saved: SavedProgram | None = None,
    ) -> None:
        self.saved = saved
        self.program = program
        self.provisional = provisional
        self.files = {file.document.path: file for file in files}
        self.faulty = [] if provisional else [file for file in files if not file.record.sound]
        """Files with code that could not be analysed, and is missing from the program."""
        self._order = files
        self._firsts = [0, *accumulate(len(file.bodies) for file in files)]
        self._first_of = dict(zip(self.files, self._firsts, strict=False))
        self._unit_firsts: dict[str, list[int]] = {}

    def keeping_core(self, options: Options) -> AbstractContextManager[None]:
        """To put around a walk, so that all reading and writing of the disk cache is outside it."""
        if self.saved is None or options.function_scope:
            return nullcontext()
        return self.saved.keeping_core(self.program, options)

    def edited(self, files: Sequence[LinkedFile]) -> dict[int, Body] | None:
        """The functions that are new in a later state of the files, or None if that needs another
        linkage. This runs at each keystroke, so it looks only into files that changed."""
        if len(files) != len(self._order):
            return None
        found: dict[int, Body] = {}
        for new, old, first in zip(files, self._order, self._firsts, strict=False):
            if new.bodies is old.bodies:
                continue
            if _outside_view(new) != _outside_view(old):
                return None
            for index, (body, before) in enumerate(zip(new.bodies, old.bodies, strict=True), first):
                if body is not before:
                    found[index] = body
        return found

    def sites(self, criteria: Iterable[Criterion]) -> list[Site]:
        found: set[Site] = set()
        for criterion in criteria:
            record = self.files[criterion.path].record
            for position in record.units_touching(*criterion.span):
                start = record.outline.units[position].start
                for index in self.functions_of(criterion.path, position):
                    nodes = criterion.nodes(self.program.bodies[index].function, start)
                    found.update((index, node) for node in nodes)
        return sorted(found)

    def place(self, function: int) -> Placement:
        file, position = self.unit_of(function)
        unit = file.record.outline.units[position]
        return Placement(file.document, unit, self.program.bodies[function].function)

    def unit_of(self, function: int) -> tuple[LinkedFile, int]:
        """The function's file, and the position of its unit in the outline."""
        file = self._order[bisect_right(self._firsts, function) - 1]
        return file, bisect_right(self._firsts_in(file.document.path), function) - 1

    def functions_of(self, path: str, position: int) -> range:
        firsts = self._firsts_in(path)
        return range(firsts[position], firsts[position + 1])

    def _firsts_in(self, path: str) -> list[int]:
        if path not in self._unit_firsts:
            counts = (len(unit.bodies) if unit else 0 for unit in self.files[path].units)
            self._unit_firsts[path] = list(accumulate(counts, initial=self._first_of[path]))
        return self._unit_firsts[path]


def _outside_view(file: LinkedFile) -> object:
    record = file.record
    return record.path, record.sound, record.types, [body.facts for body in file.bodies]


def bodies_of(files: Iterable[LinkedFile]) -> list[Body]:
    return list(chain.from_iterable(file.bodies for file in files))


def types_of(files: Iterable[LinkedFile]) -> list[TypeDeclaration]:
    return list(chain.from_iterable(file.record.types for file in files))
