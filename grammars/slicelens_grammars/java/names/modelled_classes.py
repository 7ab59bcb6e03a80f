"""Presents a modelled class as if it had been declared in source."""

from slicelens_grammars.java.models import LibraryClass, LibraryMethod
from slicelens_grammars.java.names.symbols import SourceFile
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
    CLASS,
    FINAL,
    INTERFACE,
    PUBLIC,
    STATIC,
    VALUE,
    ClassDeclaration,
    FieldDeclaration,
    FileDeclaration,
    MethodDeclaration,
)

LIBRARY_FILE = SourceFile("", FileDeclaration(), {})


def declaration_of(modelled: LibraryClass) -> ClassDeclaration:
    return ClassDeclaration(
        modelled.name.rpartition(".")[2],
        INTERFACE if modelled.interface else CLASS,
        PUBLIC | STATIC | FINAL * modelled.final | VALUE * modelled.value,
        modelled.generics or _type_parameters(modelled.type_parameters),
        interfaces=modelled.supertypes,
        fields={
            name: FieldDeclaration(name, field.type, PUBLIC | STATIC * field.static, field)
            for name, field in modelled.fields.items()
        },
        methods={name: list(map(_method, each)) for name, each in modelled.methods.items()},
    )


def _method(method: LibraryMethod) -> MethodDeclaration:
    functional = method.abstract or "functional" in method.modifiers
    return MethodDeclaration(
        method.name,
        method.parameters,
        method.result,
        PUBLIC
        | STATIC * method.static
        | ABSTRACT * functional
        | FINAL * ("final" in method.modifiers),
        f"{method.name}({','.join(method.parameters)})",
        method.variadic,
        method.generics or _type_parameters(method.type_parameters),
        method.throws,
        method,
    )


def _type_parameters(names: tuple[str, ...]) -> str:
    return f"<{', '.join(names)}>" if names else ""
