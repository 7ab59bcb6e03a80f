"""Abstract locations, as bits.

A *region* is an extent of an object that some store may write. A store's bits are its regions, and
a load's bits are all the regions that overlap what it reads, so the load may see the store exactly
when their bits intersect. A walk through memory carries such a set.
"""

from collections.abc import Callable, Iterable

from slicelens.graphs.algorithms import components
from slicelens.ir.details import ANY_NAME, EVERYTHING, FUNCTION, GLOBAL, LOCAL, UNBOUNDED, Cell
from slicelens.memory.call_graph import KNOWN, UNKNOWN, CallGraph
from slicelens.memory.facts import NO_POINTER, CallFact
from slicelens.memory.objects import (
    HEAP,
    NOBODY,
    WORLD,
    Extent,
    Object,
    agree,
    extent_of,
    overlap,
    under_name,
)
from slicelens.memory.points_to import PointsTo

_UNNAMED = Cell(size=UNBOUNDED, exact=False)
_WHOLE = Extent(ANY_NAME, 0, UNBOUNDED, False, True, "", "")
_LIBRARY_STATE = 1

Tag = tuple[str, str]
Targets = tuple[int, ...]


class Regions:
    def __init__(
        self, points_to: PointsTo, calls: CallGraph, partial: bool, check: Callable[[], None]
    ) -> None:
        self._points_to = points_to
        self._calls = calls
        self._partial = partial
        self._objects = points_to.inclusion.objects
        self._targets = points_to.inclusion.targets
        self._count = 1
        self._regions: list[dict[str, dict[Extent, int]]] = [{} for _ in self._objects]
        self._written: dict[tuple[Targets, Cell], int] = {}
        self._read: dict[tuple[Targets, Cell], int] = {}
        self._read_at: dict[tuple[int, Cell], int] = {}
        self._masks: dict[Targets, tuple[int, int]] = {}
        self._outside: dict[Cell, int] = {}
        self._number_regions(check)

        self._own = [_bits_of(table) for table in self._regions]
        self._escaped_by_tag: dict[str, dict[Tag, int]] = {}
        self._heap_by_tag: dict[str, dict[Tag, int]] = {}
        self.world = self.killable = 0
        """All that has escaped; all that a store can overwrite for certain."""
        self.owned: dict[int, int] = {}
        """For a function, its locals and what its one run allocates."""
        for index, held in enumerate(self._objects):
            if self._own[index]:
                self._classify(index, held)
        self._reach = self._close_over_contents()

    # What an access touches.

    def written(self, targets: Targets, cell: Cell) -> int:
        bits = self._written.get((targets, cell))
        if bits is None:
            bits = 0
            for index in targets:
                target = self._targets[index]
                if self._objects[target.object].kind != FUNCTION:
                    bits |= self._region(target.object, extent_of(target, cell))
            self._written[targets, cell] = bits
        return bits

    def read(self, targets: Targets, cell: Cell) -> int:
        bits = self._read.get((targets, cell))
        if bits is None:
            bits = 0
            for target in targets:
                if (target, cell) not in self._read_at:
                    self._read_at[target, cell] = self._overlapping(target, cell)
                bits |= self._read_at[target, cell]
            self._read[targets, cell] = bits
        return bits

    def overwritten(self, targets: Targets, cell: Cell) -> int:
        """The regions that a store replaces for certain."""
        if len(targets) != 1 or cell.shared:
            return 0
        target = self._targets[targets[0]]
        extent = extent_of(target, cell)
        if not extent.exact or not self._is_single(self._objects[target.object]):
            return 0
        bits = 0
        for other, bit in self._regions[target.object].get(extent.name, {}).items():
            if extent.low <= other.low and other.high <= extent.high:
                bits |= 1 << bit
        return bits

    def masks(self, targets: Targets) -> tuple[int, int]:
        """The regions of the objects pointed to, and of all that those reach."""
        found = self._masks.get(targets)
        if found is None:
            near = far = 0
            for index in {self._targets[target].object for target in targets}:
                near |= self.world if index == WORLD else self._own[index]
                if self._objects[index].escaped:
                    near |= self._own[WORLD]
                far |= self._reach[index]
            found = self._masks[targets] = near, far
        return found

    def unseen_effects(self, function: int, fact: CallFact, unseen: int) -> tuple[int, int]:
        """What a callee that is not in the workspace may write, and read."""
        writes, reads = self._unseen_writes(function, fact, unseen), 0
        for argument in fact.arguments:
            targets = self._points_to.targets(function, argument)
            reads |= self.read(self._with_contents(targets), EVERYTHING)
        state = self.library_masks(fact, unseen)
        return writes | state[0], reads | state[1] | (self.world if self._partial else 0)

    def library_masks(self, fact: CallFact, unseen: int) -> tuple[int, int]:
        """The globals that an unseen callee may write and read."""
        return (
            self._exported if unseen == UNKNOWN and not fact.call.spares_fields else self._library
        )

    def outside_aliases(self, cell: Cell) -> int:
        """An outside caller may pass in objects that, as far as the workspace shows, never
        escape. These are their regions that a read of an unknown object may meet."""
        bits = self._outside.get(cell)
        if bits is None:
            bits = _by_tag(self._heap_by_tag, cell.name, cell.kind, cell.member)
            self._outside[cell] = bits
        return bits

    def whole_objects(self, bits: int) -> int:
        """For field-insensitive walks."""
        return bits | union(own for own in self._own if own & bits)

    # Construction.

    def _number_regions(self, check: Callable[[], None]) -> None:
        points_to = self._points_to
        for function, facts in enumerate(points_to.facts):
            check()
            for pointer, cell in facts.writes:
                self.written(points_to.targets(function, pointer), cell)
            for fact, group in zip(facts.calls, self._calls.callees[function], strict=True):
                if group.unseen != KNOWN:
                    self._unseen_writes(function, fact, group.unseen)
        library = [i for i, held in enumerate(self._objects) if held.external]
        exported = [i for i, held in enumerate(self._objects) if held.exported]
        self._library = self._global_masks(library)
        self._exported = self._global_masks(library + exported)

    def _global_masks(self, indices: list[int]) -> tuple[int, int]:
        writes = reads = _LIBRARY_STATE
        if any(group.unseen != KNOWN for group in self._calls.groups):
            for index in indices:
                if not self._objects[index].constant:
                    writes |= self._region(index, _WHOLE)
                reads |= _bits_of(self._regions[index])
        return writes, reads

    def _unseen_writes(self, function: int, fact: CallFact, unseen: int) -> int:
        cell = EVERYTHING if unseen == UNKNOWN and not fact.call.spares_fields else _UNNAMED
        bits = self.written((WORLD,), cell) if self._partial else 0
        # A foreign receiver's own state is part of the libraries'.
        for argument in fact.arguments if unseen == UNKNOWN else fact.arguments[1:]:
            if argument != NO_POINTER:
                targets = self._points_to.targets(function, argument)
                targets = self._with_contents(targets) if unseen == UNKNOWN else targets
                variable = [t for t in targets if not self._objects[self._targets[t][0]].constant]
                for target in variable:
                    held = self._targets[target].object
                    if self._objects[held].kind != FUNCTION:
                        bits |= self._region(held, _WHOLE._replace(name=cell.name))
        return bits

    def _with_contents(self, targets: Targets) -> Targets:
        """Whatever an escaped object holds has escaped too."""
        holders = [self._objects[self._targets[target].object] for target in targets]
        if WORLD not in targets and any(held.kind == HEAP or held.holds for held in holders):
            return (WORLD, *targets)
        return targets

    def _region(self, index: int, extent: Extent) -> int:
        extents = self._regions[index].setdefault(extent.name, {})
        if extent not in extents:
            extents[extent] = self._count
            self._count += 1
        return 1 << extents[extent]

    def _is_single(self, held: Object) -> bool:
        if held.kind == LOCAL:
            return not self._calls.recursive[held.owner]
        return held.kind == GLOBAL or (held.single and held.owner in self._calls.run_once)

    def _classify(self, index: int, held: Object) -> None:
        own = self._own[index]
        if held.escaped:
            self.world |= own
        if self._is_single(held):
            self.killable |= own
        if held.owner != NOBODY and (held.kind == LOCAL or held.owner in self._calls.run_once):
            self.owned[held.owner] = self.owned.get(held.owner, 0) | own
        if held.escaped or held.kind == HEAP:
            table = self._escaped_by_tag if held.escaped else self._heap_by_tag
            for name, extents in self._regions[index].items():
                for extent, bit in extents.items():
                    if held.escaped or (held.exposed and not extent.floating) or name:
                        tags, tag = table.setdefault(name, {}), (extent.kind, extent.member)
                        tags[tag] = tags.get(tag, 0) | 1 << bit

    def _overlapping(self, index: int, cell: Cell) -> int:
        if index == WORLD:
            return _by_tag(self._escaped_by_tag, cell.name, cell.kind, cell.member)
        target = self._targets[index]
        extent, held = extent_of(target, cell), self._objects[target.object]
        bits = 0
        for extents in under_name(cell.name, self._regions[target.object]):
            for other, bit in extents.items():
                if overlap(extent, other):
                    bits |= 1 << bit
        if held.escaped and not held.constant:
            unknown = _by_tag(self._escaped_by_tag, cell.name, cell.kind, cell.member)
            bits |= unknown & self._own[WORLD]
        return bits

    def _close_over_contents(self) -> list[int]:
        inclusion = self._points_to.inclusion
        contents = [[WORLD] if held.escaped else inclusion.contents(held) for held in self._objects]
        reach = [0] * len(contents)
        for component in components(contents):
            bits = self.world if WORLD in component else 0
            for index in component:
                for other in contents[index]:
                    bits = _union(bits, reach[other])
                bits = _union(bits, self._own[index])
            for index in component:
                reach[index] = bits
        return reach


def _union(first: int, second: int) -> int:
    """Shares an operand where it can, since these sets are long and mostly alike."""
    both = first | second
    return first if both == first else second if both == second else both


def _bits_of(table: dict[str, dict[Extent, int]]) -> int:
    return union(1 << bit for extents in table.values() for bit in extents.values())


def union(sets: Iterable[int]) -> int:
    bits = 0
    for other in sets:
        bits |= other
    return bits


def _by_tag(table: dict[str, dict[Tag, int]], name: str, kind: str, member: str) -> int:
    return union(
        bits
        for tags in under_name(name, table)
        for tag, bits in tags.items()
        if agree(tag[0], kind) and agree(tag[1], member)
    )
