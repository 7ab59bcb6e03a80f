"""Finds calls, arguments and returns in a function's instructions, without building its graph."""

from slicelens.ir import ops
from slicelens.ir.details import INDIRECT
from slicelens.ir.function import RESULT_VARIABLE, Function


def calls_in(function: Function) -> list[int]:
    """The `CALL` nodes, in the order in which the call graph numbers them."""
    return [node for node, op in enumerate(function.ops) if op == ops.CALL]


def arguments_of(function: Function, call: int) -> tuple[int, ...]:
    return function.operands[call][function.calls[call].kind == INDIRECT :]


def returns_in(function: Function) -> list[int]:
    return [node for node in range(len(function.ops)) if is_return(function, node)]


def is_return(function: Function, node: int) -> bool:
    return function.ops[node] == ops.WRITE and function.details[node] == RESULT_VARIABLE
