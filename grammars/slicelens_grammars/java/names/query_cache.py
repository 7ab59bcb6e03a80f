"""Caches the answers of name resolution, each with the files that it depends on."""

from collections.abc import Callable
from typing import Any, Final, NamedTuple, TypeVar

from slicelens.ir.language import Dependency

Answer = TypeVar("Answer")


class Guess(NamedTuple):
    """A choice among equally good classes, reported by each unit that relies on it."""

    message: str


_IN_PROGRESS: Final = (None, frozenset[Dependency | Guess]())


class QueryCache:
    """Memoises queries, and tracks their dependencies.

    A query adds the files that it reads to `consulted`. If the ancestors of `A` were found by
    reading `B.java`, a later cache hit adds `B.java` again. So the dependencies of a unit are the
    same whatever was lowered before it.
    """

    def __init__(self) -> None:
        self.consulted: set[Dependency | Guess] = set()
        self._cycles = 0

    def cached(
        self,
        table: dict[Any, Any],
        key: object,
        compute: Callable[..., Answer],
        *arguments: Any,
        in_a_cycle: Any = None,
    ) -> Answer:
        """`compute(*arguments)`, cached in `table`. A cyclic query gets `in_a_cycle`."""
        entry = table.get(key)
        answer: Answer
        if entry is _IN_PROGRESS:
            self._cycles += 1
            answer = in_a_cycle
        elif entry is not None:
            answer, files = entry
            self.consulted |= files
        else:
            outer, cycles = self.consulted, self._cycles
            self.consulted = files = set()
            table[key] = _IN_PROGRESS
            try:
                answer = compute(*arguments)
            finally:
                del table[key]
                outer |= files
                self.consulted = outer
            # An answer that met a cycle depends on where the cycle was entered.
            if cycles == self._cycles:
                table[key] = answer, files
        return answer
