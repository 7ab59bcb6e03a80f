"""One-line changes to C and Java source, drawn by lot."""

import random
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple

_LITERAL = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|//.*|/\*.*""")
_COMMENT_LINE = re.compile(r"\s*(?:/?\*|//)")
_SIMPLE_STATEMENT = re.compile(
    r"\s+(?!return|throw|break|continue|goto|super\(|this\()"
    r"[*\w.>\[\]-]+(?:\(.*\)|\+\+|--| [-+|]?= .*);\s*"
)
_CONSTANT = re.compile(r"#define \w+ .*\d|.*\bstatic final .* = ")
_NUMBER = re.compile(r"(?<![\w.])(?:0|[1-9]\d*)(?![\w.])")
_SWAPPED = {
    "<": "<=",
    "<=": "<",
    ">": ">=",
    ">=": ">",
    "==": "!=",
    "!=": "==",
    "&&": "||",
    "||": "&&",
    "+": "-",
    "-": "+",
}
_OPERATOR = re.compile(f"(?<= )(?:{'|'.join(map(re.escape, _SWAPPED))})(?= )")


class Change(NamedTuple):
    kind: str
    file: str
    line: int
    """From 0."""
    text: str
    """What replaces the line, with its line end."""

    def apply(self, source: str) -> str:
        lines = source.splitlines(keepends=True)
        return "".join([*lines[: self.line], self.text, *lines[self.line + 1 :]])


def draw_changes(files: Mapping[str, str], seed: int) -> Iterator[Change]:
    """All changes in a random order, with the kinds taking turns. Some will not compile."""
    lot, by_kind = random.Random(seed), []
    for kind, rewrite in _KINDS.items():
        changes = [
            Change(kind, name, number, text)
            for name in sorted(files)
            for number, line in enumerate(files[name].splitlines(keepends=True))
            if not _COMMENT_LINE.match(line) and "serialVersionUID" not in line
            if (text := rewrite(line)) is not None
        ]
        by_kind.append(lot.sample(changes, len(changes)))
    return (change for turn in zip_longest(*by_kind) for change in turn if change)


def _replace(pattern: re.Pattern[str], line: str, new: Callable[[str], str]) -> str | None:
    """Replace the first match outside literals and comments."""
    match = pattern.search(_LITERAL.sub(lambda each: "_" * len(each[0]), line))
    return match and line[: match.start()] + new(match[0]) + line[match.end() :]


def _deleted(line: str) -> str | None:
    return "" if _SIMPLE_STATEMENT.fullmatch(line) else None


def _operator(line: str) -> str | None:
    return _replace(_OPERATOR, line, _SWAPPED.__getitem__)


def _negated(line: str) -> str | None:
    match = re.fullmatch(r"(\s*if \()(.*)(\)(?: \{)?\s*)", line)
    return match and f"{match[1]}!({match[2]}){match[3]}"


def _literal(line: str) -> str | None:
    return None if _CONSTANT.match(line) else _replace(_NUMBER, line, lambda n: str(int(n) + 1))


def _constant(line: str) -> str | None:
    return _replace(_NUMBER, line, lambda n: str(int(n) + 1)) if _CONSTANT.match(line) else None


_KINDS: dict[str, Callable[[str], str | None]] = {
    "deletion": _deleted,
    "operator": _operator,
    "negation": _negated,
    "literal": _literal,
    "constant": _constant,
}
