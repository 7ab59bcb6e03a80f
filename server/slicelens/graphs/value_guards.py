"""The guards that can change a value at some place, without those that only decide whether the
place is reached. After Kumar, Sanyal and Khedker, "Value Slice: A New Slicing Concept for Scalable
Property Checking".

    if (missing > 0) return -1;
    if (member) each = 8;
    total = each * count;          // the anchor

Only the blocks from which an *anchor* can be reached are kept, and the function is taken to end at
the anchors. Control dependence is then computed as usual. The first `if` has one successor left, so
it guards nothing; the second still guards `each = 8`.
"""

from typing import NamedTuple

from slicelens.graphs.algorithms import DominatorTree, postorder, reverse
from slicelens.graphs.control_dependence import Guards, add_guard, unguard_plumbing
from slicelens.graphs.control_flow import ControlFlow, Routes
from slicelens.ir import ops
from slicelens.ir.details import NO_HANDLER
from slicelens.ir.function import Function


class ValueGuards(NamedTuple):
    guards: Guards
    caught_calls: frozenset[int]
    """The calls from which an exception can lead to an anchor."""
    kept: bytearray | None = None
    """Whether each block can. None if all do."""


def value_guards(
    function: Function, flow: ControlFlow, routes: Routes, plain: Guards, anchors: tuple[int, ...]
) -> ValueGuards:
    """`anchors` are blocks. Those that reach none keep their `plain` guards."""
    end, starts = flow.end, flow.starts
    kept = bytearray(end + 1)
    predecessors = reverse(flow.successors)
    for anchor in anchors:
        if not kept[anchor]:
            postorder(predecessors, anchor, kept)
    choices = [[each for each in following if kept[each]] for following in flow.successors]
    paths = list(choices)
    for anchor in anchors:
        paths[anchor] = [*choices[anchor], end]
    tree = DominatorTree(reverse(paths), paths, end)

    by_block: list[list[int]] = [[] for _ in paths]
    for block in range(end):
        following = choices[block]
        if following and kept[flow.skipped_to.get(block, end)]:
            following = [*following, flow.skipped_to[block]]
        if len(following) > 1:
            add_guard(tree, by_block, starts[block + 1] - 1, following)
    guards = list(plain)
    for block in range(end):
        if kept[block]:
            first, last = starts[block], starts[block + 1]
            guards[first:last] = [tuple(by_block[block])] * (last - first)
    unguard_plumbing(function, guards)

    caught: set[int] = set()
    for node, handlers in routes.items():
        if function.ops[node] == ops.RAISED and handlers[0] != NO_HANDLER:
            block = flow.block_of(node)
            if not kept[block] or any(each != block + 1 for each in choices[block]):
                caught.add(ops.call_of_raised(node))
    return ValueGuards(guards, frozenset(caught), kept)
