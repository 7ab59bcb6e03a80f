"""The regions of objects that the points-to analysis cannot tell apart: those that have escaped.

Such an access is known by its *class*, which is its field, or the kind of its elements, and by the
sources of its pointer. Stores that agree in both share a region.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple

from mypy_extensions import mypyc_attr

from slicelens.ir.details import ANY_NAME, UNBOUNDED, UNKNOWN_FIELD, Cell
from slicelens.memory.bit_sets import either, positions, union, without
from slicelens.memory.fields import Field
from slicelens.memory.objects import agree, under_name
from slicelens.memory.provenance import Pointee, Provenance
from slicelens.memory.sources import OUTSIDE

ELEMENTS: Final = Cell(size=UNBOUNDED, exact=False)
"""All of an object but its named fields."""
_FEW_SOURCES: Final = 16


# Who makes the stores of a region.
WORKSPACE: Final = 0
UNSEEN: Final = 1
UNSEEN_ANYWHERE: Final = 2
"""An unseen callee whose arguments were not followed to their end, or that uses what it kept."""


class Signature(NamedTuple):
    """What a region stands for. A field that has a `name` needs no sources."""

    name: str
    kind: str
    member: str
    sources: int
    writer: int
    is_passing: bool


@mypyc_attr(serializable=True)
class Numbering:
    """Hands out the bits of regions."""

    def __init__(self) -> None:
        self.count = 0

    def new(self) -> int:
        self.count += 1
        return 1 << (self.count - 1)


@mypyc_attr(serializable=True)
class EscapedRegions:
    """All stores must be made before the first load."""

    def __init__(self, provenance: Provenance, numbering: Numbering) -> None:
        self._provenance = provenance
        self._numbering = numbering
        self.regions: dict[Signature, int] = {}
        self.own = self.unseen = self.passing = 0
        """All in `regions`; those that unseen code writes; those that outlive no outside call."""
        self.guessed = 0
        """Those that are written `UNSEEN_ANYWHERE`."""
        self._by_class: dict[str, dict[tuple[str, str], int]] = {}
        self._with_any_source = self._in_small_sets = 0
        self._by_source: dict[int, int] = {}
        self._large_sets: dict[int, int] = {}
        """The regions of the sets of sources that are too large for `_by_source`."""
        self._of_class: dict[tuple[str, str, str], int] = {}
        self._of_sources: dict[int, int] = {}
        self._by_kind: dict[str, int] = {}

    def store(self, cell: Cell, sources: int, writer: int = WORKSPACE) -> int:
        """What a field leads to outlives a call from outside, and a mere argument does not. So a
        store that may be to either has a region for each."""
        if cell.name:
            return self._region(Signature(cell.name, cell.kind, cell.member, 0, writer, False))
        sources = without(sources, self._provenance.classes)
        lasting = sources & self._provenance.lasting
        bits = self.passing_store(cell, without(sources, lasting), writer)
        if lasting:
            bits |= self._region(Signature("", cell.kind, cell.member, lasting, writer, False))
        return bits

    def passing_store(self, cell: Cell, sources: int, writer: int) -> int:
        signature = Signature("", cell.kind, cell.member, sources, writer, True)
        return self._region(signature) if sources else 0

    def store_all(self, sources: int, fields: Sequence[Field], writer: int) -> int:
        """To the elements with these sources, and to these fields."""
        cells = [ELEMENTS, *[Cell(field.name, member=field.member) for field in fields]]
        return union([self.store(cell, sources, writer) for cell in cells])

    def _region(self, signature: Signature) -> int:
        bit = self.regions.get(signature)
        if bit is None:
            bit = self.regions[signature] = self._numbering.new()
            self.own |= bit
            self.unseen |= bit if signature.writer != WORKSPACE else 0
            self.guessed |= bit if signature.writer == UNSEEN_ANYWHERE else 0
            self.passing |= bit if signature.is_passing else 0
            self.include(bit, signature.name, signature.kind, signature.member, signature.sources)
        return bit

    def include(self, bits: int, name: str, kind: str, member: str, sources: int) -> None:
        """Let loads through unknown pointers find these regions."""
        classes = self._by_class.setdefault(name, {})
        classes[kind, member] = classes.get((kind, member), 0) | bits
        if name:
            return
        self._with_any_source |= bits
        sources = without(sources, self._provenance.classes)
        if sources.bit_count() > _FEW_SOURCES:
            self._large_sets[sources] = self._large_sets.get(sources, 0) | bits
        else:
            self._in_small_sets |= sources
            for source in positions(sources):
                self._by_source[source] = self._by_source.get(source, 0) | bits

    def load(self, pointee: Pointee, cell: Cell) -> int:
        provenance, bits = self._provenance, self._agreeing(cell.name, cell.kind, cell.member)
        if cell.name and cell.name != ANY_NAME:
            return bits
        if cell.field and cell.field != UNKNOWN_FIELD:
            meeting = provenance.meeting_field(cell.field)
            passed = OUTSIDE if provenance.is_passed_in(cell.field) else 0
        else:
            sources = provenance.of_access(pointee, cell)
            meeting = provenance.meeting(sources)
            passed = provenance.members_passed_in if sources & OUTSIDE else 0
        found = self.narrowed(bits, meeting)
        if passed and cell.kind:
            # An outside caller may pass a struct, and also a pointer to a member of it.
            found |= bits & self._of_kind(cell.kind) & self.with_sources(passed)
        return found

    def _of_kind(self, kind: str) -> int:
        bits = self._by_kind.get(kind)
        if bits is None:
            classes = self._by_class.get("", {})
            bits = union([regions for (other, _), regions in classes.items() if other == kind])
            self._by_kind[kind] = bits
        return bits

    def load_all(self, sources: int, fields: Sequence[Field]) -> int:
        bits = self.narrowed(self._agreeing("", "", ""), self._provenance.meeting(sources))
        return bits | union([self._agreeing(field.name, "", field.member) for field in fields])

    def narrowed(self, bits: int, sources: list[int]) -> int:
        """Without the regions that have only other sources."""
        wanted = union([self.with_sources(part) for part in sources])
        return without(bits, without(self._with_any_source, wanted))

    def with_sources(self, sources: int) -> int:
        bits = self._of_sources.get(sources)
        if bits is None:
            bits = 0
            for source in positions(sources & self._in_small_sets):
                bits = either(bits, self._by_source[source])
            for others, regions in self._large_sets.items():
                if others & sources:
                    bits = either(bits, regions)
            self._of_sources[sources] = bits
        return bits

    def _agreeing(self, name: str, kind: str, member: str) -> int:
        bits = self._of_class.get((name, kind, member))
        if bits is None:
            bits = self._of_class[name, kind, member] = union(
                regions
                for classes in under_name(name, self._by_class)
                for (other_kind, other_member), regions in classes.items()
                if agree(other_kind, kind) and agree(other_member, member)
            )
        return bits
