"""What a slice takes for granted about the code that it cannot see."""

from collections.abc import Collection, Iterator, Mapping

from slicelens.ir.details import DIRECT, INDIRECT, Call
from slicelens.ir.function import Note
from slicelens.memory.bit_sets import union
from slicelens.memory.points_to import FOREIGN, UNKNOWN
from slicelens.slicing.program import Program

Assumption = tuple[int, Note]
"""A function, and a note at a place in it."""

_CONTRACT = "it may use all that its arguments reach, and call only what it is handed"


def assumptions(program: Program, nodes: Mapping[int, Collection[int]]) -> list[Assumption]:
    found: dict[Assumption, None] = {}
    for function in sorted(nodes):
        body = program.bodies[function]
        if body.fault:
            message = f"kept whole after an internal error ({body.fault})"
            found[function, Note(*body.function.extent, message)] = None
        for index, node in enumerate(body.index.calls):
            if node in nodes[function]:
                found.update(dict.fromkeys(_on_call(program, function, index)))
    if not any(note.message.endswith(_CONTRACT) for _, note in found):
        found.update(dict.fromkeys(_on_calls_by_name(program, nodes)))
    return list(found)


def _on_call(program: Program, function: int, index: int) -> Iterator[Assumption]:
    body = program.bodies[function]
    tokens = body.function.tokens[body.index.calls[index]]
    message = _guess(program, function, index) if tokens else ""
    if message:
        yield function, Note(tokens[0], tokens[1], message)


def _guess(program: Program, function: int, index: int) -> str:
    linkage = program.linkage
    unseen = linkage.calls.callees[function][index].unseen
    call = linkage.points_to.facts[function].calls[index].call
    if unseen == FOREIGN:
        return (
            f"`{_name(call)}` may be implemented outside the workspace, and use all its arguments"
        )
    if unseen == UNKNOWN and call.kind == INDIRECT:
        return f"this pointer may lead to a function outside the workspace; {_CONTRACT}"
    if unseen == UNKNOWN and call.name and not program.partial:
        return f"`{_name(call)}` has no source or model here; {_CONTRACT}"
    if (function, index) in linkage.provenance.hooks:
        return (
            "whatever code outside the workspace puts in this pointer is taken to be an allocator"
        )
    return ""


def _name(call: Call) -> str:
    return call.name.partition("/")[0] if "/" in call.name[1:] else call.name


def _on_calls_by_name(program: Program, functions: Collection[int]) -> Iterator[Assumption]:
    """A C library could be linked against an exported function, and so change what the slice reads.
    That it does not is said once, at its first call, though that call is not in the slice."""
    linkage = program.linkage
    calls, effects = linkage.calls, linkage.effects
    if linkage.points_to.symbols.has_classes or program.partial:
        return
    loaded = union([effects.loads[function] for function in functions])
    islands = {calls.island[f] for f in calls.also_outside if effects.writes(f) & loaded}
    islands.intersection_update(calls.island[function] for function in functions)
    for group in calls.groups if islands else ():
        for function, index in group.sites if group.unseen == UNKNOWN else ():
            call = linkage.points_to.facts[function].calls[index].call
            if call.kind == DIRECT and not call.spares_fields and calls.island[function] in islands:
                for assumption in _on_call(program, function, index):
                    yield assumption
                    return
