"""Appends single instructions to a function. `Builder` adds structured control flow."""

from collections.abc import Sequence

from slicelens.ir import ops
from slicelens.ir.details import (
    ANY_KEY,
    NO_HANDLER,
    UNKNOWN,
    Call,
    Cell,
    Component,
    Composite,
    Detail,
    ExceptionType,
    Place,
    Raise,
    Shift,
    Span,
    Tokens,
)
from slicelens.ir.function import Function, Note

_NO_RAISE = Raise(NO_HANDLER)


class Emitter:
    """Appends instructions to a function. Each method that adds one returns its node.

        value = emitter.compute([emitter.read(x), emitter.constant()])  # x + 1
        emitter.write(y, value)  # y = x + 1

    `tokens` is the source text that is highlighted ("lit") when the instruction is in a slice.
    *Context* is text that is not in the slice but stays undimmed, to keep the slice readable.
    """

    def __init__(self, function: Function) -> None:
        self.function = function
        self.handler = NO_HANDLER
        self._ops = function.ops
        self._operands = function.operands
        self._details = function.details
        self._tokens = function.tokens
        self._labels = 0
        self._uses: dict[int, list[int]] = {}
        self.emit(ops.ENTRY, (), None, ())
        self.variable("result")

    def emit(self, op: int, operands: tuple[int, ...], detail: Detail, tokens: Tokens) -> int:
        node = len(self._ops)
        self._ops.append(op)
        self._operands.append(operands)
        self._details.append(detail)
        self._tokens.append(tokens)
        return node

    # Variables, whose address is never taken.

    def parameter(self, tokens: Tokens = (), *, pointer: bool = True) -> int:
        """The next parameter's incoming value. Write it to a variable or store it."""
        function = self.function
        node = self.emit(ops.PARAMETER, (), len(function.parameters), tokens)
        function.parameters.append(node)
        function.pointer_parameters.append(pointer)
        return node

    def variable(self, name: str = "", declaration: Tokens = ()) -> int:
        """A new variable. Its declaration is context for whatever reads or writes it."""
        variable = len(self.function.variables)
        self.function.variables.append(name)
        if declaration:
            self._uses[variable] = self.declare(declaration)
        return variable

    def read(self, variable: int, tokens: Tokens = ()) -> int:
        return self._use(variable, self.emit(ops.READ, (), variable, tokens))

    def write(self, variable: int, value: int, tokens: Tokens = ()) -> int:
        return self._use(variable, self.emit(ops.WRITE, (value,), variable, tokens))

    def write_part(self, variable: int, keys: Sequence[str], value: int) -> None:
        """Assign a field of a composite variable: `variable.a.b = value` has the keys `a` and `b`.

        Put the assignment's tokens, and any variable indices, on `value` with `copy`. The
        instructions emitted here have no tokens and no guards, so a slice of another field can pass
        through them without lighting this assignment.
        """
        self._use(variable, value)
        # An unknown element replaces nothing, so the old value of what lies in it is not needed.
        depth = keys.index(ANY_KEY) + 1 if ANY_KEY in keys else len(keys)
        for key in reversed(keys[depth:]):
            value = self.build(Composite((key,)), (value,))
        parts = [self.emit(ops.READ, (), variable, ())]
        for key in keys[: depth - 1]:
            parts.append(self.field(parts[-1], Component(key)))
        for part, key in zip(reversed(parts), reversed(keys[:depth]), strict=True):
            value = self.emit(ops.UPDATE, (part, value), key, ())
        self.emit(ops.WRITE, (value,), variable, ())

    def _use(self, variable: int, node: int) -> int:
        uses = self._uses.get(variable)
        if uses is not None:
            uses.append(node)
        return node

    # Values.

    def constant(self, tokens: Tokens = ()) -> int:
        return self.emit(ops.COMPUTE, (), None, tokens)

    def compute(self, values: Sequence[int], tokens: Tokens = ()) -> int:
        return self.emit(ops.COMPUTE, tuple(values), None, tokens)

    def copy(self, value: int, tokens: Tokens = (), guides: Sequence[int] = ()) -> int:
        return self.emit(ops.COPY, (value, *guides), None, tokens)

    def merge(self, values: Sequence[int], tokens: Tokens = ()) -> int:
        return self.emit(ops.MERGE, tuple(values), None, tokens)

    def build(self, composite: Composite, values: Sequence[int], tokens: Tokens = ()) -> int:
        return self.emit(ops.BUILD, tuple(values), composite, tokens)

    def field(
        self, value: int, component: Component, tokens: Tokens = (), guides: Sequence[int] = ()
    ) -> int:
        return self.emit(ops.FIELD, (value, *guides), component, tokens)

    # Memory. A load or store moves one undivided value: to keep a struct's fields apart, load
    # them one by one and `build`, or take each `field` and store it.

    def address(self, place: Place, tokens: Tokens = ()) -> int:
        return self.emit(ops.ADDRESS, (), place, tokens)

    def allocate(self, type_name: str = "", tokens: Tokens = (), sizes: Sequence[int] = ()) -> int:
        return self.emit(ops.ALLOCATE, tuple(sizes), type_name, tokens)

    def foreign(self, values: Sequence[int] = (), tokens: Tokens = ()) -> int:
        return self.emit(ops.FOREIGN, tuple(values), None, tokens)

    def escape(self, pointer: int, tokens: Tokens = ()) -> int:
        """The pointer as a plain number. `foreign` turns numbers back into pointers."""
        return self.emit(ops.ESCAPE, (pointer,), None, tokens)

    def offset(
        self, pointer: int, shift: Shift, tokens: Tokens = (), values: Sequence[int] = ()
    ) -> int:
        return self.emit(ops.OFFSET, (pointer, *values), shift, tokens)

    def load(
        self, pointer: int, cell: Cell, tokens: Tokens = (), guides: Sequence[int] = ()
    ) -> int:
        return self.emit(ops.LOAD, (pointer, *guides), cell, tokens)

    def store(
        self, pointer: int, cell: Cell, value: int, tokens: Tokens = (), guides: Sequence[int] = ()
    ) -> int:
        return self.emit(ops.STORE, (pointer, value, *guides), cell, tokens)

    # Calls and exceptions.

    def call(
        self,
        call: Call,
        operands: Sequence[int],
        tokens: Tokens = (),
        explicit: tuple[ExceptionType, ...] = (),
        implicit: tuple[ExceptionType, ...] = (),
    ) -> int:
        """Returns the result. `explicit` and `implicit` are what an unknown callee may raise."""
        node = self.emit(ops.CALL, tuple(operands), call, tokens)
        plain = self.handler == NO_HANDLER and not explicit and not implicit
        raises = _NO_RAISE if plain else Raise(self.handler, explicit, implicit)
        self.emit(ops.RAISED, (node,), raises, ())
        return self.emit(ops.RESULT, (node,), None, ())

    def throw(
        self, types: tuple[ExceptionType, ...], values: Sequence[int] = (), tokens: Tokens = ()
    ) -> int:
        """Always raises: `throw`, `longjmp`, or `exit` with the type `HALT`."""
        return self.emit(ops.THROW, tuple(values), Raise(self.handler, types), tokens)

    def trap(
        self,
        values: Sequence[int],
        tokens: Tokens = (),
        explicit: tuple[ExceptionType, ...] = (),
        implicit: tuple[ExceptionType, ...] = (),
    ) -> int:
        """May raise, depending on the values, as a division may. Emit it before the operation
        that fails, and give it that operation's tokens."""
        return self.emit(ops.TRAP, tuple(values), Raise(self.handler, explicit, implicit), tokens)

    def opaque(
        self, span: Span, reason: str, variables: Sequence[int], pointers: Sequence[int]
    ) -> int:
        """Stands for text that was not understood. It may read and write the variables, and all
        memory that is reachable from them or from the pointers."""
        self.approximate(span, reason)
        values = [self.read(variable, span) for variable in variables]
        result = self.call(Call(UNKNOWN), [*values, *pointers], span)
        for variable, old in zip(variables, values, strict=True):
            self.write(variable, self.merge((old, result)), span)
        return result

    # Labels.

    def label(self) -> int:
        self._labels += 1
        return self._labels

    def place(self, label: int) -> None:
        self.emit(ops.LABEL, (), label, ())

    def goto(self, label: int) -> None:
        self.emit(ops.GOTO, (), label, ())

    def branch(self, values: Sequence[int], labels: Sequence[int], tokens: Tokens = ()) -> int:
        return self.emit(ops.BRANCH, tuple(values), tuple(labels), tokens)

    # The mapping from instructions to source text.

    def attach(self, node: int, tokens: Tokens) -> int:
        """Add tokens to the node, such as its parentheses. Those for a call's result go on the
        call."""
        self._tokens[ops.call_of(node) if self._ops[node] == ops.RESULT else node] += tokens
        return node

    def expression(self, span: Span, node: int) -> int:
        """Make the text a possible criterion. Mark every expression, each assigned or declared
        name with the node that assigns it, and each parameter."""
        self.function.expressions.append((span[0], span[1], node))
        return node

    def statement(self, span: Span) -> None:
        self.function.statements.append(span)

    def structure(self, extent: Span, tokens: Tokens) -> None:
        """Make the tokens context whenever anything in the extent is lit: braces, `;`, `else`, a
        header, the parentheses of a call. Tokens that are neither lit nor context are dimmed."""
        self.function.structures.append((extent[0], extent[1], tokens))

    def declare(self, tokens: Tokens) -> list[int]:
        """Record the declaration of a label or of a variable in memory. Append the nodes that
        use it to the returned list: the tokens are context when one of those is lit."""
        uses: list[int] = []
        self.function.declarations.append((tokens, uses))
        return uses

    def approximate(self, span: Span, reason: str) -> None:
        self.function.approximations.append(Note(span[0], span[1], reason))

    def assume(self, span: Span, message: str) -> None:
        self.function.assumptions.append(Note(span[0], span[1], message))
