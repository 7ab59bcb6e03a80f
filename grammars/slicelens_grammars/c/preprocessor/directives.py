"""Obeys the directives of a file and of all that it includes."""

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
from slicelens_grammars.c.preprocessor.stream import SURROUNDINGS, Run, Stream
from slicelens_grammars.c.tokens import Token, readable, tokenize

INCLUDE_DEPTH_LIMIT: Final = 200
INCLUDE_LIMIT: Final = 20_000
EXPANSION_LIMIT: Final = 5_000_000
"""The tokens that the macros and headers of one file may produce."""

_REMEMBERED_EXPANSIONS: Final = 4
_MARK: Final = Macro("", None, "")


def preprocess(
    source: Source,
    flags: Flags,
    headers: Headers,
    macros: dict[str, Macro],
    includer: Source | None = None,
) -> Stream:
    """`macros` are the predefined ones, and the file's own are added to them. With an `includer`,
    the file is read where that first includes it."""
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
        self.include: Span | None = SURROUNDINGS
        self.span: Span = (0, 0)
        self.budget = EXPANSION_LIMIT
        self.depth = 0
        self.includes = 0
        self.headers_read: set[str] = set()
        self.inclusion = Inclusion()
        """What the innermost file that is being read has done so far."""
        self.pushed: dict[str, list[Macro | None]] = {}
        self.unfinished: list[Token] = []
        self.reported: set[str] = set()

    def read(self, source: Source) -> None:
        outer = self.source, self.unfinished, self.include
        self.source, self.unfinished = source, []
        pieces, spans = source.pieces, source.spans
        if source is self.stream.source and not self.stream.reached:
            self.stream.reached, self.include = True, None
            self.inclusion.repeatable = False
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
                while index in source.following and not self.holds(pieces[index], spans[index]):
                    index = self.skip(index)
            elif piece.kind in ALTERNATIVES:
                while index in source.following:
                    index = self.skip(index)
            index += 1
        if self.unfinished:
            self.emit(self.expand(self.unfinished, 0, final=True)[0], 0)
        self.source, self.unfinished, self.include = outer

    def skip(self, index: int) -> int:
        source = self.source
        following = source.following[index]
        if self.include is None and following > index + 1:
            start, end = source.spans[index + 1][0], source.spans[following - 1][1]
            text = source.text[start:end]
            span = end - len(text.lstrip()), start + len(text.rstrip())
            self.stream.inactive.append(span)
        return following

    def text(self, piece: Piece) -> None:
        offset = self.span[0]
        if self.unfinished:
            self.unfinished += _moved(tokenize(piece.text), offset)
            try:
                self.emit(self.expand(self.unfinished, 0)[0], 0)
            except UnfinishedCallError:
                return
            self.unfinished = []
            return
        expansion = self.remembered(piece)
        if expansion is None:
            tokens = tokenize(piece.text)
            try:
                expansion, repeatable = self.expand(tokens, offset)
            except UnfinishedCallError:
                self.unfinished = _moved(tokens, offset)
                return
            if repeatable:
                piece.expansions = [expansion, *piece.expansions[: _REMEMBERED_EXPANSIONS - 1]]
        self.emit(expansion, offset)

    def remembered(self, piece: Piece) -> Expansion | None:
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
        self.inclusion.repeatable &= not self.unfinished
        result = expander.run(tokens, final)
        self.inclusion.repeatable &= expander.repeatable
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
        return expansion, expander.repeatable

    def emit(self, expansion: Expansion, offset: int) -> None:
        self.budget -= expansion.cost + (len(expansion.texts) if self.depth else 0)
        if self.depth:
            self.inclusion.names.update(expansion.names)
        if expansion.texts or expansion.calls:
            self.inclusion.runs.append((self.source, offset, expansion))
            self.stream.add(Run(self.source, offset, expansion, self.include))

    def words(self, tokens: list[Token]) -> list[Token]:
        expander = Expander(self.macros, self.budget, lambda at: 0)
        expander.in_condition = True
        result = expander.run(tokens)
        self.budget = expander.budget
        self.inclusion.names |= expander.consulted
        self.inclusion.repeatable &= expander.repeatable
        return result

    def holds(self, piece: Piece, span: Span) -> bool:
        if piece.kind == "else":
            return True
        if piece.kind.endswith("def"):
            name = next(iter(piece.text.split()), "")
            self.inclusion.names.add(name)
            return conditions.is_defined(name, self.macros) != piece.kind.endswith("ndef")
        self.span = span
        tokens = self.answer(tokenize(piece.text))
        if any(token[0] in self.macros for token in tokens):
            tokens = self.answer(self.words(tokens))
        try:
            return conditions.holds([token[0] for token in tokens])
        except (conditions.ConditionError, RecursionError):
            message = f"the condition `{readable(piece.text)[:80]}` is not understood"
            self.report(self.stream.approximations, f"{message}, and is taken to be false")
            return False

    def answer(self, tokens: list[Token]) -> list[Token]:
        self.inclusion.names.update([token[0] for token in tokens])
        return conditions.answer_queries(tokens, self.macros, lambda name: bool(self.find(name)))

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
            self.set_macro(_once(self.source), _MARK)
        elif piece.text.startswith("push_macro"):
            self.inclusion.repeatable = False
            self.pushed.setdefault(name, []).append(self.macros.get(name))
        elif piece.text.startswith("pop_macro"):
            self.inclusion.repeatable = False
            if self.pushed.get(name):
                self.set_macro(name, self.pushed[name].pop())

    def include_file(self, piece: Piece) -> None:
        name = piece.text
        if name[:1] not in ('"', "<"):
            name = "".join(token[0] for token in self.words(tokenize(name)))
        header = self.find(name, after=piece.kind == "include_next")
        self.includes += 1
        if header is None:
            self.miss(readable(name)[:200])
        elif self.is_past_limits() and header.path in self.headers_read:
            message = f"{readable(name)} is left out: includes are too deep, too many or too big"
            self.report(self.stream.approximations, message)
        else:
            self.inclusion.names.add(_once(header))
            if _once(header) not in self.macros:
                outer = self.include
                self.include = outer or self.span
                self.inclusion.absorb(self.repeat(header) or self.read_header(header))
                self.include = outer

    def is_past_limits(self) -> bool:
        """Then each header is still read once, as code that matters may hide behind its macros."""
        return self.depth >= INCLUDE_DEPTH_LIMIT or self.includes > INCLUDE_LIMIT or self.budget < 0

    def read_header(self, header: Source) -> Inclusion:
        outer, inclusion = self.inclusion, Inclusion(files={header.path: None})
        inclusion.headers.add(header.path)
        inclusion.repeatable = not self.is_past_limits()
        self.headers_read.add(header.path)
        # A header inside its own guard does nothing, which is not worth remembering.
        before = None if header.guard in self.macros else dict(self.macros)
        budget, includes = self.budget, self.includes
        self.inclusion = inclusion
        self.depth += 1
        self.read(header)
        self.depth -= 1
        self.inclusion = outer
        if before is not None and inclusion.repeatable:
            inclusion.cost, inclusion.includes = budget - self.budget, self.includes - includes
            inclusion.seal(before)
            self.headers.inclusions.add(header.path, self.flags.include_paths, inclusion)
        return inclusion

    def repeat(self, header: Source) -> Inclusion | None:
        """Do what reading the header did before, if it would do the same now."""
        stream = self.stream
        if header.guard in self.macros:
            return None
        for inclusion in self.headers.inclusions.of(header.path, self.flags.include_paths):
            if (
                inclusion.cost < self.budget
                and self.includes + inclusion.includes <= INCLUDE_LIMIT
                and self.depth + inclusion.height < INCLUDE_DEPTH_LIMIT
                and (stream.reached or stream.source.path not in inclusion.files)
                and inclusion.holds_under(self.macros)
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
            self.miss(name)
        return inclusion

    def miss(self, name: str) -> None:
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
        self.inclusion.repeatable &= notes is self.stream.assumptions
        if message not in self.reported:
            self.reported.add(message)
            notes.append(Note(*(self.include or self.span), message))


def _once(source: Source) -> str:
    """`#pragma once` is kept as a macro that no text can name."""
    return f"once {source.path}"


def _moved(tokens: list[Token], offset: int) -> list[Token]:
    return [(text, span := (at[0] + offset, at[1] + offset), span) for text, _, at in tokens]


_ACTIONS: Final[dict[str, Callable[[_Preprocessor, Piece], None]]] = {
    TEXT: _Preprocessor.text,
    "define": _Preprocessor.define,
    "undef": _Preprocessor.undefine,
    "pragma": _Preprocessor.pragma,
    **dict.fromkeys(("include", "include_next", "import"), _Preprocessor.include_file),
}
