"""Parses a file, incrementally where that gives the same tree as parsing afresh."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tree_sitter import Parser, Tree

from slicelens.ir.details import Span
from slicelens_grammars.edits import difference
from slicelens_grammars.java.syntax.grammar import joins_two_statements, rewrite_unsupported_syntax
from slicelens_grammars.java.syntax.repair import repair
from slicelens_grammars.java.syntax.text import without_comments, without_escapes, without_literals


class Parsed(NamedTuple):
    """A file's syntax tree, and the texts that go with it. All have the offsets of the file.

    *Damage* is text that does not parse. The parser is given a placeholder instead:

        code       a = 1; b = f(; c = 3;
        repaired   a = 1; $;      c = 3;
        damage     {7: 14}
    """

    tree: Tree
    code: bytes
    """The text with its comments blanked. Names are read from this, never from the tree."""
    comments: Sequence[Span]
    repaired: bytes
    """What the parser was given instead of `code`. Empty if `code` parsed as it is."""
    damage: Mapping[int, int]
    """The end of each span that did not parse, by its start."""
    unmatched_braces: Sequence[Span] = ()


def parse(
    parser: Parser,
    text: bytes,
    previous: Parsed | None = None,
    known_valid: set[object] | None = None,
) -> Parsed:
    """`previous` and `known_valid` (see `repair`) only save time, and never change the result."""
    code, comments = without_comments(text)
    code = without_escapes(code)
    damaged = _is_damaged_before_parsing(code)
    if not damaged and (tree := _parse_if_valid(parser, code, previous)):
        return Parsed(tree, code, comments, b"", {})
    rewritten = rewrite_unsupported_syntax(code)
    if not damaged and rewritten != code and (tree := _parse_if_valid(parser, rewritten, previous)):
        return Parsed(tree, code, comments, rewritten, {})
    repaired, damage, braces = repair(
        parser, rewritten, set() if known_valid is None else known_valid
    )
    tree = _parse_if_valid(parser, repaired, previous) or parser.parse(repaired)
    return Parsed(tree, code, comments, repaired, damage, braces)


def _parse_if_valid(parser: Parser, code: bytes, previous: Parsed | None) -> Tree | None:
    """None on a syntax error, as tree-sitter's recovery would depend on the old tree."""
    if previous is None or previous.tree.root_node.has_error:
        tree = parser.parse(code)
    else:
        old = previous.tree.copy()
        _edit(old, previous.repaired or previous.code, code)
        tree = parser.parse(code, old)
    return None if tree.root_node.has_error else tree


def _is_damaged_before_parsing(code: bytes) -> bool:
    """A quick test. Literals are masked, which is slower, only to confirm what it finds."""

    def looks_damaged(text: bytes) -> bool:
        return text.count(b"{") != text.count(b"}") or joins_two_statements(text)

    return looks_damaged(code) and looks_damaged(without_literals(code))


def _edit(tree: Tree, old: bytes, new: bytes) -> None:
    start, old_end, new_end = difference(old, new)
    tree.edit(
        start, old_end, new_end, _point(old, start), _point(old, old_end), _point(new, new_end)
    )


def _point(text: bytes, offset: int) -> tuple[int, int]:
    return text.count(b"\n", 0, offset), offset - text.rfind(b"\n", 0, offset) - 1
