"""How many calls lie between the criteria's functions and each other function of a slice.

With the criterion in `parse`, which `main` calls and which calls `peek`, both of those are at
distance 1, and another callee of `main` is at 2. As in the slicing traversal, a path goes up to
callers and then down to callees, and never up again: other callers of `peek` are not brought near
by sharing it. Only known calls between functions of the slice count, so a function that is tied to
the rest by memory alone has no distance.
"""

from collections.abc import Iterable, Mapping

from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked
from slicelens.ir.language import Unit
from slicelens.memory.call_graph import Group


def call_distances(
    linked: Linked,
    criteria: Iterable[Criterion],
    nodes: Mapping[int, set[int]],
    starts: Iterable[int] = (),
) -> dict[tuple[str, Unit], int]:
    """A breadth-first search. The keys are a path and a unit, so a lambda is as near as the
    function that holds it.

    `starts` are further functions at distance 0: those that use a declaration."""
    calls = linked.program.linkage.calls
    upward, downward = _Direction(linked, nodes), _Direction(linked, nodes)
    ascended = [
        function
        for each in criteria
        for position in linked.files[each.path].record.units_touching(each.start + 1, each.end - 1)
        for function in linked.functions_of(each.path, position)
    ]
    ascended += [function for each in starts for function in linked.program.unit_of(each)]
    level, distance = ascended, 0
    distances: dict[tuple[str, Unit], int] = {}
    while level:
        for document, unit, _ in map(linked.place, level):
            distances.setdefault((document.path, unit), distance)
        if not nodes:
            break
        above = upward.new_groups(group for each in ascended for group in calls.groups_of[each])
        below = downward.new_groups(group for each in level for group in calls.callees[each])
        ascended = upward.enter(caller for group in above for caller, _ in group.sites)
        level = ascended + downward.enter(callee for group in below for callee in group.targets)
        distance += 1
    return distances


class _Direction:
    """Up or down. Each group of callees is crossed once, and each function entered once, which
    keeps the search linear."""

    def __init__(self, linked: Linked, nodes: Mapping[int, set[int]]) -> None:
        self._unit_of = linked.program.unit_of
        self._unvisited = {function for function, lit in nodes.items() if lit}
        self._crossed: set[Group] = set()

    def new_groups(self, groups: Iterable[Group]) -> set[Group]:
        new = set(groups) - self._crossed
        self._crossed |= new
        return new

    def enter(self, functions: Iterable[int]) -> list[int]:
        """Those of the slice that are new, with the functions that share their units."""
        units = set(map(self._unit_of, self._unvisited.intersection(functions)))
        entered = [function for unit in units for function in unit]
        self._unvisited.difference_update(entered)
        return entered
