"""A freshly linked program in the disk cache, so that the next start need not link again, nor walk
the program's core.

Its functions are in the cache already, with their files. So it is saved with a number in place of
each one's facts, and is given them back as it is loaded.
"""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress

from slicelens.memory.linkage import Linkage
from slicelens.slicing.body import Body
from slicelens.slicing.cores import Core, Cores
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.workspace import sharing
from slicelens.workspace.cache import Cache
from slicelens.workspace.index import Index
from slicelens.workspace.monitor import Monitor


class SavedProgram(Cores):
    """The entries for an index as it is now. It must be complete."""

    def __init__(self, cache: Cache, index: Index, monitor: Monitor) -> None:
        super().__init__()
        self._cache = cache
        self._monitor = monitor
        self._sought: set[Options] = set()
        digest = hashlib.sha256()
        for path in index.files:
            record, setup = index.records[path], index.lowering(path).setup
            seen = sorted((other, each.fingerprint) for other, each in record.seen.items())
            digest.update(os.fsencode(repr((setup[:3], path, record.digest, seen))))
        self._key = f"program\0{digest.hexdigest()}"

    def load(self, bodies: Sequence[Body]) -> Linkage | None:
        linkage = self._load(self._key, [body.facts for body in bodies])
        return linkage if isinstance(linkage, Linkage) else None

    def store(self, program: Program) -> None:
        facts = [body.facts for body in program.bodies]
        self._store(self._key, program.linkage, facts, program.linkage.memos())

    def get(self, options: Options) -> Core | None:
        if options not in self._sought and options not in self.known:
            core = self._load(f"{self._key}\0{options}", ())
            self._sought.add(options)
            if isinstance(core, Core):
                self.known[options] = core
        return self.known.get(options)

    def put(self, options: Options, core: Core, faulty: bool) -> None:
        super().put(options, core, faulty)
        if not faulty:  # A fault may be one of circumstance, and must be reported where it is used.
            self._store(f"{self._key}\0{options}", core, (), ())

    def _load(self, key: str, given: Sequence[object]) -> object:
        check = self._monitor.checkpoint
        with suppress(OSError), self._cache.reading(key, check) as file:
            return sharing.load(file, given, check)
        return None

    def _store(
        self, key: str, value: object, given: Sequence[object], memos: Sequence[object]
    ) -> None:
        # A larger entry would push the lowered files out of the cache.
        check, room = self._monitor.checkpoint, self._cache.limit // 2
        # The cache only saves time, so what will not go into it is no error.
        with (
            suppress(OSError, RecursionError, MemoryError),
            self._cache.writing(key, check) as file,
        ):
            sharing.dump(value, file, sharing.Numbering(given, memos), room, check)
        self._cache.trim()
