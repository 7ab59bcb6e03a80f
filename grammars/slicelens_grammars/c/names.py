"""What an identifier is bound to in a scope."""

from dataclasses import dataclass
from typing import Final

from slicelens.ir.details import Place
from slicelens_grammars.c.types import Type

# The order matters: kinds up to CONSTANT have no storage, and are told by comparing.
TYPE: Final = 0  # A typedef name, or a tag, which is bound as `tag NAME`.
CONSTANT: Final = 1  # An enumerator.
FUNCTION: Final = 2
VARIABLE: Final = 3  # A local whose address is never taken.
OBJECT: Final = 4  # Any other variable: it lives in memory.
LABEL: Final = 5  # A GNU local label, bound as `label NAME`.


@dataclass(eq=False, slots=True)
class Entity:
    """The declaration that a name refers to. `kind` is one of the constants above.

    typedef int T;      T  TYPE
    enum { A = 3 };     A  CONSTANT, with `number` 3
    int n;              n  VARIABLE in a function, with its IR variable in `number`
    int m, *p = &m;     m  OBJECT, with its memory in `place`
    """

    kind: int
    type: Type
    number: int | None = None
    """An enumerator's value, an IR variable or an IR label."""
    place: Place | None = None
    position: int = -1
    """The index of a local's declaring token."""
    uses: list[int] | None = None
    """For a local in memory, the instructions that take its address. They light its declaration."""
    defined: bool = False
    """This file, or one that it includes, has the definition."""
    initialised: bool = False
    noreturn: bool = False
    used_implicitly: bool = False
    """Used without being named: a constructor, a destructor or a variable in a section."""
    from_prelude: bool = False
    """Declared by prelude.h, and not by the project."""
    per_file_copy: bool = False
    """A static variable in a header. Each includer has its own copy, but all share one `place`, so
    a store never replaces the old value."""


def looks_like_macro(name: str) -> bool:
    """Whether the name is in capitals, which is all we know of one from a missing header."""
    return name.isupper() and len(name) > 1
