"""What the format of a `printf` or a `scanf` adds to its model.

A model of the first kind ends in `format, ...printed` or in `format, list`, and one of the second
in `pattern, ...targets`. The names that are returned here are those of definitions in stdio.toml.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Final

from slicelens.ir.models import Argument, Model

_CONVERSION: Final = re.compile(r"%([-+ #'I\d.*$hljztLq]*)(.)")
_LETTERS: Final = frozenset("diouxXbBeEfFgGaAcCsSpnm%")
_PLAIN_LETTERS: Final = frozenset("diouxXbBcspn%")
_ALLOCATING: Final = re.compile(r"%[\d$]*m")
_COUNTER_SIZES: Final = (16, 32, 64)
_POINTER_SIZES: Final = (0, 64)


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
) -> Iterator[tuple[str, list[Argument]]]:
    """What `%n`, `%p` and `%ms` do: each a definition, with the pointers to give it."""
    ending = model.parameters[-2:]
    if len(ending) < 2 or (from_settings and ending != ("format", "printed")):
        return
    text = _literal(model, arguments)
    letters = _letters(text or "")
    pointers = [each for each in arguments[len(model.parameters) - 1 :] if each.depth]
    if ending == ("format", "list"):
        if text is None:
            yield "count_passed", []
        elif "n" in letters:
            yield "count_through", pointers
    elif ending == ("format", "printed") and pointers:
        if "n" in letters:
            yield "count", pointers
        elif text is None and (counters := [p for p in pointers if p.size in _COUNTER_SIZES]):
            yield "count", counters
        if "p" in letters and not from_settings:
            yield "print_pointers", pointers
    elif ending == ("pattern", "targets"):
        pointers = [pointer for pointer in pointers if pointer.size in _POINTER_SIZES]
        if pointers and (text is None or _ALLOCATING.search(text)):
            yield "scan_allocated", pointers
        if pointers and "p" in letters:
            yield "scan_pointers", pointers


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
