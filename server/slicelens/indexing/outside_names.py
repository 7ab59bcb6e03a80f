"""Finds which of a program's functions and variables are used by code that is not analysed.

If `app.cpp` spells `next_id`, it may call the C function of that name at any time, and so may any
unknown callee, since that may be defined in `app.cpp`.
"""

import os
from collections.abc import Callable, Mapping, Sequence, Set
from typing import NamedTuple

from slicelens.files.documents import Document
from slicelens.files.skipped import ANY_NAME, Scanned, scan_file
from slicelens.files.sources import Sources
from slicelens.indexing.linked_program import LinkedFile
from slicelens.ir.language import ALWAYS, Language
from slicelens.storage.cache import Cache
from slicelens.storage.records import FileRecord


class _Contribution(NamedTuple):
    """What one of the program's own files adds."""

    record: FileRecord
    aliases: Mapping[str, Set[str]]
    origins: list[str]
    """The paths of the skipped files that it was generated from, and so stands for."""


class OutsideNames:
    """The names that one language's skipped files use, kept up to date.

    `paths` lists those files. It is not called until a whole program is linked, since it may have
    to search large folders.
    """

    def __init__(
        self,
        language: Language,
        paths: Callable[[], Sequence[str]],
        sources: Sources,
        cache: Cache | None,
        roots: Sequence[str],
        checkpoint: Callable[[], None],
    ) -> None:
        self._neighbours = language.neighbours
        self._paths = paths
        self._sources = sources
        self._cache = cache
        self._cache_key = "\0".join((language.name, *roots))
        self._checkpoint = checkpoint
        self._on_disk: dict[str, Scanned] | None = None
        self._scanned_paths: Sequence[str] = ()
        self._contributions: dict[str, _Contribution] = {}
        self._inputs: object = None
        """What `_names` was computed from."""
        self._names: frozenset[str] = frozenset()

    def names(self, files: Sequence[LinkedFile]) -> frozenset[str]:
        """The names in the skipped files and in the refused `files`, and those that they stand
        for. It is the same object for as long as those are the same."""
        paths = self._paths()
        if self._on_disk is None or paths != self._scanned_paths:
            self._scan(paths)
        assert self._on_disk is not None
        buffers = self._sources.buffers
        refused = [file.document for file in files if file.record.outline.refusal]
        contributions = list(map(self._contribution, files)) if self._on_disk or refused else []
        origins = {path for each in contributions for path in each.origins}
        skipped = {path: each for path, each in self._on_disk.items() if path not in origins}
        texts = [each for path, each in buffers.items() if path in skipped] + refused
        joined = [each.joined_names for path, each in skipped.items() if path not in buffers]
        aliases = [each.aliases for each in contributions if each.aliases and (texts or joined)]
        if (joined, texts, aliases) != self._inputs:
            self._names = self._gather(joined, texts, aliases)
            self._inputs = joined, texts, aliases
        return self._names

    def symbols(self, names: Set[str], files: Sequence[LinkedFile]) -> frozenset[str]:
        """The symbols of the functions and variables that the names may mean."""
        if not names:
            return frozenset()
        facts = [body.facts for file in files for body in file.bodies]
        symbols = frozenset(symbol for each in facts for symbol in (each.symbol, *each.defines))
        if ANY_NAME in names:
            return symbols
        return frozenset(symbol for symbol in symbols if self._neighbours.is_named(symbol, names))

    def poll(self) -> bool:
        """Look at the disk again. Returns whether any file's names have changed."""
        before = self._on_disk
        if before is None:
            return False
        return _without_stamps(self._scan(self._paths())) != _without_stamps(before)

    def _scan(self, paths: Sequence[str]) -> dict[str, Scanned]:
        cache = self._cache if self._on_disk is None and paths else None
        earlier = cache.load_names(self._cache_key) if cache else self._on_disk or {}
        found = {}
        for path in paths:
            self._checkpoint()
            found[path] = scan_file(path, self._neighbours.names_in, earlier.get(path))
        if cache and found != earlier:
            cache.store_names(self._cache_key, found)
        self._on_disk, self._scanned_paths = found, paths
        return found

    def _contribution(self, file: LinkedFile) -> _Contribution:
        path, record = file.document.path, file.record
        known = self._contributions.get(path)
        if known is None or known.record is not record:
            text, folder = file.document.parsable, os.path.dirname(path)
            aliases = self._neighbours.aliases_in(path, text, record.outline)
            origins = [os.path.join(folder, name) for name in self._neighbours.origins_of(text)]
            known = self._contributions[path] = _Contribution(record, aliases, origins)
        return known

    def _gather(
        self, joined: list[str], texts: list[Document], aliases: list[Mapping[str, Set[str]]]
    ) -> frozenset[str]:
        names = {name for each in joined for name in each.split()}
        for document in texts:
            names.update(self._neighbours.names_in(document.path, document.parsable))
        meanings: dict[str, list[str]] = {}
        for each in aliases:
            for alias, meant in each.items():
                meanings.setdefault(alias, []).extend(meant)
        pending = [ALWAYS, *(names & meanings.keys())]
        while pending:
            meant_now = meanings.pop(pending.pop(), ())
            names.update(meant_now)
            pending += meant_now
        return self._names if names == self._names else frozenset(names)


def _without_stamps(files: dict[str, Scanned]) -> dict[str, str]:
    return {path: each.joined_names for path, each in files.items()}
