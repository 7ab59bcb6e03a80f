"""Joins the signatures in the JDK's table with the models that are written for them.

A model belongs to the one overload that has the same erased parameter types. A method with no model
of its own has that of the method which it overrides, since it keeps that method's contract.
"""

from collections.abc import Iterable
from typing import Final

from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    LibraryClass,
    LibraryMethod,
    erased_parameters,
)

VAGUE_INTERFACES: Final = ("java.lang.AutoCloseable", "java.io.Closeable", "java.io.Flushable")
"""Their contracts say too little about what an implementation does."""


def with_models(listed: LibraryClass, written: LibraryClass) -> LibraryClass:
    """The class from the table, with the models and settings that are written for it."""
    methods = dict(listed.methods)
    for name, models in written.methods.items():
        overloads = {erased_parameters(method): method for method in methods.get(name, ())}
        for model in models:
            if entry := overloads.get(erased_parameters(model)):
                model = model._replace(throws=_thrown(model, entry), modifiers=entry.modifiers)
            overloads[erased_parameters(model)] = model
        methods[name] = tuple(overloads.values())
    return listed._replace(
        final=listed.final or written.value,
        value=listed.value or written.value,
        fields={**listed.fields, **written.fields},
        methods=methods,
        fails=written.fails,
        subclass=written.subclass,
    )


def inherited_model(
    method: LibraryMethod, ancestors: Iterable[LibraryClass]
) -> LibraryMethod | None:
    """The model of the nearest method that it overrides. `ancestors` are the nearest first."""
    if method.static or method.name == CONSTRUCTOR:
        return None
    for ancestor in ancestors:
        for model in ancestor.methods.get(method.name, ()):
            if model.modelled and not model.static and _overrides(method, model):
                has_body = model.abstract and "abstract" not in method.modifiers
                if has_body or ancestor.name in VAGUE_INTERFACES:
                    return None
                return model._replace(throws=_thrown(model, method), result=method.result)
    return None


def _overrides(method: LibraryMethod, model: LibraryMethod) -> bool:
    """A type variable of the ancestor may have become any class, as in `compareTo(Date)`."""
    return len(method.parameters) == len(model.parameters) and all(
        own == other or (declared.isidentifier() and declared[0].isupper() and "." in own)
        for own, other, declared in zip(
            erased_parameters(method), erased_parameters(model), model.parameters, strict=True
        )
    )


def _thrown(first: LibraryMethod, second: LibraryMethod) -> tuple[str, ...]:
    return tuple(dict.fromkeys(first.throws + second.throws))
