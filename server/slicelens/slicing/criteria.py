"""Where a walk starts for the expression under the cursor."""

from slicelens.ir import ops
from slicelens.ir.details import UNBOUNDED
from slicelens.ir.function import Function
from slicelens.ir.ops import call_of
from slicelens.memory.bit_sets import either
from slicelens.memory.facts import NO_POINTER
from slicelens.memory.regions import Regions
from slicelens.slicing.walk import Walk

_TESTS = frozenset((ops.COMPUTE, ops.TRAP, ops.BRANCH))
_ACCESSES = frozenset((ops.READ, ops.WRITE, ops.FIELD, ops.LOAD, ops.STORE))
_EFFECTS = frozenset((ops.STORE, ops.CALL, ops.TRAP, ops.THROW))
_MOVES = frozenset((ops.COPY, ops.OFFSET))


def start(walk: Walk, nodes: list[int], regions: Regions) -> list[tuple[int, int]]:
    """Backward, the value of a string, list or object includes its contents, and a call stands for
    its arguments too. Forward, a call stands for all its effects.

    Returns the nodes at which contents are wanted, each with the regions.
    """
    graph = walk.graph
    contents: list[tuple[int, int]] = []
    users = walk.linked.users()
    for node in _with_call_parts(walk, nodes, users):
        walk.reach(node, ())
        if walk.forward:
            continue
        value = graph.sources[node][1] if graph.ops[node] == ops.STORE else node
        is_pointer = walk.linked.body.index.pointers[value] != NO_POINTER
        if is_pointer and not _only_the_pointer_is_used(walk, value, users):
            bits = walk.linked.contents(value)
            contents.append((node, bits | _written_through(walk, value, regions)))
    return contents


def _written_through(walk: Walk, value: int, regions: Regions) -> int:
    """What this function writes through the same pointer, whatever that points to."""
    linked, graph = walk.linked, walk.graph
    pointers, bits = linked.body.index.pointers, 0
    pointer = pointers[value]
    for node, touched in linked.bits.items():
        if graph.ops[node] == ops.STORE and pointers[graph.sources[node][0]] == pointer:
            bits |= touched
    for node in linked.call_nodes:
        if any(pointers[operand] == pointer for operand in graph.sources[node]):
            bits = either(bits, linked.site(node).writes)
    return bits & regions.masks(linked.pointee(value))[1]


def _with_call_parts(walk: Walk, nodes: list[int], users: dict[int, list[int]]) -> list[int]:
    graph, function = walk.graph, walk.linked.body.function
    found = dict.fromkeys(nodes)
    for node in nodes:
        if graph.ops[node] in (ops.RESULT, ops.CALL):
            call = call_of(node) if graph.ops[node] == ops.RESULT else node
            found.update(dict.fromkeys((call,) if walk.forward else (call, *graph.sources[call])))
    if walk.forward:
        return [*found, *_model_parts(function, set(found))]
    # A library call is lowered to its model, and one made for its effect has no value to speak of.
    unused = {node for node in nodes if node not in users and graph.ops[node] not in _ACCESSES}
    for first, last, node in function.expressions if unused else ():
        if node in unused:
            for other, tokens in enumerate(function.tokens):
                if tokens and first <= tokens[0] < last:
                    found[other] = None
    return list(found)


def _model_parts(function: Function, nodes: set[int]) -> list[int]:
    """The effects of a library call are the nodes in its text, but not in that of an argument."""
    spans = {(first, last) for first, last, node in function.expressions if node in nodes}
    if not spans:
        return []
    start, end = min(spans)[0], max(last for _, last in spans)
    inner = [(a, b) for a, b, _ in function.expressions if start <= a and b <= end]
    inner.sort(key=lambda span: span[1] - span[0])
    return [
        node
        for node, tokens in enumerate(function.tokens)
        if tokens and start <= tokens[-2] < end and node not in nodes
        if function.ops[node] in _EFFECTS
        if next((span for span in inner if span[0] <= tokens[-2] < span[1]), None) in spans
    ]


def _only_the_pointer_is_used(walk: Walk, node: int, users: dict[int, list[int]]) -> bool:
    """As `p` is in `p->x` and in `p != NULL`."""
    graph = walk.graph
    for user in users.get(node, ()):
        op, is_base = graph.ops[user], graph.sources[user][0] == node
        if op == ops.LOAD or op == ops.STORE:
            if not is_base or (op == ops.LOAD and graph.cells[user].size >= UNBOUNDED):
                return False
        elif op in _MOVES and is_base:
            if not _only_the_pointer_is_used(walk, user, users):
                return False
        elif op not in _TESTS and op != ops.FIELD:
            return False
    return node in users
