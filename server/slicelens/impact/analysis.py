"""The forward slice of a change.

New and edited code is sliced in the present program. Deleted code is sliced in the old one, since
only that knows what it did: after `reset(&cart);` is deleted, nothing in the new text says who
relied on it. What that slice reaches is then carried over to the code that remains.

The old program is linked only if it must be, and not for an insertion, or an edit to a literal or
an operator.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import closing

from slicelens.files.conventions import is_test_file
from slicelens.files.documents import Document
from slicelens.files.languages import language_of
from slicelens.impact.changes import Changes, FileChange
from slicelens.impact.comparison import Comparison
from slicelens.impact.distances import calls_leading_to, distances
from slicelens.impact.results import Affected, Impact
from slicelens.impact.version import Version
from slicelens.indexing.code_at import Code, add_code
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked
from slicelens.ir.language import Language, Unit
from slicelens.queries.painting import Finding, paint
from slicelens.queries.query import queries_for
from slicelens.queries.results import Remark, Slice
from slicelens.queries.starts import function_numbers
from slicelens.slicing.body import Body
from slicelens.slicing.options import GRADES, VALUE, Options
from slicelens.slicing.slicer import Graded, Slicer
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
        self._workspace = workspace
        self._options = options
        self._language: Language = language_of(files[0].document.path)
        self.finding: Finding | None = None
        self.distances: dict[tuple[Document, Unit], int] = {}
        self.running: set[tuple[Document, Unit]] = set()
        """The units that call changed code, or read a changed constant."""
        new = Version(workspace, self._language)
        with closing(_earlier(workspace, files)) as earlier:
            old = Version(earlier, self._language)
            self._comparison = comparison = Comparison(old, new, files, workspace.roots)
            if old.changed or new.changed:
                self._slice(earlier)
        self.places = comparison.places
        self.removed = [
            Remark(document, (unit.start, unit.end), unit.name)
            for document, unit, _ in comparison.removed
        ]
        said = {(remark.document.path, remark.message) for remark in new.remarks}
        self.remarks = new.remarks + [
            remark._replace(span=(0, 0))
            for remark in old.remarks
            if (remark.document.path, remark.message) not in said
        ]

    def _slice(self, earlier: Workspace) -> None:
        comparison = self._comparison
        linked = self._workspace.linker(self._language).link()
        numbers = function_numbers(linked)
        changed, deleted = dict(comparison.new.changed), Code()
        for body, nodes in comparison.old.changed.items():
            pair = comparison.counterparts.get(body)
            if body in numbers:
                add_code(changed, {body: nodes})
            elif pair is not None and pair.has_same_instructions:
                add_code(changed, {pair.new: nodes})
            else:
                deleted[body] = nodes
                if pair is not None:
                    changed.setdefault(pair.new, set())
        # The readers of a constant see its new value for certain. With a depth they are left to
        # the walk, which would otherwise count from them.
        sources = Code()
        add_code(sources, changed)
        add_code(sources, comparison.new.readers if self._options.depth is None else {})
        graded, edges = self._walk(linked, sources)
        readers = {numbers[body] for body in comparison.new.readers}
        taken_over = list(self._calls_of_added_functions(linked, numbers, changed))
        starts = {numbers[body] for body in changed}
        near = distances(linked.program, starts, graded.nodes, readers & graded.nodes.keys())
        if deleted or taken_over:
            before = earlier.linker(self._language).link()
            add_code(deleted, _losing_a_callee(before, linked, taken_over, comparison))
            lost, more_edges = self._walk(before, deleted)
            remaining = self._remaining(before, numbers)
            graded, edges = self._joined(graded, before, lost, remaining), edges + more_edges
            old_starts = [n for n, body in enumerate(before.program.bodies) if body in deleted]
            for function, distance in distances(before.program, old_starts, lost.nodes).items():
                if (now := remaining.get(function)) is not None:
                    near[now] = min(distance, near.get(now, distance))
        graded = self._with_calling_tests(linked, starts, readers, graded, near)
        for function, distance in near.items():
            key = linked.place(function)[:2]
            self.distances[key] = min(distance, self.distances.get(key, distance))
        criteria = tuple(
            Criterion(document, *span, whole=True)
            for document, span in comparison.places
            if document.path in linked.files
        )
        value, reach, nodes_, frontier = graded
        roots = self._workspace.roots
        self.finding = Finding(
            linked,
            criteria,
            False,
            nodes_,
            edges,
            value,
            reach,
            frontier - nodes_.keys(),
            roots,
            starts,
        )

    def _walk(self, linked: Linked, code: Code) -> tuple[Graded, int]:
        numbers = function_numbers(linked)
        slicer = Slicer(linked.program, self._options, check=self._workspace.monitor.checkpoint)
        with linked.keeping_core(self._options):
            slicer.add(sorted((numbers[body], node) for body in code for node in code[body]))
        return slicer.graded, slicer.edges_traversed

    def _calls_of_added_functions(
        self, linked: Linked, numbers: dict[Body, int], changed: Code
    ) -> Iterator[tuple[int, int]]:
        """Those that were there before, and went elsewhere: to the method that is now overridden,
        say. Each is a function and the index of one of its calls."""
        bodies, calls = linked.program.bodies, linked.program.linkage.calls
        for body in self._comparison.added:
            for group in calls.groups_of[numbers[body]]:
                for caller, call in group.sites:
                    if bodies[caller].index.calls[call] not in changed.get(bodies[caller], ()):
                        yield caller, call

    def _remaining(self, before: Linked, numbers: dict[Body, int]) -> dict[int, int]:
        """The new number of each old function that is still there."""
        counterparts = self._comparison.counterparts
        bodies = (counterparts[b].new if b in counterparts else b for b in before.program.bodies)
        return {old: numbers[body] for old, body in enumerate(bodies) if body in numbers}

    def _joined(
        self, graded: Graded, before: Linked, lost: Graded, remaining: dict[int, int]
    ) -> Graded:
        """Add a slice of the old program to one of the new."""
        joined = [dict(graded.value), dict(graded.reach), dict(graded.nodes)]
        for into, found in zip(joined, (lost.value, lost.reach, lost.nodes), strict=True):
            for function in found.keys() & remaining.keys():
                nodes, now = found[function], remaining[function]
                if pair := self._comparison.counterparts.get(before.program.bodies[function]):
                    nodes = {pair.nodes[node] for node in nodes if node in pair.nodes}
                if nodes:
                    into[now] = into.get(now, set()) | nodes
        frontier = graded.frontier | {remaining[each] for each in lost.frontier & remaining.keys()}
        return Graded(joined[0], joined[1], joined[2], frontier)

    def _with_calling_tests(
        self,
        linked: Linked,
        starts: set[int],
        readers: set[int],
        graded: Graded,
        near: dict[int, int],
    ) -> Graded:
        """A test fails if the changed code crashes or hangs, though it may use nothing that the
        code computes. A slice does not follow that."""
        program, roots = linked.program, self._workspace.roots
        reach, nodes = dict(graded.reach), dict(graded.nodes)
        self.running.update(linked.place(reader)[:2] for reader in readers)
        for caller, call, distance in calls_leading_to(
            program, starts, readers, self._options.depth
        ):
            self.running.add(linked.place(caller)[:2])
            if is_test_file(program.bodies[caller].path, roots):
                near[caller] = min(distance, near.get(caller, distance))
                for into in (reach, nodes):
                    into[caller] = into.get(caller, set()) | {call}
        return graded._replace(reach=reach, nodes=nodes)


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


def _losing_a_callee(
    before: Linked, now: Linked, calls: Sequence[tuple[int, int]], comparison: Comparison
) -> Code:
    """The old nodes of those calls that no longer lead to some function that they led to."""
    counterparts, numbers = comparison.counterparts, function_numbers(before)
    old_of = {pair.new: pair for pair in counterparts.values()}
    code: Code = {}
    for caller, call in calls:
        body = now.program.bodies[caller]
        node, group = body.index.calls[call], now.program.linkage.calls.callees[caller][call]
        targets = {now.program.bodies[each] for each in group.targets}
        targets = {old_of[each].old if each in old_of else each for each in targets}
        pair = old_of.get(body)
        old_body = pair.old if pair else body
        old_groups = (
            before.program.linkage.calls.callees[numbers[old_body]] if old_body in numbers else []
        )
        for old_node, old_group in zip(old_body.index.calls, old_groups, strict=False):
            if (pair.nodes.get(old_node) if pair else old_node) == node and (
                old_group.unseen != group.unseen
                or any(before.program.bodies[each] not in targets for each in old_group.targets)
            ):
                add_code(code, {old_body: {old_node}})
    return code
