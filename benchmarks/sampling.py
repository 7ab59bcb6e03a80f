"""Picks criteria as a reader might: a use of a variable or field, in a function of some length."""

import random
from collections.abc import Iterator
from typing import NamedTuple

from benchmarks.client import Json
from benchmarks.corpus import Project
from slicelens import Workspace
from slicelens.files.documents import UTF32
from slicelens.files.languages import language_of
from slicelens.indexing.criteria import Criterion
from slicelens.ir import ops
from slicelens.render.uris import uri_of

_USES = (ops.READ, ops.LOAD, ops.FIELD)


class Sample(NamedTuple):
    criterion: Criterion
    function: str

    @property
    def uri(self) -> str:
        return uri_of(self.criterion.path)

    @property
    def position(self) -> Json:
        """On the last character, which in `p.x` belongs to no smaller expression."""
        line, character = self.criterion.document.position(self.criterion.end - 1)
        return {"line": line, "character": character}

    @property
    def argument(self) -> str:
        """For the command line."""
        line, column = self.criterion.document.position(self.criterion.end - 1, UTF32)
        return f"{self.criterion.path}:{line + 1}:{column + 1}"


def sample_project(project: Project, count: int) -> list[Sample]:
    return sample(Workspace(project.root), count)


def sample(workspace: Workspace, count: int, least_lines: int = 20, seed: int = 1) -> list[Sample]:
    """A line is drawn evenly from all the source, and kept if its function is long enough."""
    chance = random.Random(seed)
    paths = [path for each in workspace.languages() for path in workspace.index(each).files]
    sizes = [workspace.sources.size(path) for path in paths]
    found: list[Sample] = []
    for _ in range(count * 200):
        (path,) = chance.choices(paths, sizes)
        offset = chance.randrange(workspace.sources.size(path))
        if uses := list(_uses_around(workspace, path, offset, least_lines)):
            found.append(chance.choice(uses))
        if len(found) == count:
            return found
    raise SystemExit(f"{workspace.root} has too few functions of {least_lines} lines")


def _uses_around(
    workspace: Workspace, path: str, offset: int, least_lines: int
) -> Iterator[Sample]:
    index, document = workspace.index(language_of(path)), workspace.sources.document(path)
    record = index.record(path)
    for position in record.units_touching(offset, offset):
        unit = record.outline.units[position]
        if document.line_of(unit.end) - document.line_of(unit.start) + 1 < least_lines:
            continue
        for body in index.unit(record, position).bodies:
            for start, end, node in [] if body.function.synthetic else body.function.expressions:
                criterion = Criterion(document, unit.start + start, unit.start + end)
                if body.function.ops[node] in _USES and criterion.text[-1:].isalnum():
                    yield Sample(criterion, unit.name)
