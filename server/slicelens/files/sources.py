"""The text of every file, as the editor has it or else as it was last read from disk."""

import os
import time
from collections.abc import Callable
from copy import copy
from typing import NamedTuple

from slicelens.files.decoding import (
    LARGEST_BUILD_FILE,
    LARGEST_SOURCE_FILE,
    is_binary,
    read_bytes,
    require_size,
    to_utf8,
)
from slicelens.files.documents import Document
from slicelens.files.languages import find_language, installed_languages
from slicelens.files.paths import real_file
from slicelens.runtime.errors import InputError, NotTextError

# Some file systems keep times to two seconds, so a second write may not change the stamp.
_COARSEST_CLOCK_NANOSECONDS = 2_000_000_000

Stamp = tuple[int, ...]
"""A file's size, times and inode, which change when it is written. Empty if it is missing."""


class _DiskFile(NamedTuple):
    """The result of reading a file: a document or an error."""

    document: Document | None
    error: InputError | None
    stamp: Stamp | None
    """None if the file was written too recently for its stamp to be trusted."""


class Sources:
    """The text of files by path: the editor's buffer if there is one, or else the file on disk.

    A file is read once, and changes on disk are not seen until `poll`. So all parts of one answer
    are computed from the same text.
    """

    def __init__(self) -> None:
        self.buffers: dict[str, Document] = {}
        """The text of open files, by real path."""
        self._on_disk: dict[str, _DiskFile] = {}
        self._real_paths: dict[str, str] = {}
        self._spellings: dict[str, list[str]] = {}

    def document(self, path: str) -> Document:
        """Raises `InputError` for a file that cannot be read."""
        path = self.real_path(path)
        if buffer := self.buffers.get(path):
            require_size(path, len(buffer.data), _limit(path))
            return buffer
        saved = self._on_disk.get(path)
        if saved is None:
            saved = self._on_disk[path] = _read(path)
        if saved.document is None:
            assert saved.error is not None
            raise copy(saved.error)
        return saved.document

    def find(self, path: str) -> Document | None:
        try:
            return self.document(path)
        except InputError:
            return None

    def digest(self, path: str) -> str:
        document = self.find(path)
        return document.digest if document else ""

    def is_unsaved(self, path: str) -> bool:
        saved = self._on_disk.get(path)
        return path in self.buffers and (saved is None or saved.document is not self.buffers[path])

    def size(self, path: str) -> int:
        buffer = self.buffers.get(path)
        return len(buffer.data) if buffer else (stamp_of(path) or (0,))[0]

    def real_path(self, path: str) -> str:
        real = self._real_paths.get(path)
        if real is None:
            folder, name = os.path.split(path)
            if "\0" in path:
                real = path
            elif name in ("", ".", "..") or len(path) > 1024 or os.path.islink(path):
                real = real_file(path)
            else:
                real = os.path.join(self.real_path(folder), name)
            self._real_paths[path] = real
            if real != path:
                self._spellings.setdefault(real, []).append(path)
        return real

    def spellings(self, path: str) -> list[str]:
        """The real path and every alias that it was requested by, such as `src/../include/a.h`."""
        return [path, *self._spellings.get(path, ())]

    def forget(self, path: str) -> None:
        """Read the file from disk again when it is next needed."""
        self._on_disk.pop(path, None)

    def poll(
        self,
        changed: Callable[[str, Document | None], None],
        checkpoint: Callable[[], None],
    ) -> None:
        """Read again what has changed on disk, and report each file with its former text."""
        for count, (path, old) in enumerate(list(self._on_disk.items())):
            if count % 64 == 0:
                checkpoint()
            if (
                path in self.buffers
                or self._on_disk.get(path) is not old
                or old.stamp == stamp_of(path)
            ):
                continue
            new = _read(path)
            if _content(new) == _content(old):
                self._on_disk[path] = old._replace(stamp=new.stamp)
            else:
                self._on_disk[path] = new
                changed(path, old.document)
        for spelling, real in list(self._real_paths.items()):
            if spelling != real and real_file(spelling) != real:
                self._spellings[real].remove(spelling)
                del self._real_paths[spelling]
                changed(spelling, None)


def _read(path: str) -> _DiskFile:
    trusted = trusted_stamp(stamp_of(path))
    try:
        document = Document(path, *to_utf8(read_bytes(path, _limit(path))))
    except InputError as error:
        return _DiskFile(None, copy(error), trusted)
    if is_binary(document.data):
        return _DiskFile(None, NotTextError(f"{path}: not a text file"), trusted)
    return _DiskFile(document, None, trusted)


def _limit(path: str) -> int:
    if find_language(path) is None:
        name = os.path.basename(path)
        if any(name in language.markers for language in installed_languages().values()):
            return LARGEST_BUILD_FILE
    return LARGEST_SOURCE_FILE


def stamp_of(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return ()
    return status.st_size, status.st_ctime_ns, status.st_mtime_ns, status.st_ino


def trusted_stamp(stamp: Stamp) -> Stamp | None:
    """None if the file was written so recently that another write might leave the same stamp."""
    fresh = bool(stamp) and abs(time.time_ns() - stamp[1]) < _COARSEST_CLOCK_NANOSECONDS
    return None if fresh else stamp


def _content(saved: _DiskFile) -> bytes | str:
    return saved.document.data if saved.document else str(saved.error)
