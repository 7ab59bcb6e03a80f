"""Follows every pointer from its sources, with one vertex for each declared field.

Unlike `points_to.py` it does not tell the objects that hold a field apart, and so it need never
give up. In

    s->name = malloc(8);   ...   char *p = t->name;

`p` has the `malloc` as a source, whatever `s` and `t` are. What a function returns of its
arguments, or has just allocated, is told apart for each call. That sees through wrappers.
"""

from collections.abc import Callable
from itertools import accumulate
from typing import Final, NamedTuple

from slicelens.ir.details import ANY_NAME, FUNCTION, GLOBAL, UNKNOWN_FIELD, VIRTUAL, Cell, Place
from slicelens.ir.function import MAIN
from slicelens.memory.facts import NO_POINTER, CallFact, Facts
from slicelens.memory.fields import field_name, owner_of
from slicelens.memory.flow_graph import FlowGraph
from slicelens.memory.points_to import KNOWN, PointsTo
from slicelens.memory.sources import OUTSIDE, Sources

_MOST_CALLEES_APART: Final = 4
_DEEPEST_WRAPPER: Final = 12


class _Result(NamedTuple):
    """What a function returns."""

    parameters: tuple[int, ...]
    fresh: int
    """A vertex that flows to what it allocates and returns, or `NO_POINTER`."""
    types: int
    other: int
    """A vertex with all else."""


class PointerFlow:
    """Builds the graph for the workspace's own code. `libraries.py` adds what unseen code does."""

    def __init__(self, points_to: PointsTo, sources: Sources, check: Callable[[], None]) -> None:
        self.points_to = points_to
        self.sources = sources
        self.first = [0, *accumulate(facts.pointers for facts in points_to.facts)]
        """The vertex of each function's pointer 0."""
        self.graph = FlowGraph(self.first[-1], check)
        self.fields: dict[str, int] = {}
        """The vertex of each field that holds pointers."""
        self.structs: dict[str, int] = {}
        """For each struct, a vertex with the sources of all pointers used to access its members."""
        self.scalars = self.globals = self.exported = self.lasting = 0
        """The members that are no arrays; the globals; those exported; inherited state."""
        self.functions: dict[int, int] = {}
        """By position, the function that a source is the address of."""
        self.function_sources = 0
        self.callees = [list(row) for row in points_to.callees]
        """As in `PointsTo`, but for the `lost_calls`, whose callees `indirect_calls.py` finds."""
        self.lost_calls = points_to.lost_calls()
        for function, index in self.lost_calls:
            self.callees[function][index] = (), KNOWN
        self.escapes, self.foreign = self.graph.vertex(), self.graph.vertex()
        self._places: dict[tuple[int, str], int] = {}
        self._instances: dict[str, int] = {}
        self._results: dict[int, _Result] = {}
        self._started: set[int] = set()
        self._groups: dict[tuple[tuple[int, ...], int], int] = {}
        for name, field in points_to.fields.by_name.items():
            if field.pointer:
                self._add_field(name, field.holds)
        for index, facts in enumerate(points_to.facts):
            check()
            self._add_function(index, facts)

    def _add_field(self, name: str, holds: tuple[str, ...]) -> None:
        fields = self.points_to.fields
        vertex = self.fields[name] = self.graph.vertex()
        self.graph.add(vertex, self.sources.site())  # For what unseen code puts there.
        for each in holds:
            self.graph.add(vertex, self._instance(each))
        if not fields.are_named:
            self.graph.set_contents(self.sources.member(name).bit_length() - 1, vertex)
        elif name not in fields.assigned or name not in fields.closed:
            self.graph.edge(self.foreign, vertex)
            self.graph.edge(vertex, self.escapes)

    def _add_function(self, index: int, facts: Facts) -> None:
        graph, sources, first = self.graph, self.sources, self.first[index]
        for source, destination in facts.copies:
            graph.edge(first + source, first + destination)
        for source, shift, destination in facts.offsets:
            if shift.field:
                graph.add(first + destination, sources.member(shift.field))
                graph.edge(first + source, self._struct(shift.field))
                self.scalars |= sources.member(shift.field) if shift.scalar else 0
            else:
                graph.edge(first + source, first + destination)
        for pointer, name in facts.pointees:
            graph.add(first + pointer, self._instance(name) or sources.type(name))
        for pointer, place in facts.addresses:
            graph.add(first + pointer, self._address(index, place))
        for pointer, name, _ in facts.allocations:
            graph.add(first + pointer, self._instance(name) or sources.site())
        for pointer in facts.foreign:
            graph.edge(self.foreign, first + pointer)
        for pointer in facts.escapes:
            graph.edge(first + pointer, self.escapes)
        for pointer, cell in (*facts.reads, *facts.writes):
            if cell.field and cell.field != UNKNOWN_FIELD:
                struct = self._struct(cell.field)
                if pointer != NO_POINTER:
                    graph.edge(first + pointer, struct)
        for base, cell, value in facts.pointer_loads:
            self._access(first + base, cell, first + value, True)
        for base, cell, value in facts.pointer_stores:
            self._access(first + base, cell, first + value, False)
        self._add_parameters(index, facts)
        for fact, (targets, _) in zip(facts.calls, self.callees[index], strict=True):
            if targets:
                self.add_call(index, fact, targets)

    def _add_parameters(self, index: int, facts: Facts) -> None:
        owners = self.points_to.symbols.methods.get(facts.symbol, ())
        for position, pointer in enumerate(facts.parameters):
            if pointer == NO_POINTER:
                continue
            vertex = self.first[index] + pointer
            if owners and not position:
                for owner in owners:
                    self.graph.add(vertex, self._instance(owner))
            elif facts.role == MAIN:
                line = self.sources.named("command line", "")
                self.graph.add(vertex, line)
                self.graph.add(self.graph.contents(line.bit_length() - 1), line)
            elif index in self.points_to.open:
                self.graph.add(vertex, self.sources.site() | OUTSIDE)

    def _struct(self, field: str) -> int:
        owner = owner_of(field)
        if owner not in self.structs:
            self.structs[owner] = self.graph.vertex()
            self.graph.add(self.structs[owner], self.sources.type(owner))
        self.sources.member(field)
        return self.structs[owner]

    def _instance(self, name: str) -> int:
        """An object of one of the workspace's classes, whose fields go by name. If it inherits
        state from a library, all objects of its family share that. 0 for any other name."""
        symbols, bits = self.points_to.symbols, self._instances.get(name)
        if bits is None:
            bits = self.sources.type(name) if symbols.is_declared(name) else 0
            for ancestor in symbols.ancestors(name) if bits else ():
                if symbols.may_inherit_state(ancestor):
                    state = self.sources.named("state", ancestor)
                    self.lasting |= state
                    bits |= state
            self._instances[name] = bits
        return bits

    def _address(self, function: int, place: Place) -> int:
        programs = self.points_to.programs
        if place.kind == FUNCTION:
            bits = 0
            for callee in programs.resolve(place.name, function):
                address = self.sources.named("function", str(callee))
                self.functions[address.bit_length() - 1] = callee
                bits |= address
            self.function_sources |= bits
            return bits or OUTSIDE
        is_global = place.kind == GLOBAL
        key = -1 if is_global else function, place.name
        bit = self._places.get(key)
        if bit is None:
            bit = self.sources.named("global", place.name) if is_global else self.sources.site()
            self._places[key] = bit
            self.globals |= bit if is_global else 0
            if is_global and not place.constant and not programs.definers(place.name, function):
                # It is a library's, and so may hold anything of theirs.
                contents = self.graph.contents(bit.bit_length() - 1)
                self.graph.edge(self.foreign, contents)
                self.graph.edge(contents, self.escapes)
                self.graph.add(self.escapes, bit)
        if place.exported:
            self.exported |= bit
        return bit

    def _access(self, base: int, cell: Cell, value: int, is_load: bool) -> None:
        name = field_name(cell)
        if cell.name == ANY_NAME:
            self.graph.link(self.foreign if is_load else self.escapes, value, is_load)
        elif name:
            self.graph.link(self.fields[name], value, is_load)
        if not name or name == UNKNOWN_FIELD:
            self.graph.access(base, value, is_load)

    # Calls.

    def add_call(self, caller: int, fact: CallFact, targets: tuple[int, ...]) -> None:
        graph, first = self.graph, self.first[caller]
        if len(targets) > _MOST_CALLEES_APART:
            shared = self._shared_call(targets, fact)
            for position, argument in enumerate(fact.arguments):
                if argument != NO_POINTER:
                    graph.edge(first + argument, shared + position)
            if fact.result != NO_POINTER:
                graph.edge(shared + len(fact.arguments), first + fact.result)
            return
        for callee in targets:
            for position, argument in enumerate(fact.arguments):
                if argument != NO_POINTER:
                    self._pass(first + argument, callee, position, fact)
            if fact.result != NO_POINTER:
                result = self._result(callee, 0)
                graph.edge(result.other, first + fact.result)
                graph.add(first + fact.result, result.types)
                for argument in self._returned_arguments(callee, result, fact):
                    graph.edge(first + argument, first + fact.result)
                if result.fresh != NO_POINTER:
                    site = self.sources.site()
                    graph.add(first + fact.result, site)
                    graph.add(result.fresh, site)

    def _shared_call(self, targets: tuple[int, ...], fact: CallFact) -> int:
        """Vertices in a row, for the arguments and the result of all calls of these callees."""
        count = len(fact.arguments)
        shared = self._groups.get((targets, count))
        if shared is None:
            row = [self.graph.vertex() for _ in range(count + 1)]
            shared = self._groups[targets, count] = row[0]
            for callee in targets:
                for position in range(count):
                    self._pass(row[position], callee, position, fact)
                result = self.points_to.facts[callee].result
                if result != NO_POINTER:
                    self.graph.edge(self.first[callee] + result, row[-1])
        return shared

    def _pass(self, vertex: int, callee: int, position: int, fact: CallFact) -> None:
        facts = self.points_to.facts[callee]
        last = len(facts.parameters) - 1
        if last < 0 or (position > last and not facts.variadic):
            return
        # A method knows its receiver by its class. Dispatch would give each all other classes too.
        if position or fact.call.kind != VIRTUAL:
            parameter = facts.parameters[min(position, last)]
            if parameter != NO_POINTER:
                self.graph.edge(vertex, self.first[callee] + parameter)

    def _returned_arguments(self, callee: int, result: _Result, fact: CallFact) -> list[int]:
        facts = self.points_to.facts[callee]
        last = len(facts.parameters) - 1
        return [
            argument
            for position, argument in enumerate(fact.arguments)
            if argument != NO_POINTER
            if (min(position, last) if facts.variadic else position) in result.parameters
        ]

    def _result(self, function: int, depth: int) -> _Result:
        known = self._results.get(function)
        if known is not None:
            return known
        facts = self.points_to.facts[function]
        if facts.result == NO_POINTER:
            known = _Result((), NO_POINTER, 0, self.graph.vertex())
        elif function in self._started or depth > _DEEPEST_WRAPPER:
            return _Result((), NO_POINTER, 0, self.first[function] + facts.result)
        else:
            self._started.add(function)
            known = self._trace_result(function, facts, depth)
        self._results[function] = known
        return known

    def _trace_result(self, function: int, facts: Facts, depth: int) -> _Result:
        """Go back from the result, through copies and calls, to where its pointers were made."""
        graph, first = self.graph, self.first[function]
        before: dict[int, list[int]] = {}
        for source, destination in facts.copies:
            before.setdefault(destination, []).append(source)
        for source, shift, destination in facts.offsets:
            if not shift.field:
                before.setdefault(destination, []).append(source)
        calls = {fact.result: index for index, fact in enumerate(facts.calls)}
        allocated = {pointer: name for pointer, name, _ in facts.allocations}
        other, types = graph.vertex(), 0
        parameters: list[int] = []
        fresh: list[int] = []
        pending, seen = [facts.result], {facts.result}
        while pending:
            pointer = pending.pop()
            earlier = before.get(pointer, [])
            if pointer in facts.parameters:
                parameters.append(facts.parameters.index(pointer))
            elif pointer in allocated:
                instance = self._instance(allocated[pointer])
                types |= instance
                if not instance:
                    fresh.append(first + pointer)
            elif pointer in calls and self._is_plain_call(function, calls[pointer]):
                fact = facts.calls[calls[pointer]]
                for callee in self.points_to.callees[function][calls[pointer]][0]:
                    result = self._result(callee, depth + 1)
                    earlier = earlier + self._returned_arguments(callee, result, fact)
                    graph.edge(result.other, other)
                    types |= result.types
                    if result.fresh != NO_POINTER:
                        fresh += [first + pointer, result.fresh]
            elif not earlier:
                graph.edge(first + pointer, other)
            pending += [each for each in dict.fromkeys(earlier) if each not in seen]
            seen.update(earlier)
        made = graph.vertex() if fresh else NO_POINTER
        for vertex in fresh:
            graph.edge(made, vertex)
        return _Result(tuple(parameters), made, types, other)

    def _is_plain_call(self, function: int, index: int) -> bool:
        targets, unseen = self.points_to.callees[function][index]
        return unseen == KNOWN and len(targets) <= _MOST_CALLEES_APART
