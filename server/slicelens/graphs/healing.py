"""Increasing loops, and the graph that improves with use.

Walking `while (...) at = at.next` backward opens `next` for ever. The pushdown automaton of
"Field-Sensitive Program Slicing" recognises such a loop, and Galindo, Pérez and Silva's follow-up
replaces its unmatched opening constraints by asterisks for good.

They heal a loop when a slice happens to meet it, so an answer would depend on earlier ones. Here
a whole strongly connected component is healed, in a fixed order, when a walk first opens a key
in it.
"""

from collections.abc import Callable, Sequence

from slicelens.graphs.algorithms import components
from slicelens.graphs.constraints import (
    ASTERISK,
    BASE,
    CLOSE,
    OPEN,
    Edge,
    Stack,
    keys_match,
    traverse,
)

_SEARCH_LIMIT = 50_000
"""States to try in one component. Past it, all the component's opening constraints are healed."""


def unmatched_openings(word: Sequence[tuple[int, str]]) -> list[int]:
    """Run the automaton on a cycle's constraints and keys. The result is the positions of the
    openings that pile up with each round: none unless the cycle is an increasing loop."""
    opened: list[int] = []
    closed: list[str] = []
    for position, (constraint, key) in enumerate(word):
        if constraint == OPEN:
            opened.append(position)
        elif constraint == CLOSE:
            if not opened:
                closed.append(key)
            elif not keys_match(word[opened.pop()][1], key):
                return []
    # The next round begins by closing what this one left on top.
    for key in closed:
        if not opened or not keys_match(word[opened.pop()][1], key):
            return []
    return opened


class Healer:
    """The healed edges of one graph, in one direction."""

    def __init__(self, size: int, edges: Callable[[int], Sequence[Edge]]) -> None:
        self.automaton_runs = 0
        self._edges: dict[int, list[Edge]] = {}
        """Of the nodes on cycles."""
        self._healed: set[tuple[int, int]] = set()
        self._unhealed: dict[int, list[int]] = {}
        passing = [
            [edge for edge in edges(node) if edge[1] not in (ASTERISK, BASE)]
            for node in range(size)
        ]
        for component in components([[edge[0] for edge in out] for out in passing]):
            for node in component if len(component) > 1 else ():
                self._unhealed[node] = component
                self._edges[node] = passing[node]

    def is_healed(self, node: int, target: int) -> bool:
        """Whether the opening constraint on this edge is an asterisk."""
        component = self._unhealed.get(node)
        if component is not None:
            self._heal(sorted(component))
            for member in component:
                del self._unhealed[member]
        return (node, target) in self._healed

    def _heal(self, component: list[int]) -> None:
        members = set(component)
        edges = {
            node: [edge for edge in self._edges[node] if edge[0] in members] for node in component
        }
        openings = [(n, edge[0]) for n in component for edge in edges[n] if edge[1] == OPEN]
        seen: set[tuple[int, Stack]] = set()
        for node, _ in openings:
            while self._heal_one_loop(node, edges, seen):
                seen.clear()
            if len(seen) > _SEARCH_LIMIT:
                self._healed.update(openings)
                return

    def _heal_one_loop(
        self, start: int, edges: dict[int, list[Edge]], seen: set[tuple[int, Stack]]
    ) -> bool:
        """Walk as a slice would, depth first, and try each cycle that closes on the way."""
        path: list[tuple[int, Edge]] = []
        depths: dict[int, list[int]] = {}
        pending: list[tuple[int, int, Edge, Stack]] = [(0, start, e, ()) for e in edges[start]]
        while pending and len(seen) <= _SEARCH_LIMIT:
            depth, node, edge, stack = pending.pop()
            while len(path) > depth:
                depths[path.pop()[0]].pop()
            target = edge[0]
            after = traverse(stack, edge[1], edge[2])
            if after is None or (target, after) in seen or (node, target) in self._healed:
                continue
            seen.add((target, after))
            depths.setdefault(node, []).append(depth)
            path.append((node, edge))
            for first in reversed(depths.get(target, ())):
                loop = path[first:]
                self.automaton_runs += 1
                unmatched = unmatched_openings([(step[1], step[2]) for _, step in loop])
                if unmatched:
                    self._healed.update((loop[i][0], loop[i][1][0]) for i in unmatched)
                    return True
            pending += [(depth + 1, target, following, after) for following in edges[target]]
        return False
