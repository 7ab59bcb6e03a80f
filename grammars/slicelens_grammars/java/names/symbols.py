"""Types, classes and members, with their names resolved."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Final, NamedTuple

from slicelens_grammars.java.syntax.declarations import (
    CONSTRUCTOR,
    INTERFACE,
    RECORD,
    STATIC,
    VALUE,
    ClassDeclaration,
    FileDeclaration,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.type_text import TypeSyntax, parse_type_parameters

# The kinds of type.
PRIMITIVE: Final = 0
DECLARED: Final = 1
ARRAY: Final = 2  # Its one argument is the element.
TYPE_VARIABLE: Final = 3
WILDCARD: Final = 4  # `?`, or `? super` its one argument. `? extends T` is just T.
NULL: Final = 5
MISSING: Final = 6  # A class that is named, but is neither in the workspace nor modelled.
UNTYPED: Final = 7
FUNCTION: Final = 8  # A lambda or method reference, before its interface is known.

STANDARD_PACKAGES: Final = ("java.", "javax.", "jdk.", "sun.")
OBJECT: Final = "java.lang.Object"
STRING: Final = "java.lang.String"
BOXES: Final = {
    "boolean": "java.lang.Boolean",
    "byte": "java.lang.Byte",
    "short": "java.lang.Short",
    "char": "java.lang.Character",
    "int": "java.lang.Integer",
    "long": "java.lang.Long",
    "float": "java.lang.Float",
    "double": "java.lang.Double",
}
VALUE_CLASSES: Final = frozenset((STRING, *BOXES.values()))
"""Immutable and final, so their instances are sliced as plain values."""


class Type:
    """A static type, with its names resolved.

    `List<String>[]` is an `ARRAY` whose one argument is a `DECLARED` type. That has the name
    `java.util.List`, that `Class` as `declared`, and `String` as its argument. Types compare by
    identity.
    """

    __slots__ = ("arguments", "declared", "generic", "inexact", "kind", "name", "pointer")

    def __init__(
        self,
        kind: int,
        name: str,
        declared: Class | None = None,
        arguments: tuple[Type, ...] = (),
        inexact: bool = False,
    ) -> None:
        self.kind = kind
        self.name = name
        self.declared = declared
        self.arguments = arguments
        self.inexact = inexact
        """It is only an upper bound: the compiler may infer a subtype, with more members."""
        self.pointer: bool = not declared.value if declared else kind not in (PRIMITIVE, NULL)
        """Its values refer to objects. Primitives, strings and boxes do not."""
        self.generic: bool = kind == TYPE_VARIABLE or any(each.generic for each in arguments)
        """It is or contains a type variable, so substitution may change it."""

    def __repr__(self) -> str:
        if self.kind == ARRAY:
            return f"{self.arguments[0]}[]"
        return self.name + (f"<{', '.join(map(repr, self.arguments))}>" if self.arguments else "")


class TypeVariable(Type):
    """`T` in `<T extends Number>`. The bounds are resolved in `scope` when first needed."""

    __slots__ = ("bounds", "scope")

    def __init__(self, name: str, bounds: tuple[TypeSyntax, ...], scope: Scope) -> None:
        super().__init__(TYPE_VARIABLE, name)
        self.bounds = bounds
        self.scope = scope


class FunctionShape(Type):
    """What the text of a lambda says about the functional interfaces that it can implement.

    `(a, b) -> a + b` has the arity 2 and returns a value. None means that the text does not say.
    """

    __slots__ = ("arity", "returns")

    def __init__(self, arity: int | None, returns: bool | None) -> None:
        super().__init__(FUNCTION, "->")
        self.arity = arity
        self.returns = returns


PRIMITIVES: Final = {name: Type(PRIMITIVE, name) for name in (*BOXES, "void")}
UNBOXED: Final = {box: PRIMITIVES[name] for name, box in BOXES.items()}
BOOLEAN: Final = PRIMITIVES["boolean"]
INT: Final = PRIMITIVES["int"]
VOID: Final = PRIMITIVES["void"]
NULL_TYPE: Final = Type(NULL, "null")
UNKNOWN_TYPE: Final = Type(UNTYPED, "?")
UNBOUNDED_WILDCARD: Final = Type(WILDCARD, "?")

Bindings = Mapping[Type, Type]


def array_of(element: Type, dimensions: int = 1) -> Type:
    for _ in range(dimensions):
        element = Type(ARRAY, "[]", None, (element,))
    return element


def substitute(type_: Type, bindings: Bindings) -> Type:
    if not type_.generic or not bindings:
        return type_
    if type_.kind == TYPE_VARIABLE:
        return bindings.get(type_, type_)
    arguments = tuple([substitute(each, bindings) for each in type_.arguments])
    if type_.kind == WILDCARD and arguments[0].kind == WILDCARD:
        return arguments[0]
    return Type(type_.kind, type_.name, type_.declared, arguments, type_.inexact)


def inexact(type_: Type) -> Type:
    """The same type, marked as only an upper bound."""
    if type_.kind != DECLARED or not type_.pointer:
        return type_
    return Type(DECLARED, type_.name, type_.declared, type_.arguments, inexact=True)


class SourceFile(NamedTuple):
    """A file's declarations, and its top-level classes by simple name."""

    path: str
    """Empty for the library."""
    declaration: FileDeclaration
    classes: dict[str, Class]


class Scope:
    """A place where the names of types are looked up, before they are in its `parent`.

    From a generic method the chain is: its type parameters, the member types of its class, the type
    parameters of that class, the same for each enclosing class, and the file.
    """

    __slots__ = ("file", "memo", "names", "owner", "parent")

    def __init__(self, file: SourceFile, parent: Scope | None, owner: Class | None = None) -> None:
        self.file = file
        self.parent = parent
        self.owner = owner
        """The class whose member types are visible."""
        self.names: dict[str, Type] = {}
        self.memo: dict[Any, Any] = {}

    def local_class(self, name: str) -> Class | None:
        scope: Scope | None = self
        while scope and name not in scope.names:
            scope = scope.parent
        return scope.names[name].declared if scope else None

    def declare_variables(self, text: str) -> tuple[Type, ...]:
        variables = [
            TypeVariable(name, bounds, self) for name, bounds in parse_type_parameters(text)
        ]
        self.names.update((variable.name, variable) for variable in variables)
        return tuple(variables)


class Class:
    """A class, interface, enum or record, of the workspace or of a library model.

    For `class Box<T>` in the package `p`, `name` is `p.Box`, `type` is `Box<T>` and `raw` is `Box`.
    `header_scope` is for the `extends` and `implements` clauses, and `scope` for the body.
    """

    def __init__(
        self, name: str, declaration: ClassDeclaration, around: Scope, outer: Class | None
    ) -> None:
        self.name = name
        """Unique in the workspace."""
        self.declaration = declaration
        self.outer = outer
        self.top_level: Class = outer.top_level if outer else self
        self.file = around.file
        self.library = not around.file.path
        self.interface = declaration.kind == INTERFACE
        self.value = bool(declaration.modifiers & VALUE) or name in VALUE_CLASSES
        self.record = declaration.kind == RECORD and not self.library
        self.inner = outer is not None and not declaration.modifiers & STATIC
        """Each instance has an enclosing instance."""
        self.header_scope = Scope(around.file, around)
        self.variables = self.header_scope.declare_variables(declaration.type_parameters)
        self.scope = Scope(around.file, self.header_scope, self)
        self.type = Type(DECLARED, name, self, self.variables)
        self.raw = Type(DECLARED, name, self)
        self.memo: dict[Any, Any] = {}
        self.anonymous_supertype: Type | None = None
        """What an anonymous class extends or implements."""
        self._members: dict[str, Class] = {}
        self._methods: dict[str, list[Method]] = {}

    def member_class(self, name: str) -> Class | None:
        if name not in self._members and name in self.declaration.classes:
            declaration = self.declaration.classes[name]
            self._members[name] = Class(f"{self.name}.{name}", declaration, self.scope, self)
        return self._members.get(name)

    def methods(self, name: str) -> list[Method]:
        """Those that it declares itself."""
        methods = self._methods.get(name)
        if methods is None:
            declared = self.declaration.methods.get(name, ())
            methods = self._methods[name] = [Method(self, each) for each in declared]
        return methods

    def symbol(self, signature: str) -> str:
        """The name of a member in the IR, such as `p.Box.get(int)`."""
        return f"{self.name}.{signature}"

    def __repr__(self) -> str:
        return self.name


class Method:
    """A method or constructor, in the class that declares it. `Signature` has its types."""

    __slots__ = ("declaration", "memo", "modifiers", "owner", "scope", "static", "variables")

    def __init__(self, owner: Class, declaration: MethodDeclaration) -> None:
        self.owner = owner
        self.declaration = declaration
        self.modifiers = declaration.modifiers
        self.static = bool(declaration.modifiers & STATIC)
        self.scope = owner.scope
        self.variables: tuple[Type, ...] = ()
        if declaration.type_parameters:
            self.scope = Scope(owner.file, owner.scope)
            self.variables = self.scope.declare_variables(declaration.type_parameters)
        self.memo: dict[Any, Any] = {}

    @property
    def symbol(self) -> str:
        return self.owner.symbol(self.declaration.signature)

    @property
    def constructor(self) -> bool:
        return self.declaration.name == CONSTRUCTOR

    def __repr__(self) -> str:
        return self.symbol


class Signature(NamedTuple):
    """A method's types, as a member of some type.

    `List.get` has the result `E`. As a member of `List<String>` it has the result `String`.
    """

    method: Method
    parameters: tuple[Type, ...]
    result: Type

    def substituted(self, bindings: Bindings) -> Signature:
        if not bindings:
            return self
        parameters = tuple([substitute(each, bindings) for each in self.parameters])
        return Signature(self.method, parameters, substitute(self.result, bindings))


class Field(NamedTuple):
    """A field, with the class that declares it as its `owner`."""

    owner: Class
    name: str
    type: Type
    """As seen from the class in which it was looked up."""
    modifiers: int
    pointer: bool
    """Whether its declared type is a pointer, as `T` is even when it stands for `String`."""
