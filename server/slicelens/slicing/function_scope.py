"""Function scope: the traversals that stay in the criterion's `Neighbourhood`.

The grades `value` and `reach` need no more than that. What is `carried` depends on the callers,
which are not walked. So if the function may be called again, every output of it that other code
looks at is taken to come back as an input. That is generous, and the same at any size of program.
"""

from collections.abc import Container, Iterable, Sequence
from typing import Final

from slicelens.ir import ops
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.neighbourhood import Neighbourhood
from slicelens.slicing.one_call import OneCallTraversal
from slicelens.slicing.program import Program, Site
from slicelens.slicing.shared_state import SharedState, reach_accesses
from slicelens.slicing.summaries import Summaries
from slicelens.slicing.tags import Tag, TaggedWalks
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import (
    CONTROL_PORT,
    MEMORY,
    RAISED_PORT,
    RESULT,
    RESULT_PORT,
    Port,
    memory_port,
)

_MOST_CALLS_READ: Final = 8
"""The result of a function with more calls is taken to be used."""
_UNITS_KEPT: Final = 32


class LocalOneCall(OneCallTraversal):
    """The grade `value`, or `value` and `reach`, in the criterion's unit."""

    def __init__(
        self,
        program: Program,
        summaries: Summaries,
        near: Neighbourhood,
        function: int,
        nodes: Sequence[int],
    ) -> None:
        super().__init__(program, summaries, function, nodes)
        self._near = near
        self.walks.fence.inside = near.functions
        self._left: set[int] = set()
        if self.plain is not None:
            self.plain = LocalOneCall(program, self.plain.summaries, near, function, nodes)

    def ascend(self, function: int, ports: list[Port]) -> None:
        back = function in self._near.escaping and function not in self._left
        self._left.add(function)
        self._near.ascend(self, function, ports, back)

    def enter_callees(self, site: CallSite, port: Port) -> None:
        self._near.descend(self, site, port)

    def enter_callbacks(self, site: CallSite, port: Port) -> None:
        self._near.call_back(self.plain or self, site, port, self._near.escaping)


class LocalTraversal(Traversal):
    """All grades in the criterion's unit. With `once`, its outputs do not come back as inputs."""

    def __init__(
        self, program: Program, summaries: Summaries, near: Neighbourhood, once: bool
    ) -> None:
        super().__init__(summaries)
        self._program = program
        self._near = near
        self._left: set[int] = set()
        self._recursive = [*near.escaping, near.unit[0]]
        self.walks.fence.inside = near.functions
        self.shared = self._state = _LocalState(program, self.walks, near.unit, once)

    def add(self, sites: Iterable[Site]) -> None:
        if not self.walks.top_walks and self._state.is_sure_to_feed_back():
            self._take_over_feedback()
        super().add(sites)

    def _take_over_feedback(self) -> None:
        """What may matter to another call is the same for all criteria, so it is walked once."""
        kept, key = self._program.cores.of_units, (self.summaries.options, self._near.unit[0])
        if key not in kept:
            other = LocalTraversal(self._program, self.summaries, self._near, False)
            other._state.feed_back()
            other.run()
            kept[key] = {function: walk.seen() for function, walk in other.walks.top_walks.items()}
            for function, walk in other.walks.descended_walks.items():
                kept[key].setdefault(function, other.walks.top(function).seen())
                kept[key][function].calls.update(walk.nodes())
            if len(kept) > _UNITS_KEPT:
                del kept[next(iter(kept))]
        for function, seen in kept[key].items():
            self.walks.top(function).absorb(seen)
        self._state.has_fed_back = True

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        super().leave(tag, function, ports)
        if tag == Tag.TOP:
            self._state.leave_through(function, ports)

    def ascend(self, function: int, ports: list[Port]) -> None:
        back = function in self._recursive and function not in self._left
        self._left.add(function)
        self._near.ascend(self, function, ports, back)

    def enter_callees(self, site: CallSite, port: Port) -> None:
        self._near.descend(self, site, port)
        self._state.cross(port)

    def enter_callbacks(self, site: CallSite, port: Port) -> None:
        self._near.call_back(self, site, port, self._recursive)


class _LocalState(SharedState):
    """Stands in for all the code outside the unit."""

    def __init__(self, program: Program, walks: TaggedWalks, unit: range, once: bool) -> None:
        super().__init__(walks)
        self._program = program
        self._unit = unit
        self._once = once
        self.has_fed_back = False

    def _has_callers(self, function: int) -> bool:
        return self._program.partial or any(
            group.called_back_by or any(caller not in self._unit for caller, _ in group.sites)
            for group in self.calls.groups_of[function]
        )

    def is_sure_to_feed_back(self) -> bool:
        """Whether the function is called again depends on what it did before."""
        options = self.walks.summaries.options
        is_plain = not (options.forward or options.thin or self._once)
        return is_plain and self._has_callers(self._unit[0])

    def leave_through(self, function: int, ports: list[Port]) -> None:
        """Backward the ports are inputs that the walk needs, and forward outputs that differ."""
        if function in self._unit and self._has_callers(function):
            for port in ports:
                if not self.forward or self._is_observed(function, port):
                    self.feed_back()

    def _is_observed(self, function: int, port: Port) -> bool:
        if port.slot == MEMORY:
            return bool(port.bits & self._read_elsewhere())
        return port.slot != RESULT or self._is_result_used(function)

    def leave(self, function: int, bits: int, lasting: int | None = None) -> None:
        calls, linkage = self.calls, self.linkage
        if function not in self._unit:
            return
        for other in self._unit:
            if other != function and (
                other in calls.initialisers or function in calls.initialisers
            ):
                self.walks.enter(Tag.TOP, other, memory_port(bits))
        self.cross(memory_port(bits))
        if calls.runs_once(function):
            if not self.forward:
                self.search_everywhere(function, self._read_by_initialisers(bits))
        elif self._has_callers(function):
            self._come_back(function, bits)
        if function in calls.roots or function in calls.also_outside:
            if lasting is None:
                lasting = bits & linkage.lasting.read_by(function)
            if not self.forward and lasting:
                self.search_everywhere(function, lasting)
                self.feed_back()

    def _come_back(self, function: int, bits: int) -> None:
        effects = self.linkage.effects
        bits &= effects.writes(function) if self.forward else effects.inputs(function)
        for other in self._unit:
            self.walks.enter(Tag.TOP, other, memory_port(bits))

    def cross(self, port: Port) -> None:
        """What a thread writes may depend on all that threads read; forward, the other way."""
        lasting = self.linkage.lasting
        near, far = lasting.concurrent, lasting.read_concurrently
        if port.bits & (far if self.forward else near):
            self.search_everywhere(self._unit[0], near if self.forward else far)

    def share(self, function: int, bits: int) -> None:
        self.search_everywhere(function, bits)
        self.cross(memory_port(bits))
        self.feed_back()

    def stored(self, function: int, bits: int) -> None:
        """Forward. A root may begin at any time, and a lambda may outlive its maker."""
        calls = self.calls
        self.cross(memory_port(bits))
        for other in self._unit:
            if other != self._unit[0] or other in calls.roots or other in calls.also_outside:
                read = self.linkage.regions.with_twins(bits, True)
                self.walks.enter(Tag.TOP, other, memory_port(read))
        if self.linkage.points_to.open and bits & self._read_elsewhere():
            self.feed_back()

    def find_accesses(self, program: int, bits: int, but: Container[int] = ()) -> None:
        bits = self.linkage.regions.with_twins(bits, self.forward)
        for function in self._unit:
            reach_accesses(self.walks.top(function), bits, True)

    def feed_back(self) -> None:
        """Backward, reach all outputs that other code looks at. Forward, reach all inputs."""
        if self.has_fed_back or self._once:
            return
        self.has_fed_back = True
        linkage, walks = self.linkage, self.walks
        for function in self._unit:
            if self.forward:
                walks.enter(Tag.TOP, function, memory_port(linkage.lasting.read_by(function)))
            else:
                seen = linkage.effects.writes(function) | linkage.regions.world
                reach_accesses(walks.top(function), seen & self._read_elsewhere(), True)
            for port in self._other_ports(function) if self._has_callers(function) else ():
                walks.enter(Tag.TOP, function, port)

    def _other_ports(self, function: int) -> list[Port]:
        control = not self.walks.summaries.options.thin
        if self.forward:
            count = len(self.linkage.points_to.facts[function].parameters)
            memory = memory_port(self.linkage.effects.reads(function))
            return [*map(Port, range(count)), memory, *[CONTROL_PORT] * control]
        return [RAISED_PORT, *[RESULT_PORT] * self._is_result_used(function)]

    def _read_elsewhere(self) -> int:
        if self._program.partial:
            return (1 << self.linkage.regions.count) - 1
        return self.linkage.lasting.read_outside(self._unit)

    def _is_result_used(self, function: int) -> bool:
        groups = self.calls.groups_of[function]
        if self._program.partial or any(group.called_back_by for group in groups):
            return True
        if sum(len(group.sites) for group in groups) > _MOST_CALLS_READ:
            return True
        for group in groups:
            for caller, call in group.sites:
                body = self._program.bodies[caller]
                result = ops.result_of(body.index.calls[call])
                if any(result in operands for operands in body.function.operands[result:]):
                    return True
        return False

    def _read_by_initialisers(self, bits: int) -> int:
        """One that runs on first use may run in the middle of this function."""
        effects, read = self.linkage.effects, 0
        while True:
            before = read
            for initialiser in self.calls.initialisers:
                if effects.writes(initialiser) & (bits | read):
                    read |= effects.reads(initialiser)
            if read == before:
                return read
