"""A lowered function: parallel lists of instructions, and how they map back to the text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple, cast

from slicelens.ir.details import (
    Call,
    Cell,
    Component,
    Composite,
    Detail,
    Handler,
    Labels,
    Place,
    Raise,
    Shift,
    Span,
    Tokens,
)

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
    """A function as instructions, one for each sub-expression. An instruction is known by its
    index, its *node*, in four parallel lists. `y = x + 1` is:

    | node | `ops` | `operands` | `details` | `tokens` cover |
    | --- | --- | --- | --- | --- |
    | 1 | `READ` | `()` | the number of `x` | `x` |
    | 2 | `COMPUTE` | `()` | | `1` |
    | 3 | `COMPUTE` | `(1, 2)` | | `+` |
    | 4 | `WRITE` | `(3,)` | the number of `y` | `y =` |

    It holds no syntax node and no absolute position, so it outlives edits elsewhere in its file.
    """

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
    details: list[Detail] = field(default_factory=list)
    tokens: list[Tokens] = field(default_factory=list)

    parameters: list[int] = field(default_factory=list)
    pointer_parameters: list[bool] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    handlers: list[Handler] = field(default_factory=list)
    pointees: list[tuple[int, str]] = field(default_factory=list)
    """Nodes whose static type says that they point to a struct or an object of that name."""

    expressions: list[Expression] = field(default_factory=list)
    statements: list[Span] = field(default_factory=list)
    """Simple statements, and the headers of compound ones."""
    structures: list[Structure] = field(default_factory=list)
    declarations: list[Declaration] = field(default_factory=list)
    approximations: list[Note] = field(default_factory=list)
    """Syntax that was not understood, and was lowered conservatively."""
    assumptions: list[Note] = field(default_factory=list)
    """Guesses about unseen code. Unknown callees need none: linking reports them."""

    # `details` again, each typed for the nodes of some operations: `function.cells[load]`.

    @property
    def calls(self) -> Sequence[Call]:
        """Of `CALL`."""
        return cast("list[Call]", self.details)

    @property
    def cells(self) -> Sequence[Cell]:
        """Of `LOAD` and `STORE`."""
        return cast("list[Cell]", self.details)

    @property
    def raises(self) -> Sequence[Raise]:
        """Of `RAISED`, `THROW` and `TRAP`."""
        return cast("list[Raise]", self.details)

    @property
    def places(self) -> Sequence[Place]:
        """Of `ADDRESS`."""
        return cast("list[Place]", self.details)

    @property
    def shifts(self) -> Sequence[Shift]:
        """Of `OFFSET`."""
        return cast("list[Shift]", self.details)

    @property
    def composites(self) -> Sequence[Composite]:
        """Of `BUILD`."""
        return cast("list[Composite]", self.details)

    @property
    def components(self) -> Sequence[Component]:
        """Of `FIELD`."""
        return cast("list[Component]", self.details)

    @property
    def labels(self) -> Sequence[Labels]:
        """Of `JUMP` and `BRANCH`."""
        return cast("list[Labels]", self.details)

    @property
    def numbers(self) -> Sequence[int]:
        """The variable, label, handler or position that an instruction names."""
        return cast("list[int]", self.details)

    @property
    def names(self) -> Sequence[str]:
        """Of `UPDATE` and `ALLOCATE`."""
        return cast("list[str]", self.details)
