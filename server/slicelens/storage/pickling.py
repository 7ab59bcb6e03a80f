"""Pickling for linkages and cores, which preserves the sharing of large integers and leaves out
objects that the reader already has.

Sets of regions are bit sets held in integers, and many functions share each. Plain `pickle` writes
an integer again at every occurrence, which multiplies their size on disk and after loading.
"""

import os
import pickle
from collections.abc import Callable, Sequence
from typing import BinaryIO, Final

from slicelens.runtime.faults import record_fault

_LARGE_INTEGER: Final = 1 << 256


class Numbering:
    """Assigns pickle's persistent ids: the numbers that are written in place of objects.

    `external` objects are not written, and `load` must be passed equal ones in the same order.
    `memos` are caches, which load as empty dictionaries. Each large integer is written once, in
    `parts`.
    """

    def __init__(self, external: Sequence[object], memos: Sequence[object]) -> None:
        self.parts: list[object] = [{} for _ in memos]
        self._first = len(external)
        self._numbers = {id(each): number for number, each in enumerate([*external, *memos])}
        self._large_integers: dict[object, int] = {}

    def number(self, part: object) -> int | None:
        if not isinstance(part, int):
            return self._numbers.get(id(part))
        if part < _LARGE_INTEGER:
            return None
        number = self._large_integers.setdefault(part, self._first + len(self.parts))
        if number == self._first + len(self.parts):
            self.parts.append(part)
        return number


def dump(
    value: object, file: BinaryIO, numbering: Numbering, max_bytes: int, check: Callable[[], None]
) -> None:
    """Write the value, then `numbering.parts`, then the offset of those parts in eight bytes.
    Raises `OSError` if that takes more than `max_bytes`."""
    stream = _Stream(file, check, max_bytes)
    pickler = _subclass_with(pickle.Pickler, "persistent_id", numbering.number)
    pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    start = file.tell()
    pickle.dump(numbering.parts, stream, pickle.HIGHEST_PROTOCOL)
    file.write(start.to_bytes(8, "big"))


def load(file: BinaryIO, external: Sequence[object], check: Callable[[], None]) -> object:
    """Read what `dump` wrote. Returns None if the rest of the file is not in that format."""
    stream, start = _Stream(file, check, 0), file.tell()
    try:
        file.seek(-8, os.SEEK_END)
        file.seek(int.from_bytes(file.read(), "big"))
        parts = [*external, *pickle.load(stream)]
        file.seek(start)
        return _subclass_with(pickle.Unpickler, "persistent_load", parts.__getitem__)(stream).load()
    except (pickle.UnpicklingError, EOFError, LookupError, ValueError, OverflowError) as error:
        record_fault(error)  # The cache has checked that the file is as it was written.
        return None


def _subclass_with(base: type, hook: str, function: object) -> type:
    """The hook runs for every object, so it is set directly, without a wrapping method."""
    return type(base.__name__, (base,), {hook: staticmethod(function)})  # type: ignore[arg-type]


class _Stream:
    """A file that calls `check` at each read and write. Pickling a large program takes seconds,
    during which requests must still be served."""

    def __init__(self, file: BinaryIO, check: Callable[[], None], max_bytes: int) -> None:
        self._file = file
        self._check = check
        self._bytes_left = max_bytes

    def read(self, size: int) -> bytes:
        self._check()
        return self._file.read(size)

    def readline(self) -> bytes:
        return self._file.readline()

    def write(self, data: bytes | bytearray) -> int:
        self._check()
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            raise OSError("too large for the cache")
        return self._file.write(data)
