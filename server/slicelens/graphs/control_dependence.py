"""Control dependence: Kumar and Horwitz, "Better Slicing of Programs with Jumps and Switches".

Their Definition 3: N is control dependent on M when N post-dominates, in the plain graph, some but
not all of M's augmented successors. In

    if (p) goto L;  S1;  L: S2;

S1 depends on the `if` and on the `goto`, and S2 on neither. The definition is applied to basic
blocks, since all nodes of a block have the same guards.
"""

from slicelens.graphs.algorithms import Adjacency, DominatorTree, postorder, reverse
from slicelens.graphs.control_flow import ControlFlow
from slicelens.ir import ops
from slicelens.ir.function import Function

Guards = list[tuple[int, ...]]
"""For each instruction, the predicates that it is control dependent on. Node 0 is the entry."""


def ppdg_guards(function: Function, flow: ControlFlow) -> Guards:
    return control_dependences(function, flow, flow.successors, augmented_successors(flow))


def pseudo_predicates(flow: ControlFlow) -> frozenset[int]:
    """A throw that chooses between handlers is a real predicate."""
    return frozenset(
        flow.starts[block + 1] - 1 for block in flow.skipped_to if len(flow.successors[block]) == 1
    )


def augmented_successors(flow: ControlFlow) -> list[list[int]]:
    successors = list(flow.successors)
    for block, skipped_to in flow.skipped_to.items():
        successors[block] = [*successors[block], skipped_to]
    return successors


def control_dependences(
    function: Function,
    flow: ControlFlow,
    paths: Adjacency,
    choices: Adjacency,
) -> Guards:
    """Post-dominance is taken in `paths`, and a predicate's successors from `choices`."""
    predecessors = reverse(paths)
    paths, endless = _with_exits(paths, predecessors, flow.end)
    tree = DominatorTree(reverse(paths) if endless else predecessors, paths, flow.end)
    guards: list[list[int]] = [[] for _ in paths]

    add_guard(tree, guards, 0, [0, flow.end])
    for block in range(flow.end):
        if len(choices[block]) > 1:
            add_guard(tree, guards, flow.starts[block + 1] - 1, choices[block])
        if block in endless:
            # The edge never executes either, so what decides it is the loop's bare label.
            add_guard(tree, guards, flow.starts[block], paths[block])

    result: Guards = []
    for block in range(flow.end):
        result += [tuple(guards[block])] * (flow.starts[block + 1] - flow.starts[block])
    unguard_plumbing(function, result)
    return result


def add_guard(
    tree: DominatorTree, guards: list[list[int]], predicate: int, successors: list[int]
) -> None:
    """Add the predicate to the blocks that post-dominate some of its successors, but not all."""
    meeting = successors[0]
    for block in successors:
        meeting = tree.common_ancestor(meeting, block)
    for block in successors:
        while block != meeting and (not guards[block] or guards[block][-1] != predicate):
            guards[block].append(predicate)
            block = tree.parent[block]


def _with_exits(paths: Adjacency, predecessors: Adjacency, end: int) -> tuple[Adjacency, set[int]]:
    """Give the head of each loop that has no exit an edge to the end."""
    result = list(paths)
    ends = bytearray(len(paths))
    postorder(predecessors, end, ends)
    endless: set[int] = set()
    for block in range(end - 1, -1, -1):
        if not ends[block]:
            head = min(paths[block])
            if head <= block and not ends[head]:
                endless.add(head)
                result[head] = [*paths[head], end]
                postorder(predecessors, head, ends)
    # What is left jumps forward only, into a loop that was entered in its middle.
    for block in range(end - 1, -1, -1):
        if not ends[block]:
            endless.add(block)
            result[block] = [*paths[block], end]
            postorder(predecessors, block, ends)
    return result, endless


def unguard_plumbing(function: Function, guards: Guards) -> None:
    """In `if (c) p.x = v`, the rest of `p` flows on whatever `c` is. Only `v` is guarded."""
    operations, operands = function.ops, function.operands
    guards[0] = guards[-1] = ()
    if ops.UPDATE in operations:
        for node, op in enumerate(operations):
            if op == ops.UPDATE:
                guards[node] = guards[operands[node][0]] = ()
                part = operands[node][1]
                while operations[part] == ops.BUILD and wraps_one_value(function, part):
                    guards[part] = ()
                    part = operands[part][0]
            elif op == ops.WRITE and operations[operands[node][0]] == ops.UPDATE:
                guards[node] = ()


def wraps_one_value(function: Function, node: int) -> bool:
    """The value of an assignment is a `copy` with tokens, and what is built around it has none."""
    return len(function.operands[node]) == 1 and not function.tokens[node]
