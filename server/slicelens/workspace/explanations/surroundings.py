"""The nearest dependences of a value: where it comes from, what guards it, and what it feeds.

Calls are looked into, not past. So the source of a value in memory is the assignment inside a
callee, and never what that assignment was computed from.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from slicelens.ir import ops
from slicelens.slicing.chains import State, Stepper
from slicelens.slicing.options import Options
from slicelens.slicing.traversal import Tag
from slicelens.workspace.explanations.mentions import Mention, Mentions
from slicelens.workspace.linking import Site
from slicelens.workspace.queries import Query

MOST_OF_A_KIND = 3
_MOST_STEPS = 300
"""Counted in steps and not in time, so that the answer is always the same."""

_ENDS = frozenset((ops.WRITE, ops.STORE, ops.BRANCH, ops.JUMP, ops.THROW))
_DETOURS = frozenset((ops.RAISED, ops.TRAP))


class Neighbours(NamedTuple):
    nearest: list[Mention]
    """In different statements."""
    more: bool
    """There are others, or the search was cut short."""


class Surroundings(NamedTuple):
    sources: Neighbours
    guards: Neighbours
    uses: Neighbours
    complete: bool


def surroundings(query: Query) -> Surroundings:
    look = _Look(query)
    complete = not (look.linked.provisional or look.linked.faulty)
    sources, guards, uses = map(look.few, (look.sources(), look.guards(), look.uses()))
    return Surroundings(sources, guards, uses, complete)


class _Look:
    def __init__(self, query: Query) -> None:
        self.linked = query.link()
        self._program = self.linked.program
        self._check = query.check
        self._mentions = Mentions(self.linked)
        self._sites = self.linked.sites(query.criteria)
        self._own = [mention for site in self._sites if (mention := self._mentions.of(site))]
        self._steps_left = _MOST_STEPS

    def few(self, mentions: Iterable[Mention]) -> Neighbours:
        self._steps_left = _MOST_STEPS
        found: dict[object, Mention] = {}
        for mention in mentions:
            found.setdefault(mention.home, mention)
            if len(found) > MOST_OF_A_KIND:
                break
        more = len(found) > MOST_OF_A_KIND or self._steps_left <= 0
        return Neighbours(list(islice(found.values(), MOST_OF_A_KIND)), more)

    def sources(self) -> Iterator[Mention]:
        """After the nearest come the arguments of parameters, and the returns of calls."""
        own_parameters = [mention for mention in self._own if mention.is_parameter]
        nearest = own_parameters or self._nearest(self._sites, forward=False)
        further: list[Site] = []
        for mention in nearest:
            function, node = mention.function, mention.site[1]
            if mention.is_parameter:
                yield from self._arguments(mention) or ([] if own_parameters else [mention])
                continue
            yield mention
            value = function.operands[node][-1] if mention.op == ops.WRITE else node
            if function.ops[value] == ops.RESULT:
                further.append((mention.site[0], value))
        for site in further:
            yield from (each for each in self._nearest([site], forward=False) if each.is_return)

    def guards(self) -> Iterator[Mention]:
        """From the innermost outward."""
        summaries = self._program.summaries(Options(), self._check)
        queue, seen = list(self._sites), set(self._sites)
        for function, node in queue:
            for guard in sorted(summaries.linked(function).graph.guards[node], reverse=True):
                if (function, guard) not in seen:
                    seen.add((function, guard))
                    queue.append((function, guard))
                    mention = self._mentions.of((function, guard))
                    if mention and mention.op == ops.BRANCH:
                        yield self._mentions.operand_of(mention)

    def uses(self) -> Iterator[Mention]:
        return self._nearest(self._sites, forward=True)

    def _stepper(self, sites: list[Site], *, forward: bool) -> Stepper:
        options = Options(thin=True, forward=forward)
        return Stepper(self._program, options, self._check, sites, repeat=False)

    def _arguments(self, parameter: Mention) -> list[Mention]:
        stepper = self._stepper([parameter.site], forward=False)
        found = [
            state.site
            for before, state in stepper.explore(lambda state: state.op == ops.PARAMETER)
            if before and state.op not in (ops.PARAMETER, ops.CALL)
        ]
        nearest = sorted(found)[:_MOST_STEPS]
        return [mention for site in nearest if (mention := self._mentions.of(site))]

    def _nearest(self, sites: list[Site], *, forward: bool) -> Iterator[Mention]:
        onward: set[State] = set()
        own = {(mention.document, mention.span) for mention in self._own}
        for before, state in self._stepper(sites, forward=forward).explore(onward.__contains__):
            if before is None or (_enters_call(before) and not _is_inside(before, state)):
                continue
            mention = self._mentions.of(state.site)
            if mention is None or state.op in _DETOURS or (state.op == ops.CALL and not state.bits):
                continue
            is_own = (mention.document, mention.span) in own
            if not _is_end(state, mention) or (forward and is_own and mention.is_parameter):
                self._steps_left -= 1
                if self._steps_left <= 0:
                    return
                onward.add(state)
            elif state.site not in self._sites:
                yield mention


def _is_end(state: State, mention: Mention) -> bool:
    if state.op in (ops.CALL, ops.RESULT):
        group = state.walk.linked.site(state.site[1]).group
        return bool(group.unseen) or (state.walk.forward and not state.bits)
    passed_on = state.walk.forward and _is_argument(state)
    return passed_on or state.op in _ENDS or state.op == ops.PARAMETER or mention.assigns_a_part


def _is_argument(state: State) -> bool:
    calls = state.walk.graph.dependants().passed_to.get(state.node, ())
    return any(not state.walk.linked.site(call).group.empty for call, _ in calls)


def _enters_call(state: State) -> bool:
    if state.walk.forward:
        return bool(state.bits) or _is_argument(state)
    return bool(state.bits) or state.op == ops.RESULT


def _is_inside(call: State, state: State) -> bool:
    """As against being reached by the call's summary."""
    return state.tag == Tag.DESCENDED and state.walk is not call.walk
