"""Parses a file, incrementally where that gives the same tree as parsing afresh."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tree_sitter import Parser, Tree

from slicelens.ir.details import Span
from slicelens_grammars.edits import difference
from slicelens_grammars.java.syntax.grammar import close_gaps, joins_two_statements
from slicelens_grammars.java.syntax.repair import repair
from slicelens_grammars.java.syntax.text import without_comments, without_escapes, without_literals


class Parsed(NamedTuple):
    tree: Tree
    code: bytes
    """The text with its comments blanked. Names are read from this, never from the tree."""
    comments: Sequence[Span]
    mended: bytes
    """What the parser was given instead of `code`, or nothing if that had no error."""
    damage: Mapping[int, int]
    """The end of each piece that was not understood, by its start, where the tree has a `$`."""
    unmatched_braces: Sequence[Span] = ()


def parse(
    parser: Parser, text: bytes, previous: Parsed | None = None, sound: set[object] | None = None
) -> Parsed:
    """`previous` and `sound`, which is as in `repair`, only save time."""
    code, comments = without_comments(text)
    code = without_escapes(code)
    damaged = _is_plainly_damaged(code)
    if not damaged and (tree := _without_errors(parser, code, previous)):
        return Parsed(tree, code, comments, b"", {})
    rewritten = close_gaps(code)
    if not damaged and rewritten != code and (tree := _without_errors(parser, rewritten, previous)):
        return Parsed(tree, code, comments, rewritten, {})
    mended, damage, braces = repair(parser, rewritten, set() if sound is None else sound)
    tree = _without_errors(parser, mended, previous) or parser.parse(mended)
    return Parsed(tree, code, comments, mended, damage, braces)


def _without_errors(parser: Parser, code: bytes, previous: Parsed | None) -> Tree | None:
    """Recovery from errors depends on the old tree, so such a tree is never used."""
    if previous is None or previous.tree.root_node.has_error:
        tree = parser.parse(code)
    else:
        old = previous.tree.copy()
        _edit(old, previous.mended or previous.code, code)
        tree = parser.parse(code, old)
    return None if tree.root_node.has_error else tree


def _is_plainly_damaged(code: bytes) -> bool:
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
