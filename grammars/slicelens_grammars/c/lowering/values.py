"""What expressions lower to: values, and the locations that hold them."""

from typing import Final

from slicelens.ir.details import Span, Tokens
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.types import Type

VARIABLE: Final = 0  # An IR variable, or a part of one.
MEMORY: Final = 1
TEMPORARY: Final = 2  # A value that is stored nowhere, such as a call's result.


class Value:
    __slots__ = ("byte_loads", "constant", "node", "string", "type")

    def __init__(self, node: int, kind: Type, constant: int | None = None) -> None:
        self.node = node
        self.type = kind
        self.constant = constant
        self.string: str | None = None
        """The text of a string literal, which is never written and so needs no memory."""
        self.byte_loads: tuple[int, ...] = ()
        """The loads that this number is an unchanged copy of. It may be part of a pointer."""


class Location:
    """Where an lvalue is. Each member or index that follows narrows it in place."""

    __slots__ = (
        "array",
        "bits",
        "constant",
        "entity",
        "guides",
        "keys",
        "member",
        "mode",
        "node",
        "offset",
        "pointers",
        "punned",
        "raw",
        "spans",
        "string",
        "tokens",
        "type",
        "volatile",
        "window",
    )

    def __init__(
        self, mode: int, node: int, kind: Type, tokens: Tokens = (), entity: Entity | None = None
    ) -> None:
        self.mode = mode
        self.node = node
        """The IR variable, the pointer or the value."""
        self.type = kind
        self.tokens = tokens
        """What lights up with an access."""
        self.entity = entity
        """The variable that it is in, if that is named."""
        self.guides: tuple[int, ...] = ()
        self.keys: tuple[str, ...] = ()
        self.spans: tuple[Span, ...] = ()
        """The texts that name it and the wholes around it. They become criteria for an access."""
        self.string: str | None = None

        # In memory, all in bits from the pointer.
        self.offset = 0
        self.bits: int | None = None
        """A member's size, which for a bit-field is not its type's."""
        self.window: tuple[int, int] | None = None
        """The offset and size of what it is somewhere inside, if its own offset is not known."""
        self.array: tuple[int, int] | None = None
        """The outermost array that it is an element of, with no struct in between."""
        self.member = ""
        self.punned = False
        """It is inside a union, so it may be accessed as any type."""
        self.raw = False
        """It is a word of some object that may be of any type, as in a checksum."""
        self.pointers = False
        """It is inside a union that holds pointers."""
        self.volatile = kind.volatile
        self.constant: int | None = None
        """The pointer's value, in `offsetof`."""
