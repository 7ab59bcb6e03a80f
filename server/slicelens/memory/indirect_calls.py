"""Finds the callees of the function pointers that the points-to analysis has lost track of.

That analysis only knows that such a pointer leads to some escaped function with the right number of
parameters. Its sources say more: `handler->close(h)` calls what was stored in a member `close`.

A pointer that unseen code may have set leads to unseen code too. The exception is an *allocator
hook*, such as `void *(*allocate)(size_t) = malloc`: its replacement is taken to be an allocator.
"""

from typing import Final

from slicelens.memory.bit_sets import positions
from slicelens.memory.libraries import Libraries
from slicelens.memory.pointer_flow import PointerFlow
from slicelens.memory.points_to import KNOWN, UNKNOWN

_ALLOCATORS: Final = frozenset(("malloc", "calloc", "realloc", "free", "strdup", "wcsdup"))


class IndirectCalls:
    def __init__(self, flow: PointerFlow, libraries: Libraries) -> None:
        self._flow = flow
        self._libraries = libraries
        self.hooks: set[tuple[int, int]] = set()
        """The calls of allocator hooks, each a function and the index of one of its calls."""

    def grow(self) -> None:
        """Link the callees that have turned up since the last time."""
        for function, index in self._flow.lost_calls:
            self._grow_call(function, index)

    def give_up_on_empty(self) -> None:
        """A pointer that seems always null was set by something that we did not see."""
        flow = self._flow
        for function, index in flow.lost_calls:
            if flow.callees[function][index] == ((), KNOWN):
                self._add(function, index, set(flow.points_to.callees[function][index][0]), True)

    def _grow_call(self, function: int, index: int) -> None:
        flow = self._flow
        fact = flow.points_to.facts[function].calls[index]
        bits = flow.graph.sets[flow.first[function] + fact.target]
        found = {flow.functions[each] for each in positions(bits & flow.function_sources)}
        is_replaceable = bool(bits & flow.sources.libraries)
        if is_replaceable and found and all(self._is_allocator(each) for each in found):
            self.hooks.add((function, index))
            is_replaceable = False
        elif is_replaceable:
            self.hooks.discard((function, index))
            found |= self._libraries.functions_held_by(bits)
        found.intersection_update(flow.points_to.callees[function][index][0])
        self._add(function, index, found, is_replaceable)

    def _add(self, function: int, index: int, found: set[int], is_unseen: bool) -> None:
        flow = self._flow
        fact = flow.points_to.facts[function].calls[index]
        targets, unseen = flow.callees[function][index]
        new = tuple(sorted(found.difference(targets)))
        if new:
            flow.add_call(function, fact, new)
            targets = tuple(sorted(targets + new))
        if is_unseen and unseen == KNOWN:
            unseen = UNKNOWN
            self._libraries.add_unseen_call(function, fact, unseen)
        flow.callees[function][index] = targets, unseen

    def _is_allocator(self, function: int) -> bool:
        """A library function whose address is taken is a function without text."""
        facts = self._flow.points_to.facts[function]
        return not facts.has_text and facts.symbol.rpartition("/")[2] in _ALLOCATORS
