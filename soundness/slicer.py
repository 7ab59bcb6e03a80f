"""The only module that calls slicelens. It loads a program once for all its criteria."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from slicelens.extraction.reduce import extract
from slicelens.files.languages import find_language
from slicelens.memory.instances import Effort
from slicelens.queries.query import answer, queries_for
from slicelens.slicing.options import Options
from slicelens.workspace import Workspace
from soundness.mutation import Span
from soundness.subject import Criterion, Subject

# The engine gives up precision at limits that only large programs reach. Lowering them lets small
# programs test what it does beyond.
_LOW_LIMITS = {
    "memory.call_graph.TANGLE_SIZE": 0,
    "memory.call_graph._WIDEST_SUMMARISED": 1,
    "memory.inclusion._OFFSETS_PER_OBJECT": 2,
    "memory.points_to._EFFORTS": (Effort(1 << 60, 2, 0, 0, tells_escaped_apart=False),),
    "slicing.summaries._BOUNDARY_DEPTH": 1,
    "slicing.core_traversal.LEAST_WALKS": 1,
    "slicing.core_traversal.FIRST_BATCH": 1,
    "graphs.healing._SEARCH_LIMIT": 5,
}


class Slices:
    def __init__(self, subject: Subject, workspace: Workspace, options: Options) -> None:
        self._subject = subject
        self._workspace = workspace
        self._options = options
        self._names = {
            str(Path(workspace.root, name)): name for name in subject.files if find_language(name)
        }

    def dimmed(self, *places: object, forward: bool = False) -> dict[str, Sequence[Span]]:
        """What an editor would fade, in every file of the program."""
        criteria = [self._workspace.criterion(str(place)) for place in places]
        queries = queries_for(self._workspace, criteria, self._options._replace(forward=forward))
        result = answer(queries, include=self._names)
        if not result.complete:
            raise RuntimeError("the slice is not complete")
        return {
            self._names[file.document.path]: _in_characters(file.document.data, file.dimmed)
            for file in result.files
            if file.document.path in self._names
        }

    def extract(self, criterion: Criterion) -> dict[str, str]:
        criteria = [self._workspace.criterion(str(criterion))]
        texts = extract(self._workspace, criteria, self._options).texts
        reduced = {name: texts[path].decode() for path, name in self._names.items()}
        return {**self._subject.files, **reduced}


@contextmanager
def open_slices(subject: Subject, jumps: str, low_limits: bool = False) -> Iterator[Slices]:
    with ExitStack() as stack:
        for name, limit in _LOW_LIMITS.items() if low_limits else ():
            stack.enter_context(patch(f"slicelens.{name}", limit))
        folder = stack.enter_context(TemporaryDirectory(prefix="soundness-"))
        subject.write(Path(folder))
        workspace = stack.enter_context(closing(Workspace(folder)))
        yield Slices(subject, workspace, Options(jumps=jumps))


def _in_characters(data: bytes, spans: Sequence[Span]) -> Sequence[Span]:
    if data.isascii():
        return spans
    return [(len(data[:start].decode()), len(data[:end].decode())) for start, end in spans]
