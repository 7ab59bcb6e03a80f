"""Prunes expressions. Each is kept for its value, kept for its effects alone, or left out.

If a slice needs only the increment of `i`, then `y = a[i++] + 1;` becomes `i++;`. Where the grammar
demands a value that the slice does not need, a *placeholder* such as `0` stands in.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Protocol

from tree_sitter import Node

from slicelens.ir.details import Span
from slicelens_grammars.pruning.edits import Edit


class Evidence(Protocol):
    """The part of `Marks` that pruning uses, in the positions of the syntax tree.

    The first five methods ask about the slice. `keep` and `keep_value` extend it, for text that has
    to stay although it is not lit.
    """

    def is_lit(self, start: int, end: int) -> bool: ...
    def holds_criterion(self, start: int, end: int) -> bool: ...
    def value_is_needed(self, start: int, end: int) -> bool: ...
    def call_is_needed(self, start: int, end: int) -> bool: ...
    def passes_arguments_singly(self, spans: Iterable[Span]) -> bool: ...
    def keep(self, start: int, end: int) -> None: ...
    def keep_value(self, start: int, end: int) -> None: ...


def children(node: Node) -> list[Node]:
    """The named children, without comments."""
    return [child for child in node.named_children if not child.is_extra]


def child(node: Node, name: str) -> Node:
    """A field that the grammar demands."""
    found = node.child_by_field_name(name)
    assert found is not None, f"{node.type} has no {name}"
    return found


def gaps(span: Span, holes: Iterable[Span]) -> list[Span]:
    """The parts of a span outside the holes: `gaps((0, 9), [(2, 4)])` is `[(0, 2), (4, 9)]`."""
    edges = [span[0], *(edge for hole in holes for edge in hole), span[1]]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if start < end]


class ExpressionPruner(ABC):
    """Collects the edits for some text, and the names that what is left of it mentions."""

    def __init__(self, marks: Evidence) -> None:
        self.marks = marks
        self.edits: list[Edit] = []
        self.mentions: set[str] = set()
        self.expression_rules: dict[str, Callable[[Node], None]] = {}

    # What a language supplies.

    @abstractmethod
    def names(self, start: int, end: int) -> set[str]:
        """The words in some text that may refer to a declaration."""

    @abstractmethod
    def operands(self, node: Node) -> list[Node]:
        """The sub-expressions that are evaluated. All other text is the operation's own."""

    @abstractmethod
    def operation(self, node: Node) -> None:
        """Keep an expression's own tokens, and note the names among them."""

    @abstractmethod
    def is_indivisible(self, node: Node) -> bool:
        """Whether the expression must be evaluated once anything inside it is lit."""

    @abstractmethod
    def placeholder(self, node: Node) -> bytes | None:
        """A constant that can stand in for the expression, if its type is known."""

    @abstractmethod
    def keep_effects_in_place(self, node: Node, effects: list[Node], value: bytes) -> None:
        """Reduce an expression to these effects, followed by a value that nobody needs."""

    # The three ways to keep an expression.

    def value(self, node: Node) -> None:
        """Keep the expression so that it gives the same value as in the original."""
        if node.has_error:
            self.whole(node)
        else:
            self.expression_rules.get(node.type, self.strict)(node)

    def needed_value(self, node: Node) -> None:
        """As `value`, and extend the slice to that value, which it may not have needed so far."""
        self.marks.keep_value(*node.byte_range)
        if node.type == "parenthesized_expression":
            self.needed_value(children(node)[0])
        else:
            self.value(node)

    def optional_value(self, node: Node, placeholder: bytes | None = None) -> None:
        """The grammar demands a value here. Use a placeholder if the slice does not need this
        one."""
        effects = self.effects(node)
        if self.marks.value_is_needed(*node.byte_range) or effects == [self.unwrap(node)]:
            self.value(node)
        elif (placeholder := placeholder or self.placeholder(node)) is None:
            self.needed_value(node)
        elif effects:
            self.keep_effects_in_place(node, effects, placeholder)
        else:
            self.edits.append(Edit(node.start_byte, node.end_byte, placeholder))

    def effects(self, node: Node) -> list[Node]:
        """The outermost sub-expressions that the slice evaluates. Changes nothing."""
        node = self.unwrap(node)
        if self.marks.call_is_needed(*node.byte_range):
            return [node]
        if not self.is_lit(node):
            return []
        if node.has_error or self.is_indivisible(node) or self.any_lit(self.own_spans(node)):
            return [node]
        return [effect for operand in self.operands(node) for effect in self.effects(operand)]

    # Rules that the languages share.

    def strict(self, node: Node) -> None:
        """The default rule, for an operation that evaluates all its operands."""
        self.operation(node)
        for operand in self.operands(node):
            self.value(operand)

    def arguments(self, call: Node, arguments: Sequence[Node], ours: bool) -> None:
        """Keep a call. `ours` says that the callee may be in the workspace, and so be pruned too:
        then unneeded arguments become placeholders. A library function reads them all."""
        own = self.own_spans(call)
        self.keep_spans(own)
        singly = ours and self.marks.passes_arguments_singly(own)
        for argument in arguments:
            if singly:
                self.optional_value(argument)
            else:
                self.needed_value(argument)

    def whole(self, node: Node) -> None:
        """Text that is not taken apart: all of it stays, and all of it runs."""
        self.marks.keep(*node.byte_range)
        self.mention(*node.byte_range)

    def mention(self, start: int, end: int) -> None:
        """This text stays as it is, so whatever it might name must be declared."""
        self.mentions |= self.names(start, end)

    # Helpers.

    def keep_only(
        self, span: Span, parts: Sequence[Node], separator: bytes, around: tuple[bytes, bytes]
    ) -> None:
        """Replace all that is before, between and after the parts, and keep their values."""
        edits = [Edit(span[0], parts[0].start_byte, around[0])]
        edits += [Edit(a.end_byte, b.start_byte, separator) for a, b in pairwise(parts)]
        edits.append(Edit(parts[-1].end_byte, span[1], around[1]))
        self.edits += [edit for edit in edits if edit.start < edit.end or edit.text]
        for part in parts:
            self.value(part)

    def unwrap(self, node: Node) -> Node:
        while node.type == "parenthesized_expression" and not self.is_indivisible(node):
            node = children(node)[0]
        return node

    def own_spans(self, node: Node) -> list[Span]:
        """The node's text outside its operands, such as an operator or a call's parentheses."""
        return gaps(node.byte_range, (operand.byte_range for operand in self.operands(node)))

    def is_lit(self, node: Node) -> bool:
        return self.marks.is_lit(*node.byte_range)

    def any_lit(self, spans: Iterable[Span]) -> bool:
        return any(self.marks.is_lit(*span) for span in spans)

    def keep_spans(self, spans: Iterable[Span]) -> None:
        for span in spans:
            self.marks.keep(*span)

    def remove(self, start: int, end: int) -> None:
        self.edits.append(Edit(start, end, item=True))

    def insert(self, position: int, text: bytes) -> None:
        self.edits.append(Edit(position, position, text))
