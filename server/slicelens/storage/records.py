"""The results of lowering a file. The same objects are kept in memory, sent back by workers and
stored in the disk cache."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from slicelens.ir.details import TypeDeclaration
from slicelens.ir.language import Dependency, Outline
from slicelens.slicing.body import Body


class Setup(NamedTuple):
    """The configuration of one language in one root folder: all that its front end is given, apart
    from the text of files.

        Setup("c", "/app", {"defines": ["NDEBUG"]}, ("/app/cart.h", "/app/main.c"))
    """

    language: str
    root: str
    settings: Mapping[str, Any]
    files: tuple[str, ...]


class BuiltUnit(NamedTuple):
    """A lowered unit, ready for linking: a `Body` for each function of the front end's
    `Lowered`."""

    bodies: tuple[Body, ...]
    types: tuple[TypeDeclaration, ...] = ()
    depends_on: tuple[Dependency, ...] = ()
    failure: str = ""
    """Why normal lowering failed. Any bodies and types then come from `Frontend.lower_opaque`."""

    @property
    def is_missing(self) -> bool:
        """Whether `lower_opaque` failed too, so that the program lacks this unit's code."""
        return bool(self.failure) and not self.bodies and not self.types


class FileVersion(NamedTuple):
    """The state of a dependency at the time when it was used.

    `digest` covers the file's whole text, and `fingerprint` only the part that dependents use.
    Editing a Java method's body changes the first but not the second. An equal digest implies an
    equal fingerprint, so a run from the cache can check its records without parsing.
    """

    digest: str
    fingerprint: str


@dataclass(eq=False, slots=True, weakref_slot=True)
class FileRecord:
    """One version of one source file: its outline, its lowered units, and what they depend on.

    A record is filled in lazily. For a file with functions `f` and `g`, `units` starts as `[None,
    None]`, and is `[None, BuiltUnit(...)]` once a cursor in `g` has been resolved. An edit makes a
    new record, which takes over the units that are still valid.
    """

    path: str
    digest: str
    listing: str
    """A digest of the workspace's list of files at the time of lowering."""
    outline: Outline
    """Its units are in the order of the text."""
    units: list[BuiltUnit | None]
    """Parallel to the outline's units. None until the unit is lowered."""
    dependencies: dict[Dependency, FileVersion] = field(default_factory=dict)
    """The other files that the outline and the lowered units were computed from."""
    failure: str = ""
    """Why the file could not be outlined, if it could not."""
    is_finished: bool = False
    """Every unit is lowered, and the fields below are set."""
    bodies: list[Body] = field(default_factory=list)
    types: list[TypeDeclaration] = field(default_factory=list)
    covers_all_code: bool = False
    """Every unit is in `bodies`, if only as an opaque function."""
    faultless: bool = False
    """Every unit was lowered normally. Only such records go into the disk cache."""

    def finish(self) -> None:
        units = [unit for unit in self.units if unit is not None]
        self.bodies = [body for unit in units for body in unit.bodies]
        self.types = [declaration for unit in units for declaration in unit.types]
        self.is_finished = True
        self.covers_all_code = not self.failure and not any(unit.is_missing for unit in units)
        self.faultless = self.covers_all_code and not any(unit.failure for unit in units)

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
