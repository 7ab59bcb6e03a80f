"""Builds the table by which a virtual call finds the method of a class.

A call names a *selector*. A class lists each method under its own selectors, and under those of
every method that it overrides. `put(String key)`, overriding `put(K key)`, is listed under:

    put/1           for a call of a library method, or one that was not resolved
    put/1/String    for a call that was resolved to this method
    put/1/Object    for a call that was resolved to the overridden one
"""

from collections.abc import Iterator

from slicelens.ir.details import TypeDeclaration
from slicelens_grammars.java.names.members import OBJECT_METHODS, Names
from slicelens_grammars.java.names.symbols import MISSING, OBJECT, Class, Method, Signature, Type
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


def arity_selector(method: Method) -> str:
    """`name/arity`, which all overloads of that arity share."""
    return f"{method.declaration.name}/{len(method.declaration.parameters)}"


def signature_selector(names: Names, method: Method) -> str:
    """The selector for a call that was resolved to this method."""
    return names.cached(method.memo, "selector", _signature_selector, names, method)


def _signature_selector(names: Names, method: Method) -> str:
    plain, owner = arity_selector(method), method.owner
    parameters = names.signature(method).parameters
    if owner.library or not parameters:
        return plain
    # Objects that models create are listed under `name/arity` only, even in the JDK's own source.
    overloads = names.override_chains(owner, method.declaration.name, len(parameters))
    if len(overloads) == 1 and names.modelled(owner.name):
        return plain
    return f"{plain}/{','.join(map(names.erasure, parameters))}"


def selectors_of(names: Names, chain: list[Signature]) -> list[str]:
    """All the selectors under which the first method of an override chain is listed."""
    exact = [signature_selector(names, each.method) for each in chain]
    return list(dict.fromkeys((arity_selector(chain[0].method), *exact)))


def supertype_names(names: Names, owner: Class) -> tuple[str, ...]:
    """The class itself, and then its ancestors."""
    return tuple(dict.fromkeys(map(dispatch_name, names.ancestors(owner).values())))


def dispatch_name(type_: Type) -> str:
    """The name of a type in the dispatch tables. Empty if it says nothing about the class."""
    if type_.kind == MISSING:
        return ANY_MISSING_TYPE
    return type_.name if type_.declared else ""


def type_declaration(names: Names, owner: Class) -> TypeDeclaration:
    """The dispatch table of a class, with its supertypes and its callbacks."""
    methods: dict[tuple[str, str], None] = {}
    callbacks: dict[str, None] = {}
    for name, arity in _names_to_list(names, owner):
        for chain in names.override_chains(owner, name, arity):
            if len(chain[0].parameters) != arity:
                continue
            for method in _implementations(chain):
                for selector in selectors_of(names, chain):
                    methods[selector, method.symbol] = None
                if _is_callback(names, owner, chain):
                    callbacks[method.symbol] = None
    supertypes = supertype_names(names, owner)[1:]
    return TypeDeclaration(
        owner.name,
        supertypes,
        tuple(methods),
        owner.interface,
        callbacks=tuple(callbacks),
        inherits_state=_inherits_state(names, owner),
    )


def _inherits_state(names: Names, owner: Class) -> bool:
    ancestors = [each.declared for each in names.ancestors(owner).values() if each.declared]
    return names.has_missing_ancestor(owner) or any(
        each.library and not each.interface and each.name != OBJECT for each in ancestors
    )


def _names_to_list(names: Names, owner: Class) -> dict[tuple[str, int], None]:
    """The name and arity of each method in the table: its own, and any inherited one that may
    implement an interface which the class adds."""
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


def _implementations(chain: list[Signature]) -> Iterator[Method]:
    """The first method with a body, and any package-private one of another package, which it
    does not override (JLS 8.4.8.1)."""
    first: Method | None = None
    for signature in chain:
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


def _is_callback(names: Names, owner: Class, chain: list[Signature]) -> bool:
    """Whether a library or unseen code may call the method on an object that it is given."""
    method = chain[0].method
    name = method.declaration.name
    if method.modifiers & (PRIVATE | NATIVE):
        return name in _SERIALISATION_HOOKS
    if (name, len(method.declaration.parameters)) in OBJECT_METHODS:
        return False
    if any(each.method.owner.library and each.method.owner.name != OBJECT for each in chain):
        return True
    if names.has_missing_ancestor(owner):
        return bool(method.modifiers & (PUBLIC | PROTECTED))
    # It overrides something that the model of its ancestor leaves out.
    return len(chain) == 1 and (
        bool(method.modifiers & OVERRIDE and not owner.record)
        or bool(method.modifiers & (PUBLIC | PROTECTED) and names.library_superclass(owner))
    )
