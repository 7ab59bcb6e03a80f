"""A program under test, and the places where it prints the value of a criterion."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

OUTSIDE_CALL = "@call"
"""The line that a driver prints before each call of a library."""
_OBSERVATION = re.compile(
    r'(?:printf\("(?P<c>@\d+) %l*[du]\\n", (?:\(long\)\s*)?|println\("(?P<java>@\d+) " \+ )'
    r"(?P<text>[^;]+)\);"
)


class Criterion(NamedTuple):
    """An expression whose every value is printed on a line that begins with `tag`."""

    tag: str
    file: str
    line: int
    """From 1."""
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.text}"


@dataclass(frozen=True)
class Subject:
    name: str
    language: str
    files: Mapping[str, str]
    inputs: tuple[tuple[str, ...], ...] = (("0",), ("5",), ("22",), ("1003",))
    """The command-line arguments of each run."""
    include_folders: tuple[str, ...] = ()
    frozen: str | None = None
    """A pattern for text that must not be mutated, because it keeps the program defined."""
    unseen: tuple[str, ...] = ()
    """The files that are compiled, but kept out of the slicer's workspace."""
    switches: str = ""
    """The setting of the mutations that are compiled in: see `soundness.switches`."""

    @property
    def workspace_files(self) -> dict[str, str]:
        return {name: text for name, text in self.files.items() if name not in self.unseen}

    @property
    def is_library(self) -> bool:
        """Whether `main` is outside the workspace."""
        return any(re.search(r"\bmain\(", self.files[name]) for name in self.unseen)

    @property
    def criteria(self) -> list[Criterion]:
        """Read from the text, so that they stay right while a program is shrunk."""
        return [
            Criterion(found["c"] or found["java"], file, number, found["text"])
            for file, text in sorted(self.files.items())
            for number, line in enumerate(text.split("\n"), 1)
            if (found := _OBSERVATION.search(line))
        ]

    def span_of(self, criterion: Criterion) -> tuple[int, int]:
        lines = self.files[criterion.file].split("\n")[: criterion.line]
        start = "\n".join(lines).rindex(f"{criterion.text});")
        return start, start + len(criterion.text)

    def write(self, folder: Path) -> None:
        for name, text in self.files.items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
