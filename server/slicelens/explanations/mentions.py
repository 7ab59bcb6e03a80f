"""From a node of the graph to the words in the source that stand for it."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from slicelens.explanations import calls
from slicelens.files.documents import Document
from slicelens.indexing.linked_program import Linked, Site
from slicelens.ir import ops
from slicelens.ir.details import Span
from slicelens.ir.function import Function

_LONGEST_EXCERPT = 60
_MOST_NESTED_STATEMENTS = 64


class Mention(NamedTuple):
    site: Site
    document: Document
    function: Function
    span: Span
    """The node's expression, or else its tokens."""
    statement: Span
    """The statement or header around it. Outside one, as a parameter is, its own text."""

    @property
    def op(self) -> int:
        return self.function.ops[self.site[1]]

    @property
    def text(self) -> str:
        return excerpt(self.document, self.span)

    @property
    def is_parameter(self) -> bool:
        """The incoming value, or its assignment to the parameter's name."""
        function, node = self.function, self.site[1]
        value = function.operands[node][-1] if self.op in (ops.WRITE, ops.STORE) else node
        return function.ops[value] == ops.PARAMETER

    @property
    def is_return(self) -> bool:
        return calls.is_return(self.function, self.site[1])

    @property
    def assigns_a_part(self) -> bool:
        """`variable.field = value`, whose tokens are on the value that goes into the variable."""
        function, node = self.function, self.site[1]
        following = node + 1
        while function.ops[following] in (ops.READ, ops.FIELD) and not function.tokens[following]:
            following += 1
        return function.ops[following] == ops.UPDATE and function.operands[following][1] == node

    @property
    def home(self) -> tuple[str, Span]:
        """Equal for the nodes of one statement."""
        return self.document.path, self.statement


def excerpt(document: Document, span: Span, longest: int = _LONGEST_EXCERPT) -> str:
    """On one line, cut to a length."""
    start, end = span
    text = " ".join(document.text(start, min(end, start + 40 * longest)).split())
    return text if len(text) <= longest else text[: longest - 1].rstrip() + "…"


class Mentions:
    def __init__(self, linked: Linked) -> None:
        self._linked = linked
        self._tables: dict[int, _Table] = {}
        self._known: dict[Site, Mention | None] = {}

    def of(self, site: Site) -> Mention | None:
        """None for a node that stands for no text."""
        if site not in self._known:
            if site[0] not in self._tables:
                self._tables[site[0]] = _Table(self._linked, site[0])
            self._known[site] = self._tables[site[0]].mention(site)
        return self._known[site]

    def function_name(self, index: int) -> str:
        return self._linked.program.bodies[index].function.name

    def operand_of(self, mention: Mention) -> Mention:
        """The value that a branch tests or a statement returns, or failing that the statement."""
        operands = mention.function.operands[mention.site[1]]
        found = self.of((mention.site[0], operands[0])) if operands else None
        return (
            found
            if found and found.home == mention.home
            else mention._replace(span=mention.statement)
        )

    def pointer_of(self, access: Mention) -> Mention | None:
        """The nearest named thing that a load or store goes through."""
        index, node = access.site
        function = access.function
        while function.operands[node] and function.ops[node] != ops.PHI:
            node = function.operands[node][0]
            if node >= len(function.ops) or function.ops[node] in (ops.ADDRESS, ops.ALLOCATE):
                break
            found = self.of((index, node))
            if found and found.op not in (ops.OFFSET, ops.COPY):
                return found
        return None


class _Table:
    def __init__(self, linked: Linked, index: int) -> None:
        self._document, unit, self._function = linked.place(index)
        self._base = unit.start
        self._statements = sorted(self._function.statements, key=lambda s: (s[0], -s[1]))
        self._expressions = sorted(each for each in self._function.expressions if each[0] < each[1])
        self._spans: dict[int, list[Span]] = {}
        for start, end, node in self._expressions:
            self._spans.setdefault(node, []).append((start, end))

    def mention(self, site: Site) -> Mention | None:
        function, node = self._function, site[1]
        if node >= len(function.ops):
            return None  # A join, which the graph has added.
        tokens, op = function.tokens[node], function.ops[node]
        # A call's expression is marked on its result, two nodes on.
        spans = self._spans.get(node + 2 if op == ops.CALL else node, [])
        span = min(spans, key=_length, default=None)
        hull = (min(tokens), max(tokens)) if tokens else span
        if hull is None:
            return None
        statement = self._statement_at(hull[0]) or hull
        if op in (ops.COPY, ops.LOAD, ops.STORE):
            # In `a.b = c`, each of `a`, `a.b` and the whole may stand for this node.
            end = hull[1] - (op == ops.STORE)
            span = max((each for each in spans if each[1] <= end), key=_length, default=span)
        # The tokens of a loop may lie at both its ends.
        span = span or self._expression_around((hull[0], min(hull[1], statement[1])), statement)
        return Mention(site, self._document, function, self._moved(span), self._moved(statement))

    def _expression_around(self, span: Span, statement: Span) -> Span:
        """For a node that is part of a library's model, that is the call."""
        first = bisect_left(self._expressions, statement[0], key=lambda each: each[0])
        last = bisect_right(self._expressions, span[0], key=lambda each: each[0])
        around = (each[:2] for each in self._expressions[first:last] if span[1] <= each[1])
        return min(around, key=_length, default=span)

    def _statement_at(self, offset: int) -> Span | None:
        after = bisect_right(self._statements, offset, key=lambda statement: statement[0])
        nearby = self._statements[max(0, after - _MOST_NESTED_STATEMENTS) : after]
        return next((each for each in reversed(nearby) if offset < each[1]), None)

    def _moved(self, span: Span) -> Span:
        return self._base + span[0], self._base + span[1]


def _length(span: Span) -> int:
    return span[1] - span[0]
