"""The answer to "what can this change affect?"."""

from typing import NamedTuple

from slicelens.files.documents import Document
from slicelens.ir.details import Span
from slicelens.queries.results import Remark, Slice


class Affected(NamedTuple):
    """A function, or the initialiser of a variable."""

    name: str
    document: Document
    span: Span
    distance: int
    """In steps from the changed code, which has 0."""
    grade: str
    is_test: bool
    runs_change: bool
    """It holds changed code, or calls it, directly or not. Others are affected through data."""


class Impact(NamedTuple):
    changes: list[tuple[Document, Span]]
    """Where the code differs. A span is empty where text was only deleted."""
    functions: list[Affected]
    """Nearest first."""
    removed: list[Remark]
    """The functions that are gone, each with its name and its place in the old text."""
    complete: bool
    assumptions: list[Remark]
    """Those about the change come first, and then those of the slice."""
    frontier: list[Remark]
    slice: Slice | None
    """None if no code that remains is affected."""
