"""How near each affected function is to the change, and which tests run the changed code."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from slicelens.memory.call_graph import Group
from slicelens.slicing.program import Program

Nodes = Mapping[int, set[int]]


def distances(
    program: Program, changed: Collection[int], nodes: Nodes, readers: Collection[int] = ()
) -> dict[int, int]:
    """A step is a call that is in the slice, up or down. A function that no such calls lead to is
    one step from the nearest function that stores what it loads. `readers` are known to be one
    step away."""
    effects = program.linkage.effects
    found = _Search(program, nodes, memory_from={}).run(changed, readers)
    stored: dict[int, int] = {}
    for function, distance in found.items():
        stored[distance] = stored.get(distance, 0) | effects.stores[function]
    rest = {function: lit for function, lit in nodes.items() if lit and function not in found}
    later = _Search(program, rest, memory_from=stored).run((), ())
    furthest = max((*found.values(), *later.values()), default=0)
    return dict.fromkeys(rest, furthest + 1) | later | found


class _Search:
    """Breadth first. Each group of callees is crossed once in each direction."""

    def __init__(self, program: Program, nodes: Nodes, memory_from: Mapping[int, int]) -> None:
        """`memory_from` has the regions that are stored at each distance, if memory is followed."""
        self._program = program
        self._nodes = nodes
        self._stored = memory_from
        self._found: dict[int, int] = {}
        self._ascended: set[Group] = set()
        self._descended: set[Group] = set()

    def run(self, starts: Iterable[int], next_to_them: Iterable[int]) -> dict[int, int]:
        level, distance = self._enter(starts, 0), 0
        while level or distance in self._stored:
            near = [other for function in level for other in self._neighbours(function)]
            near += self._readers(level, distance) if self._stored else ()
            near += next_to_them if distance == 0 else ()
            distance += 1
            level = self._enter(near, distance)
        return self._found

    def _enter(self, functions: Iterable[int], distance: int) -> list[int]:
        units = {self._program.unit_of(each) for each in set(functions) - self._found.keys()}
        level = [function for unit in units for function in unit]
        self._found.update(dict.fromkeys(level, distance))
        return level

    def _neighbours(self, function: int) -> Iterator[int]:
        calls, bodies, nodes = self._program.linkage.calls, self._program.bodies, self._nodes
        for group in set(calls.groups_of[function]) - self._ascended:
            self._ascended.add(group)
            for caller, call in group.sites:
                if bodies[caller].index.calls[call] in nodes.get(caller, ()):
                    yield caller
        for node, group in zip(bodies[function].index.calls, calls.callees[function], strict=True):
            if group not in self._descended and node in nodes.get(function, ()):
                self._descended.add(group)
                yield from (callee for callee in group.targets if nodes.get(callee))

    def _readers(self, level: list[int], distance: int) -> list[int]:
        effects, bits = self._program.linkage.effects, self._stored.get(distance, 0)
        for function in level:
            bits |= effects.stores[function]
        waiting = self._nodes.keys() - self._found.keys()
        return [function for function in waiting if effects.loads[function] & bits]


def calls_leading_to(
    program: Program, changed: Collection[int], users: Collection[int], depth: int | None
) -> Iterator[tuple[int, int, int]]:
    """The known calls that may lead to a changed function: each with its function, its node, and
    the number of calls from there. A lambda counts as called by the function that holds it.
    `users` count as direct callers."""
    calls, crossed = program.linkage.calls, set[Group]()
    level = seen = {function for each in changed for function in program.unit_of(each)}
    distance = 0
    while (level or not distance) and distance != depth:
        distance += 1
        groups = {group for function in level for group in calls.groups_of[function]} - crossed
        crossed |= groups
        sites = sorted(site for group in groups for site in group.sites)
        for caller, call in sites:
            yield caller, program.bodies[caller].index.calls[call], distance
        callers = [*(caller for caller, _ in sites), *(users if distance == 1 else ())]
        level = {each for caller in callers for each in program.unit_of(caller)} - seen
        seen = seen | level
