"""What the preprocessor knows while it reads one file and all that it includes."""

from typing import Final

from slicelens.ir.details import Span
from slicelens.ir.function import Note
from slicelens_grammars.c.flags import Flags
from slicelens_grammars.c.preprocessor import choices, switches
from slicelens_grammars.c.preprocessor.definitions import Macro
from slicelens_grammars.c.preprocessor.headers import Headers
from slicelens_grammars.c.preprocessor.inclusions import Inclusion
from slicelens_grammars.c.preprocessor.macros import Expander
from slicelens_grammars.c.preprocessor.source import (
    Expansion,
    Source,
)
from slicelens_grammars.c.preprocessor.stream import OUTSIDE_MAIN_FILE, Run, Stream
from slicelens_grammars.c.tokens import Token, readable

EXPANSION_LIMIT: Final = 5_000_000
"""The tokens that the macros and headers of one file may produce."""


class State:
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
        self.repeated: Source | None = None
        """A header that some configurations have included before, and that is read again. Its
        tokens are there already, so this only makes its macros certain to be defined."""
        self.replaced: dict[str, Macro | None] | None = None
        """In a branch that may not be active, the old meanings of the macros that it has set."""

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

    def set_macro(self, name: str, macro: Macro | None) -> None:
        if self.replaced is not None:
            self.replaced.setdefault(name, self.macros.get(name))
        self.inclusion.changes[name] = macro
        if macro is None:
            self.macros.pop(name, None)
        else:
            self.macros[name] = macro

    def look_up(self, name: str) -> Macro | None:
        self.inclusion.names.add(name)
        return self.macros.get(name)

    def lacks_library(self, source: Source) -> bool:
        return self.look_up(switches.lacks_library(source.path)) is not None

    def find(self, name: str, after: bool = False, guess: bool = True) -> Source | None:
        closer = name.find('"' if name[:1] == '"' else ">", 1)
        if closer < 2:
            return None
        return self.headers.find(
            readable(name[1:closer]),
            self.source.path,
            self.flags.search_path,
            self.inclusion.files,
            quoted=name[0] == '"',
            after=after,
            guess=guess,
        )

    def report(self, notes: list[Note], message: str) -> None:
        self.inclusion.cacheable &= notes is self.stream.assumptions
        if message not in self.reported:
            self.reported.add(message)
            notes.append(Note(*(self.include or self.span), message))
