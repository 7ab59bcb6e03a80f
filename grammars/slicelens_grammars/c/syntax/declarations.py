"""Parses specifiers, declarators and type names straight from the tokens.

A context-free grammar cannot tell `a * b;` from a declaration, nor `(T)(x)` from a call. This
parser can, since it knows what is in scope. It also guesses at the types and attribute macros of
missing headers. Each method takes the index of a token and returns the index after what it read.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Final, NamedTuple, Protocol

from slicelens.ir.scopes import Scopes
from slicelens_grammars.c import arithmetic, names, types
from slicelens_grammars.c.names import Entity, looks_like_macro
from slicelens_grammars.c.syntax import keywords
from slicelens_grammars.c.syntax.basic_types import basic_type, enumeration_type
from slicelens_grammars.c.syntax.brackets import MalformedError, closer_of, expect, find
from slicelens_grammars.c.syntax.keywords import KEYWORDS, SPECIFIERS
from slicelens_grammars.c.tokens import is_word
from slicelens_grammars.c.types import Field, Record, Type

AUTOMATIC: Final = Type(types.UNKNOWN_KIND, "__auto_type")

Attributes = dict[str, str]
"""Each word in the attributes, without underscores around it, and its first argument.

`__attribute__((__cleanup__(release)))` maps `cleanup` to `release`.
"""

_CAPITALS_AFTER_UNDERSCORE: Final = re.compile(r"_[A-Z]{4}")
_SPECIFIERS_OF_C23: Final = ("constexpr", "thread_local")
"""Older programs may use these as names."""
_AFTER_NAME: Final = frozenset((";", "=", ",", "[", ")"))


class Evaluator(Protocol):
    """Understands the expressions inside declarations, from `first` up to `end`."""

    def constant(self, first: int, end: int) -> int | None: ...

    def type_of(self, first: int, end: int) -> Type: ...

    def run_time_length(self, first: int, end: int) -> int | None:
        """Evaluate an array's length into an IR variable."""


class Specifiers(NamedTuple):
    """The `static const int` of `static const int *p, q;`. `end` is the index after it."""

    type: Type
    storage: str
    attributes: Attributes
    end: int


class Declarator(NamedTuple):
    """The `*p` of `int *p = 0;`, with the full type `int *`.

    `name` is the index of the name's token, or None in an abstract declarator.
    """

    name: int | None
    type: Type
    parameters: int | None
    """The opening parenthesis, if the name is that of a function."""
    attributes: Attributes
    end: int


class Parameter(NamedTuple):
    name: int | None
    type: Type
    first: int
    end: int


class DeclarationParser:
    def __init__(
        self, texts: Sequence[str], scopes: Scopes[Entity], evaluator: Evaluator | None
    ) -> None:
        self.texts = texts
        self.scopes = scopes
        self.evaluator = evaluator

    def is_name(self, at: int) -> bool:
        return is_word(self.texts[at]) and self.texts[at] not in KEYWORDS

    def is_undeclared(self, at: int) -> bool:
        return self.is_name(at) and self.scopes.lookup(self.texts[at]) is None

    def starts_type(self, at: int) -> bool:
        if self.texts[at] in SPECIFIERS:
            return True
        entity = self.scopes.lookup(self.texts[at])
        return entity is not None and entity.kind == names.TYPE

    def starts_declaration(self, at: int) -> bool:
        texts = self.texts
        if texts[at] in SPECIFIERS:
            return True
        entity = self.scopes.lookup(texts[at])
        if entity is not None or not self.is_name(at):
            return entity is not None and entity.kind == names.TYPE
        if self.is_name(at + 1) or texts[at + 1] in SPECIFIERS:
            return True
        if texts[at + 1] == "(":
            return texts[at + 2] == "*" and tuple(texts[at + 4 : at + 6]) == (")", "(")
        name = self.after_stars(at + 1)
        return name > at + 1 and self.is_name(name) and texts[name + 1] in _AFTER_NAME

    def after_stars(self, at: int) -> int:
        while self.texts[at] == "*" or SPECIFIERS.get(self.texts[at]) == keywords.QUALIFIER:
            at += 1
        return at

    def type_name(self, at: int) -> tuple[Type, int]:
        specifiers = self.specifiers(at, named=False)
        if self.texts[specifiers.end] == ")":
            return specifiers.type, specifiers.end
        declarator = self.declarator(specifiers.end, specifiers.type)
        return declarator.type, declarator.end

    def specifiers(self, at: int, named: bool = True) -> Specifiers:
        """`named` says that a declared name follows. In a type name none does, so any undeclared
        word is taken for a type."""
        texts = self.texts
        base: Type | None = None
        basic: tuple[str, ...] = ()
        storage = ""
        attributes: Attributes = {}
        guessed = inferred = False
        while True:
            text = texts[at]
            group = SPECIFIERS.get(text)
            if group == keywords.BASIC:
                basic += (text,)
                at += 1
                if text == "_BitInt":
                    at = closer_of(texts, expect(texts, at, "(") - 1) + 1
            elif group == keywords.STORAGE:
                storage = storage if text == "auto" else text
                inferred |= text == "auto"
                at += 1
            elif text in _SPECIFIERS_OF_C23 and self.is_undeclared(at) and is_word(texts[at + 1]):
                attributes.update({"const": ""} if text == "constexpr" else {})
                at += 1
            elif group == keywords.TAG:
                base, at = self._struct_union_or_enum(at)
            elif group == keywords.TYPEOF or (text == "_Atomic" and texts[at + 1] == "("):
                base, at = self._type_of(at + 1)
            elif group or (text == "[" and texts[at + 1] == "["):
                at = self.attributes(at, attributes)
            elif not self.is_name(at):
                break
            elif basic or base:
                if (after := self._after_attribute_macro(at)) == at:
                    break
                at = after
            elif (entity := self.scopes.lookup(text)) and entity.kind == names.TYPE:
                if guessed and texts[at + 1] in _AFTER_NAME:
                    break
                base = entity.type
                at += 1
            elif (after := self._unknown_type(at, named, guessed)) > at:
                guessed, at = True, after
            else:
                break
        if "_BitInt" in basic:
            base = types.UNKNOWN  # It has any width, and is never promoted.
        elif basic:
            base = AUTOMATIC if "__auto_type" in basic else basic_type(basic)
        # Before C23, `auto n = ...` was an `int`. That it has the type of its value loses nothing.
        base = base or (types.UNKNOWN if guessed else AUTOMATIC if inferred else types.INT)
        if "vector_size" in attributes:
            base = types.VECTOR
        return Specifiers(_qualify(base, attributes), storage, attributes, at)

    def _unknown_type(self, at: int, named: bool, guessed: bool) -> int:
        """Steps over a word that is probably a type or macro from a missing header. Returns `at` if
        it is the declared name instead."""
        texts = self.texts
        if not named or is_word(texts[at + 1]) or texts[at + 1] == "*":
            return at if guessed and named and self._ends_declarator(at + 1) else at + 1
        if texts[at + 1] != "(":
            return at
        if texts[at + 2] == "*":
            return at + 1
        if _may_be_attribute(texts[at]):  # `EXPORT(int) name(void)`
            after = closer_of(texts, at + 1) + 1
            if is_word(texts[after]) or texts[after] == "*":
                return after
        return at

    def _ends_declarator(self, at: int) -> bool:
        return SPECIFIERS.get(self.texts[at]) == keywords.ATTRIBUTE and not is_word(
            self.texts[closer_of(self.texts, at + 1) + 1] if self.texts[at + 1] == "(" else ""
        )

    def _after_attribute_macro(self, at: int) -> int:
        """Steps over the middle of `int WINAPI main` and of `void PRINTF(1, 2) log(...)`."""
        texts = self.texts
        if not _may_be_attribute(texts[at]):
            return at
        if texts[at + 1] == "(":
            after = closer_of(texts, at + 1) + 1
            named = self.is_name(after) and texts[after + 1] == "("
            return after if named and not _may_be_attribute(texts[after]) else at
        return at + (texts[at + 1] == "*" or self.is_name(at + 1))

    def attributes(self, at: int, found: Attributes) -> int:
        """Any qualifiers and attributes."""
        texts = self.texts
        while True:
            text = texts[at]
            group = SPECIFIERS.get(text)
            if group == keywords.QUALIFIER:
                found[text.strip("_").lower()] = ""
                at += 1
                continue
            if group == keywords.ATTRIBUTE or text in keywords.ASM:
                at = expect(texts, at + 1, "(") - 1
            elif text != "[" or texts[at + 1] != "[":
                return at
            end = closer_of(texts, at)
            for index in range(at, end):
                if is_word(texts[index]) and texts[index] not in KEYWORDS:
                    found[texts[index].strip("_")] = texts[index + 2]
            if text == "_Alignas":
                found["aligned"] = ""
            at = end + 1

    def _type_of(self, opener: int) -> tuple[Type, int]:
        first = expect(self.texts, opener, "(")
        end = closer_of(self.texts, opener)
        if self.starts_type(first) or (self.is_undeclared(first) and self.texts[end - 1] == "*"):
            return self.type_name(first)[0], end + 1
        return self.evaluator.type_of(first, end) if self.evaluator else types.UNKNOWN, end + 1

    def _struct_union_or_enum(self, at: int) -> tuple[Type, int]:
        texts, scopes = self.texts, self.scopes
        keyword, tag = texts[at], ""
        attributes: Attributes = {}
        at = self.attributes(at + 1, attributes)
        if self.is_name(at + 1) and texts[at + 2] == "{":  # `struct PACKED name {`
            # "aligned" stands for anything that may change the layout in a way that is not known.
            attributes["aligned"] = ""
            at += 1
        if self.is_name(at):
            tag = f"tag {texts[at]}"
            at += 1
        elif texts[at] != "{":
            raise MalformedError
        if keyword == "enum":
            return self._enumeration(at, tag, attributes)
        defining = texts[at] == "{"
        entity = scopes.current.maps[0].get(tag) if defining else scopes.lookup(tag)
        record = entity.type.record if entity else None
        if (
            entity is None
            or record is None
            or (defining and record.complete and not record.copied_from_prelude)
        ):
            record = Record(keyword == "union")
            entity = Entity(names.TYPE, Type(types.RECORD, tag or "?", record=record))
            if tag:
                scopes.bind(tag, entity)
        elif entity.from_prelude:
            record = replace(record, copied_from_prelude=True)
            entity = Entity(names.TYPE, replace(entity.type, record=record))
            scopes.bind(tag, entity)
        if defining:
            if record.shared:
                raise types.SharedRecordError
            record.union = keyword == "union"
            end = closer_of(texts, at)
            fields = self._fields(at + 1, end, attributes)
            at = end + 1
            if SPECIFIERS.get(texts[at]) == keywords.ATTRIBUTE:
                at = self.attributes(at, attributes)
            if fields is None:
                record.complete, record.paths = False, {}
            else:
                record.define(fields, "packed" in attributes, "aligned" not in attributes)
        return entity.type, at

    def _fields(self, at: int, end: int, attributes: Attributes) -> list[Field] | None:
        """None if one of them is not understood: the struct then stays opaque."""
        texts = self.texts
        fields = []
        try:
            while at < end:
                if texts[at] == ";" or texts[at] in keywords.STATIC_ASSERT:
                    at = find(texts, at, (";",)) + 1
                    continue
                specifiers = self.specifiers(at)
                at = specifiers.end
                while True:
                    name, kind, _, own, at = self.declarator(at, specifiers.type)
                    width = None
                    if texts[at] == ":":
                        first, at = at + 1, find(texts, at, (",", ";", "__attribute__"))
                        width = self.constant(first, at)
                        own.update({"aligned": ""} if width is None else {})
                        at = self.attributes(at, own)
                    if not {"aligned", "packed"}.isdisjoint((*own, *specifiers.attributes)):
                        attributes["aligned"] = ""
                    fields.append(Field("" if name is None else texts[name], kind, width))
                    if texts[at] != ",":
                        break
                    at += 1
                at = at if at == end else expect(texts, at, ";")
        except MalformedError:
            return None
        return fields

    def _enumeration(self, at: int, tag: str, attributes: Attributes) -> tuple[Type, int]:
        texts, fixed = self.texts, None
        if texts[at] == ":" and (self.starts_type(at + 1) or texts[at + 2] == "{"):
            fixed, _, _, at = self.specifiers(at + 1, named=False)
        if texts[at] != "{":
            if fixed and tag:
                self.scopes.bind(tag, Entity(names.TYPE, fixed))
            entity = self.scopes.lookup(tag)
            return entity.type if entity else types.UNSIGNED, at
        end = closer_of(texts, at)
        values: list[int] = []
        value: int | None = 0
        at += 1
        while at < end:
            if not self.is_name(at):
                raise MalformedError
            name, at = texts[at], self.attributes(at + 1, {})
            first, at = at + 1, find(texts, at, (",", "}"))
            if texts[first - 1] == "=":
                value = self.constant(first, at)
            elif first <= at:
                value = None
            values += [] if value is None else [value]
            is_small = value is None or -(1 << 31) <= value < 1 << 31
            own = types.INT if is_small else enumeration_type(values, packed=False)
            own = fixed if fixed and fixed.kind == types.INTEGER else own
            self.scopes.bind(name, Entity(names.CONSTANT, own, value))
            value = None if value is None else value + 1
            at += 1
        if SPECIFIERS.get(texts[end + 1]) == keywords.ATTRIBUTE:
            self.attributes(end + 1, attributes)
        kind = fixed or enumeration_type(values, "packed" in attributes)
        if tag:
            self.scopes.bind(tag, Entity(names.TYPE, kind))
        return kind, end + 1

    def constant(self, first: int, end: int) -> int | None:
        if end == first + 1 and self.texts[first][0].isdigit():
            return arithmetic.literal(self.texts[first])[0]
        return self.evaluator.constant(first, end) if self.evaluator and first < end else None

    def declarator(self, at: int, base: Type) -> Declarator:
        texts = self.texts
        attributes: Attributes = {}
        if texts[at] in SPECIFIERS:
            at = self.attributes(at, attributes)
        while texts[at] == "*":
            base = types.pointer_to(base)
            at += 1
            if texts[at] in SPECIFIERS:
                own: Attributes = {}
                at = self.attributes(at, own)
                base = _qualify(base, own)
                attributes.update(own)
            if self.is_name(at):
                at = self._after_attribute_macro(at)
        name = nested = None
        if self.is_name(at):
            name = at
            at += 1
        elif (
            texts[at] == "("
            and texts[at + 1] not in (")", "...")
            and not self._opens_parameter_list(at)
        ):
            nested, at = at + 1, closer_of(texts, at) + 1
        parameters = at if texts[at] == "(" else None
        if texts[at] in ("(", "["):
            base, at = self._suffixes(at, base)
        if nested is not None:
            inner = self.declarator(nested, base)
            expect(texts, inner.end, ")")
            name, base = inner.name, inner.type
            parameters = parameters if inner.parameters is None else inner.parameters
            attributes.update(inner.attributes)
        if is_word(texts[at]) or texts[at] == "[":
            at = self._trailing_attributes(at, attributes)
        if "vector_size" in attributes or "mode" in attributes:
            base = types.VECTOR if "vector_size" in attributes else types.UNKNOWN
        function = base.kind == types.FUNCTION
        return Declarator(name, base, parameters if function else None, attributes, at)

    def _opens_parameter_list(self, opener: int) -> bool:
        attribute = SPECIFIERS.get(self.texts[opener + 1]) == keywords.ATTRIBUTE
        return not attribute and self.starts_type(opener + 1)

    def _suffixes(self, at: int, base: Type) -> tuple[Type, int]:
        texts = self.texts
        if texts[at] not in ("(", "[") or texts[at + 1] == "[":
            return base, at
        end = closer_of(texts, at)
        if texts[at] == "(":
            return Type(types.FUNCTION, bits=8, target=base), end + 1
        first = at + 1
        while texts[first] == "static" or SPECIFIERS.get(texts[first]) == keywords.QUALIFIER:
            first += 1
        length = variable = None
        if first < end and texts[end - 1] != "*":
            length = self.constant(first, end)
            if length is None and self.evaluator:
                variable = self.evaluator.run_time_length(first, end)
        element, at = self._suffixes(end + 1, base)
        length = None if length is None or length < 0 else length
        name = types.UNSIZED if first == end else ""
        return Type(types.ARRAY, name, target=element, length=length, length_variable=variable), at

    def _trailing_attributes(self, at: int, attributes: Attributes) -> int:
        """Attributes after a declarator, and what may be macros that stand for them."""
        texts = self.texts
        while True:
            if SPECIFIERS.get(texts[at]) != keywords.QUALIFIER:
                at = self.attributes(at, attributes)
            if not (self.is_undeclared(at) and _may_be_attribute(texts[at])):
                return at
            after = closer_of(texts, at + 1) + 1 if texts[at + 1] == "(" else at + 1
            if texts[after] not in (";", ",", "=", ")", "{") and not (
                _may_be_attribute(texts[after]) or texts[after] in keywords.ASM
            ):
                return at
            at = after

    def parameters(self, opener: int) -> Iterator[Parameter]:
        """A definition's parameters. Bind each before the next, whose type may name it."""
        texts = self.texts
        end = closer_of(texts, opener)
        first = opener + 1
        while first < end and texts[first] != "...":
            stop = find(texts, first, (",", ")"))
            try:
                specifiers = self.specifiers(first)
                if specifiers.end == first and texts[first + 1] == "(":  # `unknown_t (f(int))`
                    specifiers = specifiers._replace(type=types.UNKNOWN, end=first + 1)
                name, kind, _, _, after = self.declarator(specifiers.end, specifiers.type)
            except MalformedError:
                after = first
            if after != stop:
                name = max(filter(self.is_name, range(first, stop)), default=None)
                kind = types.UNKNOWN
            if kind.kind != types.VOID_KIND:
                yield Parameter(name, kind, first, stop)
            first = stop + 1


def _may_be_attribute(word: str) -> bool:
    return (
        word.startswith("__")
        or looks_like_macro(word)
        or bool(_CAPITALS_AFTER_UNDERSCORE.search(word))
    )


def _qualify(base: Type, attributes: Attributes) -> Type:
    if not attributes:
        return base
    volatile = "volatile" in attributes or "atomic" in attributes
    return types.qualified(base, "const" in attributes, volatile)
