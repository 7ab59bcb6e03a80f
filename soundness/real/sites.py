"""Finds the places where a real function can be watched and mutated.

It reads plain syntax trees and nothing of slicelens, so a fault in a front end cannot hide a site.
"""

import re
from collections.abc import Collection, Iterator
from enum import Enum, auto
from typing import NamedTuple

from tree_sitter import Node

from soundness.subject import Subject
from soundness.switches.syntax import parse


class Kind(Enum):
    BODY = auto()
    """Of a function. It numbers the calls, and is never mutated."""
    CONDITION = auto()
    """The mutation negates it."""
    VALUE = auto()
    """The mutation flips an integer's lowest bit, adds 1 to a real, or lengthens a Java string."""
    CONSTANT = auto()
    """A value that would make a dull criterion."""
    STATEMENT = auto()
    """The mutation skips it."""
    HANDED_IN = auto()
    """An argument that the driver gives to the library. It is only watched."""


class Site(NamedTuple):
    file: str
    start: int
    end: int
    """In characters."""
    kind: Kind

    def overlaps(self, start: int, end: int) -> bool:
        return self.start < end and start < self.end

    def describe(self, subject: Subject) -> str:
        text = subject.files[self.file]
        line = text.count("\n", 0, self.start) + 1
        return f"{self.file}:{line}: `{' '.join(text[self.start : self.end].split())}`"


_FUNCTIONS = {"function_definition", "method_declaration"}
_CALLS = {"call_expression", "method_invocation"}
_EFFECTS = {*_CALLS, "assignment_expression", "update_expression"}
_CONSTANTS = {"number_literal", "char_literal", "character_literal", "true", "false"} | {
    f"{form}_literal" for form in ("decimal_integer", "hex_integer", "decimal_floating_point")
}
_VALUES = {
    *_EFFECTS,
    *("identifier", "field_expression", "field_access", "subscript_expression", "array_access"),
    *("binary_expression", "unary_expression", "pointer_expression", "cast_expression"),
    *("conditional_expression", "ternary_expression", "instanceof_expression"),
}
_READ_FIELDS = {
    "assignment_expression": ("right",),
    "binary_expression": ("left", "right"),
    "init_declarator": ("value",),
    "variable_declarator": ("value",),
    "subscript_expression": ("index",),
    "array_access": ("index",),
}
_READS_ITS_CHILDREN = {"return_statement", "argument_list", "dimensions_expr"}
_SWITCHES = {"switch_statement", "switch_expression"}
# Code that is not evaluated, must be constant, or may run after the call has returned.
_NOT_ENTERED = {
    *("sizeof_expression", "array_declarator", "type_descriptor", "enum_specifier", "switch_label"),
    *("annotation", "lambda_expression", "class_body", "function_definition"),
}
_PRINTS = re.compile(rb"(?:System\.|Arrays\.|printf\b|puts\b|show\b|free\b)")


def is_driver(file: str) -> bool:
    return file.startswith("driver")


def find_functions(subject: Subject) -> dict[Site, list[Site]]:
    """The sites in each body that parses without the preprocessor."""
    macros = {
        name.encode()
        for text in subject.files.values()
        for name in re.findall(r"# *define\s+(\w+)\(", text)
    }
    return {
        _site(file, body, Kind.BODY): [_site(file, *each) for each in _sites_in(body, macros)]
        for file, root in _trees(subject, drivers=False)
        for function in _outermost(root, _FUNCTIONS)
        if (body := function.child_by_field_name("body")) and not body.has_error
    }


def find_handed_in(subject: Subject) -> list[Site]:
    """The arguments of the driver's calls, apart from those that only print."""

    def arguments(node: Node) -> Iterator[Node]:
        for child in node.named_children:
            if child.type == "argument_list" and not _PRINTS.match(node.text or b""):
                yield from (each for each in child.named_children if each.type in _VALUES)
            yield from arguments(child)

    return [
        _site(file, argument, Kind.HANDED_IN)
        for file, root in _trees(subject, drivers=True)
        for argument in arguments(root)
    ]


def _trees(subject: Subject, drivers: bool) -> Iterator[tuple[str, Node]]:
    for file, text in sorted(subject.files.items()):
        if file.endswith(f".{subject.language}") and is_driver(file) == drivers:
            yield file, parse(subject.language, text)


def _outermost(node: Node, types: Collection[str]) -> Iterator[Node]:
    for child in node.named_children:
        yield from [child] if child.type in types else _outermost(child, types)


def _site(file: str, node: Node, kind: Kind) -> Site:
    return Site(file, node.start_byte, node.end_byte, kind)


def _sites_in(node: Node, macros: Collection[bytes]) -> Iterator[tuple[Node, Kind]]:
    if node.type in _NOT_ENTERED or (node.text or b"").startswith(b"static "):
        return
    if node.type == "expression_statement" and _can_be_skipped(node):
        yield node, Kind.STATEMENT
    for index, child in enumerate(node.children):
        field = node.field_name_for_child(index)
        if node.type == "case_statement" and field == "value":
            continue
        inner = child
        while inner.type == "parenthesized_expression":
            inner = inner.named_children[0]
        if kind := _kind(node, field, inner, macros):
            yield inner, kind
        yield from _sites_in(child, macros)


def _kind(parent: Node, field: str | None, node: Node, macros: Collection[bytes]) -> Kind | None:
    operator = parent.child_by_field_name("operator")
    is_tested = field == "condition" or (operator is not None and operator.type in ("&&", "||"))
    if is_tested and parent.type not in _SWITCHES:
        return Kind.CONDITION if node.type in _VALUES else None
    is_read = parent.type in _READS_ITS_CHILDREN or field in _READ_FIELDS.get(parent.type, ())
    if not (is_tested or is_read):
        return None
    if node.type in _CONSTANTS:
        # Another constant index would create a dependence.
        return None if field == "index" else Kind.CONSTANT
    callee = parent.prev_sibling if parent.type == "argument_list" else None
    if callee and callee.text in macros and node.type != "binary_expression":
        return None  # The macro may take it for a type or assign to it.
    return Kind.VALUE if node.type in _VALUES else None


def _can_be_skipped(statement: Node) -> bool:
    effect = statement.children[0]
    operator, left = map(effect.child_by_field_name, ("operator", "left"))
    # javac must see that a local is assigned before it is read.
    may_initialise = operator and left and (operator.type, left.type) == ("=", "identifier")
    return effect.type in _EFFECTS and not may_initialise
