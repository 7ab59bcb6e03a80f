"""The values that differ if a branch goes another way: the forward mirror of `value_guards.py`.

    if (x) { a = 1; use(a); }      // `a` is 1 here, or this does not run
    use(a);                        // `a` may differ

Compilers for GPUs ask the same question, and call it sync dependence. Each successor of the branch
gets a label, which spreads along the control flow. A block where two labels meet gets a new one. A
value may differ where its definition and its use have different labels: after a join, or after a
loop that the branch may leave.
"""

import heapq
from typing import Final, NamedTuple

from slicelens.graphs.algorithms import postorder, reverse
from slicelens.graphs.control_flow import ControlFlow
from slicelens.ir import ops

_NO_LABEL: Final = -1
_MOST_CHANGES: Final = 4
_JOINS: Final = frozenset((ops.PHI, ops.MEMORY_PHI))
_MEMORY_USERS: Final = frozenset((ops.LOAD, ops.STORE, ops.CALL, ops.EXIT, ops.THROW, ops.TRAP))


class _Use(NamedTuple):
    """A dependence that leaves the block of its definition."""

    source: int
    user: int
    block: int
    of_memory: bool


class Differences(NamedTuple):
    values: list[tuple[int, int, list[int]]]
    """Each an operand, the node that may find it different, and the blocks that make it so."""
    memory: list[tuple[int, list[int]]]
    """Each a node that may find memory different, and the blocks that make it so."""
    undecided: list[int]
    """The blocks that lie before the branch's paths meet, if they meet only at the very end."""


class Divergence:
    def __init__(
        self,
        flow: ControlFlow,
        operations: list[int],
        sources: list[tuple[int, ...]],
        memory: list[int],
        blocks: list[int],
    ) -> None:
        """`blocks` has the block of each node, joins included."""
        self._flow = flow
        self._ops = operations
        self._predecessors = reverse(flow.successors)
        self._rank = list(range(flow.end + 1, 2 * flow.end + 2))
        order = postorder(flow.successors, 0, bytearray(flow.end + 1))
        for rank, block in enumerate(reversed(order)):
            self._rank[block] = rank
        self._loops = self._find_loops()
        self._loops_around: dict[int, list[set[int]]] = {}
        """Innermost first."""
        for loop in sorted(self._loops.values(), key=len):
            for block in loop:
                self._loops_around.setdefault(block, []).append(loop)
        self._uses: list[list[_Use]] = [[] for _ in flow.successors]
        for user, op in enumerate(operations):
            block = blocks[user]
            for source in () if op == ops.RESULT or op == ops.RAISED else sources[user]:
                if blocks[source] != block:
                    use = _Use(source, user, block, op == ops.MEMORY_PHI)
                    self._uses[blocks[source]].append(use)
            if op in _MEMORY_USERS and blocks[memory[user]] != block:
                self._uses[blocks[memory[user]]].append(_Use(memory[user], user, block, True))
        self._known: dict[int, Differences] = {}

    def after(self, block: int, successors: list[int]) -> Differences:
        """What may differ if the branch that ends the block picks another of its successors."""
        found = self._known.get(block)
        if found is None:
            found = self._known[block] = self._differences(block, successors)
        return found

    def _differences(self, branch: int, successors: list[int]) -> Differences:
        labels = self._spread(branch, successors)
        labelled: dict[int, list[int]] = {}
        for block, label in labels.items():
            labelled.setdefault(label, []).append(block)
        found = Differences([], [], [])
        for block, label in labels.items():
            for use in self._uses[block]:
                if self._label_at(use, block, branch, labels) in (_NO_LABEL, label):
                    continue
                around = self._loops_around.get(block, [])
                left = [loop for loop in around if use.block not in loop]
                if around and not left and self._rank[block] <= self._rank[branch]:
                    continue  # Defined before the branch, and used in the same round of the loop.
                causes = sorted(left[-1]) if left else labelled[label]
                if use.of_memory:
                    found.memory.append((use.user, causes))
                else:
                    found.values.append((use.source, use.user, causes))
        end = self._flow.end
        if labels.get(end) == end:
            found.undecided.extend(block for block in labels if block != end)
        return found

    def _spread(self, branch: int, successors: list[int]) -> dict[int, int]:
        """The label of each block that the branch leads to. A join's label is its own number."""
        labels: dict[int, int] = {}
        changes: dict[int, int] = {}
        queue = sorted((self._rank[block], block) for block in successors)
        while queue:
            block = heapq.heappop(queue)[1]
            if labels.get(block) == block:
                continue
            incoming = [branch] if block in successors else []
            incoming += [each for each in self._predecessors[block] if each != branch]
            label = self._merge(block, incoming, branch, labels)
            if label != labels.get(block, _NO_LABEL):
                # In a cycle, labels could chase each other for ever.
                changes[block] = changes.get(block, 0) + 1
                labels[block] = label if changes[block] <= _MOST_CHANGES else block
                for following in self._flow.successors[block] if block != branch else ():
                    heapq.heappush(queue, (self._rank[following], following))
        return labels

    def _merge(self, block: int, incoming: list[int], branch: int, labels: dict[int, int]) -> int:
        label = _NO_LABEL
        for each in incoming:
            # The branch's own edges have labels beyond the numbers of blocks.
            other = self._flow.end + 1 + block if each == branch else labels.get(each, _NO_LABEL)
            if other != _NO_LABEL and other != label:
                if label != _NO_LABEL:
                    return block
                label = other
        return label

    def _label_at(self, use: _Use, defined_in: int, branch: int, labels: dict[int, int]) -> int:
        """At the head of a loop, entering and going round are not alternatives to each other."""
        loop = self._loops.get(use.block)
        if loop is None or self._ops[use.user] not in _JOINS:
            return labels.get(use.block, _NO_LABEL)
        inside = defined_in in loop
        incoming = [each for each in self._predecessors[use.block] if (each in loop) == inside]
        return self._merge(use.block, incoming, branch, labels)

    def _find_loops(self) -> dict[int, set[int]]:
        """The natural loops, by their heads. One that `goto` enters in its middle is left out."""
        loops: dict[int, set[int]] = {}
        for head, incoming in enumerate(self._predecessors):
            # Dead code has a rank beyond the last block's.
            first, last = self._rank[head], self._flow.end
            pending = [each for each in incoming if first <= self._rank[each] <= last]
            if pending:
                body = {head}
                while pending:
                    block = pending.pop()
                    if block not in body:
                        body.add(block)
                        pending += self._predecessors[block]
                if 0 not in body or head == 0:
                    loops[head] = body
        return loops
