"""What a language tells a model: about itself, and about one call."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from slicelens.ir.details import Cell, ExceptionType, Place, Tokens, TypeDeclaration
from slicelens.ir.function import Function
from slicelens.ir.models.syntax import Model

# How many levels of pointers a value has. `NESTED` is always safe; the others emit less code.
PLAIN: Final = 0  # No pointer: a number, a string literal, a Java string or box.
FLAT: Final = 1  # A pointer to something that has only plain elements, or has no elements.
NESTED: Final = 2


class Argument(NamedTuple):
    """A value in a model, with what its static type says about it.

    In C, `n` is `Argument(node, PLAIN)`, a `char *` is `FLAT`, and a `char **` is `NESTED`.
    """

    node: int
    depth: int = NESTED
    constant: int | str | None = None
    """Its value, if it is an integer constant or a string literal."""
    size: int = 0
    """The size of what it points to, in the unit of cells, or 0 if that is not known."""
    selector: str = ""
    """For a function object, the name of the method that calls it."""
    interface: str = ""
    """The type that declares that method."""


@dataclass(slots=True)
class Closures:
    """Collects the function objects that models make, such as the stages of a stream.

    Make one for each unit, and add `functions` and `types` to what the unit is lowered to.
    """

    prefix: str
    """Unique to the unit, and independent of its position."""
    functions: list[Function] = field(default_factory=list)
    types: list[TypeDeclaration] = field(default_factory=list)


class Site(NamedTuple):
    """One call of a library function."""

    arguments: Sequence[Argument]
    """The receiver first, if there is one. The variable arguments follow one by one."""
    tokens: Tokens
    """What lights up when any effect of the call is in a slice."""
    pointer: bool = True
    """The result may be or contain a pointer."""
    closures: Closures | None = None


class Dialect(NamedTuple):
    """What the effect language means in one programming language."""

    contents: Cell
    """What `*p` touches."""
    fields: Mapping[str, Cell]
    """The fields that hold an object's elements. Any other name is a cell of its own."""
    definitions: Mapping[str, Model]
    lineage: Callable[[str], ExceptionType]
    """A type's full name and then its ancestors' names. A bare `new` asks for the empty name."""
    state: Callable[[str], Place]
    """What `@name` points to."""
    owners: Mapping[str, str]
    """The types that declare the methods which models call, where only one does."""
    root_exception: str
    """What `catch` catches."""
    byte: int = 8
    """The size of a byte in the unit of cells."""
    state_sizes: Mapping[str, int] | None = None
    """The size of `@name[0]`, for state that programs assign to as a variable. An assignment
    hides only the stores that lie within it."""
