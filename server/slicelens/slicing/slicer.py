"""A slice, and the running union of slices."""

from collections.abc import Callable, Iterable

from slicelens.runtime.monitor import never_cancelled
from slicelens.slicing import long_function
from slicelens.slicing.core_traversal import CoreTraversal
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program, Site
from slicelens.slicing.traversal import Traversal
from slicelens.slicing.unit_traversal import UnitTraversal

_SMALL_PROGRAM = 8_000
"""Instructions. Up to here, function scope can afford to be cut out of the whole slice."""


def new_traversal(
    program: Program,
    options: Options,
    check: Callable[[], None],
    unit: range | None,
    use_core: bool = False,
) -> Traversal:
    summaries = program.summaries(options, check)
    if unit is not None and (program.partial or program.is_larger_than(_SMALL_PROGRAM)):
        size = len(program.bodies[unit[0]].function.ops)
        is_long = use_core and not program.partial and size >= long_function.LEAST_INSTRUCTIONS
        kind = long_function.LongFunctionTraversal if is_long else UnitTraversal
        return kind(program, summaries, unit)
    if options.traversal == "hrb":
        from slicelens.slicing.two_pass import TwoPassTraversal

        return TwoPassTraversal(summaries)
    return CoreTraversal(program, summaries) if use_core and unit is None else Traversal(summaries)


class Slicer:
    """Each `add` walks only what the earlier ones did not. Unless `use_core` is off, to count a
    paper's edges, it does not walk the program's core again either."""

    def __init__(
        self,
        program: Program,
        options: Options,
        check: Callable[[], None] = never_cancelled,
        *,
        use_core: bool = True,
    ) -> None:
        self.program = program
        self.options = options
        self.check = check
        self._use_core = use_core
        self._traversals: dict[range | None, Traversal] = {}
        self._nodes: dict[int, set[int]] | None = None

    def add(self, sites: Iterable[Site]) -> None:
        self._nodes = None
        by_unit: dict[range | None, list[Site]] = {}
        for site in sites:
            unit = self.program.unit_of(site[0]) if self.options.function_scope else None
            by_unit.setdefault(unit, []).append(site)
        for unit, group in by_unit.items():
            if unit not in self._traversals:
                self._traversals[unit] = new_traversal(
                    self.program, self.options, self.check, unit, self._use_core
                )
            self._traversals[unit].summaries.check = self.check
            self._traversals[unit].add(group)

    @property
    def nodes(self) -> dict[int, set[int]]:
        if self._nodes is None:
            self._nodes = {}
            for unit, traversal in self._traversals.items():
                for function, nodes in traversal.walks.nodes().items():
                    if unit is None or function in unit:
                        self._nodes[function] = nodes
        return self._nodes

    @property
    def edges_traversed(self) -> int:
        """By all requests so far. Finding summary edges is building the graph, and is left out."""
        return sum(traversal.edges() for traversal in self._traversals.values())
