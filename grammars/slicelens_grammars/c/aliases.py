"""Finds the declarations that give a function or a variable a second name for the linker.

extern int level __attribute__((alias("depth")));       `level` and `depth` are one variable
int open_file(void) __asm__("open_file_v2");
"""

from collections.abc import Iterator
from itertools import takewhile
from typing import Final, NamedTuple

from slicelens.ir.details import Place
from slicelens_grammars.c.tokens import is_string, readable
from slicelens_grammars.c.translation import TranslationUnit

# An `ifunc` names the function that returns the real one.
_NAMING: Final = frozenset(("alias", "weakref", "ifunc", "asm"))


class Alias(NamedTuple):
    """A declaration's range of tokens, what it declares, and what that stands for."""

    first: int
    end: int
    name: str
    target_name: str
    place: Place
    target: Place


def aliases(translation: TranslationUnit) -> Iterator[Alias]:
    texts, lookup = translation.stream.texts, translation.scopes.lookup
    for external in filter(translation.is_in_main_file, translation.externals):
        shared = texts[external.first : external.specifiers.end]
        for declared in external.declared:
            name = _other_name(shared + texts[declared.first : declared.declarator.end])
            entity, other = lookup(declared.name), lookup(name)
            if name and name != declared.name and entity and entity.place:
                undeclared = Place(readable(name), entity.place.kind, exported=True)
                target = (other and other.place) or undeclared
                yield Alias(external.first, external.end, declared.name, name, entity.place, target)


def _other_name(texts: list[str]) -> str:
    for at, text in enumerate(texts):
        if text.strip("_") in _NAMING and texts[at + 1 : at + 2] == ["("]:
            parts = takewhile(is_string, texts[at + 2 :])
            if name := "".join(part[1:-1] for part in parts):
                return name
    return ""
