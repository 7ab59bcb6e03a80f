"""Keeps a traversal inside some functions."""

from collections.abc import Callable

from slicelens.slicing.walk import NO_FUNCTION


class TooWideError(Exception):
    pass


class Fence:
    """Without limits, it lets a traversal into every function."""

    def __init__(self) -> None:
        self.inside: set[int] | None = None
        self.barred = NO_FUNCTION
        """A function that is not entered, even if it is inside."""
        self.held: dict[int, list[Callable[[], None]]] = {}
        """For each function outside, the steps into it that wait for `widen`."""
        self.most_functions: int | None = None
        self.edges_left: int | None = None
        self.entered: set[int] = set()

    def count(self, function: int) -> None:
        """Note a walk in the function. Raises if the traversal now spans too many."""
        self.entered.add(function)
        if self.most_functions is not None and len(self.entered) > self.most_functions:
            raise TooWideError

    def spend(self, edges: int) -> None:
        if self.edges_left is not None:
            self.edges_left -= edges
            if self.edges_left < 0:
                raise TooWideError

    def is_open(self, function: int) -> bool:
        return function != self.barred and (self.inside is None or function in self.inside)

    def hold(self, function: int, step: Callable[[], None]) -> None:
        if function != self.barred:
            self.held.setdefault(function, []).append(step)

    def widen(self) -> bool:
        """Take in the functions that were reached, and say whether there were any."""
        held, self.held = self.held, {}
        if self.inside is not None:
            self.inside.update(held)
        for steps in held.values():
            for step in steps:
                step()
        return bool(held)
