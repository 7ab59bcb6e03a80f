"""Finds library classes, in the project's settings or the bundled data, and applies models."""

from collections.abc import Iterator, Mapping
from typing import Any, Final, NamedTuple

from slicelens.ir import models
from slicelens.ir.builder import Builder
from slicelens.ir.details import GLOBAL, UNBOUNDED, Cell, ExceptionType, Place, Tokens
from slicelens.ir.language import SettingsError
from slicelens.ir.models import NESTED, PLAIN, Argument, Dialect, Model, ModelError, Site, syntax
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

# A collection's items are the same cell as an array's elements, so a list can be a view of one.
_ELEMENTS: Final = Cell(size=UNBOUNDED, exact=False, member="[]")
_ITEMS: Final = _ELEMENTS._replace(kind="object")
_SOURCE: Final = _ELEMENTS._replace(kind="library", member="source", pointer=True)

_OWNERS: Final = {
    "compare": "java.util.Comparator",
    "compareTo": "java.lang.Comparable",
    "iterator": "java.lang.Iterable",
    "hasNext": "java.util.Iterator",
    "entrySet": "java.util.Map",
    "put": "java.util.Map",
    "getKey": "java.util.Map.Entry",
    "getValue": "java.util.Map.Entry",
    "pull": "java.util.stream.Stream",
    "gather": "java.util.stream.Collector",
}
"""The type that declares each method which the bundled models call by name."""
_CONCURRENT_MODIFICATION: Final = "java.util.ConcurrentModificationException"
_ANY_FAILURE: Final = ("java.lang.RuntimeException",)

# Users may write only these, so the other shorthands stay free to change.
_PUBLIC_SHORTHANDS: Final = (
    "text",
    "hash",
    "equal",
    "natural",
    "holding",
    "elements",
    "find",
    "put",
)

# The global state that unseen code may use too. Only models use the rest.
_SHARED_STATE: Final = ("files", "input", "properties")


class _Prepared(NamedTuple):
    """A method's parsed model, with all that is the same at each call of it."""

    model: Model
    callbacks: tuple[tuple[int, str, str], ...]
    """For each argument of a functional interface: its position, the method and the interface."""
    failures: tuple[ExceptionType, ...]


class Library:
    """The models of one workspace. Raises `SettingsError` if one of the user's is wrong."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._user_classes: dict[str, LibraryClass] = {}
        self._lineages: dict[str, ExceptionType] = {}
        self._prepared: dict[LibraryMethod, _Prepared] = {}
        self._models: dict[tuple[str, tuple[str, ...]], Model] = {}
        self._dialect = Dialect(
            contents=_ELEMENTS,
            fields={"items": _ITEMS},
            definitions=models.parse_definitions(catalogue.bundled_definitions),
            lineage=lambda name: self.lineage(self._qualify(name) or OBJECT),
            state=lambda name: Place(f"@{name}", GLOBAL, constant=name not in _SHARED_STATE),
            owners=_OWNERS,
            root_exception="Throwable",
        )
        tables = settings.get("models", {})
        if not isinstance(tables, Mapping):
            raise SettingsError("slicelens.toml: java.models must be a table")
        user_names = [erasure(header) for header in tables]
        self._user_class_names = {name.rpartition(".")[2]: name for name in user_names}
        # Effects are checked once every class is known, and before any slice relies on them.
        for step in (self._add, self._check):
            for header, table in tables.items():
                try:
                    step(header, table)
                except ModelError as error:
                    message = f'slicelens.toml: [java.models."{header}"] {error}'
                    raise SettingsError(message) from None

    # Classes.

    def find(self, name: str) -> LibraryClass | None:
        """By its full name: `java.lang.String`, `java.util.Map.Entry`."""
        return self._user_classes.get(name) or catalogue.bundled_class(name)

    def lineage(self, name: str) -> ExceptionType:
        """The class and then its ancestors, nearest first, with "?" last if some are unknown."""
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
        for owner in self._ancestors(name):
            for overloads in owner.methods.values() if owner.interface else ():
                if overloads[0].abstract:
                    return overloads[0]
        return None

    # Effects.

    def apply(
        self, builder: Builder, method: LibraryMethod, site: Site, *, packed: bool = False
    ) -> int:
        """Emit the method's effects and exceptions, and return its result.

        Pass variable arguments one by one, or set `packed` if the last argument is their array.
        For an instance method that the workspace could override, also emit a `modelled` virtual
        call of `name/arity` and merge the results: library function objects answer that too.
        """
        prepared = self._prepared.get(method) or self._prepare(method)
        arguments = list(site.arguments)
        if packed and arguments[-1].depth:
            cell = _ELEMENTS._replace(pointer=arguments[-1].depth == NESTED)
            element = builder.load(arguments[-1].node, cell, site.tokens)
            arguments[-1] = Argument(element, NESTED if cell.pointer else PLAIN)
        for position, selector, interface in prepared.callbacks:
            if position < len(arguments):
                function = arguments[position]
                arguments[position] = function._replace(selector=selector, interface=interface)
        site = site._replace(arguments=arguments)
        return models.apply(builder, self._dialect, prepared.model, site, prepared.failures)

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
        receiver, value = site.arguments[0], self._is_value(method.owner)
        result = self.apply(builder, method, site._replace(pointer=not value), packed=packed)
        if not subclass:
            return result
        ancestors = self._ancestors(method.owner)
        effects = next((owner.subclass for owner in ancestors if owner.subclass), "0")
        if value:
            effects += "\nthis.items = made"
        elif "return" in method.effects:
            effects += "\nadopt(this, made)"
        if effects != "0":
            both = site._replace(arguments=(receiver._replace(depth=NESTED), Argument(result)))
            self._run(builder, effects + "\nmade", ("this", "made"), both._replace(pointer=False))
        return receiver.node if value else result

    def read_field(self, builder: Builder, field: LibraryField, site: Site) -> int:
        """The site's arguments are the receiver, or nothing for a static field."""
        return self._run(builder, field.effects, () if field.static else ("this",), site)

    def text(self, builder: Builder, value: Argument, tokens: Tokens) -> int:
        """What `"" + value` gives: it calls `toString`, of nested elements too."""
        if value.depth == PLAIN:
            return value.node
        return self._run(builder, "text(value)", ("value",), Site((value,), tokens, False))

    def element(self, builder: Builder, iterable: Argument, tokens: Tokens, pointer: bool) -> int:
        """Any element of a library collection. It is also what decides whether there is another.

        For a for-each loop, beside `modelled` calls of `iterator/0`, `hasNext/0` and `next/0`.
        `iterable` may also be the iterator that such a call gave.
        """
        holder = builder.merge((iterable.node, builder.load(iterable.node, _SOURCE, tokens)))
        element = builder.load(holder, _ITEMS._replace(pointer=pointer), tokens)
        builder.trap((element,), tokens, implicit=(self.lineage(_CONCURRENT_MODIFICATION),))
        return element

    def _run(self, builder: Builder, effects: str, names: tuple[str, ...], site: Site) -> int:
        if (effects, names) not in self._models:
            self._models[effects, names] = models.parse(effects, names, self._dialect.definitions)
        return models.apply(builder, self._dialect, self._models[effects, names], site)

    def _callbacks(self, method: LibraryMethod) -> Iterator[tuple[int, str, str]]:
        for position, declared in enumerate(method.parameters, 0 if method.static else 1):
            called = self.functional_method(erasure(declared))
            if called is not None:
                yield position, called.name, called.owner

    def _prepare(self, method: LibraryMethod) -> _Prepared:
        callbacks = tuple(self._callbacks(method))
        ancestors = [owner for owner in self._ancestors(method.owner) if owner.name != OBJECT]
        listed = (owner.fails for owner in ancestors if owner.fails is not None)
        fails = next(listed, _ANY_FAILURE if ancestors else ())
        failures = tuple(map(self.lineage, dict.fromkeys((*method.throws, *fails))))
        self._prepared[method] = _Prepared(self._parse(method), callbacks, failures)
        return self._prepared[method]

    def _parse(self, method: LibraryMethod) -> Model:
        names = method.parameter_names if method.static else ("this", *method.parameter_names)
        effects = method.effects
        if method.name == CONSTRUCTOR and not self._is_value(method.owner):
            effects += "\nreturn this"
        return models.parse(effects, names, self._dialect.definitions, variadic=method.variadic)

    def _is_value(self, name: str) -> bool:
        owner = self.find(name)
        return owner is not None and owner.value

    def _ancestors(self, name: str) -> Iterator[LibraryClass]:
        return filter(None, map(self.find, self.lineage(name)))

    # The user's models.

    def _qualify(self, name: str) -> str:
        return self._user_class_names.get(name) or catalogue.qualify(name)

    def _add(self, header: str, table: object) -> None:
        if not isinstance(table, Mapping) or any(isinstance(v, Mapping) for v in table.values()):
            raise ModelError("must be a table of signatures, named by one class in quotes")
        name = erasure(header)
        self._user_classes[name] = read_class(header, table, self._qualify, self.find(name))

    def _check(self, header: str, table: Any) -> None:
        owner = read_class(header, table, self._qualify)
        definitions = {name: self._dialect.definitions[name] for name in _PUBLIC_SHORTHANDS}
        members: list[LibraryField | LibraryMethod] = list(owner.fields.values())
        members += [method for overloads in owner.methods.values() for method in overloads]
        members.append(LibraryField(owner.name, "subclass", "", False, owner.subclass))
        for member in members:
            names: tuple[str, ...] = () if member.static else ("this",)
            functions = set()
            if isinstance(member, LibraryMethod):
                names += member.parameter_names
                functions = {names[position] for position, _, _ in self._callbacks(member)}
            try:
                _check_callbacks(models.parse(member.effects, names, definitions), functions)
            except ModelError as error:
                shown = "new" if member.name == CONSTRUCTOR else member.name
                raise ModelError(f"{shown}: {error}") from None


def _check_callbacks(model: Model, functions: set[str]) -> None:
    for term in syntax.walk(model.statements):
        if term.kind == syntax.CALLBACK and term.parts[0].name not in functions:
            raise ModelError(
                f"'{term.parts[0].name}' is called, but is no parameter of a known functional "
                "interface: name the method, as in task.run()"
            )
