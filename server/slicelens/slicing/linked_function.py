"""One function's graph, with what the rest of the program says about its memory and its calls."""

from typing import Final, NamedTuple

from slicelens.graphs.control_flow import raisers
from slicelens.ir import ops
from slicelens.ir.details import INDIRECT, NO_HANDLER, VIRTUAL
from slicelens.memory.call_graph import Group
from slicelens.memory.facts import NO_CALL
from slicelens.memory.linkage import Linkage
from slicelens.slicing.body import Body

NO_NODE: Final = -1

_FORWARDING_DISTANCE = 24
_SAME_VALUE = frozenset((ops.READ, ops.WRITE, ops.COPY))


class CallSite(NamedTuple):
    node: int
    group: Group
    arguments: tuple[int, ...]
    selector: int
    """The function pointer or receiver that chooses the callee, or `NO_NODE`."""
    writes: int
    reads: int
    held: int
    """See `Effects.held`."""
    lost: int
    """What the callee may know that state as."""


class LinkedFunction:
    def __init__(self, index: int, body: Body, linkage: Linkage, jumps: str, fields: bool) -> None:
        self.index = index
        self.body = body
        self._linkage = linkage
        self._fields = fields
        self._sites: dict[int, CallSite] = {}
        function = body.function
        routes, observed = self._routes()
        self.graph = graph = body.graph(routes, jumps)
        self.leaving = [node for node, route in routes.items() if route[-1] == NO_HANDLER]
        """The nodes at which the function may end abnormally."""
        self.ends_process = linkage.exceptions.ends_process(index)
        ends = [] if self.ends_process else [graph.size - 1, *observed]
        self.final_memory = {graph.memory[node] for node in ends}
        """The states of memory that a caller may see."""
        self.call_nodes: list[int] = []
        self.bits: dict[int, int] = {}
        """The regions of each load and store."""
        self.kills: dict[int, int] = {}
        self.forwarded: dict[int, int] = {}
        """Loads that can see one store only, whatever their pointer points to."""
        for node, op in enumerate(function.ops):
            if op == ops.CALL:
                self.call_nodes.append(node)
            elif op == ops.LOAD or op == ops.STORE:
                self._link_access(node, op)
        if linkage.calls.concurrent[index] and not self.ends_process:
            # Other threads do not wait for it to end.
            stores = (node for node in self.bits if function.ops[node] == ops.STORE)
            self.final_memory.update(stores, self.call_nodes)
        for node in self.bits if fields else ():
            if function.ops[node] == ops.LOAD and function.details[node].exact:
                self._forward(node)

    def site(self, node: int) -> CallSite:
        site = self._sites.get(node)
        if site is None:
            call, operands = self.graph.details[node], self.graph.sources[node]
            index = self.body.index.entries[node]
            writes, reads = self._linkage.effects.at_call(self.index, index)
            held = self._linkage.effects.held(self.index, self.body.facts.calls[index].arguments)
            site = self._sites[node] = CallSite(
                node,
                self._linkage.calls.callees[self.index][index],
                operands[1:] if call.kind == INDIRECT else operands,
                operands[0] if call.kind in (INDIRECT, VIRTUAL) and operands else NO_NODE,
                writes,
                reads if self._fields else self._linkage.regions.whole_objects(reads),
                held,
                self._linkage.regions.lost if held else 0,
            )
        return site

    def targets(self, node: int) -> tuple[int, ...]:
        return self._linkage.points_to.targets(self.index, self.body.index.pointers[node])

    def origin(self, node: int) -> int:
        """The node whose value this one is a plain copy of."""
        graph = self.graph
        while graph.ops[node] in _SAME_VALUE and graph.sources[node]:
            node = graph.sources[node][0]
        return node

    def _routes(self) -> tuple[dict[int, tuple[int, ...]], list[int]]:
        function = self.body.function
        real = self._linkage.exceptions.routes(self.index)
        routes: dict[int, tuple[int, ...]] = {}
        observed: list[int] = []
        for node in raisers(function) if real else ():
            is_call = function.ops[node] == ops.RAISED
            call = self.body.index.entries[node - 1] if is_call else NO_CALL
            found = real.get((function.details[node], call))
            if found is not None:
                routes[node] = found[0]
                if found[1]:
                    observed.append(node)
        return routes, observed

    def _link_access(self, node: int, op: int) -> None:
        regions, cell = self._linkage.regions, self.graph.details[node]
        targets = self.targets(self.graph.sources[node][0])
        if op == ops.STORE:
            self.bits[node] = regions.written(targets, cell)
            kills = regions.overwritten(targets, cell)
            if kills:
                self.kills[node] = kills
            return
        bits = regions.read(targets, cell)
        self.bits[node] = bits if self._fields else regions.whole_objects(bits)

    def _forward(self, load: int) -> None:
        """`p->x = v; use(p->x)`: the same pointer value makes the store certain to be seen."""
        graph, bits, cell = self.graph, self.bits[load], self.graph.details[load]
        if cell.shared or bits & self._linkage.lasting.concurrent:
            return
        node = graph.memory[load]
        for _ in range(_FORWARDING_DISTANCE):
            if graph.ops[node] == ops.STORE:
                if self.bits[node] & bits:
                    base = self.origin(graph.sources[load][0])
                    stored = graph.details[node]
                    same_cell = stored[:4] == cell[:4] and not stored.shared
                    if same_cell and self.origin(graph.sources[node][0]) == base:
                        self.forwarded[load] = node
                    return
            elif graph.ops[node] != ops.CALL or self.site(node).writes & bits:
                return
            node = graph.memory[node]
