"""The walk from a value to what it depends on."""

from slicelens.graphs.constraints import IDENTITY, Stack
from slicelens.graphs.function_graph import passes_stack
from slicelens.ir import ops
from slicelens.ir.ops import call_of, call_of_raised
from slicelens.memory.bit_sets import without
from slicelens.slicing.linked_function import NO_NODE, CallSite
from slicelens.slicing.walk import (
    AS_GUARD,
    CONTROL,
    CONTROL_PORT,
    MEMORY,
    RAISED,
    RAISED_PORT,
    RESULT,
    RESULT_PORT,
    Port,
    Walk,
)


class BackwardWalk(Walk):
    def enter(self, port: Port) -> None:
        if port.slot == RESULT:
            self.reach(self.graph.size - 1, port.stack)
        elif port.slot == RAISED:
            for node in self.linked.leaving:
                if not self.linked.ends_process:
                    self.reach(node, ())
                elif self.graph.ops[node] == ops.THROW or node in self.graph.dead_ends:
                    self.reach(node, AS_GUARD)  # It ends in one of these, whatever happens.
        elif port.slot == MEMORY:
            for node in self.linked.final_memory:
                self.reach_memory(node, port.bits)

    def resume(self, site: CallSite, port: Port) -> None:
        if port.slot == MEMORY:
            self._read_by_callee(site, port.bits & site.reads)
            self.shared_bits |= port.bits & site.remote_reads
        elif port.slot == CONTROL:
            self.reach(site.node, ())
        elif port.slot < len(site.arguments):
            self.calls.add(site.node)
            self.reach(site.arguments[port.slot], port.stack)

    def resume_all(self, site: CallSite) -> None:
        self.reach(site.node, ())
        for argument in site.arguments:
            self.reach(argument, ())
        self._read_by_callee(site, site.reads)

    def _read_by_callee(self, site: CallSite, bits: int) -> None:
        self.read_memory(site.node, bits)
        if self.graph.calls[site.node].concurrent:
            self.shared_bits |= bits
        if site.late_reads:
            self._read_later(bits & self.linked.reads_late(site))

    def _read_later(self, bits: int) -> None:
        """A read that is put off sees the stores that follow it too."""
        bits = without(bits, self.late_bits)
        if not bits:
            return
        self.late_bits |= bits
        linked = self.linked
        for node, own in linked.bits.items():
            if own & bits and self.graph.ops[node] == ops.STORE and self.may_matter(node):
                self.reach(node, ())
        for node in linked.call_nodes:
            written = bits & linked.site(node).writes
            if written and self.may_matter(node):
                self.pending_calls.append((node, written))

    def may_matter(self, node: int) -> bool:
        return True

    def cross(self, site: CallSite, port: Port) -> None:
        if self.follows(site):
            self.reach(site.node, ())
            super().cross(site, port)

    def expand(self, node: int, stack: Stack) -> None:
        graph = self.graph
        if stack == AS_GUARD:
            stack = ()
        elif not self.thin:
            self.reach_guards(node)
        op = graph.ops[node]
        if passes_stack(op):
            for source in graph.sources[node]:
                self.reach(source, stack)
        elif op == ops.COMPUTE or op == ops.BRANCH:
            for source in graph.sources[node]:
                self.reach(source, ())
        elif op == ops.RESULT:
            self.cross(
                self.linked.site(call_of(node)), Port(RESULT, stack) if stack else RESULT_PORT
            )
        elif op == ops.RAISED:
            self.cross(self.linked.site(call_of_raised(node)), RAISED_PORT)
        elif op == ops.CALL:
            site = self.linked.site(node)
            if site.selector != NO_NODE and not self.thin and not site.group.empty:
                self.reach(site.selector, (IDENTITY,) if self.fields else ())
        elif op == ops.PARAMETER:
            self.exits.append(Port(graph.numbers[node], stack))
        elif op == ops.ENTRY:
            self.exits.append(CONTROL_PORT)
        else:
            self.follow(node, graph.flow_edges(node), stack)
            if op == ops.LOAD:
                self._load(node)

    def _load(self, node: int) -> None:
        linked = self.linked
        if node in linked.forwarded:
            self.reach(linked.forwarded[node], ())
            return
        self.read_memory(node, linked.bits[node])
        if self.graph.cells[node].shared:
            self.shared_bits |= linked.bits[node]
            self._read_later(linked.bits[node])

    def step_memory(self, node: int, bits: int) -> None:
        graph, linked = self.graph, self.linked
        while True:
            bits = self.unseen_bits(node, bits)
            if not bits:
                return
            op = graph.ops[node]
            if op == ops.STORE:
                if bits & linked.bits[node]:
                    self.reach(node, ())
                if node in linked.kills:
                    bits &= ~linked.kills[node]
            elif op == ops.CALL:
                site = linked.site(node)
                written = bits & site.writes
                if site.remote_writes:
                    self.shared_bits |= bits & site.remote_writes
                if written:
                    self.pending_calls.append((node, written))
                    gone = self.summaries.overwritten_by(linked, site, written)
                    if gone:
                        bits &= ~gone
            elif op == ops.ENTRY:
                self.exit_bits |= bits
                return
            else:
                for source in graph.sources[node]:
                    self.reach_memory(source, bits)
                return
            self.edges += 1
            node = graph.memory[node]
            if node in self.waiting:
                bits |= self.waiting.pop(node)
