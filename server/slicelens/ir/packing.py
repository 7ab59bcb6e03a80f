"""A function as it comes from a worker or the cache: its long lists stay bytes until they are used.

Linking needs none of them, and most functions of a large workspace are never sliced. Packed, they
take less room, and load without making an object for each instruction.
"""

import marshal
from dataclasses import fields
from operator import attrgetter
from typing import Any

from slicelens.ir.function import Function

# What a walk, the painter and the cursor need.
_GROUPS = (
    ("ops", "operands"),
    ("tokens", "structures", "declarations"),
    ("expressions", "statements"),
)
_GROUP_OF = {name: number for number, names in enumerate(_GROUPS) for name in names}
_LOOSE = tuple(field.name for field in fields(Function) if field.name not in _GROUP_OF)
_READERS = tuple(attrgetter(*names) for names in _GROUPS)
_read_loose = attrgetter(*_LOOSE)

Packed = tuple[tuple[Any, ...], list[bytes]]


def pack(function: Function) -> Packed:
    return _read_loose(function), [marshal.dumps(read(function)) for read in _READERS]


class PackedFunction(Function):
    __slots__ = ("_groups",)

    def __init__(self, packed: Packed) -> None:
        loose, self._groups = packed
        for name, value in zip(_LOOSE, loose, strict=True):
            setattr(self, name, value)

    def __getattr__(self, name: str) -> Any:
        """Python comes here only for a field that is not set yet."""
        number = _GROUP_OF.get(name)
        if number is None:
            raise AttributeError(name)
        for each, value in zip(_GROUPS[number], marshal.loads(self._groups[number]), strict=True):
            setattr(self, each, value)
        self._groups[number] = b""
        return getattr(self, name)
