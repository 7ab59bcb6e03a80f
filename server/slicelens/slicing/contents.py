"""Finds the stores to what a criterion points to, such as the characters of a string.

Nothing in the program need read those regions, so no call's read set would let them pass. They
travel in walks of their own, up through the callers, and hand the stores that they find to the
ordinary walks.
"""

from slicelens.slicing import criteria
from slicelens.slicing.boundaries import Boundaries
from slicelens.slicing.shared_state import SharedState
from slicelens.slicing.tags import TaggedWalks
from slicelens.slicing.walk import Walk, memory_port


class ContentSearch:
    def __init__(self, walks: TaggedWalks) -> None:
        self._walks = walks
        self._searchers: dict[int, Walk] = {}
        self._ascended = Boundaries()

    def start(self, function: int, nodes: list[int], shared: SharedState) -> None:
        """Reach the criterion's nodes, and the stores to their contents."""
        summaries = self._walks.summaries
        linkage = summaries.linkage
        wanted = criteria.start(self._walks.top(function), nodes, linkage.regions)
        pending = [(function, node, bits) for node, bits in wanted]
        while pending:
            summaries.check()
            function, node, bits = pending.pop()
            bits = self._search(function, node, bits) & linkage.effects.inputs(function)
            if not bits or not shared.leave_with_contents(function, bits):
                continue
            for group in linkage.calls.groups_of[function]:
                new = self._ascended.at(group).add(memory_port(bits))
                for caller, index in group.sites if new else ():
                    pending.append((caller, summaries.linked(caller).call_nodes[index], bits))

    def _search(self, function: int, node: int, bits: int) -> int:
        """Look before the node. Returns the regions that get to the function's entry."""
        if function not in self._searchers:
            self._searchers[function] = self._walks.new_walk(function)
        searcher, walk = self._searchers[function], self._walks.top(function)
        searcher.read_memory(node, bits)
        searcher.run_memory()
        for store, stack in searcher.pending:
            walk.reach(store, stack)
        walk.pending_calls += searcher.pending_calls
        walk.shared_bits |= searcher.shared_bits
        bits = searcher.exit_bits
        searcher.pending, searcher.pending_calls, searcher.exit_bits = [], [], 0
        return bits
