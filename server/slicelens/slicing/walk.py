"""The constrained traversal inside one function, in either direction.

A state is a node with a stack, or a state of memory with a set of regions. The walk steps over a
call by its summary, and only notes where it would cross to another function.
"""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import compress
from typing import Final, NamedTuple, Protocol

from slicelens.graphs.constraints import BASE, OPEN, Edge, Stack, traverse
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.options import Options

# The slots of a function's interface. Its parameters are 0 and up.
RESULT: Final = -1
RAISED: Final = -2
MEMORY: Final = -3
CONTROL: Final = -4

NO_FUNCTION: Final = -1

AS_GUARD: Final[Stack] = ("\0",)
"""The state of a pseudo-predicate that was reached by a control edge, and so passes none on."""

# How much of a node's value a walk has reached. Marks are merged with `|`.
PART: Final = 1
WHOLE: Final = 3


class Port(NamedTuple):
    """A part of an input or output of a function: a formal-in or formal-out vertex, in HRB's terms.

    `Port(0)` is the first parameter, `Port(RESULT, ("x",))` the field `x` of the result, and
    `memory_port(bits)` some regions of memory. `RAISED` is whether and what the function throws,
    and `CONTROL` whether it is called at all.
    """

    slot: int
    stack: Stack = ()
    bits: int = 0


CONTROL_PORT: Final = Port(CONTROL)
RAISED_PORT: Final = Port(RAISED)
RESULT_PORT: Final = Port(RESULT)


def memory_port(bits: int) -> Port:
    return tuple.__new__(Port, (MEMORY, (), bits))  # Skips the keyword handling of `Port(...)`.


def merged_marks(first: bytes | bytearray, second: bytes | bytearray) -> bytearray:
    both = int.from_bytes(first, "little") | int.from_bytes(second, "little")
    return bytearray(both.to_bytes(max(len(first), len(second)), "little"))


def marked_nodes(marks: bytes | bytearray, size: int) -> set[int]:
    return set(compress(range(size), marks))


class Seen(NamedTuple):
    """The states that a finished walk has followed to their end."""

    marks: bytearray
    parts: set[tuple[int, Stack]]
    memory: dict[int, int]
    resumed: set[int]
    calls: set[int]


class CallSummaries(Protocol):
    options: Options
    concurrent: int
    check: Callable[[], None]

    def across(self, site: CallSite, port: Port) -> Sequence[Port] | None:
        """The summary edges from the port, or None if it leads to every port on the far side."""

    def overwritten_by(self, caller: LinkedFunction, site: CallSite, bits: int) -> int: ...


class Walk(ABC):
    """What has been reached in one function, and what is still to be followed there.

    Backward from `r` in `r = f(a) + g`, it marks the sum, the call, `a` if the summary of `f` says
    so, and the load of `g`. It leaves the call's result in `crossings`, and the parameter `a` and
    the region of `g` in `exits` and `exit_bits`, for a `Traversal` to take to other functions.
    """

    def __init__(self, linked: LinkedFunction, summaries: CallSummaries) -> None:
        self.linked = linked
        self.graph = linked.graph
        self.guards = linked.graph.guards
        self.summaries = summaries
        options = summaries.options
        self.forward = options.forward
        self.thin = options.thin
        self.fields = options.fields
        self.concurrent = summaries.concurrent
        self.marks = bytearray(len(self.graph.ops))
        """`WHOLE` for the nodes reached with the empty stack, and `PART` for those in `parts`."""
        self.parts: set[tuple[int, Stack]] = set()
        self.memory_seen: dict[int, int] = {}
        """For each state of memory, the regions that have been followed through it."""
        self.calls: set[int] = set()
        """Calls that something passed through, which are shown even if not reached."""
        self.edges = 0

        self.pending: list[tuple[int, Stack]] = []
        self.pending_calls: list[tuple[int, int]] = []
        """Calls, each with the regions to follow through it."""
        self.waiting: dict[int, int] = {}
        """States of memory, each with the regions still to follow from it."""
        self._order: list[int] = []
        self._last_seen = self._last_bits = self._last_both = self._last_new = 0
        self._last_guards: tuple[int, ...] = ()
        self._resumed: set[int] = set()
        self.late_bits = 0
        """The regions for which reads that are put off have been followed."""

        # For whoever runs the walk.
        self.queued = False
        self.skipped_callee = NO_FUNCTION
        """Calls of just this function are not followed."""
        self.has_skipped = False
        self.exits: list[Port] = []
        self.exit_bits = 0
        self.crossings: list[tuple[CallSite, Port]] = []
        self.shared_bits = 0
        """Regions that may be written, or read, at any time."""
        self.interleaved_bits = 0
        """Backward: regions that another thread, or a handler, may write."""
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

    def resume_call(self, call: int, ports: list[Port] | None) -> None:
        """Go on at the call of that number: from these ports of the callee, or from all."""
        site = self.linked.site(self.linked.call_nodes[call])
        if ports is None:
            self.resume_all(site)
        for port in ports or ():
            self.resume(site, port)

    def nodes(self) -> set[int]:
        found = marked_nodes(self.marks, self.graph.size)
        found |= self.calls
        return found

    def run(self) -> None:
        while self.pending or self.pending_calls or self.waiting:
            self.summaries.check()
            self.run_values()
            self.run_memory()

    def leads_to(self, goal: int) -> bool:
        """Run only until the node is reached, and say whether it was."""
        while self.marks[goal] != WHOLE and (self.pending or self.pending_calls or self.waiting):
            if self.pending:
                node, stack = self.pending.pop()
                self.expand(node, stack)
            elif self.pending_calls:
                node, bits = self.pending_calls.pop()
                self.cross(self.linked.site(node), memory_port(bits))
            else:
                self.run_memory()
        return self.marks[goal] == WHOLE

    def run_values(self) -> None:
        pending = self.pending
        while pending or self.pending_calls:
            while pending:
                node, stack = pending.pop()
                self.expand(node, stack)
            if self.pending_calls:
                node, bits = self.pending_calls.pop()
                self.cross(self.linked.site(node), memory_port(bits))

    def run_memory(self) -> None:
        """In the order of the text, so that regions which travel the same way travel together."""
        order, count = self._order, len(self.graph.ops)
        while order:
            node = heapq.heappop(order) % count
            bits = self.waiting.pop(node, 0)
            if bits:
                self.step_memory(node, bits)

    def reach(self, node: int, stack: Stack) -> None:
        """A shorter stack asks for more of the value: once `p.a` is reached, `p.a.b` is not new."""
        self.edges += 1
        if self.marks[node] == WHOLE:
            return
        if not stack:
            self.marks[node] = WHOLE
        else:
            for depth in range(1, len(stack) + 1):
                if (node, stack[:depth]) in self.parts:
                    return
            self.marks[node] = PART
            self.parts.add((node, stack))
        self.pending.append((node, stack))

    def reach_by_control(self, node: int) -> None:
        if self.marks[node] == WHOLE:
            self.edges += 1
        elif node in self.graph.pseudo_predicates:
            self.reach(node, AS_GUARD)
        else:
            self.reach(node, ())

    def reach_guards(self, node: int) -> None:
        """All nodes of a block share theirs, and after a `switch` there may be hundreds."""
        guards = self.guards[node]
        if guards is self._last_guards:
            self.edges += len(guards)
            return
        self._last_guards = guards
        for guard in guards:
            self.reach_by_control(guard)

    def reach_memory(self, node: int, bits: int) -> None:
        if not bits:
            return
        self.edges += 1
        waiting = self.waiting.get(node)
        if waiting is not None:
            if waiting != bits:
                self.waiting[node] = waiting | bits
        else:
            self.waiting[node] = bits
            position = self.graph.position(node)
            rank = position if self.forward else self.graph.size - position
            heapq.heappush(self._order, rank * len(self.graph.ops) + node)

    def read_memory(self, node: int, bits: int) -> None:
        """Backward: the node reads these regions."""
        self.reach_memory(self.graph.memory[node], bits)
        if self.concurrent:
            self.interleaved_bits |= bits & self.concurrent

    def unseen_bits(self, node: int, bits: int) -> int:
        """Mark the regions as seen at this state of memory, and return those that were not."""
        seen = self.memory_seen.get(node)
        if seen is None:
            self.memory_seen[node] = bits
            return bits
        # Neighbouring states mostly hold the same two sets, and can share the long results.
        if self._last_seen != seen or self._last_bits != bits:
            both = seen | bits
            new = 0 if both == seen else both ^ seen
            self._last_seen, self._last_bits = seen, bits
            self._last_both = both if new else seen
            self._last_new = bits if new == bits else new
        self.memory_seen[node] = self._last_both
        return self._last_new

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

    def follows(self, site: CallSite) -> bool:
        group = site.group
        if len(group.targets) == 1 and group.targets[0] == self.skipped_callee and not group.unseen:
            self.has_skipped = True
            return False
        return not group.empty

    def summaries_at(self, site: CallSite) -> CallSummaries:
        return self.summaries

    def cross(self, site: CallSite, port: Port) -> None:
        if not self.follows(site):
            return
        self.calls.add(site.node)
        self.crossings.append((site, port))
        if site.node in self._resumed:
            return
        summary = self.summaries_at(site).across(site, port)
        if summary is None:
            self._resumed.add(site.node)
            self.resume_all(site)
        else:
            for far in summary:
                self.resume(site, far)

    def seen(self) -> Seen:
        return Seen(self.marks, self.parts, self.memory_seen, self._resumed, self.calls)

    def absorb(self, other: Seen) -> None:
        """Count as seen whatever another walk of the same function has seen."""
        self.marks = merged_marks(self.marks, other.marks)
        self.parts |= other.parts
        if not self.memory_seen:
            self.memory_seen = dict(other.memory)
        else:
            for node, bits in other.memory.items():
                seen = self.memory_seen.get(node)
                self.memory_seen[node] = bits if seen is None else seen | bits
        self._resumed |= other.resumed
        self.calls |= other.calls
