"""A lowered function with all that is cached about it alone."""

from typing import ClassVar

from slicelens.graphs.control_flow import Routes, possible_routes
from slicelens.graphs.function_graph import FunctionGraph
from slicelens.ir.function import Function
from slicelens.memory.facts import gather


class Body:
    """It outlives any `Program`, so an edit elsewhere rebuilds nothing here."""

    first_graphs: ClassVar[int] = 0
    """How many bodies in this process have had a graph built."""

    def __init__(self, path: str, function: Function, position: int = 0) -> None:
        self.path = path
        self.function = function
        self.position = position
        """Its index among the functions of its unit."""
        self.facts, self.index = gather(function)
        self._graphs: dict[str, FunctionGraph] = {}

    def graph(self, routes: Routes, jumps: str) -> FunctionGraph:
        """Built again only when a callee begins or ceases to raise."""
        graph = self._graphs.get(jumps)
        if graph is None or graph.routes != routes:
            Body.first_graphs += not self._graphs
            graph = self._graphs[jumps] = FunctionGraph(self.function, routes, jumps)
        return graph

    def check(self) -> None:
        """Build a graph without keeping it, and raise if that fails."""
        fault = FunctionGraph(self.function, possible_routes(self.function)).fault
        if fault:
            raise RuntimeError(fault)

    @property
    def fault(self) -> str:
        return next((graph.fault for graph in self._graphs.values() if graph.fault), "")

    @property
    def automaton_runs(self) -> int:
        return sum(graph.automaton_runs for graph in self._graphs.values())

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_graphs": {}}
