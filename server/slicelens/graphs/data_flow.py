"""Reaching definitions, as static single assignment (Cytron and others).

Each read gets the one write or join that reaches it, which keeps the edges linear in the size of
the function. All memory is one more variable, which stores and calls redefine, as in LLVM's
MemorySSA. Edges that never execute play no part.
"""

from slicelens.graphs.algorithms import DominatorTree, postorder, reverse
from slicelens.graphs.control_flow import ControlFlow, Routes
from slicelens.ir import ops
from slicelens.ir.function import Function

_UNDEFINED = -1


class DataFlow:
    """The function's nodes, followed by its joins."""

    def __init__(self, function: Function, flow: ControlFlow, routes: Routes) -> None:
        self.ops = list(function.ops)
        self.sources = list(function.operands)
        """The nodes whose values each node uses."""
        self.memory = [0] * len(self.ops)
        """The store, call, join or entry that made the memory which each instruction sees."""
        self.positions: list[int] = []
        """For each join, the first node of its block."""
        successors, live = _executable_edges(flow)
        self.returns = bool(live[flow.end - 1]) or any(
            min(following) <= block for block, following in enumerate(successors) if following
        )
        """False if it only ever raises, and with no loop to keep it running first."""
        predecessors = reverse(successors)
        tree = DominatorTree(successors, predecessors, 0)
        joins = self._place_joins(function, flow, _frontiers(tree, predecessors))
        self._rename(function, flow, successors, tree, joins)
        if function.handlers:
            self._connect_handlers(function, routes)

    def _place_joins(
        self, function: Function, flow: ControlFlow, frontiers: dict[int, list[int]]
    ) -> dict[int, list[tuple[int, int]]]:
        joins: dict[int, list[tuple[int, int]]] = {}
        if not frontiers:
            return joins
        operations, variables, starts = function.ops, function.numbers, flow.starts
        memory = len(function.variables)
        writers: list[list[int]] = [[] for _ in range(memory + 1)]
        crosses_blocks = {memory}
        for block in range(flow.end):
            for node in range(starts[block], starts[block + 1]):
                op = operations[node]
                if op == ops.READ or op == ops.EXIT:
                    blocks = writers[variables[node]]
                    if not blocks or blocks[-1] != block:
                        crosses_blocks.add(variables[node])
                elif op == ops.WRITE:
                    writers[variables[node]].append(block)
                elif op == ops.STORE or op == ops.CALL:
                    writers[memory].append(block)
        for variable in sorted(crosses_blocks):
            pending = list(dict.fromkeys(writers[variable]))
            placed: set[int] = set()
            while pending:
                for block in frontiers.get(pending.pop(), ()):
                    if block not in placed:
                        placed.add(block)
                        pending.append(block)
                        joins.setdefault(block, []).append((variable, len(self.ops)))
                        self.ops.append(ops.MEMORY_PHI if variable == memory else ops.PHI)
                        self.sources.append(())
                        self.positions.append(starts[block])
        return joins

    def _rename(
        self,
        function: Function,
        flow: ControlFlow,
        successors: list[list[int]],
        tree: DominatorTree,
        joins: dict[int, list[tuple[int, int]]],
    ) -> None:
        operations, variables, starts = function.ops, function.numbers, flow.starts
        sources, memory_before = self.sources, self.memory
        children: list[list[int]] = [[] for _ in successors]
        for block in range(1, flow.end):
            children[tree.parent[block]].append(block)
        memory = len(function.variables)
        current = [_UNDEFINED] * memory + [0]
        undo: list[tuple[int, int]] = []
        incoming: dict[int, dict[int, None]] = {}
        pending = [(0, 0)]
        while pending:
            block, depth = pending.pop()
            while len(undo) > depth:
                variable, previous = undo.pop()
                current[variable] = previous
            for variable, join in joins.get(block, ()):
                undo.append((variable, current[variable]))
                current[variable] = join
            state = current[memory]
            undo.append((memory, state))
            for node in range(starts[block], starts[block + 1]):
                op = operations[node]
                memory_before[node] = state
                if op == ops.READ or op == ops.EXIT:
                    if current[variables[node]] != _UNDEFINED:
                        sources[node] = (current[variables[node]],)
                elif op == ops.WRITE:
                    variable = variables[node]
                    undo.append((variable, current[variable]))
                    current[variable] = node
                elif op == ops.STORE or op == ops.CALL:
                    state = node
            current[memory] = state
            for successor in successors[block]:
                for variable, join in joins.get(successor, ()):
                    if current[variable] not in (_UNDEFINED, join):
                        incoming.setdefault(join, {})[current[variable]] = None
            for child in children[block]:
                pending.append((child, len(undo)))
        for join, definitions in incoming.items():
            sources[join] = tuple(definitions)

    def _connect_handlers(self, function: Function, routes: Routes) -> None:
        arrivals: dict[int, list[int]] = {}
        for node, handlers in routes.items():
            for handler in handlers:
                arrivals.setdefault(handler, []).append(node)
        for node, op in enumerate(function.ops):
            if op == ops.CAUGHT:
                self.sources[node] = tuple(arrivals.get(function.numbers[node], ()))


def _executable_edges(flow: ControlFlow) -> tuple[list[list[int]], bytes]:
    """And which blocks are live. Dead code hangs off the block before it, so that it can be sliced,
    but feeds no live code."""
    successors = [
        [block for block in following if block != flow.end] for following in flow.successors
    ]
    seen = bytearray(len(successors))
    postorder(successors, 0, seen)
    live = bytes(seen)
    for block in range(1, flow.end):
        if not live[block]:
            successors[block] = [other for other in successors[block] if not live[other]]
    for block in range(1, flow.end):
        if not seen[block]:
            successors[block - 1].append(block)
            postorder(successors, block, seen)
    return successors, live


def _frontiers(tree: DominatorTree, predecessors: list[list[int]]) -> dict[int, list[int]]:
    frontiers: dict[int, list[int]] = {}
    for block, incoming in enumerate(predecessors):
        if len(incoming) > 1:
            for runner in incoming:
                while runner != tree.parent[block]:
                    frontier = frontiers.setdefault(runner, [])
                    if frontier and frontier[-1] == block:
                        break
                    frontier.append(block)
                    runner = tree.parent[runner]
    return frontiers
