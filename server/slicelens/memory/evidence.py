"""The regions that the code gives evidence of, which are all that a thin slice follows.

After `keep(&a)`, any later call of that library may write `a`, and a whole slice allows for it. A
thin slice takes only the calls that are handed `&a`.
"""

from typing import Final

from mypy_extensions import mypyc_attr

from slicelens.ir.details import UNKNOWN_FIELD, Cell
from slicelens.memory.bit_sets import without
from slicelens.memory.escaped import ELEMENTS
from slicelens.memory.provenance import Pointee, Provenance
from slicelens.memory.regions import Regions

_FEW_TYPES: Final = 4
"""An argument that may be of more classes says nothing of which fields its callee uses."""


@mypyc_attr(serializable=True)
class Evidence:
    def __init__(self, provenance: Provenance, regions: Regions) -> None:
        self._provenance = provenance
        self._regions = regions
        self.known_handed: dict[Pointee, int] = {}

    def read(self, pointee: Pointee, cell: Cell) -> int:
        return self._evident(pointee, cell, self._regions.read(pointee, cell))

    def contents(self, pointee: Pointee) -> int:
        return self._evident(pointee, ELEMENTS, self._regions.contents(pointee))

    def handed(self, pointee: Pointee) -> int:
        """What a callee is given with this argument: the elements and fields of the object, and
        the known objects that it leads to."""
        bits = self.known_handed.get(pointee)
        if bits is None:
            regions, sources = self._regions, pointee.sources
            bits = regions.contents(pointee)
            if (sources & self._provenance.sources.types).bit_count() <= _FEW_TYPES:
                fields = regions.unseen.fields_of(sources)
                bits |= regions.escaped.load_all(sources, fields) & regions.masks(pointee)[1]
            bits = self.known_handed[pointee] = self._evident(pointee, ELEMENTS, bits)
        return bits

    def _evident(self, pointee: Pointee, cell: Cell, bits: int) -> int:
        """Without what only a library or an outside caller might make the access alias."""
        provenance, escaped = self._provenance, self._regions.escaped
        if cell.field != UNKNOWN_FIELD:
            sources = provenance.sources.member(cell.field) if cell.field else pointee.sources
            bits = escaped.narrowed(bits, provenance.meeting_evidently(sources))
        return without(bits, escaped.guessed)
