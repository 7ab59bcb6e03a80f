"""A slice as JSON, in the form that docs/protocol.md describes."""

import json

from slicelens.queries.results import FileSlice, Remark, Slice
from slicelens.render.ranges import Json, range_json, ranges_text
from slicelens.render.uris import Addressing


def slice_text(result: Slice, addressing: Addressing) -> str:
    """Text and not objects, since the text of a file that did not change is kept."""
    criteria = [
        addressing.location(each.document, each.span) | {"text": each.text}
        for each in result.criteria
    ]
    for criterion, number in zip(criteria, result.ids, strict=False):
        criterion["id"] = number
    files = ",".join(_file_text(file, addressing) for file in result.files)
    assumptions = [remark_json(remark, addressing, "message") for remark in result.assumptions]
    stats = {
        "edgesTraversed": result.edges_traversed,
        "functionsBuilt": result.functions_built,
        "milliseconds": round(result.milliseconds, 1),
    }
    return (
        f'{{"criteria":{_dumps(criteria)},"files":[{files}],"complete":{_dumps(result.complete)},'
        f'"assumptions":{_dumps(assumptions)},"stats":{_dumps(stats)}}}'
    )


def remark_json(remark: Remark, addressing: Addressing, key: str) -> Json:
    return addressing.location(remark.document, remark.span) | {key: remark.message}


def _file_text(file: FileSlice, addressing: Addressing) -> str:
    document, encoding = file.document, addressing.encoding
    if encoding not in file.encoded:
        functions = [
            {"name": unit.name, "range": range_json(document, (unit.start, unit.end), encoding)}
            for unit in file.functions
        ]
        file.encoded[encoding] = (
            f'"ranges":{ranges_text(document, file.ranges, encoding)},'
            f'"context":{ranges_text(document, file.context, encoding)},'
            f'"dimmed":{ranges_text(document, file.dimmed, encoding)},'
            f'"inactive":{ranges_text(document, file.inactive, encoding)},'
            f'"functions":{_dumps(functions)}'
        )
    uri, version = addressing.uri(document.path), addressing.version(document.path)
    added = "" if file.added is None else f',"added":{ranges_text(document, file.added, encoding)}'
    return f'{{"uri":{_dumps(uri)},"version":{_dumps(version)},{file.encoded[encoding]}{added}}}'


def _dumps(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
