"""A bounded search for the stores that a load may read, or the loads that may read a store.

It serves the hover. A slice follows these dependences transitively, which in an interpreter covers
the whole program. This search takes one step only, moves outward function by function, and stops at
a fixed budget. The budget counts instructions, not time, so the answer is deterministic.
"""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from slicelens.ir import ops
from slicelens.slicing.linked_function import LinkedFunction
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import Summaries

_MOST_INSTRUCTIONS = 3000
"""The budget: the total size of the functions that are visited."""
_MOST_CALLEES = 4
_MOST_CALLERS = 16
_FUNCTIONS_NEARBY = 300
"""A caller outside the workspace may run any other function before or after this one. This many
on either side, in the program's order, are considered."""


class Accesses(NamedTuple):
    """The search's result. For a load of `p->x`, a store to `q->x` is `matching`, and a store
    through an `int *` is `possible`."""

    matching: list[Site]
    """Those that name the same field or kind of cell, nearest first."""
    possible: list[Site]
    """Those that only may overlap, and calls that were not looked into."""
    truncated: bool
    """A limit was reached, so there may be others."""


class _Visit(NamedTuple):
    """A function that is still to be searched, for the regions in the bit set `bits`."""

    function: int
    call: int | None
    """The index of the call to continue from. None to search the whole function: from its entry
    if forward, and from its exits if backward."""
    bits: int


def find_accesses(program: Program, summaries: Summaries, site: Site) -> Accesses:
    linked = summaries.linked(site[0])
    if site[1] in linked.forwarded:
        return Accesses([(site[0], linked.forwarded[site[1]])], [], truncated=False)
    return _Search(program, summaries, linked, site[1]).run()


class _Search:
    def __init__(
        self, program: Program, summaries: Summaries, origin: LinkedFunction, node: int
    ) -> None:
        self._bodies = program.bodies
        self._calls = program.linkage.calls
        self._effects = program.linkage.effects
        self._summaries = summaries
        self._origin, self._node = origin, node
        self._forward = origin.graph.ops[node] == ops.STORE
        self._matching: list[Site] = []
        self._possible: list[Site] = []
        self._own_calls: list[int] = []
        self._visits: deque[_Visit] = deque()
        self._truncated = False

    def run(self) -> Accesses:
        origin, budget = self._origin, _MOST_INSTRUCTIONS
        self._continue_from(origin, self._node, origin.bits[self._node])
        own_calls = [(origin.index, node) for node in self._own_calls]
        seen: set[_Visit] = set()
        while self._visits:
            visit = self._visits.popleft()
            size = len(self._bodies[visit.function].function.ops)
            if visit not in seen and size <= budget:
                budget -= size
                self._visit(visit)
            else:
                self._truncated |= visit not in seen
            seen.add(visit)
        unexplored = [s for s in own_calls if self._truncated or origin.site(s[1]).group.unseen]
        return Accesses(self._matching, unexplored + self._possible, self._truncated)

    def _visit(self, visit: _Visit) -> None:
        linked = self._summaries.linked(visit.function)
        if visit.call is None:
            starts = [0] if self._forward else sorted(linked.final_memory)
            self._walk(linked, starts, visit.bits)
        else:
            site = linked.site(linked.call_nodes[visit.call])
            bits = visit.bits & (site.writes if self._forward else site.reads)
            self._continue_from(linked, site.node, bits)

    def _continue_from(self, linked: LinkedFunction, node: int, bits: int) -> None:
        leaving = self._walk(linked, self._next_memory_nodes(linked, node), bits)
        leaving |= bits if self._forward and node in linked.final_memory else 0
        if leaving:
            self._continue_in_callers(linked.index, leaving)

    def _next_memory_nodes(self, linked: LinkedFunction, node: int) -> list[int]:
        """The node's neighbours in memory SSA form, in the direction of the search."""
        graph = linked.graph
        if self._forward:
            return graph.dependants().memory_users.get(node, [])
        return (
            list(graph.sources[node]) if graph.ops[node] == ops.MEMORY_PHI else [graph.memory[node]]
        )

    def _walk(self, linked: LinkedFunction, starts: list[int], bits: int) -> int:
        """Search one function. Returns the regions that reach its exit, or backward its entry."""
        self._summaries.check()
        queue, seen, leaving = deque((node, bits) for node in starts), dict[int, int](), 0
        while queue:
            node, bits = queue.popleft()
            bits &= ~seen.get(node, 0)
            seen[node] = seen.get(node, 0) | bits
            bits = bits and self._transfer(linked, node, bits)
            if bits and (self._forward or node != 0):
                queue.extend(
                    (following, bits) for following in self._next_memory_nodes(linked, node)
                )
            if (node in linked.final_memory) if self._forward else node == 0:
                leaving |= bits
        return leaving

    def _transfer(self, linked: LinkedFunction, node: int, bits: int) -> int:
        """Record the node if it accesses these regions, and return those that it does not kill."""
        op = linked.graph.ops[node]
        if op == ops.CALL:
            site = linked.site(node)
            if touched := bits & (site.reads if self._forward else site.writes):
                if linked is self._origin:
                    self._own_calls.append(node)
                self._truncated |= len(site.group.targets) > _MOST_CALLEES
                self._enter(site.group.targets[:_MOST_CALLEES], touched)
            written = bits & site.writes
            return (
                bits & ~self._summaries.overwritten_by(linked, site, written) if written else bits
            )
        if op == (ops.LOAD if self._forward else ops.STORE) and bits & linked.bits[node]:
            cell, own = linked.graph.cells[node], self._origin.graph.cells[self._node]
            same = (cell.name, cell.member, cell.kind) == (own.name, own.member, own.kind)
            (self._matching if same else self._possible).append((linked.index, node))
        return bits & ~linked.kills.get(node, 0)

    def _enter(self, functions: Iterable[int], bits: int) -> None:
        touches = self._effects.reads if self._forward else self._effects.writes
        for function in functions:
            if shared := bits & touches(function):
                self._visits.append(_Visit(function, None, shared))

    def _continue_in_callers(self, function: int, bits: int) -> None:
        for group in self._calls.groups_of[function]:
            self._truncated |= len(group.sites) > _MOST_CALLERS
            self._visits += [_Visit(*site, bits) for site in group.sites[:_MOST_CALLERS]]
        if function in self._calls.roots or function in self._calls.mains:
            direct = self._effects.loads if self._forward else self._effects.stores
            others: Iterable[int] = () if self._forward else self._calls.initialisers
            if function in self._calls.roots:
                nearby = range(
                    max(0, function - _FUNCTIONS_NEARBY),
                    min(len(direct), function + _FUNCTIONS_NEARBY),
                )
                others = sorted(nearby, key=lambda other: abs(other - function))
            self._enter((other for other in others if direct[other] & bits), bits)
