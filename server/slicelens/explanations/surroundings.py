"""The direct dependences of a value, for the hover: its sources, its guards and its uses.

The search enters calls rather than stepping over them. So the source of a call's result is a
`return` inside the callee, and never the argument that it was computed from.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from slicelens.explanations.accesses import find_accesses
from slicelens.explanations.calls import arguments_of, calls_in, returns_in
from slicelens.explanations.mentions import Mention, Mentions, excerpt
from slicelens.graphs.constraints import BASE, Edge, Stack, traverse
from slicelens.graphs.control_dependence import Guards, ppdg_guards
from slicelens.graphs.control_flow import ControlFlow
from slicelens.indexing.linked_program import Site
from slicelens.ir import ops
from slicelens.ir.details import NO_HANDLER
from slicelens.ir.function import Function
from slicelens.queries.query import Query
from slicelens.slicing.options import Options

MOST_OF_A_KIND = 3
_MOST_CANDIDATES = 20
_MOST_MEMORY_SEARCHES = 4

_REPORTABLE_OPS = frozenset((ops.WRITE, ops.STORE, ops.BRANCH, ops.JUMP, ops.THROW, ops.PARAMETER))
_WORD = re.compile(r"\w+")


class Neighbours(NamedTuple):
    nearest: list[Mention]
    """At most `MOST_OF_A_KIND`, each in a different statement."""
    more: bool
    """There are others, or the search was cut short."""


class Surroundings(NamedTuple):
    """The nearest dependences of a criterion.

        a = read(); if (ok) b = a + 1;

    For the second `a`, the source is `a = read()`, the guard is `ok`, and the use is `b`.
    """

    sources: Neighbours
    guards: Neighbours
    uses: Neighbours
    complete: bool


def surroundings(query: Query) -> Surroundings:
    search = _NeighbourSearch(query)
    complete = not (search.linked.provisional or search.linked.faulty)
    return Surroundings(
        search.nearest(search.sources),
        search.nearest(search.guards),
        search.nearest(search.uses),
        complete,
    )


class _NeighbourSearch:
    def __init__(self, query: Query) -> None:
        self.linked = query.link()
        self._program = self.linked.program
        self._summaries = self._program.summaries(Options(), query.check)
        self._mentions = Mentions(self.linked)
        self._criterion = query.criteria[0]
        self._sites = self.linked.sites(query.criteria)
        self._searches = 0
        self._more = False

    def nearest(self, find: Callable[[Site], Iterable[Mention]]) -> Neighbours:
        self._searches, self._more = 0, False
        found: dict[object, Mention] = {}
        for mention in (each for site in self._sites for each in find(site)):
            found.setdefault(mention.statement_key, mention)
            if len(found) > MOST_OF_A_KIND:
                break
        nearest = list(islice(found.values(), MOST_OF_A_KIND))
        return Neighbours(nearest, self._more or len(found) > MOST_OF_A_KIND)

    def sources(self, site: Site) -> Iterator[Mention]:
        """Where the value comes from. A parameter is replaced by the callers' arguments, and `x
        = f()` is followed by the `return` statements of `f`."""
        function, start = site
        graph = self._summaries.linked(function).graph

        def edges(node: int) -> Sequence[Edge]:
            return [edge for edge in graph.flow_edges(node) if edge[1] != BASE]

        def is_end(node: int) -> bool:
            stops = graph.ops[node] in (ops.LOAD, ops.RESULT, ops.PARAMETER)
            return stops or (node != start and self._is_reportable((function, node)))

        ends = sorted(_nearest_ends(start, edges, is_end), key=lambda node: (node > start, -node))
        for node in ends:
            mention = self._mentions.of((function, node))
            if graph.ops[node] == ops.LOAD:
                yield from self._accesses((function, node))
            elif graph.ops[node] == ops.RESULT:
                yield from self._returns(function, ops.call_of(node))
            elif mention and mention.is_parameter:
                yield from self._arguments(mention) or (
                    [] if self._contains_criterion(mention) else [mention]
                )
            elif mention:
                yield mention
        for node in ends:
            if (
                graph.ops[node] == ops.WRITE
                and graph.ops[value := graph.sources[node][0]] == ops.RESULT
            ):
                yield from self._returns(function, ops.call_of(value))

    def guards(self, site: Site) -> Iterator[Mention]:
        """The conditions that decide whether the node runs, from the innermost outward."""
        function, start = site
        graph = self._summaries.linked(function).graph
        # Ignore exceptions that calls let out of the function. They would make a guard of every
        # earlier branch around a call, which is true but does not help a reader.
        routes = {
            n: route
            for n, route in graph.routes.items()
            if graph.ops[n] == ops.THROW or route[0] != NO_HANDLER
        }
        guards = graph.guards
        if routes != graph.routes:
            guards = _guards_with(self._program.bodies[function].function, tuple(routes.items()))
        queue, seen = [start], {start}
        for node in queue:
            for guard in sorted(set(guards[node]) - seen, reverse=True):
                seen.add(guard)
                queue.append(guard)
                branch = graph.ops[guard] == ops.BRANCH and self._mentions.of((function, guard))
                # A condition that holds the criterion is in a macro, or is the loop's own.
                if branch and not self._contains_criterion(
                    condition := self._mentions.operand_of(branch)
                ):
                    yield condition

    def uses(self, site: Site) -> Iterator[Mention]:
        """Where the value goes. The use of an argument is the callee's parameter."""
        function, start = site
        linked = self._summaries.linked(function)
        graph, dependants = linked.graph, linked.graph.dependants()

        def calls_of(node: int) -> list[tuple[int, int]]:
            calls = dependants.passed_to.get(node, ())
            return [each for each in calls if not linked.site(each[0]).group.empty]

        def is_end(node: int) -> bool:
            if calls_of(node) or graph.ops[node] == ops.STORE:
                return True
            mention = self._is_reportable((function, node)) and self._mentions.of((function, node))
            return node != start and bool(
                mention and not (mention.is_parameter and self._contains_criterion(mention))
            )

        for node in sorted(
            _nearest_ends(start, dependants.flow_edges, is_end), key=lambda n: (n < start, n)
        ):
            mention = self._mentions.of((function, node))
            is_own = node == start or (mention is not None and mention.is_parameter)
            if is_own and graph.ops[node] == ops.STORE:
                yield from self._accesses((function, node))
            elif (calls := calls_of(node)) and (
                mention is None or self._contains_criterion(mention)
            ):
                yield from self._parameters(function, *calls[0])
            elif mention:
                yield mention

    def _is_reportable(self, site: Site) -> bool:
        """Whether the node is worth showing: an assignment, branch, jump or parameter with text."""
        function = self._program.bodies[site[0]].function
        if site[1] >= len(function.ops) or not function.tokens[site[1]]:
            return False
        if function.ops[site[1]] == ops.COPY and (mention := self._mentions.of(site)):
            return mention.assigns_a_part
        return function.ops[site[1]] in _REPORTABLE_OPS

    def _contains_criterion(self, mention: Mention) -> bool:
        (start, end), own = mention.span, self._criterion
        return mention.document.path == own.path and start <= own.start and own.end <= end

    def _accesses(self, site: Site) -> list[Mention]:
        """The accesses at the other end of a load or store. Many may alias it, so those that
        name the same field, or whose text has the value's name, are preferred."""
        self._searches += 1
        if self._searches > _MOST_MEMORY_SEARCHES:
            self._more = True
            return []
        matching, possible, truncated = find_accesses(self._program, self._summaries, site)
        own = self._mentions.of(site)
        name = _WORD.findall(own.text if own else self._criterion.text)[-1:]
        candidates = self._mentioned(matching), self._mentioned(possible)
        named = [
            each
            for each in (*candidates[0], *candidates[1])
            if name
            and name[0] in _WORD.findall(excerpt(each.document, each.statement, 200))
            and not self._contains_criterion(each)
        ]
        found = named + (candidates[0] if not (named and truncated) else []) or candidates[1]
        self._more |= truncated or len(found) < len(matching) + len(possible)
        return found

    def _returns(self, function: int, call: int) -> Iterator[Mention]:
        group = self._summaries.linked(function).site(call).group
        if group.coarse:
            yield from self._mentioned([(function, call)])
        for target in () if group.wide else group.targets:
            callee = self._program.bodies[target].function
            yield from self._mentioned((target, node) for node in returns_in(callee))

    def _arguments(self, parameter: Mention) -> list[Mention]:
        (index, node), function = parameter.site, parameter.function
        position = function.numbers[
            node if parameter.op == ops.PARAMETER else function.operands[node][-1]
        ]
        groups = self._program.linkage.calls.groups_of[index]
        calls = [site for group in groups for site in group.sites[: MOST_OF_A_KIND + 1]]
        found = []
        for index, number in calls[: MOST_OF_A_KIND + 1]:
            caller = self._program.bodies[index].function
            call = calls_in(caller)[number]
            operands = arguments_of(caller, call)
            # An implicit argument has no text, so the call stands for it.
            found += self._mentioned(
                (index, n) for n in (*operands[position : position + 1], call)
            )[:1]
        return found

    def _parameters(self, function: int, call: int, operand: int) -> list[Mention]:
        linked = self._summaries.linked(function)
        site = linked.site(call)
        position = operand - (len(linked.graph.sources[call]) - len(site.arguments))
        targets = () if site.group.coarse or position < 0 else site.group.targets
        found = self._mentioned(
            (target, node)
            for target in targets
            for node in self._program.bodies[target].function.parameters[position : position + 1]
        )
        return found or self._mentioned([(function, call)])

    def _mentioned(self, sites: Iterable[Site]) -> list[Mention]:
        found = (self._mentions.of(site) for site in islice(sites, _MOST_CANDIDATES))
        return [mention for mention in found if mention]


@lru_cache(maxsize=4)
def _guards_with(function: Function, routes: tuple[tuple[int, tuple[int, ...]], ...]) -> Guards:
    return ppdg_guards(function, ControlFlow(function, dict(routes)))


def _nearest_ends(
    start: int, edges: Callable[[int], Sequence[Edge]], is_end: Callable[[int], bool]
) -> set[int]:
    """The first node that satisfies `is_end` on each path of value flow from `start`.

    A node is visited at most twice, the second time with the empty stack of field constraints,
    which allows every path. So the search ends even where a loop nests a value ever deeper.
    """
    ends: set[int] = set()
    seen: dict[int, Stack] = {start: ()}
    queue: list[tuple[int, Stack]] = [(start, ())]
    for node, stack in queue:
        if is_end(node):
            ends.add(node)
            continue
        for target, constraint, key in edges(node):
            after = traverse(stack, constraint, key)
            if after is not None and seen.get(target) not in (after, ()):
                seen[target] = () if target in seen else after
                queue.append((target, seen[target]))
    return ends
