"""A freshly linked program in the disk cache, so that the next start need not link again.

Its functions are in the cache already, with their files. So it is saved with a number in place of
each, and is given them back as it is loaded.
"""

import hashlib
import io
import os
import pickle
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from slicelens.memory.facts import Facts
from slicelens.slicing.body import Body
from slicelens.slicing.program import Program
from slicelens.workspace.cache import Cache
from slicelens.workspace.decoding import MEGABYTE
from slicelens.workspace.index import Index
from slicelens.workspace.monitor import Monitor

_LARGEST = 256 * MEGABYTE
"""A larger one would push the lowered files out of the cache, and take much memory to save."""


class SavedProgram:
    """The entry for an index as it is now. It must be complete."""

    def __init__(self, cache: Cache, index: Index, monitor: Monitor) -> None:
        self._cache = cache
        self._monitor = monitor
        digest = hashlib.sha256()
        for path in index.files:
            record, setup = index.records[path], index.lowering(path).setup
            seen = sorted((other, each.fingerprint) for other, each in record.seen.items())
            digest.update(os.fsencode(repr((setup[:3], path, record.digest, seen))))
        self._key = f"program\0{digest.hexdigest()}"

    def load(self, bodies: Sequence[Body]) -> Program | None:
        class Unpickler(pickle.Unpickler):
            def find_class(self, module: str, name: str) -> Any:
                if (module, name) == (__name__, _shared.__name__):
                    return _parts(bodies).__getitem__
                return super().find_class(module, name)

        pickled = self._cache.load_bytes(self._key)
        with suppress(pickle.UnpicklingError, EOFError, IndexError):
            program = Unpickler(_Stream(pickled, self._monitor.checkpoint)).load()
            return program if isinstance(program, Program) else None
        return None

    def store(self, program: Program) -> None:
        numbers = {id(part): number for number, part in enumerate(_parts(program.bodies))}
        stream = _Stream(b"", self._monitor.checkpoint)
        pickler = pickle.Pickler(stream, pickle.HIGHEST_PROTOCOL)
        pickler.dispatch_table = dict.fromkeys(
            (Body, Facts), lambda part: (_shared, (numbers[id(part)],))
        )
        # The cache only saves time, so a program that will not go into it is no error.
        with suppress(pickle.PicklingError, AttributeError, TypeError, KeyError, RecursionError):
            pickler.dump(program)
            self._cache.store_bytes(self._key, stream.getvalue())
            self._cache.trim()


def _parts(bodies: Sequence[Body]) -> list[object]:
    return [*bodies, *(body.facts for body in bodies)]


def _shared(number: int) -> object:
    raise pickle.UnpicklingError("only SavedProgram.load has the functions")


class _Stream(io.BytesIO):
    """Pickling a large program takes seconds, in which other work must get its turn."""

    def __init__(self, content: bytes | memoryview, checkpoint: Callable[[], None]) -> None:
        super().__init__(content)
        self._checkpoint = checkpoint

    def read(self, size: int | None = -1) -> bytes:
        self._checkpoint()
        return super().read(size)

    def write(self, data: Any) -> int:
        self._checkpoint()
        if self.tell() > _LARGEST:
            raise pickle.PicklingError("too large")
        return super().write(data)
