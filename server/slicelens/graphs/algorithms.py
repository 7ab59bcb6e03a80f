"""Textbook algorithms on graphs given as lists of successors.

They run for every function after every edit, where converting to networkx costs more than they
do. The tests compare them with networkx.
"""

Adjacency = list[list[int]]


def postorder(successors: Adjacency, root: int, seen: bytearray) -> list[int]:
    """The vertices that `root` reaches and that were not `seen` before."""
    order: list[int] = []
    seen[root] = 1
    path = [root]
    positions = [0]
    while path:
        following = successors[path[-1]]
        position = positions[-1]
        while position < len(following) and seen[following[position]]:
            position += 1
        if position == len(following):
            order.append(path.pop())
            positions.pop()
        else:
            positions[-1] = position + 1
            seen[following[position]] = 1
            path.append(following[position])
            positions.append(0)
    return order


def reverse(successors: Adjacency) -> list[list[int]]:
    predecessors: list[list[int]] = [[] for _ in successors]
    for vertex, following in enumerate(successors):
        for successor in following:
            predecessors[successor].append(vertex)
    return predecessors


class DominatorTree:
    """Cooper, Harvey and Kennedy's iteration. The root is its own parent; an unreachable vertex
    has the parent -1."""

    def __init__(self, successors: Adjacency, predecessors: Adjacency, root: int) -> None:
        order = postorder(successors, root, bytearray(len(successors)))
        self.rank = rank = [-1] * len(successors)
        for position, vertex in enumerate(order):
            rank[vertex] = position
        self.parent = parent = [-1] * len(successors)
        parent[root] = root
        order.pop()
        order.reverse()
        # Deepest first, so that the ancestor of a join with thousands of arms only moves up.
        sources = [
            sorted(predecessors[vertex], key=rank.__getitem__)
            if len(predecessors[vertex]) > 2
            else predecessors[vertex]
            for vertex in order
        ]
        changed = True
        while changed:
            changed = False
            for vertex, incoming in zip(order, sources, strict=True):
                best = -1
                for source in incoming:
                    if parent[source] >= 0:
                        best = source if best < 0 else self.common_ancestor(source, best)
                if parent[vertex] != best:
                    parent[vertex] = best
                    changed = True

    def common_ancestor(self, first: int, second: int) -> int:
        rank, parent = self.rank, self.parent
        while first != second:
            if rank[first] < rank[second]:
                first = parent[first]
            else:
                second = parent[second]
        return first


def components(successors: Adjacency) -> list[list[int]]:
    """The strongly connected components, each after all that it reaches (Kosaraju)."""
    predecessors = reverse(successors)
    seen = bytearray(len(successors))
    order: list[int] = []
    for vertex in range(len(successors)):
        if not seen[vertex]:
            order += postorder(predecessors, vertex, seen)
    seen = bytearray(len(successors))
    return [postorder(successors, vertex, seen) for vertex in reversed(order) if not seen[vertex]]
