"""Reads a unified diff, and recovers from it the version of each file that is not on disk."""

import codecs
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from slicelens.files.decoding import from_utf8, to_utf8
from slicelens.files.documents import Document
from slicelens.files.paths import is_inside, real_file
from slicelens.files.roots import folders_above
from slicelens.impact.changes import Changes, changes_from, is_source, unanalysed_file
from slicelens.runtime.errors import InputError
from slicelens.workspace import Workspace

_HUNK = re.compile(rb"@@ -(\d{1,9})(?:,(\d{1,9}))? \+(\d{1,9})(?:,(\d{1,9}))? @@")
_GIT_HEADER = re.compile(rb'diff --git ("(?:[^"\\]|\\.)*"|.+?) ("(?:[^"\\]|\\.)*"|(?:\w/)?\S.*)')
_COLOUR = re.compile(rb"\x1b\[[0-9;]*m")
_NO_FILE = "/dev/null"
_OLD, _NEW = 0, 1


@dataclass
class _Hunk:
    """Each pair is the old side and the new."""

    starts: tuple[int, int]
    """The index of its first line."""
    lines: tuple[list[bytes], list[bytes]]


@dataclass
class _Patch:
    """The part of a diff for one file."""

    names: list[str]
    hunks: list[_Hunk] = field(default_factory=list)
    is_copy: bool = False

    def lacks(self, side: int) -> bool:
        return self.names[side] == _NO_FILE


def changes_in_patch(workspace: Workspace, diff: bytes, *, may_apply: bool = False) -> Changes:
    """The workspace should be the diff's new side. With `may_apply` it can be the old side, and
    its texts are then replaced in memory."""
    patches = list(_parse(diff))
    if not patches and diff.strip():
        raise InputError("the diff is not in the unified format, as from `git diff` or `diff -u`")
    earlier: dict[str, bytes | None] = {}
    located = [(patch, _paths_of(patch, workspace.roots)) for patch in patches]
    sources = [(patch, paths) for patch, paths in located if paths and is_source(paths[_NEW])]
    try:
        # A series of commits may change one file several times.
        for patch, paths in reversed(sources):
            _step(workspace, earlier, patch, paths, towards=_OLD)
    except InputError:
        if not may_apply:
            raise
        earlier = _apply(workspace, sources)
    others = [paths[_NEW] for _, paths in located if paths and not is_source(paths[_NEW])]
    changes = changes_from(workspace, earlier, dict.fromkeys(others))
    for patch in (patch for patch, paths in located if not paths):
        name = patch.names[_OLD if patch.lacks(_NEW) else _NEW]
        if is_source(name) and not sources:
            raise InputError(f"{name}: the diff names this file, which is not in {workspace.root}")
        path = os.path.join(workspace.root, name)
        changes.unanalysed.append(unanalysed_file(path, "was not found under the root"))
    return changes


def _apply(
    workspace: Workspace, patches: Sequence[tuple[_Patch, list[str]]]
) -> dict[str, bytes | None]:
    """Returns the texts from before."""
    later: dict[str, bytes | None] = {}
    for patch, paths in patches:
        _step(workspace, later, patch, paths, towards=_NEW)
    earlier = {path: _text(workspace, {}, path) for path in later}
    for path, text in later.items():
        workspace.edit(path, Document(path, to_utf8(text or b"")[0]))
    return earlier


def _step(
    workspace: Workspace,
    texts: dict[str, bytes | None],
    patch: _Patch,
    paths: list[str],
    towards: int,
) -> None:
    """Apply the patch to `texts`, forwards or in reverse. They stand in for the workspace's."""
    side = 1 - towards
    text = _text(workspace, texts, paths[side])
    lines = _patched((text or b"").splitlines(keepends=True), patch.hunks, side)
    # `diff -N` names a missing file as if it were there and empty.
    if (
        lines is None
        or (patch.lacks(side) and text)
        or (text is None and not patch.hunks and not patch.lacks(side))
    ):
        raise InputError(f"{paths[_NEW]}: the diff does not match this file")
    if not (patch.is_copy and side == _OLD):
        texts[paths[side]] = None
    if not (patch.is_copy and towards == _OLD):
        texts[paths[towards]] = None if patch.lacks(towards) else b"".join(lines)


def _text(workspace: Workspace, texts: dict[str, bytes | None], path: str) -> bytes | None:
    if path in texts:
        return texts[path]
    document = workspace.sources.find(path)
    return None if document is None else from_utf8(document.data, document.saved_as)


def _patched(lines: list[bytes], hunks: list[_Hunk], side: int) -> list[bytes] | None:
    """Turn one side into the other. A hunk may have moved, as `patch` allows."""
    bare = [line.rstrip(b"\r\n") for line in lines]
    result: list[bytes] = []
    done = drift = 0
    for hunk in hunks:
        wanted, expected = hunk.lines[side], hunk.starts[side] + drift
        places = sorted(
            range(done, len(lines) - len(wanted) + 1), key=lambda at: abs(at - expected)
        )
        at = next((at for at in places if bare[at : at + len(wanted)] == wanted), None)
        if at is None:
            return None
        result += lines[done:at] + [line + b"\n" for line in hunk.lines[1 - side]]
        done, drift = at + len(wanted), at - hunk.starts[side]
    return result + lines[done:]


def _paths_of(patch: _Patch, roots: Sequence[str]) -> list[str]:
    """The real paths of the old and the new file, or nothing if they are not under a root.

    Names are relative to a root or to a folder above it, such as the top of the repository, and
    may begin with a folder that does not count, such as git's `a/` and `b/`.
    """
    names = [patch.names[1 - side if patch.lacks(side) else side] for side in (_OLD, _NEW)]
    shortened = [name.partition("/")[2] or name for name in names]
    firsts = {name.partition("/")[0] for name in names}
    has_prefix = len(firsts) == 2 or firsts <= {"a", "b"}
    candidates = [
        paths
        for root in roots
        for spelling in ((shortened, names) if has_prefix else (names, shortened))
        for base in (*reversed([root, *folders_above(root)]), os.getcwd())
        for paths in [[real_file(os.path.join(base, name)) for name in spelling]]
        if is_inside(paths[_NEW], root)
    ]
    found = next((paths for paths in candidates if os.path.lexists(paths[_NEW])), None)
    found = found or next((paths for paths in candidates if os.path.lexists(paths[_OLD])), None)
    if found is None:
        return candidates[0] if candidates and (patch.lacks(_OLD) or patch.lacks(_NEW)) else []
    # `diff -u cart.c.orig cart.c` is no renaming.
    is_moved = is_source(found[_OLD]) and any(is_inside(found[_OLD], root) for root in roots)
    return found if is_moved else [found[_NEW], found[_NEW]]


def _parse(diff: bytes) -> Iterator[_Patch]:
    if diff.startswith(b"\x1b["):
        diff = _COLOUR.sub(b"", diff)
    lines = [line.removesuffix(b"\r") for line in diff.removesuffix(b"\n").split(b"\n")]
    patch: _Patch | None = None
    has_git_header, at = False, 0
    while at < len(lines):
        line, at = lines[at], at + 1
        if line.startswith((b"diff --cc ", b"diff --combined ")):
            raise InputError("the diff is of a merge; give one against a single parent")
        header = _GIT_HEADER.fullmatch(line)
        if header or (line.startswith(b"--- ") and b"".join(lines[at : at + 1])[:4] == b"+++ "):
            if patch is not None and (header or not has_git_header):
                yield patch
            names = [
                _name(each) for each in (header.groups() if header else (line[4:], lines[at][4:]))
            ]
            is_copy = patch is not None and has_git_header and not header and patch.is_copy
            patch, has_git_header = _Patch(names, is_copy=is_copy), header is not None
        elif patch is not None and (match := _HUNK.match(line)):
            at = _read_hunk(match, lines, at, patch)
        elif patch is not None and has_git_header:
            _read_git_line(line, patch)
    if patch is not None:
        yield patch


def _read_git_line(line: bytes, patch: _Patch) -> None:
    if line.startswith(b"new file mode"):
        patch.names[_OLD] = _NO_FILE
    elif line.startswith(b"deleted file mode"):
        patch.names[_NEW] = _NO_FILE
    elif match := re.fullmatch(rb"(rename|copy) (from|to) (.+)", line):
        side = _OLD if match[2] == b"from" else _NEW
        patch.names[side] = f"{'ab'[side]}/{_name(match[3])}"
        patch.is_copy = match[1] == b"copy"


def _read_hunk(header: re.Match[bytes], lines: list[bytes], at: int, patch: _Patch) -> int:
    """Returns the index of the line after it."""
    sizes = int(header[2] or 1), int(header[4] or 1)
    # A side with no lines gives the number of the line before it.
    starts = int(header[1]) - bool(sizes[_OLD]), int(header[3]) - bool(sizes[_NEW])
    old, new = list[bytes](), list[bytes]()
    while (len(old), len(new)) != sizes:
        mark = lines[at][:1] if at < len(lines) else b"?"
        if mark not in (b"", b" ", b"-", b"+", b"\\") or len(old) > sizes[0] or len(new) > sizes[1]:
            raise InputError(
                f"line {at + 1} of the diff: the hunk is not as long as its header says"
            )
        old += [lines[at][1:]] * (mark in b" -")
        new += [lines[at][1:]] * (mark in b" +")
        at += 1
    patch.hunks.append(_Hunk(starts, (old, new)))
    return at


def _name(text: bytes) -> str:
    """Git quotes unusual names as C does, and `diff` puts a tab and a time after a name."""
    if text.startswith(b'"'):
        with suppress(ValueError):
            text = codecs.escape_decode(text[1 : text.rfind(b'"')])[0]
    else:
        text = text.partition(b"\t")[0]
    return os.fsdecode(text.replace(b"\0", b""))
