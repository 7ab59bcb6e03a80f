"""From the selectors in virtual calls to functions."""

import re
from collections.abc import Sequence

from mypy_extensions import mypyc_attr

from slicelens.ir.details import TypeDeclaration
from slicelens.memory.facts import Facts
from slicelens.memory.programs import Programs


@mypyc_attr(serializable=True)
class Symbols:
    def __init__(
        self,
        facts: Sequence[Facts],
        paths: Sequence[str],
        types: Sequence[TypeDeclaration],
        is_open: bool,
    ) -> None:
        # Virtual calls tie files together without naming anything in them, and so do unread files.
        self.programs = Programs(facts, paths, one_island=bool(types) or is_open)
        self.has_classes = bool(types)
        self._functions = self.programs.functions
        self._types: dict[str, list[TypeDeclaration]] = {}
        for declaration in types:
            self._types.setdefault(declaration.name, []).append(declaration)
        self.methods: dict[str, list[str]] = {}
        """The symbols of the functions that have a receiver and can be dispatched to, each with
        the classes that list it."""
        for each in types:
            for symbol in dict.fromkeys([symbol for _, symbol in each.methods]):
                self.methods.setdefault(symbol, []).append(each.name)
        events = {"", *[e for each in facts for fact in each.calls for e in fact.call.events]}
        self.listeners = self._by_event([p for each in types for p in each.listeners], events)
        self.reflected = self._by_event([p for each in types for p in each.reflected], events)
        plain = {symbol for each in types for symbol in each.callbacks}
        self.only_reflected = {
            f for each in self.reflected.values() for f in each if facts[f].symbol not in plain
        }
        self._interceptors = [pair for each in types for pair in each.interceptors]
        self._ancestors: dict[str, dict[str, None]] = {}
        self._families: dict[str, list[str]] = {}
        self._subtypes: dict[str, list[str]] = {}
        self._methods: dict[str, dict[str, list[str]]] = {}
        self._answering: dict[str, list[str]] = {}
        for name, declarations in self._types.items():
            for ancestor in self.ancestors(name):
                self._subtypes.setdefault(ancestor, []).append(name)
            methods = self._methods[name] = {}
            for declaration in declarations:
                for selector, symbol in declaration.methods:
                    methods.setdefault(selector, []).append(symbol)
            for selector in methods:
                self._answering.setdefault(selector, []).append(name)
        self._lambda_arities = {
            name: len(facts[function].parameters) - 1
            for name, declarations in self._types.items()
            for function in self._functions.get(declarations[0].function, ())
        }
        self._loose_lambdas: dict[int | None, list[str]] = {}
        """By arity, if that alone says which selectors they answer."""
        for name, arity in self._lambda_arities.items():
            if self._loose(name):
                key = None if self._methods[name] else arity
                self._loose_lambdas.setdefault(key, []).append(name)
        self._dispatched: dict[tuple[str, str], tuple[int, ...]] = {}
        self._overriders: dict[tuple[str, str], tuple[int, ...]] = {}

    def _by_event(self, pairs: list[tuple[str, str]], events: set[str]) -> dict[str, list[int]]:
        """The functions for each of the events that has any."""
        found: dict[str, list[int]] = {}
        for event, symbol in pairs:
            if event in events:
                found.setdefault(event, []).extend(self._functions.get(symbol, ()))
        return found

    def ancestors(self, name: str) -> dict[str, None]:
        """The type itself comes first."""
        found = self._ancestors.get(name)
        if found is None:
            found = self._ancestors[name] = {name: None}
            for declaration in self._types.get(name, ()):
                for parent in declaration.supertypes:
                    found.update(self.ancestors(parent))
        return found

    def is_declared(self, name: str) -> bool:
        return name in self._types

    def may_inherit_state(self, name: str) -> bool:
        return any(each.inherits_state for each in self._types.get(name, ()))

    def family(self, name: str) -> list[str]:
        """The classes whose fields and methods an object of that static type may have."""
        found = self._families.get(name)
        if found is None:
            subtypes = self._subtypes.get(name, ())
            found = list({each: None for kind in subtypes for each in self.ancestors(kind)})
            self._families[name] = found
        return found

    def may_be(self, name: str, expected: str) -> bool:
        """Only a type in the workspace has subtypes that are all known."""
        return expected not in self._types or expected in self.ancestors(name) or self._loose(name)

    def _loose(self, name: str) -> bool:
        return name in self._lambda_arities and not self._types[name][0].supertypes

    def dispatch(self, name: str, selector: str) -> tuple[int, ...]:
        """What an object of exactly this type runs."""
        found = self._dispatched.get((name, selector))
        if found is None:
            symbols = self._inherited(name, selector)
            if not symbols and self._lambda_arities.get(name) == _arity(selector):
                symbols = [declaration.function for declaration in self._types[name]]
            functions = [f for symbol in symbols for f in self._functions.get(symbol, ())]
            found = self._dispatched[name, selector] = tuple(dict.fromkeys(functions))
        return found

    def forget_dispatch(self) -> None:
        """Once calls are linked, only relatives and `methods` are asked for."""
        self._dispatched, self._overriders, self._methods, self._answering = {}, {}, {}, {}

    def _inherited(self, name: str, selector: str) -> list[str]:
        """A selector may cover several overloads, so one in a subtype need not hide them all."""
        owners = [
            owner for owner in self.ancestors(name) if selector in self._methods.get(owner, ())
        ]
        owners.sort(key=lambda o: (self._types[o][0].interface, -len(self.ancestors(o))))
        symbols: list[str] = []
        for position, owner in enumerate(owners):
            for symbol in self._methods[owner][selector]:
                if not any(self._hides(nearer, owner, symbol) for nearer in owners[:position]):
                    symbols.append(symbol)
        return symbols

    def _hides(self, nearer: str, owner: str, symbol: str) -> bool:
        methods = self._methods[nearer]
        return all(
            key in methods for key, symbols in self._methods[owner].items() if symbol in symbols
        )

    def overriders(self, expected: str, selector: str) -> tuple[int, ...]:
        """What an object of any subtype may run, lambdas of unknown interface apart."""
        found = self._overriders.get((expected, selector))
        if found is None:
            names = self._subtypes.get(expected, ()) if expected else self._answering.get(selector)
            functions = {
                function
                for name in names or ()
                if name not in self._lambda_arities or selector in self._methods[name]
                for function in self.dispatch(name, selector)
            }
            found = self._overriders[expected, selector] = tuple(sorted(functions))
        return found

    def interceptors(self, name: str) -> list[int]:
        """The functions that intercept a call of that name."""
        return [
            function
            for pattern, symbol in self._interceptors
            if re.match(pattern, name)
            for function in self._functions.get(symbol, ())
        ]

    def is_lambda(self, name: str) -> bool:
        return name in self._lambda_arities

    def lambdas_for(self, expected: str, selector: str, modelled: bool) -> list[str]:
        """At least those of the type that answer the selector.

        A lambda of unknown interface is of no class. Nor does it override a `modelled` method, such
        as `equals`: the unseen code that it was written for calls it as a callback.
        """
        if not expected:
            return [name for name in self._lambda_arities if not (modelled and self._loose(name))]
        typed = [name for name in self._subtypes.get(expected, ()) if name in self._lambda_arities]
        if modelled or not all(each.interface for each in self._types.get(expected, ())):
            return typed
        loose = self._loose_lambdas
        return [*typed, *loose.get(None, ()), *loose.get(_arity(selector), ())]

    def callbacks(self, name: str) -> list[int]:
        """What unknown code may call on an object of this type."""
        return [
            function
            for ancestor in self.ancestors(name)
            for declaration in self._types.get(ancestor, ())
            for symbol in (
                declaration.function,
                *declaration.callbacks,
                *[each for event, each in declaration.reflected if event in self.reflected],
            )
            if symbol
            for function in self._functions.get(symbol, ())
        ]


def _arity(selector: str) -> int:
    parts = selector.split("/")
    return int(parts[1]) if len(parts) > 1 and parts[1].isdigit() else -1
