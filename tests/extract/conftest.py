"""Every test of a reducer compiles and runs both programs, and compares what `@1` prints."""

from dataclasses import replace
from pathlib import Path

import pytest

from slicelens import Options
from slicelens.extraction.reduce import extract
from slicelens.runtime.interpreter import run_deep
from soundness.runners import open_runner
from soundness.subject import Subject
from tests.support import as_files, workspace_of

INPUTS = (("0",), ("1",), ("2", "x"), ("7", "x", "y"))


@pytest.fixture(scope="session")
def runners():
    with open_runner("c") as c, open_runner("java") as java:
        yield {"c": c, "java": java}


@pytest.fixture
def reduced(runners):
    """Returns the extracted text of all files. `gone` and `kept` are pieces of the source."""

    def reduce(source, *, gone=(), kept=(), same=True, whole_line=False, **options):
        files = as_files(source)
        language = "java" if any(name.endswith(".java") for name in files) else "c"
        subject = Subject("test", language, files, INPUTS)
        (criterion,) = subject.criteria
        place = f"{criterion.file}:{criterion.line}" if whole_line else str(criterion)
        with workspace_of(files) as workspace:
            texts = run_deep(lambda: extract(workspace, [place], Options(**options))).texts
            texts = {
                Path(path).relative_to(workspace.root).as_posix(): text.decode()
                for path, text in texts.items()
            }
        original, text = "".join(files.values()), "".join(texts.values())
        print(text)

        def values(program):
            return [(run.values("@1"), run.problem) for run in runners[language].run(program)]

        expected = values(subject)
        assert any(seen for seen, _ in expected) and not any(problem for _, problem in expected)
        assert (values(replace(subject, files=files | texts)) == expected) == same
        assert [piece for piece in gone if piece in text or piece not in original] == []
        assert [piece for piece in kept if piece not in text] == []
        return text

    return reduce
