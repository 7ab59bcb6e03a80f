"""The two-pass algorithm of Horwitz, Reps and Binkley (HRB), for comparison with AL.

The first pass ascends to callers. The second starts again from all that the first marked, and
descends into callees. With one kind of mark, a further criterion means starting afresh.
"""

from collections.abc import Callable, Iterable

from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import WHOLE, Port, Walk


class TwoPassTraversal(Traversal):
    def __init__(self, program: Program, options: Options, check: Callable[[], None]) -> None:
        super().__init__(program, options, check)
        self._criteria: list[Site] = []
        self._second_pass = False
        self._put_off: list[tuple[Walk, CallSite, Port]] = []

    def add(self, sites: Iterable[Site]) -> None:
        spent, criteria = self.edges(), [*self._criteria, *sites]
        TwoPassTraversal.__init__(self, self.program, self.options, self.check)
        self.spent, self._criteria = spent, criteria
        super().add(criteria)
        self._second_pass = True
        for function, first in list(self.top_walks.items()):
            second = self.below(function)
            second.pending += [(node, ()) for node, mark in enumerate(first.marks) if mark == WHOLE]
            second.pending += first.parts
            second.memory_seen = {}
            for node, bits in first.memory_seen.items():
                second.reach_memory(node, bits)
                second.edges -= 1  # Starting from a mark walks no edge.
        for crossing in self._put_off:
            self.descend(*crossing)
        self.run()

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        if self._second_pass:
            super().descend(caller, site, port)
        else:
            self._put_off.append((caller, site, port))
