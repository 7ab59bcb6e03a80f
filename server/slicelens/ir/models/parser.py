"""Parses the effect language, and checks its names.

block      = statement {(";" | newline) statement}
statement  = "return" value | "halt" | "yield" | "throw" Type ["(" value ")"] | "fail" Type
           | ("if" | "repeat") "(" value ")" body | "later" ["at" "exit"] body
           | "try" body "catch" "(" name ")" body | value ["=" value]
body       = statement | "{" block "}"
value      = sum {"|" sum}
sum        = operand {"+" operand}
operand    = "*" operand | primary {suffix}
suffix     = "." name | ".." name | ("." | "?.") name arguments | ["?"] arguments
           | "[0]" | "[:" value "]"
primary    = name | "0" | "@" name | "(" value ")" | "new" [Type ["{" {method} "}"]]
method     = name "(" names ")" "{" block "}"
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from slicelens.ir.models import syntax
from slicelens.ir.models.syntax import Model, Term

_TOKEN = re.compile(r"#[^\n]*|([A-Za-z_$][\w$]*|\d+|\?\.|\.\.|\S|\n)")
_KEYWORDS = frozenset(
    {"return", "halt", "yield", "throw", "fail", "if", "repeat", "later", "try", "catch", "new"}
)
_SEPARATORS = (";", "\n")
_END = ""
_MAXIMUM_NESTING = 40


class ModelError(Exception):
    """The text of a model is wrong. The caller adds which model it is."""


def parse(
    text: str,
    parameters: Sequence[str],
    definitions: Mapping[str, Model],
    *,
    variadic: bool = False,
) -> Model:
    """A parameter that the effects do not mention may have an empty name."""
    for position, name in enumerate(parameters):
        if name in _KEYWORDS:
            raise ModelError(f"'{name}' is a keyword, so it cannot name a parameter")
        if name and name in parameters[:position]:
            raise ModelError(f"two parameters are named '{name}'")
    parser = _Parser(text, parameters, definitions)
    statements = parser.block(_END)
    mentioned = {term.name for term in syntax.walk(statements) if term.kind == syntax.NAME}
    reassigned = frozenset(parser.reassigned)
    return Model(tuple(parameters), variadic, statements, reassigned, reassigned | mentioned)


def parse_definitions(load: Callable[[], Mapping[str, str]]) -> Mapping[str, Model]:
    """Shorthands such as `"error(cause)" = "*@errno = cause"`, each parsed on first use."""
    return _Definitions(load)


class _Definitions(Mapping[str, Model]):
    def __init__(self, load: Callable[[], Mapping[str, str]]) -> None:
        self._load = load
        self._models: dict[str, Model] = {}

    @cached_property
    def _texts(self) -> dict[str, tuple[str, str]]:
        return {head.partition("(")[0]: (head, text) for head, text in self._load().items()}

    def __getitem__(self, name: str) -> Model:
        if name not in self._models:
            head, text = self._texts[name]
            parameters = re.findall(r"\w+", head)[1:]
            model = parse(text, parameters, self, variadic="..." in head)
            self._models[name] = model._replace(reads_unmentioned=False)
        return self._models[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._texts)


class _Parser:
    def __init__(
        self, text: str, parameters: Sequence[str], definitions: Mapping[str, Model]
    ) -> None:
        self.reassigned: set[str] = set()
        self._tokens = [_END, *reversed([token for token in _TOKEN.findall(text) if token])]
        self._names = [name for name in parameters if name]
        self._captured = 0  # How many of the names belong to the code around a method.
        self._definitions = definitions
        self._nesting = 0

    # Statements.

    def block(self, closer: str) -> tuple[Term, ...]:
        statements = []
        while self._skip_separators() != closer:
            statements.append(self._nested(self._statement))
            if self._next not in (*_SEPARATORS, closer):
                raise self._unexpected("';'" if closer == _END else f"';' or '{closer}'")
        self._accept(closer)
        return tuple(statements)

    def _statement(self) -> Term:
        keyword = self._next
        if keyword not in _KEYWORDS or keyword in (syntax.NEW, syntax.CATCH):
            return self._assignment()
        self._tokens.pop()
        if keyword == syntax.RETURN:
            return Term(keyword, (self._value(),))
        if keyword in (syntax.IF, syntax.REPEAT):
            self._expect("(")
            guard = self._value()
            self._expect(")")
            return Term(keyword, (guard, *self._body()))
        if keyword == syntax.LATER:
            at_exit = self._tokens[-2:] == ["exit", "at"]
            del self._tokens[len(self._tokens) - 2 * at_exit :]
            return Term(keyword, self._body(), "exit" if at_exit else "")
        if keyword == syntax.TRY:
            return Term(keyword, (*self._body(), self._handler()))
        if keyword in (syntax.HALT, syntax.YIELD):
            return Term(keyword)
        name = self._type()
        thrown = keyword == syntax.THROW and self._next == "("
        return Term(keyword, self._arguments() if thrown else (), name)

    def _handler(self) -> Term:
        self._skip_separators()
        self._expect(syntax.CATCH)
        self._expect("(")
        name = self._name()
        self._expect(")")
        if name in self._names:
            raise ModelError(f"'{name}' is already in use, so it cannot name the exception")
        self._names.append(name)
        body = self._body()
        self._names.pop()
        return Term(syntax.CATCH, body, name)

    def _body(self) -> tuple[Term, ...]:
        known = len(self._names)
        body = self.block("}") if self._accept("{") else (self._nested(self._statement),)
        del self._names[known:]
        return body

    def _assignment(self) -> Term:
        if self._next not in (_END, *_KEYWORDS) and self._tokens[-2] == "=":
            name = self._name()
            self._tokens.pop()
            value = self._value()
            if name not in self._names:
                self._names.append(name)
                return Term(syntax.BIND, (value,), name)
            if name not in self._names[self._captured :]:
                raise ModelError(f"a method cannot assign '{name}', which is declared outside it")
            self.reassigned.add(name)
            return Term(syntax.ASSIGN, (value,), name)
        target = self._value()
        if not self._accept("="):
            return target
        if target.kind not in syntax.PLACES:
            raise ModelError("only a name, *p, p.field, p[0] or p[:n] can stand before '='")
        return Term(syntax.STORE, (target, self._value()))

    # Values.

    def _value(self) -> Term:
        return self._chain(syntax.EITHER, lambda: self._chain(syntax.COMPUTED, self._operand))

    def _chain(self, operator: str, operand: Callable[[], Term]) -> Term:
        parts = [self._nested(operand)]
        while self._accept(operator):
            parts.append(self._nested(operand))
        return parts[0] if len(parts) == 1 else Term(operator, tuple(parts))

    def _operand(self) -> Term:
        if self._accept("*"):
            return Term(syntax.CONTENTS, (self._nested(self._operand),))
        term = self._primary()
        for _ in range(_MAXIMUM_NESTING):
            if self._next not in (".", "..", "?.", "?", "(", "["):
                return term
            term = self._suffix(term)
        raise ModelError("the effects are nested too deeply")

    def _suffix(self, term: Term) -> Term:
        if self._next == "(":
            return Term(syntax.CALLBACK, (term, *self._arguments()))
        operator = self._tokens.pop()
        if operator == "?":
            return Term(syntax.OPTIONAL_CALLBACK, (term, *self._arguments()))
        if operator == "[":
            if self._accept("0"):
                term = Term(syntax.ELEMENT, (term,))
            elif self._accept(":"):
                term = Term(syntax.BYTES, (term, self._value()))
            else:
                raise self._unexpected("'0' or ':'")
            self._expect("]")
            return term
        name = self._name()
        if operator == "?." or (operator == "." and self._next == "("):
            return Term(operator + "()", (term, *self._arguments()), name)
        return Term(operator, (term,), name)

    def _primary(self) -> Term:
        if self._accept("0"):
            return Term(syntax.CONSTANT)
        if self._accept("@"):
            return Term(syntax.STATE, (), self._name())
        if self._accept("new"):
            name = self._type() if _is_name(self._next) else ""
            return Term(syntax.NEW, self._methods() if name and self._accept("{") else (), name)
        if self._accept("("):
            term = self._value()
            self._expect(")")
            return term
        if not _is_name(self._next) or self._next in _KEYWORDS:
            raise self._unexpected("a value")
        name = self._name()
        if name in self._names:
            return Term(syntax.NAME, (), name)
        if self._next == "(":
            return self._shorthand(name)
        known = ", ".join(self._names) or "none"
        raise ModelError(f"'{name}' is not a parameter or an assigned name (those are: {known})")

    def _shorthand(self, name: str) -> Term:
        arguments = self._arguments()
        if name in syntax.BUILT_INS:
            if len(arguments) < syntax.BUILT_INS[name]:
                raise ModelError(f"{name}() takes at least {syntax.BUILT_INS[name]} argument(s)")
            return Term(syntax.BUILT_IN, arguments, name)
        if name not in self._definitions:
            raise ModelError(f"'{name}' is neither a parameter nor a known function")
        definition = self._definitions[name]
        count = len(definition.parameters)
        if len(arguments) < count or (len(arguments) > count and not definition.variadic):
            raise ModelError(f"{name}() takes {count} argument(s), not {len(arguments)}")
        return Term(syntax.DEFINED, arguments, name)

    def _arguments(self) -> tuple[Term, ...]:
        return self._list(self._value)

    def _list(self, item: Callable[[], Term]) -> tuple[Term, ...]:
        self._expect("(")
        items: list[Term] = []
        while not self._accept(")"):
            if items and not self._accept(","):
                raise self._unexpected("',' or ')'")
            items.append(item())
        return tuple(items)

    def _methods(self) -> tuple[Term, ...]:
        methods = []
        captured, known = self._captured, len(self._names)
        self._captured = known
        while self._skip_separators() != "}":
            name = self._name()
            declared = self._list(lambda: Term(syntax.NAME, (), self._name()))
            parameters = tuple(parameter.name for parameter in declared)
            self._names += parameters
            self._expect("{")
            methods.append(Term(syntax.DECLARE, self.block("}"), name, parameters))
            del self._names[known:]
        self._tokens.pop()
        self._captured = captured
        return tuple(methods)

    # Tokens.

    @property
    def _next(self) -> str:
        return self._tokens[-1]

    def _nested(self, rule: Callable[[], Term]) -> Term:
        self._nesting += 1
        if self._nesting > _MAXIMUM_NESTING:
            raise ModelError("the effects are nested too deeply")
        term = rule()
        self._nesting -= 1
        return term

    def _skip_separators(self) -> str:
        while self._next in _SEPARATORS:
            self._tokens.pop()
        return self._next

    def _type(self) -> str:
        name = self._name()
        while self._accept("."):
            name += "." + self._name()
        return name

    def _name(self) -> str:
        if not _is_name(self._next):
            raise self._unexpected("a name")
        return self._tokens.pop()

    def _accept(self, token: str) -> bool:
        found = self._next == token
        if found and token != _END:
            self._tokens.pop()
        return found

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            raise self._unexpected(f"'{token}'")

    def _unexpected(self, wanted: str) -> ModelError:
        found = {_END: "the end", "\n": "the end of the line"}.get(self._next, f"'{self._next}'")
        return ModelError(f"expected {wanted} but found {found}")


def _is_name(token: str) -> bool:
    return token.replace("$", "_").isidentifier()
