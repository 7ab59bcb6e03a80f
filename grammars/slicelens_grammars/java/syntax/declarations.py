"""What a file declares. These hold no syntax node, no position and no code.

Most edits inside a method therefore leave them equal, and no other file is lowered again. Types are
kept as the text that names them, and are resolved when they are first needed.
"""

from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

PUBLIC: Final = 1
PROTECTED: Final = 2
PRIVATE: Final = 4
STATIC: Final = 8
FINAL: Final = 16
ABSTRACT: Final = 32
VOLATILE: Final = 64
NATIVE: Final = 128
SEALED: Final = 256
OVERRIDE: Final = 512
ANNOTATED: Final = 1024
"""It has an annotation that a framework may act on."""
IMPLICIT: Final = 2048
"""The compiler declares it: a default constructor, an accessor, an anonymous class."""
LITERAL: Final = 8192
"""A final field whose value is made of literals, so that reading it initialises no class."""
VALUE: Final = 4096
"""A library class whose instances are immutable and hold no pointers."""
GENERATED: Final = 1 << 20
"""Lombok declares it. Its code is in `ClassDeclaration.generated`."""
SEES_FAILURES: Final = 1 << 21
"""Advice that catches what the advised method throws."""

CLASS: Final = "class"
INTERFACE: Final = "interface"
ENUM: Final = "enum"
RECORD: Final = "record"

CONSTRUCTOR: Final = "<init>"


class MethodDeclaration(NamedTuple):
    """The header of a method or constructor.

    `int size(List<T> a)` has the parameters `("List<T>",)`, the result `"int"` and the signature
    `"size(List)"`.
    """

    name: str
    parameters: tuple[str, ...]
    result: str
    modifiers: int
    signature: str = ""
    """Unique in its class."""
    varargs: bool = False
    type_parameters: str = ""
    throws: tuple[str, ...] = ()
    model: Any = None
    """The `LibraryMethod`, if it is a method of a modelled class."""
    annotations: tuple[str, ...] = ()
    """The names, as they are written, of those that a framework may act on."""
    pointcut: str = ""
    """The expression in its `@Pointcut`, or in the annotation that makes it advice."""


class FieldDeclaration(NamedTuple):
    name: str
    type: str
    modifiers: int
    model: Any = None


class Initialiser(NamedTuple):
    """An initialiser block, an enum constant, or a field declaration that gives a value."""

    signature: str
    """Its name and its position among the initialisers of the class, as in `count=0`."""
    static: bool
    maybe_constant: bool = False
    """It may declare constant variables (JLS 4.12.4), which have their value before any code
    runs. In `final int A = B + 1` that depends on `B`, which may be in another file."""
    literal: bool = False
    """It certainly does, as in `final int A = 1 << 4`."""
    overwritten: tuple[tuple[str, str], ...] = ()
    """Each field whose value a constructor replaces unread, with that constructor's signature."""

    @property
    def overwritten_fields(self) -> list[str]:
        """For each, the initialiser has one more parameter: the object to store the value in."""
        return list(dict.fromkeys(name for name, _ in self.overwritten))


@dataclass(slots=True)
class ClassDeclaration:
    """A class, interface, enum or record. Members are by simple name, and none is inherited."""

    name: str
    kind: str
    modifiers: int
    type_parameters: str = ""
    superclass: str = ""
    interfaces: tuple[str, ...] = ()
    components: tuple[str, ...] = ()
    """A record's fields, or an enum's constants."""
    fields: dict[str, FieldDeclaration] = field(default_factory=dict)
    methods: dict[str, list[MethodDeclaration]] = field(default_factory=dict)
    classes: dict[str, "ClassDeclaration"] = field(default_factory=dict)
    initialisers: list[Initialiser] = field(default_factory=list)
    init_order_matters: bool = False
    """Its static initialisers may use another class's state, so it matters when they run."""
    hides_this: bool = False
    """It can be extended, and no other code sees the object while it constructs its part."""
    stored: bool = False
    """A record that is lowered as an object with fields, and not as a value."""
    annotations: tuple[str, ...] = ()
    """As for a method."""
    generated: str = ""
    """The text of a class that has the members which Lombok generates for this one."""
    generated_constructors: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """The signature of each, with the fields that it assigns its parameters to."""
    named_classes: tuple[str, ...] = ()
    """The class literals in its annotations and in those of its members, without `.class`."""
    delegates: tuple[str, ...] = ()
    """The fields, and the methods as `name()`, that have Lombok's `@Delegate`."""
    extensions: tuple[str, ...] = ()
    """The classes that Lombok's `@ExtensionMethod` lists."""


@dataclass(slots=True)
class FileDeclaration:
    """A compilation unit: its package, its imports and its top-level classes."""

    package: str = ""
    imports: dict[str, str] = field(default_factory=dict)
    """Qualified names, by their last part."""
    wildcard_imports: list[str] = field(default_factory=list)
    static_imports: dict[str, list[str]] = field(default_factory=dict)
    """The classes that a name is imported from. Those of `*` are under `*`."""
    lombok: dict[str, str] | None = None
    """The settings of `lombok.config`. None if the file does not use Lombok."""
    has_aspect: bool = False
    """Its text mentions an aspect or an interceptor."""
    classes: dict[str, ClassDeclaration] = field(default_factory=dict)
