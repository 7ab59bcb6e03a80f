"""What each pointer may point to, and so whom each call may call.

The programs are analysed first, from each `main`, and then what only outside code can call.
"""

from collections.abc import Callable, Sequence
from typing import Final

from mypy_extensions import mypyc_attr

from slicelens.ir.details import (
    INDIRECT,
    UNBOUNDED,
    Cell,
)
from slicelens.ir.function import EXPORTED, INITIALISER, MAIN
from slicelens.memory.facts import NO_POINTER, Facts
from slicelens.memory.instances import Effort, Instances, weight
from slicelens.memory.objects import HEAP, WORLD, Object
from slicelens.memory.symbols import Symbols
from slicelens.runtime.monitor import never_cancelled

# Whether a call may have a callee outside the workspace.
KNOWN: Final = 0
FOREIGN: Final = 1
"""Or an implementation of the same method from outside the workspace."""
UNKNOWN: Final = 2

_EFFORTS = (
    Effort(6_000, 96, 150, 5),
    Effort(25_000, 40, 24, 3),
    Effort(150_000, 24, 6, 2, tells_escaped_apart=False),
    Effort(1 << 60, 16, 0, 0, tells_escaped_apart=False),
)


@mypyc_attr(serializable=True)
class PointsTo(Instances):
    def __init__(
        self,
        facts: Sequence[Facts],
        symbols: Symbols,
        partial: bool,
        named_outside: frozenset[str],
        check: Callable[[], None],
    ) -> None:
        total = sum(weight(function) for function in facts)
        effort = next(effort for effort in _EFFORTS if total <= effort.pointers)
        super().__init__(facts, symbols, effort, partial, check)
        self.open: set[int] = set()
        """Functions that may be called from outside the workspace."""
        self.called_by_name = {
            index
            for index, function in enumerate(facts)
            if function.role == EXPORTED and function.symbol in named_outside
        }
        """Those that a file which is not analysed names, and so unseen code may call."""
        self.listening = {f for each in symbols.listeners.values() for f in each}
        """Those that a framework may call without being handed them."""
        self.from_main: set[int] = set()
        self.callees: list[list[tuple[tuple[int, ...], int]]] = []
        """For each call of each function: its callees here, and what unseen ones it may have."""
        self._targets: list[list[tuple[int, ...]]] = []
        self._analyse()

    def targets(self, function: int, pointer: int) -> tuple[int, ...]:
        """In any instance of the function."""
        return () if pointer == NO_POINTER else self._targets[function][pointer]

    def lost_calls(self) -> list[tuple[int, int]]:
        """The calls through a pointer to `WORLD`, each a function and the index of its call."""
        return [
            (function, index)
            for function, facts in enumerate(() if self._partial else self.facts)
            for index, fact in enumerate(facts.calls)
            if fact.call.kind == INDIRECT and fact.target != NO_POINTER and not fact.call.modelled
            if self.resolutions[function][index].wide
        ]

    def forget_resolutions(self) -> None:
        """The call graph holds them now. `check` goes too: it leads to whoever asked."""
        self._check = self.inclusion.check = never_cancelled
        self.callees, self._targets = [], []
        self.resolutions, self._bases, self._virtual, self._wide = [], [], [], {}
        self._on_undeclared = []
        self.symbols.forget_dispatch()

    def _analyse(self) -> None:
        for index, function in enumerate(self.facts):
            if function.role == MAIN:
                self._start_program(index)
            elif function.role == INITIALISER:
                self._shared_instance(index)
        self._solve()
        self._find_functions_from_main()
        for index, function in enumerate(self.facts):
            is_unused = function.role == EXPORTED and index not in self.from_main
            is_found = index in self.called_by_name or index in self.listening
            if self._partial or is_unused or is_found:
                self._open_to_outside(index)
        for event, listeners in self.symbols.listeners.items():
            for index in listeners if event else ():
                self._open_to_world(index)  # The call that runs it may return what it does.
        self._solve()
        for held in () if self.from_main else self.inclusion.objects:
            if held.exported:  # A library's users can read it.
                self.inclusion.leak(held)
        while True:
            for index in [index for index, bases in enumerate(self._bases) if not bases]:
                if self.facts[index].has_text:
                    self._open_to_outside(index)
            self._solve()
            if not (
                self._expose_results() or self._widen_calls_on_nothing() or self._expose_globals()
            ):
                break
        self._gather_callees()
        self._gather_targets()

    def _expose_globals(self) -> bool:
        """An unknown callee may name an exported global, and follow the pointers in it."""
        new = [
            held
            for held in self.inclusion.objects
            if (held.exported or held.external) and not (held.findable or held.by_name)
        ]
        if not new or not any(
            resolution.unknown and not fact.call.spares_fields
            for facts, resolutions in zip(self.facts, self.resolutions, strict=True)
            for fact, resolution in zip(facts.calls, resolutions, strict=True)
        ):
            return False
        for held in new:
            held.findable = True
            self.inclusion.leak(held)
        return True

    def _gather_callees(self) -> None:
        for function, facts in enumerate(self.facts):
            row = []
            for fact, resolution in zip(facts.calls, self.resolutions[function], strict=True):
                targets = self.wide_targets(function, fact) if resolution.wide else ()
                if resolution.targets and not resolution.targets.issubset(targets):
                    targets = tuple(sorted(resolution.targets.union(targets)))
                unseen = KNOWN
                if resolution.unknown:
                    unseen = UNKNOWN
                elif resolution.wide and fact.call.abstract and not fact.call.modelled:
                    unseen = FOREIGN
                row.append((targets, unseen))
            self.callees.append(row)

    def _gather_targets(self) -> None:
        """Merge each function's instances, and let go of all that only solving needs."""
        inclusion = self.inclusion
        merged: dict[frozenset[int], tuple[int, ...]] = {}

        def stand_in(target: int) -> int:
            held = inclusion.object_at(target)
            is_apart = self.effort.tells_escaped_apart or not held.escaped or held.kind != HEAP
            return target if is_apart else WORLD

        for facts, bases in zip(self.facts, self._bases, strict=True):
            self._check()
            row = []
            for pointer in range(facts.pointers):
                if len(bases) == 1:
                    found = frozenset(inclusion.sets.get(bases[0] + pointer, ()))
                else:
                    found = frozenset().union(*[inclusion.sets.get(b + pointer, ()) for b in bases])
                if found not in merged:
                    merged[found] = tuple(sorted({stand_in(each) for each in found}))
                row.append(merged[found])
            self._targets.append(row)
        inclusion.finish()
        self._shared, self._waiting = {}, []

    def _find_functions_from_main(self) -> None:
        pending = [index for index, function in enumerate(self.facts) if function.role == MAIN]
        self.from_main.update(pending)
        while pending:
            function = pending.pop()
            calls = zip(self.facts[function].calls, self.resolutions[function], strict=True)
            for fact, resolution in calls:
                wide = self.wide_targets(function, fact) if resolution.wide else ()
                new = resolution.targets.union(wide) - self.from_main
                self.from_main |= new
                pending += new

    def _expose_results(self) -> bool:
        """An outside caller may pass a result back in. It can then meet another pointer to the same
        object only if the workspace kept one."""
        inclusion = self.inclusion
        kept = {index for holder in inclusion.objects for index in inclusion.contents(holder)}
        changed = False
        for function in sorted(self.open):
            if self.facts[function].result != NO_POINTER:
                result = self._shared[function].base + self.facts[function].result
                for target in list(inclusion.sets.get(result, ())):
                    exposed = inclusion.object_at(target)
                    if exposed.escaped:
                        continue
                    if exposed.kind != HEAP or inclusion.targets[target].object in kept:
                        inclusion.escape((target,))
                        changed = True
                    elif not exposed.exposed:
                        exposed.exposed = changed = True
                        inclusion.leak(exposed)
        return changed

    def _start_program(self, main: int) -> None:
        """The command line is an object of its own, which stands for its strings too."""
        inclusion, base = self.inclusion, self._shared_instance(main).base
        line = inclusion.pointers(1)
        inclusion.store(line, Cell(size=UNBOUNDED, exact=False, pointer=True), line)
        inclusion.add(line, {inclusion.new_object(Object(HEAP, ""))})
        for parameter in self.facts[main].parameters:
            if parameter != NO_POINTER:
                inclusion.copy(line, base + parameter)

    def _open_to_outside(self, function: int) -> None:
        self.open.add(function)
        self._open(function)
