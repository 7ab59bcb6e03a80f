"""Finds the file that an `#include` names, and caches each file as a `Source`.

The system's headers are never read. `standard.toml` stands in for them in code, and
`platform.toml` in conditions.
"""

import os
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Final, NamedTuple

from slicelens.ir.language import Host
from slicelens_grammars.c.preprocessor import platform, templates
from slicelens_grammars.c.preprocessor.inclusions import InclusionCache
from slicelens_grammars.c.preprocessor.source import Source

_SYSTEM: Final = "<system>"
_SYSTEM_FOLDERS: Final = (_SYSTEM, "/usr/include", "/usr/local/include")
_OFTEN_GENERATED: Final = ("features.h", "paths.h")
"""In quotes these more likely name a missing header of the project than the system's."""
_FOLDER: Final = Path(__file__).parent
_MODELLED: Final = _FOLDER.parent / "models" / "headers"
"""Our own versions of some libraries' headers, as whole files."""


class SearchPath(NamedTuple):
    """The folders that an `#include` tries, in order."""

    quoted: tuple[str, ...] = ()
    """Only for `"quoted"` names: `-iquote`."""
    angled: tuple[str, ...] = ()
    """`-I`, and then `-isystem`."""
    last: tuple[str, ...] = ()
    """After the system's own: `-idirafter`."""


class Headers:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._sources: dict[str, Source | None] = {}
        self._outdated: dict[str, Source | None] = {}
        """The version of each file before its last change, whose pieces the next version reuses."""
        self.inclusions = InclusionCache()
        self._preambles: dict[tuple[str, str], Source] = {}
        self._by_name: dict[str, list[str]] | None = None

    def source(self, path: str) -> Source | None:
        if path not in self._sources:
            content = self._host.read(path)
            previous = self._outdated.pop(path, None)
            self._sources[path] = None if content is None else Source(path, content, previous)
        return self._sources[path]

    def changed(self, path: str) -> None:
        if path in self._sources:
            self._outdated[path] = self._sources.pop(path)
        self.inclusions.changed(path)

    def known(self, path: str) -> Source | None:
        """The file, only if it has been read already."""
        return self._sources.get(path)

    def release(self, path: str) -> None:
        """Drops a source file from the cache. Headers stay, as other files will include them."""
        if not path.endswith((".h", ".H")):
            self._sources.pop(path, None)
            self._outdated.pop(path, None)

    def preamble(self, text: str, folder: str) -> Source:
        """The directives that compiler flags stand for, as if they were a file in the folder."""
        if (text, folder) not in self._preambles:
            path = os.path.join(folder or self._host.root, "<command line>")
            self._preambles[text, folder] = Source(path, text.encode("utf-8", "replace"))
        return self._preambles[text, folder]

    def find(
        self,
        name: str,
        includer: str,
        search_path: SearchPath,
        consulted: dict[str, None],
        *,
        quoted: bool,
        after: bool,
        guess: bool,
    ) -> Source | None:
        """Adds each path that it tries to `consulted`. `after` is for `#include_next`. With
        `guess`, a header that is not on the search path may be anywhere in the workspace."""
        if includer.startswith("<"):
            return standard_header(name)
        name = name.replace("\\", "/")
        standard, is_system = standard_header(name), name in _standard_texts()
        folders = [*search_path.quoted, *search_path.angled, _SYSTEM, *search_path.last]
        if after:
            del folders[: _position_of(includer, name, folders) + 1]
        elif quoted:
            folders.insert(0, os.path.dirname(includer))
        else:
            del folders[: len(search_path.quoted)]
        for folder in folders:
            if folder == _SYSTEM and is_system:
                break
            if folder not in _SYSTEM_FOLDERS:
                path = os.path.normpath(os.path.join(folder, name))
                if not (after and path == includer) and (found := self._try(path, consulted)):
                    return found
        if after or (is_system and not quoted):
            return standard
        for path in self._in_workspace(name, includer) if guess else ():
            if found := self._try(path, consulted):
                return found
        return None if name in _OFTEN_GENERATED else standard

    def names_in_templates(
        self, name: str, includer: str, search_path: SearchPath, consulted: dict[str, None]
    ) -> list[str] | None:
        """All that a missing header may define. None if no template tells."""
        folders = search_path.quoted + search_path.angled
        paths = templates.template_paths(name, includer, folders, self._host.root)
        found = [source for path in paths if (source := self._try(path, consulted))]
        lists = list(map(templates.names_in, found))
        return None if not lists or None in lists else [n for each in lists for n in each or ()]

    def _try(self, path: str, consulted: dict[str, None]) -> Source | None:
        if "\0" in path:
            return None
        consulted[path] = None
        return self.source(path)

    def _in_workspace(self, name: str, includer: str) -> list[str]:
        """The files whose path ends in the name, nearest first."""
        if self._by_name is None:
            self._by_name = {}
            for path in self._host.files():
                self._by_name.setdefault(os.path.basename(path), []).append(path)
        parts = [part for part in name.split("/") if part not in ("", ".", "..")] or [""]
        ending = os.sep + os.sep.join(parts)
        paths = self._by_name.get(parts[-1], [])
        found = [path for path in paths if path.endswith(ending) and path != includer]
        return sorted(found, key=lambda path: distance(includer, path))


def _position_of(includer: str, name: str, folders: Sequence[str]) -> int:
    """Of the folder in which a header with `#include_next` was itself found, or -1."""
    for relative in (name, os.path.basename(includer)):
        for position, folder in enumerate(folders):
            if os.path.normpath(os.path.join(folder, relative)) == includer:
                return position
    return -1


def distance(origin: str, path: str) -> tuple[int, int, str]:
    """Sorts paths by the steps up from the origin's folder, and then by the steps down."""
    here, there = origin.split(os.sep)[:-1], path.split(os.sep)[:-1]
    shared = 0
    while shared < min(len(here), len(there)) and here[shared] == there[shared]:
        shared += 1
    return len(here) - shared, len(there) - shared, path


def prelude() -> Source:
    """What every file starts with: the compiler's macros, and the library's types."""
    return _standing_in(Source("<prelude>", (_FOLDER / "prelude.h").read_bytes()))


@cache
def standard_header(name: str) -> Source | None:
    text = _standard_texts().get(name)
    if text is not None:
        return _standing_in(Source(f"<{name}>", text.encode()))
    path = _modelled_headers().get(name)
    return None if path is None else Source(f"<{name}>", path.read_bytes())


def _standing_in(source: Source) -> Source:
    for piece in source.pieces:
        # Conditions need the operators of <iso646.h> expanded.
        if piece.macro and source.path != "<iso646.h>":
            piece.macro.stands_in = piece.macro.name in platform.table().macros
    return source


@cache
def _modelled_headers() -> dict[str, Path]:
    return {path.relative_to(_MODELLED).as_posix(): path for path in _MODELLED.rglob("*.h")}


@cache
def _standard_texts() -> dict[str, str]:
    texts = dict.fromkeys(platform.table().headers, "#pragma once")
    for header in tomllib.loads((_FOLDER / "standard.toml").read_text("utf-8"))["header"]:
        lines = [header.get("text", "#pragma once")]
        lines += [f"#include <{name}>" for name in header.get("includes", "").split()]
        lines += [f"#define {line}" for line in header.get("macros", "").splitlines()]
        texts.update(dict.fromkeys(header["names"].split(), "\n".join(lines)))
    for name in filter(platform.fixes_features, texts.keys() - {"features.h"}):
        texts[name] += "\n#include <features.h>"
    return texts
