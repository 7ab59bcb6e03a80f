"""Finds the constant offsets of C pointers, such as the `+ 1` of `(int *)bytes + 1`.

Like a constant subscript, one says which memory is meant. Another offset would move a store onto
memory that it never wrote, and so create a dependence. No mutation may touch it.
"""

from collections.abc import Iterator
from functools import lru_cache

import tree_sitter_c
from tree_sitter import Language, Node, Parser

_C = Language(tree_sitter_c.language())
_DECLARATORS = ("pointer_declarator", "array_declarator")
_OFFSET_OPERATORS = ("+", "-", "+=", "-=")


@lru_cache(maxsize=16)
def constant_offsets(file: str, text: str) -> tuple[tuple[int, int], ...]:
    """The spans of each offset and its operator, in characters."""
    if not file.endswith((".c", ".h")):
        return ()
    nodes = list(_descendants(Parser(_C).parse(text.encode("ascii", "replace")).root_node))
    pointers = {
        declared.text
        for node in nodes
        if node.type in _DECLARATORS and (declared := node.child_by_field_name("declarator"))
    }
    spans = []
    for node in nodes:
        operator = node.child_by_field_name("operator")
        if operator and operator.type in _OFFSET_OPERATORS and node.named_child_count == 2:
            left, right = node.named_children
            if _is_pointer(left, pointers) and _is_constant(right):
                spans.append((operator.start_byte, right.end_byte))
            elif _is_pointer(right, pointers) and _is_constant(left):
                spans.append((left.start_byte, operator.end_byte))
    return tuple(sorted(spans))


def _is_pointer(node: Node, pointers: set[bytes | None]) -> bool:
    """A name counts if the file declares a pointer or an array of that name anywhere."""
    if node.type == "cast_expression":
        return b"*" in (node.named_children[0].text or b"")
    if node.type == "pointer_expression":
        return node.children[0].type == "&"
    if node.type == "parenthesized_expression":
        return _is_pointer(node.named_children[-1], pointers)
    if node.type == "binary_expression":
        left, right = (_is_pointer(node.named_children[side], pointers) for side in (0, -1))
        return node.children[1].type in _OFFSET_OPERATORS and left != right
    return (node.child_by_field_name("field") or node).text in pointers


def _is_constant(node: Node) -> bool:
    if node.type in ("binary_expression", "unary_expression", "parenthesized_expression"):
        return all(map(_is_constant, node.named_children))
    return node.type in ("number_literal", "sizeof_expression", "offsetof_expression")


def _descendants(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending += node.named_children
