"""The augmented control-flow graph of one function, over basic blocks."""

from bisect import bisect_right
from collections.abc import Mapping

from slicelens.ir import ops
from slicelens.ir.details import NO_HANDLER
from slicelens.ir.function import Function

Routes = Mapping[int, tuple[int, ...]]
"""For each instruction that can raise, the handlers it may go to. `NO_HANDLER` leaves the function.

Which calls raise is known only once the program is linked, so it is an argument of the graphs.
"""


class ControlFlow:
    """Block `b` holds the nodes `starts[b]` to `starts[b + 1] - 1`. The last block, `end`, is
    empty and follows both the normal and the abnormal ways out. `dead_ends` are those of the
    `routes` whose call never returns, and so is a throw."""

    def __init__(
        self, function: Function, routes: Routes, dead_ends: frozenset[int] = frozenset()
    ) -> None:
        operations, numbers, targets = function.ops, function.numbers, function.labels
        count = len(operations)
        labels: dict[int, int] = {}
        used = {handler.label for handler in function.handlers}
        leaders = {0, count}
        for node, op in enumerate(operations):
            if op == ops.LABEL:
                labels[numbers[node]] = node
            elif ops.GOTO <= op <= ops.THROW:
                leaders.add(node + 1)
                if op == ops.GOTO:
                    used.add(numbers[node])
                elif op != ops.THROW:
                    used.update(targets[node])
        leaders.update([node + 1 for node in routes])
        leaders.update([labels[label] for label in used if label in labels])
        self.starts = sorted(leaders)
        self.end = end = len(self.starts) - 1
        block_at = {start: block for block, start in enumerate(self.starts)}
        # A jump to a label that is not there yet, in half-typed code, leaves the function.
        target = {label: block_at[labels[label]] if label in labels else end for label in used}

        self.successors: list[list[int]] = []
        self.skipped_to: dict[int, int] = {}
        """The edges that never execute: from each block that ends in a pseudo-predicate."""
        for block in range(end):
            last = self.starts[block + 1] - 1
            op = operations[last]
            if op == ops.GOTO:
                following = [target[numbers[last]]]
            elif op == ops.JUMP:
                following = [target[targets[last][0]]]
                self.skipped_to[block] = target[targets[last][1]]
            elif op == ops.BRANCH:
                following = [target[label] for label in targets[last]]
            elif op == ops.THROW or last in dead_ends:
                following = []
                self.skipped_to[block] = block + 1
            else:
                following = [block + 1]
            for handler in routes.get(last, ()):
                leaves = handler == NO_HANDLER
                following.append(end if leaves else target[function.handlers[handler].label])
            if len(following) > 1:
                following = list(dict.fromkeys(following))
            self.successors.append(following or [end])
        self.successors.append([])

    def block_of(self, node: int) -> int:
        return bisect_right(self.starts, node) - 1


def possible_routes(function: Function) -> Routes:
    """Every way to a handler that some program could make real."""
    routes: dict[int, tuple[int, ...]] = {}
    if function.handlers:
        chains: dict[int, tuple[int, ...]] = {NO_HANDLER: ()}
        for index, handler in enumerate(function.handlers):
            chains[index] = (index, *chains[handler.outer])
        for node in raisers(function):
            chain = chains[function.raises[node].handler]
            if chain:
                routes[node] = chain
    return routes


def raisers(function: Function) -> list[int]:
    return [
        node
        for node, op in enumerate(function.ops)
        if op == ops.RAISED or op == ops.TRAP or op == ops.THROW
    ]
