"""What the program as a whole does with each named field."""

from collections.abc import Iterable, Sequence

from slicelens.ir.details import ANY_NAME, UNKNOWN
from slicelens.memory.facts import Facts


class Fields:
    def __init__(self, facts: Sequence[Facts]) -> None:
        moving = {cell for f in facts for _, cell, _ in (*f.pointer_loads, *f.pointer_stores)}
        cells = moving.union(cell for f in facts for _, cell in (*f.reads, *f.writes))
        named = sorted({(c.name, c.member) for c in cells if c.name not in ("", ANY_NAME)})
        self.exist = bool(named)
        """False in a language whose objects are only bytes."""
        self.assigned = {cell.name for f in facts for _, cell, _ in f.pointer_stores}
        """The names that a pointer is stored under. Something unseen must set the others."""
        self.assigned.update(("", ANY_NAME))
        self._by_owner: dict[str, list[str]] = {}
        self._members: dict[str, dict[str, None]] = {}
        for name, member in named:
            self._by_owner.setdefault(name.rpartition(".")[0], []).append(name)
            self._members.setdefault(member.lower(), {})[member] = None

        unseen = {cell.member for cell in moving if cell.name == ANY_NAME}
        for call in {fact.call for function in facts for fact in function.calls}:
            if call.kind == UNKNOWN and not call.spares_fields:
                unseen.update(self.accessed_by(call.name))
        self.closed = {name for name, member in named if unseen.isdisjoint(("", member))}
        """The fields that only the workspace's own loads and stores move pointers through. An
        unresolved field may be any of its name."""

    def accessed_by(self, callee: str) -> list[str]:
        """The members for which an unknown method may be a generated accessor, by its name."""
        name = callee.lower()
        return [m for start in range(len(name)) for m in self._members.get(name[start:], ())]

    def of(self, owners: Iterable[str]) -> list[str]:
        return [name for owner in owners for name in self._by_owner.get(owner, ())]
