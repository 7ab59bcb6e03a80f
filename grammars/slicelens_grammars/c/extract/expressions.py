"""Prunes C's expressions, as the skeleton shows them."""

from collections.abc import Callable

from tree_sitter import Node

from slicelens_grammars.c.extract.placeholders import Position
from slicelens_grammars.c.extract.tokens import TokenMarks
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.pruning.edits import Edit
from slicelens_grammars.pruning.expressions import child, children
from slicelens_grammars.pruning.statements import StatementPruner

Placeholders = Callable[[int, int, Position], bytes | None]
"""A constant of the type of the expression with this first and last token, if that is known."""

_OPERAND_FIELDS = {
    "cast_expression": "value",
    "compound_literal_expression": "value",
    "field_expression": "argument",
    "initializer_pair": "value",
}
_INDIVISIBLE = frozenset(("initializer_list", "compound_literal_expression"))


class CExpressions(StatementPruner):
    marks: TokenMarks

    def __init__(self, marks: TokenMarks, placeholders: Placeholders) -> None:
        super().__init__(marks)
        self.is_static = False
        """Inside an initialiser that must be constant, and so cannot have a comma."""
        self._placeholders = placeholders
        self.expression_rules |= {
            "binary_expression": self._binary,
            "call_expression": self._call,
            "comma_expression": self._comma,
            "compound_literal_expression": self._compound_literal,
            "compound_statement": self.whole,
            "conditional_expression": self._conditional,
            "initializer_list": self._list,
        }

    def word(self, node: Node) -> str:
        """The node's first token in the source, as opposed to the skeleton's stand-in."""
        return self.marks.texts[self.marks.token(node.start_byte)]

    def value(self, node: Node) -> None:
        if self.marks.is_one_macro(*node.byte_range):
            self.whole(node)
        else:
            super().value(node)

    def operands(self, node: Node) -> list[Node]:
        kind = node.type
        if kind in _OPERAND_FIELDS:
            return [child(node, _OPERAND_FIELDS[kind])]
        if kind == "call_expression":
            return [*self._computed_callee(node), *children(child(node, "arguments"))]
        is_query = kind == "unary_expression" and self.word(node) in keywords.SIZEOF
        return [] if is_query or kind.endswith(("string", "string_literal")) else children(node)

    def operation(self, node: Node) -> None:
        """Keeps the operation's own tokens unless some are lit already: a struct copy has a node
        for each field, and the slice may need only some of them."""
        own = self.own_spans(node)
        if not self.any_lit(own):
            self.keep_spans(own)
        for span in own:
            self.mention(*span)

    def names(self, start: int, end: int) -> set[str]:
        return set(self.marks.names(start, end))

    def is_indivisible(self, node: Node) -> bool:
        if node.type == "parenthesized_expression":
            return children(node)[0].type == "compound_statement"
        # Compilers differ in the order in which they evaluate arguments, and commas would fix one.
        if node.type == "call_expression" and sum(map(self.is_lit, self.operands(node))) > 1:
            return True
        return node.type in _INDIVISIBLE or self.marks.is_one_macro(*node.byte_range)

    def can_stand_alone(self, node: Node) -> bool:
        return node.type != "initializer_list" and self.word(node) != "{"

    def placeholder(self, node: Node) -> bytes | None:
        if self.word(node) == "{":
            return b"{0}"
        if node.type in ("string_literal", "concatenated_string"):
            return b'""'
        listed = node.parent is not None and node.parent.type.startswith("initializer_")
        return self._constant_like(node, Position.IN_LIST if listed else Position.ALONE)

    def keep_effects_in_place(self, node: Node, effects: list[Node], value: bytes) -> None:
        if self.is_static or value.startswith(b"{"):
            self.needed_value(node)
            return
        value = self._constant_like(node, Position.AFTER_COMMA) or value
        self.keep_only(node.byte_range, effects, b", ", (b"(", b", " + value + b")"))

    def _constant_like(self, node: Node, position: Position) -> bytes | None:
        first, end = map(self.marks.token, node.byte_range)
        return self._placeholders(first, end - 1, position)

    def keep_shape(self, initialiser: Node) -> None:
        if initialiser.type == "initializer_list":
            self.value(initialiser)
        else:
            self.needed_value(initialiser)

    def _computed_callee(self, call: Node) -> list[Node]:
        function = child(call, "function")
        return [function] if function.child_count else []

    def _call(self, node: Node) -> None:
        for span in self.own_spans(node):
            self.mention(*span)
        for function in self._computed_callee(node):
            self.needed_value(function)
        self.arguments(node, children(child(node, "arguments")), ours=True)

    def _binary(self, node: Node) -> None:
        if child(node, "operator").type not in ("&&", "||"):
            self.strict(node)
            return
        self.operation(node)
        self.needed_value(child(node, "left"))
        self.optional_value(child(node, "right"), b"0")

    def _conditional(self, node: Node) -> None:
        condition, *branches = children(node)
        self.operation(node)
        self.needed_value(condition)
        for branch in branches:
            self.optional_value(branch)

    def _comma(self, node: Node) -> None:
        left, right = child(node, "left"), child(node, "right")
        if effects := self.effects(left):
            self.keep_only(left.byte_range, effects, b", ", (b"", b""))
        else:
            self.edits.append(Edit(left.start_byte, right.start_byte))
        self.value(right)

    def _compound_literal(self, node: Node) -> None:
        self.operation(node)
        self.value(child(node, "value"))

    def _list(self, node: Node) -> None:
        for element in children(node):
            value = child(element, "value") if element.type == "initializer_pair" else element
            self.mention(element.start_byte, value.start_byte)
            self.optional_value(value)
