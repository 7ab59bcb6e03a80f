"""Carries out the directives of a file and of all that it includes."""

from collections.abc import Callable
from typing import Final

from slicelens.ir.details import Span
from slicelens.ir.function import Note
from slicelens_grammars.c.configuration import Flags
from slicelens_grammars.c.preprocessor import conditions
from slicelens_grammars.c.preprocessor.headers import Headers
from slicelens_grammars.c.preprocessor.inclusions import Inclusion
from slicelens_grammars.c.preprocessor.macros import Expander, Macro, UnfinishedCallError
from slicelens_grammars.c.preprocessor.source import (
    ALTERNATIVES,
    OPENERS,
    TEXT,
    Expansion,
    Piece,
    Source,
)
from slicelens_grammars.c.preprocessor.stream import OUTSIDE_MAIN_FILE, Run, Stream
from slicelens_grammars.c.tokens import Token, readable, tokenize

INCLUDE_DEPTH_LIMIT: Final = 200
INCLUDE_LIMIT: Final = 20_000
EXPANSION_LIMIT: Final = 5_000_000
"""The tokens that the macros and headers of one file may produce."""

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
    preprocessor = _Preprocessor(source, flags, headers, macros)
    if flags.preamble:
        preprocessor.read(headers.preamble(flags.preamble))
    preprocessor.read(includer or source)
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
        index = 0
        while index < len(pieces):
            piece = pieces[index]
            self.span = spans[index]
            action = _ACTIONS.get(piece.kind)
            if action is not None:
                action(self, piece)
            elif piece.kind in OPENERS:
                while index in source.branch_ends and not self.holds(pieces[index], spans[index]):
                    index = self.skip_branch(index)
            elif piece.kind in ALTERNATIVES:
                while index in source.branch_ends:
                    index = self.skip_branch(index)
            index += 1
        if self.unclosed_call:
            self.emit(self.expand(self.unclosed_call, 0, final=True)[0], 0)
        self.source, self.unclosed_call, self.include = outer

    def skip_branch(self, index: int) -> int:
        """Skips an inactive branch. Returns the index of the directive that ends it."""
        source = self.source
        following = source.branch_ends[index]
        if self.include is None and following > index + 1:
            start, end = source.spans[index + 1][0], source.spans[following - 1][1]
            text = source.text[start:end]
            span = end - len(text.lstrip()), start + len(text.rstrip())
            self.stream.inactive.append(span)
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
        names = tuple(expander.consulted)
        expansion = Expansion(
            [token[0] for token in result],
            [token[1] for token in result],
            [token[2] for token in result],
            expander.calls,
            names,
            tuple(map(self.macros.get, names)),
            self.budget - expander.budget,
        )
        return expansion, expander.cacheable

    def emit(self, expansion: Expansion, offset: int) -> None:
        self.budget -= expansion.cost + (len(expansion.texts) if self.depth else 0)
        if self.depth:
            self.inclusion.names.update(expansion.names)
        if expansion.texts or expansion.calls:
            self.inclusion.runs.append((self.source, offset, expansion))
            self.stream.add(Run(self.source, offset, expansion, self.include))

    def expand_directive(self, tokens: list[Token]) -> list[Token]:
        expander = Expander(self.macros, self.budget, lambda at: 0)
        expander.in_condition = True
        result = expander.run(tokens)
        self.budget = expander.budget
        self.inclusion.names |= expander.consulted
        self.inclusion.cacheable &= expander.cacheable
        return result

    def holds(self, piece: Piece, span: Span) -> bool:
        if piece.kind == "else":
            return True
        if piece.kind.endswith("def"):
            name = next(iter(piece.text.split()), "")
            self.inclusion.names.add(name)
            return conditions.is_defined(name, self.macros) != piece.kind.endswith("ndef")
        self.span = span
        tokens = self.replace_tests(tokenize(piece.text))
        if any(token[0] in self.macros for token in tokens):
            tokens = self.replace_tests(self.expand_directive(tokens))
        try:
            return conditions.holds([token[0] for token in tokens])
        except (conditions.ConditionError, RecursionError):
            message = f"the condition `{readable(piece.text)[:80]}` is not understood"
            self.report(self.stream.approximations, f"{message}, and is taken to be false")
            return False

    def replace_tests(self, tokens: list[Token]) -> list[Token]:
        self.inclusion.names.update([token[0] for token in tokens])
        return conditions.replace_defined_tests(
            tokens, self.macros, lambda name: bool(self.find(name))
        )

    def define(self, piece: Piece) -> None:
        if piece.macro is not None:
            self.set_macro(piece.macro.name, piece.macro)
            self.inclusion.definitions.append(piece.text)

    def set_macro(self, name: str, macro: Macro | None) -> None:
        self.inclusion.changes[name] = macro
        if macro is None:
            self.macros.pop(name, None)
        else:
            self.macros[name] = macro

    def undefine(self, piece: Piece) -> None:
        self.set_macro(piece.text, None)

    def pragma(self, piece: Piece) -> None:
        name = piece.text.partition('"')[2].partition('"')[0]
        if piece.text == "once":
            self.set_macro(_pragma_once_name(self.source), _EMPTY_MACRO)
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
            name = "".join(token[0] for token in self.expand_directive(tokenize(name)))
        header = self.find(name, after=piece.kind == "include_next")
        self.includes += 1
        if header is None:
            self.report_missing(readable(name)[:200])
        elif self.is_past_limits() and header.path in self.headers_read:
            message = f"{readable(name)} is left out: includes are too deep, too many or too big"
            self.report(self.stream.approximations, message)
        else:
            self.inclusion.names.add(_pragma_once_name(header))
            if _pragma_once_name(header) not in self.macros:
                outer = self.include
                self.include = outer or self.span
                self.inclusion.add_nested(self.replay_cached(header) or self.read_header(header))
                self.include = outer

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


def _shifted(tokens: list[Token], offset: int) -> list[Token]:
    return [(text, span := (at[0] + offset, at[1] + offset), span) for text, _, at in tokens]


_ACTIONS: Final[dict[str, Callable[[_Preprocessor, Piece], None]]] = {
    TEXT: _Preprocessor.text,
    "define": _Preprocessor.define,
    "undef": _Preprocessor.undefine,
    "pragma": _Preprocessor.pragma,
    **dict.fromkeys(("include", "include_next", "import"), _Preprocessor.include_file),
}
