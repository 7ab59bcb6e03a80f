"""The contract for code that we cannot see: what one call of it may read and write.

| it may | of |
| --- | --- |
| read and write | the elements and fields that its arguments lead to, private fields apart |
| read and write | the elements that its library has kept, and what exported globals lead to |
| read | the private fields too, as `toString` or a serialiser would |
| write | the private fields too, if it is generated code or is known to use reflection |
| read or write | the fields of what its library has kept, if the call is marked so |

A standard library touches no field of the workspace. Text that did not parse may touch anything.
"""

from typing import Final, NamedTuple

from mypy_extensions import mypyc_attr

from slicelens.ir.details import UNKNOWN, VIRTUAL, Call
from slicelens.memory.bit_sets import positions, union, without
from slicelens.memory.fields import Field
from slicelens.memory.libraries import UNNAMED
from slicelens.memory.points_to import FOREIGN, PointsTo
from slicelens.memory.provenance import Pointee, Provenance

_MOST_SOURCES = 400
"""Arguments that lead to more are taken to lead to all."""

# How far unseen code gets from an argument.
_ELEMENTS: Final = 0
_OPEN_FIELDS: Final = 1
_ALL_FIELDS: Final = 2


@mypyc_attr(serializable=True)
class Reach:
    def __init__(self, sources: int, fields: tuple[Field, ...]) -> None:
        self.sources = sources
        """Of the memory that is no named field."""
        self.fields = fields
        self.written = self.read = -1
        """Its regions, once they are known."""


class Contract(NamedTuple):
    writes: Reach
    reads: Reach
    kept: int
    """The sources that it may read and write although this call was not given them."""
    accessed: tuple[Field, ...]
    """The fields that it may be an accessor of."""


def may_touch_anything(call: Call) -> bool:
    return call.kind == UNKNOWN and not call.name


@mypyc_attr(serializable=True)
class UnseenCode:
    def __init__(self, points_to: PointsTo, provenance: Provenance) -> None:
        self._fields = points_to.fields
        self._symbols = points_to.symbols
        self._provenance = provenance
        self._reached: dict[tuple[int, int], Reach] = {}

    def contract(self, call: Call, unseen: int, arguments: tuple[Pointee, ...]) -> Contract:
        provenance = self._provenance
        given = union([each.sources for each in arguments])
        if unseen == FOREIGN:
            # Of the receiver of an abstract method, only what we keep in a field is our concern.
            written = union([each.sources for each in arguments[1:]])
            written |= arguments[0].sources & provenance.lasting if arguments else 0
            return Contract(
                self._reach(written, _ELEMENTS), self._reach(given, _OPEN_FIELDS), 0, ()
            )
        kept = provenance.kept[call.library]
        for name, others in provenance.kept.items():
            if call.library == UNNAMED and given & provenance.sources.library(name):
                kept |= others
        if call.spares_fields:
            reach = self._reach(given, _ELEMENTS)
            return Contract(reach, reach, kept, ())
        if self._fields.are_named:
            given |= provenance.exported
        reads = self._reach(given | kept if call.reads_kept else given, _ALL_FIELDS)
        # A subclass that implements the method can call the helpers that it inherits.
        is_trusted = call.reflective or call.kind == VIRTUAL
        written = given | kept if call.writes_kept else given
        writes = self._reach(written, _ALL_FIELDS if is_trusted else _OPEN_FIELDS)
        # A method that is named like a field may be its generated accessor.
        accessed = self._fields.accessed_by(call.name) if call.library == UNNAMED else []
        return Contract(writes, reads, kept, tuple(accessed))

    def fields_of(self, sources: int) -> list[Field]:
        """Those of the objects that a pointer with these sources may point to."""
        provenance, fields = self._provenance, self._fields
        if not fields.are_named:
            return [field for owner in provenance.structs_at(sources) for field in fields.of(owner)]
        names = provenance.sources.names
        classes = [names[each] for each in positions(sources & provenance.sources.types)]
        owners = {each: None for name in classes for each in self._symbols.family(name)}
        statics = [names[each] for each in positions(sources & provenance.globals)]
        found = [fields.by_name[name] for name in statics if name in fields.by_name]
        return found + [field for owner in owners for field in fields.of(owner)]

    def _reach(self, start: int, access: int) -> Reach:
        found = self._reached.get((start, access))
        if found is None:
            provenance = self._provenance
            fields: dict[str, Field] = {}
            reached = new = start
            while new:
                if reached.bit_count() > _MOST_SOURCES:
                    found = self._everything(access)
                    break
                own = without(new, provenance.sources.libraries)
                inside = union([provenance.contents.get(source, 0) for source in positions(own)])
                for field in self.fields_of(own) if access != _ELEMENTS else ():
                    if _is_accessible(field, access) and field.name not in fields:
                        fields[field.name] = field
                        inside |= provenance.fields.get(field.name, 0)
                new = without(inside, reached)
                reached |= new
            named = tuple(fields.values()) if self._fields.are_named else ()
            found = self._reached[start, access] = found or Reach(reached, named)
        return found

    def _everything(self, access: int) -> Reach:
        found = self._reached.get((-1, access))
        if found is None:
            fields = self._fields.by_name.values() if self._fields.are_named else ()
            named = tuple([field for field in fields if _is_accessible(field, access)])
            found = Reach(self._provenance.everything, named)
            self._reached[-1, access] = found
        return found


def _is_accessible(field: Field, access: int) -> bool:
    return access == _ALL_FIELDS or (access == _OPEN_FIELDS and not field.private)
