"""`slicelens check`: builds every function's graph, and reports what was not fully understood."""

from dataclasses import dataclass, field
from typing import Final, NamedTuple

from slicelens.files.documents import Document
from slicelens.files.languages import installed_languages
from slicelens.queries.results import Remark
from slicelens.runtime.errors import describe_fault
from slicelens.runtime.faults import record_fault
from slicelens.runtime.monitor import Stage
from slicelens.storage.records import BuiltUnit, FileRecord
from slicelens.workspace import Workspace

OTHER_LANGUAGE: Final = "language"
EXCLUDED: Final = "excluded"
EXCLUDED_TEST: Final = "test"


class SkippedFile(NamedTuple):
    """A file that may be part of the program, but is not analysed."""

    path: str
    size: int
    kind: str
    """One of the constants above."""


@dataclass(slots=True)
class Report:
    """How many functions were understood exactly, and a remark for each one that was not.

    `functions == exact + len(approximated) + len(failed)`. Synthetic functions, such as
    initialisers, are counted only if they are not exact.
    """

    files: int = 0
    functions: int = 0
    exact: int = 0
    approximated: list[Remark] = field(default_factory=list)
    failed: list[Remark] = field(default_factory=list)
    outside: list[Remark] = field(default_factory=list)
    """Text outside all functions that was not understood."""
    skipped: list[SkippedFile] = field(default_factory=list)
    analysed_bytes: int = 0
    """The size of the `files`, to compare with that of the skipped ones."""


def check(workspace: Workspace) -> Report:
    report = Report()
    for language in workspace.languages():
        index = workspace.index(language)
        index.complete()
        for done, path in enumerate(index.files):
            workspace.monitor.progress(Stage.CHECKING, done, len(index.files))
            document = workspace.sources.find(path) or Document(path, b"")
            _check_file(document, index.records[path], report)
    for language in installed_languages().values():
        kinds = (OTHER_LANGUAGE, EXCLUDED, EXCLUDED_TEST)
        for kind, paths in zip(kinds, workspace.skipped(language), strict=True):
            report.skipped += [SkippedFile(p, workspace.sources.size(p), kind) for p in paths]
    report.skipped.sort()
    return report


def _check_file(document: Document, record: FileRecord, report: Report) -> None:
    if record.outline.refusal:
        report.skipped.append(SkippedFile(document.path, len(document.data), OTHER_LANGUAGE))
        return
    report.files += 1
    report.analysed_bytes += len(document.data)
    if record.failure:
        report.functions += 1
        report.failed.append(Remark(document, (0, 0), record.failure))
    for start, end, message in record.outline.approximations:
        report.outside.append(Remark(document, (start, end), message))
    for unit, built in zip(record.outline.units, record.units, strict=True):
        assert built is not None
        if built.failure:
            report.functions += 1
            report.failed.append(Remark(document, (unit.start, unit.end), built.failure))
        else:
            _check_unit(document, unit.start, built, report)


def _check_unit(document: Document, base: int, built: BuiltUnit, report: Report) -> None:
    for body in built.bodies:
        function = body.function
        try:
            body.check()
        except Exception as error:
            record_fault(error)
            start, end = function.extent
            report.failed.append(
                Remark(document, (base + start, base + end), describe_fault(error))
            )
        else:
            if function.approximations:
                start, end, reason = min(function.approximations)
                report.approximated.append(Remark(document, (base + start, base + end), reason))
            elif function.synthetic:
                continue
            else:
                report.exact += 1
        report.functions += 1
