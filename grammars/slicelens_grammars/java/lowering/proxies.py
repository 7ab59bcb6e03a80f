"""Makes the class that `java.lang.reflect.Proxy` would make for an interface.

The interface is often known only to a caller, as in `remote(Greeter.class)`, so the class is
declared wherever such a literal is passed on. Calls on an object from unseen code then reach its
methods, which call the handlers that the model of `newProxyInstance` has kept. With no handler they
do nothing.
"""

from slicelens.ir.details import TypeDeclaration
from slicelens.ir.function import PRIVATE, RESULT_VARIABLE, Function
from slicelens.ir.models import Argument, Site
from slicelens_grammars.java.lowering.frame import Frame, UnitState
from slicelens_grammars.java.names.dispatch import selectors_of, supertype_names
from slicelens_grammars.java.names.symbols import Class
from slicelens_grammars.java.syntax import declarations as declared

_FORWARD = "return @proxies.handler?.forward$(this, arguments)"
_OR_UNSEEN = "; return unknown(this, arguments)"
"""Calls of a private interface allow for no unseen implementation, but a library may make one."""


def declare_proxy(unit: UnitState, interface: Class) -> None:
    names = unit.names
    ancestors = [each.declared for each in names.ancestors(interface).values()]
    declarations = [each.declaration for each in ancestors if each and each.interface]
    selectors = {
        selector: None
        for name in dict.fromkeys(name for each in declarations for name in each.methods)
        for chain in names.override_chains(interface, name, None)
        if not chain[0].method.static
        for selector in selectors_of(names, chain)
    }
    if selectors and not interface.declaration.modifiers & declared.SEALED:
        name = unit.new_name("Proxy")
        symbol = _lower_forwarder(unit, interface, name)
        methods = tuple((selector, symbol) for selector in selectors)
        supertypes = supertype_names(names, interface)
        unit.types.append(TypeDeclaration(name, supertypes, methods, inherits_state=False))


def _lower_forwarder(unit: UnitState, interface: Class, proxy: str) -> str:
    """One function stands for all the methods. Returns its symbol."""
    label = f"a proxy of {interface.declaration.name}"
    function = Function(f"{proxy}.<forward>", label, PRIVATE, (0, 0), synthetic=True)
    function.variadic = True
    builder = Frame(unit, function, interface, interface.scope).builder
    site = Site((Argument(builder.parameter()), Argument(builder.parameter())), (), True)
    effects = _FORWARD + (_OR_UNSEEN if interface.declaration.modifiers & declared.PRIVATE else "")
    result = unit.names.library.run(builder, effects, ("this", "arguments"), site)
    builder.write(RESULT_VARIABLE, result)
    builder.finish()
    return function.symbol
