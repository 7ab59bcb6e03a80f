"""Finds the places where a mutation can be put behind a switch.

As in `soundness.mutation`, a mutation alters only a number or a decision, and what is written
without spaces, such as `depth-1` or `if (++n>3) break;`, is left alone.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tree_sitter import Node

from soundness.mutation import Span, Spans, covers, mask_of
from soundness.offsets import constant_offsets
from soundness.subject import Subject
from soundness.switches.syntax import is_body, parse

_DECISIONS = ("==", "!=", "<", "<=", ">", ">=", "&&", "||")
_NUMBERS = ("number_literal", "decimal_integer_literal", "hex_integer_literal")
_COPIED = (
    "identifier",
    "field_expression",
    "field_access",
    "subscript_expression",
    "array_access",
    "call_expression",
    "method_invocation",
    "parenthesized_expression",
    "pointer_expression",
)
_CALLS = ("call_expression", "method_invocation")
_JUMPS = (
    "break_statement",
    "continue_statement",
    "goto_statement",
    "return_statement",
    "throw_statement",
)
_ARMS = ("case_statement", "switch_block_statement_group")
_BLOCKS = ("compound_statement", "block")
_CONSTANT_CONTEXTS = (
    "array_declarator",
    "subscript_designator",
    "enum_specifier",
    "switch_label",
    "annotation",
    "sizeof_expression",
)
_BOUND = re.compile(r"\(\S*[^ -][<>=]\S")
"""A guard written without spaces, which ends a loop or a recursion."""


class Site(NamedTuple):
    file: str
    start: int
    end: int
    kind: str
    """`number`: another value, if it is an integer. `decision`: the opposite one. `statement`: a
    call or a jump is left out."""
    tokens: Span
    """The text whose meaning changes: an operator, or else all of the site."""

    def describe(self, subject: Subject) -> str:
        text = subject.files[self.file]
        line = text.count("\n", 0, self.start) + 1
        verb = {"number": "changed", "decision": "negated", "statement": "left out"}[self.kind]
        return f"{self.file}:{line}: `{text[self.start : self.end]}` was {verb}"


def find_sites(subject: Subject, inactive: Spans | None = None) -> list[Site]:
    """All those in the bodies of functions, but for unseen files, `frozen` text and offsets."""
    sites: list[Site] = []
    for file, text in sorted(subject.workspace_files.items()):
        if file.endswith(f".{subject.language}"):
            frozen = re.finditer(subject.frozen, text, re.M) if subject.frozen else ()
            is_frozen = mask_of(text, [found.span() for found in frozen])
            is_offset = mask_of(text, constant_offsets(file, text))
            root = parse(subject.language, text, (inactive or {}).get(file, ()))
            for node in _run_time_nodes(root):
                site = _site(file, text, node)
                if site is None or any(is_frozen[slice(*site.tokens)]):
                    continue
                if not all(is_offset[slice(*site.tokens)]):
                    sites.append(site)
    return sites


def sites_within(subject: Subject, sites: Iterable[Site], spans: Spans) -> list[Site]:
    masks = {file: mask_of(subject.files[file], spans[file]) for file in spans}
    return [
        site
        for site in sites
        if site.file in masks and covers(subject.files[site.file], masks[site.file], *site.tokens)
    ]


def _run_time_nodes(root: Node) -> Iterator[Node]:
    """Those in a body, and not where the compiler needs a constant."""
    pending = [(root, False)]
    while pending:
        node, in_body = pending.pop()
        children = node.named_children
        if node.type in _CONSTANT_CONTEXTS:
            continue
        if node.type == "declaration" and children[0].type == "storage_class_specifier":
            continue
        if node.type == "case_statement" and node.child_by_field_name("value"):
            children = children[1:]
        if in_body and not node.has_error and node.parent and not node.parent.is_error:
            yield node
        pending += [(child, in_body or is_body(node)) for child in reversed(children)]


def _site(file: str, text: str, node: Node) -> Site | None:
    start, end = span = node.start_byte, node.end_byte
    if node.type == "binary_expression":
        operator = node.children[1]
        if _has_spaces(text, operator) and all(c.type != "string_literal" for c in node.children):
            kind = "decision" if operator.type in _DECISIONS else "number"
            return Site(file, start, end, kind, (operator.start_byte, operator.end_byte))
    elif node.type in _NUMBERS:
        if text[start - 1] in " ({," and text[start].isdigit() and text[end] in " ,;)}\n":
            return Site(file, start, end, "number", span)
    elif node.type in _COPIED:
        if _is_assigned_or_returned(text, node) and text[start] != "&":
            return Site(file, start, end, "number", span)
    elif _can_be_left_out(text, node):
        return Site(file, start, end, "statement", (start, end - len(";")))
    return None


def _has_spaces(text: str, operator: Node) -> bool:
    return text[operator.start_byte - 1].isspace() and text[operator.end_byte].isspace()


def _is_assigned_or_returned(text: str, node: Node) -> bool:
    before = node.prev_sibling
    if before is None or node.parent is None or node.parent.type == "binary_expression":
        return False
    return before.type == "return" or (before.type.endswith("=") and _has_spaces(text, before))


def _can_be_left_out(text: str, node: Node) -> bool:
    if node.parent is None or node.parent.type == "switch_rule":
        return False
    if node.type == "expression_statement":
        return node.children[0].type in _CALLS
    return node.type in _JUMPS and _falls_into_live_code(text, node)


def _falls_into_live_code(text: str, jump: Node) -> bool:
    """Dead code is dimmed, and so is a jump that only passes over it. It must not come to life."""
    outer = jump.parent
    if outer is None or (outer.type != "if_statement" and jump.next_named_sibling):
        return False
    if outer.type in _ARMS:
        return jump.type == "break_statement"
    owner = outer.parent if outer.type in _BLOCKS else outer
    if owner is None or owner.type != "if_statement" or owner.child_by_field_name("alternative"):
        return False
    condition = owner.named_children[0]
    # A pattern's variable is in scope only because of the jump.
    binds = b"instanceof" in (condition.text or b"")
    return not binds and not _BOUND.match(text, condition.start_byte)
