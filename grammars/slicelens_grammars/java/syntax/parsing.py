"""Parses a file, incrementally where that gives the same tree as parsing afresh."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tree_sitter import Parser, Tree

from slicelens.ir.details import Span
from slicelens_grammars.java.syntax.grammar import close_gaps, joins_two_statements
from slicelens_grammars.java.syntax.repair import repair
from slicelens_grammars.java.syntax.text import without_comments, without_literals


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


def parse(parser: Parser, text: bytes, previous: Parsed | None = None) -> Parsed:
    """`previous` is used up."""
    code, comments = without_comments(text)
    if previous is not None and not previous.mended:
        _edit(previous.tree, previous.code, code)
        tree = parser.parse(code, previous.tree)
    else:
        tree = parser.parse(code)
    joined = joins_two_statements(code) and joins_two_statements(without_literals(code))
    if not (joined or tree.root_node.has_error):
        return Parsed(tree, code, comments, b"", {})
    # Recovery from errors depends on the old tree, so from here on everything is parsed afresh.
    rewritten = close_gaps(code)
    if rewritten != code and not joined:
        tree = parser.parse(rewritten)
        if not tree.root_node.has_error:
            return Parsed(tree, code, comments, rewritten, {})
    repaired = repair(parser, rewritten)
    tree = parser.parse(repaired.code)
    return Parsed(tree, code, comments, repaired.code, repaired.damage, repaired.braces)


def _edit(tree: Tree, old: bytes, new: bytes) -> None:
    start = _common_prefix(old, new)
    suffix = _common_prefix(old[start:][::-1], new[start:][::-1])
    old_end, new_end = len(old) - suffix, len(new) - suffix
    tree.edit(
        start, old_end, new_end, _point(old, start), _point(old, old_end), _point(new, new_end)
    )


def _common_prefix(first: bytes, second: bytes) -> int:
    low, high = 0, min(len(first), len(second))
    while low < high:
        middle = (low + high + 1) // 2
        if first[low:middle] == second[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low


def _point(text: bytes, offset: int) -> tuple[int, int]:
    return text.count(b"\n", 0, offset), offset - text.rfind(b"\n", 0, offset) - 1
