"""Sets of regions are integers, thousands of bits long and mostly alike.

So these functions give back an operand, and not an equal copy, where they cheaply can.
"""

from collections.abc import Iterable


def either(first: int, second: int) -> int:
    if not second or first == second:
        return first
    return first | second if first else second


def shared_union(first: int, second: int) -> int:
    """As `either`, for a result that is kept: it tries harder not to be a copy."""
    both = either(first, second)
    return first if both == first else second if both == second else both


def without(bits: int, others: int) -> int:
    """Quicker than `bits & ~others`, for which Python negates twice."""
    common = bits & others if others else 0
    return bits ^ common if common else bits


def union(sets: Iterable[int]) -> int:
    bits = 0
    for other in sets:
        bits = either(bits, other)
    return bits


def positions(bits: int) -> list[int]:
    """The numbers of the bits that are set, highest first."""
    found: list[int] = []
    if bits.bit_count() <= 4:
        while bits:
            found.append(bits.bit_length() - 1)
            bits ^= 1 << found[-1]
        return found
    digits = bin(bits)
    at, last = digits.find("1"), len(digits) - 1
    while at >= 0:
        found.append(last - at)
        at = digits.find("1", at + 1)
    return found
