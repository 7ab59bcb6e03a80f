"""What a call may write and read, translated at each call site.

Points-to sets merge a function's callers, so `add(&sum)` and `add(&i)` both seem to write both.
Two filters undo that. What the callee touches through a parameter is kept apart, and limited to
what the argument here points to. The rest is limited to what the arguments, the result and the
globals that the callee names can reach.
"""

from collections.abc import Callable
from typing import Any, Final, NamedTuple

from mypy_extensions import mypyc_attr

from slicelens.ir.details import GLOBAL
from slicelens.memory.bit_sets import either, union, without
from slicelens.memory.call_graph import CallGraph, Group
from slicelens.memory.exceptions import Exceptions
from slicelens.memory.facts import NO_POINTER, Facts
from slicelens.memory.points_to import KNOWN, PointsTo
from slicelens.memory.provenance import Provenance
from slicelens.memory.regions import Regions

ELSEWHERE: Final = -1


class Footprint(NamedTuple):
    """Regions by the parameter that points to them directly, or `ELSEWHERE`."""

    writes: dict[int, int]
    reads: dict[int, int]


CallEffects = tuple[int, int]
"""The regions that a call may write, and read."""


@mypyc_attr(serializable=True)
class Effects:
    def __init__(
        self,
        points_to: PointsTo,
        provenance: Provenance,
        calls: CallGraph,
        regions: Regions,
        exceptions: Exceptions,
        check: Callable[[], None],
    ) -> None:
        self._points_to = points_to
        self._provenance = provenance
        self._calls = calls
        self._regions = regions
        self._exceptions = exceptions
        self._interned: dict[int, int] = {}
        self._at_calls: dict[object, CallEffects] = {}
        self._all: dict[int, tuple[int, int]] = {}
        self._named = [0] * len(calls.successors)
        self._footprints = [Footprint({}, {})] * len(calls.successors)
        self.stores = [0] * calls.functions
        """What each function writes itself, or through unseen callees."""
        self.loads = [0] * calls.functions
        for component in calls.components:
            check()
            self._name_globals(component)
            if calls.tangled[component[0]]:
                self._summarise_tangle(component, check)
                continue
            changed = True
            while changed:
                changed = False
                for vertex in component:
                    footprint = self._footprint(vertex)
                    changed |= footprint != self._footprints[vertex] and len(component) > 1
                    self._set_footprint(vertex, footprint)

    def writes(self, function: int) -> int:
        return self._totals(function)[0]

    def reads(self, function: int) -> int:
        return self._totals(function)[1]

    def _totals(self, vertex: int) -> tuple[int, int]:
        found = self._all.get(vertex)
        if found is None:
            writes, reads = self._footprints[vertex]
            found = self._all[vertex] = self._total(writes), self._total(reads)
        return found

    def _total(self, table: dict[int, int]) -> int:
        bits = union(table.values())
        return self._intern(bits) if len(table) > 1 else bits

    def inputs(self, function: int) -> int:
        """The regions that are there for the function to see when it begins."""
        owned = 0 if self._calls.recursive[function] else self._regions.owned.get(function, 0)
        return self._given(function) & ~owned

    def _given(self, function: int) -> int:
        bits = self._named[function]
        for parameter in self._points_to.facts[function].parameters:
            bits = either(bits, self._masks(function, parameter)[1])
        return bits

    def at_call(self, function: int, index: int) -> CallEffects:
        """Calls are alike if their callees are, and the targets of their pointers."""
        points_to, group = self._points_to, self._calls.callees[function][index]
        fact = points_to.facts[function].calls[index]
        key = (
            group.vertex,
            None if group.unseen == KNOWN and not fact.call.at_exit else fact.call,
            self._provenance.pointee(function, fact.result),
            tuple([self._provenance.pointee(function, argument) for argument in fact.arguments]),
        )
        found = self._at_calls.get(key)
        if found is None:
            writes, reads = self._translate(function, index)
            found = self._at_calls[key] = (
                self._intern(_all_of(writes)),
                self._intern(_all_of(reads)),
            )
        return found

    def memos(self) -> list[dict[Any, Any]]:
        return [self._interned, self._at_calls, self._all]

    def _translate(
        self, function: int, index: int
    ) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        """The call's writes and reads, each with the argument that points to them."""
        group = self._calls.callees[function][index]
        fact = self._points_to.facts[function].calls[index]
        footprint = self._footprints[group.vertex]
        writes: list[tuple[int, int]] = []
        reads: list[tuple[int, int]] = []
        if group.unseen != KNOWN:
            written, read = self._regions.unseen_effects(function, fact, group.unseen)
            writes.append((NO_POINTER, written))
            reads.append((NO_POINTER, read))
        if footprint.writes or footprint.reads:
            reach = self._named[group.vertex]
            for position, argument in enumerate(fact.arguments):
                if argument != NO_POINTER:
                    near, far = self._masks(function, argument)
                    reach = either(reach, far)
                    if position in footprint.writes:
                        writes.append((argument, footprint.writes[position] & near))
                    if position in footprint.reads:
                        reads.append((argument, footprint.reads[position] & near))
            if ELSEWHERE in footprint.reads:
                reads.append((NO_POINTER, footprint.reads[ELSEWHERE] & reach))
            if ELSEWHERE in footprint.writes:
                reach = either(reach, self._masks(function, fact.result)[1])
                writes.append((NO_POINTER, footprint.writes[ELSEWHERE] & reach))
        return [] if fact.call.at_exit else writes, reads

    def _masks(self, function: int, pointer: int) -> tuple[int, int]:
        return self._regions.masks(self._provenance.pointee(function, pointer))

    def _intern(self, bits: int) -> int:
        """These sets are long, and mostly alike."""
        return self._interned.setdefault(bits, bits)

    def _name_globals(self, component: list[int]) -> None:
        calls, regions = self._calls, self._regions
        bits = 0
        for vertex in component:
            for successor in calls.successors[vertex]:
                bits = either(bits, self._named[successor])
            if vertex >= calls.functions:
                if calls.group_at(vertex).unseen != KNOWN:
                    bits = either(bits, regions.beyond_world)
                continue
            facts = self._points_to.facts[vertex]
            if facts.foreign or facts.escapes or vertex in self._points_to.guessing:
                bits = either(bits, regions.beyond_world)
            for pointer, place in facts.addresses:
                if place.kind == GLOBAL:
                    bits = either(bits, self._masks(vertex, pointer)[1])
            for fact, group in zip(facts.calls, calls.callees[vertex], strict=True):
                if group.unseen != KNOWN:
                    bits |= union(regions.library_masks(fact, group.unseen))
        bits = self._intern(bits)
        for vertex in component:
            self._named[vertex] = bits

    def _footprint(self, vertex: int) -> Footprint:
        if vertex >= self._calls.functions:
            return self._group_footprint(self._calls.group_at(vertex))
        facts = self._points_to.facts[vertex]
        writes, reads = self._own_accesses(vertex)
        for index, group in enumerate(self._calls.callees[vertex]):
            if not group.empty:
                written, read = self._translate(vertex, index)
                writes += written
                reads += read
        visible = self._given(vertex)
        returned = self._masks(vertex, facts.result)[1]
        hidden = 0
        if not self._calls.recursive[vertex]:
            hidden = self._regions.owned.get(vertex, 0)
        # What an initialiser allocates lives on, though it was not there before.
        dead = 0 if vertex in self._calls.run_once else hidden
        origins = origins_of(facts)
        if self._exceptions.ends_process(vertex) and vertex not in self._calls.roots:
            writes = []
        return Footprint(
            self._by_parameter(writes, origins, without(either(visible, returned), dead)),
            self._by_parameter(reads, origins, without(visible, hidden)),
        )

    def _own_accesses(self, function: int) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        facts, regions = self._points_to.facts[function], self._regions
        writes = [
            (p, regions.written(self._provenance.pointee(function, p), c)) for p, c in facts.writes
        ]
        reads = [
            (p, regions.read(self._provenance.pointee(function, p), c)) for p, c in facts.reads
        ]
        stores, loads = _all_of(writes), _all_of(reads)
        for fact, group in zip(facts.calls, self._calls.callees[function], strict=True):
            if group.unseen != KNOWN:
                written, read = regions.unseen_effects(function, fact, group.unseen)
                stores, loads = either(stores, written), either(loads, read)
        self.stores[function], self.loads[function] = self._intern(stores), self._intern(loads)
        return writes, reads

    def _by_parameter(
        self, accesses: list[tuple[int, int]], origins: dict[int, set[int]], visible: int
    ) -> dict[int, int]:
        table: dict[int, int] = {}
        for pointer, bits in accesses:
            if bits:
                for origin in origins.get(pointer, (ELSEWHERE,)):
                    table[origin] = either(table.get(origin, 0), bits)
        seen = [(key, bits & visible) for key, bits in table.items()]
        return {key: self._intern(bits) for key, bits in seen if bits}

    def _group_footprint(self, group: Group) -> Footprint:
        if group.called_back_by:
            # The arguments of an unknown callee are not those of what it calls back.
            writes = union(self.writes(target) for target in group.targets)
            reads = union(self.reads(target) for target in group.targets)
            return Footprint({ELSEWHERE: writes}, {ELSEWHERE: reads})
        parts = [self._footprints[target] for target in group.targets]
        if group.callbacks:
            parts.append(self._footprints[group.callbacks.vertex])
        if len(parts) == 1:
            return parts[0]
        merged = Footprint({}, {})
        for part in parts:
            for table, addition in zip(merged, part, strict=True):
                for key, bits in addition.items():
                    table[key] = either(table.get(key, 0), bits)
        return merged

    def _summarise_tangle(self, component: list[int], check: Callable[[], None]) -> None:
        """Each member reaches all the others, so one pass finds what they touch together."""
        calls = self._calls
        writes = reads = 0
        for vertex in component:
            check()
            if vertex < calls.functions:
                self._own_accesses(vertex)
                writes |= self.stores[vertex]
                reads |= self.loads[vertex]
                for index, group in enumerate(calls.callees[vertex]):
                    if calls.component_of[group.vertex] != calls.component_of[vertex]:
                        written, read = self.at_call(vertex, index)
                        writes, reads = writes | written, reads | read
            else:
                for successor in calls.successors[vertex]:
                    writes |= self.writes(successor)
                    reads |= self.reads(successor)
        footprint = Footprint({ELSEWHERE: writes}, {ELSEWHERE: reads})
        for vertex in component:
            self._set_footprint(vertex, footprint)

    def _set_footprint(self, vertex: int, footprint: Footprint) -> None:
        self._footprints[vertex] = footprint
        self._all.pop(vertex, None)


def _all_of(accesses: list[tuple[int, int]]) -> int:
    bits = 0
    for _, touched in accesses:
        bits = either(bits, touched)
    return bits


def origins_of(facts: Facts) -> dict[int, set[int]]:
    """For each pointer that is only ever a parameter, moved or not, which ones."""
    flows: dict[int, list[int]] = {}
    for source, destination in (*facts.copies, *[(a, b) for a, _, b in facts.offsets]):
        flows.setdefault(source, []).append(destination)
    fixed = facts.parameters[:-1] if facts.variadic else facts.parameters
    starts = {pointer: position for position, pointer in enumerate(fixed) if pointer != NO_POINTER}
    derived = {destination for destinations in flows.values() for destination in destinations}
    origins: dict[int, set[int]] = {}
    pending = [(p, starts.get(p, ELSEWHERE)) for p in (*starts, *flows) if p not in derived]
    while pending:
        pointer, origin = pending.pop()
        known = origins.setdefault(pointer, set())
        if origin not in known:
            known.add(origin)
            pending += [(destination, origin) for destination in flows.get(pointer, ())]
    return origins
