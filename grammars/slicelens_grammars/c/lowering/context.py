"""The state of lowering one function, and the dispatch on kinds of syntax."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from tree_sitter import Node

from slicelens.ir.builder import Builder, Switch
from slicelens.ir.details import Span, Tokens
from slicelens.ir.function import PRIVATE, Function
from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import types
from slicelens_grammars.c.lowering.values import TEMPORARY, Location, Value
from slicelens_grammars.c.models import Library
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax.brackets import MalformedError
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.declarations import DeclarationParser
from slicelens_grammars.c.syntax.parser import Parser, kind_of
from slicelens_grammars.c.syntax.skeleton import SLOT_SHIFT
from slicelens_grammars.c.types import Type

PARENTHESES: Final = kind_of("parenthesized_expression")

# Handlers are given a node and the indices of its first and last tokens.
ValueHandler = Callable[["Context", Node, int, int], Value]
LocationHandler = Callable[["Context", Node, int, int], Location]
StatementHandler = Callable[["Context", Node, int, int], object]


class Tools(NamedTuple):
    """The handler tables, parser and library models that all functions of a workspace share."""

    values: Mapping[int, ValueHandler]
    locations: Mapping[int, LocationHandler]
    statements: Mapping[int, StatementHandler]
    parser: Parser
    library: Library
    result_type: Callable[[str], Type]
    """The type that a library model's signature spells."""


@dataclass(slots=True)
class Attempt:
    """One attempt at lowering a definition.

    Locals start as IR variables. In `int n = 0; f(&n + 0);` it shows only later that `n` needs an
    address. Then `n` is added to `in_memory`, `must_retry` is set, and a new attempt is made.
    """

    prefix: str
    """Such as `main.c:f`. It starts the symbols of the definition's statics and helpers."""
    in_memory: set[int]
    """The declaring tokens of the locals that need an address."""
    untyped: set[int] = field(default_factory=set)
    """Those of the locals that the branches of a conditional declare with different types."""
    must_retry: bool = False
    synthetic_functions: dict[str, Function] = field(default_factory=dict)
    """By symbol: the initialisers of static locals, and the wrappers of library functions."""
    types: dict[tuple[int, int], Type] | None = None
    """If given, filled with each expression's type by its first and last token."""
    _counts: dict[str, int] = field(default_factory=dict)

    def unique(self, name: str) -> str:
        """A name for a place: `i`, then `i#2`. It holds no position, so edits do not change it."""
        count = self._counts[name] = self._counts.get(name, 0) + 1
        return name if count == 1 else f"{name}#{count}"


class OpenBranch(NamedTuple):
    """A conditional with an unknown outcome, whose two alternatives are being lowered."""

    second: int
    end: int
    depth: int
    """The number of scopes around it."""
    declared: list[set[str]]
    """The names that each alternative so far declares."""


@dataclass(slots=True)
class Jumps:
    """What a function's jumps need to find their targets."""

    labels: dict[str, int] = field(default_factory=dict)
    placed: dict[int, Tokens] = field(default_factory=dict)
    """The tokens of each label that has been defined."""
    uses: dict[int, list[int]] = field(default_factory=dict)
    """The jumps to each label."""
    copies: dict[int, list[int]] = field(default_factory=dict)
    """The places of each label that is defined in several branches of conditionals."""
    branches: list[OpenBranch] = field(default_factory=list)
    switches: list[Switch] = field(default_factory=list)
    cleanups: list[tuple[int, int]] = field(default_factory=list)
    """The tokens in the scope of each variable with a cleanup, outermost first."""
    computed: tuple[int, int] | None = None
    """The variable and the label through which all computed gotos go."""
    vforks: list[int] = field(default_factory=list)
    """The label at each `vfork` so far, where the parent goes on once the child has gone."""
    setjmps: list[int] = field(default_factory=list)
    """One `longjmp` handler for each `setjmp` that has not been lowered yet."""


class Context:
    """The state of lowering one function. Every handler gets it as `cx`.

    A handler is given a skeleton node and the indices of its first and last token. It reads the
    real tokens from `texts`, and emits IR through `builder`. For `a + 1`, `cx.value(node)`
    dispatches to `operators.binary`, which calls `cx.value` on each operand.
    """

    def __init__(
        self, tools: Tools, code: Code, scopes: Scopes[Entity], attempt: Attempt, function: Function
    ) -> None:
        self.tools = tools
        self.code = code
        self.texts = code.texts
        self.sites = code.sites
        self.scopes = scopes
        self.attempt = attempt
        self.builder = Builder(function)
        self.parser = DeclarationParser(code.texts, scopes, self)
        self.jumps = Jumps()
        self.base = 0
        """The index of the token at which the current tree starts."""
        self.result_type = types.UNKNOWN
        self.in_static_initialiser = False
        """It runs before `main`, so it cannot read locals, and compound literals are static."""
        self.is_dry_run = False
        """Only a type or a constant is wanted, and the instructions are thrown away."""
        self.calls_setjmp = False
        self.unordered = False
        """Inside operands that may be evaluated in any order."""
        self.discarded = (-1, -1)
        """The tokens of the expression whose value is not used."""
        self.byte_loads: dict[int, tuple[int, ...]] = {}
        """`Value.byte_loads` of what each variable was assigned."""
        self.raw_widths: set[int] = set()
        """The widths of the unsigned integers through which this function reads untyped memory."""
        self._values = tools.values
        self._enclosing_site: Tokens | None = None
        """The site of the macro call that the current expression lies wholly inside."""
        self._readable: set[tuple[Span, Tokens]] = set()
        self._statement_spans: set[Span] = set()

    def first(self, node: Node) -> int:
        return (node.start_byte >> SLOT_SHIFT) + self.base

    def last(self, node: Node) -> int:
        return ((node.end_byte - 1) >> SLOT_SHIFT) + self.base

    def value(self, node: Node) -> Value:
        first = (node.start_byte >> SLOT_SHIFT) + self.base
        last = ((node.end_byte - 1) >> SLOT_SHIFT) + self.base
        site, outer = self.sites[first], self._enclosing_site
        if site is not self.sites[last]:
            result = self._values[node.kind_id](self, node, first, last)
        elif site is outer:
            # Inside one macro call's expansion, only the outermost expression is a criterion.
            return self.typed(self._values[node.kind_id](self, node, first, last))
        else:
            self._enclosing_site = site
            result = self._values[node.kind_id](self, node, first, last)
            self._enclosing_site = outer
        self.builder.expression(self.code.span(first, last), result.node)
        if self.attempt.types is not None:
            self.attempt.types[first, last] = result.type
        return self.typed(result)

    def typed(self, value: Value) -> Value:
        """Note it if the value points to a struct."""
        target = value.type.target
        if target is not None and target.record is not None:
            self.builder.function.pointees.append((value.node, types.record_name(target)))
        return value

    def location(self, node: Node) -> Location:
        """Any expression as a location, which is temporary unless the expression is an lvalue."""
        handler = self.tools.locations.get(node.kind_id)
        if handler is None:
            return temporary(self.value(node))
        first = (node.start_byte >> SLOT_SHIFT) + self.base
        last = ((node.end_byte - 1) >> SLOT_SHIFT) + self.base
        location = handler(self, node, first, last)
        site = self.sites[first]
        if site is not self._enclosing_site or site is not self.sites[last]:
            span = self.code.span(first, last)
            if span not in location.spans:
                location.spans += (span,)
            if self.attempt.types is not None:
                self.attempt.types[first, last] = location.type
        return location

    def effect(self, node: Node) -> Value:
        """An expression whose value is not used."""
        first, last = self.first(node), self.last(node)
        inner = node
        while inner.kind_id == PARENTHESES:
            inner = inner.children[1]
            first, last = self.first(inner), self.last(inner)
        self.discarded = first, last
        return self.value(node)

    def statement(self, node: Node) -> None:
        self.tools.statements[node.kind_id](self, node, self.first(node), self.last(node))

    # Mapping the IR back to the source.

    def keep_readable(self, first: int, last: int, tokens: Tokens) -> None:
        """Leave `tokens`, such as braces, undimmed when anything from `first` to `last` is lit."""
        if tokens and (self.sites[first] is not self.sites[last] or first == last):
            key = self.code.span(first, last), tokens
            if key not in self._readable:
                self._readable.add(key)
                self.builder.structure(*key)

    def mark_statement(self, first: int, last: int) -> None:
        """Record the tokens as a simple statement or a header, once for each span."""
        span = self.code.span(first, last)
        if span not in self._statement_spans:
            self._statement_spans.add(span)
            self.builder.statement(span)

    def need_address(self, entity: Entity | None) -> None:
        """The local must live in memory, so the definition has to be lowered again."""
        if entity is not None and not self.is_dry_run:
            self.attempt.in_memory.add(entity.position)
            self.attempt.must_retry = True

    # Expressions that no statement's tree shows: those inside types, `asm` and `_Generic`.

    @contextmanager
    def fragment(self, first: int, end: int) -> Iterator[Node]:
        parsed = self.tools.parser.fragment(self.code, first, end, self.scopes)
        if parsed is None:
            raise MalformedError
        outer, self.base = self.base, parsed.base
        try:
            yield parsed.node
        finally:
            self.base = outer

    @contextmanager
    def dry_run(self) -> Iterator[None]:
        """Lower into a throwaway function, to learn a type or a constant."""
        state = self.builder, self.is_dry_run, self.jumps, self.byte_loads
        recorded = self._readable, self._statement_spans
        self.builder, self.is_dry_run = Builder(Function("", "", PRIVATE, (0, 0))), True
        self.jumps, self.byte_loads = Jumps(), {}
        self._readable, self._statement_spans = set(), set()
        try:
            yield
        finally:
            self.builder, self.is_dry_run, self.jumps, self.byte_loads = state
            self._readable, self._statement_spans = recorded

    def constant(self, first: int, end: int) -> int | None:
        try:
            with self.dry_run(), self.fragment(first, end) as node:
                return self.value(node).constant if self.texts[first] != "{" else None
        except MalformedError:
            return None

    def type_of(self, first: int, end: int) -> Type:
        try:
            with self.dry_run(), self.fragment(first, end) as node:
                return self.location(node).type if self.texts[first] != "{" else types.UNKNOWN
        except MalformedError:
            return types.UNKNOWN

    def run_time_length(self, first: int, end: int) -> int | None:
        if self.in_static_initialiser or self.is_dry_run or self.texts[first] == "{":
            return None
        with self.fragment(first, end) as node:
            variable = self.builder.variable()
            self.builder.write(variable, self.value(node).node)
        return variable


def temporary(value: Value) -> Location:
    location = Location(TEMPORARY, value.node, value.type)
    location.constant, location.string = value.constant, value.string
    return location
