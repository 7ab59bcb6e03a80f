"""The union of the slices of several criteria, kept across requests and edits.

An editor's pinned slice is such a union. While the program is unchanged, each `Slicer` is kept with
the nodes that it has visited, so a further criterion walks only the edges that are new. After a
change the criteria are found again in the new text, and walked from scratch.
"""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from slicelens.files.languages import language_of
from slicelens.files.moving import Edit, move
from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Site
from slicelens.ir.details import Span
from slicelens.queries.painting import Finding, paint
from slicelens.queries.query import Query
from slicelens.queries.results import Slice
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.slicing.slicer import Slicer
from slicelens.workspace import Workspace


class _Anchor(NamedTuple):
    """Where a criterion's text is now. Unlike a `Criterion`, it belongs to no one version of the
    file: inserting three bytes above it turns the span (10, 15) into (13, 18)."""

    path: str
    span: Span
    whole: bool
    """The criterion is whole statements, not an expression."""


class _Member(NamedTuple):
    """One slice or chop in the union."""

    workspace: Workspace
    options: Options
    anchors: tuple[_Anchor, ...]
    """The criterion, and for a chop its target."""


class _Walk(NamedTuple):
    """A slicer that can be resumed, and the criteria's sites that it has already walked from."""

    program: Program
    slicer: Slicer
    criteria: set[tuple[Site, ...]]


class Union:
    """Each criterion keeps the options that it was added with."""

    def __init__(self) -> None:
        self._members: dict[int, _Member] = {}
        self._next_id = 1
        self._walks: dict[tuple[Workspace, str, Options], _Walk] = {}
        self._latest: tuple[object, dict[str, list[Span]]] | None = None
        """The `_cache_key` of the last answer, and its lit ranges by path."""

    def __len__(self) -> int:
        return len(self._members)

    @property
    def is_function_scope(self) -> bool:
        return all(member.options.function_scope for member in list(self._members.values()))

    def add(self, query: Query, include: Collection[str] = ()) -> Slice:
        """Add the query's one criterion. If the work is cancelled, nothing is added."""
        members = self._current_queries()
        before, edges = self._lit_ranges(members)
        known = [number for number, member in members.items() if member == query]
        number = known[0] if known else self._next_id
        result = self._answer(members | {number: query}, include)
        result.edges_traversed += edges
        for file in result.files:
            file.added = _subtract(file.ranges, before.get(file.document.path, []))
        ends = query.criteria + query.targets
        anchors = tuple(_Anchor(each.path, each.span, each.whole) for each in ends)
        self._members[number] = _Member(query.workspace, query.options, anchors)
        self._next_id += not known
        return result

    def answer(self, include: Collection[str] = ()) -> Slice | None:
        members = self._current_queries()
        if not members:
            return None
        result = self._answer(members, include)
        for file in result.files:
            file.added = []
        return result

    def queries(self) -> list[Query]:
        return _grouped(list(self._current_queries().values()))

    def remove(self, number: int) -> bool:
        return self._members.pop(number, None) is not None

    def adjust(self, wanted: Options) -> None:
        """Give every member that scope, grade, depth and thinness. Each keeps its direction.
        Members that become the same are merged."""
        numbers: dict[_Member, int] = {}
        for number, member in self._members.items():
            options = wanted._replace(forward=member.options.forward)
            numbers.setdefault(member._replace(options=options), number)
        self._members = {number: member for member, number in numbers.items()}
        self._walks.clear()

    def clear(self) -> None:
        self._members.clear()
        self._walks.clear()
        self._latest = None

    def follow(self, path: str, edit: Edit) -> None:
        """Move the criteria through an edit. One whose text is deleted leaves the union, and so
        does a chop that loses either end."""
        # A kept walk keeps its program alive, and two huge programs may not fit in memory.
        self._walks = {k: w for k, w in self._walks.items() if not w.program.linkage.is_huge}
        for number, member in list(self._members.items()):
            spans = [
                move(each.span, edit) if each.path == path else each.span for each in member.anchors
            ]
            pairs = zip(member.anchors, spans, strict=True)
            anchors = tuple(each._replace(span=span) for each, span in pairs if span)
            if len(anchors) == len(spans):
                self._members[number] = member._replace(anchors=anchors)
            else:
                del self._members[number]

    def rehome(self, old: Workspace, find: Callable[[str], Workspace | None]) -> None:
        """Move the members of a closing workspace to the one that `find` gives for their file, or
        drop them if it gives none."""
        self._walks.clear()
        self._latest = None
        for number, member in list(self._members.items()):
            if member.workspace is old:
                if new := find(member.anchors[0].path):
                    self._members[number] = member._replace(workspace=new)
                else:
                    del self._members[number]

    def _current_queries(self) -> dict[int, Query]:
        """By member id. A member whose text does not parse just now is skipped, not removed."""
        queries = {}
        for number, (workspace, options, anchors) in list(self._members.items()):
            ends: list[Criterion] = []
            for path, span, whole in anchors:
                if workspace.sources.find(path) and (
                    found := workspace.finder(path).again(*span, whole)
                ):
                    ends.append(found)
            if len(ends) == len(anchors):
                queries[number] = Query(workspace, (ends[0],), options, tuple(ends[1:]))
        return queries

    def _lit_ranges(self, members: dict[int, Query]) -> tuple[dict[str, list[Span]], int]:
        """The union's ranges in the present text, and how many edges it took to learn them."""
        edges = 0
        if members and (self._latest is None or self._latest[0] != _cache_key(members)):
            edges = self._answer(members, ()).edges_traversed
        return self._latest[1] if members and self._latest else {}, edges

    def _answer(self, members: dict[int, Query], include: Collection[str]) -> Slice:
        queries = _grouped(list(members.values()))
        result = paint([self._walk(query) for query in queries], include, queries[0].check)
        ends = [
            (n, each) for n, query in members.items() for each in query.criteria + query.targets
        ]
        result.ids = [number for number, _ in ends]
        result.criteria = [criterion for _, criterion in ends]
        self._latest = (
            _cache_key(members),
            {file.document.path: file.ranges for file in result.files},
        )
        return result

    def _walk(self, query: Query) -> Finding:
        if query.targets:
            return query.walk()
        linked = query.link()
        criteria = {tuple(query.sites(linked, [each])) for each in query.criteria}
        key = query.workspace, language_of(query.criteria[0].path).name, query.options
        # Cancelling leaves a slicer half updated, so it is stored again only once it is done.
        walk = self._walks.pop(key, None)
        if walk is None or walk.program is not linked.program or not walk.criteria <= criteria:
            slicer = Slicer(linked.program, query.options, check=query.check)
            walk = _Walk(linked.program, slicer, set())
        edges = walk.slicer.edges_traversed
        with linked.keeping_core(query.options):
            for sites in sorted(criteria - walk.criteria):
                walk.slicer.add(sites)
        self._walks[key] = walk._replace(criteria=criteria)
        return query.finding(linked, walk.slicer.graded, walk.slicer.edges_traversed - edges)


def _grouped(queries: Sequence[Query]) -> list[Query]:
    """Merge the queries that share a workspace, language and options. Chops are never merged."""
    groups: dict[object, Query] = {}
    for query in queries:
        language = language_of(query.criteria[0].path).name
        key = query if query.targets else (query.workspace, language, query.options)
        earlier = groups[key].criteria if key in groups else ()
        groups[key] = query._replace(criteria=earlier + query.criteria)
    return list(groups.values())


def _cache_key(members: dict[int, Query]) -> object:
    """Equal keys mean equal answers."""
    return [
        (query, query.workspace.revision, query.workspace.monitor.provisional)
        for query in members.values()
    ]


def _subtract(spans: list[Span], taken: list[Span]) -> list[Span]:
    """The parts of `spans` outside `taken`. Both are sorted, and free of overlaps."""
    rest, first = [], 0
    for start, end in spans:
        while first < len(taken) and taken[first][1] <= start:
            first += 1
        position = first
        while position < len(taken) and taken[position][0] < end:
            if start < taken[position][0]:
                rest.append((start, taken[position][0]))
            start = taken[position][1]
            position += 1
        if start < end:
            rest.append((start, end))
    return rest
