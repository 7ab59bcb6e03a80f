"""The interface between the server and a language. Languages are found in the entry points
`slicelens.languages`.

A file is cut into *units*, the pieces that are lowered (translated to the IR) and cached on their
own: a function, a method, a variable's initialiser. Positions are UTF-8 byte offsets into the text
that the host gives, which has no byte-order mark and may have any line endings. Paths are absolute.
"""

from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any, Final, NamedTuple, Protocol

from slicelens.ir.details import Span, TypeDeclaration
from slicelens.ir.function import Function, Note
from slicelens.ir.reduction import Reducer

UNKNOWN_SWITCHES: Final = "unknown"
"""A setting of any language that has inactive text. It lists the switches that may go either way,
so that the text behind them is analysed."""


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
    """A piece of a file that is lowered and cached on its own.

    `int n = 1; int f() { return n; }` has two: the initialiser of `n`, and `f`. Units do not
    overlap. One that stands for no text, such as a default constructor, is empty. Text outside all
    units (types, macros, imports) is never dimmed, except for comments.
    """

    name: str
    start: int
    end: int
    key: str
    """A digest of everything in this file that lowering the unit depends on, except its
    position. After an edit, a unit with the same key and unchanged dependencies is not lowered
    again."""


class Outline(NamedTuple):
    """A file's division into units, with what is known about the text between them."""

    units: Sequence[Unit]
    comments: Sequence[Span] = ()
    """The comments outside the units. Those inside may be listed too."""
    inactive: Sequence[Span] = ()
    """Text that the configuration switches off, such as the body of `#if 0`."""
    assumptions: Sequence[Note] = ()
    """Guesses that concern the whole file, such as what a missing header declares."""
    approximations: Sequence[Note] = ()
    """Text outside the units that was not understood."""
    depends_on: Sequence[Dependency] = ()
    """The other files that were used. The outline is valid while their fingerprints are
    unchanged."""
    refusal: str = ""
    """Why the file is not in this language after all, as when a `.h` file holds C++. It then has no
    units, and is only read for names."""
    inactive_switches: Sequence[tuple[str, ...]] = ()
    """For each of `inactive`, the names that decide it: see `UNKNOWN_SWITCHES`."""


class Lowered(NamedTuple):
    """A unit's functions, with positions relative to its start: its own, then any lambdas,
    methods of local classes, and initialisers of static locals."""

    functions: Sequence[Function]
    types: Sequence[TypeDeclaration] = ()
    depends_on: Sequence[Dependency] = ()
    """The files that this unit needed besides those in `Outline.depends_on`."""


class Host(Protocol):
    """What the server gives a front end. All file access goes through it, so that the front end
    sees unsaved text."""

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
    """Parses and lowers one language in one workspace. Used by one thread at a time.

        for unit in frontend.outline(path).units:
            functions = frontend.lower(path, unit).functions

    Its answers depend on the host's files alone, never on earlier calls. When the settings or the
    list of files change, the workspace makes a new one.
    """

    def outline(self, path: str) -> Outline:
        """Parse the file: incrementally, if its previous tree is still at hand."""

    def lower(self, path: str, unit: Unit) -> Lowered:
        """Lower a unit of the file's current outline."""

    def lower_opaque(self, path: str, unit: Unit, reason: str) -> Lowered:
        """The fallback when `lower` has raised: the same functions, but their bodies are not
        analysed, and may read, write and call anything that they name."""

    def fingerprint(self, dependency: Dependency) -> str:
        """A digest of the part of the file that dependents use. The file may be missing."""

    def changed(self, path: str) -> None:
        """The file's text has changed. Drop whatever was computed from it."""

    def release(self, path: str) -> None:
        """The file is lowered and not being edited, so its syntax tree can go."""


class SettingsError(Exception):
    """A settings or build file cannot be used. The message names the file and the cause."""


ALWAYS: Final = ""
"""The alias that all skipped code is taken to use. See `Neighbours.aliases_in`."""


class Neighbours(NamedTuple):
    """How *skipped* files use a language's functions and variables. Those are the files that may be
    part of the program but are not analysed: excluded ones, and those in a neighbouring language.

    In Kotlin, `box.size = 1` has the names `box` and `size`, which may mean `p.Box.setSize(int)`.
    """

    suffixes: tuple[str, ...] = ()
    """Those of the neighbouring languages."""
    names_in: Callable[[str, bytes], Set[str]] = lambda path, text: frozenset()
    """The names that a skipped file uses, given its path and text. None holds white space."""
    is_named: Callable[[str, Set[str]], bool] = lambda symbol, names: symbol in names
    """Whether any of the names may mean the function or variable with this symbol."""
    aliases_in: Callable[[str, bytes, Outline], Mapping[str, Set[str]]] = lambda *file: {}
    """The names in an analysed file that stand for other names. After `#define LOG() report()` in a
    header, a skipped file that uses `LOG` also uses `report`."""
    origins_of: Callable[[bytes], Set[str]] = lambda text: frozenset()
    """The names of the files that an analysed text was generated from. `parse.c` stands for all
    that the `parse.y` beside it does."""


class Language(NamedTuple):
    """What a language's entry point provides. Importing it must be cheap, so leave loading the
    parser to `open`."""

    name: str
    suffixes: tuple[str, ...]
    markers: tuple[str, ...]
    """Names of files that mark the root of a project."""
    open: Callable[[Host], Frontend]
    reducer: Callable[[Host, Callable[[str], Any]], Reducer] | None = None
    """Makes the `Reducer` for one extraction. Its second argument maps a path to the `Frontend`
    of that file. None if the language cannot extract."""
    neighbours: Neighbours = Neighbours()
