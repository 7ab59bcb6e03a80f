"""Decides which branches of a conditional are read, and reads them.

A condition is true, false or unknown (see deciding.py). Where it is unknown, each branch is read
from the same macros. Their tokens become a choice (see choices.py), and each macro that they leave
with different meanings gets all of those as alternatives.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from slicelens.ir.details import Span
from slicelens.ir.function import Note
from slicelens_grammars.c.preprocessor import choices, switches
from slicelens_grammars.c.preprocessor.deciding import Branch, Decider
from slicelens_grammars.c.preprocessor.definitions import Macro, any_of
from slicelens_grammars.c.preprocessor.source import Expansion, Piece, Source
from slicelens_grammars.c.preprocessor.state import State
from slicelens_grammars.c.preprocessor.stream import Run
from slicelens_grammars.c.tokens import Unparsed, readable, words_of

NESTING_LIMIT: Final = 200
"""Of unknown conditions. The others may nest to any depth."""

PERMANENT: Final = Macro("", None, "")
"""The meaning of the hidden macros that stay defined once any branch has defined them."""

_IN_UNKNOWN_BRANCH: Final = "in an unknown branch"
_MAX_NAMED_SWITCHES: Final = 12


class Entered(NamedTuple):
    """A conditional, of which the pieces from `first` up to `end` are still to be read."""

    first: int
    end: int
    endif: int
    guard: str
    tested: int
    """The length of `Decider.tested` outside it."""
    repeated: Source | None
    """`State.repeated` outside it."""


class Conditionals:
    """`read_pieces` reads the current file from one piece up to another."""

    def __init__(self, state: State, read_pieces: Callable[[int, int], None]) -> None:
        self.state = state
        self.read_pieces = read_pieces
        self.decider = Decider(state)
        self.depth = 0
        """How many unknown conditions are around the current piece."""
        self.errors: list[Note] = []
        self.behind_errors: set[str] = set()
        """What had been tested where an `#error` was reached."""

    def enter(self, index: int) -> Entered:
        """If one branch is certain, it is left to the caller, so that nesting needs no recursion.
        Otherwise this reads all that may be active."""
        state, source = self.state, self.state.source
        guard, outside = source.include_guard(index), (len(self.decider.tested), state.repeated)
        possible, endif = self.possible_branches(index, guard)
        if possible and not possible[0].switches:
            if guard and guard in state.macros:
                state.repeated = source
            first = possible[0].directive
            return Entered(first + 1, source.branch_ends[first], endif, guard, *outside)
        if possible and self.depth < NESTING_LIMIT:
            self.read_alternatives(possible)
        elif possible:
            self.keep_unparsed(possible[0].directive, endif)
        return Entered(endif, endif, endif, "", *outside)

    def leave(self, entered: Entered) -> None:
        self.state.repeated = entered.repeated
        if entered.guard:  # A header's declarations are needed only once, whichever branch asks.
            self.state.set_macro(switches.read(entered.guard), PERMANENT)
        del self.decider.tested[entered.tested :]

    def possible_branches(self, index: int, guard: str) -> tuple[list[Branch], int]:
        """Also returns the index of the `#endif`."""
        source = self.state.source
        possible: list[Branch] = []
        names: dict[str, None] = {}
        while index in source.branch_ends:
            decided = possible and not possible[-1].switches
            branch = None if decided else self.decider.test(index, guard)
            if self.state.include is None:
                names |= dict.fromkeys(source.names_tested(index))
            if branch:
                possible.append(branch)
            elif self.state.include is None:
                self.skip_branch(index, tuple(names))
            index = source.branch_ends[index]
        if possible and possible[0].switches:
            # No build takes a branch that ends in `#error`.
            viable = [each for each in possible if not source.only_fails(each.directive)]
            if viable and not possible[-1].switches:
                possible = [*viable[:-1], viable[-1]._replace(switches=())]
        return possible, index

    def keep_unparsed(self, first: int, endif: int) -> None:
        state, source = self.state, self.state.source
        start, end = source.spans[first][0], source.spans[endif - 1][1]
        reason = "unknown conditions are nested too deeply here"
        words = dict.fromkeys(words_of(source.text[start:end]))
        for word in list(words):
            macro = state.look_up(word)
            words |= dict.fromkeys(macro.words() if macro else ())
        texts, spans = [Unparsed(words, reason, captures=True), ";"], [(0, end - start)] * 2
        state.emit(Expansion(texts, list(spans), spans, [], (), (), 0), start)
        state.set_macro(switches.UNCONFIGURED, PERMANENT)
        state.report(state.stream.approximations, reason)

    def read_alternatives(self, branches: list[Branch]) -> None:
        state, stream, pieces = self.state, self.state.stream, self.state.source.pieces
        span = state.source.spans[branches[0].directive]
        subject = " ".join(f"{pieces[at].kind} {pieces[at].text}" for at, _, _ in branches)
        own_start, in_call = len(state.inclusion.runs), bool(state.unclosed_call)
        markers, outcomes = [], []
        # Without an `#else`, one more alternative is that no branch is active.
        for number, branch in enumerate([*branches, None] if branches[-1].switches else branches):
            markers.append(self.mark(choices.OR if number else choices.opener(subject), span))
            outcomes.append(self.try_branch(branch) if branch else {})
        markers.append(self.mark(choices.CLOSE, span))
        default = next((n for n, each in enumerate(branches) if each.is_default), len(outcomes) - 1)
        order = sorted(range(len(outcomes)), key=lambda number: number != default)
        self.merge({f"{subject} {number}": outcomes[number] for number in order}, branches)
        if not in_call and not state.unclosed_call:
            if len(stream.runs) - markers[0] == len(markers):
                self.replace_runs(markers[0], own_start, [])  # There is nothing but markers.
                return
            self.flatten(markers, own_start, default)
        self.report_switches([name for branch in branches for name in branch.switches], span)

    def try_branch(self, branch: Branch) -> dict[str, Macro | None]:
        """Reads a branch, and puts the macros back. Returns the meanings that it gave them."""
        state, outer = self.state, self.state.replaced
        replaced: dict[str, Macro | None] = {}
        state.replaced, nested = replaced, _IN_UNKNOWN_BRANCH in state.macros
        state.macros[_IN_UNKNOWN_BRANCH] = PERMANENT
        self.depth += 1
        self.read_pieces(branch.directive + 1, state.source.branch_ends[branch.directive])
        self.depth -= 1
        if not nested:
            del state.macros[_IN_UNKNOWN_BRANCH]
        outcome = {name: state.macros.get(name) for name in replaced}
        state.replaced = None
        for name, macro in replaced.items():
            state.set_macro(name, macro)
        state.replaced = outer
        return outcome

    def flatten(self, markers: list[int], own_start: int, default: int) -> None:
        """Hides the branches that the flat reading has no room for. `markers` are runs."""
        stream = self.state.stream
        starts = [stream.starts[run] for run in markers]
        texts = [stream.texts[first:end] for first, end in pairwise(starts)]
        flat = choices.flat_branches(
            texts, stream.texts[starts[0] - 1] if starts[0] else "", default
        )
        if len(flat) < len(texts):
            shown = range(markers[flat[0]], markers[flat[0] + 1])
            runs = [
                run if at in shown else run._replace(expansion=run.expansion.hidden())
                for at, run in enumerate(stream.runs[markers[0] :], markers[0])
            ]
            self.replace_runs(markers[0], own_start, runs)

    def mark(self, marker: str, span: Span) -> int:
        """Returns the number of its run, unless it is held back with a macro's arguments."""
        if self.state.unclosed_call:
            self.state.unclosed_call.append((marker, (), span))
        else:
            self.state.emit(Expansion([], [], [], [], (), (), 0, [(marker, (), (0, 0))]), span[0])
        return len(self.state.stream.runs) - 1

    def replace_runs(self, start: int, own_start: int, runs: Sequence[Run]) -> None:
        self.state.stream.truncate(start)
        self.state.inclusion.runs[own_start:] = [run[:3] for run in runs]
        for run in runs:
            self.state.stream.add(run)

    def merge(self, outcomes: dict[str, dict[str, Macro | None]], branches: list[Branch]) -> None:
        """Gives each macro that a branch has set all the meanings that it may now have."""
        macros = self.state.macros
        defaulted = branches[0].switches if len(branches) == 1 and branches[0].is_default else ()
        changed = {name: None for outcome in outcomes.values() for name in outcome}
        self.state.inclusion.names.update(changed)
        for name in changed:
            old = macros.get(name)
            meanings = tuple([(at, outcome.get(name, old)) for at, outcome in outcomes.items()])
            distinct = {meaning for _, meaning in meanings}
            defined = next((meaning for _, meaning in meanings if meaning), None)
            if len(distinct) == 1 or defined is PERMANENT:
                self.state.set_macro(name, defined)
            else:
                self.state.set_macro(
                    name, any_of(name, meanings, old is None and defaulted == (name,))
                )

    def report_switches(self, names: Iterable[str], span: Span) -> None:
        unique = list(dict.fromkeys(names))
        self.state.inclusion.switches |= dict.fromkeys(unique)
        if self.state.include is None:
            self.state.span = span
            self.state.report(
                self.state.stream.assumptions, describe_switches(unique, "every branch is kept")
            )

    def skip_branch(self, index: int, names: tuple[str, ...]) -> None:
        """Lists a branch of the main file as inactive. `names` are those that decide it."""
        source = self.state.source
        following = source.branch_ends[index]
        if following > index + 1:
            start, end = source.spans[index + 1][0], source.spans[following - 1][1]
            text = source.text[start:end]
            span = end - len(text.lstrip()), start + len(text.rstrip())
            self.state.stream.inactive.append(span)
            self.state.stream.inactive_switches.append(names)

    def error(self, piece: Piece) -> None:
        """One in a branch that may not be active says nothing about the configuration."""
        self.state.inclusion.names.add(_IN_UNKNOWN_BRANCH)
        if _IN_UNKNOWN_BRANCH not in self.state.macros:
            self.state.inclusion.cacheable = False
            message = f"`#error {readable(piece.text)[:100]}` is reached: a switch is missing"
            self.errors.append(Note(*(self.state.include or self.state.span), message))
            self.state.report(self.state.stream.assumptions, message)
            self.behind_errors.update(self.decider.tested)


def describe_switches(names: Sequence[str], consequence: str) -> str:
    listed = ", ".join(map(readable, names[:_MAX_NAMED_SWITCHES]))
    if len(names) > _MAX_NAMED_SWITCHES:
        listed += f" and {len(names) - _MAX_NAMED_SWITCHES} more"
    return f"the configuration does not settle {listed}, so {consequence}"
