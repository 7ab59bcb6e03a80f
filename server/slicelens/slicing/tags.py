"""The tags of the AL algorithm, and its worklist.

The paper tags single vertices. Here a function has one `Walk` for each tag, which holds all the
vertices of that function that were reached with it.
"""

import heapq
import sys
from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import partial
from typing import Final

from slicelens.slicing.call_ports import touched_part
from slicelens.slicing.cores import Core
from slicelens.slicing.fence import Fence
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.walk import Port, Walk, marked_nodes, merged_marks

Nodes = dict[int, set[int]]
"""Some nodes of each of some functions."""

ALL_AT_ONCE: Final = sys.maxsize >> 2


class Tag(IntEnum):
    """How a vertex was reached. One that was not reached has no tag, which is the lowest."""

    DESCENDED = 1
    """By going down into a callee. The call's summary edges already stand for the way back up."""
    TOP = 2
    """Without going down: it is in the criterion's function, or in a caller of that."""


class TaggedWalks:
    """The walks of one traversal, and a queue for each tag of those that have work to do."""

    def __init__(self, summaries: Summaries, new_walk: Callable[[int], Walk]) -> None:
        self.summaries = summaries
        self.new_walk = new_walk
        self.new_searcher = new_walk
        """Makes the walks of a `ContentSearch`."""
        self.top_walks: dict[int, Walk] = {}
        self.descended_walks: dict[int, Walk] = {}
        self.other_walks: list[Walk] = []
        """Further walks of functions that need more than one for a tag."""
        self.fence = Fence()
        self.core: Core | None = None
        """What counts as walked from the start."""
        self.batch_size = ALL_AT_ONCE
        """How many of the functions that one step leads to are taken at once."""
        self._heights = summaries.linkage.calls.component_of
        self._queues: dict[Tag, list[tuple[int, int, Walk]]] = {tag: [] for tag in Tag}
        self._serial = 0
        self._not_absorbed: set[int] = set()
        """The functions whose `TOP` walk may have seen more than their `DESCENDED` one knows."""
        self._postponed: list[tuple[Sequence[int], Callable[[int], None]]] = []

    def top(self, function: int) -> Walk:
        """The function's walk with the tag `TOP`, queued to run."""
        self._not_absorbed.add(function)
        return self._walk(Tag.TOP, self.top_walks, function)

    def top_at(self, function: int, node: int) -> Walk:
        """The same, for a walk that comes into the function at this call or store."""
        return self.top(function)

    def descended(self, function: int) -> Walk:
        """The one with the tag `DESCENDED`. It skips all that has the higher tag."""
        walk = self._walk(Tag.DESCENDED, self.descended_walks, function)
        if function in self._not_absorbed:
            self._not_absorbed.remove(function)
            if not self.top_walks[function].has_skipped:
                walk.absorb(self.top_walks[function].seen())
        return walk

    def enter(self, tag: Tag, function: int, port: Port) -> None:
        """Go into a function at one of its outputs, or forward at one of its inputs."""
        part = touched_part(self.summaries, function, port)
        if part is None:
            return
        if not self.fence.is_open(function):
            self.fence.hold(function, partial(self.enter, tag, function, part))
        else:
            (self.top(function) if tag == Tag.TOP else self.descended(function)).enter(part)

    def _walk(self, tag: Tag, walks: dict[int, Walk], function: int) -> Walk:
        walk = walks.get(function)
        if walk is None:
            self.fence.count(function)
            walk = walks[function] = self.new_walk(function)
            if tag == Tag.TOP and function != self.fence.barred:
                walk.skipped_callee = self.fence.barred
            if self.core is not None:
                marks = (self.core.top if tag == Tag.TOP else self.core.marks).get(function, b"")
                walk.marks = merged_marks(walk.marks, marks)
        self.schedule(tag, walk)
        return walk

    def schedule(self, tag: Tag, walk: Walk) -> None:
        """Callees go first on the way up and last on the way down, so that all the work for a
        function has arrived when its turn comes."""
        if not walk.queued:
            walk.queued = True
            self._serial += 1
            height = self._heights[walk.linked.index]
            rank = height if tag == Tag.TOP else -height
            heapq.heappush(self._queues[tag], (rank, self._serial, walk))

    def take(self, tag: Tag) -> Walk | None:
        queue = self._queues[tag]
        if not queue:
            return None
        walk = heapq.heappop(queue)[2]
        walk.queued = False
        return walk

    def for_each(self, items: Sequence[int], action: Callable[[int], None]) -> None:
        """Act on one batch of the items now, and leave the rest to `resume_postponed`."""
        if len(items) > self.batch_size:
            self._postponed.append((items[self.batch_size :], action))
        for item in items[: self.batch_size]:
            self.summaries.check()
            action(item)

    def resume_postponed(self) -> bool:
        """Take a larger batch of all that is postponed. Returns whether there was any."""
        postponed, self._postponed = self._postponed, []
        if postponed:
            self.batch_size *= 4
        for items, action in postponed:
            self.for_each(items, action)
        return bool(postponed)

    def all(self) -> list[Walk]:
        return [*self.top_walks.values(), *self.descended_walks.values(), *self.other_walks]


def nodes_of(walks: list[Walk], core: Core | None) -> Nodes:
    found: Nodes = {}
    for function, marks in core.marks.items() if core else ():
        nodes = marked_nodes(marks, len(marks))
        if nodes:
            found[function] = nodes
    for walk in walks:
        nodes = walk.nodes()
        if walk.linked.index in found:
            found[walk.linked.index] |= nodes
        elif nodes:
            found[walk.linked.index] = nodes
    return found
