"""The dependence graph of a slice, with a node for each statement."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slicelens.explanations.calls import arguments_of, calls_in, returns_in
from slicelens.explanations.chains import dependence_edges
from slicelens.explanations.grades import highest_grade
from slicelens.explanations.mentions import Mentions, excerpt
from slicelens.files.documents import Document
from slicelens.indexing.linked_program import Site
from slicelens.ir.details import Span
from slicelens.queries.painting import Finding
from slicelens.queries.query import Query
from slicelens.slicing.options import GRADES, VALUE, Options
from slicelens.slicing.program import Program

_LONGEST_LABEL = 120
_EDGES_PER_STATEMENT = 30
"""With a limit on statements, the walk stops after this many edges for each."""

_Key = tuple[str, Span]
"""A statement's path and span."""


class Statement(NamedTuple):
    """A node of the graph. `criterion` says whether it holds one."""

    document: Document
    span: Span
    function: str
    criterion: bool
    grade: str

    @property
    def text(self) -> str:
        return excerpt(self.document, self.span, _LONGEST_LABEL)

    @property
    def line(self) -> int:
        """From 1."""
        return self.document.line_of(self.span[0]) + 1


class Dependence(NamedTuple):
    """The statement numbered `target` depends on `source`, whatever the slice's direction."""

    source: int
    target: int
    kind: str


@dataclass
class SliceGraph:
    """A slice as statements and the dependences between them.

    `a = 1; b = a;` has two statements and `Dependence(source=0, target=1, kind="data")`, if they
    are numbered in that order.
    """

    statements: list[Statement] = field(default_factory=list)
    """The criteria, and then the others by grade. Within a grade, the nearest come first."""
    dependences: list[Dependence] = field(default_factory=list)
    complete: bool = True


def slice_graph(queries: Sequence[Query], limit: int | None = None) -> SliceGraph:
    """With a limit, it holds that many statements at most."""
    builder = _Builder(limit)
    for query in queries:
        builder.add(query)
    return builder.finish()


class _Builder:
    """Gathers statements and edges nearest first, and then keeps the best that the limit allows."""

    def __init__(self, limit: int | None) -> None:
        self._limit = limit
        self._statements: dict[_Key, Statement] = {}
        self._edges: set[tuple[_Key, _Key, str]] = set()
        self._nearness: dict[_Key, int] = {}
        """The order in which statements were met, by a node of the statement's own grade."""
        self._values: set[_Key] = set()
        self._complete = True

    def add(self, query: Query) -> None:
        finding = query.walk()
        linked, lit = finding.linked, _LitStatements(finding)
        keys: dict[Site, _Key] = {}

        def meet(site: Site, criterion: bool = False) -> None:
            if site not in keys and (statement := lit.at(site)):
                keys[site] = self._merge(statement._replace(criterion=criterion))
                if highest_grade(finding, [site]) == statement.grade:
                    self._nearness.setdefault(keys[site], len(self._nearness))

        def connect(source: Site, target: Site, kind: str) -> None:
            if source in keys and target in keys and keys[source] != keys[target]:
                self._edges.add((keys[source], keys[target], kind))

        ends = query.sites(linked) + query.target_sites(linked)
        for site in ends:
            meet(site, criterion=True)
        # A chop is walked forward, and most of those edges lie outside it, so it gets no limit.
        most = self._limit * _EDGES_PER_STATEMENT if self._limit and not query.targets else None
        sites = query.sites(linked)
        is_cut = False
        for options in _passes(query, is_limited=most is not None):
            edges = dependence_edges(
                linked.program, options, sites, query.check, most, finding.nodes
            )
            is_cut |= len(edges) == most
            for nearer, further, kind in edges:
                meet(nearer)
                meet(further)
                connect(*((nearer, further) if options.forward else (further, nearer)), kind)
        # Function scope keeps some code as carried with no edge that leads to it.
        for function in sorted({f for index, _ in ends for f in linked.program.unit_of(index)}):
            for node in sorted(finding.nodes.get(function, ())):
                meet((function, node))
        if is_cut:
            self._complete = False
            # What the walk did not get to may have a higher grade than what it found.
            for function in _nearest_first(finding, finding.value):
                if len(self._values) >= (self._limit or 0):
                    break
                for node in sorted(finding.value[function]):
                    meet((function, node))
        for edge in _across_calls(linked.program, {function for function, _ in keys}):
            connect(*edge)
        self._complete &= not (linked.provisional or linked.faulty)

    def finish(self) -> SliceGraph:
        found = self._statements

        def rank(key: _Key) -> tuple[bool, int, float]:
            grade = GRADES.index(found[key].grade)
            return not found[key].criterion, grade, self._nearness.get(key, math.inf)

        numbers = {key: n for n, key in enumerate(sorted(found, key=rank)[: self._limit])}
        dependences = [
            Dependence(numbers[source], numbers[target], kind)
            for source, target, kind in self._edges
            if source in numbers and target in numbers
        ]
        complete = self._complete and len(numbers) == len(found)
        return SliceGraph([found[key] for key in numbers], sorted(dependences), complete)

    def _merge(self, statement: Statement) -> _Key:
        key = statement.document.path, statement.span
        if statement.grade == VALUE:
            self._values.add(key)
        known = self._statements.get(key, statement)
        self._statements[key] = known._replace(
            criterion=known.criterion or statement.criterion,
            grade=min(known.grade, statement.grade, key=GRADES.index),
        )
        return key


def _passes(query: Query, is_limited: bool) -> list[Options]:
    """The walks that find the edges. If they are cut short, the criterion's function gets one of
    its own, or one load's many stores could crowd it out."""
    options = query.options._replace(forward=query.options.forward or bool(query.targets))
    if is_limited and not options.function_scope:
        return [options._replace(function_scope=True), options]
    return [options]


def _nearest_first(finding: Finding, functions: Iterable[int]) -> list[int]:
    distances = finding.distances()

    def rank(function: int) -> tuple[float, int]:
        document, unit, _ = finding.linked.place(function)
        return distances.get((document.path, unit), math.inf), function

    return sorted(functions, key=rank)


class _LitStatements:
    """The statement of each lit node. Its grade is the highest among its nodes."""

    def __init__(self, finding: Finding) -> None:
        self._finding = finding
        self._mentions = Mentions(finding.linked)
        self._by_function: dict[int, dict[int, Statement]] = {}

    def at(self, site: Site) -> Statement | None:
        function, node = site
        if function not in self._by_function:
            self._by_function[function] = self._statements_of(function)
        return self._by_function[function].get(node)

    def _statements_of(self, function: int) -> dict[int, Statement]:
        nodes = self._finding.nodes.get(function, ())
        mentions = {n: mention for n in nodes if (mention := self._mentions.of((function, n)))}
        sites: dict[Span, list[Site]] = {}
        for mention in mentions.values():
            sites.setdefault(mention.statement, []).append(mention.site)
        grades = {span: highest_grade(self._finding, each) for span, each in sites.items()}
        return {
            node: Statement(m.document, m.statement, m.function.name, False, grades[m.statement])
            for node, m in mentions.items()
        }


def _across_calls(program: Program, functions: set[int]) -> Iterator[tuple[Site, Site, str]]:
    """The argument and return edges among these functions. A walk that descends into a callee
    never comes back up, since it uses the call's summary, but a picture needs both directions."""
    returns: dict[int, list[int]] = {}
    for caller in functions:
        function = program.bodies[caller].function
        for call, group in zip(
            calls_in(function), program.linkage.calls.callees[caller], strict=True
        ):
            for target in functions.intersection(group.targets):
                callee = program.bodies[target].function
                for argument, parameter in zip(
                    arguments_of(function, call), callee.parameters, strict=False
                ):
                    yield (caller, argument), (target, parameter), "argument"
                if target not in returns:
                    returns[target] = returns_in(callee)
                for node in returns[target]:
                    yield (target, node), (caller, call), "return"
