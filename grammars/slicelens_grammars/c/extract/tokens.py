"""Maps between the preprocessed tokens, which are pruned, and the file's text, which is edited.

A *piece* is a token that is written out, or all the tokens of one macro call or `#include`.

    x = MAX(a, b);      has the pieces `x`, `=`, `MAX(a, b)` and `;`

Text can only be cut between pieces, so a piece that is partly lit, or that an edit would split, is
kept whole. The pruner's positions are those of the skeleton, which has a slot for each token.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

from slicelens.ir.details import Span
from slicelens.ir.reduction import Marks
from slicelens_grammars.c.preprocessor.source import ALTERNATIVES, OPENERS
from slicelens_grammars.c.preprocessor.stream import Stream
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.skeleton import SLOT_SHIFT, SLOT_WIDTH
from slicelens_grammars.c.tokens import Unparsed, is_word, words_of
from slicelens_grammars.pruning.edits import Edit

_DIRECTIVE_NAME = re.compile(r"#\s*(\w*)")


class FileText:
    """What the token stream does not show of a file: directives, inactive branches, macro calls."""

    def __init__(self, stream: Stream) -> None:
        self._text = stream.source.text
        self._directives = sorted(stream.directives)
        self._inactive = stream.inactive
        self._unremovable = sorted([*stream.directives, *stream.inactive])
        self._calls_by_end = {end: start for start, end in stream.calls}
        self.calls = frozenset(stream.calls) | {run.include for run in stream.runs if run.include}

    def inactive_words(self, start: int, end: int) -> set[str]:
        """The words that another configuration would compile here."""
        spans = [span for span in self._inactive if start <= span[0] < end]
        return {word for span in spans for word in self.words_in(span)}

    def words_in(self, span: Span) -> list[str]:
        words = words_of(self._text[span[0] : span[1]])
        return [word for before, word in pairwise(["", *words]) if before not in (".", "->")]

    def with_empty_macros_before(self, start: int, limit: int) -> int:
        """`API int f(void)` goes as one, even where `API` stands for nothing."""
        while True:
            before = limit + len(self._text[limit:start].rstrip())
            if before == limit or before not in self._calls_by_end:
                return start
            start = self._calls_by_end[before]

    def around_directives(self, edit: Edit, pieces: Iterable[Span]) -> list[Edit]:
        """Splits an edit so that it leaves directives in place. Complete conditionals need no such
        care, and are removed with the code around them."""
        low, high = (bisect_left(self._directives, (edge, 0)) for edge in edit[:2])
        removed = set(pieces) if low < high else set()
        if self._are_whole_conditionals(
            [d for d in self._directives[low:high] if d not in removed]
        ):
            return [edit]
        edits, position, text = [], edit.start, edit.text
        inside = [
            o for o in self._unremovable if edit.start <= o[0] < edit.end and o not in removed
        ]
        for start, end in [*inside, (edit.end, edit.end)]:
            part = self._text[position : max(position, start)]
            if part.strip():
                first = start - len(part.lstrip())
                edits.append(Edit(first, position + len(part.rstrip()), text, not text))
                text = b""
            position = max(position, end)
        return edits

    def _are_whole_conditionals(self, directives: list[Span]) -> bool:
        depth = 0
        for start, _ in directives:
            found = _DIRECTIVE_NAME.match(self._text, start)
            name = found[1] if found else ""
            if name in OPENERS:
                depth += 1
            elif not depth or name not in ("endif", *ALTERNATIVES):
                return False
            depth -= name == "endif"
        return not depth


class TokenMarks:
    """`Marks`, for the tokens of one definition. Slot 0 is that of the token `base`."""

    def __init__(self, code: Code, base: int, file_text: FileText, marks: Marks) -> None:
        self.code = code
        self.texts = code.texts
        self._base = base
        self._file_text = file_text
        self._marks = marks
        self._pieces = [
            (min(site), max(site)) if site else extent
            for site, extent in zip(code.sites[: code.end], code.extents, strict=False)
        ]
        self._lit = bytearray(code.end)
        self._macros = {piece for piece in self._pieces if piece in file_text.calls}
        for piece in set(self._pieces):
            if self._marks.is_lit(*piece):
                self._light(piece)

    def force_lit(self, token: int) -> None:
        """Treat the token's piece as lit."""
        self._light(self._pieces[token])

    def _light(self, piece: Span) -> None:
        first, end = bisect_left(self._pieces, piece), bisect_right(self._pieces, piece)
        self._lit[first:end] = b"\1" * (end - first)
        if piece in self._macros:
            self._marks.keep(*piece)

    # Between slots and tokens.

    def token(self, position: int) -> int:
        """The first whose slot begins at or after the position."""
        return self._base + ((position + SLOT_WIDTH - 1) >> SLOT_SHIFT)

    def start_of(self, token: int) -> int:
        return (token - self._base) << SLOT_SHIFT

    def end_of(self, token: int) -> int:
        return self.start_of(token) + 1

    def is_token_lit(self, token: int) -> bool:
        return bool(self._lit[token])

    def is_in_macro(self, token: int) -> bool:
        return self._pieces[token] in self._macros

    def is_one_macro(self, start: int, end: int) -> bool:
        first, last = self.token(start), self.token(end) - 1
        return (
            first <= last and self._pieces[first] == self._pieces[last] and self.is_in_macro(first)
        )

    def names(self, start: int, end: int) -> Iterator[str]:
        """The words, apart from the names of members."""
        first, after = self.token(start), self.token(end)
        # The system's version of a macro may use an argument that ours leaves out.
        for piece in self._macros.intersection(self._pieces[first:after]):
            yield from self._file_text.words_in(piece)
        for token in range(first, after):
            text = self.texts[token]
            if type(text) is Unparsed:
                yield from text.words
            elif is_word(text) and self.texts[token - 1] not in (".", "->"):
                yield text

    def text_span(self, start: int, end: int) -> Span:
        first, last = self.token(start), self.token(end) - 1
        return (self._pieces[first][0], self._pieces[last][1]) if first <= last else (0, 0)

    # Evidence.

    def is_lit(self, start: int, end: int) -> bool:
        return self._lit.find(1, self.token(start), self.token(end)) >= 0

    def holds_criterion(self, start: int, end: int) -> bool:
        return self._marks.holds_criterion(*self.text_span(start, end))

    def value_is_needed(self, start: int, end: int) -> bool:
        return self._marks.value_is_needed(*self._expression(start, end))

    def call_is_needed(self, start: int, end: int) -> bool:
        return self._marks.call_is_needed(*self._expression(start, end))

    def passes_arguments_singly(self, spans: Iterable[Span]) -> bool:
        return self._marks.passes_arguments_singly(self.text_span(*span) for span in spans)

    def keep(self, start: int, end: int) -> None:
        self._marks.keep(*self.text_span(start, end))

    def keep_value(self, start: int, end: int) -> None:
        self._marks.keep_value(*self._expression(start, end))

    def _expression(self, start: int, end: int) -> Span:
        first, last = self.token(start), self.token(end) - 1
        return self.code.span(first, last) if first <= last else (0, 0)

    # Back to the text.

    def pieces_split_by(self, edits: Iterable[Edit]) -> set[int]:
        """A token of each piece that an edit begins or ends inside of."""
        edges = (self.token(edge) for edit in edits for edge in edit[:2])
        return {
            token
            for token in edges
            if 0 < token < self.code.end and self._pieces[token - 1] == self._pieces[token]
        }

    def in_text(self, edits: Iterable[Edit]) -> list[Edit]:
        moved: list[Edit] = []
        for start, end, text, item in edits:
            first, after = self.token(start), self.token(end)
            edit = Edit(self.text_position(start), self.text_position(end), text, item)
            if item and first:
                limit = self._pieces[first - 1][1]
                edit = edit._replace(
                    start=self._file_text.with_empty_macros_before(edit.start, limit)
                )
            if edit.start < edit.end or text:
                moved += self._file_text.around_directives(edit, self._pieces[first:after])
        return moved

    def text_position(self, position: int) -> int:
        """The start of a slot stands for the start of its token, and the rest for its end."""
        return self._pieces[self._base + (position >> SLOT_SHIFT)][position % SLOT_WIDTH != 0]
