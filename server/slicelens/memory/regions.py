"""Abstract locations, as bits.

A *region* is an extent of an object that some store may write. A store's bits are its regions, and
a load's bits are all the regions that overlap what it reads, so the load may see the store exactly
when their bits intersect. A walk through memory carries such a set.
"""

from collections.abc import Callable
from typing import Any

from mypy_extensions import mypyc_attr

from slicelens.graphs.algorithms import components, postorder
from slicelens.ir.details import ANY_NAME, FUNCTION, GLOBAL, LOCAL, UNBOUNDED, Cell
from slicelens.memory.bit_sets import either, shared_union, union
from slicelens.memory.call_graph import KNOWN, UNKNOWN, CallGraph
from slicelens.memory.facts import CallFact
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

_WHOLE = Extent(ANY_NAME, 0, UNBOUNDED, False, True, "", "")
_CONTENTS = _WHOLE._replace(name="")
_DAMAGED = _WHOLE._replace(low=-1)
"""What a statement that was not understood writes. Unlike a library, it can name any field."""
_LIBRARY_STATE = 1

Tag = tuple[str, str]
Targets = tuple[int, ...]


@mypyc_attr(serializable=True)
class Regions:
    def __init__(
        self, points_to: PointsTo, calls: CallGraph, partial: bool, check: Callable[[], None]
    ) -> None:
        self._points_to = points_to
        self._calls = calls
        self._partial = partial
        self._objects = points_to.inclusion.objects
        self._targets = points_to.inclusion.targets
        self.count = 1
        self._regions: list[dict[str, dict[Extent, int]]] = [{} for _ in self._objects]
        self._written: dict[tuple[Targets, Cell], int] = {}
        self._read: dict[tuple[Targets, Cell], int] = {}
        self._read_at: dict[tuple[int, Cell], int] = {}
        self._masks: dict[Targets, tuple[int, int]] = {}
        self._held_in: dict[Targets, int] = {}
        self._tagged: dict[tuple[str, str, str], tuple[int, int]] = {}
        self._twins: dict[int, int] = {}
        self._number_regions(check)

        self._own = [_bits_of(table) for table in self._regions]
        self._escaped_by_tag: dict[str, dict[Tag, int]] = {}
        self.world = self.killable = self.in_globals = 0
        """All that has escaped; that a store can overwrite for certain; that is in a global."""
        self.owned: dict[int, int] = {}
        """For a function, its locals and what its one run allocates."""
        for index, held in enumerate(self._objects):
            if self._own[index]:
                self._classify(index, held)
        anything = self._regions[WORLD].get(ANY_NAME, {})
        self._unknown_writes = union(1 << anything[e] for e in (_WHOLE, _DAMAGED) if e in anything)
        self.untyped = union(
            bits
            for tags in self._escaped_by_tag.values()
            for tag, bits in tags.items()
            if not tag[1]
        )
        """The regions of escaped objects that are no particular field."""
        self._reach = self._close_over_contents()
        self.beyond_world = self._reach[WORLD]
        """All that has escaped, and all that it keeps to itself."""
        self.library = union(self._library[1:])
        self.lost = self.held = self.passing = 0
        if any(held.stands_for_field for held in self._objects):
            self._find_state()

    def _find_state(self) -> None:
        """Between two calls from outside, a program's state is in its fields and what they hold.
        The contents of escaped objects are `passing`: what counts of them is also written to the
        objects that stand for fields."""
        self.passing = _LIBRARY_STATE
        for index, held in enumerate(self._objects):
            regions = self._regions[index]
            unnamed = _bits_of({"": regions.get("", {})})
            if index == WORLD:
                self.lost = unnamed
            if held.stands_for_field:
                self.held |= unnamed
            elif held.escaped:
                self.passing |= unnamed
                if _WHOLE in regions.get(ANY_NAME, ()):
                    self.passing |= self._region(index, _WHOLE)

    # What an access touches.

    def written(self, targets: Targets, cell: Cell) -> int:
        bits = self._written.get((targets, cell))
        if bits is None:
            bits = 0
            for index in targets:
                target = self._targets[index]
                held = self._objects[target.object]
                if held.kind != FUNCTION and not (held.stands_for_field and cell.name):
                    bits |= self._region(target.object, extent_of(target, cell))
                for field in () if cell.name else held.fields:
                    bits |= self._region(field, extent_of(self._targets[WORLD], cell))
            self._written[targets, cell] = bits
        return bits

    def read(self, targets: Targets, cell: Cell) -> int:
        bits = self._read.get((targets, cell))
        if bits is None:
            bits = 0
            for target in targets:
                overlapping = self._read_at.get((target, cell))
                if overlapping is None:
                    overlapping = self._read_at[target, cell] = self._overlapping(target, cell)
                bits = shared_union(bits, overlapping)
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
                near = either(near, self.world if index == WORLD else self._own[index])
                if self._behind_world[index] or self._objects[index].escaped:
                    near = shared_union(near, self._own[WORLD])
                for field in self._objects[index].fields:
                    near |= self._own[field]
                far = shared_union(far, self._reach[index])
            found = self._masks[targets] = near, shared_union(far, near)
        return found

    def held_in(self, targets: Targets) -> int:
        """What of the objects pointed to stands for a field."""
        bits = self._held_in.get(targets)
        if bits is None:
            bits = self._held_in[targets] = self.masks(targets)[0] & self.held
        return bits

    def memos(self) -> list[dict[Any, Any]]:
        return [self._written, self._read, self._read_at, self._masks, self._held_in, self._tagged]

    def contents(self, targets: Targets) -> int:
        """What a reader takes for the value of a pointer: the object and all that it reaches. Of
        an unknown object that is only what it holds as an array or collection."""
        seen = {self._targets[target].object for target in targets}
        pending, bits = list(seen), 0
        while pending:
            index = pending.pop()
            held = self._objects[index]
            if index == WORLD:
                continue
            bits |= self._own[index]
            if held.escaped:
                owners = self._points_to.symbols.ancestors(held.name)
                for name in ("", ANY_NAME, *self._points_to.fields.of(owners)):
                    bits |= _bits_of({name: self._regions[WORLD].get(name, {})})
            new = set(held.contents) - seen
            seen |= new
            pending += new
        if WORLD in seen:
            for (_, member), own in self._escaped_by_tag.get("", {}).items():
                bits |= own if not member or self._points_to.fields.exist else 0
        return bits

    def unseen_effects(self, function: int, fact: CallFact, unseen: int) -> tuple[int, int]:
        """What a callee that is not in the workspace may write, and read."""
        writes, reads = self._unseen_writes(function, fact, unseen), 0
        for argument in fact.arguments:
            targets = self._points_to.targets(function, argument)
            reads = either(reads, self.masks(self._with_contents(targets))[1])
        state = self.library_masks(fact, unseen)
        return writes | state[0], reads | state[1] | (self.world if self._partial else 0)

    def library_masks(self, fact: CallFact, unseen: int) -> tuple[int, int]:
        """The globals that an unseen callee may write and read."""
        return (
            self._exported if unseen == UNKNOWN and not fact.call.spares_fields else self._library
        )

    def is_held(self, targets: Targets) -> bool:
        """Whether one of the objects may be in a field of one that has escaped."""
        return any(
            held.stands_for_field or (self._behind_world[index] and not held.escaped)
            for index in (self._targets[target].object for target in targets)
            for held in (self._objects[index],)
        )

    def with_twins(self, bits: int, forward: bool) -> int:
        """An outside caller may pass in objects that, as far as the workspace shows, never escape.
        So between calls, a field of an unknown object is also that field of theirs."""
        for unknown, known in self._twins.items():
            if forward and bits & known:
                bits |= 1 << unknown
            elif not forward and bits >> unknown & 1:
                bits |= known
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
        for index, held in enumerate(self._objects):
            if held.stands_for_field:
                self._region(index, _CONTENTS)
            elif points_to.open and held.kind == HEAP and not held.escaped:
                self._pair_with_world(index, held)
        library = [i for i, held in enumerate(self._objects) if held.external]
        exported = [i for i, held in enumerate(self._objects) if held.exported]
        self._library = self._global_masks(library)
        self._exported = self._global_masks(library + exported)

    def _pair_with_world(self, index: int, held: Object) -> None:
        for name, extents in self._regions[index].items():
            if name != ANY_NAME and (name or (held.exposed and not self._points_to.fields.exist)):
                for extent, bit in extents.items():
                    twin = Extent(name, 0, UNBOUNDED, False, True, extent.kind, extent.member)
                    unknown = self._region(WORLD, twin).bit_length() - 1
                    self._twins[unknown] = self._twins.get(unknown, 0) | 1 << bit

    def _global_masks(self, indices: list[int]) -> tuple[int, int]:
        writes = reads = _LIBRARY_STATE
        if any(group.unseen != KNOWN for group in self._calls.groups):
            for index in indices:
                if not self._objects[index].constant:
                    writes |= self._region(index, _WHOLE)
                reads |= _bits_of(self._regions[index])
        return writes, reads

    def _unseen_writes(self, function: int, fact: CallFact, unseen: int) -> int:
        call = fact.call
        if unseen != UNKNOWN or call.spares_fields:
            extents = [_CONTENTS]
        elif call.name:
            members = self._points_to.fields.accessed_by(call.name)
            extents = [_WHOLE, *[_WHOLE._replace(member=member) for member in members]]
        else:
            extents = [_DAMAGED]
        written = {WORLD} if self._partial else set()
        for position, argument in enumerate(fact.arguments):
            targets = self._points_to.targets(function, argument)
            for target in self._with_contents(targets) if unseen == UNKNOWN else targets:
                index = self._targets[target].object
                # A foreign receiver's own state is part of the libraries'.
                if position or unseen == UNKNOWN or self._objects[index].stands_for_field:
                    written.update((index, *self._objects[index].fields))
        return union(
            self._region(index, extent)
            for index in sorted(written)
            if self._objects[index].kind != FUNCTION and not self._objects[index].constant
            for extent in extents
        )

    def _with_contents(self, targets: Targets) -> Targets:
        """Whatever an escaped object holds has escaped too."""
        holders = [self._objects[self._targets[target].object] for target in targets]
        if WORLD not in targets and any(held.kind == HEAP or held.holds for held in holders):
            return (WORLD, *targets)
        return targets

    def _region(self, index: int, extent: Extent) -> int:
        if self._objects[index].stands_for_field and not self._points_to.effort.tells_escaped_apart:
            extent = _CONTENTS
        extents = self._regions[index].setdefault(extent.name, {})
        if extent not in extents:
            extents[extent] = self.count
            self.count += 1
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
        if held.kind == GLOBAL and not held.external and not held.constant:
            self.in_globals |= own
        if held.owner != NOBODY and (held.kind == LOCAL or held.owner in self._calls.run_once):
            self.owned[held.owner] = self.owned.get(held.owner, 0) | own
        for name, extents in self._regions[index].items() if held.escaped else ():
            for extent, bit in extents.items():
                tags, tag = self._escaped_by_tag.setdefault(name, {}), (extent.kind, extent.member)
                tags[tag] = tags.get(tag, 0) | 1 << bit

    def _overlapping(self, index: int, cell: Cell) -> int:
        if index == WORLD:
            return self._escaped_like(cell)[0]
        target = self._targets[index]
        extent, held = extent_of(target, cell), self._objects[target.object]
        bits = 0
        for extents in under_name(cell.name, self._regions[target.object]):
            for other, bit in extents.items():
                if overlap(extent, other):
                    bits |= 1 << bit
        if held.escaped and not held.constant:
            bits = either(bits, self._escaped_like(cell)[1])
        elif self._behind_world[target.object]:
            bits |= self._unknown_writes  # Unknown code gets past closed fields.
        return bits

    def _escaped_like(self, cell: Cell) -> tuple[int, int]:
        """The regions that agree with the cell: of all escaped objects, and of `WORLD` itself."""
        key = cell.name, cell.kind, cell.member
        found = self._tagged.get(key)
        if found is None:
            bits = _by_tag(self._escaped_by_tag, *key)
            found = self._tagged[key] = bits, bits & self._own[WORLD]
        return found

    def _close_over_contents(self) -> list[int]:
        contents = [[WORLD] if held.escaped else held.contents for held in self._objects]
        contents[WORLD] = list(self._objects[WORLD].contents)
        contents[WORLD] += [i for i, held in enumerate(self._objects) if held.stands_for_field]
        self._behind_world = bytearray(len(contents))
        postorder(contents, WORLD, self._behind_world)
        reach = [0] * len(contents)
        for component in components(contents):
            bits = self.world if WORLD in component else 0
            for index in component:
                for other in contents[index]:
                    bits = shared_union(bits, reach[other])
                bits = shared_union(bits, self._own[index])
            for index in component:
                reach[index] = bits
        return reach


def _bits_of(table: dict[str, dict[Extent, int]]) -> int:
    return union(1 << bit for extents in table.values() for bit in extents.values())


def _by_tag(table: dict[str, dict[Tag, int]], name: str, kind: str, member: str) -> int:
    return union(
        bits
        for tags in under_name(name, table)
        for tag, bits in tags.items()
        if agree(tag[0], kind) and agree(tag[1], member)
    )
