"""The project's settings file, `slicelens.toml` in the root."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from slicelens.files.decoding import read_bytes, to_utf8
from slicelens.files.languages import installed_languages
from slicelens.runtime.errors import InputError

SETTINGS_FILE = "slicelens.toml"


class Settings(NamedTuple):
    exclude: tuple[str, ...] = ()
    """Patterns as in `.gitignore`."""
    languages: Mapping[str, Mapping[str, Any]] = {}
    """Each language's table, such as `[c]`. Its front end validates it."""


def read_settings(root: str) -> Settings:
    path = os.path.join(root, SETTINGS_FILE)
    if not os.path.exists(path):
        return Settings()
    import tomllib  # Most projects have no settings, and need not wait for the import.

    lines = to_utf8(read_bytes(path))[0].splitlines()
    try:
        table = tomllib.loads(b"\n".join(lines).decode())
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None
    exclude = table.pop("exclude", [])
    if not isinstance(exclude, list) or not all(isinstance(item, str) for item in exclude):
        raise InputError(f'{path}: exclude must be a list of patterns, such as ["build/"]')
    for name, value in table.items():
        if name not in installed_languages():
            known = ", ".join(["exclude", *(f"[{name}]" for name in installed_languages())])
            raise InputError(f"{path}: unknown setting {name!r}; the known ones are {known}")
        if not isinstance(value, dict):
            raise InputError(f"{path}: {name} must be a table, written [{name}]")
    return Settings(tuple(exclude), table)
