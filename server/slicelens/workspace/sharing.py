"""Pickles that keep long integers shared, and leave out what the reader has already.

Plain `pickle` writes an integer anew each time that it meets it, which would multiply the size of
the sets of regions, on disk and then in memory.
"""

import io
import pickle
from collections.abc import Callable, Sequence
from typing import Any, Final

from slicelens.workspace.decoding import MEGABYTE

_LARGEST: Final = 768 * MEGABYTE
"""A larger one would push the lowered files out of the cache."""
_LONG: Final = 1 << 256


def dumps(
    value: object, given: Sequence[object], memos: Sequence[object], check: Callable[[], None]
) -> bytes:
    """Empty if it is too large. `loads` must be `given` equal objects. `memos` come back empty."""
    parts: list[object] = [{} for _ in memos]
    numbers = {id(each): number for number, each in enumerate((*given, *memos))}
    longs: dict[int, int] = {}

    class Pickler(pickle.Pickler):
        def persistent_id(self, part: Any) -> int | None:
            if type(part) is not int:
                return numbers.get(id(part))
            if part < _LONG:
                return None
            if part not in longs:
                longs[part] = len(given) + len(parts)
                parts.append(part)
            return longs[part]

    stream = _Stream(b"", check)
    try:
        Pickler(stream, pickle.HIGHEST_PROTOCOL).dump(value)
        start = stream.tell()
        pickle.dump(parts, stream, pickle.HIGHEST_PROTOCOL)
    except _TooLargeError:
        return b""
    stream.write(start.to_bytes(8, "big"))
    return stream.getvalue()


def loads(data: bytes | memoryview, given: Sequence[object], check: Callable[[], None]) -> object:
    """None if the data is no such pickle."""
    stream = _Stream(data, check)
    stream.seek(min(int.from_bytes(data[-8:], "big"), len(data)))
    try:
        parts = [*given, *pickle.load(stream)]

        class Unpickler(pickle.Unpickler):
            persistent_load = staticmethod(parts.__getitem__)

        stream.seek(0)
        return Unpickler(stream).load()
    except (pickle.UnpicklingError, EOFError, IndexError):
        return None


class _TooLargeError(Exception):
    pass


class _Stream(io.BytesIO):
    """Pickling a large program takes seconds, in which other work must get its turn."""

    def __init__(self, content: bytes | memoryview, check: Callable[[], None]) -> None:
        super().__init__(content)
        self._check = check

    def read(self, size: int | None = -1) -> bytes:
        self._check()
        return super().read(size)

    def write(self, data: Any) -> int:
        self._check()
        if self.tell() > _LARGEST:
            raise _TooLargeError
        return super().write(data)
