"""Infers type arguments, far enough to type a chain of calls and the parameters of lambdas."""

from collections.abc import Sequence

from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    DECLARED,
    FUNCTION,
    NULL,
    TYPE_VARIABLE,
    UNKNOWN_TYPE,
    UNTYPED,
    WILDCARD,
    Scope,
    Type,
    inexact,
    substitute,
)


class Inference:
    """Infers the type variables of one call. It is a much simplified JLS 18.

    An argument *binds* a variable. The target type, a wildcard and a lambda's parameters only give
    a *hint*, which is used if nothing binds it. In `List<Number> a = List.of(1)`, `E` has the hint
    `Number` and is bound to `Integer`.
    """

    def __init__(self, names: Names, variables: Sequence[Type]) -> None:
        self._names = names
        self._variables = variables
        self._bound: dict[Type, Type] = {}
        self._hints: dict[Type, Type] = {}

    def bind_explicit(self, arguments: Sequence[Type]) -> None:
        self._bound.update(zip(self._variables, arguments, strict=False))

    def hint_from_target(self, result: Type, target_type: Type | None) -> None:
        if target_type is None or not self._variables or not result.generic:
            return
        if result.kind == DECLARED:
            result = self._names.as_supertype(result, target_type.name) or result
        self._match(result, target_type, self._hints)

    def bind_from_argument(self, formal: Type, actual: Type) -> None:
        if self._variables and formal.generic:
            self._match(formal, actual, self._bound)

    def hint_from_lambda(self, formal: Type, actual: Type) -> None:
        if self._variables and formal.generic:
            self._match(formal, actual, self._hints)

    def _match(self, formal: Type, actual: Type, into: dict[Type, Type]) -> None:
        if actual.kind == WILDCARD:
            actual = actual.arguments[0] if actual.arguments else self._names.object
        if actual.kind in (NULL, FUNCTION) or not formal.generic:
            return
        if formal.kind == TYPE_VARIABLE:
            if formal in self._variables:
                actual = self._names.boxed(actual)
                into[formal] = least_upper_bound(self._names, into.get(formal, actual), actual)
        elif formal.kind == WILDCARD:
            self._match(formal.arguments[0], actual, self._hints)
        elif formal.kind == ARRAY:
            if actual.kind == ARRAY:
                self._match(formal.arguments[0], actual.arguments[0], into)
        elif seen := self._names.as_supertype(actual, formal.name):
            for inner, given in zip(formal.arguments, seen.arguments, strict=False):
                if given.kind != UNTYPED:
                    self._match(inner, given, into)

    def apply(self, type_: Type) -> Type:
        """The type, with each variable replaced by what is known of it so far."""
        if not self._variables or not type_.generic:
            return type_
        return substitute(type_, {each: self._best(each) for each in self._variables})

    def _best(self, variable: Type) -> Type:
        bound, hint = self._bound.get(variable), self._hints.get(variable)
        if bound is not None and bound.kind != UNTYPED:
            return bound
        if hint is not None and hint.kind != UNTYPED:
            return inexact(hint)
        upper = self._names.upper_bound(variable)
        known = upper.declared is not None and upper.name != self._names.object.name
        return inexact(upper.declared.raw) if known and upper.declared else UNKNOWN_TYPE


def type_in_scope(names: Names, type_: Type, scope: Scope) -> Type:
    """A member's type as code in `scope` can use it.

    A type variable that is not in scope there belongs to a class that encloses the member's own.
    The type arguments of enclosing classes are not tracked, so it is replaced by its bound.
    """
    if type_.kind == WILDCARD:
        return names.object
    if type_.kind == TYPE_VARIABLE and names.resolve_simple_name(type_.name, scope) is not type_:
        bound = names.upper_bound(type_)
        return UNKNOWN_TYPE if bound.name == names.object.name else inexact(bound)
    return type_


def least_upper_bound(names: Names, first: Type, second: Type) -> Type:
    """A common supertype of two reference types, which approximates JLS 4.10.4."""
    if first is second or second.kind == NULL:
        return first
    if first.kind == NULL:
        return second
    if first.kind == ARRAY == second.kind:
        same = names.erasure(first) == names.erasure(second)
        return first if same else UNKNOWN_TYPE
    if first.name == second.name:
        informed = first.arguments and all(each.kind != UNTYPED for each in first.arguments)
        return first if informed else second
    lower, upper = names.upper_bound(first), names.upper_bound(second)
    if lower.declared is None or upper.declared is None:
        return UNKNOWN_TYPE
    others = names.ancestors(upper.declared)
    if lower.name in others:
        return lower
    if upper.name in names.ancestors(lower.declared):
        return upper
    common = next((name for name in names.ancestors(lower.declared) if name in others), "")
    return inexact(names.as_supertype(lower, common) or names.object)
