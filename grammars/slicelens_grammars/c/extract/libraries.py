"""Finds what an extract must go on defining for the libraries that it is linked with.

A library that defines `next_tick` may name the program's `ticks`, or call its `on_error`. Nothing
tells which names it uses, and the link fails if one is missing. The C library uses none.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise

from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import MalformedError, closer_of
from slicelens_grammars.c.tokens import is_word
from slicelens_grammars.c.translation import TranslationUnit


def exports_for_libraries(
    translations: Iterable[TranslationUnit], is_standard: Callable[[str], bool]
) -> set[str]:
    """Every exported name, if the program uses one that neither it nor the C library defines."""
    exported: set[str] = set()
    imported: set[str] = set()
    for translation in translations:
        imported.update(_imports(translation))
        for external in translation.definitions:
            for declared in external.declared:
                entity = translation.scopes.lookup(declared.name)
                if declared.defines and entity and entity.place and entity.place.exported:
                    exported.add(declared.name)
    return set() if all(map(is_standard, imported - exported)) else exported


def _imports(translation: TranslationUnit) -> Iterator[str]:
    """An undeclared function is taken for one of the system's, unless a header is missing."""
    for external in filter(translation.is_in_main_file, translation.definitions):
        texts = translation.texts(external)
        called = _called(texts)
        for name in translation.free_names(external):
            entity = translation.scopes.lookup(name)
            if entity is None:
                if translation.stream.assumptions and name in called and not name.startswith("__"):
                    yield name
            elif entity.place and entity.place.exported and not entity.from_prelude:
                yield name
        for at in range((external.body or external.end) - external.first, len(texts)):
            if texts[at] == "extern":
                yield from _declared_in_block(texts, at)


def _called(texts: list[str]) -> set[str]:
    """The words before a parenthesis, but not that of `__attribute__((aligned(8)))`."""
    called, resume = set(), 0
    for at, (word, after) in enumerate(pairwise(texts)):
        if after == "(" and at >= resume:
            called.add(word)
            if keywords.SPECIFIERS.get(word) == keywords.ATTRIBUTE:
                with suppress(MalformedError):
                    resume = closer_of(texts, at + 1)
    return called


def _declared_in_block(texts: list[str], at: int) -> Iterator[str]:
    """The name in `extern int next_tick(void);`."""
    for word, after in pairwise(texts[at:]):
        if after in ("(", "[", ",", ";") and is_word(word):
            yield word
            return
