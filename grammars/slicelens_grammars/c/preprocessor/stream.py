"""The preprocessed tokens of a file, and the way back from them to its text."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from slicelens.ir.details import Span, Tokens
from slicelens.ir.function import Note
from slicelens_grammars.c.preprocessor.choices import is_marker
from slicelens_grammars.c.preprocessor.source import Expansion, Source
from slicelens_grammars.c.tokens import Token

OUTSIDE_MAIN_FILE: Final[Span] = (0, 0)
"""The `Run.include` of tokens that no `#include` of the main file brought: they come from the
compiler flags, or from a file that includes the main file."""


class Run(NamedTuple):
    """Consecutive tokens from one piece of one file. `offset` is where that piece starts in it."""

    source: Source
    offset: int
    expansion: Expansion
    include: Span | None
    """For another file's tokens, the `#include` of the main file that brought them."""


@dataclass(slots=True)
class Stream:
    """The preprocessor's output for one *main file*: token texts, and the runs that they came in.

        #include "a.h"      run 0: the tokens of a.h, with `include` set to this line
        int x = N;          run 1: `int x = 3 ;`, with `include` None

    The parser refers to a token by its index in `texts`.
    """

    source: Source
    texts: list[str] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    """The index of each run's first token."""
    definitions: list[str] = field(default_factory=list)
    """The text of every `#define` that took effect."""
    directives: list[Span] = field(default_factory=list)
    inactive: list[Span] = field(default_factory=list)
    inactive_switches: list[tuple[str, ...]] = field(default_factory=list)
    assumptions: list[Note] = field(default_factory=list)
    approximations: list[Note] = field(default_factory=list)
    consulted: dict[str, None] = field(default_factory=dict)
    """Each path that was read or looked for, as an ordered set. A change to one outdates this."""
    scanned: dict[str, None] = field(default_factory=dict)
    """The files that were only searched for `#include` lines, to find an includer."""
    has_choices: bool = False
    reached: bool = False
    """False if the main file was to be read through an includer, which never included it."""

    @property
    def calls(self) -> list[Span]:
        """The outermost macro calls in the main file."""
        return [
            (start + run.offset, end + run.offset)
            for run in self.runs
            if run.include is None
            for start, end in run.expansion.calls
        ]

    def add(self, run: Run) -> None:
        self.starts.append(len(self.texts))
        self.runs.append(run)
        self.texts += run.expansion.texts
        if run.expansion.full:
            self.has_choices = True

    def truncate(self, runs: int) -> None:
        """Keeps this many runs."""
        if runs < len(self.runs):
            del self.texts[self.starts[runs] :], self.starts[runs:], self.runs[runs:]

    def has_choices_between(self, first: int, last: int) -> bool:
        return bool(self._with_choices(first, last))

    def words_between(self, first: int, last: int) -> list[str]:
        """The texts of `choices_between`."""
        return [token[0] for _, tokens in self._with_choices(first, last) for token in tokens]

    def choices_between(self, first: int, last: int, origin: int) -> list[Token]:
        """The tokens strictly between two others, with all alternatives and their markers. They are
        placed as by `positions`. Empty if there is no choice among them."""
        result: list[Token] = []
        for run, tokens in self._with_choices(first, last):
            if run.include is not None:
                span = max(run.include[0] - origin, 0), max(run.include[1] - origin, 0)
                result += [(token[0], span, span) for token in tokens]
                continue
            shift = run.offset - origin
            sites = {site: tuple([at + shift for at in site]) for site in {t[1] for t in tokens}}
            result += [(text, sites[site], (a + shift, b + shift)) for text, site, (a, b) in tokens]
        return result

    def _with_choices(self, first: int, last: int) -> list[tuple[Run, Sequence[Token]]]:
        if not self.has_choices:
            return []
        low, high = (bisect_right(self.starts, index) - 1 for index in (first, last))
        if not any(run.expansion.full for run in self.runs[low : high + 1]):
            return []
        parts = []
        for number in range(low, high + 1):
            run, start = self.runs[number], self.starts[number]
            tokens = run.expansion.all_tokens()
            flat = run.expansion.flat or range(len(tokens))
            begin = flat[first - start] + 1 if number == low else 0
            parts.append((run, tokens[begin : flat[last - start] if number == high else None]))
        return parts if any(is_marker(token[0]) for _, tokens in parts for token in tokens) else []

    def run_of(self, index: int) -> Run:
        return self.runs[bisect_right(self.starts, index) - 1]

    def span(self, index: int) -> Span:
        """The text in the main file that a token comes from, with any macro calls around it."""
        number = bisect_right(self.starts, index) - 1
        run = self.runs[number]
        if run.include is not None:
            return run.include
        site = run.expansion.sites[index - self.starts[number]]
        return min(site) + run.offset, max(site) + run.offset

    def indentation(self, index: int) -> int | None:
        """The column of a token in its own file, if it comes from the start of a line."""
        if index >= len(self.texts):
            return None
        number = bisect_right(self.starts, index) - 1
        run, position = self.runs[number], index - self.starts[number]
        start = min(run.expansion.sites[position])
        if position and min(run.expansion.sites[position - 1]) == start:
            return None
        return run.source.indentation(start + run.offset)

    def positions(self, first: int, end: int, origin: int = 0) -> tuple[list[Tokens], list[Span]]:
        """The sites and extents of some tokens, relative to `origin` in the main file."""
        sites: list[Tokens] = []
        extents: list[Span] = []
        number = bisect_right(self.starts, first) - 1
        while number < len(self.runs) and self.starts[number] < end:
            run, start = self.runs[number], self.starts[number]
            low, high = max(first - start, 0), min(end - start, len(run.expansion.texts))
            number += 1
            if run.include is not None:
                span = max(run.include[0] - origin, 0), max(run.include[1] - origin, 0)
                spans = [span] * (high - low)
                sites += spans
                extents += spans
                continue
            shift = run.offset - origin
            own_sites, own_extents = run.expansion.sites[low:high], run.expansion.extents[low:high]
            # The tokens of one macro call go on sharing one site.
            moved: dict[Tokens, Tokens] = {}
            spans_moved = {span: (span[0] + shift, span[1] + shift) for span in set(own_extents)}
            for site in set(own_sites):
                plain = len(site) == 2 and spans_moved.get((site[0], site[1]))
                moved[site] = plain or tuple([offset + shift for offset in site])
            sites += map(moved.__getitem__, own_sites)
            extents += map(spans_moved.__getitem__, own_extents)
        return sites, extents
