"""The dependence graph of one function: a PPDG whose flow edges carry constraints."""

from collections import Counter
from collections.abc import Iterable, Sequence

from slicelens.graphs.constraints import (
    ASTERISK,
    BASE,
    CLOSE,
    EMPTY,
    EXCEPT,
    IDENTITY,
    OPEN,
    Edge,
    mirrored,
)
from slicelens.graphs.control_dependence import ppdg_guards, pseudo_predicates
from slicelens.graphs.control_flow import ControlFlow, Routes
from slicelens.graphs.data_flow import DataFlow
from slicelens.graphs.divergence import Divergence
from slicelens.graphs.healing import Healer
from slicelens.graphs.value_guards import ValueGuards, value_guards
from slicelens.ir import ops
from slicelens.ir.details import HALT
from slicelens.ir.function import Function
from slicelens.runtime.faults import record_fault

_VALUE_GUARDS_KEPT = 4


def passes_stack(op: int) -> bool:
    return op in (ops.READ, ops.WRITE, ops.MERGE, ops.PHI, ops.EXIT)


class FunctionGraph:
    """Edges are not stored but read off the operands, which makes a graph quick to build.

    In `if (c) y = x; return y;`, the `sources` of the read of `y` are one join, whose own are the
    writes to `y`. The `guards` of `y = x` are the branch on `c`. `memory` gives each load, store
    and call the instruction that last changed memory before it.
    """

    def __init__(
        self,
        function: Function,
        routes: Routes,
        jumps: str = "ppdg",
        dead_ends: frozenset[int] = frozenset(),
    ) -> None:
        self.routes, self.dead_ends = routes, dead_ends
        self.calls, self.cells, self.numbers = function.calls, function.cells, function.numbers
        self._composites, self._components = function.composites, function.components
        self._names, self._raises = function.names, function.raises
        self.size = len(function.ops)
        """The number of instructions. Higher nodes are joins."""
        self.pseudo_predicates: frozenset[int] = frozenset()
        self.fault = ""
        """Why every node depends on every other, if it does."""
        self.flow: ControlFlow | None = None
        """Kept only for the PPDG, which is the one graph that tells values from reach."""
        self._function = function
        self._value_guards: dict[tuple[int, ...], ValueGuards] = {}
        self._widest_guard: int | None = None
        self._divergence: Divergence | None = None
        self._dependants: Dependants | None = None
        self._healers: dict[bool, Healer] = {}
        try:
            self._build(function, jumps)
        except Exception as error:  # A fault here must cost this function alone.
            record_fault(error)
            self.fault = f"{type(error).__name__}: {error}"
            self._connect_everything(function)

    def _build(self, function: Function, jumps: str) -> None:
        flow = ControlFlow(function, self.routes, self.dead_ends)
        data = DataFlow(function, flow, self.routes)
        self.ops = data.ops
        self.sources = data.sources
        self.memory = data.memory
        self._join_positions = data.positions
        if jumps == "ppdg":
            self.guards = ppdg_guards(function, flow)
            self.pseudo_predicates = pseudo_predicates(flow)
            self.flow = flow
        else:
            from slicelens.graphs.comparison import VARIANTS

            self.guards = VARIANTS[jumps](function, flow)
        self.guards += [()] * len(data.positions)

    def _connect_everything(self, function: Function) -> None:
        values, memory = self.size, self.size + 1
        writers = [n for n, op in enumerate(function.ops) if op in (ops.ENTRY, ops.STORE, ops.CALL)]
        self.ops = [*function.ops, ops.COMPUTE, ops.MEMORY_PHI]
        self.sources = [
            (values,) if op in (ops.READ, ops.EXIT, ops.CAUGHT) else operands
            for op, operands in zip(function.ops, function.operands, strict=True)
        ]
        self.sources += [tuple(range(1, self.size)), tuple(writers)]
        self.memory = [memory] * self.size
        self._join_positions = [0, 0]
        self.flow = None
        self.pseudo_predicates = frozenset()
        self.guards = [(), *[(0, values)] * (self.size - 1), (), ()]

    def flow_edges(self, node: int) -> Sequence[Edge]:
        """The backward edges to the values that the node uses."""
        op, sources = self.ops[node], self.sources[node]
        if passes_stack(op):
            return [(source, EMPTY, "") for source in sources]
        if op in (ops.CALL, ops.RAISED, ops.RESULT, ops.MEMORY_PHI):
            return []  # Summaries link these.
        if op == ops.BUILD:
            keys = self._composites[node].keys
            return [(source, CLOSE, key) for source, key in zip(sources, keys, strict=True)]
        if op == ops.UPDATE:
            key = self._names[node]
            return [(sources[0], EXCEPT, key), (sources[1], CLOSE, key)]
        if op == ops.THROW and self._raises[node].explicit == (HALT,):
            return []  # Nothing is left to see the status.
        if op == ops.TRAP and not self._raises[node].explicit:
            return [(source, OPEN, IDENTITY) for source in sources]
        if op == ops.COPY:
            edges = [(sources[0], EMPTY, "")]
        elif op == ops.FIELD:
            edges = [(sources[0], OPEN, self._components[node].key)]
        elif op == ops.LOAD:
            edges = [(sources[0], BASE, "")]
        elif op == ops.STORE:
            edges = [(sources[0], BASE, ""), (sources[1], ASTERISK, "")]
        else:
            return [(source, ASTERISK, "") for source in sources]
        return edges + [(guide, BASE, "") for guide in sources[len(edges) :]]

    def position(self, node: int) -> int:
        """Where the node stands in the function's text order."""
        return node if node < self.size else self._join_positions[node - self.size]

    def value_guards(self, anchors: Iterable[int]) -> ValueGuards:
        """For a walk that asks only what can change the values at these nodes."""
        flow = self.flow
        if flow is None:
            calls = [node for node, op in enumerate(self.ops) if op == ops.CALL]
            return ValueGuards(self.guards, frozenset(calls))
        blocks = tuple(sorted({flow.block_of(node) for node in anchors}))
        if not self.routes and blocks == (flow.end - 1,):
            return ValueGuards(self.guards, frozenset())  # Every path leads there.
        found = self._value_guards.get(blocks)
        if found is None:
            if len(self._value_guards) >= _VALUE_GUARDS_KEPT:
                self._value_guards.clear()
            found = value_guards(self._function, flow, self.routes, self.guards, blocks)
            self._value_guards[blocks] = found
        return found

    def widest_guard(self) -> int:
        """The branch that guards the most nodes directly. The entry, if there is none."""
        if self._widest_guard is None:
            counts: dict[int, int] = {}
            for guards, count in Counter(self.guards).items():
                for guard in guards:
                    if self.ops[guard] == ops.BRANCH and guard not in self.pseudo_predicates:
                        counts[guard] = counts.get(guard, 0) + count
            self._widest_guard = max(counts, key=counts.__getitem__, default=0)
        return self._widest_guard

    def divergence(self, flow: ControlFlow) -> Divergence:
        if self._divergence is None:
            blocks = [flow.block_of(self.position(node)) for node in range(len(self.ops))]
            self._divergence = Divergence(flow, self.ops, self.sources, self.memory, blocks)
        return self._divergence

    def dependants(self) -> "Dependants":
        if self._dependants is None:
            self._dependants = Dependants(self)
        return self._dependants

    def is_healed(self, forward: bool, node: int, target: int) -> bool:
        if len(self.ops) == self.size or self.ops[node] == ops.TRAP:
            return False  # A loop needs a join, and no stack is passed on to a trap.
        healer = self._healers.get(forward)
        if healer is None:
            edges = self.dependants().flow_edges if forward else self.flow_edges
            healer = self._healers[forward] = Healer(len(self.ops), edges)
        return healer.is_healed(node, target)

    @property
    def automaton_runs(self) -> int:
        return sum(healer.automaton_runs for healer in self._healers.values())


class Dependants:
    """A graph's edges reversed, for forward walks."""

    def __init__(self, graph: FunctionGraph) -> None:
        self._flows: dict[int, list[Edge]] = {}
        self.controlled: dict[int, list[int]] = {}
        self.passed_to: dict[int, list[tuple[int, int]]] = {}
        """The calls that a node is an operand of, and at which position."""
        self.memory_users: dict[int, list[int]] = {}
        for node, op in enumerate(graph.ops):
            for source, constraint, key in graph.flow_edges(node):
                self._flows.setdefault(source, []).append((node, mirrored(constraint), key))
            for guard in graph.guards[node]:
                self.controlled.setdefault(guard, []).append(node)
            if op == ops.CALL:
                for position, source in enumerate(graph.sources[node]):
                    self.passed_to.setdefault(source, []).append((node, position))
            if op == ops.MEMORY_PHI:
                for source in graph.sources[node]:
                    self.memory_users.setdefault(source, []).append(node)
            elif op == ops.LOAD or op == ops.STORE or op == ops.CALL:
                self.memory_users.setdefault(graph.memory[node], []).append(node)

    def flow_edges(self, node: int) -> Sequence[Edge]:
        return self._flows.get(node, ())
