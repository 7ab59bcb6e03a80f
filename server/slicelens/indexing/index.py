"""The lowered files of one language in a workspace, kept up to date at the least cost.

Every step leaves the index consistent, so a checkpoint may raise, or run other requests, between
any two of them, and no finished work is lost.
"""

import pickle
from collections.abc import Iterable
from contextlib import suppress

from slicelens.files.paths import is_inside
from slicelens.files.sources import Sources
from slicelens.indexing.listing_change import ListingChange
from slicelens.indexing.lowering import Lowering
from slicelens.indexing.worker_pool import DIED, Outcome, WorkerPool
from slicelens.ir.language import Dependency, Outline
from slicelens.runtime.monitor import Monitor, Stage
from slicelens.storage.cache import Cache
from slicelens.storage.records import BuiltUnit, FileRecord, Setup

SMALL_BYTES = 160_000
"""About four thousand lines. Starting workers, or answering provisionally, would gain nothing."""
_MOST_FILES_TO_CATCH_UP = 8
_MOST_BYTES_TO_CATCH_UP = 32_000
"""Of files that are not open, and were touched by an edit in one that is."""
_LARGEST_UNIT_TO_WARM = 5000
"""In bytes. Lowering cannot be interrupted, and a request may be waiting."""


class Index:
    def __init__(self, sources: Sources, monitor: Monitor, cache: Cache | None, workers: int):
        self.files: tuple[str, ...] = ()
        self.records: dict[str, FileRecord] = {}
        """A record may be out of date while its file is pending."""
        self.pending: set[str] = set()
        self.is_small = True
        self.functions_built = 0
        self._sources = sources
        self._monitor = monitor
        self._cache = cache
        self._workers = workers
        self._lowerings: dict[str, Lowering] = {}
        self._outlined: set[str] = set()
        """The files whose record has the present outline."""
        self._changed: set[Dependency] = set()
        self._cold: dict[str, int] = {}
        """Files that the front end in this process may not know, and how many units it does."""
        self._has_stored = False
        self._pool: WorkerPool | None = None
        self._listings: dict[str, ListingChange] = {}

    def configure(self, setups: list[Setup]) -> None:
        """One setup a folder, all with the same files."""
        self.stop_workers()
        old = self._lowerings
        self._lowerings = {setup.root: Lowering(setup, self._sources) for setup in setups}
        self._listings = {
            lowering.listing: ListingChange(lowering.setup.files, setups[0].files)
            for lowering in old.values()
        }
        if [lowering.setup[:3] for lowering in old.values()] != [setup[:3] for setup in setups]:
            self.records.clear()
        self.files = setups[0].files
        self.is_small = self._fits(self.files, SMALL_BYTES)
        self.pending = set(self.files)
        self.records = {path: self.records[path] for path in self.files if path in self.records}
        self._outlined.clear()

    def lowering(self, path: str) -> Lowering:
        roots = [root for root in self._lowerings if is_inside(path, root)]
        return self._lowerings[max(roots, key=len, default=next(iter(self._lowerings)))]

    def changed(self, path: str) -> None:
        """Any file's text has changed, or it has come or gone."""
        for spelling in self._sources.spellings(path):
            self._changed.update((Dependency(spelling), Dependency(spelling, names_only=True)))
            for lowering in self._lowerings.values():
                lowering.changed(spelling)
        if path in self.records:
            self._doubt(path)
            if self._sources.size(path) > SMALL_BYTES:
                self.is_small = False
        if self._pool is not None:
            buffer = self._sources.buffers.get(path)
            self._pool.changed(path, buffer.data if buffer else None)

    def _doubt(self, path: str) -> None:
        self._outlined.discard(path)
        self.pending.add(path)

    def settle(self) -> None:
        """Doubt the files that saw something in a changed file that is no longer there."""
        while self._changed:
            changed = self._changed.pop()
            verdicts: dict[tuple[str, str], bool] = {}
            for path, record in self.records.items():
                seen = record.seen.get(changed)
                if seen is not None and path in self._outlined:
                    if seen not in verdicts:
                        verdicts[seen] = self.lowering(path).looks(changed, seen)
                    if not verdicts[seen]:
                        self._doubt(path)

    def record(self, path: str) -> FileRecord:
        """The file's present outline. Its units may not be lowered yet."""
        self.settle()
        if path not in self._outlined and not self._recover(path):
            self._install(self.lowering(path).outline(path, self._reusable(path)))
        return self.records[path]

    def unit(self, record: FileRecord, index: int) -> BuiltUnit:
        built = record.units[index]
        if built is None:
            built = self.lowering(record.path).lower(record, index)
            self.functions_built += len(built.bodies)
        return built

    def _reusable(self, path: str) -> FileRecord | None:
        record = self.records.get(path)
        return record if record is not None and self._fits_listing(record) else None

    def _recover(self, path: str) -> bool:
        """Take the record from memory or from the cache, if one there still stands."""
        record = self.records.get(path)
        if record is not None and self._adopt(record):
            return True
        if self._cache is None or (record is not None and path in self._sources.buffers):
            return False
        record = self._cache.load_record(
            self.lowering(path).setup, path, self._sources.digest(path)
        )
        return record is not None and self._adopt(record)

    def _adopt(self, record: FileRecord) -> bool:
        lowering = self.lowering(record.path)
        if not (lowering.stands(record) and self._fits_listing(record)):
            return False
        record.listing = lowering.listing
        self._install(record)
        self._cold[record.path] = 0
        if record.sealed:
            self.pending.discard(record.path)
        return True

    def _install(self, record: FileRecord) -> None:
        self.records[record.path] = record
        self._outlined.add(record.path)

    def _fits_listing(self, record: FileRecord) -> bool:
        if record.listing == self.lowering(record.path).listing:
            return True
        if self.is_small:
            return False
        if record.listing not in self._listings:
            files = self._cache.load_listing(record.listing) if self._cache else None
            if files is None:
                return False
            self._listings[record.listing] = ListingChange(files, self.files)
        consulted = (record.path, *(dependency.path for dependency in record.seen))
        return self._listings[record.listing].spares(consulted, self._sources)

    @property
    def is_nearly_complete(self) -> bool:
        """A request that is in a hurry may wait for the rest."""
        return len(self.pending) <= _MOST_FILES_TO_CATCH_UP and self._fits(
            (path for path in self.pending if not self._is_open(path)), _MOST_BYTES_TO_CATCH_UP
        )

    def begin(self) -> None:
        """Set the workers going, so that they need not wait for whatever is done here first."""
        self.settle()
        if self._workers > 1 and not self.is_small:
            self._submit(self._missing())

    def complete(self) -> None:
        """Lower all that is pending."""
        self.settle()
        while self.pending:
            self._lower_all(self._missing())
            self.settle()
        self.stop_workers()
        if self._has_stored and self._cache is not None:
            self._has_stored = False
            self._cache.trim()

    def _missing(self) -> list[str]:
        """Finish the open files and recover what can be. Returns the rest that no worker has."""
        missing = []
        for path in sorted(self.pending, key=lambda path: (not self._is_open(path), path)):
            self._step()
            if path not in self.pending or (self._pool and path in self._pool.submitted):
                continue
            if self._is_open(path):
                self._finish(path)
            elif path in self._outlined or not self._recover(path) or path in self.pending:
                missing.append(path)
        return missing

    def _submit(self, paths: list[str]) -> None:
        """To the workers, if they are there or worth starting."""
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
            self._step()
            if path in self.pending:
                self._finish(path)
        while self._pool is not None and self._pool.submitted:
            if outcome := self._pool.take(timeout=0.005):
                self._receive(outcome)
            self._step()

    def _are_workers_worthwhile(self, paths: list[str]) -> bool:
        return self._workers > 1 and len(paths) > 1 and not self._fits(paths, SMALL_BYTES)

    def _receive(self, outcome: Outcome) -> None:
        path = outcome.path
        if path not in self.pending or self._is_open(path):
            return
        if outcome.fatal:
            record = self.lowering(path).new_record(path, Outline(()), DIED)
            record.seal()
            self._adopt(record)
            return
        self.settle()
        with suppress(pickle.UnpicklingError, EOFError):
            record = pickle.loads(outcome.pickled)
            if self._adopt(record):
                self.functions_built += len(record.bodies)
                return
        self._finish(path)

    def _finish(self, path: str) -> None:
        record, lowering = self.record(path), self.lowering(path)
        for index, unit in enumerate(record.units):
            if unit is None:
                self._monitor.checkpoint()
                self.unit(record, index)
        lowering.finish(record)
        self.pending.discard(path)
        # Storing each state of a buffer would fill the cache, and slow the typing.
        used = (dependency.path for dependency in record.seen if not dependency.names_only)
        if self._cache is not None and not any(map(self._sources.is_unsaved, (path, *used))):
            self._begin_storing(self._cache)
            self._cache.store_record(lowering.setup, record)

    def _begin_storing(self, cache: Cache) -> None:
        if not self._has_stored:
            self._has_stored = True
            cache.store_listing(self.lowering(self.files[0]).listing, self.files)

    def warm(self, path: str) -> None:
        """Have the front end learn what it needs for an open file whose record came from elsewhere,
        so that the first keystroke there does not wait for it."""
        if path not in self._cold or path not in self._outlined or not self.records[path].faultless:
            return
        lowering = self.lowering(path)
        scratch = lowering.outline(path)
        for index, unit in enumerate(scratch.outline.units):
            if index >= self._cold[path] and unit.end - unit.start < _LARGEST_UNIT_TO_WARM:
                self._monitor.checkpoint()
                lowering.lower(scratch, index)
                self._cold[path] = index + 1
        del self._cold[path]

    def _step(self) -> None:
        self._monitor.progress(Stage.INDEXING, len(self.files) - len(self.pending), len(self.files))
        self._monitor.checkpoint()

    def _is_open(self, path: str) -> bool:
        return path in self._sources.buffers

    def _fits(self, paths: Iterable[str], room: int) -> bool:
        return all((room := room - self._sources.size(path)) >= 0 for path in paths)

    def stop_workers(self) -> None:
        if self._pool is not None:
            self._pool.close()
            self._pool = None
