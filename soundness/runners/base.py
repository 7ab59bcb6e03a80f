"""What the runners of both languages offer."""

from itertools import chain
from typing import NamedTuple, Protocol

from soundness.subject import OUTSIDE_CALL, Subject

NEXT_PROCESS = "@process"
"""The line before the output of each child process."""


class CompileError(Exception):
    """The message is what the compiler said."""


class Run(NamedTuple):
    output: str
    problem: str = ""
    """Why the run did not end normally."""

    @property
    def has_forked(self) -> bool:
        return f"\n{NEXT_PROCESS}\n" in self.output

    def values(self, tag: str) -> list[str]:
        prefix = f"{tag} "
        return [line[len(prefix) :] for line in self.output.split("\n") if line.startswith(prefix)]

    def values_by_call(self, tag: str) -> list[list[str]]:
        """Split where each call from outside begins. A program with a `main` has one part."""
        return [Run(part).values(tag) for part in self.output.split(f"{OUTSIDE_CALL}\n")]


def in_shared_calls(one: list[list[str]], other: list[list[str]]) -> tuple[list[str], list[str]]:
    """The values of two runs, in the calls from outside that both begin.

    That an `exit` prevents later calls from outside is no dependence. What it prevents in its own
    call is one, so that call still counts in full.
    """
    count = min(len(one), len(other))
    return list(chain(*one[:count])), list(chain(*other[:count]))


class Runner(Protocol):
    def run(self, subject: Subject) -> list[Run]:
        """Compile, or raise `CompileError`, and run once for each input.

        The same files are not compiled twice in a row.
        """

    def is_defined(self, subject: Subject) -> bool:
        """Whether a slower, checked build sees no undefined behaviour on any input."""

    def close(self) -> None: ...


TIMED_OUT = Run("", "did not end")
