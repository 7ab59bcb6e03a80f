"""What memory carries from one call from outside to the next, and from one thread to another.

A library's functions may be called in any order, so what one reads of `this.count` depends on
every store to that field. An *argument*, though, is an input. Without that line, the `length()` of
any `CharSequence` would depend on the whole history of each class that implements it.
"""

from mypy_extensions import mypyc_attr

from slicelens.graphs.algorithms import components
from slicelens.memory.bit_sets import shared_union, union, without
from slicelens.memory.call_graph import CallGraph
from slicelens.memory.effects import ELSEWHERE, Effects, origins_of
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
        if points_to.fields.are_named and points_to.open:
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
        """Close the loads over the calls, except those of library methods on arguments."""
        calls = self._calls
        successors = list(calls.successors)
        self._reads = reads = [0] * len(successors)
        for function in range(calls.functions):
            successors[function] = self._gather(function)
        _close(reads, successors, components(successors))

    def _is_lasting(self, function: int, pointer: int) -> bool:
        return bool(self._provenance.pointee(function, pointer).sources & self._provenance.lasting)

    def _gather(self, function: int) -> list[int]:
        """Note what the function reads itself, and return the callees that add to that."""
        points_to, regions = self._points_to, self._regions
        facts = points_to.facts[function]
        reads = union(
            regions.read(self._provenance.pointee(function, p), c) for p, c in facts.reads
        )
        origins = origins_of(facts) if facts.calls else {}
        is_method = facts.symbol in points_to.symbols.methods

        def is_state(pointer: int) -> bool:
            """One that came in as an argument is judged by the caller."""
            sources = origins.get(pointer, {ELSEWHERE})
            if is_method and 0 in sources:
                return True
            return ELSEWHERE in sources and self._is_lasting(function, pointer)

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
            if group.unseen == UNKNOWN or any(map(is_state, fact.arguments[first:])):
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
