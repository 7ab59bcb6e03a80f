"""Chooses among overloads (JLS 15.12.2), on erased types.

Where a type is not known, a method is neither applicable nor ruled out. Every method that the
compiler might resolve_overload is then kept, and the call is lowered as a choice among them.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple

from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    DECLARED,
    MISSING,
    NULL,
    OBJECT,
    PRIMITIVE,
    STANDARD_PACKAGES,
    UNBOXED,
    UNTYPED,
    VOID,
    FunctionShape,
    Signature,
    Type,
)
from slicelens_grammars.java.syntax.declarations import FINAL

NO: Final = 0
MAYBE: Final = 1
YES: Final = 2

_NUMBERS = ("byte", "short", "int", "long", "float", "double")
WIDENS_TO: Final = {
    **{name: frozenset(_NUMBERS[rank:]) for rank, name in enumerate(_NUMBERS)},
    "char": frozenset(("char", *_NUMBERS[2:])),
    "boolean": frozenset(("boolean",)),
    "void": frozenset[str](),
}
_ARRAY_ANCESTORS = (OBJECT, "java.lang.Cloneable", "java.io.Serializable")


class Choice(NamedTuple):
    """An overload that a call may mean, and how the arguments are passed to it."""

    signature: Signature
    variable_arity: bool
    """The last arguments are packed into an array, as in `String.format(f, a, b)`."""

    def parameter(self, position: int) -> Type:
        """The type that the argument at this position is converted to."""
        parameters = self.signature.parameters
        if self.variable_arity and position >= len(parameters) - 1:
            return parameters[-1].arguments[0]
        return parameters[position]


def resolve_overload(
    names: Names, candidates: Sequence[Signature], types: Sequence[Type]
) -> list[Choice]:
    """The overloads that the compiler may choose. Empty if none can be applicable.

    The three phases are those of the JLS: strict, with boxing, and with variable arity.
    """
    fixed = [Choice(each, False) for each in candidates if len(each.parameters) == len(types)]
    variable_arity = [Choice(each, True) for each in candidates if each.method.declaration.varargs]
    possible: list[Choice] = []
    for choices, boxing in ((fixed, False), (fixed, True), (variable_arity, True)):
        verdicts = [(each, _applicable(names, each, types, boxing)) for each in choices]
        certain = [each for each, verdict in verdicts if verdict == YES]
        for choice, verdict in verdicts:
            if verdict != NO and choice not in possible:
                others = (other for other in certain if other is not choice)
                if not any(_is_more_specific(names, other, choice, types) for other in others):
                    possible.append(choice)
        if certain:
            break
    return possible


def _applicable(names: Names, choice: Choice, types: Sequence[Type], boxing: bool) -> int:
    verdict = YES
    for position, type_ in enumerate(types):
        verdict = min(verdict, converts(names, type_, choice.parameter(position), boxing))
        if verdict == NO:
            break
    return verdict


def _is_more_specific(names: Names, first: Choice, second: Choice, types: Sequence[Type]) -> bool:
    count = max(len(types), len(first.signature.parameters), len(second.signature.parameters))
    pairs = [(first.parameter(i), second.parameter(i)) for i in range(count)]
    return all(converts(names, a, b, False) == YES for a, b in pairs) and not all(
        converts(names, b, a, False) == YES for a, b in pairs
    )


def converts(names: Names, source: Type, target: Type, boxing: bool) -> int:
    """`YES`, `NO` or `MAYBE`: whether a `source` can be passed for a `target` (JLS 5.3)."""
    if source is target:
        return YES
    if isinstance(source, FunctionShape):
        return _is_compatible_function(names, source, target)
    if source.kind == UNTYPED:
        return YES if boxing and names.upper_bound(target).name == OBJECT else MAYBE
    if target.kind == UNTYPED:
        return MAYBE
    if target.kind == PRIMITIVE:
        if source.kind != PRIMITIVE:
            if not boxing:
                return NO
            bound = names.upper_bound(source)
            if bound.name not in UNBOXED:
                return MAYBE if source.inexact else NO
            source = UNBOXED[bound.name]
        return YES if target.name in WIDENS_TO[source.name] else NO
    if source.kind == PRIMITIVE:
        if not boxing:
            return NO
        source = names.boxed(source)
    if source.kind == NULL:
        return YES
    if target.kind not in (DECLARED, ARRAY, MISSING) and target.arguments:
        target = target.arguments[0]
    verdict = min(
        max((_is_subtype(names, lower, upper) for lower in names.bounds(source)), default=MAYBE)
        for upper in names.bounds(target) or [names.object]
    )
    return max(verdict, MAYBE) if source.inexact else verdict


def _is_subtype(names: Names, source: Type, target: Type) -> int:
    if target.name == OBJECT:
        return YES
    if UNTYPED in (source.kind, target.kind):
        return MAYBE
    if source.kind == ARRAY:
        if target.kind == ARRAY:
            first, second = source.arguments[0], target.arguments[0]
            if PRIMITIVE in (first.kind, second.kind) and UNTYPED not in (first.kind, second.kind):
                return YES if first is second else NO
            return converts(names, first, second, False)
        return YES if any(_same_name(target, name) for name in _ARRAY_ANCESTORS) else NO
    if target.kind == ARRAY:
        return NO
    target_is_final = target.declared is not None and bool(
        target.declared.declaration.modifiers & FINAL
    )
    target_in_workspace = target.declared is not None and not target.declared.library
    if source.declared is None:
        if _same_name(source, target.name) and not (target_in_workspace and "." in source.name):
            return YES
        return (
            NO
            if target_is_final
            or (target_in_workspace and _is_standard(source) and not _is_standard(target))
            else MAYBE
        )
    ancestors = names.ancestors(source.declared)
    if target.name in ancestors:
        return YES
    if target_is_final or source.name == OBJECT or target_in_workspace:
        return NO
    if names.has_missing_ancestor(source.declared):
        return MAYBE
    # A library class may have interfaces that neither its model nor the table of the JDK lists.
    partly_listed = any(
        each.declared and each.declared.library and each.name != OBJECT
        for each in ancestors.values()
    )
    unlisted = target.kind == MISSING and target.name.startswith("java.")
    return MAYBE if partly_listed and (unlisted or "." not in target.name) else NO


def _is_standard(type_: Type) -> bool:
    return type_.name.startswith(STANDARD_PACKAGES)


def _same_name(type_: Type, name: str) -> bool:
    return type_.name == name or (
        type_.kind == MISSING and type_.name.split(".")[-1] == name.split(".")[-1]
    )


def _is_compatible_function(names: Names, shape: FunctionShape, target: Type) -> int:
    if target.kind != DECLARED:
        return NO if target.kind in (PRIMITIVE, ARRAY) else MAYBE
    method = names.functional_method(target)
    if method is None:
        known = target.declared is None or not names.has_missing_ancestor(target.declared)
        return NO if known else MAYBE
    if shape.arity not in (None, len(method.parameters)):
        return NO
    if shape.returns not in (None, method.result is not VOID):
        return NO
    return MAYBE if shape.arity is None else YES
