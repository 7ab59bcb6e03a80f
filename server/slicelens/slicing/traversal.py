"""The AL algorithm: Arun Lakhotia, "Improved interprocedural slicing algorithm" (1992).

The criterion gets the tag `TOP`. Walking backward, tags pass along the edges of the system
dependence graph like this:

| edge | crossed from | passes on | here |
| --- | --- | --- | --- |
| inside a function, summary edges included | either tag | the same tag | `Walk.run` |
| parameter-out | either tag | `DESCENDED` | `descend` |
| call and parameter-in | `TOP` only | `TOP` | `ascend` |

A vertex is queued when its tag rises. `TOP` is served first, so no edge is walked twice. The tags
are kept, so a later criterion walks only what is new. Forward, parameter-in and -out swap roles.

It departs from the paper in two ways. A call may have many callees, so edges between functions go
by way of a `Group`. And `SharedState` adds dependences that follow no call, which may raise a tag
after the descent has begun: only then does `run` go round again.
"""

from collections.abc import Callable, Iterable
from functools import partial

from slicelens.memory.call_graph import Group
from slicelens.slicing.boundaries import Boundaries, PortSet
from slicelens.slicing.call_ports import callback_ports, variadic_ports
from slicelens.slicing.contents import ContentSearch
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.program import Site, by_function
from slicelens.slicing.shared_state import SharedState
from slicelens.slicing.summaries import Summaries, bounded
from slicelens.slicing.tags import Nodes, Tag, TaggedWalks, nodes_of
from slicelens.slicing.walk import MEMORY, Port, Walk, memory_port


class Traversal:
    def __init__(self, summaries: Summaries, walks: TaggedWalks | None = None) -> None:
        self.summaries = summaries
        self.calls = summaries.linkage.calls
        self.walks = walks or TaggedWalks(summaries, summaries.new_walk)
        self.shared = SharedState(self.walks)
        self.contents = ContentSearch(self.walks)
        self.ascended = Boundaries()
        self.descended = Boundaries()
        self.called_back: dict[int, PortSet] = {}
        """In function scope, where a callee that is not walked has entered each function."""
        self.runner: Callable[[Tag, Walk], None] | None = None
        """In place of `Walk.run`, for those who want to see each step."""
        self._crossings: list[tuple[Walk, CallSite, Port]] = []
        """The parameter-out edges that wait until no work with the tag `TOP` is left."""

    def add(self, sites: Iterable[Site]) -> None:
        for function, nodes in by_function(sites).items():
            self.contents.start(function, nodes, self.shared)
        self.run()

    def run(self) -> None:
        while True:
            while self._step_top():
                self.summaries.check()
            if not self._step_descended():
                return
            while self._step_descended():
                self.summaries.check()

    def all_walks(self) -> list[Walk]:
        return self.walks.all()

    def nodes(self) -> Nodes:
        """The slice: for each function, its nodes that have a tag."""
        return nodes_of(self.all_walks(), self.walks.core)

    def edges(self) -> int:
        return sum(walk.edges for walk in self.all_walks())

    def _step_top(self) -> bool:
        """Do one piece of the work with the tag `TOP`, if there is any."""
        walk = self.walks.take(Tag.TOP)
        if walk is not None:
            self.serve(Tag.TOP, walk)
            return True
        batches = self.ascended.take_waiting()
        for group, ports in batches:
            self._resume_callers(group, ports)
        return bool(batches) or self.shared.step() or self.walks.resume_postponed()

    def _step_descended(self) -> bool:
        crossings, self._crossings = self._crossings, []
        for caller, site, port in crossings:
            self.descend(caller, site, bounded(port))
        if crossings:
            return True
        walk = self.walks.take(Tag.DESCENDED)
        if walk is not None:
            self.serve(Tag.DESCENDED, walk)
            return True
        batches = self.descended.take_waiting()
        for group, ports in batches:
            self._enter_each(group, ports)
        return bool(batches)

    def serve(self, tag: Tag, walk: Walk) -> None:
        """Walk the edges inside one function, and pass on what reached its boundary."""
        edges = walk.edges
        if self.runner is None:
            walk.run()
        else:
            self.runner(tag, walk)
        self.walks.fence.spend(walk.edges - edges)
        for site, port in walk.crossings:
            self._crossings.append((walk, site, port))
        exits = [bounded(port) for port in walk.exits]
        if walk.exit_bits:
            exits.append(memory_port(walk.exit_bits))
        walk.crossings, walk.exits, walk.exit_bits = [], [], 0
        self.shared.collect(walk)
        if exits:
            self.leave(tag, walk.linked.index, exits)

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        if tag == Tag.TOP:
            self.ascend(function, ports)
            if ports[-1].slot == MEMORY:
                self.shared.leave(function, ports[-1].bits)
        elif self.summaries.options.thin and ports[-1].slot == MEMORY:
            self._search_instead_of_returning(function, ports[-1].bits)

    def _search_instead_of_returning(self, function: int, bits: int) -> None:
        """A thin walk takes only the arguments round a coarse call, and so not these regions."""
        if any(group.coarse for group in self.calls.groups_of[function]):
            self.shared.search_everywhere(function, bits)

    def ascend(self, function: int, ports: list[Port]) -> None:
        for group in self.calls.groups_of[function]:
            new = self.ascended.at(group).add_all(ports)
            new += variadic_ports(self.summaries, function, group, ports)
            if new and group.coarse:
                self.ascended.wait(group, new)
            elif new:
                self._resume_callers(group, new)

    def _resume_callers(self, group: Group, ports: list[Port]) -> None:
        if (
            group.called_back_by
            and self._follows_callbacks(group)
            and self.ascended.is_first_visit(group)
        ):
            for unknown in group.called_back_by:
                self._resume_each(unknown.sites, None)
        self._resume_each(group.sites, ports)

    def _resume_each(self, calls: list[tuple[int, int]], ports: list[Port] | None) -> None:
        self.walks.for_each(range(len(calls)), lambda n: self.resume(*calls[n], ports))

    def resume(self, caller: int, call: int, ports: list[Port] | None) -> None:
        """Go on at the caller's call of that number: from these ports, or from all."""
        if self.walks.fence.is_open(caller):
            node = self.summaries.linked(caller).call_nodes[call]
            self.walks.top_at(caller, node).resume_call(call, ports)
        else:
            self.walks.fence.hold(caller, partial(self.resume, caller, call, ports))

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        self.enter_callees(site, port)
        self.enter_callbacks(site, port)

    def enter_callees(self, site: CallSite, port: Port) -> None:
        self._enter_group(site.group, [port])

    def enter_callbacks(self, site: CallSite, port: Port) -> None:
        if site.group.callbacks and self._follows_callbacks(site.group.callbacks):
            self._enter_group(site.group.callbacks, callback_ports(self.summaries, site, port))

    def _follows_callbacks(self, callbacks: Group) -> bool:
        """Where a library was handed many, a thin slice does not guess which one it calls."""
        return not (callbacks.wide and self.summaries.options.thin)

    def _enter_group(self, group: Group, ports: list[Port]) -> None:
        new = self.descended.at(group).add_all(ports)
        if new and group.wide:
            self.descended.wait(group, new)
        elif new:
            self._enter_each(group, new)

    def _enter_each(self, group: Group, ports: list[Port]) -> None:
        for callee in group.targets:
            if group.wide:
                self.summaries.check()
            for port in ports:
                self.walks.enter(Tag.DESCENDED, callee, port)
