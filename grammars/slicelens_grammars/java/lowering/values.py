"""Literals, arrays as cells, and how values are described to library models."""

from collections.abc import Sequence

from tree_sitter import Node

from slicelens.ir.details import DIRECT, UNBOUNDED, Call, Cell, Tokens
from slicelens.ir.models import FLAT, NESTED, PLAIN, Argument
from slicelens_grammars.java.lowering import instances
from slicelens_grammars.java.lowering.frame import Frame, Value
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    BOOLEAN,
    DECLARED,
    INT,
    NULL_TYPE,
    PRIMITIVE,
    PRIMITIVES,
    UNTYPED,
    Type,
)
from slicelens_grammars.java.syntax.declarations import ENUM

INTEGER_LITERALS = (
    "decimal_integer_literal",
    "hex_integer_literal",
    "octal_integer_literal",
    "binary_integer_literal",
)
FLOATING_LITERALS = ("decimal_floating_point_literal", "hex_floating_point_literal")
FIXED_LITERALS = {
    "true": BOOLEAN,
    "false": BOOLEAN,
    "character_literal": PRIMITIVES["char"],
    "null_literal": NULL_TYPE,
}

_MAX_INTEGER_LENGTH = 11
_TEXT_BUFFERS = ("java.lang.StringBuilder", "java.lang.StringBuffer")


def lower_integer(frame: Frame, node: Node, target_type: Type | None) -> Value:
    long = frame.code[node.end_byte - 1] in b"lL"
    return frame.builder.constant(frame.span(node)), PRIMITIVES["long"] if long else INT


def lower_floating(frame: Frame, node: Node, target_type: Type | None) -> Value:
    name = "float" if frame.code[node.end_byte - 1] in b"fF" else "double"
    return frame.builder.constant(frame.span(node)), PRIMITIVES[name]


def lower_fixed(frame: Frame, node: Node, target_type: Type | None) -> Value:
    return frame.builder.constant(frame.span(node)), FIXED_LITERALS[node.type]


def lower_string(frame: Frame, node: Node, target_type: Type | None) -> Value:
    return frame.non_null(frame.builder.constant(frame.span(node))), frame.names.string


def lower_class_literal(frame: Frame, node: Node, target_type: Type | None) -> Value:
    builder, span, raw = frame.builder, frame.span(node), frame.names.jdk_type("java.lang.Class")
    named = frame.names.boxed(frame.type(node.children[0]))
    declared, escaped = named.declared, []
    if declared and declared.declaration.kind == ENUM and not declared.library:
        # The library finds the constants through the class, as `EnumSet.allOf` does.
        instances.initialise(frame, declared, span)
        constants = builder.call(Call(DIRECT, declared.symbol("values()")), (), span)
        escaped.append(builder.escape(builder.load(constants, element_cell(named, None))))
    value = builder.foreign(escaped, span) if raw.pointer else builder.compute(escaped, span)
    return frame.non_null(value), Type(raw.kind, raw.name, raw.declared, (named,))


def integer_constant(frame: Frame, node: Node) -> int | None:
    if (
        node.type == "decimal_integer_literal"
        and node.end_byte - node.start_byte <= _MAX_INTEGER_LENGTH
    ):
        digits = frame.text(node).replace("_", "")
        if digits.isdecimal():
            return int(digits)
    return None


def element_cell(element: Type, index: int | None) -> Cell:
    """The cell of the element at a constant index, or of any element if `index` is None."""
    # Arrays are covariant, so all arrays of references are of one kind.
    kind = (
        element.name if element.kind == PRIMITIVE else "" if element.kind == UNTYPED else "object"
    )
    if index is None:
        return Cell("", 0, UNBOUNDED, False, kind, "[]", element.pointer)
    return Cell("", index, 1, True, kind, "[]", element.pointer)


def new_array(frame: Frame, element: Type, values: Sequence[int], tokens: Tokens) -> int:
    array = frame.non_null(frame.builder.allocate("[]", tokens))
    for index, value in enumerate(values):
        frame.builder.store(array, element_cell(element, index), value)
    return array


def argument(frame: Frame, value: Value) -> Argument:
    """Describe a value to a library model, by how deep the objects behind it go."""
    node, type_ = value
    if not type_.pointer:
        return Argument(node, PLAIN)
    return Argument(node, FLAT if _is_flat(frame, type_) else NESTED)


def _is_flat(frame: Frame, type_: Type) -> bool:
    """Whether a model need not follow pointers inside such an object, as for an `int[]`."""
    declared = type_.declared
    if type_.kind == ARRAY or (type_.kind == DECLARED and declared and declared.library):
        plain = not any(each.pointer for each in type_.arguments)
        return plain and (bool(type_.arguments) or type_.name in _TEXT_BUFFERS)
    if declared is None or declared.interface or type_.inexact:
        return False
    return not frame.names.may_inherit_unknown_members(declared)
