"""Reads the template that a build makes a missing header from, such as `config.h.in`.

It lists the names that the header may define, so conditions on all other names stay settled.

    #undef HAVE_FORK                autoconf
    #cmakedefine HAVE_FORK 1        CMake
    #define VERSION "@VERSION@"     either
"""

import os
import re
from collections.abc import Iterator, Sequence
from typing import Final

from slicelens_grammars.c.preprocessor.source import TEXT, Source

_ENDINGS: Final = (".h.in", "_h.in", ".hin", ".in.h", ".h.cmake", ".h.cmake.in", ".h.meson")
_USUAL_FOLDERS: Final = ("", "include", "src", "cmake")
_DEFINERS: Final = ("undef", "define", "cmakedefine", "cmakedefine01", "mesondefine")
_PLAIN_NAME: Final = re.compile(r"\w+(?![\w@$])")
_PLACEHOLDER: Final = re.compile(r"@\w+@|\$\{\w+\}")


def template_paths(
    header: str, includer: str, include_paths: Sequence[str], root: str
) -> Iterator[str]:
    """The paths that a header's templates may have, in the folders where they usually are. A
    project may have one for each of its build systems."""
    if not header.endswith(".h"):
        return
    own = folder = os.path.dirname(includer)
    above = []
    while folder.startswith(os.path.join(root, "")) and folder != root:
        folder = os.path.dirname(folder)
        above.append(folder)
    usual = [os.path.join(root, name) for name in _USUAL_FOLDERS]
    for folder in dict.fromkeys(map(os.path.normpath, (own, *include_paths, *above, *usual))):
        yield from [os.path.normpath(os.path.join(folder, header[:-2] + end)) for end in _ENDINGS]


def names_in(template: Source) -> list[str] | None:
    """None if it may define others too: the build fills in whole lines or names, or it includes
    another header."""
    names = []
    for piece, (start, end) in zip(template.pieces, template.spans, strict=True):
        if piece.kind in _DEFINERS:
            name = _PLAIN_NAME.match(piece.text)
            if name is None:
                return None
            names.append(name[0])
        elif piece.kind == TEXT:
            found = (match.start() for match in _PLACEHOLDER.finditer(template.text, start, end))
            if not all(any(a <= at < b for a, b in template.comments) for at in found):
                return None
        elif not piece.kind or piece.kind.startswith("include"):
            return None
    return names
