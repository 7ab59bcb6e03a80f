"""Infers type arguments, far enough to type a chain of calls and the parameters of lambdas."""

from collections.abc import Sequence

from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.model import (
    ARRAY,
    DECLARED,
    FUNCTION,
    NULL,
    UNKNOWN_TYPE,
    UNTYPED,
    VARIABLE,
    WILDCARD,
    Scope,
    Type,
    substitute,
    vague,
)


class Inference:
    """The variables of one call. Arguments bind them; the type that is wanted only hints."""

    def __init__(self, names: Names, variables: Sequence[Type]) -> None:
        self._names = names
        self._variables = variables
        self._bound: dict[Type, Type] = {}
        self._hints: dict[Type, Type] = {}

    def give(self, arguments: Sequence[Type]) -> None:
        self._bound.update(zip(self._variables, arguments, strict=False))

    def want(self, result: Type, wanted: Type | None) -> None:
        if wanted is None or not self._variables or not result.generic:
            return
        if result.kind == DECLARED:
            result = self._names.as_ancestor(result, wanted.name) or result
        self._match(result, wanted, self._hints)

    def learn(self, formal: Type, actual: Type) -> None:
        if self._variables and formal.generic:
            self._match(formal, actual, self._bound)

    def suggest(self, formal: Type, actual: Type) -> None:
        if self._variables and formal.generic:
            self._match(formal, actual, self._hints)

    def _match(self, formal: Type, actual: Type, into: dict[Type, Type]) -> None:
        if actual.kind == WILDCARD:
            actual = actual.arguments[0] if actual.arguments else self._names.object
        if actual.kind in (NULL, FUNCTION) or not formal.generic:
            return
        if formal.kind == VARIABLE:
            if formal in self._variables:
                actual = self._names.boxed(actual)
                into[formal] = join(self._names, into.get(formal, actual), actual)
        elif formal.kind == WILDCARD:
            self._match(formal.arguments[0], actual, self._hints)
        elif formal.kind == ARRAY:
            if actual.kind == ARRAY:
                self._match(formal.arguments[0], actual.arguments[0], into)
        elif seen := self._names.as_ancestor(actual, formal.name):
            for inner, given in zip(formal.arguments, seen.arguments, strict=False):
                if given.kind != UNTYPED:
                    self._match(inner, given, into)

    def apply(self, type_: Type) -> Type:
        if not self._variables or not type_.generic:
            return type_
        return substitute(type_, {each: self._best(each) for each in self._variables})

    def _best(self, variable: Type) -> Type:
        bound, hint = self._bound.get(variable), self._hints.get(variable)
        if bound is not None and bound.kind != UNTYPED:
            return bound
        if hint is not None and hint.kind != UNTYPED:
            return vague(hint)
        upper = self._names.upper(variable)
        known = upper.declared is not None and upper.name != self._names.object.name
        return vague(upper.declared.raw) if known and upper.declared else UNKNOWN_TYPE


def accessible_result(names: Names, type_: Type, scope: Scope) -> Type:
    """The type of a member's value. A variable that is not in scope here belongs to a class around
    the member's own, whose arguments are not tracked."""
    if type_.kind == WILDCARD:
        return names.object
    if type_.kind == VARIABLE and names.simple(type_.name, scope) is not type_:
        bound = names.upper(type_)
        return UNKNOWN_TYPE if bound.name == names.object.name else vague(bound)
    return type_


def join(names: Names, first: Type, second: Type) -> Type:
    """A type that covers both reference types."""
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
    lower, upper = names.upper(first), names.upper(second)
    if lower.declared is None or upper.declared is None:
        return UNKNOWN_TYPE
    others = names.ancestors(upper.declared)
    if lower.name in others:
        return lower
    if upper.name in names.ancestors(lower.declared):
        return upper
    common = next((name for name in names.ancestors(lower.declared) if name in others), "")
    return vague(names.as_ancestor(lower, common) or names.object)
