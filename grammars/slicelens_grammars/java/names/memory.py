"""Remembers answers together with the files that they were drawn from."""

from collections.abc import Callable
from typing import Any, Final, NamedTuple, TypeVar

from slicelens.ir.language import Dependency

Answer = TypeVar("Answer")


class Guess(NamedTuple):
    """A choice that could not be settled. Each unit that relies on it reports it."""

    message: str


_UNDER_WAY: Final = (None, frozenset[Dependency | Guess]())


class Memory:
    """`consulted` gains the same files whether an answer is computed or recalled."""

    def __init__(self) -> None:
        self.consulted: set[Dependency | Guess] = set()
        self._cycles = 0

    def recall(
        self,
        table: dict[Any, Any],
        key: object,
        compute: Callable[..., Answer],
        *arguments: Any,
        in_a_cycle: Any = None,
    ) -> Answer:
        """A question that leads back to itself is answered there with `in_a_cycle`."""
        entry = table.get(key)
        answer: Answer
        if entry is _UNDER_WAY:
            self._cycles += 1
            answer = in_a_cycle
        elif entry is not None:
            answer, files = entry
            self.consulted |= files
        else:
            outer, cycles = self.consulted, self._cycles
            self.consulted = files = set()
            table[key] = _UNDER_WAY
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
