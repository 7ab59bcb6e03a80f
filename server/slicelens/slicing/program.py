"""The system dependence graph: the cached graphs of single functions, linked on demand."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import accumulate, compress, count
from operator import is_not

from slicelens.ir.details import INDIRECT, TypeDeclaration
from slicelens.ir.function import Note
from slicelens.memory.call_graph import FOREIGN, KNOWN, UNKNOWN
from slicelens.memory.inclusion import never_cancelled
from slicelens.memory.linkage import Linkage
from slicelens.slicing.body import Body
from slicelens.slicing.cores import Cores
from slicelens.slicing.linked_function import LinkedFunction
from slicelens.slicing.options import Options
from slicelens.slicing.summaries import Summaries

Site = tuple[int, int]
"""A function's index in `Program.bodies`, and one of its nodes."""


class _Links:
    """The linked functions for one choice of algorithms."""

    def __init__(self, bodies: Sequence[Body], linkage: Linkage, jumps: str, fields: bool) -> None:
        self.known: dict[int, LinkedFunction] = {}
        self._arguments = bodies, linkage, jumps, fields

    def get(self, function: int) -> LinkedFunction:
        linked = self.known.get(function)
        if linked is None:
            bodies, linkage, jumps, fields = self._arguments
            linked = LinkedFunction(function, bodies[function], linkage, jumps, fields)
            self.known[function] = linked
        return linked


class Program:
    """One language's functions. Its answers depend on them alone, never on `previous`.

    With `partial`, only some functions are given, and the others may do anything. A `linkage` is
    one that was made of the same functions before.
    """

    def __init__(
        self,
        bodies: Sequence[Body],
        types: Sequence[TypeDeclaration],
        *,
        partial: bool = False,
        previous: "Program | None" = None,
        linkage: Linkage | None = None,
        check: Callable[[], None] = never_cancelled,
    ) -> None:
        self.bodies = list(bodies)
        self.types = list(types)
        self.partial = partial
        self._links: dict[tuple[str, bool], _Links] = {}
        self._summaries: dict[Options, Summaries] = {}
        self.cores = Cores()
        if linkage is not None:
            self.linkage: Linkage = linkage
        elif previous and previous.partial == partial and previous.can_relink(bodies, types):
            self.linkage = previous.linkage
            self._inherit(previous, check)
        else:
            facts, paths = [body.facts for body in bodies], [body.path for body in bodies]
            self.linkage = Linkage(facts, paths, self.types, partial, check)

    def can_relink(self, bodies: Sequence[Body], types: Sequence[TypeDeclaration]) -> bool:
        """Whether the edits left the whole-program analyses as they are."""
        if len(bodies) != len(self.bodies):
            return False
        pairs = [(bodies[index], self.bodies[index]) for index in self._changed(bodies)]
        same = all(new.path == old.path and new.facts == old.facts for new, old in pairs)
        return same and list(types) == self.types

    def _changed(self, bodies: Sequence[Body]) -> list[int]:
        """Without a loop in Python, since this runs at each keystroke."""
        return list(compress(count(), map(is_not, bodies, self.bodies)))

    def is_larger_than(self, instructions: int) -> bool:
        sizes = accumulate(len(body.function.ops) for body in self.bodies)
        return any(size > instructions for size in sizes)

    def _inherit(self, previous: "Program", check: Callable[[], None]) -> None:
        replaced = previous._changed(self.bodies)
        changed = [i for i in replaced if not self.bodies[i].take_graphs(previous.bodies[i])]
        for key, links in previous._links.items():
            kept = self._links_for(*key).known = dict(links.known)
            for index in replaced:
                kept.pop(index, None)
        for options, summaries in previous._summaries.items():
            self.summaries(options, check).inherit(summaries, changed)
        if not changed:
            self.cores.known = dict(previous.cores.known)
            self.cores.of_functions = dict(previous.cores.of_functions)

    def _links_for(self, jumps: str, fields: bool) -> _Links:
        if (jumps, fields) not in self._links:
            self._links[jumps, fields] = _Links(self.bodies, self.linkage, jumps, fields)
        return self._links[jumps, fields]

    def summaries(self, options: Options, check: Callable[[], None]) -> Summaries:
        key = options._replace(function_scope=False, traversal="al")
        if key not in self._summaries:
            links = self._links_for(options.jumps, options.fields)
            self._summaries[key] = Summaries(self.linkage, links.get, key)
        self._summaries[key].check = check
        return self._summaries[key]

    def unit_of(self, function: int) -> range:
        """The functions that share its text: a method and its lambdas, say."""
        first = max(0, function - self.bodies[function].position)
        end = function + 1
        while end < len(self.bodies) and self.bodies[end].position > self.bodies[end - 1].position:
            end += 1
        return range(first, end)

    def assumptions(self, nodes: Mapping[int, Collection[int]]) -> list[tuple[int, Note]]:
        """The calls in a slice whose callees were guessed at."""
        found: dict[tuple[int, Note], None] = {}
        for function in sorted(nodes):
            body, groups = self.bodies[function], self.linkage.calls.callees[function]
            if body.fault:
                message = f"kept whole after an internal error ({body.fault})"
                found[function, Note(*body.function.extent, message)] = None
            for index, node in enumerate(body.index.calls):
                if groups[index].unseen != KNOWN and node in nodes[function]:
                    tokens = body.function.tokens[node]
                    message = self._guess(body, node, groups[index].unseen) if tokens else ""
                    if message:
                        found[function, Note(tokens[0], tokens[1], message)] = None
        return list(found)

    def _guess(self, body: Body, node: int, unseen: int) -> str:
        call = body.function.details[node]
        name = call.name.partition("/")[0] if "/" in call.name[1:] else call.name
        effect = "it may read and write all that its arguments reach"
        if unseen == FOREIGN:
            return f"`{name}` may be implemented outside the workspace, and use all its arguments"
        if unseen == UNKNOWN and call.kind == INDIRECT:
            return f"this pointer may lead to a function outside the workspace; {effect}"
        if unseen == UNKNOWN and name and not self.partial:
            return f"`{name}` has no source or model here; {effect}"
        return ""

    def call_statistics(self) -> tuple[int, int]:
        """How many calls have all their callees or a model, and how many calls there are."""
        groups = self.linkage.calls.groups
        total = sum(len(group.sites) for group in groups)
        return total - sum(len(group.sites) for group in groups if group.unseen == UNKNOWN), total
