"""Converts byte spans to the ranges of the Language Server Protocol."""

import json
from bisect import bisect_right
from collections.abc import Sequence
from functools import partial
from itertools import chain
from operator import sub
from typing import Any

from slicelens.files.documents import UTF8, Document, width
from slicelens.ir.details import Span

Json = dict[str, Any]

_RANGE = '{"start":{"line":%d,"character":%d},"end":{"line":%d,"character":%d}}'


def range_json(document: Document, span: Span, encoding: str) -> Json:
    start, end = (document.position(offset, encoding) for offset in span)
    return {
        "start": {"line": start[0], "character": start[1]},
        "end": {"line": end[0], "character": end[1]},
    }


def ranges_json(document: Document, spans: Sequence[Span], encoding: str) -> list[Json]:
    return list(json.loads(ranges_text(document, spans, encoding)))


def ranges_text(document: Document, spans: Sequence[Span], encoding: str) -> str:
    """A list of ranges as JSON text. It is formatted directly, since for a large slice building
    dictionaries and serialising them would take longer than the slicing."""
    offsets = list(chain.from_iterable(spans))
    starts = document.line_starts
    lines = [following - 1 for following in map(partial(bisect_right, starts), offsets)]
    columns = list(map(sub, offsets, map(starts.__getitem__, lines)))
    if encoding != UTF8 and not document.data.isascii():
        # Each width builds on the one before, so that one very long line takes linear time.
        previous = column = 0
        for index, offset in enumerate(offsets):
            if not starts[lines[index]] < previous <= offset:
                previous, column = starts[lines[index]], 0
            columns[index] = column = column + width(document.data[previous:offset], encoding)
            previous = offset
    numbers = tuple(chain.from_iterable(zip(lines, columns, strict=True)))
    return f"[{','.join([_RANGE] * len(spans)) % numbers}]"
