"""Tells test code from the rest, by how C and Java projects name their folders and files.

A function's own name is not used: `test_bit` and `testNext` are as often not tests.
"""

import os
import re
from collections.abc import Sequence
from functools import lru_cache

from slicelens.files.paths import is_inside

# test, unit_tests, guava-tests, testsuite, and Gradle's androidTest and testFixtures.
_FOLDER = re.compile(r"(?i:(.*[-_.])?(unit)?(tests?|testsuite))|[a-z]+Test|testFixtures")
_FILE = re.compile(
    r"(?i:(unit)?tests?([-_\d].*)?|.*[-_](unit)?tests?)\.([ch](pp|xx)?|cc|hh|go|rs)"
    r"|(Test[A-Z\d_].*|.*(Tests?|TestCase)|.*[a-z\d]IT)\.(java|kt|scala|groovy|cc|cpp|mm?)"
)


def is_test_file(path: str, roots: Sequence[str]) -> bool:
    """Only folders below the root count, since a whole project may lie in one named `test`."""
    root = max((each for each in roots if is_inside(path, each)), key=len, default=None)
    return _is_test(path[len(root) :] if root else os.path.basename(path))


@lru_cache(maxsize=1 << 14)
def _is_test(relative_path: str) -> bool:
    *folders, name = relative_path.split(os.sep)
    for parent, folder in zip(["", *folders], folders, strict=False):
        # Maven's and Gradle's layout is explicit. Below it come packages, which may have any name.
        if parent == "src" and folder in ("main", "it"):
            return folder == "it"
        if _FOLDER.fullmatch(folder):
            return True
    return bool(_FILE.fullmatch(name))
