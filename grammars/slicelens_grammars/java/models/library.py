"""Finds library classes, in the project's settings or the bundled data, and applies models."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Final, NamedTuple

from slicelens.ir import models, ops
from slicelens.ir.builder import Builder
from slicelens.ir.details import GLOBAL, UNBOUNDED, Call, Cell, ExceptionType, Place, Tokens
from slicelens.ir.language import SettingsError
from slicelens.ir.models import NESTED, PLAIN, Argument, Dialect, Model, ModelError, Site, syntax
from slicelens_grammars.java.models import catalogue, defaults
from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    OBJECT,
    LibraryClass,
    LibraryField,
    LibraryMethod,
    erasure,
    hook_name,
    read_class,
)
from slicelens_grammars.java.models.inheritance import inherited_model

# A collection's items are the same cell as an array's elements, so a list can be a view of one.
_ELEMENTS: Final = Cell(size=UNBOUNDED, exact=False, member="[]")
_ITEMS: Final = _ELEMENTS._replace(kind="object")
_SOURCE: Final = _ELEMENTS._replace(kind="library", member="source", pointer=True)

_OWNERS: Final = {
    "compare": "java.util.Comparator",
    "compareTo": "java.lang.Comparable",
    "iterator": "java.lang.Iterable",
    "hasNext": "java.util.Iterator",
    "next": "java.util.Iterator",
    "toArray": "java.util.Collection",
    "run": "java.lang.Runnable",
    "entrySet": "java.util.Map",
    "put": "java.util.Map",
    "getKey": "java.util.Map.Entry",
    "getValue": "java.util.Map.Entry",
    "pull": "java.util.stream.Stream",
    "gather": "java.util.stream.Collector",
}
"""The type that declares each method which the bundled models call by name."""
_OBJECT_METHODS: Final = ("equals", "hashCode", "toString")
_CONCURRENT_MODIFICATION: Final = "java.util.ConcurrentModificationException"
_ANY_FAILURE: Final = ("java.lang.RuntimeException",)

_RUNNABLE: Final = "java.lang.Runnable"
_THROWABLE: Final = "java.lang.Throwable"
_NULL_POINTER: Final = "java.lang.NullPointerException"
# Any other method may fail if it is given null, unless the parameter is `Object` or a variable.
_ACCEPTS_NULL: Final = re.compile(
    r"java\.util\.(Objects|Optional|logging\.Logger)\.|.*(Exception|Error|Throwable)\.<init>"
    r"|.*\.(print|println|append|equalsIgnoreCase|parseBoolean)$|java\.lang\.Boolean\."
)

# The models say themselves how they use an argument of these classes. Of any other class, a method
# may call whatever the workspace overrides.
_CALLED_BY_MODELS: Final = frozenset(
    map(
        "java.{}".format,
        (
            *("lang.Iterable", "lang.Thread", "lang.Throwable", "util.TimerTask", "util.Map"),
            *("util.Map.Entry", "util.Iterator", "util.Enumeration", "util.stream.BaseStream"),
            "util.Spliterator",
            *("util.stream.Collector", "util.concurrent.CompletionStage", "nio.file.FileVisitor"),
            *("io.InputStream", "io.OutputStream", "io.Reader", "io.Writer"),
        ),
    )
)
# Objects of these classes hold numbers and text, but no other objects.
_DATA_CLASSES: Final = frozenset(
    map(
        "java.{}".format,
        (
            *("lang.Number", "lang.CharSequence", "lang.Throwable", "lang.Enum", "nio.Buffer"),
            *("lang.reflect.Type", "lang.annotation.Annotation", "util.Date", "util.Calendar"),
            *("util.TimeZone", "util.BitSet", "util.Random", "util.StringJoiner", "time.Clock"),
            *("time.temporal.TemporalAccessor", "time.temporal.TemporalAmount"),
        ),
    )
)
_STREAM: Final = re.compile(r"java\.util\.stream\.\w*Stream")
_USE_STREAM: Final = "this.used; this.used = 0; fail IllegalStateException"
_EACH_APART: Final = re.compile(r"\b(text|hash|formatted)\((\w+)\)")
_CONDITIONAL: Final = re.compile(r"\b(if|repeat|later|try|new)\b")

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
_SHARED_STATE: Final = ("files", "input", "properties", "settings")


class _Prepared(NamedTuple):
    """A method's parsed model, with all that is the same at each call of it."""

    model: Model
    callbacks: tuple[tuple[int, str, str], ...]
    """For each argument of a functional interface: its position, the method and the interface."""
    failures: tuple[ExceptionType, ...]
    consulted: tuple[tuple[int, str], ...]
    """For each argument whose overriding methods it may call: its position, and those effects."""
    conversion: str
    """The shorthand that is all that it does with its variable arguments, such as `text`."""
    uses_stream: bool
    """It is a stage or a terminal operation, of which a stream allows only one."""


class Library:
    """The models of one workspace. Raises `SettingsError` if one of the user's is wrong."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._user_classes: dict[str, LibraryClass] = {}
        self._lineages: dict[str, ExceptionType] = {}
        self._prepared: dict[LibraryMethod, _Prepared] = {}
        self._effective: dict[LibraryMethod, LibraryMethod] = {}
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
            if not owner.interface:
                break
            for overloads in owner.methods.values():
                for method in overloads:
                    if method.abstract or "functional" in method.modifiers:
                        return method
                    if "abstract" in method.modifiers and method.name not in _OBJECT_METHODS:
                        return None
        return None

    def holds_only_data(self, name: str) -> bool:
        """Whether no object is among the items of an instance, as for a date or an exception."""
        return not _DATA_CLASSES.isdisjoint(self.lineage(name))

    # Effects.

    def model_of(self, method: LibraryMethod) -> LibraryMethod | None:
        """Its own model, that of the method which it overrides, or one derived from its types.
        None if it counts as unseen code."""
        if method.modelled:
            return method
        if method not in self._effective:
            if defaults.is_unseen(method):
                return None
            ancestors = sorted(self._ancestors(method.owner), key=self._distance)
            types = defaults.Types(self._ancestors, self.functional_method)
            inherited = inherited_model(method, ancestors[1:])
            self._effective[method] = inherited or defaults.derived_model(method, types)
        return self._effective[method]

    def _distance(self, ancestor: LibraryClass) -> tuple[bool, bool, int]:
        """Sorts superclasses before interfaces, and each before those that it extends."""
        return ancestor.name == OBJECT, ancestor.interface, -len(self.lineage(ancestor.name))

    def apply(
        self, builder: Builder, method: LibraryMethod, site: Site, *, packed: bool = False
    ) -> int:
        """Emit the effects and exceptions of a method from `model_of`, and return its result.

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
        first, fixed = len(builder.function.ops), len(prepared.model.parameters) - 1
        if prepared.conversion:
            # One by one, each is converted by the methods of its own type alone.
            effects = f"{prepared.conversion}(value)"
            for position, value in enumerate(arguments[fixed:], fixed):
                if value.depth:
                    one = Site((value,), site.tokens, False, site.closures)
                    arguments[position] = Argument(
                        self.run(builder, effects, ("value",), one), PLAIN
                    )
        if prepared.uses_stream:
            self.run(builder, _USE_STREAM, ("this",), Site(arguments[:1], site.tokens, False))
        answers = [
            self._consult(builder, effects, arguments[position], site)
            for position, effects in prepared.consulted
            if position < len(arguments) and arguments[position].depth
        ]
        for position, selector, interface in prepared.callbacks:
            if position < len(arguments):
                function = arguments[position]
                arguments[position] = function._replace(selector=selector, interface=interface)
        whole = site._replace(arguments=[*arguments, *answers])
        result = models.apply(builder, self._dialect, prepared.model, whole, prepared.failures)
        _narrow_receivers(builder, first, site.arguments[: -1 if packed else None])
        return result

    def _consult(self, builder: Builder, effects: str, value: Argument, site: Site) -> Argument:
        data = Argument(builder.compute([each.node for each in site.arguments]), PLAIN)
        both = Site((value, data), site.tokens, False)
        return Argument(self.run(builder, effects, ("value", "data"), both), PLAIN)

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
            effects += "\nthis.items = made; escape(this)"  # Its users take it for a plain value.
        elif "return" in method.effects:
            effects += "\nadopt(this, made)"
        if effects != "0":
            both = site._replace(arguments=(receiver._replace(depth=NESTED), Argument(result)))
            self.run(builder, effects + "\nmade", ("this", "made"), both._replace(pointer=False))
        return receiver.node if value else result

    def read_field(self, builder: Builder, field: LibraryField, site: Site) -> int:
        """The site's arguments are the receiver, or nothing for a static field."""
        return self.run(builder, field.effects, () if field.static else ("this",), site)

    def text(self, builder: Builder, value: Argument, tokens: Tokens) -> int:
        """What `"" + value` gives: it calls `toString`, of nested elements too."""
        if value.depth == PLAIN:
            return value.node
        return self.run(builder, "text(value)", ("value",), Site((value,), tokens, False))

    def element(self, builder: Builder, iterable: Argument, tokens: Tokens, pointer: bool) -> int:
        """Any element of a library collection. It is also what decides whether there is another.

        For a for-each loop, beside `modelled` calls of `iterator/0`, `hasNext/0` and `next/0`.
        `iterable` may also be the iterator that such a call gave.
        """
        holder = builder.merge((iterable.node, builder.load(iterable.node, _SOURCE, tokens)))
        element = builder.load(holder, _ITEMS._replace(pointer=pointer), tokens)
        builder.trap((element,), tokens, implicit=(self.lineage(_CONCURRENT_MODIFICATION),))
        return element

    def run(self, builder: Builder, effects: str, names: tuple[str, ...], site: Site) -> int:
        """Emit effects that belong to no method. `names` are those of the site's arguments."""
        if (effects, names) not in self._models:
            self._models[effects, names] = models.parse(effects, names, self._dialect.definitions)
        first = len(builder.function.ops)
        result = models.apply(builder, self._dialect, self._models[effects, names], site)
        _narrow_receivers(builder, first, site.arguments)
        return result

    def _callbacks(self, method: LibraryMethod) -> Iterator[tuple[int, str, str]]:
        for position, declared in enumerate(method.parameters, 0 if method.static else 1):
            name = erasure(declared)
            is_task = _RUNNABLE in self.lineage(name)  # Such as a `Thread`.
            called = self.functional_method(_RUNNABLE if is_task else name)
            if called is not None:
                yield position, called.name, called.owner

    def _prepare(self, method: LibraryMethod) -> _Prepared:
        self._prepared[method] = _Prepared(
            self._parse(method),
            tuple(self._callbacks(method)),
            tuple(map(self.lineage, dict.fromkeys(self._failures(method)))),
            tuple(self._consulted(method)),
            _conversion(method),
            not method.static and bool(_STREAM.fullmatch(method.owner)),
        )
        return self._prepared[method]

    def _failures(self, method: LibraryMethod) -> Iterator[str]:
        yield from method.throws
        ancestors = [owner for owner in self._ancestors(method.owner) if owner.name != OBJECT]
        trusted = method.modelled or _THROWABLE in self.lineage(method.owner)
        listed = (owner.fails for owner in ancestors if owner.fails is not None and trusted)
        yield from next(listed, _ANY_FAILURE if ancestors else ())
        in_table = bool(ancestors) and ancestors[0].listed
        references = any("." in each or "[" in each for each in method.parameters if each != OBJECT)
        if in_table and references and not _ACCEPTS_NULL.match(f"{method.owner}.{method.name}"):
            yield _NULL_POINTER

    def _consulted(self, method: LibraryMethod) -> Iterator[tuple[int, str]]:
        for position, declared in enumerate(method.parameters, 0 if method.static else 1):
            name = erasure(declared.removesuffix("..."))
            owner, called = self.find(name), self.functional_method(name)
            if not (method.modelled and owner and owner.listed) or owner.final or name == OBJECT:
                continue
            if not called and _CALLED_BY_MODELS.isdisjoint(self.lineage(name)):
                effects = f"value?.{hook_name(name)}(data)"
                kept = method.name == CONSTRUCTOR and not self._is_value(method.owner)
                yield position, f"{effects}; later {effects}" if kept else effects

    def _parse(self, method: LibraryMethod) -> Model:
        names = method.parameter_names if method.static else ("this", *method.parameter_names)
        effects = defaults.ambient_effects(method) + method.effects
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


def _conversion(method: LibraryMethod) -> str:
    if not method.variadic or _CONDITIONAL.search(method.effects):
        return ""
    name = method.parameter_names[-1]
    uses = [shorthand for shorthand, given in _EACH_APART.findall(method.effects) if given == name]
    return uses[0] if len(uses) == 1 == len(re.findall(rf"\b{name}\b", method.effects)) else ""


def _narrow_receivers(builder: Builder, first: int, arguments: Sequence[Argument]) -> None:
    """Give the calls that a model has made on its arguments, from the node `first` on, their static
    types. Printing a `Shape` of unknown origin then calls the `toString` of shapes alone."""
    function = builder.function
    types = {each.node: each.interface for each in arguments if each.interface}
    for node in range(first, len(function.ops)) if types else ():
        call = function.details[node]
        if function.ops[node] == ops.CALL and isinstance(call, Call) and call.modelled:
            static_type = types.get(function.operands[node][0])
            if static_type and call.receiver_type in ("", _OWNERS["compareTo"]):
                function.details[node] = call._replace(receiver_type=static_type)


def _check_callbacks(model: Model, functions: set[str]) -> None:
    for term in syntax.walk(model.statements):
        if term.kind == syntax.CALLBACK and term.parts[0].name not in functions:
            raise ModelError(
                f"'{term.parts[0].name}' is called, but is no parameter of a known functional "
                "interface: name the method, as in task.run()"
            )
