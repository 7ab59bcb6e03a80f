"""The traversal that takes over the program's core when it runs into it, and that finds the core.

`cores.py` says why that gives the same slice.
"""

import sys
from collections.abc import Callable, Iterable
from typing import Final

from slicelens.slicing import hubs
from slicelens.slicing.cores import Core
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.traversal import Tag, Traversal
from slicelens.slicing.walk import Port, Walk

LEAST_WALKS = 100
"""Until a traversal has made this many, no core is looked at or looked for."""
FIRST_STRIDE = 16
_SEARCH_SHARE: Final = 32
_CORE_SHARE: Final = 4
"""The search begins at one in so many of the functions, and a core has one in so many."""


class _HubReachedError(Exception):
    pass


class CoreTraversal(Traversal):
    """Until it has the core, it takes only the first few of a step's thousands of callers or
    stores, and the others once those have led nowhere: mostly the first few lead to the hub."""

    def __init__(self, program: Program, options: Options, check: Callable[[], None]) -> None:
        super().__init__(program, options, check)
        self._criteria: list[Site] = []
        self._visits: dict[int, int] = {}
        self._search_at = max(LEAST_WALKS, self.calls.functions // _SEARCH_SHARE)
        self._stride = FIRST_STRIDE
        self._later_calls: list[tuple[list[tuple[int, int]], list[Port] | None]] = []
        self._later_meetings: list[tuple[list[int], int]] = []

    def add(self, sites: Iterable[Site]) -> None:
        new = list(sites)
        self._criteria += new
        try:
            super().add(new)
        except _HubReachedError:
            spent, criteria = self.edges(), self._criteria
            CoreTraversal.__init__(self, self.program, self.options, self.check)
            self.spent = spent
            self._stride = sys.maxsize >> 2
            hubs.take_over(self.program.cores.known[self.options], self)
            super().add(criteria)

    def resume_each(self, calls: list[tuple[int, int]], ports: list[Port] | None) -> None:
        if len(calls) > self._stride:
            self._later_calls.append((calls[self._stride :], ports))
        super().resume_each(calls[: self._stride], ports)

    def meet_each(self, functions: list[int], bits: int) -> None:
        if len(functions) > self._stride:
            self._later_meetings.append((functions[self._stride :], bits))
        super().meet_each(functions[: self._stride], bits)

    def rise(self) -> bool:
        if super().rise():
            return True
        calls, self._later_calls = self._later_calls, []
        meetings, self._later_meetings = self._later_meetings, []
        if not calls and not meetings:
            return False
        self._stride *= 4
        for rest, ports in calls:
            self.resume_each(rest, ports)
        for functions, bits in meetings:
            self.meet_each(functions, bits)
        return True

    def finish(self, tag: Tag, walk: Walk) -> None:
        if self.core is not None:
            return
        if tag == Tag.TOP:
            self._visits[walk.linked.index] = self._visits.get(walk.linked.index, 0) + 1
        count = len(self.top_walks) + len(self.descended_walks)
        if count < LEAST_WALKS:
            return
        core = self.program.cores.known.get(self.options)
        if core is None and count >= self._search_at:
            self._search_at = 2 * count
            core = self._search()
        if core is not None and hubs.is_reached(core.hub, self):
            raise _HubReachedError

    def _search(self) -> Core | None:
        """All searches that fail together cost about one walk of the whole program."""
        tried = self.program.cores.tried.setdefault(self.options, {})
        wasted = sum(tried.values())
        allowed = min(wasted + self._search_at, self.calls.functions)
        for hub in hubs.candidates(self, self._visits):
            if wasted >= allowed:
                break
            if hub in tried:
                continue
            traversal = Traversal(self.program, self.options, self.check)
            hubs.start_at(hub, traversal)
            traversal.run()
            self.spent += traversal.edges()
            size = len(traversal.top_walks.keys() | traversal.descended_walks.keys())
            if size * _CORE_SHARE >= self.calls.functions:
                core = hubs.core_of(traversal, hub)
                self.program.cores.known[self.options] = core
                return core
            tried[hub] = max(size, 1)
            wasted += tried[hub]
        return None
