"""Reads a file that is not self-contained through a nearby file that includes it.

Examples are a header whose functions use what the includer declares, a fragment of a unity build,
and a single-header library whose bodies the includer switches on.
"""

import os
import re
from collections.abc import Callable, Iterator
from typing import Final

from slicelens.ir.language import Host
from slicelens_grammars.c import types
from slicelens_grammars.c.preprocessor.headers import distance
from slicelens_grammars.c.translation import TranslationUnit

_INCLUDE: Final = re.compile(rb"""#[ \t]*include[ \t]*["<](?:[^">\n]*/)?([^">\n/]+)""")
_IMPLEMENTATION: Final = re.compile(r"#[ \t]*if[^\n]*IMPL")
_MAX_NEIGHBOURS: Final = 300
_MAX_INCLUDERS_TRIED: Final = 8


class Includers:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._included: dict[str, frozenset[str]] = {}

    def changed(self, path: str) -> bool:
        """Whether the file now includes other names than when it was scanned."""
        before = self._included.pop(path, None)
        return before is not None and before != self._included_names(path)

    def translate(
        self, path: str, translate: Callable[[str, str], TranslationUnit]
    ) -> TranslationUnit:
        """The file read alone if that works, or else through the first includer that does better.

        `translate` is given the file, and the file to start preprocessing from.
        """
        best = alone = translate(path, path)
        text = alone.stream.source.text
        damage = len(alone.malformed_in_main_file())
        if path.endswith(".c") and self._included_names(path) and not damage:
            return alone
        switched_off = bool(alone.stream.inactive and _IMPLEMENTATION.search(text))
        if not damage and not switched_off and not _uses_undeclared_names(alone):
            return alone
        consulted = dict(alone.stream.consulted)
        scanned: dict[str, None] = {}
        for _, includer in zip(
            range(_MAX_INCLUDERS_TRIED), self._includers_of(path, scanned), strict=False
        ):
            other = translate(path, includer)
            consulted.update(other.stream.consulted)
            keeps_definitions = len(other.by_name) >= len(alone.by_name) + switched_off
            if other.stream.reached and (
                len(other.malformed_in_main_file()) < damage if damage else keeps_definitions
            ):
                best = other
                break
        best.stream.consulted = consulted
        best.stream.scanned = scanned
        return best

    def _includers_of(self, path: str, scanned: dict[str, None]) -> Iterator[str]:
        """The files that include this one, directly or not: sources first, and then headers."""
        parent = os.path.join(os.path.dirname(os.path.dirname(path)), "")
        near = self._host.files()
        if len(near) > _MAX_NEIGHBOURS:
            near = [other for other in near if other.startswith(parent)]
        near = sorted(near, key=lambda other: distance(path, other))[:_MAX_NEIGHBOURS]
        reached = [path]
        for included in reached:
            name = os.path.basename(included)
            for other in near:
                scanned[other] = None
                if name in self._included_names(other) and other not in reached:
                    reached.append(other)
                    if other.endswith(".c"):
                        yield other
        yield from (other for other in reached[:0:-1] if not other.endswith(".c"))

    def fingerprint(self, path: str) -> str:
        return "/".join(sorted(self._included_names(path)))

    def _included_names(self, path: str) -> frozenset[str]:
        """The base names in the file's `#include` lines, found without preprocessing it."""
        if path not in self._included:
            found = _INCLUDE.findall(self._host.read(path) or b"")
            self._included[path] = frozenset(name.decode("utf-8", "replace") for name in found)
        return self._included[path]


def _uses_undeclared_names(translation: TranslationUnit) -> bool:
    for external in filter(translation.is_in_main_file, translation.definitions):
        for name in translation.free_names(external):
            entity = translation.scopes.lookup(name)
            if entity is None and not name.startswith("__"):
                return True
            if entity is not None and types.is_opaque(entity.type) and not entity.from_prelude:
                return True
    return False
