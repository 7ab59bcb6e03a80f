"""The answer to a slicing request, in byte offsets, and its JSON form."""

import time
from dataclasses import dataclass, field
from typing import NamedTuple

from slicelens.ir.details import Span
from slicelens.ir.language import Unit
from slicelens.workspace.criteria import Criterion
from slicelens.workspace.documents import Document, Json
from slicelens.workspace.uris import Addressing


class Remark(NamedTuple):
    """A message about a piece of a file."""

    document: Document
    span: Span
    message: str

    @property
    def order(self) -> tuple[str, Span, str]:
        return self.document.path, self.span, self.message

    def to_json(self, addressing: Addressing, key: str) -> Json:
        return addressing.location(self.document, self.span) | {key: self.message}


@dataclass(slots=True)
class FileSlice:
    """Each list is sorted, and `ranges`, `context`, `dimmed` and `inactive` do not overlap."""

    document: Document
    ranges: list[Span]
    context: list[Span]
    dimmed: list[Span]
    inactive: list[Span]
    functions: list[Unit]
    """The units with code in the slice."""
    shown: list[Span]
    """What the answer speaks of: the whole file, or in function scope the criteria's units."""
    added: list[Span] | None = None

    def to_json(self, addressing: Addressing) -> Json:
        document, encoding = self.document, addressing.encoding
        extents = document.ranges([(unit.start, unit.end) for unit in self.functions], encoding)
        result = {
            "uri": addressing.uri(document.path),
            "version": addressing.version(document.path),
            "ranges": document.ranges(self.ranges, encoding),
            "context": document.ranges(self.context, encoding),
            "dimmed": document.ranges(self.dimmed, encoding),
            "inactive": document.ranges(self.inactive, encoding),
            "functions": [
                {"name": unit.name, "range": extent}
                for unit, extent in zip(self.functions, extents, strict=True)
            ],
        }
        if self.added is not None:
            result["added"] = document.ranges(self.added, encoding)
        return result


@dataclass(slots=True)
class Slice:
    criteria: list[Criterion]
    files: list[FileSlice]
    """Sorted by path."""
    complete: bool
    assumptions: list[Remark]
    edges_traversed: int
    functions_built: int = 0
    milliseconds: float = 0
    ids: list[int] = field(default_factory=list)
    """In a union, parallel to `criteria`."""

    def account(self, started: float, functions_built: int) -> None:
        """`started` is from `time.perf_counter`."""
        self.milliseconds = (time.perf_counter() - started) * 1000
        self.functions_built = functions_built

    def to_json(self, addressing: Addressing | None = None) -> Json:
        addressing = addressing or Addressing()
        criteria = [
            addressing.location(each.document, each.span) | {"text": each.text}
            for each in self.criteria
        ]
        for criterion, number in zip(criteria, self.ids, strict=False):
            criterion["id"] = number
        return {
            "criteria": criteria,
            "files": [file.to_json(addressing) for file in self.files],
            "complete": self.complete,
            "assumptions": [remark.to_json(addressing, "message") for remark in self.assumptions],
            "stats": {
                "edgesTraversed": self.edges_traversed,
                "functionsBuilt": self.functions_built,
                "milliseconds": round(self.milliseconds, 1),
            },
        }
