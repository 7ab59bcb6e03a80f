"""Carries out the directives of a file and of all that it includes."""

from collections.abc import Callable, Iterable, Sequence
from typing import Final, NamedTuple

from slicelens.ir.details import Span
from slicelens.ir.function import Note
from slicelens_grammars.c.configuration import Flags
from slicelens_grammars.c.preprocessor import choices, conditions, switches
from slicelens_grammars.c.preprocessor.headers import Headers
from slicelens_grammars.c.preprocessor.inclusions import Inclusion
from slicelens_grammars.c.preprocessor.macros import (
    Expander,
    Macro,
    UnfinishedCallError,
    any_of,
)
from slicelens_grammars.c.preprocessor.source import (
    OPENERS,
    TEXT,
    Expansion,
    Piece,
    Source,
)
from slicelens_grammars.c.preprocessor.stream import OUTSIDE_MAIN_FILE, Run, Stream
from slicelens_grammars.c.tokens import Token, is_word, readable, tokenize

INCLUDE_DEPTH_LIMIT: Final = 200
INCLUDE_LIMIT: Final = 20_000
EXPANSION_LIMIT: Final = 5_000_000
"""The tokens that the macros and headers of one file may produce."""

_MAX_NAMED_SWITCHES: Final = 12
_MAX_CACHED_EXPANSIONS: Final = 4
_EMPTY_MACRO: Final = Macro("", None, "")

_IN_UNKNOWN_BRANCH: Final = "in an unknown branch"
_GUARD: Final = Macro("", None, "")
"""The meaning of the hidden macros that stay defined once any branch has defined them."""


class _Branch(NamedTuple):
    """A branch of a conditional that may be the active one."""

    directive: int
    switches: tuple[str, ...]
    """The unknown names that its condition depends on. With none, the condition holds."""
    is_default: bool
    """Its condition holds if none of those is defined."""


def preprocess(
    source: Source,
    flags: Flags,
    headers: Headers,
    macros: dict[str, Macro],
    includer: Source | None = None,
) -> Stream:
    """Turns a file into its token stream.

    `macros` holds the predefined macros, and the file's own are added to it. With an `includer`,
    reading starts from that file, and `source` is read where it is first included.
    """
    macros.update({switches.doubted(name): _GUARD for name in flags.unknown})
    predefined = dict(macros)
    preprocessor = _Preprocessor(source, flags, headers, macros)
    preprocessor.run(includer or source)
    if doubted := preprocessor.behind_errors:
        # No build gets past an `#error`, so the real one defines something that is not known here.
        first = preprocessor
        macros.clear()
        macros.update(predefined | {switches.doubted(name): _GUARD for name in doubted})
        if not all(map(switches.is_of_the_platform, doubted)):
            macros[switches.UNCONFIGURED] = _GUARD
        preprocessor = _Preprocessor(source, flags, headers, macros)
        preprocessor.run(includer or source)
        preprocessor.inclusion.files |= first.inclusion.files
        notes = preprocessor.stream.assumptions
        notes[:0] = [note for note in first.errors if note not in notes]
    preprocessor.stream.definitions = preprocessor.inclusion.definitions
    preprocessor.stream.consulted = preprocessor.inclusion.files
    return preprocessor.stream


class _Preprocessor:
    def __init__(
        self, source: Source, flags: Flags, headers: Headers, macros: dict[str, Macro]
    ) -> None:
        self.stream = Stream(source, approximations=list(source.problems))
        self.flags = flags
        self.headers = headers
        self.macros = macros
        self.source = source
        self.include: Span | None = OUTSIDE_MAIN_FILE
        """The `Run.include` for tokens that are emitted now. None while in the main file."""
        self.span: Span = (0, 0)
        """The current piece, in the current file."""
        self.budget = EXPANSION_LIMIT
        self.depth = 0
        self.includes = 0
        self.headers_read: set[str] = set()
        self.inclusion = Inclusion()
        """What the innermost file that is being read has done so far."""
        self.pushed: dict[str, list[Macro | None]] = {}
        self.unclosed_call: list[Token] = []
        """The tokens held back because a macro's arguments continue in a later piece."""
        self.reported: set[str] = set()
        self.replaced: dict[str, Macro | None] | None = None
        """In a branch that may not be active, the old meanings of the macros that it has set."""
        self.tested: list[str] = []
        """The undefined names that the conditionals around the current piece have tested."""
        self.errors: list[Note] = []
        self.behind_errors: set[str] = set()
        """What was `tested` where an `#error` was reached."""

    def run(self, source: Source) -> None:
        if self.flags.preamble:
            self.read(self.headers.preamble(self.flags.preamble))
        self.read(source)

    def read(self, source: Source) -> None:
        outer = self.source, self.unclosed_call, self.include
        self.source, self.unclosed_call = source, []
        pieces, spans = source.pieces, source.spans
        if source is self.stream.source and not self.stream.reached:
            self.stream.reached, self.include = True, None
            self.inclusion.cacheable = False
            self.stream.directives = [
                span for span, piece in zip(spans, pieces, strict=True) if piece.kind != TEXT
            ]
        self.read_pieces(0, len(pieces))
        if self.unclosed_call:
            self.emit(self.expand(self.unclosed_call, 0, final=True)[0], 0)
        self.source, self.unclosed_call, self.include = outer

    def read_pieces(self, index: int, end: int) -> None:
        source = self.source
        while index < end:
            piece = source.pieces[index]
            self.span = source.spans[index]
            action = _ACTIONS.get(piece.kind)
            if action is not None:
                action(self, piece)
            elif piece.kind in OPENERS:
                index = self.conditional(index)
            index += 1

    def conditional(self, index: int) -> int:
        """Reads the branches that may be active. Returns the index of the `#endif`."""
        source, tested = self.source, len(self.tested)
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
            self.read_branch(possible[0])
            if guard:  # A header's declarations are needed only once, whichever branch asks.
                self.set_macro(_guard_name(guard), _GUARD)
        del self.tested[tested:]
        return index

    def read_branch(self, branch: _Branch) -> None:
        self.read_pieces(branch.directive + 1, self.source.branch_ends[branch.directive])

    def read_alternatives(self, branches: list[_Branch]) -> None:
        """Reads each branch from the same macros, and makes a choice of their tokens."""
        source, stream, outer = self.source, self.stream, self.replaced
        span = source.spans[branches[0].directive]
        subject = " ".join(
            f"{source.pieces[at].kind} {source.pieces[at].text}" for at, _, _ in branches
        )
        start, own_start, held = (
            len(stream.runs),
            len(self.inclusion.runs),
            bool(self.unclosed_call),
        )
        before = stream.texts[-1] if stream.texts else ""
        bounds, outcomes = [], []
        # Without an `#else`, one more alternative is that no branch is active.
        for number, branch in enumerate([*branches, None] if branches[-1].switches else branches):
            self.mark(choices.OR if number else choices.opener(subject), span)
            bounds.append(len(stream.runs))
            replaced: dict[str, Macro | None] = {}
            self.replaced = replaced
            if branch is not None:
                nested = _IN_UNKNOWN_BRANCH in self.macros
                self.macros[_IN_UNKNOWN_BRANCH] = _GUARD
                self.read_branch(branch)
                if not nested:
                    del self.macros[_IN_UNKNOWN_BRANCH]
            outcomes.append({name: self.macros.get(name) for name in replaced})
            self.replaced = None
            for name, macro in replaced.items():
                self.set_macro(name, macro)
        self.mark(choices.CLOSE, span)
        self.replaced = outer
        default = next((n for n, branch in enumerate(branches) if branch.is_default), len(branches))
        default = min(default, len(outcomes) - 1)
        tested = [name for branch in branches for name in branch.switches]
        order = sorted(range(len(outcomes)), key=lambda number: number != default)
        self.merge({f"{subject} {number}": outcomes[number] for number in order}, tested)
        runs = stream.runs[start:]
        if not held and not self.unclosed_call:
            ends = [*bounds[1:], len(stream.runs)]
            if len(runs) == len(bounds) + 1:
                self.replace_runs(start, own_start, [])  # There is nothing but markers.
                return
            texts = [
                stream.texts[stream.starts[low - 1] : stream.starts[high - 1]]
                for low, high in zip(bounds, ends, strict=True)
            ]
            flat = choices.flat_branches(texts, before, default)
            if len(flat) < len(texts):
                shown = range(bounds[flat[0]], ends[flat[0]])
                runs = [
                    run if at in shown else run._replace(expansion=run.expansion.hidden())
                    for at, run in enumerate(runs, start)
                ]
                self.replace_runs(start, own_start, runs)
        self.report_switches(tested, span)

    def mark(self, marker: str, span: Span) -> None:
        if self.unclosed_call:
            self.unclosed_call.append((marker, (), span))
        else:
            self.emit(Expansion([], [], [], [], (), (), 0, [(marker, (), (0, 0))]), span[0])

    def replace_runs(self, start: int, own_start: int, runs: Sequence[Run]) -> None:
        self.stream.truncate(start)
        self.inclusion.runs[own_start:] = [run[:3] for run in runs]
        for run in runs:
            self.stream.add(run)

    def merge(self, outcomes: dict[str, dict[str, Macro | None]], tested: Sequence[str]) -> None:
        """Gives each macro that a branch has set all the meanings that it may now have."""
        macros = self.macros
        changed = {name: None for outcome in outcomes.values() for name in outcome}
        self.inclusion.names.update(changed)
        for name in changed:
            old = macros.get(name)
            meanings = tuple([(at, outcome.get(name, old)) for at, outcome in outcomes.items()])
            distinct = {meaning for _, meaning in meanings}
            defined = next((meaning for _, meaning in meanings if meaning), None)
            if len(distinct) == 1 or defined is _GUARD:
                self.set_macro(name, defined)
            else:
                self.set_macro(name, any_of(name, meanings, old is None and name in tested))

    def report_switches(self, names: Iterable[str], span: Span) -> None:
        unique = list(dict.fromkeys(names))
        self.inclusion.switches |= dict.fromkeys(unique)
        if self.include is None:
            self.span = span
            self.report(self.stream.assumptions, _unknown_switches(unique, "every branch is kept"))

    def skip_branch(self, first: int, index: int) -> int:
        """Skips a branch of the conditional at `first`. Returns the directive that ends it."""
        source = self.source
        following = source.branch_ends[index]
        if self.include is None and following > index + 1:
            start, end = source.spans[index + 1][0], source.spans[following - 1][1]
            text = source.text[start:end]
            span = end - len(text.lstrip()), start + len(text.rstrip())
            self.stream.inactive.append(span)
            self.stream.inactive_switches.append(source.names_tested(first, index))
        return following

    def text(self, piece: Piece) -> None:
        offset = self.span[0]
        if self.unclosed_call:
            self.unclosed_call += _shifted(tokenize(piece.text), offset)
            try:
                self.emit(self.expand(self.unclosed_call, 0)[0], 0)
            except UnfinishedCallError:
                return
            self.unclosed_call = []
            return
        expansion = self.cached_expansion(piece)
        if expansion is None:
            tokens = tokenize(piece.text)
            try:
                expansion, cacheable = self.expand(tokens, offset)
            except UnfinishedCallError:
                self.unclosed_call = _shifted(tokens, offset)
                return
            if cacheable:
                piece.expansions = [expansion, *piece.expansions[: _MAX_CACHED_EXPANSIONS - 1]]
        self.emit(expansion, offset)

    def cached_expansion(self, piece: Piece) -> Expansion | None:
        for expansion in piece.expansions:
            same = tuple(map(self.macros.get, expansion.names)) == expansion.meanings
            if same and expansion.cost < self.budget:
                return expansion
        return None

    def expand(
        self, tokens: list[Token], offset: int, final: bool = False
    ) -> tuple[Expansion, bool]:
        text = self.source.text
        expander = Expander(
            self.macros, self.budget, lambda at: text.count("\n", 0, offset + at) + 1
        )
        self.inclusion.cacheable &= not self.unclosed_call
        result = expander.run(tokens, final)
        self.inclusion.cacheable &= expander.cacheable
        full: Sequence[Token] = ()
        flat: Sequence[int] = ()
        if expander.has_choices or (
            self.unclosed_call and any(choices.is_marker(token[0]) for token in result)
        ):
            full, flat = result, choices.first_alternatives(result)
            result = [full[index] for index in flat]
        names = tuple(expander.consulted)
        expansion = Expansion(
            [token[0] for token in result],
            [token[1] for token in result],
            [token[2] for token in result],
            expander.calls,
            names,
            tuple(map(self.macros.get, names)),
            self.budget - expander.budget,
            full,
            flat,
        )
        return expansion, expander.cacheable

    def emit(self, expansion: Expansion, offset: int) -> None:
        self.budget -= expansion.cost + (len(expansion.texts) if self.depth else 0)
        if self.depth:
            self.inclusion.names.update(expansion.names)
        if expansion.texts or expansion.calls or expansion.full:
            self.inclusion.runs.append((self.source, offset, expansion))
            self.stream.add(Run(self.source, offset, expansion, self.include))

    def expand_directive(self, tokens: list[Token], in_condition: bool) -> list[Token]:
        expander = Expander(self.macros, self.budget, lambda at: 0)
        expander.in_condition = in_condition
        result = expander.run(tokens)
        self.budget = expander.budget
        self.inclusion.names |= expander.consulted
        self.inclusion.cacheable &= expander.cacheable
        return [result[index] for index in choices.first_alternatives(result)]

    def test(self, index: int, guard: str) -> _Branch | None:
        """Evaluates the condition of a branch. None if it is known to be false."""
        piece, self.span = self.source.pieces[index], self.source.spans[index]
        if piece.kind == "else":
            return _Branch(index, (), True)
        if guard and piece.kind in OPENERS:
            macro = self.look_up(guard)
            if not macro or not macro.alternatives or self.look_up(_guard_name(guard)):
                return None if macro else _Branch(index, (), True)
        if piece.kind.endswith("def"):
            name, negated = next(iter(piece.text.split()), ""), piece.kind.endswith("ndef")
            defined = self.is_defined(name)
            if defined is None:
                return _Branch(index, (name,), negated)
            return _Branch(index, (), True) if defined != negated else None
        tokens = self.replace_tests(tokenize(piece.text))
        if any(token[0] in self.macros for token in tokens):
            tokens = self.replace_tests(self.expand_directive(tokens, True))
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
            self.report(self.stream.approximations, f"{message}, and is taken to be false")
            return None
        return _Branch(index, (), True) if holds else None

    def replace_tests(self, tokens: list[Token]) -> list[Token]:
        self.inclusion.names.update([token[0] for token in tokens])
        return conditions.replace_defined_tests(
            tokens, self.is_defined, lambda name: bool(self.find(name))
        )

    def has_unknown_value(self, name: str) -> bool:
        macro = self.macros.get(name)
        return bool(macro and macro.alternatives) or self.is_defined(name) is None

    def is_defined(self, name: str) -> bool | None:
        """None if that is unknown."""
        if self.look_up(switches.doubted(name)):
            return None
        if (macro := self.look_up(name)) is not None:
            return None if None in macro.alternatives else True
        if conditions.is_built_in(name):
            return True
        settled = self.look_up(switches.undefined(name))
        if settled is not None and not settled.alternatives:
            return False
        if switches.guards_configuration(name):
            return None
        if not switches.is_of_the_platform(name):
            if self.look_up(switches.UNCONFIGURED):
                return None
            if not switches.is_build_switch(name) and self.lacks_library(self.source):
                return None
        self.tested.append(name)
        return False

    def look_up(self, name: str) -> Macro | None:
        self.inclusion.names.add(name)
        return self.macros.get(name)

    def lacks_library(self, source: Source) -> bool:
        return self.look_up(switches.lacks_library(source.path)) is not None

    def error(self, piece: Piece) -> None:
        """One in a branch that may not be active says nothing about the configuration."""
        self.inclusion.names.add(_IN_UNKNOWN_BRANCH)
        if _IN_UNKNOWN_BRANCH not in self.macros:
            self.inclusion.cacheable = False
            message = f"`#error {readable(piece.text)[:100]}` is reached: a switch is missing"
            self.errors.append(Note(*(self.include or self.span), message))
            self.report(self.stream.assumptions, message)
            self.behind_errors.update(self.tested)

    def define(self, piece: Piece) -> None:
        if piece.macro is not None:
            self.set_macro(piece.macro.name, piece.macro)
            self.inclusion.definitions.append(piece.text)

    def set_macro(self, name: str, macro: Macro | None) -> None:
        if self.replaced is not None:
            self.replaced.setdefault(name, self.macros.get(name))
        self.inclusion.changes[name] = macro
        if macro is None:
            self.macros.pop(name, None)
        else:
            self.macros[name] = macro

    def undefine(self, piece: Piece) -> None:
        self.set_macro(piece.text, None)
        self.set_macro(switches.undefined(piece.text), _EMPTY_MACRO)

    def pragma(self, piece: Piece) -> None:
        name = piece.text.partition('"')[2].partition('"')[0]
        if piece.text == "once":
            self.set_macro(_pragma_once_name(self.source), _GUARD)
        elif piece.text.startswith("push_macro"):
            self.inclusion.cacheable = False
            self.pushed.setdefault(name, []).append(self.macros.get(name))
        elif piece.text.startswith("pop_macro"):
            self.inclusion.cacheable = False
            if self.pushed.get(name):
                self.set_macro(name, self.pushed[name].pop())

    def include_file(self, piece: Piece) -> None:
        name = piece.text
        if name[:1] not in ('"', "<"):
            name = "".join(token[0] for token in self.expand_directive(tokenize(name), False))
        header = self.find(name, after=piece.kind == "include_next")
        self.includes += 1
        if header is None:
            self.report_missing(readable(name)[:200])
            of_the_project = switches.is_of_the_project(name)
            lack = (
                switches.UNCONFIGURED
                if of_the_project
                else switches.lacks_library(self.source.path)
            )
            self.set_macro(lack, _GUARD)
        elif self.is_past_limits() and header.path in self.headers_read:
            message = f"{readable(name)} is left out: includes are too deep, too many or too big"
            self.report(self.stream.approximations, message)
        else:
            self.inclusion.names.add(_pragma_once_name(header))
            if _pragma_once_name(header) not in self.macros:
                outer = self.include
                self.include = outer or self.span
                inclusion = self.replay_cached(header) or self.read_header(header)
                self.inclusion.add_nested(inclusion)
                if outer is None and inclusion.switches:
                    message = _unknown_switches(
                        list(inclusion.switches), f"{readable(name)} is read both ways"
                    )
                    self.report(self.stream.assumptions, message)
                self.include = outer
            if self.lacks_library(header):
                self.set_macro(switches.lacks_library(self.source.path), _GUARD)

    def is_past_limits(self) -> bool:
        """Past the limits, each header is still read once: its macros may hide code that
        matters."""
        return self.depth >= INCLUDE_DEPTH_LIMIT or self.includes > INCLUDE_LIMIT or self.budget < 0

    def read_header(self, header: Source) -> Inclusion:
        outer, inclusion = self.inclusion, Inclusion(files={header.path: None})
        inclusion.headers.add(header.path)
        inclusion.cacheable = not self.is_past_limits()
        self.headers_read.add(header.path)
        # A header whose include guard is already defined does nothing, so it is not cached.
        before = None if header.guard in self.macros else dict(self.macros)
        budget, includes = self.budget, self.includes
        self.inclusion = inclusion
        self.depth += 1
        self.read(header)
        self.depth -= 1
        self.inclusion = outer
        if before is not None and inclusion.cacheable:
            inclusion.cost, inclusion.includes = budget - self.budget, self.includes - includes
            inclusion.record_macros(before)
            self.headers.inclusions.add(header.path, self.flags.include_paths, inclusion)
        return inclusion

    def replay_cached(self, header: Source) -> Inclusion | None:
        """Replays a cached inclusion of the header, if reading it now would have the same
        effect."""
        stream = self.stream
        if header.guard in self.macros:
            return None
        for inclusion in self.headers.inclusions.of(header.path, self.flags.include_paths):
            if (
                inclusion.cost < self.budget
                and self.includes + inclusion.includes <= INCLUDE_LIMIT
                and self.depth + inclusion.height < INCLUDE_DEPTH_LIMIT
                and (stream.reached or stream.source.path not in inclusion.files)
                and inclusion.is_valid_for(self.macros)
            ):
                break
        else:
            return None
        self.budget -= inclusion.cost
        self.includes += inclusion.includes
        self.headers_read |= inclusion.headers
        for name, macro in inclusion.changes.items():
            self.set_macro(name, macro)
        for source, offset, expansion in inclusion.runs:
            stream.add(Run(source, offset, expansion, self.include))
        for name in inclusion.missing:
            self.report_missing(name)
        return inclusion

    def report_missing(self, name: str) -> None:
        self.inclusion.missing[name] = None
        message = f"{name} was not found: its macros and types are unknown"
        self.report(self.stream.assumptions, message)

    def find(self, name: str, after: bool = False) -> Source | None:
        closer = name.find('"' if name[:1] == '"' else ">", 1)
        if closer < 2:
            return None
        return self.headers.find(
            readable(name[1:closer]),
            self.source.path,
            self.flags.include_paths,
            self.inclusion.files,
            quoted=name[0] == '"',
            after=after,
        )

    def report(self, notes: list[Note], message: str) -> None:
        self.inclusion.cacheable &= notes is self.stream.assumptions
        if message not in self.reported:
            self.reported.add(message)
            notes.append(Note(*(self.include or self.span), message))


def _pragma_once_name(source: Source) -> str:
    """`#pragma once` is kept as a macro that no text can name."""
    return f"once {source.path}"


def _guard_name(name: str) -> str:
    """Defined once the file with this include guard has been read."""
    return f"guard {name}"


def _unknown_switches(names: Sequence[str], consequence: str) -> str:
    listed = ", ".join(map(readable, names[:_MAX_NAMED_SWITCHES]))
    if len(names) > _MAX_NAMED_SWITCHES:
        listed += f" and {len(names) - _MAX_NAMED_SWITCHES} more"
    return f"the configuration does not settle {listed}, so {consequence}"


def _shifted(tokens: list[Token], offset: int) -> list[Token]:
    return [(text, span := (at[0] + offset, at[1] + offset), span) for text, _, at in tokens]


_ACTIONS: Final[dict[str, Callable[[_Preprocessor, Piece], None]]] = {
    TEXT: _Preprocessor.text,
    "define": _Preprocessor.define,
    "error": _Preprocessor.error,
    "undef": _Preprocessor.undefine,
    "pragma": _Preprocessor.pragma,
    **dict.fromkeys(("include", "include_next", "import"), _Preprocessor.include_file),
}
