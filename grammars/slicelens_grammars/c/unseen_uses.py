"""Finds what is named by the macro calls at file scope that could not be expanded.

    #include <bsd/sys/tree.h>                   is not found
    RB_GENERATE(shelf, item, link, order);      defines functions that call `order`

Such a macro may define anything, so all that it names may be used by code that we do not see. The
same goes for a declaration that is not understood, for `asm` at file scope, and for an alias of a
function, whose calls are unknown calls.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from slicelens.ir.details import FUNCTION, GLOBAL, Place
from slicelens_grammars.c.aliases import aliases
from slicelens_grammars.c.names import looks_like_macro
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.externals import External
from slicelens_grammars.c.tokens import is_string, is_word, readable, words_of
from slicelens_grammars.c.translation import TranslationUnit

_NOT_BEFORE_A_NAME: Final = frozenset((".", "->", "struct", "union", "enum"))
_NESTING: Final = {"(": 1, "{": 1, "[": 1, ")": -1, "}": -1, "]": -1}


class UnseenUse(NamedTuple):
    """A range of tokens that is not understood, and the functions and variables that it names."""

    first: int
    end: int
    words: list[str]
    declared: list[Place]
    undeclared: list[Place]
    """What the macro may itself define: `DEFINE_COUNTER(hits)` makes the variable `hits`."""


def unseen_uses(translation: TranslationUnit) -> list[UnseenUse]:
    stream, found = translation.stream, []
    for first, end in _ranges(translation):
        stands_alone = translation.macro_calls_alone.get(first) == end
        run = stream.run_of(first)
        # A header reports its own calls. Only what is private to this file is beyond it.
        in_header = run.include is not None and run.source.path.endswith((".h", ".H"))
        words = list(dict.fromkeys(_words(stream.texts[first:end], stands_alone)))
        use = UnseenUse(first, end, words, [], [])
        for word in words:
            entity = translation.scopes.lookup(word)
            if entity and not entity.defined and stream.texts[first : first + 2] == [word, "("]:
                continue  # The macro itself, which was taken for a prototype.
            if entity is None and stands_alone and not in_header:
                use.undeclared.extend(Place(readable(word), k, True) for k in (GLOBAL, FUNCTION))
            elif entity and entity.place and not (in_header and entity.place.exported):
                use.declared.append(entity.place)
        if use.declared or use.undeclared:
            found.append(use)
    for first, end, name, target_name, place, target in aliases(translation):
        if place.kind == FUNCTION:
            found.append(UnseenUse(first, end, [name, target_name], [target, place], []))
    return found


def _ranges(translation: TranslationUnit) -> Iterator[tuple[int, int]]:
    """The text between the declarations, a macro call at a time, and the calls inside them."""
    stream, position = translation.stream, 0
    runs = zip(stream.starts, stream.runs, strict=True)
    own_text = next((start for start, run in runs if run.include is None), len(stream.texts))
    for external in translation.externals:
        if position < external.first:
            yield from _between_declarations(translation, position, external.first)
        position = external.end
        if external.first >= own_text and stream.run_of(external.first).include is None:
            yield from _inside_declaration(stream.texts, external)
    yield from _between_declarations(translation, position, len(stream.texts))


def _between_declarations(
    translation: TranslationUnit, at: int, end: int
) -> Iterator[tuple[int, int]]:
    texts, alone = translation.stream.texts, translation.macro_calls_alone
    while at < end:
        first, at = at, alone.get(at, at + 1)
        while first not in alone and at < end and at not in alone and texts[at - 1] != ";":
            at += 1
        if texts[first] not in keywords.STATIC_ASSERT:
            yield first, at


def _inside_declaration(texts: list[str], external: External) -> Iterator[tuple[int, int]]:
    """Calls that were taken for a type or an attribute: `static TIMER(expire) timer;`."""
    declarators = [(d.declarator.name or 0, d.declarator.end) for d in external.declared]
    own_names = {name for name, _ in declarators}
    for at, end in ((external.first, external.specifiers.end), *declarators):
        depth = start = 0
        for position in range(at, end):
            text = texts[position]
            if text == "(" and not depth:
                start = position if _is_call(texts, position - 1, position - 1 in own_names) else 0
            depth += _NESTING.get(text, 0)
            if text == ")" and not depth and start:
                yield start - 1, position + 1
                start = 0


def _is_call(texts: list[str], name: int, is_declared: bool) -> bool:
    """What seems to be declared is a call too in `int HOOK(tick, on_tick);`, and in
    `HANDLER(tick) { ... }`, whose body unknown code may then run."""
    if not is_declared:
        return is_word(texts[name]) and texts[name] not in keywords.KEYWORDS
    return looks_like_macro(texts[name]) and texts[name + 3 : name + 4] in ([","], [")"])


def _words(texts: list[str], is_call: bool) -> Iterator[str]:
    """Without members and tags. Of a call that stands alone, only its arguments."""
    first = texts.index("(") if is_call else 0
    for before, text in zip(["", *texts][first:], texts[first:], strict=False):
        if is_string(text) and texts[0] in keywords.ASM:
            yield from (word.lstrip("$") for word in words_of(text[1:-1].replace("\\", " ")))
        elif is_word(text) and text not in keywords.KEYWORDS and before not in _NOT_BEFORE_A_NAME:
            yield text
