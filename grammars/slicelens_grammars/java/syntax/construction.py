"""Finds the field initialisers whose value a constructor replaces before any code can read it.

    int size = 16;
    Buffer(int wanted) { size = wanted; }

The engine cannot see that the second store kills the first, since `this` stands for many objects.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto

from tree_sitter import Node

from slicelens_grammars.java.syntax.declarations import (
    CLASS,
    CONSTRUCTOR,
    FINAL,
    STATIC,
    VOLATILE,
    ClassDeclaration,
)
from slicelens_grammars.java.syntax.grammar import child, child_of_type
from slicelens_grammars.java.syntax.headers import parameters_of, text_of
from slicelens_grammars.java.syntax.parsing import Parsed
from slicelens_grammars.java.syntax.reader import CodeMember

_METHODS_OF_OBJECT = ("clone", "equals", "finalize", "hashCode", "toString")
_CAPTURES_THIS = ("class_body", "lambda_expression", "enum_body", "interface_body")
_DEEPEST_STATEMENT = 50


class _Outcome(Enum):
    """What a statement does with a field's first value."""

    UNTOUCHED = auto()
    REPLACED = auto()
    """On every path that completes the object."""
    SEEN = auto()
    """Some path may read it, or return with it."""


def mark_construction(
    declaration: ClassDeclaration, members: Sequence[CodeMember], parsed: Parsed
) -> None:
    """Set `hides_this` on the class, and `overwritten` on its initialisers."""
    positions = {i.signature: at for at, i in enumerate(declaration.initialisers) if not i.static}
    initialisers = [member for member in members if member.signature in positions]
    constructors = [member for member in members if member.name == CONSTRUCTOR]
    if any(_is_damaged(parsed, member.node) for member in (*initialisers, *constructors)):
        return
    scan = _Scan(declaration, parsed.code)
    is_plain_base = not declaration.modifiers & FINAL and not _has_inner_class(declaration)
    declaration.hides_this = is_plain_base and not any(
        scan.may_share_this(member.node) for member in (*initialisers, *constructors)
    )
    if (
        not (constructors or declaration.generated_constructors)
        or "finalize" in declaration.methods
    ):
        return
    for number, member in enumerate(initialisers):
        declarators = member.node.children_by_field_name("declarator")
        later = [each.node for each in initialisers[number + 1 :]]
        overwritten = tuple(
            (name, constructor.signature)
            for at, name in scan.assignable(declarators)
            for constructor in constructors
            if scan.replaces(name, [*declarators[at + 1 :], *later], constructor.node)
        )
        overwritten += tuple(
            (name, signature)
            for at, name in scan.assignable(declarators)
            for signature, assigned in declaration.generated_constructors
            if name in assigned and scan.leaves(name, [*declarators[at + 1 :], *later])
            if all(each.signature != signature for each in constructors)
        )
        if overwritten:
            if any(scan.may_share_this(each.node) for each in initialisers[: number + 1]):
                return
            position = positions[member.signature]
            initialiser = declaration.initialisers[position]
            declaration.initialisers[position] = initialiser._replace(overwritten=overwritten)


def _has_inner_class(declaration: ClassDeclaration) -> bool:
    """Then any `new`, here or in a subclass, may hand on the object as an enclosing instance."""
    return any(not each.modifiers & STATIC for each in declaration.classes.values())


def _is_damaged(parsed: Parsed, node: Node) -> bool:
    span = slice(*node.byte_range)
    return node.has_error or bool(parsed.repaired and parsed.repaired[span] != parsed.code[span])


class _Scan:
    def __init__(self, declaration: ClassDeclaration, code: bytes) -> None:
        self._declaration = declaration
        self._code = code
        self._field = ""
        self._is_shadowed = False
        """A parameter has the field's name."""

    def assignable(self, declarators: Sequence[Node]) -> Iterator[tuple[int, str]]:
        for at, declarator in enumerate(declarators):
            name = self._text(child(declarator, "name"))
            is_plain = not self._declaration.fields[name].modifiers & (FINAL | VOLATILE)
            if is_plain and declarator.child_by_field_name("value"):
                yield at, name

    def replaces(self, field: str, later: Sequence[Node], constructor: Node) -> bool:
        """Whether the later initialisers and the constructor assign the field before any read."""
        if not any(
            field.encode() in self._code[slice(*n.byte_range)] for n in (*later, constructor)
        ):
            return False
        self._field, self._is_shadowed = field, False
        outcome = self._sequence(later, 0)
        if outcome is _Outcome.UNTOUCHED:
            parameters = parameters_of(constructor.child_by_field_name("parameters"), self._code)
            self._is_shadowed = any(self._text(each.name) == field for each in parameters)
            outcome = self._sequence(child(constructor, "body").named_children, 0)
        return outcome is _Outcome.REPLACED

    def leaves(self, field: str, later: Sequence[Node]) -> bool:
        """Whether the later initialisers do not read the field."""
        self._field, self._is_shadowed = field, False
        return self._sequence(later, 0) is not _Outcome.SEEN

    def _sequence(self, nodes: Sequence[Node], depth: int) -> _Outcome:
        for node in nodes:
            if (outcome := self._statement(node, depth)) is not _Outcome.UNTOUCHED:
                return outcome
        return _Outcome.UNTOUCHED

    def _statement(self, node: Node, depth: int) -> _Outcome:
        if depth > _DEEPEST_STATEMENT:
            return _Outcome.SEEN
        if node.type == "block":
            return self._sequence(node.named_children, depth + 1)
        if node.type == "if_statement":
            return self._if(node, depth + 1)
        value = self._value_assigned_by(node)
        if self._may_see(value or node):
            return _Outcome.SEEN
        return _Outcome.REPLACED if value or node.type == "throw_statement" else _Outcome.UNTOUCHED

    def _if(self, node: Node, depth: int) -> _Outcome:
        otherwise = node.child_by_field_name("alternative")
        first = self._statement(child(node, "consequence"), depth)
        second = self._statement(otherwise, depth) if otherwise else _Outcome.UNTOUCHED
        if _Outcome.SEEN in (first, second) or self._may_see(child(node, "condition")):
            return _Outcome.SEEN
        return first if first is second else _Outcome.UNTOUCHED

    def _value_assigned_by(self, statement: Node) -> Node | None:
        if statement.type != "expression_statement":
            return None
        node = statement.children[0]
        if node.type != "assignment_expression" or child(node, "operator").type != "=":
            return None
        return child(node, "right") if self._is_the_field(child(node, "left")) else None

    def _is_the_field(self, node: Node) -> bool:
        if node.type == "field_access":
            return (
                child(node, "object").type == "this"
                and self._text(child(node, "field")) == self._field
            )
        return (
            node.type == "identifier" and not self._is_shadowed and self._text(node) == self._field
        )

    def _may_see(self, root: Node) -> bool:
        """A local of the field's name counts too, so a later `size = 1` is never the local's."""
        return any(
            node.type == "return_statement" or self._is_the_field(node) or self._shares_this(node)
            for node in _parts(root)
        )

    def may_share_this(self, root: Node) -> bool:
        """Whether code in another place may get to see the object."""
        return any(map(self._shares_this, _parts(root)))

    def _shares_this(self, node: Node) -> bool:
        kind, own = node.type, self._declaration
        if kind == "method_invocation" and node.child_by_field_name("object") is None:
            name = self._text(child(node, "name"))
            inherits = own.kind != CLASS or own.superclass or own.interfaces
            if inherits or name in _METHODS_OF_OBJECT:
                return True
            return any(not method.modifiers & STATIC for method in own.methods.get(name, ()))
        if kind == "object_creation_expression" or (
            kind == "method_reference" and child_of_type(node, "new")
        ):
            return _has_inner_class(own)
        return kind in ("this", "super") or kind in _CAPTURES_THIS

    def _text(self, node: Node) -> str:
        return text_of(node, self._code)


def _parts(root: Node) -> Iterator[Node]:
    """The nodes of some code, without the names of members, or the `this` of `this.x`."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        if node.type == "field_access" and child(node, "field").type != "this":
            left = child(node, "object")
            if left.type != "this":
                pending.append(child_of_type(node, "super") or left)
        elif node.type == "explicit_constructor_invocation":
            pending.append(child(node, "arguments"))
        elif node.type == "method_invocation":
            name = child(node, "name")
            pending += [each for each in node.named_children if each != name]
        else:
            pending += node.named_children
