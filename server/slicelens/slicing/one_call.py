"""The grades `value` and `reach`: what matters to one call of the criterion's function.

It is the AL traversal, less two things that can matter only at another time: it never comes back
into the criterion's function, and it does not search the program for stores. With the summaries of
the `value` grade it finds that grade; with the plain ones, `value` and `reach` together.
"""

from collections.abc import Sequence
from typing import Final

from slicelens.ir import ops
from slicelens.memory.bit_sets import without
from slicelens.slicing.linked_function import CallSite, LinkedFunction
from slicelens.slicing.program import Program
from slicelens.slicing.shared_state import Searches, SharedState
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.tags import Tag, TaggedWalks
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import CONTROL, Port, Walk, memory_port

_MOST_ANCHORS: Final = 8
"""A caller is walked once for each call that may lead to the criterion. If it has more such calls,
they share one walk, which only keeps more."""


class OneCallTraversal(Traversal):
    def __init__(
        self, program: Program, summaries: Summaries, function: int, nodes: Sequence[int]
    ) -> None:
        """Only the `value` grade of a backward slice depends on the criterion's `nodes` here."""
        is_anchored = summaries.plain is not None and not summaries.options.forward
        super().__init__(
            summaries, _AnchoredWalks(summaries, function, nodes) if is_anchored else None
        )
        self.walks.fence.barred = function
        self.shared = _OneCallState(program, self.walks)
        self.plain: Traversal | None = None
        """Goes down into the callees whose exceptions can lead to the criterion."""
        if is_anchored and summaries.plain is not None:
            self.plain = Traversal(summaries.plain)
            self.plain.walks.fence = self.walks.fence
            self.plain.shared = _OneCallState(program, self.plain.walks)

    def run(self) -> None:
        super().run()
        if self.plain is not None:
            self.plain.run()

    def all_walks(self) -> list[Walk]:
        return self.walks.all() + (self.plain.walks.all() if self.plain is not None else [])

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        if self.summaries.plain is not None:
            ports = [port for port in ports if port.slot != CONTROL]
        if ports:
            super().leave(tag, function, ports)

    def ascend(self, function: int, ports: list[Port]) -> None:
        """Which use of a class comes first, and so initialises it, is not known."""
        if function not in self.calls.initialisers:
            super().ascend(function, ports)

    def descend(self, caller: Walk, site: CallSite, port: Port) -> None:
        if self.plain is not None and caller.summaries_at(site) is not self.summaries:
            self.plain.descend(caller, site, port)
        elif self.summaries.plain is None or port.slot != CONTROL:
            super().descend(caller, site, port)

    def enter_callbacks(self, site: CallSite, port: Port) -> None:
        """Unseen code may catch what a callback throws."""
        if self.plain is not None:
            self.plain.enter_callbacks(site, port)
        else:
            super().enter_callbacks(site, port)


class _AnchoredWalks(TaggedWalks):
    """Going up, the call takes the criterion's place. So a function may have many `TOP` walks."""

    def __init__(self, summaries: Summaries, function: int, nodes: Sequence[int]) -> None:
        super().__init__(summaries, summaries.new_walk)
        self._function = function
        self._own = summaries.walk_to(function, nodes)
        self._anchored: dict[tuple[int, tuple[int, ...]], Walk] = {}
        self._leading_calls: dict[int, tuple[int, ...]] = {}
        self.other_walks.append(self._own)

    def top(self, function: int) -> Walk:
        if function != self._function:
            return super().top(function)
        self.schedule(Tag.TOP, self._own)
        return self._own

    def top_at(self, function: int, node: int) -> Walk:
        if function == self._function:
            return self.top(function)
        anchors = self._calls_towards_criterion(function)
        if len(anchors) <= _MOST_ANCHORS or node not in anchors:
            anchors = (node,)
        walk = self._anchored.get((function, anchors))
        if walk is None:
            self.fence.count(function)
            walk = self._anchored[function, anchors] = self.summaries.walk_to(function, anchors)
            walk.skipped_callee = self._function
            self.other_walks.append(walk)
            for anchor in anchors if not walk.thin else ():
                walk.reach_guards(anchor)  # What follows one anchor does not have its guards.
        self.schedule(Tag.TOP, walk)
        return walk

    def _calls_towards_criterion(self, function: int) -> tuple[int, ...]:
        found = self._leading_calls.get(function)
        if found is None:
            calls, nodes = self.summaries.linkage.calls, self.summaries.linked(function).call_nodes
            found = self._leading_calls[function] = tuple(
                node
                for node, group in zip(nodes, calls.callees[function], strict=True)
                if len(nodes) > _MOST_ANCHORS and calls.reaches(group.vertex, self._function)
            )
        return found


class _OneCallState(SharedState):
    """Of the stores that follow no call, it keeps those whose time is known: an initialiser's, and
    those that fill a lambda with the variables that it captures."""

    def __init__(self, program: Program, walks: TaggedWalks) -> None:
        super().__init__(walks)
        self._program = program
        self._initial = Searches()
        """For the initialisers that store to these regions."""

    def collect(self, walk: Walk) -> None:
        if walk.stored_bits:
            self._enter_lambdas(walk)
        walk.shared_bits = walk.interleaved_bits = walk.stored_bits = 0

    def leave(self, function: int, bits: int, lasting: int | None = None) -> None:
        calls, walks = self.calls, self.walks
        if self.forward:
            super().leave(function, bits)
            if function in calls.initialisers:
                self._enter_unit(function, bits)
            return
        regions = self.linkage.regions
        if function in calls.roots or function in calls.also_outside:
            # Arguments are inputs, and what an initialiser is only guessed to store is `carried`.
            if lasting is None:
                lasting = bits & self.linkage.lasting.read_by(function)
            lasting = without(regions.with_twins(lasting, False), regions.escaped.guessed)
            self._initial.add(calls.island[function], lasting)
        bits = regions.with_twins(bits, False)
        if function in calls.mains:
            self._initial.add(calls.island[function], bits)
        unit = self._program.unit_of(function)
        for other in unit:
            if other in calls.initialisers and other != unit[0]:
                walks.enter(Tag.TOP, other, memory_port(bits))
            elif other != function != unit[0]:
                self._reach_captures(other, bits)

    def step(self) -> bool:
        if not self._initial.waiting:
            return super().step()
        island, bits = self._initial.waiting.popitem()
        for function in self.calls.initialisers:
            if self.calls.island[function] == island:
                self.walks.enter(Tag.TOP, function, memory_port(bits))
        return True

    def _enter_unit(self, function: int, bits: int) -> None:
        """Forward from the initialiser of a static local."""
        for other in self._program.unit_of(function):
            if other != function:
                self.walks.enter(Tag.TOP, other, memory_port(bits))

    def _reach_captures(self, function: int, bits: int) -> None:
        if self.walks.fence.is_open(function):
            linked = self.walks.summaries.linked(function)
            for node in _captures(linked):
                if linked.bits[node] & bits:
                    self.walks.top_at(function, node).reach(node, ())

    def _enter_lambdas(self, walk: Walk) -> None:
        linked = walk.linked
        if len(self._program.unit_of(linked.index)) > 1:
            for node in _captures(linked):
                if walk.marks[node]:
                    self._enter_unit(linked.index, linked.bits[node])


def _captures(linked: LinkedFunction) -> list[int]:
    """The stores that have no text, into an object that the function has just made."""
    graph, tokens = linked.graph, linked.body.function.tokens
    return [
        node
        for node in linked.bits
        if graph.ops[node] == ops.STORE and not tokens[node]
        if graph.ops[linked.origin(graph.sources[node][0])] == ops.ALLOCATE
    ]
