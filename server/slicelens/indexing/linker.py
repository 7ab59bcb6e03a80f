"""Builds one language's whole program from the index, and keeps it up to date."""

from collections.abc import Sequence

from slicelens.files.documents import Document
from slicelens.files.sources import Sources
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.index import Index
from slicelens.indexing.linked_program import Linked, LinkedFile, Outside, bodies_of, types_of
from slicelens.indexing.outside_names import OutsideNames
from slicelens.runtime.monitor import Monitor, NotReadyError, Stage
from slicelens.slicing.program import Program
from slicelens.storage.cache import Cache
from slicelens.storage.records import BuiltUnit
from slicelens.storage.saved_programs import SavedProgram


class Linker:
    """Produces a `Linked` program in the cheapest of three ways.

    After an edit that leaves every function's facts equal, such as `x + 1` to `x + 2`, the changed
    bodies are swapped into the previous program. Otherwise the linkage is computed from scratch, or
    loaded from the disk cache. For a provisional answer only the criteria's own units are linked,
    and all other functions count as unknown code.
    """

    def __init__(
        self,
        index: Index,
        outside_names: OutsideNames,
        sources: Sources,
        monitor: Monitor,
        cache: Cache | None,
    ) -> None:
        self._outside_names = outside_names
        self._cache = cache
        self._index = index
        self._sources = sources
        self._monitor = monitor
        self._latest: Linked | None = None
        self._revision = 0
        self._linked_revision = -1

    @property
    def is_ready(self) -> bool:
        """Whether the latest program reflects every change."""
        return self._linked_revision == self._revision

    @property
    def has_linked(self) -> bool:
        return self._linked_revision >= 0

    def invalidate(self) -> None:
        self._revision += 1

    def poll(self) -> bool:
        """Whether the names in skipped files have changed on disk."""
        return self._outside_names.poll()

    def link(self, criteria: Sequence[Criterion] = ()) -> Linked:
        """Raises `NotReadyError` if the monitor is hurried and much work remains."""
        if self._monitor.provisional and criteria:
            return self._link_provisionally(criteria)
        hurried = not self._index.is_small and self._monitor.is_hurried(
            self._instruction_count(criteria)
        )
        if not self.is_ready:
            self._link_all(hurried)
        assert self._latest is not None
        return self._latest

    def _instruction_count(self, criteria: Sequence[Criterion]) -> int:
        files = self._units_of_criteria(criteria)
        return sum(len(body.function.ops) for body in bodies_of(files))

    def _link_all(self, hurried: bool) -> None:
        index, revision = self._index, self._revision
        index.invalidate_dependents()
        if hurried and (self._latest is None or not index.is_nearly_complete):
            raise NotReadyError
        index.complete()
        files = []
        for path in index.files:
            record = index.records[path]
            document = self._sources.find(path) or Document(path, b"")
            files.append(LinkedFile(document, record, record.units, record.bodies))
        names = self._outside_names.names(files)
        edited = self._latest.edited(files) if self._latest else None
        if self._latest and edited is not None and names is self._latest.outside.names:
            outside = self._latest.outside
        else:
            outside = Outside(names, self._outside_names.symbols(names, files))
        if self._latest and edited is not None and outside.symbols == self._latest.outside.symbols:
            program, saved = self._latest.program, self._latest.saved
            if edited:
                program, saved = program.replacing(edited), None
            self._set_latest(Linked(program, files, False, saved, outside), revision)
        elif hurried:
            raise NotReadyError
        else:
            self._link_from_scratch(files, outside, revision)

    def _link_from_scratch(self, files: list[LinkedFile], outside: Outside, revision: int) -> None:
        if self._latest and self._latest.program.linkage.is_huge:
            self._latest = None  # Two such programs may not fit in memory.
        faultless = all(file.record.faultless for file in files)
        saved = None if self.has_linked or not faultless else self._saved_program(outside)
        self._monitor.progress(Stage.LATER_LINK if self.has_linked else Stage.FIRST_LINK, 0, 0)
        bodies = bodies_of(files)
        linkage = saved.load(bodies) if saved else None
        # Code that could not be analysed may call, read and write anything.
        partial = not all(file.record.covers_all_code for file in files)
        program = Program(
            bodies,
            types_of(files),
            partial=partial,
            named_outside=outside.symbols,
            linkage=linkage,
            check=self._monitor.checkpoint,
        )
        self._set_latest(Linked(program, files, False, saved, outside), revision)
        if saved and linkage is None:
            saved.store(program)

    def _set_latest(self, linked: Linked, revision: int) -> None:
        self._latest = linked
        self._linked_revision = revision

    def _saved_program(self, outside: Outside) -> SavedProgram | None:
        unsaved = any(map(self._sources.is_unsaved, self._sources.buffers))
        if self._cache is None or self._index.is_small or unsaved:
            return None
        index = self._index
        files = ((index.lowering(path).setup, index.records[path]) for path in index.files)
        return SavedProgram(self._cache, files, outside.symbols, self._monitor.checkpoint)

    def _link_provisionally(self, criteria: Sequence[Criterion]) -> Linked:
        files = self._units_of_criteria(criteria)
        types = [each for file in files for unit in file.units if unit for each in unit.types]
        program = Program(bodies_of(files), types, partial=True, check=self._monitor.checkpoint)
        return Linked(program, files, provisional=True)

    def _units_of_criteria(self, criteria: Sequence[Criterion]) -> list[LinkedFile]:
        files = []
        for path, document in sorted({each.path: each.document for each in criteria}.items()):
            record = self._index.record(path)
            units: list[BuiltUnit | None] = [None] * len(record.units)
            for criterion in criteria:
                if criterion.path == path:
                    for position in record.units_touching(*criterion.span):
                        units[position] = self._index.unit(record, position)
            bodies = [body for unit in units if unit for body in unit.bodies]
            files.append(LinkedFile(document, record, units, bodies))
        return files
