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
_MODULE_IMPORT = re.compile(rb"\bimport\s+module(\s)\s*[\w$]")
_CONSTRUCTOR_CALL = re.compile(rb"[;}]\s*+(?:[\w$.]+\.\s*)?(?P<keyword>super|this)\s*\(")
_CASE = re.compile(rb"\bcase\s+")
_LABEL_TOKEN = re.compile(rb"->|\bwhen\b|[(),<>:;{}]")
_UNNAMED_PATTERN = re.compile(rb"[^\s(].*(?:[\s>\]]_|\))\s*", re.DOTALL)
_STARTS_STATEMENT = re.compile(
    rb"\n(?<![;{}]\n)[ \t]*+(?:return|break|continue|throw|if|for|while|try|do)\b"
)
_MAY_PRECEDE_STATEMENT = re.compile(rb"(?:[;{}):]|->|\belse|\bdo)\Z")
_TRAILING_DOT = re.compile(rb"\.(?<!\.\.)[ \t\r]*+\n(?:[ \t\r]*+\n)*+([ \t]*+)(?=\S)")
_SCAN_STEP = 64
_TAIL_LENGTH = len(" else")
"""Enough for the longest match of `_MAY_PRECEDE_STATEMENT`, and the character before it."""


def new_parser() -> Parser:
    return Parser(_GRAMMAR)


def joins_two_statements(code: bytes) -> bool:
    """Whether an unfinished line runs into the next statement without a syntax error.

    The grammar takes a keyword for a name wherever only a name fits, so `a.` and then `return b;`
    would declare a variable `b` of the type `a.return`.
    """
    for match in _STARTS_STATEMENT.finditer(code):
        before = _text_before(code, match.start())
        if before and not _MAY_PRECEDE_STATEMENT.search(before):
            return True
    for match in _TRAILING_DOT.finditer(code):
        start = code.rfind(b"\n", 0, match.start()) + 1
        line = code[start : match.start()]
        begins_statement = _text_before(code, start)[-1:] in b";{}"
        if begins_statement and len(match[1]) <= len(line) - len(line.lstrip()):
            return True
    return False


def _text_before(code: bytes, end: int) -> bytes:
    """The last few characters before `end`, not counting trailing white space."""
    while end and not code[max(0, end - _SCAN_STEP) : end].strip():
        end = max(0, end - _SCAN_STEP)
    return code[max(0, end - _SCAN_STEP - _TAIL_LENGTH) : end].rstrip()[-_TAIL_LENGTH:]


def rewrite_unsupported_syntax(code: bytes) -> bytes:
    """Rewrite modifiers and qualified names in patterns, annotations on `...`, NULs, and these:

    import module a.b;       becomes    import module.a.b;
    f(); super(x);                      f(); $uper(x);
    case A _, B _ ->                    case $$$$$$ _ ->
    """
    masked, result = without_literals(code), bytearray(code.replace(b"\0", b" "))
    for match in _ANNOTATED_ELLIPSIS.finditer(masked):
        result[match.start() : match.end()] = blank(match[0])
    for match in _PATTERN_START.finditer(masked):
        modifiers = _MODIFIERS.match(masked, match.end())
        if modifiers:
            result[modifiers.start() : modifiers.end()] = blank(modifiers[0])
        else:
            _simplify_record_pattern(masked, match.end(), result)
    for match in _MODULE_IMPORT.finditer(masked):
        result[match.start(1)] = ord(".")
    for match in _CONSTRUCTOR_CALL.finditer(masked):
        result[match.start("keyword")] = ord("$")
    for match in _CASE.finditer(masked):
        spans = pattern_alternatives(masked, match.end())
        if len(spans) > 1:
            start, end = spans[0][0], spans[-1][1]
            result[start:end] = b" _".rjust(end - start, b"$")
    return bytes(result)


def pattern_alternatives(code: bytes, start: int) -> list[tuple[int, int]]:
    """The spans of the patterns in a label such as `A _, B(_)`. Empty if it has anything else."""
    spans, depth = [], 0
    for token in _LABEL_TOKEN.finditer(code, start):
        text = token[0]
        if text in b"()<>" or (depth and text == b","):
            depth += (text in b"(<") - (text in b")>")
            continue
        piece = code[start : token.start()]
        if text in b";{}" or not _UNNAMED_PATTERN.fullmatch(piece.lstrip()):
            break
        spans.append((token.start() - len(piece.lstrip()), start + len(piece.rstrip())))
        if text != b",":
            return spans
        start = token.end()
    return []


def parse_pattern(code: bytes, start: int, end: int) -> Node | None:
    """One of the `pattern_alternatives`, as a node that has its offsets in the file."""
    text = b"case " + code[start:end] + b"->{}}"
    text = b"switch(x){".ljust(start - len(b"case ")) + rewrite_unsupported_syntax(text)
    root = new_parser().parse(text).root_node
    node = None if root.has_error else root.descendant_for_byte_range(start, end)
    while node and node.type != "pattern":
        node = node.parent
    return node


def _simplify_record_pattern(masked: bytes, start: int, result: bytearray) -> None:
    """Turn `a.B(final int x)` into `a_B(      int x)`, which the grammar accepts."""
    depth = 0
    for token in _PATTERN_TOKEN.finditer(masked, start):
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
