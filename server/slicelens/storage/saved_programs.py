"""A freshly linked program in the disk cache, so that the next start need not link again, nor walk
the program's core.

Its functions are in the cache already, with their files. So it is saved with a number in place of
each one's facts, and is given them back as it is loaded.
"""

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

from slicelens.memory.linkage import Linkage
from slicelens.slicing.body import Body
from slicelens.slicing.cores import Core
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.storage import pickling
from slicelens.storage.cache import Cache
from slicelens.storage.records import FileRecord, Setup


class SavedProgram:
    """The cache entries of the program that is made of exactly these files."""

    def __init__(
        self, cache: Cache, files: Iterable[tuple[Setup, FileRecord]], check: Callable[[], None]
    ) -> None:
        self._cache = cache
        self._check = check
        self._sought: set[Options] = set()
        digest = hashlib.sha256()
        for setup, record in files:
            seen = sorted((other, each.fingerprint) for other, each in record.seen.items())
            digest.update(os.fsencode(repr((setup[:3], record.path, record.digest, seen))))
        self._key = f"program\0{digest.hexdigest()}"

    def load(self, bodies: Sequence[Body]) -> Linkage | None:
        linkage = self._load(self._key, [body.facts for body in bodies])
        return linkage if isinstance(linkage, Linkage) else None

    def store(self, program: Program) -> None:
        facts = [body.facts for body in program.bodies]
        self._store(self._key, program.linkage, facts, program.linkage.memos())

    @contextmanager
    def keeping_core(self, program: Program, options: Options) -> Iterator[None]:
        """Give the program its saved core before a walk, and save one that the walk finds."""
        cores, key = program.cores.known, f"{self._key}\0{options}"
        if options not in self._sought:
            saved = self._load(key, ())
            self._sought.add(options)
            if isinstance(saved, Core):
                cores[options] = saved
        had_core = options in cores
        yield
        # A fault may be one of circumstance, and must be reported where it is used.
        if not had_core and options in cores and not any(body.fault for body in program.bodies):
            self._store(key, cores[options], (), ())

    def _load(self, key: str, given: Sequence[object]) -> object:
        check = self._check
        with suppress(OSError), self._cache.reading(key, check) as file:
            return pickling.load(file, given, check)
        return None

    def _store(
        self, key: str, value: object, given: Sequence[object], memos: Sequence[object]
    ) -> None:
        # A larger entry would push the lowered files out of the cache.
        check, room = self._check, self._cache.limit // 2
        # The cache only saves time, so what will not go into it is no error.
        with (
            suppress(OSError, RecursionError, MemoryError),
            self._cache.writing(key, check) as file,
        ):
            pickling.dump(value, file, pickling.Numbering(given, memos), room, check)
        self._cache.trim()
