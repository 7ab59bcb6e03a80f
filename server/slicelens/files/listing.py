"""Lists a folder's source files, and what `.gitignore` and the `exclude` setting leave out."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from slicelens.files.decoding import read_bytes, to_utf8
from slicelens.files.languages import suffixes_of_interest
from slicelens.files.paths import is_inside, real_file
from slicelens.files.roots import folders_above
from slicelens.runtime.errors import InputError

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

_INSTALLED_PACKAGES = ("node_modules", "site-packages")


class _Rules(NamedTuple):
    """The patterns of one ignore file or setting, and the folder that they are relative to."""

    folder: str
    patterns: "GitIgnoreSpec"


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
    waiting = [(root, root, _inherited_rules(root))]
    while waiting:
        checkpoint()
        folder, real_folder, rules = waiting.pop()
        entries = _entries(folder)
        if any(entry.name == ".gitignore" for entry in entries):
            rules = _read_rules(folder, ".gitignore") + rules
        for entry in entries:
            with suppress(OSError):
                is_folder = entry.is_dir()
                if entry.name.startswith(".") or not (is_folder or entry.name.endswith(suffixes)):
                    continue
                is_ignored = _is_ignored(entry.path + "/" * is_folder, setting + rules)
                real = os.path.join(real_folder, entry.name)
                if entry.is_symlink():
                    real = real_file(real)
                    if is_folder and (is_ignored or is_inside(real, root) or is_inside(root, real)):
                        continue
                if is_ignored:
                    found.left_out.add(real)
                elif is_folder and real not in entered:
                    entered.add(real)
                    waiting.append((entry.path, real, rules))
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


def _is_ignored(path: str, rules: list[_Rules]) -> bool:
    """The first rules that match decide, so pass the innermost folder's first."""
    for folder, patterns in rules:
        verdict = patterns.check_file(path[len(folder) :].lstrip(os.sep)).include
        if verdict is not None:
            return verdict
    return False


def _inherited_rules(root: str) -> list[_Rules]:
    """The rules of the repository around the root, unless they ignore the root itself."""
    rules: list[_Rules] = []
    for folder in (root, *folders_above(root)):
        if folder != root:
            rules += _read_rules(folder, ".gitignore")
        if os.path.exists(os.path.join(folder, ".git")):
            rules += _read_rules(folder, os.path.join(".git", "info", "exclude"))
            return [] if folder != root and _is_ignored(root + "/", rules) else rules
    return []


def _read_rules(folder: str, name: str) -> list[_Rules]:
    try:
        lines = to_utf8(read_bytes(os.path.join(folder, name)))[0].splitlines()
    except InputError:
        return []
    return _rules(folder, tuple(line.decode() for line in lines if line and line[:1] != b"#"))


def _rules(folder: str, lines: tuple[str, ...]) -> list[_Rules]:
    return [_Rules(folder, _compile(lines))] if lines else []


@lru_cache(maxsize=1024)
def _compile(lines: tuple[str, ...]) -> "GitIgnoreSpec":
    from pathspec import GitIgnoreSpec  # Slow to import, and many folders have no rules.

    try:
        return GitIgnoreSpec.from_lines(lines)
    except (ValueError, re.error):
        # Git passes over a pattern that it cannot read.
        valid = [line for line in lines if len(lines) > 1 and len(_compile((line,)))]
        return GitIgnoreSpec.from_lines(valid)
