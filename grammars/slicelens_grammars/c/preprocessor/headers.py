"""Finds the file that an `#include` names, and caches each file as a `Source`.

The system's headers are never read. `standard.toml` stands in for them.
"""

import os
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Final

from slicelens.ir.language import Host
from slicelens_grammars.c.preprocessor import templates
from slicelens_grammars.c.preprocessor.inclusions import InclusionCache
from slicelens_grammars.c.preprocessor.source import Source

_SYSTEM_FOLDERS: Final = ("/usr/include", "/usr/local/include")
_FOLDER: Final = Path(__file__).parent


class Headers:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._sources: dict[str, Source | None] = {}
        self._outdated: dict[str, Source | None] = {}
        """The version of each file before its last change, whose pieces the next version reuses."""
        self.inclusions = InclusionCache()
        self._preambles: dict[str, Source] = {}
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
        if not path.endswith(".h"):
            self._sources.pop(path, None)
            self._outdated.pop(path, None)

    def preamble(self, text: str) -> Source:
        """The directives that compiler flags stand for."""
        if text not in self._preambles:
            path = os.path.join(self._host.root, "<command line>")
            self._preambles[text] = Source(path, text.encode())
        return self._preambles[text]

    def find(
        self,
        name: str,
        includer: str,
        folders: Sequence[str],
        consulted: dict[str, None],
        *,
        quoted: bool,
        after: bool,
    ) -> Source | None:
        """Adds each path that it tries to `consulted`. `after` is for `#include_next`."""
        if includer.startswith("<"):
            return standard_header(name)
        name = name.replace("\\", "/")
        own = os.path.dirname(includer)
        if after:
            folders = folders[folders.index(own) + 1 :] if own in folders else folders
        elif quoted:
            folders = [own, *folders]
        for folder in folders:
            if folder not in _SYSTEM_FOLDERS:
                path = os.path.normpath(os.path.join(folder, name))
                if not (after and path == includer) and (found := self._try(path, consulted)):
                    return found
        standard = standard_header(name)
        if after or (standard and not quoted):
            return standard
        for path in self._in_workspace(name, includer):
            if found := self._try(path, consulted):
                return found
        return standard

    def names_in_templates(
        self, name: str, includer: str, folders: Sequence[str], consulted: dict[str, None]
    ) -> list[str] | None:
        """All that a missing header may define. None if no template tells."""
        for paths in templates.template_paths(name, includer, folders, self._host.root):
            found = [source for path in paths if (source := self._try(path, consulted))]
            if found:
                lists = [templates.names_in(source) for source in found]
                return None if None in lists else [n for names in lists for n in names or ()]
        return None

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


def distance(origin: str, path: str) -> tuple[int, int, str]:
    """Sorts paths by the steps up from the origin's folder, and then by the steps down."""
    here, there = origin.split(os.sep)[:-1], path.split(os.sep)[:-1]
    shared = 0
    while shared < min(len(here), len(there)) and here[shared] == there[shared]:
        shared += 1
    return len(here) - shared, len(there) - shared, path


def prelude() -> Source:
    """What every file starts with: the compiler's macros, and the library's types."""
    return Source("<prelude>", (_FOLDER / "prelude.h").read_bytes())


@cache
def standard_header(name: str) -> Source | None:
    text = _standard_texts().get(name)
    return None if text is None else Source(f"<{name}>", text.encode())


@cache
def _standard_texts() -> dict[str, str]:
    texts = {}
    for header in tomllib.loads((_FOLDER / "standard.toml").read_text("utf-8"))["header"]:
        lines = [header.get("text", "#pragma once")]
        lines += [f"#include <{name}>" for name in header.get("includes", "").split()]
        lines += [f"#define {name} {name}" for name in header.get("constants", "").split()]
        lines += [f"#define {line}" for line in header.get("macros", "").splitlines()]
        texts.update(dict.fromkeys(header["names"].split(), "\n".join(lines)))
    return texts
