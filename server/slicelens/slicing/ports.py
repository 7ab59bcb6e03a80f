"""Splits the memory that a function touches into the parts that get a summary each.

A summary for every region is exact, but costs a walk each. So where there are many, regions that
the function treats alike share one, up to a budget. A coarser split only keeps more.
"""

from collections.abc import Iterator

from slicelens.memory.linkage import Linkage
from slicelens.slicing.options import Options

_LARGE_PROGRAM = 300
"""Functions."""


def memory_ports(linkage: Linkage, function: int, options: Options) -> list[int]:
    effects, facts = linkage.effects, linkage.points_to.facts[function]
    bits = effects.reads(function) if options.forward else effects.writes(function)
    if options.forward and not options.fields:
        bits = linkage.regions.whole_objects(bits)
    size = 1 + len(facts.reads) + len(facts.writes) + len(facts.calls)
    most = 16 if linkage.calls.functions > _LARGE_PROGRAM else 128
    budget = max(6, min(most, 2_000 // size))
    if bits.bit_count() <= budget:
        return list(_single_bits(bits))
    parts = [bits]
    for touched in _accesses(linkage, function, options.forward):
        for index in range(len(parts)):
            inside = parts[index] & touched
            if inside and inside != parts[index]:
                parts.append(parts[index] ^ inside)
                parts[index] = inside
                if len(parts) >= budget:
                    return parts
    for part in sorted(parts, key=int.bit_count):
        if len(parts) + part.bit_count() - 1 <= budget:
            parts.remove(part)
            parts += _single_bits(part)
    return parts


def _accesses(linkage: Linkage, function: int, reading: bool) -> Iterator[int]:
    points_to, regions = linkage.points_to, linkage.regions
    facts = points_to.facts[function]
    for pointer, cell in facts.reads if reading else facts.writes:
        pointee = linkage.provenance.pointee(function, pointer)
        yield regions.read(pointee, cell) if reading else regions.written(pointee, cell)
    for index in range(len(facts.calls)):
        writes, reads = linkage.effects.at_call(function, index)
        yield reads if reading else writes


def _single_bits(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest
        bits ^= lowest
