"""Finds the functions, variables and types that must stay because kept text names them.

It is a mark phase, as in a garbage collector: the roots are the `needed` definitions, and the edges
go from a definition's `mentions` to the definitions with those `names`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from slicelens_grammars.pruning.edits import Edit, remove_from_list


@dataclass(eq=False)
class Definition:
    """Text that can be removed as a whole, such as a function, a field or one declarator.

    `int a = f(), b;` is three: the declaration, and `a` and `b`, which are `inside` it and
    `listed`. `a` mentions `f`.
    """

    start: int
    end: int
    names: Sequence[str]
    """It stays if one of these is mentioned, provided that `inside` stays."""
    needed: bool
    """It stays even if nothing mentions it, provided that `inside` stays."""
    inside: "Definition | None" = None
    mentions: set[str] = field(default_factory=set)
    """The names in what is left of its text."""
    edits: list[Edit] = field(default_factory=list)
    """The edits that prune it, if it stays."""
    listed: bool = False
    """One of the declarators in a declaration, so a comma goes with it."""
    removal: list[Edit] | None = None
    """The edits that remove it, if deleting its span is not right."""


def find_survivors(definitions: Iterable[Definition]) -> set[Definition]:
    """The definitions that are needed, and those that they mention, and so on."""
    by_name: dict[str, list[Definition]] = {}
    members: dict[Definition, list[Definition]] = {}
    pending: list[Definition] = []
    for definition in definitions:
        for name in definition.names:
            by_name.setdefault(name, []).append(definition)
        if definition.needed:
            pending.append(definition)

    survivors: set[Definition] = set()
    mentioned: set[str] = set()
    while pending:
        definition = pending.pop()
        if definition.inside is not None and definition.inside not in survivors:
            members.setdefault(definition.inside, []).append(definition)
        elif definition not in survivors:
            survivors.add(definition)
            pending += members.pop(definition, ())
            for name in definition.mentions - mentioned:
                pending += by_name.get(name, ())
            mentioned |= definition.mentions
    return survivors


def final_edits(definitions: Iterable[Definition], survivors: set[Definition]) -> list[Edit]:
    """The edits that prune the survivors and remove the other definitions."""
    edits: list[Edit] = []
    lists: dict[Definition | None, list[tuple[int, int, bool]]] = {}
    for definition in definitions:
        if definition.inside is not None and definition.inside not in survivors:
            continue
        start, end, stays = definition.start, definition.end, definition in survivors
        if stays:
            edits += definition.edits
        if definition.listed:
            lists.setdefault(definition.inside, []).append((start, end, stays))
        elif not stays:
            removal = definition.removal
            edits += [Edit(start, end, item=True)] if removal is None else removal
    for elements in lists.values():
        edits += remove_from_list(elements)
    return edits
