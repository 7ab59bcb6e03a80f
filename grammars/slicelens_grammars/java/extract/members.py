"""Turns types and their members into definitions, each with its edits and what it mentions."""

from collections.abc import Iterator
from contextlib import contextmanager

from tree_sitter import Node

from slicelens.ir.reduction import Marks
from slicelens_grammars.java.extract import mentions
from slicelens_grammars.java.extract.catalogue import Catalogue, constructor_name
from slicelens_grammars.java.extract.expressions import CALLS, StaticConstant
from slicelens_grammars.java.extract.source import (
    CONSTRUCTORS,
    FIELDS,
    TYPES,
    Source,
    child_of_type,
    descendants,
    is_variadic,
    members,
    modifiers,
    parameters,
    unboxable_zero,
    zero,
)
from slicelens_grammars.java.extract.statements import JavaStatements
from slicelens_grammars.pruning.definitions import Definition, final_edits
from slicelens_grammars.pruning.edits import Edit
from slicelens_grammars.pruning.expressions import child, children
from slicelens_grammars.pruning.statements import Declarator

_OBJECT_METHODS = frozenset({"equals", "hashCode", "toString"})
_NEVER_CONSTANT = CALLS | {
    "array_creation_expression",
    "array_initializer",
    "lambda_expression",
    "method_reference",
}
_INITIALISERS = ("block", "static_initializer")


class JavaMembers(JavaStatements):
    """Prunes one file's types."""

    marks: Marks

    def __init__(
        self, marks: Marks, source: Source, catalogue: Catalogue, static: StaticConstant
    ) -> None:
        super().__init__(marks, source, catalogue, static)
        self.definitions: list[Definition] = []

    def type_(self, node: Node, inside: Definition | None) -> Definition:
        name, body = self.source.name(node), child(node, "body")
        supertypes = self.catalogue.supertypes(self.source, node)
        names = [name, mentions.member(name), *map(mentions.subtypes, supertypes)]
        names += mentions.LOADING_BY_NAME
        names += [mentions.EXPORTS] * _has_static_exports(node)
        with self._define(node, names, self.is_lit(node), inside) as definition:
            if node.type == "annotation_type_declaration":
                self.verbatim(*node.byte_range)
                self.mentions |= set(map(mentions.constant, self.source.words(*node.byte_range)))
                return definition
            self._header(node, body.start_byte)
            self._drop_parameter_mentions(node)
            self._require_abstract_methods(name)
            if "sealed" in modifiers(node):
                self.mentions.add(mentions.subtypes(name))
            if not any(member.type in CONSTRUCTORS for member in members(body)):
                self.mentions.update(map(mentions.implicit_super, supertypes))
            self._members(body, definition, name)
        return definition

    def compact_class(self, root: Node) -> Definition:
        """The class that a compact source file stands for."""
        with self._define(root, (), True, None) as definition:
            self._members(root, definition, "")
        return definition

    def local_type(self, node: Node) -> bool:
        if not self.is_lit(node) and self.source.name(node) not in self.mentions:
            return False
        with self._all_members():
            self.type_(node, None)
        return True

    def local_members(self, body: Node) -> None:
        with self._all_members(), self._define(body, (), True, None) as definition:
            creation = body.parent
            if creation is not None and creation.type == "object_creation_expression":
                self._require_abstract_methods(self.source.simple_name(child(creation, "type")))
            self._members(body, definition, "")

    @contextmanager
    def _all_members(self) -> Iterator[None]:
        """For a local or anonymous class, whose unused methods are emptied but not removed."""
        outer = self.definitions, self.default_result, self.jumps, self.invocations
        self.definitions, self.invocations = [], []
        yield
        survivors = {
            each
            for each in self.definitions
            if each.needed or (each.names and each.removal is None)
        }
        self.edits += final_edits(self.definitions, survivors)
        for each in survivors:
            self.mentions |= each.mentions
        self.definitions, self.default_result, self.jumps, self.invocations = outer

    @contextmanager
    def _define(
        self, node: Node, names: list[str] | tuple[()], needed: bool, inside: Definition | None
    ) -> Iterator[Definition]:
        with self._collect(Definition(*node.byte_range, names, needed, inside)) as definition:
            yield definition

    @contextmanager
    def _collect(self, definition: Definition) -> Iterator[Definition]:
        """Record the edits and mentions made inside the `with` block as this definition's."""
        self.definitions.append(definition)
        outer = self.edits, self.mentions
        self.edits, self.mentions = definition.edits, definition.mentions
        yield definition
        self.edits, self.mentions = outer

    def _require_abstract_methods(self, type_name: str) -> None:
        """Keep the methods that the type must implement for its library supertypes."""
        required = self.catalogue.library_abstract_methods(type_name)
        if required is None:
            self.mentions.update(
                map(mentions.overridable_methods, self.catalogue.all_supertypes(type_name))
            )
        else:
            self.mentions.update(map(mentions.every_overload, required))

    def _header(self, node: Node, end: int) -> None:
        name = node.child_by_field_name("name")
        self.mention(node.start_byte, name.start_byte if name else end)
        self.mention(name.end_byte if name else end, end)

    def _members(self, body: Node, owner: Definition, name: str) -> None:
        listed = members(body)
        running = {
            member.id
            for member in listed
            if member.type in CONSTRUCTORS or member.type == "method_declaration"
            if self.is_lit(member) or self.marks.is_called(*member.byte_range)
        }
        constructed = any(member.type in CONSTRUCTORS and member.id in running for member in listed)
        fallback = None if constructed else _fallback_constructor(body)
        functional = self._single_abstract_method(body)
        # What Lombok generates depends on which members there are, and names them unseen.
        shapes = self.source.uses_lombok
        for member in listed:
            kind = member.type
            if kind in TYPES:
                nested = self.type_(member, owner)
                owner.needed |= nested.needed
                nested.needed |= shapes
            elif kind in FIELDS or kind == "local_variable_declaration":
                self._fields(member, owner)
            elif kind == "method_declaration":
                needed = member.id in running or member == functional or shapes
                self._method(member, owner, name, needed)
                owner.needed |= self._is_main(member)
            elif kind in CONSTRUCTORS:
                self._constructor(member, owner, member.id in running, member == fallback or shapes)
            elif kind in _INITIALISERS:
                with self._define(member, (), self.is_lit(member), owner):
                    self.body(member if kind == "block" else member.children[-1])
        self._enum_constants(listed, constructed)

    def _single_abstract_method(self, body: Node) -> Node | None:
        """The method of a functional interface. A lambda needs it without naming it."""
        abstract = [
            member
            for member in children(body)
            if body.type == "interface_body" and member.type == "method_declaration"
            if member.child_by_field_name("body") is None
            and self.source.name(member) not in _OBJECT_METHODS
        ]
        return abstract[0] if len(abstract) == 1 else None

    def _is_main(self, method: Node) -> bool:
        return self.source.name(method) == "main" and len(parameters(method)) <= 1

    def _method(self, node: Node, owner: Definition, type_name: str, needed: bool) -> None:
        """A static method stays if the slice calls it, which `needed` says. An instance method
        also stays if any call that is kept has its name and arity."""
        name, flags = self.source.name(node), modifiers(node)
        key = mentions.signature(name, None if is_variadic(node) else len(parameters(node)))
        virtual = "static" not in flags and "private" not in flags
        names = [mentions.every_overload(name)]
        if "static" not in flags:
            names.append(key)
        elif "public" in flags:
            names.append(mentions.EXPORTS)
        in_interface = node.parent is not None and node.parent.type == "interface_body"
        if virtual and (in_interface or "public" in flags or "protected" in flags):
            names.append(mentions.overridable_methods(type_name))
        body = node.child_by_field_name("body")
        with self._define(node, names, needed or self._is_main(node), owner):
            self._header(node, body.start_byte if body else node.end_byte)
            if virtual:  # Keep what it overrides, and what overrides it.
                self.mentions |= mentions.call(name, len(parameters(node)))
            if body is not None:
                self.default_result = unboxable_zero(self.source.declared_type(node))
                self.body(body)
            self._drop_parameter_mentions(node)

    def _drop_parameter_mentions(self, node: Node) -> None:
        for parameter in parameters(node):
            if (name := parameter.child_by_field_name("name")) is not None:
                self.mentions.discard(self.source.spelling(name))

    def _constructor(self, node: Node, owner: Definition, runs: bool, fallback: bool) -> None:
        """A constructor that never runs still has to call another, but only to compile."""
        type_name, body = self.source.name(node), child(node, "body")
        name, count = constructor_name(type_name), len(parameters(node))
        names = [mentions.every_overload(name)]
        if count == int(is_variadic(node)):
            names.append(mentions.implicit_super(type_name))
        if not any(
            member.type in CONSTRUCTORS and self.marks.is_called(*member.byte_range)
            for member in children(node.parent or node)
        ):
            names.append(mentions.signature(name, None if is_variadic(node) else count))
        statements = children(body)
        chained = self.source.constructor_call(body)
        with self._define(node, names, runs or fallback, owner):
            if chained is None:
                self.mentions.update(map(mentions.implicit_super, self._superclass(node)))
            elif chained != statements[0]:
                # Its arguments stay as they are, with the variables that they name.
                self.whole(chained)
                callees = (type_name, *self._superclass(node))
                self.mentions |= {mentions.every_overload(constructor_name(c)) for c in callees}
            elif runs:
                self.value(chained)
            else:
                self.verbatim(*chained.byte_range)
                self.mentions.add(mentions.every_overload(self.callee(chained)))
            if chained is None and not self.is_lit(body):
                self.empty(body)
            else:
                with self.scope():
                    self.sequence([each for each in statements if each != chained])
            self._header(node, body.start_byte)
            self._drop_parameter_mentions(node)

    def _superclass(self, member: Node) -> list[str]:
        declaration = member.parent and member.parent.parent
        return self.catalogue.supertypes(self.source, declaration)[:1] if declaration else []

    def _fields(self, node: Node, owner: Definition) -> None:
        declarators = self.declarators(node)
        names = [key for each in declarators for key in (each.name, mentions.member(each.name))]
        exports = [mentions.EXPORTS] * ("public" in modifiers(node))
        final = node.type == "constant_declaration" or "final" in modifiers(node)
        shapes = self.source.uses_lombok
        with self._define(node, names + exports, shapes, owner) as declaration:
            self._header(node, declarators[0].start)
        for each, syntax in zip(
            declarators, node.children_by_field_name("declarator"), strict=True
        ):
            lit = self.marks.is_lit(each.start, each.end)
            keys = [each.name, mentions.member(each.name), *exports]
            variable = Definition(
                each.start, each.end, keys, lit or shapes, declaration, listed=True
            )
            with self._collect(variable):
                if (final or shapes) and not lit:
                    self._unused_constant(each, variable, self.source.declared_type(node, syntax))
                else:
                    self.declarator(each)
            declaration.needed |= lit

    def _unused_constant(
        self, declarator: Declarator, variable: Definition, type_name: str
    ) -> None:
        """Replace a final field's value by zero, unless the compiler needs the constant."""
        if declarator.value is None:
            return
        parts = (declarator.value, *descendants(declarator.value))
        is_constant = not any(part.type in _NEVER_CONSTANT for part in parts)
        keys = [mentions.constant(declarator.name)] if is_constant else []
        span = declarator.value.byte_range
        with self._collect(
            Definition(*span, keys, False, variable, removal=[Edit(*span, zero(type_name))])
        ):
            used = self.source.words(*span)
            self.mentions |= used | set(map(mentions.constant, used))

    def _enum_constants(self, listed: list[Node], constructed: bool) -> None:
        """All constants stay, for their ordinals. Either all keep their arguments, or none does."""
        constructed |= any(
            self.is_lit(member)
            for member in listed
            if member.type == "block"
            or (member.type in FIELDS and "static" not in modifiers(member))
        )
        constants = [member for member in listed if member.type == "enum_constant"]
        constructed |= any(
            self.is_lit(part)
            for constant in constants
            for part in constant.children_by_field_name("arguments")
        )
        for constant in constants:
            self._header(constant, child(constant, "name").end_byte)
            if constructed:
                self.value(constant)
                continue
            if (arguments := constant.child_by_field_name("arguments")) is not None:
                self.edits.append(Edit(*arguments.byte_range))
            if (body := constant.child_by_field_name("body")) is not None:
                self.local_members(body)


def _has_static_exports(node: Node) -> bool:
    return "public" in modifiers(node) and any(
        _has_static_exports(member)
        if member.type in TYPES
        else {"public", "static"} <= modifiers(member).keys()
        for member in members(child(node, "body"))
    )


def _fallback_constructor(body: Node) -> Node | None:
    """A constructor to keep in a subclass, since the default one may find no `super()` to call."""
    if body.parent is None or body.parent.child_by_field_name("superclass") is None:
        return None
    for member in children(body):
        if member.type == "constructor_declaration":
            chained = child_of_type(child(member, "body"), "explicit_constructor_invocation")
            if chained is None or child(chained, "constructor").type == "super":
                return member
    return None
