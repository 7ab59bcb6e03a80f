"""Finds calls, arguments and returns in a function's instructions, without building its graph."""

from bisect import bisect_left
from collections.abc import Iterator

from slicelens.ir import ops
from slicelens.ir.details import INDIRECT
from slicelens.ir.function import RESULT_VARIABLE, Function
from slicelens.memory.call_graph import Group
from slicelens.slicing.program import Program, Site
from slicelens.slicing.walk import Port


def calls_in(function: Function) -> list[int]:
    """The `CALL` nodes, in the order in which the call graph numbers them."""
    return [node for node, op in enumerate(function.ops) if op == ops.CALL]


def arguments_of(function: Function, call: int) -> tuple[int, ...]:
    return function.operands[call][function.calls[call].kind == INDIRECT :]


def returns_in(function: Function) -> list[int]:
    return [node for node in range(len(function.ops)) if is_return(function, node)]


def is_return(function: Function, node: int) -> bool:
    return function.ops[node] == ops.WRITE and function.details[node] == RESULT_VARIABLE


def group_at(program: Program, call: Site) -> Group:
    """The possible callees of a `CALL` node."""
    index = bisect_left(program.bodies[call[0]].index.calls, call[1])
    return program.linkage.calls.callees[call[0]][index]


def calls_of(program: Program, function: int) -> Iterator[Site]:
    """The `CALL` nodes that may call the function themselves."""
    for group in program.linkage.calls.groups_of[function]:
        for caller, index in group.sites:
            yield caller, program.bodies[caller].index.calls[index]


def calls_back_to(program: Program, function: int) -> Iterator[Site]:
    """The `CALL` nodes of unseen code that may call the function in turn."""
    for group in program.linkage.calls.groups_of[function]:
        for unknown in group.called_back_by:
            for caller, index in unknown.sites:
                yield caller, program.bodies[caller].index.calls[index]


def is_called_from_outside(program: Program, function: int) -> bool:
    calls = program.linkage.calls
    return function in calls.roots or function in calls.mains or program.partial


def variadic_ports(callee: Function, port: Port, arguments: int) -> list[Port]:
    """The port, and the further arguments that a variadic function's last parameter stands for."""
    is_last = callee.variadic and 0 <= port.slot == len(callee.parameters) - 1
    return [port, *map(Port, range(port.slot + 1, arguments))] if is_last else [port]
