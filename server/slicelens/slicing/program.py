"""The system dependence graph: the cached graphs of single functions, linked on demand."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from slicelens.ir.details import TypeDeclaration
from slicelens.memory.linkage import Linkage
from slicelens.memory.points_to import UNKNOWN
from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing.body import Body
from slicelens.slicing.cores import Cores
from slicelens.slicing.linked_function import LinkedFunction
from slicelens.slicing.options import Options
from slicelens.slicing.summaries import Summaries

Site = tuple[int, int]
"""A function's index in `Program.bodies`, and one of its nodes."""


def by_function(sites: Iterable[Site]) -> dict[int, list[int]]:
    nodes: dict[int, list[int]] = {}
    for function, node in sites:
        nodes.setdefault(function, []).append(node)
    return nodes


class _Links:
    """The linked functions for one choice of algorithms."""

    def __init__(self, bodies: Sequence[Body], linkage: Linkage, options: Options) -> None:
        self.known: dict[int, LinkedFunction] = {}
        self._arguments = bodies, linkage, options

    def get(self, function: int) -> LinkedFunction:
        linked = self.known.get(function)
        if linked is None:
            bodies, linkage, options = self._arguments
            linked = LinkedFunction(function, bodies[function], linkage, options)
            self.known[function] = linked
        return linked


class Program:
    """One language's functions. Its answers depend on them alone, never on how it was made.

    With `partial`, only some functions are given, and the others may do anything. `named_outside`
    are the symbols that occur in files which are not analysed, such as C++. A `linkage` is
    one that was made of the same facts before.
    """

    def __init__(
        self,
        bodies: list[Body],
        types: list[TypeDeclaration],
        *,
        partial: bool = False,
        named_outside: frozenset[str] = frozenset(),
        linkage: Linkage | None = None,
        check: Callable[[], None] = never_cancelled,
    ) -> None:
        self.bodies = bodies
        self.types = types
        self.partial = partial
        self.cores = Cores()
        self._links: dict[Options, _Links] = {}
        self._summaries: dict[Options, Summaries] = {}
        self._value_summaries: dict[Options, Summaries] = {}
        if linkage is None:
            facts, paths = [body.facts for body in bodies], [body.path for body in bodies]
            linkage = Linkage(facts, paths, types, partial, named_outside, check)
        self.linkage = linkage

    def replacing(self, edited: Mapping[int, Body]) -> "Program":
        """The program after edits that left these functions' facts as they were."""
        bodies = list(self.bodies)
        for index, body in edited.items():
            bodies[index] = body
        program = Program(bodies, self.types, partial=self.partial, linkage=self.linkage)
        changed = [i for i, body in edited.items() if not body.take_graphs(self.bodies[i])]
        for key, links in self._links.items():
            kept = program._links_for(key).known = dict(links.known)
            for index in edited:
                kept.pop(index, None)
        for options, summaries in self._summaries.items():
            program.summaries(options, never_cancelled).inherit(summaries, changed)
        for options, summaries in self._value_summaries.items():
            program.value_summaries(options, never_cancelled).inherit(summaries, changed)
        if not changed:
            program.cores.known = dict(self.cores.known)
            program.cores.of_units = dict(self.cores.of_units)
        return program

    def _links_for(self, options: Options) -> _Links:
        key = options._replace(forward=False)
        if key not in self._links:
            self._links[key] = _Links(self.bodies, self.linkage, key)
        return self._links[key]

    def summaries(self, options: Options, check: Callable[[], None]) -> Summaries:
        key = options.for_whole_slice()
        if key not in self._summaries:
            links = self._links_for(key)
            self._summaries[key] = Summaries(self.linkage, links.get, key)
        self._summaries[key].check = check
        return self._summaries[key]

    def value_summaries(self, options: Options, check: Callable[[], None]) -> Summaries:
        plain = self.summaries(options, check)
        key = plain.options
        if key not in self._value_summaries:
            self._value_summaries[key] = Summaries(self.linkage, plain.linked, key, plain)
        self._value_summaries[key].check = check
        return self._value_summaries[key]

    def unit_of(self, function: int) -> range:
        """The functions that share its text: a method and its lambdas, say."""
        first = max(0, function - self.bodies[function].position)
        end = function + 1
        while end < len(self.bodies) and self.bodies[end].position > self.bodies[end - 1].position:
            end += 1
        return range(first, end)

    def call_statistics(self) -> tuple[int, int]:
        """How many calls have all their callees or a model, and how many calls there are."""
        groups = self.linkage.calls.groups
        total = sum(len(group.sites) for group in groups)
        return total - sum(len(group.sites) for group in groups if group.unseen == UNKNOWN), total
