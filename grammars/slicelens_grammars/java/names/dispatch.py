"""Selectors, and the table that says which method of a class answers each."""

from collections.abc import Iterator

from slicelens.ir.details import TypeDeclaration
from slicelens_grammars.java.names.members import OBJECT_METHODS, Names
from slicelens_grammars.java.names.model import MISSING, OBJECT, Class, Method, Signature, Type
from slicelens_grammars.java.syntax.declarations import (
    ABSTRACT,
    CONSTRUCTOR,
    NATIVE,
    OVERRIDE,
    PRIVATE,
    PROTECTED,
    PUBLIC,
)

ANY_MISSING_TYPE = "?"
"""Stands among the supertypes of a class for all the ancestors that cannot be found."""

_SERIALISATION_HOOKS = frozenset(
    ("readObject", "readObjectNoData", "readResolve", "writeObject", "writeReplace")
)


def plain_selector(method: Method) -> str:
    return f"{method.declaration.name}/{len(method.declaration.parameters)}"


def exact_selector(names: Names, method: Method) -> str:
    return names.recall(method.memo, "selector", _exact_selector, names, method)


def _exact_selector(names: Names, method: Method) -> str:
    plain, owner = plain_selector(method), method.owner
    parameters = names.signature(method).parameters
    if owner.library or not parameters:
        return plain
    # Objects that models make answer plain selectors only, even if the JDK is the workspace.
    overloads = names.families(owner, method.declaration.name, len(parameters))
    if len(overloads) == 1 and names.modelled(owner.name):
        return plain
    return f"{plain}/{','.join(map(names.erasure, parameters))}"


def selectors_of(names: Names, family: list[Signature]) -> list[str]:
    exact = [exact_selector(names, each.method) for each in family]
    return list(dict.fromkeys((plain_selector(family[0].method), *exact)))


def supertype_names(names: Names, owner: Class) -> tuple[str, ...]:
    """The class itself, and then its ancestors."""
    return tuple(dict.fromkeys(map(dispatch_name, names.ancestors(owner).values())))


def dispatch_name(type_: Type) -> str:
    if type_.kind == MISSING:
        return ANY_MISSING_TYPE
    return type_.name if type_.declared else ""


def type_declaration(names: Names, owner: Class) -> TypeDeclaration:
    methods: dict[tuple[str, str], None] = {}
    callbacks: dict[str, None] = {}
    for name, arity in _names_to_list(names, owner):
        for family in names.families(owner, name, arity):
            if len(family[0].parameters) != arity:
                continue
            for method in _implementations(family):
                for selector in selectors_of(names, family):
                    methods[selector, method.symbol] = None
                if _is_callback(names, owner, family):
                    callbacks[method.symbol] = None
    supertypes = supertype_names(names, owner)[1:]
    return TypeDeclaration(
        owner.name, supertypes, tuple(methods), owner.interface, callbacks=tuple(callbacks)
    )


def _names_to_list(names: Names, owner: Class) -> dict[tuple[str, int], None]:
    """Its own methods; and if it adds an interface, those that it inherits to implement it."""
    declarers = [owner]
    if owner.declaration.superclass and owner.declaration.interfaces:
        ancestors = [each.declared for each in names.ancestors(owner).values() if each.declared]
        everything = names.has_missing_ancestor(owner)
        declarers += [each for each in ancestors if each.interface or everything]
    return dict.fromkeys(
        (name, len(method.parameters))
        for declarer in declarers
        for name, overloads in declarer.declaration.methods.items()
        if name != CONSTRUCTOR
        for method in overloads
    )


def _implementations(family: list[Signature]) -> Iterator[Method]:
    """The first with a body, and any that it fails to override for being in another package."""
    first: Method | None = None
    for signature in family:
        method = signature.method
        if method.owner.library and not method.owner.interface:
            return
        if method.owner.library or method.static or method.modifiers & ABSTRACT:
            continue
        if first is None:
            first = method
            yield method
        elif not method.modifiers & (PUBLIC | PROTECTED) and _package(method) != _package(first):
            yield method


def _package(method: Method) -> str:
    return method.owner.file.declaration.package


def _is_callback(names: Names, owner: Class, family: list[Signature]) -> bool:
    method = family[0].method
    name = method.declaration.name
    if method.modifiers & (PRIVATE | NATIVE):
        return name in _SERIALISATION_HOOKS
    if (name, len(method.declaration.parameters)) in OBJECT_METHODS:
        return False
    if any(each.method.owner.library and each.method.owner.name != OBJECT for each in family):
        return True
    if names.has_missing_ancestor(owner):
        return bool(method.modifiers & (PUBLIC | PROTECTED))
    # It overrides something that the model of its ancestor leaves out.
    return len(family) == 1 and (
        bool(method.modifiers & OVERRIDE and not owner.record)
        or bool(method.modifiers & (PUBLIC | PROTECTED) and names.library_superclass(owner))
    )
