"""Which instructions can raise, and where each exception may go.

An ordinary call is no guard for what follows it: only one whose callees can throw, or end the
process, is. An implicit exception, such as a division by zero, counts only where a handler in the
function or in one of its callers catches it.
"""

from collections.abc import Callable, Sequence

from mypy_extensions import mypyc_attr

from slicelens.ir.details import DIRECT, HALT, NO_HANDLER, ExceptionType, Handler, Raise
from slicelens.memory.call_graph import CallGraph
from slicelens.memory.facts import NO_CALL, Facts
from slicelens.memory.points_to import KNOWN, UNKNOWN

_UNSEEN: ExceptionType = ("?",)


@mypyc_attr(serializable=True)
class Exceptions:
    """A *kind* is an exception type, raised explicitly or implicitly. Sets of kinds are bits."""

    def __init__(
        self, facts: Sequence[Facts], calls: CallGraph, partial: bool, check: Callable[[], None]
    ) -> None:
        self._facts = facts
        self._calls = calls
        self._partial = partial
        self._kinds: dict[tuple[ExceptionType, bool], int] = {(_UNSEEN, False): 1}
        self._own: dict[tuple[tuple[ExceptionType, ...], tuple[ExceptionType, ...]], int] = {}
        for function in facts:
            for raised, _ in function.raises:
                if raised.explicit or raised.implicit:
                    self._own_kinds(raised)
        self._explicit = sum(bit for (_, implicit), bit in self._kinds.items() if not implicit)
        self._matches: dict[tuple[ExceptionType, ...], tuple[int, int]] = {}
        self._caught_above = [-1 if partial else 0] * len(calls.successors)
        self._handled_above = list(self._caught_above)
        """As `_caught_above`, but counting finally blocks."""
        self._leaving = [0] * len(calls.successors)
        self._never_return: set[int] = set()
        for component in reversed(calls.components):
            self._pass_handlers_down(component)
        for component in calls.components:
            check()
            self._pass_exceptions_up(component)
            self._find_functions_without_return(component)

    def routes(self, function: int) -> dict[tuple[Raise, int], tuple[tuple[int, ...], bool]]:
        """For each of the function's `raises` that is real: the handlers it may go to, and whether
        a caller may look at memory after it has left the function."""
        found: dict[tuple[Raise, int], tuple[tuple[int, ...], bool]] = {}
        self._route_all(function, found)
        return found

    def ends_process(self, function: int) -> bool:
        """It does so whatever happens, so no caller sees what it writes."""
        halts = self._leaving[function] == self._kinds.get((HALT, False))
        facts = self._facts[function]
        is_wrapper = bool(facts.last_calls) and function in self._never_return
        return halts and (
            not facts.returns or (is_wrapper and not self._calls.concurrent[function])
        )

    def calls_without_return(self, function: int) -> list[int]:
        """The indices of its calls of functions such as `die`, declared so or not."""
        count = len(self._facts[function].calls) if self._never_return else 0
        return [index for index in range(count) if self._never_returns(function, index)]

    def _never_returns(self, function: int, index: int) -> bool:
        """A method that always throws does not count, since unseen code may override it."""
        call, group = self._facts[function].calls[index].call, self._calls.callees[function][index]
        if call.kind != DIRECT or call.modelled or call.concurrent or group.unseen != KNOWN:
            return False
        return bool(group.targets) and self._never_return.issuperset(group.targets)

    def _find_functions_without_return(self, component: list[int]) -> None:
        count = -1
        while count != len(self._never_return):
            count = len(self._never_return)
            for function in component:
                last = self._facts[function].last_calls if function < len(self._facts) else None
                if last is not None and all(self._never_returns(function, each) for each in last):
                    self._never_return.add(function)

    def _own_kinds(self, raised: Raise) -> int:
        bits = self._own.get((raised.explicit, raised.implicit))
        if bits is None:
            bits = 0
            for implicit, types in enumerate((raised.explicit, raised.implicit)):
                for kind in types:
                    bits |= self._kinds.setdefault((kind, bool(implicit)), 1 << len(self._kinds))
            self._own[raised.explicit, raised.implicit] = bits
        return bits

    def _match(self, handler: Handler) -> tuple[int, int]:
        """The kinds that the handler may catch, and those that it surely does."""
        found = self._matches.get(handler.types)
        if found is None:
            possible = sure = 0
            for (kind, implicit), bit in self._kinds.items():
                for caught in handler.types if kind != HALT else ():
                    if caught[0] in kind and caught[0] != "?":
                        sure |= bit
                    # A thrown value may be of any subtype of its static type.
                    if kind[0] in caught or "?" in kind or (not implicit and "?" in caught):
                        possible |= bit
            found = self._matches[handler.types] = possible | sure, sure
        return found if handler.certain else (found[0], 0)

    def _around(self, handlers: Sequence[Handler], index: int) -> tuple[int, int]:
        caught = handled = 0
        while index != NO_HANDLER:
            possible = self._match(handlers[index])[0]
            handled |= possible
            if handlers[index].observes or not handlers[index].cleanup:
                caught |= possible
            index = handlers[index].outer
        return caught, handled

    def _pass_handlers_down(self, component: list[int]) -> None:
        calls = self._calls
        for vertex in component:
            if vertex < calls.functions and self._facts[vertex].handlers:
                facts = self._facts[vertex]
                for raised, call in facts.raises:
                    if call != NO_CALL:
                        caught, handled = self._around(facts.handlers, raised.handler)
                        self._caught_above[calls.callees[vertex][call].vertex] |= caught
                        self._handled_above[calls.callees[vertex][call].vertex] |= handled
        for table in (self._caught_above, self._handled_above):
            bits = 0
            for vertex in component:
                bits |= table[vertex]
            for vertex in component if bits else ():
                for successor in calls.successors[vertex]:
                    table[successor] |= bits

    def _pass_exceptions_up(self, component: list[int]) -> None:
        calls, leaving = self._calls, self._leaving
        callers: dict[int, list[int]] = {vertex: [] for vertex in component}
        for vertex in component if len(component) > 1 else ():
            for successor in calls.successors[vertex]:
                if successor in callers:
                    callers[successor].append(vertex)
        if calls.tangled[component[0]]:
            self._spread_through_tangle(component)
        pending = dict.fromkeys(component)
        while pending:
            batch, pending = pending, {}
            for vertex in batch:
                bits = leaving[vertex]
                if vertex < calls.functions:
                    bits |= self._route_all(vertex, None)
                else:
                    for successor in calls.successors[vertex]:
                        bits |= leaving[successor]
                if bits != leaving[vertex]:
                    leaving[vertex] = bits
                    pending.update(dict.fromkeys(callers[vertex]))

    def _spread_through_tangle(self, component: list[int]) -> None:
        """Take each member to raise what any does, rather than pass kinds around one by one."""
        bits = 0
        for vertex in component:
            if vertex < self._calls.functions:
                bits |= self._route_all(vertex, None)
            else:
                for successor in self._calls.successors[vertex]:
                    bits |= self._leaving[successor]
        for vertex in component:
            self._leaving[vertex] = bits

    def _route_all(
        self, function: int, found: dict[tuple[Raise, int], tuple[tuple[int, ...], bool]] | None
    ) -> int:
        """Returns the kinds that leave the function."""
        facts = self._facts[function]
        counted = self._explicit | self._caught_above[function]
        arrivals = [0] * len(facts.handlers)
        leaving = 0
        # A rethrow comes after all that it rethrows, but equal ones are listed once.
        for _ in range(1 + sum(handler.cleanup for handler in facts.handlers)):
            before = list(arrivals)
            for raised, call in facts.raises:
                kinds = self._raised_by(function, raised, call)
                if raised.rethrows != NO_HANDLER:
                    kinds |= arrivals[raised.rethrows]
                route: list[int] = []
                index = raised.handler
                while index != NO_HANDLER and kinds:
                    kinds &= counted | self._around(facts.handlers, index)[0]
                    possible, sure = self._match(facts.handlers[index])
                    if kinds & possible:
                        route.append(index)
                        arrivals[index] |= kinds & possible
                    kinds &= ~sure
                    index = facts.handlers[index].outer
                kinds &= counted
                leaving |= kinds
                if found is not None and (kinds or route):
                    observed = bool(kinds & self._handled_above[function])
                    found[raised, call] = (*route, *([NO_HANDLER] if kinds else [])), observed
            if arrivals == before:
                break
        return leaving

    def _raised_by(self, function: int, raised: Raise, call: int) -> int:
        if call == NO_CALL:
            return self._own_kinds(raised)
        group = self._calls.callees[function][call]
        kinds = self._leaving[group.vertex]
        if self._facts[function].calls[call].call.concurrent:
            # A signal handler that exits does so at no particular point of this function.
            kinds &= ~self._kinds.get((HALT, False), 0)
        if group.unseen != KNOWN:
            kinds |= self._own_kinds(raised)
            if self._partial and group.unseen == UNKNOWN:
                kinds |= self._kinds[_UNSEEN, False]
        return kinds
