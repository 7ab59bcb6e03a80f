"""Shrinks a failing program, by taking text away for as long as it fails in the same way."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from soundness.checks import check
from soundness.runners import Runner
from soundness.subject import Subject
from soundness.verdict import Failure, Plan

_SOURCE_SUFFIXES = (".c", ".h", ".java")
_INNER_GROUP = re.compile(r"(?<![\w)\]>])(?<!if )(?<!while )(?<!for )(?<!switch )\(")
_LONGEST_RUN = 16


def shrink_failure(
    subject: Subject, failure: Failure, runner: Runner, plan: Plan
) -> tuple[Subject, Failure]:
    narrow = plan._replace(checks=(failure.check,))
    smallest = failure

    def still_fails(candidate: Subject) -> bool:
        nonlocal smallest
        found = check(candidate, runner, narrow, failure.tag).failures
        same = [other for other in found if other.kind == failure.kind]
        if not same or not runner.is_defined(candidate):
            return False
        smallest = same[0]
        return True

    return shrink(subject, still_fails), smallest


def shrink(subject: Subject, still_fails: Callable[[Subject], bool]) -> Subject:
    for words in subject.inputs:
        if still_fails(narrowed := replace(subject, inputs=(words,))):
            subject = narrowed
            break
    tried: set[tuple[str, ...]] = set()

    def attempt(name: str, lines: list[str]) -> bool:
        nonlocal subject
        candidate = replace(subject, files={**subject.files, name: "\n".join(lines)})
        key = tuple(candidate.files.values())
        if key in tried or not still_fails(candidate):
            tried.add(key)
            return False
        subject = candidate
        return True

    def sweep(edits: Callable[[list[str], int], Iterator[list[str]]]) -> None:
        """From the end, since a use goes before its declaration can."""
        for name in sorted(subject.files):
            at = subject.files[name].count("\n") if name.endswith(_SOURCE_SUFFIXES) else -1
            while at >= 0:
                lines = subject.files[name].split("\n")
                if at >= len(lines) or not any(attempt(name, new) for new in edits(lines, at)):
                    at -= 1

    before = None
    while before != subject:
        before = subject
        for edits in (_without_block, _without_lines, _unwrapped, _without_operand):
            sweep(edits)
    return subject


def _without_block(lines: list[str], at: int) -> Iterator[list[str]]:
    if (end := _block_end(lines, at)) is None:
        return
    # Csmith puts the brace on a line of its own.
    for start in (at - 1, at) if lines[at].strip() == "{" and at else (at,):
        if not _declares_what_is_used(lines, start, end + 1):
            yield lines[:start] + lines[end + 1 :]
    if end > at + 1:
        yield lines[: at + 1] + lines[end:]


def _without_lines(lines: list[str], at: int) -> Iterator[list[str]]:
    length = _LONGEST_RUN
    while length:
        start = at + 1 - length
        run = lines[max(start, 0) : at + 1]
        is_flat = start >= 0 and all(_depth_change([line]) == 0 for line in run)
        if is_flat and not _declares_what_is_used(lines, start, at + 1):
            yield lines[:start] + lines[at + 1 :]
        length //= 4


def _unwrapped(lines: list[str], at: int) -> Iterator[list[str]]:
    end = _block_end(lines, at)
    if end is not None and re.match(r"\s+(\{|if|for|while|do|try|sync|\w+:)", lines[at]):
        yield lines[:at] + lines[at + 1 : end] + lines[end + 1 :]


def _without_operand(lines: list[str], at: int) -> Iterator[list[str]]:
    line = lines[at]
    for opening in _INNER_GROUP.finditer(line):
        depth = 0
        for end in range(opening.start(), len(line)):
            depth += (line[end] == "(") - (line[end] == ")")
            if depth == 0:
                if " " in line[opening.start() : end]:
                    simpler = f"{line[: opening.start()]}1{line[end + 1 :]}"
                    yield [*lines[:at], simpler, *lines[at + 1 :]]
                break


def _block_end(lines: list[str], at: int) -> int | None:
    depth = _depth_change(lines[at : at + 1])
    if depth <= 0:
        return None
    for end in range(at + 1, len(lines)):
        depth += _depth_change(lines[end : end + 1])
        if depth <= 0:
            return end
    return None


def _depth_change(lines: list[str]) -> int:
    return sum(line.count("{") - line.count("}") for line in lines)


def _declares_what_is_used(lines: list[str], start: int, end: int) -> bool:
    """Saves a compilation: these lines have the first mention of a local, not the last."""
    names = set(re.findall(r"\b(?:[a-z]{1,5}|l_)\d+\b", "\n".join(lines[start:end])))
    names -= set(re.findall(r"\w+", "\n".join(lines[:start])))
    return not names.isdisjoint(re.findall(r"\w+", "\n".join(lines[end:])))
