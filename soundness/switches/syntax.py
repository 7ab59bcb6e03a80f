"""Parses a subject with tree-sitter alone, so that the harness shares no mistake with lowering."""

import re
from collections.abc import Iterator, Sequence

import tree_sitter_c
import tree_sitter_java
from tree_sitter import Language, Node, Parser

from soundness.mutation import Span

_LANGUAGES = {
    "c": Language(tree_sitter_c.language()),
    "java": Language(tree_sitter_java.language()),
}
_DIRECTIVE = re.compile(rb"^[ \t]*#(?:\\\n|.)*", re.M)
_LOOPS = ("for_statement", "enhanced_for_statement", "while_statement", "do_statement")
_OWNERS_OF_BODIES = (
    "function_definition",
    "method_declaration",
    "constructor_declaration",
    "compact_constructor_declaration",
    "lambda_expression",
    "static_initializer",
    "class_body",
)


def parse(language: str, text: str, inactive: Sequence[Span] = ()) -> Node:
    """Offsets in the tree count characters. Directives and `inactive` code are left out."""
    data = bytearray(text.encode("ascii", "replace").replace(b"\r", b" "))
    for start, end in [*inactive, *(found.span() for found in _DIRECTIVE.finditer(data))]:
        data[start:end] = b" " * (end - start)
    return Parser(_LANGUAGES[language]).parse(bytes(data)).root_node


def is_body(node: Node) -> bool:
    """Whether these are the braces of a function, a lambda or an initialiser."""
    is_block = node.type in ("compound_statement", "block", "constructor_body")
    return is_block and node.parent is not None and node.parent.type in _OWNERS_OF_BODIES


def body_around(root: Node, offset: int) -> Node | None:
    inner = root.descendant_for_byte_range(offset, offset + 1)
    return next(filter(is_body, ancestors(inner)), None)


def runs_at_most_once(root: Node, offset: int) -> bool:
    """Whether this is in `main` and in no loop. A macro that hides a loop does not parse."""
    body = body_around(root, offset)
    if body is None or body.parent is None or body.has_error:
        return False
    text = body.parent.text or b""
    inner = root.descendant_for_byte_range(offset, offset + 1)
    return (
        re.match(rb"[^{]*\bmain\(", text) is not None
        and re.search(rb"\b(goto|setjmp)\b", text) is None
        and all(outer.type not in _LOOPS for outer in ancestors(inner))
    )


def ancestors(node: Node | None) -> Iterator[Node]:
    """From the node itself outwards."""
    while node is not None:
        yield node
        node = node.parent
