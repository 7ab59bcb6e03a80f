"""Prunes the statements that only Java has."""

from abc import abstractmethod

from tree_sitter import Node

from slicelens_grammars.java.extract.catalogue import Catalogue
from slicelens_grammars.java.extract.expressions import (
    CALLS,
    JavaExpressions,
    StaticConstant,
    call_arguments,
)
from slicelens_grammars.java.extract.source import TYPES, Source, child_of_type, descendants
from slicelens_grammars.pruning.edits import Edit, remove_from_list
from slicelens_grammars.pruning.expressions import Evidence, child, children, gaps
from slicelens_grammars.pruning.statements import Declarator

_VARIABLES = "local_variable_declaration"
_ALWAYS_CATCHABLE = ("Exception", "Throwable")


class JavaStatements(JavaExpressions):
    blocks = frozenset(
        {"block", "constructor_body", "switch_block", "switch_block_statement_group", "class_body"}
    )
    declarations = TYPES | {_VARIABLES}
    never = b"false"

    def __init__(
        self, marks: Evidence, source: Source, catalogue: Catalogue, static: StaticConstant
    ) -> None:
        super().__init__(marks, source, catalogue, static)
        self.expression_rules["switch_expression"] = self._switch_expression
        self.statement_rules |= dict.fromkeys(TYPES, self.local_type) | {
            _VARIABLES: self._variables,
            "assert_statement": self._assert,
            "block": self._block,
            "enhanced_for_statement": self._for_each,
            "expression_statement": self._expression,
            "labeled_statement": self._labelled,
            "switch_expression": self._switch,
            "synchronized_statement": self._synchronized,
            "throw_statement": self._throw_or_yield,
            "try_statement": self._try,
            "try_with_resources_statement": self._try,
            "yield_statement": self._throw_or_yield,
        }

    @abstractmethod
    def local_type(self, node: Node) -> bool: ...

    def declarators(self, node: Node) -> list[Declarator]:
        inferred = self.source.spelling(child(node, "type")) in ("var", "val", "lombok.val")
        return [
            Declarator(
                self.source.name(each),
                each.start_byte,
                (each.child_by_field_name("dimensions") or child(each, "name")).end_byte,
                each.end_byte,
                each.child_by_field_name("value"),
                inferred,
            )
            for each in node.children_by_field_name("declarator")
        ]

    def _variables(self, node: Node) -> bool:
        in_block = node.parent is not None and node.parent.type in self.blocks
        return self.declaration(node, self.declarators(node), in_block)

    def _block(self, node: Node) -> bool:
        with self.scope():
            self.sequence(children(node))
        return True

    def _expression(self, node: Node) -> bool:
        expression = children(node)[0]
        if expression.type == "switch_expression":
            return self._switch(expression)
        if self.source.damage.get(node.start_byte):
            self.whole(node)
            return True
        return self.effects_statement(node, [expression])

    def _labelled(self, node: Node) -> bool:
        label, inner = node.children[0], node.children[-1]
        with self.scope():
            if not self.statement(inner):
                return False
            if self.source.spelling(label) not in self.mentions:
                self.edits.append(Edit(node.start_byte, inner.start_byte))
        return True

    def _throw_or_yield(self, node: Node) -> bool:
        value = children(node)[0]
        if not self.any_lit(self.keywords(node)) and self.can_dissolve([value]):
            return self.effects_statement(node, [value])
        self.jumps += 1
        self.invocations.append(node)
        self.guard(node, value)
        return True

    def _assert(self, node: Node) -> bool:
        for part in children(node):
            self.guard(node, part)
        return True

    def _synchronized(self, node: Node) -> bool:
        self.guard(node, children(node)[0])
        self.body(child(node, "body"))
        return True

    def _for_each(self, node: Node) -> bool:
        items, body = child(node, "value"), child(node, "body")
        variable = node.start_byte, items.start_byte
        if not self.marks.is_lit(*variable) and self.only_header_matters(node, [items], [body]):
            return self.effects_statement(node, [items])
        self.body(body)
        self.marks.keep(*variable)
        self.mention(*variable)
        self.guard(node, items)
        return True

    # Switches.

    def _switch(self, node: Node) -> bool:
        condition, block = child(node, "condition"), child(node, "body")
        if self.only_header_matters(node, [condition], [block]):
            return self.effects_statement(node, [condition])
        self._arms(node, must_be_exhaustive=any(map(is_enhanced, _labels(block))))
        return True

    def _switch_expression(self, node: Node) -> None:
        self.marks.keep_value(*node.byte_range)
        self.keep_exits(child(node, "body"), "yield_statement")
        jumps = self.jumps
        self._arms(node, must_be_exhaustive=True, yields=True)
        self.jumps = jumps

    def _arms(self, node: Node, must_be_exhaustive: bool, yields: bool = False) -> None:
        arms = children(child(node, "body"))
        labelled = [
            must_be_exhaustive
            or self.marks.is_lit(*_label_span(arm))
            or (arm.type == "switch_rule" and self.is_lit(arm))
            for arm in arms
        ]
        hoisted: list[bytes] = []
        with self.scope():
            for index, arm in reversed(list(enumerate(arms))):
                label, _, *statements = arm.children
                if arm.type == "switch_rule":
                    self._rule(arm, labelled[index], yields)
                elif labelled[index]:
                    self.sequence([each for each in statements if each.is_named])
                else:
                    hoisted += self._unlabelled(statements, reachable=any(labelled[:index]))
                    self.remove(*_label_span(arm))
                if labelled[index]:
                    self._label(label)
        if hoisted:
            self.insert(node.start_byte, b"{ " + b" ".join(hoisted) + b" ")
            self.insert(node.end_byte, b" }")
        self.guard(node, child(node, "condition"))

    def _rule(self, arm: Node, labelled: bool, yields: bool) -> None:
        body = arm.children[-1]
        if not labelled:
            self.remove(*arm.byte_range)
        elif yields and body.type == "expression_statement":
            self.keep_spans(self.keywords(arm))
            self.needed_value(children(body)[0])
        else:
            self.body(body)

    def _unlabelled(self, statements: list[Node], reachable: bool) -> list[bytes]:
        """Prune statements whose label goes. Returns the declarations that must move out."""
        hoisted: list[bytes] = []
        for statement in reversed(statements):
            if statement.type == _VARIABLES and not self.is_lit(statement):
                type_ = child(statement, "type")
                for each in self.declarators(statement):
                    if each.name in self.mentions:
                        text = self.source.text
                        spelled = text[type_.start_byte : type_.end_byte]
                        hoisted.append(spelled + b" " + text[each.start : each.name_end] + b";")
                        self.mention(*type_.byte_range)
            elif reachable and self.statement(statement):
                continue
            self.remove(*statement.byte_range)
        return hoisted

    def _label(self, label: Node) -> None:
        self.jumps += 1
        condition = child_of_type(label, "guard")
        if condition is not None:
            self.guard(condition, children(condition)[0])
        end = condition.start_byte if condition else label.end_byte
        self.marks.keep(label.start_byte, end)
        self.mention(label.start_byte, end)

    # Exceptions.

    def _try(self, node: Node) -> bool:
        """Catch clauses stay even when they are empty, since they stop the exception."""
        body, specification = child(node, "body"), node.child_by_field_name("resources")
        outer, self.invocations = self.invocations, []
        with self.scope():
            self.body(body)
            has_resources = specification is not None and self._resources(specification)
        thrown, self.invocations = self.invocations, outer
        handlers = [clause for clause in node.children if clause.type == "catch_clause"]
        attempted = has_resources or self.is_lit(body)
        catches = [
            clause
            for clause in handlers
            if self.is_lit(clause)
            or (attempted and (thrown or not all(map(self._is_checked, _caught(clause)))))
        ]
        if not handlers:
            outer += thrown
        cleanup = child_of_type(node, "finally_clause")
        kept = [*catches, *([cleanup] if cleanup is not None and self.is_lit(cleanup) else [])]
        for clause in (*handlers, *([cleanup] if cleanup else [])):
            if clause not in kept:
                assert clause.prev_sibling is not None
                self.edits.append(Edit(clause.prev_sibling.end_byte, clause.end_byte))
                continue
            block = clause.children[-1]
            self.body(block)
            self.mention(clause.start_byte, block.start_byte)
        if not kept and not has_resources:
            self.edits.append(Edit(node.start_byte, body.start_byte))
        elif specification is not None and not has_resources:
            self.edits.append(Edit(specification.start_byte, body.start_byte))
        self._keep_catchable(node, catches, thrown)
        if handlers and thrown:
            outer.append(node)
        return True

    def _is_checked(self, type_: Node) -> bool:
        name = self.source.simple_name(type_)
        return name not in _ALWAYS_CATCHABLE and self.catalogue.is_checked(name)

    def _resources(self, specification: Node) -> bool:
        elements = []
        for resource in reversed(children(specification)):
            value = resource.child_by_field_name("value") or children(resource)[0]
            named = resource.child_by_field_name("name")
            stays = self.is_lit(resource) or (
                named is not None and self.source.spelling(named) in self.mentions
            )
            if stays:
                for span in gaps(resource.byte_range, [value.byte_range]):
                    self.marks.keep(*span)
                    self.mention(*span)
                self.needed_value(value)
                self.invocations.append(resource)
            elements.append((resource.start_byte, resource.end_byte, stays))
        if not any(stays for _, _, stays in elements):
            return False
        self.edits += remove_from_list(elements[::-1])
        return True

    def _keep_catchable(self, node: Node, catches: list[Node], kept: list[Node]) -> None:
        """Add `if (false) throw (E) null;` for each checked exception that is caught but no
        longer thrown, since that would not compile (JLS 11.2.3)."""
        body = child(node, "body")
        throwers = CALLS | {"throw_statement", "resource"}
        if all(
            part in kept
            for part in descendants(node)
            if part.type in throwers and part.start_byte < body.end_byte
        ):
            return
        thrown = set().union(*map(self._thrown_by, kept))
        dummy_throws = b""
        for clause in catches:
            for type_ in _caught(clause):
                name = self.source.simple_name(type_)
                if name in _ALWAYS_CATCHABLE or self.catalogue.is_unchecked(name):
                    continue
                if not any(name in self.catalogue.all_supertypes(each) for each in thrown):
                    dummy_throws += (
                        b" if (false) throw (%s) null;" % self.source.spelling(type_).encode()
                    )
        if dummy_throws:
            self.insert(body.start_byte + 1, dummy_throws)

    def _thrown_by(self, node: Node) -> set[str]:
        if node.type in CALLS:
            return self.catalogue.declared_to_throw(self.callee(node), len(call_arguments(node)))
        value = children(node)[0]
        if node.type == "throw_statement" and value.type == "object_creation_expression":
            return {self.source.simple_name(child(value, "type"))}
        return set()


def _label_span(arm: Node) -> tuple[int, int]:
    """The label with its colon or arrow."""
    return arm.start_byte, arm.children[1].end_byte


def _labels(block: Node) -> list[Node]:
    return [arm.children[0] for arm in children(block)]


def is_enhanced(label: Node) -> bool:
    """Whether the label makes a switch statement one that must be exhaustive (JLS 14.11.2)."""
    return any(part.type in ("pattern", "null_literal") for part in label.children)


def _caught(clause: Node) -> list[Node]:
    parameter = child_of_type(clause, "catch_formal_parameter")
    types = parameter and child_of_type(parameter, "catch_type")
    return children(types) if types else []
