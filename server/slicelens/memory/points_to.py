"""What each pointer may point to, and so whom each call may call.

A small function is analysed once for each call, to a limited depth, together with the objects that
it allocates. That tells apart the blocks from a `malloc` wrapper and the lists that two instances
make for themselves. Other functions have one shared instance.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from slicelens.ir.details import (
    DIRECT,
    FUNCTION,
    GLOBAL,
    INDIRECT,
    LOCAL,
    UNBOUNDED,
    VIRTUAL,
    Call,
    Cell,
    Place,
)
from slicelens.ir.function import EXPORTED, INITIALISER, MAIN
from slicelens.memory.facts import NO_POINTER, CallFact, Facts
from slicelens.memory.fields import Fields
from slicelens.memory.inclusion import SINK, Inclusion
from slicelens.memory.objects import HEAP, NOBODY, WORLD, Object
from slicelens.memory.symbols import Symbols


class Effort(NamedTuple):
    """How hard to try, for programs with up to `pointers` pointers."""

    pointers: int
    set_limit: int
    clone_size: int
    clone_depth: int
    tells_escaped_apart: bool = True
    """Otherwise an access to an escaped heap object is one to `WORLD`: far fewer regions."""


_MOST_LINKED_OVERRIDERS = 6
_EFFORTS = (
    Effort(4_000, 96, 150, 5),
    Effort(25_000, 40, 24, 3),
    Effort(150_000, 24, 6, 2, tells_escaped_apart=False),
    Effort(1 << 60, 16, 0, 0, tells_escaped_apart=False),
)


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


class PointsTo:
    def __init__(
        self, facts: Sequence[Facts], symbols: Symbols, partial: bool, check: Callable[[], None]
    ) -> None:
        self.facts = facts
        self.symbols = symbols
        self.programs = symbols.programs
        total = sum(function.pointers for function in facts)
        self.effort = next(effort for effort in _EFFORTS if total <= effort.pointers)
        self._clone_budget = total + 30_000
        self._partial = partial
        self._check = check
        self.fields = Fields(facts)
        closed = set() if partial else self.fields.closed
        self.inclusion = Inclusion(self.effort.set_limit, closed, check)
        self.resolutions = [[Resolution() for _ in function.calls] for function in facts]
        self.open: set[int] = set()
        """Functions that may be called from outside the workspace."""
        self.guessing: set[int] = set()
        """Functions that read a field which nothing assigns."""
        self.from_main: set[int] = set()
        self._bases: list[list[int]] = [[] for _ in facts]
        self._shared: dict[int, _Instance] = {}
        self._unbuilt: list[_Instance] = []
        self.opened: set[int] = set()
        """Functions that may be called through an unknown pointer or receiver."""
        self._places: dict[tuple[int, str, str], int] = {}
        places = {place for f in facts for _, place in f.addresses if place.kind == GLOBAL}
        self._exported = {place.name for place in places if place.exported}
        self._variable = {place.name for place in places if not place.constant}
        self._escaped_functions: dict[int, list[int]] = {}
        self._escaped_lambdas: dict[str, None] = {}
        self._wide: dict[tuple[str, str, int, int], tuple[int, ...]] = {}
        self._waiting: list[_CallInstance] = []
        self._virtual: list[_CallInstance] = []
        self._field_pointers: list[tuple[int, str]] = []
        self._marked: list[tuple[int, int]] = []
        self._field_objects: dict[str, int] = {}
        self._targets: list[list[tuple[int, ...]]] = []
        self._analyse()

    def targets(self, function: int, pointer: int) -> tuple[int, ...]:
        """In any instance of the function."""
        return () if pointer == NO_POINTER else self._targets[function][pointer]

    def wide_targets(self, caller: int, fact: CallFact) -> tuple[int, ...]:
        """Whom the call may call through an unknown pointer or receiver."""
        call, count = fact.call, len(fact.arguments)
        island = self.programs.island[caller]
        key = (call.receiver_type, call.name if call.kind == VIRTUAL else "", count, island)
        found = self._wide.get(key)
        if found is None:
            if call.kind == VIRTUAL:
                functions = set(self.symbols.overriders(call.receiver_type, call.name))
                for name in self._escaped_lambdas:
                    if self.symbols.lambda_fits(name, call.receiver_type):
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

    # The order of work: the programs first, then what only others can call.

    def _analyse(self) -> None:
        for index, function in enumerate(self.facts):
            if function.role == MAIN:
                self._start_program(index)
            elif function.role == INITIALISER:
                self._shared_instance(index)
        self._solve()
        self._find_functions_from_main()
        for index, function in enumerate(self.facts):
            if self._partial or (function.role == EXPORTED and index not in self.from_main):
                self._open_to_outside(index)
        self._solve()
        for held in () if self.from_main else self.inclusion.objects:
            if held.exported:  # A library's users can read it.
                self.inclusion.leak(held)
        while True:
            for index in [index for index, bases in enumerate(self._bases) if not bases]:
                if self.facts[index].has_text:
                    self._open_to_outside(index)
            self._solve()
            if not (self._expose_results() or self._widen_calls_on_nothing() or self._mark_state()):
                break
        for pointer, target in self._marked:
            field = self.inclusion.targets[target].object
            for held in map(self.inclusion.object_at, self.inclusion.sets[pointer] - {WORLD}):
                if held.escaped and field not in held.fields:
                    held.fields += (field,)
        self._gather_targets()

    def _gather_targets(self) -> None:
        """Merge each function's instances, and let go of all that only solving needs."""
        inclusion = self.inclusion
        merged: dict[frozenset[int], tuple[int, ...]] = {}
        field_targets = {inclusion.targets[t].object: t for t in self._field_objects.values()}

        def stand_ins(target: int) -> list[int]:
            held = inclusion.object_at(target)
            if self.effort.tells_escaped_apart or not held.escaped or held.kind != HEAP:
                return [target]
            return [WORLD, *[field_targets[field] for field in held.fields]]

        for facts, bases in zip(self.facts, self._bases, strict=True):
            self._check()
            row = []
            for pointer in range(facts.pointers):
                found = frozenset().union(*[inclusion.sets.get(b + pointer, ()) for b in bases])
                if found not in merged:
                    merged[found] = tuple(sorted({t for each in found for t in stand_ins(each)}))
                row.append(merged[found])
            self._targets.append(row)
        inclusion.finish()
        self._shared, self._waiting, self._field_pointers, self._marked = {}, [], [], []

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
                    if exposed.escaped or exposed.stands_for_field:
                        continue
                    if exposed.kind != HEAP or inclusion.targets[target].object in kept:
                        inclusion.escape((target,))
                        changed = True
                    elif not exposed.exposed:
                        exposed.exposed = changed = True
                        inclusion.leak(exposed)
        return changed

    def _widen_calls_on_nothing(self) -> bool:
        """A receiver that seems always null was set by something that we did not see."""
        stuck = [
            call
            for call in self._virtual
            if not (call.resolution.targets or call.resolution.wide or call.resolution.unknown)
        ]
        self._virtual = []
        for call in stuck:
            self._call_wide(call)
        return bool(stuck)

    def _mark_state(self) -> bool:
        """Give each field that holds an unknown object one more, which stands for just that field.

        Two methods that anybody may call share the list in `this.items`, but not the lists that
        they are passed. As both kinds are `WORLD`, it takes this object to tell them apart.
        """
        inclusion, unmarked = self.inclusion, []
        for pointer, name in self._field_pointers if self.open else ():
            if not inclusion.has_escaped_target(pointer):
                unmarked.append((pointer, name))
                continue
            if name not in self._field_objects:
                made = Object(HEAP, "")
                made.stands_for_field = True
                self._field_objects[name] = inclusion.new_object(made)
            inclusion.add(pointer, {self._field_objects[name]})
            self._marked.append((pointer, self._field_objects[name]))
        changed, self._field_pointers = (
            bool(self.open) and unmarked != self._field_pointers,
            unmarked,
        )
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
            self._escaped_lambdas[escaped.name] = None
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
            callee.pointers <= effort.clone_size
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
            if cell.name:
                self._field_pointers.append((base + destination, cell.name + cell.member))
            if cell.name not in self.fields.assigned:
                self.guessing.add(instance.function)
                inclusion.add(base + destination, {WORLD})
        for _, cell, source in facts.pointer_stores:
            if cell.name:
                self._field_pointers.append((base + source, cell.name + cell.member))
        for pointer, place in facts.addresses:
            inclusion.add(base + pointer, self._address(place, instance.function))
        for pointer, type_name, repeats in facts.allocations:
            made = Object(HEAP, type_name, instance.root)
            made.single = instance.once and not repeats
            inclusion.add(base + pointer, {inclusion.new_object(made)})
        for fact, resolution in zip(facts.calls, self.resolutions[instance.function], strict=True):
            if fact.call.kind not in (INDIRECT, VIRTUAL):
                call = _CallInstance(instance, fact, resolution)
                direct = fact.call.kind == DIRECT
                callees = self.programs.resolve(fact.call.name, instance.function) if direct else ()
                for callee in callees:
                    self._link(call, callee)
                if not callees and not fact.call.modelled:
                    self._call_unknown(call)

    def _address(self, place: Place, function: int) -> set[int]:
        if place.kind == FUNCTION:
            callees = self.programs.resolve(place.name, function)
            return {self._place(callee, place) for callee in callees} or {WORLD}
        if place.kind == LOCAL:
            return {self._place(function, place)}
        files = self.programs.definers(place.name, function)
        return {self._place(NOBODY, place, file) for file in files or ("",)}

    def _place(self, owner: int, place: Place, file: str = "") -> int:
        key = owner, "()" if place.kind == FUNCTION else place.name, file
        if key not in self._places:
            made = Object(place.kind, place.name, owner)
            self._places[key] = self.inclusion.new_object(made)
            if owner == NOBODY:
                made.exported = place.name in self._exported
                made.constant = place.name not in self._variable
                made.external = (self._partial or not file) and not made.constant
                if self._partial and not made.constant:
                    self.inclusion.escape((self._places[key],))
        return self._places[key]

    # Calls.

    def _on_callee(self, call: _CallInstance, targets: set[int]) -> None:
        details: Call = call.fact.call
        for target in targets:
            held = self.inclusion.object_at(target)
            if target == WORLD:
                self._call_wide(call)
            elif held.stands_for_field:
                continue
            elif details.kind == INDIRECT:
                if held.kind == FUNCTION:
                    self._link(call, held.owner)
            elif self.symbols.may_be(held.name, details.receiver_type):
                callees = self.symbols.dispatch(held.name, details.name)
                for callee in callees:
                    self._link(call, callee, target)
                if not callees and not details.modelled:
                    self._call_unknown(call)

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
        if call.fact.arguments and self._is_on_this(call):
            # What `this` inherits from an unknown class is state, as a field is.
            self._field_pointers.append((call.caller.base + call.fact.arguments[0], "this"))

    def _lose_track(self, call: _CallInstance) -> None:
        for argument in call.fact.arguments:
            if argument != NO_POINTER:
                self.inclusion.copy(call.caller.base + argument, SINK)
        if call.fact.result != NO_POINTER:
            self.inclusion.add(call.caller.base + call.fact.result, {WORLD})
