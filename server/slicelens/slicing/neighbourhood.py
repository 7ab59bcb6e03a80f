"""The few functions that function scope goes into, and the calls that lead back to them."""

from typing import Final

from slicelens.memory.call_graph import Group
from slicelens.slicing.boundaries import PortSet
from slicelens.slicing.call_ports import callback_ports, variadic_ports
from slicelens.slicing.linked_function import CallSite
from slicelens.slicing.program import Program
from slicelens.slicing.tags import Tag
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import Port

_HELPER_DEPTH: Final = 2
_MOST_HELPERS: Final = 16


class Neighbourhood:
    """A unit, which is a function with its lambdas, and the *helpers* that it hands them to.

    All other callees count by their summaries. One that may call a function of the unit is taken to
    use all of that function's outputs, and to give it all that it was given.
    """

    def __init__(self, program: Program, unit: range) -> None:
        self._calls = calls = program.linkage.calls
        self._partial = program.partial
        self.unit = unit
        self._lambdas = [each for each in unit[1:] if each not in calls.initialisers]
        helpers = sorted(self._find_helpers())
        self.functions = {*unit, *helpers}
        self._targets: dict[Group, list[int]] = {}
        for function in sorted(self.functions):
            for group in calls.groups_of[function]:
                self._targets.setdefault(group, []).append(function)
        self.escaping = list(filter(self._is_called_from_outside, self._lambdas + helpers))
        """The lambdas and helpers that other functions may call."""
        self._calling_back: dict[tuple[Group, int], bool] = {}

    def _find_helpers(self) -> set[int]:
        """Those that lie on a short path of calls from the unit to one of its lambdas."""
        calls = self._calls
        near: set[int] = set()
        level = set(self.unit) if self._lambdas else set()
        for _ in range(_HELPER_DEPTH):
            groups = {group for each in level for group in calls.callees[each] if not group.coarse}
            level = {target for group in groups for target in group.targets} - near
            near |= level
        near.difference_update(self.unit)
        helpers: set[int] = set()
        for _ in range(_HELPER_DEPTH if near else 0):
            leading = {g for each in (*self._lambdas, *helpers) for g in calls.groups_of[each]}
            helpers = {each for each in near if not leading.isdisjoint(calls.callees[each])}
        return helpers if len(helpers) <= _MOST_HELPERS else set()

    def _is_called_from_outside(self, function: int) -> bool:
        return self._partial or any(
            group.called_back_by or any(caller not in self.functions for caller, _ in group.sites)
            for group in self._calls.groups_of[function]
        )

    def _calls_back(self, group: Group, function: int) -> bool:
        """Whether a call of the group may run the function by way of one that is not walked."""
        if self._partial:
            return bool(group.unseen)
        found = self._calling_back.get((group, function))
        if found is None:
            found = self._calling_back[group, function] = any(
                vertex not in self.functions and self._calls.reaches(vertex, function)
                for vertex in self._calls.successors[group.vertex]
            )
        return found

    def descend(self, traversal: Traversal, site: CallSite, port: Port) -> None:
        for function in self._targets.get(site.group, ()):
            traversal.walks.enter(Tag.DESCENDED, function, port)

    def call_back(
        self, traversal: Traversal, site: CallSite, port: Port, others: list[int]
    ) -> None:
        """Enter those of the `others` that the callee may call in turn."""
        for function in others:
            if self._calls_back(site.group, function):
                ports = callback_ports(traversal.summaries, site, port)
                for inner in traversal.called_back.setdefault(function, PortSet()).add_all(ports):
                    traversal.walks.enter(Tag.DESCENDED, function, inner)

    def ascend(self, traversal: Traversal, function: int, ports: list[Port], back: bool) -> None:
        """With `back`, go to the calls that lead to the function by way of others, too."""
        for caller in sorted(self.functions):
            for call, group in enumerate(self._calls.callees[caller]):
                if function in self._targets.get(group, ()):
                    more = variadic_ports(traversal.summaries, function, group, ports)
                    traversal.resume(caller, call, ports + more)
                if back and self._calls_back(group, function):
                    traversal.resume(caller, call, None)
