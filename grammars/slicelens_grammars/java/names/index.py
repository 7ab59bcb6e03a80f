"""Finds top-level classes by file name and `package` line, whatever the layout of the project."""

import os
from collections.abc import Callable
from functools import cache, partial
from itertools import takewhile
from typing import Any

from slicelens.ir.language import Dependency, Host
from slicelens_grammars.java.names.query_cache import Guess, QueryCache
from slicelens_grammars.java.names.symbols import Class, Scope, SourceFile
from slicelens_grammars.java.syntax.declarations import FileDeclaration
from slicelens_grammars.java.syntax.text import package_of, unindented_type_names


class FileListing:
    """The workspace's files, and the names that a scan of each finds without parsing it."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self.by_stem: dict[str, list[str]] = {}
        self.by_folder: dict[str, list[str]] = {}
        self._packages: dict[str, str] = {}
        self._type_names: dict[str, frozenset[str]] = {}
        self.name_dependency = cache(partial(Dependency, names_only=True))
        """One object a file, since every unit of a package may depend on all its files' names."""
        for path in host.files():
            folder, _, name = path.rpartition(os.sep)
            self.by_stem.setdefault(os.path.splitext(name)[0], []).append(path)
            self.by_folder.setdefault(folder, []).append(path)

    def relative(self, path: str) -> str:
        return path.removeprefix(self._host.root.rstrip(os.sep) + os.sep).replace(os.sep, "/")

    def package(self, path: str) -> str:
        if path not in self._packages:
            self._packages[path] = package_of(self._host.read(path) or b"")
        return self._packages[path]

    def type_names(self, path: str) -> frozenset[str]:
        if path not in self._type_names:
            self._type_names[path] = unindented_type_names(self._host.read(path) or b"")
        return self._type_names[path]

    def scanned_names(self, path: str) -> str:
        """The package and the top-level types: all that a `names_only` dependency covers."""
        return " ".join((self.package(path), *sorted(self.type_names(path))))

    def refresh(self, path: str) -> bool:
        """Scan the file again. Returns whether a result that was used before has changed."""
        package, names = self._packages.pop(path, None), self._type_names.pop(path, None)
        return (package is not None and package != self.package(path)) or (
            names is not None and names != self.type_names(path)
        )


def stem_of(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


class Index:
    """Finds the top-level classes of the workspace, and records the files that it consults.

    In `A.java`, `class A` is the *primary* class, and any other top-level class is *secondary*. The
    name of a secondary or duplicated class ends with its file, as in `p.B@src/p/A.java`.
    """

    def __init__(
        self,
        listing: FileListing,
        declarations: Callable[[str], FileDeclaration],
        query_cache: QueryCache,
    ) -> None:
        self._listing = listing
        self._declarations = declarations
        self._query_cache = query_cache
        self._memo: dict[Any, Any] = {}

    def scope(self, path: str) -> Scope:
        """The outermost scope of a file."""
        return self._query_cache.cached(self._memo, path, self._load, path)

    def _load(self, path: str) -> Scope:
        self._query_cache.consulted.add(Dependency(path))
        file = SourceFile(path, self._declarations(path), {})
        scope, package = Scope(file, None), file.declaration.package
        for name, declaration in file.declaration.classes.items():
            unique = f"{package}.{name}" if package else name
            if name != stem_of(path) or self._files_of(package, name) != [path]:
                unique += f"@{self._listing.relative(path)}"
            file.classes[name] = Class(unique, declaration, scope, None)
        return scope

    def _files_of(self, package: str, name: str) -> list[str]:
        candidates = self._listing.by_stem.get(name, ())
        self._query_cache.consulted.update(map(self._listing.name_dependency, candidates))
        return [path for path in candidates if self._listing.package(path) == package]

    def primary_class(self, package: str, name: str, origin: str) -> Class | None:
        """The class that has a file of its name. Of several, the one nearest to `origin`."""
        paths = self._files_of(package, name)
        if len(paths) > 1:
            paths.sort(key=lambda path: -_common_folders(path, origin))
            if origin and _common_folders(paths[0], origin) == _common_folders(paths[1], origin):
                chosen = self._listing.relative(paths[0])
                guess = f"Several files declare {name}, and it is taken to be that of {chosen}"
                self._query_cache.consulted.add(Guess(guess))
        for path in paths:
            if found := self.scope(path).file.classes.get(name):
                return found
        return None

    def secondary_class(self, file: SourceFile, name: str) -> Class | None:
        """A class of the file's package that lives in a file of another name."""
        package = file.declaration.package
        neighbours = self._query_cache.cached(self._memo, (file.path,), self._neighbours, file)
        self._query_cache.consulted.update(map(self._listing.name_dependency, neighbours))
        for path in neighbours:
            if name in self._listing.type_names(path) and self._listing.package(path) == package:
                found = self.scope(path).file.classes.get(name)
                if found:
                    return found
        return None

    def _neighbours(self, file: SourceFile) -> list[str]:
        """The files that may be in the same package, going by their folders, the nearest first."""
        own, by_folder = os.path.dirname(file.path), self._listing.by_folder
        ending = os.sep + file.declaration.package.replace(".", os.sep)
        others = [folder for folder in by_folder if folder.endswith(ending) and folder != own]
        others.sort(key=lambda folder: -_common_folders(folder, file.path))
        return [path for folder in (own, *others) for path in by_folder.get(folder, ())]


def _common_folders(path: str, origin: str) -> int:
    """How many leading folders the two paths share."""
    pairs = zip(path.split(os.sep)[:-1], origin.split(os.sep)[:-1], strict=False)
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
