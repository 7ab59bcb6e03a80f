"""A project's files, with an index and a linker for each language. Used by one thread at a time."""

import os
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from slicelens.files.conventions import is_test_file
from slicelens.files.documents import Document, encode
from slicelens.files.languages import find_language, installed_languages, language_of
from slicelens.files.listing import list_left_out, list_sources
from slicelens.files.settings import Settings, read_settings
from slicelens.files.sources import Sources
from slicelens.indexing.criteria import Criterion, Finder, Place
from slicelens.indexing.index import Index
from slicelens.indexing.linked_program import Linked
from slicelens.indexing.linker import Linker
from slicelens.indexing.lowering import Lowering
from slicelens.indexing.outside_names import OutsideNames
from slicelens.indexing.switching import SwitchFinder
from slicelens.ir.language import UNKNOWN_SWITCHES, Language
from slicelens.runtime.errors import InputError
from slicelens.runtime.monitor import Monitor
from slicelens.storage.cache import Cache
from slicelens.storage.records import Setup

PathLike = str | os.PathLike[str]


class _Scan(NamedTuple):
    """What was found on disk: each root's settings, and the source files under all roots."""

    settings: list[Settings]
    files: set[str]
    in_other_languages: set[str]
    left_out: set[str]
    """The files and folders that are excluded or ignored."""


class Skipped(NamedTuple):
    """The files that may use a language's functions and variables, but are not analysed."""

    other_languages: list[str]
    excluded: list[str]
    excluded_tests: list[str]
    """These are not even read for names. They would name all of a library, which would then count
    as called back by every unknown callee, and users exclude tests to get smaller slices."""


class Workspace:
    """One or more root folders that form one program per language. Nothing is read until needed.

        workspace = Workspace("examples/checkout")
        criterion = workspace.criterion("main.c:22:bill.parcels")
        linked = workspace.link([criterion])  # lowers and links all the C files

    `cache` turns on the disk cache, and `workers` allows that many processes for lowering. With
    `search` off, the folders are not searched, and only files that are named or opened belong.
    """

    def __init__(
        self,
        *roots: PathLike,
        exclude: Sequence[str] = (),
        cache: bool = False,
        workers: int = 0,
        search: bool = True,
        monitor: Monitor | None = None,
    ) -> None:
        self.roots = list(dict.fromkeys(os.path.realpath(root) for root in roots))
        self.sources = Sources()
        self.monitor = monitor or Monitor()
        self.revision = 0
        """Rises with each change that may change an answer."""
        self.on_disk_change: Callable[[Workspace, Document, Document | None], None] | None = None
        """Called with a file's old and new text when it changes on disk. None means that it is
        gone."""
        self._exclude = tuple(exclude)
        self._cache = Cache.open(self.roots) if cache else None
        self._workers = workers
        self._search = search
        self._scan: _Scan | None = None
        self._left_out_files: set[str] | None = None
        """The files among and below `_Scan.left_out`, once they have been asked for."""
        self._skipped: dict[str, Skipped] = {}
        self._added_files: set[str] = set()
        """Files that belong because they were named or opened."""
        self._indexes: dict[str, Index] = {}
        self._linkers: dict[str, Linker] = {}
        self._unknown: set[str] = set()
        """The switches that are taken as unknown for the sake of the latest criteria."""
        self._switch_finder = -1, SwitchFinder(self.sources)
        """With the revision that it is valid for."""
        self._configured: set[str] = set()
        """The languages whose index has the present settings and list of files."""

    @property
    def root(self) -> str:
        return self.roots[0]

    def fork(self) -> "Workspace":
        """A copy with the same texts, whose edits leave this one alone. It reuses what is lowered.
        Close it after use."""
        other = Workspace(
            *self.roots,
            exclude=self._exclude,
            workers=self._workers,
            search=self._search,
            monitor=self.monitor,
        )
        other._cache, other._scan = self._cache, self._scanned()
        other._added_files, other._unknown = set(self._added_files), set(self._unknown)
        other.sources.buffers.update(self.sources.buffers)
        for name, index in self._indexes.items():
            finished = {
                path: copy(each) for path, each in index.records.items() if each.is_finished
            }
            other.index(installed_languages()[name]).records.update(finished)
        return other

    # What queries ask for.

    def criterion(self, text: str) -> Criterion:
        """Resolve `FILE:LINE`, `FILE:LINE:COLUMN` or `FILE:LINE:TEXT`, relative to the root."""
        place = Place.parse(text)
        return self.resolve(os.path.join(self.root, place.file), place)

    def resolve(self, path: PathLike, place: Place) -> Criterion:
        """A place in inactive text is found by taking the switches that hide it as unknown."""
        switches = self.switch_on(path, place.line)
        return self.finder(path).at_place(place)._replace(switches=switches)

    def switch_on(self, path: PathLike, line: int) -> tuple[str, ...]:
        """Takes as unknown just the switches that hide a line, counted from 1, and returns them."""
        switches: tuple[str, ...] = ()
        if self._unknown or self.finder(path).switches_hiding(line):
            real = self.admit(path).path
            setup = self.lowering(real).setup
            own = self._scanned().settings[self.roots.index(setup.root)]
            setup = setup._replace(settings=own.languages.get(setup.language, {}))
            if self._switch_finder[0] != self.revision:
                self._switch_finder = self.revision, SwitchFinder(self.sources)
            switches = self._switch_finder[1].switches_for(setup, real, line)
        self._take_as_unknown(set(switches))
        return switches

    def finder(self, path: PathLike) -> Finder:
        document = self.admit(path)
        return Finder(self.index(language_of(document.path)), document)

    def link(self, criteria: Sequence[Criterion]) -> Linked:
        """The program of the criteria's language, in which all of them are active."""
        self._take_as_unknown({name for criterion in criteria for name in criterion.switches})
        return self.linker(language_of(criteria[0].path)).link(criteria)

    def admit(self, path: PathLike) -> Document:
        """Add the file to the workspace, even if it is excluded or outside, and return its text."""
        document = self.sources.document(os.path.abspath(path))
        language_of(document.path)
        if not self.lists(document.path):
            self._add_file(document.path)
        return document

    def lists(self, path: str) -> bool:
        """Whether searching the root folders finds this real path, perhaps through a link."""
        return path in self._scanned().files

    def lowering(self, path: str) -> Lowering:
        """The file's `Host`, which also has its `language` and `frontend`."""
        return self.index(language_of(path)).lowering(path)

    def languages(self) -> list[Language]:
        """The installed languages that have files in the workspace."""
        paths = self._scanned().files | self._added_files
        installed = installed_languages().values()
        return [each for each in installed if any(path.endswith(each.suffixes) for path in paths)]

    def index(self, language: Language) -> Index:
        name = language.name
        if name not in self._indexes:
            index = Index(self.sources, self.monitor, self._cache, self._workers)
            self._indexes[name] = index
            outside_names = OutsideNames(
                language,
                partial(self._read_for_names, language),
                self.sources,
                self._cache,
                self.roots,
                self.monitor.checkpoint,
            )
            self._linkers[name] = Linker(
                index, outside_names, self.sources, self.monitor, self._cache
            )
        if name not in self._configured:
            settings, listed = self._scanned()[:2]
            files = tuple(
                sorted(p for p in listed | self._added_files if p.endswith(language.suffixes))
            )
            self._indexes[name].configure(
                [
                    Setup(name, root, self._with_unknown(own.languages.get(name, {})), files)
                    for root, own in zip(self.roots, settings, strict=True)
                ]
            )
            self._configured.add(name)
        return self._indexes[name]

    def linker(self, language: Language) -> Linker:
        self.index(language)
        return self._linkers[language.name]

    def skipped(self, language: Language) -> Skipped:
        """The first call searches the folders that are left out."""
        if language.name not in self._skipped:
            scan = self._scanned()
            if self._left_out_files is None:
                self._left_out_files = list_left_out(scan.left_out, self.monitor.checkpoint)
            others = language.neighbours.suffixes
            skipped = Skipped(
                sorted(p for p in scan.in_other_languages if p.endswith(others)), [], []
            )
            counted = scan.files | scan.in_other_languages | self._added_files
            for path in sorted(self._left_out_files - counted):
                if path.endswith(language.suffixes + others):
                    is_test = is_test_file(path, self.roots)
                    (skipped.excluded_tests if is_test else skipped.excluded).append(path)
            self._skipped[language.name] = skipped
        return self._skipped[language.name]

    def _read_for_names(self, language: Language) -> list[str]:
        skipped = self.skipped(language)
        return skipped.other_languages + skipped.excluded

    @property
    def functions_built(self) -> int:
        return sum(index.functions_built for index in self._indexes.values())

    # Changes.

    def edit(self, path: PathLike, text: str | Document, *, join: bool = True) -> None:
        """Use this text in place of the file on disk, which need not exist.

        With `join`, the file is added to the workspace. Without, a file from outside is seen only
        by those that include it. A relative path starts at the root, as a criterion's does.
        """
        real = self.sources.real_path(os.path.abspath(os.path.join(self.root, path)))
        old = self.sources.find(real)
        new = Document(real, encode(text)) if isinstance(text, str) else text
        same = old is not None and old.data == new.data
        self.sources.buffers[real] = old if old is not None and same else new
        if not same:
            self._changed(real)
        if join and find_language(real):
            self._add_file(real)

    def revert(self, path: str) -> None:
        """Drop the text given to `edit`, and use the file on disk again."""
        old = self.sources.buffers.pop(path, None)
        self.sources.forget(path)
        new = self.sources.find(path)
        if old is not None and (new is None or new.data != old.data):
            self._changed_on_disk(path, old)
        self._remove_file(path)
        if (language := find_language(path)) and language.name in self._configured:
            self.lowering(path).release(path)

    def poll(self) -> None:
        """Notice what has changed on disk: text, the list of files, and settings."""
        if self._scan is not None:
            self._rescan(self._scan)
        for path in sorted(self._added_files - self.sources.buffers.keys()):
            if not os.path.exists(path):
                self._remove_file(path)
        self.sources.poll(self._changed_on_disk, self.monitor.checkpoint)
        for linker in list(self._linkers.values()) if self._scan is not None else ():
            if linker.poll():
                self._invalidate()

    def close(self) -> None:
        """End the workers. They start again if they are needed."""
        for index in self._indexes.values():
            index.stop_workers()

    def _take_as_unknown(self, switches: set[str]) -> None:
        if switches != self._unknown:
            self._unknown = set(switches)
            self._configured.clear()
            self._invalidate()

    def _with_unknown(self, settings: Mapping[str, Any]) -> Mapping[str, Any]:
        if not self._unknown:
            return settings
        listed = [*settings.get(UNKNOWN_SWITCHES, ()), *sorted(self._unknown)]
        return {**settings, UNKNOWN_SWITCHES: listed}

    def _add_file(self, path: str) -> None:
        if path not in self._added_files:
            self._added_files.add(path)
            self._membership_changed([path])

    def _remove_file(self, path: str) -> None:
        if path in self._added_files:
            self._added_files.remove(path)
            self._membership_changed([path])

    def _membership_changed(self, paths: list[str], *, listed: bool = False) -> None:
        """Reconfigure the languages of files that joined or left. Unless the search itself
        reports the change (`listed`), files that it finds anyway make no difference."""
        for path in paths:
            if listed or self._scan is None or not self.lists(path):
                self._configured.discard(language_of(path).name)
                self._skipped.clear()
                self._invalidate()

    def _changed_on_disk(self, path: str, old: Document | None) -> None:
        self._changed(path)
        if old is not None and self.on_disk_change is not None:
            self.on_disk_change(self, old, self.sources.find(path))

    def _changed(self, path: str) -> None:
        for index in self._indexes.values():
            index.changed(path)
        self._invalidate()

    def _invalidate(self) -> None:
        self.revision += 1
        for linker in self._linkers.values():
            linker.invalidate()

    def _scanned(self) -> _Scan:
        if self._scan is None:
            self._scan = self._scan_folders()
        return self._scan

    def _rescan(self, old: _Scan) -> None:
        try:
            new = self._scan_folders()
        except InputError:
            new = None  # The next question meets the error again, and reports it.
        left_out_files = None
        if new is not None and self._left_out_files is not None:
            left_out_files = list_left_out(new.left_out, self.monitor.checkpoint)
        if new != old or left_out_files != self._left_out_files:
            self._skipped.clear()
        self._scan, self._left_out_files = new, left_out_files
        if new is None or new.settings != old.settings:
            self._configured.clear()
            self._invalidate()
        elif new.files != old.files:
            self._membership_changed(
                sorted((new.files ^ old.files) - self._added_files), listed=True
            )

    def _scan_folders(self) -> _Scan:
        settings = [read_settings(root) for root in self.roots]
        scan = _Scan(settings, set(), set(), set())
        for root, own in zip(self.roots, settings, strict=True):
            if self._search:
                listing = list_sources(root, own.exclude + self._exclude, self.monitor.checkpoint)
                for path in listing.files:
                    (scan.files if find_language(path) else scan.in_other_languages).add(path)
                scan.left_out.update(listing.left_out)
        return scan
