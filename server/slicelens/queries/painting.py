"""From what the walks found to the answer: which files are shown, and with what assumptions."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

from slicelens.files.conventions import is_test_file
from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked, LinkedFile
from slicelens.ir.details import Span
from slicelens.ir.function import Function
from slicelens.ir.language import Unit
from slicelens.queries.canvas import Canvas, Lit, shows
from slicelens.queries.distances import call_distances
from slicelens.queries.results import FileSlice, Remark, Slice
from slicelens.slicing.assumptions import assumptions
from slicelens.storage.records import FileRecord

_NONE: set[int] = set()


class Finding(NamedTuple):
    """What one walk found."""

    linked: Linked
    criteria: tuple[Criterion, ...]
    function_scope: bool
    nodes: Mapping[int, set[int]]
    edges_traversed: int
    value: Mapping[int, set[int]]
    reach: Mapping[int, set[int]]
    """The nodes of that grade or a higher one."""
    frontier: Collection[int]
    roots: Sequence[str]
    """Of the workspace."""
    starts: Collection[int] = ()
    """The functions in which the walk began. For a declaration, those that use it."""

    def distances(self) -> dict[tuple[str, Unit], int]:
        """In calls from the criteria's units, by path and unit."""
        # Function scope shows those units alone, so there is nothing to search.
        nodes = {} if self.function_scope else self.nodes
        return call_distances(self.linked, self.criteria, nodes, self.starts)


def paint(
    findings: Sequence[Finding], include: Collection[str], check: Callable[[], None]
) -> Slice:
    canvases: dict[str, Canvas] = {}
    remarks: list[Remark] = []
    distances: dict[tuple[str, Unit], int] = {}
    for finding in findings:
        for key, distance in finding.distances().items():
            distances[key] = min(distance, distances.get(key, distance))
        _sketch(finding, include, canvases)
        remarks += _assumptions(finding)
    roots = [root for finding in findings for root in finding.roots]
    files = []
    for path in sorted(canvases):
        check()
        file, own_remarks = _paint_file(canvases[path])
        file.distances = [distances.get((path, unit)) for unit in file.functions]
        file.is_test = is_test_file(path, roots)
        files.append(file)
        remarks += own_remarks
    return Slice(
        criteria=list(dict.fromkeys(each for finding in findings for each in finding.criteria)),
        files=files,
        complete=not any(each.linked.provisional or each.linked.faulty for each in findings),
        assumptions=[remark for _, remark in sorted({r.order: r for r in remarks}.items())],
        edges_traversed=sum(finding.edges_traversed for finding in findings),
        frontier=_frontier(findings),
    )


def _sketch(finding: Finding, include: Collection[str], canvases: dict[str, Canvas]) -> None:
    """Note which files and units are shown, and which of their nodes are lit."""
    linked = finding.linked

    def canvas_of(file: LinkedFile) -> Canvas:
        path = file.document.path
        if path not in canvases:
            canvases[path] = Canvas(file)
        canvases[path].whole |= not finding.function_scope
        return canvases[path]

    own = {function for each in finding.starts for function in linked.program.unit_of(each)}
    for criterion in finding.criteria:
        canvas = canvas_of(file := linked.files[criterion.path])
        for position in file.record.units_touching(criterion.start + 1, criterion.end - 1):
            canvas.lit.setdefault(position, {})
            own.update(linked.functions_of(criterion.path, position))
        # An empty chop lights neither of its ends.
        canvas.kept.append(criterion.span)
    for index, nodes in finding.nodes.items():
        if nodes and (index in own or not finding.function_scope):
            file, position = linked.unit_of(index)
            function = linked.program.bodies[index].function
            if shows(function, nodes):
                lit = canvas_of(file).lit.setdefault(position, {})
                new = Lit(finding.value.get(index, _NONE), finding.reach.get(index, _NONE), nodes)
                old = lit.get(function)
                lit[function] = Lit(*map(set.union, old, new)) if old else new
    if not finding.function_scope:
        for path in include:
            if path in linked.files:
                canvas_of(linked.files[path])


def _frontier(findings: Sequence[Finding]) -> list[Remark]:
    places = [each.linked.place(function) for each in findings for function in each.frontier]
    remarks = [
        Remark(document, (unit.start, unit.end), unit.name)
        for document, unit, _ in places
        if unit.start < unit.end
    ]
    return [remark for _, remark in sorted({each.order: each for each in remarks}.items())]


def _assumptions(finding: Finding) -> Iterable[Remark]:
    linked = finding.linked
    for index, note in assumptions(linked.program, finding.nodes):
        document, unit, _ = linked.place(index)
        yield Remark(document, (unit.start + note.start, unit.start + note.end), note.message)
    for file in linked.faulty:
        for document, span, reason in failures(file):
            yield Remark(document, span, f"This code could not be analysed: {reason}")


def failures(file: LinkedFile) -> Iterable[Remark]:
    if file.record.failure:
        yield Remark(file.document, (0, 0), file.record.failure)
    for unit, built in zip(file.record.outline.units, file.units, strict=True):
        if built is not None and built.is_missing:
            yield Remark(file.document, (unit.start, unit.end), built.failure)


class _Painted(NamedTuple):
    document: Document
    kept: list[Span]
    lit: dict[Function, list[tuple[int, ...]]]
    file: FileSlice
    remarks: list[Remark]


# Large slices of one program differ in few files, so each file's last whole picture is kept.
_last_painted: WeakKeyDictionary[FileRecord, _Painted] = WeakKeyDictionary()


def _paint_file(canvas: Canvas) -> tuple[FileSlice, list[Remark]]:
    if not canvas.whole:
        return canvas.paint()
    document, record = canvas.file.document, canvas.file.record
    lit = {function: nodes for unit in canvas.lit.values() for function, nodes in unit.items()}
    last = _last_painted.get(record)
    if not (
        last
        and (last.document, last.kept, set(last.lit)) == (document, canvas.kept, set(lit))
        and all(
            len(new) == len(old) and new.issuperset(old)
            for each, grades in last.lit.items()
            for new, old in zip(lit[each], grades, strict=True)
        )
    ):
        compact = {function: list(map(tuple, grades)) for function, grades in lit.items()}
        last = _last_painted[record] = _Painted(document, canvas.kept, compact, *canvas.paint())
    return replace(last.file), last.remarks
