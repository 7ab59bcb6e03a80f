"""One version of a file's text, and conversion between byte offsets and editor positions."""

import codecs
import hashlib
import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import Final

from slicelens.ir.details import Span

UTF8: Final = "utf-8"
UTF16: Final = "utf-16"
UTF32: Final = "utf-32"

_LONE_CARRIAGE_RETURN = re.compile(rb"\r(?!\n)")
_SURROGATE = re.compile("[\ud800-\udfff]")
_CONTINUATION_BYTES = bytes(range(0x80, 0xC0))
_BELOW_FOUR_BYTE_LEADS = bytes(range(0xF0))


class Document:
    """An immutable text. `data` is UTF-8, offsets count its bytes, and lines count from 0.

    A position is a line and a column, in code units of the encoding that the client chose. In the
    text `é = x`, the `x` is at offset 5, and at position (0, 4) in UTF-16.
    """

    def __init__(self, path: str, data: bytes, saved_as: tuple[bytes, str] = (b"", UTF8)) -> None:
        self.path = path
        self.data = data
        self.saved_as = saved_as
        """The byte-order mark and the encoding of the file on disk."""

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.data).hexdigest()[:32]

    @cached_property
    def parsable(self) -> bytes:
        """The text at the same offsets, without two things that parsers trip over: old Macintosh
        line ends, and a byte-order mark that an editor left in its buffer."""
        data = self.data
        if data.startswith(codecs.BOM_UTF8):
            data = b"   " + data[3:]
        return _LONE_CARRIAGE_RETURN.sub(b"\n", data) if b"\r" in data else data

    @cached_property
    def line_starts(self) -> list[int]:
        # Unlike `str.splitlines`, this splits at CR and LF only, and so not at form feeds.
        starts = [0, *accumulate(map(len, self.data.splitlines(keepends=True)))]
        if self.data and not self.data.endswith((b"\n", b"\r")):
            starts.pop()
        return starts

    @property
    def line_count(self) -> int:
        """A final line end does not start another line."""
        return len(self.line_starts) - (self.line_starts[-1] == len(self.data))

    def text(self, start: int = 0, end: int | None = None) -> str:
        return self.data[start:end].decode(errors="replace")

    def line_of(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset) - 1

    def line_span(self, line: int) -> Span:
        """The line's start and end offsets, without its line terminator."""
        starts = self.line_starts
        end = starts[line + 1] if line + 1 < len(starts) else len(self.data)
        return starts[line], starts[line] + len(self.data[starts[line] : end].rstrip(b"\r\n"))

    def offset(self, line: int, character: int, encoding: str = UTF16) -> int:
        """A position past the end of its line, or of the text, means that end. One inside a
        character means the character's start."""
        if line >= len(self.line_starts):
            return len(self.data)
        start, end = self.line_span(line)
        piece = self.data[start:end]
        if encoding == UTF8 or piece.isascii():
            before = piece[:character].decode(errors="ignore")
        elif encoding == UTF32:
            before = piece.decode()[:character]
        else:
            units = piece.decode().encode("utf-16-le")[: 2 * character]
            before = units.decode("utf-16-le", "ignore")
        return start + len(before.encode())

    def position(self, offset: int, encoding: str = UTF16) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, width(self.data[self.line_starts[line] : offset], encoding)


def encode(text: str) -> bytes:
    """Encode as UTF-8. Editors can send a lone surrogate, which becomes U+FFFD: that is also one
    UTF-16 unit wide, so positions stay right."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return _SURROGATE.sub("\ufffd", text).encode()


def width(piece: bytes, encoding: str) -> int:
    """How many code units of the encoding the UTF-8 text takes."""
    if encoding == UTF8 or piece.isascii():
        return len(piece)
    characters = len(piece.translate(None, _CONTINUATION_BYTES))
    if encoding == UTF32:
        return characters
    return characters + len(piece.translate(None, _BELOW_FOUR_BYTE_LEADS))
