"""What the runners of both languages offer."""

from typing import NamedTuple, Protocol

from soundness.subject import Subject


class CompileError(Exception):
    """The message is what the compiler said."""


class Run(NamedTuple):
    output: str
    problem: str = ""
    """Why the run did not end normally."""

    def values(self, tag: str) -> list[str]:
        prefix = f"{tag} "
        return [line[len(prefix) :] for line in self.output.split("\n") if line.startswith(prefix)]


class Runner(Protocol):
    def run(self, subject: Subject) -> list[Run]:
        """Compile, or raise `CompileError`, and run once for each input.

        The same files are not compiled twice in a row.
        """

    def is_defined(self, subject: Subject) -> bool:
        """Whether a slower, checked build sees no undefined behaviour on any input."""

    def close(self) -> None: ...


TIMED_OUT = Run("", "did not end")
