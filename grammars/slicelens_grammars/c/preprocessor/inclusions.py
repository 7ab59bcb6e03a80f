"""Caches the effect of including a header, so that the next includer can replay it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Final

from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.preprocessor.source import Expansion, Source

_MAX_VERSIONS: Final = 4


@dataclass(eq=False, slots=True)
class Inclusion:
    """The inputs and effects of reading one header, and the headers that it includes.

        #ifndef A_H         names:   A_H, DEBUG and the words of the text
        #define A_H         changes: A_H
        #ifdef DEBUG        runs:    the tokens of the active text
        ...

    It can be replayed wherever each of `names` is the same macro as it was here, or undefined as
    here.
    """

    names: set[str] = field(default_factory=set)
    """The names that were looked up as macros."""
    files: dict[str, None] = field(default_factory=dict)
    """The paths that were read or looked for."""
    headers: set[str] = field(default_factory=set)
    """Those of the files that were read, and not only looked for."""
    changes: dict[str, Macro | None] = field(default_factory=dict)
    """The macros that it defined, and None for those that it undefined."""
    definitions: list[str] = field(default_factory=list)
    runs: list[tuple[Source, int, Expansion]] = field(default_factory=list)
    missing: dict[str, None] = field(default_factory=dict)
    """The included names that were not found."""
    switches: dict[str, None] = field(default_factory=dict)
    """The unknown switches that decide about some of its text."""
    cost: int = 0
    """How much of the token budget it used."""
    includes: int = 0
    height: int = 0
    """How deep its own includes nest."""
    cacheable: bool = True
    """Nothing but the names and the files decided what it did."""
    _recorded_names: tuple[str, ...] = ()
    _recorded_macros: tuple[Macro | None, ...] = ()

    def add_nested(self, inner: "Inclusion") -> None:
        self.names |= inner.names
        self.files |= inner.files
        self.headers |= inner.headers
        self.changes |= inner.changes
        self.definitions += inner.definitions
        self.runs += inner.runs
        self.missing |= inner.missing
        self.switches |= inner.switches
        self.height = max(self.height, inner.height + 1)
        self.cacheable &= inner.cacheable

    def record_macros(self, macros_before: Mapping[str, Macro]) -> None:
        self._recorded_names = tuple(self.names)
        self._recorded_macros = tuple(map(macros_before.get, self._recorded_names))

    def is_valid_for(self, macros: Mapping[str, Macro]) -> bool:
        return tuple(map(macros.get, self._recorded_names)) == self._recorded_macros


class InclusionCache:
    """The latest few inclusions of each header, for each search path."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, Hashable], list[Inclusion]] = {}

    def of(self, header: str, search_path: Hashable) -> list[Inclusion]:
        return self._known.get((header, search_path), [])

    def add(self, header: str, search_path: Hashable, inclusion: Inclusion) -> None:
        earlier = self.of(header, search_path)[: _MAX_VERSIONS - 1]
        self._known[header, search_path] = [inclusion, *earlier]

    def changed(self, path: str) -> None:
        for versions in self._known.values():
            versions[:] = [inclusion for inclusion in versions if path not in inclusion.files]
