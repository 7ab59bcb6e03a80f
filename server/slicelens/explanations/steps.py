"""The steps of a trace, and the ways in which a value can begin or end."""

from dataclasses import dataclass
from enum import Enum

from slicelens.explanations.contexts import Context
from slicelens.explanations.directions import Value
from slicelens.explanations.mentions import Mention


class Leaf(Enum):
    """Where a trace ends: its name in JSON, and its description. If a statement has several, it is
    described by the one that comes first here."""

    # Backward.
    INPUT = "input", "input, or the state of a library"
    OUTSIDE_ARGUMENT = "outside", "an outside caller's argument"
    UNSEEN_RESULT = "unseen", "the result of unseen code"
    UNSEEN_WRITE = "unseen", "written by unseen code"
    UNWRITTEN = "unwritten", "no known write reaches it"
    NEW = "new", "a new object"
    ADDRESS = "address", "an address"
    CONSTANT = "constant", "a constant"
    # Forward.
    OUTSIDE_RESULT = "outside", "given to an outside caller"
    UNSEEN_ARGUMENT = "unseen", "passed to unseen code"
    UNSEEN_READ = "unseen", "read by unseen code"
    OUTPUT = "output", "output, or the state of a library"
    CONDITION = "condition", "decides a branch"
    LIBRARY = "library", "passed to a library"
    UNREAD = "unread", "stored, and not read in the workspace"
    POINTER = "pointer", "selects the memory that is accessed"
    UNUSED = "unused", "not used"

    @property
    def label(self) -> str:
        return self.value[0]

    @property
    def note(self) -> str:
        return self.value[1]

    @property
    def is_hidden(self) -> bool:
        """A statement's text does not show it. So it is listed even beside other children."""
        return self.label in ("input", "outside", "unseen", "unwritten")


@dataclass(eq=False)
class Step:
    """A statement that a value passes through, in one calling context.

    Backward it is an assignment, a `return` or an argument, and forward a use. The children of
    `total = price * count` are the assignments to `price` and to `count`, each `via` that name.
    """

    mention: Mention
    context: Context
    values: tuple[Value, ...]
    """Where in the statement the trace goes on from."""
    kind: str
    """How it is tied to its parent: data, memory, argument, return, exception, or criterion."""
    carried: bool = False
    reason: str = ""
    """Why that tie is a guess, if it is one."""
    via: str = ""
    leaf: Leaf | None = None
    has_children: bool = False
    """A glance has said so, and an expansion keeps to that."""

    @property
    def key(self) -> object:
        """Equal for steps that have the same children."""
        context = self.context
        return context.function, self.values, None if context.is_open else context.entries
