"""Chains of dependences: why some code is in a slice, and the slice as a graph."""

import heapq
from collections import deque
from collections.abc import Callable, Container, Mapping, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from slicelens.explanations.accesses import accesses_during
from slicelens.explanations.dependences import Dependences, Link, Role
from slicelens.explanations.directions import Direction
from slicelens.graphs.algorithms import reverse
from slicelens.ir import ops
from slicelens.memory.bit_sets import union
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.neighbourhood import Neighbourhood
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site

Nodes = Mapping[int, Container[int]]

MOST_WORK = 150_000
"""In the units of `Dependences.work`. Past this there is no chain to show."""
_PATIENCE = 10_000
"""For this much work, no guess and no code of a lower grade is tried while there is another way.
After it, the search from the other end begins."""
_COST_OF_DOUBT = 10
_COST_OF_A_SUMMARY = 4
"""A call that reads one thing and writes another hides how, so a chain that shows it is better."""
_COST_OF_A_CALL = 4
_FARTHEST = 8
_BY_MEMORY = 4
"""The distance of a function that shares memory with the goal's: that of two calls."""
_MOST_PAIRS = 2000
_KINDS = ("memory", "exception", "call", "control", "return", "argument", "data")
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

    A breadth-first search would cover most of a large program before it got there. So this one is
    best first, and if that takes long, a second one comes to meet it from the other end.
    """
    dependences = _dependences(program, options, sites, check, repeat=False)
    bounds = _Bounds(within, preferred, _shown_unit(program, options, sites))
    outward = _Search(dependences, dependences.starts(sites), about, bounds, options)
    inward: _Search | None = None
    while outward.has_work and outward.work < MOST_WORK:
        check()
        if inward is None and outward.work > _PATIENCE:
            inward = _search_from_far_end(program, options, sites, about, check, bounds)
        is_inward = (
            inward is not None and inward.has_work and inward.work + _PATIENCE < outward.work
        )
        search, other = (inward, outward) if inward and is_inward else (outward, inward)
        for link in search.advance():
            partner = other.partner_of(link) if other else None
            if other and partner:
                near, far = (link, partner) if search is outward else (partner, link)
                assert inward is not None
                return _joined(outward.steps_to(near, check), inward.steps_to(far, check))
        if outward.found:
            return outward.steps_to(outward.found, check)
    return outward.steps_to(outward.passed, check) if outward.passed else None


class _Bounds(NamedTuple):
    within: Nodes | None
    preferred: Nodes | None
    unit: set[int]
    """If it is not empty, nodes in other functions are not judged by those two."""


class _Search:
    """Takes the link first whose steps so far, and calls still to cross to the goal, are fewest."""

    def __init__(
        self,
        dependences: Dependences,
        starts: list[Link],
        goals: Sequence[Site],
        bounds: _Bounds,
        options: Options,
    ) -> None:
        self._dependences = dependences
        self._goals = set(goals)
        self._bounds = bounds
        self._distances = _Distances(dependences.program, {each for each, _ in goals}, options)
        self._order = count()
        self._heap = [(0, next(self._order), 0, link) for link in starts]
        self._doubtful: list[tuple[int, int, int, Link]] = []
        self._values = {(link.function, link.node): link for link in starts if link.is_whole_value}
        self.found: Link | None = None
        self.passed: Link | None = None
        """At a goal that is a call, during which a read happens. That is the least of reasons."""

    @property
    def work(self) -> int:
        return self._dependences.work

    @property
    def has_work(self) -> bool:
        return bool(self._heap or self._doubtful)

    def advance(self) -> list[Link]:
        """Follow one link. Returns the links to whole values that it leads to."""
        dependences = self._dependences
        if not self._heap or self.work > _PATIENCE:
            while self._doubtful:
                heapq.heappush(self._heap, self._doubtful.pop())
        _, _, cost, link = heapq.heappop(self._heap)
        site = dependences.site_of(link)
        if site in self._goals and link.role is Role.HOLDS_READ and not dependences.forward:
            self.passed = self.passed or link
        elif site in self._goals:
            self.found = link
        following = dependences.following(link) if dependences.is_new(link) else []
        values = [each for each in following if self._add(each, site, cost) and each.is_whole_value]
        for value in values:
            known = self._values.get((value.function, value.node))
            if known is None or value.top > known.top:
                self._values[value.function, value.node] = value
        return values

    def _add(self, link: Link, before: Site | None, cost: int) -> bool:
        site, bounds = self._dependences.site_of(link), self._bounds
        is_step = site is not None and site != before
        is_judged = is_step and link.role is Role.NONE
        is_judged = is_judged and (not bounds.unit or link.function in bounds.unit)
        if is_judged and not _holds(bounds.within, site):
            return False
        is_doubtful = bool(link.reason) or (is_judged and not _holds(bounds.preferred, site))
        cost += is_step + _COST_OF_DOUBT * is_doubtful
        cost += _COST_OF_A_SUMMARY * (link.role in (Role.READS, Role.WRITES))
        entry = cost + self._distances.cost(link), next(self._order), cost, link
        if is_doubtful:
            self._doubtful.append(entry)
        else:
            heapq.heappush(self._heap, entry)
        return True

    def partner_of(self, link: Link) -> Link | None:
        """Its own link to the same value as one of the opposite search. If both had gone down into
        the function, the chain could enter it by one call and leave it by another."""
        own = self._values.get((link.function, link.node))
        return own if own and (own.top or link.top) and self._dependences.site_of(own) else None

    def steps_to(self, link: Link, check: Callable[[], None]) -> list[Step]:
        return _steps_to(link, self._dependences, check)


def _search_from_far_end(
    program: Program,
    options: Options,
    sites: Sequence[Site],
    about: Sequence[Site],
    check: Callable[[], None],
    bounds: _Bounds,
) -> _Search:
    """It uses no summaries, since the slice has found only those of its own direction."""
    opposite = options._replace(forward=not options.forward)
    dependences = _dependences(program, opposite, sites, check, repeat=False)
    dependences.uses_summaries = False
    return _Search(dependences, dependences.at_values(about), sites, bounds, opposite)


def _joined(outward: list[Step], inward: list[Step]) -> list[Step]:
    """Both end at the same site. Each step of `inward` has its tie on the wrong side."""
    turned = [
        tie._replace(function=step.function, node=step.node, role=step.role)
        for step, tie in pairwise(inward)
    ]
    return outward + turned[::-1]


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
            predecessors, own = reverse(successors), dict.fromkeys(goals, 0)
            partners = dict.fromkeys(_sharing_memory(program, goals, options.forward), _BY_MEMORY)
            either = _spread(partners | own, predecessors)
            # Forward, a store in a callee can be read anywhere. Backward, its summary gets there.
            self._down = either if options.forward else _spread(own, predecessors)
            self._up = _spread(either, successors)

    def cost(self, link: Link) -> int:
        if self._is_local:
            return 0
        # A call is two edges, by way of its group. Memory may lead anywhere from the top.
        if link.top:
            return _COST_OF_A_CALL * min(self._up.get(link.function, 99) // 2, _FARTHEST)
        return _COST_OF_A_CALL * self._down.get(link.function, 20 * _FARTHEST) // 2


def _sharing_memory(program: Program, goals: set[int], forward: bool) -> list[int]:
    """The functions that load what the goals store, or forward the reverse."""
    effects = program.linkage.effects
    near, far = (effects.stores, effects.loads) if forward else (effects.loads, effects.stores)
    bits = union([far[goal] for goal in goals])
    return [function for function, own in enumerate(near) if own & bits]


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
        reasons.append(dependences.doubts.between(*pair))
        if not reasons[-1]:
            return ""
    return reasons[0] if reasons else "the call may touch the same memory"
