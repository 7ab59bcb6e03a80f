"""The dependence graph of a slice, with a node for each statement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slicelens.explanations.calls import arguments_of, calls_in, returns_in
from slicelens.explanations.mentions import Mentions, excerpt
from slicelens.files.documents import Document
from slicelens.indexing.linked_program import Site
from slicelens.ir.details import Span
from slicelens.queries.query import Query
from slicelens.slicing.chains import dependence_edges
from slicelens.slicing.program import Program

_LONGEST_LABEL = 120
_EDGES_PER_STATEMENT = 30
"""With a limit on statements, the walk stops after this many edges for each."""


class Statement(NamedTuple):
    """A node of the graph. `criterion` says whether it holds one."""

    document: Document
    span: Span
    function: str
    criterion: bool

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
    """Nearest to the criteria first."""
    dependences: list[Dependence] = field(default_factory=list)
    complete: bool = True


def slice_graph(queries: Sequence[Query], limit: int | None = None) -> SliceGraph:
    """With a limit, it holds that many statements at most."""
    builder = _Builder(limit)
    if limit is not None:
        # The criterion's function goes first, or one load's many stores could use up the limit.
        for query in queries:
            if not query.options.function_scope and not query.targets:
                builder.add(query._replace(options=query.options._replace(function_scope=True)))
    for query in queries:
        builder.add(query)
    builder.graph.dependences = sorted(builder.dependences)
    return builder.graph


class _Builder:
    def __init__(self, limit: int | None) -> None:
        self.graph = SliceGraph()
        self.dependences: set[Dependence] = set()
        self._limit = limit
        self._numbers: dict[tuple[str, Span], int] = {}

    def add(self, query: Query) -> None:
        finding = query.walk()
        linked, mentions = finding.linked, Mentions(finding.linked)
        ends = linked.sites(finding.criteria)
        own_units = {linked.place(index)[:2] for index, _ in ends}
        shown = {
            index: nodes
            for index, nodes in finding.nodes.items()
            if not finding.function_scope or linked.place(index)[:2] in own_units
        }

        numbers: dict[Site, int | None] = {}

        def number(site: Site, criterion: bool = False) -> int | None:
            if site not in numbers and site[1] in shown.get(site[0], ()):
                numbers[site] = self._number(mentions, site, criterion)
            return numbers.get(site)

        def connect(source: int | None, target: int | None, kind: str) -> None:
            if source is not None and target is not None and source != target:
                self.dependences.add(Dependence(source, target, kind))

        for site in ends:
            number(site, criterion=True)
        # A chop is walked forward, and most of those edges lie outside it, so it gets no limit.
        options = query.options._replace(forward=query.options.forward or bool(query.targets))
        most = self._limit * _EDGES_PER_STATEMENT if self._limit and not query.targets else None
        sites = linked.sites(query.criteria)
        edges = dependence_edges(linked.program, options, sites, query.check, most)
        for nearer, further, kind in edges:
            near, far = number(nearer), number(further)
            connect(*((near, far) if options.forward else (far, near)), kind)
        for source, target, kind in _across_calls(linked.program, {f for f, _ in numbers}):
            connect(numbers.get(source), numbers.get(target), kind)
        if linked.provisional or linked.faulty or len(edges) == most:
            self.graph.complete = False

    def _number(self, mentions: Mentions, site: Site, criterion: bool) -> int | None:
        mention, statements = mentions.of(site), self.graph.statements
        if mention is None:
            return None
        if mention.statement_key not in self._numbers:
            if len(statements) == self._limit:
                self.graph.complete = False
                return None
            self._numbers[mention.statement_key] = len(statements)
            name = mention.function.name
            statements.append(Statement(mention.document, mention.statement, name, criterion))
        number = self._numbers[mention.statement_key]
        if criterion:
            statements[number] = statements[number]._replace(criterion=True)
        return number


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
