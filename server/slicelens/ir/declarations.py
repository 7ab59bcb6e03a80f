"""What a language tells of the declarations in a file, so that one can be a criterion, and so that
a change to one can be followed to the code that it affects.

It is asked only on demand, and none of it is cached on disk. A front end provides it by having a
method `declarations`.
"""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple, Protocol, runtime_checkable

from slicelens.ir.details import Span
from slicelens.ir.language import Unit


class Kind(Enum):
    FIELD = "field"
    """Of a class, a struct or a union. A constant of a Java enum is one too."""
    GLOBAL = "global"
    LOCAL = "local"
    """The server finds these in the IR, so a language does not list them."""
    RESULT = "result"
    """What a function returns. The server finds these too."""
    CONSTANT = "constant"
    """A name that has no storage and leaves no trace in the IR: a macro, or an enumerator in C."""
    TYPE = "type"
    STRUCT = "struct"
    """A type whose members matter only where it is used whole, and not through a pointer."""
    FUNCTION = "function"
    """One without a body: a prototype, or an abstract method."""
    IMPORT = "import"
    """It makes a name, or those of another file, known in its own file."""
    CONDITION = "condition"
    """It has no name, and decides whether some text is compiled."""


class Declaration(NamedTuple):
    """In `struct cart { int count; };` the member is

    Declaration(FIELD, "count", (18, 23), (14, 24), owners=("cart",), symbol="tag cart.count")
    """

    kind: Kind
    name: str
    span: Span
    """Of the name."""
    extent: Span
    """The text that its meaning depends on. That of `B` in `enum { A = 1, B }` is `A = 1, B`."""
    owners: tuple[str, ...] = ()
    """The names by which a user may know the type that it belongs to."""
    symbol: str = ""
    """What the IR calls it: the `name` or `field` of a `Cell`, or the `name` of a `Place`. Empty
    for a field that cells do not name."""
    governs: Span = (0, 0)
    """Code that may change when it does, without naming it: a class's body, or that of an `#if`."""


class Inclusion(NamedTuple):
    """Text of another file that is part of a unit: a header's function of which the file has a copy
    of its own, or a table that is included in the middle of a function."""

    function: str
    """The name of the function that it is in."""
    span: Span
    """What stands for it in the unit's file."""
    path: str
    origin: Span


class Declarations(Protocol):
    def declared_in(self, path: str) -> Sequence[Declaration]:
        """Those in the file's present text, but for local variables."""

    def tokens(self, text: bytes) -> list[Span]:
        """The pieces of any text in this language that count: all but comments and layout."""

    def mentions(self, declaration: Declaration, text: bytes) -> list[Span]:
        """The places in a file's text that may depend on the declaration, by its name alone. For a
        variable or a field, only those that are no access to it, such as `sizeof buffer`."""

    def inclusions(self, path: str, unit: Unit, text: bytes) -> Sequence[Inclusion]:
        """`text` is the unit's. It must be quick for a unit that includes nothing."""

    def accesses(self, field: Declaration, path: str, unit: Unit) -> Sequence[Span]:
        """The text in the unit that names this very field, and not another of the same name. It
        may be slow, and is asked only where the IR does not tell."""


@runtime_checkable
class HasDeclarations(Protocol):
    def declarations(self) -> Declarations: ...
