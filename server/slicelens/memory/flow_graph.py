"""Spreads sets of sources along a graph, until nothing changes."""

from collections import deque
from collections.abc import Callable
from typing import Final

from slicelens.memory.bit_sets import positions, shared_union, without

_MOST_LINKED: Final = 300
"""A pointer with more sources reads and writes all their contents by way of one shared vertex."""


class FlowGraph:
    """Each vertex has a set, which flows along the edges. Each source has a vertex for its
    *contents*: the pointers that are stored in what it points to, but in no declared field."""

    def __init__(self, size: int, check: Callable[[], None]) -> None:
        self.sets = [0] * (size + 2)
        self.opaque = 0
        """The sources of libraries. What is loaded through such a pointer has the same source."""
        self._check = check
        self._edges: dict[int, dict[int, None]] = {}
        self._contents: dict[int, int] = {}
        self._accesses: dict[int, list[tuple[int, bool]]] = {}
        self._accessed: dict[int, int] = {}
        self._queue: deque[int] = deque()
        self._queued: set[int] = set()
        self._hubs = {True: size, False: size + 1}
        self._in_hubs = {True: 0, False: 0}

    def vertex(self) -> int:
        self.sets.append(0)
        return len(self.sets) - 1

    def contents(self, source: int) -> int:
        """By the source's position."""
        vertex = self._contents.get(source)
        if vertex is None:
            vertex = self._contents[source] = self.vertex()
        return vertex

    def set_contents(self, source: int, vertex: int) -> None:
        self._contents[source] = vertex

    def all_contents(self) -> dict[int, int]:
        return {source: self.sets[v] for source, v in self._contents.items() if self.sets[v]}

    def add(self, vertex: int, bits: int) -> None:
        old = self.sets[vertex]
        new = shared_union(old, bits)
        if new != old:
            self.sets[vertex] = new
            if vertex not in self._queued:
                self._queued.add(vertex)
                self._queue.append(vertex)

    def edge(self, source: int, destination: int) -> None:
        edges = self._edges.get(source)
        if edges is None:
            edges = self._edges[source] = {}
        if destination not in edges and source != destination:
            edges[destination] = None
            if self.sets[source]:
                self.add(destination, self.sets[source])

    def link(self, memory: int, value: int, is_load: bool) -> None:
        if is_load:
            self.edge(memory, value)
        else:
            self.edge(value, memory)

    def access(self, base: int, value: int, is_load: bool) -> None:
        """`value = *base`, or `*base = value`. To be called before `solve`."""
        self._accesses.setdefault(base, []).append((value, is_load))

    def solve(self) -> bool:
        """Returns whether there was anything to do."""
        steps = 0
        while self._queue:
            steps += 1
            if not steps & 1023:
                self._check()
            vertex = self._queue.popleft()
            self._queued.remove(vertex)
            bits = self.sets[vertex]
            if vertex in self._edges:
                for destination in self._edges[vertex]:
                    self.add(destination, bits)
            if vertex in self._accesses:
                self._link_contents(vertex, bits)
        return steps > 0

    def _link_contents(self, base: int, bits: int) -> None:
        new = bits ^ self._accessed.get(base, 0)
        self._accessed[base] = bits
        is_large = bits.bit_count() > _MOST_LINKED
        for value, is_load in self._accesses[base]:
            if is_load:
                self.add(value, new & self.opaque)
            else:
                for source in positions(new & self.opaque):
                    self.edge(value, self.contents(source))
            followed = without(bits if is_large else new, self.opaque)
            if is_large:
                self.link(self._hubs[is_load], value, is_load)
                followed = without(followed, self._in_hubs[is_load])
                self._in_hubs[is_load] |= followed
                value = self._hubs[is_load]
            for source in positions(followed):
                self.link(self.contents(source), value, is_load)
