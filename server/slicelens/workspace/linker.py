"""Keeps one language's program linked, or stands in for it until it is."""

from collections.abc import Sequence

from slicelens.slicing.program import Program
from slicelens.workspace.cache import Cache
from slicelens.workspace.criteria import Criterion
from slicelens.workspace.documents import Document
from slicelens.workspace.index import Index
from slicelens.workspace.linking import Linked, LinkedFile, bodies_of, types_of
from slicelens.workspace.monitor import Monitor, NotReadyError
from slicelens.workspace.records import BuiltUnit
from slicelens.workspace.saved_programs import SavedProgram
from slicelens.workspace.sources import Sources

FIRST_LINK = "Linking"


class Linker:
    def __init__(
        self, index: Index, sources: Sources, monitor: Monitor, cache: Cache | None
    ) -> None:
        self._cache = cache
        self._index = index
        self._sources = sources
        self._monitor = monitor
        self._latest: Linked | None = None
        self._revision = 0
        self._linked_revision = -1

    @property
    def is_ready(self) -> bool:
        return self._linked_revision == self._revision

    @property
    def has_linked(self) -> bool:
        return self._linked_revision >= 0

    def invalidate(self) -> None:
        self._revision += 1

    def link(self, criteria: Sequence[Criterion] = ()) -> Linked:
        if self._monitor.provisional and criteria:
            return self._link_units(criteria)
        hurried = not self._index.is_small and self._monitor.is_hurried(self._size(criteria))
        if not self.is_ready:
            self._link_all(hurried)
        assert self._latest is not None
        return self._latest

    def _size(self, criteria: Sequence[Criterion]) -> int:
        files = self._own_units(criteria)
        return sum(len(body.function.ops) for body in bodies_of(files))

    def _link_all(self, hurried: bool) -> None:
        index, monitor, revision = self._index, self._monitor, self._revision
        previous = self._latest.program if self._latest else None
        index.settle()
        if hurried and (previous is None or not index.is_nearly_complete):
            raise NotReadyError
        index.complete()
        files = []
        for path in index.files:
            record = index.records[path]
            document = self._sources.find(path) or Document(path, b"")
            files.append(LinkedFile(document, record, record.units, record.bodies))
        bodies, types = bodies_of(files), types_of(files)
        # Code that could not be analysed may call, read and write anything.
        partial = not all(file.record.sound for file in files)
        faultless = all(file.record.faultless for file in files)
        saved = None if self.has_linked or not faultless else self._saved_program()
        linkage = None
        if (
            previous is None
            or previous.partial != partial
            or not previous.can_relink(bodies, types)
        ):
            if hurried:
                raise NotReadyError
            monitor.progress("Linking again" if self.has_linked else FIRST_LINK, 0, 0)
            if previous and previous.linkage.is_huge:
                previous = self._latest = None  # There may be no room for both.
            linkage = saved.load(bodies) if saved else None
        if (
            previous
            and previous.partial == partial
            and (bodies, types) == (previous.bodies, previous.types)
        ):
            program = previous
        else:
            program = Program(
                bodies,
                types,
                partial=partial,
                previous=previous,
                linkage=linkage,
                check=monitor.checkpoint,
            )
        self._latest, self._linked_revision = Linked(program, files, provisional=False), revision
        if saved:
            program.cores = saved
            if linkage is None:
                saved.store(program)

    def _saved_program(self) -> SavedProgram | None:
        unsaved = any(map(self._sources.is_unsaved, self._sources.buffers))
        if self._cache is None or self._index.is_small or unsaved:
            return None
        return SavedProgram(self._cache, self._index, self._monitor)

    def _link_units(self, criteria: Sequence[Criterion]) -> Linked:
        files = self._own_units(criteria)
        types = [each for file in files for unit in file.units if unit for each in unit.types]
        program = Program(bodies_of(files), types, partial=True, check=self._monitor.checkpoint)
        return Linked(program, files, provisional=True)

    def _own_units(self, criteria: Sequence[Criterion]) -> list[LinkedFile]:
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
