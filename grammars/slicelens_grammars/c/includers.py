"""Reads a file that makes no sense alone as a neighbour that includes it would see it.

Such are a header whose functions use what the includer declares, a fragment of a unity build, and
a single-header library whose bodies the includer switches on.
"""

import os
import re
from collections.abc import Callable, Iterator
from typing import Final

from slicelens.ir.language import Host
from slicelens_grammars.c import types
from slicelens_grammars.c.preprocessor.headers import distance
from slicelens_grammars.c.translation import Translation

_INCLUDE: Final = re.compile(rb"""#[ \t]*include[ \t]*["<](?:[^">\n]*/)?([^">\n/]+)""")
_IMPLEMENTATION: Final = re.compile(r"#[ \t]*if[^\n]*IMPL")
_MOST_NEIGHBOURS: Final = 300
_MOST_TRIALS: Final = 8


class Includers:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._included: dict[str, frozenset[str]] = {}

    def changed(self, path: str) -> bool:
        """Whether the file now includes other names than when it was scanned."""
        before = self._included.pop(path, None)
        return before is not None and before != self._names_in(path)

    def translate(self, path: str, translate: Callable[[str, str], Translation]) -> Translation:
        """`translate` is given the file and where to start reading."""
        best = alone = translate(path, path)
        text = alone.stream.source.text
        damage = len(alone.own_damage())
        if path.endswith(".c") and self._names_in(path) and not damage:
            return alone
        switched_off = bool(alone.stream.inactive and _IMPLEMENTATION.search(text))
        if not damage and not switched_off and not _has_free_names(alone):
            return alone
        consulted = dict(alone.stream.consulted)
        scanned: dict[str, None] = {}
        for _, includer in zip(range(_MOST_TRIALS), self._roots(path, scanned), strict=False):
            other = translate(path, includer)
            consulted.update(other.stream.consulted)
            whole = len(other.by_name) >= len(alone.by_name) + switched_off
            if other.stream.reached and (len(other.own_damage()) < damage if damage else whole):
                best = other
                break
        best.stream.consulted = consulted
        best.stream.scanned = scanned
        return best

    def _roots(self, path: str, scanned: dict[str, None]) -> Iterator[str]:
        """The files that lead to this one: sources, nearest first, and then headers."""
        parent = os.path.join(os.path.dirname(os.path.dirname(path)), "")
        near = self._host.files()
        if len(near) > _MOST_NEIGHBOURS:
            near = [other for other in near if other.startswith(parent)]
        near = sorted(near, key=lambda other: distance(path, other))[:_MOST_NEIGHBOURS]
        reached = [path]
        for included in reached:
            name = os.path.basename(included)
            for other in near:
                scanned[other] = None
                if name in self._names_in(other) and other not in reached:
                    reached.append(other)
                    if other.endswith(".c"):
                        yield other
        yield from (other for other in reached[:0:-1] if not other.endswith(".c"))

    def fingerprint(self, path: str) -> str:
        return "/".join(sorted(self._names_in(path)))

    def _names_in(self, path: str) -> frozenset[str]:
        if path not in self._included:
            found = _INCLUDE.findall(self._host.read(path) or b"")
            self._included[path] = frozenset(name.decode("utf-8", "replace") for name in found)
        return self._included[path]


def _has_free_names(translation: Translation) -> bool:
    for external in filter(translation.is_own, translation.definitions):
        for name in translation.free_names(external):
            entity = translation.scopes.lookup(name)
            if entity is None and not name.startswith("__"):
                return True
            if entity is not None and types.is_opaque(entity.type) and not entity.standard:
                return True
    return False
