"""Reads the table of one class: its header, and the signatures of its members.

Types come out as Java text in which every class has its full name, such as
`java.util.Map.Entry<K, V>[]`. A name without a dot is a primitive or a type variable.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Final, NamedTuple

from slicelens.ir.models import ModelError

CONSTRUCTOR: Final = "<init>"
OBJECT: Final = "java.lang.Object"

_KINDS: Final = ("class", "final class", "value", "interface", "value interface", "enum")
_SETTINGS: Final = ("kind", "extends", "fails", "subclass")
_HEADER: Final = re.compile(r"[\w$]+(\.[\w$]+)*(<\w+(, *\w+)*>)?")
_CLASS_NAME: Final = re.compile(r"(?<![\w.])[A-Z][\w.]*(?<!\.)")
_MEMBER: Final = re.compile(
    r"(?P<modifiers>(?:(?:static|abstract|public|protected|final|default) )*)"
    r"(?:<(?P<variables>[^()]+?)> (?=\w))?"
    r"(?:(?P<result>[\w.]+(?:<[^()]*>)?(?:\[\])*) )?(?P<names>\w+(?:\|\w+)*)"
    r"(?:\((?P<parameters>[^()]*)\))?(?: throws (?P<throws>[\w., ]+))?"
)
_PARAMETER: Final = re.compile(r"(?:final )?([\w.]*\w(?:<.*>)?(?:\[\])*(?:\.\.\.)?)(?: (\w+))?")
_TYPE_ARGUMENTS: Final = re.compile(r"<.*>")
_TYPE_VARIABLE: Final = re.compile(r"^[A-Z]\w*")
_TOP_LEVEL_COMMA: Final = re.compile(r"[<>,]")


class LibraryMethod(NamedTuple):
    """One overload in a model: a signature such as `E get(int index)`, and its effects."""

    owner: str
    name: str
    type_parameters: tuple[str, ...]
    parameters: tuple[str, ...]
    """The last one ends in `...` if the method takes any number of arguments."""
    result: str
    static: bool
    abstract: bool
    """It is the one method of a functional interface, and a call only runs the implementation."""
    throws: tuple[str, ...]
    """The exceptions that the model lists, which may be unchecked ones."""
    parameter_names: tuple[str, ...]
    effects: str
    """What it does, in the model language of docs/models.md."""
    modelled: bool = True
    """False if only its signature is known, from the table of the JDK."""
    modifiers: frozenset[str] = frozenset()
    """Those in the table: `protected`, `abstract`, `final`, and `functional` for the method that a
    lambda implements."""
    generics: str = ""
    """Its type parameters with their bounds, if those are known."""

    @property
    def variadic(self) -> bool:
        return bool(self.parameters) and self.parameters[-1].endswith("...")


class LibraryField(NamedTuple):
    owner: str
    name: str
    type: str
    static: bool
    effects: str


class LibraryClass(NamedTuple):
    """A class that is known from a model, and not from source."""

    name: str
    type_parameters: tuple[str, ...]
    supertypes: tuple[str, ...]
    """The direct ones, the superclass first. Only `java.lang.Object` has none."""
    interface: bool
    final: bool
    value: bool
    """Immutable and without pointers, like a string: its instances are `PLAIN`."""
    fields: Mapping[str, LibraryField]
    methods: Mapping[str, tuple[LibraryMethod, ...]]
    """The overloads that it declares itself. Constructors are under `CONSTRUCTOR`."""
    fails: tuple[str, ...] | None
    """What any of its methods may throw. None inherits the list of an ancestor, or failing that
    means any `RuntimeException`."""
    subclass: str
    """The effects of extending it: how the library calls the methods that a subclass supplies."""
    generics: str = ""
    """Its type parameters with their bounds, if those are known."""
    listed: bool = False
    """It is in the table of the JDK, so all its overloads and supertypes are known."""


def read_class(
    header: str,
    table: Mapping[str, Any],
    qualify: Callable[[str], str],
    base: LibraryClass | None = None,
) -> LibraryClass:
    """`header` is the table's name, such as `java.util.List<E>`. The table adds to `base`."""
    if not _HEADER.fullmatch(header):
        raise ModelError("is not the full name of a class, such as org.example.Box<T>")
    name, _, variables = header.rstrip(">").partition("<")
    type_parameters = base.type_parameters if base else tuple(split(variables))
    kind = _setting(table, "kind", "class")
    if kind not in _KINDS:
        raise ModelError(f"kind must be one of: {', '.join(_KINDS)}")
    signatures = {key: effects for key, effects in table.items() if key not in _SETTINGS}
    if kind == "enum":
        signatures[f"static {name}[] values()"] = "return new"
        signatures[f"static {name} valueOf(String) throws IllegalArgumentException"] = ""
    fields = dict(base.fields) if base else {}
    methods = dict(base.methods) if base else {}
    for signature, effects in signatures.items():
        for member in _members(name, type_parameters, signature, effects, qualify):
            if isinstance(member, LibraryField):
                fields[member.name] = member
            else:
                erased = erased_parameters(member)
                others = [m for m in methods.get(member.name, ()) if erased_parameters(m) != erased]
                methods[member.name] = (*others, member)

    def types(key: str) -> tuple[str, ...]:
        listed = split(_setting(table, key, ""))
        return tuple(_qualified(text, type_parameters, qualify) for text in listed)

    if base is not None:
        is_value = kind.startswith("value")
        return base._replace(
            final=base.final or is_value,
            value=base.value or is_value,
            fields=fields,
            methods=methods,
            fails=types("fails") if "fails" in table else base.fails,
            subclass=_setting(table, "subclass", base.subclass),
        )
    supertypes = types("extends")
    if kind == "enum":
        supertypes = (f"java.lang.Enum<{name}>", *supertypes)
    return LibraryClass(
        name,
        type_parameters,
        supertypes or (() if name == OBJECT else (OBJECT,)),
        interface=kind.endswith("interface"),
        final=kind in ("final class", "value", "value interface", "enum"),
        value=kind in ("value", "value interface", "enum"),
        fields=fields,
        methods=methods,
        fails=types("fails") if "fails" in table else None,
        subclass=_setting(table, "subclass", ""),
    )


def erasure(type_text: str) -> str:
    return type_text.partition("<")[0]


def erased_parameters(method: LibraryMethod) -> tuple[str, ...]:
    """A type variable counts as `Object`, since a model may leave out its bound."""
    return tuple(
        _TYPE_VARIABLE.sub(OBJECT, _TYPE_ARGUMENTS.sub("", text)) for text in method.parameters
    )


def hook_name(class_name: str) -> str:
    """The name by which a model calls whichever methods of that class the workspace overrides.

    The model `clock?.as$Clock(data)` may run `instant`, `getZone` and so on, any number of times.
    """
    return "as$" + "$".join(part for part in class_name.split(".") if part[0].isupper())


def split(text: str) -> list[str]:
    """Split at the commas that are outside angle brackets."""
    parts, depth, start = [], 0, 0
    for mark in _TOP_LEVEL_COMMA.finditer(text):
        depth += {"<": 1, ">": -1, ",": 0}[mark[0]]
        if mark[0] == "," and depth == 0:
            parts.append(text[start : mark.start()].strip())
            start = mark.end()
    return [*parts, text[start:].strip()] if text.strip() else []


def _setting(table: Mapping[str, Any], key: str, default: str) -> str:
    value = table.get(key, default)
    if not isinstance(value, str):
        raise ModelError(f"{key} must be a string")
    return value


def _members(
    owner: str,
    outer_variables: tuple[str, ...],
    signature: str,
    effects: object,
    qualify: Callable[[str], str],
) -> Iterator[LibraryMethod | LibraryField]:
    if not isinstance(effects, str):
        raise ModelError(f"{signature!r}: the effects must be a string")
    template, _, choices = " ".join(signature.split()).partition(" for ")
    for choice in choices.split() or ["$"]:
        match = _MEMBER.fullmatch(template.replace("$", choice))
        if match is None or (match["result"] is None) != (match["names"] == "new"):
            raise ModelError(f"{signature!r} is not a signature such as 'int size(String key)'")
        own_variables = tuple(text.partition(" ")[0] for text in split(match["variables"] or ""))
        variables = own_variables + outer_variables
        result = _qualified(match["result"] or "void", variables, qualify)
        static = "static" in match["modifiers"]
        if match["parameters"] is None:
            for name in match["names"].split("|"):
                yield LibraryField(owner, name, result, static, effects)
            continue
        types: list[str] = []
        names: list[str] = []
        for parameter in split(match["parameters"]):
            declared = _PARAMETER.fullmatch(parameter)
            if declared is None or (types and types[-1].endswith("...")):
                raise ModelError(f"{signature!r}: cannot read the parameter {parameter!r}")
            types.append(_qualified(declared[1], variables, qualify))
            names.append(declared[2] or "")
        for name in match["names"].split("|"):
            yield LibraryMethod(
                owner,
                CONSTRUCTOR if name == "new" else name,
                own_variables,
                tuple(types),
                result,
                static,
                "abstract" in match["modifiers"],
                tuple(map(qualify, split(match["throws"] or ""))),
                tuple(names),
                effects,
            )


def _qualified(text: str, variables: tuple[str, ...], qualify: Callable[[str], str]) -> str:
    return _CLASS_NAME.sub(lambda name: name[0] if name[0] in variables else qualify(name[0]), text)
