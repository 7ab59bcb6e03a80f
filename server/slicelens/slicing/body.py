"""A lowered function with all that is cached about it alone."""

from typing import ClassVar

from slicelens.graphs.control_flow import Routes, possible_routes
from slicelens.graphs.function_graph import FunctionGraph
from slicelens.ir import ops
from slicelens.ir.function import Function
from slicelens.ir.packing import Packed, PackedFunction, pack
from slicelens.memory.facts import Facts, NodeIndex, gather

_Stored = tuple[str, Packed, int, Facts, NodeIndex]


class Body:
    """A `Function`, its `Facts` for linking, and its dependence graph once one is asked for. It
    outlives any `Program`, so an edit elsewhere rebuilds nothing here."""

    first_graphs: ClassVar[int] = 0
    """How many bodies in this process have had a graph built."""

    def __init__(self, path: str, function: Function, position: int = 0) -> None:
        self.path = path
        self.function = function
        self.position = position
        """Its index among the functions of its unit."""
        self.facts, self.index = gather(function)
        self._graphs: dict[str, FunctionGraph] = {}

    def graph(
        self, routes: Routes, jumps: str, dead_ends: frozenset[int] = frozenset()
    ) -> FunctionGraph:
        """Built again only when a callee begins or ceases to raise, or to return."""
        graph = self._graphs.get(jumps)
        if graph is None or graph.routes != routes or graph.dead_ends != dead_ends:
            Body.first_graphs += not self._graphs
            graph = self._graphs[jumps] = FunctionGraph(self.function, routes, jumps, dead_ends)
        return graph

    def take_graphs(self, old: "Body") -> bool:
        """Returns whether the edit left the instructions as they were, and so the graphs too: it
        was to a comment, the layout, a literal, a local's name or an operator."""
        ours, theirs = self.function, old.function
        same = (
            not old.fault
            and ours.ops == theirs.ops
            and ours.operands == theirs.operands
            and ours.details == theirs.details
            and ours.handlers == theirs.handlers
            # What an update guards depends on which of its parts have tokens.
            and (ops.UPDATE not in ours.ops or _has_tokens(ours) == _has_tokens(theirs))
        )
        if same:
            self._graphs = dict(old._graphs)
        return same

    def check(self) -> None:
        """Build a graph without keeping it, and raise if that fails."""
        fault = FunctionGraph(self.function, possible_routes(self.function)).fault
        if fault:
            raise RuntimeError(fault)

    @property
    def fault(self) -> str:
        for graph in self._graphs.values():
            if graph.fault:
                return graph.fault
        return ""

    @property
    def automaton_runs(self) -> int:
        return sum(graph.automaton_runs for graph in self._graphs.values())

    def __getstate__(self) -> _Stored:
        return self.path, pack(self.function), self.position, self.facts, self.index

    def __setstate__(self, stored: _Stored) -> None:
        self.path, packed, self.position, self.facts, self.index = stored
        self.function, self._graphs = PackedFunction(packed), {}


def _has_tokens(function: Function) -> list[bool]:
    return list(map(bool, function.tokens))
