"""Which methods of a workspace class the JDK may call, and when.

It calls them at two kinds of moment. A method that is given the object as a `Clock` may call any
method of `Clock`. And a method that the object inherits, such as `LinkedBlockingQueue.add`, may
call any other on `this`, such as an `offer` that the class overrides.
"""

from typing import Final, NamedTuple

from slicelens_grammars.java.models import hook_name
from slicelens_grammars.java.names.dispatch import arity_selector
from slicelens_grammars.java.names.members import OBJECT_METHODS, THROWABLE, Names
from slicelens_grammars.java.names.symbols import OBJECT, Class, Method
from slicelens_grammars.java.syntax.declarations import CONSTRUCTOR, FINAL

ANY_OVERRIDE: Final = "as$any/1"
ANY_OBSERVER: Final = "as$observer/1"

# Methods that only look at a collection, a text, a number or an exception. They call only each
# other, and protected methods.
_OBSERVERS: Final = frozenset(
    """size isEmpty contains containsAll containsKey containsValue get getOrDefault getFirst getLast
    peek element indexOf lastIndexOf iterator listIterator spliterator stream parallelStream toArray
    forEach keySet values entrySet first last firstKey lastKey comparator getProperty getKey
    getValue length charAt subSequence chars codePoints intValue longValue floatValue doubleValue
    byteValue shortValue getMessage getLocalizedMessage getCause getStackTrace printStackTrace
    toString hashCode equals compareTo""".split()  # noqa: SIM905
)
_CALL_NOTHING: Final = (OBJECT, "java.lang.Enum", "java.lang.Record")
_FULLY_MODELLED: Final = ("java.util.Iterator",)
"""Besides the functional interfaces, those whose models make all the calls of their methods."""

_Key = tuple[str, int]
"""The name and the arity of a method."""


class Overrides(NamedTuple):
    """Methods of a class that the JDK may call in any order, when one of `selectors` is called."""

    methods: tuple[_Key, ...]
    changes: bool
    """Whether their results may end up in the object."""
    selectors: list[str]


def overrides_of(names: Names, owner: Class) -> list[Overrides]:
    ancestors = [
        each.declared
        for each in names.ancestors(owner).values()
        if each.declared and each.declared.library and each.name not in _CALL_NOTHING
    ]
    overridden: dict[_Key, list[Method]] = {}
    inherited: list[list[Method]] = []
    for name in dict.fromkeys(name for each in ancestors for name in each.declaration.methods):
        for chain in names.override_chains(owner, name, None) if name != CONSTRUCTOR else ():
            method, above = chain[0].method, [e.method for e in chain if e.method.owner.library]
            key = name, len(chain[0].parameters)
            if method.owner.library:
                inherited += [above] if _may_call_overrides(names, method) else []
            elif above and not method.static and key not in OBJECT_METHODS:
                overridden.setdefault(key, []).extend(above)
    if not overridden:
        return []
    observers = {
        key
        for key, above in overridden.items()
        if key[0] in _OBSERVERS or "protected" in above[0].declaration.model.modifiers
    }

    def called_by(method: Method) -> set[_Key]:
        return observers if _observes(method) else set(overridden)

    groups: dict[tuple[tuple[_Key, ...], bool], list[str]] = {}

    def add(selector: str, methods: set[_Key], changes: bool) -> None:
        groups.setdefault((tuple(sorted(methods)), changes), []).append(selector)

    for ancestor in ancestors:
        visible = names.ancestors(ancestor)
        direct = {
            k for k, above in overridden.items() if any(m.owner.name in visible for m in above)
        }
        through = [above[0] for above in inherited if any(m.owner.name in visible for m in above)]
        methods = direct.union(*map(called_by, through))
        add(f"{hook_name(ancestor.name)}/1", methods, not methods <= observers)
    for method, *_ in inherited:
        add(arity_selector(method), called_by(method), not _observes(method))
    add(ANY_OVERRIDE, set(overridden), True)
    add(ANY_OBSERVER, observers, False)
    return [
        Overrides(methods, changes, list(dict.fromkeys(selectors)))
        for (methods, changes), selectors in groups.items()
        if methods
    ]


def selector_after_super_call(names: Names, method: Method) -> str | None:
    """The selector of the overrides that `super.method(...)` may call, if it may call any."""
    if not _may_call_overrides(names, method):
        return None
    if method.constructor and THROWABLE in names.ancestors(method.owner):
        return None  # Its model names the one method that it calls.
    return ANY_OBSERVER if _observes(method) else ANY_OVERRIDE


def _observes(method: Method) -> bool:
    return method.declaration.name in _OBSERVERS


def _may_call_overrides(names: Names, method: Method) -> bool:
    owner, model = method.owner, method.declaration.model
    if method.static or "abstract" in model.modifiers or owner.name in _CALL_NOTHING:
        return False
    if owner.interface:
        is_simple = owner.name in _FULLY_MODELLED or names.library.functional_method(owner.name)
        return not (is_simple and model.modelled)
    return not owner.declaration.modifiers & FINAL
