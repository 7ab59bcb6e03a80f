"""Constants with the static type of an expression, so that a call keeps its overload."""

from collections.abc import Callable

from slicelens.ir.details import Span
from slicelens.ir.language import Unit
from slicelens_grammars.java.extract.source import unboxable_zero, zero
from slicelens_grammars.java.frontend import JavaFrontend
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    NULL,
    PRIMITIVE,
    STRING,
    UNBOXED,
    Type,
)
from slicelens_grammars.java.syntax.declarations import PUBLIC


class StaticTypes:
    def __init__(self, frontend_of: Callable[[str], JavaFrontend]) -> None:
        self._frontend_of = frontend_of
        self._types: dict[tuple[str, Unit], dict[Span, Type]] = {}

    def constant(self, path: str, span: Span) -> bytes | None:
        """None if the type is not known for certain, or cannot be written down."""
        frontend = self._frontend_of(path)
        for unit in frontend.outline(path).units:
            if unit.start <= span[0] < unit.end:
                if (path, unit) not in self._types:
                    frontend.lower(path, unit, self._types.setdefault((path, unit), {}))
                type_ = self._types[path, unit].get(span)
                return None if type_ is None else _constant(type_)
        return None


def _constant(type_: Type) -> bytes | None:
    if type_.kind in (PRIMITIVE, NULL):
        return zero(type_.name)
    spelled = _spelling(type_)
    if spelled is None:
        return None
    if type_.name == STRING:
        return b'""'
    return b"(%s) %s" % (
        spelled.encode(),
        unboxable_zero(spelled) if type_.name in UNBOXED else b"null",
    )


def _spelling(type_: Type) -> str | None:
    if type_.inexact:
        return None
    if type_.kind == PRIMITIVE:
        return type_.name
    if type_.kind == ARRAY:
        element = _spelling(type_.arguments[0])
        return element and f"{element}[]"
    declared = type_.declared
    if declared is None or declared.variables or "$" in declared.name:
        return None
    if not declared.library and not declared.declaration.modifiers & PUBLIC:
        return None
    package, _, simple = declared.name.rpartition(".")
    return simple if package == "java.lang" else declared.name
