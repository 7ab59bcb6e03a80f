"""What is to be checked of a program, and what came of it."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from soundness.subject import Subject

REBUILT_CHECKS = ("extraction", "mutation", "forward")
"""Each compiles programs of its own."""
SWITCHED_CHECKS = ("grades", "function", "provisional", "forward-grades")
"""All share one program with switches."""
CHECKS = REBUILT_CHECKS + SWITCHED_CHECKS


class Plan(NamedTuple):
    jumps: str = "ppdg"
    checks: tuple[str, ...] = CHECKS
    criteria: int = 3
    mutants: int = 1
    """For each criterion. The first has one more, with its dimmed statements erased. With
    switches, it multiplies the calls and the mutants of each."""
    low_limits: bool = False

    @property
    def name(self) -> str:
        return self.jumps + "-low-limits" * self.low_limits


class Failure(NamedTuple):
    check: str
    kind: str
    """`mismatch`, `compile` or `error`, which is a fault in the slicer, contained or not."""
    tag: str
    detail: str
    evidence: Subject | None = None
    """The extracted or mutated program."""


@dataclass
class Verdict:
    skipped: str = ""
    """Why the program itself is no use as a test."""
    criteria: int = 0
    values: int = 0
    """How many the original gave at the criteria."""
    mutants: int = 0
    """Those that ended normally on some input, and so were compared."""
    discarded_mutants: int = 0
    changes: int = 0
    undimmed_shares: list[float] = field(default_factory=list)
    extracted_shares: list[float] = field(default_factory=list)
    switched: Counter[str] = field(default_factory=Counter)
    """Counts of the checks with switches: see `campaign.summarise`."""
    failures: list[Failure] = field(default_factory=list)


def describe_difference(expected: list[str], found: list[str]) -> str:
    """Shows a few values, from the first that differs."""
    pairs = enumerate(zip_longest(expected, found))
    first = next((index for index, (one, other) in pairs if one != other), 0)
    shown = slice(first, first + 6)
    return f"after {first} equal values, expected {expected[shown]}, got {found[shown]}"
