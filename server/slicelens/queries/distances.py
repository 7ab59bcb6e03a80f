"""How many calls lie between the criteria's functions and each other function of a slice.

With the criterion in `parse`, which `main` calls and which calls `peek`, both of those are at
distance 1, and another callee of `main` is at 2. Only known calls between functions of the slice
count, so a function that is tied to the rest by memory alone has no distance.
"""

from collections.abc import Iterable, Mapping

from slicelens.indexing.criteria import Criterion
from slicelens.indexing.linked_program import Linked
from slicelens.ir.language import Unit
from slicelens.memory.call_graph import CallGraph, Group


def call_distances(
    linked: Linked, criteria: Iterable[Criterion], nodes: Mapping[int, set[int]]
) -> dict[tuple[str, Unit], int]:
    """A breadth-first search, up and down the call graph. The keys are a path and a unit, so a
    lambda is as near as the function that holds it."""
    neighbours = _Neighbours(linked.program.linkage.calls)
    unvisited = {function for function, lit in nodes.items() if lit}
    level = {
        (each.path, position)
        for each in criteria
        for position in linked.files[each.path].record.units_touching(each.start + 1, each.end - 1)
    }
    distances, distance = {}, 0
    while level:
        functions: list[int] = []
        for path, position in level:
            distances[path, linked.files[path].record.outline.units[position]] = distance
            functions += linked.functions_of(path, position)
        unvisited.difference_update(functions)
        if not unvisited:
            break
        units = map(linked.unit_of, unvisited.intersection(neighbours.of(functions)))
        level = {(file.document.path, position) for file, position in units}
        distance += 1
    return distances


class _Neighbours:
    """Crosses each group of callees at most once each way, which keeps the search linear."""

    def __init__(self, calls: CallGraph) -> None:
        self._calls = calls
        self._descended: set[Group] = set()
        self._ascended: set[Group] = set()

    def of(self, functions: list[int]) -> list[int]:
        """The callees and callers, but for those behind groups that were crossed before."""
        down = {group for each in functions for group in self._calls.callees[each]}
        up = {group for each in functions for group in self._calls.groups_of[each]}
        found = [callee for group in down - self._descended for callee in group.targets]
        found += [caller for group in up - self._ascended for caller, _ in group.sites]
        self._descended |= down
        self._ascended |= up
        return found
