"""What the hover shows of a value: the first level of its two traces, and its conditions."""

from typing import NamedTuple

from slicelens.explanations.mentions import Mention
from slicelens.explanations.trace import Tracer
from slicelens.queries.query import Query

MOST_OF_A_KIND = 5
_MOST_GUESSES = 2
_MOST_CONDITIONS = 3


class Neighbour(NamedTuple):
    mention: Mention
    outcome: str = ""
    """Of a condition, what it must be: "is true"."""
    note: str = ""
    """If the value begins or ends there, how."""
    guessed: bool = False


class Neighbours(NamedTuple):
    nearest: list[Neighbour]
    more: bool = False
    """There are others."""


class Surroundings(NamedTuple):
    """The nearest dependences of a criterion.

        a = read(); if (ok) b = a + 1; use(b);

    For the second `a`, the source is `a = read()`, the guard is `ok`, and the use is `use(b)`.
    """

    sources: Neighbours
    guards: Neighbours
    uses: Neighbours
    complete: bool


def surroundings(query: Query) -> Surroundings:
    backward, forward = (
        Tracer(query._replace(options=query.options._replace(forward=forward)))
        for forward in (False, True)
    )
    conditions = backward.conditions(backward.root, _MOST_CONDITIONS + 1) if backward.root else []
    guards = [Neighbour(each.tested, each.outcome) for each in conditions[:_MOST_CONDITIONS]]
    return Surroundings(
        _first_level(backward),
        Neighbours(guards, len(conditions) > len(guards)),
        _first_level(forward),
        backward.complete,
    )


def _first_level(tracer: Tracer) -> Neighbours:
    """Guesses are shown only where nothing is sure."""
    root = tracer.root
    if root is None:
        return Neighbours([])
    found = tracer.children(root, MOST_OF_A_KIND)
    if found.leaf is not None:
        own = Neighbour(root.mention, "", found.leaf.note, bool(found.reason))
        return Neighbours([own] if found.leaf.is_hidden else [])
    shown = [step for step in found.steps if not step.reason] or found.steps[:_MOST_GUESSES]
    nearest = [
        Neighbour(step.mention, "", step.leaf.note if step.leaf else "", bool(step.reason))
        for step in shown
    ]
    return Neighbours(nearest, found.omitted > 0 or len(shown) < len(found.steps))
