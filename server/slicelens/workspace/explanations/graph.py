"""The dependence graph of a slice, with a node for each statement."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slicelens.ir.details import Span
from slicelens.slicing.chains import dependence_edges
from slicelens.workspace.documents import Document, Json
from slicelens.workspace.explanations.mentions import Mentions, excerpt
from slicelens.workspace.linking import Site
from slicelens.workspace.queries import Query
from slicelens.workspace.uris import Addressing

_LONGEST_LABEL = 120
_EDGES_FOR_A_STATEMENT = 30
"""How far to walk when only some statements are wanted."""


class Statement(NamedTuple):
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
    statements: list[Statement] = field(default_factory=list)
    """Nearest to the criteria first."""
    dependences: list[Dependence] = field(default_factory=list)
    complete: bool = True

    def to_json(self, addressing: Addressing) -> Json:
        nodes = [
            {"id": number}
            | addressing.location(each.document, each.span)
            | {"text": each.text, "function": each.function, "criterion": each.criterion}
            for number, each in enumerate(self.statements)
        ]
        edges = [dependence._asdict() for dependence in self.dependences]
        return {"nodes": nodes, "edges": edges, "complete": self.complete}


def slice_graph(queries: Sequence[Query], limit: int | None = None) -> SliceGraph:
    """With a limit, it holds that many statements at most."""
    builder = _Builder(limit)
    if limit is not None:
        # Or the many far ends of one load from memory could crowd out the criterion's function.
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

        def number(site: Site, criterion: bool = False) -> int | None:
            return (
                self._number(mentions, site, criterion)
                if site[1] in shown.get(site[0], ())
                else None
            )

        for site in ends:
            number(site, criterion=True)
        # A chop is walked from its start.
        options = query.options._replace(forward=query.options.forward or bool(query.targets))
        most = (
            None if self._limit is None or query.targets else self._limit * _EDGES_FOR_A_STATEMENT
        )
        sites = linked.sites(query.criteria)
        edges = dependence_edges(linked.program, options, sites, query.check, most)
        for nearer, further, kind in edges:
            near, far = number(nearer), number(further)
            if near is not None and far is not None and near != far:
                source, target = (near, far) if options.forward else (far, near)
                self.dependences.add(Dependence(source, target, kind))
        if linked.provisional or linked.faulty or len(edges) == most:
            self.graph.complete = False

    def _number(self, mentions: Mentions, site: Site, criterion: bool) -> int | None:
        mention, statements = mentions.of(site), self.graph.statements
        if mention is None:
            return None
        if mention.home not in self._numbers:
            if len(statements) == self._limit:
                self.graph.complete = False
                return None
            self._numbers[mention.home] = len(statements)
            name = mention.function.name
            statements.append(Statement(mention.document, mention.statement, name, criterion))
        number = self._numbers[mention.home]
        if criterion:
            statements[number] = statements[number]._replace(criterion=True)
        return number
