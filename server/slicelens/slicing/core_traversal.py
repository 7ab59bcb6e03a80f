"""The traversal that takes over the program's core when it runs into it, and that finds the core.

`cores.py` says why that gives the same slice.
"""

from collections.abc import Iterable
from typing import Final

from slicelens.slicing import hubs
from slicelens.slicing.cores import Core
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.tags import Tag
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import Walk

LEAST_WALKS = 100
"""Until a traversal has made this many, no core is looked at or looked for."""
FIRST_BATCH = 16
_SEARCH_SHARE: Final = 32
_CORE_SHARE: Final = 4
"""The search begins at one in so many of the functions, and a core has one in so many."""


class _HubReachedError(Exception):
    pass


class CoreTraversal(Traversal):
    """Until it has the core, it takes only the first few of a step's thousands of callers or
    stores, and the others once those have led nowhere: mostly the first few lead to the hub."""

    def __init__(self, program: Program, summaries: Summaries) -> None:
        super().__init__(summaries)
        self.program = program
        self.options = summaries.options
        self.walks.batch_size = FIRST_BATCH
        self._criteria: list[Site] = []
        self._visits: dict[int, int] = {}
        self._search_at = max(LEAST_WALKS, self.calls.functions // _SEARCH_SHARE)
        self._spent = 0
        """The edges that were walked for this traversal, but not in its walks."""

    def add(self, sites: Iterable[Site]) -> None:
        new = list(sites)
        self._criteria += new
        try:
            super().add(new)
        except _HubReachedError:
            self._spent = self.edges()
            Traversal.__init__(self, self.summaries)
            hubs.take_over(self.program.cores.known[self.options], self)
            super().add(self._criteria)

    def edges(self) -> int:
        return self._spent + super().edges()

    def serve(self, tag: Tag, walk: Walk) -> None:
        super().serve(tag, walk)
        if self.walks.core is not None:
            return
        if tag == Tag.TOP:
            self._visits[walk.linked.index] = self._visits.get(walk.linked.index, 0) + 1
        count = len(self.walks.top_walks) + len(self.walks.descended_walks)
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
            traversal = Traversal(self.summaries)
            hubs.start_at(hub, traversal)
            traversal.run()
            self._spent += traversal.edges()
            size = len(traversal.walks.top_walks.keys() | traversal.walks.descended_walks.keys())
            if size * _CORE_SHARE >= self.calls.functions:
                core = hubs.core_of(traversal, hub)
                self.program.cores.known[self.options] = core
                return core
            tried[hub] = max(size, 1)
            wasted += tried[hub]
        return None
