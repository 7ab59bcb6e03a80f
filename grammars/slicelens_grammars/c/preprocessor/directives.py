"""Carries out the directives of a file and of all that it includes."""

from collections.abc import Callable, Sequence
from typing import Final

from slicelens_grammars.c.flags import INCLUDE_MACROS, Flags
from slicelens_grammars.c.preprocessor import choices, switches
from slicelens_grammars.c.preprocessor.arguments import UnfinishedCallError
from slicelens_grammars.c.preprocessor.conditionals import (
    PERMANENT,
    Conditionals,
    Entered,
    describe_switches,
)
from slicelens_grammars.c.preprocessor.definitions import Macro, any_of
from slicelens_grammars.c.preprocessor.headers import Headers
from slicelens_grammars.c.preprocessor.inclusions import Inclusion
from slicelens_grammars.c.preprocessor.macros import Expander
from slicelens_grammars.c.preprocessor.source import (
    OPENERS,
    TEXT,
    Expansion,
    Piece,
    Source,
)
from slicelens_grammars.c.preprocessor.state import State
from slicelens_grammars.c.preprocessor.stream import Run, Stream
from slicelens_grammars.c.tokens import Token, Unparsed, readable, tokenize, words_of

INCLUDE_DEPTH_LIMIT: Final = 200
INCLUDE_LIMIT: Final = 20_000

_MAX_CACHED_EXPANSIONS: Final = 4
_EMPTY_MACRO: Final = Macro("", None, "")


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
    macros.update({switches.doubted(name): PERMANENT for name in flags.unknown})
    if flags.is_foreign:
        macros[switches.FOREIGN] = PERMANENT
    predefined = dict(macros)
    preprocessor = _Preprocessor(source, flags, headers, macros)
    preprocessor.run(includer or source)
    if doubted := preprocessor.conditionals.behind_errors:
        # No build gets past an `#error`, so the real one defines something that is not known here.
        first = preprocessor
        macros.clear()
        macros.update(predefined | {switches.doubted(name): PERMANENT for name in doubted})
        if not all(map(switches.is_of_the_platform, doubted)):
            macros[switches.UNCONFIGURED] = PERMANENT
        preprocessor = _Preprocessor(source, flags, headers, macros)
        preprocessor.run(includer or source)
        preprocessor.inclusion.files |= first.inclusion.files
        notes = preprocessor.stream.assumptions
        notes[:0] = [note for note in first.conditionals.errors if note not in notes]
    preprocessor.stream.definitions = preprocessor.inclusion.definitions
    preprocessor.stream.consulted = preprocessor.inclusion.files
    return preprocessor.stream


class _Preprocessor(State):
    def __init__(
        self, source: Source, flags: Flags, headers: Headers, macros: dict[str, Macro]
    ) -> None:
        super().__init__(source, flags, headers, macros)
        self.conditionals = Conditionals(self, self.read_pieces)

    def run(self, source: Source) -> None:
        if preamble := self.flags.definitions + self.flags.forced_includes:
            self.read(self.headers.preamble(preamble, self.flags.folder))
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
        around: list[tuple[Entered, int]] = []  # Each open conditional, and the `end` outside it.
        while index < end or around:
            if index >= end:
                entered, end = around.pop()
                self.conditionals.leave(entered)
                index = entered.endif + 1
                continue
            piece = source.pieces[index]
            self.span = source.spans[index]
            action = _ACTIONS.get(piece.kind)
            if action is not None:
                action(self, piece)
            elif piece.kind == "error":
                self.conditionals.error(piece)
            elif piece.kind in OPENERS:
                entered = self.conditionals.enter(index)
                around.append((entered, end))
                index, end = entered.first, entered.end
                continue
            index += 1

    def text(self, piece: Piece) -> None:
        if self.repeated is self.source:
            return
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

    def define(self, piece: Piece) -> None:
        if piece.macro is None:
            return
        name = piece.macro.name
        if self.repeated is self.source and (old := self.look_up(name)):
            if None in old.alternatives:
                self.set_macro(name, any_of(name, (("", old),), True))
            return
        self.set_macro(name, piece.macro)
        self.inclusion.definitions.append(piece.text)

    def undefine(self, piece: Piece) -> None:
        if self.repeated is self.source:
            return
        if self.conditionals.decider.platform_may_define(piece.text):
            self.set_macro(switches.removed(piece.text), _EMPTY_MACRO)
        self.set_macro(piece.text, None)
        self.set_macro(switches.undefined(piece.text), _EMPTY_MACRO)

    def pragma(self, piece: Piece) -> None:
        name = piece.text.partition('"')[2].partition('"')[0]
        if piece.text == "once":
            self.set_macro(_pragma_once_name(self.source), PERMANENT)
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
            if readable(name[1:-1]) not in self.flags.harmless_headers:
                self.doubt_what_it_defines(name)
        elif self.is_past_limits() and header.path in self.headers_read:
            message = f"{readable(name)} is left out: includes are too deep, too many or too big"
            self.report(self.stream.approximations, message)
        else:
            if header.path.startswith("<"):
                self.conditionals.decider.note_included(header.path[1:-1])
            self.inclusion.names.add(_pragma_once_name(header))
            if _pragma_once_name(header) not in self.macros:
                outer = self.include
                self.include = outer or self.span
                inclusion = self.replay_cached(header) or self.read_header(header)
                self.inclusion.add_nested(inclusion)
                if outer is None and inclusion.switches:
                    message = describe_switches(
                        list(inclusion.switches), f"{readable(name)} is read both ways"
                    )
                    self.report(self.stream.assumptions, message)
                self.include = outer
            if self.lacks_library(header):
                self.set_macro(switches.lacks_library(self.source.path), PERMANENT)

    def embed(self, piece: Piece) -> None:
        data = Unparsed(words_of(piece.text.partition(" ")[2]), "the data of #embed is not read")
        if self.unclosed_call:
            self.unclosed_call.append((data, self.span, self.span))
        elif self.repeated is not self.source:
            span = 0, self.span[1] - self.span[0]
            self.emit(Expansion([data], [span], [span], [], (), (), 0), self.span[0])

    def include_macros(self, piece: Piece) -> None:
        runs = len(self.stream.runs), len(self.inclusion.runs)
        self.include_file(piece)
        self.conditionals.replace_runs(*runs, [])

    def doubt_what_it_defines(self, missing: str) -> None:
        path = self.source.path
        lack = switches.lack_of(missing, path, is_nested=path.lower().endswith(".h"))
        listed = None
        if lack != switches.lacks_library(path):
            listed = self.headers.names_in_templates(
                readable(missing[1:-1]), path, self.flags.search_path, self.inclusion.files
            )
        for hidden in [lack] if listed is None else map(switches.in_template, listed):
            self.set_macro(hidden, PERMANENT)

    def is_past_limits(self) -> bool:
        """Past the limits, each header is still read once: its macros may hide code that
        matters."""
        return self.depth >= INCLUDE_DEPTH_LIMIT or self.includes > INCLUDE_LIMIT or self.budget < 0

    def is_guarded(self, header: Source) -> bool:
        guard = self.macros.get(header.guard)
        return guard is not None and None not in guard.alternatives

    def read_header(self, header: Source) -> Inclusion:
        outer, inclusion = self.inclusion, Inclusion(files={header.path: None})
        inclusion.headers.add(header.path)
        inclusion.cacheable = not self.is_past_limits()
        self.headers_read.add(header.path)
        # A header whose include guard is already defined does nothing, so it is not cached.
        before = None if self.is_guarded(header) else dict(self.macros)
        budget, includes = self.budget, self.includes
        self.inclusion = inclusion
        self.depth += 1
        self.read(header)
        self.depth -= 1
        self.inclusion = outer
        if before is not None and inclusion.cacheable:
            inclusion.cost, inclusion.includes = budget - self.budget, self.includes - includes
            inclusion.record_macros(before)
            self.headers.inclusions.add(header.path, self.flags.search_path, inclusion)
        return inclusion

    def replay_cached(self, header: Source) -> Inclusion | None:
        """Replays a cached inclusion of the header, if reading it now would have the same
        effect."""
        stream = self.stream
        if self.is_guarded(header):
            return None
        for inclusion in self.headers.inclusions.of(header.path, self.flags.search_path):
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


def _pragma_once_name(source: Source) -> str:
    """`#pragma once` is kept as a macro that no text can name."""
    return f"once {source.path}"


def _shifted(tokens: list[Token], offset: int) -> list[Token]:
    return [(text, span := (at[0] + offset, at[1] + offset), span) for text, _, at in tokens]


_ACTIONS: Final[dict[str, Callable[[_Preprocessor, Piece], None]]] = {
    TEXT: _Preprocessor.text,
    "define": _Preprocessor.define,
    "undef": _Preprocessor.undefine,
    INCLUDE_MACROS: _Preprocessor.include_macros,
    "embed": _Preprocessor.embed,
    "pragma": _Preprocessor.pragma,
    **dict.fromkeys(("include", "include_next", "import"), _Preprocessor.include_file),
}
