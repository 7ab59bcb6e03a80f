"""Pickles that keep long integers shared, and leave out what the reader has already.

Plain `pickle` writes an integer anew each time that it meets it, which would multiply the size of
the sets of regions, on disk and then in memory.
"""

import os
import pickle
from collections.abc import Callable, Sequence
from typing import BinaryIO, Final

_LONG: Final = 1 << 256


class Numbering:
    """`load` must be `given` equal objects. The `memos` come back as empty dictionaries."""

    def __init__(self, given: Sequence[object], memos: Sequence[object]) -> None:
        self.parts: list[object] = [{} for _ in memos]
        self._first = len(given)
        self._numbers = {id(each): number for number, each in enumerate([*given, *memos])}
        self._longs: dict[object, int] = {}

    def number(self, part: object) -> int | None:
        if not isinstance(part, int):
            return self._numbers.get(id(part))
        if part < _LONG:
            return None
        number = self._longs.setdefault(part, self._first + len(self.parts))
        if number == self._first + len(self.parts):
            self.parts.append(part)
        return number


def dump(
    value: object, file: BinaryIO, numbering: Numbering, room: int, check: Callable[[], None]
) -> None:
    """Raises `OSError` if it takes more than `room` bytes."""
    stream = _Stream(file, check, room)
    pickler = _with(pickle.Pickler, "persistent_id", numbering.number)
    pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    start = file.tell()
    pickle.dump(numbering.parts, stream, pickle.HIGHEST_PROTOCOL)
    file.write(start.to_bytes(8, "big"))


def load(file: BinaryIO, given: Sequence[object], check: Callable[[], None]) -> object:
    """None if the rest of the file is no such pickle."""
    stream, start = _Stream(file, check, 0), file.tell()
    try:
        file.seek(-8, os.SEEK_END)
        file.seek(int.from_bytes(file.read(), "big"))
        parts = [*given, *pickle.load(stream)]
        file.seek(start)
        return _with(pickle.Unpickler, "persistent_load", parts.__getitem__)(stream).load()
    except (pickle.UnpicklingError, EOFError, LookupError, ValueError, OverflowError):
        return None


def _with(base: type, hook: str, function: object) -> type:
    """The hook is called for every object, so no method is put in between."""
    return type(base.__name__, (base,), {hook: staticmethod(function)})  # type: ignore[arg-type]


class _Stream:
    """Pickling a large program takes seconds, in which other work must get its turn."""

    def __init__(self, file: BinaryIO, check: Callable[[], None], room: int) -> None:
        self._file = file
        self._check = check
        self._room = room

    def read(self, size: int) -> bytes:
        self._check()
        return self._file.read(size)

    def readline(self) -> bytes:
        return self._file.readline()

    def write(self, data: bytes | bytearray) -> int:
        self._check()
        self._room -= len(data)
        if self._room < 0:
            raise OSError("too large for the cache")
        return self._file.write(data)
