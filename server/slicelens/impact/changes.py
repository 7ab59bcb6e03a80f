"""The files that differ between an earlier version of a project and the workspace."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from slicelens.files.decoding import to_utf8
from slicelens.files.documents import Document
from slicelens.files.languages import find_language
from slicelens.queries.results import Remark
from slicelens.workspace import Workspace

_LEAST_SIMILARITY = 0.5
"""The share of their lines that a deleted and a new file must have in common to be one file."""


class FileChange(NamedTuple):
    """A source file. It is new if `old` is None, deleted if `new` is, and renamed if their paths
    differ."""

    old: Document | None
    new: Document | None

    @property
    def document(self) -> Document:
        document = self.new or self.old
        assert document is not None
        return document


class Changes(NamedTuple):
    files: list[FileChange]
    unanalysed: list[Remark]
    """The changed files whose effects cannot be followed."""


def changes_from(
    workspace: Workspace, earlier: Mapping[str, bytes | None], others: Iterable[str] = ()
) -> Changes:
    """`earlier` has the former bytes of source files by real path, or None for one that did not
    exist. `others` are the changed files that are no source."""
    files, unanalysed = [], [unanalysed_file(path, "is no C or Java source") for path in others]
    for path, raw in sorted(earlier.items()):
        old = None if raw is None else Document(path, *to_utf8(raw))
        new = workspace.sources.find(path)
        if (old and old.data) == (new and new.data):
            continue
        if new is None and os.path.lexists(path):
            unanalysed.append(unanalysed_file(path, "cannot be read as source"))
        elif new is None or workspace.lists(path) or path in workspace.sources.buffers:
            # A diff that is applied in memory can only empty the files that it deletes.
            files.append(FileChange(old, new if new and (new.data or not old) else None))
        else:
            unanalysed.append(unanalysed_file(path, "is excluded or ignored"))
    return Changes(_with_renames(files), unanalysed)


def is_source(path: str) -> bool:
    return find_language(path) is not None


def unanalysed_file(path: str, reason: str) -> Remark:
    return Remark(Document(path, b""), (0, 0), f"changed but not followed, since it {reason}")


def _with_renames(files: list[FileChange]) -> list[FileChange]:
    """Pair each deleted file with the new one that is most like it."""
    added = {new: _lines(new) for old, new in files if new and not old}
    paired = [change for change in files if change.old and change.new]
    for deleted in (old for old, new in files if old and not new):
        lines, suffix = _lines(deleted), os.path.splitext(deleted.path)[1]
        likeness = {
            new: len(lines & own) / max(len(lines), len(own), 1)
            for new, own in added.items()
            if new.path.endswith(suffix)
        }
        best = max(likeness, key=likeness.__getitem__, default=None)
        if best is not None and likeness[best] >= _LEAST_SIMILARITY:
            del added[best]
            paired.append(FileChange(deleted, best))
        else:
            paired.append(FileChange(deleted, None))
    paired += [FileChange(None, new) for new in added]
    return sorted(paired, key=lambda change: change.document.path)


def _lines(document: Document) -> set[bytes]:
    return {line.strip() for line in document.data.splitlines()} - {b"", b"{", b"}"}
