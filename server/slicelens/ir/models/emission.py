"""Emits the instructions for a model's effects, as few as the static types allow.

Everything that a model does depends on its *context*: the call's arguments, and each guard and
expression statement that came before. So `find(this, key); return this.items` gives an element that
depends on the key and the search, and no model can forget an argument.
"""

from collections.abc import Callable, Sequence
from typing import Final

from slicelens.ir import ops
from slicelens.ir.builder import Builder
from slicelens.ir.details import Call, Cell, Tokens
from slicelens.ir.models.site import FLAT, NESTED, PLAIN, Argument

_TAKE_MORE_OPERANDS: Final = (ops.COMPUTE, ops.COPY, ops.LOAD, ops.OFFSET, ops.FOREIGN)
_EFFECTS: Final = frozenset({ops.CALL, ops.STORE, ops.WRITE, ops.THROW, ops.TRAP, ops.CAUGHT})


class Emission:
    """One model being emitted into one function."""

    def __init__(self, builder: Builder, tokens: Tokens, arguments: Sequence[Argument]) -> None:
        self.builder = builder
        self.tokens = tokens
        self.context = [argument.node for argument in arguments]
        self.later = False
        """Inside `later`: loads see every store, and calls run at any time."""
        self.at_exit = False
        self._observed: list[int] = []
        self._function = builder.function
        self._first = len(builder.function.ops)

    def guides(self, *used: int) -> list[int]:
        """The context as extra operands, without the nodes that are `used` as operands already."""
        return [node for node in dict.fromkeys(self.context) if node not in used]

    def everything(self, *, later: bool = True) -> list[int]:
        """The context, and all that was loaded or returned by a call, now or `later`."""
        nodes = dict.fromkeys(self.context + self._observed)
        return [node for node in nodes if later or not self._is_later(node)]

    def _is_later(self, node: int) -> bool:
        function = self._function
        if node < self._first:
            return False
        if function.ops[node] == ops.RESULT:
            return function.calls[ops.call_of(node)].concurrent
        return function.ops[node] == ops.LOAD and function.cells[node].shared

    def result(self, results: Sequence[Argument], pointer: bool) -> int:
        """The node of the call's result: any one of `results`, made to depend on the context."""
        builder = self.builder
        if not results:
            return (builder.foreign if pointer else builder.compute)(self.everything(), self.tokens)
        value = self.either(results)
        node = builder.compute((value.node,)) if value.depth and not pointer else value.node
        function = self._function
        latest = self._first <= node == len(function.ops) - 1
        if not latest or function.ops[node] not in _TAKE_MORE_OPERANDS:
            return builder.copy(node, self.tokens, self.guides(node))
        function.operands[node] += tuple(self.guides(node, *function.operands[node]))
        function.tokens[node] = self.tokens
        return node

    # Values.

    def either(self, values: Sequence[Argument]) -> Argument:
        """A value that may be any one of these, like the model's `a | b`."""
        if len(values) == 1:
            return values[0]
        if not values:
            return self.computed(())
        node = self.builder.merge([value.node for value in values])
        sizes = [value.size for value in values if value.depth] or [0]
        return Argument(node, max(v.depth for v in values), None, min(sizes) and max(sizes))

    def computed(self, values: Sequence[Argument]) -> Argument:
        """A value that depends on all of these and is no pointer, like the model's `a + b`."""
        if len(values) == 1 and values[0].depth == PLAIN:
            return Argument(values[0].node, PLAIN)
        nodes = dict.fromkeys(value.node for value in values)
        return Argument(self.builder.compute(list(nodes)), PLAIN)

    def contents(self, values: Sequence[Argument], cell: Cell) -> list[Argument]:
        """One load of all that the values point to, if any of them can point."""
        pointers = [value for value in values if value.depth]
        return [self.load(self.either(pointers), cell, PLAIN)] if pointers else []

    def never_null(self, node: int) -> bool:
        op, operands = self._function.ops[node], self._function.operands[node]
        if op == ops.RESULT:
            return self._function.calls[operands[0]].modelled
        if op in (ops.COPY, ops.MERGE):
            return all(map(self.never_null, operands[:1] if op == ops.COPY else operands))
        return op == ops.ALLOCATE

    # Memory.

    def load(
        self, pointer: Argument, cell: Cell, depth: int, guides: Sequence[int] = ()
    ) -> Argument:
        if pointer.depth == PLAIN:
            return Argument(pointer.node, PLAIN)  # A literal's contents are its value.
        cell = cell._replace(pointer=depth != PLAIN, shared=self.later)
        self._observed.append(self.builder.load(pointer.node, cell, self.tokens, guides))
        return Argument(self._observed[-1], depth)

    def store(self, pointer: Argument, cell: Cell, value: Argument) -> None:
        if pointer.depth != PLAIN:
            cell = cell._replace(pointer=value.depth != PLAIN)
            guides = self.guides(pointer.node, value.node)
            self.builder.store(pointer.node, cell, value.node, self.tokens, guides)

    def reach(
        self, start: Argument, cell: Cell, visit: Callable[[Argument], Argument] | None = None
    ) -> Argument:
        """All that is transitively reachable from `start` through the cell, like the model's
        `p..field`. With `visit`, a value computed from those and from the results of visiting
        them."""
        builder = self.builder
        if start.depth == PLAIN:
            return start
        if start.depth == FLAT:
            elements = self.load(start, cell, PLAIN)
            if visit is None:
                return self.either((start, elements))
            return self.computed((start, elements, visit(start)))
        variable, top, end = builder.variable(), builder.label(), builder.label()
        builder.write(variable, start.node)
        builder.place(top)
        known = Argument(builder.read(variable))
        reached = self.either((known, self.load(known, cell, NESTED)))
        builder.write(variable, reached.node)
        value = reached if visit is None else self.computed((reached, visit(reached)))
        builder.branch((reached.node,), (top, end), self.tokens)
        builder.place(end)
        return value

    # Control.

    def call(self, call: Call, values: Sequence[Argument], depth: int) -> Argument:
        call = call._replace(pointer=depth != PLAIN, concurrent=self.later, at_exit=self.at_exit)
        nodes = [value.node for value in values]
        self._observed.append(self.builder.call(call, nodes, self.tokens))
        return Argument(self._observed[-1], depth)

    def maybe(self, guard: Callable[[], None], body: Callable[[], None], *, again: bool) -> bool:
        """Emit a body that runs at most once or, with `again`, any number of times. Returns whether
        it has side effects.

        A second branch, after the body, makes the next iteration depend on the body's values.
        """
        builder = self.builder
        top, inside, end = builder.label(), builder.label(), builder.label()
        first = len(self._function.ops)
        if again:
            builder.place(top)
        guard()
        builder.branch(self.guides(), (inside, end), self.tokens)
        builder.place(inside)
        known = len(self.context)
        body()
        if again:
            builder.branch(self.context[known:], (top, end), self.tokens)
        builder.place(end)
        return not _EFFECTS.isdisjoint(self._function.ops[first:])

    def checkpoint(self) -> Callable[[], None]:
        """Returns a function that removes all that is emitted from now on."""
        function = self._function
        lists = function.ops, function.operands, function.details, function.tokens
        lengths = [(items, len(items)) for items in (*lists, self.context, self._observed)]

        def roll_back() -> None:
            for items, length in lengths:
                del items[length:]

        return roll_back
