"""Structured control flow, written once for all languages.

Jumps and `case` labels become the pseudo-predicates of Kumar and Horwitz, "Better Slicing of
Programs with Jumps and Switches": each has a second successor, where control would go without it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from slicelens.ir import ops
from slicelens.ir.details import NO_HANDLER, ExceptionType, Handler, Raise, Tokens
from slicelens.ir.emitter import Emitter
from slicelens.ir.function import RESULT_VARIABLE, Function

Body = Callable[[], object]
Value = Callable[[], int]

# The kinds of statement that a jump can leave.
LOOP = "loop"
SWITCH = "switch"
SWITCH_EXPRESSION = "switch expression"
BLOCK = "block"


class Target(NamedTuple):
    """A statement that `break`, `continue` or `yield` can name."""

    kind: str
    names: tuple[str, ...]
    end: int
    """The label that `break` goes to."""
    next_round: int
    """The label that `continue` goes to."""
    cleanups: int
    """How many `finally` blocks enclose the statement. A jump to it runs those further in."""


class Catch(NamedTuple):
    """One catch clause."""

    types: tuple[ExceptionType, ...]
    body: Callable[[int], object]
    """Lowers the clause's block, given the node of the caught exception."""
    tokens: Tokens = ()


class _Cleanup(NamedTuple):
    """An enclosing `finally` block, with the handler and the number of targets around its `try`."""

    body: Body
    handler: int
    targets: int


class Switch:
    """A switch whose body is being lowered. Its labels may stand anywhere in that body."""

    def __init__(self, builder: "Builder", node: int, target: Target) -> None:
        self.target = target
        self._builder = builder
        self._node = node
        self._entries: list[int] = []
        self._cases: list[int] = []
        self._default = target.end

    def case(self, tokens: Tokens, values: Sequence[int] = (), *, default: bool = False) -> int:
        """Emit a `case` or `default` label. `values` are the nodes of its named constants, which
        must be computed before the switch."""
        builder = self._builder
        entry, body = builder.label(), builder.label()
        builder.goto(body)  # Falling through does not test the label.
        builder.place(entry)
        node = builder.emit(ops.JUMP, tuple(values), (body, self.target.end), tokens)
        builder.place(body)
        self._entries.append(entry)
        if default:
            self._default = entry
        else:
            self._cases.append(node)
        return node

    def close(self, exhaustive: bool) -> None:
        """Fill in the successors, now that all labels are known."""
        details = self._builder.function.details
        for node in self._cases:
            details[node] = (self._builder.function.labels[node][0], self._default)
        if self._default == self.target.end and not (exhaustive and self._entries):
            self._entries.append(self._default)
        details[self._node] = tuple(self._entries)


class Builder(Emitter):
    """Lowers one function. Nested parts are passed as callables, and are called in source order.

    # while (n) body
    builder.loop(tokens, condition=lambda: builder.read(n), body=lambda: lower(body))
    """

    def __init__(self, function: Function) -> None:
        super().__init__(function)
        self._exit = self.label()
        self._targets: list[Target] = []
        self._cleanups: list[_Cleanup] = []
        self.yields = False
        """The function waits for another thread, which may overwrite whatever it has stored."""

    def finish(self) -> Function:
        details = self.function.details
        for node, op in enumerate(self.function.ops) if self.yields else ():
            if op == ops.STORE:
                details[node] = self.function.cells[node]._replace(shared=True)
        self.place(self._exit)
        self.emit(ops.EXIT, (), RESULT_VARIABLE, ())
        return self.function

    def if_(self, condition: int, tokens: Tokens, then: Body, otherwise: Body | None = None) -> int:
        first, end = self.label(), self.label()
        second = end if otherwise is None else self.label()
        node = self.branch((condition,), (first, second), tokens)
        self.place(first)
        then()
        if otherwise is not None:
            self.goto(end)
            self.place(second)
            otherwise()
        self.place(end)
        return node

    def choose(self, condition: int, tokens: Tokens, then: Value, otherwise: Value) -> int:
        """`condition ? then : otherwise`."""
        result = self.variable()
        self.if_(
            condition,
            tokens,
            lambda: self.write(result, then()),
            lambda: self.write(result, otherwise()),
        )
        return self.read(result)

    def short_circuit(self, left: int, tokens: Tokens, right: Value) -> int:
        """`left && right` and `left || right`, which have the same dependences."""
        result = self.variable()
        self.write(result, left)
        self.if_(left, tokens, lambda: self.write(result, right()))
        return self.read(result)

    def loop(
        self,
        tokens: Tokens,
        condition: Value | None,
        body: Body,
        step: Body | None = None,
        *,
        names: Sequence[str] = (),
        test_first: bool = True,
    ) -> None:
        """Any loop. With no condition it is endless: pass None for a constant one too, as in
        `while (1)`, and include its text in `tokens`."""
        top, inside = self.label(), self.label()
        with self.target(LOOP, names) as target:
            self.place(top)
            if condition is None:
                self.emit(ops.JUMP, (), (inside, target.end), tokens)
            elif test_first:
                self.branch((condition(),), (inside, target.end), tokens)
            self.place(inside)
            body()
            self.place(target.next_round)
            if step is not None:
                step()
            if condition is None or test_first:
                self.goto(top)
            else:
                self.branch((condition(),), (top, target.end), tokens)

    @contextmanager
    def switch(
        self, value: int, tokens: Tokens, kind: str = SWITCH, *, exhaustive: bool = False
    ) -> Iterator[Switch]:
        """A switch on constants. One on patterns is a chain of `if_` inside a `target`."""
        with self.target(kind) as target:
            switch = Switch(self, self.branch((value,), (), tokens), target)
            yield switch
            switch.close(exhaustive)

    @contextmanager
    def target(self, kind: str, names: Sequence[str] = ()) -> Iterator[Target]:
        target = Target(kind, tuple(names), self.label(), self.label(), len(self._cleanups))
        self._targets.append(target)
        try:
            yield target
        finally:
            self._targets.pop()
        self.place(target.end)

    def find_target(self, kinds: Sequence[str], name: str = "") -> Target | None:
        """The innermost enclosing statement of that name, or else of one of these kinds."""
        for target in reversed(self._targets):
            if name in target.names if name else target.kind in kinds:
                return target
        return None

    def break_(self, target: Target, tokens: Tokens) -> int:
        return self.jump(target.end, tokens, target.cleanups)

    def continue_(self, target: Target, tokens: Tokens) -> int:
        return self.jump(target.next_round, tokens, target.cleanups)

    def return_(self, value: int | None, tokens: Tokens) -> int:
        if value is not None:
            self.write(RESULT_VARIABLE, value, tokens)
        return self.jump(self._exit, tokens, 0)

    def jump(self, label: int, tokens: Tokens, cleanups: int | None = None) -> int:
        """A jump in the source. It first runs the enclosing `finally` blocks, except the
        outermost `cleanups` of them. With None it runs none."""
        following = self.label()
        if cleanups is None or cleanups == len(self._cleanups):
            node = self.emit(ops.JUMP, (), (label, following), tokens)
        else:
            detour = self.label()
            node = self.emit(ops.JUMP, (), (detour, following), tokens)
            self.place(detour)
            self._run_cleanups(cleanups)
            self.goto(label)
        self.place(following)
        return node

    def _run_cleanups(self, keep: int) -> None:
        saved = self._cleanups, self._targets, self.handler
        for depth in range(len(saved[0]) - 1, keep - 1, -1):
            cleanup = saved[0][depth]
            self._cleanups, self._targets = saved[0][:depth], saved[1][: cleanup.targets]
            self.handler = cleanup.handler
            cleanup.body()
        self._cleanups, self._targets, self.handler = saved

    def add_handler(
        self, types: tuple[ExceptionType, ...], *, certain: bool = True, cleanup: bool = False
    ) -> int:
        """Put a handler around what is emitted from now on, until `self.handler` is set back."""
        self.function.handlers.append(Handler(self.label(), types, self.handler, certain, cleanup))
        self.handler = len(self.function.handlers) - 1
        return self.handler

    def enter_handler(self, handler: int, tokens: Tokens = ()) -> int:
        """Begin the handler's code here, and return the exception."""
        self.place(self.function.handlers[handler].label)
        return self.emit(ops.CAUGHT, (), handler, tokens)

    def try_catch(self, body: Body, catches: Sequence[Catch]) -> None:
        outer, end = self.handler, self.label()
        handlers = [self.add_handler(catch.types) for catch in reversed(catches)]
        body()
        self.handler = outer
        for catch, handler in zip(catches, reversed(handlers), strict=True):
            self.goto(end)
            catch.body(self.enter_handler(handler, catch.tokens))
        self.place(end)

    def try_finally(self, body: Body, cleanup: Body, root: ExceptionType) -> None:
        """`cleanup` is lowered once for each way out, so it must restore its own scope. `root` is
        the type of all exceptions."""
        outer, end = self.handler, self.label()
        self._cleanups.append(_Cleanup(cleanup, outer, len(self._targets)))
        handler = self.add_handler((root,), cleanup=True)
        start = len(self.function.ops)
        body()
        assigned = self._accessed_since(start, ops.WRITE, ops.STORE)
        self._cleanups.pop()
        self.handler = outer
        cleanup()
        self.goto(end)
        exception = self.enter_handler(handler)
        cleanup()
        if not assigned.isdisjoint(self._accessed_since(exception, ops.READ, ops.LOAD)):
            handlers = self.function.handlers
            handlers[handler] = handlers[handler]._replace(observes=True)
        self.rethrow(handler, exception)
        self.place(end)

    def _accessed_since(self, start: int, variable_op: int, field_op: int) -> set[int | str]:
        """The variables and named fields that these operations access from node `start` on."""
        function = self.function
        return {
            function.numbers[node] if op == variable_op else function.cells[node].name
            for node, op in enumerate(function.ops[start:], start)
            if op == variable_op or (op == field_op and function.cells[node].name)
        }

    def rethrow(self, handler: int, exception: int, tokens: Tokens = ()) -> int:
        assert handler != NO_HANDLER
        return self.emit(ops.THROW, (exception,), Raise(self.handler, rethrows=handler), tokens)
