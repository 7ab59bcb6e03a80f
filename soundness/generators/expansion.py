"""Derives one program from a grammar.

Random code soon makes everything depend on everything, and a slice that keeps all tests nothing.
So each name belongs to one of a few *strands*, and a statement seldom leaves its own.

Variables and functions are declared when a rule first asks for one. A function can be named only
once it is complete, so calls form no cycle but those that a rule spells out.
"""

import random
import re
from collections import Counter
from dataclasses import dataclass, field

from soundness.generators.grammar import HOLE, Grammar, Rule

STRANDS = 3
_DEEPEST = 3
_STATEMENT_CHANGES_STRAND = 0.15
_NAME_CROSSES_STRANDS = 0.04
_FUNCTION_CROSSES_STRANDS = 0.3
_NAME_IS_GLOBAL = 0.2
_ANOTHER_NAME = 0.25
_UNUSED_KIND_WEIGHT = 0.2
_GENERATED_NAME = re.compile(r"\b[a-z_]+\d+\b")
_LOCALS = "\0locals"

Context = dict[str, str]


@dataclass
class _Scope:
    """The names of a function, or of the program."""

    context: Context = field(default_factory=dict)
    names: dict[tuple[str, int], list[str]] = field(default_factory=dict)
    declarations: list[str] = field(default_factory=list)


class Expansion:
    def __init__(
        self, grammar: Grammar, chance: random.Random, features: frozenset[str], size: int
    ) -> None:
        self._grammar = grammar
        self._chance = chance
        self._rules = {
            symbol: [rule for rule in rules if rule.features <= features]
            for symbol, rules in grammar.rules.items()
        }
        self._statements_left = size
        self._program = self._frame = _Scope()
        self._strand = 0
        self._depths: Counter[str] = Counter()
        self._counts: Counter[str] = Counter()
        self._places: list[list[str]] = [[] for _ in range(STRANDS)]

    @property
    def globals(self) -> list[str]:
        """Each declaration comes after those that it uses."""
        return self._program.declarations

    def expand(self, symbol: str) -> str:
        return self._derive(symbol, {}, {})

    def expand_on_strand(self, symbol: str, strand: int, size: int) -> str:
        self._strand, self._statements_left = strand, size
        return self.expand(symbol)

    def _derive(self, symbol: str, context: Context, given: Context, storage: str = "") -> str:
        """`given` is what the hole adds to the context: all that a new frame gets to see."""
        rule = self._choose(symbol, context | given, storage)
        bound = {"self": given["self"]} if "self" in given else {}
        given = {name: value for name, value in given.items() if name != "self"}
        self._depths[symbol] += 1
        if "frame" in rule.flags:
            outer, self._frame = self._frame, _Scope(given)
            text = self._fill(rule.text, given, bound)
            text = text.replace(_LOCALS, "\n".join(self._frame.declarations))
            self._frame = outer
        else:
            text = self._fill(rule.text, context | given, bound)
        self._depths[symbol] -= 1
        if symbol == "v":
            self._places[self._strand].append(text)
        return text

    def _choose(self, symbol: str, context: Context, storage: str) -> Rule:
        rules = [
            rule
            for rule in self._rules[symbol]
            if rule.needs <= context.keys() and (not storage or storage in rule.flags)
        ]
        return self._chance.choices(rules, [self._weight(symbol, rule) for rule in rules])[0]

    def _weight(self, symbol: str, rule: Rule) -> float:
        weight, depth = rule.weight, self._depths[symbol]
        nests = symbol == "statement" and not self._grammar.nesting.isdisjoint(rule.symbols)
        if nests or "deep" in rule.flags:
            if depth >= _DEEPEST + nests or (nests and self._statements_left <= 0):
                return 0
            weight *= (0.6 if nests else 0.35) ** depth
        # Favour the variables that the strand has, so that what is written is also read.
        if any(self._is_unused_kind(kind) for kind in rule.symbols):
            weight *= _UNUSED_KIND_WEIGHT
        return weight

    def _is_unused_kind(self, symbol: str) -> bool:
        key = (symbol, self._strand)
        return (
            "local" in self._grammar.storage.get(symbol, ())
            and key not in self._frame.names
            and key not in self._program.names
        )

    def _fill(self, text: str, context: Context, bound: Context) -> str:
        def fill_hole(hole: re.Match[str]) -> str:
            if hole["key"] in bound:
                return bound[hole["key"]]
            pairs = (item.partition("=") for item in hole["contexts"].split(":")[1:])
            given = {name: bound[key] if key else "" for name, _, key in pairs}
            value = self._value(hole["symbol"], hole["where"], context, given)
            if hole["bound"]:
                bound[hole["key"]] = value
            return value

        return HOLE.sub(fill_hole, text)

    def _value(self, symbol: str, where: str | None, context: Context, given: Context) -> str:
        if symbol in self._grammar.storage:
            return self._name(symbol, where)
        if symbol in self._rules:
            return self._derive(symbol, context, given)
        match symbol:
            case "block":
                return self._block(context | given)
            case "strands":
                return self._strands(context | given)
            case "locals":
                self._frame.context = self._frame.context | given
                return _LOCALS
            case "used":
                return self._used_place(context)
            case "id":
                return self._fresh("t")
            case "tag":
                return self._fresh("@")
            case "number":
                return str(self._chance.randint(1, 40))
        return context[symbol]

    def _block(self, context: Context) -> str:
        outer = self._strand
        statements = []
        for _ in range(self._chance.choice((1, 1, 2, 2, 3)) if self._statements_left > 0 else 1):
            changes = self._chance.random() < _STATEMENT_CHANGES_STRAND
            self._strand = self._chance.randrange(STRANDS) if changes else outer
            statements.append(self._statement(context))
        self._strand = outer
        return "\n".join(statements)

    def _strands(self, context: Context) -> str:
        """The body of `main`: the strands interleaved, and then a criterion for each."""
        statements: list[str] = []
        while self._statements_left > 0 or len(statements) < 2 * STRANDS:
            self._strand = (self._strand + self._chance.randint(1, STRANDS - 1)) % STRANDS
            statements.append(self._statement(context))
        for strand in range(STRANDS):
            self._strand = strand
            statements.append(self._derive("finish", context, {}))
        return "\n".join(statements)

    def _statement(self, context: Context) -> str:
        self._statements_left -= 1
        return self._derive("statement", context, {})

    def _used_place(self, context: Context) -> str:
        """A place that the strand has read or written, so that the criterion has a history."""
        scopes = (self._frame, self._program)
        visible = {name for scope in scopes for names in scope.names.values() for name in names}
        places = [
            place
            for place in self._places[self._strand]
            if visible.issuperset(_GENERATED_NAME.findall(place))
        ]
        return self._chance.choice(places) if places else self._derive("v", context, {})

    def _name(self, kind: str, where: str | None) -> str:
        if where == "new":
            name = self._fresh(kind)
            self._frame.names.setdefault((kind, self._strand), []).append(name)
            return name
        scope = self._scope_for(kind, where)
        is_code = kind in self._grammar.nesting
        crossing = _FUNCTION_CROSSES_STRANDS if is_code else _NAME_CROSSES_STRANDS
        strand = self._strand
        if self._chance.random() < crossing:
            strand = self._chance.randrange(STRANDS)
        names = scope.names.get((kind, strand), [])
        if names and self._chance.random() > _ANOTHER_NAME / len(names) ** 3:
            return self._chance.choice(names)
        return self._declare(kind, scope)

    def _scope_for(self, kind: str, where: str | None) -> _Scope:
        storage = self._grammar.storage[kind]
        if where == "g" or "local" not in storage:
            return self._program
        if where == "l" or "global" not in storage:
            return self._frame
        key = (kind, self._strand)
        owners = [scope for scope in (self._frame, self._program) if key in scope.names]
        if len(owners) == 1 and self._chance.random() > _ANOTHER_NAME / 2:
            return owners[0]
        return self._program if self._chance.random() < _NAME_IS_GLOBAL else self._frame

    def _declare(self, kind: str, scope: _Scope) -> str:
        name = self._fresh(f"g_{kind}" if scope is self._program and len(kind) < 5 else kind)
        storage = "global" if scope is self._program else "local"
        outer, self._frame = self._frame, scope
        declaration = self._derive(kind, scope.context, {"self": name}, storage)
        self._frame = outer
        scope.declarations.append(declaration)
        scope.names.setdefault((kind, self._strand), []).append(name)
        return name

    def _fresh(self, prefix: str) -> str:
        self._counts[prefix] += 1
        return f"{prefix}{self._counts[prefix]}"
