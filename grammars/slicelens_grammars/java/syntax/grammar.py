"""The tree-sitter grammar, and rewrites for the valid Java that it cannot parse.

A rewrite keeps every offset, and names are always read from the text before it.
"""

import re

import tree_sitter_java
from tree_sitter import Language, Node, Parser

from slicelens_grammars.java.syntax.text import NAME, blank, without_literals

_GRAMMAR = Language(tree_sitter_java.language())

_PATTERN_START = re.compile(
    rb"\b(?:case|instanceof)\s+(?=final\b|@|[\w$.\x80-\xff]+\s*(?:<[^(){};]*>\s*)?\()"
)
_ANNOTATION = rb"@[\w$.]+(?:\s*\([^()]*\))?"
_MODIFIERS = re.compile(rb"(?:final\b\s*|" + _ANNOTATION + rb"\s*)+")
_PATTERN_TOKEN = re.compile(rb"\bfinal\b|" + _ANNOTATION + rb"|" + NAME + rb"|[().;{}]")
_ANNOTATED_ELLIPSIS = re.compile(rb"(?:@[\w$]+(?:\.[\w$]+)*(?:\s*\([^()]*\))?\s*)+(?=\.\.\.)")
_ESCAPED_LETTER = re.compile(rb"\\(?=u+[0-9A-Fa-f]{4})")


def new_parser() -> Parser:
    return Parser(_GRAMMAR)


def close_gaps(code: bytes) -> bytes:
    """Rewrite modifiers and qualified names in patterns, annotations on `...`, and Unicode
    escapes in names."""
    plain, result = without_literals(code), bytearray(code)
    for match in _ANNOTATED_ELLIPSIS.finditer(plain):
        result[match.start() : match.end()] = blank(match[0])
    for match in _ESCAPED_LETTER.finditer(plain):
        result[match.start()] = ord("_")
    for match in _PATTERN_START.finditer(plain):
        modifiers = _MODIFIERS.match(plain, match.end())
        if modifiers:
            result[modifiers.start() : modifiers.end()] = blank(modifiers[0])
        else:
            _simplify_record_pattern(plain, match.end(), result)
    return bytes(result)


def _simplify_record_pattern(plain: bytes, start: int, result: bytearray) -> None:
    depth = 0
    for token in _PATTERN_TOKEN.finditer(plain, start):
        text = token[0]
        if text == b".":
            result[token.start()] = ord("_")
        elif text == b"final" or text.startswith(b"@"):
            result[token.start() : token.end()] = blank(text)
        depth += (text == b"(") - (text == b")")
        if text in (b";", b"{", b"}") or (text == b")" and depth == 0):
            return


def child(node: Node, field: str) -> Node:
    """A child that the grammar always gives a node without errors."""
    found = node.child_by_field_name(field)
    if found is None:
        raise LookupError(f"{node.type} has no {field}")
    return found


def child_of_type(node: Node, kind: str) -> Node | None:
    for each in node.named_children:
        if each.type == kind:
            return each
    return None
