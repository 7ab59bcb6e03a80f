"""A slice as JSON, in the form that docs/protocol.md describes."""

import json
from typing import NamedTuple

from slicelens.ir.details import Span
from slicelens.queries.results import FileSlice, Remark, Slice
from slicelens.render.overview import Part, folds, lit_lines, parts, reading_order
from slicelens.render.ranges import Json, range_json, ranges_text
from slicelens.render.uris import Addressing
from slicelens.slicing.options import GRADES


class _Overview(NamedTuple):
    """A file's `overview` member."""

    json_text: str
    parts: list[Part]


def slice_text(result: Slice, addressing: Addressing, with_overview: bool = False) -> str:
    """Returns JSON text and not objects, so that each file's part can be cached in its `encoded`
    and reused by later answers in which that file is the same."""
    criteria = [
        addressing.location(each.document, each.span) | {"text": each.text}
        for each in result.criteria
    ]
    for criterion, number in zip(criteria, result.ids, strict=False):
        criterion["id"] = number
    files = [_file_members(file, addressing) for file in result.files]
    totals = ""
    if with_overview:
        overviews = [_overview(file, addressing.encoding) for file in result.files]
        files = [
            f'{members},"overview":{overview.json_text}'
            for members, overview in zip(files, overviews, strict=True)
        ]
        totals = f',"overview":{_dumps(_totals(result, [each.parts for each in overviews]))}'
    files_text = "{" + "},{".join(files) + "}" if files else ""
    assumptions = [remark_json(remark, addressing, "message") for remark in result.assumptions]
    frontier = [remark_json(remark, addressing, "name") for remark in result.frontier]
    stats = {
        "edgesTraversed": result.edges_traversed,
        "functionsBuilt": result.functions_built,
        "milliseconds": round(result.milliseconds, 1),
    }
    return (
        f'{{"criteria":{_dumps(criteria)},"files":[{files_text}],'
        f'"complete":{_dumps(result.complete)},"assumptions":{_dumps(assumptions)},'
        f'"frontier":{_dumps(frontier)},"stats":{_dumps(stats)}{totals}}}'
    )


def remark_json(remark: Remark, addressing: Addressing, key: str) -> Json:
    return addressing.location(remark.document, remark.span) | {key: remark.message}


def _file_members(file: FileSlice, addressing: Addressing) -> str:
    """The file's JSON object, without its braces."""
    document, encoding = file.document, addressing.encoding
    if encoding not in file.encoded:
        file.encoded[encoding] = (
            f'"ranges":{ranges_text(document, file.ranges, encoding)},'
            f'"context":{ranges_text(document, file.context, encoding)},'
            f'"dimmed":{ranges_text(document, file.dimmed, encoding)},'
            f'"inactive":{ranges_text(document, file.inactive, encoding)},'
            f'"grades":{_by_grade(file, file.grades, encoding)},'
            f'"contextGrades":{_by_grade(file, file.context_grades, encoding)}'
        )
    uri, version = addressing.uri(document.path), addressing.version(document.path)
    added = "" if file.added is None else f',"added":{ranges_text(document, file.added, encoding)}'
    return (
        f'"uri":{_dumps(uri)},"version":{_dumps(version)},{file.encoded[encoding]},'
        f'"functions":{_functions(file, encoding)}{added}'
    )


def _functions(file: FileSlice, encoding: str) -> str:
    """The same picture of a file can serve another criterion or root, so `distance` and `test` are
    left out of the cache. It holds the other members, a function to a line."""
    key = f"functions {encoding}"
    if key not in file.encoded:
        functions = (
            {"name": unit.name}
            | {"range": range_json(file.document, (unit.start, unit.end), encoding), "grade": grade}
            for unit, grade in zip(file.functions, file.function_grades, strict=True)
        )
        file.encoded[key] = "\n".join(_dumps(each)[1:-1] for each in functions)
    test = _dumps(file.is_test)
    objects = (
        f'{{{members},"distance":{"null" if distance is None else distance},"test":{test}}}'
        for members, distance in zip(file.encoded[key].splitlines(), file.distances, strict=True)
    )
    return f"[{','.join(objects)}]"


def _by_grade(file: FileSlice, spans: dict[str, list[Span]], encoding: str) -> str:
    members = (
        f'"{name}":{ranges_text(file.document, own, encoding)}' for name, own in spans.items()
    )
    return f"{{{','.join(members)}}}"


def _overview(file: FileSlice, encoding: str) -> _Overview:
    document, text_key, parts_key = file.document, f"overview {encoding}", "overview parts"
    if text_key not in file.encoded:
        lines = lit_lines(document, file.ranges)
        file.encoded[parts_key] = _dumps(parts(file, lines))
        file.encoded[text_key] = (
            f'{{"lines":{ranges_text(document, lines, encoding)},'
            f'"folds":{ranges_text(document, folds(document, file.dimmed), encoding)}}}'
        )
    return _Overview(
        file.encoded[text_key], [Part(*each) for each in json.loads(file.encoded[parts_key])]
    )


def _totals(result: Slice, parts_by_file: list[list[Part]]) -> Json:
    """The result's own `overview` member."""
    ordered = reading_order(result, parts_by_file)
    counts = dict.fromkeys(GRADES, 0)
    for _, part in ordered:
        counts[part.grade] += len(part.lines)
    return {
        "lineCount": sum(counts.values()),
        "fileCount": sum(map(bool, parts_by_file)),
        "lineCounts": counts,
        "parts": [{"file": file} | part._asdict() for file, part in ordered],
    }


def _dumps(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))
