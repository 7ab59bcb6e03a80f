"""Function scope in a very long function, such as an interpreter's loop or a generated scanner.

It has a core of its own (see `cores.py`), whose hub is the predicate that guards the most.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import Final

from slicelens.graphs.function_graph import FunctionGraph
from slicelens.slicing import hubs
from slicelens.slicing.cores import AT_NODE, Core, Hub
from slicelens.slicing.program import Site
from slicelens.slicing.unit_traversal import UnitTraversal
from slicelens.slicing.walk import WHOLE

LEAST_INSTRUCTIONS = 3_000
_STEPS_TO_THE_HUB: Final = 400
_MOST_KEPT: Final = 16


class LongFunctionTraversal(UnitTraversal):
    def add(self, sites: Iterable[Site]) -> None:
        criteria = list(sites)
        if not self.walks.top_walks:
            kept, key = self.program.cores.of_functions, (self.options, self.unit[0])
            core = kept.get(key)
            graph = self.summaries.linked(self.unit[0]).graph
            hub = core.hub if core else Hub(AT_NODE, self.unit[0], _chief_predicate(graph))
            if self._soon_reaches(hub, criteria):
                if core is None:
                    core = kept[key] = self._find_core(hub)
                    if len(kept) > _MOST_KEPT:
                        del kept[next(iter(kept))]
                hubs.take_over(core, self)
                self.carried = core.carried
        super().add(criteria)

    def _soon_reaches(self, hub: Hub, criteria: list[Site]) -> bool:
        walk = self.summaries.new_walk(hub.place)
        for function, node in criteria:
            if function == hub.place:
                walk.reach(node, ())
        for _ in range(_STEPS_TO_THE_HUB):
            if walk.pending and walk.marks[hub.point] != WHOLE:
                node, stack = walk.pending.pop(0)
                walk.expand(node, stack)
        self.spent += walk.edges
        return walk.marks[hub.point] == WHOLE

    def _find_core(self, hub: Hub) -> Core:
        traversal = UnitTraversal(self.program, self.summaries, self.unit)
        hubs.start_at(hub, traversal)
        traversal.run()
        self.spent += traversal.edges()
        memory = {
            function: walk.memory_seen for function, walk in traversal.walks.top_walks.items()
        }
        return hubs.core_of(traversal, hub)._replace(memory=memory, carried=traversal.carried)


def _chief_predicate(graph: FunctionGraph) -> int:
    """By the number of blocks that depend on it, which share their tuples of guards."""
    blocks = {id(guards): guards for guards in graph.guards}
    counts = Counter(chain.from_iterable(blocks.values()))
    real = [node for node in counts if node and node not in graph.pseudo_predicates]
    return max(real, key=counts.__getitem__, default=0)
