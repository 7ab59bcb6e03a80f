"""Single dependences, one at a time, in either direction.

A slice's walks follow the same dependences in bulk, and keep only where they arrived. The trace and
`why` need to know how they got there, so they take each step from here.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slicelens.explanations.calls import arguments_of
from slicelens.graphs.constraints import BASE, OPEN, Edge, Stack, traverse
from slicelens.ir import ops
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.program import Program
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.walk import (
    AS_GUARD,
    CONTROL,
    CONTROL_PORT,
    RAISED,
    RAISED_PORT,
    RESULT,
    Port,
)

Value = tuple[int, Stack]
"""A node, and the fields of its value that are wanted."""


class Flow(NamedTuple):
    """A dependence between two values of one function."""

    node: int
    stack: Stack
    selects: bool
    """One is the pointer or index with which the other is accessed, and not its value."""


class Scan(NamedTuple):
    """What some regions meet on their way through one function, nearest first."""

    accesses: list[int]
    """Backward the stores, and forward the loads."""
    calls: list[tuple[CallSite, int]]
    """The calls that may write them, or forward read them, each with those regions."""
    leaving: int
    """The regions that get to the entry, or forward to an exit."""


class Direction(ABC):
    """*Near* is the criterion's side of a dependence, and *far* the other."""

    forward: bool
    near_access: int
    far_access: int

    def __init__(self, program: Program, summaries: Summaries) -> None:
        self.program = program
        self.summaries = summaries
        self.linked = summaries.linked
        self.linkage = program.linkage

    @staticmethod
    def of(program: Program, summaries: Summaries) -> "Direction":
        return (Forward if summaries.options.forward else Backward)(program, summaries)

    def flows(self, linked: LinkedFunction, node: int, stack: Stack) -> Iterator[Flow]:
        fields = self.summaries.options.fields
        for target, constraint, key in self._flow_edges(linked, node):
            is_whole = not fields or (
                constraint == OPEN and linked.graph.is_healed(self.forward, node, target)
            )
            after = () if is_whole else traverse(stack, constraint, key)
            if after is not None:
                yield Flow(target, after, constraint == BASE)

    def scan(
        self, linked: LinkedFunction, node: int | None, bits: int, seen: dict[int, int]
    ) -> Scan:
        """Follow the regions from a node, or with None through the whole function. `seen` has the
        regions that have already been followed from each state of memory, and is added to."""
        self.summaries.check()
        found, leaving = Scan([], [], 0), 0
        queue = deque((state, bits) for state in self._first_states(linked, node))
        while queue:
            state, bits = queue.popleft()
            before = seen.get(state, 0)
            bits = bits & ~before if before else bits
            if bits:
                seen[state] = before | bits if before else bits
                queue += self._pass_state(linked, state, bits, found)
                if self._is_last_state(linked, state):
                    leaving |= bits
        return found._replace(leaving=leaving)

    def _surviving(self, linked: LinkedFunction, node: int, bits: int) -> int:
        """Those of the regions that a store or call does not surely overwrite."""
        gone = linked.kills.get(node, 0)
        if linked.graph.ops[node] == ops.CALL and (written := bits & linked.site(node).writes):
            gone = self.summaries.overwritten_by(linked, linked.site(node), written)
        return bits & ~gone if gone else bits

    @abstractmethod
    def control(self, linked: LinkedFunction, node: int) -> Sequence[int]:
        """The node's guards, or forward what it guards."""

    @abstractmethod
    def crossings(
        self, linked: LinkedFunction, node: int, stack: Stack
    ) -> list[tuple[CallSite, Port]]:
        """The calls that the value comes out of, or forward goes into."""

    @abstractmethod
    def exits(self, linked: LinkedFunction, node: int, stack: Stack) -> list[Port]:
        """The ports by which the node is tied to its function's callers."""

    @abstractmethod
    def enter(self, function: int, port: Port) -> list[Value]:
        """Where one of a call's `crossings` leads in the callee."""

    @abstractmethod
    def resume(self, caller: int, call: int, port: Port) -> list[Value]:
        """Where one of a callee's `exits` leads at the `CALL` node."""

    @abstractmethod
    def forwarded(self, linked: LinkedFunction, access: int) -> list[int]:
        """The other ends of the pairs in which a load can see only one store. A `scan` omits
        them."""

    @abstractmethod
    def near_bits(self, site: CallSite) -> int:
        """What a call may read, or forward write."""

    @abstractmethod
    def far_bits(self, vertex: int) -> int:
        """What a vertex of the call graph may write with its callees, or forward read."""

    @abstractmethod
    def _flow_edges(self, linked: LinkedFunction, node: int) -> Sequence[Edge]: ...

    @abstractmethod
    def _first_states(self, linked: LinkedFunction, node: int | None) -> list[int]: ...

    @abstractmethod
    def _is_last_state(self, linked: LinkedFunction, state: int) -> bool: ...

    @abstractmethod
    def _pass_state(
        self, linked: LinkedFunction, state: int, bits: int, found: Scan
    ) -> list[tuple[int, int]]:
        """Note what the regions meet at this state of memory, and return the next states."""


class Backward(Direction):
    forward, near_access, far_access = False, ops.LOAD, ops.STORE

    def control(self, linked: LinkedFunction, node: int) -> Sequence[int]:
        return linked.graph.guards[node]

    def crossings(
        self, linked: LinkedFunction, node: int, stack: Stack
    ) -> list[tuple[CallSite, Port]]:
        op = linked.graph.ops[node]
        if op == ops.RESULT:
            return [(linked.site(ops.call_of(node)), Port(RESULT, stack))]
        return [(linked.site(ops.call_of_raised(node)), RAISED_PORT)] if op == ops.RAISED else []

    def exits(self, linked: LinkedFunction, node: int, stack: Stack) -> list[Port]:
        op = linked.graph.ops[node]
        if op == ops.PARAMETER:
            return [Port(linked.graph.numbers[node], stack)]
        return [CONTROL_PORT] if op == ops.ENTRY else []

    def enter(self, function: int, port: Port) -> list[Value]:
        if port.slot == RESULT:
            return [(len(self.program.bodies[function].function.ops) - 1, port.stack)]
        linked = self.linked(function)
        if not linked.ends_process:
            return [(node, ()) for node in linked.leaving]
        return [(node, AS_GUARD) for node in linked.leaving if linked.graph.ops[node] == ops.THROW]

    def resume(self, caller: int, call: int, port: Port) -> list[Value]:
        if port.slot == CONTROL:
            return [(call, ())]
        arguments = arguments_of(self.program.bodies[caller].function, call)
        return [(argument, port.stack) for argument in arguments[port.slot : port.slot + 1]]

    def forwarded(self, linked: LinkedFunction, access: int) -> list[int]:
        return [linked.forwarded[access]] if access in linked.forwarded else []

    def near_bits(self, site: CallSite) -> int:
        return site.reads

    def far_bits(self, vertex: int) -> int:
        return self.linkage.effects.writes(vertex)

    def _flow_edges(self, linked: LinkedFunction, node: int) -> Sequence[Edge]:
        return linked.graph.flow_edges(node)

    def _first_states(self, linked: LinkedFunction, node: int | None) -> list[int]:
        if node is None:
            return sorted(linked.final_memory, reverse=True)
        return [] if node in linked.forwarded else [linked.graph.memory[node]]

    def _is_last_state(self, linked: LinkedFunction, state: int) -> bool:
        return state == 0

    def _pass_state(
        self, linked: LinkedFunction, state: int, bits: int, found: Scan
    ) -> list[tuple[int, int]]:
        graph, op = linked.graph, linked.graph.ops[state]
        if op == ops.STORE:
            if bits & linked.bits[state]:
                found.accesses.append(state)
        elif op != ops.CALL:
            return [(source, bits) for source in graph.sources[state]]
        elif written := bits & linked.site(state).writes:
            found.calls.append((linked.site(state), written))
        return [(graph.memory[state], self._surviving(linked, state, bits))]


class Forward(Direction):
    forward, near_access, far_access = True, ops.STORE, ops.LOAD

    def control(self, linked: LinkedFunction, node: int) -> Sequence[int]:
        return linked.graph.dependants().controlled.get(node, ())

    def crossings(
        self, linked: LinkedFunction, node: int, stack: Stack
    ) -> list[tuple[CallSite, Port]]:
        graph = linked.graph
        found = [(linked.site(node), CONTROL_PORT)] if graph.ops[node] == ops.CALL else []
        for call, position in graph.dependants().passed_to.get(node, ()):
            site = linked.site(call)
            slot = position - (len(graph.sources[call]) - len(site.arguments))
            if slot >= 0:
                found.append((site, Port(slot, stack)))
        return found

    def exits(self, linked: LinkedFunction, node: int, stack: Stack) -> list[Port]:
        op = linked.graph.ops[node]
        if op == ops.EXIT:
            return [Port(RESULT, stack)]
        may_raise = op in (ops.RAISED, ops.THROW, ops.TRAP)
        return [RAISED_PORT] if may_raise and node in linked.leaving else []

    def enter(self, function: int, port: Port) -> list[Value]:
        callee = self.program.bodies[function].function
        if port.slot == CONTROL:
            return [(0, ())]
        if port.slot < len(callee.parameters):
            return [(callee.parameters[port.slot], port.stack)]
        return [(node, ()) for node in callee.parameters[-1:] if callee.variadic]

    def resume(self, caller: int, call: int, port: Port) -> list[Value]:
        if port.slot != RAISED:
            return [(ops.result_of(call), port.stack)]
        raised = ops.raised_of(call)
        return [(raised, ())] if raised in self.linked(caller).graph.routes else []

    def forwarded(self, linked: LinkedFunction, access: int) -> list[int]:
        return [load for load, store in linked.forwarded.items() if store == access]

    def near_bits(self, site: CallSite) -> int:
        return site.writes

    def far_bits(self, vertex: int) -> int:
        return self.linkage.effects.reads(vertex)

    def _flow_edges(self, linked: LinkedFunction, node: int) -> Sequence[Edge]:
        return linked.graph.dependants().flow_edges(node)

    def _first_states(self, linked: LinkedFunction, node: int | None) -> list[int]:
        return [node or 0]

    def _is_last_state(self, linked: LinkedFunction, state: int) -> bool:
        return state in linked.final_memory

    def _pass_state(
        self, linked: LinkedFunction, state: int, bits: int, found: Scan
    ) -> list[tuple[int, int]]:
        following = []
        for user in linked.graph.dependants().memory_users.get(state, ()):
            op = linked.graph.ops[user]
            if op == ops.LOAD:
                if bits & linked.bits[user] and user not in linked.forwarded:
                    found.accesses.append(user)
                continue
            if op == ops.CALL and (read := bits & linked.site(user).reads):
                found.calls.append((linked.site(user), read))
            following.append((user, self._surviving(linked, user, bits)))
        return following
