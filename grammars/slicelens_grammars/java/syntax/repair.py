"""Makes half-typed code parse, so that damage stays inside the statement where it is.

tree-sitter's own recovery may fold the rest of a class into one error. Here braces are first
balanced by indentation. Then the text is cut into members and statements, and each that does not
parse alone is replaced by the name `$`, or failing that by blanks. Offsets never move.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from hashlib import blake2b
from itertools import islice, pairwise
from typing import NamedTuple

from tree_sitter import Node, Parser

from slicelens.ir.details import Span
from slicelens_grammars.java.syntax.grammar import joins_two_statements
from slicelens_grammars.java.syntax.text import NAME, blank, without_literals

_BRACE = re.compile(rb"[{}]")
_PUNCTUATION = re.compile(rb"[{};]|\b(?:for|try)\s*\(")
_PARENTHESIS = re.compile(rb"[(){}]")
_LINE = re.compile(rb"\n([ \t\f]*+)(?=\S)")
_LINE_TEXT = re.compile(rb"\S(?:[^\r\n]*\S)?")
_NOT_A_DEDENT = re.compile(rb"\{|case\b|default\s*(?::|->)|[\w$]+\s*:")
_CONTINUES = re.compile(rb"\s*(?:(?:else|catch|finally|instanceof)\b|[;,).?:*/%&|^=\]])")
_CONTINUES_IF = re.compile(rb"\s*else\b")
_IF = re.compile(rb"\bif\b")
_DO = re.compile(rb"\s*(?:[\w$]+\s*:\s*)*do\b")
_CASE_LABELS = re.compile(rb"(?:\s*(?:case\b[^:;{}]*?|default\s*)(?::|->))+")
_HEADER = re.compile(rb"\b(if|while|switch|synchronized|for)\s*\(")
_HEADER_PART = re.compile(rb"[(),]|\b(?:extends|implements|permits)\b")
_CLASS_NAME = re.compile(rb"\b(?:class|interface|enum)\s+" + NAME)
_SPACE = re.compile(rb"\s*")

_TOO_LONG_TO_TRY_WHOLE = 4000
_MOST_PLACES_TRIED = 40
_MOST_PIECES_KEPT = 20_000
_DEEPEST = 200
_WIDEST_INDENT = 200


class _Surrounding(NamedTuple):
    """Text that puts a piece where the grammar expects it."""

    before: bytes
    after: bytes
    statements: bool = False


_FILE = _Surrounding(b"", b"")
_MEMBERS = _Surrounding(b"class X{", b"}")
_CONSTANTS = _Surrounding(b"enum X{", b"}")
_BLOCK = _Surrounding(b"class X{X(){", b"}}", statements=True)
_INSIDE = {
    "class_body": _MEMBERS,
    "interface_body": _MEMBERS,
    "annotation_type_body": _Surrounding(b"@interface X{", b"}"),
    "enum_body": _CONSTANTS,
    "block": _BLOCK,
    "constructor_body": _BLOCK,
    "switch_block": _BLOCK,
}


class Repaired(NamedTuple):
    code: bytes
    damage: dict[int, int]
    """The end of each piece that was replaced, by its start."""
    braces: list[Span]
    """The braces that had no partner."""


def repair(parser: Parser, code: bytes, sound: set[object]) -> Repaired:
    """`sound` remembers the pieces that needed no repair, for the next keystroke."""
    if len(sound) > _MOST_PIECES_KEPT:
        sound.clear()
    repairer = _Repairer(parser, code, sound)
    braces = repairer.balance_braces()
    repairer.mend_region(0, len(repairer.code), _FILE, 0)
    return Repaired(bytes(repairer.code), repairer.damage, braces)


class _Repairer:
    def __init__(self, parser: Parser, code: bytes, sound: set[object]) -> None:
        self.parser = parser
        self.sound = sound
        self.code = bytearray(code)
        self.plain = bytearray(without_literals(code))
        self.damage: dict[int, int] = {}
        self.closer: dict[int, int] = {}

    def put(self, start: int, text: bytes) -> None:
        self.code[start : start + len(text)] = self.plain[start : start + len(text)] = text

    # Braces.

    def balance_braces(self) -> list[Span]:
        unmatched: list[int] = []
        if self.plain.count(b"{") != self.plain.count(b"}"):
            unmatched = self._balance_by_indentation()
        opened: list[int] = []
        for match in _BRACE.finditer(bytes(self.plain)):
            if match[0] == b"{":
                opened.append(match.start())
            elif opened:
                self.closer[opened.pop()] = match.start()
            else:
                unmatched.append(match.start())
                self.put(match.start(), b" ")
        for start in reversed(opened):
            self.put(len(self.code), b"\n")
            self.closer[start] = len(self.code)
            self.put(len(self.code), b"}")
        return [(start, start + 1) for start in sorted(unmatched + opened)]

    def _balance_by_indentation(self) -> list[int]:
        plain = bytes(self.plain)
        missing = plain.count(b"{") - plain.count(b"}")
        lines = [(m.end() - 1, len(m[1].expandtabs(4))) for m in _LINE.finditer(b"\n" + plain)]
        opened: list[Span] = []  # Each open brace, and the indentation of its statement.
        unmatched, statement_indent, previous_end = [], 0, 0
        for (start, indent), (end, _) in pairwise([*lines, (len(plain), 0)]):
            if not missing:
                break
            closes = plain[start] == ord("}")
            room = start
            while missing > 0 and opened and opened[-1][1] >= indent + closes:
                if _NOT_A_DEDENT.match(plain, start) or room <= previous_end:
                    break
                room -= 1
                self.put(room, b"}")
                unmatched.append(opened.pop()[0])
                missing -= 1
            if closes or plain[previous_end - 1 : previous_end] in (b"", b";", b"{", b"}", b":"):
                statement_indent = indent
            statement_indent = min(statement_indent, indent)
            for brace in _BRACE.finditer(plain, start, end):
                if brace[0] == b"{":
                    opened.append((brace.start(), statement_indent))
                elif missing < 0 and brace.start() == start and opened and opened[-1][1] < indent:
                    self.put(start, b" ")
                    unmatched.append(start)
                    missing += 1
                elif opened:
                    opened.pop()
            previous_end = start + len(plain[start:end].rstrip())
        return unmatched

    # Members and statements.

    def mend_region(self, start: int, end: int, around: _Surrounding, depth: int) -> None:
        for first, last in self._pieces(start, end):
            labels = _CASE_LABELS.match(self.plain, first, last) if around.statements else None
            first = self._skip_space(labels.end() if labels else first, last)
            text = blake2b(self.code[first:last], digest_size=16).digest()
            key, damaged = (around, self._indent(first), depth, text), len(self.damage)
            if first < last and key not in self.sound:
                self._mend(first, last, around, depth)
                if damaged == len(self.damage):
                    self.sound.add(key)
            if around is _CONSTANTS and self.plain[last - 1] == ord(";"):
                around = _MEMBERS

    def _skip_space(self, start: int, end: int) -> int:
        space = _SPACE.match(self.plain, start, end)
        return space.end() if space else start

    def _pieces(self, start: int, end: int) -> Iterator[Span]:
        position = start
        while match := _PUNCTUATION.search(self.plain, position, end):
            position = match.end()
            if match[0].endswith(b"("):
                position = self._closing_parenthesis(position, end) or position
                continue
            continues = _CONTINUES_IF
            if match[0] == b"{":
                position, continues = self.closer[match.start()] + 1, _CONTINUES
                if _DO.match(self.plain, start, end):
                    continue
            following = continues.match(self.plain, position, end)
            if not following or (
                b"else" in following[0] and not _IF.search(self.plain, start, position)
            ):
                yield start, position
                start = position
        if rest := self.plain[start:end].rstrip():
            yield start, start + len(rest)

    def _closing_parenthesis(self, start: int, end: int) -> int | None:
        depth, position = 1, start
        while match := _PARENTHESIS.search(self.plain, position, end):
            position = self.closer[match.start()] + 1 if match[0] == b"{" else match.end()
            depth += (match[0] == b"(") - (match[0] == b")")
            if depth == 0:
                return match.start()
        return None

    def _groups(self, start: int, end: int) -> list[Span]:
        """The outermost pairs of braces."""
        groups = []
        while (opener := self.plain.find(b"{", start, end)) >= 0:
            start = self.closer[opener]
            groups.append((opener, start))
        return groups

    def _indent(self, start: int) -> int:
        earliest = max(0, start - _WIDEST_INDENT)
        return start - max(earliest, self.code.rfind(b"\n", earliest, start) + 1)

    def _parse(self, start: int, text: bytes | bytearray, around: _Surrounding) -> Node | None:
        root = self.parser.parse(around.before + text + around.after).root_node
        joined = joins_two_statements(b" " * self._indent(start) + without_literals(bytes(text)))
        return None if root.has_error or joined else root

    def _mend(self, start: int, end: int, around: _Surrounding, depth: int) -> None:
        if end - start < _TOO_LONG_TO_TRY_WHOLE and self._parse(
            start, self.code[start:end], around
        ):
            return
        groups = self._groups(start, end)
        skeleton = self.code[start:end]
        for opener, closer in groups:
            skeleton[opener + 1 - start : closer - start] = b" " * (closer - opener - 1)
        edits = self._edits(start, end, bytes(skeleton), groups, around)
        for first, last, text in edits if depth < _DEEPEST else ():
            trial = skeleton.copy()
            trial[first - start : last - start] = text.ljust(last - first)
            if len(text) <= last - first and (root := self._parse(start, trial, around)):
                self._replace(first, last, text)
                for opener, closer in groups:
                    if not first <= opener < last:
                        at = opener - start + len(around.before)
                        self._mend_group(opener, closer, root, at, depth + 1)
                return
        self._replace(start, end, b"$;" if around.statements else b"")

    def _mend_group(self, opener: int, closer: int, root: Node, at: int, depth: int) -> None:
        brace = root.descendant_for_byte_range(at, at + 1)
        kind = brace.parent.type if brace and brace.parent else ""
        if kind in _INSIDE:
            self.mend_region(opener + 1, closer, _INSIDE[kind], depth)
        elif kind == "array_initializer":
            declaration = b"int[] x=" + self.code[opener : closer + 1] + b";"
            if not self._parse(opener, declaration, _MEMBERS):
                self._replace(self._skip_space(opener + 1, closer), closer, b"$")

    def _edits(
        self, start: int, end: int, skeleton: bytes, groups: list[Span], around: _Surrounding
    ) -> Iterator[tuple[int, int, bytes]]:
        """Replacements that may make the piece parse, the least destructive first."""
        yield start, start, b""
        openers = [opener for opener, _ in groups]
        lines = [(start + m.start(), start + m.end()) for m in _LINE_TEXT.finditer(skeleton)]
        lines = lines[:_MOST_PLACES_TRIED]
        if around.statements:
            if lines[1:] and bisect_left(openers, lines[0][1]) == 0:
                yield lines[0][0], min(max(lines[0][1], lines[0][0] + 2), lines[1][0]), b"$;"
            for header in islice(_HEADER.finditer(without_literals(skeleton)), _MOST_PLACES_TRIED):
                first = start + header.end()
                ends = [self._closing_parenthesis(first, end)]
                ends += openers[bisect_left(openers, first) :][:1]
                text = b";$;" if header[1] == b"for" else b"$"
                for last, closing in zip(ends, (b"", b")"), strict=False):
                    if last is not None:
                        yield first, last, text + closing
            return
        breaks = [(last, following) for (_, last), (following, _) in pairwise([*lines, (end, end)])]
        for last, following in breaks:
            yield last, following, b";"
        for first, last in lines if around is _CONSTANTS else ():
            if bisect_left(openers, first) == bisect_left(openers, last):
                yield first, last, b""
        equals = skeleton.find(b"=") + 1
        for _, following in breaks if equals else ():
            yield start + equals, following, b"$;"
        for _, last in lines[:-1]:
            if bisect_left(openers, last) == 0:
                yield start, last, b""
        if openers:
            yield from _header_edits(start, without_literals(skeleton[: openers[0] - start]))

    def _replace(self, start: int, end: int, text: bytes) -> None:
        if start < end:
            if len(text) > end - start and self.code[end : end + 1].strip():
                text = b";"
            self.put(start, text + blank(bytes(self.code[start + len(text) : end])))
            self.damage[start + max(0, text.find(b"$"))] = end


def _header_edits(start: int, header: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Cut the header of a class or a method short, a little more each time."""
    end = start + len(header)
    yield start + len(header.rstrip()), end, b")"
    for cut in reversed(list(_HEADER_PART.finditer(header))):
        inside = header.count(b"(", 0, cut.end()) > header.count(b")", 0, cut.end())
        yield start + (cut.end() if cut[0] in b"()" else cut.start()), end, b")" * inside
    if name := _CLASS_NAME.search(header):
        yield start + name.end(), end, b""
        yield start, start + name.start(), b""
