"""The interface through which a language reduces its source text to an executable slice.

Text is coarser than the IR: a macro call, or a `finally` block that was lowered three times, is
kept or removed as a whole. So a `Reducer` reads the slice from each file's `Marks`, and *demands*
there the other nodes that will run once that text is kept. The slice grows by their dependences,
and the file is pruned again, until there are no new demands.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Set
from functools import cached_property
from itertools import accumulate
from typing import Protocol

from slicelens.ir import ops
from slicelens.ir.details import Span
from slicelens.ir.function import Function

Site = tuple[int, int]
"""A function's index in the program, and one of its nodes."""


class Reducer(Protocol):
    """One extraction in one language. It works a file at a time, so that it can be cancelled."""

    def read(self, path: str, marks: "Marks") -> None:
        """Called for every file, before any is pruned."""

    def prune(self, path: str) -> None:
        """Decide what stays of a file. Called for every file, and again when its marks grow."""

    def assemble(self) -> Iterator[tuple[str, bytes]]:
        """Each path and its text, less the definitions that nothing names any more. This too may
        ask the marks for more."""


class Marks:
    """The slice within one file, queried by byte offsets in that file.

    If only the `a = 1` of the macro call `SET_BOTH(a, b)` is in the slice, `is_lit` is true of the
    call. The reducer cannot keep half of it, so it calls `keep`, which demands the rest.
    """

    def __init__(self, size: int, called: Set[str], named_outside: Set[str] = frozenset()) -> None:
        self.named_outside = named_outside
        """The names and symbols that skipped files use. Those files are copied as they are, so what
        they name must stay defined."""
        self.criteria: list[Span] = []
        self._demands: set[Site] = set()
        self._guarded: set[Site] = set()
        self._called = called
        self._lit = bytearray(size)
        self._functions: dict[int, tuple[int, Function]] = {}
        self._sites: set[Site] = set()

    # Filled in by the extraction.

    def add_function(self, index: int, unit_start: int, function: Function) -> None:
        self._functions[index] = unit_start, function

    def light(self, index: int, nodes: Iterable[int]) -> None:
        for node in nodes:
            self._sites.add((index, node))
            for start, end in self._spans(index, node):
                self._lit[start:end] = b"\1" * (end - start)

    def take_demands(self) -> set[Site]:
        """The nodes that were asked for since the last call."""
        demands, self._demands = self._demands, set()
        return demands

    # Questions.

    def is_lit(self, start: int, end: int) -> bool:
        """Whether any of this text belongs to a node in the slice."""
        return self._lit.find(1, start, end) >= 0

    def holds_criterion(self, start: int, end: int) -> bool:
        return any(first < end and start < last for first, last in self.criteria)

    def value_is_needed(self, start: int, end: int) -> bool:
        """Whether the slice uses the value of exactly this expression."""
        return any(site in self._sites for site in self._values.get((start, end), ()))

    def call_is_needed(self, start: int, end: int) -> bool:
        """Whether the slice makes exactly this call, if only for its effects."""
        return any(
            (index, ops.call_of(node)) in self._sites
            for index, node in self._values.get((start, end), ())
            if self._functions[index][1].ops[node] == ops.RESULT
        )

    def passes_arguments_singly(self, spans: Iterable[Span]) -> bool:
        """Whether the call with these tokens may have its unneeded arguments replaced. That
        holds if the callee is reduced as well. A library function is not, and still reads them
        all."""
        found = False
        for start, end in spans:
            for index, node in self._owners(start, end):
                function = self._functions[index][1]
                if function.ops[node] == ops.CALL and function.calls[node].modelled:
                    return False
                found |= function.ops[node] in (ops.CALL, ops.BUILD)
        return found

    def is_called(self, start: int, end: int) -> bool:
        """Whether a call in the slice names the outermost function in this text."""
        inside = [
            (function.extent[1] - function.extent[0], function.symbol)
            for offset, function in self._functions.values()
            if start <= offset + function.extent[0] < offset + function.extent[1] <= end
        ]
        return bool(inside) and max(inside)[1] in self._called

    # Demands.

    def keep(self, start: int, end: int) -> None:
        """This text will run, so every node with a token in it must have the right inputs."""
        self._demand(self._owners(start, end))

    def keep_value(self, start: int, end: int) -> None:
        """The value of exactly this expression will be used."""
        self._demand(self._values.get((start, end), ()))

    def keep_ways_to_jumps(self, start: int, end: int) -> None:
        """Demand the conditions under which the slice's jumps in this text run. The slice may
        lack them, since it follows no control edge into a jump that it holds only as a guard."""
        jumps = {
            (index, node)
            for index, node in self._sites.intersection(self._owners(start, end))
            if self._functions[index][1].ops[node] == ops.JUMP
        }
        self._demands |= jumps - self._guarded
        self._guarded |= jumps

    def _demand(self, sites: Iterable[Site]) -> None:
        self._demands.update(site for site in sites if site not in self._sites)

    # From text to nodes.

    def _spans(self, index: int, node: int) -> list[Span]:
        offset, function = self._functions[index]
        tokens = function.tokens[node]
        return [(offset + tokens[i], offset + tokens[i + 1]) for i in range(0, len(tokens), 2)]

    def _owners(self, start: int, end: int) -> Iterator[Site]:
        """The nodes with a token that overlaps the span."""
        owners, spans, reach = self._token_index
        position = bisect_left(spans, (end, 0)) - 1
        while position >= 0 and reach[position] > start:
            if spans[position][1] > start:
                yield from owners[spans[position]]
            position -= 1

    @cached_property
    def _token_index(self) -> tuple[dict[Span, list[Site]], list[Span], list[int]]:
        """Each token's nodes, the tokens in order, and how far the tokens up to each one reach."""
        owners: dict[Span, list[Site]] = {}
        for index, (_, function) in self._functions.items():
            for node, tokens in enumerate(function.tokens):
                if tokens:
                    for span in self._spans(index, node):
                        owners.setdefault(span, []).append((index, node))
        spans = sorted(owners)
        return owners, spans, list(accumulate((end for _, end in spans), max))

    @cached_property
    def _values(self) -> dict[Span, list[Site]]:
        values: dict[Span, list[Site]] = {}
        for index, (offset, function) in self._functions.items():
            for start, end, node in function.expressions:
                values.setdefault((offset + start, offset + end), []).append((index, node))
        return values
