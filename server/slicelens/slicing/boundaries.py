"""What a traversal has passed from one function to others, so that nothing is passed twice."""

from slicelens.memory.bit_sets import either, without
from slicelens.memory.call_graph import Group
from slicelens.slicing.walk import MEMORY, Port, memory_port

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
    """The ports that have been crossed in one direction, up or down, for each group of callees."""

    def __init__(self) -> None:
        self.crossed: dict[Group, PortSet] = {}
        self.given: Ports = {}
        """Those that count as crossed from the start."""
        self.visited: set[int] = set()
        """The vertices of the groups that `is_first_visit` was asked about."""
        self._waiting: dict[Group, PortSet] = {}

    def at(self, group: Group) -> PortSet:
        found = self.crossed.get(group)
        if found is None:
            found = self.crossed[group] = PortSet()
            if group.vertex in self.given:
                found.add_all(self.given[group.vertex])
        return found

    def is_first_visit(self, group: Group) -> bool:
        first = group.vertex not in self.visited
        self.visited.add(group.vertex)
        return first

    def wait(self, group: Group, ports: list[Port]) -> None:
        """Ports are batched by group, so that a group of many functions is visited few times."""
        if group not in self._waiting:
            self._waiting[group] = PortSet()
        self._waiting[group].add_all(ports)

    def take_waiting(self) -> list[tuple[Group, list[Port]]]:
        waiting, self._waiting = self._waiting, {}
        return [(group, ports.ports()) for group, ports in waiting.items()]
