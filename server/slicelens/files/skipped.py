"""Finds the names in files that are not analysed, and notices when they change.

Such files can be far larger than the program, as when `vendor/` is excluded. So their text is not
kept, and a file is read again only if its stamp has changed.
"""

from collections.abc import Callable, Set
from typing import Final, NamedTuple

from slicelens.files.decoding import LARGEST_BUILD_FILE, is_binary, read_bytes, to_utf8
from slicelens.files.sources import Stamp, stamp_of, trusted_stamp
from slicelens.runtime.errors import InputError

ANY_NAME: Final = "*"
"""Stands for the names in a file that exists but cannot be read."""

NameFinder = Callable[[str, bytes], Set[str]]


class Scanned(NamedTuple):
    """The names in one version of a file."""

    stamp: Stamp | None
    """None if the file has to be read to tell whether it has changed."""
    joined_names: str
    """Sorted, with spaces between them. A set would take ten times the memory."""


def scan_file(path: str, names_in: NameFinder, earlier: Scanned | None) -> Scanned:
    """Returns `earlier` itself if the file has not been written since."""
    stamp = stamp_of(path)
    if earlier is not None and earlier.stamp == stamp:
        return earlier
    trusted = trusted_stamp(stamp)
    try:
        text = to_utf8(read_bytes(path, LARGEST_BUILD_FILE))[0]
    except InputError:
        return Scanned(trusted, ANY_NAME if stamp else "")
    return Scanned(trusted, "" if is_binary(text) else " ".join(sorted(names_in(path, text))))
