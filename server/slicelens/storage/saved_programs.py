"""Keeps a program's linkage and cores in the disk cache, so that the next process need not compute
them again.

The linkage refers to each function's `facts`, which are already cached with that function's file.
They are therefore saved as numbers, and replaced by the real objects on loading.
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
    """The cache entries of one exact program. The key covers every file's text, its settings and
    the fingerprints of its dependencies, and the symbols that skipped files name."""

    def __init__(
        self,
        cache: Cache,
        files: Iterable[tuple[Setup, FileRecord]],
        named_outside: frozenset[str],
        check: Callable[[], None],
    ) -> None:
        self._cache = cache
        self._check = check
        self._looked_up: set[Options] = set()
        digest = hashlib.sha256(os.fsencode(repr(sorted(named_outside))))
        for setup, record in files:
            used = sorted((other, each.fingerprint) for other, each in record.dependencies.items())
            digest.update(os.fsencode(repr((setup[:3], record.path, record.digest, used))))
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
        options = options.for_whole_slice()
        cores, key = program.cores.known, f"{self._key}\0{options}"
        if options not in self._looked_up:
            saved = self._load(key, ())
            self._looked_up.add(options)
            if isinstance(saved, Core):
                cores[options] = saved
        had_core = options in cores
        yield
        # A fault may be transient, and a saved core would hide it from later runs.
        if not had_core and options in cores and not any(body.fault for body in program.bodies):
            self._store(key, cores[options], (), ())

    def _load(self, key: str, external: Sequence[object]) -> object:
        check = self._check
        with suppress(OSError), self._cache.reading(key, check) as file:
            return pickling.load(file, external, check)
        return None

    def _store(
        self, key: str, value: object, external: Sequence[object], memos: Sequence[object]
    ) -> None:
        # A larger entry would push the lowered files out of the cache.
        check, max_bytes = self._check, self._cache.limit // 2
        # The cache only saves time, so failing to store is not an error.
        with (
            suppress(OSError, RecursionError, MemoryError),
            self._cache.writing(key, check) as file,
        ):
            pickling.dump(value, file, pickling.Numbering(external, memos), max_bytes, check)
        self._cache.trim()
