"""Checks the parameters of a message as they are read."""

from collections.abc import Sequence
from typing import Any, TypeVar

from slicelens.runtime.errors import InputError

Kind = TypeVar("Kind")

_TYPE_NAMES = {
    str: "a string",
    int: "an integer",
    bool: "true or false",
    dict: "an object",
    list: "a list",
}


class InvalidParamsError(InputError):
    """The message names the parameter and what it should have been."""


class Params:
    """A JSON object whose members are checked as they are read. Null counts as absent.

    With `params = Params({"textDocument": {"uri": 3}})`:

        params.get("thin", bool, False)                # False
        params.child("textDocument").get("uri", str)   # "params.textDocument.uri must be a string"
    """

    def __init__(self, value: Any, name: str = "params") -> None:
        if not isinstance(value, dict | None):
            raise InvalidParamsError(f"{name} must be an object")
        self.json: dict[str, Any] = value or {}
        self._name = name

    def __contains__(self, key: str) -> bool:
        return self.json.get(key) is not None

    def get(self, key: str, kind: type[Kind], default: Kind | None = None) -> Kind:
        """Without a default, the member is required."""
        value = self.json[key] if key in self else default
        if type(value) is not kind:
            raise InvalidParamsError(f"{self._name}.{key} must be {_TYPE_NAMES[kind]}")
        return value

    def child(self, *keys: str) -> "Params":
        """The object at this path of keys. Empty if it is absent."""
        child = Params(self.json.get(keys[0]), f"{self._name}.{keys[0]}")
        return child.child(*keys[1:]) if keys[1:] else child

    def children(self, key: str) -> list["Params"]:
        return [Params(each, f"{self._name}.{key}[]") for each in self.get(key, list, [])]

    def strings(self, key: str) -> list[str]:
        values = self.get(key, list, [])
        if not all(isinstance(value, str) for value in values):
            raise InvalidParamsError(f"{self._name}.{key} must be a list of strings")
        return values

    def choice(self, key: str, choices: Sequence[str]) -> str:
        """The first choice is the default."""
        value = self.json[key] if key in self else choices[0]
        if value not in choices:
            raise InvalidParamsError(f"{self._name}.{key} must be one of: {', '.join(choices)}")
        return str(value)

    def position(self, key: str) -> tuple[int, int]:
        """The line and character of an LSP `Position`."""
        position = self.child(key)
        line, character = position.get("line", int), position.get("character", int)
        if line < 0 or character < 0:
            raise InvalidParamsError(f"{self._name}.{key} must not be negative")
        return line, character

    def document_uri(self) -> str:
        return self.child("textDocument").get("uri", str)
