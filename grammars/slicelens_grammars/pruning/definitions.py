"""Which functions, variables and types have to stay because kept text names them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from slicelens_grammars.pruning.edits import Edit, remove_from_list


@dataclass(eq=False)
class Definition:
    """Something that can be removed as a whole."""

    start: int
    end: int
    names: Sequence[str]
    """It stays if any of these is mentioned, and what it is inside of stays."""
    needed: bool
    """It stays whenever what it is inside of does."""
    inside: "Definition | None" = None
    mentions: set[str] = field(default_factory=set)
    edits: list[Edit] = field(default_factory=list)
    listed: bool = False
    """One of the declarators in a declaration, so a comma goes with it."""
    removal: list[Edit] | None = None
    """How it goes, if not simply as an item."""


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
