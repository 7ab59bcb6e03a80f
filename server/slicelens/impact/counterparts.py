"""Pairs the units, functions and nodes of a file's old version with those of its new one."""

import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from slicelens.files.documents import Document
from slicelens.impact.alignment import align
from slicelens.indexing.code_at import lowered_units
from slicelens.indexing.linked_program import LinkedFile
from slicelens.ir.details import Call, Cell, Detail, Place, Raise, Shift
from slicelens.ir.language import Unit
from slicelens.slicing.body import Body

Item = TypeVar("Item")

_POSITION_IN_SYMBOL = re.compile(r"[=#]\d+")
"""Initialisers, and locals of one name, are numbered. A new one renumbers those after it."""


class Lowered(NamedTuple):
    """A unit with its text and its functions."""

    document: Document
    unit: Unit
    bodies: Sequence[Body]


class Symbols:
    """Spells the symbols of both versions alike. Those of private names hold their file's path."""

    def __init__(self, renamed: Mapping[str, str]) -> None:
        """`renamed` has the new path by the old, both relative to their root."""
        self._renamed = renamed

    def stable(self, symbol: str) -> str:
        for old, new in self._renamed.items():
            symbol = symbol.replace(f"@{old}", f"@{new}")
            if symbol.startswith(f"{old}:"):
                symbol = new + symbol.removeprefix(old)
        return _POSITION_IN_SYMBOL.sub("", symbol)

    def meaning(self, detail: Detail) -> Hashable:
        """What an instruction refers to, without the numbers and offsets that other edits move."""
        if isinstance(detail, Call):
            return self.stable(detail.name), detail.kind, self.stable(detail.receiver_type)
        if isinstance(detail, Place):
            return self.stable(detail.name)
        if isinstance(detail, Cell):
            return self.stable(detail.name), detail.kind, detail.shared, _member(detail.field)
        if isinstance(detail, Shift):
            return _member(detail.field)
        if isinstance(detail, Raise):
            return detail.explicit
        return self.stable(detail) if isinstance(detail, str) else None


def _member(field: str) -> str:
    """A struct with no tag is named by its first members, which may be what has changed."""
    return field.rpartition(".")[2]


def pair_units(
    old: LinkedFile | None, new: LinkedFile | None, symbols: Symbols
) -> Iterator[tuple[Lowered | None, Lowered | None]]:
    """By symbol, and what is left by name: a method whose parameters change stays itself."""
    olds, news = (
        [Lowered(file.document, *each) for each in lowered_units(file)] if file else []
        for file in (old, new)
    )
    return _pair(
        olds,
        news,
        lambda each: symbols.stable(each.bodies[0].function.symbol),
        lambda each: each.unit.name,
    )


def pair_bodies(old: Lowered, new: Lowered, symbols: Symbols) -> Iterator["Counterpart"]:
    pairs = _pair(
        old.bodies,
        new.bodies,
        lambda body: symbols.stable(body.function.symbol),
        lambda body: body.function.name,
    )
    for one, other in pairs:
        if one is not None and other is not None:
            yield Counterpart(old, one, new, other, symbols)


def _pair(
    olds: Sequence[Item], news: Sequence[Item], *keys: Callable[[Item], str]
) -> Iterator[tuple[Item | None, Item | None]]:
    for key in keys:
        waiting: dict[str, list[Item]] = {}
        for item in olds:
            waiting.setdefault(key(item), []).append(item)
        unpaired = []
        for item in news:
            if same := waiting.get(key(item)):
                yield same.pop(0), item
            else:
                unpaired.append(item)
        olds, news = [item for items in waiting.values() for item in items], unpaired
    yield from ((item, None) for item in olds)
    yield from ((None, item) for item in news)


class Counterpart:
    """One function in both versions."""

    def __init__(
        self, old_unit: Lowered, old: Body, new_unit: Lowered, new: Body, symbols: Symbols
    ) -> None:
        self.old = old
        self.new = new
        self._units = old_unit, new_unit
        self._symbols = symbols

    @cached_property
    def has_same_instructions(self) -> bool:
        """As it has after a change to a literal or an operator. Its dependences are the same."""
        one, other = self.old.function, self.new.function
        return one is other or (
            one.details == other.details and one.ops == other.ops and one.operands == other.operands
        )

    @cached_property
    def descriptions(self) -> tuple[list[Hashable], list[Hashable]]:
        """For each node of each version, what it does and its text."""
        return self._describe(self._units[0], self.old), self._describe(self._units[1], self.new)

    @cached_property
    def nodes(self) -> Mapping[int, int]:
        """The new number of each node that stayed."""
        if self.has_same_instructions:
            return {node: node for node in range(len(self.old.function.ops))}
        return align(*self.descriptions)

    def _describe(self, lowered: Lowered, body: Body) -> list[Hashable]:
        function, meaning = body.function, self._symbols.meaning
        text = lowered.document.data[lowered.unit.start : lowered.unit.end]
        return [
            (op, meaning(detail), b"".join(text[tokens[0] : tokens[1]].split()) if tokens else b"")
            for op, detail, tokens in zip(
                function.ops, function.details, function.tokens, strict=True
            )
        ]
