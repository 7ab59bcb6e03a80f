"""What a language gives the server. Languages are found in the entry points `slicelens.languages`.

A file is cut into *units*, the pieces that are lowered and cached on their own: a function, a
method, a variable's initialiser. Positions are UTF-8 byte offsets into the text that the host
gives, which has no byte-order mark and may have any line endings. Paths are absolute.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from slicelens.ir.details import Span, TypeDeclaration
from slicelens.ir.function import Function, Note
from slicelens.ir.reduction import Reducer


class Dependency(NamedTuple):
    """Another file that a result was computed from, and how much of that file was used.

    Lowering `new Price()` reads the declarations of `Price.java`: `Dependency(".../Price.java")`.
    Checking that `Shelf.java` declares no other `Price` reads only its class names:
    `Dependency(".../Shelf.java", names_only=True)`. A new field in `Shelf` invalidates nothing.
    """

    path: str
    names_only: bool = False
    """The file was only scanned for names: in Java its package and top-level classes, and in C the
    files that it includes."""


class Unit(NamedTuple):
    """Units do not overlap. One that stands for no text, such as a default constructor, is empty.

    Text outside all units (types, macros, imports) is never dimmed, comments apart.
    """

    name: str
    start: int
    end: int
    key: str
    """A digest of all in this file that lowering the unit depends on, but not of its position."""


class Outline(NamedTuple):
    units: Sequence[Unit]
    comments: Sequence[Span] = ()
    """At least those outside the units."""
    inactive: Sequence[Span] = ()
    """Text that the configuration switches off."""
    assumptions: Sequence[Note] = ()
    """About the whole file, such as a missing header."""
    approximations: Sequence[Note] = ()
    """Text outside the units that was not understood."""
    depends_on: Sequence[Dependency] = ()
    """The other files that were consulted. The outline stands while their fingerprints do."""


class Lowered(NamedTuple):
    """A unit's functions, with positions relative to its start: its own, then any lambdas,
    methods of local classes, and initialisers of static locals."""

    functions: Sequence[Function]
    types: Sequence[TypeDeclaration] = ()
    depends_on: Sequence[Dependency] = ()
    """As in `Outline`, and in addition to those."""


class Host(Protocol):
    """A front end's only way to files. It sees unsaved text."""

    @property
    def root(self) -> str: ...

    @property
    def settings(self) -> Mapping[str, Any]:
        """The language's table in the project's settings file."""

    def files(self) -> Sequence[str]:
        """The workspace's files with one of the language's suffixes, sorted."""

    def read(self, path: str) -> bytes | None:
        """Any regular file as UTF-8, or None."""


class Frontend(Protocol):
    """One language in one workspace, used by one thread at a time.

    Its answers depend on the host's files alone, never on earlier calls. When the settings or the
    list of files change, the workspace makes a new one.
    """

    def outline(self, path: str) -> Outline:
        """Parse the file: incrementally, if its previous tree is still at hand."""

    def lower(self, path: str, unit: Unit) -> Lowered:
        """Lower a unit of the file's current outline."""

    def lower_opaque(self, path: str, unit: Unit, reason: str) -> Lowered:
        """Where `lower` has failed: the same functions, with bodies that are not looked into and
        may do anything with what they name."""

    def fingerprint(self, dependency: Dependency) -> str:
        """A digest of the part of the file that dependents use. The file may be missing."""

    def changed(self, path: str) -> None:
        """The file's text is no longer what it was."""

    def release(self, path: str) -> None:
        """The file is lowered and not being edited, so its syntax tree can go."""


class SettingsError(Exception):
    """A settings or build file cannot be used. The message names the file and the cause."""


class Language(NamedTuple):
    """Importing one is cheap: `open` loads the parser."""

    name: str
    suffixes: tuple[str, ...]
    markers: tuple[str, ...]
    """Names of files that mark the root of a project."""
    open: Callable[[Host], Frontend]
    reducer: Callable[[Host, Callable[[str], Any]], Reducer] | None = None
    """Begins an extraction, given the way from a path to the `Frontend` that lowers it."""
