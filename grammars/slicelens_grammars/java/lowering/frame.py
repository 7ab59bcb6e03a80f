"""The state of lowering: of one unit, and of each function in it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Final, NamedTuple

from tree_sitter import Node

from slicelens.ir import ops
from slicelens.ir.builder import Builder
from slicelens.ir.details import Cell, Component, ExceptionType, Span, Tokens, TypeDeclaration
from slicelens.ir.function import Function
from slicelens.ir.models import Closures
from slicelens.ir.scopes import Scopes
from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.model import (
    BOOLEAN,
    NULL,
    PRIMITIVE,
    UNTYPED,
    VOID,
    Class,
    Scope,
    Type,
)
from slicelens_grammars.java.syntax.parsing import Parsed
from slicelens_grammars.java.syntax.reader import Piece
from slicelens_grammars.java.syntax.text import decode

Value = tuple[int, Type]
"""A node and its static type."""

NO_VALUE: Final = -1
"""In place of a node: a name that means a type, or a lambda that is not lowered yet."""

SCOPE_LIMIT: Final = 2_500
"""Scopes inside one another take time and memory by the square of their depth."""

_ASSIGNED: Final = re.compile(rb"(?<![\w$.\x80-\xff])([\w$\x80-\xff]++)[\s)\[\]]*+\+?=(?!=)")
IDENTITY: Final = Component("", boxed=True, pointer=False)
"""A field that no record has. Reading it needs the record itself, but none of its components."""


class Forms(NamedTuple):
    """How each kind of syntax is lowered. An expression is told the type that is wanted of it,
    which is `VOID` if its value is thrown away."""

    expressions: Mapping[str, Callable[[Frame, Node, Type | None], Value]]
    statements: Mapping[str, Callable[[Frame, Node], object]]
    not_understood: Callable[[Frame, Node], Value]
    piece: Callable[[UnitState, Class, Piece], None]


class Local:
    __slots__ = ("frame", "name", "type", "variable")

    def __init__(self, frame: Frame, name: str, type_: Type, variable: int) -> None:
        self.frame = frame
        self.name = name
        self.type = type_
        self.variable = variable


class Captures:
    """The variables of `home` that a lambda or a local class keeps in its instances."""

    def __init__(self, type_name: str, home: Frame) -> None:
        self.type_name = type_name
        self.home = home
        self.cells: dict[Local, Cell] = {}
        self.needs_outer = False

    def cell(self, local: Local) -> Cell:
        if local not in self.cells:
            name = f"{self.type_name}.{local.name}${len(self.cells)}"
            self.cells[local] = Cell(name, member="$captured", pointer=local.type.pointer)
        return self.cells[local]


class UnitState:
    def __init__(self, names: Names, forms: Forms, parsed: Parsed, span: Span, prefix: str) -> None:
        self.names = names
        self.forms = forms
        self.code = parsed.code
        self.mended = parsed.mended
        self.damage = parsed.damage
        self.base = span[0]
        self.length = span[1] - span[0]
        self.functions: list[Function] = []
        self.types: list[TypeDeclaration] = []
        self.closures = Closures(prefix)
        self.local_classes: dict[Class, Captures] = {}
        self.inferred: list[Class] = []
        """The classes that a `var` in text that was not understood may stand for."""
        self.static_types: dict[Span, Type] | None = None
        """If set, it receives the type of every expression, by its span in the file."""
        text = parsed.code[span[0] : span[1]]
        self.assignments = Counter(map(decode, _ASSIGNED.findall(text)))
        self.null_pointer = (names.exception("NullPointerException"),)
        self._prefix = prefix
        self._names_made = 0

    def new_name(self, kind: str) -> str:
        self._names_made += 1
        return f"{self._prefix}${self._names_made}{kind}"


class Frame:
    """One function being lowered."""

    def __init__(self, unit: UnitState, function: Function, owner: Class, scope: Scope) -> None:
        unit.functions.append(function)
        self.unit = unit
        self.names = unit.names
        self.code = unit.code
        self.base = unit.base
        self.builder = Builder(function)
        self.owner = owner
        self.scope = scope
        self.locals: Scopes[Local] = Scopes()
        self.receiver = NO_VALUE
        """Parameter 0: `this`, or in a lambda the object that holds its captures."""
        self.this: Local | None = None
        self.captures: Captures | None = None
        """Set in a lambda."""
        self.record_fields: dict[str, Local] | None = None
        """Set in a record's constructor, where the record is not built yet."""
        self.result_type: Type | None = VOID
        self.returned: list[Type] = []
        self.yields: list[tuple[int, Type | None, list[Type]]] = []
        self.loop_labels: tuple[str, ...] = ()
        """The labels of the loop that is about to be lowered."""
        self.pattern_variables: dict[int, Local] = {}
        self.caught: tuple[ExceptionType, ...] = ()
        """What the catch clauses around this point name, and what the method says it throws."""
        self.exhaustion: tuple[ExceptionType, ...] = ()
        """The errors of the virtual machine that are caught around this point."""
        self.settled = 0
        """A bit for each variable found not null and each class initialised on all paths here."""
        self._bits: dict[object, int] = {}
        self.never_null: set[int] = set()
        self._stable: set[int] = set()
        self._expressions = unit.forms.expressions
        self._marks = function.expressions

    # Text.

    def span(self, node: Node) -> Span:
        return node.start_byte - self.base, node.end_byte - self.base

    def text(self, node: Node) -> str:
        return self.code[node.start_byte : node.end_byte].decode("utf-8", "replace")

    def punctuation(self, node: Node) -> Tokens:
        """The keywords and signs that are direct children of the node."""
        base = self.base
        tokens: list[int] = []
        for part in node.children:
            if not part.is_named:
                tokens += (part.start_byte - base, part.end_byte - base)
        return tuple(tokens)

    def type(self, node: Node) -> Type:
        return self.names.type(self.text(node), self.scope)

    # Syntax.

    def value(self, node: Node, wanted: Type | None = None) -> Value:
        form = self._expressions.get(node.type)
        value = form(self, node, wanted) if form else self.unit.forms.not_understood(self, node)
        start, end = node.start_byte, node.end_byte
        self._marks.append((start - self.base, end - self.base, value[0]))
        if self.unit.static_types is not None:
            self.unit.static_types[start, end] = value[1]
        return value

    def converted(self, node: Node, wanted: Type | None) -> int:
        """The value of an expression that is assigned to something of the wanted type."""
        return self.unboxed(self.value(node, wanted), wanted)

    def condition(self, node: Node) -> int:
        return self.converted(node, BOOLEAN)

    def statement(self, node: Node) -> None:
        if len(self.locals.current.maps) > SCOPE_LIMIT:
            raise RecursionError
        form = self.unit.forms.statements.get(node.type)
        if form is None or (node.has_error and node.type != "block"):
            self.unit.forms.not_understood(self, node)
        else:
            form(self, node)

    # Variables.

    def new_local(
        self, name: str, type_: Type, declaration: Tokens = (), *, assignments: int = 0
    ) -> Local:
        """`assignments` is how many of those in the text are the declaration's own."""
        variable = self.builder.variable(name, declaration)
        if self.unit.assignments[name] <= assignments:
            self._stable.add(variable)
        return Local(self, name, type_, variable)

    def declare(
        self, name: str, type_: Type, declaration: Tokens = (), *, assignments: int = 0
    ) -> Local:
        local = self.new_local(name, type_, declaration, assignments=assignments)
        self.locals.bind(name, local)
        return local

    def declare_parameter(self, name: Node, type_: Type) -> Local:
        builder, span = self.builder, self.span(name)
        node = builder.expression(span, builder.parameter(span, pointer=type_.pointer))
        local = self.declare(self.text(name), type_)
        builder.write(local.variable, node)
        return local

    def declare_this(self) -> None:
        self.receiver = self.builder.parameter()
        self.never_null.add(self.receiver)
        self.this = Local(self, "this", self.owner.type, NO_VALUE)

    # Run-time checks.

    def identity(self, value: Value) -> int:
        """What a test of null or of type looks at, which for a record is none of its fields."""
        node, type_ = value
        declared = type_.declared
        if declared and (declared.record or (declared.interface and not declared.library)):
            return self.builder.field(node, IDENTITY)
        return node

    def require(self, value: Value, tokens: Tokens) -> None:
        """Trap if the reference is null."""
        node, function = value[0], self.builder.function
        if node in self.never_null:
            return
        variable = function.details[node] if function.ops[node] == ops.READ else None
        if variable in self._stable and not self.settle(variable):
            return
        self.builder.trap((self.identity(value),), tokens, implicit=self.unit.null_pointer)

    def settle(self, fact: object) -> bool:
        """Returns whether it is new."""
        bit = 1 << self._bits.setdefault(fact, len(self._bits))
        new = not self.settled & bit
        self.settled |= bit
        return new

    def unboxed(self, value: Value, wanted: Type | None) -> int:
        primitive = wanted is not None and wanted.kind == PRIMITIVE and wanted is not VOID
        if primitive and value[1].kind not in (PRIMITIVE, NULL, UNTYPED):
            self.require(value, ())
        return value[0]

    def fresh(self, node: int) -> int:
        self.never_null.add(node)
        return node

    def may_fail(self, values: tuple[int, ...], tokens: Tokens, exception: str) -> None:
        self.builder.trap(values, tokens, implicit=(self.names.exception(exception),))

    def may_exhaust(self, values: tuple[int, ...], tokens: Tokens) -> None:
        if self.exhaustion:
            self.builder.trap(values, tokens, implicit=self.exhaustion)

    def unknown_failures(self) -> tuple[ExceptionType, ...]:
        """What code that we cannot see may raise."""
        return (self.names.exception("RuntimeException"), *self.caught)
