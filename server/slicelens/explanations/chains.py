"""Chains of dependences: why some code is in a slice, and the slice as a graph."""

import heapq
from collections import deque
from collections.abc import Callable, Container, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from slicelens.explanations import guesses
from slicelens.explanations.accesses import accesses_during
from slicelens.explanations.dependences import Dependences, Link, Role
from slicelens.explanations.directions import Direction
from slicelens.graphs.algorithms import reverse
from slicelens.ir import ops
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.neighbourhood import Neighbourhood
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site

Nodes = Mapping[int, Container[int]]

MOST_WORK = 400_000
"""In the units of `Dependences.work`. Past this there is no chain to show."""
_PATIENCE = 15_000
"""For this much work, no guess and no code of a lower grade is tried while there is another way."""
_COST_OF_DOUBT = 10
_COST_OF_A_SUMMARY = 4
"""A call that reads one thing and writes another hides how, so a chain that shows it is better."""
_COST_OF_A_CALL = 4
_FARTHEST = 5
_MOST_PAIRS = 2000
_KINDS = ("exception", "call", "memory", "control", "return", "argument", "data")
"""Where code with no text lies between two steps, their tie is the first of these on the way."""


class Step(NamedTuple):
    function: int
    node: int
    kind: str
    """How it is tied to the step before: criterion, or one of `_KINDS`."""
    reason: str = ""
    """Why that tie is a guess, if it is one."""
    role: Role = Role.NONE
    unordered: bool = False
    """The tie is through memory, and no path of calls leads from the one step to the other."""


Dependence = tuple[Site, Site, str]
"""The site nearer the criterion, the one further from it, and the kind."""


def find_chain(
    program: Program,
    options: Options,
    sites: Sequence[Site],
    about: Sequence[Site],
    check: Callable[[], None] = never_cancelled,
    within: Nodes | None = None,
    preferred: Nodes | None = None,
) -> list[Step] | None:
    """A short chain from the criterion outward, by way of the nodes `within` if they are given.
    None if none leads to `about`, or if none is found within `MOST_WORK`.

    A breadth-first search would cover most of a large program before it got there. So this is a
    best-first one, which counts the calls that are left between a link and the goal as well.
    """
    dependences = _dependences(program, options, sites, check, repeat=False)
    goals, unit = set(about), _shown_unit(program, options, sites)
    distances = _Distances(program, {function for function, _ in about}, options)
    order = count()
    heap = [(0, next(order), 0, link) for link in dependences.starts(sites)]
    doubtful: list[tuple[int, int, int, Link]] = []
    passed: Link | None = None
    while (heap or doubtful) and dependences.work < MOST_WORK:
        if doubtful and (not heap or dependences.work > _PATIENCE):
            while doubtful:
                heapq.heappush(heap, doubtful.pop())
        _, _, cost, link = heapq.heappop(heap)
        site = dependences.site_of(link)
        if site in goals and link.role is Role.HOLDS_READ and not options.forward:
            passed = passed or link  # That a read happens during it is the least of reasons.
        elif site in goals:
            return _steps_to(link, dependences, check)
        if not dependences.is_new(link):
            continue
        check()
        for found in dependences.following(link):
            place = dependences.site_of(found)
            is_new_place = place is not None and place != site
            is_judged = (
                is_new_place and found.role is Role.NONE and (not unit or found.function in unit)
            )
            if is_judged and not _holds(within, place):
                continue
            is_doubtful = bool(found.reason) or (is_judged and not _holds(preferred, place))
            more = is_new_place + _COST_OF_DOUBT * is_doubtful
            more += _COST_OF_A_SUMMARY * (found.role in (Role.READS, Role.WRITES))
            entry = cost + more + distances.cost(found), next(order), cost + more, found
            if is_doubtful:
                doubtful.append(entry)
            else:
                heapq.heappush(heap, entry)
    return _steps_to(passed, dependences, check) if passed else None


def dependence_edges(
    program: Program,
    options: Options,
    sites: Sequence[Site],
    check: Callable[[], None] = never_cancelled,
    limit: int | None = None,
    within: Nodes | None = None,
) -> list[Dependence]:
    """Breadth first, so a limit keeps those nearest the criterion."""
    dependences = _dependences(program, options, sites, check, repeat=True)
    unit = _shown_unit(program, options, sites)
    found: dict[Dependence, None] = {}
    queue = deque(dependences.starts(sites))
    while queue and len(found) != limit:
        start = queue.popleft()
        if not dependences.is_new(start):
            continue
        check()
        near, passed = (start.function, start.node), set[object]()
        near = dependences.site_of(start) or near
        pending = deque((link, link.kind) for link in dependences.following(start))
        while pending and len(found) != limit:
            link, kind = pending.popleft()
            site = dependences.site_of(link)
            if site is not None and (not unit or site[0] in unit):
                if _holds(within, site) and site != near:
                    found[near, site, kind] = None
                if _holds(within, site) or link.role is not Role.NONE:
                    queue.append(link)
            elif (key := (link.action, link.function, link.node, link.port)) not in passed:
                passed.add(key)
                pending += [
                    (each, _stronger(kind, each.kind)) for each in dependences.following(link)
                ]
    return list(found)


def _dependences(
    program: Program,
    options: Options,
    sites: Sequence[Site],
    check: Callable[[], None],
    *,
    repeat: bool,
) -> Dependences:
    inside: set[int] | None = None
    if options.function_scope:
        units = {program.unit_of(function) for function, _ in sites}
        inside = {each for unit in units for each in Neighbourhood(program, unit).functions}
    return Dependences(program, options, check, inside, repeat=repeat)


def _shown_unit(program: Program, options: Options, sites: Sequence[Site]) -> set[int]:
    """In function scope, the functions in which the slice has nodes. Empty otherwise."""
    functions = {function for function, _ in sites} if options.function_scope else ()
    return {each for function in functions for each in program.unit_of(function)}


def _holds(nodes: Nodes | None, site: Site | None) -> bool:
    return nodes is None or site is None or site[1] in nodes.get(site[0], ())


def _stronger(first: str, second: str) -> str:
    return min(first, second, key=_KINDS.index)


class _Distances:
    """How many calls lie between each function and the goal: only down, or first up."""

    def __init__(self, program: Program, goals: set[int], options: Options) -> None:
        self._down: dict[int, int] = {}
        self._up: dict[int, int] = {}
        self._is_local = options.function_scope
        if not self._is_local:
            successors = program.linkage.calls.successors
            self._down = _spread(dict.fromkeys(goals, 0), reverse(successors))
            self._up = _spread(self._down, successors)

    def cost(self, link: Link) -> int:
        if self._is_local:
            return 0
        # A call is two edges, by way of its group. Memory may lead anywhere from the top.
        if link.top:
            return _COST_OF_A_CALL * min(self._up.get(link.function, 99) // 2, _FARTHEST)
        return _COST_OF_A_CALL * self._down.get(link.function, 20 * _FARTHEST) // 2


def _spread(known: dict[int, int], edges: list[list[int]]) -> dict[int, int]:
    """The shortest distances, given those of some vertices."""
    found: dict[int, int] = {}
    heap = sorted((distance, vertex) for vertex, distance in known.items())
    while heap:
        distance, vertex = heapq.heappop(heap)
        if vertex not in found:
            found[vertex] = distance
            for other in edges[vertex]:
                if other not in found:
                    heapq.heappush(heap, (distance + 1, other))
    return found


def _steps_to(end: Link, dependences: Dependences, check: Callable[[], None]) -> list[Step]:
    links: list[Link] = [end]
    while links[-1].parent is not None:
        links.append(links[-1].parent)
    first = links.pop()
    steps = [Step(*(dependences.site_of(first) or (first.function, first.node)), "criterion")]
    kind, reason, unordered = "data", "", False
    for link in reversed(links):
        kind, unordered = _stronger(kind, link.kind), unordered or link.unordered
        reason = reason or link.reason or _doubt_about_calls(link, link is end, dependences, check)
        site = dependences.site_of(link)
        if site is not None:
            is_same = site == steps[-1][:2] and kind == "data" and link.role is Role.NONE
            if is_same and not reason:
                continue
            role = steps[-1].role if is_same else link.role
            steps.append(Step(*site, kind, reason, role, unordered))
            kind, reason, unordered = "data", "", False
    return steps


def _doubt_about_calls(
    link: Link, is_last: bool, dependences: Dependences, check: Callable[[], None]
) -> str:
    """A memory dependence may begin or end at a call, which stands for the accesses in its callees.
    It is sure if some pair of those is."""
    program, near = dependences.program, link.access
    holds_near = Role.HOLDS_WRITE if dependences.forward else Role.HOLDS_READ
    holds_far = link.role in (Role.HOLDS_WRITE, Role.HOLDS_READ)
    is_far_end = link.role is not holds_near and (is_last or not holds_far)
    if near is None or link.node < 0 or not is_far_end:
        return ""
    operations = [program.bodies[each.function].function.ops[each.node] for each in (near, link)]
    if ops.CALL not in operations or (near.parent is None and near.port.bits):
        return ""
    ends = []
    bits = -1
    for each, op in zip((near, link), operations, strict=True):
        linked = dependences.direction.linked(each.function)
        bits &= each.port.bits if op == ops.CALL else linked.bits[each.node]
    for each, op in zip((near, link), operations, strict=True):
        site, finds_loads = (each.function, each.node), (each is link) == dependences.forward
        direction = Direction.of(program, program.summaries(Options(forward=finds_loads), check))
        ends.append(accesses_during(direction, site, bits) if op == ops.CALL else [site])
    pairs = ((first, second) for first in ends[0] for second in ends[1])
    reasons = []
    for _, pair in zip(range(_MOST_PAIRS), pairs, strict=False):
        reasons.append(guesses.about_memory(program, *pair))
        if not reasons[-1]:
            return ""
    return reasons[0] if reasons else "the call may touch the same memory"
