"""A compact form of `Function` for workers and the disk cache, which is unpacked on demand.

The long lists stay marshalled bytes until they are used. Linking needs none of them, and most
functions of a large workspace are never sliced. Packed, they take less memory, and load without
creating an object for each instruction.
"""

import marshal
from dataclasses import fields
from operator import attrgetter
from typing import Any

from slicelens.ir.function import Function

# Each group is unpacked on its own: for a walk, for painting, and for finding a criterion.
_GROUPS = (
    ("ops", "operands"),
    ("tokens", "structures", "declarations"),
    ("expressions", "statements"),
)
_GROUP_OF = {name: number for number, names in enumerate(_GROUPS) for name in names}
_UNPACKED_FIELDS = tuple(field.name for field in fields(Function) if field.name not in _GROUP_OF)
_READERS = tuple(attrgetter(*names) for names in _GROUPS)
_read_unpacked = attrgetter(*_UNPACKED_FIELDS)

Packed = tuple[tuple[Any, ...], list[bytes]]


def pack(function: Function) -> Packed:
    return _read_unpacked(function), [marshal.dumps(read(function)) for read in _READERS]


class PackedFunction(Function):
    """A `Function` that unpacks a group of fields when one of them is first read."""

    __slots__ = ("_groups",)

    def __init__(self, packed: Packed) -> None:
        unpacked, self._groups = packed
        for name, value in zip(_UNPACKED_FIELDS, unpacked, strict=True):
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
