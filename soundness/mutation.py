"""Changes dimmed code. If the dimming is right, no such change reaches the criterion.

A change must not *create* a dependence, as a new array index or a new pointer target would, and
should seldom make the program crash or loop. So the changes are those that alter only a number or
a decision: another constant, another operator, or a call left out.

That cannot show a jump or a copy to be missing from a slice, and erasing one alone may open a new
path. So a second kind of mutant has all its dimmed statements erased together. In
a third, dimmed `catch` clauses name a type that nothing throws, so their exceptions go elsewhere.
"""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from soundness.offsets import constant_offsets
from soundness.subject import Criterion, Subject

Span = tuple[int, int]
"""Offsets in characters."""
Spans = Mapping[str, Sequence[Span]]
"""By the name of the file."""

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
_CAUGHT_TYPES = re.compile(r"\bcatch \((?:final )?(?P<types>[\w.]+(?: \| [\w.]+)*) \w+\)")
_NEVER_THROWN = (
    "java.util.IllformedLocaleException",
    "java.nio.InvalidMarkException",
    "java.lang.annotation.AnnotationFormatError",
    "java.nio.file.ProviderMismatchException",
    "java.lang.LayerInstantiationException",
)
"""Unchecked and unrelated. Clauses take them in turn, since a `try` may not name one twice."""
_CHECKED = re.findall(
    r"\w+",
    """Throwable Exception IOException InterruptedException ExecutionException
    ReflectiveOperationException CloneNotSupportedException""",
)
_ERASABLE = re.compile(
    r"^ +(?!if \(\S*[^ -][<>=]\S)"  # A guard written without spaces ends a loop or a recursion.
    r"(?=if \(|break\b|continue\b|goto |return;|(?!super|this\()[(*+-]*[\w.]+"
    r"(?: [-+^|&]?= |[()+-]|\[[^\]]))"
    r"(?P<statement>.*?(?P<jump>\b(?:break|continue|goto)\b[ \w]*|\breturn)?);$",
    re.M,
)
_ASSIGNMENT = re.compile(r"^ +(?!if |for )[^{}\n]* [-+^|&]?= [^{}\n]*;$", re.M)
_CONDITIONAL = re.compile(r"^ +#if.*?#endif", re.M | re.S)
"""It may be switched off, and then is no criterion."""
_FINAL_FIELD = re.compile(r"\bfinal \S+ (\w+);")
_NEVER_CHANGED = (
    r'(?:\+ )?"(?:\\.|[^"\\\n])*"(?: \+)?'  # A string, and its concatenation.
    r"|//.*|/\*(?s:.*?)\*/|^ *#.*|\bcase [^:>\n]*[:>]"
)
_SHARE_OF_SITES = 0.5
_SHARE_OF_CALLS = 0.25


class Change(NamedTuple):
    file: str
    start: int
    end: int
    text: str


def choose_changes(subject: Subject, dimmed: Spans, seed: int) -> list[Change]:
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


def changeable_statements(subject: Subject) -> list[tuple[str, list[Change]]]:
    """Assignments, as `FILE:LINE`, in an order that their text alone decides."""
    found: list[tuple[int, str, list[Change]]] = []
    for file, text in sorted(subject.workspace_files.items()):
        active = _CONDITIONAL.sub(lambda found: " " * len(found[0]), text)
        spans = [line.span() for line in _ASSIGNMENT.finditer(active)]
        possible = [change for change, _ in _possible_changes(file, text, spans, subject.frozen)]
        for start, end in spans:
            if changes := [c for c in possible if c.text and start <= c.start < end]:
                place = f"{file}:{text.count(chr(10), 0, start) + 1}"
                found.append((zlib.crc32(text[start:end].strip().encode()), place, changes))
    return [(place, changes) for _, place, changes in sorted(found)]


def is_dimmed(subject: Subject, dimmed: Spans, criterion: Criterion) -> bool:
    text = subject.files[criterion.file]
    return covers(text, mask_of(text, dimmed[criterion.file]), *subject.span_of(criterion))


def erasures(subject: Subject, dimmed: Spans) -> list[Change]:
    """Of each dimmed jump, and each dimmed line that is one statement and declares nothing."""
    changes = []
    for file, spans in sorted(dimmed.items()):
        text = subject.files[file]
        free = mask_of(text, spans)
        needed = tuple(f"{name} = " for name in _FINAL_FIELD.findall(text))
        for found in _ERASABLE.finditer(text):
            if found["statement"].removeprefix("this.").startswith(needed):
                continue  # It would not compile.
            parts = (found.span(part) for part in ("statement", "jump") if found[part])
            erasable = [span for span in parts if covers(text, free, *span)]
            changes += [Change(file, *span, "") for span in erasable[:1]]
    return changes


def other_catch_types(subject: Subject, dimmed: Spans) -> list[Change]:
    """Of each dimmed clause but those for checked exceptions, which would not compile, and those
    for all unchecked ones, which would mostly crash. A wider type would create a dependence."""
    changes = []
    for file, spans in sorted(dimmed.items()):
        text = subject.files[file]
        free = mask_of(text, spans)
        checked = {*_CHECKED, *re.findall(r"\bclass (\w+) extends Exception\b", text)}
        for number, found in enumerate(_CAUGHT_TYPES.finditer(text)):
            is_needed = not checked.isdisjoint(re.findall(r"\w+", found["types"]))
            is_last_resort = found["types"] == "RuntimeException"
            if covers(text, free, *found.span("types")) and not (is_needed or is_last_resort):
                other = _NEVER_THROWN[number % len(_NEVER_THROWN)]
                changes.append(Change(file, *found.span("types"), other))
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
    free = mask_of(text, dimmed)
    for found in _CALL_STATEMENT.finditer(text):
        if covers(text, free, *found.span("call")):
            yield Change(file, *found.span("call"), ""), _SHARE_OF_CALLS
    for found in re.finditer("|".join(filter(None, (_NEVER_CHANGED, frozen))), text, re.M):
        free[found.start() : found.end()] = bytes(len(found[0]))
    for start, end in constant_offsets(file, text):
        free[start:end] = bytes(end - start)
    for found in _SITE.finditer(text):
        if all(free[found.start() : found.end()]):
            new = _OPERATORS.get(found[0]) or _other_constant(found[0])
            yield Change(file, *found.span(), new), _SHARE_OF_SITES


def mask_of(text: str, spans: Sequence[Span]) -> bytearray:
    mask = bytearray(len(text))
    for start, end in spans:
        mask[start:end] = b"\1" * (end - start)
    return mask


def covers(text: str, mask: bytearray, start: int, end: int) -> bool:
    return all(mask[at] or text[at].isspace() for at in range(start, end))


def _other_constant(literal: str) -> str:
    """Flipping the low bit keeps the type, and 0 is never made: it may be a divisor or a step."""
    value = int(literal, 0) ^ 1 or 2
    return f"0x{value:X}" if literal.startswith("0x") else str(value)


def _draw(text: str, change: Change, seed: int) -> float:
    """Depends only on the line up to the site, so a change survives the shrinking of the rest."""
    before = text[text.rfind("\n", 0, change.start) + 1 : change.end].lstrip()
    return zlib.crc32(f"{before}{seed}".encode()) * 2654435761 % 2**32 / 2**32
