"""Abstract objects, pointers into them, and when two accesses overlap.

One object, `WORLD`, stands for everything that has *escaped*: that was handed to unseen code, or
that met so many others in one pointer that following them is no use. A pointer to `WORLD` may
point to any escaped object, and to objects that the workspace did not make.
"""

from collections.abc import Mapping
from typing import Final, NamedTuple, TypeVar

from mypy_extensions import mypyc_attr

from slicelens.ir.details import ANY_NAME, UNBOUNDED, Cell, Shift

WORLD: Final = 0
"""Both the object and the only target in it."""

HEAP: Final = 3
"""A kind of object, besides the kinds of `Place`."""

SOMEWHERE: Final = -1
NOBODY: Final = -1

Entry = TypeVar("Entry")


@mypyc_attr(serializable=True)
class Object:
    def __init__(self, kind: int, name: str, owner: int = NOBODY) -> None:
        self.kind = kind
        self.name = name
        """A heap object's type."""
        self.owner = owner
        """The function whose local it is, or which it is, or whose one run allocates it."""
        self.single = kind != HEAP
        """It stands for one object at run time, unless its owner turns out to be recursive."""
        self.exported = False
        self.constant = False
        self.by_name = False
        """See `Place.by_name`. It is never `findable`."""
        self.external = False
        """A global of the libraries."""
        self.escaped = False
        self.exposed = False
        """Returned to a caller outside the workspace, and held nowhere inside it."""
        self.leaks = False
        """What is stored in it escapes."""
        self.findable = False
        """A global that unseen code may name, and hand out pointers to."""
        self.holds = False
        """A pointer is stored in it, or loaded from it."""
        self.contents: list[int] = []
        """Once solved: the objects that it may hold pointers to."""
        self.stored: dict[str, dict[Extent, int]] = {}
        self.loaded: dict[str, dict[Extent, int]] = {}

    def is_shared(self) -> bool:
        """Whether a pointer to `WORLD` may point to it."""
        return self.escaped or self.findable


class Target(NamedTuple):
    """Where a pointer points. Arithmetic keeps it between `low` and `high`."""

    object: int
    offset: int
    low: int
    high: int


class Extent(NamedTuple):
    """A `Cell` placed in an object."""

    name: str
    low: int
    high: int
    exact: bool
    floating: bool
    """The position is not known, so only types can tell it from another."""
    kind: str
    member: str


def extent_of(target: Target, cell: Cell) -> Extent:
    name, offset, size, exact, kind, member = cell[:6]
    if target.offset == SOMEWHERE or (size >= UNBOUNDED and offset == 0):
        return Extent(name, target.low, target.high, False, True, kind, member)
    low = target.offset + offset
    if low < 0 or size >= UNBOUNDED:
        return Extent(name, max(low, 0), UNBOUNDED, False, True, kind, member)
    return Extent(name, low, low + max(size, 1), exact, not exact, kind, member)


def shifted(target: Target, shift: Shift) -> Target:
    index, offset, low, high = target
    if shift.extent >= UNBOUNDED:
        low, high = 0, UNBOUNDED
    if offset == SOMEWHERE or not shift.exact:
        return Target(index, SOMEWHERE, low, high)
    offset += shift.offset
    if offset < 0:
        return Target(index, SOMEWHERE, 0, UNBOUNDED)
    if 0 < shift.extent < UNBOUNDED:
        low, high = offset, offset + shift.extent
    elif not low <= offset <= high:
        low, high = 0, UNBOUNDED
    return Target(index, offset, low, high)


def overlap(first: Extent, second: Extent) -> bool:
    """For two extents of one object whose names agree."""
    if first.low >= second.high or second.low >= first.high:
        return False
    return not (first.floating or second.floating) or agree(first.member, second.member)


def agree(first: str, second: str) -> bool:
    return first == second or not first or not second


def under_name(name: str, table: Mapping[str, Entry]) -> list[Entry]:
    """The entries of a table by cell name that an access to `name` may meet."""
    if name == ANY_NAME:
        return list(table.values())
    return [table[key] for key in (name, ANY_NAME) if key in table]
