"""The walk from a value to what depends on it: the mirror of the backward one."""

from slicelens.graphs.constraints import Stack
from slicelens.ir import ops
from slicelens.ir.ops import raised_of, result_of
from slicelens.memory.bit_sets import without
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.walk import (
    AS_GUARD,
    CONTROL,
    CONTROL_PORT,
    MEMORY,
    RAISED,
    RAISED_PORT,
    RESULT,
    RESULT_PORT,
    CallSummaries,
    Port,
    Walk,
    memory_port,
)


class ForwardWalk(Walk):
    def __init__(self, linked: LinkedFunction, summaries: CallSummaries) -> None:
        super().__init__(linked, summaries)
        self._dependants = linked.graph.dependants()
        self._leaving = frozenset(linked.leaving)
        self._forwarded_to: dict[int, list[int]] = {}
        for load, store in linked.forwarded.items():
            self._forwarded_to.setdefault(store, []).append(load)

    def enter(self, port: Port) -> None:
        function = self.linked.body.function
        if port.slot == MEMORY:
            self.reach_memory(0, port.bits)
        elif port.slot == CONTROL:
            self.reach(0, ())
        elif 0 <= port.slot < len(function.parameters):
            self.reach(function.parameters[port.slot], port.stack)
        elif port.slot >= 0 and function.variadic and function.parameters:
            self.reach(function.parameters[-1], ())

    def resume(self, site: CallSite, port: Port) -> None:
        if port.slot == MEMORY:
            self.shared_bits |= port.bits & site.remote_writes
            if port.bits & site.writes:
                self.calls.add(site.node)
                self.reach_memory(site.node, port.bits & site.writes)
                self._read_earlier(port.bits & site.writes)
        elif port.slot == RESULT:
            self.calls.add(site.node)
            self.reach(result_of(site.node), port.stack)
        elif port.slot == RAISED and raised_of(site.node) in self.graph.routes:
            self.calls.add(site.node)
            self.reach(raised_of(site.node), ())

    def resume_all(self, site: CallSite) -> None:
        for port in (RESULT_PORT, RAISED_PORT, memory_port(site.writes)):
            self.resume(site, port)
        if site.group.unseen:
            self._publish(site.writes)

    def expand(self, node: int, stack: Stack) -> None:
        dependants, op = self._dependants, self.graph.ops[node]
        if stack == AS_GUARD:
            stack = ()
        elif not self.thin and node in dependants.controlled:
            self.follow_control(node)
        self.follow(node, dependants.flow_edges(node), stack)
        for call, position in dependants.passed_to.get(node, ()):
            self.pass_argument(self.linked.site(call), node, position, stack)
        if node in self._leaving:
            self.exits.append(RAISED_PORT)
        if op == ops.STORE:
            self.reach_memory(node, self.linked.bits[node])
            self._publish(self.linked.bits[node])
            for load in self._forwarded_to.get(node, ()):
                self.reach(load, ())
        elif op == ops.CALL:
            self.cross(self.linked.site(node), CONTROL_PORT)
        elif op == ops.EXIT:
            self.exits.append(Port(RESULT, stack))

    def follow_control(self, predicate: int) -> None:
        for controlled in self._dependants.controlled[predicate]:
            self.reach_by_control(controlled)

    def pass_argument(self, site: CallSite, node: int, position: int, stack: Stack) -> None:
        chooses = position == 0 and node == site.selector and not stack
        if chooses and not (self.thin or site.group.empty):
            self.reach(site.node, ())
        slot = position - (len(self.graph.sources[site.node]) - len(site.arguments))
        if slot >= 0:
            self.cross(site, Port(slot, stack))

    def _publish(self, bits: int) -> None:
        self.stored_bits |= bits
        self.shared_bits |= bits & self.concurrent
        self._read_earlier(bits)

    def _read_earlier(self, bits: int) -> None:
        """A store is seen by the reads before it that were put off."""
        linked = self.linked
        bits = without(bits & linked.late_reads, self.late_bits) if linked.late_reads else 0
        if not bits:
            return
        self.late_bits |= bits
        for node, own in linked.bits.items():
            if own & bits and self.graph.ops[node] == ops.LOAD and self.graph.cells[node].shared:
                self.reach(node, ())
        for node in linked.call_nodes:
            read = bits & linked.reads_late(linked.site(node))
            if read:
                self.pending_calls.append((node, read))

    def step_memory(self, node: int, bits: int) -> None:
        bits = self.unseen_bits(node, bits)
        if not bits:
            return
        if node in self.linked.final_memory:
            self.exit_bits |= bits
        for user in self._dependants.memory_users.get(node, ()):
            self.use_memory(user, bits)

    def use_memory(self, user: int, bits: int) -> None:
        """The regions differ in the memory that the node sees."""
        linked, op = self.linked, self.graph.ops[user]
        if op == ops.LOAD:
            if bits & linked.bits[user] and user not in linked.forwarded:
                self.reach(user, ())
        elif op == ops.CALL:
            site = linked.site(user)
            read = bits & site.reads
            if site.remote_reads:
                self.shared_bits |= bits & site.remote_reads
            if read:
                self.pending_calls.append((user, read))
            written = bits & site.writes
            gone = self.summaries.overwritten_by(linked, site, written) if written else 0
            self.reach_memory(user, bits & ~gone if gone else bits)
        else:
            gone = linked.kills.get(user, 0)
            self.reach_memory(user, bits & ~gone if gone else bits)
