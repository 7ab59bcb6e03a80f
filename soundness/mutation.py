"""Changes dimmed code. If the dimming is right, no such change reaches the criterion.

A change must not *create* a dependence, as a new array index or a new pointer target would, and
should seldom make the program crash or loop. So the changes are those that alter only a number or
a decision: another constant, another operator, or a call left out.
"""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from soundness.subject import Subject

Span = tuple[int, int]
"""Offsets in characters."""

_OPERATORS = {
    "+": "-",
    "-": "+",
    "^": "+",
    "+=": "^=",
    "-=": "+=",
    "^=": "+=",
    "|=": "^=",
    "&=": "^=",
    "==": "!=",
    "!=": "==",
    "<": ">=",
    ">=": "<",
    ">": "<=",
    "<=": ">",
    "&&": "||",
    "||": "&&",
}
# Text written without spaces, such as `depth-1` or `[2]`, matches neither.
_SITE = re.compile(
    rf"(?<= )(?P<operator>{'|'.join(map(re.escape, _OPERATORS))})(?= )"
    r"|(?<=[ ({,])(?P<constant>0x[0-9A-F]+|[1-9]\d*|0)(?=[uUL]*(?:[ ,;)}]|$))",
    re.M,
)
_CALL_STATEMENT = re.compile(r"^ *(?P<call>(?!super|this\()\w[\w.]*\(.*\));$", re.M)
_NEVER_CHANGED = r'"(?:\\.|[^"\\\n])*"|//.*|/\*(?s:.*?)\*/|^ *#.*|\bcase [^:>\n]*[:>]'
_SHARE_OF_SITES = 0.5
_SHARE_OF_CALLS = 0.25


class Change(NamedTuple):
    file: str
    start: int
    end: int
    text: str


def choose_changes(
    subject: Subject, dimmed: Mapping[str, Sequence[Span]], seed: int
) -> list[Change]:
    """About half of what can be changed. All at once would flip every guard the same way."""
    changes: list[Change] = []
    for file, spans in sorted(dimmed.items()):
        text = subject.files[file]
        reached = 0
        for change, share in sorted(_possible_changes(file, text, spans, subject.frozen)):
            if change.start >= reached and _draw(text, change, seed) < share:
                changes.append(change)
                reached = change.end
    return changes


def apply_changes(subject: Subject, changes: Sequence[Change]) -> Subject:
    files = dict(subject.files)
    for file, start, end, text in sorted(changes, reverse=True):
        files[file] = files[file][:start] + text + files[file][end:]
    return replace(subject, files=files)


def describe(subject: Subject, change: Change) -> str:
    text = subject.files[change.file]
    line = text.count("\n", 0, change.start) + 1
    column = change.start - text.rfind("\n", 0, change.start)
    old = text[change.start : change.end]
    return f"{change.file}:{line}:{column}: `{old}` became `{change.text}`"


def _possible_changes(
    file: str, text: str, dimmed: Sequence[Span], frozen: str | None
) -> Iterator[tuple[Change, float]]:
    free = bytearray(len(text))
    for start, end in dimmed:
        free[start:end] = b"\1" * (end - start)
    for found in _CALL_STATEMENT.finditer(text):
        start, end = found.span("call")
        if all(free[at] or text[at] == " " for at in range(start, end)):
            yield Change(file, start, end, ""), _SHARE_OF_CALLS
    for found in re.finditer("|".join(filter(None, (_NEVER_CHANGED, frozen))), text, re.M):
        free[found.start() : found.end()] = bytes(len(found[0]))
    for found in _SITE.finditer(text):
        if all(free[found.start() : found.end()]):
            new = _OPERATORS.get(found[0]) or _other_constant(found[0])
            yield Change(file, *found.span(), new), _SHARE_OF_SITES


def _other_constant(literal: str) -> str:
    """Flipping the low bit keeps the type, and 0 is never made: it may be a divisor or a step."""
    value = int(literal, 0) ^ 1 or 2
    return f"0x{value:X}" if literal.startswith("0x") else str(value)


def _draw(text: str, change: Change, seed: int) -> float:
    """Depends only on the line up to the site, so a change survives the shrinking of the rest."""
    before = text[text.rfind("\n", 0, change.start) + 1 : change.end].lstrip()
    return zlib.crc32(f"{before}{seed}".encode()) * 2654435761 % 2**32 / 2**32
