"""What a file declares. These hold no syntax node, no position and nothing of a body.

Types are kept as the text that names them, and are resolved when they are first needed.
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
"""The compiler adds it."""
LITERAL: Final = 8192
"""A final field whose value is written out, so that reading it initialises no class."""
VALUE: Final = 4096
"""A library class whose instances are immutable and hold no pointers."""

CLASS: Final = "class"
INTERFACE: Final = "interface"
ENUM: Final = "enum"
RECORD: Final = "record"

CONSTRUCTOR: Final = "<init>"


class MethodDeclaration(NamedTuple):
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
    """What a library method does."""


class FieldDeclaration(NamedTuple):
    name: str
    type: str
    modifiers: int
    model: Any = None


class Initialiser(NamedTuple):
    """An initialiser block, an enum constant, or a field declaration that gives a value."""

    signature: str
    static: bool
    early: bool = False
    """It may be a constant, whose value is there before any code runs."""
    literal: bool = False
    """It surely is one."""


@dataclass(slots=True)
class ClassDeclaration:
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
    entangled: bool = False
    """Its static initialisation may touch another class's state, so it matters when that runs."""


@dataclass(slots=True)
class FileDeclaration:
    package: str = ""
    imports: dict[str, str] = field(default_factory=dict)
    """Qualified names, by their last part."""
    wildcard_imports: list[str] = field(default_factory=list)
    static_imports: dict[str, list[str]] = field(default_factory=dict)
    """The classes that a name is imported from. Those of `*` are under `*`."""
    classes: dict[str, ClassDeclaration] = field(default_factory=dict)
