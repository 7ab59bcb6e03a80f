"""What the server knows: folders, open documents and the union. Only analysis jobs touch it."""

import hashlib
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from slicelens.files.documents import Document, encode
from slicelens.files.languages import find_language, installed_languages
from slicelens.files.moving import Edit
from slicelens.files.paths import is_inside, real_file
from slicelens.files.roots import find_marked_root
from slicelens.lsp.connection import Connection
from slicelens.lsp.params import InvalidParamsError, Params
from slicelens.lsp.trace_nodes import TraceNodes
from slicelens.queries.union import Union
from slicelens.render.uris import Addressing, path_of
from slicelens.runtime.errors import InputError
from slicelens.runtime.interpreter import usable_cores
from slicelens.runtime.monitor import Monitor
from slicelens.workspace import Workspace

# The engine tells documents apart by path, so a buffer with no file gets a path under this folder,
# which cannot exist.
_UNSAVED_FOLDER = os.path.abspath(os.path.join(os.devnull, "unsaved"))


class ClientSettings(NamedTuple):
    """From `initializationOptions` or a change of configuration, such as `{"hover": false}`."""

    plugin: bool = False
    """The client shows slices itself, and needs no code actions or call hierarchy."""
    hover: bool = True
    exclude: tuple[str, ...] = ()

    def updated(self, params: Params) -> "ClientSettings":
        return ClientSettings(
            params.get("plugin", bool, self.plugin),
            params.get("hover", bool, self.hover),
            tuple(params.strings("exclude")) if "exclude" in params else self.exclude,
        )


class Session:
    """The open documents, and the workspace that each is analysed in.

    The client's folders make one workspace, and a file outside them gets another. A file's *home*
    is the key of its workspace in `workspaces`. With the folder /app open:

        file                  home                  what is analysed with it
        /app/src/main.c       ""                    all of the client's folders
        /lib/src/A.java       "/lib"                the project that /lib/pom.xml marks
        /usr/include/err.h    "/usr/include/err.h"  no other source file
    """

    def __init__(self, connection: Connection, monitor: Monitor) -> None:
        self.connection = connection
        self.capabilities = Params(None)
        self.settings = ClientSettings()
        self.addressing = Addressing()
        self.union = Union()
        self.unions = [self.union]
        """Every union whose criteria must move with edits: the client's, and the code actions'."""
        self.traces = TraceNodes()
        self.listeners: list[Callable[[], None]] = []
        """Called in the background after a change, once answers can be complete."""
        self.workspaces: dict[str, Workspace] = {}
        """By home."""
        self._monitor = monitor
        self._open: dict[str, Document] = {}
        """By URI. Several URIs may name one file."""
        self._homes: dict[str, str] = {}
        """By the path of a file."""
        self._closed_revisions = 0
        """Keeps `revision` growing when a workspace is dropped."""

    @property
    def revision(self) -> int:
        """Grows whenever any workspace changes."""
        return self._closed_revisions + sum(each.revision for each in self.workspaces.values())

    def path(self, uri: str) -> str | None:
        """None for a document that is in none of our languages."""
        if uri in self._open:
            return self._open[uri].path
        path = path_of(uri)
        path = path and real_file(path)
        return path if path and find_language(path) else None

    def document(self, uri: str) -> Document | None:
        """Raises `InputError` for a file that cannot be read."""
        path = self.path(uri)
        return self.workspace(path).sources.document(path) if path else None

    def workspace(self, path: str) -> Workspace:
        if path not in self._homes:
            self._homes[path] = self._find_home(path)
        return self._workspace_at(self._homes[path])

    def _find_home(self, path: str) -> str:
        folders = self.addressing.folders
        if is_inside(path, _UNSAVED_FOLDER):
            return path
        if any(is_inside(path, folder) for folder in folders):
            return ""
        with suppress(InputError):
            if folders and self._workspace_at("").lists(path):
                return ""
        # If the client has folders, an unmarked folder outside them is more likely /usr/include
        # than a project, so the file is analysed alone.
        return find_marked_root(path) or (path if folders else os.path.dirname(path))

    def _workspace_at(self, home: str) -> Workspace:
        if home not in self.workspaces:
            is_single_file = home in self._homes
            roots = (
                [os.path.dirname(home) if is_single_file else home]
                if home
                else self.addressing.folders
            )
            workspace = self.workspaces[home] = Workspace(
                *roots,
                exclude=self.settings.exclude,
                cache=not is_single_file,
                workers=usable_cores(),
                search=not is_single_file,
                monitor=self._monitor,
            )
            workspace.on_disk_change = self._on_disk_change
            for document in self._open.values():
                workspace.edit(document.path, document, join=self._homes.get(document.path) == home)
        return self.workspaces[home]

    def open_paths(self, workspace: Workspace) -> list[str]:
        paths = [document.path for document in self._open.values()]
        return [path for path in paths if self.workspace(path) is workspace]

    # Folders and settings.

    def change_folders(self, added: Sequence[str], removed: Sequence[str] = ()) -> None:
        for uri in (*removed, *added):
            if (path := path_of(uri)) is not None:
                self.addressing.folders.pop(os.path.realpath(path), None)
                if uri in added:
                    self.addressing.folders[os.path.realpath(path)] = uri
        self._recreate_workspaces()

    def configure(self, params: Params) -> None:
        old, self.settings = self.settings, self.settings.updated(params)
        if old.exclude != self.settings.exclude:
            self._recreate_workspaces()

    def _recreate_workspaces(self) -> None:
        """Replace every workspace. This is rare, and the disk cache makes it quick."""
        self._closed_revisions = self.revision + 1
        self.traces.clear()
        old, self.workspaces, self._homes = self.workspaces, {}, {}
        if self.addressing.folders:
            self._workspace_at("")
        for document in self._open.values():
            self.workspace(document.path).edit(document.path, document)
        for workspace in old.values():
            workspace.close()
            for union in self.unions:
                union.rehome(workspace, self._home_if_known)

    def _home_if_known(self, path: str) -> Workspace | None:
        inside = any(is_inside(path, folder) for folder in self.addressing.folders)
        return self.workspace(path) if inside or path in self._homes else None

    # Documents.

    def did_open(self, params: Params) -> None:
        item = params.child("textDocument")
        uri, text = item.get("uri", str), encode(item.get("text", str))
        path = self.path(uri) or _unsaved_path(uri, item.get("languageId", str, ""))
        if path is None:
            return
        before = self.workspace(path).sources.find(path)
        if before is not None and before.data != text:
            self._move_criteria(path, Edit(0, before.data, text))
        self._set_buffer(uri, Document(path, text), item.get("version", int, 0))

    def did_change(self, params: Params) -> None:
        uri = params.document_uri()
        if uri not in self._open:
            return
        document, edits = self._open[uri], []
        version = params.child("textDocument").get("version", int, 0)
        for change in params.children("contentChanges"):
            data, (start, end) = document.data, self._replaced_span(document, change)
            edits.append(edit := Edit(start, data[start:end], encode(change.get("text", str))))
            document = Document(document.path, data[:start] + edit.new + data[end:])
        for edit in edits:
            self._move_criteria(document.path, edit)
        self._set_buffer(uri, document, version)

    def _replaced_span(self, document: Document, change: Params) -> tuple[int, int]:
        """The byte offsets of the text that the change replaces."""
        if "range" not in change:
            return 0, len(document.data)
        return self.span(document, change.child("range"))

    def span(self, document: Document, lsp_range: Params) -> tuple[int, int]:
        """The byte offsets of an LSP `Range`."""
        start, end = (
            document.offset(*lsp_range.position(key), self.addressing.encoding)
            for key in ("start", "end")
        )
        if end < start:
            raise InvalidParamsError("a range must not end before it starts")
        return start, end

    def did_close(self, params: Params) -> None:
        document = self._open.pop(params.document_uri(), None)
        if document is None or any(other.path == document.path for other in self._open.values()):
            return
        del self.addressing.opened[document.path]
        for workspace in self.workspaces.values():
            workspace.revert(document.path)
        home = self._homes.get(document.path, "")
        if home and not self.open_paths(self.workspaces[home]) and not any(self.unions):
            self._closed_revisions += self.workspaces[home].revision + 1
            self.workspaces.pop(home).close()

    def _set_buffer(self, uri: str, document: Document, version: int) -> None:
        home = self.workspace(document.path)
        self._open[uri] = document
        self.addressing.opened[document.path] = uri, version
        # Another workspace may include the file as a header.
        for workspace in self.workspaces.values():
            workspace.edit(document.path, document, join=workspace is home)

    def _on_disk_change(self, workspace: Workspace, old: Document, new: Document | None) -> None:
        if workspace is self.workspaces.get(self._homes.get(old.path, "")):
            self._move_criteria(old.path, Edit(0, old.data, new.data if new else b""))

    def _move_criteria(self, path: str, edit: Edit) -> None:
        for union in self.unions:
            union.follow(path, edit)


def _unsaved_path(uri: str, language_id: str) -> str | None:
    """For a buffer that is no file, or whose name does not tell its language."""
    language = find_language(uri) or installed_languages().get(language_id)
    if language is None:
        return None
    name = hashlib.sha256(encode(uri)).hexdigest()[:16]
    return os.path.join(_UNSAVED_FOLDER, name, f"Untitled{language.suffixes[0]}")
