"""The only module that calls slicelens. It loads a program once for all its criteria."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

from slicelens.extraction.reduce import extract
from slicelens.files.languages import find_language
from slicelens.memory.instances import Effort
from slicelens.queries.query import answer, queries_for
from slicelens.queries.results import FileSlice
from slicelens.runtime.monitor import Monitor
from slicelens.slicing.options import Options
from slicelens.workspace import Workspace
from soundness.mutation import Span, Spans
from soundness.subject import Criterion, Subject

# The engine gives up precision at limits that only large programs reach. Lowering them lets small
# programs test what it does beyond.
_LOW_LIMITS = {
    "memory.call_graph.TANGLE_SIZE": 0,
    "memory.call_graph._WIDEST_SUMMARISED": 1,
    "memory.inclusion._OFFSETS_PER_OBJECT": 2,
    "memory.points_to._EFFORTS": (Effort(1 << 60, 2, 0, 0, tells_escaped_apart=False),),
    "memory.sources._MOST_SITES": 8,
    "memory.unseen._MOST_SOURCES": 3,
    "slicing.summaries._BOUNDARY_DEPTH": 1,
    "slicing.core_traversal.LEAST_WALKS": 1,
    "slicing.core_traversal.FIRST_BATCH": 1,
    "slicing.function_scope.LONG_FUNCTION": 1,
    "slicing.slicer.MOST_FUNCTIONS_GRADED": 3,
    "graphs.healing._SEARCH_LIMIT": 5,
}


class Graded(NamedTuple):
    """What an answer says can be changed. The text that it keeps as context has grades too."""

    dimmed: Spans
    not_reach: Spans
    """What is `carried` or dimmed."""
    not_value: Spans
    reach: Spans


class Slices:
    def __init__(self, subject: Subject, workspace: Workspace, options: Options) -> None:
        self._subject = subject
        self._workspace = workspace
        self._options = options
        self._names = {
            str(Path(workspace.root, name)): name
            for name in subject.workspace_files
            if find_language(name)
        }

    def dimmed(self, *places: object, forward: bool = False) -> dict[str, Sequence[Span]]:
        """What an editor would fade, in every file of the program."""
        files = self._answer(places, self._options._replace(forward=forward))
        return {name: _in_characters(file, file.dimmed) for name, file in files.items()}

    def inactive(self, place: object) -> Spans:
        """The code that the preprocessor leaves out."""
        if not any("#if" in text for text in self._subject.files.values()):
            return {}
        files = self._answer([place], self._options)
        return {name: _in_characters(file, file.inactive) for name, file in files.items()}

    def graded(
        self,
        place: object,
        *,
        forward: bool = False,
        function_scope: bool = False,
        provisional: bool = False,
    ) -> Graded:
        options = self._options._replace(forward=forward, function_scope=function_scope)
        files = self._answer([place], options, provisional)

        def spans(*grades: str, dimmed: bool = True) -> Spans:
            return {
                name: _in_characters(
                    file,
                    [span for g in grades for span in file.grades[g] + file.context_grades[g]]
                    + (file.dimmed if dimmed else []),
                )
                for name, file in files.items()
            }

        return Graded(
            spans(), spans("carried"), spans("carried", "reach"), spans("reach", dimmed=False)
        )

    def _answer(
        self, places: Sequence[object], options: Options, provisional: bool = False
    ) -> dict[str, FileSlice]:
        self._workspace.monitor.provisional = provisional
        try:
            criteria = [self._workspace.criterion(str(place)) for place in places]
            result = answer(queries_for(self._workspace, criteria, options), include=self._names)
        finally:
            self._workspace.monitor.provisional = False
        if result.complete == provisional:
            raise RuntimeError(f"the slice is not {'provisional' if provisional else 'complete'}")
        files = {file.document.path: file for file in result.files}
        return {name: files[path] for path, name in self._names.items() if path in files}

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
        replace(subject, files=subject.workspace_files).write(Path(folder))
        workspace = stack.enter_context(closing(Workspace(folder, monitor=Monitor())))
        yield Slices(subject, workspace, Options(jumps=jumps))


def _in_characters(file: FileSlice, spans: Sequence[Span]) -> Sequence[Span]:
    data = file.document.data
    if data.isascii():
        return spans
    return [(len(data[:start].decode()), len(data[:end].decode())) for start, end in spans]
