"""Makes half-typed code parse, so that a syntax error affects only the statement that has it.

tree-sitter's own recovery may fold the rest of a class into one error. Here braces are first
balanced by indentation. Then the text is cut into *fragments*, each a declaration or a statement. A
fragment that does not parse alone is replaced, in part if that is enough, by the name `$` or by
blanks. Offsets never move:

    if (a > ) { f(); }    becomes    if ($   ) { f(); }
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

_MAX_LENGTH_PARSED_WHOLE = 4000
_MAX_EDIT_POSITIONS = 40
_MAX_CACHED_FRAGMENTS = 20_000
_MAX_NESTING = 200
_MAX_INDENT = 200


class _Context(NamedTuple):
    """Text to put around a fragment, so that it can be parsed as a file of its own."""

    before: bytes
    after: bytes
    statements: bool = False


_FILE = _Context(b"", b"")
_MEMBERS = _Context(b"class X{", b"}")
_CONSTANTS = _Context(b"enum X{", b"}")
_BLOCK = _Context(b"class X{X(){", b"}}", statements=True)
_CONTEXT_INSIDE = {
    "class_body": _MEMBERS,
    "interface_body": _MEMBERS,
    "annotation_type_body": _Context(b"@interface X{", b"}"),
    "enum_body": _CONSTANTS,
    "block": _BLOCK,
    "constructor_body": _BLOCK,
    "switch_block": _BLOCK,
}


class Repaired(NamedTuple):
    code: bytes
    damage: dict[int, int]
    """The end of each fragment that was replaced, by its start."""
    braces: list[Span]
    """The braces that had no partner."""


def repair(parser: Parser, code: bytes, known_valid: set[object]) -> Repaired:
    """`known_valid` caches the fragments that needed no repair, for the next keystroke."""
    if len(known_valid) > _MAX_CACHED_FRAGMENTS:
        known_valid.clear()
    repairer = _Repairer(parser, code, known_valid)
    braces = repairer.balance_braces()
    repairer.repair_region(0, len(repairer.code), _FILE, 0)
    return Repaired(bytes(repairer.code), repairer.damage, braces)


class _Repairer:
    def __init__(self, parser: Parser, code: bytes, known_valid: set[object]) -> None:
        self.parser = parser
        self.known_valid = known_valid
        self.code = bytearray(code)
        self.masked = bytearray(without_literals(code))
        """`code` with its literals masked, so that a brace in a string is not found."""
        self.damage: dict[int, int] = {}
        self.closing_brace: dict[int, int] = {}
        """The offset of each closing brace, by that of its opening one."""

    def overwrite(self, start: int, text: bytes) -> None:
        self.code[start : start + len(text)] = self.masked[start : start + len(text)] = text

    # Braces.

    def balance_braces(self) -> list[Span]:
        """Give every brace a partner or blank it. Returns those that had none."""
        unmatched: list[int] = []
        if self.masked.count(b"{") != self.masked.count(b"}"):
            unmatched = self._balance_by_indentation()
        opened: list[int] = []
        for match in _BRACE.finditer(bytes(self.masked)):
            if match[0] == b"{":
                opened.append(match.start())
            elif opened:
                self.closing_brace[opened.pop()] = match.start()
            else:
                unmatched.append(match.start())
                self.overwrite(match.start(), b" ")
        for start in reversed(opened):
            self.overwrite(len(self.code), b"\n")
            self.closing_brace[start] = len(self.code)
            self.overwrite(len(self.code), b"}")
        return [(start, start + 1) for start in sorted(unmatched + opened)]

    def _balance_by_indentation(self) -> list[int]:
        """Close a block where the indentation falls back. Drop a `}` indented too far."""
        masked = bytes(self.masked)
        missing = masked.count(b"{") - masked.count(b"}")
        lines = [(m.end() - 1, len(m[1].expandtabs(4))) for m in _LINE.finditer(b"\n" + masked)]
        opened: list[Span] = []  # Each open brace, and the indentation of its statement.
        unmatched, statement_indent, previous_end = [], 0, 0
        for (start, indent), (end, _) in pairwise([*lines, (len(masked), 0)]):
            if not missing:
                break
            closes = masked[start] == ord("}")
            room = start
            while missing > 0 and opened and opened[-1][1] >= indent + closes:
                if _NOT_A_DEDENT.match(masked, start) or room <= previous_end:
                    break
                room -= 1
                self.overwrite(room, b"}")
                unmatched.append(opened.pop()[0])
                missing -= 1
            if closes or masked[previous_end - 1 : previous_end] in (b"", b";", b"{", b"}", b":"):
                statement_indent = indent
            statement_indent = min(statement_indent, indent)
            for brace in _BRACE.finditer(masked, start, end):
                if brace[0] == b"{":
                    opened.append((brace.start(), statement_indent))
                elif missing < 0 and brace.start() == start and opened and opened[-1][1] < indent:
                    self.overwrite(start, b" ")
                    unmatched.append(start)
                    missing += 1
                elif opened:
                    opened.pop()
            previous_end = start + len(masked[start:end].rstrip())
        return unmatched

    # Members and statements.

    def repair_region(self, start: int, end: int, context: _Context, depth: int) -> None:
        for first, last in self._fragments(start, end):
            labels = _CASE_LABELS.match(self.masked, first, last) if context.statements else None
            first = self._skip_space(labels.end() if labels else first, last)
            text = blake2b(self.code[first:last], digest_size=16).digest()
            key, damaged = (context, self._indent(first), depth, text), len(self.damage)
            if first < last and key not in self.known_valid:
                self._repair_fragment(first, last, context, depth)
                if damaged == len(self.damage):
                    self.known_valid.add(key)
            if context is _CONSTANTS and self.masked[last - 1] == ord(";"):
                context = _MEMBERS

    def _skip_space(self, start: int, end: int) -> int:
        space = _SPACE.match(self.masked, start, end)
        return space.end() if space else start

    def _fragments(self, start: int, end: int) -> Iterator[Span]:
        """Split after each `;` or `}` that ends a declaration or a statement."""
        position = start
        while match := _PUNCTUATION.search(self.masked, position, end):
            position = match.end()
            if match[0].endswith(b"("):
                position = self._closing_parenthesis(position, end) or position
                continue
            continues = _CONTINUES_IF
            if match[0] == b"{":
                position, continues = self.closing_brace[match.start()] + 1, _CONTINUES
                if _DO.match(self.masked, start, end):
                    continue
            following = continues.match(self.masked, position, end)
            if not following or (
                b"else" in following[0] and not _IF.search(self.masked, start, position)
            ):
                yield start, position
                start = position
        if rest := self.masked[start:end].rstrip():
            yield start, start + len(rest)

    def _closing_parenthesis(self, start: int, end: int) -> int | None:
        depth, position = 1, start
        while match := _PARENTHESIS.search(self.masked, position, end):
            position = self.closing_brace[match.start()] + 1 if match[0] == b"{" else match.end()
            depth += (match[0] == b"(") - (match[0] == b")")
            if depth == 0:
                return match.start()
        return None

    def _outermost_braces(self, start: int, end: int) -> list[Span]:
        """The outermost pairs of braces."""
        brace_pairs = []
        while (opener := self.masked.find(b"{", start, end)) >= 0:
            start = self.closing_brace[opener]
            brace_pairs.append((opener, start))
        return brace_pairs

    def _indent(self, start: int) -> int:
        earliest = max(0, start - _MAX_INDENT)
        return start - max(earliest, self.code.rfind(b"\n", earliest, start) + 1)

    def _parse(self, start: int, text: bytes | bytearray, context: _Context) -> Node | None:
        root = self.parser.parse(context.before + text + context.after).root_node
        joined = joins_two_statements(b" " * self._indent(start) + without_literals(bytes(text)))
        return None if root.has_error or joined else root

    def _repair_fragment(self, start: int, end: int, context: _Context, depth: int) -> None:
        """Repair its skeleton, which is the text with all braces emptied, and then each body."""
        if end - start < _MAX_LENGTH_PARSED_WHOLE and self._parse(
            start, self.code[start:end], context
        ):
            return
        brace_pairs = self._outermost_braces(start, end)
        skeleton = self.code[start:end]
        for opener, closer in brace_pairs:
            skeleton[opener + 1 - start : closer - start] = b" " * (closer - opener - 1)
        edits = self._candidate_edits(start, end, bytes(skeleton), brace_pairs, context)
        for first, last, text in edits if depth < _MAX_NESTING else ():
            trial = skeleton.copy()
            trial[first - start : last - start] = text.ljust(last - first)
            if len(text) <= last - first and (root := self._parse(start, trial, context)):
                self._replace(first, last, text)
                for opener, closer in brace_pairs:
                    if not first <= opener < last:
                        at = opener - start + len(context.before)
                        self._repair_braced_body(opener, closer, root, at, depth + 1)
                return
        self._replace(start, end, b"$;" if context.statements else b"")

    def _repair_braced_body(
        self, opener: int, closer: int, root: Node, at: int, depth: int
    ) -> None:
        """`root` is the tree of the repaired skeleton, in which the opening brace is at `at`."""
        brace = root.descendant_for_byte_range(at, at + 1)
        kind = brace.parent.type if brace and brace.parent else ""
        if kind in _CONTEXT_INSIDE:
            self.repair_region(opener + 1, closer, _CONTEXT_INSIDE[kind], depth)
        elif kind == "array_initializer":
            declaration = b"int[] x=" + self.code[opener : closer + 1] + b";"
            if not self._parse(opener, declaration, _MEMBERS):
                self._replace(self._skip_space(opener + 1, closer), closer, b"$")

    def _candidate_edits(
        self, start: int, end: int, skeleton: bytes, brace_pairs: list[Span], context: _Context
    ) -> Iterator[tuple[int, int, bytes]]:
        """Each `(start, end, text)` that may make the fragment parse, least destructive first."""
        yield start, start, b""
        openers = [opener for opener, _ in brace_pairs]
        lines = [(start + m.start(), start + m.end()) for m in _LINE_TEXT.finditer(skeleton)]
        lines = lines[:_MAX_EDIT_POSITIONS]
        if context.statements:
            if lines[1:] and bisect_left(openers, lines[0][1]) == 0:
                yield lines[0][0], min(max(lines[0][1], lines[0][0] + 2), lines[1][0]), b"$;"
            for header in islice(_HEADER.finditer(without_literals(skeleton)), _MAX_EDIT_POSITIONS):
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
        for first, last in lines if context is _CONSTANTS else ():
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
            self.overwrite(start, text + blank(bytes(self.code[start + len(text) : end])))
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
