"""Lowers the branches of conditionals whose outcome is unknown: see syntax/alternatives.py."""

from slicelens.ir.details import Tokens
from slicelens_grammars.c import names, types
from slicelens_grammars.c.lowering.context import Context, OpenBranch
from slicelens_grammars.c.names import Entity
from slicelens_grammars.c.syntax.alternatives import EITHER, OTHERWISE
from slicelens_grammars.c.types import Type


class ConflictingBranchesError(Exception):
    """What a name refers to after a conditional depends on the branch that was taken."""


def label(cx: Context, text: str) -> None:
    builder, branches = cx.builder, cx.jumps.branches
    if text == EITHER:
        first, second = builder.label(), builder.label()
        builder.branch((), (first, second))
        builder.place(first)
        branches.append(OpenBranch(second, builder.label(), len(cx.scopes.current.maps), [set()]))
    elif not branches:
        raise ConflictingBranchesError  # Error recovery has taken the first label away.
    elif text == OTHERWISE:
        builder.goto(branches[-1].end)
        builder.place(branches[-1].second)
        branches[-1].declared.append(set())
    else:
        _, end, _, declared = branches.pop()
        builder.place(end)
        if len(declared) != 2:
            raise ConflictingBranchesError
        for name in declared[0] ^ declared[1]:
            hidden = cx.scopes.current.parents.get(name)
            if hidden is not None and hidden.kind >= names.VARIABLE:
                raise ConflictingBranchesError


def earlier_declaration(cx: Context, name: str) -> Entity | None:
    """Notes a declaration. Returns the variable, if another branch has declared it already."""
    depth = len(cx.scopes.current.maps)
    around = [branch for branch in cx.jumps.branches if branch.depth == depth]
    for branch in around:
        branch.declared[-1].add(name)
    earlier = cx.scopes.current.maps[0].get(name) if around else None
    return earlier if earlier is not None and earlier.kind >= names.VARIABLE else None


def share(cx: Context, earlier: Entity, kind: Type) -> None:
    """One variable stands for the declarations of all branches. If their types differ in shape, it
    is lowered again with an unknown type."""
    if earlier.position < 0:
        raise ConflictingBranchesError
    if earlier.type.kind != types.UNKNOWN_KIND and not types.have_one_shape(earlier.type, kind):
        cx.attempt.untyped.add(earlier.position)
        cx.need_address(earlier)


def share_static(cx: Context, earlier: Entity, kind: Type, declaration: Tokens) -> Entity:
    """Likewise for a static local. Each branch's initialiser may set it."""
    if earlier.position >= 0 or not types.have_one_shape(earlier.type, kind):
        raise ConflictingBranchesError
    cx.builder.structure(cx.builder.function.extent, declaration)
    return earlier
