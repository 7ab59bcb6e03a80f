"""The syntax tree of the effect language. Each kind is given as `(parts) name`."""

from collections.abc import Iterator
from typing import Final, NamedTuple

# Expressions.
NAME: Final = "name"  # () name
CONSTANT: Final = "0"  # ()
STATE: Final = "@"  # () name
NEW: Final = "new"  # (*methods) type
EITHER: Final = "|"  # (*values)
COMPUTED: Final = "+"  # (*values)
CONTENTS: Final = "*"  # (pointer)
ELEMENT: Final = "[0]"  # (pointer)
BYTES: Final = "[:]"  # (pointer, count)
FIELD: Final = "."  # (pointer) field
CLOSURE: Final = ".."  # (pointer) field
CALLBACK: Final = "()"  # (function, *arguments)
OPTIONAL_CALLBACK: Final = "?()"  # (function, *arguments)
METHOD: Final = ".()"  # (receiver, *arguments) method
OVERRIDE: Final = "?.()"  # (receiver, *arguments) method
DEFINED: Final = "defined"  # (*arguments) the definition
BUILT_IN: Final = "built-in"  # (*arguments) its name

# Statements. An expression on its own is one too.
BIND: Final = "bind"  # (value) name
ASSIGN: Final = "assign"  # (value) name
STORE: Final = "store"  # (place, value)
RETURN: Final = "return"  # (value)
IF: Final = "if"  # (guard, *statements)
REPEAT: Final = "repeat"  # (guard, *statements)
LATER: Final = "later"  # (*statements)
TRY: Final = "try"  # (*statements, handler)
CATCH: Final = "catch"  # (*statements) the name of the exception
HALT: Final = "halt"  # ()
YIELD: Final = "yield"  # ()
THROW: Final = "throw"  # (*exception) type
FAIL: Final = "fail"  # () type
DECLARE: Final = "method"  # (*statements) method, with `parameters`

PLACES: Final = (CONTENTS, ELEMENT, BYTES, FIELD)
BUILT_INS: Final = {"read": 1, "inside": 1, "escape": 1, "if_null": 2, "foreign": 0, "unknown": 0}
"""With the least number of arguments of each."""


class Term(NamedTuple):
    """A node of the syntax tree.

    `return p` is `Term(RETURN, (Term(NAME, name="p"),))`.
    """

    kind: str
    parts: tuple["Term", ...] = ()
    name: str = ""
    parameters: tuple[str, ...] = ()


class Model(NamedTuple):
    """The parsed effects of one function."""

    parameters: tuple[str, ...]
    variadic: bool
    """The last parameter stands for any one of the remaining arguments."""
    statements: tuple[Term, ...]
    reassigned: frozenset[str]
    """The names that are assigned more than once, and so need an IR variable."""
    mentioned: frozenset[str]
    """The names that the effects use."""
    reads_unmentioned: bool = True
    """What a parameter points to is read unless the effects name the parameter."""


def walk(terms: tuple[Term, ...]) -> Iterator[Term]:
    for term in terms:
        yield term
        yield from walk(term.parts)
