"""The stores that a load may see, or the loads that may see a store, as far as a hover can look.

A slice follows these dependences to their end, which in an interpreter is the whole program. This
search takes one step only, goes outward function by function, and stops at a fixed budget. The
budget counts instructions and not time, so that the answer is always the same.
"""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from slicelens.ir import ops
from slicelens.slicing.linked_function import LinkedFunction
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import Summaries

_MOST_INSTRUCTIONS = 3000
"""In other functions."""
_MOST_CALLEES = 4
_MOST_CALLERS = 16
_FUNCTIONS_NEARBY = 300
"""How far to either side to look for what an unseen caller may have run first."""


class Accesses(NamedTuple):
    matching: list[Site]
    """Those that name the same field or kind of cell, nearest first."""
    possible: list[Site]
    """Those that only may overlap, and calls that were not looked into."""
    cut_short: bool


class _Visit(NamedTuple):
    function: int
    call: int | None
    """The index of the call to go on from. None for the function's far end."""
    bits: int


def find_accesses(program: Program, summaries: Summaries, site: Site) -> Accesses:
    linked = summaries.linked(site[0])
    if site[1] in linked.forwarded:
        return Accesses([(site[0], linked.forwarded[site[1]])], [], cut_short=False)
    return _Search(program, summaries, linked, site[1]).run()


class _Search:
    def __init__(
        self, program: Program, summaries: Summaries, home: LinkedFunction, node: int
    ) -> None:
        self._bodies = program.bodies
        self._calls = program.linkage.calls
        self._effects = program.linkage.effects
        self._summaries = summaries
        self._home, self._node = home, node
        self._forward = home.graph.ops[node] == ops.STORE
        self._matching: list[Site] = []
        self._possible: list[Site] = []
        self._own_calls: list[int] = []
        self._visits: deque[_Visit] = deque()
        self._cut_short = False

    def run(self) -> Accesses:
        home, budget = self._home, _MOST_INSTRUCTIONS
        self._go_on_from(home, self._node, home.bits[self._node])
        own_calls = [(home.index, node) for node in self._own_calls]
        seen: set[_Visit] = set()
        while self._visits:
            visit = self._visits.popleft()
            size = len(self._bodies[visit.function].function.ops)
            if visit not in seen and size <= budget:
                budget -= size
                self._visit(visit)
            else:
                self._cut_short |= visit not in seen
            seen.add(visit)
        unexplored = [s for s in own_calls if self._cut_short or home.site(s[1]).group.unseen]
        return Accesses(self._matching, unexplored + self._possible, self._cut_short)

    def _visit(self, visit: _Visit) -> None:
        linked = self._summaries.linked(visit.function)
        if visit.call is None:
            starts = [0] if self._forward else sorted(linked.final_memory)
            self._walk(linked, starts, visit.bits)
        else:
            site = linked.site(linked.call_nodes[visit.call])
            bits = visit.bits & (site.writes if self._forward else site.reads)
            self._go_on_from(linked, site.node, bits)

    def _go_on_from(self, linked: LinkedFunction, node: int, bits: int) -> None:
        leaving = self._walk(linked, self._beyond(linked, node), bits)
        leaving |= bits if self._forward and node in linked.final_memory else 0
        if leaving:
            self._leave(linked.index, leaving)

    def _beyond(self, linked: LinkedFunction, node: int) -> list[int]:
        """The states of memory that come next."""
        graph = linked.graph
        if self._forward:
            return graph.dependants().memory_users.get(node, [])
        return (
            list(graph.sources[node]) if graph.ops[node] == ops.MEMORY_PHI else [graph.memory[node]]
        )

    def _walk(self, linked: LinkedFunction, starts: list[int], bits: int) -> int:
        """Returns the regions that reach the end of the function."""
        self._summaries.check()
        queue, seen, leaving = deque((node, bits) for node in starts), dict[int, int](), 0
        while queue:
            node, bits = queue.popleft()
            bits &= ~seen.get(node, 0)
            seen[node] = seen.get(node, 0) | bits
            bits = bits and self._pass(linked, node, bits)
            if bits and (self._forward or node != 0):
                queue.extend((following, bits) for following in self._beyond(linked, node))
            if (node in linked.final_memory) if self._forward else node == 0:
                leaving |= bits
        return leaving

    def _pass(self, linked: LinkedFunction, node: int, bits: int) -> int:
        """Notes what the node does with these regions, and returns those that live on."""
        op = linked.graph.ops[node]
        if op == ops.CALL:
            site = linked.site(node)
            if touched := bits & (site.reads if self._forward else site.writes):
                if linked is self._home:
                    self._own_calls.append(node)
                self._cut_short |= len(site.group.targets) > _MOST_CALLEES
                self._enter(site.group.targets[:_MOST_CALLEES], touched)
            written = bits & site.writes
            return (
                bits & ~self._summaries.overwritten_by(linked, site, written) if written else bits
            )
        if op == (ops.LOAD if self._forward else ops.STORE) and bits & linked.bits[node]:
            cell, own = linked.graph.details[node], self._home.graph.details[self._node]
            same = (cell.name, cell.member, cell.kind) == (own.name, own.member, own.kind)
            (self._matching if same else self._possible).append((linked.index, node))
        return bits & ~linked.kills.get(node, 0)

    def _enter(self, functions: Iterable[int], bits: int) -> None:
        touches = self._effects.reads if self._forward else self._effects.writes
        for function in functions:
            if shared := bits & touches(function):
                self._visits.append(_Visit(function, None, shared))

    def _leave(self, function: int, bits: int) -> None:
        for group in self._calls.groups_of[function]:
            self._cut_short |= len(group.sites) > _MOST_CALLERS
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
