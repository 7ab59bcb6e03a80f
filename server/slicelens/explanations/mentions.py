"""Maps a node to the source text that stands for it in an explanation."""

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
    """A node as it appears in the source.

    For the read of `price` in `total = price * count;`, `span` covers `price` and `statement`
    covers the whole assignment. Both are byte offsets into the document.
    """

    site: Site
    document: Document
    function: Function
    span: Span
    """The node's expression, or else its tokens."""
    statement: Span
    """The enclosing statement or header. For a node outside any, the largest expression around
    it, or its own text."""

    @property
    def op(self) -> int:
        return self.function.ops[self.site[1]]

    @property
    def text(self) -> str:
        return excerpt(self.document, self.span)

    @property
    def function_name(self) -> str:
        return self.function.name

    @property
    def is_copy(self) -> bool:
        """Its whole function is shown on one line, as another file's is on the `#include` that
        makes a different version of it."""
        start, end = self.function.extent
        return not self.function.synthetic and end - start <= self.statement[1] - self.statement[0]

    def quote(self, longest: int) -> str:
        """The statement on one line, or as much of it as fits from the mention on."""
        start, end = self.statement
        if self.is_parameter:
            return f"{self.function.name}(… {self.text} …)"
        shown = min(self.span[1], self.span[0] + longest // 2)
        if len(excerpt(self.document, (start, shown), longest + 1)) < longest:
            return excerpt(self.document, self.statement, longest)
        return "…" + excerpt(self.document, (self.span[0], end), longest)

    @property
    def is_parameter(self) -> bool:
        """Whether this is a parameter's incoming value, or the assignment of that to its name."""
        function, node = self.function, self.site[1]
        value = function.operands[node][-1] if self.op in (ops.WRITE, ops.STORE) else node
        return function.ops[value] == ops.PARAMETER

    @property
    def is_return(self) -> bool:
        return calls.is_return(self.function, self.site[1])

    @property
    def assigns_a_part(self) -> bool:
        """Whether this is the value in `variable.field = value`. That node carries the
        assignment's tokens: see `Emitter.write_part`."""
        function, node = self.function, self.site[1]
        following = node + 1
        while function.ops[following] in (ops.READ, ops.FIELD) and not function.tokens[following]:
            following += 1
        return function.ops[following] == ops.UPDATE and function.operands[following][1] == node

    @property
    def statement_key(self) -> tuple[str, Span]:
        """Equal for the nodes of one statement."""
        return self.document.path, self.statement


def excerpt(document: Document, span: Span, longest: int = _LONGEST_EXCERPT) -> str:
    """The span's text on one line, cut to at most `longest` characters."""
    start, end = span
    text = " ".join(document.text(start, min(end, start + 40 * longest)).split())
    return text if len(text) <= longest else text[: longest - 1].rstrip() + "…"


class Mentions:
    """Finds and caches the `Mention` of each node of a program."""

    def __init__(self, linked: Linked) -> None:
        self._linked = linked
        self._tables: dict[int, _FunctionSpans] = {}
        self._known: dict[Site, Mention | None] = {}

    def of(self, site: Site) -> Mention | None:
        """None for a node that stands for no text."""
        if site not in self._known:
            if site[0] not in self._tables:
                self._tables[site[0]] = _FunctionSpans(self._linked, site[0])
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
            if found and found.statement_key == mention.statement_key
            else mention._replace(span=mention.statement)
        )

    def pointer_of(self, access: Mention) -> Mention | None:
        """The nearest pointer with source text that a load or store goes through: `p` in
        `p->a.b`."""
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


class _FunctionSpans:
    """One function's expressions and statements, sorted for look-up."""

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
            return None  # A phi node, which the graph has added.
        tokens, op = function.tokens[node], function.ops[node]
        # A call's expression is marked on its result.
        spans = self._spans.get(ops.result_of(node) if op == ops.CALL else node, [])
        span = min(spans, key=_length, default=None)
        extent = (min(tokens), max(tokens)) if tokens else span
        if extent is None:
            return None
        statement = self._statement_at(extent[0]) or self._outermost_expression(extent)
        if op in (ops.COPY, ops.FIELD, ops.LOAD, ops.STORE):
            # In `a.b = c`, each of `a`, `a.b` and the whole may stand for this node.
            end = extent[1] - (op == ops.STORE)
            span = max((each for each in spans if each[1] <= end), key=_length, default=span)
        # The tokens of a loop may lie at both its ends.
        span = span or self._expression_around((extent[0], min(extent[1], statement[1])), statement)
        return Mention(
            site, self._document, function, self._absolute(span), self._absolute(statement)
        )

    def _expression_around(self, span: Span, statement: Span) -> Span:
        """The smallest expression around the span. For a node of a library model, that is the
        call."""
        first = bisect_left(self._expressions, statement[0], key=lambda each: each[0])
        last = bisect_right(self._expressions, span[0], key=lambda each: each[0])
        around = (each[:2] for each in self._expressions[first:last] if span[1] <= each[1])
        return min(around, key=_length, default=span)

    def _outermost_expression(self, span: Span) -> Span:
        """It stands in for the statement where there is none, as in `x -> x + 1`."""
        around = (each[:2] for each in self._expressions if each[0] <= span[0] < span[1] <= each[1])
        return max(around, key=_length, default=span)

    def _statement_at(self, offset: int) -> Span | None:
        after = bisect_right(self._statements, offset, key=lambda statement: statement[0])
        nearby = self._statements[max(0, after - _MOST_NESTED_STATEMENTS) : after]
        return next((each for each in reversed(nearby) if offset < each[1]), None)

    def _absolute(self, span: Span) -> Span:
        return self._base + span[0], self._base + span[1]


def _length(span: Span) -> int:
    return span[1] - span[0]
