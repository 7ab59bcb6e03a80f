"""What unseen code can get hold of: each library for itself, and the callers outside the workspace.

A library keeps what it is given. Through that it reaches elements, and fields that are not private,
and it may put pointers of its own there. Most also see what exported globals lead to. It can call
the functions and the overriding methods that it reaches, and no others: a socket does not call the
comparator that a list was given.
"""

from typing import Final

from slicelens.ir.details import Call
from slicelens.memory.bit_sets import positions, without
from slicelens.memory.facts import NO_POINTER, CallFact
from slicelens.memory.pointer_flow import PointerFlow
from slicelens.memory.points_to import KNOWN, UNKNOWN
from slicelens.memory.sources import OUTSIDE

UNNAMED: Final = ""
"""The library of a call that may be any library's."""
_ESCAPED: Final = "escaped"
"""The library that stands for integers which were pointers, for exceptions, and the like."""


class _Pool:
    """A set of sources that grows by all that they lead to."""

    def __init__(self, vertex: int, stored: int) -> None:
        self.vertex = vertex
        self.stored = stored
        """The sources that its owner may store in what it reaches."""
        self.followed = 0
        self.owners: set[str] = set()
        """The structs and classes whose fields it has reached."""


class Library:
    def __init__(self, flow: PointerFlow, source: int) -> None:
        self.source = source
        self.given = _Pool(flow.graph.vertex(), source)
        self.seen = _Pool(flow.graph.vertex(), 0)
        """That, and what exported globals lead to."""
        self.callbacks: set[int] = set()
        flow.graph.opaque |= source
        flow.graph.set_contents(source.bit_length() - 1, self.given.vertex)
        flow.graph.edge(self.given.vertex, self.seen.vertex)


class Libraries:
    def __init__(self, flow: PointerFlow) -> None:
        self._flow = flow
        self.outside = Library(flow, OUTSIDE)
        self.by_name: dict[str, Library] = {}
        graph, points_to = flow.graph, flow.points_to
        escaped = self._library(_ESCAPED)
        graph.edge(flow.escapes, escaped.given.vertex)
        graph.add(flow.foreign, OUTSIDE | escaped.source)
        if points_to.open and not points_to.from_main:
            graph.add(self.outside.seen.vertex, flow.exported)
        for function in range(len(points_to.facts)):
            self._add_function(function)
        for function in sorted(points_to.called_by_name):
            self._call_back(self._library(UNNAMED), function)

    def _add_function(self, function: int) -> None:
        flow = self._flow
        graph, facts, first = flow.graph, flow.points_to.facts[function], flow.first[function]
        if function in flow.points_to.open and facts.result != NO_POINTER:
            graph.edge(first + facts.result, self.outside.given.vertex)
        for fact, (_, unseen) in zip(facts.calls, flow.callees[function], strict=True):
            if unseen != KNOWN:
                self.add_unseen_call(function, fact, unseen)

    def add_unseen_call(self, function: int, fact: CallFact, unseen: int) -> None:
        graph, first = self._flow.graph, self._flow.first[function]
        # An abstract method that is implemented outside is the outside callers' own code.
        library = self._for_call(fact.call) if unseen == UNKNOWN else self.outside
        for position, argument in enumerate(fact.arguments):
            if argument != NO_POINTER and (position or unseen == UNKNOWN):
                graph.edge(first + argument, library.given.vertex)
                if position and self._is_method_of_any_library(fact):
                    # The method belongs to whichever library made its receiver.
                    graph.access(first + fact.arguments[0], first + argument, is_load=False)
        if fact.result != NO_POINTER:
            graph.add(first + fact.result, self._flow.sources.site() | library.source)

    def functions_held_by(self, sources: int) -> set[int]:
        """The functions that the libraries with these sources have got hold of."""
        holders = [each for each in (self.outside, *self.by_name.values()) if each.source & sources]
        return {function for library in holders for function in library.callbacks}

    def _is_method_of_any_library(self, fact: CallFact) -> bool:
        has_classes = self._flow.points_to.symbols.has_classes
        return has_classes and fact.call.library == UNNAMED and fact.arguments[0] != NO_POINTER

    def _library(self, name: str) -> Library:
        library = self.by_name.get(name)
        if library is None:
            graph = self._flow.graph
            library = self.by_name[name] = Library(self._flow, self._flow.sources.library(name))
            graph.edge(library.seen.vertex, self.outside.seen.vertex)
            if name == UNNAMED:
                graph.edge(self.by_name[_ESCAPED].given.vertex, library.given.vertex)
        return library

    def _for_call(self, call: Call) -> Library:
        library = self._library(call.library)
        if not call.spares_fields:
            self._flow.graph.add(library.seen.vertex, self._flow.exported)
        return library

    def grow(self) -> None:
        """Add the edges for what has come into each library's reach since the last time."""
        for library in (self.outside, *self.by_name.values()):
            self._follow(library, library.given)
            self._follow(library, library.seen)

    def _follow(self, library: Library, pool: _Pool) -> None:
        flow = self._flow
        graph, sources, symbols = flow.graph, flow.sources, flow.points_to.symbols
        bits = without(graph.sets[pool.vertex], OUTSIDE)
        new, pool.followed = without(bits, pool.followed), bits
        for source in positions(new & sources.libraries):
            graph.edge(graph.contents(source), pool.vertex)
        for source in positions(new & sources.types):
            if symbols.is_declared(sources.names[source]):
                self._follow_class(library, pool, sources.names[source])
        for source in positions(without(new, sources.libraries)):
            if source in flow.functions:
                self._call_back(library, flow.functions[source])
            else:
                self._link(pool, graph.contents(source))
                self._follow_fields(pool, sources.names.get(source, ""), is_static=True)
        bits = without(bits, sources.libraries) | pool.stored
        for name, vertex in flow.structs.items():
            if name not in pool.owners and graph.sets[vertex] & bits:
                pool.owners.add(name)
                self._follow_fields(pool, name)

    def _follow_class(self, library: Library, pool: _Pool, name: str) -> None:
        symbols = self._flow.points_to.symbols
        for relative in symbols.family(name):
            if relative not in pool.owners:
                pool.owners.add(relative)
                self._follow_fields(pool, relative)
                for function in symbols.callbacks(relative):
                    self._call_back(library, function)

    def _follow_fields(self, pool: _Pool, name: str, *, is_static: bool = False) -> None:
        """Those of the struct or class of that name. A static field has the name of its global."""
        fields = self._flow.points_to.fields
        own = [fields.by_name[name]] if is_static and name in fields.by_name else []
        for field in own if is_static else fields.of(name):
            if field.pointer and not field.private:
                self._link(pool, self._flow.fields[field.name])

    def _link(self, pool: _Pool, vertex: int) -> None:
        self._flow.graph.edge(vertex, pool.vertex)
        self._flow.graph.add(vertex, pool.stored)

    def _call_back(self, library: Library, function: int) -> None:
        flow = self._flow
        if function in library.callbacks:
            return
        library.callbacks.add(function)
        facts, first = flow.points_to.facts[function], flow.first[function]
        is_method = facts.symbol in flow.points_to.symbols.methods
        for parameter in facts.parameters[1:] if is_method else facts.parameters:
            if parameter != NO_POINTER:
                flow.graph.add(first + parameter, library.source)
        if facts.result != NO_POINTER:
            flow.graph.edge(first + facts.result, library.given.vertex)
