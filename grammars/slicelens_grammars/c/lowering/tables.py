"""The handler for each kind of syntax node."""

from typing import Final, TypeVar

from tree_sitter import Node

from slicelens_grammars.c.lowering import access, calls, operands, operators, statements, variables
from slicelens_grammars.c.lowering.context import (
    PARENTHESES,
    Context,
    LocationHandler,
    StatementHandler,
    ValueHandler,
    temporary,
)
from slicelens_grammars.c.lowering.values import Location, Value
from slicelens_grammars.c.syntax.parser import kind_of

Handler = TypeVar("Handler")


def _inside(cx: Context, node: Node, first: int, last: int) -> Node:
    """What parentheses hold. They stay readable around it, unless a macro made them."""
    if cx.code.is_written(first):
        cx.keep_readable(first, last, cx.sites[first] + cx.sites[last])
    inner = node.children[1]
    while inner.kind_id == PARENTHESES and cx.sites[first + 1] is cx.sites[first]:
        first += 1
        inner = inner.children[1]
    return inner


def _parenthesised_value(cx: Context, node: Node, first: int, last: int) -> Value:
    value = cx.value(_inside(cx, node, first, last))
    if cx.code.is_written(first):
        cx.builder.attach(value.node, cx.sites[first] + cx.sites[last])
    return value


def _parenthesised_location(cx: Context, node: Node, first: int, last: int) -> Location:
    location = cx.location(_inside(cx, node, first, last))
    if cx.code.is_written(first):
        location.tokens += cx.sites[first] + cx.sites[last]
    return location


def _postfix_value(cx: Context, node: Node, first: int, last: int) -> Value:
    if cx.texts[last] in ("++", "--"):
        return operators.update(cx, node, first, last)
    return access.read(cx, operands.member(cx, node, first, last))


def _postfix_location(cx: Context, node: Node, first: int, last: int) -> Location:
    if cx.texts[last] in ("++", "--"):
        return temporary(operators.update(cx, node, first, last))
    return operands.member(cx, node, first, last)


def _reading(handler: LocationHandler) -> ValueHandler:
    return lambda cx, node, first, last: access.read(cx, handler(cx, node, first, last))


def _by_kind(table: dict[str, Handler]) -> dict[int, Handler]:
    return {kind_of(name): handler for name, handler in table.items()}


_LOCATIONS: Final[dict[str, LocationHandler]] = {
    "identifier": operands.operand,
    "number_literal": operands.operand,
    "string_literal": operands.string,
    "concatenated_string": operands.string,
    "field_expression": _postfix_location,
    "subscript_expression": operands.subscript,
    "pointer_expression": operands.indirection,
    "compound_literal_expression": variables.compound_literal,
    "parenthesized_expression": _parenthesised_location,
}
_VALUES: Final[dict[str, ValueHandler]] = {
    **{name: _reading(handler) for name, handler in _LOCATIONS.items()},
    "identifier": operands.operand_value,
    "number_literal": operands.operand_value,
    "parenthesized_expression": _parenthesised_value,
    "field_expression": _postfix_value,
    "unary_expression": operators.unary,
    "cast_expression": operators.cast,
    "binary_expression": operators.binary,
    "conditional_expression": operators.conditional,
    "comma_expression": operators.comma,
    "assignment_expression": operators.assignment,
    "update_expression": operators.update,
    "call_expression": calls.lower,
    "compound_statement": statements.statement_expression,
}
_STATEMENTS: Final[dict[str, StatementHandler]] = {
    "compound_statement": statements.block,
    "declaration": variables.declaration,
    "expression_statement": statements.expression_statement,
    "labeled_statement": statements.labelled,
    "if_statement": statements.if_statement,
    "switch_statement": statements.switch_statement,
    "while_statement": statements.while_statement,
    "do_statement": statements.do_statement,
    "for_statement": statements.for_statement,
    "return_statement": statements.return_statement,
    "break_statement": statements.break_statement,
    "goto_statement": statements.goto_statement,
}

LOCATIONS: Final = _by_kind(_LOCATIONS)
VALUES: Final = _by_kind(_VALUES)
STATEMENTS: Final = _by_kind(_STATEMENTS)
