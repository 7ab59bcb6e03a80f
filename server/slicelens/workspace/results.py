"""The answer to a slicing request, in byte offsets, and its JSON form."""

import json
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
    encoded: dict[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The members of the JSON form that depend on the position encoding alone. Copies share it."""

    def to_json_text(self, addressing: Addressing) -> str:
        document, encoding = self.document, addressing.encoding
        if encoding not in self.encoded:
            functions = [
                {"name": unit.name, "range": document.range((unit.start, unit.end), encoding)}
                for unit in self.functions
            ]
            self.encoded[encoding] = (
                f'"ranges":{document.ranges_json(self.ranges, encoding)},'
                f'"context":{document.ranges_json(self.context, encoding)},'
                f'"dimmed":{document.ranges_json(self.dimmed, encoding)},'
                f'"inactive":{document.ranges_json(self.inactive, encoding)},'
                f'"functions":{_dumps(functions)}'
            )
        uri, version = addressing.uri(document.path), addressing.version(document.path)
        added = (
            "" if self.added is None else f',"added":{document.ranges_json(self.added, encoding)}'
        )
        return (
            f'{{"uri":{_dumps(uri)},"version":{_dumps(version)},{self.encoded[encoding]}{added}}}'
        )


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

    def to_json(self, addressing: Addressing | None = None) -> Json:
        result: Json = json.loads(self.to_json_text(addressing or Addressing()))
        return result

    def to_json_text(self, addressing: Addressing) -> str:
        criteria = [
            addressing.location(each.document, each.span) | {"text": each.text}
            for each in self.criteria
        ]
        for criterion, number in zip(criteria, self.ids, strict=False):
            criterion["id"] = number
        files = ",".join(file.to_json_text(addressing) for file in self.files)
        assumptions = [remark.to_json(addressing, "message") for remark in self.assumptions]
        stats = {
            "edgesTraversed": self.edges_traversed,
            "functionsBuilt": self.functions_built,
            "milliseconds": round(self.milliseconds, 1),
        }
        return (
            f'{{"criteria":{_dumps(criteria)},"files":[{files}],"complete":{_dumps(self.complete)},'
            f'"assumptions":{_dumps(assumptions)},"stats":{_dumps(stats)}}}'
        )


def _dumps(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
