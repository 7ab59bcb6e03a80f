"""Writes the text that tree-sitter parses: the shape of the code, with nothing ambiguous left.

Each token gets a slot of eight bytes, so a node's position gives its tokens. Operands become `0`,
types `int`, and declared or assigned names `x`. Forms that the grammar lacks borrow the shape of
one that it has. Lowering reads the real tokens.

    size_t n = (T)(a) - b, *p;  case 1 ... 5:  goto *p;
    int x    = (int)(0) - 0, x;  x          :  return *0;
"""

from collections.abc import Container
from typing import Final

from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import names, types
from slicelens_grammars.c.names import Entity, looks_like_macro
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.brackets import (
    NESTING_LIMIT,
    MalformedError,
    closer_of,
    expect,
    find,
)
from slicelens_grammars.c.syntax.code import Code
from slicelens_grammars.c.syntax.declarations import DeclarationParser
from slicelens_grammars.c.tokens import Unparsed, is_string, is_word

SLOT_SHIFT: Final = 3
SLOT_WIDTH: Final = 1 << SLOT_SHIFT

_BLANK: Final = " " * SLOT_WIDTH
_OPERAND: Final = "0".ljust(SLOT_WIDTH)
_NAME: Final = "x".ljust(SLOT_WIDTH)
_STRING: Final = '""'.ljust(SLOT_WIDTH)
_OPERATORS: Final = "+ - * / % | ^ ~ ! < > <= >= == != << >> || ? ..."
_OPERATOR_SLOTS: Final = {text: text.ljust(SLOT_WIDTH) for text in _OPERATORS.split()}
_PUNCTUATION: Final = frozenset((*"()[]{},;:.&", "->", "&&", "++", "--", "", *keywords.ASSIGNMENTS))
_ENDS_OPERAND: Final = frozenset(
    text.ljust(SLOT_WIDTH) for text in ("0", "x", '""', ")", "]", "}", ".x")
)
_NEEDS_HANDLING: Final = _PUNCTUATION | keywords.KEYWORDS
_LARGE_TABLE: Final = 200
"""A list of constants with more tokens than this is one constant."""

_LOCAL: Final = Entity(names.VARIABLE, types.UNKNOWN)
_LOCAL_TYPE: Final = Entity(names.TYPE, types.UNKNOWN)


class Skeleton:
    """Each method fills the slots from a token on, and returns the index after the last."""

    def __init__(self, code: Code, scopes: Scopes[Entity]) -> None:
        self.code = code
        self.texts = code.texts
        self.slots = code.slots
        self.scopes = scopes
        self.parser = DeclarationParser(code.texts, scopes, None)

    def text(self, first: int, end: int) -> str:
        return "".join(self.slots[first:end])

    def put(self, at: int, text: str) -> int:
        self.slots[at] = text.ljust(SLOT_WIDTH)
        return at + 1

    def put_expected(self, at: int, expected: str) -> int:
        expect(self.texts, at, expected)
        return self.put(at, expected)

    def collapse(self, first: int, end: int, text: str = "") -> int:
        """Writes `text` in the first slot of a range, and blanks the others."""
        self.slots[first:end] = [_BLANK] * (end - first)
        if first < end:
            self.put(first, text)
        return end

    def operand(self, first: int, end: int) -> int:
        """Fills a range of slots with one long number, so that it parses as a single operand."""
        self.slots[first:end] = ["0" * SLOT_WIDTH] * (end - first - 1) + [_OPERAND]
        return end

    # Statements.

    def block(self, at: int) -> int:
        at = self.put_expected(at, "{")
        with self.scopes.nested():
            while self.texts[at] != "}":
                at = self.statement(at)
        return self.put(at, "}")

    def statement(self, at: int) -> int:
        texts = self.texts
        first = at
        if len(self.scopes.current.maps) > NESTING_LIMIT:
            raise RecursionError
        while (after := self.label(at)) > at:
            at = after
        text = texts[at]
        if text == "}" and at > first:
            self.put(at - 1, ":;")
            return at
        if text == "{":
            return self.block(at)
        if text == "do":
            return self.do_tail(self.statement(self.put(at, "do")))
        if text not in ("if", "while", "switch", "for"):
            return self.simple_statement(at)
        with self.scopes.nested():
            at = self.statement(self.header(at))
            while text == "if" and texts[at] == "else":
                at = self.put(at, "else")
                text = texts[at]
                at = self.statement(self.header(at) if text == "if" else at)
        return at

    def label(self, at: int) -> int:
        texts = self.texts
        if texts[at] == "case":
            colon = find(texts, at, ("?", ":"))
            pending = 0
            while texts[colon] == "?" or pending:
                pending += 1 if texts[colon] == "?" else -1
                colon = find(texts, colon + 1, ("?", ":"))
        elif texts[at + 1] == ":" and is_word(texts[at]):
            colon = at + 1
            if self.code.labels.setdefault(texts[at], at) != at:
                self.code.repeated_labels.add(texts[at])
        else:
            return at
        return self.put(self.collapse(at, colon, "x"), ":")

    def header(self, at: int) -> int:
        """The keyword and parentheses of an `if`, `while`, `switch` or `for`."""
        keyword = self.texts[at]
        at = self.put_expected(self.put(at, keyword), "(")
        if keyword == "for":
            if self.parser.starts_declaration(at):
                at = self.declaration(at)
            else:
                at = self.put(self.expression(at, (";",)), ";")
            at = self.put(self.expression(at, (";",)), ";")
        return self.put(self.expression(at, (")",)), ")")

    def do_tail(self, at: int) -> int:
        expect(self.texts, at, "while")
        return self.put_expected(self.header(at), ";")

    def simple_statement(self, at: int) -> int:
        texts = self.texts
        text = texts[at]
        if text in ("break", "continue"):
            return self.put_expected(self.put(at, "break"), ";")
        if text == "goto" and texts[at + 1] != "*":
            if not self.parser.is_name(at + 1):
                raise MalformedError
            return self.put_expected(self.put(self.put(at, "goto"), "x"), ";")
        if text in ("return", "goto"):
            at = self.put(at, "return")
        elif text in keywords.ASM or text in keywords.STATIC_ASSERT or text == "__label__":
            return self.put(self.operand(at, find(texts, at, (";",))), ";")
        elif keywords.SPECIFIERS.get(text) == keywords.ATTRIBUTE or text == "[":
            after = self.parser.attributes(at, {})
            if after == at:
                raise MalformedError
            if not self.parser.starts_declaration(after):
                return self.statement(self.collapse(at, after))
            return self.declaration(at)
        elif self.parser.starts_declaration(at):
            if texts[at - 1] in (")", "else", "do") and self.slots[at - 1] != _BLANK:
                raise MalformedError
            return self.declaration(at)
        return self.put(self.expression(at, (";",)), ";")

    def declaration(self, at: int) -> int:
        texts, parser = self.texts, self.parser
        first = at
        if parser.is_undeclared(at) and self.code.indentation(at + 1) is not None:
            entity = self.scopes.lookup(texts[at + 1])
            if entity is not None or texts[at + 2] == "(":  # A half-typed word on its own line.
                raise MalformedError
        specifiers = parser.specifiers(at)
        at = specifiers.end
        meaning = _LOCAL_TYPE if specifiers.storage == "typedef" else _LOCAL
        shape = "int x"
        while True:
            if texts[at] != ";" or at == first:
                declarator = parser.declarator(at, specifiers.type)
                if declarator.name is None:
                    raise MalformedError
                self.scopes.bind(texts[declarator.name], meaning)
                at = declarator.end
            elif shape != "int x":
                raise MalformedError
            at = self.collapse(first, at, shape)
            if texts[at] == "=":
                at = self.initialiser(self.put(at, "="), (",", ";"))
            if texts[at] != ",":
                return self.put_expected(at, ";")
            first, at, shape = at, at + 1, ", x"

    # Expressions.

    def initialiser(self, at: int, stops: Container[str]) -> int:
        if self.texts[at] == "{":
            end = closer_of(self.texts, at) + 1
            if end - at > _LARGE_TABLE and all(map(self._is_constant, set(self.texts[at:end]))):
                return self.operand(at, end)
        return self.expression(at, stops)

    def _is_constant(self, text: str) -> bool:
        if text in keywords.KEYWORDS or not is_word(text):
            return type(text) is not Unparsed
        entity = self.scopes.lookup(text)
        return entity is not None and entity.kind <= names.CONSTANT

    def expression(self, at: int, stops: Container[str]) -> int:
        """Up to the first of the stops outside all brackets."""
        texts, slots = self.texts, self.slots
        first, depth, cast_end = at, 0, -1
        while True:
            text = texts[at]
            if text not in _NEEDS_HANDLING:
                slots[at] = _OPERATOR_SLOTS.get(text, _OPERAND)
                if text[-1] == '"' or slots[at - 1] == _STRING:
                    self._string(at, first)
                at += 1
                continue
            if not depth and text in stops:
                return at
            after_operand = at > first and at != cast_end and slots[at - 1] in _ENDS_OPERAND
            if text == "(":
                if after_operand:
                    self.code.calls.append(at)
                elif texts[at + 1] == "{":
                    at = self.put_expected(self.block(self.put(at, "(")), ")")
                    continue
                elif self._opens_type(at):
                    end = self.parser.type_name(at + 1)[1]
                    at = cast_end = self.put_expected(
                        self.collapse(self.put(at, "("), end, "int"), ")"
                    )
                    continue
                depth += 1
            elif text in (")", "]", "}"):
                depth -= 1
            elif text in ("[", "{"):
                depth += 1
            elif text in (".", "->"):
                if not self.parser.is_name(at + 1):
                    raise MalformedError
                at = self.put(self.put(at, text), "x")
                continue
            elif text in keywords.ASSIGNMENTS or (text == ":" and texts[at - 2] in ("{", ",")):
                if slots[at - 1] == _OPERAND and is_word(texts[at - 1]):
                    slots[at - 1] = _NAME
                    self.code.assigned.add(texts[at - 1])
            elif text == "&" and not after_operand:
                self._note_address(at + 1)
            elif text in ("++", "--") and after_operand:
                text = ".x"  # The grammar reads `-i++` as `(-i)++`.
            elif text == "&&" and not after_operand:
                at = self.operand(at, at + 2)
                continue
            elif text in keywords.COMPLEX_PARTS:
                text = "*"
            elif text in keywords.SIZEOF or text == "_Generic":
                at = self._sizeof_or_generic(at)
                continue
            elif text in ("", ";") or text in keywords.KEYWORDS:
                raise MalformedError
            if not 0 <= depth <= NESTING_LIMIT:
                raise MalformedError if depth < 0 else RecursionError
            slots[at] = text.ljust(SLOT_WIDTH)
            at += 1

    def _note_address(self, at: int) -> None:
        """Records `&x` and `&(x)`, which saves lowering the function twice. `&x[i]` may not need
        the address of `x`, so it is left to lowering."""
        texts = self.texts
        while texts[at] == "(":
            at += 1
        name = texts[at]
        while texts[at + 1] == ")":
            at += 1
        if texts[at + 1] in (",", ";"):
            self.code.addressed.add(name)

    def _string(self, at: int, first: int) -> None:
        """An undeclared word next to a string is taken for a string macro, like `PRIu64`."""
        texts = self.texts
        if is_string(texts[at]):
            self.slots[at] = _STRING
            if at > first and self.slots[at - 1] == _OPERAND and self.parser.is_undeclared(at - 1):
                self.slots[at - 1] = _STRING
        elif at > first and (texts[at] == "__func__" or self.parser.is_undeclared(at)):
            self.slots[at] = _STRING

    def _sizeof_or_generic(self, at: int) -> int:
        texts = self.texts
        if texts[at + 1] == "(" and (texts[at] == "_Generic" or self._opens_type(at + 1)):
            end = closer_of(texts, at + 1) + 1
            if texts[end] != "{":
                self.operand(at, end)
                if texts[at] == "_Generic":
                    self.code.calls.append(at + 1)
                    self.slots[at] = "x" * SLOT_WIDTH  # A name, since it may be assigned to.
                return end
        self.slots[at] = "!".ljust(SLOT_WIDTH)
        return at + 1

    def _opens_type(self, opener: int) -> bool:
        """Whether a parenthesis starts a cast, guessing where a header is missing."""
        texts = self.texts
        text = texts[opener + 1]
        if text in _NEEDS_HANDLING:
            return text in keywords.SPECIFIERS
        entity = self.scopes.lookup(text)
        if entity is not None or not is_word(text):
            return entity is not None and entity.kind == names.TYPE
        if self.parser.starts_type(opener + 2) and texts[opener + 2] not in ("const", "volatile"):
            return True
        closer = self.parser.after_stars(opener + 2)
        if closer > opener + 2:
            return texts[closer] == ")"
        if texts[closer] != ")":
            return texts[closer] == "(" and tuple(texts[closer + 1 : closer + 3]) == ("*", ")")
        following = texts[closer + 1]
        if following in ("(", "{", "~", "!") or not (
            following in _OPERATOR_SLOTS or following in _PUNCTUATION
        ):
            return True
        # `(a) - b` is a cast or a subtraction. Hand-written parentheses around one name suggest a
        # cast, but those that a macro made say nothing.
        written = self.code.is_written(opener)
        typelike = text.endswith("_t") or (written and not looks_like_macro(text))
        return following in ("&", "*", "-", "+") and (typelike or (written and following == "&"))
