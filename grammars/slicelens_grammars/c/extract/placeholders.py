"""Constants that stand where the compiler wants a value and the slice does not."""

from enum import Enum, auto

from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import names, types
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.types import Type

_SCALARS = {
    types.VOID_KIND: b"(void) 0",
    types.INTEGER: b"0",
    types.FLOATING: b"0.0",
}
_POINTERS = (types.POINTER, types.ARRAY, types.FUNCTION)


class Position(Enum):
    """Where a placeholder goes, which decides how it is spelled."""

    ALONE = auto()
    IN_LIST = auto()
    """In an initialiser list, where a struct needs no cast."""
    AFTER_COMMA = auto()
    """Where `0` is not a null pointer."""


def constant_of(
    kind: Type, scopes: Scopes[Entity], position: Position = Position.ALONE
) -> bytes | None:
    """None for a type that is not known, or that has no name in the file's scope."""
    if kind.kind in _POINTERS:
        return b"(void *) 0" if position is Position.AFTER_COMMA else b"0"
    if kind.record is None:
        return _SCALARS.get(kind.kind)
    if position is Position.IN_LIST:
        return b"{0}"
    for scope in scopes.current.maps:
        for name, entity in scope.items():
            if entity.kind == names.TYPE and entity.type.record is kind.record:
                keyword = "union " if kind.record.union else "struct "
                return b"(%s){0}" % name.replace("tag ", keyword, 1).encode("latin-1")
    return None
