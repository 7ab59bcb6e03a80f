"""Turns functions into inclusion constraints, and links calls as their targets turn up.

A small function is analysed once for each call, to a limited depth, together with the objects that
it allocates. That tells apart the blocks from a `malloc` wrapper and the lists that two objects
make for themselves. Other functions have one shared instance.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mypy_extensions import mypyc_attr

from slicelens.ir.details import (
    DIRECT,
    FUNCTION,
    INDIRECT,
    VIRTUAL,
    Call,
)
from slicelens.ir.function import INITIALISER, MAIN
from slicelens.memory.facts import NO_POINTER, CallFact, Facts
from slicelens.memory.fields import Fields
from slicelens.memory.inclusion import SINK, Inclusion
from slicelens.memory.objects import HEAP, NOBODY, WORLD, Object
from slicelens.memory.places import Places
from slicelens.memory.symbols import Symbols

_MOST_LINKED_OVERRIDERS = 6


class Effort(NamedTuple):
    """How hard to try, for programs with up to `pointers` pointers."""

    pointers: int
    set_limit: int
    clone_size: int
    clone_depth: int
    tells_escaped_apart: bool = True
    """Otherwise an access to an escaped heap object is one to `WORLD`: far fewer regions."""


def weight(facts: Facts) -> int:
    """A function's pointers, without the addresses of library state, which cost next to nothing."""
    free = [place for _, place in facts.addresses if place.by_name or place.name.startswith("@")]
    return facts.pointers - len(free)


class Resolution:
    """Whom one call in the source may call."""

    def __init__(self) -> None:
        self.targets: set[int] = set()
        self.wide = False
        """The target or receiver may be anything that has escaped."""
        self.unknown = False


class _Instance(NamedTuple):
    function: int
    base: int
    chain: tuple[int, ...]
    """The functions of the instances that this one is a copy for."""
    root: int
    once: bool


class _CallInstance:
    def __init__(self, caller: _Instance, fact: CallFact, resolution: Resolution) -> None:
        self.caller = caller
        self.fact = fact
        self.resolution = resolution
        self.callees: dict[int, _Instance] = {}
        self.wide = False


@mypyc_attr(serializable=True)
class Instances:
    def __init__(
        self,
        facts: Sequence[Facts],
        symbols: Symbols,
        effort: Effort,
        partial: bool,
        check: Callable[[], None],
    ) -> None:
        self.facts = facts
        self.symbols = symbols
        self.programs = symbols.programs
        self.effort = effort
        self.fields = Fields(facts)
        self.inclusion = Inclusion(
            effort.set_limit, set() if partial else self.fields.closed, check
        )
        self.resolutions = [[Resolution() for _ in function.calls] for function in facts]
        self.guessing: set[int] = set()
        """Functions that read a field which nothing assigns."""
        self.opened: set[int] = set()
        """Functions that may be called through an unknown pointer or receiver."""
        self._clone_budget = sum(function.pointers for function in facts) + 30_000
        self._partial = partial
        self._check = check
        self._places = Places(facts, self.programs, self.inclusion, partial)
        self._bases: list[list[int]] = [[] for _ in facts]
        self._shared: dict[int, _Instance] = {}
        self._unbuilt: list[_Instance] = []
        self._escaped_functions: dict[int, list[int]] = {}
        self._escaped_lambdas: set[str] = set()
        self._wide: dict[tuple[str, str, int, int, bool], tuple[int, ...]] = {}
        self._waiting: list[_CallInstance] = []
        self._virtual: list[_CallInstance] = []
        self._on_undeclared: list[tuple[_CallInstance, Object]] = []
        """In a partial program, the library methods that are called on objects of other classes."""

    def wide_targets(self, caller: int, fact: CallFact) -> tuple[int, ...]:
        """Whom the call may call through an unknown pointer or receiver."""
        call, count = fact.call, len(fact.arguments)
        island = self.programs.island[caller]
        selector = call.name if call.kind == VIRTUAL else ""
        key = call.receiver_type, selector, count, island, call.modelled
        found = self._wide.get(key)
        if found is None:
            if call.kind == VIRTUAL:
                functions = set(self.symbols.overriders(call.receiver_type, call.name))
                for name in self.symbols.lambdas_for(call.receiver_type, call.name, call.modelled):
                    if name in self._escaped_lambdas:
                        functions.update(self.symbols.dispatch(name, call.name))
            else:
                functions = {
                    function
                    for arity, candidates in self._escaped_functions.items()
                    for function in candidates
                    if self.programs.island[function] == island
                    if arity == count or (self.facts[function].variadic and arity <= count + 1)
                }
            found = self._wide[key] = tuple(sorted(functions))
        return found

    def callables(self, held: Object) -> list[int]:
        if held.kind == FUNCTION:
            return [held.owner]
        return self.symbols.callbacks(held.name) if held.kind == HEAP and held.name else []

    def _solve(self) -> None:
        inclusion = self.inclusion
        while True:
            while self._unbuilt:
                self._check()
                self._build(self._unbuilt.pop())
            inclusion.solve()
            escaped, inclusion.newly_escaped = inclusion.newly_escaped, []
            for index in escaped:
                self._on_escape(inclusion.objects[index])
            if not escaped and not self._unbuilt:
                waiting, self._waiting = self._waiting, []
                for call in waiting:
                    self._call_wide(call)
                if len(waiting) == len(self._waiting):
                    return

    def _widen_calls_on_nothing(self) -> bool:
        """A receiver that seems always null was set by something that we did not see."""
        stuck = [
            call
            for call in self._virtual
            if not (call.resolution.targets or call.resolution.wide or call.resolution.unknown)
        ]
        self._virtual = []
        # What has fields, or went to an unseen constructor, may override the method.
        boxed = {name for each in self.facts if self._partial for name in each.boxed_types}
        for call, held in self._on_undeclared:
            has_fields = held.name in boxed or self.fields.of(held.name)
            if (has_fields or held.escaped) and not call.wide:
                stuck.append(call)
        for call in stuck:
            self._call_wide(call)
        return bool(stuck)

    def _open(self, function: int) -> None:
        base = self._shared_instance(function).base
        for parameter in self.facts[function].parameters:
            if parameter != NO_POINTER:
                self.inclusion.add(base + parameter, {WORLD})

    def _open_to_world(self, function: int) -> None:
        """Its callers do not know it, so what it returns is lost track of."""
        if function not in self.opened:
            self.opened.add(function)
            self._open(function)
            if self.facts[function].result != NO_POINTER:
                self.inclusion.copy(self._shared[function].base + self.facts[function].result, SINK)

    def _on_escape(self, escaped: Object) -> None:
        if escaped.kind == FUNCTION:
            arity = len(self.facts[escaped.owner].parameters)
            self._escaped_functions.setdefault(arity, []).append(escaped.owner)
            self._wide = {}
        elif escaped.kind == HEAP and self.symbols.is_lambda(escaped.name):
            self._escaped_lambdas.add(escaped.name)
            self._wide = {}
        for function in self.callables(escaped):
            self._open_to_world(function)

    # Instances.

    def _shared_instance(self, function: int) -> _Instance:
        instance = self._shared.get(function)
        if instance is None:
            once = self.facts[function].role in (MAIN, INITIALISER)
            instance = self._new_instance(function, (), function if once else NOBODY, once)
            self._shared[function] = instance
        return instance

    def _new_instance(
        self, function: int, chain: tuple[int, ...], root: int, once: bool
    ) -> _Instance:
        base = self.inclusion.pointers(self.facts[function].pointers)
        instance = _Instance(function, base, chain, root, once)
        self._bases[function].append(base)
        self._build_watchers(instance)
        self._unbuilt.append(instance)
        return instance

    def _instance_for(self, call: _CallInstance, function: int) -> _Instance:
        caller, callee, effort = call.caller, self.facts[function], self.effort
        if (
            weight(callee) <= effort.clone_size
            and len(caller.chain) < effort.clone_depth
            and self._clone_budget > 0
            and function != caller.function
            and function not in caller.chain
            and max(callee.result, *callee.parameters, NO_POINTER) != NO_POINTER
        ):
            self._clone_budget -= callee.pointers + len(callee.calls)
            once = caller.once and not call.fact.repeats
            return self._new_instance(function, (*caller.chain, caller.function), caller.root, once)
        return self._shared_instance(function)

    def _build_watchers(self, instance: _Instance) -> None:
        """These must stand before any target reaches the instance."""
        facts, base, inclusion = self.facts[instance.function], instance.base, self.inclusion
        for source, shift, destination in facts.offsets:
            inclusion.offset(base + source, shift, base + destination)
        for pointer, cell, destination in facts.pointer_loads:
            inclusion.load(base + pointer, cell, base + destination)
        for pointer, cell, source in facts.pointer_stores:
            inclusion.store(base + pointer, cell, base + source)
        for fact, resolution in zip(facts.calls, self.resolutions[instance.function], strict=True):
            if fact.call.kind in (INDIRECT, VIRTUAL):
                call = _CallInstance(instance, fact, resolution)
                virtual = fact.call.kind == VIRTUAL and fact.arguments
                pointer = fact.arguments[0] if virtual else fact.target
                if pointer != NO_POINTER:
                    inclusion.watch(base + pointer, self._on_callee, call)
                if not fact.call.modelled:
                    self._virtual.append(call)

    def _build(self, instance: _Instance) -> None:
        facts, base, inclusion = self.facts[instance.function], instance.base, self.inclusion
        for source, destination in facts.copies:
            inclusion.copy(base + source, base + destination)
        for pointer in facts.escapes:
            inclusion.copy(base + pointer, SINK)
        for pointer in facts.foreign:
            inclusion.add(base + pointer, {WORLD})
        for _, cell, destination in facts.pointer_loads:
            if cell.name not in self.fields.assigned:
                self.guessing.add(instance.function)
                inclusion.add(base + destination, {WORLD})
        for pointer, place in facts.addresses:
            inclusion.add(base + pointer, self._places.targets(place, instance.function))
        for pointer, type_name, repeats in facts.allocations:
            made = Object(HEAP, type_name, instance.root)
            made.single = instance.once and not repeats
            inclusion.add(base + pointer, {inclusion.new_object(made)})
        for fact, resolution in zip(facts.calls, self.resolutions[instance.function], strict=True):
            if fact.call.kind not in (INDIRECT, VIRTUAL):
                call = _CallInstance(instance, fact, resolution)
                direct = fact.call.kind == DIRECT
                callees = self.programs.resolve(fact.call.name, instance.function) if direct else ()
                if fact.call.intercepted:
                    callees = self.symbols.interceptors(fact.call.name)
                for callee in callees:
                    self._link(call, callee)
                may_lack_them = fact.call.intercepted and self._partial
                if may_lack_them or not (callees or fact.call.modelled):
                    self._call_unknown(call)

    # Calls.

    def _on_callee(self, call: _CallInstance, targets: set[int]) -> None:
        details: Call = call.fact.call
        for target in targets:
            held = self.inclusion.object_at(target)
            if target == WORLD:
                self._call_wide(call)
            elif details.kind == INDIRECT:
                if held.kind == FUNCTION:
                    self._link(call, held.owner)
            elif self.symbols.may_be(held.name, details.receiver_type):
                callees = self.symbols.dispatch(held.name, details.name)
                for callee in callees:
                    self._link(call, callee, target)
                if not callees and not details.modelled:
                    self._call_unknown(call)
                elif not callees and self._partial:
                    self._on_undeclared.append((call, held))

    def _link(self, call: _CallInstance, function: int, receiver: int | None = None) -> None:
        facts, inclusion, base = self.facts[function], self.inclusion, call.caller.base
        callee = call.callees.get(function)
        if callee is None:
            callee = call.callees[function] = self._instance_for(call, function)
            call.resolution.targets.add(function)
            last = len(facts.parameters) - 1
            for position, argument in enumerate(call.fact.arguments):
                passed = last >= 0 and (position <= last or facts.variadic)
                if passed and argument != NO_POINTER and (position or receiver is None):
                    parameter = facts.parameters[min(position, last)]
                    if parameter != NO_POINTER:
                        inclusion.copy(base + argument, callee.base + parameter)
            if NO_POINTER not in (facts.result, call.fact.result):
                inclusion.copy(callee.base + facts.result, base + call.fact.result)
        if receiver is not None and facts.parameters and facts.parameters[0] != NO_POINTER:
            inclusion.add(callee.base + facts.parameters[0], {receiver})

    def _call_wide(self, call: _CallInstance) -> None:
        if call.wide:
            return
        details = call.fact.call
        call.resolution.wide = True
        callees = self.wide_targets(call.caller.function, call.fact)
        if details.modelled and not callees and not self._partial:
            self._waiting.append(call)  # A lambda that fits may still escape.
            return
        call.wide = True
        few = details.kind == VIRTUAL and len(callees) <= _MOST_LINKED_OVERRIDERS
        if few and callees and not (details.abstract or details.modelled or self._partial):
            for callee in callees:  # No other code can run, so nothing need escape.
                self._link(call, callee, WORLD)
            return
        if not self.opened.issuperset(callees):
            for callee in callees:
                self._open_to_world(callee)
        for callee in callees if few and call.fact.result != NO_POINTER else ():
            if self.facts[callee].result != NO_POINTER:
                result = self._shared[callee].base + self.facts[callee].result
                self.inclusion.copy(result, call.caller.base + call.fact.result)
        # A subclass that we cannot see can get at the fields of `this`.
        foreign = details.abstract and not self._is_on_this(call)
        if self._partial or details.kind == INDIRECT or not (callees or foreign):
            call.resolution.unknown = True
        self._lose_track(call)

    def _is_on_this(self, call: _CallInstance) -> bool:
        caller = self.facts[call.caller.function]
        is_method = caller.symbol in self.symbols.methods
        return is_method and caller.parameters[:1] == call.fact.arguments[:1] != (NO_POINTER,)

    def _call_unknown(self, call: _CallInstance) -> None:
        call.resolution.unknown = True
        self._lose_track(call)

    def _lose_track(self, call: _CallInstance) -> None:
        for argument in call.fact.arguments:
            if argument != NO_POINTER:
                self.inclusion.copy(call.caller.base + argument, SINK)
        if call.fact.result != NO_POINTER:
            self.inclusion.add(call.caller.base + call.fact.result, {WORLD})
