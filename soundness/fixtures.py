"""The labelled cases of the test suite, as programs to run.

A case can be run when it has a `main` and its backward criterion is printed or returned. That
statement is made to print the criterion alone, with a tag.
"""

import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from soundness.subject import Subject

CASES = Path(__file__).parent.parent / "tests" / "cases"
_CRITERION = re.compile(r"\bslice`([^`]+)`")
_PRINT = re.compile(r"( *)(?:printf|System\.out\.println)\(.*\);")
_RETURN = re.compile(r"( *)(return [^;(]*;)")
_STATEMENTS = {
    "c": 'printf("@{} %ld\\n", (long){});',
    "java": 'System.out.println("@{} " + {});',
}
_INPUTS = ((), ("5",), ("1", "22"), ("3", "0", "7", "b"))


def fixture_subjects(language: str, cases: Path = CASES) -> list[Subject]:
    subjects = (_read_case(case) for case in sorted(cases.glob("*/*")))
    return [subject for subject in subjects if subject and subject.language == language]


def _read_case(case: Path) -> Subject | None:
    root = case if case.is_dir() else case.parent
    paths = sorted(filter(Path.is_file, case.rglob("*"))) if case.is_dir() else [case]
    language = "java" if any(path.suffix == ".java" for path in paths) else "c"
    tags = count(1)
    files = {
        path.relative_to(root).as_posix(): _without_labels(path.read_text("utf-8"), language, tags)
        for path in paths
    }
    subject = Subject(f"{case.parent.name}-{case.stem}", language, files, _INPUTS)
    has_main = any(re.search(r"\bmain\s*\(", text) for text in files.values())
    return subject if has_main and subject.criteria else None


def _without_labels(text: str, language: str, tags: Iterator[int]) -> str:
    lines = []
    for line in text.split("\n"):
        code, _, labels = line.partition(" //=")
        if criterion := _CRITERION.search(labels):
            observation = _STATEMENTS[language].format(next(tags), criterion[1])
            if found := _PRINT.fullmatch(code):
                code = found[1] + observation
            elif found := _RETURN.fullmatch(code):
                code = f"{found[1]}{{ {observation}\n{found[1]}{found[2]} }}"
        lines.append(code)
    if language == "c" and "printf" not in text and 'printf("@' in "".join(lines):
        lines.insert(0, "int printf(const char *, ...);")
    return "\n".join(lines)
