"""Slices tiny sources in process.

Labels end a line, and are removed before the source is sliced:

    //= slice`x`        a criterion, sliced backward (forward`x`: sliced forward)
    //= slice           the line's whole statement as the criterion
    //= to`y`           the far end of a chop
    //= in   //= out    some code of this line is in the slice; none of it is
    //= in`a` out`b`    the same, for the first place on the line where that text stands
    //= value           in the slice, and its highest grade is this one (also: reach, carried)
    //= function        the criteria are sliced in function scope
    //= kept`{` dim`b`  that text is not dimmed at all; all of it is

A source is one text, taken for Java if it declares a class and else for C, or a dict by file name.
"""

import re
import tempfile
import textwrap
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from slicelens import Options, Workspace
from slicelens.queries.query import answer, queries_for
from slicelens.runtime.interpreter import run_deep
from slicelens.slicing.options import GRADES

CURSOR = "$0"


class Label(NamedTuple):
    kind: str
    file: str
    line: int
    text: str
    start: int
    end: int


def check(source, only_soundness=False, **options):
    """Assert that every label holds. `options` are those of `Options`. Returns the `Slice`.
    With `only_soundness`, just check that no code that is labelled `in` is dimmed."""
    files, labels = strip_labels(as_files(source))
    with workspace_of(files) as workspace:
        result = run_deep(lambda: _slice_labelled(workspace, labels, options))
        wanted = _as_kept(labels) if only_soundness else labels
        faults = list(_faults(result, wanted, files, Path(workspace.root)))
    assert any(label.kind in _EXPECTATIONS for label in labels), "no label expects anything"
    assert not faults, "\n".join([*faults, "", *map(bracketed, result.files)])
    return result


def sliced(source, **options):
    """The `Slice` at the cursor `$0`, or None if there is nothing there."""
    files = as_files(source)
    (name,) = (name for name, text in files.items() if CURSOR in text)
    offset = files[name].encode().index(CURSOR.encode())
    files[name] = files[name].replace(CURSOR, "")

    def work():
        criterion = workspace.finder(Path(workspace.root, name)).at_cursor(offset)
        return criterion and workspace.slice(criterion, options=Options(**options))

    with workspace_of(files) as workspace:
        return run_deep(work)


def bracketed(file):
    """The text of a `FileSlice`, with the slice in ⟦ ⟧."""
    data = bytearray(file.document.data)
    for start, end in reversed(file.ranges):
        data[start:end] = f"⟦{data[start:end].decode()}⟧".encode()
    return data.decode()


def texts(file, kind="ranges"):
    """The pieces of text in a `FileSlice`'s ranges, context, dimmed, inactive or added."""
    return [file.document.text(*span) for span in getattr(file, kind)]


@contextmanager
def workspace_of(source, **settings):
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder), as_files(source))
        workspace = Workspace(folder, **settings)
        try:
            yield workspace
        finally:
            workspace.close()


def write_files(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def as_files(source):
    if isinstance(source, str):
        java = re.search(r"\b(?:class|interface|record) (\w+)", source)
        source = {f"{java[1]}.java" if java else "main.c": source}
    return {
        name: textwrap.dedent(text[1:]) if text[:1] == "\n" else text
        for name, text in source.items()
    }


def read_case(case):
    """A case is a file, or a folder of files."""
    if case.is_file():
        return {case.name: case.read_text(encoding="utf-8")}
    paths = sorted(path for path in case.rglob("*") if path.is_file())
    return {path.relative_to(case).as_posix(): path.read_text(encoding="utf-8") for path in paths}


def strip_labels(files):
    """The files without their labels, and the labels, whose spans are in bytes."""
    stripped, labels = {}, []
    for name, text in files.items():
        lines, offset = [], 0
        for number, line in enumerate(text.split("\n"), start=1):
            code, _, tail = line.partition(" //=")
            for kind, piece in re.findall(r"(\w+)(?:`([^`]+)`)?", tail):
                assert kind in (*_EXPECTATIONS, "slice", "forward", "to", "function"), (
                    f"unknown label {kind}"
                )
                start, end = _find(piece, code)
                labels.append(Label(kind, name, number, piece, offset + start, offset + end))
            lines.append(code)
            offset += len(code.encode()) + 1
        stripped[name] = "\n".join(lines)
    return stripped, labels


def _find(piece, code):
    found = re.search(rf"(?<![\w%]){re.escape(piece)}(?!\w)" if piece else r"\S.*", code)
    assert found, f"`{piece}` is not in: {code}"
    return len(code[: found.start()].encode()), len(code[: found.end()].encode())


def _slice_labelled(workspace, labels, options):
    def criteria(*kinds):
        chosen = (label for label in labels if label.kind in kinds)
        return [workspace.criterion(f"{each.file}:{each.line}:{each.text}") for each in chosen]

    in_function = any(label.kind == "function" for label in labels)
    given = {"forward": bool(criteria("forward")), "function_scope": in_function}
    options = Options(**given | options)
    return answer(queries_for(workspace, criteria("slice", "forward"), options, criteria("to")))


def _as_kept(labels):
    return [each._replace(kind="partly_kept") for each in labels if each.kind in ("in", *GRADES)]


def _overlaps(spans, label):
    return any(start < label.end and label.start < end for start, end in spans)


def _covers(spans, label):
    return any(start <= label.start and label.end <= end for start, end in spans)


def _hides(file, label):
    return _overlaps(file.dimmed, label) and not _overlaps(file.ranges, label)


def _has_grade(grade):
    def holds(file, label):
        found = [each for each in GRADES if file and _overlaps(file.grades[each], label)]
        return found[:1] == [grade]

    return f"does not give the grade {grade} to", holds


_EXPECTATIONS = {
    **{grade: _has_grade(grade) for grade in GRADES},
    "in": ("unsound: misses", lambda file, label: file and _overlaps(file.ranges, label)),
    "out": ("imprecise: keeps", lambda file, label: not (file and _overlaps(file.ranges, label))),
    "partly_kept": ("unsound: dims", lambda file, label: not (file and _hides(file, label))),
    "kept": ("dims", lambda file, label: not (file and _overlaps(file.dimmed, label))),
    "dim": ("does not dim", lambda file, label: file and _covers(file.dimmed, label)),
}


def _faults(result, labels, files, root):
    if not result.complete:
        yield "incomplete: " + "; ".join(remark.message for remark in result.assumptions)
    by_path = {file.document.path: file for file in result.files}
    for label in labels:
        if label.kind in _EXPECTATIONS:
            complaint, holds = _EXPECTATIONS[label.kind]
            if not holds(by_path.get(str(root / label.file)), label):
                text = files[label.file].encode()[label.start : label.end].decode()
                yield f"{complaint} {label.file}:{label.line} {text}"
