"""Finds the stores to what a criterion points to, such as the characters of a string.

Nothing in the program need read those regions, so no call's read set would let them pass. They
travel in walks of their own, up through the callers, and hand the stores that they find to the
ordinary walks.
"""

from functools import partial

from slicelens.slicing import criteria
from slicelens.slicing.boundaries import Boundaries
from slicelens.slicing.shared_state import SharedState
from slicelens.slicing.tags import TaggedWalks
from slicelens.slicing.walk import Walk, memory_port


class ContentSearch:
    def __init__(self, walks: TaggedWalks) -> None:
        self._walks = walks
        self._searchers: dict[Walk, Walk] = {}
        self._ascended = Boundaries()

    def start(self, function: int, nodes: list[int], shared: SharedState) -> None:
        """Reach the criterion's nodes, and the stores to their contents."""
        regions = self._walks.summaries.linkage.regions
        wanted = criteria.start(self._walks.top(function), nodes, regions)
        self._follow([(function, node, bits) for node, bits in wanted], shared)

    def _follow(self, pending: list[tuple[int, int, int]], shared: SharedState) -> None:
        summaries, fence = self._walks.summaries, self._walks.fence
        linkage = summaries.linkage
        while pending:
            summaries.check()
            function, node, bits = pending.pop()
            bits = self._search(function, node, bits) & linkage.effects.inputs(function)
            if not bits:
                continue
            shared.leave(function, bits, bits & linkage.lasting.held_by(function))
            for group in linkage.calls.groups_of[function]:
                new = self._ascended.at(group).add(memory_port(bits))
                for caller, call in group.sites if new else ():
                    if fence.is_open(caller):
                        pending.append((caller, summaries.linked(caller).call_nodes[call], bits))
                    else:
                        fence.hold(caller, partial(self._resume, caller, call, bits, shared))

    def _resume(self, caller: int, call: int, bits: int, shared: SharedState) -> None:
        node = self._walks.summaries.linked(caller).call_nodes[call]
        self._follow([(caller, node, bits)], shared)

    def _search(self, function: int, node: int, bits: int) -> int:
        """Look before the node. Returns the regions that get to the function's entry."""
        walk = self._walks.top_at(function, node)
        if walk not in self._searchers:
            self._searchers[walk] = self._walks.new_searcher(function)
        searcher = self._searchers[walk]
        searcher.read_memory(node, bits)
        searcher.run_memory()
        for store, stack in searcher.pending:
            walk.reach(store, stack)
        walk.pending_calls += searcher.pending_calls
        walk.shared_bits |= searcher.shared_bits
        walk.interleaved_bits |= searcher.interleaved_bits
        bits = searcher.exit_bits
        searcher.pending, searcher.pending_calls, searcher.exit_bits = [], [], 0
        return bits
