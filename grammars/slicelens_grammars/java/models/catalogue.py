"""The bundled data, cut into one piece of TOML a class so that only what is used gets parsed."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, Final

from slicelens_grammars.java.models.classes import LibraryClass, read_class

_TABLE: Final = re.compile(r'^\["?(([\w.]+)[^"\]]*)"?\]$', re.MULTILINE)
_DEFINITIONS: Final = "definitions"


@cache
def bundled_class(name: str) -> LibraryClass | None:
    if name == _DEFINITIONS or name not in _pieces():
        return None
    header, text = _pieces()[name]
    return read_class(header, tomllib.loads(text), qualify)


def bundled_names() -> list[str]:
    return [name for name in _pieces() if name != _DEFINITIONS]


def bundled_definitions() -> dict[str, Any]:
    return tomllib.loads(_pieces()[_DEFINITIONS][1])


def qualify(name: str) -> str:
    """`Map.Entry` becomes `java.util.Map.Entry`. A name that is not in the data stays as it is."""
    return _full_names().get(name, name)


@cache
def _full_names() -> dict[str, str]:
    return {re.sub(r"^([a-z]\w*\.)+", "", name): name for name in bundled_names()}


@cache
def _pieces() -> dict[str, tuple[str, str]]:
    pieces = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        parts = _TABLE.split(path.read_text(encoding="utf-8"))
        for header, name, text in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            pieces[name] = header, text
    return pieces
