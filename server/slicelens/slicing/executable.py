"""A backward slice that can run, after Binkley, "Precise Executable Interprocedural Slices".

A function has one text for all its calls. What is kept of it for one call runs for the others too,
so every kept call must supply all that the kept code reads.
"""

from collections.abc import Callable, Iterable

from slicelens.memory.call_graph import Group
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import never_cancelled
from slicelens.slicing.traversal import PortSet, Tag, Traversal
from slicelens.slicing.walk import MEMORY, Port


class ExecutableSlicer:
    def __init__(
        self, program: Program, options: Options, check: Callable[[], None] = never_cancelled
    ) -> None:
        options = options._replace(forward=False, thin=False, function_scope=False)
        self._traversal = _ClosedTraversal(program, options, check)
        self.nodes: dict[int, set[int]] = {}

    def add(self, sites: Iterable[Site]) -> None:
        self._traversal.add(sites)
        self._close()

    def require(self, sites: Iterable[Site]) -> None:
        """Keep these nodes wherever their functions are called by kept code, and no more."""
        for function, node in sites:
            self._traversal.below(function).reach(node, ())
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
    def __init__(self, program: Program, options: Options, check: Callable[[], None]) -> None:
        super().__init__(program, options, check)
        self._inputs: dict[Group, PortSet] = {}
        self._fed: dict[Site, tuple[int, int]] = {}

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        super().leave(tag, function, ports)
        if tag == Tag.TOP:
            return
        for group in self.calls.groups_of[function]:
            inputs = self._inputs.setdefault(group, PortSet())
            for port in ports + self.rest_ports(function, group, ports):
                inputs.add(port)
        # Initialisers and callbacks run whether or not a kept call leads to them.
        if ports[-1].slot == MEMORY and function not in self.program.linkage.points_to.open:
            self.leave_program(function, ports[-1].bits)

    def feed_kept_calls(self) -> bool:
        """Returns whether any call got something new to supply."""
        fed = False
        for function, nodes in self.nodes().items():
            linked = self.summaries.linked(function)
            for node in linked.call_nodes:
                if node not in nodes and node + 2 not in nodes:
                    continue
                site = linked.site(node)
                inputs = self._inputs.get(site.group) or PortSet()
                state = len(inputs.values), inputs.bits
                if self._fed.get((function, node)) != state:
                    self._fed[function, node] = state
                    fed = True
                    walk = self.below(function)
                    if site.group.unseen:
                        walk.cross(site, Port(MEMORY, (), 0))
                    for port in inputs.ports():
                        walk.resume(site, port)
        return fed
