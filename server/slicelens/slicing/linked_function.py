"""One function's graph, with what the rest of the program says about its memory and its calls."""

from bisect import bisect_left
from typing import Final

from slicelens.graphs.control_flow import raisers
from slicelens.ir import ops
from slicelens.ir.details import INDIRECT, NO_HANDLER, VIRTUAL, Call
from slicelens.ir.ops import call_of_raised, raised_of
from slicelens.memory.bit_sets import union
from slicelens.memory.call_graph import Group
from slicelens.memory.facts import NO_CALL
from slicelens.memory.linkage import Linkage
from slicelens.memory.provenance import Pointee
from slicelens.slicing.body import Body
from slicelens.slicing.options import Options

NO_NODE: Final = -1

_FORWARDING_DISTANCE = 24
_SAME_VALUE = frozenset((ops.READ, ops.WRITE, ops.COPY))


class CallSite:
    """One call: its possible callees, the nodes of its arguments, and its mod/ref sets, which are
    the regions that it may write and read."""

    def __init__(self, node: int, group: Group, call: Call, operands: tuple[int, ...]) -> None:
        self.node = node
        self.group = group
        self.arguments = operands[1:] if call.kind == INDIRECT else operands
        self.selector = operands[0] if call.kind in (INDIRECT, VIRTUAL) and operands else NO_NODE
        """The function pointer or receiver that chooses the callee."""
        self.writes = self.reads = 0
        self.late_reads = 0
        """Those of the `reads` that may happen at any time after the call."""
        self.remote_writes = self.remote_reads = 0
        """In a thin slice, what the callees of a coarse call may touch. The two sets above then
        hold only what the arguments evidently give them. Other accesses are found by a search."""


class LinkedFunction:
    """For `p->x = f(q)`, the graph alone knows a call and a store. This adds which functions `f`
    may be, whether they can throw, and which regions of memory the store and the call touch."""

    def __init__(self, index: int, body: Body, linkage: Linkage, options: Options) -> None:
        self.index = index
        self.body = body
        self._linkage = linkage
        self._fields = fields = options.fields
        self._thin = options.thin
        self._users: dict[int, list[int]] = {}
        self._sites: dict[int, CallSite] = {}
        function = body.function
        self.call_nodes = body.index.calls
        routes, observed = self._routes()
        endless = linkage.exceptions.calls_without_return(index)
        dead_ends = frozenset(routes.keys() & {raised_of(self.call_nodes[i]) for i in endless})
        self.graph = graph = body.graph(routes, options.jumps, dead_ends)
        self.leaving = [node for node, route in routes.items() if route[-1] == NO_HANDLER]
        """The nodes at which the function may end abnormally."""
        self.observed = observed
        """Those of them after which a caller's handler may look at memory."""
        self.late_reads = linkage.lasting.late_reads[index]
        self.ends_process = linkage.exceptions.ends_process(index)
        ends = [] if self.ends_process else [graph.size - 1, *observed]
        self.final_memory = {graph.memory[node] for node in ends}
        """The states of memory that a caller may see."""
        self.bits: dict[int, int] = {}
        """The regions of each load and store."""
        self.kills: dict[int, int] = {}
        self.forwarded: dict[int, int] = {}
        """Loads that can see one store only, whatever their pointer points to."""
        for node, op in enumerate(function.ops):
            if op == ops.LOAD or op == ops.STORE:
                self._link_access(node, op)
        if linkage.calls.concurrent[index] and not self.ends_process:
            # Other threads do not wait for it to end.
            stores = (node for node in self.bits if function.ops[node] == ops.STORE)
            self.final_memory.update(stores, self.call_nodes)
        for node in self.bits if fields else ():
            if function.ops[node] == ops.LOAD and graph.cells[node].exact:
                self._forward(node)

    def site(self, node: int) -> CallSite:
        site = self._sites.get(node)
        if site is None:
            linkage, graph, index = self._linkage, self.graph, bisect_left(self.call_nodes, node)
            group = linkage.calls.callees[self.index][index]
            site = CallSite(node, group, graph.calls[node], graph.sources[node])
            site.writes, reads = linkage.effects.at_call(self.index, index)
            site.reads = reads if self._fields else linkage.regions.whole_objects(reads)
            if self._thin and group.coarse:
                self._keep_to_arguments(site)
            late = linkage.lasting.late_reads[group.vertex]
            site.late_reads = site.reads if graph.calls[node].concurrent else site.reads & late
            self._sites[node] = site
        return site

    def _keep_to_arguments(self, site: CallSite) -> None:
        evidence = self._linkage.evidence
        if site.group.targets:
            site.remote_writes, site.remote_reads = site.writes, site.reads
        handed = union([evidence.handed(self.pointee(each)) for each in site.arguments])
        site.writes &= handed
        site.reads &= handed

    def contents(self, node: int) -> int:
        """The regions that count as part of the value of a pointer."""
        linkage, pointee = self._linkage, self.pointee(node)
        return (linkage.evidence if self._thin else linkage.regions).contents(pointee)

    def reads_late(self, site: CallSite) -> int:
        """What a walk counts of the call's `late_reads`: nothing, if its callees are guessed at."""
        is_known = self.graph.calls[site.node].concurrent or not site.group.coarse
        return site.late_reads if is_known else 0

    def users(self) -> dict[int, list[int]]:
        """The instructions that have each node as an operand."""
        if not self._users:
            for user, operands in enumerate(self.body.function.operands):
                for source in operands:
                    self._users.setdefault(source, []).append(user)
        return self._users

    def pointee(self, node: int) -> Pointee:
        return self._linkage.provenance.pointee(self.index, self.body.index.pointers[node])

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
            call = bisect_left(self.call_nodes, call_of_raised(node)) if is_call else NO_CALL
            found = real.get((function.raises[node], call))
            if found is not None:
                routes[node] = found[0]
                if found[1]:
                    observed.append(node)
        return routes, observed

    def _link_access(self, node: int, op: int) -> None:
        regions, cell = self._linkage.regions, self.graph.cells[node]
        pointee = self.pointee(self.graph.sources[node][0])
        if op == ops.STORE:
            self.bits[node] = regions.written(pointee, cell)
            kills = regions.overwritten(pointee, cell)
            if kills:
                self.kills[node] = kills
            return
        bits = (self._linkage.evidence if self._thin else regions).read(pointee, cell)
        self.bits[node] = bits if self._fields else regions.whole_objects(bits)

    def _forward(self, load: int) -> None:
        """`p->x = v; use(p->x)`: the same pointer value makes the store certain to be seen."""
        graph, bits, cell = self.graph, self.bits[load], self.graph.cells[load]
        if cell.shared or bits & self._linkage.lasting.concurrent:
            return
        node = graph.memory[load]
        for _ in range(_FORWARDING_DISTANCE):
            if graph.ops[node] == ops.STORE:
                if self.bits[node] & bits:
                    base = self.origin(graph.sources[load][0])
                    stored = graph.cells[node]
                    same_cell = stored[:4] == cell[:4] and not stored.shared
                    if same_cell and self.origin(graph.sources[node][0]) == base:
                        self.forwarded[load] = node
                    return
            elif graph.ops[node] != ops.CALL or self.site(node).writes & bits:
                return
            node = graph.memory[node]
