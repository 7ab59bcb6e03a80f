"""Finds the stores that one load may read, or the loads that may read one store.

Near the access, the search follows each function's graph, so it knows what is overwritten on the
way, and through which calls it came. Graphs take time to build, so after a fixed number of
instructions it goes on over the call graph alone. That finds all the rest, and perhaps a store that
a later one always overwrites. The budget counts instructions, so the answer is always the same.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Container
from typing import NamedTuple

from slicelens.explanations.calls import calls_of, group_at
from slicelens.explanations.contexts import Context, Entry
from slicelens.explanations.directions import Direction
from slicelens.explanations.unordered import Unordered
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.program import Site

MOST_INSTRUCTIONS = 4000
_MOST_CALLERS = 24


class Access(NamedTuple):
    """A load, a store, or a call of unseen code."""

    node: int
    context: Context
    carried: bool
    """It happens at an unknown time, or in another call of the criterion's function."""

    @property
    def site(self) -> Site:
        return self.context.function, self.node


class _Visit(NamedTuple):
    """A function that is still to be searched for the regions `bits`."""

    function: int
    node: int | None
    """Where to go on from. None for all of a callee."""
    bits: int
    carried: bool
    context: Context | None
    """The way back to its callers. None if the search is not to go there."""


class AccessSearch:
    """`home` is the criterion's function."""

    def __init__(self, direction: Direction, unordered: Unordered, home: int, budget: int) -> None:
        self._direction = direction
        self._unordered = unordered
        self._program = direction.program
        self._calls = direction.linkage.calls
        self._home = home
        self._budget = budget
        self._visits: deque[_Visit] = deque()
        self._seen: dict[tuple[int, bool], dict[int, int]] = {}
        self._entries: set[Entry] = set()
        self._carried: dict[Site, bool] = {}
        """All that has been found, nearest first."""
        self._in_any_context: set[Site] = set()
        self._roughly = _RoughSearch(direction)
        self._anywhere = self._anywhere_but_from_main = 0

    def run(self, context: Context, node: int, bits: int, *, upward: bool = True) -> list[Access]:
        """Without `upward`, only in the node's function and its callees."""
        function, unordered = context.function, self._unordered
        for other in self._direction.forwarded(self._direction.linked(function), node):
            self._carried[function, other] = False
        self._entries |= context.entries
        self._visit(_Visit(function, node, bits, False, context if upward else None))
        while self._visits:
            self._visit_if_affordable(self._visits.popleft())
        self._add_rough(function, self._roughly, carried=False)
        if upward:
            self._anywhere |= unordered.in_other_threads(function, node, bits)
            self._add_anywhere(function, self._anywhere, ())
            from_main = self._direction.linkage.points_to.from_main
            self._add_anywhere(function, self._anywhere_but_from_main, from_main)
            if self._direction.forward and self._leaves(function, bits):
                self._add_later_calls(function, bits)
        return self._accesses()

    def _leaves(self, function: int, bits: int) -> bool:
        """Forward: the store may still be there when its function ends, or calls unseen code."""
        linked, seen = self._direction.linked(function), self._seen[function, True]
        ends = [
            *linked.final_memory,
            *(n for n in linked.call_nodes if linked.site(n).group.unseen),
        ]
        return any(seen.get(state, 0) & bits for state in ends)

    def _accesses(self) -> list[Access]:
        contexts: dict[int, Context] = {}
        found = []
        for (function, node), carried in self._carried.items():
            if (function, node) in self._in_any_context:
                found.append(Access(node, Context.open(function), carried))
                continue
            if function not in contexts:
                contexts[function] = Context.among(function, self._entries)
            found.append(Access(node, contexts[function], carried))
        return found

    def _visit_if_affordable(self, visit: _Visit) -> None:
        size = len(self._program.bodies[visit.function].function.ops)
        if (visit.function, visit.context is not None) in self._seen:
            self._visit(visit)
        elif size <= self._budget:
            self._budget -= size
            self._visit(visit)
        elif visit.node is None:
            self._roughly.descend(visit.function, visit.bits)
        else:
            self._roughly.resume((visit.function, visit.node), visit.bits)

    def _visit(self, visit: _Visit) -> None:
        function, node, bits, carried, context = visit
        direction = self._direction
        linked = direction.linked(function)
        if node is not None and self._seen and node in linked.call_nodes:
            bits &= direction.near_bits(linked.site(node))
        seen = self._seen.setdefault((function, context is not None), {})
        scan = direction.scan(linked, node, bits, seen)
        for access in scan.accesses:
            self._note((function, access), carried)
        for site, touched in scan.calls:
            self._descend(function, site, touched, carried)
        if scan.leaving and context is not None:
            self._ascend(context, scan.leaving, carried)

    def _note(self, site: Site, carried: bool) -> None:
        self._carried[site] = carried and self._carried.get(site, True)

    def _descend(self, function: int, site: CallSite, bits: int, carried: bool) -> None:
        group = site.group
        if group.unseen and site.node in self._unordered.accesses(function, bits):
            self._note((function, site.node), carried)
        if group.callbacks:
            self._roughly.descend(group.callbacks.vertex, bits)
        if group.wide:
            self._roughly.descend(group.vertex, bits)
            return
        for callee in group.targets:
            if touched := bits & self._direction.far_bits(callee):
                self._entries.add(Entry(callee, function, site.node))
                again = carried or callee == self._home
                self._visits.append(_Visit(callee, None, touched, again, None))

    def _ascend(self, context: Context, bits: int, carried: bool) -> None:
        function = context.function
        for call, outer in context.callers():
            self._visits.append(_Visit(*call, bits, carried, outer))
        if not context.is_open:
            return
        self._leave_program(function, bits)
        groups = self._calls.groups_of[function]
        count = sum(len(group.sites) for group in groups)
        if count > _MOST_CALLERS or any(group.called_back_by for group in groups):
            self._roughly.ascend(function, bits)
            return
        for call in calls_of(self._program, function):
            outer = Context.open(call[0])
            self._entries |= outer.entries
            self._visits.append(_Visit(*call, bits, carried, outer))

    def _leave_program(self, function: int, bits: int) -> None:
        """The regions get to where the system, or a caller outside, has called the function."""
        for other in self._unordered.at_start(function):
            if touched := bits & self._direction.far_bits(other):
                self._entries |= Context.open(other).entries
                self._visits.append(_Visit(other, None, touched, False, None))
        if not self._direction.forward:
            lasting, but = self._unordered.left_for(function, bits)
            if but:
                self._anywhere_but_from_main |= lasting
            else:
                self._anywhere |= lasting

    def _add_rough(self, function: int, search: "_RoughSearch", *, carried: bool) -> None:
        if not search.bits:
            return
        unordered, forward = self._unordered, self._direction.forward
        accessors = unordered.accessors(function, search.bits)
        search.run()
        for top in search.tops:
            if not forward or top in self._calls.initialisers:
                self._leave_program(top, search.bits)
        while self._visits:
            search.descend(self._visits.pop().function, search.bits)
        search.run()
        for other in accessors:
            for node in unordered.accesses(other, search.bits) if search.has_met(other) else ():
                is_settled = carried and (other, node) in self._in_any_context
                if not is_settled and search.reaches((other, node)):
                    self._add_in_any_context((other, node), carried or other == self._home)

    def _add_anywhere(self, function: int, bits: int, but: Container[int]) -> None:
        bits = self._unordered.with_twins(bits)
        for other in self._unordered.accessors(function, bits) if bits else ():
            self._direction.summaries.check()
            for node in () if other in but else self._unordered.accesses(other, bits):
                self._add_in_any_context((other, node), other not in self._calls.initialisers)

    def _add_later_calls(self, function: int, bits: int) -> None:
        search = _RoughSearch(self._direction)
        for root, read in self._unordered.later_roots(function, bits):
            search.descend(root, read)
        self._add_rough(function, search, carried=function not in self._calls.initialisers)

    def _add_in_any_context(self, site: Site, carried: bool) -> None:
        self._note(site, carried)
        self._in_any_context.add(site)


def accesses_during(direction: Direction, call: Site, bits: int) -> list[Site]:
    """The stores to the regions that a call may lead to, or forward the loads."""
    unordered, search = Unordered(direction), _RoughSearch(direction)
    search.descend(group_at(direction.program, call).vertex, bits)
    search.run()
    own = [call] if call[1] in unordered.accesses(call[0], bits) else []
    return own + [
        (function, node)
        for function in unordered.accessors(call[0], bits)
        if search.has_met(function)
        for node in unordered.accesses(function, bits)
    ]


class _RoughSearch:
    """Finds what may run before some places, or forward after them, from the call graph and the
    order of the text. It treats all regions alike, and knows of nothing that overwrites them."""

    def __init__(self, direction: Direction) -> None:
        self.bits = 0
        self.tops: list[int] = []
        """The functions whose callers have been gone into."""
        self._direction = direction
        self._program = direction.program
        self._calls = direction.linkage.calls
        self._to_descend: list[int] = []
        self._to_ascend: list[int] = []
        self._to_resume: list[Site] = []
        self._tried: set[int] = set()
        self._whole: set[int] = set()
        """The vertices of the call graph that may run in full."""
        self._parts: dict[int, range] = {}
        """For a caller, its nodes that may run."""
        self._ascended: set[int] = set()

    def descend(self, vertex: int, bits: int) -> None:
        self.bits |= bits
        self._to_descend.append(vertex)

    def ascend(self, function: int, bits: int) -> None:
        self.bits |= bits
        self._to_ascend.append(function)

    def resume(self, call: Site, bits: int) -> None:
        self.bits |= bits
        self._to_resume.append(call)

    def has_met(self, function: int) -> bool:
        return function in self._whole or function in self._parts

    def reaches(self, site: Site) -> bool:
        return site[0] in self._whole or site[1] in self._parts.get(site[0], ())

    def run(self) -> None:
        while self._to_resume or self._to_ascend:
            self._direction.summaries.check()
            while self._to_resume:
                self._resume(*self._to_resume.pop())
            while self._to_ascend:
                self._ascend(self._to_ascend.pop())
        pending, successors = self._to_descend, self._calls.successors
        while pending:
            vertex = pending.pop()
            if vertex not in self._tried:
                self._tried.add(vertex)
                if self._direction.far_bits(vertex) & self.bits:
                    self._whole.add(vertex)
                    pending += successors[vertex]

    def _ascend(self, function: int) -> None:
        if function in self._ascended:
            return
        self._ascended.add(function)
        self.tops.append(function)
        for group in self._calls.groups_of[function]:
            if group.vertex not in self._ascended:
                self._ascended.add(group.vertex)
                if group.called_back_by:
                    self._to_descend.append(group.vertex)
                for each in (group, *group.called_back_by):
                    for caller, index in each.sites:
                        node = self._program.bodies[caller].index.calls[index]
                        self._to_resume.append((caller, node))

    def _resume(self, caller: int, call: int) -> None:
        body, known = self._program.bodies[caller], self._parts.get(caller)
        nodes = body.index.calls
        end = len(body.index.pointers)
        if body.facts.calls[bisect_left(nodes, call)].repeats:
            part = range(end)
        else:
            part = range(call + 1, end) if self._direction.forward else range(call)
        if known is None or len(part) > len(known):
            self._parts[caller] = part
            groups = self._calls.callees[caller][
                bisect_left(nodes, part.start) : bisect_left(nodes, part.stop)
            ]
            self._to_descend += [group.vertex for group in groups]
            self._to_ascend.append(caller)
