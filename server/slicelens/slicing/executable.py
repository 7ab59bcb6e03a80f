"""A backward slice that can run, after Binkley, "Precise Executable Interprocedural Slices".

A function has one text for all its calls. What is kept of it for one call runs for the others too,
so every kept call must supply all that the kept code reads.
"""

from collections.abc import Callable, Iterable

from slicelens.ir.ops import result_of
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.boundaries import Boundaries
from slicelens.slicing.call_ports import variadic_ports
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.tags import Tag
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import MEMORY, Port, Walk, memory_port


class ExecutableSlicer:
    def __init__(
        self, program: Program, options: Options, check: Callable[[], None] = never_cancelled
    ) -> None:
        options = options._replace(forward=False, thin=False, function_scope=False)
        self._traversal = _ClosedTraversal(program.summaries(options, check))
        self.nodes: dict[int, set[int]] = {}

    def add(self, sites: Iterable[Site]) -> None:
        self._traversal.add(sites)
        self._close()

    def require(self, sites: Iterable[Site]) -> None:
        """Keep these nodes wherever their functions are called by kept code, and no more."""
        for function, node in sites:
            self._traversal.walks.descended(function).reach(node, ())
        self._close()

    def _close(self) -> None:
        self._traversal.run()
        while self._traversal.feed_kept_calls():
            self._traversal.run()
        self.nodes = self._traversal.nodes()

    @property
    def edges_traversed(self) -> int:
        return self._traversal.edges()


class _ClosedTraversal(Traversal):
    def __init__(self, summaries: Summaries) -> None:
        super().__init__(summaries)
        self._inputs = Boundaries()
        self._fed: dict[Site, tuple[int, int]] = {}
        self._unfed: dict[int, None] = {}
        """The functions that may have kept another call, or whose callees may need more."""

    def serve(self, tag: Tag, walk: Walk) -> None:
        super().serve(tag, walk)
        self._unfed[walk.linked.index] = None

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        super().leave(tag, function, ports)
        if tag == Tag.TOP:
            return
        for group in self.calls.groups_of[function]:
            if self._inputs.at(group).add_all(
                ports + variadic_ports(self.summaries, function, group, ports)
            ):
                self._unfed.update(dict.fromkeys([caller for caller, _ in group.sites]))
        # Initialisers and callbacks run whether or not a kept call leads to them.
        if ports[-1].slot == MEMORY and function not in self.summaries.linkage.points_to.open:
            self.shared.leave(function, ports[-1].bits)

    def feed_kept_calls(self) -> bool:
        """Returns whether any call got something new to supply."""
        fed = False
        unfed, self._unfed = self._unfed, {}
        for function in unfed:
            for site in self._kept_calls(function):
                node, inputs = site.node, self._inputs.at(site.group)
                state = len(inputs.values), inputs.bits
                if self._fed.get((function, node)) != state:
                    self._fed[function, node] = state
                    fed = True
                    walk = self.walks.descended(function)
                    if site.group.unseen:
                        walk.cross(site, memory_port(0))
                    for port in inputs.ports():
                        walk.resume(site, port)
        return fed

    def _kept_calls(self, function: int) -> list[CallSite]:
        nodes: set[int] = set()
        for walks in (self.walks.top_walks, self.walks.descended_walks):
            if function in walks:
                nodes |= walks[function].nodes()
        if not nodes:
            return []
        linked = self.summaries.linked(function)
        return [linked.site(n) for n in linked.call_nodes if n in nodes or result_of(n) in nodes]
