"""The bundled data, cut into its tables so that only the classes in use get parsed.

To stay short, the data may give several classes one table (`java.lang.Math|StrictMath`, with
`{Self}` for each name) and one class several tables. `{Int}`, `{int}` and `{Integer}` in a table's
name or in a signature repeat it for `int`, `long` and `double`, or for those listed in `only`.
"""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, Final, NamedTuple

from slicelens_grammars.java.models import signatures
from slicelens_grammars.java.models.classes import (
    CONSTRUCTOR,
    OBJECT,
    LibraryClass,
    erasure,
    read_class,
)
from slicelens_grammars.java.models.inheritance import with_models

_TABLE: Final = re.compile(r'^\["([^"<]+)(<[^"]*)?"\]\n(?:only = "(.*)"\n)?', re.MULTILINE)
_PLACEHOLDER: Final = re.compile(r"\{\w+\}")
_PRIMITIVES: Final = (
    {"{Int}": "Int", "{int}": "int", "{Integer}": "Integer"},
    {"{Int}": "Long", "{int}": "long", "{Integer}": "Long"},
    {"{Int}": "Double", "{int}": "double", "{Integer}": "Double"},
)
_FOLDER: Final = Path(__file__).parent


class _Table(NamedTuple):
    """One table of a data file, not yet parsed, and what its placeholders stand for."""

    type_parameters: str
    text: str
    placeholders: dict[str, str]


@cache
def bundled_class(name: str) -> LibraryClass | None:
    listed, written = signatures.listed_class(name), written_class(name)
    if listed and written:
        return with_models(listed, written)
    return _with_constructors(written) if written else listed


def written_class(name: str) -> LibraryClass | None:
    """The class as the models give it, without what the table of the JDK adds."""
    tables = _tables().get(name)
    if tables is None:
        return None
    members: dict[str, Any] = {}
    for table in tables:
        for key, value in tomllib.loads(_filled(table.text, table.placeholders)).items():
            for primitive in _PRIMITIVES if "{" in key else ({},):
                members[_filled(key, primitive)] = _filled(value, primitive)
    return read_class(name + tables[0].type_parameters, members, qualify)


def bundled_names() -> list[str]:
    """The classes that have models."""
    return list(_tables())


@cache
def bundled_definitions() -> dict[str, str]:
    text = (_FOLDER / "definitions.toml").read_text(encoding="utf-8")
    return dict(tomllib.loads(text)["definitions"])


def qualify(name: str) -> str:
    """`Map.Entry` becomes `java.util.Map.Entry`. A name that is not in the data stays as it is."""
    return signatures.full_name(name)


def _with_constructors(owner: LibraryClass) -> LibraryClass:
    """A class outside the JDK that lists no constructors has those of its superclass."""
    if CONSTRUCTOR in owner.methods or owner.interface or owner.value or not owner.supertypes:
        return owner
    superclass = bundled_class(erasure(owner.supertypes[0]))
    if superclass is None or superclass.name == OBJECT or CONSTRUCTOR not in superclass.methods:
        return owner
    inherited = tuple(m._replace(owner=owner.name) for m in superclass.methods[CONSTRUCTOR])
    return owner._replace(methods={**owner.methods, CONSTRUCTOR: inherited})


def _filled(text: str, placeholders: dict[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda found: placeholders.get(found[0], found[0]), text)


@cache
def _tables() -> dict[str, list[_Table]]:
    tables: dict[str, list[_Table]] = {}
    for path in sorted(_FOLDER.glob("*.toml")):
        parts = _TABLE.split(path.read_text(encoding="utf-8"))
        step = (
            _TABLE.groups + 1
        )  # `split` gives the groups of a header, and then the text below it.
        for start in range(1, len(parts), step):
            names, type_parameters, only, text = parts[start : start + step]
            for name, placeholders in _classes(names, only):
                tables.setdefault(name, []).append(
                    _Table(type_parameters or "", text, placeholders)
                )
    return tables


def _classes(names: str, only: str | None) -> Iterator[tuple[str, dict[str, str]]]:
    prefix, _, simple_names = names.rpartition(".")
    for simple in simple_names.split("|"):
        if "{" not in simple:
            yield f"{prefix}.{simple}", {"{Self}": simple, "{self}": simple.lower()}
            continue
        for primitive in _PRIMITIVES:
            if only is None or primitive["{Int}"] in only.split():
                yield f"{prefix}.{_filled(simple, primitive)}", primitive
