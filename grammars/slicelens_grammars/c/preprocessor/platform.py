"""The macros of the compiler and of the system's headers, as conditions see them.

They come from platform.toml, which `scripts/platform_macros.py` writes by asking gcc. A macro
counts once a header that defines it has been included, and only conditions consult it: in code,
`AF_INET6` stays a name.

What a header defines also depends on the standard and on macros such as `_GNU_SOURCE`. The table
has a few *profiles* of those. Any other mix lies between two profiles, and a macro on which they
disagree is unknown.
"""

import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Final, NamedTuple

from slicelens_grammars.c.preprocessor.definitions import Macro

COMPILER: Final = "gcc"
"""Stands in for a header where the compiler itself defines a macro."""

PROFILES: Final = {
    "a": "-std=c89",
    "b": "-std=c99",
    "c": "-std=c17",
    "d": "-std=c99 -D_POSIX_C_SOURCE=200809L",
    "e": "-std=c17 -D_POSIX_C_SOURCE=200809L",
    "f": "-std=gnu89",
    "g": "-std=gnu17",
    "h": "-std=gnu89 -D_GNU_SOURCE",
    "i": "-std=gnu17 -D_GNU_SOURCE",
    "j": "-std=gnu2x -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 -O2 -D_FORTIFY_SOURCE=2",
}
C99: Final = 199901
C11: Final = 201112
C17: Final = 201710

FEATURES: Final = "platform features"
"""A hidden macro whose own name is the letters of the profiles that may apply. The first header of
the C library fixes them."""
INCLUDED: Final = Macro("", None, "")

_DEFAULT_FEATURES: Final = ("_DEFAULT_SOURCE", "_BSD_SOURCE", "_SVID_SOURCE")
_OTHER_FEATURES: Final = ("_XOPEN_SOURCE", "_POSIX_SOURCE", "_ISOC99_SOURCE", "_ISOC11_SOURCE")
_EXTENSIONS: Final = ("_LARGEFILE_SOURCE", "_LARGEFILE64_SOURCE", "_XOPEN_SOURCE_EXTENDED")
_RARE_EXTENSIONS: Final = (
    *("_ISOC2X_SOURCE", "_FILE_OFFSET_BITS", "_FORTIFY_SOURCE", "__STDC_WANT_LIB_EXT2__"),
    *("__STDC_WANT_IEC_60559_BFP_EXT__", "__STDC_WANT_IEC_60559_TYPES_EXT__"),
)


class Meaning(NamedTuple):
    """What a condition can tell of a name. None stands for unknown."""

    defined: bool | None
    value: str | None = None
    """An integer, with `u` after it if it is unsigned."""


class _Definition(NamedTuple):
    value: str | None
    profiles: dict[str, str]
    """For each header that gives the macro this value, the profiles under which it does."""


class Table(NamedTuple):
    macros: dict[str, list[_Definition]]
    headers: frozenset[str]
    instruction_sets: tuple[str, ...]
    """The macros that options such as `-march` add."""
    feature_tests: dict[str, bool]
    """The answers to `__has_attribute(unused)` and the like."""


@cache
def table() -> Table:
    data = tomllib.loads(Path(__file__).with_name("platform.toml").read_text("utf-8"))
    macros: dict[str, list[_Definition]] = {}
    for group in data["group"]:
        profiles = {}
        for word in group["headers"].split():
            header, _, letters = word.partition(":")
            profiles[header] = letters or "".join(PROFILES)
        for word in group["macros"].split():
            name, _, value = word.partition("=")
            macros.setdefault(name, []).append(_Definition(value or None, profiles))
    tests = dict.fromkeys(data["supported"].split(), True)
    tests |= dict.fromkeys(data["unsupported"].split(), False)
    headers = frozenset(data["headers"].split())
    return Table(macros, headers, tuple(data["instruction_sets"].split()), tests)


def included(header: str) -> str:
    """A hidden macro that means `INCLUDED` once the header has been."""
    return f"platform {header}"


def fixes_features(header: str) -> bool:
    """Whether it is the C library's, and not the compiler's like <stddef.h>."""
    return any(header in each.profiles for each in table().macros["__GLIBC__"])


@cache
def features(profiles: frozenset[str]) -> Macro:
    """The meaning of `FEATURES`."""
    return Macro("".join(sorted(profiles)), None, "")


def meaning_of(
    name: str, look_up: Callable[[str], Macro | None], profiles: Callable[[], frozenset[str]]
) -> Meaning:
    """`look_up` gives the hidden macros, and `profiles` those that may apply."""
    values: set[str | None] = set()
    certain: set[str] = set()
    for value, by_header in table().macros[name]:
        for header, letters in by_header.items():
            marker = INCLUDED if header == COMPILER else look_up(included(header))
            if marker is None:
                continue
            surely = None not in marker.alternatives
            if surely and len(letters) == len(PROFILES):
                return Meaning(True, value)
            if not profiles().isdisjoint(letters):
                values.add(value)
                certain.update(letters * surely)
    if not values:
        return Meaning(False)
    if not certain >= profiles():
        return Meaning(None)
    return Meaning(True, values.pop() if len(values) == 1 else None)


def profiles_for(
    defined: Callable[[str], bool | None], number: Callable[[str], int]
) -> frozenset[str]:
    """The nearest profiles below and above the present feature macros, as <features.h> reads them.
    `number` is 0 for a macro that is not certain to be a plain number."""
    version = number("__STDC_VERSION__")
    age = 0 if version < C99 else 1 if version < C11 else 2
    gnu, strict = defined("_GNU_SOURCE"), defined("__STRICT_ANSI__")
    default = set(map(defined, _DEFAULT_FEATURES))
    posix, others = defined("_POSIX_C_SOURCE"), set(map(defined, _OTHER_FEATURES))
    is_posix_2008 = number("_POSIX_C_SOURCE") >= 200809 or number("_XOPEN_SOURCE") >= 700
    if gnu:
        least = "hhi"[age]
    elif True in default or {strict, posix, *others} == {False}:
        least = "ffg"[age]
    else:
        least = "ade"[age] if is_posix_2008 else "abc"[age]
    if version > C17 or any(defined(name) is not False for name in _RARE_EXTENSIONS):
        most = "j"
    elif {gnu, *others, *map(defined, _EXTENSIONS)} != {False}:
        most = "i"
    elif default != {False} or (not strict and not posix):
        most = "g"
    else:
        most = "abc"[age] if posix is False else "dde"[age]
    return frozenset((least, most))


def constant(name: str) -> int | None:
    """The value of a macro that is the same integer wherever it is defined."""
    values = {each.value for each in table().macros.get(name, ())}
    value = values.pop() if len(values) == 1 else None
    return None if value is None else int(value.rstrip("u"))
