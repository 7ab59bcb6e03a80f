"""Finds the root of the project that a file belongs to."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

from slicelens.files.decoding import read_bytes, to_utf8
from slicelens.files.languages import installed_languages
from slicelens.files.settings import SETTINGS_FILE
from slicelens.runtime.errors import InputError

_FINAL_MARKERS = (SETTINGS_FILE, ".git", ".hg")
"""The search for a root never goes above a folder that has one of these."""


def find_root(path: str) -> str:
    return find_marked_root(path) or os.path.dirname(os.path.abspath(path))


def find_marked_root(path: str) -> str | None:
    """The nearest folder above with a project marker. If a build file further up lists that
    folder as a module, the folder of that build file."""
    build_files = [name for language in installed_languages().values() for name in language.markers]
    root = None
    for folder in folders_above(os.path.abspath(path)):
        final = any(os.path.exists(os.path.join(folder, name)) for name in _FINAL_MARKERS)
        found = [file for name in build_files if os.path.exists(file := os.path.join(folder, name))]
        if root is None:
            root = folder if final or found else None
        elif any(_lists_module(file, os.path.relpath(root, folder)) for file in found):
            root = folder
        if final:
            break
    return root


def folders_above(path: str) -> Iterator[str]:
    while (folder := os.path.dirname(path)) != path:
        yield folder
        path = folder


def _lists_module(build_file: str, module: str) -> bool:
    """As in `<module>libs/core</module>`, `include ':libs:core'` or `add_subdirectory(core)`."""
    name = "[/:]".join(map(re.escape, module.split(os.sep)))
    with suppress(InputError):
        text = to_utf8(read_bytes(build_file))[0].decode()
        return re.search(rf"""[>'"(](?::|\./)?{name}/?[<'")]""", text) is not None
    return False
