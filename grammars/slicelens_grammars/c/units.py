"""Splits a translation unit into `Unit`s: the definitions that are lowered and cached one by one.

A definition in an included file belongs to that file's own units, as long as it means the same when
that file is read alone. Otherwise (a header used as a template, or one outside the workspace) this
file gets a *copy*, whose text is the `#include` line.

    #define T int
    #include "stack.h"      `T pop(void)` depends on T, so this file gets a copy of `pop`
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import Final, NamedTuple

from slicelens.ir.details import GLOBAL, Place, Span
from slicelens.ir.function import Note
from slicelens.ir.language import Outline, Unit
from slicelens_grammars.c import types
from slicelens_grammars.c.aliases import aliases
from slicelens_grammars.c.names import TYPE, Entity
from slicelens_grammars.c.preprocessor.stream import OUTSIDE_MAIN_FILE
from slicelens_grammars.c.syntax.externals import External
from slicelens_grammars.c.tokens import readable
from slicelens_grammars.c.translation import TranslationUnit, digest
from slicelens_grammars.c.unseen_uses import UnseenUse, unseen_uses

UNSEEN_USES: Final = "the macro calls at file scope"
"""The name of the unit that hands `FileUnits.used_unseen` to unseen code, and links the names in
`FileUnits.aliased`. It has no text, so the calls themselves are never dimmed."""


class FileUnits(NamedTuple):
    """A file's outline, and the definitions behind each of its units. A unit has several if one
    macro call or `#include` makes them all."""

    translation: TranslationUnit
    outline: Outline
    definitions: dict[int, list[External]]
    """By the start of their unit."""
    used_unseen: tuple[Place, ...] = ()
    aliased: tuple[tuple[Place, Place], ...] = ()
    """Pairs of names for one variable."""


def split_into_units(
    translation: TranslationUnit, standalone: Callable[[str], TranslationUnit | None]
) -> FileUnits:
    """`standalone` gives an included file as it reads alone, if it is in the workspace."""
    stream = translation.stream
    if translation.refusal:
        return FileUnits(translation, Outline((), refusal=translation.refusal), {})
    copies = _copies(translation, standalone)
    groups: list[tuple[int, int, list[External]]] = []
    for external in translation.definitions:
        if translation.is_in_main_file(external) or external.first in copies:
            start, end = _span(translation, external.first, external.end)
            members = [external]
            while groups and start < groups[-1][1]:
                earlier_start, earlier_end, earlier = groups.pop()
                start, end = min(start, earlier_start), max(end, earlier_end)
                earlier += members
                members = earlier
            groups.append((start, end, members))
    units = [_unit(translation, *group) for group in groups]
    uses = [u for u in unseen_uses(translation) if not _is_outside_main_file(translation, u.first)]
    used = tuple(dict.fromkeys(place for use in uses for place in use.declared + use.undeclared))
    aliased = tuple((a.place, a.target) for a in aliases(translation) if a.place.kind == GLOBAL)
    if used or aliased:
        units.insert(0, Unit(UNSEEN_USES, 0, 0, digest([UNSEEN_USES, *map(repr, used + aliased)])))
    damaged = [
        Note(*_span(translation, first, end), "this declaration is not understood")
        for first, end in translation.damaged
        if not _is_outside_main_file(translation, first)
    ]
    outline = Outline(
        units,
        stream.source.comments,
        stream.inactive,
        [*stream.assumptions, *(_assumption(translation, use) for use in uses)],
        list(dict.fromkeys([*stream.approximations, *damaged])),
        inactive_switches=stream.inactive_switches,
    )
    definitions = {start: members for start, _, members in groups}
    return FileUnits(translation, outline, definitions, used, aliased)


def _assumption(translation: TranslationUnit, use: UnseenUse) -> Note:
    names = dict.fromkeys(place.name.rpartition(":")[2] for place in use.declared or use.undeclared)
    named = ", ".join(f"`{name}`" for name in names)
    message = f"what this defines is not known, so any unknown code may use {named}"
    return Note(*_span(translation, use.first, use.end), message)


def directives_in(translation: TranslationUnit, unit: Unit) -> list[Span]:
    spans = translation.stream.directives
    return spans[bisect_left(spans, (unit.start, 0)) : bisect_left(spans, (unit.end, 0))]


def _is_outside_main_file(translation: TranslationUnit, index: int) -> bool:
    return translation.stream.run_of(index).include == OUTSIDE_MAIN_FILE


def _span(translation: TranslationUnit, first: int, end: int) -> Span:
    while first < end - 1 and _is_outside_main_file(translation, first):
        first += 1
    while first < end - 1 and _is_outside_main_file(translation, end - 1):
        end -= 1
    one, other = translation.stream.span(first), translation.stream.span(end - 1)
    return min(one[0], other[0]), max(one[1], other[1])


def _unit(translation: TranslationUnit, start: int, end: int, members: list[External]) -> Unit:
    words = [translation.environment, translation.stream.source.text[start:end]]
    for external in members:
        words += translation.words(external)
    name = next(declared.name for declared in members[0].declared if declared.defines)
    return Unit(readable(name), start, end, digest(words))


def _copies(
    translation: TranslationUnit, standalone: Callable[[str], TranslationUnit | None]
) -> set[int]:
    """The first tokens of the included definitions that this file must lower itself."""
    included = [
        external
        for external in translation.definitions
        if not translation.is_in_main_file(external)
        and not _is_outside_main_file(translation, external.first)
    ]
    if not included:
        return set()
    words = {e.first: set(translation.words(e)) for e in translation.definitions}
    names = {e.first: {d.name for d in e.declared if d.defines} for e in included}
    copies = {e.first for e in included if not _reads_the_same(translation, e, standalone)}
    # A definition that names a copy must be copied too, or it would call the standalone version.
    grown = bool(copies)
    while grown:
        copied = set().union(*(names[first] for first in copies))
        more = {first for first in names if first not in copies and words[first] & copied}
        copies |= more
        grown = bool(more)
    # Of the copies, those that are static and never named are left out.
    kept = {
        e.first for e in included if e.first in copies and _is_used_from_outside(translation, e)
    }
    pending = [first for first in words if first not in names or first in kept]
    by_name: dict[str, list[int]] = {}
    for first in copies:
        for name in names[first]:
            by_name.setdefault(name, []).append(first)
    while pending:
        for name in words[pending.pop()] & by_name.keys():
            pending += by_name[name]
            kept.update(by_name.pop(name))
    return kept


def _is_used_from_outside(translation: TranslationUnit, external: External) -> bool:
    entities = [translation.scopes.lookup(declared.name) for declared in external.declared]
    return any(
        e is not None and (e.used_implicitly or (e.place and e.place.exported)) for e in entities
    )


def _reads_the_same(
    translation: TranslationUnit,
    external: External,
    standalone: Callable[[str], TranslationUnit | None],
) -> bool:
    """Whether an included definition has the same tokens, with the same meanings, when its own file
    is read alone."""
    other = standalone(translation.file_of(external))
    if other is None:
        return False
    texts = translation.texts(external)
    if not any(other.texts(e) == texts for e in other.by_name.get(external.declared[0].name, ())):
        return False
    ours, theirs = translation.scopes.lookup, other.scopes.lookup
    words = set(texts)
    if "struct" in words or "union" in words:
        words |= {f"tag {word}" for word in words}
    differing = {word for word in words if not _mean_the_same(ours(word), theirs(word))}
    return not differing or differing.isdisjoint(translation.free_names(external))


def _mean_the_same(ours: Entity | None, theirs: Entity | None) -> bool:
    """Whether a name's two bindings agree. Knowing less, such as a size, is no disagreement: the
    file that knows less is lowered conservatively."""
    if ours is None or ours is theirs:
        return True
    if theirs is None:
        return ours.kind == TYPE or (ours.place is not None and ours.place.exported)
    sizes = {types.size_of(entity.type) for entity in (ours, theirs)} - {None}
    return len(sizes) < 2 and (ours.number, ours.place) == (theirs.number, theirs.place)
