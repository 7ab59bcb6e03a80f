"""A question for the engine, and the walk that answers it."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from slicelens.files.languages import language_of
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked, Site
from slicelens.queries.painting import Finding, paint
from slicelens.queries.results import Slice
from slicelens.queries.starts import start_sites
from slicelens.runtime.errors import InputError
from slicelens.slicing.chop import graded_chop
from slicelens.slicing.options import GRADES, Options
from slicelens.slicing.slicer import Graded, Slicer
from slicelens.workspace import Workspace


class Query(NamedTuple):
    """Criteria of one language. With targets it is a chop, from the criteria to the targets."""

    workspace: Workspace
    criteria: tuple[Criterion, ...]
    options: Options
    targets: tuple[Criterion, ...] = ()

    def link(self) -> Linked:
        return self.workspace.link(self.criteria + self.targets)

    def check(self) -> None:
        """To hand to the engine, so that the work can be cancelled."""
        self.workspace.monitor.checkpoint()

    def sites(self, linked: Linked, criteria: Sequence[Criterion] | None = None) -> list[Site]:
        """Where the walk starts, for all its criteria or for some."""
        forward = self.options.forward or bool(self.targets)
        return start_sites(
            self.workspace, linked, criteria or self.criteria, forward, self.options.function_scope
        )

    def target_sites(self, linked: Linked) -> list[Site]:
        return start_sites(self.workspace, linked, self.targets, forward=False)

    def walk(self) -> Finding:
        linked = self.link()
        if self.targets:
            sites, targets = self.sites(linked), self.target_sites(linked)
            return self.finding(
                linked, *graded_chop(linked.program, self.options, sites, targets, self.check)
            )
        slicer = Slicer(linked.program, self.options, check=self.check)
        with linked.keeping_core(self.options):
            for criterion in self.criteria:
                slicer.add(self.sites(linked, [criterion]))
        return self.finding(linked, slicer.graded, slicer.edges_traversed)

    def finding(self, linked: Linked, graded: Graded, edges: int) -> Finding:
        value, reach, nodes, frontier = graded
        criteria, function_scope = self.criteria + self.targets, self.options.function_scope
        roots = self.workspace.roots
        starts = {function for function, _ in self.sites(linked) + self.target_sites(linked)}
        return Finding(
            linked, criteria, function_scope, nodes, edges, value, reach, frontier, roots, starts
        )


def queries_for(
    workspace: Workspace,
    criteria: Sequence[Criterion],
    options: Options,
    targets: Sequence[Criterion] = (),
) -> list[Query]:
    """One for each language."""
    if options.grade not in GRADES:
        raise InputError(f"the grade must be one of {', '.join(GRADES)}, not {options.grade!r}")
    if options.depth is not None and (type(options.depth) is not int or options.depth < 0):
        raise InputError(f"the depth must be a whole number, 0 or more, not {options.depth!r}")
    groups: dict[str, list[Criterion]] = {}
    for criterion in criteria:
        groups.setdefault(language_of(criterion.path).name, []).append(criterion)
    if any({language_of(target.path).name} != set(groups) for target in targets):
        raise InputError("the two ends of a chop must be in the same language")
    return [Query(workspace, tuple(group), options, tuple(targets)) for group in groups.values()]


def answer(queries: Sequence[Query], include: Collection[str] = ()) -> Slice:
    """The union of the queries' slices. `include` names files to list even if nothing is lit."""
    return paint([query.walk() for query in queries], include, queries[0].check)
