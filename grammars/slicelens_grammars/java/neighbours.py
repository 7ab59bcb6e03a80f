"""How code that runs on the JVM, but is not analysed, names Java's methods and fields."""

import re
from collections.abc import Set

from slicelens.ir.language import Neighbours
from slicelens_grammars.words import words_in

# What Java's own syntax calls, and then the operators of Kotlin, Groovy and Scala.
_SYNTAX = (
    "<init> toString iterator hasNext next close equals hashCode compareTo contains invoke call"
    " get set getAt putAt apply update unapply foreach map flatMap withFilter getValue setValue"
    " plus minus times multiply div rem mod inc dec not unaryMinus negative leftShift rightShift"
    " plusAssign minusAssign rangeTo asBoolean isCase"
)
_CALLED_BY_SYNTAX = frozenset(_SYNTAX.split())
_ACCESSOR = r"(?:get|set|is)([A-Z].*)"


def names_in(path: str, text: bytes) -> set[str]:
    return words_in(text)


def is_named(symbol: str, names: Set[str]) -> bool:
    """A member counts by its name alone, since the type of a receiver is seldom spelled. One that
    is used without a name, such as `p.Box.<init>(int)`, counts if its class is named."""
    owner, _, member = symbol.partition("(")[0].rpartition(".")
    if all(part in names for part in member.split("$")):
        return True
    if member in _CALLED_BY_SYNTAX and re.split(r"[.$]", owner)[-1] in names:
        return True
    # In Kotlin and Groovy, `box.size` calls `getSize` or `setSize`, and `isOpen` has `setOpen`.
    accessor = re.fullmatch(_ACCESSOR, member)
    return accessor is not None and not names.isdisjoint(_properties(accessor[1]))


def _properties(capitalised: str) -> list[str]:
    """`URLPath` is the property `URLPath` in Groovy, and `urlPath` in Kotlin."""
    lowered = re.sub(r"^[A-Z](?:[A-Z](?![a-z]))*", lambda start: start[0].lower(), capitalised)
    return [capitalised, lowered, f"is{capitalised}"]


NEIGHBOURS = Neighbours((".kt", ".scala", ".groovy", ".clj", ".aj", ".jsp"), names_in, is_named)
