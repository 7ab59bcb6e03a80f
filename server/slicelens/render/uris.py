"""Converts between paths and `file:` URIs, and names locations as a client expects them."""

import os
import re
from functools import lru_cache
from urllib.parse import quote_from_bytes, unquote_to_bytes, urlsplit

from slicelens.files.documents import UTF16, Document
from slicelens.files.paths import is_inside
from slicelens.ir.details import Span
from slicelens.render.ranges import Json, range_json

_DRIVE = re.compile(r"/[A-Za-z]:")


class Addressing:
    """How one client names files and counts columns.

    The server knows a file by its real path. The client knows it by the URI that it opened, or by a
    URI under its workspace folder, which may go through a link or be escaped differently. If the
    folder `file:///work` is a link to `/mnt/src`, then `/mnt/src/a.c` is `file:///work/a.c`.
    """

    def __init__(self, encoding: str = UTF16) -> None:
        self.encoding = encoding
        self.opened: dict[str, tuple[str, int]] = {}
        """The URI and version of each open file."""
        self.named: dict[str, str] = {}
        """The URIs of files that the user named on the command line."""
        self.folders: dict[str, str] = {}
        """The URI of each folder."""

    def uri(self, path: str) -> str:
        if path in self.opened:
            return self.opened[path][0]
        if path in self.named:
            return self.named[path]
        for folder in sorted(self.folders, reverse=True):
            if is_inside(path, folder):
                rest = _quote(path[len(folder) :].lstrip(os.sep))
                return f"{self.folders[folder].removesuffix('/')}/{rest}"
        return uri_of(path)

    def version(self, path: str) -> int | None:
        return self.opened[path][1] if path in self.opened else None

    def location(self, document: Document, span: Span) -> Json:
        return {"uri": self.uri(document.path), "range": range_json(document, span, self.encoding)}


def uri_of(path: str) -> str:
    if os.name == "nt" and path.startswith("\\\\"):
        return "file:" + _quote(path)
    return "file:///" + _quote(path).lstrip("/")


def path_of(uri: str) -> str | None:
    """None for what is not a file, such as a buffer that was never saved."""
    try:
        parts = urlsplit(uri.replace("\\", "/"))
    except ValueError:
        return None
    path = os.fsdecode(unquote_to_bytes(parts.path.encode(errors="replace")))
    if parts.scheme != "file" or not path or "\0" in path:
        return None
    if _DRIVE.match("/" + parts.netloc):
        path = f"/{parts.netloc}{path}"
    elif parts.netloc not in ("", "localhost"):
        path = f"//{parts.netloc}{path}"
    if _DRIVE.match(path):
        path = f"{'' if os.name == 'nt' else '/'}{path[1].upper()}{path[2:]}"
    return os.path.normpath(path)


@lru_cache(maxsize=4096)
def _quote(path: str) -> str:
    return quote_from_bytes(
        os.fsencode(path.replace(os.sep, "/")), "/:" if os.name == "nt" else "/"
    )
