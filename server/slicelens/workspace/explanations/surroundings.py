"""The nearest dependences of a value: where it comes from, what guards it, and what it feeds."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from slicelens.ir import ops
from slicelens.slicing.chains import dependence_edges, neighbours
from slicelens.slicing.options import Options
from slicelens.workspace.explanations.mentions import Mention, Mentions
from slicelens.workspace.linking import Site
from slicelens.workspace.queries import Query

MOST_OF_A_KIND = 3
_MOST_NEIGHBOURS = 12
"""Several may lie in one statement, and one more than is shown tells that there are more."""

_SOURCES = Options(thin=True)
_USES = Options(thin=True, forward=True)


class Surroundings(NamedTuple):
    """Each list is nearest first, and holds one more than `MOST_OF_A_KIND` if there are more."""

    sources: list[Mention]
    guards: list[Mention]
    uses: list[Mention]
    complete: bool


def surroundings(query: Query) -> Surroundings:
    look = _Look(query)
    complete = not (look.linked.provisional or look.linked.faulty)
    return Surroundings(_few(look.sources()), _few(look.guards()), _few(look.uses()), complete)


class _Look:
    def __init__(self, query: Query) -> None:
        self.linked = query.link()
        self._program = self.linked.program
        self._check = query.check
        self._mentions = Mentions(self.linked)
        self._sites = self.linked.sites(query.criteria)
        self._own = [mention for site in self._sites if (mention := self._mentions.of(site))]

    def sources(self) -> Iterator[Mention]:
        """A parameter is followed by the calls that pass it."""
        for mention in self._own:
            yield from self._arguments(mention)
        for mention in self._neighbours(_SOURCES):
            yield mention
            yield from self._arguments(mention)

    def guards(self) -> Iterator[Mention]:
        """From the innermost outward."""
        summaries = self._program.summaries(Options(), self._check)
        queue, seen = list(self._sites), set(self._sites)
        for function, node in queue:
            graph = summaries.linked(function).graph
            for guard in sorted(graph.guards[node], reverse=True):
                if (function, guard) not in seen:
                    seen.add((function, guard))
                    queue.append((function, guard))
                    mention = self._mentions.of((function, guard))
                    if mention and mention.op == ops.BRANCH:
                        yield mention

    def uses(self) -> Iterator[Mention]:
        return self._neighbours(_USES)

    def _neighbours(self, options: Options) -> Iterator[Mention]:
        found = neighbours(self._program, options, self._sites, self._check, _MOST_NEIGHBOURS)
        return self._mentioned(site for _, site, _ in found)

    def _arguments(self, mention: Mention) -> Iterator[Mention]:
        if mention.is_parameter:
            function = mention.site[0]
            edges = dependence_edges(
                self._program, _SOURCES, [mention.site], self._check, _MOST_NEIGHBOURS
            )
            yield from self._mentioned(
                far for near, far, kind in edges if near[0] == function and kind == "argument"
            )

    def _mentioned(self, sites: Iterable[Site]) -> Iterator[Mention]:
        own = {(mention.document, mention.span) for mention in self._own}
        for site in sites:
            mention = self._mentions.of(site)
            if mention and (mention.document, mention.span) not in own:
                yield mention


def _few(mentions: Iterable[Mention]) -> list[Mention]:
    def distinct() -> Iterator[Mention]:
        seen = set()
        for mention in mentions:
            if mention.home not in seen:
                seen.add(mention.home)
                yield mention

    return list(islice(distinct(), MOST_OF_A_KIND + 1))
