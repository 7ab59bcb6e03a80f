"""The generated table of the JDK's public classes. A class is parsed when it is first asked for.

An entry has the class's header on its first line, and then a member on each:

    "java.util.Iterator" = '''
    interface <E> : Object
    abstract E next() throws NoSuchElementException
    '''
"""

import re
from functools import cache
from pathlib import Path
from typing import Final

from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    LibraryClass,
    LibraryField,
    LibraryMethod,
    split,
)

_PATH: Final = Path(__file__).parent / "generated" / "jdk.toml"
_HEADER: Final = re.compile(r"([a-z ]*[a-z])(?: (<.*?>))?(?: : (.*))?")
_MEMBER: Final = re.compile(
    r"(?P<modifiers>(?:(?:protected|static|abstract|final|functional) )*)"
    r"(?:(?P<generics><.*?>) (?=\w)(?!extends))?(?:(?P<result>[^(]+) )?(?P<name>[\w.]+)"
    r"(?:\((?P<parameters>.*)\))?(?: throws (?P<throws>.*))?"
)
_CLASS_NAME: Final = re.compile(r"(?<![\w.])[A-Z]\w+(?:\.\w+)*")
_PACKAGE: Final = re.compile(r"^(?:[a-z]\w*\.)+")
_PREFERRED_PACKAGES: Final = ("java.lang.", "java.util.", "java.time.")


def listed_class(name: str) -> LibraryClass | None:
    """The class with the signatures of its members, none of which has a model yet."""
    text = _entries().get(name)
    if text is None:
        return None
    header, *lines = _CLASS_NAME.sub(lambda found: full_name(found[0]), text).splitlines()
    match = _HEADER.fullmatch(header)
    assert match is not None
    kind, generics, supertypes = match.groups("")
    fields: dict[str, LibraryField] = {}
    methods: dict[str, tuple[LibraryMethod, ...]] = {}
    for member in (_member(name, line) for line in lines):
        if isinstance(member, LibraryField):
            fields[member.name] = member
        else:
            methods[member.name] = (*methods.get(member.name, ()), member)
    return LibraryClass(
        name,
        _variables(generics),
        tuple(split(supertypes)),
        interface=kind == "interface",
        final=kind in ("final class", "enum"),
        value=kind == "enum",
        fields=fields,
        methods=methods,
        fails=None,
        subclass="",
        generics=generics,
        listed=True,
    )


def listed_names() -> list[str]:
    return list(_entries())


def full_name(name: str) -> str:
    """`Map.Entry` becomes `java.util.Map.Entry`. A name that is not in the table stays as it is."""
    return _full_names().get(name, name)


def _member(owner: str, line: str) -> LibraryMethod | LibraryField:
    match = _MEMBER.fullmatch(line)
    assert match is not None, line
    modifiers, generics = frozenset(match["modifiers"].split()), match["generics"] or ""
    if match["parameters"] is None:
        name = match["name"].rpartition(".")[2]  # It may have been taken for a class, as `URL` is.
        return LibraryField(owner, name, match["result"], "static" in modifiers, "")
    parameters = tuple(split(match["parameters"]))
    return LibraryMethod(
        owner,
        CONSTRUCTOR if match["name"] == "new" else match["name"],
        _variables(generics),
        parameters,
        match["result"] or "void",
        static="static" in modifiers,
        abstract=False,
        throws=tuple(split(match["throws"] or "")),
        parameter_names=("",) * len(parameters),
        effects="",
        modelled=False,
        modifiers=modifiers,
        generics=generics,
    )


def _variables(generics: str) -> tuple[str, ...]:
    return tuple(each.partition(" ")[0] for each in split(generics[1:-1]))


@cache
def _entries() -> dict[str, str]:
    parts = _PATH.read_text(encoding="utf-8").split("'''\n")
    return {key.split('"')[1]: text for key, text in zip(parts[::2], parts[1::2], strict=False)}


@cache
def _full_names() -> dict[str, str]:
    """Of two classes with one simple name, it means the better known: `java.util.Date`."""
    ranked = sorted(_entries(), key=lambda name: (name.startswith(_PREFERRED_PACKAGES), -len(name)))
    return {_PACKAGE.sub("", name): name for name in ranked}
