"""Finds what an extract must go on defining for the libraries that it is linked with.

A library that defines `next_tick` may name the program's `ticks`, or call its `on_error`. Nothing
tells which names it uses, and the link fails if one is missing. The C library uses none.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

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
        called = {word for word, after in pairwise(texts) if after == "("}
        for name in translation.free_names(external):
            entity = translation.scopes.lookup(name)
            if entity is None:
                if translation.stream.assumptions and name in called and not name.startswith("__"):
                    yield name
            elif entity.place and entity.place.exported and not entity.from_prelude:
                yield name
        for at in (at for at, text in enumerate(texts) if text == "extern" and at):
            yield from _declared_in_block(texts, at)


def _declared_in_block(texts: list[str], at: int) -> Iterator[str]:
    """The name in `extern int next_tick(void);`."""
    for word, after in pairwise(texts[at:]):
        if after in ("(", "[", ",", ";") and is_word(word):
            yield word
            return
