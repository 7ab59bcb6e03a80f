"""Reads the top level of a preprocessed file. Bodies and initialisers are only stepped over."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Final

from slicelens.ir import details
from slicelens.ir.details import Place
from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import names, types
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.preprocessor.stream import Stream
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import PADDING, MalformedError, closer_of, expect, find
from slicelens_grammars.c.syntax.declarations import (
    DeclarationParser,
    Declarator,
    Evaluator,
    Specifiers,
)
from slicelens_grammars.c.syntax.externals import Declared, External
from slicelens_grammars.c.syntax.snapshots import Snapshot, Snapshots, boundaries
from slicelens_grammars.c.tokens import is_string, is_word, readable
from slicelens_grammars.c.types import Record, SharedRecordError

_CPLUSPLUS: Final = frozenset(("class", "namespace", "template", "using"))
_MAX_FUNCTION_HEADER: Final = 400


class FileScope:
    """Binds the top-level names in `scopes`, and lists the externals and the malformed ranges."""

    def __init__(
        self,
        stream: Stream,
        scopes: Scopes[Entity],
        evaluator: Callable[[list[str]], Evaluator],
        file_name: Callable[[str], str],
    ) -> None:
        self.externals: list[External] = []
        self.damaged: list[tuple[int, int]] = []
        self.macro_calls: dict[int, int] = {}
        """The end of each unexpanded macro call that stands alone, by its first token."""
        self._stream = stream
        self._texts = stream.texts + PADDING
        self._scopes = scopes
        self._file_name = file_name
        self._parser = DeclarationParser(self._texts, scopes, evaluator(self._texts))
        self.well_formed = True
        """No error recovery was needed, so the result depends on the tokens alone and not on their
        indentation. Only then may it be reused."""

    def read(self, snapshots: Snapshots) -> None:
        """Starts from the longest snapshot that fits. If this file completes a struct from that
        snapshot, it starts again without one: structs are completed in place, and the files that
        share the snapshot must not see that."""
        snapshot = snapshots.longest(self._stream)
        own = self._scopes.current.maps[0]
        taken: list[tuple[Snapshot, list[Record]]] = []
        try:
            if snapshot is not None:
                own.update(snapshot.names)
                self.externals = list(snapshot.externals)
                self.macro_calls = dict(snapshot.macro_calls)
            self._read_from(snapshot.end if snapshot else 0, taken)
        except SharedRecordError:
            own.clear()
            self.macro_calls = {}
            self.externals, self.damaged, self.well_formed, taken = [], [], True, []
            self._read_from(0, taken)
        for snapshot, open_records in taken:
            if all(record.is_open() for record in open_records):
                for record in open_records:
                    record.shared = True
                snapshots.add(snapshot)

    def _snapshot(self, runs: int) -> tuple[Snapshot, list[Record]]:
        own, stream = dict(self._scopes.current.maps[0]), self._stream
        records = [entity.type.record for name, entity in own.items() if name[:4] == "tag "]
        externals, calls = list(self.externals), dict(self.macro_calls)
        snapshot = Snapshot(stream.starts[runs], own, externals, calls, stream.runs[:runs])
        return snapshot, [record for record in records if record and record.is_open()]

    def _read_from(self, at: int, taken: list[tuple[Snapshot, list[Record]]]) -> None:
        texts = self._texts
        open_extern_blocks = 0
        stops = {self._stream.starts[runs]: runs for runs in boundaries(self._stream)}
        stops.pop(at, None)
        while texts[at]:
            if at in stops and self.well_formed:
                taken.append(self._snapshot(stops[at]))
            if texts[at] == ";":
                at += 1
            elif texts[at] == "extern" and is_string(texts[at + 1]):
                self.well_formed = False
                open_extern_blocks += texts[at + 2] == "{"
                at += 2 + (texts[at + 2] == "{")
            elif texts[at] == "}" and open_extern_blocks:
                open_extern_blocks -= 1
                at += 1
            else:
                try:
                    at = self._external(at)
                except (MalformedError, RecursionError):
                    self.well_formed = False
                    at = self._skip_damage(at)

    def _external(self, first: int) -> int:
        texts, parser = self._texts, self._parser
        if texts[first] in keywords.STATIC_ASSERT or texts[first] in keywords.ASM:
            return find(texts, first, (";",)) + 1
        if texts[first] in _CPLUSPLUS and parser.is_undeclared(first):
            raise MalformedError
        if end := self._end_of_macro_call(first):
            self.macro_calls[first] = end
            return end
        specifiers = parser.specifiers(first)
        at = specifiers.end
        found: list[Declared] = []
        while texts[at] != ";":
            start = at
            declarator = parser.declarator(at, specifiers.type)
            if declarator.name is None:
                raise MalformedError
            name, at = texts[declarator.name], declarator.end
            if declarator.parameters is not None and not found and texts[at] not in (";", ","):
                body = self._after_old_style_parameters(at, declarator.parameters)
                end = self._end_of_body(first, body)
                declared = Declared(name, start, declarator, at, True)
                self._declare(specifiers, declared)
                self.externals.append(External(first, end, specifiers, (declared,), body))
                return end
            defines = specifiers.storage not in ("extern", "typedef")
            if texts[at] == "=":
                defines, at = True, self._end_of_initialiser(at + 1)
            defines &= declarator.type.kind != types.FUNCTION
            found.append(Declared(name, start, declarator, at, defines))
            if texts[at] != ",":
                break
            at += 1
        if texts[at] == ";":
            at += 1
        elif not found or specifiers.end == first or not self._starts_line(at):
            raise MalformedError
        else:
            self.well_formed = False
        for declared in found:
            self._declare(specifiers, declared)
        self.externals.append(External(first, at, specifiers, tuple(found)))
        return at

    def _end_of_macro_call(self, first: int) -> int:
        """Of `static DEFINE_LOCK(lock);` or `module_init(start)`, whose header is missing. 0 for a
        declaration, even one that begins with a macro, such as `EXPORT(int) size(void);`."""
        texts, parser = self._texts, self._parser
        at = first
        while keywords.SPECIFIERS.get(texts[at]) in (keywords.STORAGE, keywords.QUALIFIER):
            at += 1
        if texts[at + 1] != "(" or texts[at + 2] in ("*", ")") or not parser.is_undeclared(at):
            return 0
        after = closer_of(texts, at + 1) + 1
        if "typedef" in texts[first:at] or self._has_implicit_int(at, after):
            return 0
        if texts[after] == "=":
            after = find(texts, after, (";",))
        if texts[after] == ";":
            return after + 1
        # With no semicolon, it stands alone if the next line is a declaration without its help.
        # One that names nothing is more likely an attribute.
        may_be_alone = at == first and any(map(parser.is_name, range(at + 2, after)))
        ends = not texts[after] or (may_be_alone and self._starts_own_declaration(after))
        return after if ends else 0

    def _has_implicit_int(self, name: int, after: int) -> bool:
        """`size(char *, int);`, or an old-style definition such as `size(text) char *text; {`."""
        texts = self._texts
        with suppress(MalformedError):
            self._after_old_style_parameters(after, name + 1)
            return True
        starts = [name + 2, *(at + 1 for at in range(name, after) if texts[at] == ",")]
        all_types = all(self._parser.starts_type(at) or texts[at] == "..." for at in starts)
        return all_types and not names.looks_like_macro(texts[name])

    def _starts_own_declaration(self, at: int) -> bool:
        texts, parser = self._texts, self._parser
        is_call = texts[at + 1] == "(" and names.looks_like_macro(texts[at])
        if not (parser.starts_declaration(at) or is_call):
            return False
        self.well_formed = False
        return self._starts_line(at)

    def _declare(self, specifiers: Specifiers, declared: Declared) -> None:
        name, kind = declared.name, declared.declarator.type
        if self._stream.has_choices and (other := self._scopes.current.maps[0].get(name)):
            # The branches of a conditional may each declare the name, and disagree.
            shapeless = kind.kind in (types.FUNCTION, types.ARRAY) and kind.kind == other.type.kind
            if not shapeless and not types.have_one_shape(other.type, kind):
                kind = kind if kind.kind == types.FUNCTION else types.UNKNOWN
        if specifiers.storage == "typedef":
            self._scopes.bind(name, Entity(names.TYPE, kind))
            return
        function = kind.kind == types.FUNCTION
        earlier = self._scopes.current.maps[0].get(name)
        place = earlier.place if earlier else None
        entity = Entity(names.FUNCTION if function else names.OBJECT, kind)
        if earlier is not None and place is not None:
            if kind.kind == types.ARRAY and kind.length is None:
                entity.type = earlier.type
            entity = replace(earlier, kind=entity.kind, type=entity.type)
        entity.defined |= declared.defines
        entity.initialised |= declared.declarator.end < declared.end
        attributes = {*specifiers.attributes, *declared.declarator.attributes}
        entity.noreturn |= "noreturn" in attributes
        entity.used_implicitly |= "constructor" in attributes or "destructor" in attributes
        entity.used_implicitly |= "section" in attributes and not function
        symbol = readable(name)
        internal = specifiers.storage == "static" or (place is not None and not place.exported)
        if internal and place is not None and not declared.defines:
            symbol = place.name
        elif internal:
            source = self._stream.run_of(declared.first).source
            symbol = f"{self._file_name(source.path)}:{symbol}"
            entity.per_file_copy = not source.path.endswith(".c")
        entity.place = place_of(symbol, kind, exported=not internal)
        self._scopes.bind(name, entity)

    def _after_old_style_parameters(self, at: int, opener: int) -> int:
        texts, parser = self._texts, self._parser
        listed = texts[opener + 1 : at]
        with self._scopes.nested():
            while texts[at] != "{":
                specifiers = parser.specifiers(at)
                at = specifiers.end - 1
                while at < specifiers.end or texts[at] == ",":
                    name, _, _, _, at = parser.declarator(at + 1, specifiers.type)
                    if name is None or texts[name] not in listed:
                        raise MalformedError
                at = expect(texts, at, ";")
        return at

    def _end_of_initialiser(self, at: int) -> int:
        with suppress(MalformedError):
            end = find(self._texts, at, (",", ";"))
            if ";" not in self._texts[at:end]:
                return end
            self.well_formed = False
            if self._next_function(at, end) is None:
                return end
        self.well_formed = False
        while self._texts[at] not in ("", ";") and not self._starts_declaration(at):
            at += 1
        return at

    # Where braces do not match, the first column tells where functions begin and end.

    def _end_of_body(self, first: int, body: int) -> int:
        texts = self._texts
        try:
            closer = closer_of(texts, body)
        except MalformedError:
            self.well_formed = False
            return self._next_function(body + 1, len(texts) - len(PADDING)) or texts.index("")
        if self._stream.indentation(first) != 0:
            return closer + 1
        at = closer + 1
        source = self._stream.run_of(closer).source
        while texts[at] and self._stream.indentation(at) != 0:
            if self._stream.run_of(at).source is not source:
                return closer + 1
            at += 1
        surplus = texts[closer + 1 : at + 1].count("}") - texts[closer + 1 : at + 1].count("{")
        self.well_formed &= surplus <= 0
        return at + 1 if texts[at] == "}" and surplus > 0 else closer + 1

    def _next_function(self, at: int, end: int) -> int | None:
        """Where an unclosed body or initialiser must end, judging by the first column: after a `}`
        there, or before the next function's header."""
        for position in range(at, end):
            if self._texts[position] == "}" and self._stream.indentation(position) == 0:
                following = position + 1
                if self._stream.indentation(following) == 0 or not self._texts[following]:
                    return following
            elif self._starts_declaration(position) and self._starts_function(position):
                return position
        return None

    def _starts_line(self, at: int) -> bool:
        return not self._texts[at] or self._stream.indentation(at) == 0

    def _starts_declaration(self, at: int) -> bool:
        text = self._texts[at]
        return is_word(text) and text not in keywords.STATEMENTS and self._starts_line(at)

    def _starts_function(self, at: int) -> bool:
        header = self._texts[at : at + _MAX_FUNCTION_HEADER]
        if "{" not in header:
            return False
        header = header[: header.index("{")]
        statement = ";" in header or "=" in header or not keywords.STATEMENTS.isdisjoint(header)
        return header[-1] == ")" and not statement

    def _skip_damage(self, first: int) -> int:
        texts = self._texts
        at = first
        while texts[at] and (at == first or not self._starts_declaration(at)):
            if texts[at] == "{" and texts[first] not in _CPLUSPLUS and "(" in texts[first:at]:
                return self._damaged_function(first, at)
            if texts[at] == "{":
                with suppress(MalformedError):
                    at = closer_of(texts, at)
            at += 1
            if texts[at - 1] == ";":
                break
        self.damaged.append((first, at))
        return at

    def _damaged_function(self, first: int, body: int) -> int:
        """A body after a header that is not understood is still a function, if it is C."""
        texts = self._texts
        opener = texts.index("(", first)
        end = self._end_of_body(first, body)
        if opener == first or not self._parser.is_name(opener - 1) or ":" in texts[first:opener]:
            self.damaged.append((first, end))
            return end
        self.damaged.append((first, body))
        kind = types.Type(types.FUNCTION, bits=8, target=types.UNKNOWN)
        specifiers = Specifiers(kind, "static" * ("static" in texts[first:opener]), {}, first)
        declarator = Declarator(opener - 1, kind, opener, {}, body)
        declared = Declared(texts[opener - 1], first, declarator, body, True)
        self._declare(specifiers, declared)
        self.externals.append(External(first, end, specifiers, (declared,), body))
        return end


def place_of(symbol: str, kind: types.Type, *, exported: bool) -> Place:
    if kind.kind == types.FUNCTION:
        return Place(symbol, details.FUNCTION, exported)
    element = types.innermost(kind)
    return Place(symbol, details.GLOBAL, exported, element.const and not element.volatile)
