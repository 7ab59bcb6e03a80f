"""The lowered files of one language in a workspace, updated incrementally.

The index is consistent after every step. A checkpoint between two steps may therefore cancel the
work, or serve other requests, and nothing that was finished is lost.
"""

import pickle
from collections.abc import Iterable

from slicelens.files.paths import is_inside
from slicelens.files.sources import Sources
from slicelens.indexing.listing_change import ListingChange
from slicelens.indexing.lowering import Lowering
from slicelens.indexing.worker_pool import DIED, Outcome, WorkerPool
from slicelens.ir.language import Dependency, Outline
from slicelens.runtime.faults import record_fault
from slicelens.runtime.monitor import Monitor, Stage
from slicelens.storage.cache import Cache
from slicelens.storage.records import BuiltUnit, FileRecord, Setup

SMALL_BYTES = 160_000
"""A workspace of up to this size, about four thousand lines, is lowered so quickly that workers
and provisional answers would gain nothing."""
_MOST_FILES_TO_WAIT_FOR = 8
_MOST_BYTES_TO_WAIT_FOR = 32_000
"""The total size of pending files that are not open, such as those that include an edited
header."""
_LARGEST_UNIT_TO_WARM = 5000
"""In bytes. Lowering a unit cannot be interrupted, and a request may be waiting."""


class Index:
    """A `FileRecord` for each file, and the set of files whose record is missing or incomplete.

    index.changed("/app/cart.h")  # cart.h is pending
    index.invalidate_dependents()  # so is main.c, if the fingerprint of cart.h has changed
    index.record("/app/main.c")  # outlines that one file
    index.complete()  # lowers all that is pending
    """

    def __init__(self, sources: Sources, monitor: Monitor, cache: Cache | None, workers: int):
        self.files: tuple[str, ...] = ()
        self.records: dict[str, FileRecord] = {}
        """A record may be out of date while its file is pending."""
        self.pending: set[str] = set()
        """The files that are out of date, or still have units to lower."""
        self.is_small = True
        self.functions_built = 0
        self._sources = sources
        self._monitor = monitor
        self._cache = cache
        self._workers = workers
        self._lowerings: dict[str, Lowering] = {}
        self._current: set[str] = set()
        """The files whose record matches their present text and dependencies."""
        self._changed: set[Dependency] = set()
        """Changed files whose dependents have not been checked yet."""
        self._unwarmed: dict[str, int] = {}
        """Files whose record came from the cache or a worker, with the number of the unit at
        which `warm` resumes."""
        self._has_stored = False
        self._pool: WorkerPool | None = None
        self._listing_changes: dict[str, ListingChange] = {}
        """How the present list of files differs from earlier ones, by their digests."""

    def configure(self, setups: list[Setup]) -> None:
        """Apply new settings or a new list of files. There is one setup for each root folder,
        and all have the same files."""
        self.stop_workers()
        old = self._lowerings
        self._lowerings = {setup.root: Lowering(setup, self._sources) for setup in setups}
        self._listing_changes = {
            lowering.listing: ListingChange(lowering.setup.files, setups[0].files)
            for lowering in old.values()
        }
        if [lowering.setup[:3] for lowering in old.values()] != [setup[:3] for setup in setups]:
            self.records.clear()
        self.files = setups[0].files
        self.is_small = self._total_size_within(self.files, SMALL_BYTES)
        self.pending = set(self.files)
        self.records = {path: self.records[path] for path in self.files if path in self.records}
        self._current.clear()

    def lowering(self, path: str) -> Lowering:
        roots = [root for root in self._lowerings if is_inside(path, root)]
        return self._lowerings[max(roots, key=len, default=next(iter(self._lowerings)))]

    def changed(self, path: str) -> None:
        """A file was edited, created or deleted. It may be any file, such as a build file."""
        for spelling in self._sources.spellings(path):
            self._changed.update((Dependency(spelling), Dependency(spelling, names_only=True)))
            for lowering in self._lowerings.values():
                lowering.changed(spelling)
        if path in self.records:
            self._invalidate(path)
            if self._sources.size(path) > SMALL_BYTES:
                self.is_small = False
        if self._pool is not None:
            buffer = self._sources.buffers.get(path)
            self._pool.changed(path, buffer.data if buffer else None)

    def _invalidate(self, path: str) -> None:
        self._current.discard(path)
        self.pending.add(path)

    def invalidate_dependents(self) -> None:
        """Invalidate the files that recorded a fingerprint which has since changed."""
        while self._changed:
            changed = self._changed.pop()
            unchanged: dict[tuple[str, str], bool] = {}
            for path, record in self.records.items():
                version = record.dependencies.get(changed)
                if version is not None and path in self._current:
                    if version not in unchanged:
                        unchanged[version] = self.lowering(path).is_unchanged(changed, version)
                    if not unchanged[version]:
                        self._invalidate(path)

    def record(self, path: str) -> FileRecord:
        """The file's present outline. Its units may not be lowered yet."""
        self.invalidate_dependents()
        if path not in self._current and not self._restore(path):
            self._install(self.lowering(path).outline(path, self._reusable(path)))
        return self.records[path]

    def unit(self, record: FileRecord, index: int) -> BuiltUnit:
        """The record's unit at this position, lowered now if need be."""
        built = record.units[index]
        if built is None:
            built = self.lowering(record.path).lower(record, index)
            self.functions_built += len(built.bodies)
        return built

    def _reusable(self, path: str) -> FileRecord | None:
        record = self.records.get(path)
        return record if record is not None and self._is_valid_for_listing(record) else None

    def _restore(self, path: str) -> bool:
        """Install a valid record from memory or the disk cache. Returns whether there was one."""
        record = self.records.get(path)
        if record is not None and self._install_if_valid(record):
            return True
        if self._cache is None or (record is not None and path in self._sources.buffers):
            return False
        record = self._cache.load_record(
            self.lowering(path).setup, path, self._sources.digest(path)
        )
        return record is not None and self._install_if_valid(record)

    def _install_if_valid(self, record: FileRecord) -> bool:
        lowering = self.lowering(record.path)
        if not (lowering.is_valid(record) and self._is_valid_for_listing(record)):
            return False
        record.listing = lowering.listing
        self._install(record)
        self._unwarmed[record.path] = 0
        if record.is_finished:
            self.pending.discard(record.path)
        return True

    def _install(self, record: FileRecord) -> None:
        self.records[record.path] = record
        self._current.add(record.path)

    def _is_valid_for_listing(self, record: FileRecord) -> bool:
        """Whether the files added or removed since the record was made leave it valid."""
        if record.listing == self.lowering(record.path).listing:
            return True
        if self.is_small:
            return False
        if record.listing not in self._listing_changes:
            files = self._cache.load_listing(record.listing) if self._cache else None
            if files is None:
                return False
            self._listing_changes[record.listing] = ListingChange(files, self.files)
        consulted = (record.path, *(dependency.path for dependency in record.dependencies))
        return self._listing_changes[record.listing].leaves_valid(consulted, self._sources)

    @property
    def is_nearly_complete(self) -> bool:
        """Whether so little is pending that even a hurried request can wait for it."""
        return len(self.pending) <= _MOST_FILES_TO_WAIT_FOR and self._total_size_within(
            (path for path in self.pending if not self._is_open(path)), _MOST_BYTES_TO_WAIT_FOR
        )

    def begin(self) -> None:
        """Start the workers early, so that they run while the caller does something else."""
        self.invalidate_dependents()
        if self._workers > 1 and not self.is_small:
            self._submit(self._resolve_without_workers())

    def complete(self) -> None:
        """Lower all that is pending."""
        self.invalidate_dependents()
        while self.pending:
            self._lower_all(self._resolve_without_workers())
            self.invalidate_dependents()
        self.stop_workers()
        if self._has_stored and self._cache is not None:
            self._has_stored = False
            self._cache.trim()

    def _resolve_without_workers(self) -> list[str]:
        """Lower the open files, and restore others from the cache. Returns the files that are
        still pending and not yet submitted to a worker."""
        missing = []
        for path in sorted(self.pending, key=lambda path: (not self._is_open(path), path)):
            self._report_progress()
            if path not in self.pending or (self._pool and path in self._pool.submitted):
                continue
            if self._is_open(path):
                self._finish(path)
            elif path in self._current or not self._restore(path) or path in self.pending:
                missing.append(path)
        return missing

    def _submit(self, paths: list[str]) -> None:
        """Hand the files to the workers, if those are running or worth starting."""
        if self._pool is None and self._are_workers_worthwhile(paths):
            setups = [lowering.setup for lowering in self._lowerings.values()]
            buffers = {path: buffer.data for path, buffer in self._sources.buffers.items()}
            self._pool = WorkerPool(min(self._workers, len(paths)), setups, self._cache, buffers)
        if self._pool is not None:
            if paths and self._cache is not None:
                self._begin_storing(self._cache)
            # With the largest first, the workers end together.
            paths.sort(key=self._sources.size, reverse=True)
            self._pool.submit((path, self.lowering(path).root) for path in paths)

    def _lower_all(self, paths: list[str]) -> None:
        self._submit(paths)
        for path in paths if self._pool is None else ():
            self._report_progress()
            if path in self.pending:
                self._finish(path)
        while self._pool is not None and self._pool.submitted:
            if outcome := self._pool.take(timeout=0.005):
                self._receive(outcome)
            self._report_progress()

    def _are_workers_worthwhile(self, paths: list[str]) -> bool:
        return (
            self._workers > 1 and len(paths) > 1 and not self._total_size_within(paths, SMALL_BYTES)
        )

    def _receive(self, outcome: Outcome) -> None:
        path = outcome.path
        if path not in self.pending or self._is_open(path):
            return
        if outcome.fatal:
            record = self.lowering(path).new_record(path, Outline(()), DIED)
            record.finish()
            self._install_if_valid(record)
            return
        self.invalidate_dependents()
        try:
            record = pickle.loads(outcome.pickled)
            if self._install_if_valid(record):
                self.functions_built += len(record.bodies)
                return
        except (pickle.UnpicklingError, EOFError) as error:
            if outcome.pickled:  # It is empty if the worker declined the file.
                record_fault(error)
        self._finish(path)

    def _finish(self, path: str) -> None:
        """Lower the rest of a file in this process, and store its record."""
        record, lowering = self.record(path), self.lowering(path)
        for index, unit in enumerate(record.units):
            if unit is None:
                self._monitor.checkpoint()
                self.unit(record, index)
        lowering.finish(record)
        self.pending.discard(path)
        # Storing each state of a buffer would fill the cache, and slow the typing.
        used = (dependency.path for dependency in record.dependencies if not dependency.names_only)
        if self._cache is not None and not any(map(self._sources.is_unsaved, (path, *used))):
            self._begin_storing(self._cache)
            self._cache.store_record(lowering.setup, record)

    def _begin_storing(self, cache: Cache) -> None:
        if not self._has_stored:
            self._has_stored = True
            cache.store_listing(self.lowering(self.files[0]).listing, self.files)

    def warm(self, path: str) -> None:
        """Fill the front end's own caches for an open file, by lowering it and dropping the result.

        If its record came from the disk cache or a worker, this process has never parsed the file,
        and the first keystroke would have to wait for that.
        """
        if (
            path not in self._unwarmed
            or path not in self._current
            or not self.records[path].faultless
        ):
            return
        lowering = self.lowering(path)
        scratch = lowering.outline(path)
        for index, unit in enumerate(scratch.outline.units):
            if index >= self._unwarmed[path] and unit.end - unit.start < _LARGEST_UNIT_TO_WARM:
                self._monitor.checkpoint()
                lowering.lower(scratch, index)
                self._unwarmed[path] = index + 1
        del self._unwarmed[path]

    def _report_progress(self) -> None:
        self._monitor.progress(Stage.INDEXING, len(self.files) - len(self.pending), len(self.files))
        self._monitor.checkpoint()

    def _is_open(self, path: str) -> bool:
        return path in self._sources.buffers

    def _total_size_within(self, paths: Iterable[str], limit: int) -> bool:
        return all((limit := limit - self._sources.size(path)) >= 0 for path in paths)

    def stop_workers(self) -> None:
        if self._pool is not None:
            self._pool.close()
            self._pool = None
