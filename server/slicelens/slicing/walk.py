"""The constrained traversal inside one function, in either direction.

A state is a node with a stack, or a state of memory with a set of regions. The walk steps over a
call by its summary, and only notes where it would cross to another function.
"""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Final, NamedTuple, Protocol

from slicelens.graphs.constraints import BASE, OPEN, Edge, Stack, traverse
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.options import Options

# The slots of a function's interface. Its parameters are 0 and up.
RESULT: Final = -1
RAISED: Final = -2
MEMORY: Final = -3
CONTROL: Final = -4

AS_GUARD: Final[Stack] = ("\0",)
"""The state of a pseudo-predicate that was reached by a control edge, and so passes none on."""


class Port(NamedTuple):
    """A part of an input or output of a function."""

    slot: int
    stack: Stack = ()
    bits: int = 0


class CallSummaries(Protocol):
    options: Options
    concurrent: int
    check: Callable[[], None]

    def across(self, site: CallSite, port: Port) -> Sequence[Port] | None:
        """The summary edges from the port, or None if it leads to every port on the far side."""

    def overwritten_by(self, caller: LinkedFunction, site: CallSite, bits: int) -> int: ...


class Walk(ABC):
    def __init__(self, linked: LinkedFunction, summaries: CallSummaries) -> None:
        self.linked = linked
        self.graph = linked.graph
        self.summaries = summaries
        self.forward = summaries.options.forward
        self.thin = summaries.options.thin
        self.fields = summaries.options.fields
        self.whole: set[int] = set()
        """The nodes reached with the empty stack."""
        self.parts: set[tuple[int, Stack]] = set()
        self.memory_seen: dict[int, int] = {}
        self.calls: set[int] = set()
        """Calls that something passed through, which are shown even if not reached."""
        self.edges = 0

        self.pending: list[tuple[int, Stack]] = []
        self.pending_calls: list[tuple[int, int]] = []
        self.waiting: dict[int, int] = {}
        self._order: list[int] = []
        self._last = 0, 0, 0, 0
        self._resumed: set[int] = set()

        # For whoever runs the walk to pick up.
        self.exits: list[Port] = []
        self.exit_bits = 0
        self.crossings: list[tuple[CallSite, Port]] = []
        self.shared_bits = 0
        """Regions that may be written, or read, at any time."""
        self.stored_bits = 0
        """Forward: the regions of the stores that were reached."""

    @abstractmethod
    def enter(self, port: Port) -> None:
        """Descend into this function from a call."""

    @abstractmethod
    def resume(self, site: CallSite, port: Port) -> None:
        """Go on from a port at which a walk left the callee."""

    @abstractmethod
    def resume_all(self, site: CallSite) -> None: ...

    @abstractmethod
    def expand(self, node: int, stack: Stack) -> None: ...

    @abstractmethod
    def step_memory(self, node: int, bits: int) -> None: ...

    def nodes(self) -> set[int]:
        size = self.graph.size
        found = {node for node in self.whole if node < size}
        found.update([node for node, _ in self.parts if node < size])
        return found | self.calls

    def run(self) -> None:
        while self.pending or self.pending_calls or self.waiting:
            self.summaries.check()
            self.run_values()
            self.run_memory()

    def run_values(self) -> None:
        pending = self.pending
        while pending or self.pending_calls:
            while pending:
                node, stack = pending.pop()
                self.expand(node, stack)
            if self.pending_calls:
                node, bits = self.pending_calls.pop()
                self.cross(self.linked.site(node), Port(MEMORY, (), bits))

    def run_memory(self) -> None:
        """In the order of the text, so that regions which travel the same way travel together."""
        order, count = self._order, len(self.graph.ops)
        while order:
            node = heapq.heappop(order) % count
            bits = self.waiting.pop(node, 0)
            if bits:
                self.step_memory(node, bits)

    def reach(self, node: int, stack: Stack) -> None:
        """A stack is subsumed by each of its tops, which ask for more of the value."""
        self.edges += 1
        if node in self.whole:
            return
        if not stack:
            self.whole.add(node)
        else:
            for depth in range(1, len(stack) + 1):
                if (node, stack[:depth]) in self.parts:
                    return
            self.parts.add((node, stack))
        self.pending.append((node, stack))

    def reach_by_control(self, nodes: Sequence[int]) -> None:
        for node in nodes:
            self.reach(node, AS_GUARD if node in self.graph.pseudo_predicates else ())

    def reach_memory(self, node: int, bits: int) -> None:
        if not bits:
            return
        self.edges += 1
        if node in self.waiting:
            if self.waiting[node] is not bits:
                self.waiting[node] |= bits
        else:
            self.waiting[node] = bits
            position = self.graph.position(node)
            rank = position if self.forward else self.graph.size - position
            heapq.heappush(self._order, rank * len(self.graph.ops) + node)

    def read_memory(self, node: int, bits: int) -> None:
        """Backward: the node reads these regions."""
        self.reach_memory(self.graph.memory[node], bits)
        if self.summaries.concurrent:
            self.shared_bits |= bits & self.summaries.concurrent

    def unseen_bits(self, node: int, bits: int) -> int:
        """Mark the regions as seen at this state of memory, and return those that were not."""
        seen = self.memory_seen.get(node)
        if seen is None:
            self.memory_seen[node] = bits
            return bits
        # Neighbouring states mostly hold the same two sets, and can share the long results.
        last = self._last
        if last[0] is not seen or last[1] is not bits:
            both = seen | bits
            new = both ^ seen
            last = self._last = seen, bits, both if new else seen, bits if new == bits else new
        self.memory_seen[node] = last[2]
        return last[3]

    def follow(self, node: int, edges: Sequence[Edge], stack: Stack) -> None:
        for target, constraint, key in edges:
            if constraint == BASE and self.thin:
                continue
            if not self.fields or (
                constraint == OPEN and self.graph.is_healed(self.forward, node, target)
            ):
                self.reach(target, ())
            else:
                after = traverse(stack, constraint, key)
                if after is not None:
                    self.reach(target, after)

    def cross(self, site: CallSite, port: Port) -> None:
        if site.group.empty:
            return
        self.calls.add(site.node)
        self.crossings.append((site, port))
        summary = self.summaries.across(site, port)
        if summary is None:
            if site.node not in self._resumed:
                self._resumed.add(site.node)
                self.resume_all(site)
        else:
            for far in summary:
                self.resume(site, far)

    def absorb(self, other: "Walk") -> None:
        """Count as seen whatever another walk of the same function has seen."""
        self.whole |= other.whole
        self.parts |= other.parts
        for node, bits in other.memory_seen.items():
            seen = self.memory_seen.get(node)
            self.memory_seen[node] = bits if seen is None else seen | bits
        self._resumed |= other._resumed

    def forget(self) -> None:
        self.whole, self.parts, self.memory_seen, self._resumed = set(), set(), {}, set()
