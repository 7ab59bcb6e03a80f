"""What memory carries from one call from outside to the next, and from one thread to another.

A library's functions may be called in any order, so what one reads of `this.count` depends on
every store to that field. An *argument*, though, is an input. Without that line, the `length()` of
any `CharSequence` would depend on the whole history of each class that implements it.
"""

from mypy_extensions import mypyc_attr

from slicelens.graphs.algorithms import components
from slicelens.ir.details import GLOBAL
from slicelens.memory.bit_sets import shared_union, union, without
from slicelens.memory.call_graph import CallGraph
from slicelens.memory.effects import Effects
from slicelens.memory.points_to import FOREIGN, UNKNOWN, PointsTo
from slicelens.memory.provenance import Provenance
from slicelens.memory.regions import Regions


@mypyc_attr(serializable=True)
class LastingState:
    def __init__(
        self,
        points_to: PointsTo,
        provenance: Provenance,
        calls: CallGraph,
        regions: Regions,
        effects: Effects,
    ) -> None:
        self._points_to = points_to
        self._provenance = provenance
        self._calls = calls
        self._regions = regions
        self._effects = effects
        self._reads: list[int] = []
        self.held: dict[int, int] = {}
        if points_to.open:
            self._leave_out_arguments()
        self.concurrent = self.volatile = 0
        """What another thread may write at any time; what is read as volatile."""
        self.late_reads = [0] * len(calls.successors)
        """For each vertex of the call graph, what it may leave to be read at any later time: by a
        thread that it starts, say, or by a live view that it returns."""
        for function, facts in enumerate(points_to.facts):
            for index, fact in enumerate(facts.calls):
                if fact.call.concurrent:
                    writes, reads = effects.at_call(function, index)
                    self.concurrent |= writes
                    self.late_reads[function] |= reads
            for pointer, cell in facts.reads:
                if cell.shared:
                    reads = regions.read(self._provenance.pointee(function, pointer), cell)
                    self.volatile |= reads
                    self.late_reads[function] |= reads
        self.all_late_reads = union(self.late_reads)
        if self.all_late_reads:
            _close(self.late_reads, calls.successors, calls.components)
        self._loaded, self._stored = _once_and_twice(effects.loads), _once_and_twice(effects.stores)
        self.interleaved = self.concurrent & regions.killable & ~regions.library
        """The call that starts a thread stands for its writes, unless a later store hides them."""
        self.not_interleaving = {
            function
            for function in range(calls.functions if self.interleaved else 0)
            if not (calls.concurrent[function] and effects.writes(function))
        }
        """The functions whose stores no other thread sees. One that surely exits writes nothing."""

    def touched_outside(self, unit: range, writing: bool) -> int:
        """The regions that functions other than these may read, or write."""
        once, twice = self._stored if writing else self._loaded
        accesses = self._effects.stores if writing else self._effects.loads
        bits = without(once, union(accesses[function] for function in unit)) | twice
        return self._regions.with_twins(bits, writing)

    def read_by(self, root: int) -> int:
        """The regions in which the function may see what earlier calls left."""
        bits = self._effects.reads(root)
        return without(bits & self._reads[root] if self._reads else bits, self._regions.passing)

    def _leave_out_arguments(self) -> None:
        """Close the loads over the calls, but for elements and library methods of arguments."""
        calls = self._calls
        successors = list(calls.successors)
        self._reads = reads = [0] * len(successors)
        for function in range(calls.functions):
            successors[function] = self._gather(function)
        _close(reads, successors, components(successors))

    def held_by(self, function: int) -> int:
        """The regions that the function may get to other than by way of a mere argument."""
        bits = self.held.get(function)
        if bits is None:
            regions, pointee = self._regions, self._provenance.pointee
            held = [regions.masks(pointee(function, each))[1] for each in self._state_in(function)]
            bits = self.held[function] = without(union(held) | regions.fields, regions.passing)
        return bits

    def _state_in(self, function: int) -> set[int]:
        """The pointers that come from a field or a global, or from within what does."""
        facts, provenance = self._points_to.facts[function], self._provenance
        pending = [p for _, cell, p in facts.pointer_loads if cell.name or cell.field]
        pending += [p for _, cell, p in facts.pointer_stores if cell.name or cell.field]
        pending += [p for p, place in facts.addresses if place.kind == GLOBAL]
        pending += [p for _, shift, p in facts.offsets if shift.field]
        pending += [p for p, _ in facts.pointees]
        pending += [fact.result for fact in facts.calls if not fact.call.modelled]
        if facts.symbol in self._points_to.symbols.methods:
            pending += facts.parameters[:1]
        pending = [
            p for p in pending if provenance.pointee(function, p).sources & provenance.lasting
        ]
        flows: dict[int, list[int]] = {}
        for source, destination in facts.copies if pending else ():
            flows.setdefault(source, []).append(destination)
        for source, _, destination in facts.offsets if pending else ():
            flows.setdefault(source, []).append(destination)
        for base, _, value in facts.pointer_loads if pending else ():
            flows.setdefault(base, []).append(value)
        for base, cell, value in facts.pointer_stores if pending else ():
            if not cell.name and not cell.field:
                flows.setdefault(value, []).append(base)
        found = set(pending)
        while pending:
            new = set(flows.get(pending.pop(), ())) - found
            found |= new
            pending += new
        return found

    def _gather(self, function: int) -> list[int]:
        """Note what the function reads itself, and return the callees that add to that."""
        points_to, regions = self._points_to, self._regions
        facts, state = points_to.facts[function], self._state_in(function)
        reads = union(
            regions.read(self._provenance.pointee(function, pointer), cell)
            for pointer, cell in facts.reads
            if cell.name or cell.field or pointer in state
        )
        followed: dict[int, None] = {}
        for index, (fact, group) in enumerate(
            zip(facts.calls, self._calls.callees[function], strict=True)
        ):
            if group.empty:
                continue
            on_unknown = fact.call.modelled and points_to.resolutions[function][index].wide
            is_bound = all(
                points_to.facts[f].symbol in points_to.symbols.methods for f in group.targets[:1]
            )
            first = 0 if on_unknown or group.unseen == FOREIGN or not is_bound else 1
            if group.unseen == UNKNOWN or not state.isdisjoint(fact.arguments[first:]):
                reads = shared_union(reads, self._effects.at_call(function, index)[1])
            elif not on_unknown:
                followed[group.vertex] = None
        self._reads[function] = reads
        return list(followed)


def _close(sets: list[int], successors: list[list[int]], order: list[list[int]]) -> None:
    """Add to each vertex's set those of all that it reaches. `order` has callees first."""
    for component in order:
        bits = 0
        for member in component:
            for vertex in (member, *successors[member]):
                bits = shared_union(bits, sets[vertex])
        for member in component:
            sets[member] = bits


def _once_and_twice(sets: list[int]) -> tuple[int, int]:
    """What is in at least one of the sets, and what is in at least two."""
    once = twice = 0
    for bits in sets:
        if bits:
            twice |= once & bits
            once |= bits
    return once, twice
