"""Prunes the statements that C and Java have in common, and that their grammars name alike.

Statements are visited last to first, so by the time a declaration is reached, `mentions` says
whether any kept statement uses it.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from tree_sitter import Node

from slicelens.ir.details import Span
from slicelens_grammars.pruning.edits import Edit, remove_from_list
from slicelens_grammars.pruning.expressions import (
    Evidence,
    ExpressionPruner,
    child,
    children,
    gaps,
)


class Declarator(NamedTuple):
    """One variable of a declaration, such as `*p = &a` in `int a, *p = &a;`."""

    name: str
    start: int
    name_end: int
    """The end of all that comes before the `=`."""
    end: int
    value: Node | None
    shaped_by_value: bool = False
    """The variable takes its type or its size from the initialiser."""


class StatementPruner(ExpressionPruner):
    blocks: frozenset[str]
    """The kinds of node that hold a list of statements or members."""
    declarations: frozenset[str]
    """The kinds of statement that may have to stay though nothing in them is lit."""
    never: bytes
    """A condition that is false."""

    def __init__(self, marks: Evidence) -> None:
        super().__init__(marks)
        self.kept: set[int] = set()
        """The ids of the statements that stay as the kind of statement that they were."""
        self.jumps = 0
        """How many jumps and labels have been kept."""
        self.default_result: bytes | None = None
        self.statement_rules: dict[str, Callable[[Node], bool]] = {
            "expression_statement": lambda node: self.effects_statement(node, children(node)),
            "if_statement": self._if,
            "while_statement": self._loop,
            "do_statement": self._loop,
            "for_statement": self._loop,
            "return_statement": self._return,
            "break_statement": self.jump,
            "continue_statement": self.jump,
        }

    # What a language supplies.

    @abstractmethod
    def can_stand_alone(self, node: Node) -> bool:
        """Whether the expression may be a statement."""

    @abstractmethod
    def declarators(self, node: Node) -> Sequence[Declarator]: ...

    # Statements.

    def statement(self, node: Node) -> bool:
        """Returns False, having changed nothing, if the statement can go."""
        if not self.is_lit(node) and node.type not in self.declarations:
            return False
        if self.marks.holds_criterion(*node.byte_range):
            self._keep_if_criterion(node)
        self.kept.add(node.id)
        rule = self.statement_rules.get(node.type)
        if rule is None or (node.has_error and not self._holds_only_statements(node)):
            self.whole(node)
            return True
        if not rule(node):
            self.kept.discard(node.id)
            return False
        return True

    def body(self, node: Node) -> None:
        """Prune a statement that the grammar demands, such as a loop's body. It may become `{
        }`."""
        if not self.statement(node):
            self.empty(node)

    def empty(self, node: Node) -> None:
        if node.type not in self.blocks:
            self.edits.append(Edit(node.start_byte, node.end_byte, b"{ }"))
        elif children(node):
            self.edits.append(Edit(node.children[0].end_byte, node.end_byte, b" }"))

    def sequence(self, statements: Sequence[Node]) -> None:
        for statement in reversed(statements):
            if not self.statement(statement):
                self.remove(*statement.byte_range)

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Collect `mentions` afresh for a block, so that a use after it keeps none of its
        locals."""
        outer, self.mentions = self.mentions, set()
        yield
        outer |= self.mentions
        self.mentions = outer

    def effects_statement(self, node: Node, expressions: Sequence[Node]) -> bool:
        """Replace a statement by what the slice evaluates of these expressions."""
        effects = [effect for expression in expressions for effect in self.effects(expression)]
        if not effects:
            return False
        if node.type == "expression_statement" and (
            effects == [self.unwrap(expressions[0])] or not all(map(self.can_stand_alone, effects))
        ):
            self.value(expressions[0])
            return True
        self.kept.discard(node.id)
        alone = len(effects) == 1 or (node.parent is not None and node.parent.type in self.blocks)
        self.keep_only(node.byte_range, effects, b"; ", (b"", b";") if alone else (b"{ ", b"; }"))
        return True

    def can_dissolve(self, expressions: Sequence[Node]) -> bool:
        """Whether each effect that the slice needs of these expressions can be a statement."""
        return all(
            self.can_stand_alone(effect) for part in expressions for effect in self.effects(part)
        )

    def declaration(self, node: Node, declarators: Sequence[Declarator], dissolves: bool) -> bool:
        """Prune a declaration. If it `dissolves`, its initialisers' effects may replace it: with
        `n` unused, `int n = f();` becomes `f();`."""
        values = self.without_variables(declarators) if dissolves else None
        if values is not None and self.can_dissolve(values):
            return self.effects_statement(node, values)
        elements = []
        for each in reversed(declarators):
            stays = each.name in self.mentions or self.marks.is_lit(each.start, each.end)
            if stays:
                self.declarator(each)
                self.mentions.discard(each.name)
            elements.append((each.start, each.end, stays))
        if not any(stays for _, _, stays in elements):
            return False
        self.edits += remove_from_list(elements[::-1])
        self.mention(node.start_byte, declarators[0].start)
        return True

    def without_variables(self, declarators: Sequence[Declarator]) -> list[Node] | None:
        """The initialisers, if they can be evaluated with none of the variables declared."""
        values = [each.value for each in declarators if each.value is not None]
        if any(self.marks.is_lit(each.start, each.name_end) for each in declarators):
            return None
        effects = [effect for value in values for effect in self.effects(value)]
        named = [self.mentions, *(self.names(*effect.byte_range) for effect in effects)]
        return (
            None if any(each.name in names for each in declarators for names in named) else values
        )

    def declarator(self, declarator: Declarator) -> None:
        _, start, name_end, end, value, shaped_by_value = declarator
        self.mention(start, name_end)
        if value is None:
            return
        if self.marks.is_lit(start, value.start_byte):
            self.value(value)
        elif shaped_by_value:
            self.keep_shape(value)
        elif self.is_lit(value):
            self.optional_value(value)
        else:
            self.edits.append(Edit(name_end, end))

    def keep_shape(self, initialiser: Node) -> None:
        """Keep an initialiser that gives its variable a type or a size."""
        self.needed_value(initialiser)

    def jump(self, node: Node) -> bool:
        self.jumps += 1
        self.mention(*node.byte_range)
        return True

    def _return(self, node: Node) -> bool:
        result = children(node)
        if not self.any_lit(self.keywords(node)):
            if self.can_dissolve(result):
                return self.effects_statement(node, result)
            self.keep_spans(self.keywords(node))
        self.jumps += 1
        for expression in result:
            self.optional_value(expression, self.default_result)
        return True

    def _if(self, node: Node) -> bool:
        condition, then = child(node, "condition"), child(node, "consequence")
        otherwise = node.child_by_field_name("alternative")
        if otherwise is not None and otherwise.type == "else_clause":
            otherwise = children(otherwise)[0]
        bodies = [then] if otherwise is None else [then, otherwise]
        if self.only_header_matters(node, [condition], bodies):
            return self.effects_statement(node, [condition])

        jumps = self.jumps
        self.body(then)
        if otherwise is not None and not self.statement(otherwise):
            if self._has_dangling_else(node):
                self.empty(otherwise)
            else:
                self.edits.append(Edit(then.end_byte, node.end_byte))
        if self.jumps > jumps or self.marks.is_lit(node.start_byte, then.start_byte):
            self.guard(node, condition)
        else:
            # The slice says that the condition does not matter. Making it false puts that to the
            # test, where keeping it would hide an unsound slice.
            self.edits.append(Edit(*children(condition)[0].byte_range, self.never))
        return True

    def _has_dangling_else(self, node: Node) -> bool:
        """Whether an `else` further on would attach itself to this `if`, once it has none."""
        while (parent := node.parent) is not None and parent.type not in self.blocks:
            if parent.type == "if_statement" and parent.end_byte > node.end_byte:
                return True
            node = parent
        return False

    def _loop(self, node: Node) -> bool:
        first = node.children_by_field_name("init") + node.children_by_field_name("initializer")
        condition = node.child_by_field_name("condition")
        updates, body = node.children_by_field_name("update"), child(node, "body")
        declares = bool(first) and first[0].type in self.declarations
        later = [part for part in (condition, *updates) if part is not None]
        with self.scope():
            once = self.without_variables(self.declarators(first[0])) if declares else first
            if once and self.only_header_matters(node, once, [*later, body]):
                return self.effects_statement(node, once)
            self.body(body)
            self._expression_list(updates)
            self.guard(node, condition)
            if not declares:
                self._expression_list(first)
            elif not self.statement(first[0]):
                self.edits.append(Edit(*first[0].byte_range, b";"))
        return True

    def _expression_list(self, expressions: Sequence[Node]) -> None:
        if not expressions:
            return
        span = expressions[0].start_byte, expressions[-1].end_byte
        parts: list[Node] = []
        for expression in expressions:
            parts += self.effects(expression) if self.can_dissolve([expression]) else [expression]
        if parts == expressions:
            for part in parts:
                self.value(part)
        elif parts:
            self.keep_only(span, parts, b", ", (b"", b""))
        else:
            self.edits.append(Edit(*span))

    def only_header_matters(self, node: Node, header: Sequence[Node], rest: Sequence[Node]) -> bool:
        """Whether a compound statement is there only for the effects of these expressions."""
        return (
            not any(map(self.is_lit, rest))
            and not self.any_lit(self.keywords(node))
            and self.can_dissolve(header)
        )

    def guard(self, node: Node, condition: Node | None) -> None:
        """Keep a statement's condition, so that it branches as in the original. The slice may have
        a jump inside it without having the condition."""
        self.keep_spans(self.keywords(node))
        if condition is not None:
            self.needed_value(condition)

    def keywords(self, node: Node) -> list[Span]:
        return [token.byte_range for token in node.children if not token.is_named]

    def _holds_only_statements(self, node: Node) -> bool:
        """Whether the damage in a statement is confined to smaller ones."""
        return node.type in self.blocks or not any(
            part.has_error and not self._is_nested(part) for part in node.children
        )

    def _is_nested(self, node: Node) -> bool:
        return node.type in self.blocks or node.type in self.statement_rules

    def _keep_if_criterion(self, node: Node) -> None:
        """A criterion's statement stays whole: `printf("%d", x)` is where one looks at `x`."""
        if node.type in self.blocks:
            return
        nested: list[Span] = []
        pending = node.children[::-1]
        while pending:
            part = pending.pop()
            if self._is_nested(part):
                nested.append(part.byte_range)
            else:
                pending += reversed(part.children)
        spans = gaps(node.byte_range, nested)
        if any(self.marks.holds_criterion(*span) for span in spans):
            self.keep_spans(spans)
