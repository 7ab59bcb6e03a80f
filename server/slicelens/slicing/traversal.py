"""The AL algorithm: interprocedural slicing in one pass, and the on-line union of slices.

A state's tag says how it was reached. From `TOP`, the criterion's tag, the walk may ascend to every
caller. From `DESCENDED` it may not, since the summary of the call that it came through has been
applied already. Serving `TOP` first walks each edge once, and because the tags are kept, a later
criterion walks only what is new.

The paper tags vertices. Here each function has one `Walk` for each tag, which holds the states.
"""

import heapq
from collections.abc import Callable, Container, Iterable
from enum import IntEnum

from slicelens.ir import ops
from slicelens.memory.bit_sets import either, without
from slicelens.memory.call_graph import Group
from slicelens.slicing import criteria
from slicelens.slicing.boundaries import Boundaries, Broadcasts
from slicelens.slicing.cores import Core
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import bounded
from slicelens.slicing.walk import (
    CONTROL_PORT,
    MEMORY,
    RAISED_PORT,
    RESULT_PORT,
    Port,
    Walk,
    marked_nodes,
    memory_port,
    merged_marks,
)


class Tag(IntEnum):
    DESCENDED = 1
    TOP = 2


_Queue = list[tuple[int, int, Walk]]


class Traversal:
    def __init__(self, program: Program, options: Options, check: Callable[[], None]) -> None:
        self.program = program
        self.options = options
        self.check = check
        self.calls = program.linkage.calls
        self.effects = program.linkage.effects
        self.summaries = program.summaries(options, check)
        self.top_walks: dict[int, Walk] = {}
        self.descended_walks: dict[int, Walk] = {}
        self.descended = Boundaries()
        self.ascended = Boundaries()
        self.called_back: set[int] = set()
        """The vertices of the groups of callbacks that have been left."""
        self.core: Core | None = None
        """What counts as walked from the start."""
        self.spent = 0
        """The edges that were walked for this traversal, but not in its walks."""
        self.runner: Callable[[Tag, Walk], None] | None = None
        """In place of `Walk.run`."""
        self._top_queue: _Queue = []
        self._descended_queue: _Queue = []
        self._serial = 0
        self._crossings: list[tuple[Walk, CallSite, Port]] = []
        # Many calls lead to the same many functions, and back. Those wait for them all.
        self._ascents = Boundaries()
        self._descents = Boundaries()
        self._readers: dict[tuple[int, bool], list[tuple[int, int]]] = {}
        self._scouts: dict[int, Walk] = {}
        self._scouted = Boundaries()
        self._ahead: set[int] = set()
        self._anywhere = Broadcasts()
        self._from_outside = Broadcasts()
        self._published = Broadcasts()
        self._published_outside = Broadcasts()
        """What is stored by functions that no `main` reaches."""

    def add(self, sites: Iterable[Site]) -> None:
        self.summaries.check = self.check
        by_function: dict[int, list[int]] = {}
        for function, node in sites:
            by_function.setdefault(function, []).append(node)
        for function, nodes in by_function.items():
            self.begin(function, nodes)
        self.run()

    def begin(self, function: int, nodes: list[int]) -> None:
        """Nothing in the program need read what a criterion points to, so no call's `reads` would
        let those regions pass. They travel in walks of their own, as far as their stores."""
        regions = self.program.linkage.regions
        wanted = criteria.start(self.top(function), nodes, regions)
        pending = [(function, node, bits) for node, bits in wanted]
        while pending:
            self.check()
            function, node, bits = pending.pop()
            if function not in self._scouts:
                self._scouts[function] = self.new_scout(function)
            scout, walk = self._scouts[function], self.top(function)
            scout.read_memory(node, bits)
            scout.run_memory()
            for store, stack in scout.pending:
                walk.reach(store, stack)
            walk.pending_calls += scout.pending_calls
            walk.shared_bits |= scout.shared_bits
            bits = scout.exit_bits & self.effects.inputs(function)
            scout.pending, scout.pending_calls, scout.exit_bits = [], [], 0
            if bits:
                pending += self.scout_callers(function, bits)

    def scout_callers(self, function: int, bits: int) -> list[tuple[int, int, int]]:
        self.leave_program(function, bits, without(bits, self.program.linkage.regions.passing))
        found: list[tuple[int, int, int]] = []
        for group in self.calls.groups_of[function]:
            new = self._scouted.at(group).add(memory_port(bits))
            for caller, index in group.sites if new else ():
                found.append((caller, self.summaries.linked(caller).call_nodes[index], bits))
        return found

    def nodes(self) -> dict[int, set[int]]:
        found: dict[int, set[int]] = {}
        for function, marks in self.core.marks.items() if self.core else ():
            nodes = marked_nodes(marks, len(marks))
            if nodes:
                found[function] = nodes
        for walk in self.all_walks():
            nodes = walk.nodes()
            if walk.linked.index in found:
                found[walk.linked.index] |= nodes
            elif nodes:
                found[walk.linked.index] = nodes
        return found

    def edges(self) -> int:
        return self.spent + sum(walk.edges for walk in self.all_walks())

    def all_walks(self) -> list[Walk]:
        return [*self.top_walks.values(), *self.descended_walks.values()]

    def broadcasts(self) -> list[Broadcasts]:
        return [self._anywhere, self._from_outside, self._published, self._published_outside]

    # Scheduling.

    def top(self, function: int) -> Walk:
        """The function's walk with that tag, queued to run."""
        self._ahead.add(function)
        return self._walk(Tag.TOP, self.top_walks, function)

    def below(self, function: int) -> Walk:
        walk = self._walk(Tag.DESCENDED, self.descended_walks, function)
        if function in self._ahead:
            self._ahead.remove(function)
            walk.absorb(self.top_walks[function])
        return walk

    def _walk(self, tag: Tag, walks: dict[int, Walk], function: int) -> Walk:
        walk = walks.get(function)
        if walk is None:
            walk = walks[function] = self.new_walk(function)
            if self.core is not None:
                marks = (self.core.top if tag == Tag.TOP else self.core.marks).get(function, b"")
                walk.marks = merged_marks(walk.marks, marks)
                walk.memory_seen = dict(self.core.memory.get(function, {}))
        self.schedule(tag, walk)
        return walk

    def new_walk(self, function: int) -> Walk:
        return self.summaries.new_walk(function)

    def new_scout(self, function: int) -> Walk:
        return self.summaries.new_walk(function)

    def schedule(self, tag: Tag, walk: Walk) -> None:
        """Callees go first on the way up and last on the way down, so that work arrives in bulk."""
        if not walk.queued:
            walk.queued = True
            self._serial += 1
            height = self.calls.component_of[walk.linked.index]
            if tag == Tag.TOP:
                heapq.heappush(self._top_queue, (height, self._serial, walk))
            else:
                heapq.heappush(self._descended_queue, (-height, self._serial, walk))

    def run(self) -> None:
        """One round is AL's single pass. Only a dependence that follows no call needs another."""
        while True:
            while self.rise():
                self.check()
            if not self._sink():
                return
            while self._sink():
                self.check()

    def rise(self) -> bool:
        """Do one piece of the work with the tag `TOP`, if there is any."""
        if self._top_queue:
            self._serve(Tag.TOP, heapq.heappop(self._top_queue)[2])
        elif self._ascents.crossed:
            for group, ports in self._ascents.take():
                self.ascend(group, ports)
        elif self._anywhere.waiting:
            self.meet_everywhere(*self._anywhere.waiting.popitem())
        elif self._from_outside.waiting:
            island, bits = self._from_outside.waiting.popitem()
            self.meet_everywhere(island, bits, self.program.linkage.points_to.from_main)
        elif self._published.waiting:
            self.publish(*self._published.waiting.popitem(), outside=False)
        elif self._published_outside.waiting:
            self.publish(*self._published_outside.waiting.popitem(), outside=True)
        else:
            return False
        return True

    def _sink(self) -> bool:
        if self._crossings:
            crossings, self._crossings = self._crossings, []
            for walk, site, port in crossings:
                self.descend(walk, site, bounded(port))
        elif self._descended_queue:
            self._serve(Tag.DESCENDED, heapq.heappop(self._descended_queue)[2])
        elif self._descents.crossed:
            for group, ports in self._descents.take():
                for port in ports:
                    self._enter_callees(group, port)
        else:
            return False
        return True

    def _serve(self, tag: Tag, walk: Walk) -> None:
        walk.queued = False
        if self.runner is None:
            walk.run()
        else:
            self.runner(tag, walk)
        for site, port in walk.crossings:
            self._crossings.append((walk, site, port))
        exits = [bounded(port) for port in walk.exits]
        if walk.exit_bits:
            exits.append(memory_port(walk.exit_bits))
        if walk.shared_bits:
            self.share(walk.linked.index, walk.shared_bits)
        if walk.stored_bits:
            self.stored(walk.linked.index, walk.stored_bits)
        walk.crossings, walk.exits = [], []
        walk.exit_bits = walk.shared_bits = walk.stored_bits = 0
        if exits:
            self.leave(tag, walk.linked.index, exits)
        self.finish(tag, walk)

    def finish(self, tag: Tag, walk: Walk) -> None:
        """The walk has nothing left to do, for now."""

    # Crossing between functions.

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        self.enter_group(site.group, port)
        if site.group.callbacks:
            for callback_port in self.callback_ports(site, port):
                self.enter_group(site.group.callbacks, callback_port)

    def callback_ports(self, site: CallSite, port: Port) -> list[Port]:
        """For a function that is called somewhere inside the callee, in some unknown way."""
        if self.options.forward:
            return [port] if port.slot == MEMORY else [CONTROL_PORT]
        return [RESULT_PORT, RAISED_PORT, memory_port(either(site.reads, port.bits))]

    def enter_group(self, group: Group, port: Port) -> None:
        new = self.descended.at(group).add(port)
        if new is not None and group.wide:
            self._descents.at(group).add(new)
        elif new is not None:
            self._enter_callees(group, new)

    def _enter_callees(self, group: Group, port: Port) -> None:
        for callee in group.targets:
            if group.wide:
                self.check()
            self.enter(Tag.DESCENDED, callee, port)

    def enter(self, tag: Tag, function: int, port: Port) -> None:
        narrowed = self.narrowed(function, port)
        if narrowed is not None:
            (self.top(function) if tag == Tag.TOP else self.below(function)).enter(narrowed)

    def narrowed(self, function: int, port: Port) -> Port | None:
        """What of the port the function may touch."""
        if port.slot != MEMORY:
            return port
        effects = self.effects
        touched = effects.reads(function) if self.options.forward else effects.writes(function)
        if self.options.forward and not self.options.fields:
            touched = self.program.linkage.regions.whole_objects(touched)
        bits = port.bits & touched if touched else 0
        return memory_port(touched if bits == touched else bits) if bits else None

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        if tag == Tag.TOP:
            for group in self.calls.groups_of[function]:
                new = self.ascended.at(group).add_all(ports)
                new += self.rest_ports(function, group, ports)
                if new and group.coarse:
                    self._ascents.at(group).add_all(new)
                elif new:
                    self.ascend(group, new)
            if ports[-1].slot == MEMORY:
                self.leave_program(function, ports[-1].bits)

    def rest_ports(self, function: int, group: Group, ports: list[Port]) -> list[Port]:
        facts = self.program.linkage.points_to.facts
        if self.options.forward or not facts[function].variadic:
            return []
        most = max((len(facts[f].calls[i].arguments) for f, i in group.sites), default=0)
        return self.summaries.extra_arguments(function, ports, most)

    def ascend(self, group: Group, ports: list[Port]) -> None:
        if group.called_back_by and group.vertex not in self.called_back:
            self.called_back.add(group.vertex)
            for unknown in group.called_back_by:
                self.resume_each(unknown.sites, None)
        self.resume_each(group.sites, ports)

    def resume_each(self, calls: list[tuple[int, int]], ports: list[Port] | None) -> None:
        for caller, index in calls:
            self.resume(caller, index, ports)

    def resume(self, caller: int, index: int, ports: list[Port] | None) -> None:
        self.check()
        walk = self.top(caller)
        site = walk.linked.site(walk.linked.call_nodes[index])
        if ports is None:
            walk.resume_all(site)
        for port in ports or ():
            walk.resume(site, port)

    # Dependences that follow no call: through initialisers, threads and callers that we cannot see.

    def leave_program(self, function: int, bits: int, lasting: int | None = None) -> None:
        """The walk has crossed the whole of a function that the system, or anybody, may call."""
        calls, linkage = self.calls, self.program.linkage
        if self.options.forward:
            others = calls.mains if function in calls.initialisers else []
        else:
            if lasting is None:
                lasting = bits & linkage.lasting.read_by(function)
            if function in calls.roots:
                self.anywhere(function, lasting)
            elif function in calls.also_outside:
                self._from_outside.add(calls.island[function], lasting)
            others = list(calls.initialisers) if function in calls.mains else []
        for other in others:
            if calls.island[other] == calls.island[function]:
                self.enter(Tag.TOP, other, memory_port(bits))

    def anywhere(self, function: int, bits: int) -> None:
        """Every store to these regions matters to the function; or forward, every load of them."""
        self._anywhere.add(self.calls.island[function], bits)

    def share(self, function: int, bits: int) -> None:
        """Another thread may use these regions."""
        self.anywhere(function, bits)

    def stored(self, function: int, bits: int) -> None:
        self._published.add(self.calls.island[function], bits)
        if function not in self.program.linkage.points_to.from_main:
            self._published_outside.add(self.calls.island[function], bits)

    def meet_everywhere(self, island: int, bits: int, but: Container[int] = ()) -> None:
        bits = self.program.linkage.regions.with_twins(bits, self.options.forward)
        touched = self.effects.loads if self.options.forward else self.effects.stores
        functions = [
            function
            for function, own in enumerate(touched)
            if own and own & bits and self.calls.island[function] == island and function not in but
        ]
        self.meet_each(functions, bits)

    def meet_each(self, functions: list[int], bits: int) -> None:
        for function in functions:
            self.check()
            self.meet_in(self.top(function), bits, all_calls=False)

    def meet_in(self, walk: Walk, bits: int, *, all_calls: bool) -> None:
        """A callee in the workspace is met on its own, unless it has lost track of its argument."""
        linked, forward = walk.linked, self.options.forward
        wanted = ops.LOAD if forward else ops.STORE
        for node, own in linked.bits.items():
            if linked.graph.ops[node] == wanted and own & bits:
                walk.reach(node, ())
        for node in linked.call_nodes:
            site = linked.site(node)
            touched = site.reads if forward else site.writes
            hit = bits & touched if all_calls or site.group.unseen else 0
            if site.held and bits & site.held:
                hit |= touched & site.lost
            if hit:
                walk.pending_calls.append((node, hit))

    def publish(self, island: int, bits: int, *, outside: bool) -> None:
        """The forward mirror of `leave_program`: what is stored may be there when a root begins."""
        linkage = self.program.linkage
        bits = linkage.regions.with_twins(bits, forward=True)
        if (island, outside) not in self._readers:
            self._readers[island, outside] = [
                (root, linkage.lasting.read_by(root))
                for root in sorted(self.calls.also_outside if outside else self.calls.roots)
                if self.calls.island[root] == island
            ]
        for root, read in self._readers[island, outside]:
            if bits & read:
                self.check()
                self.top(root).enter(memory_port(bits & read))
