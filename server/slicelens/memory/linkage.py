"""The whole-program analyses, in the order in which they need each other."""

from collections.abc import Callable, Sequence
from typing import Any

from slicelens.ir.details import TypeDeclaration
from slicelens.memory.call_graph import CallGraph
from slicelens.memory.effects import Effects
from slicelens.memory.evidence import Evidence
from slicelens.memory.exceptions import Exceptions
from slicelens.memory.facts import Facts
from slicelens.memory.lasting import LastingState
from slicelens.memory.points_to import PointsTo
from slicelens.memory.provenance import Provenance
from slicelens.memory.regions import Regions
from slicelens.memory.symbols import Symbols

_MANY_REGIONS = 40_000


class Linkage:
    """A function of its arguments, so it serves for as long as they stay equal."""

    def __init__(
        self,
        facts: Sequence[Facts],
        paths: Sequence[str],
        types: Sequence[TypeDeclaration],
        partial: bool,
        named_outside: frozenset[str],
        check: Callable[[], None],
    ) -> None:
        symbols = Symbols(facts, paths, types, bool(named_outside))
        self.points_to = PointsTo(facts, symbols, partial, named_outside, check)
        self.provenance = Provenance(self.points_to, partial, check)
        self.calls = CallGraph(self.points_to, self.provenance)
        self.exceptions = Exceptions(facts, self.calls, partial, check)
        self.regions = Regions(self.points_to, self.provenance, self.calls, partial, check)
        self.evidence = Evidence(self.provenance, self.regions)
        self.effects = Effects(
            self.points_to, self.provenance, self.calls, self.regions, self.exceptions, check
        )
        self.lasting = LastingState(
            self.points_to, self.provenance, self.calls, self.regions, self.effects
        )
        self.points_to.forget_resolutions()
        self.provenance.callees = []
        for memo in self.memos() if self.is_huge else ():
            memo.clear()

    @property
    def is_huge(self) -> bool:
        """Its sets of regions take a gigabyte or so."""
        return self.regions.count > _MANY_REGIONS

    def memos(self) -> list[dict[Any, Any]]:
        """The dictionaries that only save time, and need not be stored."""
        return [
            *self.regions.memos(),
            *self.effects.memos(),
            self.lasting.held,
            self.evidence.known_handed,
        ]
