"""The only module that calls slicelens. It loads a program once for all its criteria."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from slicelens.slicing.options import Options
from slicelens.workspace.extraction import extract
from slicelens.workspace.languages import find_language
from slicelens.workspace.queries import answer
from slicelens.workspace.workspace import Workspace
from soundness.mutation import Span
from soundness.subject import Criterion, Subject


class Slices:
    def __init__(self, subject: Subject, workspace: Workspace, options: Options) -> None:
        self._subject = subject
        self._workspace = workspace
        self._options = options
        self._names = {
            str(Path(workspace.root, name)): name for name in subject.files if find_language(name)
        }

    def dimmed(self, criterion: Criterion) -> dict[str, Sequence[Span]]:
        """What an editor would fade, in every file of the program."""
        queries = self._workspace.queries(
            [self._workspace.criterion(str(criterion))], self._options
        )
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
def open_slices(subject: Subject, jumps: str) -> Iterator[Slices]:
    with TemporaryDirectory(prefix="soundness-") as folder:
        subject.write(Path(folder))
        with closing(Workspace(folder)) as workspace:
            yield Slices(subject, workspace, Options(jumps=jumps))


def _in_characters(data: bytes, spans: Sequence[Span]) -> Sequence[Span]:
    if data.isascii():
        return spans
    return [(len(data[:start].decode()), len(data[:end].decode())) for start, end in spans]
