"""Prunes Java's expressions."""

import re
from abc import abstractmethod
from collections.abc import Callable

from tree_sitter import Node

from slicelens_grammars.java.extract import mentions
from slicelens_grammars.java.extract.catalogue import Catalogue, constructor_name
from slicelens_grammars.java.extract.source import (
    OWN_CONTROL_FLOW,
    TYPES,
    Source,
    child_of_type,
    descendants,
    zero,
)
from slicelens_grammars.pruning.edits import words
from slicelens_grammars.pruning.expressions import Evidence, child, children
from slicelens_grammars.pruning.statements import StatementPruner

CALLS = frozenset(
    {
        "method_invocation",
        "object_creation_expression",
        "explicit_constructor_invocation",
        "enum_constant",
    }
)
_STATEMENT_EXPRESSIONS = frozenset(
    {
        "method_invocation",
        "object_creation_expression",
        "assignment_expression",
        "update_expression",
    }
)
_ANNOTATION_WITH_VALUES = re.compile(rb"@[\w.$]+\s*\(")
_OPERAND_FIELDS = {
    "array_access": ("array", "index"),
    "assignment_expression": ("left", "right"),
    "binary_expression": ("left", "right"),
    "cast_expression": ("value",),
    "field_access": ("object",),
    "instanceof_expression": ("left",),
    "lambda_expression": ("body",),
    "ternary_expression": ("condition", "consequence", "alternative"),
    "unary_expression": ("operand",),
}
_ALL_OPERANDS = frozenset({"array_initializer", "parenthesized_expression", "update_expression"})

StaticConstant = Callable[[Node], bytes | None]
"""Gives a constant of the same static type as an expression, or None if that is not known."""


class JavaExpressions(StatementPruner):
    def __init__(
        self, marks: Evidence, source: Source, catalogue: Catalogue, static: StaticConstant
    ) -> None:
        super().__init__(marks)
        self.source = source
        self.catalogue = catalogue
        self.invocations: list[Node] = []
        """The calls and `throw` statements that are kept."""
        self._static_constant = static
        self.expression_rules |= dict.fromkeys(CALLS, self._call) | {
            "array_initializer": self._array,
            "field_access": self._field,
            "lambda_expression": self._lambda,
            "method_reference": self._method_reference,
        }

    @abstractmethod
    def local_members(self, body: Node) -> None:
        """Prune the body of a class that is declared inside code."""

    def operands(self, node: Node) -> list[Node]:
        kind = node.type
        if kind in _OPERAND_FIELDS:
            return [child(node, name) for name in _OPERAND_FIELDS[kind]]
        if kind in CALLS:
            body = child_of_type(node, "class_body")
            return [*_receiver(node), *call_arguments(node), *([body] if body else [])]
        if kind == "array_creation_expression":
            sizes = [children(part)[-1] for part in node.children if part.type == "dimensions_expr"]
            return sizes + node.children_by_field_name("value")
        if kind == "method_reference":
            return children(node)[:1]
        return children(node) if kind in _ALL_OPERANDS else []

    def operation(self, node: Node) -> None:
        own = self.own_spans(node)
        self.keep_spans(own)
        for span in own:
            self.mentions |= self.source.words(*span)

    def names(self, start: int, end: int) -> set[str]:
        found = self.source.words(start, end)
        if _ANNOTATION_WITH_VALUES.search(self.source.text, start, end):
            found.update([mentions.constant(word) for word in found])
        return found

    def whole(self, node: Node) -> None:
        end = max([node.end_byte, *self._damage_in(node)])
        self.marks.keep(node.start_byte, end)
        self.verbatim(node.start_byte, end)

    def verbatim(self, start: int, end: int) -> None:
        """Keep the text as it is, and mention each word as a variable, a method and a class."""
        for word in self.source.words(start, end):
            self.mentions |= {word, mentions.member(word), mentions.every_overload(word)}
            self.mentions.add(mentions.every_overload(constructor_name(word)))

    def _damage_in(self, node: Node) -> list[int]:
        first, last = node.byte_range
        return [end for start, end in self.source.damage.items() if first <= start < last]

    def is_indivisible(self, node: Node) -> bool:
        if node.type == "object_creation_expression":
            body = child_of_type(node, "class_body")
            return body is not None and self.is_lit(body)
        return node.type in ("lambda_expression", "switch_expression")

    def can_stand_alone(self, node: Node) -> bool:
        return node.type in _STATEMENT_EXPRESSIONS

    def keep_effects_in_place(self, node: Node, effects: list[Node], value: bytes) -> None:
        self.needed_value(node)  # There is no comma operator.

    def placeholder(self, node: Node) -> bytes | None:
        parent = node.parent
        assert parent is not None
        if parent.type == "argument_list" and parent.parent is not None:
            listed = children(parent)
            name = self.callee(parent.parent)
            constant = self.catalogue.argument(name, len(listed), listed.index(node))
            constant = constant or self._static_constant(node)
            self.mentions |= words(constant or b"")
            return constant
        return self._element(node) if parent.type == "array_initializer" else None

    def _element(self, node: Node) -> bytes:
        depth, owner = 0, node
        while owner.parent is not None and owner.parent.type == "array_initializer":
            depth, owner = depth + 1, owner.parent
        declarator = owner.parent
        assert declarator is not None and declarator.parent is not None
        typed = declarator.parent if declarator.type == "variable_declarator" else declarator
        parts = [child(typed, "type"), *declarator.children_by_field_name("dimensions")]
        spelled = "".join(map(self.source.spelling, parts))
        return zero(spelled.partition("[")[0] if spelled.count("[") == depth else "")

    def callee(self, call: Node) -> str:
        if call.type == "method_invocation":
            return self.source.name(call)
        if call.type == "object_creation_expression":
            return constructor_name(self.source.simple_name(child(call, "type")))
        owner = call
        while owner.type not in TYPES and owner.parent is not None:
            owner = owner.parent
        superclass = owner.child_by_field_name("superclass")
        if call.type == "enum_constant" or child(call, "constructor").type == "this":
            return constructor_name(self.source.name(owner))
        name = self.source.simple_name(children(superclass)[0]) if superclass else "Object"
        return constructor_name(name)

    def _call(self, node: Node) -> None:
        name, arguments = self.callee(node), call_arguments(node)
        self.invocations.append(node)
        self.mentions |= mentions.call(name, len(arguments))
        for field in ("type", "type_arguments"):
            for part in node.children_by_field_name(field):
                self.mention(*part.byte_range)
        for receiver in _receiver(node):
            self.needed_value(receiver)
        self.arguments(node, arguments, ours=self.catalogue.has(name, len(arguments)))
        if (body := child_of_type(node, "class_body")) is not None:
            self.local_members(body)

    def _field(self, node: Node) -> None:
        self.keep_spans(self.own_spans(node))
        self.mentions.add(mentions.member(self.source.spelling(child(node, "field"))))
        self.needed_value(child(node, "object"))

    def _array(self, node: Node) -> None:
        if not self.any_lit(self.own_spans(node)):
            self.operation(node)
        for element in children(node):
            self.optional_value(element)

    def _method_reference(self, node: Node) -> None:
        self.strict(node)
        target, name = children(node)[0], self.source.spelling(node.children[-1])
        if name == "new":
            name = constructor_name(self.source.simple_name(target).rpartition(".")[2])
        self.mentions.add(mentions.every_overload(name))

    def _lambda(self, node: Node) -> None:
        """Keep every `return` of a value and every `throw`. They decide which interfaces the
        lambda is compatible with (JLS 15.27.2), and its target type is not known here."""
        body = child(node, "body")
        self.marks.keep_value(*node.byte_range)
        self.operation(node)
        if body.type != "block":
            self.needed_value(body)
            return
        self.keep_exits(body, "return_statement")
        outer = self.default_result, self.jumps, self.invocations
        self.default_result, self.invocations = None, []
        self.body(body)
        self.default_result, self.jumps, self.invocations = outer

    def keep_exits(self, body: Node, with_value: str) -> None:
        """Keep the keyword of each `throw`, and of each statement of that kind that has a value."""
        for node in descendants(body, OWN_CONTROL_FLOW):
            if node.type == "throw_statement" or (node.type == with_value and children(node)):
                self.keep_spans(self.keywords(node))


def call_arguments(call: Node) -> list[Node]:
    listed = call.child_by_field_name("arguments")
    return children(listed) if listed else []


def _receiver(call: Node) -> list[Node]:
    if call.type == "object_creation_expression":
        return [] if call.children[0].type == "new" else call.children[:1]
    return call.children_by_field_name("object")
