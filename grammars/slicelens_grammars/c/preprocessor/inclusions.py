"""What reading a header did, kept so that the next file to include it need not read it again."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final

from slicelens_grammars.c.preprocessor.macros import Macro
from slicelens_grammars.c.preprocessor.source import Expansion, Source

_MOST_VERSIONS: Final = 4


@dataclass(eq=False, slots=True)
class Inclusion:
    """It covers the headers that the header includes, too."""

    names: set[str] = field(default_factory=set)
    """The macros that were asked about."""
    files: dict[str, None] = field(default_factory=dict)
    headers: set[str] = field(default_factory=set)
    """Those of the files that were read, and not only looked for."""
    changes: dict[str, Macro | None] = field(default_factory=dict)
    definitions: list[str] = field(default_factory=list)
    runs: list[tuple[Source, int, Expansion]] = field(default_factory=list)
    missing: dict[str, None] = field(default_factory=dict)
    cost: int = 0
    includes: int = 0
    height: int = 0
    repeatable: bool = True
    """Nothing but the names and the files decided what it did."""
    _asked: tuple[str, ...] = ()
    _meanings: tuple[Macro | None, ...] = ()

    def absorb(self, inner: "Inclusion") -> None:
        self.names |= inner.names
        self.files |= inner.files
        self.headers |= inner.headers
        self.changes |= inner.changes
        self.definitions += inner.definitions
        self.runs += inner.runs
        self.missing |= inner.missing
        self.height = max(self.height, inner.height + 1)
        self.repeatable &= inner.repeatable

    def seal(self, macros_before: Mapping[str, Macro]) -> None:
        self._asked = tuple(self.names)
        self._meanings = tuple(map(macros_before.get, self._asked))

    def holds_under(self, macros: Mapping[str, Macro]) -> bool:
        return tuple(map(macros.get, self._asked)) == self._meanings


class Inclusions:
    """The latest few of each header, for each search path."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, tuple[str, ...]], list[Inclusion]] = {}

    def of(self, header: str, include_paths: tuple[str, ...]) -> list[Inclusion]:
        return self._known.get((header, include_paths), [])

    def add(self, header: str, include_paths: tuple[str, ...], inclusion: Inclusion) -> None:
        earlier = self.of(header, include_paths)[: _MOST_VERSIONS - 1]
        self._known[header, include_paths] = [inclusion, *earlier]

    def changed(self, path: str) -> None:
        for versions in self._known.values():
            versions[:] = [inclusion for inclusion in versions if path not in inclusion.files]
