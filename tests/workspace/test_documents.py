import random
import re

import pytest

from slicelens.files.decoding import from_utf8, to_utf8
from slicelens.files.documents import Document, encode
from slicelens.render.ranges import ranges_json
from slicelens.render.uris import Addressing, path_of, uri_of

UNIT_BYTES = {"utf-8": 1, "utf-16": 2, "utf-32": 4}


@pytest.mark.parametrize("encoding", UNIT_BYTES)
def test_positions_agree_with_encoding_the_line(encoding):
    chance = random.Random(1)
    pieces = chance.choices(["a", "é", "€", "😀", "\f", "\u2028", "\n", "\r\n", "\r "], k=400)
    document = Document("a.c", "".join(pieces).encode())
    spans, expected = [], []
    for count in range(len(pieces) + 1):
        before = "".join(pieces[:count])
        lines = re.split("\r\n|\r|\n", before)
        codec = encoding if encoding == "utf-8" else f"{encoding}-le"
        position = len(lines) - 1, len(lines[-1].encode(codec)) // UNIT_BYTES[encoding]
        offset = len(before.encode())
        assert document.position(offset, encoding) == position
        assert document.offset(*position, encoding) == offset
        spans.append((offset, offset))
        expected.append({"line": position[0], "character": position[1]})
    assert [each["end"] for each in ranges_json(document, spans, encoding)] == expected


def test_positions_out_of_bounds_are_clamped():
    document = Document("a.c", "a😀\r\nb".encode())
    assert document.offset(0, 99) == 5
    assert document.offset(0, 2) == 1
    assert document.offset(0, 3, "utf-8") == 1
    assert document.offset(7, 0) == 8


@pytest.mark.parametrize(("data", "count"), [(b"", 0), (b"a", 1), (b"a\n", 1), (b"a\n\nb", 3)])
def test_line_count(data, count):
    assert Document("a.c", data).line_count == count


def test_half_a_surrogate_pair_keeps_its_width():
    assert Document("a.c", encode("\ud83dx")).position(3) == (0, 1)


@pytest.mark.parametrize("raw", [b"\x81\x80\xe9", "é = 1;".encode("utf-16"), b"\xef\xbb\xbfa"])
def test_text_goes_back_to_disk_as_it_came(raw):
    assert from_utf8(*to_utf8(raw)) == raw


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///a%20b/%C3%A9%23.c", "/a b/é#.c"),
        ("file://localhost/a/./b.c", "/a/b.c"),
        ("file:/a/é.c", "/a/é.c"),
        ("file:///c%3A/Users/a.c", "/C:/Users/a.c"),
        ("file://C:\\Users\\a.c", "/C:/Users/a.c"),
        ("untitled:Untitled-1", None),
        ("file:///a%00.c", None),
    ],
)
def test_path_of_a_uri(uri, path):
    assert path_of(uri) == path


def test_a_name_that_is_not_unicode_survives_the_round_trip():
    assert path_of(uri_of("/a/\udce9 ?.c")) == "/a/\udce9 ?.c"


def test_files_are_named_as_the_client_names_their_folder():
    addressing = Addressing()
    addressing.folders["/real"] = "file:///link/"
    assert addressing.uri("/real/a b.c") == "file:///link/a%20b.c"
    assert addressing.uri("/really/a.c") == "file:///really/a.c"
