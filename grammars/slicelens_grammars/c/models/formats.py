"""What the format of a `printf` or a `scanf` adds to its model.

A model of the first kind ends in `format, ...printed` or in `format, list`, and one of the second
in `pattern, ...targets`. The names that are returned here are those of definitions in stdio.toml.
"""

import re
from collections.abc import Sequence
from typing import Final

from slicelens.ir.models import Argument, Model

_CONVERSION: Final = re.compile(r"%([-+ #'I\d.*$hljztLq]*)(.)")
_LETTERS: Final = frozenset("diouxXbBeEfFgGaAcCsSpnm%")
_PLAIN_LETTERS: Final = frozenset("diouxXbBcspn%")
_ALLOCATING: Final = re.compile(r"%[\d$]*m")
_COUNTER_SIZES: Final = (16, 32, 64)


def prints_errno(text: str) -> bool:
    """Whether the text has a `%m`, and is no format of another kind, such as `%Y-%m`."""
    letters = _letters(text)
    return "m" in letters and letters <= _LETTERS


def counts(text: str) -> bool:
    return "n" in _letters(text)


def uses(model: Model, arguments: Sequence[Argument]) -> tuple[str, ...]:
    """The process state that printing reads."""
    if model.parameters[-2:] not in (("format", "printed"), ("format", "list")):
        return ()
    text = _literal(model, arguments)
    if text is None:
        return "uses_number_format", "may_use_errno"
    found = ("uses_errno",) if "m" in _letters(text) else ()
    is_plain = all(_is_plain(*each) for each in _CONVERSION.findall(text))
    return found if is_plain else ("uses_number_format", *found)


def writes(
    model: Model, arguments: Sequence[Argument], from_settings: bool
) -> tuple[str, list[Argument]]:
    """What `%n` writes or `%ms` allocates: a definition, or "", and the pointers to give it."""
    ending = model.parameters[-2:]
    if len(ending) < 2 or (from_settings and ending != ("format", "printed")):
        return "", []
    text = _literal(model, arguments)
    pointers = [each for each in arguments[len(model.parameters) - 1 :] if each.depth]
    if ending == ("format", "list"):
        if text is None:
            return "count_passed", []
        return ("count_through" if counts(text) else ""), pointers
    if ending == ("format", "printed"):
        if text is None:
            pointers = [pointer for pointer in pointers if pointer.size in _COUNTER_SIZES]
        return ("count" if pointers and (text is None or counts(text)) else ""), pointers
    if ending == ("pattern", "targets"):
        pointers = [pointer for pointer in pointers if pointer.size in (0, 64)]
        if pointers and (text is None or _ALLOCATING.search(text)):
            return "scan_allocated", pointers
    return "", []


def _letters(text: str) -> set[str]:
    return {letter for _, letter in _CONVERSION.findall(text)}


def _is_plain(modifiers: str, letter: str) -> bool:
    """Whether the conversion gives the same text in every locale and rounding mode."""
    is_wide = letter in "cs" and "l" in modifiers
    return letter in _PLAIN_LETTERS and not is_wide and not {"'", "I"} & set(modifiers)


def _literal(model: Model, arguments: Sequence[Argument]) -> str | None:
    position = len(model.parameters) - 2
    text = arguments[position].constant if position < len(arguments) else None
    return text if isinstance(text, str) else None
