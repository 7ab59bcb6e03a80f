"""Function scope in a large program: the walk stays in one function and its lambdas.

It follows one call of the function, with callees counting through their summaries. Beyond that it
keeps what needs no knowledge of the callers: recursion, and variables and fields that the function
itself reads and that it leaves changed for its next call. Recursion through a tangle is left out,
since there everything that a function does may come back to it.
"""

from collections.abc import Callable

from slicelens.ir import ops
from slicelens.memory.call_graph import Group
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.slicing.traversal import PortSet, Tag, Traversal
from slicelens.slicing.walk import MEMORY, Port, Walk


class UnitTraversal(Traversal):
    def __init__(
        self, program: Program, options: Options, check: Callable[[], None], unit: range
    ) -> None:
        super().__init__(program, options, check)
        self._unit = unit
        self._resumed: set[int] = set()
        self._has_threads = any(
            fact.call.concurrent
            for function in unit
            for fact in program.bodies[function].facts.calls
        )

    def _comes_back(self, group: Group, function: int) -> bool:
        """Whether a call of the group may run the function, other than by calling it directly."""
        if function == self._unit[0] and self.calls.tangled[function]:
            return False
        if self.program.partial:
            return bool(group.unseen) and function != self._unit[0]
        return any(
            vertex not in self._unit and self.calls.reaches(vertex, function)
            for vertex in self.calls.successors[group.vertex]
        )

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        new = self.descended.setdefault(site.group, PortSet()).add(port)
        if new is None:
            return
        for function in self._unit:
            if self._calls_directly(site.group, function):
                self.enter(function, new, self.below)
            if self._comes_back(site.group, function):
                for inner in self.callback_ports(site, new):
                    self.enter(function, inner, self.below)

    def _calls_directly(self, group: Group, function: int) -> bool:
        """Not, say, any `toString` at all, of which this function is one."""
        return function in group.targets and (function != self._unit[0] or not group.wide)

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        if tag != Tag.TOP:
            return
        first_time = function not in self._resumed
        self._resumed.add(function)
        for caller in self._unit:
            for index, group in enumerate(self.calls.callees[caller]):
                if self._calls_directly(group, function):
                    self.resume(caller, index, ports + self.rest_ports(function, group, ports))
                if first_time and self._comes_back(group, function):
                    self.resume(caller, index, None)
        if ports[-1].slot == MEMORY:
            self.leave_program(function, ports[-1].bits)

    def leave_program(self, function: int, bits: int) -> None:
        forward = self.options.forward
        bits &= self.effects.writes(function) if forward else self.effects.reads(function)
        if function != self._unit[0]:
            self.anywhere(function, bits)  # A lambda may run at any time.
            return
        for other in self._unit[1:]:
            self.enter(other, Port(MEMORY, (), bits), self.top)
        if not self.calls.runs_once(function):
            self._carry_over(function, bits)
        elif not forward:
            self.anywhere(function, self._read_by_initialisers(bits))

    def _carry_over(self, function: int, bits: int) -> None:
        """From one call to the next."""
        regions = self.program.linkage.regions
        bits &= ~regions.passing
        walk = self.top(function)
        linked, graph = walk.linked, walk.graph
        guessed = 0
        for site in map(linked.site, linked.call_nodes):
            if site.group.coarse:
                guessed |= site.reads if self.options.forward else site.writes
        self.enter(function, Port(MEMORY, (), bits & regions.in_globals & ~guessed), self.top)
        near, far = (ops.STORE, ops.LOAD) if self.options.forward else (ops.LOAD, ops.STORE)
        accesses = [node for node, touched in linked.bits.items() if touched & bits]
        fields = {
            (graph.details[node].name, graph.details[node].member)
            for node in accesses
            if graph.ops[node] == near
        }
        own = self.effects.stores if self.options.forward else self.effects.loads
        own_globals = bits & regions.in_globals & guessed & own[function]
        for node in accesses:
            cell = graph.details[node]
            same_field = cell.member and (cell.name, cell.member) in fields
            if graph.ops[node] == far and (same_field or linked.bits[node] & own_globals):
                walk.reach(node, ())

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
        if self._has_threads or self.calls.runs_once(self._unit[0]):
            self.anywhere(function, bits)

    def meet_everywhere(self, island: int, bits: int) -> None:
        for function in self._unit:
            self.meet_in(self.top(function), bits, all_calls=True)

    def outside(self, function: int, bits: int) -> None:
        if self.options.forward:
            for other in self._unit[1:]:
                self.enter(other, Port(MEMORY, (), bits), self.top)
