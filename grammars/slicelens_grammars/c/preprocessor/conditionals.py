"""Decides which branches of a conditional are read, and reads them.

A condition is true, false or unknown (see switches.py). Where it is unknown, each branch is read
from the same macros. Their tokens become a choice (see choices.py), and each macro that they leave
with different meanings gets all of those as alternatives.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from slicelens.ir.details import Span
from slicelens.ir.function import Note
from slicelens_grammars.c.preprocessor import choices, conditions, switches
from slicelens_grammars.c.preprocessor.macros import (
    Macro,
    any_of,
)
from slicelens_grammars.c.preprocessor.source import (
    OPENERS,
    Expansion,
    Piece,
)
from slicelens_grammars.c.preprocessor.state import State
from slicelens_grammars.c.preprocessor.stream import Run
from slicelens_grammars.c.tokens import Token, is_word, readable, tokenize

PERMANENT: Final = Macro("", None, "")
"""The meaning of the hidden macros that stay defined once any branch has defined them."""

_IN_UNKNOWN_BRANCH: Final = "in an unknown branch"
_MAX_NAMED_SWITCHES: Final = 12


class _Branch(NamedTuple):
    """A branch of a conditional that may be the active one."""

    directive: int
    switches: tuple[str, ...]
    """The unknown names that its condition depends on. With none, the condition holds."""
    is_default: bool
    """Its condition holds if none of those is defined."""


class Conditionals:
    """`read_pieces` reads the current file from one piece up to another."""

    def __init__(self, state: State, read_pieces: Callable[[int, int], None]) -> None:
        self.state = state
        self.read_pieces = read_pieces
        self.tested: list[str] = []
        """The undefined names that the conditionals around the current piece have tested."""
        self.errors: list[Note] = []
        self.behind_errors: set[str] = set()
        """What was `tested` where an `#error` was reached."""

    def read(self, index: int) -> int:
        """Reads the branches that may be active. Returns the index of the `#endif`."""
        source, tested = self.state.source, len(self.tested)
        guard, first = source.include_guard(index), index
        possible: list[_Branch] = []
        while index in source.branch_ends:
            decided = possible and not possible[-1].switches
            branch = None if decided else self.test(index, guard)
            possible += [branch] if branch else []
            index = source.branch_ends[index] if branch else self.skip_branch(first, index)
        if possible and possible[0].switches:
            self.read_alternatives(possible)
        elif possible:
            outer = self.state.repeated
            if guard and guard in self.state.macros:
                self.state.repeated = source
            self.read_branch(possible[0])
            self.state.repeated = outer
            if guard:  # A header's declarations are needed only once, whichever branch asks.
                self.state.set_macro(_guard_name(guard), PERMANENT)
        del self.tested[tested:]
        return index

    def read_branch(self, branch: _Branch) -> None:
        self.read_pieces(branch.directive + 1, self.state.source.branch_ends[branch.directive])

    def read_alternatives(self, branches: list[_Branch]) -> None:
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

    def try_branch(self, branch: _Branch) -> dict[str, Macro | None]:
        """Reads a branch, and puts the macros back. Returns the meanings that it gave them."""
        state, outer = self.state, self.state.replaced
        replaced: dict[str, Macro | None] = {}
        state.replaced, nested = replaced, _IN_UNKNOWN_BRANCH in state.macros
        state.macros[_IN_UNKNOWN_BRANCH] = PERMANENT
        self.read_branch(branch)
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

    def merge(self, outcomes: dict[str, dict[str, Macro | None]], branches: list[_Branch]) -> None:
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

    def skip_branch(self, first: int, index: int) -> int:
        """Skips a branch of the conditional at `first`. Returns the directive that ends it."""
        source = self.state.source
        following = source.branch_ends[index]
        if self.state.include is None and following > index + 1:
            start, end = source.spans[index + 1][0], source.spans[following - 1][1]
            text = source.text[start:end]
            span = end - len(text.lstrip()), start + len(text.rstrip())
            self.state.stream.inactive.append(span)
            self.state.stream.inactive_switches.append(source.names_tested(first, index))
        return following

    def test(self, index: int, guard: str) -> _Branch | None:
        """Evaluates the condition of a branch. None if it is known to be false."""
        piece, self.state.span = self.state.source.pieces[index], self.state.source.spans[index]
        if piece.kind == "else":
            return _Branch(index, (), True)
        if guard and piece.kind in OPENERS:
            macro = self.state.look_up(guard)
            if not macro or (None in macro.alternatives and self.state.look_up(_guard_name(guard))):
                return _Branch(index, (), True)
            if None not in macro.alternatives:
                return None
        if piece.kind.endswith("def"):
            name, negated = next(iter(piece.text.split()), ""), piece.kind.endswith("ndef")
            defined = self.is_defined(name)
            if defined is None:
                return _Branch(index, (name,), negated)
            return _Branch(index, (), True) if defined != negated else None
        tokens = self.replace_tests(tokenize(piece.text))
        if any(token[0] in self.state.macros for token in tokens):
            tokens = self.replace_tests(self.state.expand_directive(tokens, True))
        words = [
            conditions.Unknown(text) if is_word(text) and self.has_unknown_value(text) else text
            for text, _, _ in tokens
        ]
        unknown = [str(word) for word in words if type(word) is conditions.Unknown]
        try:
            holds = conditions.holds(words)
            if holds is None:
                by_default = conditions.holds([str(word) for word in words])
                return _Branch(index, tuple(unknown), bool(by_default))
        except (conditions.ConditionError, RecursionError):
            message = f"the condition `{readable(piece.text)[:80]}` is not understood"
            self.state.report(
                self.state.stream.approximations, f"{message}, and is taken to be false"
            )
            return None
        return _Branch(index, (), True) if holds else None

    def replace_tests(self, tokens: list[Token]) -> list[Token]:
        self.state.inclusion.names.update([token[0] for token in tokens])
        return conditions.replace_defined_tests(
            tokens, self.is_defined, lambda name: bool(self.state.find(name))
        )

    def has_unknown_value(self, name: str) -> bool:
        macro = self.state.macros.get(name)
        return bool(macro and macro.alternatives) or self.is_defined(name) is None

    def is_defined(self, name: str) -> bool | None:
        """None if that is unknown."""
        if self.state.look_up(switches.doubted(name)):
            return None
        if (macro := self.state.look_up(name)) is not None:
            return None if None in macro.alternatives else True
        if conditions.is_built_in(name):
            return True
        settled = self.state.look_up(switches.undefined(name))
        if settled is not None and not settled.alternatives:
            return False
        if switches.guards_configuration(name) or self.state.look_up(switches.in_template(name)):
            return None
        if not switches.is_of_the_platform(name):
            if self.state.look_up(switches.UNCONFIGURED):
                return None
            if switches.is_build_switch(name):
                if self.state.look_up(switches.UNSWITCHED):
                    return None
            elif self.state.lacks_library(self.state.source):
                return None
        self.tested.append(name)
        return False

    def error(self, piece: Piece) -> None:
        """One in a branch that may not be active says nothing about the configuration."""
        self.state.inclusion.names.add(_IN_UNKNOWN_BRANCH)
        if _IN_UNKNOWN_BRANCH not in self.state.macros:
            self.state.inclusion.cacheable = False
            message = f"`#error {readable(piece.text)[:100]}` is reached: a switch is missing"
            self.errors.append(Note(*(self.state.include or self.state.span), message))
            self.state.report(self.state.stream.assumptions, message)
            self.behind_errors.update(self.tested)


def _guard_name(name: str) -> str:
    """Defined once the file with this include guard has been read."""
    return f"guard {name}"


def describe_switches(names: Sequence[str], consequence: str) -> str:
    listed = ", ".join(map(readable, names[:_MAX_NAMED_SWITCHES]))
    if len(names) > _MAX_NAMED_SWITCHES:
        listed += f" and {len(names) - _MAX_NAMED_SWITCHES} more"
    return f"the configuration does not settle {listed}, so {consequence}"
