"""The accesses to memory that no path of calls leads to, such as an earlier call from outside.

These are the rules of `slicing/shared_state.py`. They look at instructions, and build no graph.
"""

from collections.abc import Container
from functools import cached_property

from slicelens.explanations.directions import Direction
from slicelens.explanations.guesses import pointee_of
from slicelens.ir import ops


class Unordered:
    def __init__(self, direction: Direction) -> None:
        self._forward = direction.forward
        self._far_access = direction.far_access
        self._program = direction.program
        self._linkage = linkage = direction.linkage
        self._calls = linkage.calls
        self._concurrent = direction.summaries.concurrent
        if self._forward:
            self._concurrent |= linkage.lasting.all_late_reads
        self._accessors: dict[int, list[int]] = {}
        self._accesses: dict[int, list[tuple[int, int]]] = {}

    def in_other_threads(self, function: int, node: int, bits: int) -> int:
        """Of the regions that the node touches, those that may be accessed at any time."""
        code = self._program.bodies[function].function
        is_volatile = code.ops[node] == ops.LOAD and code.cells[node].shared
        return bits if is_volatile else bits & self._concurrent

    def left_for(
        self, function: int, bits: int, *, contents: bool = False
    ) -> tuple[int, Container[int]]:
        """Backward: of the regions that are needed at the function's entry, those that an earlier
        call from outside may have written. With them, the functions that cannot have.

        `contents` are what a criterion points to, which the function need not read.
        """
        calls, linkage = self._calls, self._linkage
        lasting = linkage.lasting.held_by if contents else linkage.lasting.read_by
        if function in calls.roots:
            return bits & lasting(function), ()
        if function in calls.also_outside:
            return bits & lasting(function), linkage.points_to.from_main
        return 0, ()

    def later_roots(self, function: int, bits: int) -> list[tuple[int, int]]:
        """Forward: the functions that may be called from outside later, and read the regions that
        this one stores to. Each comes with those that it reads."""
        calls, bits = self._calls, self.with_twins(bits)
        from_main = function in self._linkage.points_to.from_main
        return [
            (root, bits & read)
            for root, read in self._roots
            if bits & read and calls.island[root] == calls.island[function]
            if root in calls.roots or not from_main
        ]

    def at_start(self, function: int) -> list[int]:
        """The initialisers that run before a `main`, or forward the reverse."""
        calls = self._calls
        if self._forward:
            others = calls.mains if function in calls.initialisers else []
        else:
            others = list(calls.initialisers) if function in calls.mains else []
        return [other for other in others if calls.island[other] == calls.island[function]]

    def with_twins(self, bits: int) -> int:
        return self._linkage.regions.with_twins(bits, self._forward)

    def accessors(self, function: int, bits: int) -> list[int]:
        """The functions of this one's program that themselves store to the regions, or forward
        load from them. Those nearest to it in the source come first."""
        island = self._calls.island
        found = [other for other in self.all_accessors(bits) if island[other] == island[function]]
        return sorted(found, key=lambda other: abs(other - function))

    def all_accessors(self, bits: int) -> list[int]:
        """The same in all of the workspace's programs, in no particular order."""
        if bits not in self._accessors:
            effects = self._linkage.effects
            direct = effects.loads if self._forward else effects.stores
            self._accessors[bits] = [each for each, own in enumerate(direct) if own and own & bits]
        return self._accessors[bits]

    def accesses(self, function: int, bits: int) -> list[int]:
        """The function's stores to the regions, or forward its loads, and its calls of unseen
        code that may do the same."""
        if function not in self._accesses:
            self._accesses[function] = self._all_accesses(function)
        return [node for node, own in self._accesses[function] if own & bits]

    def _all_accesses(self, function: int) -> list[tuple[int, int]]:
        program, regions = self._program, self._linkage.regions
        body, touched = program.bodies[function], regions.read if self._forward else regions.written
        found = [
            (node, touched(pointee_of(program, (function, node)), body.function.cells[node]))
            for node, op in enumerate(body.function.ops)
            if op == self._far_access
        ]
        groups = self._calls.callees[function]
        for node, fact, group in zip(body.index.calls, body.facts.calls, groups, strict=True):
            if group.unseen:
                writes, reads = regions.unseen_effects(function, fact, group.unseen)
                found.append((node, reads if self._forward else writes))
        return found

    @cached_property
    def _roots(self) -> list[tuple[int, int]]:
        roots = sorted(self._calls.roots | self._calls.also_outside)
        return [(root, read) for root in roots if (read := self._linkage.lasting.read_by(root))]
