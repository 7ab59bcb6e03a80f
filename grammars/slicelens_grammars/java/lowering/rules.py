"""The table from each kind of syntax to the function that lowers it."""

from slicelens_grammars.java.lowering import (
    damage,
    exceptions,
    frameworks,
    implicit,
    lambdas,
    local_classes,
    lombok,
    loops,
    members,
    new_expressions,
    operators,
    patterns,
    preconditions,
    statements,
    switches,
    values,
    variables,
)
from slicelens_grammars.java.lowering.frame import Rules, UnitState
from slicelens_grammars.java.names.symbols import Class
from slicelens_grammars.java.syntax.reader import CLASS_KINDS, CodeMember


def lower_member(unit: UnitState, owner: Class, member: CodeMember) -> None:
    if not member.has_text:
        implicit.lower_implicit_members(unit, owner)
    elif member.is_method and member.node.type.endswith(
        ("field_declaration", "variable_declaration", "constant_declaration")
    ):
        members.lower_moved_initialisers(unit, owner, member)
    elif member.is_method:
        members.lower_method(unit, owner, member)
    else:
        members.lower_initialiser(unit, owner, member)


RULES = Rules(
    expressions={
        **dict.fromkeys(values.INTEGER_LITERALS, values.lower_integer),
        **dict.fromkeys(values.FLOATING_LITERALS, values.lower_floating),
        **dict.fromkeys(values.FIXED_LITERALS, values.lower_fixed),
        "string_literal": values.lower_string,
        "class_literal": frameworks.lower_class_literal,
        "identifier": variables.lower_name,
        "this": variables.lower_this,
        "field_access": variables.lower_access,
        "array_access": variables.lower_access,
        "parenthesized_expression": operators.lower_parenthesized,
        "unary_expression": operators.lower_unary,
        "binary_expression": operators.lower_binary,
        "ternary_expression": operators.lower_conditional,
        "cast_expression": operators.lower_cast,
        "assignment_expression": operators.lower_assignment,
        "update_expression": operators.lower_update,
        "instanceof_expression": patterns.lower_instanceof,
        "switch_expression": switches.lower_switch_expression,
        "method_invocation": preconditions.lower_invocation,
        "object_creation_expression": new_expressions.lower_creation,
        "array_creation_expression": new_expressions.lower_array_creation,
        "array_initializer": new_expressions.lower_array_initialiser,
        "lambda_expression": lambdas.lower_function,
        "method_reference": lambdas.lower_function,
    },
    statements={
        **dict.fromkeys(CLASS_KINDS, local_classes.lower_local_class),
        ";": statements.lower_empty,
        "block": statements.lower_block,
        "expression_statement": statements.lower_expression_statement,
        "local_variable_declaration": statements.lower_declaration,
        "if_statement": statements.lower_if,
        "labeled_statement": statements.lower_labelled,
        "break_statement": statements.lower_jump,
        "continue_statement": statements.lower_jump,
        "return_statement": statements.lower_return,
        "yield_statement": statements.lower_yield,
        "synchronized_statement": statements.lower_synchronized,
        "while_statement": loops.lower_while,
        "do_statement": loops.lower_do,
        "for_statement": loops.lower_for,
        "enhanced_for_statement": loops.lower_for_each,
        "switch_expression": switches.lower_switch_statement,
        "throw_statement": exceptions.lower_throw,
        "assert_statement": exceptions.lower_assert,
        "try_statement": exceptions.lower_try,
        "try_with_resources_statement": exceptions.lower_try,
    },
    unparsed=damage.lower_unparsed,
    lower_member=lower_member,
    with_cleanups=lombok.with_cleanups,
)


def opaque_rules(reason: str) -> Rules:
    """For a unit that cannot be lowered."""
    return RULES._replace(
        expressions={},
        statements={},
        unparsed=lambda frame, node: damage.lower_opaque(
            frame, node.start_byte, node.end_byte, reason
        ),
    )
