"""Finds library classes, in the project's settings or the bundled data, and applies their models."""

from collections.abc import Iterator, Mapping
from typing import Any, Final

from slicelens.ir import models
from slicelens.ir.builder import Builder
from slicelens.ir.details import GLOBAL, UNBOUNDED, Cell, ExceptionType, Place, Tokens
from slicelens.ir.language import SettingsError
from slicelens.ir.models import Argument, Dialect, Model, ModelError, Site
from slicelens_grammars.java.models import catalogue
from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    OBJECT,
    LibraryClass,
    LibraryField,
    LibraryMethod,
    erasure,
    read_class,
)

__all__ = ["CONSTRUCTOR", "Library"]

_UNCHECKED: Final = ("java.lang.RuntimeException", "java.lang.Error")

# A collection's items are the same cell as an array's elements, so a list can be a view of one.
_ELEMENTS: Final = Cell(size=UNBOUNDED, exact=False, member="[]")
_ITEMS: Final = _ELEMENTS._replace(kind="object")


class Library:
    """The models of one workspace. Raises `SettingsError` if one of the user's is wrong."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._own: dict[str, LibraryClass] = {}
        self._lineages: dict[str, ExceptionType] = {}
        self._models: dict[LibraryMethod, Model] = {}
        self._dialect = Dialect(
            contents=_ELEMENTS,
            fields={"items": _ITEMS},
            definitions=models.parse_definitions(catalogue.bundled_definitions()),
            lineage=lambda name: self.lineage(catalogue.qualify(name)),
            state=lambda name: Place(f"@{name}", GLOBAL),
        )
        tables = settings.get("models", {})
        if not isinstance(tables, Mapping):
            raise SettingsError("slicelens.toml: java.models must be a table")
        for header, table in tables.items():
            try:
                owner = read_class(header, table, catalogue.qualify)
                self._own[owner.name] = owner
            except ModelError as error:
                raise SettingsError(f"slicelens.toml: [java.models.{header!r}] {error}") from None

    def find(self, name: str) -> LibraryClass | None:
        """By its full name: `java.lang.String`, `java.util.Map.Entry`."""
        return self._own.get(name) or catalogue.bundled_class(name)

    def lineage(self, name: str) -> ExceptionType:
        """The class and then all its ancestors, nearest first, with "?" last if some are unknown."""
        if name not in self._lineages:
            names, complete = [name], True
            for ancestor in names:
                owner = self.find(ancestor)
                complete &= owner is not None
                for supertype in map(erasure, owner.supertypes if owner else ()):
                    if supertype not in names and supertype != OBJECT:
                        names.append(supertype)
            ending = () if name == OBJECT else (OBJECT,) if complete else ("?",)
            self._lineages[name] = (*names, *ending)
        return self._lineages[name]

    def functional_method(self, name: str) -> LibraryMethod | None:
        """The method that a lambda of this interface implements."""
        return next((method for method in self._methods(name) if method.abstract), None)

    def apply(
        self, builder: Builder, method: LibraryMethod, site: Site, *, packed: bool = False
    ) -> int:
        """Emit the method's effects and exceptions, and return its result.

        Pass variable arguments one by one, or set `packed` if the last argument is their array.
        For an instance method that the workspace could override, also emit a `modelled` virtual
        call of `name/arity` and merge the results: library function objects answer that too.
        """
        arguments = list(site.arguments)
        if packed and arguments[-1].depth:
            cell = _ELEMENTS._replace(pointer=arguments[-1].depth == models.NESTED)
            element = builder.load(arguments[-1].node, cell, site.tokens)
            arguments[-1] = Argument(element, models.NESTED if cell.pointer else models.PLAIN)
        first = 0 if method.static else 1
        for position, declared in enumerate(method.parameters[: len(arguments) - first], first):
            called = self.functional_method(erasure(declared))
            if called is not None:
                arguments[position] = arguments[position]._replace(selector=called.name)
        site = site._replace(arguments=arguments)
        return models.apply(
            builder, self._dialect, self._model(method), site, *self._raises(method)
        )

    def construct(
        self,
        builder: Builder,
        method: LibraryMethod,
        site: Site,
        *,
        packed: bool = False,
        subclass: bool = False,
    ) -> int:
        """Run a constructor on the first argument, an object that is already allocated.

        The result is the value of `new`: a wrapper such as a `BufferedReader` is also the stream
        that it wraps. Set `subclass` for `super(...)` and for an anonymous class. For a `value`
        class, pass a `PLAIN` constant as the object.
        """
        receiver = site.arguments[0]
        result = self.apply(
            builder, method, site._replace(pointer=bool(receiver.depth)), packed=packed
        )
        return result

    def read_field(self, builder: Builder, field: LibraryField, site: Site) -> int:
        """The site's arguments are the receiver, or nothing for a static field."""
        model = models.parse(
            field.effects, () if field.static else ("this",), self._dialect.definitions
        )
        return models.apply(builder, self._dialect, model, site)

    def text(self, builder: Builder, value: Argument, tokens: Tokens) -> int:
        """What `"" + value` gives: it calls `toString`, of nested elements too."""
        if value.depth == models.PLAIN:
            return value.node
        return self._shorthand(builder, "text", Site((value,), tokens, False))

    def element(self, builder: Builder, iterable: Argument, tokens: Tokens, pointer: bool) -> int:
        """Any element of a library collection. It is also what decides whether there is another.

        For a for-each loop, beside `modelled` calls of `iterator/0`, `hasNext/0` and `next/0`.
        """
        cell = _ITEMS._replace(pointer=pointer)
        return builder.load(iterable.node, cell, tokens)

    def _shorthand(self, builder: Builder, name: str, site: Site) -> int:
        return models.apply(builder, self._dialect, self._dialect.definitions[name], site)

    def _methods(self, name: str) -> Iterator[LibraryMethod]:
        for ancestor in self.lineage(name):
            owner = self.find(ancestor)
            for overloads in owner.methods.values() if owner else ():
                yield from overloads

    def _model(self, method: LibraryMethod) -> Model:
        if method not in self._models:
            names = method.parameter_names if method.static else ("this", *method.parameter_names)
            effects = method.effects + ("\nreturn this" if method.name == CONSTRUCTOR else "")
            definitions = self._dialect.definitions
            self._models[method] = models.parse(
                effects, names, definitions, variadic=method.variadic
            )
        return self._models[method]

    def _raises(
        self, method: LibraryMethod
    ) -> tuple[tuple[ExceptionType, ...], tuple[ExceptionType, ...]]:
        owner = self.find(method.owner)
        fails = _UNCHECKED[:1] if owner is None or owner.fails is None else owner.fails
        types = [self.lineage(name) for name in (*method.throws, *fails)]
        checked = tuple(t for t in types[: len(method.throws)] if not set(_UNCHECKED) & set(t))
        return checked, tuple(t for t in types if t not in checked)
