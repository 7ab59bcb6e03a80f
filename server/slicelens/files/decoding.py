"""Reads files and detects their encoding. Pipes and devices are refused, since they may block."""

import codecs
import os
import stat

from slicelens.runtime.budget import MEGABYTE
from slicelens.runtime.errors import InputError

LARGEST_SOURCE_FILE = 16 * MEGABYTE
LARGEST_BUILD_FILE = 256 * MEGABYTE

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x20)])
# Python's codec refuses the five bytes that Windows-1252 leaves undefined.
_FROM_LATIN_1 = {
    byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)
}
_TO_LATIN_1 = {ord(letter): byte for byte, letter in _FROM_LATIN_1.items()}


def read_bytes(path: str, limit: int = LARGEST_SOURCE_FILE) -> bytes:
    try:
        # Opening a device can have effects of its own, so look before opening as well as after.
        _require_regular(path, os.stat(path), limit)
        flags = os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)
        with open(os.open(path, flags), "rb") as file:
            status = os.fstat(file.fileno())
            _require_regular(path, status, limit)
            # Files in /proc report a size of 0 and may never end, so read no more than the size.
            return file.read(status.st_size) or b""
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None
    except ValueError:
        raise InputError(f"{path!r}: not a valid path") from None


def _require_regular(path: str, status: os.stat_result, limit: int) -> None:
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"{path}: not a regular file")
    require_size(path, status.st_size, limit)


def require_size(path: str, size: int, limit: int = LARGEST_SOURCE_FILE) -> None:
    if size > limit:
        raise InputError(f"{path}: larger than the limit of {limit // MEGABYTE} MB")


def to_utf8(raw: bytes) -> tuple[bytes, tuple[bytes, str]]:
    """The text without its byte-order mark, and the mark and encoding that it had.

    What is not Unicode is taken for Windows-1252, which includes Latin-1. Under another code page
    of one byte a character the letters are wrong, but the positions, and so the slice, are right.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return raw[len(mark) :].decode(encoding, "replace").encode(), (mark, encoding)
    if wide := _unmarked_utf16(raw[:4096]):
        return raw.decode(wide, "replace").encode(), (b"", wide)
    try:
        raw.decode()
    except UnicodeDecodeError:
        return raw.decode("latin-1").translate(_FROM_LATIN_1).encode(), (b"", "cp1252")
    return raw, (b"", "utf-8")


def from_utf8(data: bytes, saved_as: tuple[bytes, str]) -> bytes:
    """The inverse of `to_utf8`."""
    mark, encoding = saved_as
    if encoding == "cp1252":
        return data.decode().translate(_TO_LATIN_1).encode("latin-1", "replace")
    return mark + data.decode().encode(encoding)


def is_binary(data: bytes) -> bool:
    """Whether more than 5% of the first 512 bytes, and more than 8, are control characters.
    Source text may have a few."""
    head = data[:512]
    return len(head) - len(head.translate(None, _CONTROLS)) > max(8, len(head) // 20)


def _unmarked_utf16(head: bytes) -> str:
    """The name of the encoding if this is UTF-16 without a byte-order mark, or else "". Source
    text is mostly ASCII, so in UTF-16 every other byte is mostly zero."""
    if b"\0" not in head:
        return ""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 6 < len(head) or min(even, odd) * 4 > max(even, odd):
        return ""
    return "utf-16-le" if odd > even else "utf-16-be"
