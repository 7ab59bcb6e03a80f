"""Parses skeletons with tree-sitter, incrementally where the previous tree is at hand."""

import re
from typing import Final, NamedTuple

import tree_sitter
import tree_sitter_c
from tree_sitter import Node, Tree

from slicelens.ir.scopes import Scopes
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax.brackets import MalformedError
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.repair import repair, with_unparsed_body
from slicelens_grammars.c.syntax.skeleton import Skeleton
from slicelens_grammars.edits import difference

GRAMMAR: Final = tree_sitter.Language(tree_sitter_c.language())

# Recovery from many errors in one long text takes tree-sitter quadratic time, so a long
# skeleton is first searched for a missing operand or operator, and is then sent straight to repair.
_LONG_SKELETON: Final = 16_000
_OBVIOUS_ERROR: Final = re.compile(rb"[-+*/%&|^<>=!~?,] +[;)\]]|0 +[0x]")


def kind_of(name: str) -> int:
    kind = GRAMMAR.id_for_node_kind(name, True)
    assert kind is not None
    return kind


class Parsed(NamedTuple):
    """A node of a skeleton's tree. Its first token is `base + (node.start_byte >> SLOT_SHIFT)`."""

    node: Node
    base: int


class PreviousTrees(dict[str, tuple[bytes, Tree]]):
    """The latest skeleton and tree of each function of a file."""


class Parser:
    def __init__(self) -> None:
        self._parser = tree_sitter.Parser(GRAMMAR)

    def body(
        self, code: Code, first: int, scopes: Scopes[Entity], history: PreviousTrees, name: str
    ) -> tuple[Code, Parsed]:
        """A function's body, which always parses: if need be, the code is repaired first."""
        node = self._block(code, first, scopes, history, name)
        if node is None:
            code = repair(code, first, scopes, self._parses)
            node = self._block(code, first, scopes, history, name)
        if node is None:
            code = with_unparsed_body(code, first, "this function is not understood")
            node = self._block(code, first, scopes, history, name)
        assert node is not None
        return code, Parsed(node, first)

    def fragment(self, code: Code, first: int, end: int, scopes: Scopes[Entity]) -> Parsed | None:
        """Parses an expression or initialiser list that is in no statement's skeleton, such as an
        array's length. None if it is malformed."""
        skeleton = Skeleton(code, scopes)
        calls, following = code.calls, code.texts[end]
        code.calls, code.texts[end] = [], ";"
        try:
            with scopes.nested():
                if skeleton.initialiser(first, (";",)) != end:
                    return None
        except MalformedError:
            return None
        finally:
            code.calls, code.texts[end] = sorted({*calls, *code.calls}), following
        listed = code.texts[first] == "{"
        text = skeleton.text(first, end)
        # The prefix is exactly one slot wide, so the tree's base is the token before `first`.
        root = self._parse(f"int x=  {text};" if listed else f"int x=( {text});").root_node
        if root.has_error or root.child_count != 1:
            return None
        init_declarator = root.children[0].children[1]
        node = init_declarator.children[2]
        return Parsed(node if listed else node.children[1], first - 1)

    def _block(
        self, code: Code, first: int, scopes: Scopes[Entity], history: PreviousTrees, name: str
    ) -> Node | None:
        skeleton = Skeleton(code, scopes)
        try:
            if skeleton.block(first) != code.end:
                return None
        except MalformedError:
            return None
        text = skeleton.text(first, code.end).encode("ascii")
        if len(text) > _LONG_SKELETON and _OBVIOUS_ERROR.search(text):
            return None
        # Only trees without errors are kept: how tree-sitter recovers depends on the old tree.
        previous = history.pop(name, None)
        tree = self._parser.parse(text) if previous is None else self._reparse(text, *previous)
        if tree.root_node.has_error:
            return None
        history[name] = text, tree
        return tree.root_node.children[0]

    def _reparse(self, text: bytes, old: bytes, tree: Tree) -> Tree:
        if text == old:
            return tree
        start, old_end, new_end = difference(old, text)
        tree.edit(start, old_end, new_end, (0, start), (0, old_end), (0, new_end))
        return self._parser.parse(text, tree)

    def _parse(self, text: str) -> Tree:
        return self._parser.parse(text.encode("ascii"))

    def _parses(self, text: str) -> bool:
        return not self._parse(text).root_node.has_error
