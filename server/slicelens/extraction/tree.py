"""Writes an extraction as a copy of the root, so that the project's own build command works."""

import os
import shutil
from contextlib import suppress
from typing import TYPE_CHECKING

from slicelens.extraction.reduce import Extraction
from slicelens.files.decoding import from_utf8
from slicelens.files.paths import is_inside
from slicelens.runtime.errors import InputError

if TYPE_CHECKING:
    from slicelens.workspace import PathLike, Workspace

_VERSION_CONTROL_FOLDERS = frozenset({".git", ".hg", ".svn"})


def require_empty_folder(out: "PathLike") -> None:
    """Raises `InputError` unless `out` is an empty folder or does not exist yet."""
    try:
        if os.listdir(out):
            raise InputError(f"{out}: the output folder is not empty")
    except FileNotFoundError:
        if not os.fspath(out) or os.path.lexists(out):
            raise InputError(f"{os.fspath(out)!r}: not a usable output folder") from None
    except OSError as error:
        raise InputError(f"{out}: cannot be the output folder: {error.strerror}") from None


def write_tree(workspace: "Workspace", extraction: Extraction, out: "PathLike") -> None:
    """Every file is created afresh, so none that exists is written over, not even through a link.
    After a failure the folder is empty again."""
    require_empty_folder(out)
    texts = {
        path: from_utf8(text, workspace.sources.document(path).saved_as)
        for path, text in extraction.texts.items()
    }
    copy = _Copy(workspace.root, os.path.realpath(out), texts)
    try:
        os.makedirs(copy.out, exist_ok=True)
        copy.folder(workspace.root, copy.out)
        for path in sorted(extraction.sliced - copy.written):
            raise InputError(f"{path}: in the slice but outside {workspace.root}; widen --root")
    except BaseException as error:
        copy.undo()
        if isinstance(error, OSError):
            raise InputError(f"{error.filename or out}: {error.strerror}") from None
        raise


class _Copy:
    """Copies a tree, with reduced text in place of its source files. A link to something else
    inside the root is redirected into the copy."""

    def __init__(self, root: str, out: str, texts: dict[str, bytes]) -> None:
        self.out = out
        self.written: set[str] = set()
        self._root = root
        self._texts = texts
        self._entered = {root}
        self._created: list[str] = []

    def folder(self, source: str, target: str) -> None:
        for name in sorted(set(os.listdir(source)) - _VERSION_CONTROL_FOLDERS):
            path, copy = os.path.join(source, name), os.path.join(target, name)
            real = os.path.realpath(path)
            if real == self.out:
                continue
            if target == self.out:
                self._created.append(copy)
            if real in self._texts:
                self._write_reduced(real, copy)
            elif real != path and is_inside(real, self._root):
                inside = os.path.join(self.out, os.path.relpath(real, self._root))
                os.symlink(os.path.relpath(inside, target), copy)
            elif os.path.isdir(real) and (real == path or self._holds_new_sources(real)):
                self._entered.add(real)
                os.mkdir(copy)
                self.folder(real, copy)
            elif os.path.isfile(real):
                shutil.copy2(real, copy)
            elif real != path:
                os.symlink(real, copy)

    def _holds_new_sources(self, folder: str) -> bool:
        return (
            folder not in self._entered
            and not is_inside(self._root, folder)
            and any(is_inside(path, folder) for path in self._texts)
        )

    def _write_reduced(self, source: str, target: str) -> None:
        """The file gets the present time, so that `make` sees a copied object file as out of
        date."""
        with open(target, "xb") as file:
            file.write(self._texts[source])
        self.written.add(source)

    def undo(self) -> None:
        for path in self._created:
            with suppress(OSError):
                if os.path.isdir(path) and not os.path.islink(path):
                    shutil.rmtree(path)
                else:
                    os.remove(path)
