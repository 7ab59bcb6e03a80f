"""Resolves a cursor, a selection or `FILE:LINE:TEXT` to a slicing criterion."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from slicelens.files.documents import UTF32, Document, encode
from slicelens.indexing.index import Index
from slicelens.indexing.local_names import local_declared_at
from slicelens.ir.declarations import Declaration, HasDeclarations, Kind
from slicelens.ir.details import Span
from slicelens.ir.function import Function
from slicelens.runtime.errors import InputError

_WORD = re.compile(rb"[\w$\x80-\xff]")
_NAME = re.compile(rb"[\w$\x80-\xff]+")
_KINDS_OF_CRITERIA = (Kind.FIELD, Kind.GLOBAL, Kind.CONSTANT)
_ENDS_AN_EXPRESSION = (b"", b";", b",", b")", b"]", b"}")
_PLACE = re.compile(r"(.+?):(\d{1,18})(?::(.*))?", re.DOTALL | re.ASCII)


class Criterion(NamedTuple):
    """The code that a slice starts from: one expression, a run of whole statements, or the name in
    a declaration.

    In `total = price * count;` a cursor on `price` gives that name, and a cursor on `*` gives
    `price * count`. The line number alone gives the statement, with `whole` set. `start` and `end`
    are byte offsets into the document.
    """

    document: Document
    start: int
    end: int
    whole: bool = False
    """It is one or more statements, and not an expression."""
    switches: tuple[str, ...] = ()
    """If it lies in inactive text, the switches that must be taken as unknown to analyse it."""
    declarations: tuple[Declaration, ...] = ()
    """What it declares. It then stands for their uses anywhere: see `queries/starts.py`."""

    @property
    def path(self) -> str:
        return self.document.path

    @property
    def span(self) -> Span:
        return self.start, self.end

    @property
    def text(self) -> str:
        return self.document.text(self.start, self.end)

    def nodes(self, function: Function, unit_start: int) -> set[int]:
        """The function's nodes that this stands for: an expression's value, or every node of the
        statements."""
        start, end = self.start - unit_start, self.end - unit_start
        if not self.whole:
            return {
                node for first, last, node in function.expressions if (first, last) == (start, end)
            }
        nodes = {node for first, last, node in function.expressions if start <= first < last <= end}
        for node, tokens in enumerate(function.tokens):
            if any(start <= first < end for first in tokens[0::2]):
                nodes.add(node)
        return nodes


class Place(NamedTuple):
    """A criterion as it is written on the command line. `cart.c:12:total` is `Place("cart.c",
    12, "total")`."""

    file: str
    line: int
    """From 1."""
    detail: str
    """A column, an expression's text, or nothing."""

    @staticmethod
    def parse(text: str) -> "Place":
        match = _PLACE.fullmatch(text)
        if match is None:
            raise InputError(f"{text}: expected FILE:LINE, FILE:LINE:COLUMN or FILE:LINE:TEXT")
        return Place(match[1], int(match[2]), (match[3] or "").strip())


class Finder:
    """Finds criteria in one file. It lowers only the units that it has to look into."""

    def __init__(self, index: Index, document: Document) -> None:
        self._index = index
        self._document = document
        self._record = index.record(document.path)

    def at_place(self, place: Place) -> Criterion:
        """Raises `InputError` if the place holds no criterion."""
        document, where = self._document, f"{place.file}:{place.line}"
        if self._record.outline.refusal:
            raise InputError(f"{place.file}: {self._record.outline.refusal}")
        if not 1 <= place.line <= document.line_count:
            lines = f"{document.line_count} line{'s' * (document.line_count != 1)}"
            raise InputError(f"{where}: no such line; the file has {lines}, counted from 1")
        line = document.line_span(place.line - 1)
        if not place.detail:
            found, problem = self.on_line(line), "there is no statement on this line"
        elif re.fullmatch(r"[0-9]{1,18}", place.detail):
            column, width = int(place.detail), len(document.text(*line))
            if not 1 <= column <= width:
                raise InputError(f"{where}: no column {column}; the line has {width} characters")
            found = self.at_cursor(document.offset(place.line - 1, column - 1, UTF32))
            problem = f"there is no expression at column {column}"
        else:
            found = self.spelled(line, place.detail)
            problem = f"there is no expression `{place.detail}` on this line"
        if found is not None:
            return found
        if any(start < line[1] and line[0] < end for start, end in self._record.outline.inactive):
            problem = "this line is switched off by the configuration"
        raise InputError(f"{where}: {problem}")

    def switches_hiding(self, line: int) -> tuple[str, ...]:
        """The switches that make this line, counted from 1, inactive."""
        outline = self._record.outline
        if not 1 <= line <= self._document.line_count:
            return ()
        first, last = self._document.line_span(line - 1)
        hidden = zip(outline.inactive, outline.inactive_switches, strict=False)
        return next((names for (start, end), names in hidden if start < last and first < end), ())

    def at_cursor(self, offset: int) -> Criterion | None:
        """The smallest expression or statement at the offset. A cursor just after a name, as in
        `f(x|)`, counts as on it. One in a line's indentation means that line's statement."""
        data, outline = self._document.data, self._record.outline
        here = data[offset : offset + 1].strip()
        if here in _ENDS_AN_EXPRESSION and offset and _WORD.match(data, offset - 1):
            offset, here = offset - 1, data[offset - 1 : offset]
        if any(start <= offset < end for start, end in (*outline.comments, *outline.inactive)):
            return None
        line = self._document.line_span(self._document.line_of(offset))
        if not data[line[0] : offset + 1].strip():
            return self.on_line(line)
        if declared := self._declared_between(offset, offset + 1):
            return declared
        around = [
            candidate
            for candidate in self._candidates(offset, offset)
            if candidate.start <= offset < candidate.end
        ]
        found = min(around, key=_size_order, default=None)
        # Blank space counts inside `a + b`, but not between the statements of a lambda.
        if (
            found
            and not here
            and self._document.line_of(found.start) < self._document.line_of(found.end)
        ):
            return None
        return found

    def in_selection(self, start: int, end: int) -> Criterion | None:
        """The smallest expression or statement around the selection, else the statements in it."""
        text = self._document.data[start:end]
        if not text.strip():
            return self.at_cursor(start)
        start, end = end - len(text.lstrip()), start + len(text.rstrip())
        if _NAME.fullmatch(text.strip()) and (declared := self._declared_between(start, end)):
            return declared
        candidates = list(self._candidates(start, end))
        around = [
            candidate
            for candidate in candidates
            if candidate.start <= start and end <= candidate.end
        ]
        touched = [p for p in candidates if p.whole and p.start < end and start < p.end]
        inner = [candidate for candidate in touched if candidate not in around]
        tightest = min(around, key=_size_order, default=None)
        if tightest is None or (len(inner) > 1 and tightest.span != (start, end)):
            return self._covering(inner)
        return tightest

    def on_line(self, line: Span) -> Criterion | None:
        """The statements that start on the line, or else the one that runs through it. A line that
        only declares names stands for those."""
        start, end = line
        if declared := self._only_declared(start, end):
            return declared
        candidates = list(self._candidates(start, end))
        starting = [candidate for candidate in candidates if start <= candidate.start < end]
        if statements := [candidate for candidate in starting if candidate.whole]:
            return self._covering(statements)
        if not self._document.data[start:end].strip():
            return None
        through = [
            candidate
            for candidate in candidates
            if candidate.whole and candidate.start < start < candidate.end
        ]
        return min(through, key=_size_order, default=None) or self._covering(starting)

    def spelled(self, line: Span, text: str) -> Criterion | None:
        """The line's first expression with this text, ignoring white space. Failing that, a word
        such as the name of a field or callee stands for the expression that it belongs to."""
        data, wanted = self._document.data, encode(text)
        squeezed = b"".join(wanted.split())
        matches = [
            candidate
            for candidate in self._candidates(*line)
            if line[0] <= candidate.start < line[1]
            and data.startswith(wanted[:1], candidate.start)
            and candidate.end - candidate.start < 100 * len(wanted)
            and b"".join(data[candidate.start : candidate.end].split()) == squeezed
        ]
        if matches:
            first = min(matches, key=lambda candidate: (candidate.start, candidate.whole))
            return first if first.whole else self.again(first.start, first.end, whole=False)
        word = b"(?<!%b)%b(?!%b)" % (_WORD.pattern, re.escape(wanted), _WORD.pattern)
        for match in re.compile(word).finditer(data, *line):
            found = self.in_selection(*match.span())
            before = data[found.start : match.start()] if found else b""
            in_literal = before.count(b'"') % 2 or before.count(b"'") % 2
            if found and not in_literal and self.at_cursor(match.start()):
                return found
        return None

    def again(self, start: int, end: int, whole: bool) -> Criterion | None:
        """Find a criterion again, at the span to which edits have moved it."""
        declared = (self._only_declared if whole else self._declared_between)(start, end)
        if declared and declared.span == (start, end):
            return declared._replace(whole=whole)
        candidates = [
            candidate for candidate in self._candidates(start, end) if candidate.whole == whole
        ]
        exact = [candidate for candidate in candidates if candidate.span == (start, end)]
        if exact or not whole:
            return exact[0] if exact else self.in_selection(start, end)
        return self._covering(
            [candidate for candidate in candidates if start <= candidate.start < end]
        )

    def declared(self) -> Sequence[Declaration]:
        """The file's declarations that can be criteria, but for those of local variables."""
        frontend = self._index.lowering(self._document.path).frontend
        outline = self._record.outline
        if self._record.failure or outline.refusal or not isinstance(frontend, HasDeclarations):
            return ()
        return [
            each
            for each in frontend.declarations().declared_in(self._document.path)
            if each.kind in _KINDS_OF_CRITERIA
            if not any(start <= each.span[0] < end for start, end in outline.inactive)
        ]

    def _declared_between(self, start: int, end: int) -> Criterion | None:
        """The declarations whose names overlap the span. Most cursors are on a function's code,
        and are spared the search."""
        data, line_of = self._document.data, self._document.line_of
        functions = list(self._functions_touching(start, end))
        if not _WORD.search(data, start, end) or any(
            base + first <= start and end <= base + last
            for base, function in functions
            for tokens in (() if function.synthetic else function.tokens)
            for first, last in zip(tokens[0::2], tokens[1::2], strict=True)
        ):
            return None
        found = [each for each in self.declared() if each.span[0] < end and start < each.span[1]]
        words = _NAME.finditer(data, self._document.line_span(line_of(start))[0])
        for word in takewhile(lambda word: word.start() < end, words):
            if start < word.end() and all(each.span != word.span() for each in found):
                name = word[0].decode(errors="replace")
                own = (local_declared_at(each, base, word.span(), name) for base, each in functions)
                found += islice(filter(None, own), 1)
        if not found:
            return None
        first, last = min(each.span[0] for each in found), max(each.span[1] for each in found)
        return Criterion(self._document, first, last, declarations=tuple(found))

    def _only_declared(self, start: int, end: int) -> Criterion | None:
        """The declarations in a span that has no code, as `int a, b;` has none."""
        for base, function in self._functions_touching(start, end):
            if any(start <= base + at < end for tokens in function.tokens for at in tokens[0::2]):
                return None
        declared = self._declared_between(start, end)
        return declared and declared._replace(whole=True)

    def _functions_touching(self, start: int, end: int) -> Iterator[tuple[int, Function]]:
        """Each with the start of its unit."""
        for position in self._record.units_touching(start, end):
            for body in self._index.unit(self._record, position).bodies:
                yield self._record.outline.units[position].start, body.function

    def _candidates(self, start: int, end: int) -> Iterator[Criterion]:
        """The expressions and statements that touch the span. Where analysis failed, the whole
        line is a candidate, so that there is still an answer to say why nothing is dimmed."""
        document, record = self._document, self._record
        if record.failure:
            yield Criterion(document, *document.line_span(document.line_of(start)), whole=True)
        for position in record.units_touching(start, end):
            base = record.outline.units[position].start
            built = self._index.unit(record, position)
            if built.is_missing:
                yield Criterion(document, *document.line_span(document.line_of(start)), whole=True)
            low, high = start - base, end - base
            for body in built.bodies:
                for first, last, _ in body.function.expressions:
                    if first <= high and low <= last and first < last:
                        yield Criterion(document, base + first, base + last)
                for first, last in body.function.statements:
                    if first <= high and low <= last and first < last:
                        yield Criterion(document, base + first, base + last, whole=True)

    def _covering(self, candidates: list[Criterion]) -> Criterion | None:
        """One criterion from the first of the candidates to the last."""
        if not candidates:
            return None
        start, end = (
            min(candidate.start for candidate in candidates),
            max(candidate.end for candidate in candidates),
        )
        return Criterion(self._document, start, end, whole=True)


def _size_order(candidate: Criterion) -> tuple[int, bool, int]:
    """Shorter first, and an expression before a statement of the same length."""
    return candidate.end - candidate.start, candidate.whole, candidate.start
