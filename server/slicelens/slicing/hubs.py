"""Where a program's core may be entered, which places are worth a try, and how a core passes
from one traversal to another."""

from collections.abc import Iterator
from typing import Final

from slicelens.slicing.boundaries import Boundaries, Ports
from slicelens.slicing.cores import AT_NODE, Core, Hub
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import PART, WHOLE, Port, Walk, merged_marks

_REGIONS_TRIED: Final = 3


def is_reached(hub: Hub, traversal: Traversal) -> bool:
    if hub.search == AT_NODE:
        walk = traversal.walks.top_walks.get(hub.place)
        return walk is not None and walk.marks[hub.point] == WHOLE
    return bool(traversal.shared.searches()[hub.search].seen.get(hub.place, 0) >> hub.point & 1)


def start_at(hub: Hub, traversal: Traversal) -> None:
    if hub.search == AT_NODE:
        traversal.walks.top(hub.place).reach(hub.point, ())
    else:
        traversal.shared.searches()[hub.search].add(hub.place, 1 << hub.point)


def take_over(core: Core, traversal: Traversal) -> None:
    """The traversal must be new."""
    traversal.walks.core = core
    traversal.descended.given, traversal.ascended.given = core.descended, core.ascended
    traversal.ascended.visited = set(core.called_back)
    for searches, seen in zip(traversal.shared.searches(), core.searched, strict=True):
        searches.seen = dict(seen)


def core_of(traversal: Traversal, hub: Hub) -> Core:
    top = {function: _marks_of(walk) for function, walk in traversal.walks.top_walks.items()}
    marks = dict(top)
    for function, walk in traversal.walks.descended_walks.items():
        marks[function] = bytes(merged_marks(_marks_of(walk), top.get(function, b"")))
    traversal.summaries.check()
    alike: dict[Port, Port] = {}
    return Core(
        hub,
        top,
        marks,
        _ports_of(traversal.descended, alike),
        _ports_of(traversal.ascended, alike),
        frozenset(traversal.ascended.visited),
        [searches.seen for searches in traversal.shared.searches()],
    )


def _marks_of(walk: Walk) -> bytes:
    marks = walk.marks[: walk.graph.size]
    for node in walk.calls:
        marks[node] |= PART
    return bytes(marks)


def _ports_of(boundaries: Boundaries, alike: dict[Port, Port]) -> Ports:
    return {
        group.vertex: [alike.setdefault(port, port) for port in ports.ports()]
        for group, ports in boundaries.crossed.items()
    }


def candidates(traversal: Traversal, visits: dict[int, int]) -> Iterator[Hub]:
    """What this traversal keeps coming back to, others will soon reach. Regions go first, since
    one is seen to be reached before the thousands of functions that store to it are walked."""
    for number, searches in enumerate(traversal.shared.searches()):
        for program, requests in searches.requests.items():
            for region in _commonest(requests):
                yield Hub(number, program, region)
    for function in sorted(visits, key=visits.__getitem__, reverse=True):
        walk = traversal.walks.top_walks[function]
        marks = walk.marks[: walk.graph.size]
        for node in (marks.find(WHOLE), marks.rfind(WHOLE)):
            if node >= 0:
                yield Hub(AT_NODE, function, node)


def _commonest(sets: list[int]) -> Iterator[int]:
    """All regions are counted at once: `digits[n]` holds those whose count has bit `n`."""
    digits: list[int] = []
    left = 0
    for carry in sets:
        left |= carry
        for position, digit in enumerate(digits):
            digits[position], carry = digit ^ carry, digit & carry
        if carry:
            digits.append(carry)
    for _ in range(_REGIONS_TRIED):
        best = left
        for digit in reversed(digits):
            best = best & digit or best
        if best:
            yield best.bit_length() - 1
        left ^= best
