"""Makes one change at a time, runs the tests, and compares their outcomes with the impact."""

import os
from collections.abc import Generator, Iterable
from typing import NamedTuple

from slicelens import Workspace
from slicelens.impact.analysis import impact_of
from slicelens.impact.changes import changes_from
from slicelens.runtime.faults import failing_on_faults
from soundness.impact.changes import Change
from soundness.impact.suites import Suite, Test
from soundness.runners import CompileError

_ENCODING = "latin-1"
"""It keeps every byte as it is."""


class Trial(NamedTuple):
    """A change that alters the outcome of some tests."""

    change: Change
    tests: int
    altered: set[Test]
    listed: set[Test]
    running: set[Test]
    """Those of the listed that are said to run the change."""


def sources_of(suite: Suite) -> dict[str, str]:
    return {name: (suite.root / name).read_bytes().decode(_ENCODING) for name in suite.changeable}


def trials(suite: Suite, changes: Iterable[Change]) -> Generator[Trial | None, None, None]:
    """None for a change that compiles, but that no test notices. Tests whose outcome differs
    between two runs of the unchanged project are left out."""
    first, second = suite.run(None), suite.run(None)
    baseline = {test: outcome for test, outcome in first.items() if second.get(test) == outcome}
    sources, workspace = sources_of(suite), Workspace(suite.root)
    for change in changes:
        path, original = suite.root / change.file, sources[change.file].encode(_ENCODING)
        path.write_bytes(change.apply(sources[change.file]).encode(_ENCODING))
        try:
            outcomes = suite.run(change.file)
            altered = {test for test, old in baseline.items() if outcomes.get(test, old) != old}
            yield _judge(workspace, change, original, altered, set(baseline)) if altered else None
        except CompileError:
            continue
        finally:
            path.write_bytes(original)


def _judge(
    workspace: Workspace, change: Change, original: bytes, altered: set[Test], tests: set[Test]
) -> Trial:
    workspace.poll()
    with failing_on_faults():
        earlier = {os.path.join(workspace.root, change.file): original}
        functions = impact_of(workspace, changes_from(workspace, earlier)).functions
    runs_change = {
        Test(os.path.relpath(each.document.path, workspace.root), each.name): each.runs_change
        for each in sorted(functions, key=lambda each: each.runs_change)
        if each.is_test
    }
    listed = tests & runs_change.keys()
    return Trial(
        change, len(tests), altered, listed, {test for test in listed if runs_change[test]}
    )
