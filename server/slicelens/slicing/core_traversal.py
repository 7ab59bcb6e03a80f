"""The traversal that takes over the program's core when it runs into it, and that finds the core.

`cores.py` says why that gives the same slice.
"""

from collections.abc import Callable
from typing import Final

from slicelens.slicing.boundaries import Boundaries, Ports
from slicelens.slicing.cores import Core
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.slicing.traversal import Tag, Traversal
from slicelens.slicing.walk import PART, WHOLE, Port, Walk, marked_nodes, merged_marks

LEAST_WALKS = 100
"""Until a traversal has made this many, no core is looked at or looked for."""
_SEARCH_SHARE: Final = 32
_CORE_SHARE: Final = 4
"""The search begins at one in so many of the functions, and a core has one in so many."""
_MOST_TRIED: Final = 24


class CoreTraversal(Traversal):
    def __init__(self, program: Program, options: Options, check: Callable[[], None]) -> None:
        super().__init__(program, options, check)
        self._core: Core | None = None
        self._visits: dict[int, int] = {}
        self._search_at = max(LEAST_WALKS, self.calls.functions // _SEARCH_SHARE)
        self._search_edges = 0

    def nodes(self) -> dict[int, set[int]]:
        found = super().nodes()
        if self._core is not None:
            for function, marks in self._core.marks.items():
                nodes = marked_nodes(marks, len(marks))
                if function in found:
                    found[function] |= nodes
                elif nodes:
                    found[function] = nodes
        return found

    def edges(self) -> int:
        return super().edges() + self._search_edges

    def prepare(self, tag: Tag, walk: Walk) -> None:
        if self._core is not None:
            marks = (self._core.top if tag == Tag.TOP else self._core.marks).get(walk.linked.index)
            if marks is not None:
                walk.marks = merged_marks(walk.marks, marks)

    def finish(self, tag: Tag, walk: Walk) -> None:
        if self._core is not None:
            return
        if tag == Tag.TOP:
            self._visits[walk.linked.index] = self._visits.get(walk.linked.index, 0) + 1
        count = len(self.top_walks) + len(self.descended_walks)
        if count < LEAST_WALKS:
            return
        core = self.program.cores.get(self.options)
        if core is None and count >= self._search_at:
            self._search_at = 2 * count
            core = self._search()
        if core is not None:
            at_hub = self.top_walks.get(core.hub[0])
            if at_hub is not None and at_hub.marks[core.hub[1]] == WHOLE:
                self._take_over(core)

    def _take_over(self, core: Core) -> None:
        self._core = core
        for walk in self.top_walks.values():
            self.prepare(Tag.TOP, walk)
        for walk in self.descended_walks.values():
            self.prepare(Tag.DESCENDED, walk)
        self.descended.count_as_crossed(core.descended)
        self.ascended.count_as_crossed(core.ascended)
        self.called_back |= core.called_back
        for broadcasts, seen in zip(self.broadcasts(), core.broadcast, strict=True):
            broadcasts.count_as_searched(seen)

    def _search(self) -> Core | None:
        """A function that this walk keeps coming back to is one that others will soon reach."""
        tried = self.program.cores.tried.setdefault(self.options, set())
        often = sorted(self._visits, key=self._visits.__getitem__, reverse=True)
        wasted = 0
        for function in often:
            marks = self.top_walks[function].marks[: self.top_walks[function].graph.size]
            node = marks.find(WHOLE) if self.options.forward else marks.rfind(WHOLE)
            if len(tried) >= _MOST_TRIED or wasted > self._search_at:
                break
            if node < 0 or function in tried:
                continue
            traversal = Traversal(self.program, self.options, self.check)
            traversal.top(function).reach(node, ())
            traversal.run()
            self._search_edges += traversal.edges()
            size = len(traversal.top_walks.keys() | traversal.descended_walks.keys())
            if size * _CORE_SHARE >= self.calls.functions:
                core = _core_of(traversal, (function, node))
                self.program.cores.put(self.options, core)
                return core
            tried.add(function)
            wasted += size
        return None


def _core_of(traversal: Traversal, hub: tuple[int, int]) -> Core:
    top = {function: _marks_of(walk) for function, walk in traversal.top_walks.items()}
    marks = dict(top)
    for function, walk in traversal.descended_walks.items():
        marks[function] = bytes(merged_marks(_marks_of(walk), top.get(function, b"")))
    traversal.check()
    alike: dict[Port, Port] = {}
    return Core(
        hub,
        top,
        marks,
        _ports_of(traversal.descended, alike),
        _ports_of(traversal.ascended, alike),
        frozenset(traversal.called_back),
        [broadcasts.seen for broadcasts in traversal.broadcasts()],
    )


def _marks_of(walk: Walk) -> bytes:
    marks = walk.marks[: walk.graph.size]
    for node in walk.calls:
        marks[node] |= PART
    return bytes(marks)


def _ports_of(boundaries: Boundaries, alike: dict[Port, Port]) -> Ports:
    return {
        group.vertex: [alike.setdefault(port, port) for port in ports]
        for group, ports in boundaries.take()
    }
