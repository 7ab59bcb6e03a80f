"""Macro definitions."""

import re
from functools import lru_cache
from typing import Final

from slicelens_grammars.c.tokens import words_of

_HEAD: Final = re.compile(r"\s*([\w$\x80-\xff]+)(?:\(([^)]*)\))?", re.ASCII)
_OPERATORS: Final = frozenset(("#", "##", "__VA_OPT__"))


class Macro:
    """One `#define`. Most are never used, so the body is split into tokens on demand.

    `#define ADD(a, b) a + b` has the parameters `{"a": 0, "b": 1}`, and the parts `[1, ["+"], 0]`.
    An object-like macro has None for its parameters.
    """

    __slots__ = (
        "_text",
        "alternatives",
        "body",
        "name",
        "parameters",
        "parts",
        "stands_in",
        "variadic",
    )

    def __init__(self, name: str, parameters: str | None, text: str) -> None:
        self.name = name
        self._text = text
        self.variadic = False
        self.stands_in = False
        """It is our own version of one of the platform's, which conditions look up instead."""
        self.alternatives: dict[Macro | None, str] = {}
        """If it depends on an unknown condition: each thing that it may be, with the branches
        that make it so, one a line. None stands for undefined."""
        self.parameters: dict[str, int] | None = None
        self.body: list[str] | None = None
        self.parts: list[list[str] | int] | None = None
        """Runs of words and positions of parameters, last first, if there is no `#` or `##`."""
        if parameters is not None:
            words = [word for word in words_of(parameters) if word != ","]
            self.variadic = words[-1:] == ["..."]
            if self.variadic and parameters.rpartition(",")[2].strip() == "...":
                words[-1] = "__VA_ARGS__"
            listed = dict.fromkeys(word for word in words if word != "...")
            self.parameters = {word: position for position, word in enumerate(listed)}

    @staticmethod
    def parse(definition: str) -> "Macro | None":
        head = _HEAD.match(definition)
        return None if head is None else Macro(head[1], head[2], definition[head.end() :])

    def words(self) -> list[str]:
        if self.body is None and self.alternatives:
            self.body = [word for each in self.alternatives if each for word in each.words()]
        elif self.body is None:
            self.body = words_of(self._text)
            if _OPERATORS.isdisjoint(self.body):
                parts: list[list[str] | int] = []
                self.parts = parts
                for word in reversed(self.body):
                    if self.parameters and word in self.parameters:
                        parts.append(self.parameters[word])
                    elif parts and isinstance(parts[-1], list):
                        parts[-1].append(word)
                    else:
                        parts.append([word])
        return self.body


@lru_cache(maxsize=1 << 15)
def any_of(name: str, outcomes: tuple[tuple[str, Macro | None], ...], is_default: bool) -> Macro:
    """What a name is after a conditional, given each branch and the meaning that it leaves.

    With `is_default`, the name is defined where no branch defines it, as after `#ifndef N`,
    `#define N 1`. That other definition is taken to be of the same kind.

    The same arguments give the same object, as the caches of expansions compare macros by identity.
    """
    macro = Macro(name, None, "")
    for branch, meaning in outcomes:
        inner = meaning.alternatives if meaning and meaning.alternatives else {meaning: branch}
        for each, origin in inner.items():
            if each or not is_default:
                known = macro.alternatives.setdefault(each, origin)
                if origin not in known.split("\n"):
                    macro.alternatives[each] = f"{known}\n{origin}"
    return macro
