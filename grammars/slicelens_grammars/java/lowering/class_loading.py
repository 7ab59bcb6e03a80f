"""Links the reflective calls that may initialise a class to its static initialisers.

Such a call names no class of the workspace, so the two meet as advice and its methods do:

    Class.forName("db.Driver")    calls `<load>Driver`
    Class.forName(name)           calls `<load>`
    class Driver                  intercepts both, if it matters when its initialisers run
"""

import re

from tree_sitter import Node

from slicelens.ir.details import DIRECT, Call, TypeDeclaration
from slicelens_grammars.java.lowering import instances
from slicelens_grammars.java.lowering.calls import Invocation
from slicelens_grammars.java.lowering.frame import Frame
from slicelens_grammars.java.names.members import Names
from slicelens_grammars.java.names.symbols import Class, Method

_LOAD = "<load>"
_INITIALISING = {
    "forName": ("java.lang.Class",),
    "newInstance": ("java.lang.Class", "java.lang.reflect.Constructor"),
    "ensureInitialized": ("java.lang.invoke.MethodHandles.Lookup",),
}
_LITERAL_NAME = re.compile(r'"(?:[\w.$]*[.$])?([^\W\d]\w*)"')


def initialise_by_reflection(
    frame: Frame, method: Method, argument_list: Node, invocation: Invocation
) -> None:
    """If the method may initialise a class, emit a possible call of the static initialisers."""
    if method.owner.name not in _INITIALISING.get(method.declaration.name, ()):
        return
    first = argument_list.named_child(0) if method.static else None
    literal = _LITERAL_NAME.fullmatch(frame.text(first)) if first else None
    name = _LOAD + (literal[1] if literal else "")
    call = Call(DIRECT, name, pointer=False, modelled=True, intercepted=True)
    builder, receiver, tokens = frame.builder, invocation.receiver, invocation.tokens
    values = [receiver, *invocation.arguments] if receiver else invocation.arguments
    which = builder.compute(tuple([node for node, _ in values]))
    builder.if_(which, (), lambda: builder.call(call, (), tokens))


def with_initialisers(names: Names, owner: Class, declared: TypeDeclaration) -> TypeDeclaration:
    """Let those calls reach the static initialisers of a class and of its ancestors."""
    ancestors = (each.declared for each in names.ancestors(owner).values())
    pattern = f"{_LOAD}(?:{re.escape(owner.declaration.name.rpartition('$')[2])})?$"
    return declared._replace(
        interceptors=tuple(
            (pattern, each.symbol(instances.STATIC_INITIALISER))
            for each in ancestors
            if each and each.declaration.init_order_matters
        )
    )
