"""The fields and methods that a type has, inherited ones included."""

from collections.abc import Iterator

from slicelens.ir.details import ExceptionType
from slicelens_grammars.java.names.model import (
    ANY,
    ARRAY,
    BOXES,
    DECLARED,
    MISSING,
    OBJECT,
    PRIMITIVE,
    UNKNOWN_TYPE,
    VARIABLE,
    WILDCARD,
    Class,
    Field,
    Method,
    Signature,
    Type,
    Variable,
    substitute,
    vague,
)
from slicelens_grammars.java.names.resolver import Resolver
from slicelens_grammars.java.syntax.declarations import ABSTRACT, CONSTRUCTOR, PRIVATE, STATIC

OBJECT_METHODS = frozenset((("equals", 1), ("hashCode", 0), ("toString", 0)))
THROWABLE = "java.lang.Throwable"
LINKAGE_ERROR = "java.lang.LinkageError"

_INERT_CLASSES = ("java.lang.Object", "java.lang.Enum", "java.lang.Record")


class Names(Resolver):
    """All that lowering asks about names and types."""

    # Types.

    def bounds(self, type_: Type) -> list[Type]:
        """What a variable or a wildcard is known to be. Any other type is its own bound."""
        if isinstance(type_, Variable):
            return self.recall(type_.scope.memo, type_, self._bounds, type_, in_a_cycle=[])
        return [self.object] if type_.kind == WILDCARD else [type_]

    def _bounds(self, variable: Variable) -> list[Type]:
        written = [self.written(each, variable.scope) for each in variable.bounds]
        return [bound for each in written for bound in self.bounds(each)] or [self.object]

    def upper(self, type_: Type) -> Type:
        if type_.kind != VARIABLE and type_.kind != WILDCARD:
            return type_
        return next(iter(self.bounds(type_)), self.object)

    def boxed(self, type_: Type) -> Type:
        if type_.kind == PRIMITIVE:
            return self.standard(BOXES[type_.name]) if type_.name in BOXES else UNKNOWN_TYPE
        return type_

    def erasure(self, type_: Type) -> str:
        """A simple name, so that it is the same whether or not the class was found."""
        if type_.kind == ARRAY:
            return self.erasure(type_.arguments[0]) + "[]"
        type_ = self.upper(type_)
        return type_.declared.declaration.name if type_.declared else type_.name.split(".")[-1]

    def bindings(self, type_: Type) -> dict[Type, Type]:
        """What the variables of a class stand for. Where nothing is said, their bounds."""
        declared = type_.declared
        if declared is None or not declared.variables or type_ is declared.type:
            return {}
        bindings = dict(zip(declared.variables, type_.arguments, strict=False))
        for variable in declared.variables:
            given = bindings.get(variable)
            if given is None:
                bindings[variable] = vague(self._erased_bound(variable))
            elif given is ANY:
                bindings[variable] = self._erased_bound(variable)
            elif isinstance(variable, Variable) and variable.bounds:
                bindings[variable] = self._captured(given, self._erased_bound(variable))
        return bindings

    def _erased_bound(self, variable: Type) -> Type:
        bound = self.upper(variable)
        return bound.declared.raw if bound.declared else bound

    def _captured(self, given: Type, bound: Type) -> Type:
        """A wildcard has the bound of its variable as well as its own."""
        if given.kind == WILDCARD or given.name == OBJECT:
            return bound
        within = given.declared is None or bound.name in self.ancestors(given.declared)
        return given if within or bound.declared is None else vague(given)

    def _through(self, receiver: Type, member: Type) -> Type:
        """A member's type, as far as the receiver's type says what it is."""
        declared = receiver.declared
        if declared is None or receiver is declared.type:
            return member
        if declared.variables and not receiver.arguments and member.kind == DECLARED:
            # A raw receiver erases it, but a receiver may also only seem raw to us.
            return member.declared.raw if member.declared else member
        bindings = self.bindings(receiver)
        while declared.inner and declared.outer:
            declared = declared.outer
            bindings.update((each, vague(self._erased_bound(each))) for each in declared.variables)
        return substitute(member, bindings)

    def as_ancestor(self, type_: Type, name: str) -> Type | None:
        """`ArrayList<String>` as a `java.util.List` is `List<String>`."""
        for bound in self.bounds(type_):
            if bound.name == name:
                return bound
            if bound.declared and (found := self.ancestors(bound.declared).get(name)):
                return substitute(found, self.bindings(bound))
        return None

    def has_missing_ancestor(self, owner: Class) -> bool:
        return any(each.kind == MISSING for each in self.ancestors(owner).values())

    def library_superclass(self, owner: Class) -> Class | None:
        """The nearest one that may call a subclass's methods."""
        for ancestor in self.ancestors(owner).values():
            declared = ancestor.declared
            if declared and declared.library and not declared.interface:
                inert = declared.name in _INERT_CLASSES or THROWABLE in self.ancestors(declared)
                return None if inert else declared
        return None

    def is_partly_seen(self, owner: Class) -> bool:
        """Whether it may inherit members that neither source nor models show."""
        return self.recall(
            owner.memo,
            "partly seen",
            lambda: self.has_missing_ancestor(owner) or bool(self.library_superclass(owner)),
        )

    def lineage(self, type_: Type) -> ExceptionType:
        type_ = self.upper(type_)
        if type_.declared is None:
            return (type_.name.split(".")[-1] if type_.kind == MISSING else THROWABLE, "?")
        return self.recall(type_.declared.memo, "lineage", self._lineage, type_.declared)

    def _lineage(self, owner: Class) -> ExceptionType:
        names: list[str] = []
        for each in self.ancestors(owner).values():
            if each.kind == MISSING:
                return (*names, each.name.split(".")[-1], "?")
            if each.declared and not each.declared.interface and each.name != self.object.name:
                names.append(each.name)
        return tuple(names) or (THROWABLE,)

    def exception(self, name: str) -> ExceptionType:
        """One of `java.lang`, by its simple name."""
        return self.recall(self.memo, name, self._exception, name)

    def _exception(self, name: str) -> ExceptionType:
        return self.lineage(self.standard(f"java.lang.{name}"))

    # Fields.

    def field(self, owner: Class, name: str) -> Field | None:
        return self.recall(owner.memo, ("field", name), self._field, owner, name)

    def _field(self, owner: Class, name: str) -> Field | None:
        for ancestor in self.ancestors(owner).values():
            declared = ancestor.declared
            if declared and (found := declared.declaration.fields.get(name)):
                if declared is not owner and found.modifiers & PRIVATE:
                    return None
                type_ = self.type(found.type, declared.scope)
                seen = substitute(type_, self.bindings(ancestor))
                return Field(declared, name, seen, found.modifiers, type_.pointer)
        return None

    def field_of(self, type_: Type, name: str) -> Field | None:
        for bound in self.bounds(type_):
            if bound.declared and (found := self.field(bound.declared, name)):
                plain = found.modifiers & STATIC or not (found.type.generic or found.type.arguments)
                return found if plain else found._replace(type=self._through(bound, found.type))
        return None

    # Methods.

    def signature(self, method: Method) -> Signature:
        return self.recall(method.memo, "signature", self._signature, method)

    def _signature(self, method: Method) -> Signature:
        declaration, scope = method.declaration, method.scope
        parameters = tuple([self.type(text, scope) for text in declaration.parameters])
        result = method.owner.type if method.constructor else self.type(declaration.result, scope)
        return Signature(method, parameters, result)

    def thrown(self, method: Method) -> tuple[ExceptionType, ...]:
        texts = method.declaration.throws
        return tuple([self.lineage(self.type(text, method.scope)) for text in texts])

    def families(self, owner: Class, name: str, arity: int | None) -> list[list[Signature]]:
        """The methods of that name that could take so many arguments. Each family is one
        overload: the method that the class has, and then those that it overrides."""
        return self.recall(owner.memo, (name, arity), self._families, owner, name, arity)

    def _families(self, owner: Class, name: str, arity: int | None) -> list[list[Signature]]:
        families: dict[tuple[object, ...], list[Signature]] = {}
        for ancestor, method in self._visible_methods(owner, name):
            count = len(method.declaration.parameters)
            if arity in (None, count) or (method.declaration.varargs and count - 1 <= (arity or 0)):
                seen = self.signature(method).substituted(self.bindings(ancestor))
                key: tuple[object, ...] = tuple([self.erasure(each) for each in seen.parameters])
                if any(each.method.owner is method.owner for each in families.get(key, ())):
                    key = (*key, method)
                families.setdefault(key, []).append(seen)
        return list(families.values())

    def _visible_methods(self, owner: Class, name: str) -> Iterator[tuple[Type, Method]]:
        ancestors = [owner.type] if name == CONSTRUCTOR else self.ancestors(owner).values()
        for ancestor in ancestors:
            declared = ancestor.declared
            if declared and name in declared.declaration.methods:
                for method in declared.methods(name):
                    hidden = method.modifiers & PRIVATE or (method.static and declared.interface)
                    if declared is owner or not hidden:
                        yield ancestor, method

    def has_method(self, owner: Class, name: str) -> bool:
        return self.recall(
            owner.memo, ("has", name), lambda: any(self._visible_methods(owner, name))
        )

    def methods_of(self, type_: Type, name: str, arity: int | None) -> list[Signature]:
        declared = type_.declared
        if declared and not (declared.variables or declared.inner):
            return [family[0] for family in self.families(declared, name, arity)]
        found: list[Signature] = []
        for bound in self.bounds(type_):
            declared = self.object.declared if bound.kind == ARRAY else bound.declared
            if declared and (families := self.families(declared, name, arity)):
                bindings = self.bindings(bound)
                known = {each.method for each in found}
                for method, parameters, result in (family[0] for family in families):
                    if method not in known:
                        parameters = tuple([substitute(each, bindings) for each in parameters])
                        result = result if method.static else self._through(bound, result)
                        found.append(Signature(method, parameters, result))
        return found

    def functional_method(self, type_: Type) -> Signature | None:
        """The one abstract method of an interface, typed for a lambda."""
        if type_.kind != DECLARED or type_.declared is None or not type_.declared.interface:
            return None
        owner = type_.declared
        found: Signature | None = self.recall(owner.memo, "function", self._functional, owner)
        if found is None:
            return None
        bindings = self.bindings(type_)
        for variable, given in bindings.items():
            if given.kind == WILDCARD:
                bindings[variable] = given.arguments[0]
        return found.substituted(bindings)

    def _functional(self, owner: Class) -> Signature | None:
        for ancestor in self.ancestors(owner).values():
            methods = ancestor.declared.declaration.methods if ancestor.declared else {}
            for name, overloads in methods.items():
                for method in overloads:
                    arity = len(method.parameters)
                    if method.modifiers & ABSTRACT and (name, arity) not in OBJECT_METHODS:
                        for family in self.families(owner, name, arity):
                            if family[0].method.modifiers & ABSTRACT:
                                return family[0]
        return None
