"""Lists a folder's source files, and what `.gitignore` and the `exclude` setting leave out."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from slicelens.files.decoding import read_bytes, to_utf8
from slicelens.files.languages import suffixes_of_interest
from slicelens.files.paths import is_inside, real_file
from slicelens.files.patterns import Patterns
from slicelens.files.roots import folders_above
from slicelens.runtime.errors import InputError

_INSTALLED_PACKAGES = ("node_modules", "site-packages")


class _Rules(NamedTuple):
    """The patterns of one ignore file or setting, and the folder that they are relative to."""

    folder: str
    patterns: Patterns


class Listing(NamedTuple):
    """The real paths of the files in any language that is analysed or read for names."""

    files: set[str]
    left_out: set[str]
    """The files and folders that the rules leave out. Such folders have not been searched."""


def list_sources(root: str, exclude: Sequence[str], checkpoint: Callable[[], None]) -> Listing:
    """Links are followed, except those to folders that are left out. Hidden folders are skipped."""
    suffixes = suffixes_of_interest()
    setting = _rules(root, tuple(exclude))
    found = Listing(set(), set())
    entered = {root}
    # Rules apply to the path as it is spelled, while links decide which file that is.
    waiting = [(root, root, _inherited_rules(root), False)]
    while waiting:
        checkpoint()
        folder, real_folder, rules, is_brought_back = waiting.pop()
        entries = _entries(folder)
        names = {entry.name for entry in entries}
        if ".git" in names:  # The rules of a repository do not reach into another.
            rules = _repository_rules(folder)
        if ".gitignore" in names:
            rules = _read_rules(folder, ".gitignore") + rules
        for entry in entries:
            with suppress(OSError):
                is_folder = entry.is_dir()
                if entry.name.startswith(".") or not (is_folder or entry.name.endswith(suffixes)):
                    continue
                path = entry.path + "/" * is_folder
                is_ignored = _verdict(path, setting)
                if is_ignored is None and not is_brought_back:
                    is_ignored = _verdict(path, rules)
                real = os.path.join(real_folder, entry.name)
                if entry.is_symlink():
                    real = real_file(real)
                    if is_folder and (is_ignored or is_inside(real, root) or is_inside(root, real)):
                        continue
                if is_ignored:
                    found.left_out.add(real)
                elif is_folder and real not in entered:
                    entered.add(real)
                    # A `!` of the setting brings back all of a folder that git leaves out.
                    whole = is_brought_back or _verdict(path, setting) is False
                    waiting.append((entry.path, real, rules, whole))
                elif entry.is_file():
                    found.files.add(real)
    return found


def list_left_out(left_out: Iterable[str], checkpoint: Callable[[], None]) -> set[str]:
    """The files among and below a `Listing.left_out`. Folders of packages that were installed for
    Node.js or Python are passed over: they are huge, and no part of the program."""
    suffixes = suffixes_of_interest()
    found: set[str] = set()
    waiting = list(left_out)
    while waiting:
        path = waiting.pop()
        if path.endswith(suffixes) and os.path.isfile(path):
            found.add(real_file(path) if os.path.islink(path) else path)
        elif os.path.basename(path) not in _INSTALLED_PACKAGES and not os.path.islink(path):
            checkpoint()
            for entry in _entries(path):
                with suppress(OSError):
                    if entry.name[0] != "." and (entry.name.endswith(suffixes) or entry.is_dir()):
                        waiting.append(entry.path)
    return found


def _entries(folder: str) -> list[os.DirEntry[str]]:
    with suppress(OSError), os.scandir(folder) as entries:
        return sorted(entries, key=lambda entry: entry.name)
    return []


def _verdict(path: str, rules: list[_Rules]) -> bool | None:
    """Whether the path is ignored. The first rules that match decide, so pass the innermost
    folder's first."""
    for folder, patterns in rules:
        verdict = patterns.ignore(path[len(folder) :].replace(os.sep, "/").lstrip("/"))
        if verdict is not None:
            return verdict
    return None


def _inherited_rules(root: str) -> list[_Rules]:
    """The rules of the repository around the root, unless they ignore the root itself."""
    folders = []
    for folder in (root, *folders_above(root)):
        folders.append(folder)
        if os.path.exists(os.path.join(folder, ".git")):
            break
    else:
        return []
    rules = _repository_rules(folders[-1])
    for outer, inner in pairwise(reversed(folders)):
        rules = _read_rules(outer, ".gitignore") + rules
        if _verdict(inner + "/", rules):
            return []
    return rules


def _repository_rules(folder: str) -> list[_Rules]:
    """In a submodule or a linked work tree, `.git` is a file that names the real folder."""
    git = os.path.join(folder, ".git")
    for link in _lines(git)[:1]:
        git = os.path.join(folder, link.removeprefix("gitdir:").strip())
    for link in _lines(os.path.join(git, "commondir"))[:1]:
        git = os.path.join(git, link)
    return _rules(folder, _lines(os.path.join(git, "info", "exclude")))


def _read_rules(folder: str, name: str) -> list[_Rules]:
    return _rules(folder, _lines(os.path.join(folder, name)))


def _lines(path: str) -> tuple[str, ...]:
    try:
        return tuple(line.decode() for line in to_utf8(read_bytes(path))[0].splitlines())
    except InputError:
        return ()


def _rules(folder: str, lines: tuple[str, ...]) -> list[_Rules]:
    return [_Rules(folder, _compile(lines))] if lines else []


@lru_cache(maxsize=1024)
def _compile(lines: tuple[str, ...]) -> Patterns:
    return Patterns(lines)
