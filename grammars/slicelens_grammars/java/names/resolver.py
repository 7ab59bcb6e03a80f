"""From the text of a type to the type, and from a class to its ancestors."""

from collections.abc import Iterator

from slicelens_grammars.java.models import Library
from slicelens_grammars.java.names.index import Index
from slicelens_grammars.java.names.modelled_classes import LIBRARY_FILE, declaration_of
from slicelens_grammars.java.names.query_cache import QueryCache
from slicelens_grammars.java.names.symbols import (
    DECLARED,
    MISSING,
    OBJECT,
    PRIMITIVES,
    STRING,
    UNBOUNDED_WILDCARD,
    VALUE_CLASSES,
    WILDCARD,
    Class,
    Scope,
    SourceFile,
    Type,
    array_of,
    substitute,
)
from slicelens_grammars.java.syntax.declarations import ENUM, RECORD
from slicelens_grammars.java.syntax.type_text import TypeSyntax, parse_type

_IMPLICIT_SUPERCLASS = {ENUM: "java.lang.Enum", RECORD: "java.lang.Record"}

_OFTEN_SHADOWED = frozenset(
    ("Character", "Compiler", "Error", "IO", "Module", "Number", "Package", "Process", "Record")
)
"""The names of `java.lang` that are also looked for in the other files of a package. Doing so
for every name, such as `String`, would read the whole package for each file."""


class Resolver:
    """Resolves the names of types (JLS 6.5). A class that is not found gives a `MISSING` type."""

    def __init__(self, index: Index, query_cache: QueryCache, library: Library) -> None:
        self.library = library
        self.index = index
        self.query_cache = query_cache
        self.cached = query_cache.cached
        self.memo: dict[object, object] = {}
        self._library_scope = Scope(LIBRARY_FILE, None)
        self._library: dict[str, Class | None] = {}
        self.object = self.jdk_type(OBJECT)
        self.string = self.jdk_type(STRING)

    def type(self, text: str, scope: Scope) -> Type:
        return PRIMITIVES.get(text) or self.cached(
            scope.memo, text, self.resolve, parse_type(text), scope
        )

    def jdk_type(self, name: str) -> Type:
        """A class of the JDK, by its qualified name."""
        return self.type(name, self._library_scope)

    def resolve(self, written: TypeSyntax, scope: Scope) -> Type:
        names = written.names
        arguments = tuple([self.resolve(each, scope) for each in written.arguments])
        if names[0] == "extends" and arguments:
            return arguments[0]
        if names[0] in ("?", "super"):
            return Type(WILDCARD, "?", None, arguments) if arguments else UNBOUNDED_WILDCARD
        found = PRIMITIVES.get(names[0]) or self.resolve_name(names, scope)
        if found is None:
            found = Type(MISSING, ".".join(names))
        if arguments and found.kind in (DECLARED, MISSING):
            found = Type(found.kind, found.name, found.declared, arguments)
        return array_of(found, written.dimensions)

    def resolve_name(self, names: tuple[str, ...], scope: Scope) -> Type | None:
        """The type that a dotted name means, or None. An absent import gives `MISSING`."""
        found = self.resolve_simple_name(names[0], scope)
        if found is None:
            return self._qualified(names, scope.file.path)
        return self._members(found, names[1:])

    def resolve_simple_name(self, name: str, scope: Scope) -> Type | None:
        return self.cached(scope.memo, (name,), self._resolve_simple_name, name, scope)

    def _resolve_simple_name(self, name: str, scope: Scope) -> Type | None:
        if name in scope.names:
            return scope.names[name]
        if scope.owner is not None and (member := self.member_class(scope.owner, name)):
            return member.raw
        if scope.parent is not None:
            return self.resolve_simple_name(name, scope.parent)
        if scope.file is LIBRARY_FILE:
            return None
        return self._in_file(name, scope.file)

    def _in_file(self, name: str, file: SourceFile) -> Type | None:
        """Look in the file, its imports and its package, in the order of shadowing (JLS 6.4.1)."""
        declaration = file.declaration
        if name in file.classes:
            return file.classes[name].raw
        if name in declaration.imports:
            return self.imported(declaration.imports[name], file)
        if found := self._imported_member(declaration.static_imports.get(name, []), name, file):
            return found
        if found := self._top_level(declaration.package, name, file.path):
            return found
        found = next(self._on_demand(name, file), None)
        if found is None:
            found = self._top_level("java.lang", name, file.path)
            if found and name not in _OFTEN_SHADOWED:
                return found
        if name[:1].islower() and found is None:
            return None
        secondary = self.index.secondary_class(file, name)
        return secondary.raw if secondary else found

    def _on_demand(self, name: str, file: SourceFile) -> Iterator[Type]:
        """The types of that name that the imports ending in `*` bring in."""
        wildcards = file.declaration.wildcard_imports
        for package in wildcards:
            if found := self._top_level(package, name, file.path):
                yield found
        owners = [each for each in wildcards if not each.rpartition(".")[2].islower()]
        for owner in owners:
            declared = self.imported(owner, file).declared
            if declared and (member := declared.member_class(name)):
                yield member.raw
        static = file.declaration.static_imports.get("*", [])
        if found := self._imported_member(static + owners, name, file):
            yield found

    def _imported_member(self, owners: list[str], name: str, file: SourceFile) -> Type | None:
        for owner in owners:
            declared = self.imported(owner, file).declared
            if declared and (member := self.member_class(declared, name)):
                return member.raw
        return None

    def imported(self, name: str, file: SourceFile) -> Type:
        names = tuple(name.split("."))
        own = f"{file.declaration.package}."
        first, *rest = name.removeprefix(own).split(".")
        if name.startswith(own) and first in file.classes:
            return self._members(file.classes[first].raw, tuple(rest)) or Type(MISSING, name)
        return self._qualified(names, file.path) or Type(MISSING, name)

    def _qualified(self, names: tuple[str, ...], origin: str) -> Type | None:
        for length in range(1, len(names)):
            if found := self._top_level(".".join(names[:length]), names[length], origin):
                return self._members(found, names[length + 1 :])
        nested = self.modelled(".".join(names))
        return nested.raw if nested else None

    def _members(self, found: Type, names: tuple[str, ...]) -> Type | None:
        for name in names:
            if found.declared is None:
                found = Type(MISSING, f"{found.name}.{name}")
            elif member := self.member_class(found.declared, name):
                found = member.raw
            else:
                return None
        return found

    def _top_level(self, package: str, name: str, origin: str) -> Type | None:
        qualified, found = f"{package}.{name}", None
        if qualified != OBJECT and qualified not in VALUE_CLASSES:
            found = self.index.primary_class(package, name, origin)
        found = found or self.modelled(qualified)
        return found.raw if found else None

    def modelled(self, name: str) -> Class | None:
        """The library's class, even if the workspace has one of that name."""
        if name not in self._library:
            found = self.library.find(name)
            self._library[name] = (
                Class(name, declaration_of(found), self._library_scope, None) if found else None
            )
        return self._library[name]

    def is_in_jdk_table(self, owner: Class) -> bool:
        found = self.library.find(owner.name) if owner.library else None
        return found is not None and found.listed

    def member_class(self, owner: Class, name: str) -> Class | None:
        return owner.member_class(name) or self.cached(
            owner.memo, ("class", name), self._inherited_class, owner, name
        )

    def _inherited_class(self, owner: Class, name: str) -> Class | None:
        if owner.library and (found := self.modelled(f"{owner.name}.{name}")):
            return found
        for supertype in self._raw_supertypes(owner):
            if supertype.declared and (found := self.member_class(supertype.declared, name)):
                return found
        return None

    def _raw_supertypes(self, owner: Class) -> list[Type]:
        """The direct supertypes without type arguments, which may name the member being sought."""
        if owner.anonymous_supertype:
            return [owner.anonymous_supertype]
        return self.cached(owner.memo, "raw", self._find_raw_supertypes, owner, in_a_cycle=[])

    def _find_raw_supertypes(self, owner: Class) -> list[Type]:
        texts = filter(None, (owner.declaration.superclass, *owner.declaration.interfaces))
        found = [self.resolve_name(parse_type(text).names, owner.header_scope) for text in texts]
        return [each for each in found if each]

    def superclass(self, owner: Class) -> Type | None:
        declaration, given = owner.declaration, owner.anonymous_supertype
        if given:
            return self.object if given.declared and given.declared.interface else given
        if declaration.superclass:
            return self.type(declaration.superclass, owner.header_scope)
        if declaration.kind in _IMPLICIT_SUPERCLASS:
            base = self.jdk_type(_IMPLICIT_SUPERCLASS[declaration.kind])
            return Type(base.kind, base.name, base.declared, (owner.raw,))
        return None if owner.name == OBJECT else self.object

    def ancestors(self, owner: Class) -> dict[str, Type]:
        """By name and in order: the class, its superclasses, its interfaces, and Object."""
        return self.cached(owner.memo, "ancestors", self._ancestors, owner, in_a_cycle={})

    def _ancestors(self, owner: Class) -> dict[str, Type]:
        direct = [self.superclass(owner), owner.anonymous_supertype]
        direct += [self.type(text, owner.header_scope) for text in owner.declaration.interfaces]
        found = {owner.name: owner.type}
        for supertype in filter(None, direct):
            if supertype.declared is None:
                found.setdefault(supertype.name, supertype)
                continue
            bindings = dict(zip(supertype.declared.variables, supertype.arguments, strict=False))
            for name, each in self.ancestors(supertype.declared).items():
                if name not in found:
                    seen = substitute(each, bindings) if bindings else _erased(each)
                    found[name] = each if not supertype.declared.variables else seen
        ordered = sorted(found.values(), key=lambda each: self._rank(each, owner))
        return {each.name: each for each in ordered}

    def _rank(self, ancestor: Type, owner: Class) -> tuple[int, int]:
        """An interface comes before those that it extends, since they have fewer ancestors."""
        declared = ancestor.declared
        if declared is owner:
            return 0, 0
        if ancestor.name == OBJECT:
            return 3, 0
        if declared and declared.interface:
            return 2, -len(self.ancestors(declared))
        return 1, 0


def _erased(type_: Type) -> Type:
    return type_.declared.raw if type_.declared else type_
