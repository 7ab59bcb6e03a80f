"""What function scope takes for granted of the code outside the criterion's unit.

The callers are not walked. So if the function may be called again, every output of it that other
code looks at is taken to come back as an input.
"""

from collections.abc import Container
from typing import Final

from slicelens.ir import ops
from slicelens.slicing.program import Program
from slicelens.slicing.shared_state import SharedState, reach_accesses
from slicelens.slicing.tags import Tag, TaggedWalks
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


class LocalState(SharedState):
    """Stands in for all the code outside the unit."""

    def __init__(self, program: Program, walks: TaggedWalks, unit: range) -> None:
        super().__init__(walks)
        self._program = program
        self._unit = unit
        self._read_late = 0
        self._outside: dict[bool, int] = {}
        self.feeds_back = False
        """The walk has met something that may come from another call, or go to one."""

    def _has_callers(self, function: int) -> bool:
        return self._program.partial or any(
            group.called_back_by or any(caller not in self._unit for caller, _ in group.sites)
            for group in self.calls.groups_of[function]
        )

    def is_sure_to_feed_back(self) -> bool:
        """Whether the function is called again depends on what it did before."""
        options = self.walks.summaries.options
        is_plain = not (options.forward or options.thin)
        return is_plain and self._has_callers(self._unit[0])

    def leave_through(self, function: int, ports: list[Port]) -> None:
        """Backward the ports are inputs that the walk needs, and forward outputs that differ."""
        if function in self._unit and self._has_callers(function):
            for port in ports:
                if not self.forward or self._is_observed(function, port):
                    self.feeds_back = True

    def _is_observed(self, function: int, port: Port) -> bool:
        if port.slot == MEMORY:
            return bool(port.bits & self._touched_outside(writing=False))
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
        if not self.forward and self._has_callers(function):
            # An earlier call may have put off a read, whose result is in these regions.
            self.search_everywhere(function, linkage.lasting.all_late_reads)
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
                self.feeds_back = True

    def _come_back(self, function: int, bits: int) -> None:
        effects = self.linkage.effects
        bits &= effects.writes(function) if self.forward else effects.inputs(function)
        for other in self._unit:
            self.walks.enter(Tag.TOP, other, memory_port(bits))

    def share(self, function: int, bits: int) -> None:
        self.search_everywhere(function, bits)
        self.feeds_back = True

    def interleave(self, function: int, bits: int) -> None:
        self.share(function, bits)

    def stored(self, function: int, bits: int) -> None:
        """Forward. A root may begin at any time, and a lambda may outlive its maker."""
        calls = self.calls
        late = bits & self.linkage.lasting.all_late_reads & ~self._read_late
        if late:
            self._read_late |= late
            self._read_earlier(late)
        for other in self._unit:
            if other != self._unit[0] or other in calls.roots or other in calls.also_outside:
                read = self.linkage.regions.with_twins(bits, True)
                self.walks.enter(Tag.TOP, other, memory_port(read))
        if self.linkage.points_to.open and bits & self._touched_outside(writing=False):
            self.feeds_back = True

    def _read_earlier(self, bits: int) -> None:
        """Forward, to the reads that were put off by calls that are guessed at, or by callers."""
        for function in self._unit:
            walk = self.walks.top(function)
            for site in map(walk.linked.site, walk.linked.call_nodes):
                if site.group.coarse and bits & site.late_reads:
                    walk.pending_calls.append((site.node, bits & site.late_reads))
            if self._has_callers(function):
                walk.enter(memory_port(self.linkage.effects.reads(function)))

    def find_accesses(self, program: int, bits: int, but: Container[int] = ()) -> None:
        bits = self.linkage.regions.with_twins(bits, self.forward)
        for function in self._unit:
            reach_accesses(self.walks.top(function), bits, True)

    def feed_back(self) -> None:
        """Backward, reach all outputs that other code looks at. Forward, reach all inputs."""
        linkage, walks = self.linkage, self.walks
        for function in self._unit:
            if self.forward:
                given = linkage.lasting.read_by(function) & self._touched_outside(writing=True)
                walks.enter(Tag.TOP, function, memory_port(given))
            else:
                seen = linkage.effects.writes(function) | linkage.regions.world
                reach_accesses(
                    walks.top(function), seen & self._touched_outside(writing=False), True
                )
            for port in self._other_ports(function) if self._has_callers(function) else ():
                walks.enter(Tag.TOP, function, port)

    def _other_ports(self, function: int) -> list[Port]:
        control = not self.walks.summaries.options.thin
        if self.forward:
            count = len(self.linkage.points_to.facts[function].parameters)
            memory = memory_port(self._touched_outside(writing=True))
            return [*map(Port, range(count)), memory, *[CONTROL_PORT] * control]
        return [RAISED_PORT, *[RESULT_PORT] * self._is_result_used(function)]

    def _touched_outside(self, *, writing: bool) -> int:
        if self._program.partial:
            return (1 << self.linkage.regions.count) - 1
        if writing not in self._outside:
            self._outside[writing] = self.linkage.lasting.touched_outside(self._unit, writing)
        return self._outside[writing]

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
