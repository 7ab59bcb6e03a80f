"""Finds the switches that must be taken as unknown for some inactive text to be analysed.

It asks front ends of its own. To try settings on the workspace's index would invalidate all that
has been lowered, at every request.
"""

from slicelens.files.sources import Sources
from slicelens.indexing.lowering import Lowering
from slicelens.ir.language import UNKNOWN_SWITCHES, Outline
from slicelens.storage.records import Setup


class SwitchFinder:
    """Valid for as long as no file or setting changes."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._outlines: dict[tuple[str, tuple[str, ...]], Outline] = {}

    def switches_for(self, setup: Setup, path: str, line: int) -> tuple[str, ...]:
        """The line is counted from 1. Conditionals nest, so each switch may reveal others."""
        document = self._sources.document(path)
        if not 1 <= line <= document.line_count:
            return ()
        first, last = document.line_span(line - 1)
        switches: tuple[str, ...] = ()
        while True:
            outline = self._outline(setup, path, switches)
            hidden = zip(outline.inactive, outline.inactive_switches, strict=False)
            more = {n for (start, end), ns in hidden if start < last and first < end for n in ns}
            if more.issubset(switches):
                # Under `#if 0` no switch helps.
                is_hidden = any(start < last and first < end for start, end in outline.inactive)
                return () if is_hidden else switches
            switches = tuple(sorted(more.union(switches)))

    def _outline(self, setup: Setup, path: str, switches: tuple[str, ...]) -> Outline:
        if (path, switches) not in self._outlines:
            listed = [*setup.settings.get(UNKNOWN_SWITCHES, ()), *switches]
            trial = setup._replace(settings={**setup.settings, UNKNOWN_SWITCHES: listed})
            self._outlines[path, switches] = Lowering(trial, self._sources).outline(path).outline
        return self._outlines[path, switches]
