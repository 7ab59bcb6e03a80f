"""The forward slice of a change.

New and edited code is sliced in the present program. Deleted code is sliced in the old one, since
only that knows what it did: after `reset(&cart);` is deleted, nothing in the new text says who
relied on it. What that slice reaches is then carried over to the code that remains.

The old program is linked only if it must be, and not for an insertion, or an edit to a literal or
an operator.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import closing

from slicelens.files.conventions import is_test_file
from slicelens.files.documents import Document
from slicelens.files.languages import language_of
from slicelens.impact.changes import Changes, FileChange
from slicelens.impact.comparison import Comparison
from slicelens.impact.distances import calls_leading_to, distances
from slicelens.impact.old_program import (
    Reached,
    calls_of_added_functions,
    calls_that_lost_a_callee,
    carry_over,
)
from slicelens.impact.results import Affected, Impact
from slicelens.impact.version import Version
from slicelens.indexing.code_at import Code, add_code
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked
from slicelens.ir.language import Unit
from slicelens.queries.painting import Finding, paint
from slicelens.queries.query import queries_for
from slicelens.queries.results import Remark, Slice
from slicelens.queries.starts import function_numbers
from slicelens.slicing.options import GRADES, VALUE, Options
from slicelens.slicing.slicer import Slicer
from slicelens.workspace import Workspace


def impact_of(
    workspace: Workspace, changes: Changes, depth: int | None = None, include: Collection[str] = ()
) -> Impact:
    """`include` names files for the slice to list even if nothing in them is affected."""
    options = Options(forward=True, depth=depth)
    queries_for(workspace, [], options)  # Refuses a bad depth.
    by_language: dict[str, list[FileChange]] = {}
    for change in changes.files:
        by_language.setdefault(language_of(change.document.path).name, []).append(change)
    parts = [_Analysis(workspace, files, options) for files in by_language.values()]
    findings = [part.finding for part in parts if part.finding is not None]
    result = paint(findings, include, workspace.monitor.checkpoint) if findings else None
    near = {key: distance for part in parts for key, distance in part.distances.items()}
    running = {key for part in parts for key in part.running}
    remarks = [remark for part in parts for remark in part.remarks]
    return Impact(
        changes=[place for part in parts for place in part.places],
        functions=_affected(workspace, result, near, running) if result else [],
        removed=[remark for part in parts for remark in part.removed],
        complete=result.complete if result else True,
        assumptions=[*remarks, *changes.unanalysed, *(result.assumptions if result else ())],
        frontier=result.frontier if result else [],
        slice=result,
    )


def _affected(
    workspace: Workspace,
    result: Slice,
    near: dict[tuple[Document, Unit], int],
    running: set[tuple[Document, Unit]],
) -> list[Affected]:
    """A function that only lost code has nothing lit, but has changed all the same."""
    grades = {key: VALUE for key, distance in near.items() if distance == 0}
    for file in result.files:
        keys = [(file.document, unit) for unit in file.functions]
        grades = dict(zip(keys, file.function_grades, strict=True)) | grades
        file.distances = [near[key] for key in keys]
    functions = [
        Affected(
            unit.name,
            document,
            (unit.start, unit.end),
            near[document, unit],
            grade,
            is_test_file(document.path, workspace.roots),
            near[document, unit] == 0 or (document, unit) in running,
        )
        for (document, unit), grade in grades.items()
        if unit.start < unit.end
    ]
    functions.sort(
        key=lambda f: (f.distance, GRADES.index(f.grade), f.is_test, f.document.path, f.span)
    )
    return functions


class _Analysis:
    """The impact of the changes in one language."""

    def __init__(self, workspace: Workspace, files: Sequence[FileChange], options: Options) -> None:
        self.finding: Finding | None = None
        self.distances: dict[tuple[Document, Unit], int] = {}
        self.running: set[tuple[Document, Unit]] = set()
        """The units that call changed code, or read a changed constant."""
        self._workspace = workspace
        self._options = options
        language = language_of(files[0].document.path)
        new = Version(workspace, language)
        with closing(_earlier(workspace, files)) as earlier:
            old = Version(earlier, language)
            self._comparison = comparison = Comparison(old, new, files, workspace.roots)
            if old.changed or new.changed:
                self._slice(workspace.linker(language).link(), earlier.linker(language).link)
        self.places = comparison.places
        self.removed = [
            Remark(document, (unit.start, unit.end), unit.name)
            for document, unit, _ in comparison.removed
        ]
        # A place in the old text would mislead, so those remarks are about their whole file.
        said = {(remark.document.path, remark.message) for remark in new.remarks}
        self.remarks = new.remarks + [
            remark._replace(span=(0, 0))
            for remark in old.remarks
            if (remark.document.path, remark.message) not in said
        ]

    def _slice(self, linked: Linked, link_old: Callable[[], Linked]) -> None:
        comparison, numbers = self._comparison, function_numbers(linked)
        changed, deleted = comparison.present_and_deleted(numbers)
        reached = self._walk(linked, changed, comparison.new.readers)
        taken_over = list(calls_of_added_functions(comparison, linked, changed))
        if deleted or taken_over:
            before = link_old()
            add_code(deleted, calls_that_lost_a_callee(comparison, before, linked, taken_over))
            carry_over(comparison, self._walk(before, deleted, {}), reached)
        self._add_calling_tests(reached)
        for function, distance in reached.distances.items():
            key = linked.place(function)[:2]
            self.distances[key] = min(distance, self.distances.get(key, distance))
        criteria = tuple(
            Criterion(document, *span, whole=True)
            for document, span in comparison.places
            if document.path in linked.files
        )
        self.finding = Finding(
            linked=linked,
            criteria=criteria,
            function_scope=False,
            nodes=reached.nodes,
            edges_traversed=reached.edges,
            value=reached.value,
            reach=reached.reach,
            frontier=reached.frontier - reached.nodes.keys(),
            roots=self._workspace.roots,
            starts=reached.changed,
        )

    def _walk(self, linked: Linked, changed: Code, reads: Code) -> Reached:
        """The `reads` of a changed constant see its new value for certain, so they are walked from
        too. With a depth they are left to the walk, which would otherwise count from them."""
        numbers, options = function_numbers(linked), self._options
        sources = (changed, reads) if options.depth is None else (changed,)
        sites = {(numbers[body], node) for code in sources for body in code for node in code[body]}
        slicer = Slicer(linked.program, options, check=self._workspace.monitor.checkpoint)
        with linked.keeping_core(options):
            slicer.add(sorted(sites))
        graded = slicer.graded
        starts, readers = {numbers[body] for body in changed}, {numbers[body] for body in reads}
        return Reached(
            linked,
            starts,
            readers,
            dict(graded.value),
            dict(graded.reach),
            dict(graded.nodes),
            set(graded.frontier),
            distances(linked.program, starts, graded.nodes, readers & graded.nodes.keys()),
            slicer.edges_traversed,
        )

    def _add_calling_tests(self, reached: Reached) -> None:
        """A test fails if the changed code crashes or hangs, though it may use nothing that the
        code computes. A slice does not follow that."""
        linked, near, depth = reached.linked, reached.distances, self._options.depth
        self.running.update(linked.place(function)[:2] for function in reached.direct_users)
        calls = calls_leading_to(linked.program, reached.changed, reached.direct_users, depth)
        for caller, call, distance in calls:
            document, unit, _ = linked.place(caller)
            self.running.add((document, unit))
            if is_test_file(document.path, self._workspace.roots):
                near[caller] = min(distance, near.get(caller, distance))
                for nodes in (reached.reach, reached.nodes):
                    nodes[caller] = nodes.get(caller, set()) | {call}


def _earlier(workspace: Workspace, files: Sequence[FileChange]) -> Workspace:
    """The workspace as it was."""
    earlier = workspace.fork()
    for old, new in files:
        if new is not None and (old is None or old.path != new.path):
            earlier.edit(new.path, "")
    for old, _ in files:
        if old is not None:
            earlier.edit(old.path, old)
    return earlier
