"""The disk cache of lowered files and linked programs, in the user's cache folder.

An entry is one file: a checksum and then a pickle. It is named by a digest of all its inputs and
renamed into place atomically, so processes share the folder without locks. An entry with a wrong
checksum is a miss.
"""

import hashlib
import os
import pickle
import stat
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from typing import Any, BinaryIO

from slicelens.files.languages import language_entry_points
from slicelens.files.paths import is_inside
from slicelens.files.skipped import Scanned
from slicelens.runtime.budget import MEGABYTE, megabytes_allowed
from slicelens.runtime.faults import record_fault
from slicelens.runtime.monitor import never_cancelled
from slicelens.storage.records import FileRecord, Setup

DEFAULT_LIMIT_MEGABYTES = 2048
ENTRY_START = 4
"""The offset of an entry's content, which follows its checksum."""
_SUFFIX = ".entry"
_PACKAGES_THAT_AFFECT_ENTRIES = (
    "ir",
    "graphs",
    "memory",
    "slicing",
    "files",
    "storage",
    "indexing",
)
_SECONDS_BETWEEN_TOUCHES = 3600


class Cache:
    """A folder of entries, which `trim` keeps within `limit` bytes."""

    def __init__(self, folder: str, limit: int) -> None:
        self.folder = folder
        self.limit = limit

    @staticmethod
    def open(roots: list[str]) -> "Cache | None":
        """None if the cache is switched off or unsafe. Loading a pickle can run code, so the
        folder must lie outside the workspace and be writable by this user alone."""
        megabytes = megabytes_allowed("SLICELENS_CACHE_MEGABYTES", DEFAULT_LIMIT_MEGABYTES)
        folder = os.path.join(os.path.realpath(cache_folder()), "lowered")
        if megabytes == 0 or any(is_inside(folder, root) for root in roots):
            return None
        try:
            os.makedirs(folder, mode=0o700, exist_ok=True)
            status = os.stat(folder)
        except OSError:
            return None
        if os.name == "posix" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
            return None
        return Cache(folder, megabytes * MEGABYTE)

    def load_record(self, setup: Setup, path: str, digest: str) -> FileRecord | None:
        record = self._load(_record_key(setup, path, digest))
        return record if isinstance(record, FileRecord) else None

    def store_record(self, setup: Setup, record: FileRecord, pickled: bytes | None = None) -> None:
        # A fault may be transient, such as a lack of memory, so the next run should try again.
        if record.faultless:
            self.store_bytes(
                _record_key(setup, record.path, record.digest), pickled or dump(record)
            )

    def load_listing(self, digest: str) -> tuple[str, ...] | None:
        """The list of files whose digest is a record's `listing`."""
        files = self._load(digest)
        return files if isinstance(files, tuple) else None

    def store_listing(self, digest: str, files: tuple[str, ...]) -> None:
        self.store_bytes(digest, dump(files))

    def load_names(self, key: str) -> dict[str, Scanned]:
        """What was last found in a workspace's skipped files. Each has a stamp to check it by."""
        files = self._load(f"names\0{key}")
        return files if isinstance(files, dict) else {}

    def store_names(self, key: str, files: dict[str, Scanned]) -> None:
        self.store_bytes(f"names\0{key}", dump(files))

    def _path(self, key: str) -> str:
        name = hashlib.sha256(os.fsencode(f"{code_version()}\0{key}")).hexdigest()[:40]
        return os.path.join(self.folder, name + _SUFFIX)

    def _load(self, key: str) -> Any:
        try:
            with suppress(OSError), self.reading(key) as file:
                return pickle.loads(file.read())
        except Exception as error:  # The checksum held, so the entry is as it was written.
            record_fault(error)
        return None

    def store_bytes(self, key: str, pickled: bytes) -> None:
        # A full or read-only disk costs speed, and nothing else.
        with suppress(OSError), self.writing(key) as file:
            file.write(pickled)

    @contextmanager
    def reading(self, key: str, check: Callable[[], None] = never_cancelled) -> Iterator[BinaryIO]:
        """The entry, from `ENTRY_START` on. Raises `OSError` on a miss."""
        path = self._path(key)
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            raise OSError("not a cache entry")
        with open(path, "rb") as file:
            if file.read(ENTRY_START) != _checksum(file, check):
                raise OSError("a damaged cache entry")
            if status.st_mtime < time.time() - _SECONDS_BETWEEN_TOUCHES:
                os.utime(path)
            file.seek(ENTRY_START)
            yield file

    @contextmanager
    def writing(self, key: str, check: Callable[[], None] = never_cancelled) -> Iterator[BinaryIO]:
        """The entry appears when the block ends, unless it raises."""
        path = self._path(key)
        unfinished = f"{path}.{os.urandom(6).hex()}{_SUFFIX}"
        os.makedirs(self.folder, mode=0o700, exist_ok=True)
        try:
            with open(unfinished, "x+b") as file:
                file.seek(ENTRY_START)
                yield file
                file.seek(ENTRY_START)
                checksum = _checksum(file, check)
                file.seek(0)
                file.write(checksum)
            os.replace(unfinished, path)
        except BaseException:
            with suppress(OSError):
                os.remove(unfinished)
            raise

    def trim(self) -> None:
        """Remove the entries that were used longest ago, until the rest are within the limit."""
        entries = []
        with suppress(OSError), os.scandir(self.folder) as found:
            for entry in found:
                with suppress(OSError):
                    if entry.name.endswith(_SUFFIX):
                        entries.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
        total = 0
        for _, size, path in sorted(entries, reverse=True):
            total += size
            if total > self.limit:
                with suppress(OSError):
                    os.remove(path)


def dump(value: object) -> bytes:
    return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)


def cache_folder() -> str:
    if chosen := os.environ.get("SLICELENS_CACHE_DIR"):
        return chosen
    from platformdirs import user_cache_dir  # Runs without the cache need not pay for the import.

    # The two options keep Windows from appending `slicelens\Cache`.
    return user_cache_dir("slicelens", appauthor=False, opinion=False)


@cache
def code_version() -> str:
    """A digest of the code that makes records: ours, the languages', and libraries' versions. It
    is part of every key, so no entry outlives a change of format."""
    ours = os.path.dirname(os.path.dirname(__file__))
    folders = [os.path.join(ours, name) for name in _PACKAGES_THAT_AFFECT_ENTRIES]
    digest = hashlib.sha256(sys.version.encode())
    for point in language_entry_points():
        spec = find_spec(point.module.partition(".")[0])
        folders += (spec and spec.submodule_search_locations) or []
    for top in sorted(set(folders)):
        for folder, children, names in os.walk(top):
            children[:] = sorted(set(children) - {"__pycache__"})
            for name in sorted(names):
                with suppress(OSError), open(os.path.join(folder, name), "rb") as file:
                    digest.update(os.fsencode(name) + file.read())
    installed = set()
    for folder in sys.path:
        with suppress(OSError):
            installed |= {name for name in os.listdir(folder) if name.endswith(".dist-info")}
    digest.update(os.fsencode(" ".join(sorted(installed))))
    return digest.hexdigest()


def _record_key(setup: Setup, path: str, digest: str) -> str:
    return f"{setup.root}\0{setup.settings!r}\0{path}\0{digest}"


def _checksum(file: BinaryIO, check: Callable[[], None]) -> bytes:
    """The CRC-32 of the file from its current position to its end."""
    checksum = 0
    while block := file.read(4 * MEGABYTE):
        check()
        checksum = zlib.crc32(block, checksum)
    return checksum.to_bytes(ENTRY_START, "big")
