"""Asks slicelens how a function-scope slice draws each site of the function."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from slicelens.indexing.criteria import Criterion
from slicelens.queries.query import answer, queries_for
from slicelens.queries.results import FileSlice
from slicelens.slicing.options import GRADES, Options
from slicelens.workspace import Workspace
from soundness.real.sites import Site, is_driver
from soundness.subject import Subject

ANSWERS = ("complete", "provisional")
WITHOUT_GUARDS = "thin"
"""A slice that drops every guard, to show that the checks notice."""


class Grader:
    def __init__(self, workspace: Workspace, jumps: str) -> None:
        self._workspace = workspace
        self._options = Options(function_scope=True, jumps=jumps)

    def accepts(self, site: Site) -> bool:
        """Whether selecting the site gives just that expression. Within a macro it may not."""
        return self._criterion(site) is not None

    def grades(self, criterion: Site, sites: Sequence[Site], kind: str) -> dict[Site, str]:
        """A grade, or "dimmed". `kind` is one of `ANSWERS`, or `WITHOUT_GUARDS`."""
        found = self._criterion(criterion)
        assert found is not None
        self._workspace.monitor.provisional = kind == "provisional"
        options = self._options._replace(thin=kind == WITHOUT_GUARDS)
        result = answer(queries_for(self._workspace, [found], options))
        if result.complete == (kind == "provisional"):
            raise RuntimeError(f"asked for a {kind} answer, but `complete` is {result.complete}")
        (file,) = result.files
        return _highest_grades(file, sites)

    def _criterion(self, site: Site) -> Criterion | None:
        path = Path(self._workspace.root, site.file)
        span = _in_bytes(self._workspace.admit(path).data.decode(), site)
        found = self._workspace.finder(path).in_selection(*span)
        return found if found and not found.whole and found.span == span else None


@contextmanager
def open_grader(subject: Subject, jumps: str) -> Iterator[Grader]:
    """The driver stays outside the workspace, so a library is sliced as code with no `main`."""
    files = {name: text for name, text in subject.files.items() if not is_driver(name)}
    with TemporaryDirectory(prefix="real-") as folder, closing(Workspace(folder)) as workspace:
        replace(subject, files=files).write(Path(folder))
        yield Grader(workspace, jumps)


def _highest_grades(file: FileSlice, sites: Sequence[Site]) -> dict[Site, str]:
    """A site counts as its brightest character does, context included."""
    colours = bytearray(len(file.document.data))
    coats = [("value", file.context), *file.context_grades.items(), *file.grades.items()]
    for grade, spans in coats:
        for start, end in spans:
            colours[start:end] = bytes([len(GRADES) - GRADES.index(grade)]) * (end - start)
    names = ("dimmed", *reversed(GRADES))
    text = file.document.data.decode()
    return {site: names[max(colours[slice(*_in_bytes(text, site))])] for site in sites}


def _in_bytes(text: str, site: Site) -> tuple[int, int]:
    return len(text[: site.start].encode()), len(text[: site.end].encode())
