"""The constraints of Galindo, Krinke, Pérez and Silva, "Field-Sensitive Program Slicing".

A walk carries a stack of keys that says which part of a value it is after. Backward through

    z = {{8}, a};  c = z.list.head;

the two reads open `head` and `list`, the outer braces close `list` and block `a`, and the inner
ones close `head` and reach the 8. A forward walk swaps opening and closing.

`EXCEPT` is not in the paper, whose language has no assignment: after `p.x = v` the old `p` flows
on as every field but `x`.
"""

from typing import Final

from slicelens.ir.details import ANY_KEY

Stack = tuple[str, ...]
"""The top comes first, so what the papers call a suffix of a stack is a prefix here."""

EMPTY: Final = 0
ASTERISK: Final = 1
BASE: Final = 2  # An asterisk on a base pointer or an index, which thin slices do not follow.
OPEN: Final = 3
CLOSE: Final = 4
EXCEPT: Final = 5

IDENTITY: Final = "\0identity"
"""The key of a field that no record has: dispatch and null checks need none of the real ones."""

Edge = tuple[int, int, str]
"""The node at the far end, the constraint, and its key."""

MAXIMUM_DEPTH: Final = 12
"""A backstop. Dropping the bottom of a stack only asks for more of the value."""


def traverse(stack: Stack, constraint: int, key: str) -> Stack | None:
    """Table 1 of the paper. None where the edge cannot be walked."""
    if constraint == EMPTY:
        return stack
    if constraint == OPEN:
        return (key, *stack[: MAXIMUM_DEPTH - 1])
    if not stack or constraint <= BASE:
        return ()
    if constraint == CLOSE:
        return stack[1:] if keys_match(stack[0], key) else None
    return None if stack[0] == key != ANY_KEY else stack


def keys_match(first: str, second: str) -> bool:
    return first == second or ANY_KEY in (first, second)


def mirrored(constraint: int) -> int:
    return CLOSE if constraint == OPEN else OPEN if constraint == CLOSE else constraint
