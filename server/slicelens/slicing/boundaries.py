"""What a traversal has passed from one function to others, so that nothing is passed twice."""

from typing import Final

from slicelens.memory.bit_sets import either, without
from slicelens.memory.call_graph import Group
from slicelens.slicing.walk import MEMORY, Port, memory_port

_REQUESTS_KEPT: Final = 1000

Ports = dict[int, list[Port]]
"""By the vertex of a group in the call graph."""


class PortSet:
    """The ports that have been crossed at one boundary."""

    def __init__(self) -> None:
        self.values: dict[Port, None] = {}
        self.bits = 0

    def add(self, port: Port) -> Port | None:
        """Returns what is new of the port."""
        if port.slot == MEMORY:
            new = without(port.bits, self.bits)
            if not new:
                return None
            self.bits = either(self.bits, new)
            return port if new == port.bits else memory_port(new)
        if port in self.values:
            return None
        self.values[port] = None
        return port

    def add_all(self, ports: list[Port]) -> list[Port]:
        found = []
        for port in ports:
            new = self.add(port)
            if new is not None:
                found.append(new)
        return found

    def ports(self) -> list[Port]:
        ports = list(self.values)
        if self.bits:
            ports.append(memory_port(self.bits))
        return ports


class Boundaries:
    """A `PortSet` for each group of callees."""

    def __init__(self) -> None:
        self.crossed: dict[Group, PortSet] = {}
        self.given: Ports = {}
        """Those that count as crossed from the start."""

    def at(self, group: Group) -> PortSet:
        found = self.crossed.get(group)
        if found is None:
            found = self.crossed[group] = PortSet()
            if group.vertex in self.given:
                found.add_all(self.given[group.vertex])
        return found

    def take(self) -> list[tuple[Group, list[Port]]]:
        crossed, self.crossed = self.crossed, {}
        return [(group, ports.ports()) for group, ports in crossed.items()]


class Broadcasts:
    """Regions to look for all over an island. They are gathered, since each search is long."""

    def __init__(self) -> None:
        self.waiting: dict[int, int] = {}
        self.seen: dict[int, int] = {}
        self.requests: dict[int, list[int]] = {}
        """The first few for each island, which show what regions are in demand."""

    def add(self, island: int, bits: int) -> None:
        if not bits:
            return
        requests = self.requests.setdefault(island, [])
        if len(requests) < _REQUESTS_KEPT:
            requests.append(bits)
        new = without(bits, self.seen.get(island, 0))
        if new:
            self.seen[island] = self.seen.get(island, 0) | new
            self.waiting[island] = self.waiting.get(island, 0) | new
