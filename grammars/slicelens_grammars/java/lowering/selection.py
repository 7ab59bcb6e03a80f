"""Narrows the methods of a name to those that a call may mean."""

from collections.abc import Sequence
from typing import NamedTuple

from slicelens_grammars.java.lowering.frame import Frame
from slicelens_grammars.java.names.overloads import YES, Choice, converts, resolve_overload
from slicelens_grammars.java.names.symbols import ARRAY, MISSING, Method, Signature, Type
from slicelens_grammars.java.syntax.declarations import PRIVATE, PROTECTED, PUBLIC


class Selection(NamedTuple):
    """The overloads that a call may mean. There are several only if some type is not known."""

    choices: list[Choice]
    certain: bool
    """False if the call may just as well mean a method that we cannot see."""


def select(frame: Frame, candidates: Sequence[Signature], types: Sequence[Type]) -> Selection:
    only = candidates[0].method if len(candidates) == 1 else None
    if (
        only
        and not only.declaration.varargs
        and (not types or _matches_trivially(frame, only, types))
    ):
        return Selection([Choice(candidates[0], False)], True)
    choices = resolve_overload(frame.names, candidates, types)
    if choices:
        # An argument of a class that we cannot see may be meant for a method that we cannot see.
        unseen = [each for each in types if each.kind == MISSING]
        return Selection(
            choices, not unseen or any(_is_surely_applicable(frame, c, types) for c in choices)
        )
    for each in candidates:
        passes_array = len(each.parameters) == len(types) and types and types[-1].kind == ARRAY
        choices.append(Choice(each, each.method.declaration.varargs and not passes_array))
    # The call may mean an overload that is newer than the table of the JDK.
    return Selection(
        choices, bool(choices) and all(_stands_for_all(frame, e.method) for e in candidates)
    )


def _matches_trivially(frame: Frame, method: Method, types: Sequence[Type]) -> bool:
    """Whether the only candidate can be taken without testing that it is applicable."""
    return _stands_for_all(frame, method) or frame.names.signature(method).parameters == tuple(
        types
    )


def _stands_for_all(frame: Frame, method: Method) -> bool:
    """A model outside the JDK may give one signature for several overloads."""
    return method.owner.library and not frame.names.is_in_jdk_table(method.owner)


def _is_surely_applicable(frame: Frame, choice: Choice, types: Sequence[Type]) -> bool:
    names = frame.names
    return not names.has_missing_ancestor(choice.signature.method.owner) or all(
        converts(names, type_, choice.parameter(position), True) == YES
        for position, type_ in enumerate(types)
        if type_.kind == MISSING
    )


def accessible(frame: Frame, candidates: Sequence[Signature]) -> Sequence[Signature]:
    """The candidates that access control allows here (JLS 6.6), or all if it allows none."""
    if len(candidates) < 2:
        return candidates
    return [each for each in candidates if _is_accessible(frame, each)] or candidates


def _is_accessible(frame: Frame, signature: Signature) -> bool:
    method, here = signature.method, frame.owner
    if method.modifiers & PUBLIC:
        return True
    if method.modifiers & PRIVATE:
        return method.owner.top_level is here.top_level
    if method.owner.file.declaration.package == here.file.declaration.package:
        return True
    return bool(method.modifiers & PROTECTED)
