"""Where a program's core may be entered, and which such places are worth a try."""

from collections.abc import Iterator
from typing import Final

from slicelens.slicing.cores import AT_NODE, Hub
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.walk import WHOLE

_REGIONS_TRIED: Final = 3


def is_reached(hub: Hub, traversal: Traversal) -> bool:
    if hub.broadcast == AT_NODE:
        walk = traversal.top_walks.get(hub.place)
        return walk is not None and walk.marks[hub.point] == WHOLE
    return bool(traversal.broadcasts()[hub.broadcast].seen.get(hub.place, 0) >> hub.point & 1)


def start_at(hub: Hub, traversal: Traversal) -> None:
    if hub.broadcast == AT_NODE:
        traversal.top(hub.place).reach(hub.point, ())
    else:
        traversal.broadcasts()[hub.broadcast].add(hub.place, 1 << hub.point)


def candidates(traversal: Traversal, visits: dict[int, int]) -> Iterator[Hub]:
    """What this traversal keeps coming back to, others will soon reach. Regions go first, since
    one is seen to be reached before the thousands of functions that store to it are walked."""
    for number, broadcasts in enumerate(traversal.broadcasts()):
        for island, requests in broadcasts.requests.items():
            for region in _commonest(requests):
                yield Hub(number, island, region)
    for function in sorted(visits, key=visits.__getitem__, reverse=True):
        walk = traversal.top_walks[function]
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
