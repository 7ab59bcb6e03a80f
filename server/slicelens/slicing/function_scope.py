"""Function scope: the traversals that stay in the criterion's `Neighbourhood`.

The grades `value` and `reach` need no more than that. What is `carried` depends on the callers,
for which `LocalState` stands in. That is generous, and the same at any size of program.
"""

from collections.abc import Iterable, Sequence
from typing import Final

from slicelens.slicing.cores import OfUnits
from slicelens.slicing.linked_function import NO_NODE, CallSite
from slicelens.slicing.local_state import LocalState
from slicelens.slicing.neighbourhood import Neighbourhood
from slicelens.slicing.one_call import OneCallTraversal
from slicelens.slicing.options import REACH, VALUE, Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import NoSummaries, Summaries
from slicelens.slicing.tags import Tag
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import (
    Port,
    Seen,
)

_UNITS_KEPT: Final = 32
LONG_FUNCTION = 1500
"""Instructions."""


def has_no_past(program: Program, function: int) -> bool:
    """It runs once, and leaves nothing running that its callers could give its outputs to."""
    calls = program.linkage.calls
    lingers = program.linkage.lasting.late_reads[function] and calls.groups_of[function]
    return calls.runs_once(function) and not lingers


def _shared_guard(summaries: Summaries, function: int, nodes: Sequence[int]) -> int:
    """Most of a long function, such as an interpreter's loop, lies under one branch. All that this
    depends on is walked once, for all the criteria that depend on it. For the `value` grade they
    must also lead back to it, so that it can be their anchor. Otherwise `NO_NODE`."""
    graph, options = summaries.linked(function).graph, summaries.options
    if options.forward or options.thin or graph.size < LONG_FUNCTION or graph.flow is None:
        return NO_NODE
    guard = graph.widest_guard()
    if summaries.plain is not None:
        kept = graph.value_guards([guard]).kept
        if kept is None or not all(kept[graph.flow.block_of(node)] for node in nodes):
            return NO_NODE
    walk = summaries.walk_to(function, nodes)
    for node in nodes:
        walk.reach(node, ())
    return guard if walk.leads_to(guard) else NO_NODE


class LocalOneCall(OneCallTraversal):
    """The grade `value`, or `value` and `reach`, in the criterion's unit."""

    def __init__(
        self,
        program: Program,
        summaries: Summaries,
        near: Neighbourhood,
        function: int,
        nodes: Sequence[int],
    ) -> None:
        guard = _shared_guard(summaries, function, nodes)
        super().__init__(program, summaries, function, nodes if guard == NO_NODE else [guard])
        self._guard = guard
        self._program = program
        self._near = near
        self.walks.fence.inside = near.functions
        self._left: set[int] = set()
        if self.plain is not None:
            self.plain = LocalOneCall(program, self.plain.summaries, near, function, nodes)

    def add(self, sites: Iterable[Site]) -> None:
        guard, self._guard = self._guard, NO_NODE
        if guard != NO_NODE:
            self._take_over_guard(guard)
        super().add(sites)

    def _take_over_guard(self, guard: int) -> None:
        function, kept = self.walks.fence.barred, self._program.cores.of_units
        grade = REACH if self.summaries.plain is None else VALUE
        key = self.summaries.options._replace(grade=grade), function
        if key not in kept:
            other = LocalOneCall(self._program, self.summaries, self._near, function, [guard])
            other.walks.top(function).reach(guard, ())
            other.run()
            _keep(kept, key, other)
        _take_over(kept[key], self)

    def ascend(self, function: int, ports: list[Port]) -> None:
        back = function in self._near.escaping and function not in self._left
        self._left.add(function)
        self._near.ascend(self, function, ports, back)

    def enter_callees(self, site: CallSite, port: Port) -> None:
        self._near.descend(self, site, port)

    def enter_callbacks(self, site: CallSite, port: Port) -> None:
        self._near.call_back(self.plain or self, site, port, self._near.escaping)


class LocalTraversal(Traversal):
    """All grades in the criterion's unit. With `once`, its outputs do not come back as inputs."""

    def __init__(
        self, program: Program, summaries: Summaries, near: Neighbourhood, once: bool
    ) -> None:
        super().__init__(summaries)
        self._program = program
        self._near = near
        self._once = once
        self._has_feedback = False
        self._left: set[int] = set()
        self._recursive = [*near.escaping, near.unit[0]]
        self.walks.fence.inside = near.functions
        self.shared = self._state = LocalState(program, self.walks, near.unit)

    def add(self, sites: Iterable[Site]) -> None:
        if self._state.is_sure_to_feed_back():
            self._take_over_feedback()
        super().add(sites)
        if self._state.feeds_back:
            self._take_over_feedback()

    def _take_over_feedback(self) -> None:
        """What may matter to another call is the same for all criteria, so it is walked once. It
        is most of the function anyway, so it is not worth a summary of each output of each call."""
        if self._has_feedback or self._once:
            return
        self._has_feedback = True
        kept, key = self._program.cores.of_units, (self.summaries.options, self._near.unit[0])
        if key not in kept:
            other = LocalTraversal(self._program, NoSummaries(self.summaries), self._near, False)
            other._state.feed_back()
            other.run()
            _keep(kept, key, other)
        _take_over(kept[key], self)

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        super().leave(tag, function, ports)
        if tag == Tag.TOP:
            self._state.leave_through(function, ports)

    def ascend(self, function: int, ports: list[Port]) -> None:
        back = function in self._recursive and function not in self._left
        self._left.add(function)
        self._near.ascend(self, function, ports, back)

    def enter_callees(self, site: CallSite, port: Port) -> None:
        self._near.descend(self, site, port)
        if site.group.coarse and not self.summaries.options.forward:
            self._state.search_everywhere(self._near.unit[0], site.late_reads)

    def enter_callbacks(self, site: CallSite, port: Port) -> None:
        self._near.call_back(self, site, port, self._recursive)


def _keep(kept: OfUnits, key: tuple[Options, int], finished: Traversal) -> None:
    seen: dict[int, Seen] = {}
    for function, nodes in finished.nodes().items():
        seen[function] = finished.walks.top(function).seen()
        seen[function].calls.update(nodes.difference(finished.walks.top(function).nodes()))
    if len(kept) >= _UNITS_KEPT:
        del kept[next(iter(kept))]
    kept[key] = seen


def _take_over(seen: dict[int, Seen], traversal: Traversal) -> None:
    for function, states in seen.items():
        traversal.walks.top(function).absorb(states)
