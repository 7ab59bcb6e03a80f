"""Makes the functions through which the JDK calls the methods that a class overrides.

For `class Q extends LinkedBlockingQueue<T>` with its own `offer`, the function calls `offer` any
number of times. The class lists it under `add/1`, `put/1` and each other method that it inherits,
so it runs beside the model of that method.
"""

from slicelens.ir.details import TypeDeclaration
from slicelens.ir.function import PRIVATE, RESULT_VARIABLE, Function
from slicelens.ir.models import Argument, Site
from slicelens_grammars.java.lowering.frame import Frame, UnitState
from slicelens_grammars.java.names.overriding import Overrides, overrides_of
from slicelens_grammars.java.names.symbols import Class

_OF_ITEMS = (
    ("toString/0", "text(this.items)"),
    ("hashCode/0", "hash(this.items)"),
    ("equals/1", "equal(this.items, arguments.items)"),
)
_CHANGES = """this.items = answer + *buffer; *arguments = *buffer + 0
    answer.source.items = arguments"""
# The models of streams use methods of their own, which a class of the workspace gets from here.
_ADAPTERS = {
    "java.util.stream.Collector": ("gather/1", "return gathered(this, arguments)"),
    "java.util.Spliterator": ("advance$/0", "return advanced(this)"),
}


def with_library_calls(unit: UnitState, owner: Class, table: TypeDeclaration) -> TypeDeclaration:
    """Lower those functions of a class, and add them to its dispatch table."""
    bodies = [(each.selectors, _effects(each)) for each in overrides_of(unit.names, owner)]
    bodies += _of_object_methods(unit, owner)
    if not owner.interface:
        adapters = (_ADAPTERS[name] for name in table.supertypes if name in _ADAPTERS)
        bodies += [([selector], effects) for selector, effects in adapters]
    methods = list(table.methods)
    for number, (selectors, effects) in enumerate(bodies):
        symbol = owner.symbol(f"<library call {number}>")
        _lower(unit, owner, symbol, effects)
        methods += [(selector, symbol) for selector in selectors]
    return table._replace(methods=tuple(methods))


def _effects(overrides: Overrides) -> str:
    """The arguments are made from the caller's, and from what the object holds. They may also be a
    buffer to fill. The result may be any answer, or an iterator over the answers. An answer may
    itself be an iterator, through which the library changes the collection behind it."""
    calls = " | ".join(
        f"this?.{name}({', '.join(['given'] * arity)})" for name, arity in overrides.methods
    )
    kept = _CHANGES if overrides.changes else "0"
    return f"""
        buffer = new; buffer.source = buffer; *buffer = read(this, arguments) + arguments.position
        repeat (*buffer) {{
            given = buffer | arguments | arguments.items | this.items; answer = {calls}
            *answer..items + buffer.written; buffer.items = answer; {kept}
            return answer | buffer
        }}"""


def _of_object_methods(unit: UnitState, owner: Class) -> list[tuple[list[str], str]]:
    """The inherited `toString`, `hashCode` and `equals`, where they call more than a model sees."""
    names = unit.names

    def is_inherited(selector: str) -> bool:
        name, arity = selector.split("/")
        chains = names.override_chains(owner, name, int(arity))
        return any(chain[0].method.owner.library for chain in chains)

    if owner.interface:
        return []
    if names.library_superclass(owner):
        # An interface of the workspace can hide that the object is a collection.
        ancestors = [each.declared for each in names.ancestors(owner).values()]
        if any(each and each.interface and not each.library for each in ancestors):
            return [([key], effects) for key, effects in _OF_ITEMS if is_inherited(key)]
    elif "hashCode" in owner.declaration.methods and is_inherited("toString/0"):
        return [(["toString/0"], "this?.hashCode()")]
    return []


def _lower(unit: UnitState, owner: Class, symbol: str, effects: str) -> None:
    name = f"the library's calls of {owner.declaration.name or 'an anonymous class'}"
    function = Function(symbol, name, PRIVATE, (0, 0), synthetic=True)
    function.variadic = True
    builder = Frame(unit, function, owner, owner.scope).builder
    this, arguments = Argument(builder.parameter(), interface=owner.name), builder.parameter()
    site = Site((this, Argument(arguments)), (), "return" in effects)
    result = unit.names.library.run(builder, effects, ("this", "arguments"), site)
    builder.write(RESULT_VARIABLE, result)
    builder.finish()
