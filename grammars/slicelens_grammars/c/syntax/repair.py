"""Error recovery: makes half-typed code parse, by replacing each damaged statement with an
`Unparsed` token.

    a = 1; b = (a + ; c = 2;      becomes      a = 1; @; c = 2;
"""

from collections.abc import Callable
from typing import Final, NamedTuple

from slicelens.ir.scopes import Scopes
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import MalformedError, closer_of
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.skeleton import Skeleton
from slicelens_grammars.c.tokens import Unparsed

_DAMAGE: Final = "?"
_STATEMENT_KEYWORDS: Final = keywords.STATEMENTS - {"default"}
_NOT_UNDERSTOOD: Final = "this statement is not understood"


class _Patch(NamedTuple):
    """Replaces the tokens from `first` up to `end`. An empty range is an insertion."""

    first: int
    end: int
    texts: tuple[str, ...]
    """The new tokens. `_DAMAGE` among them becomes an `Unparsed` token for the replaced ones."""
    reason: str = _NOT_UNDERSTOOD
    captures: bool = False


def repair(code: Code, body: int, scopes: Scopes[Entity], parses: Callable[[str], bool]) -> Code:
    """The code with the block that starts at `body` mended."""
    inspection = _ErrorFinder(code, body, scopes, parses)
    inspection.block(body)
    return _apply(code, inspection.patches)


def with_unparsed_body(code: Code, body: int, reason: str) -> Code:
    """The code with the whole block as one damaged statement."""
    return _apply(code, [_Patch(body + 1, code.end, (_DAMAGE, ";", "}"), reason)])


def _apply(code: Code, patches: list[_Patch]) -> Code:
    texts, sites, extents = [], [], []
    done = 0
    for first, end, replacement, reason, captures in [*patches, _Patch(code.end, code.end, ())]:
        texts += code.texts[done:first]
        sites += code.sites[done:first]
        extents += code.extents[done:first]
        done = end
        before = code.extents[first - 1]
        for text in replacement:
            if text != _DAMAGE:
                texts.append(text)
                sites.append(())
                extents.append(extents[-1] if extents else before)
                continue
            damaged = code.texts[first:end]
            cause = next((text for text in damaged if isinstance(text, Unparsed)), None)
            if cause is not None:
                reason, captures = cause.reason, captures or cause.captures
            texts.append(Unparsed(damaged, reason, captures))
            sites.append(code.tokens(first, end))
            extents.append(code.span(first, end - 1) if first < end else before)
    return Code(texts, sites, extents)


class _ErrorFinder(Skeleton):
    """Parses each statement and header on its own, and collects a patch for each that fails. Where
    braces do not match, it goes by indentation."""

    def __init__(
        self, code: Code, body: int, scopes: Scopes[Entity], parses: Callable[[str], bool]
    ) -> None:
        super().__init__(code, scopes)
        self.patches: list[_Patch] = []
        self.body = body
        self.parses = parses
        self.unclosed = code.texts[body:].count("{") - code.texts[body:].count("}")
        """How many more `{` than `}` the body has, after the patches so far."""

    def patch(self, patch: _Patch) -> int:
        while self.patches and self.patches[-1].first >= patch.first < self.patches[-1].end:
            self.patches.pop()
        inside = self.texts[patch.first : patch.end]
        self.unclosed -= inside.count("{") - inside.count("}") + patch.texts.count("}")
        self.patches.append(patch)
        return patch.end

    def column(self, at: int) -> int:
        """The indentation of the line that a token is on."""
        while (column := self.code.indentation(at)) is None and at > 0:
            at -= 1
        return column or 0

    def is_outdented(self, at: int, column: int) -> bool:
        own = self.code.indentation(at) if self.texts[at] else None
        return own is not None and own <= column

    def block(self, at: int) -> int:
        texts = self.texts
        outermost, column = at == self.body, self.column(at) if self.unclosed > 0 else 0
        at = self.put(at, "{")
        with self.scopes.nested():
            while True:
                if not texts[at] or (
                    self.unclosed > 0 and not outermost and self.has_block_ended(at, column)
                ):
                    return self.patch(_Patch(at, at, (_DAMAGE, ";", "}"), "a brace is not closed"))
                if texts[at] != "}":
                    at = self.statement(at)
                elif outermost and at < self.code.end - 1:
                    at = self.patch(_Patch(at, at + 1, (_DAMAGE, ";"), "this brace closes nothing"))
                else:
                    return self.put(at, "}")

    def has_block_ended(self, at: int, column: int) -> bool:
        """Whether the indentation says that the block has ended before this token."""
        if self.texts[at] == "}":
            return at == self.code.end - 1 or self.is_outdented(at, column - 1)
        labelled = self.texts[at] == "case" or self.texts[at + 1] == ":"
        return not labelled and self.is_outdented(at, column)

    def label(self, at: int) -> int:
        try:
            return super().label(at)
        except MalformedError:
            return at

    def simple_statement(self, at: int) -> int:
        if self.texts[at] in ("}", ""):
            return self.patch(_Patch(at, at, (_DAMAGE, ";"), "a statement is missing"))
        end = self.try_parsing(super().simple_statement, at, "")
        return self.damaged_statement(at) if end is None else end

    def header(self, at: int) -> int:
        end = self.try_parsing(super().header, at, "{}")
        if end is not None:
            return end
        keyword = "while" if self.texts[at] == "for" else self.texts[at]
        end = self.end_of_damage(at, header=True)
        return self.patch(_Patch(at, end, (keyword, "(", _DAMAGE, ")")))

    def do_tail(self, at: int) -> int:
        if self.texts[at] != "while":
            return self.patch(_Patch(at, at, ("while", "(", _DAMAGE, ")", ";")))
        at = self.header(at)
        return self.put(at, ";") if self.texts[at] == ";" else self.patch(_Patch(at, at, (";",)))

    def try_parsing(self, render: Callable[[int], int], at: int, rest: str) -> int | None:
        """Renders the skeleton from `at`, and returns its end if it parses when `rest` follows."""
        known, unclosed = len(self.patches), self.unclosed
        try:
            end = render(at)
            if len(self.patches) == known and self.parses(f"{{{self.text(at, end)}{rest}}}"):
                return end
        except MalformedError:
            pass
        del self.patches[known:]
        self.unclosed = unclosed
        return None

    def damaged_statement(self, at: int) -> int:
        texts = self.texts
        if texts[at] == "else":
            return self.patch(_Patch(at, at + 1, (_DAMAGE, ";"), "this else has no if"))
        end = self.end_of_damage(at, header=False)
        inside = texts[end] in _STATEMENT_KEYWORDS and not self.is_outdented(end, self.column(at))
        if texts[end - 1] != ")" or not (texts[end] == "{" or inside):
            return self.patch(_Patch(at, end, (_DAMAGE, ";")))
        if self.parser.starts_declaration(at) and not self.unclosed and not inside:
            reason = "nested functions are not analysed"
            end = closer_of(texts, end) + 1
            return self.patch(_Patch(at, end, (_DAMAGE, ";"), reason, captures=True))
        # Most likely a macro for a loop, from a missing header.
        self.patch(_Patch(at, end, ("while", "(", _DAMAGE, ")")))
        return self.statement(end)

    def end_of_damage(self, first: int, header: bool) -> int:
        """Damage ends with its statement, or at the next line that is not indented further."""
        texts = self.texts
        column = self.column(first)
        parentheses = braces = 0
        at = first
        while True:
            text = texts[at]
            at += 1
            parentheses += (text == "(") - (text == ")")
            braces += (text == "{") - (text == "}")
            if header and text == ")" and parentheses <= 0:
                return at
            if text == ";" and texts[first] != "for" and (braces <= 0 or self.unclosed > 0):
                return at
            following = texts[at]
            if not following or at == self.code.end - 1 or (following == "}" and braces <= 0):
                return at
            if braces > 0 and self.unclosed <= 0:
                continue
            if following in _STATEMENT_KEYWORDS or self.is_outdented(at, column):
                return at
            if following == "{" and (header or (text == ")" and parentheses <= 0)):
                return at
