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
from slicelens.slicing.cores import uses_core
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.storage.records import BuiltUnit, FileRecord
from slicelens.storage.saved_programs import SavedProgram

Site = tuple[int, int]
"""A function's index in the program, and one of its nodes."""


class Placement(NamedTuple):
    """A function with the document and the unit that it lies in. Its own spans are relative to
    `unit.start`, so a token at 4 in a unit that starts at 100 is at byte 104 of the document."""

    document: Document
    unit: Unit
    function: Function

    def spans(self, node: int) -> list[Span]:
        """A node's tokens, as offsets into the document."""
        offsets = [self.unit.start + offset for offset in self.function.tokens[node]]
        return list(zip(offsets[0::2], offsets[1::2], strict=True))


class LinkedFile(NamedTuple):
    """One file's part of a linked program, with the text that it was lowered from."""

    document: Document
    record: FileRecord
    units: Sequence[BuiltUnit | None]
    """Parallel to the outline's units. None for those that a provisional program leaves out."""
    bodies: Sequence[Body]


class Outside(NamedTuple):
    """The names that skipped files use, and the program's symbols that those may mean."""

    names: frozenset[str]
    symbols: frozenset[str]


NOTHING_OUTSIDE = Outside(frozenset(), frozenset())


class Linked:
    """A `Program` and its source files, as an immutable snapshot: later edits do not change it.

    The engine knows functions only by index. They are numbered file by file and unit by unit, so if
    `a.c` defines `f` and `g`, and `b.c` defines `h`, then `h` is function 2. `sites` maps source
    text to nodes, and `place` maps a function back to source text.
    """

    def __init__(
        self,
        program: Program,
        files: Sequence[LinkedFile],
        provisional: bool,
        saved: SavedProgram | None = None,
        outside: Outside = NOTHING_OUTSIDE,
    ) -> None:
        self.outside = outside
        self.saved = saved
        self.program = program
        self.provisional = provisional
        """The program holds only the criteria's own units."""
        self.files = {file.document.path: file for file in files}
        self.faulty = (
            [] if provisional else [file for file in files if not file.record.covers_all_code]
        )
        """Files with code that could not be analysed, and is missing from the program."""
        self._files_in_order = files
        self._file_starts = [0, *accumulate(len(file.bodies) for file in files)]
        """The index of each file's first function."""
        self._start_of_file = dict(zip(self.files, self._file_starts, strict=False))
        self._unit_starts: dict[str, list[int]] = {}

    def keeping_core(self, options: Options) -> AbstractContextManager[None]:
        """Wrap a walk in this to load the program's core from the disk cache before it, and to
        save a new core after it. The walk itself then does no I/O."""
        if self.saved is None or not uses_core(options):
            return nullcontext()
        return self.saved.keeping_core(self.program, options)

    def edited(self, files: Sequence[LinkedFile]) -> dict[int, Body] | None:
        """The bodies that differ in a later state of the files, by function index. None if the
        change needs a new linkage. This runs at each keystroke, so it skips files that did not
        change."""
        if len(files) != len(self._files_in_order):
            return None
        found: dict[int, Body] = {}
        for new, old, first in zip(files, self._files_in_order, self._file_starts, strict=False):
            if new.bodies is old.bodies:
                continue
            if _linkage_inputs(new) != _linkage_inputs(old):
                return None
            for index, (body, before) in enumerate(zip(new.bodies, old.bodies, strict=True), first):
                if body is not before:
                    found[index] = body
        return found

    def sites(self, criteria: Iterable[Criterion]) -> list[Site]:
        """The nodes that the criteria stand for."""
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
        file = self._files_in_order[bisect_right(self._file_starts, function) - 1]
        return file, bisect_right(self._unit_starts_in(file.document.path), function) - 1

    def functions_of(self, path: str, position: int) -> range:
        """The indices of the functions in the file's unit at this position."""
        starts = self._unit_starts_in(path)
        return range(starts[position], starts[position + 1])

    def _unit_starts_in(self, path: str) -> list[int]:
        if path not in self._unit_starts:
            counts = (len(unit.bodies) if unit else 0 for unit in self.files[path].units)
            self._unit_starts[path] = list(accumulate(counts, initial=self._start_of_file[path]))
        return self._unit_starts[path]


def _linkage_inputs(file: LinkedFile) -> object:
    """All that the linkage is computed from in this file."""
    record = file.record
    return record.path, record.covers_all_code, record.types, [body.facts for body in file.bodies]


def bodies_of(files: Iterable[LinkedFile]) -> list[Body]:
    return list(chain.from_iterable(file.bodies for file in files))


def types_of(files: Iterable[LinkedFile]) -> list[TypeDeclaration]:
    return list(chain.from_iterable(file.record.types for file in files))
