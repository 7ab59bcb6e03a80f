"""Chooses criteria in a real program by lot, so that nobody picks the ones that work.

A candidate is an integer variable, just after a line that assigns it. All get a probe, and the lot
is drawn among those that the inputs reach and that give the same values in two runs.
"""

import random
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from soundness.runners import Run, Runner
from soundness.subject import Subject

_INTEGER = r"(?:int|long|size_t|unsigned|Value_t)"
_ASSIGNMENT = re.compile(
    rf"\s+(?:(?:final |const )?(?P<type>{_INTEGER}) )?(?P<name>\w+) [-+|]?= [^;]+;"
)
_COMMENT = re.compile(r"\s*(?:/\*.*\*/|//.*)\s*$")
_PROBES = {
    "c": ' printf("@{} %ld\\n", (long) {});',
    "java": ' System.out.println("@{} " + {});',
}


class _Candidate(NamedTuple):
    file: str
    line: int
    column: int
    variable: str


def with_sampled_probes(subject: Subject, runner: Runner, count: int, seed: int) -> Subject:
    candidates = dict(enumerate(_candidates(subject)))
    probed = _with_probes(subject, candidates)
    first, second = _values(runner.run(probed)), _values(runner.run(probed))
    usable = sorted(tag for tag, values in first.items() if values == second.get(tag))
    chosen = random.Random(seed).sample(usable, min(count, len(usable)))
    return _with_probes(subject, {tag: candidates[tag] for tag in chosen})


def _candidates(subject: Subject) -> Iterator[_Candidate]:
    for file, text in sorted(subject.files.items()):
        if not file.endswith(f".{subject.language}") or file.startswith("driver"):
            continue
        previous = ""
        for number, line in enumerate(text.split("\n")):
            code = _COMMENT.sub("", line).rstrip()
            found = _ASSIGNMENT.fullmatch(code)
            if found and previous.endswith((";", "{", "}")) and _is_integer(found, text):
                is_field = subject.language == "java" and not code.startswith(" " * 8)
                if not is_field:
                    yield _Candidate(file, number, len(code), found["name"])
            previous = code or previous


def _is_integer(assignment: re.Match[str], text: str) -> bool:
    return bool(assignment["type"] or re.search(rf"\b{_INTEGER} {assignment['name']}[;, ]", text))


def _with_probes(subject: Subject, probes: dict[int, _Candidate]) -> Subject:
    lines = {file: subject.files[file].split("\n") for file, *_ in probes.values()}
    for tag, (file, number, column, variable) in probes.items():
        line = lines[file][number]
        probe = _PROBES[subject.language].format(tag, variable)
        lines[file][number] = f"{line[:column]}\n{probe}{line[column:]}"
    header = "#include <stdio.h>\n" if subject.language == "c" else ""
    probed = {file: header + "\n".join(text) for file, text in lines.items()}
    return replace(subject, files={**subject.files, **probed})


def _values(runs: Sequence[Run]) -> dict[int, list[str]]:
    values: dict[int, list[str]] = defaultdict(list)
    for run in runs:
        if run.problem:
            raise RuntimeError(f"the program with all its probes {run.problem}")
        for tag, value in re.findall(r"^@(\d+) (.*)", run.output, re.MULTILINE):
            values[int(tag)].append(value)
    return values
