"""Lexical scopes."""

from collections import ChainMap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

Meaning = TypeVar("Meaning")


class Scopes(Generic[Meaning]):
    """A symbol table: maps names to whatever a language knows of them, innermost scope first."""

    def __init__(self) -> None:
        self.current: ChainMap[str, Meaning] = ChainMap()

    def bind(self, name: str, meaning: Meaning) -> None:
        self.current.maps[0][name] = meaning

    def lookup(self, name: str) -> Meaning | None:
        for scope in self.current.maps:
            if name in scope:
                return scope[name]
        return None

    @contextmanager
    def nested(self, parent: "ChainMap[str, Meaning] | None" = None) -> Iterator[None]:
        """A new scope inside the current one, or inside an earlier value of `current`."""
        saved = self.current
        self.current = (saved if parent is None else parent).new_child()
        try:
            yield
        finally:
            self.current = saved
