"""Reads the declarations from a syntax tree, and lists the members that have code."""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from typing import Final, NamedTuple

from tree_sitter import Node

from slicelens.ir.function import Note
from slicelens_grammars.java.syntax import headers
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
    CLASS,
    CONSTRUCTOR,
    ENUM,
    FINAL,
    GENERATED,
    IMPLICIT,
    INTERFACE,
    LITERAL,
    NATIVE,
    PRIVATE,
    PUBLIC,
    RECORD,
    SEES_FAILURES,
    STATIC,
    ClassDeclaration,
    FieldDeclaration,
    FileDeclaration,
    Initialiser,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.grammar import child, child_of_type, new_parser
from slicelens_grammars.java.syntax.headers import modifiers_of, text_of, type_text
from slicelens_grammars.java.syntax.lombok.expansion import Lombok, generate
from slicelens_grammars.java.syntax.lombok.subject import Subject, moved_initialiser
from slicelens_grammars.java.syntax.parsing import Parsed
from slicelens_grammars.java.syntax.text import without_literals

CLASS_KINDS: Final = {
    "class_declaration": CLASS,
    "interface_declaration": INTERFACE,
    "annotation_type_declaration": INTERFACE,
    "enum_declaration": ENUM,
    "record_declaration": RECORD,
}
IMPLICIT_MEMBERS: Final = "<class>"
"""The signature of a member with no text, which stands for all that the compiler adds."""

_LITERAL_ARITHMETIC = re.compile(rb"(?:\d[\w.]*+|true\b|false\b|[^\w$\x80-\xff])*+")
_RUN_TIME_OPERATION = re.compile(rb"[\w$]\s*\(|[\[{]|\+\+|--|[^=!<>]=[^=]")
_CONSTANT_TYPES = ("boolean", "byte", "short", "char", "int", "long", "float", "double", "String")
_NOT_A_CONSTANT, _MAYBE_CONSTANT, _LITERAL = range(3)
_MAX_CACHED_HEADERS = 20_000


class CodeMember(NamedTuple):
    """A method, constructor or initialiser with code. In a file, each becomes one unit.

    For `class A { class B { void f(int x) {} } }` the owner is `("A", "B")`, the name `f` and the
    signature `f(int)`.
    """

    owner: tuple[str, ...]
    """The simple names of its class and of those around that, the outermost first."""
    name: str
    signature: str
    node: Node

    @property
    def has_text(self) -> bool:
        return self.signature != IMPLICIT_MEMBERS

    @property
    def is_method(self) -> bool:
        return "(" in self.signature


def members_by_class(
    file: FileDeclaration, code_members: list[CodeMember]
) -> Iterator[tuple[list[ClassDeclaration], list[CodeMember]]]:
    """Each class, at the end of a list of those that enclose it, with its own members."""
    by_class: dict[tuple[str, ...], list[CodeMember]] = {}
    for member in code_members:
        by_class.setdefault(member.owner, []).append(member)
    for path, own in by_class.items():
        classes = [file.classes[path[0]]]
        for name in path[1:]:
            classes.append(classes[-1].classes[name])
        yield classes, own


class _Body(NamedTuple):
    """The class whose body is being read. `components` are those in the header of a record."""

    declaration: ClassDeclaration
    path: tuple[str, ...]
    components: list[headers.Parameter]
    lombok: Subject | None = None

    @property
    def implied(self) -> int:
        """The modifiers that all its members have."""
        return STATIC if self.lombok and self.lombok.has("UtilityClass") else 0


class Reader:
    """Reads a file or a local class.

    Besides returning declarations, it lists the members that have code in `code_members`, and the
    nodes that are not allowed where they stand in `skipped`. `known_headers` caches method headers
    by their text, as most are unchanged after an edit.
    """

    def __init__(
        self,
        code: bytes,
        known_headers: dict[bytes, MethodDeclaration],
        repaired: bytes,
        file: FileDeclaration,
    ) -> None:
        self.code = code
        self._repaired = repaired
        self._file = file
        self._lombok = Lombok(code, file)
        self.code_members: list[CodeMember] = []
        self.skipped: list[Node] = []
        self._known_headers = known_headers
        if len(known_headers) > _MAX_CACHED_HEADERS:
            known_headers.clear()

    @property
    def notes(self) -> list[Note]:
        """On the annotations of Lombok that are not understood."""
        return sorted(set(self._lombok.notes))

    def read_file(self, root: Node, stem: str, exports: Callable[[str], list[str]]) -> None:
        """Fill in the file's declaration. `exports` gives the packages of a module."""
        file, outside_classes, modules = self._file, [], []
        for node in root.named_children:
            if node.type == "package_declaration":
                file.package = headers.erased(text_of(node.named_children[-1], self.code))
            elif node.type == "import_declaration":
                words = text_of(node.named_children[0], self.code).split()
                if words[0] == "module" and words[1:] and not words[1].startswith("."):
                    modules.append("".join(words[1:]))
                else:
                    self._import(file, node)
            elif node.type in CLASS_KINDS:
                self._add_class(file.classes, node, (), None)
            elif node.type != "module_declaration":
                outside_classes.append(node)
        if stem not in file.classes and any(
            node.type == "method_declaration" for node in outside_classes
        ):
            file.classes[stem] = unnamed = ClassDeclaration(stem, CLASS, FINAL)
            self._read_body(_Body(unnamed, (stem,), []), root, outside_classes)
            # The classes of a compact source file are members of its one class.
            self._nest_classes(file, unnamed)
            modules.append("java.base")
        else:
            self.skipped += outside_classes
        packages = (package for module in modules for package in exports(module))
        file.wildcard_imports = list(dict.fromkeys((*file.wildcard_imports, *packages)))

    def _nest_classes(self, file: FileDeclaration, outer: ClassDeclaration) -> None:
        outer.classes = {name: each for name, each in file.classes.items() if each is not outer}
        file.classes = {outer.name: outer}
        self.code_members = [
            each._replace(owner=(outer.name, *each.owner)) if each.owner[0] != outer.name else each
            for each in self.code_members
        ]

    def _import(self, file: FileDeclaration, node: Node) -> None:
        name = headers.erased(text_of(node.named_children[0], self.code))
        owner, _, simple = name.rpartition(".")
        kinds = [part.type for part in node.children]
        if "asterisk" in kinds:
            owner, simple = name, "*"
        if "static" in kinds:
            file.static_imports.setdefault(simple, []).append(owner)
        elif simple == "*":
            file.wildcard_imports.append(owner)
        else:
            file.imports[simple] = name

    def _add_class(
        self,
        siblings: dict[str, ClassDeclaration],
        node: Node,
        path: tuple[str, ...],
        outer: Subject | None,
    ) -> ClassDeclaration:
        name = _unique(text_of(child(node, "name"), self.code), siblings)
        siblings[name] = self.read_class(node, (*path, name), outer)
        return siblings[name]

    def read_class(
        self, node: Node, path: tuple[str, ...], outer: Subject | None = None
    ) -> ClassDeclaration:
        code, kind = self.code, CLASS_KINDS[node.type]
        superclass = headers.listed_types(node.child_by_field_name("superclass"), code)
        interfaces = node.child_by_field_name("interfaces")
        declaration = ClassDeclaration(
            path[-1],
            kind,
            modifiers_of(node, code) | {CLASS: 0, RECORD: STATIC | FINAL}.get(kind, STATIC),
            type_text(node.child_by_field_name("type_parameters"), code),
            superclass[-1] if superclass else "",
            headers.listed_types(interfaces or child_of_type(node, "extends_interfaces"), code),
            annotations=headers.effective_annotations(node, code),
        )
        components = headers.parameters_of(node.child_by_field_name("parameters"), code)
        uses_lombok = self._file.lombok is not None
        subject = self._lombok.open_class(declaration, node, outer) if uses_lombok else None
        body = _Body(declaration, path, components, subject)
        self._read_body(body, node, child(node, "body").named_children)
        return declaration

    def read_anonymous_class(self, body: Node, name: str) -> ClassDeclaration:
        declaration = ClassDeclaration(name, CLASS, FINAL | IMPLICIT)
        uses_lombok = self._file.lombok is not None
        subject = self._lombok.open_class(declaration, body, None) if uses_lombok else None
        self._read_body(_Body(declaration, (name,), [], subject), body, body.named_children)
        return declaration

    def _read_body(self, body: _Body, node: Node, members: list[Node]) -> None:
        self.code_members.append(CodeMember(body.path, IMPLICIT_MEMBERS, IMPLICIT_MEMBERS, node))
        declaration = body.declaration
        for component in body.components:
            name = _unique(text_of(component.name, self.code), declaration.fields)
            declaration.components += (name,)
            declaration.fields[name] = FieldDeclaration(name, component.type, PRIVATE | FINAL)
            if body.lombok:
                field = declaration.fields[name]
                self._lombok.add_field(body.lombok, component.node, field, initialised=False)
        declaration.named_classes = tuple(headers.named_classes(node, self.code))
        self._members(body, members)
        if body.lombok:
            self._add_generated(body.lombok, body.path, node)
        for method in _implicit_methods(body):
            _add_unless_declared(declaration, method)

    def _add_generated(self, subject: Subject, path: tuple[str, ...], node: Node) -> None:
        generate(subject)
        owner = subject.declaration
        if subject.members:
            self._merge(owner, f"class {owner.name}", subject.members, path, node)
            owner.generated_constructors = tuple(
                (headers.signature_of(CONSTRUCTOR, types), tuple(names))
                for types, names in subject.constructors.items()
            )
        for name, (header, members) in subject.classes.items():
            written = owner.classes.get(name)
            if merged := self._merge(written, header, members, (*path, name), node):
                owner.classes[name] = merged

    def _merge(
        self,
        written: ClassDeclaration | None,
        header: str,
        members: list[str],
        path: tuple[str, ...],
        node: Node,
    ) -> ClassDeclaration | None:
        """The class with those of the generated members that its source lacks. Half-typed code may
        give text that does not parse, and then they count as unseen code."""
        text = " ".join(f"{header} {{ {' '.join(members)} }}".split())
        found = read_generated(text)
        if found is None:
            return written
        made = found.declaration
        if written is None:
            self.code_members.append(CodeMember(path, IMPLICIT_MEMBERS, IMPLICIT_MEMBERS, node))
            written = replace(made, fields={}, methods={})
            written.methods[CONSTRUCTOR] = made.methods[CONSTRUCTOR]
        written.generated = text
        written.fields |= {k: each for k, each in made.fields.items() if k not in written.fields}
        for method in (each for overloads in made.methods.values() for each in overloads):
            if not method.modifiers & IMPLICIT:
                _add_unless_declared(
                    written, method._replace(modifiers=method.modifiers | GENERATED)
                )
        return written

    def _members(self, body: _Body, members: list[Node]) -> None:
        for member in members:
            reader = _MEMBER_READERS.get(member.type)
            if reader is None:
                self.skipped.append(member)
            else:
                reader(self, body, member)
                body.declaration.named_classes += tuple(headers.named_classes(member, self.code))

    def _enum_members(self, body: _Body, node: Node) -> None:
        self._members(body, node.named_children)

    def _member_class(self, body: _Body, node: Node) -> None:
        member = self._add_class(body.declaration.classes, node, body.path, body.lombok)
        member.modifiers |= body.implied
        if body.declaration.kind == INTERFACE:
            member.modifiers |= STATIC | PUBLIC

    def _method(self, body: _Body, node: Node) -> None:
        block = node.child_by_field_name("body")
        method = self._header(body, node, block)
        if body.lombok:
            method = self._lombok.add_method(body.lombok, node, method)
        modifiers = method.modifiers | (0 if method.name == CONSTRUCTOR else body.implied)
        if block and headers.sees_failures(method, self.code, block):
            modifiers |= SEES_FAILURES
        if block is None and not modifiers & NATIVE:
            modifiers |= ABSTRACT
        if body.declaration.kind == INTERFACE and not modifiers & PRIVATE:
            modifiers |= PUBLIC
        overloads = body.declaration.methods.setdefault(method.name, [])
        signature = _unique(method.signature, [other.signature for other in overloads])
        if modifiers != method.modifiers or signature != method.signature:
            method = method._replace(modifiers=modifiers, signature=signature)
        overloads.append(method)
        if block is not None:
            self.code_members.append(CodeMember(body.path, method.name, signature, node))

    def _header(self, body: _Body, node: Node, block: Node | None) -> MethodDeclaration:
        if node.type == "compact_constructor_declaration":
            return headers.method_header(CONSTRUCTOR, node, body.components, self.code)
        start, end = node.start_byte, block.start_byte if block else node.end_byte
        text = self.code[start:end]
        if self._repaired and self._repaired[start:end] != text:
            text += b"\0" + self._repaired[start:end]
        method = self._known_headers.get(text)
        if method is None:
            constructs = node.type == "constructor_declaration"
            name = CONSTRUCTOR if constructs else text_of(child(node, "name"), self.code)
            parameters = headers.parameters_of(node.child_by_field_name("parameters"), self.code)
            method = headers.method_header(name, node, parameters, self.code)
            self._known_headers[text] = method
        return method

    def _field(self, body: _Body, node: Node) -> None:
        code, modifiers = self.code, modifiers_of(node, self.code) | body.implied
        if body.declaration.kind == INTERFACE:
            modifiers |= PUBLIC | STATIC | FINAL
        base, values, moved = type_text(child(node, "type"), code), {}, []
        for declarator in node.children_by_field_name("declarator"):
            name = text_of(child(declarator, "name"), code)
            field = FieldDeclaration(name, headers.declared_type(base, declarator, code), modifiers)
            value = declarator.child_by_field_name("value")
            if body.lombok:
                seen = self._lombok.add_field(body.lombok, node, field, initialised=bool(value))
                field = field._replace(modifiers=seen.modifiers)
                if seen.has_default or seen.is_lazy:
                    moved.append((field, seen.static or seen.has_default))
                    value = None
            if value:
                values[name] = _value_kind(field.type, code[value.start_byte : value.end_byte])
                if modifiers & FINAL and values[name] == _LITERAL:
                    field = field._replace(modifiers=field.modifiers | LITERAL)
            body.declaration.fields[name] = field
        if moved:
            self._moved_initialisers(body, node, moved)
        if values:
            final = bool(modifiers & FINAL)
            maybe_constant, literal = (
                final and all(values.values()),
                min(values.values()) == _LITERAL,
            )
            initialiser = Initialiser(
                "", bool(modifiers & STATIC), maybe_constant, maybe_constant and literal
            )
            self._initialiser(body, next(iter(values)), node, initialiser)

    def _moved_initialisers(
        self, body: _Body, node: Node, fields: list[tuple[FieldDeclaration, bool]]
    ) -> None:
        """Each becomes a method, static or not, that gives the value. All are one unit."""
        signatures = []
        for field, static in fields:
            name = moved_initialiser(field.name)
            overloads = body.declaration.methods.setdefault(name, [])
            signatures.append(_unique(f"{name}()", [each.signature for each in overloads]))
            modifiers = PRIVATE | STATIC * static
            overloads.append(MethodDeclaration(name, (), field.type, modifiers, signatures[-1]))
        self.code_members.append(CodeMember(body.path, fields[0][0].name, signatures[0], node))

    def _enum_constant(self, body: _Body, node: Node) -> None:
        declaration, name = body.declaration, text_of(child(node, "name"), self.code)
        declaration.components += (name,)
        declaration.fields[name] = FieldDeclaration(name, declaration.name, PUBLIC | STATIC | FINAL)
        self._initialiser(body, name, node, Initialiser("", True))

    def _block(self, body: _Body, node: Node) -> None:
        static = node.type == "static_initializer"
        self._initialiser(
            body, "<static>" if static else "<instance>", node, Initialiser("", static)
        )

    def _initialiser(self, body: _Body, name: str, node: Node, initialiser: Initialiser) -> None:
        initialisers = body.declaration.initialisers
        signature = f"{name}={len(initialisers)}"
        initialisers.append(initialiser._replace(signature=signature))
        self.code_members.append(CodeMember(body.path, name, signature, node))


_MEMBER_READERS: Final = {
    **dict.fromkeys(CLASS_KINDS, Reader._member_class),
    "method_declaration": Reader._method,
    "constructor_declaration": Reader._method,
    "compact_constructor_declaration": Reader._method,
    "annotation_type_element_declaration": Reader._method,
    "field_declaration": Reader._field,
    "constant_declaration": Reader._field,
    "local_variable_declaration": Reader._field,
    "enum_constant": Reader._enum_constant,
    "enum_body_declarations": Reader._enum_members,
    "static_initializer": Reader._block,
    "block": Reader._block,
}


class Generated(NamedTuple):
    """A class that is read from the text which Lombok's annotations stand for."""

    declaration: ClassDeclaration
    parsed: Parsed
    code_members: list[CodeMember]


def read_generated(text: str) -> Generated | None:
    """None if the text does not parse."""
    code = text.encode()
    tree = new_parser().parse(code)
    if tree.root_node.has_error:
        return None
    reader = Reader(code, {}, b"", FileDeclaration())
    node = tree.root_node.named_children[0]
    path = (text_of(child(node, "name"), code),)
    declaration = reader.read_class(node, path)
    return Generated(declaration, Parsed(tree, code, (), b"", {}), reader.code_members)


def _add_unless_declared(owner: ClassDeclaration, method: MethodDeclaration) -> None:
    overloads = owner.methods.setdefault(method.name, [])
    if _simple_parameter_types(method) not in map(_simple_parameter_types, overloads):
        overloads.append(method)


def _unique(name: str, taken: Container[str]) -> str:
    """Add `'` until the name is free, since code that is being edited may declare it twice."""
    while name in taken:
        name += "'"
    return name


def _value_kind(written: str, value: bytes) -> int:
    """Whether a field's value is a constant expression (JLS 15.29), going by its text alone."""
    if written.removeprefix("java.lang.") not in _CONSTANT_TYPES:
        return _NOT_A_CONSTANT
    value = without_literals(value)
    if _LITERAL_ARITHMETIC.fullmatch(value):
        return _LITERAL
    return _NOT_A_CONSTANT if _RUN_TIME_OPERATION.search(value) else _MAYBE_CONSTANT


def _simple_parameter_types(method: MethodDeclaration) -> list[str]:
    return [headers.erased(each).rpartition(".")[2] for each in method.parameters]


def _implicit_methods(body: _Body) -> Iterator[MethodDeclaration]:
    """The methods and constructors that the compiler declares, unless the source does."""
    declaration = body.declaration

    def method(name: str, result: str, *types: str, modifiers: int = 0) -> MethodDeclaration:
        signature = headers.signature_of(name, types)
        return MethodDeclaration(name, types, result, PUBLIC | IMPLICIT | modifiers, signature)

    if declaration.kind == RECORD:
        canonical = method(CONSTRUCTOR, "void", *(each.type for each in body.components))
        yield canonical._replace(varargs=any(each.varargs for each in body.components))
        for name in declaration.components:
            yield method(name, declaration.fields[name].type)
        yield method("toString", "java.lang.String")
        yield method("hashCode", "int")
        yield method("equals", "boolean", "java.lang.Object")
    elif declaration.kind != INTERFACE and not (
        CONSTRUCTOR in declaration.methods or declaration.modifiers & IMPLICIT
    ):
        yield method(CONSTRUCTOR, "void")
    if declaration.kind == ENUM:
        yield method("values", declaration.name + "[]", modifiers=STATIC)
        yield method("valueOf", declaration.name, "java.lang.String", modifiers=STATIC)
