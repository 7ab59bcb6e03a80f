"""Asks git for an earlier version of the project.

A repository's configuration can name programs for git to run, and an unpacked archive may bring its
own. So git is never asked to compare or to read the working tree's files: that is where it runs
external diffs, text conversions and clean filters. It only lists names and prints stored objects,
and the comparing is done here. What those commands could still run is switched off.
"""

import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from slicelens.files.decoding import read_bytes
from slicelens.files.paths import real_file
from slicelens.impact.changes import Changes, changes_from, is_source
from slicelens.runtime.errors import InputError
from slicelens.workspace import Workspace

_SAFE_OPTIONS = (
    "--no-pager",
    "--no-optional-locks",
    *("-c", "core.fsmonitor="),
    *("-c", f"core.hooksPath={os.devnull}"),
)
_SAFE_ENVIRONMENT = {
    # A partial clone fetches what it lacks, with a program that the configuration names. Older
    # versions of git do not know the first of these, and the second forbids every transport.
    "GIT_NO_LAZY_FETCH": "1",
    "GIT_ALLOW_PROTOCOL": "",
    "GIT_TERMINAL_PROMPT": "0",
    "LC_ALL": "C",
}
_OTHER_REPOSITORY = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX")
"""Set inside a hook. They would override the folder that is asked about."""
_SECONDS_TO_WAIT = 120
_RANGE = re.compile(r"(.*?)(\.\.\.?)(.*)")
_SUBMODULE, _LINK = "160000", "120000"


class _Entry(NamedTuple):
    mode: str
    object_id: str


def changes_since(workspace: Workspace, revision: str = "HEAD") -> Changes:
    """How the workspace differs from a revision. Files that git does not track yet count as new,
    unless it ignores them. `main...` means the commit at which HEAD branched from `main`."""
    earlier: dict[str, bytes | None] = {}
    others: list[str] = []
    for root in workspace.roots:
        repository = _Repository(root)
        repository.require_work_tree()
        _compare(workspace, repository, repository.resolve(revision), earlier, others)
    never_saved = (path for path in workspace.sources.buffers if not os.path.lexists(path))
    for path in filter(is_source, never_saved):
        earlier.setdefault(path, None)
    return changes_from(workspace, earlier, others)


def _compare(
    workspace: Workspace,
    repository: "_Repository",
    tree: str | None,
    earlier: dict[str, bytes | None],
    others: list[str],
) -> None:
    stored = repository.tree(tree) if tree else {}
    present, sparse = repository.listed_files()
    differing: dict[str, str] = {}
    for name in sorted(stored.keys() | present.keys()):
        workspace.monitor.checkpoint()
        path, entry = os.path.join(repository.folder, *name.split("/")), stored.get(name)
        if os.path.isdir(path) and os.path.lexists(os.path.join(path, ".git")):
            if not os.path.islink(path) and not name.endswith("/"):
                commit = entry.object_id if entry and entry.mode == _SUBMODULE else None
                _compare(workspace, _Repository(path), commit, earlier, others)
        elif (
            os.path.islink(path)
            or (entry and entry.mode in (_SUBMODULE, _LINK))
            or (name in sparse and not os.path.lexists(path))
        ):
            continue
        elif entry is None and is_source(path):
            earlier[real_file(path)] = None
        elif entry is None:
            others += [path] * present[name]
        elif real_file(path) in workspace.sources.buffers or not _holds(path, entry.object_id):
            differing[real_file(path)] = entry.object_id
    sources = [path for path in differing if is_source(path)]
    earlier.update(zip(sources, repository.blobs([differing[p] for p in sources]), strict=True))
    others += [
        path for path, blob in differing.items() if not is_source(path) and not _holds(path, blob)
    ]


def _holds(path: str, object_id: str) -> bool:
    """Whether the file is that blob, but for the line ends that git may have converted."""
    with suppress(InputError):
        data = read_bytes(path)
        digest = hashlib.sha1 if len(object_id) == 40 else hashlib.sha256
        return any(
            digest(b"blob %d\0%b" % (len(each), each)).hexdigest() == object_id
            for each in _with_either_line_end(data)
        )
    return False


def _with_either_line_end(data: bytes) -> Iterator[bytes]:
    yield data
    yield data.replace(b"\r\n", b"\n")


class _Repository:
    """The part of a repository in and below one folder. Names are relative to that."""

    def __init__(self, folder: str) -> None:
        self.folder = folder

    def require_work_tree(self) -> None:
        result = self._run("rev-parse", "--is-inside-work-tree")
        if b"not a git repository" in result.stderr or result.stdout.strip() == b"false":
            raise InputError(
                f"{self.folder} is not in a git repository, so there is no earlier version to"
                " compare with; give a diff instead"
            )
        self._output(result)

    def resolve(self, revision: str) -> str | None:
        """A commit or tree. None for the HEAD of a repository that has no commit yet."""
        if match := _RANGE.fullmatch(revision):
            first, last = (self._commit(name or "HEAD") for name in (match[1], match[3]))
            if last != self._commit("HEAD"):
                raise InputError(
                    f"{revision}: a change must end at the working tree; check out {match[3]} first"
                )
            return first if match[2] == ".." else self._merge_base(revision, first, last)
        found = self._object(revision, "tree")
        if found is None and revision != "HEAD":
            raise InputError(f"{revision}: no such revision in {self.folder}")
        if found is None and self._run("rev-parse", "--verify", "--quiet", "HEAD").returncode == 0:
            raise InputError(f"git cannot read HEAD in {self.folder}")
        return found

    def _commit(self, name: str) -> str:
        found = self._object(name, "commit")
        if found is None:
            raise InputError(f"{name}: no such revision in {self.folder}")
        return found

    def _object(self, name: str, kind: str) -> str | None:
        if not name or name.startswith(("-", "^")) or "\0" in name:
            return None
        result = self._run("rev-parse", "--verify", "--quiet", f"{name}^{{{kind}}}")
        return result.stdout.decode().strip() if result.returncode == 0 else None

    def _merge_base(self, revision: str, first: str, last: str) -> str:
        result = self._run("merge-base", first, last)
        if result.returncode:
            raise InputError(f"{revision}: no common ancestor; a shallow clone may lack it")
        return result.stdout.decode().strip()

    def tree(self, tree: str) -> dict[str, _Entry]:
        entries = {}
        for line in self._names("ls-tree", "-r", "-z", tree):
            head, _, name = line.partition("\t")
            mode, _, object_id = head.split()
            entries[name] = _Entry(mode, object_id)
        return entries

    def listed_files(self) -> tuple[dict[str, bool], set[str]]:
        """The files that are not ignored, each with whether it is tracked. Then those of them that
        a sparse checkout leaves out."""
        lines = self._names("ls-files", "-z", "-t", "--cached", "--others", "--exclude-standard")
        tracked = {line[2:]: line[0] != "?" for line in lines}
        return tracked, {line[2:] for line in lines if line[0] == "S"}

    def blobs(self, object_ids: Sequence[str]) -> Iterator[bytes]:
        if not object_ids:
            return
        request = "".join(f"{each}\n" for each in object_ids).encode()
        result, at = self._run("cat-file", "--batch", given=request), 0
        for object_id in object_ids:
            end = result.stdout.find(b"\n", at)
            header = result.stdout[at : max(end, at)].split()
            if header[1:2] != [b"blob"]:
                raise InputError(
                    f"git lacks the object {object_id[:12]} in {self.folder}; if this is a partial"
                    " clone, `git diff` with the same revision will fetch it"
                )
            at = end + 1 + int(header[2]) + 1
            yield result.stdout[end + 1 : at - 1]

    def _names(self, *words: str) -> list[str]:
        return [os.fsdecode(each) for each in self._output(self._run(*words)).split(b"\0") if each]

    def _output(self, result: "subprocess.CompletedProcess[bytes]") -> bytes:
        if result.returncode:
            cause = result.stderr.decode(errors="replace").strip().partition("\n")[0]
            raise InputError(f"git failed in {self.folder}: {cause.removeprefix('fatal: ')}")
        return result.stdout

    def _run(self, *words: str, given: bytes = b"") -> "subprocess.CompletedProcess[bytes]":
        environment = {k: v for k, v in os.environ.items() if k not in _OTHER_REPOSITORY}
        try:
            return subprocess.run(
                [_git_program(), *_SAFE_OPTIONS, "-C", self.folder, *words],
                input=given,
                capture_output=True,
                env=environment | _SAFE_ENVIRONMENT,
                timeout=_SECONDS_TO_WAIT,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"git gave no answer in {_SECONDS_TO_WAIT} seconds") from None
        except OSError as error:
            raise InputError(f"git could not be run: {error.strerror or error}") from None


def _git_program() -> str:
    """Never one in the current folder, which may be the project's, though PATH or Windows would
    look there."""
    for folder in filter(os.path.isabs, os.get_exec_path()):
        if found := shutil.which(os.path.join(folder, "git.exe" if os.name == "nt" else "git")):
            return found
    raise InputError("git is not installed, or not on the PATH; give a diff instead")
