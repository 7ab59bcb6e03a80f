"""A class as Lombok sees it: its fields and methods with their annotations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final

from slicelens_grammars.java.syntax.annotations import Annotation
from slicelens_grammars.java.syntax.declarations import (
    FINAL,
    STATIC,
    ClassDeclaration,
    MethodDeclaration,
)
from slicelens_grammars.java.syntax.lombok.names import Annotations
from slicelens_grammars.java.syntax.type_text import parse_type_parameters

PRIMITIVES: Final = ("boolean", "byte", "short", "char", "int", "long", "float", "double")
_ACCESS: Final = {"PRIVATE": "private", "PROTECTED": "protected", "PACKAGE": "", "MODULE": ""}


@dataclass
class Variable:
    """A field, a record's component, or a parameter."""

    name: str
    type: str
    annotations: Annotations
    modifiers: int = 0
    initialised: bool = False
    transient: bool = False
    non_null: bool = False

    @property
    def static(self) -> bool:
        return bool(self.modifiers & STATIC)

    @property
    def final(self) -> bool:
        return bool(self.modifiers & FINAL)

    @property
    def has_default(self) -> bool:
        return self.initialised and "Builder.Default" in self.annotations

    @property
    def is_lazy(self) -> bool:
        getter = self.annotations.get("Getter")
        return self.initialised and getter is not None and getter.flag("lazy")

    @property
    def null_check(self) -> str:
        """The statement that tests a parameter of this name."""
        if not self.non_null or self.type in PRIMITIVES:
            return ""
        return f"if ({self.name} == null) throw new java.lang.NullPointerException();"


@dataclass
class Executable:
    """A method or constructor that has one of Lombok's annotations."""

    declaration: MethodDeclaration
    annotations: Annotations
    parameters: list[Variable]


@dataclass
class Subject:
    """The class that members are generated for. `members` collects their text."""

    declaration: ClassDeclaration
    annotations: Annotations
    config: Mapping[str, str]
    """The settings of `lombok.config`, by their keys in lower case and without `lombok.`."""
    outer: "Subject | None" = None
    fields: list[Variable] = field(default_factory=list)
    executables: list[Executable] = field(default_factory=list)
    members: list[str] = field(default_factory=list)
    classes: dict[str, tuple[str, list[str]]] = field(default_factory=dict)
    """The header and the members of each member class to generate, or to add to."""
    constructors: dict[tuple[str, ...], list[str]] = field(default_factory=dict)
    """The fields that each generated constructor assigns, by the types of its parameters."""

    @property
    def type(self) -> str:
        """`Box<T>`, for `class Box<T extends Number>`."""
        return self.declaration.name + angled(variables_in(self.declaration.type_parameters))

    @property
    def instance_fields(self) -> list[Variable]:
        return [each for each in self.fields if not each.static and not each.name.startswith("$")]

    @property
    def assignable_fields(self) -> list[Variable]:
        """The parameters of the constructor that takes all arguments."""
        fields = self.instance_fields
        return [
            each for each in fields if each.has_default or not (each.final and each.initialised)
        ]

    def has(self, *names: str) -> bool:
        return any(name in self.annotations for name in names)

    def setting(self, key: str) -> bool:
        return self.config.get(key, "").lower() in ("true", "call")

    def declares(self, name: str, arity: int | None = None) -> bool:
        """Whether the source has such a method, which Lombok then does not generate."""
        tolerated = [
            each.declaration for each in self.executables if "Tolerate" in each.annotations
        ]
        return any(
            method not in tolerated and (method.varargs or arity in (None, len(method.parameters)))
            for each, overloads in self.declaration.methods.items()
            if each.lower() == name.lower()
            for method in overloads
        )


def access_of(annotation: Annotation | None, key: str = "value") -> str | None:
    """The modifier that an `AccessLevel` stands for. None if the member is not to be generated."""
    level = annotation.constant(key) if annotation else ""
    return None if level == "NONE" else _ACCESS.get(level, "public")


def variables_in(type_parameters: str) -> list[str]:
    return [name for name, _ in parse_type_parameters(type_parameters)]


def angled(parts: Sequence[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


def capitalised(name: str) -> str:
    return name[:1].upper() + name[1:]


def type_arguments(text: str) -> list[str]:
    """`K` and `List<V>`, for `Map<K, List<V>>`."""
    parts, depth = [""], 0
    for character in text.partition("<")[2].rpartition(">")[0]:
        depth += (character in "<(") - (character in ">)")
        if character == "," and not depth:
            parts.append("")
        else:
            parts[-1] += character
    return [each.strip() for each in parts if each.strip()]


def moved_initialiser(field_name: str) -> str:
    """The method that the initialiser of a lazy field, or of a builder's default, becomes."""
    return f"$initial${field_name}"
