"""The patterns of a `.gitignore` file, as git matches them.

A pattern is matched against one path, and says nothing about what lies below it: `!*/` brings back
folders, but not their files. Whoever walks the tree must not enter an ignored folder.
"""

import re
from collections.abc import Sequence
from typing import Final

_PART: Final = re.compile(r"\\.|\[[!^]?+\]?+(?:\[:\w*:\]|\\.|[^\]])*+\]|\*+|.", re.DOTALL)
_MEMBER: Final = re.compile(r"\[:(\w*):\]|(\\?.)(?:-(\\?.))?", re.DOTALL)
_WITHOUT_TRAILING_SPACES: Final = re.compile(r"(?: *+(?:\\.|[^ ]))*+", re.DOTALL)
_CLASSES: Final = {
    "alnum": "0-9A-Za-z",
    "alpha": "A-Za-z",
    "blank": r" \t",
    "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": r"!-/:-@\[-`{-~",
    "space": r" \t\n\r",
    "upper": "A-Z",
    "xdigit": "0-9A-Fa-f",
}


class _UnreadableError(Exception):
    """Git passes over such a pattern."""


class Patterns:
    def __init__(self, lines: Sequence[str]) -> None:
        self._ignores: list[bool] = []
        expressions = []
        for line in reversed(lines):  # The last that matches decides.
            trimmed = _WITHOUT_TRAILING_SPACES.match(line)
            pattern = trimmed[0].removeprefix("!") if trimmed and line[:1] != "#" else ""
            try:
                expressions.append(f"({_expression(pattern)})")
            except _UnreadableError:
                continue
            self._ignores.append(line[:1] != "!")
        self._any = re.compile("|".join(expressions), re.DOTALL)

    def ignore(self, path: str) -> bool | None:
        """None if no pattern matches. The path is relative, and a folder's ends in `/`."""
        match = self._any.fullmatch(path)
        return self._ignores[match.lastindex - 1] if match and match.lastindex else None


def _expression(pattern: str) -> str:
    body = pattern.removesuffix("/")
    names: list[list[str]] = [[]]
    for part in _PART.findall(body.removeprefix("/")):
        if part in ("/", "\\/"):
            names.append([])
        else:
            names[-1].append(part)
    if not all(names):
        raise _UnreadableError
    runs = [""] if "/" in body else ["", ""]  # What lies between the `**`.
    for position, name in enumerate(names, 1):
        is_last = position == len(names)
        is_any_depth = len(name) == 1 and name[0].startswith("**")
        if is_any_depth:
            runs.append("")
        if is_last or not is_any_depth:
            runs[-1] += _name(name) + "/" * (not is_last)
    return _with_wildcards(runs, "(?:[^/]+/)*") + ("/" if body != pattern else "/?")


def _name(parts: Sequence[str]) -> str:
    runs = [""]  # What lies between the `*`.
    for part in parts:
        if part in ("[", "\\"):
            raise _UnreadableError
        if part[0] == "*":
            runs.append("")
        else:
            runs[-1] += (
                _set(part) if part[0] == "[" else "[^/]" if part == "?" else re.escape(part[-1])
            )
    return "(?=[^/])" + _with_wildcards(runs, "[^/]*")


def _with_wildcards(runs: Sequence[str], wildcard: str) -> str:
    """Each run but the last takes its earliest match for good, or many wildcards would take
    exponential time."""
    middle = "".join(f"(?>{wildcard}?{run})" for run in runs[1:-1])
    return runs[0] + middle + (wildcard + runs[-1] if len(runs) > 1 else "")


def _set(text: str) -> str:
    negated = text[1] in "!^"
    members = ""
    for match in _MEMBER.finditer(text, 1 + negated, len(text) - 1):
        name, low, high = match.groups()
        if name is None:
            members += re.escape(low[-1])
            members += f"-{re.escape(high[-1])}" if high and high[-1] > low[-1] else ""
        elif name in _CLASSES:
            members += _CLASSES[name]
        else:
            raise _UnreadableError
    return f"(?!/)[{'^' * negated}{members}]"
