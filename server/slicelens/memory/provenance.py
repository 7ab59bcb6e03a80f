"""Where each pointer may come from, and so which accesses through unknown pointers can meet.

Two accesses to declared fields meet if it is the same field. Any other pair needs evidence in the
code, which is a source in common:

    *q = 1         meets p->x      if q may come from &r->x
    memset(b, ..)  meets p->x      if b may come from a pointer to p's struct, or the reverse
    t->tag = 1     meets s->tag    if one struct is converted to the other, and both lie alike
    list.add(x)    meets a[i]      if both may come from one allocation, field or outside argument
"""

from collections.abc import Callable
from typing import Final

from mypy_extensions import mypyc_attr

from slicelens.ir.details import UNBOUNDED, UNKNOWN_FIELD, Cell
from slicelens.memory.bit_sets import either, positions, union, without
from slicelens.memory.facts import NO_POINTER
from slicelens.memory.fields import owner_of
from slicelens.memory.indirect_calls import IndirectCalls
from slicelens.memory.libraries import Libraries
from slicelens.memory.pointer_flow import PointerFlow
from slicelens.memory.points_to import PointsTo
from slicelens.memory.sources import OUTSIDE, Sources

_BYTE: Final = 8


@mypyc_attr(serializable=True)
class Pointee:
    """All that is known of what a pointer points to. Equal ones are the same object."""

    def __init__(self, targets: tuple[int, ...], sources: int) -> None:
        self.targets = targets
        """From the points-to analysis. With `WORLD` among them, only the `sources` tell."""
        self.sources = sources


@mypyc_attr(serializable=True)
class Provenance:
    def __init__(self, points_to: PointsTo, partial: bool, check: Callable[[], None]) -> None:
        self.sources = sources = Sources()
        self._is_partial = partial
        self._fields = points_to.fields
        flow = PointerFlow(points_to, sources, check)
        libraries, graph = Libraries(flow), flow.graph
        self._unknown_member = sources.member(UNKNOWN_FIELD)
        self._members: dict[str, int] = {}
        for position in positions(sources.members):
            owner = owner_of(sources.names[position])
            self._members[owner] = self._members.get(owner, 0) | 1 << position
        indirect = IndirectCalls(flow, libraries)
        _solve(flow, libraries, indirect)
        indirect.give_up_on_empty()
        _solve(flow, libraries, indirect)
        self.callees, self.hooks = flow.callees, indirect.hooks
        self.classes = sources.types if points_to.symbols.has_classes else 0
        """An object of the workspace's own classes has named fields, and no elements."""
        self.everything = (1 << sources.count) - 1
        self._structs = {name: graph.sets[vertex] for name, vertex in flow.structs.items()}
        """For each struct, the sources of the pointers that its members are accessed through."""
        self._scalars, self.globals, self.exported = flow.scalars, flow.globals, flow.exported
        self._strayed = _strayed_members(flow)
        self.contents = graph.all_contents()
        """By a source's position, the sources of its elements."""
        self.fields = {name: graph.sets[vertex] for name, vertex in flow.fields.items()}
        self.kept: dict[str, int] = {}
        """For each library, all that it may have kept or may find by name."""
        self.callbacks: dict[str, set[int]] = {}
        self._kept_by_source: dict[int, int] = {}
        self._own_structs = dict(self._structs)
        """The same without what only a library's results may point to."""
        for name, library in libraries.by_name.items():
            self.kept[name] = graph.sets[library.seen.vertex] | library.source
            self._kept_by_source[library.source] = without(self.kept[name], OUTSIDE)
            self.callbacks[name] = library.callbacks
            for struct, whole in self._structs.items():
                if whole & library.source:  # What it hands out may be what it was given.
                    self._structs[struct] = whole | graph.sets[library.given.vertex]
        self._exposed = without(graph.sets[libraries.outside.seen.vertex], sources.types | OUTSIDE)
        """What outside callers may pass back in. That a struct is among it is no evidence that
        their other arguments are its bytes."""
        self.members_passed_in = union(
            [bits for name, bits in self._members.items() if self._structs.get(name, 0) & OUTSIDE]
        )
        """The members of the structs that outside callers may pass."""
        self.lasting = self._find_lasting(flow)
        """The sources that a field or a global may lead to, and so outlive a call from outside."""
        self._nothing = Pointee((), 0)
        self._pointees = self._gather(points_to, flow)
        self._members_at: dict[int, int] = {}

    def pointee(self, function: int, pointer: int) -> Pointee:
        return self._nothing if pointer == NO_POINTER else self._pointees[function][pointer]

    def _gather(self, points_to: PointsTo, flow: PointerFlow) -> list[list[Pointee]]:
        alike: dict[tuple[tuple[int, ...], int], Pointee] = {((), 0): self._nothing}
        table = []
        for function, facts in enumerate(points_to.facts):
            row = []
            for pointer in range(facts.pointers):
                targets = points_to.targets(function, pointer)
                bits = flow.graph.sets[flow.first[function] + pointer]
                if targets and self._is_partial:
                    bits = self.everything
                elif targets and not bits:
                    bits = self.sources.libraries
                found = alike.get((targets, bits))
                if found is None:
                    found = alike[targets, bits] = Pointee(targets, bits)
                row.append(found)
            table.append(row)
        return table

    def _find_lasting(self, flow: PointerFlow) -> int:
        sources = self.sources
        found = union(self.fields.values()) | flow.lasting | flow.globals
        found |= sources.members | sources.types
        new = found = without(found, sources.libraries)
        while new:
            inside = union(self.contents.get(source, 0) for source in positions(new))
            new = without(inside, found | sources.libraries)
            found |= new
        return self.everything if self._is_partial else found

    def of_access(self, pointee: Pointee, cell: Cell) -> int:
        """The sources that stand for the memory which an access touches."""
        if cell.field == UNKNOWN_FIELD:
            return pointee.sources | self._unknown_member
        if cell.field:
            return self.sources.member(cell.field)
        bits = pointee.sources
        # Bytes may go on past a member, as in `memset(&p->first, 0, size_of_the_rest)`.
        for position in positions(bits & (self._strayed if cell.kind else self._scalars)):
            bits |= self.sources.type(owner_of(self.sources.names[position]))
        # A number that is accessed through a cast is no text. It may lie in an outside struct.
        if bits & OUTSIDE and not cell.kind and _BYTE < cell.size < UNBOUNDED:
            bits |= self.members_passed_in
        return bits

    def as_member(self, pointee: Pointee, cell: Cell) -> Cell:
        """`*q` is an access to `x` itself, if `q` can only be some `&p->x`."""
        bits = pointee.sources
        is_member = bits.bit_count() == 1 and bits & self._scalars and not bits & self._strayed
        if is_member and cell.kind and not cell.member:
            field = self._fields.by_name.get(self.sources.names[bits.bit_length() - 1])
            if field is not None:
                return cell._replace(member=field.member)
        return cell

    def is_passed_in(self, field: str) -> bool:
        return bool(self.sources.member(field) & self.members_passed_in)

    def meeting_field(self, name: str) -> list[int]:
        """The sources of the accesses that may touch that member of a struct. See `meeting`."""
        owner, own = owner_of(name), self.sources.member(name)
        if self._is_partial:
            return [without(self.everything, self._members[owner]), own]
        whole = without(self._structs[owner], self.sources.libraries)
        related = without(self._members_of_structs_at(whole), self._members[owner])
        return [own | self._keepers(whole | own), whole, related]

    def meeting(self, bits: int) -> list[int]:
        """The sources of the accesses that may touch what a pointer with these points to. They
        come in parts, since the large ones are the same for many pointers."""
        bits = without(bits, self.classes)
        parts = [bits]
        for source, kept in self._kept_by_source.items():
            if bits & source:
                parts.append(kept)
        if self._structs:
            parts += [self._members_of_structs_at(part) for part in parts]
        for position in positions(bits & self.sources.members):
            whole = self._structs.get(owner_of(self.sources.names[position]), 0)
            parts.append(without(whole, self.sources.libraries))
        parts.append(self._keepers(union(parts)) | (OUTSIDE if bits & self._exposed else 0))
        if bits & OUTSIDE:
            parts.append(self._exposed)
        return parts

    def meeting_evidently(self, bits: int) -> list[int]:
        """The same without what libraries and outside callers may do."""
        bits = without(bits, self.classes | self.sources.libraries)
        parts = [bits]
        parts += [self._members[name] for name, whole in self._own_structs.items() if whole & bits]
        for position in positions(bits & self.sources.members):
            whole = self._own_structs.get(owner_of(self.sources.names[position]), 0)
            parts.append(without(whole, self.sources.libraries))
        return parts

    def structs_at(self, bits: int) -> list[str]:
        """The structs that a pointer with these sources may point to, or into."""
        known = without(bits, self.sources.libraries)
        return [name for name, whole in self._structs.items() if whole & known]

    def _members_of_structs_at(self, bits: int) -> int:
        found = self._members_at.get(bits)
        if found is None:
            found = 0
            for name in self.structs_at(bits):
                found = either(found, self._members[name])
            self._members_at[bits] = found
        return found

    def _keepers(self, bits: int) -> int:
        """A pointer that a library hands out may point to anything that it has kept."""
        known = without(bits, self.sources.libraries)
        return union([source for source, kept in self._kept_by_source.items() if kept & known])


def _solve(flow: PointerFlow, libraries: Libraries, indirect: IndirectCalls) -> None:
    while flow.graph.solve():
        libraries.grow()
        _link_punned_fields(flow)
        indirect.grow()


def _strayed_members(flow: PointerFlow) -> int:
    """The members that are no arrays, and yet are used as the start of one: `(&p->x)[i]`."""
    bits = 0
    for facts, first in zip(flow.points_to.facts, flow.first, strict=False) if flow.scalars else ():
        moved = [p for p, shift, _ in facts.offsets if shift.offset or not shift.exact]
        moved += [
            pointer
            for pointer, cell in (*facts.reads, *facts.writes)
            if cell.kind and (cell.offset or not cell.exact) and pointer != NO_POINTER
        ]
        for pointer in moved:
            bits = either(bits, flow.graph.sets[first + pointer] & flow.scalars)
    return bits


def _link_punned_fields(flow: PointerFlow) -> None:
    """A pointer that is stored as one struct's member may be loaded as another's that lies alike,
    or as a member of a union that the struct is in."""
    graph, sources, fields = flow.graph, flow.sources, flow.points_to.fields
    alike: dict[str, list[tuple[int, int]]] = {}
    for name, vertex in flow.structs.items():
        bits = without(graph.sets[vertex], sources.libraries)
        around = [sources.names[each] for each in positions(bits & sources.members)]
        unions = [
            flow.fields[each]
            for each in around
            if each in flow.fields and not fields.by_name[each].member
        ]
        for field in fields.of(name):
            if field.pointer:
                own = flow.fields[field.name]
                for other in unions:
                    graph.edge(own, other)
                    graph.edge(other, own)
                # Pointers to structs are told apart by their types anyway.
                if field.member and not graph.sets[own] & sources.types:
                    alike.setdefault(field.member, []).append((own, bits))
    for group in alike.values():
        for own, bits in group:
            for other, other_bits in group:
                if bits & other_bits:
                    graph.edge(own, other)
