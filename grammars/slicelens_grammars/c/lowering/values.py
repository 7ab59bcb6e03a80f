"""What expressions lower to: values, and the locations that hold them."""

from typing import Final

from slicelens.ir.details import Span, Tokens
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.types import Type

VARIABLE: Final = 0  # An IR variable, or a part of one.
MEMORY: Final = 1
TEMPORARY: Final = 2  # A value that is stored nowhere, such as a call's result.


class Value:
    """An rvalue: the IR node that computes it, its C type, and its value if that is a constant.

    `2 + 3` is `Value(node, INT, constant=5)`.
    """

    __slots__ = ("byte_loads", "constant", "node", "string", "type")

    def __init__(self, node: int, kind: Type, constant: int | None = None) -> None:
        self.node = node
        self.type = kind
        self.constant = constant
        self.string: str | None = None
        """The text of a string literal, which is never written and so needs no memory."""
        self.byte_loads: tuple[int, ...] = ()
        """The loads that this integer is an unchanged copy of. If it is stored again, as in a
        hand-written `memcpy`, they may be moving part of a pointer."""


class Location:
    """Where an lvalue is. Each member or index that follows narrows it in place.

    s.a[2]      VARIABLE    `node` is the IR variable of s, and `keys` is ("a", "2")
    p->b        MEMORY      `node` is the value of p, and `offset` and `bits` are those of b
    p->a[i]     MEMORY      `inexact_range` is all of a, and `index_nodes` holds the value of i
    f().b       TEMPORARY   `node` is the value
    """

    __slots__ = (
        "any_type",
        "array",
        "bits",
        "constant",
        "entity",
        "field",
        "in_union",
        "index_nodes",
        "inexact_range",
        "keys",
        "member",
        "mode",
        "node",
        "offset",
        "spans",
        "string",
        "tokens",
        "type",
        "union_has_pointers",
        "volatile",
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
        self.index_nodes: tuple[int, ...] = ()
        """The indices and array lengths that decide which element it is."""
        self.keys: tuple[str, ...] = ()
        """The path to it inside an IR variable."""
        self.spans: tuple[Span, ...] = ()
        """The expressions that name it and what contains it: `s`, `s.a` and `s.a[2]`. Each becomes
        a criterion for the access."""
        self.string: str | None = None

        # In memory, all in bits from the pointer.
        self.offset = 0
        self.bits: int | None = None
        """A member's size, which for a bit-field is not its type's."""
        self.inexact_range: tuple[int, int] | None = None
        """The offset and size of what it is somewhere inside, if its own offset is not known."""
        self.array: tuple[int, int] | None = None
        """The outermost array that it is an element of, with no struct in between."""
        self.member = ""
        """The `Member.prefix_digest` of the innermost member that it is in."""
        self.field = ""
        """That member as `record.member`. Inside a union, the member that the union is."""
        self.in_union = False
        """It is inside a union, so it may be accessed as any type."""
        self.any_type = False
        """It is a word of some object that may be of any type, as in a checksum."""
        self.union_has_pointers = False
        """It is inside a union that holds pointers."""
        self.volatile = kind.volatile
        self.constant: int | None = None
        """The pointer's value, in `offsetof`."""
