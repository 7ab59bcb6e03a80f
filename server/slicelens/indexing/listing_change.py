"""Decides which records stay valid when files are added to the workspace or removed from it."""

import os
import re
from collections.abc import Iterable

from slicelens.files.sources import Sources

_MOST_NEW_FILES = 200


class ListingChange:
    """The difference between two lists of files.

    A new file can change what a name means in another, but lowering a large workspace again takes
    minutes. So two files are taken to affect each other only if one mentions the other's name, or
    if their folders have the same name, as when a Java package is spread over several source trees.
    Adding `util/Price.java` invalidates the files in any `util/` and those that mention `Price`, in
    their own text or in a dependency's.
    """

    def __init__(self, before: Iterable[str], after: Iterable[str]) -> None:
        paths = sorted(set(before) ^ set(after))
        stems = [os.fsencode(os.path.splitext(os.path.basename(path))[0]) for path in paths]
        self._too_many = len(paths) > _MOST_NEW_FILES
        self._names = re.compile(b"|".join(map(re.escape, stems[:_MOST_NEW_FILES])) or b"(?!)")
        self._folders = {_folder_name(path) for path in paths}
        self._paths = paths
        self._mentions: dict[str, bool] = {}

    def leaves_valid(self, consulted: tuple[str, ...], sources: Sources) -> bool:
        """Whether a record is unaffected. `consulted` is its file, followed by its dependencies."""
        if self._too_many or _folder_name(consulted[0]) in self._folders:
            return False
        name = os.fsencode(os.path.basename(consulted[0]))
        if any(name in each.data for each in filter(None, map(sources.find, self._paths))):
            return False
        for document in filter(None, map(sources.find, consulted)):
            if document.digest not in self._mentions:
                self._mentions[document.digest] = self._names.search(document.data) is not None
            if self._mentions[document.digest]:
                return False
        return True


def _folder_name(path: str) -> str:
    return os.path.basename(os.path.dirname(path))
