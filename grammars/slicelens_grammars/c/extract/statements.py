"""Prunes the statements that only C has, and its declarations."""

from tree_sitter import Node

from slicelens_grammars.c import types
from slicelens_grammars.c.extract.expressions import CExpressions, Placeholders
from slicelens_grammars.c.extract.tokens import TokenMarks
from slicelens_grammars.c.syntax import declarations as syntax
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import MalformedError, closer_of
from slicelens_grammars.c.tokens import is_word
from slicelens_grammars.pruning.edits import Edit
from slicelens_grammars.pruning.expressions import child, children
from slicelens_grammars.pruning.statements import Declarator

_JUMPS = frozenset(("break_statement", "goto_statement", "return_statement"))
_LOOPS = frozenset(("while_statement", "do_statement", "for_statement"))
_FLOW_WORDS = frozenset(("break", "continue", "goto", "return", "case", "default", ":"))


class CStatements(CExpressions):
    blocks = frozenset(("compound_statement",))
    declarations = frozenset(("declaration", "labeled_statement"))
    never = b"0"

    def __init__(
        self, marks: TokenMarks, parser: syntax.DeclarationParser, placeholders: Placeholders
    ) -> None:
        super().__init__(marks, placeholders)
        self.targets: set[str] = set()
        """The labels that kept text jumps to, or takes the address of."""
        self.inactive_words: set[str] = set()
        """Words in the branches of conditionals that another configuration would compile."""
        self.missing_defaults: list[tuple[int, int]] = []
        """For each switch that should get a `default`: a former label and the closing brace."""
        self._removed_labels: list[int] = []
        self._parser = parser
        self._following: Node | None = None
        """The next statement of the block that stays."""
        self.statement_rules |= {
            "compound_statement": self._block,
            "declaration": self._declaration,
            "goto_statement": self.jump,
            "labeled_statement": self._labelled,
            "return_statement": self._return_or_computed_goto,
            "switch_statement": self._switch,
        }

    def statement(self, node: Node) -> bool:
        if not (self.is_lit(node) and self.marks.is_one_macro(*node.byte_range)):
            return super().statement(node)
        self.kept.add(node.id)
        self.whole(node)
        return True

    def whole(self, node: Node) -> None:
        super().whole(node)
        first, end = map(self.marks.token, node.byte_range)
        self.jumps += not _FLOW_WORDS.isdisjoint(self.marks.texts[first:end])

    def _return_or_computed_goto(self, node: Node) -> bool:
        if self.word(node) == "return":
            return self._return(node)
        self.jumps += 1
        self.guard(node, children(node)[0])
        return True

    def _switch(self, node: Node) -> bool:
        condition, body = child(node, "condition"), child(node, "body")
        if self.only_header_matters(node, [condition], [body]):
            return self.effects_statement(node, [condition])
        outer, self._removed_labels = self._removed_labels, []
        self.body(body)
        self._note_missing_default(body)
        self._removed_labels = outer
        self.guard(node, condition)
        return True

    def _note_missing_default(self, body: Node) -> None:
        """Builds that treat warnings as errors want a `default`, or a case for each enumerator."""
        marks, texts = self.marks, self.marks.texts
        first, end = map(marks.token, body.byte_range)
        removed = [token for token in self._removed_labels if texts[token] == "default"]
        if not any(texts[at] == "default" and marks.is_token_lit(at) for at in range(first, end)):
            removed += [token for token in self._removed_labels if is_word(texts[token + 1])]
        if (
            removed
            and body.type in self.blocks
            and self.is_lit(body)
            and not marks.is_in_macro(end - 1)
        ):
            self.missing_defaults.append((removed[0], end - 1))

    # Blocks and labels.

    def _block(self, node: Node) -> bool:
        statements, outer = children(node), self._following
        self._following = None
        staying: list[Node] = []
        with self.scope():
            for statement in reversed(statements):
                if self._closes_a_macro_call(statement):
                    continue
                if self.statement(statement):
                    self._following = statement
                    staying.append(statement)
                else:
                    self._remove_with_attributes(statement)
        self._following = outer
        reachable = node.parent is None or node.parent.type != "switch_statement"
        for statement in reversed(staying):
            reachable = self._remove_if_unreachable(statement, reachable)
        return True

    def _closes_a_macro_call(self, statement: Node) -> bool:
        """Whether this is the `;` after a kept macro call that ends in `}`. It is an empty
        statement, but it reads as part of the call, so it stays."""
        before = self.marks.token(statement.start_byte) - 1
        return (
            self.word(statement) == ";"
            and self.marks.is_in_macro(before)
            and self.marks.is_token_lit(before)
            and not self.is_lit(statement)
        )

    def _remove_with_attributes(self, statement: Node) -> None:
        """The skeleton leaves out the attributes before a statement."""
        previous = statement.prev_sibling
        assert previous is not None
        self.remove(self.marks.start_of(self.marks.token(previous.end_byte)), statement.end_byte)

    def _remove_if_unreachable(self, statement: Node, reachable: bool) -> bool:
        """Removes a kept jump that only a removed label led to. Returns whether the next statement
        is reachable."""
        while statement.type == "labeled_statement":
            reachable |= self._label_stays(statement)
            statement = statement.children[-1]
        if statement.type == "declaration":
            return reachable
        if statement.type not in _JUMPS or statement.id not in self.kept:
            return True
        start, end = statement.byte_range
        if not reachable and not self.marks.holds_criterion(start, end):
            edit = Edit(start, end, item=True)
            if not self.marks.pieces_split_by([edit]):
                self.edits[:] = [e for e in self.edits if not start <= e.start < end]
                self.edits.append(edit)
        return False

    def _label_stays(self, node: Node) -> bool:
        token, word = self.marks.token(node.start_byte), self.word(node)
        if word in ("case", "default") or self.marks.is_in_macro(token):
            return self.marks.is_lit(node.start_byte, node.children[1].end_byte)
        return word in self.targets

    def _labelled(self, node: Node) -> bool:
        colon, inner = node.children[1], node.children[-1]
        following, inner_stays = self._following, self.statement(inner)
        if not self._label_stays(node):
            if self.word(node) in ("case", "default"):
                self._removed_labels.append(self.marks.token(node.start_byte))
            if inner_stays:
                self.remove(node.start_byte, colon.end_byte)
            return inner_stays
        self.jumps += 1
        self.mention(node.start_byte, colon.end_byte)
        if inner_stays:
            return True
        owner = node
        while owner.type == "labeled_statement" and owner.parent is not None:
            owner = owner.parent
        if owner.type in self.blocks and following is not None and not self._declares(following):
            self.remove(*inner.byte_range)
        elif self.marks.token(inner.end_byte) - self.marks.token(inner.start_byte) > 1:
            self.edits.append(Edit(*inner.byte_range, b";"))
        return True

    def _declares(self, statement: Node) -> bool:
        while statement.type == "labeled_statement" and not self._label_stays(statement):
            statement = statement.children[-1]
        return statement.type == "declaration" and statement.id in self.kept

    # Declarations.

    def declarators(self, node: Node) -> list[Declarator]:
        found = self._read(node)
        return found[1] if found else []

    def _declaration(self, node: Node) -> bool:
        found = self._read(node)
        if found is None:
            self.whole(node)
            return True
        specifiers, declarators = found
        self.mentions |= self.inactive_words & {each.name for each in declarators}
        first = self.marks.token(node.start_byte)
        words = self.marks.texts[first : specifiers.end]
        if "{" in words or not declarators:  # It declares a tag or enumerators as well.
            if not self.mentions.isdisjoint(set(words) - keywords.KEYWORDS):
                self.mentions.update(each.name for each in declarators)
                if not declarators:
                    self.mention(*node.byte_range)
                    return True
            if not declarators:
                return False
        # C89 allows no statement before a declaration.
        replaceable = (
            specifiers.storage != "static"
            and node.parent is not None
            and node.parent.type == "compound_statement"
            and (self._following is None or not self._declares(self._following))
        )
        self.is_static = specifiers.storage == "static"
        stays = self.declaration(node, declarators, replaceable)
        self.is_static = False
        return stays

    def declarator(self, declarator: Declarator) -> None:
        first, end = self.marks.token(declarator.start), self.marks.token(declarator.name_end)
        for token in range(first, end):
            if self.marks.texts[token] == "[":  # The length may be computed.
                closer = closer_of(self.marks.texts, token)
                self.marks.keep_value(self.marks.start_of(token + 1), self.marks.start_of(closer))
        super().declarator(declarator)

    def _read(self, node: Node) -> tuple[syntax.Specifiers, list[Declarator]] | None:
        marks, found = self.marks, []
        try:
            specifiers = self._parser.specifiers(marks.token(node.start_byte))
            at = specifiers.end
            for shape in node.children_by_field_name("declarator"):
                if marks.texts[at] == ";":
                    break
                parsed = self._parser.declarator(at, specifiers.type)
                found.append(self.to_declarator(at, parsed, shape.child_by_field_name("value")))
                at = marks.token(found[-1].end) + 1
        except MalformedError:
            return None
        return (specifiers, found) if at >= marks.token(node.end_byte) - 1 else None

    def to_declarator(
        self, first: int, parsed: syntax.Declarator, value: Node | None
    ) -> Declarator:
        if parsed.name is None:
            raise MalformedError
        marks, kind = self.marks, parsed.type
        texts = marks.texts[first : parsed.end]
        unsized = kind.kind == types.ARRAY and kind.length is None
        if "[" in texts:
            unsized &= texts[texts.index("[") + 1] == "]"
        name_end = marks.end_of(parsed.end - 1)
        return Declarator(
            marks.texts[parsed.name],
            marks.start_of(first),
            name_end,
            name_end if value is None else value.end_byte,
            value,
            unsized or kind is syntax.AUTOMATIC,
        )

    # The end of a function.

    def may_complete(self, node: Node) -> bool:
        """Whether control may run off the end of what is left of a statement."""
        if node.id not in self.kept:
            return True
        if node.type == "compound_statement":
            staying = [each for each in children(node) if each.id in self.kept or self.is_lit(each)]
            return not staying or self.may_complete(staying[-1])
        if node.type == "labeled_statement":
            return self.may_complete(node.children[-1])
        if node.type == "if_statement":
            otherwise = node.child_by_field_name("alternative")
            branches = [child(node, "consequence"), *(children(otherwise) if otherwise else [])]
            return len(branches) < 2 or any(map(self.may_complete, branches))
        if node.type in _LOOPS and node.child_by_field_name("condition") is None:
            return any(
                self.marks.texts[token] == "break" and self.marks.is_token_lit(token)
                for token in range(*map(self.marks.token, node.byte_range))
            )
        return node.type not in _JUMPS
