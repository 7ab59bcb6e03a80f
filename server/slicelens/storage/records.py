"""What is kept of a lowered file: in memory, in the disk cache, and on the way from a worker."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from slicelens.ir.details import TypeDeclaration
from slicelens.ir.language import Dependency, Outline
from slicelens.slicing.body import Body


class Setup(NamedTuple):
    """All that a front end is told, apart from the text of files."""

    language: str
    root: str
    settings: Mapping[str, Any]
    files: tuple[str, ...]


class BuiltUnit(NamedTuple):
    bodies: tuple[Body, ...]
    types: tuple[TypeDeclaration, ...] = ()
    depends_on: tuple[Dependency, ...] = ()
    failure: str = ""
    """Why it could not be lowered. If it has bodies or types all the same, they are stand-ins."""

    @property
    def is_missing(self) -> bool:
        return bool(self.failure) and not self.bodies and not self.types


class Seen(NamedTuple):
    """Another file, as it was when it was consulted. While its digest is the same, its fingerprint
    need not be computed, so a run from the cache parses nothing."""

    digest: str
    fingerprint: str


@dataclass(eq=False, slots=True, weakref_slot=True)
class FileRecord:
    path: str
    digest: str
    listing: str
    """The digest of the list of files that it was lowered among."""
    outline: Outline
    """Its units are in the order of the text."""
    units: list[BuiltUnit | None]
    """Parallel to the outline's units. None until the unit is lowered."""
    seen: dict[Dependency, Seen] = field(default_factory=dict)
    failure: str = ""
    """Why there is no outline."""
    sealed: bool = False
    """Every unit is lowered, and the fields below are set."""
    bodies: list[Body] = field(default_factory=list)
    types: list[TypeDeclaration] = field(default_factory=list)
    sound: bool = False
    """No code is missing from the bodies."""
    faultless: bool = False

    def seal(self) -> None:
        units = [unit for unit in self.units if unit is not None]
        self.bodies = [body for unit in units for body in unit.bodies]
        self.types = [declaration for unit in units for declaration in unit.types]
        self.sealed = True
        self.sound = not self.failure and not any(unit.is_missing for unit in units)
        self.faultless = self.sound and not any(unit.failure for unit in units)

    def units_touching(self, start: int, end: int) -> list[int]:
        """The units that have text in the span or next to it."""
        units = self.outline.units
        found = []
        for index in range(bisect_right(units, end, key=lambda unit: unit.start) - 1, -1, -1):
            if units[index].start < units[index].end:
                if units[index].end < start:
                    break
                found.append(index)
        return found[::-1]
