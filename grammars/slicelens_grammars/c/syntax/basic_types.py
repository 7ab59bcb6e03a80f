"""The type that keywords such as `unsigned long` spell."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Final

from slicelens_grammars.c import types
from slicelens_grammars.c.arithmetic import wrap
from slicelens_grammars.c.types import Type

_BITS: Final = {"char": 8, "short": 16, "long": 64, "int64": 64, "int128": 128}
_FLOATING_BITS: Final = {
    "float": 32,
    "double": 64,
    "Float16": 16,
    "Float32": 32,
    "Float64": 64,
    "Float128": 128,
    "float128": 128,
    "Float32x": 64,
    "Float64x": 128,
    "float80": 128,
    "bf16": 16,
    "Decimal32": 32,
    "Decimal64": 64,
    "Decimal128": 128,
}


def enumeration_type(values: Sequence[int], packed: bool) -> Type:
    """The first type that holds all the values, as gcc chooses it."""
    low, high = min(values, default=0), max(values, default=0)
    sign = "signed" if low < 0 else "unsigned"
    kinds = [basic_type((sign, size)) for size in ("char", "short") * packed + ("int", "long")]
    return next((k for k in kinds if wrap(low, k) == low and wrap(high, k) == high), kinds[-1])


@cache
def basic_type(spelled: tuple[str, ...]) -> Type:
    words = [word.strip("_") for word in spelled]
    for word, special in (("void", types.VOID), ("Bool", types.BOOL)):
        if word in words:
            return special
    complex_ = "Complex" in words or "complex" in words
    floating = next((word for word in words if word in _FLOATING_BITS), "double" * complex_)
    if floating:
        kind = Type(types.FLOATING, floating, _FLOATING_BITS[floating])
        kind = types.LONG_DOUBLE if "long" in words else kind
        return replace(kind, name=f"{kind.name} _Complex", bits=kind.bits * 2) if complex_ else kind
    size = [word for word in words if word in _BITS] or ["int"]
    signed = "unsigned" not in words
    sign = "unsigned " if not signed else "signed " * (size == ["char"] and "signed" in words)
    return Type(types.INTEGER, sign + " ".join(size), _BITS.get(size[0], 32), signed)
