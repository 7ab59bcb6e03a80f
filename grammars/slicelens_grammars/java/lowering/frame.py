"""The state of lowering: of one unit, and of each function in it.

To *lower* code is to translate its syntax tree into the IR. A *unit* is one member of a class. It
gives one function, and one more for each lambda and each member of a local class inside it. Spans
and tokens in the IR count from the start of the unit, so they stay valid when it moves.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Final, NamedTuple

from tree_sitter import Node

from slicelens.ir import ops
from slicelens.ir.builder import Builder
from slicelens.ir.details import Cell, Component, ExceptionType, Span, Tokens, TypeDeclaration
from slicelens.ir.function import Function
from slicelens.ir.models import Closures
from slicelens.ir.scopes import Scopes
from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.symbols import (
    BOOLEAN,
    NULL,
    PRIMITIVE,
    UNTYPED,
    VOID,
    Class,
    Scope,
    Type,
)
from slicelens_grammars.java.syntax.lombok.names import lombok_name
from slicelens_grammars.java.syntax.parsing import Parsed
from slicelens_grammars.java.syntax.reader import CodeMember
from slicelens_grammars.java.syntax.text import decode

Value = tuple[int, Type]
"""A lowered expression: `value[0]` is its node in the IR, and `value[1]` its static type. It is
a plain tuple because one is made for every expression."""

NO_VALUE: Final = -1
"""In place of a node: a name that means a type, or a lambda that is not lowered yet."""

TOKEN_SIZE: Final = 2
"""`Tokens` is a flat tuple, in which each token takes two items: its start and its end."""

SCOPE_LIMIT: Final = 2_500
"""The deepest nesting of scopes. Time and memory grow with the square of the depth."""

_ASSIGNED: Final = re.compile(rb"(?<![\w$.\x80-\xff])([\w$\x80-\xff]++)[\s)\[\]]*+\+?=(?!=)")
_OVERFLOW: Final = (("java.lang.StackOverflowError",),)
"""It lists no superclasses, so that only a clause which names it catches it."""
IDENTITY: Final = Component("", boxed=True, pointer=False)
"""A component that no record has. Reading it depends on which record it is, but on no field."""


def brackets(start: int, end: int) -> Tokens:
    """The first and the last character of a span, such as the braces of a block."""
    return start, start + 1, end - 1, end


class Rules(NamedTuple):
    """The function that lowers each kind of syntax node.

    The modules of this package call one another through this table, which keeps their imports free
    of cycles. An expression is given its target type (JLS 5): `VOID` if its value is discarded, and
    None if there is none or it is not known.
    """

    expressions: Mapping[str, Callable[[Frame, Node, Type | None], Value]]
    statements: Mapping[str, Callable[[Frame, Node], object]]
    unparsed: Callable[[Frame, Node], Value]
    lower_member: Callable[[UnitState, Class, CodeMember], None]
    with_cleanups: Callable[[Frame, Sequence[Node]], None]
    """Lowers the statements of a block in which a variable may have Lombok's `@Cleanup`."""


class Local:
    """A local variable or parameter. `variable` is its number in the function of `frame`.

    `this` is a `Local` too, with `NO_VALUE` for a number, so that a lambda can capture it.
    """

    __slots__ = ("frame", "name", "type", "variable")

    def __init__(self, frame: Frame, name: str, type_: Type, variable: int) -> None:
        self.frame = frame
        self.name = name
        self.type = type_
        self.variable = variable


class Captures:
    """The local variables that a lambda or a local class captures, each in a field of its own.

    Creating `() -> a + b` stores `a` and `b` in two cells of a new object, and the body loads them
    from there. `declaring_frame` is the function in which the lambda or class stands.
    """

    def __init__(self, type_name: str, declaring_frame: Frame) -> None:
        self.type_name = type_name
        self.declaring_frame = declaring_frame
        self.cells: dict[Local, Cell] = {}
        self.needs_outer = False
        """The class uses its enclosing instance, which must then be stored as well."""

    def cell(self, local: Local) -> Cell:
        if local not in self.cells:
            name = f"{self.type_name}.{local.name}${len(self.cells)}"
            self.cells[local] = Cell(name, member="$captured", pointer=local.type.pointer)
        return self.cells[local]


class UnitState:
    """What the functions of one unit share, and the functions and types made so far."""

    def __init__(self, names: Names, rules: Rules, parsed: Parsed, span: Span, prefix: str) -> None:
        self.names = names
        self.rules = rules
        self.code = parsed.code
        self.repaired = parsed.repaired
        self.damage = parsed.damage
        self.base = span[0]
        self.length = span[1] - span[0]
        self.functions: list[Function] = []
        self.types: list[TypeDeclaration] = []
        self.closures = Closures(prefix)
        self.local_classes: dict[Class, Captures] = {}
        self.var_candidates: list[Class] = []
        """The classes that a `var` in unparsed text may stand for."""
        self.aspect_files: Sequence[str] = ()
        """The workspace's files that are named like aspects."""
        self.static_types: dict[Span, Type] | None = None
        """If set, it receives the type of every expression, by its span in the file."""
        text = parsed.code[span[0] : span[1]]
        self.assignments = Counter(map(decode, _ASSIGNED.findall(text)))
        """How often each name stands before `=` or `+=` in the text of the unit."""
        self.has_cleanups = b"Cleanup" in text
        self.null_pointer = (names.exception("NullPointerException"),)
        self._prefix = prefix
        self._names_made = 0

    def for_other_text(self, parsed: Parsed) -> UnitState:
        """The state for generated code, which belongs to this unit but is not in its file."""
        span = 0, len(parsed.code)
        other = UnitState(self.names, self.rules, parsed, span, self.new_name("generated"))
        other.closures, other.local_classes = self.closures, self.local_classes
        return other

    def new_name(self, kind: str) -> str:
        """A unique symbol for a lambda or a local class, such as `p.A.f()$1lambda`."""
        self._names_made += 1
        return f"{self._prefix}${self._names_made}{kind}"


class Frame:
    """One function being lowered: its IR builder, its scopes, and what holds at the current point.

    Each lowering function takes the frame and a syntax node. For `a + b`, in outline:

        left, right = frame.value(a), frame.value(b)
        return frame.builder.compute((left[0], right[0]), frame.span(plus)), INT
    """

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
        """The type of each value returned so far, from which a lambda's result is inferred."""
        self.on_return: Callable[[int | None], int | None] | None = None
        """Emits what a framework does when the method returns, and gives the final result."""
        self.yields: list[tuple[int, Type | None, list[Type]]] = []
        """For each enclosing switch expression: result variable, target type, yielded types."""
        self.loop_labels: tuple[str, ...] = ()
        """The labels of the loop that is about to be lowered."""
        self.pattern_variables: dict[int, Local] = {}
        """The variables of the patterns so far, in scope or not, by the offset of their name."""
        self.caught: tuple[ExceptionType, ...] = ()
        """The types in the enclosing catch clauses, and in the method's `throws` clause."""
        self.caught_vm_errors: tuple[ExceptionType, ...] = ()
        """The errors of the virtual machine that are caught around this point."""
        self.facts = 0
        """A bit set of what holds on every path to this point: that a variable is not null, or a
        class initialised. It saves repeating a check. Code that lowers a branch restores it
        afterwards."""
        self._fact_bits: dict[object, int] = {}
        self.never_null: set[int] = set()
        """The nodes that need no null check."""
        self._never_reassigned: set[int] = set()
        self._expressions = unit.rules.expressions
        self._expression_spans = function.expressions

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

    def value(self, node: Node, target_type: Type | None = None) -> Value:
        """Lower an expression, and record its span so that it can be a criterion."""
        rule = self._expressions.get(node.type)
        value = rule(self, node, target_type) if rule else self.unit.rules.unparsed(self, node)
        start, end = node.start_byte, node.end_byte
        self._expression_spans.append((start - self.base, end - self.base, value[0]))
        if self.unit.static_types is not None:
            self.unit.static_types[start, end] = value[1]
        return value

    def value_as(self, node: Node, target_type: Type | None) -> int:
        """Lower an expression that is assigned to the target type, unboxing it if need be."""
        return self.unboxed(self.value(node, target_type), target_type)

    def condition(self, node: Node) -> int:
        return self.value_as(node, BOOLEAN)

    def statement(self, node: Node) -> None:
        if len(self.locals.current.maps) > SCOPE_LIMIT:
            raise RecursionError
        rule = self.unit.rules.statements.get(node.type)
        if rule is None or (node.has_error and node.type != "block"):
            self.unit.rules.unparsed(self, node)
        else:
            rule(self, node)

    def statements(self, nodes: Sequence[Node]) -> None:
        if self.unit.has_cleanups:
            self.unit.rules.with_cleanups(self, nodes)
        else:
            for node in nodes:
                self.statement(node)

    # Variables.

    def is_inferred(self, type_text: str) -> bool:
        """Whether a variable's type is `var`, or Lombok's `val`."""
        file = self.owner.file.declaration
        return type_text == "var" or (
            file.lombok is not None and lombok_name(type_text, file) in ("val", "var")
        )

    def new_local(
        self, name: str, type_: Type, declaration: Tokens = (), *, assignments: int = 0
    ) -> Local:
        """A variable that is not in scope yet.

        `assignments` is 1 if the declaration has an initialiser. If the unit assigns the name no
        more often than that, one null check holds for all later uses. A negative number rules that
        out.
        """
        variable = self.builder.variable(name, declaration)
        if self.unit.assignments[name] <= assignments:
            self._never_reassigned.add(variable)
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
        """The node that a null test or a type test depends on. For a record it omits the fields."""
        node, type_ = value
        declared = type_.declared
        if declared and (declared.record or (declared.interface and not declared.library)):
            return self.builder.field(node, IDENTITY)
        return node

    def check_not_null(self, value: Value, tokens: Tokens) -> None:
        """Emit a possible `NullPointerException`, unless the value is known not to be null."""
        node, function = value[0], self.builder.function
        if node in self.never_null:
            return
        variable = function.numbers[node] if function.ops[node] == ops.READ else None
        if variable in self._never_reassigned and not self.add_fact(variable):
            return
        self.builder.trap((self.identity(value),), tokens, implicit=self.unit.null_pointer)

    def add_fact(self, fact: object) -> bool:
        """Record that a variable is not null or a class is initialised. True if that is new."""
        bit = 1 << self._fact_bits.setdefault(fact, len(self._fact_bits))
        new = not self.facts & bit
        self.facts |= bit
        return new

    def unboxed(self, value: Value, target_type: Type | None) -> int:
        """The value's node, after the null check that unboxing to the target type implies."""
        primitive = (
            target_type is not None and target_type.kind == PRIMITIVE and target_type is not VOID
        )
        if primitive and value[1].kind not in (PRIMITIVE, NULL, UNTYPED):
            self.check_not_null(value, ())
        return value[0]

    def non_null(self, node: int) -> int:
        """Record that the node is never null, and return it."""
        self.never_null.add(node)
        return node

    def may_fail(self, values: tuple[int, ...], tokens: Tokens, exception: str) -> None:
        """Emit a possible exception of `java.lang`. Whether it is thrown depends on `values`."""
        self.builder.trap(values, tokens, implicit=(self.names.exception(exception),))

    def may_raise_vm_error(self, values: tuple[int, ...], tokens: Tokens) -> None:
        """Emit a possible error such as `OutOfMemoryError`, if an enclosing clause catches one."""
        if self.caught_vm_errors:
            self.builder.trap(values, tokens, implicit=self.caught_vm_errors)

    def may_overflow_stack(self) -> None:
        """Emit this at the start of every function, since a recursion may lead through any."""
        self.builder.trap((), implicit=_OVERFLOW)

    def unknown_failures(self) -> tuple[ExceptionType, ...]:
        """What code that we cannot see may raise."""
        return (self.names.exception("RuntimeException"), *self.caught)
