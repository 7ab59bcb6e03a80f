"""Function scope in a large program: the walk stays in one function and its lambdas.

It follows one call of the function, with callees counting through their summaries. Beyond that it
keeps what needs no knowledge of the callers: recursion, and variables and fields that the function
itself reads and that it leaves changed for its next call. Recursion through a tangle is left out,
since there everything that a function does may come back to it.
"""

from collections.abc import Container

from slicelens.ir import ops
from slicelens.memory.bit_sets import union
from slicelens.memory.call_graph import Group
from slicelens.slicing.call_ports import callback_ports, variadic_ports
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.program import Program
from slicelens.slicing.shared_state import SharedState, reach_accesses
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.tags import Tag, TaggedWalks
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import MEMORY, WHOLE, Port, Walk, memory_port


class UnitTraversal(Traversal):
    def __init__(self, program: Program, summaries: Summaries, unit: range) -> None:
        super().__init__(summaries)
        self.program = program
        self.options = summaries.options
        self.effects = program.linkage.effects
        self.unit = unit
        self.spent = 0
        self._resumed: set[int] = set()
        self._coming_back: dict[tuple[int, int], bool] = {}
        self._finished_marks = b""
        self.carried = 0
        """The fields whose stores in callees have been asked for, for the next call."""
        self._shared = _UnitState(self.walks, unit)
        self.shared = self._shared

    def edges(self) -> int:
        return self.spent + super().edges()

    def _comes_back(self, group: Group, function: int) -> bool:
        """Whether a call of the group may run the function, other than by calling it directly."""
        if function == self.unit[0] and self.calls.tangled[function]:
            return False
        if self.program.partial:
            return bool(group.unseen) and function != self.unit[0]
        key = group.vertex, function
        if key not in self._coming_back:
            self._coming_back[key] = any(
                vertex not in self.unit and self.calls.reaches(vertex, function)
                for vertex in self.calls.successors[group.vertex]
            )
        return self._coming_back[key]

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        new = self.descended.at(site.group).add(port)
        if new is None:
            return
        for function in self.unit:
            if self._calls_directly(site.group, function):
                self.walks.enter(Tag.DESCENDED, function, new)
            if self._comes_back(site.group, function):
                for inner in callback_ports(self.summaries, site, new):
                    self.walks.enter(Tag.DESCENDED, function, inner)

    def _calls_directly(self, group: Group, function: int) -> bool:
        """Not, say, any `toString` at all, of which this function is one."""
        return function in group.targets and (function != self.unit[0] or not group.wide)

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        if tag != Tag.TOP:
            return
        first_time = function not in self._resumed
        self._resumed.add(function)
        for caller in self.unit:
            for index, group in enumerate(self.calls.callees[caller]):
                if self._calls_directly(group, function):
                    self.resume(
                        caller,
                        index,
                        ports + variadic_ports(self.summaries, function, group, ports),
                    )
                if first_time and self._comes_back(group, function):
                    self.resume(caller, index, None)
        if ports[-1].slot == MEMORY:
            self.shared.leave(function, ports[-1].bits)

    def serve(self, tag: Tag, walk: Walk) -> None:
        super().serve(tag, walk)
        self._carry(tag, walk)

    def _carry(self, tag: Tag, walk: Walk) -> None:
        """For other memory, a load in the slice sees this function's stores of that field, and
        those of its callees, unless they are only guessed at."""
        linked, graph = walk.linked, walk.graph
        if tag != Tag.TOP or linked.index != self.unit[0] or self.calls.runs_once(linked.index):
            return
        regions = self.program.linkage.regions
        lasting = self.effects.reads(linked.index) & self.effects.writes(linked.index)
        lasting &= ~(self._shared.followed_globals | regions.passing)
        near = ops.STORE if self.options.forward else ops.LOAD
        if not lasting or walk.marks == self._finished_marks:
            return
        self._finished_marks = bytes(walk.marks)
        accesses = [n for n, bits in linked.bits.items() if bits & lasting]
        wanted: dict[object, int] = {}
        for node in accesses:
            if graph.ops[node] == near and walk.marks[node] and node not in linked.forwarded:
                field = _field(linked, node)
                wanted[field] = wanted.get(field, 0) | linked.bits[node] & lasting
        held = union(wanted.values()) & regions.held
        for node in accesses:
            is_open = graph.ops[node] != near and not (
                walk.marks[node] == WHOLE or node in linked.forwarded
            )
            if is_open and linked.bits[node] & (wanted.get(_field(linked, node), 0) | held):
                self.walks.top(linked.index).reach(node, ())
        fields = union(wanted.values()) & ~regions.untyped & ~self.carried
        self.carried |= fields
        for site in map(linked.site, linked.call_nodes if fields else ()):
            touched = fields & (site.reads if self.options.forward else site.writes)
            if touched and not site.group.coarse:
                self.walks.top(linked.index).pending_calls.append((site.node, touched))


class _UnitState(SharedState):
    def __init__(self, walks: TaggedWalks, unit: range) -> None:
        super().__init__(walks)
        self.unit = unit
        self.effects = self.linkage.effects
        self.followed_globals = self._find_followed_globals()
        facts = self.linkage.points_to.facts
        self._has_threads = any(fact.call.concurrent for f in unit for fact in facts[f].calls)

    def leave_with_contents(self, function: int, bits: int) -> bool:
        self.leave(function, bits, bits)
        return False

    def leave(self, function: int, bits: int, lasting: int | None = None) -> None:
        forward = self.forward
        if lasting is None:
            bits &= self.effects.writes(function) if forward else self.effects.reads(function)
        if function != self.unit[0]:
            self.search_everywhere(function, bits)  # A lambda may run at any time.
            return
        for other in self.unit[1:]:
            self.walks.enter(Tag.TOP, other, memory_port(bits))
        if not self.calls.runs_once(function):
            self.walks.enter(Tag.TOP, function, memory_port(bits & self.followed_globals))
        elif not forward:
            self.search_everywhere(function, self._read_by_initialisers(bits))

    def _find_followed_globals(self) -> int:
        """Those that are followed from one call to the next, through callees too: all but the ones
        that unknown pointers, or callees that are only guessed at, may touch."""
        regions, linked = self.linkage.regions, self.walks.summaries.linked(self.unit[0])
        bits = regions.in_globals & ~regions.world
        for site in map(linked.site, linked.call_nodes):
            if site.group.coarse:
                bits &= ~(site.reads if self.forward else site.writes)
        return bits

    def _read_by_initialisers(self, bits: int) -> int:
        """One that runs on first use may run in the middle of this function."""
        read = 0
        while True:
            before = read
            for initialiser in self.calls.initialisers:
                if self.effects.writes(initialiser) & (bits | read):
                    read |= self.effects.reads(initialiser)
            if read == before:
                return read

    def share(self, function: int, bits: int) -> None:
        if self._has_threads or self.calls.runs_once(self.unit[0]):
            self.search_everywhere(function, bits)

    def find_accesses(self, program: int, bits: int, but: Container[int] = ()) -> None:
        for function in self.unit:
            reach_accesses(self.walks.top(function), bits, True)

    def stored(self, function: int, bits: int) -> None:
        for other in self.unit[1:]:
            self.walks.enter(Tag.TOP, other, memory_port(bits))


def _field(linked: LinkedFunction, node: int) -> object:
    """What an access is known by: its field, or else the pointer that it goes through."""
    cell = linked.graph.cells[node]
    if cell.member:
        return cell.name, cell.member
    return linked.body.index.pointers[linked.graph.sources[node][0]]
