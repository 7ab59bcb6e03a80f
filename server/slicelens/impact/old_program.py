"""What only the old program can tell, and how that is carried over to the new one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from slicelens.impact.comparison import Comparison
from slicelens.indexing.code_at import Code, add_code
from slicelens.indexing.linked_program import Linked
from slicelens.queries.starts import function_numbers
from slicelens.slicing.tags import Nodes


@dataclass
class Reached:
    """A forward slice of one program. Its sets of nodes are shared, so they are replaced and never
    changed."""

    linked: Linked
    changed: set[int]
    """The functions that it began in."""
    direct_users: set[int]
    """The functions that read a changed constant, or called a function that is gone."""
    value: Nodes
    reach: Nodes
    nodes: Nodes
    frontier: set[int]
    distances: dict[int, int]
    edges: int


def carry_over(comparison: Comparison, old: Reached, new: Reached) -> None:
    """Add a slice of the old program to one of the new, as far as its code remains."""
    counterparts, numbers = comparison.counterparts, function_numbers(new.linked)
    bodies, calls = old.linked.program.bodies, old.linked.program.linkage.calls
    present = (counterparts[body].new if body in counterparts else body for body in bodies)
    now = {number: numbers[body] for number, body in enumerate(present) if body in numbers}
    for found, into in ((old.value, new.value), (old.reach, new.reach), (old.nodes, new.nodes)):
        for function in found.keys() & now.keys():
            nodes = found[function]
            if pair := counterparts.get(bodies[function]):
                nodes = {pair.nodes[node] for node in nodes if node in pair.nodes}
            if nodes:
                into[now[function]] = into.get(now[function], set()) | nodes
    for function in old.distances.keys() & now.keys():
        distance = old.distances[function]
        new.distances[now[function]] = min(distance, new.distances.get(now[function], distance))
    for gone in old.changed - now.keys():
        callers = {caller for group in calls.groups_of[gone] for caller, _ in group.sites}
        new.direct_users.update(now[caller] for caller in callers & now.keys())
    new.frontier.update(now[function] for function in old.frontier & now.keys())
    new.edges += old.edges


def calls_of_added_functions(
    comparison: Comparison, linked: Linked, changed: Code
) -> Iterator[tuple[int, int]]:
    """Those that were there before, and went elsewhere: to the method that is now overridden, say.
    Each is a function and the index of one of its calls."""
    bodies, numbers = linked.program.bodies, function_numbers(linked)
    for body in comparison.added:
        for group in linked.program.linkage.calls.groups_of[numbers[body]]:
            for caller, call in group.sites:
                if bodies[caller].index.calls[call] not in changed.get(bodies[caller], ()):
                    yield caller, call


def calls_that_lost_a_callee(
    comparison: Comparison, before: Linked, now: Linked, calls: Sequence[tuple[int, int]]
) -> Code:
    """The old nodes of those calls that no longer lead to some function that they led to."""
    counterparts, numbers = comparison.counterparts, function_numbers(before)
    old_of = {pair.new: pair for pair in counterparts.values()}
    code: Code = {}
    for caller, call in calls:
        body = now.program.bodies[caller]
        node, group = body.index.calls[call], now.program.linkage.calls.callees[caller][call]
        targets = {now.program.bodies[each] for each in group.targets}
        targets = {old_of[each].old if each in old_of else each for each in targets}
        pair = old_of.get(body)
        old_body = pair.old if pair else body
        old_groups = (
            before.program.linkage.calls.callees[numbers[old_body]] if old_body in numbers else []
        )
        for old_node, old_group in zip(old_body.index.calls, old_groups, strict=False):
            if (pair.nodes.get(old_node) if pair else old_node) == node and (
                old_group.unseen != group.unseen
                or any(before.program.bodies[each] not in targets for each in old_group.targets)
            ):
                add_code(code, {old_body: {old_node}})
    return code
