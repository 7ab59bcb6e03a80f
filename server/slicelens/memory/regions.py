"""Abstract locations, as bits.

A *region* is some memory that a store may write. A store's bits are its regions, and a load's bits
are all the regions that overlap what it reads, so the load may see the store exactly when their
bits intersect. A walk through memory carries such a set.

Where the points-to analysis knows the object, a region is an extent of it. Elsewhere it is one of
`EscapedRegions`.
"""

from collections.abc import Callable
from typing import Any, Final

from mypy_extensions import mypyc_attr

from slicelens.graphs.algorithms import components, postorder
from slicelens.ir.details import (
    ANY_NAME,
    EVERYTHING,
    FUNCTION,
    GLOBAL,
    LOCAL,
    UNBOUNDED,
    Call,
    Cell,
)
from slicelens.memory.bit_sets import either, positions, shared_union, union, without
from slicelens.memory.call_graph import CallGraph
from slicelens.memory.escaped import (
    ELEMENTS,
    UNSEEN,
    UNSEEN_ANYWHERE,
    WORKSPACE,
    EscapedRegions,
    Numbering,
)
from slicelens.memory.facts import CallFact
from slicelens.memory.objects import (
    HEAP,
    NOBODY,
    WORLD,
    Extent,
    Object,
    extent_of,
    overlap,
    under_name,
)
from slicelens.memory.points_to import KNOWN, UNKNOWN, PointsTo
from slicelens.memory.provenance import Pointee, Provenance
from slicelens.memory.unseen import UnseenCode, may_touch_anything

_WHOLE: Final = Extent(ANY_NAME, 0, UNBOUNDED, False, True, "", "")

_UnseenCall = tuple[Call, int, tuple[Pointee, ...]]


@mypyc_attr(serializable=True)
class Regions:
    def __init__(
        self,
        points_to: PointsTo,
        provenance: Provenance,
        calls: CallGraph,
        partial: bool,
        check: Callable[[], None],
    ) -> None:
        self._points_to = points_to
        self._provenance = provenance
        self.unseen = UnseenCode(points_to, provenance)
        self._calls = calls
        self._partial = partial
        self._objects = points_to.inclusion.objects
        self._targets = points_to.inclusion.targets
        self._numbering = Numbering()
        self._library_state = self._numbering.new()
        self.escaped = EscapedRegions(provenance, self._numbering)
        self._regions: list[dict[str, dict[Extent, int]]] = [{} for _ in self._objects]
        self._written: dict[tuple[Pointee, Cell], int] = {}
        self._read: dict[tuple[Pointee, Cell], int] = {}
        self._read_at: dict[tuple[int, Cell], int] = {}
        self._masks: dict[Pointee, tuple[int, int]] = {}
        self._unseen_writes: dict[_UnseenCall, int] = {}
        self._unseen_reads: dict[_UnseenCall, int] = {}
        self._twins: dict[int, int] = {}
        """By the position of an escaped region. See `with_twins`."""
        self.fields = 0
        """The regions of declared fields."""
        self._number_regions(check)
        self.count = self._numbering.count
        self._have_twins = union([1 << position for position in self._twins])
        self._are_twins = union(self._twins.values())

        self._own = [_bits_of(table) for table in self._regions]
        self.world = self._own[WORLD] = self.escaped.own
        """All that has escaped."""
        self.killable = 0
        """What a store can overwrite for certain."""
        self.owned: dict[int, int] = {}
        """For a function, its locals and what its one run allocates."""
        for index, held in enumerate(self._objects):
            if self._own[index]:
                self._classify(index, held)
        self._reach = self._close_over_contents()
        self.beyond_world = self._reach[WORLD]
        """All that has escaped, and all that it keeps to itself."""
        self.library = self._library[1]
        self.passing = self.escaped.passing | self._library[0]
        """What one call from outside does not leave for the next: the contents of mere arguments,
        and what unseen code does to the state of libraries."""

    # What an access touches.

    def written(self, pointee: Pointee, cell: Cell) -> int:
        bits = self._written.get((pointee, cell))
        if bits is None:
            bits = shared = 0
            known = self._provenance.as_member(pointee, cell)
            for index in pointee.targets:
                target = self._targets[index]
                held = self._objects[target.object]
                if index == WORLD:
                    bits |= self._store_to_unknown(pointee, cell)
                elif held.kind != FUNCTION:
                    bit = self._region(target.object, extent_of(target, known))
                    bits |= bit
                    if held.is_shared():
                        shared |= bit
                    elif held.kind == HEAP and self._points_to.open and (cell.name or held.exposed):
                        for position in positions(self._store_to_unknown(pointee, cell)):
                            self._twins[position] = self._twins.get(position, 0) | bit
            if shared and self._is_whole_instance(pointee, cell):
                for field in self.unseen.fields_of(pointee.sources):
                    self.escaped.include(shared, field.name, "", field.member, 0)
                self.escaped.include(shared, "", "", "", pointee.sources)
            elif shared:
                sources = self._provenance.of_access(pointee, cell)
                self.escaped.include(shared, cell.name, cell.kind, cell.member, sources)
            if cell.name or cell.field:
                self.fields |= bits
            self._written[pointee, cell] = bits
        return bits

    def _store_to_unknown(self, pointee: Pointee, cell: Cell) -> int:
        sources = self._provenance.of_access(pointee, cell)
        if self._is_whole_instance(pointee, cell):
            return self.escaped.store_all(sources, self.unseen.fields_of(sources), WORKSPACE)
        return self.escaped.store(cell, sources)

    def _is_whole_instance(self, pointee: Pointee, cell: Cell) -> bool:
        """All fields of an object whose class is known, as `clone` copies them."""
        is_whole = cell.name == ANY_NAME and not cell.member and not self._partial
        return is_whole and bool(pointee.sources & self._provenance.sources.types)

    def read(self, pointee: Pointee, cell: Cell) -> int:
        bits = self._read.get((pointee, cell))
        if bits is None:
            bits, known = 0, self._provenance.as_member(pointee, cell)
            for index in pointee.targets:
                if index != WORLD:
                    bits = shared_union(bits, self._overlapping(index, known))
            visible = self._visible_escaped(pointee)
            if visible and self._is_whole_instance(pointee, cell):
                fields = self.unseen.fields_of(pointee.sources)
                bits |= visible & self.escaped.load_all(pointee.sources, fields)
            elif visible:
                bits = either(bits, visible & self.escaped.load(pointee, cell))
            self._read[pointee, cell] = bits
        return bits

    def _visible_escaped(self, pointee: Pointee) -> int:
        """Of all that has escaped, what may be the same memory, whatever its class and sources."""
        if pointee.targets[:1] == (WORLD,):
            return self.world
        visible = 0
        for target in pointee.targets:
            index = self._targets[target].object
            if self._objects[index].is_shared() and not self._objects[index].constant:
                return self.escaped.own
            if self._behind_world[index]:
                visible = self.escaped.unseen  # It gets past closed fields.
        return visible

    def _overlapping(self, index: int, cell: Cell) -> int:
        bits = self._read_at.get((index, cell))
        if bits is None:
            target, bits = self._targets[index], 0
            extent = extent_of(target, cell)
            for extents in under_name(cell.name, self._regions[target.object]):
                for other, bit in extents.items():
                    if overlap(extent, other):
                        bits |= 1 << bit
            self._read_at[index, cell] = bits
        return bits

    def overwritten(self, pointee: Pointee, cell: Cell) -> int:
        """The regions that a store replaces for certain."""
        if len(pointee.targets) != 1 or cell.shared:
            return 0
        target = self._targets[pointee.targets[0]]
        extent = extent_of(target, cell)
        if not extent.exact or not self._is_single(self._objects[target.object]):
            return 0
        bits = 0
        for other, bit in self._regions[target.object].get(extent.name, {}).items():
            if extent.low <= other.low and other.high <= extent.high:
                bits |= 1 << bit
        return bits

    def masks(self, pointee: Pointee) -> tuple[int, int]:
        """The regions of the objects pointed to, and of all that those reach."""
        found = self._masks.get(pointee)
        if found is None:
            near = far = 0
            for index in {self._targets[target].object for target in pointee.targets}:
                if index != WORLD:
                    near = either(near, self._own[index])
                far = shared_union(far, self._reach[index])
            visible = self._visible_escaped(pointee)
            if visible:
                near |= self.escaped.narrowed(visible, self._provenance.meeting(pointee.sources))
            found = self._masks[pointee] = near, shared_union(far, near)
        return found

    def contents(self, pointee: Pointee) -> int:
        """What a reader takes for the value of a pointer: the object and all that it reaches. Of
        an unknown object that is only what it holds as an array, a string or a collection."""
        bits = 0
        for index in self._known_objects(pointee):
            held = self._objects[index]
            bits |= self._own[index]
            if held.escaped:
                owners = self._points_to.symbols.ancestors(held.name)
                fields = [each for owner in owners for each in self._points_to.fields.of(owner)]
                bits |= self.escaped.load_all(0, fields) & self.escaped.own
        if self.masks(pointee)[1] & self.escaped.own or self._visible_escaped(pointee):
            sources, inside = pointee.sources, self._provenance.contents
            own = without(sources, self._provenance.sources.libraries)
            sources |= union([inside.get(each, 0) for each in positions(own)])
            bits |= self.escaped.with_sources(sources)
        return bits

    def _known_objects(self, pointee: Pointee) -> set[int]:
        """The objects that the pointer leads to, without going through `WORLD`."""
        seen = {self._targets[target].object for target in pointee.targets} | {WORLD}
        pending = list(seen - {WORLD})
        while pending:
            new = set(self._objects[pending.pop()].contents) - seen
            seen |= new
            pending += new
        return seen - {WORLD}

    def with_twins(self, bits: int, forward: bool) -> int:
        """An outside caller may pass in objects that, as far as the workspace shows, never escape.
        So between calls, a field of an unknown object is also that field of theirs: its *twin*."""
        if not forward:
            return bits | union([self._twins[each] for each in positions(bits & self._have_twins)])
        if bits & self._are_twins:
            for unknown, known in self._twins.items():
                if bits & known:
                    bits |= 1 << unknown
        return bits

    def whole_objects(self, bits: int) -> int:
        """For field-insensitive walks."""
        return bits | union(own for own in self._own if own & bits)

    def describe(self, position: int) -> str:
        """A region in words, for those who look into what makes slices large."""
        names = self._provenance.sources.names
        for signature, bit in self.escaped.regions.items():
            if bit.bit_length() == position + 1:
                sources = [names[each] for each in positions(signature.sources) if each in names]
                what = signature.name or "/".join(sources[-3:]) or "elements"
                return f"`{what}`" + " by unseen code" * (signature.writer != WORKSPACE)
        for held, own, table in zip(self._objects, self._own, self._regions, strict=True):
            if own >> position & 1:
                name = next(name for name, extents in table.items() if position in extents.values())
                return f"`{name if name not in ('', ANY_NAME) else held.name or 'a heap block'}`"
        return "the libraries' own state"

    def memos(self) -> list[dict[Any, Any]]:
        return [self._read, self._read_at, self._masks, self._unseen_reads]

    # Unseen code.

    def unseen_effects(self, function: int, fact: CallFact, unseen: int) -> tuple[int, int]:
        """What a callee that is not in the workspace may write, and read."""
        key = self._unseen_call(function, fact, unseen)
        reads = self._unseen_reads.get(key)
        if reads is None:
            if self._partial or may_touch_anything(fact.call):
                reads = union([self.masks(each)[1] for each in key[2]])
                if self._partial or any(each.targets for each in key[2]):
                    reads |= self.world
            else:
                _, reach, kept, accessed = self.unseen.contract(fact.call, unseen, key[2])
                if reach.read < 0:
                    reach.read = self.escaped.load_all(reach.sources, reach.fields)
                reads = reach.read | self.escaped.load_all(kept, accessed)
                for argument in key[2]:
                    reads |= union([self._own[each] for each in self._known_objects(argument)])
            self._unseen_reads[key] = reads
        state = self.library_masks(fact, unseen)
        return self._unseen_writes[key] | state[0], reads | state[1]

    def library_masks(self, fact: CallFact, unseen: int) -> tuple[int, int]:
        """The globals that an unseen callee may write and read."""
        return (
            self._exported if unseen == UNKNOWN and not fact.call.spares_fields else self._library
        )

    def _unseen_call(self, function: int, fact: CallFact, unseen: int) -> _UnseenCall:
        arguments = [self._provenance.pointee(function, each) for each in fact.arguments]
        return fact.call, unseen, tuple(arguments)

    def _number_unseen_writes(self, key: _UnseenCall) -> int:
        call, unseen, arguments = key
        if self._partial or may_touch_anything(call):
            return self.escaped.store(EVERYTHING, 0, UNSEEN_ANYWHERE)
        reach, _, kept, accessed = self.unseen.contract(call, unseen, arguments)
        if reach.written < 0:
            is_all = reach.sources == self._provenance.everything
            writer = UNSEEN_ANYWHERE if is_all else UNSEEN
            reach.written = self.escaped.store_all(reach.sources, reach.fields, writer)
        bits = reach.written | self.escaped.store_all(0, accessed, UNSEEN)
        return bits | self.escaped.passing_store(ELEMENTS, kept, UNSEEN_ANYWHERE)

    # Construction.

    def _number_regions(self, check: Callable[[], None]) -> None:
        for function, facts in enumerate(self._points_to.facts):
            check()
            for pointer, cell in facts.writes:
                self.written(self._provenance.pointee(function, pointer), cell)
            for fact, group in zip(facts.calls, self._calls.callees[function], strict=True):
                if group.unseen != KNOWN:
                    key = self._unseen_call(function, fact, group.unseen)
                    if key not in self._unseen_writes:
                        self._unseen_writes[key] = self._number_unseen_writes(key)
        library = [i for i, held in enumerate(self._objects) if held.external]
        exported = [i for i, held in enumerate(self._objects) if held.exported]
        self._library = self._global_masks(library)
        self._exported = self._global_masks(library + exported)

    def _global_masks(self, indices: list[int]) -> tuple[int, int]:
        writes = reads = self._library_state
        if any(group.unseen != KNOWN for group in self._calls.groups):
            for index in indices:
                if not self._objects[index].constant:
                    writes |= self._region(index, _WHOLE)
                reads |= _bits_of(self._regions[index])
        return writes, reads

    def _region(self, index: int, extent: Extent) -> int:
        extents = self._regions[index].setdefault(extent.name, {})
        if extent not in extents:
            extents[extent] = self._numbering.new().bit_length() - 1
        return 1 << extents[extent]

    def _is_single(self, held: Object) -> bool:
        if held.kind == LOCAL:
            return not self._calls.recursive[held.owner]
        return held.kind == GLOBAL or (held.single and held.owner in self._calls.run_once)

    def _classify(self, index: int, held: Object) -> None:
        own = self._own[index]
        if held.is_shared():
            self.world |= own
        if self._is_single(held):
            self.killable |= own
        if held.owner != NOBODY and (held.kind == LOCAL or held.owner in self._calls.run_once):
            self.owned[held.owner] = self.owned.get(held.owner, 0) | own

    def _close_over_contents(self) -> list[int]:
        contents = [[WORLD] if held.escaped else held.contents for held in self._objects]
        contents[WORLD] = list(self._objects[WORLD].contents)
        self._behind_world = bytearray(len(contents))
        postorder(contents, WORLD, self._behind_world)
        reach = [0] * len(contents)
        for component in components(contents):
            bits = self.world if WORLD in component else 0
            for index in component:
                for other in contents[index]:
                    bits = shared_union(bits, reach[other])
                bits = shared_union(bits, self._own[index])
                if self._objects[index].findable:
                    bits = shared_union(bits, self.escaped.own)
                elif self._behind_world[index]:
                    bits = shared_union(bits, self.escaped.unseen)
            for index in component:
                reach[index] = bits
        return reach


def _bits_of(table: dict[str, dict[Extent, int]]) -> int:
    return union(1 << bit for extents in table.values() for bit in extents.values())
