"""The two-pass algorithm of Horwitz, Reps and Binkley (HRB), for comparison with AL.

The first pass ascends to callers. The second starts again from all that the first marked, and
descends into callees. With one kind of mark, a further criterion means starting afresh.
"""

from collections.abc import Iterable

from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.program import Site
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import WHOLE, Port, Walk


class TwoPassTraversal(Traversal):
    def __init__(self, summaries: Summaries) -> None:
        super().__init__(summaries)
        self._spent = 0
        self._criteria: list[Site] = []
        self._second_pass = False
        self._put_off: list[tuple[Walk, CallSite, Port]] = []

    def add(self, sites: Iterable[Site]) -> None:
        spent, criteria = self.edges(), [*self._criteria, *sites]
        TwoPassTraversal.__init__(self, self.summaries)
        self._spent, self._criteria = spent, criteria
        super().add(criteria)
        self._second_pass = True
        for function, first in list(self.walks.top_walks.items()):
            second = self.walks.descended(function)
            second.pending += [(node, ()) for node, mark in enumerate(first.marks) if mark == WHOLE]
            second.pending += first.parts
            second.memory_seen = {}
            for node, bits in first.memory_seen.items():
                second.reach_memory(node, bits)
                second.edges -= 1  # Starting from a mark walks no edge.
        for crossing in self._put_off:
            self.descend(*crossing)
        self.run()

    def edges(self) -> int:
        return self._spent + super().edges()

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        if self._second_pass:
            super().descend(caller, site, port)
        else:
            self._put_off.append((caller, site, port))
