"""Who calls whom.

Each call leads to a `Group`, the set of its possible callees. Calls with the same callees share
one, so a thousand calls of a method with a hundred overriders make 1,100 edges and not 100,000.
"""

from typing import Final, NamedTuple

from mypy_extensions import mypyc_attr

from slicelens.graphs.algorithms import components, postorder, reverse
from slicelens.ir.details import INDIRECT, VIRTUAL
from slicelens.ir.function import EXPORTED, INITIALISER, MAIN
from slicelens.memory.libraries import UNNAMED
from slicelens.memory.points_to import KNOWN, UNKNOWN, PointsTo
from slicelens.memory.provenance import Provenance
from slicelens.memory.unseen import may_touch_anything

TANGLE_SIZE: Final = 40
"""More functions than this in one recursion are a *tangle*, and are summarised as a whole."""
_WIDEST_SUMMARISED = 12
_ANCESTRIES_KEPT = 64


class _Callee(NamedTuple):
    """What tells the unseen callees of a program apart."""

    island: int
    library: str
    is_linked_by_name: bool
    is_unparsed: bool
    events: tuple[str, ...] = ()


@mypyc_attr(serializable=True)
class Group:
    def __init__(self, vertex: int, targets: tuple[int, ...], unseen: int) -> None:
        self.vertex = vertex
        self.targets = targets
        self.unseen = unseen
        self.sites: list[tuple[int, int]] = []
        """Each a function and the index of one of its calls."""
        self.wide = len(targets) > _WIDEST_SUMMARISED
        self.coarse = unseen != KNOWN or self.wide
        """Every output of such a call is taken to depend on every input."""
        self.empty = not targets and unseen == KNOWN
        self.callbacks: Group | None = None
        """What an unknown callee may call in turn."""
        self.called_back_by: list[Group] = []


@mypyc_attr(serializable=True)
class CallGraph:
    """Its vertices are the functions and then the groups."""

    def __init__(self, points_to: PointsTo, provenance: Provenance) -> None:
        facts = points_to.facts
        self._facts = facts
        self._predecessors: list[list[int]] = []
        self._ancestors: dict[int, bytearray] = {}
        self.functions = len(facts)
        self.groups: list[Group] = []
        self.callees: list[list[Group]] = [[] for _ in facts]
        self.groups_of: list[list[Group]] = [[] for _ in facts]
        self._by_targets: dict[tuple[tuple[int, ...], int, _Callee], Group] = {}
        self.island = points_to.programs.island
        self._group_calls(points_to, provenance)
        self.roots = points_to.open | (points_to.opened - points_to.from_main)
        """Functions that may begin with memory as any other function left it."""
        unknown: dict[_Callee, list[Group]] = {}
        for (_, unseen, callee), group in self._by_targets.items():
            if unseen == UNKNOWN:
                unknown.setdefault(callee, []).append(group)
        handed = {callee: self._callbacks(points_to, provenance, callee) for callee in unknown}
        for callee, groups in unknown.items():
            callbacks = self._new_group(handed[callee], KNOWN)
            callbacks.called_back_by = groups
            self.roots.update(callbacks.targets)
            for group in groups:
                group.callbacks = callbacks

        self.successors = [
            list(dict.fromkeys([group.vertex for group in groups])) for groups in self.callees
        ]
        for group in self.groups:
            hub = [group.callbacks.vertex] if group.callbacks else []
            self.successors.append([*group.targets, *hub])
        self.components = components(self.successors)
        """Callees before their callers."""
        self.component_of = [0] * len(self.successors)
        self.recursive = bytearray(len(self.successors))
        self.tangled = bytearray(len(self.successors))
        for index, component in enumerate(self.components):
            tangled = sum(vertex < self.functions for vertex in component) > TANGLE_SIZE
            for vertex in component:
                self.component_of[vertex] = index
                self.recursive[vertex] = len(component) > 1
                self.tangled[vertex] = tangled
        for group in self.groups:
            group.coarse = group.coarse or any(self.tangled[target] for target in group.targets)

        self.concurrent = bytearray(len(self.successors))
        """Whether each vertex may run in another thread."""
        for function, calls in enumerate(self.callees):
            if facts[function].role == INITIALISER or not self.groups_of[function]:
                self.roots.add(function)
            for fact, group in zip(facts[function].calls, calls, strict=True):
                if fact.call.concurrent:
                    self.roots.update(group.targets)
                    if not self.concurrent[group.vertex]:
                        postorder(self.successors, group.vertex, self.concurrent)
        self.mains = [index for index, function in enumerate(facts) if function.role == MAIN]
        self.initialisers = dict.fromkeys(
            i for i, each in enumerate(facts) if each.role == INITIALISER
        )
        self.roots.difference_update(self.mains)
        self.also_outside = {f for f in points_to.from_main if facts[f].role == EXPORTED}
        """A library may come with a test program. These may follow calls that it does not make."""
        self.run_once = {f for f in (*self.mains, *self.initialisers) if not self.groups_of[f]}

    def group_at(self, vertex: int) -> Group:
        return self.groups[vertex - self.functions]

    def reaches(self, vertex: int, function: int) -> bool:
        start, goal = self.component_of[vertex], self.component_of[function]
        if start <= goal:
            return start == goal
        if goal not in self._ancestors:
            if len(self._ancestors) >= _ANCESTRIES_KEPT:
                self._ancestors.clear()
            if not self._predecessors:
                self._predecessors = reverse(self.successors)
            seen = bytearray(len(self.successors))
            postorder(self._predecessors, function, seen)
            self._ancestors[goal] = seen
        return bool(self._ancestors[goal][vertex])

    def runs_once(self, function: int) -> bool:
        while function not in self.run_once:
            sites = [site for group in self.groups_of[function] for site in group.sites]
            if len(sites) != 1 or function in self.roots or self.recursive[function]:
                return False
            function, index = sites[0]
            if self._facts[function].calls[index].repeats:
                return False
        return True

    def _new_group(self, targets: tuple[int, ...], unseen: int) -> Group:
        group = Group(self.functions + len(self.groups), targets, unseen)
        self.groups.append(group)
        for target in targets:
            self.groups_of[target].append(group)
        return group

    def _group_calls(self, points_to: PointsTo, provenance: Provenance) -> None:
        heard = {*points_to.symbols.listeners, *points_to.symbols.reflected}
        for function, facts in enumerate(points_to.facts):
            for index, (targets, unseen) in enumerate(provenance.callees[function]):
                callee = _Callee(self.island[function], "", False, False)
                if unseen == UNKNOWN:
                    call = facts.calls[index].call
                    by_name = call.kind not in (INDIRECT, VIRTUAL) and not call.spares_fields
                    events = tuple([e for e in call.events if e in heard])
                    is_unparsed = may_touch_anything(call)
                    callee = _Callee(callee.island, call.library, by_name, is_unparsed, events)
                key = targets, unseen, callee
                group = self._by_targets.get(key)
                if group is None:
                    group = self._by_targets[key] = self._new_group(targets, unseen)
                group.sites.append((function, index))
                self.callees[function].append(group)

    def _callbacks(
        self, points_to: PointsTo, provenance: Provenance, callee: _Callee
    ) -> tuple[int, ...]:
        """What unseen code can know of: the functions and methods that it was handed, and names."""
        escaped = [held for held in points_to.inclusion.objects if held.escaped]
        functions = {function for held in escaped for function in points_to.callables(held)}
        if not callee.is_unparsed:
            names = list(provenance.callbacks) if callee.library == UNNAMED else [callee.library]
            functions &= {each for name in names for each in provenance.callbacks[name]}
        symbols = points_to.symbols
        reflected = {f for event in callee.events for f in symbols.reflected.get(event, ())}
        functions -= symbols.only_reflected - reflected
        functions.update([f for event in callee.events for f in symbols.listeners.get(event, ())])
        if callee.is_linked_by_name:
            functions |= points_to.called_by_name
            # In a whole C program, a function that nothing calls is dead, or is called by name from
            # a file that we lack, such as a generated parser.
            has_main = any(self.island[each] == callee.island for each in points_to.from_main)
            if has_main and not points_to.symbols.has_classes:
                functions.update(f for f in points_to.open if not self.groups_of[f])
        return tuple(sorted(f for f in functions if self.island[f] == callee.island))
