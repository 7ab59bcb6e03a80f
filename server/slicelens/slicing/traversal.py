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
from slicelens.memory.call_graph import Group
from slicelens.slicing import criteria
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.summaries import bounded
from slicelens.slicing.walk import CONTROL, MEMORY, RAISED, RESULT, Port, Walk


class Tag(IntEnum):
    DESCENDED = 1
    TOP = 2


class PortSet:
    """The ports that have been crossed at one boundary."""

    def __init__(self) -> None:
        self.values: dict[Port, None] = {}
        self.bits = 0

    def add(self, port: Port) -> Port | None:
        """Returns what is new of the port."""
        if port.slot == MEMORY:
            new = port.bits & ~self.bits
            self.bits |= new
            return Port(MEMORY, (), new) if new else None
        if port in self.values:
            return None
        self.values[port] = None
        return port

    def ports(self) -> list[Port]:
        return [*self.values, *([Port(MEMORY, (), self.bits)] if self.bits else [])]


class _Broadcasts:
    """Regions to look for all over an island. They are gathered, since each search is long."""

    def __init__(self) -> None:
        self.waiting: dict[int, int] = {}
        self._seen: dict[int, int] = {}

    def add(self, island: int, bits: int) -> None:
        new = bits & ~self._seen.get(island, 0) if bits else 0
        if new:
            self._seen[island] = self._seen.get(island, 0) | new
            self.waiting[island] = self.waiting.get(island, 0) | new


class Traversal:
    def __init__(self, program: Program, options: Options, check: Callable[[], None]) -> None:
        self.program = program
        self.options = options
        self.check = check
        self.calls = program.linkage.calls
        self.effects = program.linkage.effects
        self.summaries = program.summaries(options, check)
        self.walks: dict[Tag, dict[int, Walk]] = {Tag.TOP: {}, Tag.DESCENDED: {}}
        self.descended: dict[Group, PortSet] = {}
        self.ascended: dict[Group, PortSet] = {}
        self._queues: dict[Tag, list[tuple[int, int, Walk]]] = {Tag.TOP: [], Tag.DESCENDED: []}
        self._queued: set[Walk] = set()
        self.runner: Callable[[Tag, Walk], None] = lambda _, walk: walk.run()
        self._serial = 0
        self._called_back: set[Group] = set()
        self._crossings: list[tuple[Walk, CallSite, Port]] = []
        self._ascents: dict[Group, PortSet] = {}
        self._readers: dict[int, list[tuple[int, int]]] = {}
        self._scouts: dict[int, Walk] = {}
        self._scouted: dict[Group, PortSet] = {}
        self._ahead: set[int] = set()
        self._anywhere = _Broadcasts()
        self._from_outside = _Broadcasts()
        self._published = _Broadcasts()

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
        self.leave_program(function, bits, bits & ~self.program.linkage.regions.passing)
        found: list[tuple[int, int, int]] = []
        for group in self.calls.groups_of[function]:
            new = self._scouted.setdefault(group, PortSet()).add(Port(MEMORY, (), bits))
            for caller, index in group.sites if new else ():
                found.append((caller, self.summaries.linked(caller).call_nodes[index], bits))
        return found

    def nodes(self) -> dict[int, set[int]]:
        found: dict[int, set[int]] = {}
        for walk in self.all_walks():
            nodes = walk.nodes()
            if nodes:
                found.setdefault(walk.linked.index, set()).update(nodes)
        return found

    def edges(self) -> int:
        return sum(walk.edges for walk in self.all_walks())

    def all_walks(self) -> list[Walk]:
        return [*self.walks[Tag.TOP].values(), *self.walks[Tag.DESCENDED].values()]

    # Scheduling.

    def top(self, function: int) -> Walk:
        """The function's walk with that tag, queued to run."""
        self._ahead.add(function)
        return self._walk(Tag.TOP, function)

    def below(self, function: int) -> Walk:
        walk = self._walk(Tag.DESCENDED, function)
        if function in self._ahead:
            self._ahead.remove(function)
            walk.absorb(self.walks[Tag.TOP][function])
        return walk

    def _walk(self, tag: Tag, function: int) -> Walk:
        walk = self.walks[tag].get(function)
        if walk is None:
            walk = self.walks[tag][function] = self.new_walk(function)
        self.schedule(tag, walk)
        return walk

    def new_walk(self, function: int) -> Walk:
        return self.summaries.new_walk(function)

    def new_scout(self, function: int) -> Walk:
        return self.summaries.new_walk(function)

    def schedule(self, tag: Tag, walk: Walk) -> None:
        """Callees go first on the way up and last on the way down, so that work arrives in bulk."""
        if walk not in self._queued:
            self._queued.add(walk)
            self._serial += 1
            height = self.calls.component_of[walk.linked.index]
            heapq.heappush(
                self._queues[tag], (height if tag == Tag.TOP else -height, self._serial, walk)
            )

    def run(self) -> None:
        """One round is AL's single pass. Only a dependence that follows no call needs another."""
        while True:
            while self._rise():
                self.check()
            if not self._sink():
                return
            while self._sink():
                self.check()

    def _rise(self) -> bool:
        """Do one piece of the work with the tag `TOP`, if there is any."""
        if self._queues[Tag.TOP]:
            self._serve(Tag.TOP)
        elif self._ascents:
            ascents, self._ascents = self._ascents, {}
            for group, gathered in ascents.items():
                self.ascend(group, gathered.ports())
        elif self._anywhere.waiting:
            self.meet_everywhere(*self._anywhere.waiting.popitem())
        elif self._from_outside.waiting:
            island, bits = self._from_outside.waiting.popitem()
            self.meet_everywhere(island, bits, self.program.linkage.points_to.from_main)
        elif self._published.waiting:
            self.publish(*self._published.waiting.popitem())
        else:
            return False
        return True

    def _sink(self) -> bool:
        if self._crossings:
            crossings, self._crossings = self._crossings, []
            for walk, site, port in crossings:
                self.descend(walk, site, bounded(port))
        elif self._queues[Tag.DESCENDED]:
            self._serve(Tag.DESCENDED)
        else:
            return False
        return True

    def _serve(self, tag: Tag) -> None:
        walk = heapq.heappop(self._queues[tag])[2]
        self._queued.remove(walk)
        self.runner(tag, walk)
        self._crossings += [(walk, site, port) for site, port in walk.crossings]
        exits = [bounded(port) for port in walk.exits]
        if walk.exit_bits:
            exits.append(Port(MEMORY, (), walk.exit_bits))
        self.share(walk.linked.index, walk.shared_bits)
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
            return [port] if port.slot == MEMORY else [Port(CONTROL)]
        return [Port(RESULT), Port(RAISED), Port(MEMORY, (), port.bits | site.reads)]

    def enter_group(self, group: Group, port: Port) -> None:
        new = self.descended.setdefault(group, PortSet()).add(port)
        if new is not None:
            for callee in group.targets:
                self.enter(callee, new, self.below)

    def enter(self, function: int, port: Port, walk_of: Callable[[int], Walk]) -> None:
        if port.slot == MEMORY:
            effects = self.effects
            touched = effects.reads(function) if self.options.forward else effects.writes(function)
            if self.options.forward and not self.options.fields:
                touched = self.program.linkage.regions.whole_objects(touched)
            port = Port(MEMORY, (), port.bits & touched)
            if not port.bits:
                return
        walk_of(function).enter(port)

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        if tag == Tag.TOP:
            for group in self.calls.groups_of[function]:
                crossed = self.ascended.setdefault(group, PortSet())
                new = [port for port in map(crossed.add, ports) if port is not None]
                new += self.rest_ports(function, group, ports)
                if new and group.coarse:
                    # Many functions lead to the same many calls, so those wait for them all.
                    gathered = self._ascents.setdefault(group, PortSet())
                    for port in new:
                        gathered.add(port)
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
        if group.called_back_by and group not in self._called_back:
            self._called_back.add(group)
            for unknown in group.called_back_by:
                for caller, index in unknown.sites:
                    self.resume(caller, index, None)
        for caller, index in group.sites:
            self.resume(caller, index, ports)

    def resume(self, caller: int, index: int, ports: list[Port] | None) -> None:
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
                self.enter(other, Port(MEMORY, (), bits), self.top)

    def anywhere(self, function: int, bits: int) -> None:
        """Every store to these regions matters to the function; or forward, every load of them."""
        self._anywhere.add(self.calls.island[function], bits)

    def share(self, function: int, bits: int) -> None:
        """Another thread may use these regions."""
        self.anywhere(function, bits)

    def stored(self, function: int, bits: int) -> None:
        self._published.add(self.calls.island[function], bits)
        if function not in self.program.linkage.points_to.from_main:
            self._published.add(~self.calls.island[function], bits)

    def meet_everywhere(self, island: int, bits: int, but: Container[int] = ()) -> None:
        bits = self.program.linkage.regions.with_twins(bits, self.options.forward)
        touched = self.effects.loads if self.options.forward else self.effects.stores
        for function, own in enumerate(touched):
            if own & bits and self.calls.island[function] == island and function not in but:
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
            if bits & site.held:
                hit |= touched & site.lost
            if hit:
                walk.pending_calls.append((node, hit))

    def publish(self, island: int, bits: int) -> None:
        """The forward mirror of `leave_program`: what is stored may be there when a root begins.

        The island's complement stands for the stores that no `main` reaches.
        """
        linkage = self.program.linkage
        bits = linkage.regions.with_twins(bits, forward=True)
        if island not in self._readers:
            roots = self.calls.roots if island >= 0 else self.calls.also_outside
            self._readers[island] = [
                (root, linkage.lasting.read_by(root))
                for root in sorted(roots)
                if self.calls.island[root] in (island, ~island)
            ]
        for root, read in self._readers[island]:
            if bits & read:
                self.top(root).enter(Port(MEMORY, (), bits & read))
