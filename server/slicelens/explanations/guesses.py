"""Tells the dependences that the code bears out from those that rest on an assumption or a limit.

Each function gives the reason why a dependence is a guess, or "" if it is none. A dependence that
is no guess still need not happen in every run.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from slicelens.explanations.calls import group_at
from slicelens.ir import ops
from slicelens.ir.declarations import Declaration
from slicelens.ir.details import ANY_NAME, INDIRECT, UNKNOWN_FIELD, VIRTUAL, Cell
from slicelens.ir.function import Function
from slicelens.memory.objects import WORLD
from slicelens.memory.points_to import FOREIGN, KNOWN
from slicelens.memory.provenance import Pointee
from slicelens.slicing.program import Program, Site

CALLED_BACK = "code that is not in the workspace may call this function"
_UNKNOWN_TARGET = "a pointer with an unknown target may lead to the same memory"
_MOVES = (ops.COPY, ops.OFFSET)


def about_unseen_callee(program: Program, call: Site) -> str:
    """For what the call does besides running its callees in the workspace."""
    unseen, detail = group_at(program, call).unseen, program.bodies[call[0]].function.calls[call[1]]
    name = detail.name.partition("/")[0] if "/" in detail.name[1:] else detail.name
    if unseen == KNOWN:
        return ""
    if unseen == FOREIGN:
        return f"{name} may be implemented outside the workspace"
    if detail.kind == INDIRECT:
        return "the pointer may lead to a function outside the workspace"
    if program.partial:
        return f"{name or 'the callee'} has not been analysed"
    return f"{name} has no source or model here" if name else "this code was not understood"


def about_callee(program: Program, call: Site) -> str:
    """For the step between a call and one of its callees in the workspace."""
    group, function = group_at(program, call), program.bodies[call[0]].function
    if group.wide:
        return f"the call has {len(group.targets)} possible callees"
    detail = function.calls[call[1]]
    is_dispatched = detail.modelled and detail.kind == VIRTUAL and group.targets
    if is_dispatched and not is_known(pointee_of(program, call)):
        return "the class of the receiver is not known"
    return ""


def about_summary(program: Program, call: Site) -> str:
    """For the step from an input of a call to one of its outputs."""
    reason = about_unseen_callee(program, call) or about_callee(program, call)
    if not reason and group_at(program, call).coarse:
        return "in a large recursion, each output of a call is taken to depend on all its inputs"
    return reason


class _Access(NamedTuple):
    unseen: str
    """For a call of unseen code, why it is a guess. It then has none of the rest."""
    field: str = ""
    is_known: bool = False
    holder: object = None


class MemoryDoubts:
    """Judges pairs of accesses. One load may have thousands of stores, so it remembers each."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._accesses: dict[Site, _Access] = {}

    def between(self, one: Site, other: Site) -> str:
        """For a load and a store whose regions overlap. Either may be a call of unseen code."""
        first, second = self._access(one), self._access(other)
        if first.unseen or second.unseen:
            return first.unseen or second.unseen
        if first.field and second.field:
            return "" if first.field == second.field else _overlapping(first.field, second.field)
        is_sure = (first.is_known and second.is_known) or first.holder == second.holder
        return "" if is_sure else _UNKNOWN_TARGET

    def _access(self, site: Site) -> _Access:
        found = self._accesses.get(site)
        if found is None:
            program = self._program
            function = program.bodies[site[0]].function
            if function.ops[site[1]] == ops.CALL:
                found = _Access(about_unseen_callee(program, site))
            else:
                known = is_known(pointee_of(program, site))
                found = _Access(
                    "", field_of(function.cells[site[1]]), known, _holder(program, site)
                )
            self._accesses[site] = found
        return found


@lru_cache(maxsize=1024)
def _overlapping(first: str, second: str) -> str:
    return f"{_short(first)} and {_short(second)} are different fields, but may overlap"


def about_declared(program: Program, access: Site, declared: Sequence[Declaration]) -> str:
    """For an access that may touch a declared field or variable."""
    function = program.bodies[access[0]].function
    if function.ops[access[1]] == ops.CALL:
        return about_unseen_callee(program, access) or "the callee is handed its address"
    field, symbols = field_of(function.cells[access[1]]), [each.symbol for each in declared]
    if (field and field in symbols) or function.ops[_unmoved(function, access[1])] == ops.ADDRESS:
        return ""
    if field and all(symbols):
        return f"{_short(field)} is another field, but may overlap it"
    return "" if field or is_known(pointee_of(program, access)) else _UNKNOWN_TARGET


def surely_fills(program: Program, store: Site, pointer: Site) -> bool:
    """Whether the node writes an element of what the pointer leads to, and not just a field."""
    function, own = program.bodies[store[0]].function, program.bodies[pointer[0]].index.pointers
    if function.ops[store[1]] != ops.STORE or field_of(function.cells[store[1]]):
        return False
    pointee = program.linkage.provenance.pointee(pointer[0], own[pointer[1]])
    if is_known(pointee) and is_known(pointee_of(program, store)):
        return True
    return _holder(program, store) == (pointer[0], own[pointer[1]])


def field_of(cell: Cell) -> str:
    """The declared field, or static field, that an access names. "" if it names none."""
    name = cell.name or cell.field
    return "" if name in (ANY_NAME, UNKNOWN_FIELD) else name


def pointee_of(program: Program, access: Site) -> Pointee:
    """What the node's first operand points to."""
    body = program.bodies[access[0]]
    pointer = body.index.pointers[body.function.operands[access[1]][0]]
    return program.linkage.provenance.pointee(access[0], pointer)


def is_known(pointee: Pointee) -> bool:
    return WORLD not in pointee.targets


def _holder(program: Program, access: Site) -> object:
    """What the access's pointer is taken from: a field, a global, or a value of its function."""
    body = program.bodies[access[0]]
    function, node = body.function, _unmoved(body.function, access[1])
    if function.ops[node] == ops.ADDRESS:
        return function.places[node]
    if function.ops[node] == ops.LOAD:
        inner = _unmoved(function, node)
        if field := field_of(function.cells[node]):
            return field
        if function.ops[inner] == ops.ADDRESS:
            return function.places[inner], "contents"
    return access[0], body.index.pointers[node]


def _unmoved(function: Function, access: int) -> int:
    node = function.operands[access][0]
    while function.ops[node] in _MOVES:
        node = function.operands[node][0]
    return node


def _short(field: str) -> str:
    """Without the package, or the file that the struct is declared in."""
    return ".".join(field.rpartition("/")[2].rpartition(" ")[2].split(".")[-2:])
