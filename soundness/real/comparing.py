"""What a slice promises about a mutation, and whether a run kept that promise."""

from collections.abc import Sequence
from enum import Enum
from itertools import zip_longest

from soundness.real.sites import Kind, Site
from soundness.real.trials import Event, Trace


class Check(Enum):
    """The value is what must hold of the criterion's values."""

    DIMMED = "the same over the whole run"
    VALUE = "the same in the mutated call, for as long as both runs have any"
    REACH = "the same in the mutated call"


MAY_BE_MUTATED = {
    Check.DIMMED: ("dimmed",),
    Check.VALUE: ("dimmed", "carried", "reach"),
    Check.REACH: ("dimmed", "carried"),
}
CONTROL_GRADE = {Check.DIMMED: "carried", Check.VALUE: "value", Check.REACH: "reach"}
"""The lowest grade that the check promises nothing about. Mutating it should often fail."""


class Outcome(Enum):
    SAME = "same"
    NO_VALUES = "no values"
    """The criterion was not reached, so there was nothing to compare."""
    STOPPED = "stopped"
    """The mutant crashed, was undefined or did not end, and had not differed until then."""
    THROUGH_THE_DRIVER = "through the driver"
    """The driver gave the library other arguments, and the mutant had not differed until then."""
    DIFFERS = "differ"


def values(events: Sequence[Event], criterion: Site, call: int) -> list[str]:
    return [each.value for each in events if each.site == criterion and call in (0, each.call)]


def compare(
    check: Check, criterion: Site, call: int, original: Sequence[Event], mutant: Trace
) -> Outcome:
    expected, found = values(original, criterion, call), values(mutant.events, criterion, call)
    shared = min(len(expected), len(found))
    if check is Check.VALUE:
        expected, found = expected[:shared], found[:shared]
    if mutant.stopped and found == expected[: len(found)]:
        return Outcome.STOPPED
    if found == expected:
        return Outcome.SAME if found else Outcome.NO_VALUES
    if check is Check.DIMMED and _driver_differs_first(criterion, original, mutant.events):
        return Outcome.THROUGH_THE_DRIVER
    return Outcome.DIFFERS


def _driver_differs_first(criterion: Site, *runs: Sequence[Event]) -> bool:
    """Whether the runs part at what the driver hands in. A value that is missing from one of them,
    with the same arguments so far, is the library's doing."""
    relevant = (
        [
            (site, value)
            for site, _, value in run
            if site == criterion or site.kind is Kind.HANDED_IN
        ]
        for run in runs
    )
    first = next(pair for pair in zip_longest(*relevant) if pair[0] != pair[1])
    return all(event is None or event[0] != criterion for event in first)
