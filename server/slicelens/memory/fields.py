"""The declared fields that the program touches, and what it as a whole does with each."""

from collections.abc import Sequence
from typing import NamedTuple

from mypy_extensions import mypyc_attr

from slicelens.ir.details import ANY_NAME, UNKNOWN, Cell
from slicelens.memory.facts import Facts


class Field(NamedTuple):
    """A field of a class, or a member of a struct. `name` is `owner.field`. The rest is as in
    `Cell`."""

    name: str
    member: str
    pointer: bool
    private: bool
    holds: tuple[str, ...]


def field_name(cell: Cell) -> str:
    """Empty for memory that is no declared field: an element, a variable, what `*p` points to."""
    return cell.field or ("" if cell.name == ANY_NAME else cell.name)


def owner_of(name: str) -> str:
    return name.rpartition(".")[0]


@mypyc_attr(serializable=True)
class Fields:
    def __init__(self, facts: Sequence[Facts]) -> None:
        moving = {cell for f in facts for _, cell, _ in (*f.pointer_loads, *f.pointer_stores)}
        cells = moving.union(cell for f in facts for _, cell in (*f.reads, *f.writes))
        self.by_name: dict[str, Field] = {}
        for cell in sorted(cell for cell in cells if field_name(cell)):
            name = field_name(cell)
            known = self.by_name.get(name) or Field(name, cell.member, False, cell.private, ())
            holds = tuple(dict.fromkeys(known.holds + cell.holds))
            pointer = known.pointer or cell.pointer or cell in moving
            self.by_name[name] = known._replace(pointer=pointer, holds=holds)
        named = sorted({(c.name, c.member) for c in cells if c.name not in ("", ANY_NAME)})
        self.are_named = bool(named)
        """False in a language whose objects are only bytes."""
        self.assigned = {cell.name for f in facts for _, cell, _ in f.pointer_stores}
        """The names that a pointer is stored under. Something unseen must set the others."""
        self.assigned.update(("", ANY_NAME))
        self._by_owner: dict[str, list[Field]] = {}
        for field in self.by_name.values():
            self._by_owner.setdefault(owner_of(field.name), []).append(field)
        self._by_member: dict[str, list[Field]] = {}
        for name, member in named:
            self._by_member.setdefault(member.lower(), []).append(self.by_name[name])

        unseen = {cell.member for cell in moving if cell.name == ANY_NAME}
        for call in {fact.call for function in facts for fact in function.calls}:
            if call.kind == UNKNOWN and not call.spares_fields:
                unseen.update(field.member for field in self.accessed_by(call.name))
        self.closed = {name for name, member in named if unseen.isdisjoint(("", member))}
        """The fields that only the workspace's own loads and stores move pointers through. An
        unresolved field may be any of its name."""

    def accessed_by(self, callee: str) -> list[Field]:
        """The fields for which an unknown method may be a generated accessor, by its name."""
        name = callee.lower()
        return [f for start in range(len(name)) for f in self._by_member.get(name[start:], ())]

    def of(self, owner: str) -> Sequence[Field]:
        return self._by_owner.get(owner, ())
