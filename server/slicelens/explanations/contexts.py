"""The calls by which a trace came into a function, so that it leaves by the same ones."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from slicelens.slicing.program import Site

_ANY = -1


class Entry(NamedTuple):
    """A way into `callee`: the `CALL` node `call` of `caller`."""

    callee: int
    caller: int
    call: int


class Context(NamedTuple):
    """A set of call stacks, as the union of their calls. That stays finite under recursion, and
    small where many paths of calls lead to one store.

    In `main() { a = id(1); b = id(2); }`, a trace from `a` is in `id` with the context of the first
    call, so the parameter leads to `1` alone. A trace that starts in `id` has an *open* context,
    and the parameter leads to both.
    """

    function: int
    entries: frozenset[Entry]

    @staticmethod
    @lru_cache(maxsize=1 << 14)
    def open(function: int) -> "Context":
        return Context(function, frozenset([Entry(function, _ANY, _ANY)]))

    @staticmethod
    def among(function: int, entries: Iterable[Entry]) -> "Context":
        """Of these entries, those on a way to the function."""
        by_callee: dict[int, list[Entry]] = {}
        for entry in entries:
            by_callee.setdefault(entry.callee, []).append(entry)
        kept = by_callee.pop(function, [])
        for entry in kept:
            kept += by_callee.pop(entry.caller, ())
        return Context(function, frozenset(kept))

    @property
    def is_open(self) -> bool:
        """Any call may have led here."""
        return Entry(self.function, _ANY, _ANY) in self.entries

    def descend(self, call: int, callee: int) -> "Context":
        return Context(callee, self.entries | {Entry(callee, self.function, call)})

    def joined(self, other: "Context") -> "Context":
        return Context(self.function, self.entries | other.entries)

    def callers(self) -> list[tuple[Site, "Context"]]:
        """The calls that are known to have led here, each with its own context."""
        return [
            ((caller, call), Context.among(caller, self.entries))
            for callee, caller, call in sorted(self.entries)
            if callee == self.function and caller != _ANY
        ]
