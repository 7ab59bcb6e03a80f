"""A lowered function: parallel lists of instructions, and how they map back to the text."""

from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

from slicelens.ir.details import Handler, Span, Tokens

# A function's role says who may call it from outside the workspace.
PRIVATE: Final = 0  # Nobody, unless it escapes or nothing in the workspace calls it.
EXPORTED: Final = 1  # Anybody, unless a `MAIN` reaches it.
MAIN: Final = 2  # The system, once, after the initialisers.
INITIALISER: Final = 3  # The system, once, before the globals that it `defines` are used.

RESULT_VARIABLE: Final = 0


class Note(NamedTuple):
    """A message for the user about a piece of text."""

    start: int
    end: int
    message: str


# Plain tuples, since a program has millions: they are quick to make, and `marshal` can store them.
Expression = tuple[int, int, int]
"""The start and end of text that can be a criterion, and a node that computes or assigns it."""

Structure = tuple[int, int, Tokens]
"""A structural edge: the tokens are kept as context when one between start and end is lit."""

Declaration = tuple[Tokens, list[int]]
"""Tokens that are kept as context when one of the nodes that use the name is lit."""


@dataclass(eq=False, slots=True)
class Function:
    """Instructions at sub-expression grain. It holds no syntax node and no absolute position."""

    symbol: str
    """What calls name it by. It must not depend on the function's position in its file."""
    name: str
    """What users know it by."""
    role: int
    extent: Span
    synthetic: bool = False
    """Not a function in the source: an initialiser, or something that the compiler would add."""
    variadic: bool = False
    """The last parameter stands for all remaining arguments."""
    defines: tuple[str, ...] = ()
    """The globals whose storage it sets up."""

    ops: list[int] = field(default_factory=list)
    operands: list[tuple[int, ...]] = field(default_factory=list)
    details: list[Any] = field(default_factory=list)
    tokens: list[Tokens] = field(default_factory=list)

    parameters: list[int] = field(default_factory=list)
    pointer_parameters: list[bool] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    handlers: list[Handler] = field(default_factory=list)

    expressions: list[Expression] = field(default_factory=list)
    statements: list[Span] = field(default_factory=list)
    """Simple statements, and the headers of compound ones."""
    structures: list[Structure] = field(default_factory=list)
    declarations: list[Declaration] = field(default_factory=list)
    approximations: list[Note] = field(default_factory=list)
    """Syntax that was not understood, and was lowered conservatively."""
    assumptions: list[Note] = field(default_factory=list)
    """Guesses about unseen code. Unknown callees need none: linking reports them."""
