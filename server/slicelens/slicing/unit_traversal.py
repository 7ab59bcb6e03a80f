"""Function scope in a large program: the walk stays in one function and its lambdas.

Callees count through their summaries. Of the callers' doings only two things are kept: memory as
an earlier call of this function left it, and calls that come back here through other functions.
"""

from collections.abc import Callable, Iterable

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

    def functions(self) -> Iterable[int]:
        return self._unit

    def _comes_back(self, group: Group, function: int) -> bool:
        """Whether a call of the group may run the function, other than by calling it directly."""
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
            if function in site.group.targets:
                self.enter(function, new, self.below)
            if self._comes_back(site.group, function):
                for inner in self.callback_ports(site, new):
                    self.enter(function, inner, self.below)

    def leave(self, tag: Tag, function: int, ports: list[Port]) -> None:
        if tag != Tag.TOP:
            return
        first_time = function not in self._resumed
        self._resumed.add(function)
        for caller in self._unit:
            for index, group in enumerate(self.calls.callees[caller]):
                if function in group.targets:
                    self.resume(caller, index, ports + self.rest_ports(function, group, ports))
                if first_time and self._comes_back(group, function):
                    self.resume(caller, index, None)
        if ports[-1].slot == MEMORY:
            self.leave_program(function, ports[-1].bits)

    def leave_program(self, function: int, bits: int) -> None:
        forward = self.options.forward
        bits &= self.effects.writes(function) if forward else self.effects.reads(function)
        if function != self._unit[0]:
            self.anywhere(bits)  # A lambda may run at any time.
            return
        once = self.calls.runs_once(function)
        for other in self._unit:
            if other != function or not once:
                self.enter(other, Port(MEMORY, (), bits), self.top)
        if once and not forward:
            self.anywhere(self._read_by_initialisers(bits))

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

    def meet_everywhere(self, bits: int) -> None:
        for function in self._unit:
            self.meet_in(self.top(function), bits, unseen_only=False)

    def outside(self, bits: int) -> None:
        if self.options.forward:
            for function in self._unit[1:]:
                self.enter(function, Port(MEMORY, (), bits), self.top)
