"""The answer to a slicing request, in byte offsets."""

from dataclasses import dataclass, field
from typing import NamedTuple

from slicelens.files.documents import Document
from slicelens.indexing.criteria import Criterion
from slicelens.ir.details import Span
from slicelens.ir.language import Unit


class Remark(NamedTuple):
    """A message about a piece of a file."""

    document: Document
    span: Span
    message: str

    @property
    def order(self) -> tuple[str, Span, str]:
        return self.document.path, self.span, self.message


@dataclass(slots=True)
class FileSlice:
    """Each list is sorted, and `ranges`, `context`, `dimmed` and `inactive` do not overlap."""

    document: Document
    ranges: list[Span]
    context: list[Span]
    dimmed: list[Span]
    inactive: list[Span]
    functions: list[Unit]
    """The units with code in the slice."""
    shown: list[Span]
    """What the answer speaks of: the whole file, or in function scope the criteria's units."""
    grades: dict[str, list[Span]]
    """`ranges` again, by grade."""
    context_grades: dict[str, list[Span]]
    """The `context` that only code of the grade `reach` needs, or only that of `carried`."""
    function_grades: list[str]
    """Parallel to `functions`: the highest grade in each."""
    distances: list[int | None] = field(default_factory=list)
    """Parallel to `functions`: how many calls from a criterion's function, if calls lead there."""
    is_test: bool = False
    added: list[Span] | None = None
    encoded: dict[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The members of the JSON form that depend on the position encoding alone. Copies share it."""


@dataclass(slots=True)
class Slice:
    criteria: list[Criterion]
    files: list[FileSlice]
    """Sorted by path."""
    complete: bool
    assumptions: list[Remark]
    edges_traversed: int
    functions_built: int = 0
    milliseconds: float = 0
    frontier: list[Remark] = field(default_factory=list)
    """The functions that lie just beyond the depth, each with its name."""
    ids: list[int] = field(default_factory=list)
    """In a union, parallel to `criteria`."""
