"""The macros, types, members, enumerators and globals that a C file declares."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import suppress

from slicelens.ir.declarations import Declaration, Inclusion, Kind
from slicelens.ir.details import Span
from slicelens.ir.language import Unit
from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import types
from slicelens_grammars.c.mentions import TAG, mentions_in
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.preprocessor.source import ALTERNATIVES, OPENERS, Source
from slicelens_grammars.c.syntax.brackets import PADDING, MalformedError, closer_of, find
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.declarations import DeclarationParser
from slicelens_grammars.c.syntax.externals import External
from slicelens_grammars.c.syntax.keywords import STATIC_ASSERT
from slicelens_grammars.c.tokens import is_word, readable, tokenize
from slicelens_grammars.c.translation import TranslationUnit
from slicelens_grammars.c.types import Type

TypedCode = tuple[Code, dict[tuple[int, int], Type]]
"""A definition's tokens, and the type of each expression by its first and last token."""

_TAG_KEYWORDS = ("struct", "union", "enum")
_INCLUDES = ("include", "include_next", "import")
_INCLUDE_LINE = re.compile(rb"#\s*(?:include|import)")
_LONGEST_HEAD = 24
"""In tokens, from `struct` to its brace. Attributes may stand between them."""


class CDeclarations:
    def __init__(
        self,
        translation: Callable[[str], TranslationUnit],
        typed_code: Callable[[str, Unit], list[TypedCode]],
    ) -> None:
        self._translation = translation
        self._typed_code = typed_code

    def declared_in(self, path: str) -> list[Declaration]:
        translation = self._translation(path)
        found = list(_directives(translation.stream.source))
        for external in filter(translation.is_in_main_file, translation.externals):
            found += _External(translation, external).declarations()
        return found

    def tokens(self, text: bytes) -> list[Span]:
        source = text.decode("latin-1").replace("\r\n", " \n")
        return [extent for _, _, extent in tokenize(source)]

    def mentions(self, declaration: Declaration, text: bytes) -> list[Span]:
        return mentions_in(text, declaration)

    def inclusions(self, path: str, unit: Unit, text: bytes) -> list[Inclusion]:
        if not _INCLUDE_LINE.search(text):
            return []
        translation = self._translation(path)
        stream, found = translation.stream, []
        for external in translation.definitions:
            first, last = (
                bisect_right(stream.starts, external.first) - 1,
                bisect_left(stream.starts, external.end),
            )
            for run, start in zip(stream.runs[first:last], stream.starts[first:last], strict=True):
                extents = run.expansion.extents[
                    max(external.first - start, 0) : external.end - start
                ]
                if extents and run.include and unit.start <= run.include[0] < unit.end:
                    origin = (
                        run.offset + min(extents)[0],
                        run.offset + max(end for _, end in extents),
                    )
                    name = readable(external.declared[0].name)
                    found.append(Inclusion(name, run.include, run.source.path, origin))
        return found

    def accesses(self, field: Declaration, path: str, unit: Unit) -> list[Span]:
        found = []
        for code, typed in self._typed_code(path, unit):
            # The shortest expression that ends before a `.` is the struct: `b`, in `a + b.x`.
            ending_at = {last: kind for (_, last), kind in sorted(typed.items())}
            for at in range(2, code.end):
                if code.texts[at - 1] in (".", "->") and readable(code.texts[at]) == field.name:
                    kind = ending_at.get(at - 2, types.UNKNOWN)
                    if _may_have(kind.inner if code.texts[at - 1] == "->" else kind, field):
                        start, end = code.sites[at][:2]
                        found.append((unit.start + start, unit.start + end))
        return found


def _may_have(kind: Type, field: Declaration) -> bool:
    record = kind.record
    if record is None or not record.complete:
        return True
    for position in record.paths.get(field.name, ())[:-1]:  # Through anonymous members.
        kind = (kind.record or record).members[position].type
    return _own_name(kind) in field.owners


def _own_name(kind: Type) -> str:
    return readable(types.record_name(kind).removeprefix(TAG))


def _directives(source: Source) -> Iterator[Declaration]:
    """Those of every branch, since a change may be what switches one on."""
    for index, (piece, extent) in enumerate(zip(source.pieces, source.spans, strict=True)):
        if piece.kind in ("define", "undef"):
            for word, _, (start, end) in tokenize(source.text[extent[0] : extent[1]])[2:3]:
                span = extent[0] + start, extent[0] + end
                yield Declaration(Kind.CONSTANT, readable(word), span, extent)
        elif piece.kind in _INCLUDES:
            yield Declaration(Kind.IMPORT, "", extent, extent)
        elif piece.kind in (*OPENERS, *ALTERNATIVES) and index in source.branch_ends:
            last = index
            while last in source.branch_ends:
                last = source.branch_ends[last]
            end = source.spans[last][1] if last < len(source.spans) else len(source.text)
            governs = (0, 0) if source.include_guard(index) else (extent[0], end)
            yield Declaration(Kind.CONDITION, "", extent, extent, governs=governs)
        elif piece.kind == "endif":
            yield Declaration(Kind.CONDITION, "", extent, extent)


class _External:
    """Reads one declaration or function at the top level. Indices count from its first token."""

    def __init__(self, translation: TranslationUnit, external: External) -> None:
        self._translation = translation
        self._external = external
        self._texts = translation.texts(external) + PADDING

    def declarations(self) -> list[Declaration]:
        found = [] if self._external.body else list(self._declared_names())
        for at, text in enumerate(self._texts):
            if text in _TAG_KEYWORDS:
                with suppress(MalformedError, RecursionError):
                    found += self._tagged_type(at)
        return found

    def _declared_names(self) -> Iterator[Declaration]:
        external = self._external
        extent = self._span(0, external.end - external.first - 1)
        for declared in external.declared:
            entity, at = self._translation.scopes.lookup(declared.name), declared.declarator.name
            if entity is None or at is None:
                continue
            name, span = readable(declared.name), self._name_span(at - external.first)
            if external.specifiers.storage == "typedef":
                kind = Kind.STRUCT if entity.type.record else Kind.TYPE
                yield Declaration(kind, name, span, extent)
            elif entity.type.kind == types.FUNCTION:
                yield Declaration(Kind.FUNCTION, name, span, extent)
            elif entity.place is not None:
                # An initialiser is code. Only an array's length can depend on it.
                is_sized = declared.declarator.type.name != types.UNSIZED
                last = declared.declarator.end if is_sized else declared.end
                own = self._span(0, last - external.first - 1)
                yield Declaration(Kind.GLOBAL, name, span, own, symbol=entity.place.name)

    def _tagged_type(self, keyword: int) -> Iterator[Declaration]:
        texts, parser = self._texts, self._parser()
        opener = parser.attributes(keyword + 1, {})
        while is_word(texts[opener]) and opener < keyword + _LONGEST_HEAD:
            opener += 1
        if texts[opener] != "{":
            return
        closer = closer_of(texts, opener)
        has_tag = parser.is_name(opener - 1)
        if has_tag:
            kind = Kind.TYPE if texts[keyword] == "enum" else Kind.STRUCT
            span, extent = self._name_span(opener - 1), self._span(keyword, closer)
            name = readable(texts[opener - 1])
            yield Declaration(kind, name, span, extent, symbol=f"{TAG}{name}")
        # In `typedef struct { ... } point;` and `struct { ... } origin;` a user says `point.x`.
        names = [texts[opener - 1]] * has_tag + [texts[closer + 1]] * parser.is_name(closer + 1)
        owners = tuple(map(readable, dict.fromkeys(names)))
        if texts[keyword] == "enum":
            yield from self._enumerators(opener, closer, owners)
        else:
            record = parser.specifiers(keyword).type
            yield from self._members(parser, record, (opener, closer), owners)

    def _enumerators(
        self, opener: int, closer: int, owners: tuple[str, ...]
    ) -> Iterator[Declaration]:
        at = counted_from = opener + 1
        while at < closer:
            end = find(self._texts, at, (",", "}"))
            if "=" in self._texts[at:end]:
                counted_from = at
            name, extent = readable(self._texts[at]), self._span(counted_from, end - 1)
            yield Declaration(Kind.CONSTANT, name, self._name_span(at), extent, owners)
            at = end + 1

    def _members(
        self, parser: DeclarationParser, record: Type, braces: Span, owners: tuple[str, ...]
    ) -> Iterator[Declaration]:
        texts, at = self._texts, braces[0] + 1
        owners = tuple(dict.fromkeys((*owners, _own_name(record))))
        while at < braces[1]:
            first, end = at, find(texts, at, (";", "}"))
            if at < end and texts[at] not in STATIC_ASSERT:
                specifiers = parser.specifiers(at)
                at = specifiers.end
                while at < end:
                    name, kind, _, _, at = parser.declarator(at, specifiers.type)
                    at = find(texts, at, (",", ";", "}")) + 1
                    if name is not None:
                        yield Declaration(
                            Kind.FIELD,
                            readable(texts[name]),
                            self._name_span(name),
                            self._span(first, end),
                            owners,
                            _cell_field(record, texts[name], kind),
                        )
            at = end + 1

    def _parser(self) -> DeclarationParser:
        """What it defines goes into a scope of its own, and is thrown away."""
        scopes: Scopes[Entity] = Scopes()
        scopes.current = self._translation.scopes.current.new_child()
        return DeclarationParser(self._texts, scopes, None)

    def _span(self, first: int, last: int) -> Span:
        stream, base = self._translation.stream, self._external.first
        one, other = stream.span(base + first), stream.span(base + last)
        return min(one[0], other[0]), max(one[1], other[1])

    def _name_span(self, at: int) -> Span:
        """In a macro's argument the name itself, and otherwise the call that made it."""
        index = self._external.first + at
        return self._translation.stream.positions(index, index + 1)[1][0]


def _cell_field(record: Type, name: str, kind: Type) -> str:
    """Cells do not name a member of a union, nor one that is a struct itself."""
    if record.record is None or record.record.union or types.innermost(kind).record:
        return ""
    return f"{types.record_name(record)}.{name}"
