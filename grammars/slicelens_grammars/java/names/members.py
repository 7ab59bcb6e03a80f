"""The fields and methods that a type has, inherited ones included."""

from collections.abc import Iterator

from slicelens.ir.details import ExceptionType
from slicelens_grammars.java.names.resolver import Resolver
from slicelens_grammars.java.names.symbols import (
    ARRAY,
    BOXES,
    DECLARED,
    MISSING,
    OBJECT,
    PRIMITIVE,
    TYPE_VARIABLE,
    UNBOUNDED_WILDCARD,
    UNKNOWN_TYPE,
    WILDCARD,
    Class,
    Field,
    Method,
    Signature,
    Type,
    TypeVariable,
    inexact,
    substitute,
)
from slicelens_grammars.java.syntax.declarations import ABSTRACT, CONSTRUCTOR, PRIVATE, STATIC

OBJECT_METHODS = frozenset((("equals", 1), ("hashCode", 0), ("toString", 0)))
THROWABLE = "java.lang.Throwable"
LINKAGE_ERROR = "java.lang.LinkageError"

_NO_CALLBACKS = ("java.lang.Object", "java.lang.Enum", "java.lang.Record")


class Names(Resolver):
    """All that lowering asks about names and types."""

    # Types.

    def bounds(self, type_: Type) -> list[Type]:
        """The upper bounds of a type variable or a wildcard. Any other type is its own bound."""
        if isinstance(type_, TypeVariable):
            return self.cached(type_.scope.memo, type_, self._bounds, type_, in_a_cycle=[])
        return [self.object] if type_.kind == WILDCARD else [type_]

    def _bounds(self, variable: TypeVariable) -> list[Type]:
        written = [self.resolve(each, variable.scope) for each in variable.bounds]
        return [bound for each in written for bound in self.bounds(each)] or [self.object]

    def upper_bound(self, type_: Type) -> Type:
        """The first of `bounds`, which is the one that erasure keeps."""
        if type_.kind != TYPE_VARIABLE and type_.kind != WILDCARD:
            return type_
        return next(iter(self.bounds(type_)), self.object)

    def boxed(self, type_: Type) -> Type:
        if type_.kind == PRIMITIVE:
            return self.jdk_type(BOXES[type_.name]) if type_.name in BOXES else UNKNOWN_TYPE
        return type_

    def erasure(self, type_: Type) -> str:
        """The erased type by its simple name, which is the same whether or not it was found."""
        if type_.kind == ARRAY:
            return self.erasure(type_.arguments[0]) + "[]"
        type_ = self.upper_bound(type_)
        return type_.declared.declaration.name if type_.declared else type_.name.split(".")[-1]

    def bindings(self, type_: Type) -> dict[Type, Type]:
        """`{E: String}`, for `List<String>`. A variable with no argument maps to its bound."""
        declared = type_.declared
        if declared is None or not declared.variables or type_ is declared.type:
            return {}
        bindings = dict(zip(declared.variables, type_.arguments, strict=False))
        for variable in declared.variables:
            given = bindings.get(variable)
            if given is None:
                bindings[variable] = inexact(self._erased_bound(variable))
            elif given is UNBOUNDED_WILDCARD:
                bindings[variable] = self._erased_bound(variable)
            elif isinstance(variable, TypeVariable) and variable.bounds:
                bindings[variable] = self._captured(given, self._erased_bound(variable))
        return bindings

    def _erased_bound(self, variable: Type) -> Type:
        bound = self.upper_bound(variable)
        return bound.declared.raw if bound.declared else bound

    def _captured(self, given: Type, bound: Type) -> Type:
        """Capture conversion (JLS 5.1.10): a wildcard also has the bound of its variable."""
        if given.kind == WILDCARD or given.name == OBJECT:
            return bound
        within = given.declared is None or bound.name in self.ancestors(given.declared)
        return given if within or bound.declared is None else inexact(given)

    def _member_type(self, receiver: Type, member: Type) -> Type:
        """A member's declared type, with the receiver's type arguments substituted."""
        declared = receiver.declared
        if declared is None or receiver is declared.type:
            return member
        if declared.variables and not receiver.arguments and member.kind == DECLARED:
            # A raw type erases its members (JLS 4.8). A type variable is left to the code below,
            # since the receiver may look raw only because its arguments were not inferred.
            return member.declared.raw if member.declared else member
        bindings = self.bindings(receiver)
        while declared.inner and declared.outer:
            declared = declared.outer
            bindings.update(
                (each, inexact(self._erased_bound(each))) for each in declared.variables
            )
        return substitute(member, bindings)

    def as_supertype(self, type_: Type, name: str) -> Type | None:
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
        """The nearest modelled superclass, if it may call the methods of a subclass."""
        for ancestor in self.ancestors(owner).values():
            declared = ancestor.declared
            if declared and declared.library and not declared.interface:
                no_callbacks = declared.name in _NO_CALLBACKS or THROWABLE in self.ancestors(
                    declared
                )
                return None if no_callbacks else declared
        return None

    def may_inherit_unknown_members(self, owner: Class) -> bool:
        """Whether an ancestor is missing, or has a model, which may leave members out."""
        return self.cached(
            owner.memo,
            "unknown members",
            lambda: self.has_missing_ancestor(owner) or bool(self.library_superclass(owner)),
        )

    def exception_type(self, type_: Type) -> ExceptionType:
        """The class and then its superclasses, with "?" last if some are unknown."""
        type_ = self.upper_bound(type_)
        if type_.declared is None:
            return (type_.name.split(".")[-1] if type_.kind == MISSING else THROWABLE, "?")
        return self.cached(
            type_.declared.memo, "exception type", self._exception_type, type_.declared
        )

    def _exception_type(self, owner: Class) -> ExceptionType:
        names: list[str] = []
        for each in self.ancestors(owner).values():
            if each.kind == MISSING:
                return (*names, each.name.split(".")[-1], "?")
            if each.declared and not each.declared.interface and each.name != self.object.name:
                names.append(each.name)
        return tuple(names) or (THROWABLE,)

    def exception(self, name: str) -> ExceptionType:
        """An exception class of `java.lang`, by its simple name."""
        return self.cached(self.memo, name, self._exception, name)

    def _exception(self, name: str) -> ExceptionType:
        return self.exception_type(self.jdk_type(f"java.lang.{name}"))

    # Fields.

    def field(self, owner: Class, name: str) -> Field | None:
        return self.cached(owner.memo, ("field", name), self._field, owner, name)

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
                return found if plain else found._replace(type=self._member_type(bound, found.type))
        return None

    # Methods.

    def signature(self, method: Method) -> Signature:
        return self.cached(method.memo, "signature", self._signature, method)

    def _signature(self, method: Method) -> Signature:
        declaration, scope = method.declaration, method.scope
        parameters = tuple([self.type(text, scope) for text in declaration.parameters])
        result = method.owner.type if method.constructor else self.type(declaration.result, scope)
        return Signature(method, parameters, result)

    def thrown(self, method: Method) -> tuple[ExceptionType, ...]:
        texts = method.declaration.throws
        return tuple([self.exception_type(self.type(text, method.scope)) for text in texts])

    def override_chains(self, owner: Class, name: str, arity: int | None) -> list[list[Signature]]:
        """The methods of that name that could take so many arguments, or any number for None.

        There is one chain for each overload: the method that the class has, and then those that it
        overrides. If `B.f(int)` overrides one of two methods of `A`, the chains of `B` are
        `[B.f(int), A.f(int)]` and `[A.f(long)]`.
        """
        return self.cached(owner.memo, (name, arity), self._override_chains, owner, name, arity)

    def _override_chains(self, owner: Class, name: str, arity: int | None) -> list[list[Signature]]:
        override_chains: dict[tuple[object, ...], list[Signature]] = {}
        for ancestor, method in self._visible_methods(owner, name):
            count = len(method.declaration.parameters)
            if arity in (None, count) or (method.declaration.varargs and count - 1 <= (arity or 0)):
                seen = self.signature(method).substituted(self.bindings(ancestor))
                key: tuple[object, ...] = tuple([self.erasure(each) for each in seen.parameters])
                if any(each.method.owner is method.owner for each in override_chains.get(key, ())):
                    key = (*key, method)
                override_chains.setdefault(key, []).append(seen)
        return list(override_chains.values())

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
        return self.cached(
            owner.memo, ("has", name), lambda: any(self._visible_methods(owner, name))
        )

    def methods_of(self, type_: Type, name: str, arity: int | None) -> list[Signature]:
        """The candidates for a call on this type, with its type arguments substituted."""
        declared = type_.declared
        if declared and not (declared.variables or declared.inner):
            return [chain[0] for chain in self.override_chains(declared, name, arity)]
        found: list[Signature] = []
        for bound in self.bounds(type_):
            declared = self.object.declared if bound.kind == ARRAY else bound.declared
            if declared and (override_chains := self.override_chains(declared, name, arity)):
                bindings = self.bindings(bound)
                known = {each.method for each in found}
                for method, parameters, result in (chain[0] for chain in override_chains):
                    if method not in known:
                        parameters = tuple([substitute(each, bindings) for each in parameters])
                        result = result if method.static else self._member_type(bound, result)
                        found.append(Signature(method, parameters, result))
        return found

    def functional_method(self, type_: Type) -> Signature | None:
        """The one abstract method of an interface, with the types that a lambda gets (JLS 9.9)."""
        if type_.kind != DECLARED or type_.declared is None or not type_.declared.interface:
            return None
        owner = type_.declared
        found: Signature | None = self.cached(owner.memo, "function", self._functional, owner)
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
                        for chain in self.override_chains(owner, name, arity):
                            if chain[0].method.modifiers & ABSTRACT:
                                return chain[0]
        return None
