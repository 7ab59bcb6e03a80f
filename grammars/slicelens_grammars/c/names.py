"""What a name means."""

from dataclasses import dataclass
from typing import Final

from slicelens.ir.details import Place
from slicelens_grammars.c.types import Type

TYPE: Final = 0  # A typedef name, or a tag, which is bound as `tag NAME`.
CONSTANT: Final = 1  # An enumerator.
FUNCTION: Final = 2
VARIABLE: Final = 3  # A local whose address is never taken.
OBJECT: Final = 4  # Any other variable: it lives in memory.
LABEL: Final = 5  # A GNU local label, bound as `label NAME`.


@dataclass(eq=False, slots=True)
class Entity:
    kind: int
    type: Type
    number: int | None = None
    """An enumerator's value, an IR variable or an IR label."""
    place: Place | None = None
    position: int = -1
    """The index of a local's declaring token."""
    uses: list[int] | None = None
    defined: bool = False
    """This file or one that it includes has the function's body."""
    initialised: bool = False
    noreturn: bool = False
    implicit: bool = False
    """A constructor or destructor, which runs without being called; or a variable in a section."""
    standard: bool = False
    """From our prelude, and not from the project."""
    duplicated: bool = False
    """A static variable in a header. Each file has its own, all under one name."""


def looks_like_macro(name: str) -> bool:
    """By convention, for names that come from a header that we lack."""
    return name.isupper() and len(name) > 1
